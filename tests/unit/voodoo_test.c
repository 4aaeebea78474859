// SPDX-License-Identifier: MIT
/* What the Glide guide says of the Voodoo's own mipmapping, on one texture unit and on two. */

#include "canvas.h"

/* The quad's texture shrinks by this level at bias 0. */
#define LAMBDA	2.125f

static u64 one_pass;	/* the quad's triangles */
static const char *const boards[] = { "voodoo:tmus=1", "voodoo:tmus=2" };

static void open_board(size_t board, enum mipless_mip mip)
{
	canvas_open(boards[board]);
	canvas_quad(0, ~0U, 0, 1);
	one_pass = canvas.stats->triangles_out;

	canvas_tinted(MIPLESS_TEXTURE_2D, 256);
	sampler0.lod = MIPLESS_LOD_HARDWARE;
	sampler0.bias_mode = MIPLESS_BIAS_GLIDE;
	sampler0.mip = mip;
}

static void draw_quad(u32 rgba)
{
	canvas_clear();
	canvas_quad(0, rgba, 0, exp2f(LAMBDA) * CANVAS_HEIGHT / 256);
	canvas_read();
	assert_int_equal(canvas.stats->software_triangles, 0);
}

static float mean(int channel)
{
	float sum = 0;

	for (int y = 0; y < CANVAS_HEIGHT; y++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			sum += (float)canvas.picture.at[y][x][channel];

	return sum / CANVAS_PIXELS;
}

static void bias_moves_the_level_in_quarters(void **state)
{
	open_board(0, MIPLESS_MIP_NEAREST);
	for (int quarters = -32; quarters < 32; quarters++) {
		sampler0.bias = (float)quarters / 4 + (quarters & 1 ? -0.12f : 0.12f);
		draw_quad(~0U);
		expect(pure_color(canvas.picture.at[60][80]) ==
		       tint_color(clampi((quarters + 40) / 4 - 8, 0, 8)), "%d quarters", quarters);
		assert_int_equal(canvas.stats->substitutions, 0);
	}
}

/* Level 2 is blue, and level 3 has none. */
static void dither_and_trilinear_follow_the_fraction(void **state)
{
	for (int run = 0; run < 4; run++) {
		bool linear = run & 1, two_passes = run == 1;

		open_board(run / 2, linear ? MIPLESS_MIP_LINEAR : MIPLESS_MIP_DITHER);
		for (int quarters = 0; quarters < 4; quarters++) {
			float fraction = LAMBDA - 2 + (float)quarters / 4;
			u8 blue;

			sampler0.bias = (float)quarters / 4;
			draw_quad(~0U);
			blue = canvas.picture.at[60][80][2];
			expect(fabsf(mean(2) / 255 - (1 - fraction)) < 0.07f, "blue is %g",
			       mean(2));
			expect(linear == (blue > 0 && blue < 255), "a pixel's blue is %u", blue);
			assert_int_equal(canvas.stats->triangles_out, one_pass << two_passes);
			assert_int_equal(canvas.stats->substitutions, 0);
		}
	}
}

static void trilinear_reaches_the_last_level(void **state)
{
	for (size_t board = 0; board < ARRAY_SIZE(boards); board++) {
		open_board(board, MIPLESS_MIP_LINEAR);
		sampler0.max_level = 3;
		sampler0.bias = 0.75f;
		draw_quad(~0U);
		expect(fabsf(mean(2) - 255 * 0.125f) < 12, "blue is %g", mean(2));
		sampler0.bias = 4;
		draw_quad(~0U);
		expect(mean(2) == 0 && mean(0) == 255, "red is %g", mean(0));
	}
}

static void blended_trilinear_needs_two_units(void **state)
{
	for (size_t board = 0; board < ARRAY_SIZE(boards); board++) {
		open_board(board, MIPLESS_MIP_LINEAR);
		canvas_blend_over();
		draw_quad(0xffffff80);
		expect(fabsf(mean(2) - 128 * 0.875f) < 12, "blue is %g", mean(2));
		assert_int_equal(!canvas.stats->substitutions, board);
	}
}

static void each_unit_has_its_own_bias(void **state)
{
	open_board(1, MIPLESS_MIP_NEAREST);
	canvas.state.units[1] = canvas.state.units[0];

	/* Yellow times cyan, then yellow times magenta. */
	sampler0.bias = 1;
	canvas.state.units[1].sampler.bias = 3;
	draw_quad(~0U);
	assert_int_equal(pure_color(canvas.picture.at[60][80]), 0x00ff00);
	canvas.state.units[1].sampler.bias = 2.75f;
	draw_quad(~0U);
	assert_int_equal(pure_color(canvas.picture.at[60][80]), 0xff0000);
	assert_int_equal(canvas.stats->triangles_out, one_pass);
}

/* Red falls between two of its 32 steps, and green and blue are at their ends. */
static void dithering_keeps_the_mean_colour(void **state)
{
	canvas_open("voodoo");
	for (int round = 0; round < 3; round++) {
		bool dither = round == 1;
		unsigned int higher = 0;

		mipless_target_set_dither(canvas.target, dither);
		canvas_clear();
		canvas_quad(0, 0x46ff00ff, 0, 1);
		canvas_read();
		for (int i = 0; i < 16; i++)
			higher += canvas.picture.at[60 + i / 4][80 + i % 4][0] > 0x46;

		assert_int_equal(higher, dither ? 8 : 0);
		expect(fabsf(mean(0) - (dither ? 0x46 : 0x42)) < 0.5f, "red is %g", mean(0));
		expect(mean(1) == 255 && mean(2) == 0, "green is %g", mean(1));
	}
}

static void targets_fit_as_glide_lists_them(void **state)
{
	static const u8 black[4];
	static const struct { const char *board; u32 width, height, flags; int result; } cases[] = {
		{ "voodoo:memory=2", 640, 480, MIPLESS_TARGET_DEPTH, 0 },
		{ "voodoo:memory=2", 800, 600, 0, 0 },
		{ "voodoo:memory=2", 800, 600, MIPLESS_TARGET_DEPTH, -ENOSPC },
		{ "voodoo:memory=4", 800, 600, MIPLESS_TARGET_DEPTH, 0 },
		{ "voodoo:memory=4", 959, 720, 0, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct mipless_target *target = NULL;

		canvas_open(cases[i].board);
		assert_int_equal(mipless_target_create(canvas.device, cases[i].width,
						       cases[i].height, cases[i].flags, &target),
				 cases[i].result);
		if (target)
			expect_ok(mipless_clear(target, MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH,
						black, 1) ?: mipless_finish(canvas.device));
		mipless_target_destroy(target);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bias_moves_the_level_in_quarters),
		cmocka_unit_test(dither_and_trilinear_follow_the_fraction),
		cmocka_unit_test(trilinear_reaches_the_last_level),
		cmocka_unit_test(blended_trilinear_needs_two_units),
		cmocka_unit_test(each_unit_has_its_own_bias),
		cmocka_unit_test(dithering_keeps_the_mean_colour),
		cmocka_unit_test(targets_fit_as_glide_lists_them),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
