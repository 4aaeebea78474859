// SPDX-License-Identifier: MIT
/* What only the Radeons have to get right, on models that take the harder side of each guess. */

#include "canvas.h"
#include "model_radeon.h"

static void a_scissor_needs_a_wait_and_a_pitch_whole_32_bytes(void **state)
{
	const struct corner grey = { .color = 0x808080 };

	radeon_start("r200:scissor=hangs");
	radeon_cover(grey, NULL, NULL);
	radeon_set(RADEON_WAIT_UNTIL, RADEON_WAIT_3D_CLEAN);
	radeon_set(RADEON_RE_TOP_LEFT, 1);
	radeon_cover(grey, NULL, NULL);
	assert_string_equal(card.fault, "");
	radeon_set(RADEON_RE_TOP_LEFT, 2);
	card_expect_fault("no wait");

	radeon_start("r200");
	radeon_set(RADEON_RB3D_CNTL, FIELD_PREP(RADEON_COLOR_FORMAT, RADEON_FORMAT_565));
	radeon_set(RADEON_RB3D_COLORPITCH, SIDE + 8);
	radeon_cover(grey, NULL, NULL);
	card_expect_fault("shears");
}

static void draw_rows(const char *spec)
{
	static const u8 black[4];

	canvas_open(spec);
	canvas_tinted(MIPLESS_TEXTURE_2D, 64);
	sampler0.lod = MIPLESS_LOD_EXACT;
	sampler0.mip = MIPLESS_MIP_DITHER;
	canvas_clear();
	/* This leaves the plane mask zero. */
	expect_ok(mipless_clear(canvas.target, MIPLESS_CLEAR_DEPTH, black, 1));
	canvas_quad(0, ~0U, 0, 6);
	canvas_read();
}

static void the_picture_is_the_same_on_either_side(void **state)
{
	static const char *const specs[][2] = {
		{ "r100", "r100:scissor=hangs:mask=always" },
		{ "r200", "r200:scissor=hangs:mask=always" },
	};
	static struct picture usual;

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		draw_rows(specs[i][0]);
		usual = canvas.picture;
		assert_int_not_equal(pure_color(usual.at[9][9]), 0);
		draw_rows(specs[i][1]);
		assert_memory_equal(&usual, &canvas.picture, sizeof(usual));
	}
}

/* The mean red of a grey that lies between the 5-bit values 99 and 107. */
static double mean_red(const char *spec, bool dither)
{
	unsigned int sum = 0;

	canvas_open(spec);
	mipless_target_set_dither(canvas.target, dither);
	canvas_clear();
	canvas_quad(0, 0x666666ff, 0, 1);
	canvas_read();
	for (int i = 0; i < 16; i++)
		sum += canvas.picture.at[8 + i / 4][8 + i % 4][0];

	return sum / 16.0;
}

static void dither_keeps_the_mean(void **state)
{
	assert_float_equal(mean_red("r100", false), 99, 0.01);
	assert_float_equal(mean_red("r100", true), 0x66, 0.75);
	assert_float_equal(mean_red("r200", true), 0x66, 0.75);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(a_scissor_needs_a_wait_and_a_pitch_whole_32_bytes,
					  card_off),
		cmocka_unit_test_teardown(the_picture_is_the_same_on_either_side, canvas_close),
		cmocka_unit_test_teardown(dither_keeps_the_mean, canvas_close),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
