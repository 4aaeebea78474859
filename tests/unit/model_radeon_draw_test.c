// SPDX-License-Identifier: MIT
/* The Radeon models' triangles, depth, combiners and blending. */
#include <math.h>

#include "model_radeon.h"

#define AT(left, top, ...)	((struct corner){ left, top, __VA_ARGS__ })
#define WHITE			.color = 0xffffffff

static void paint(u32 color, float z)
{
	radeon_cover(AT(0, 0, z, .color = color), NULL, NULL);
}

static unsigned int count_pixels(u32 color)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < SIDE * SIDE; i++)
		count += *radeon_pixel(i, 0) == color;
	return count;
}

static void blend_by(u32 source, u32 target)
{
	radeon_set(RADEON_RB3D_CNTL, PLAIN_RB3D | RADEON_BLEND_ENABLE);
	radeon_set(RADEON_RB3D_BLENDCNTL,
		   FIELD_PREP(RADEON_SRC_FACTOR, source) | FIELD_PREP(RADEON_DST_FACTOR, target));
}

static void test_depth_by(u32 format, u32 test)
{
	radeon_set(RADEON_RB3D_CNTL, PLAIN_RB3D | RADEON_Z_ENABLE);
	radeon_set(RADEON_RB3D_ZSTENCILCNTL,
		   format | FIELD_PREP(RADEON_Z_TEST, test) | RADEON_Z_WRITE);
}

/* Every edge here runs through pixel centres, and half of the triangles are backwards. */
ON_BOTH_CHIPS(a_fan_covers_each_pixel_once)
{
	static const float rim[][2] = {
		{ 4.5f, 4.5f }, { 20.5f, 4.5f }, { 36.5f, 4.5f }, { 36.5f, 20.5f },
		{ 36.5f, 36.5f }, { 20.5f, 36.5f }, { 4.5f, 36.5f }, { 4.5f, 20.5f },
	};

	radeon_start(spec);
	blend_by(RADEON_FACTOR_ONE, RADEON_FACTOR_ONE);
	for (unsigned int i = 0; i < 8; i++) {
		const float *a = rim[(i + i % 2) % 8], *b = rim[(i + 1 - i % 2) % 8];

		radeon_triangle(AT(20.5f, 20.5f, .color = 1), AT(a[0], a[1], .color = 1),
				AT(b[0], b[1], .color = 1));
	}
	for (unsigned int y = 0; y < 40; y++)
		for (unsigned int x = 0; x < 40; x++)
			assert_int_equal(*radeon_pixel(x, y), x >= 4 && x < 36 && y >= 4 && y < 36);
}

static bool left_edge_takes_pixel(u32 se_cntl, float x)
{
	*radeon_pixel(4, 4) = 0;
	radeon_set(RADEON_SE_CNTL, se_cntl);
	radeon_triangle(AT(x, 0, WHITE), AT(x, 20, WHITE), AT(20, 0, WHITE));
	return *radeon_pixel(4, 4);
}

ON_BOTH_CHIPS(vertices_snap_to_the_grid)
{
	const u32 truncating = PLAIN_SE & ~RADEON_SNAP_MODE;

	radeon_start(spec);
	assert_true(left_edge_takes_pixel(PLAIN_SE, 4.53f));
	assert_false(left_edge_takes_pixel(PLAIN_SE, 4.54f));
	assert_true(left_edge_takes_pixel(truncating, 4.56f));
	assert_false(left_edge_takes_pixel(truncating, 4.57f));
	assert_true(left_edge_takes_pixel(truncating | FIELD_PREP(RADEON_SNAP_STEP, 2), 4.74f));
	assert_false(left_edge_takes_pixel(PLAIN_SE & ~RADEON_CENTER_OPENGL, 4.1f));
}

ON_BOTH_CHIPS(culls_and_scissors)
{
	radeon_start(spec);
	radeon_set(RADEON_RE_TOP_LEFT, 3 << 16 | 2);
	radeon_set(RADEON_RE_WIDTH_HEIGHT, 9 << 16 | 6);
	radeon_set(RADEON_SE_CNTL, (PLAIN_SE & ~RADEON_BACK_SOLID) | RADEON_FRONT_CCW);
	paint(1, 0);
	assert_int_equal(count_pixels(1), 0);
	radeon_set(RADEON_SE_CNTL, PLAIN_SE & ~RADEON_BACK_SOLID);
	paint(1, 0);
	assert_int_equal(count_pixels(1), 5 * 7);
	assert_int_equal(*radeon_pixel(2, 3) + *radeon_pixel(6, 9), 2);
}

ON_BOTH_CHIPS(wild_vertices_stay_in_the_scissor)
{
	static const float wild[] = { NAN, INFINITY, -1e30f, 32767, -32767, 1e-30f, 3 };
	const size_t count = ARRAY_SIZE(wild);

	radeon_start(spec);
	radeon_texture(0, TEXTURE_AT, 4, FIELD_PREP(RADEON_MIN_FILTER, 7) | 4 << 16, 0);
	test_depth_by(RADEON_Z_16, RADEON_ALWAYS);
	radeon_set(RADEON_RE_WIDTH_HEIGHT, 7 << 16 | 7);
	for (size_t i = 0; i < count * count; i++) {
		float a = wild[i % count], b = wild[i / count];

		radeon_triangle(AT(a, -5, b, a, .coords = { { b, a, b } }), AT(-5, b, a, b),
				AT(30, 30, .coords = { { a, b, a } }));
	}
	assert_in_range(count_pixels(0), SIDE * SIDE - 64, SIDE * SIDE - 1);
}

ON_BOTH_CHIPS(shades_smoothly_or_flat)
{
	const struct corner a = AT(0, 0), b = AT(64, 0, 0, 3, 0xff0000);
	const struct corner c = AT(0, 64, .color = 0xff);

	radeon_start(spec);
	radeon_triangle(a, b, c);
	/* 15.5 / 64 of the way to each; on the R200 the second weighs three times as much. */
	assert_int_equal(*radeon_pixel(15, 15), is_r200 ? 0x7d002a : 0x3e003e);
	radeon_set(RADEON_SE_CNTL, (PLAIN_SE ^ RADEON_SHADE_DIFFUSE) | RADEON_FLAT_VERTEX);
	radeon_triangle(a, b, c);
	assert_int_equal(*radeon_pixel(15, 15), 0xff);
}

ON_BOTH_CHIPS(depth_tests)
{
	/* Whether nearer, equal and farther pass. */
	static const char *const passes[] = {
		"---", "y--", "yy-", "-y-", "-yy", "--y", "y-y", "yyy",
	};

	radeon_start(spec);
	radeon_set(RADEON_RE_WIDTH_HEIGHT, 7 << 16 | 7);
	for (u32 i = 0; i < 2 * 8 * 3; i++) {
		u32 format = i < 24 ? RADEON_Z_16 : RADEON_Z_24, test = i / 3 % 8;

		test_depth_by(format, RADEON_ALWAYS);
		paint(1, 0.5f);
		test_depth_by(format, test);
		paint(2, 0.5f + (float)((int)(i % 3) - 1) / (i < 24 ? 60000 : 8000000));
		assert_int_equal(*radeon_pixel(5, 6), 1 + (passes[test][i % 3] == 'y'));
	}
}

/* The offsets are worked out from Mesa's formulas, for pixel (109, 27). */
static void depth_lies_in_tiles(void **state)
{
	static const struct {
		const char *spec;
		u32 format, offset;
	} pixels[] = {
		{ "r100:variant=rv100", RADEON_Z_16, 2 * (27 * SIDE + 109) },
		{ "r100", RADEON_Z_16, 0x1fba }, { "r100", RADEON_Z_24, 0x3674 },
		{ "r200", RADEON_Z_16, 0x15b6 }, { "r200", RADEON_Z_24, 0x356c },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pixels); i++) {
		size_t size = pixels[i].format == RADEON_Z_16 ? 2 : 4;
		const u8 *depth;

		radeon_start(pixels[i].spec);
		depth = card.vram + DEPTH_AT;
		test_depth_by(pixels[i].format, RADEON_ALWAYS);
		radeon_triangle(AT(109, 27, 1), AT(110.5f, 27, 1), AT(109, 28.5f, 1));
		assert_memory_equal(depth + pixels[i].offset, "\xff\xff\xff", size);

		/* No two pixels share a place. */
		paint(1, 1);
		for (size_t at = 0; at < size * SIDE * SIDE; at += size)
			assert_int_equal(depth[at], 0xff);
		assert_int_equal(depth[size * SIDE * SIDE], 0);
	}
}

ON_BOTH_CHIPS(alpha_test_guards_depth_too)
{
	radeon_start(spec);
	test_depth_by(RADEON_Z_16, RADEON_GREATER);
	radeon_enable(RADEON_ALPHA_TEST_ENABLE);
	radeon_set(RADEON_PP_MISC, FIELD_PREP(RADEON_ALPHA_TEST, RADEON_GREATER) | 0x80);
	paint(0x80000001, 1);
	assert_int_equal(count_pixels(0), SIDE * SIDE);
	paint(0x81000002, 0.5f);
	assert_int_equal(count_pixels(0x81000002), SIDE * SIDE);
}

ON_BOTH_CHIPS(blends)
{
	static const u32 cases[][3] = {
		{ RADEON_FACTOR_ONE, RADEON_FACTOR_ONE, 0xffffcc5e },
		{ RADEON_FACTOR_SRC_ALPHA, RADEON_FACTOR_INV_SRC_ALPHA, 0xad5c853c },
		{ RADEON_FACTOR_DST_COLOR, RADEON_FACTOR_ZERO, 0x29331f07 },
		{ RADEON_FACTOR_ZERO, RADEON_FACTOR_INV_SRC_COLOR, 0xa3007a3d },
		{ RADEON_FACTOR_INV_DST_ALPHA, RADEON_FACTOR_DST_ALPHA, 0xad5c853c },
		{ RADEON_FACTOR_SATURATE, RADEON_FACTOR_ZERO, 0x33330a05 },
	};

	radeon_start(spec);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		*radeon_pixel(1, 1) = 0xcc339944;
		blend_by(cases[i][0], cases[i][1]);
		radeon_triangle(AT(0, 0, .color = 0x33ff331a), AT(4, 0, .color = 0x33ff331a),
				AT(0, 4, .color = 0x33ff331a));
		assert_int_equal(*radeon_pixel(1, 1), cases[i][2]);
	}
}

ON_BOTH_CHIPS(adds_specular_then_fog)
{
	radeon_start(spec);
	radeon_enable(RADEON_SPECULAR_ENABLE | RADEON_FOG_ENABLE);
	radeon_set(RADEON_PP_FOG_COLOR,
		   0x0000ff | FIELD_PREP(RADEON_FOG_SOURCE, RADEON_FOG_SPECULAR_ALPHA));
	radeon_cover(AT(0, 0, .color = 0x77c01400, .specular = 0x33c01e00), NULL, NULL);
	assert_int_equal(*radeon_pixel(9, 9), 0x77330acc);
}

ON_BOTH_CHIPS(combines_two_units)
{
	radeon_start(spec);
	radeon_fill_level(TEXTURE_AT, 8, 0xffff0000);
	radeon_fill_level(2 * TEXTURE_AT, 8, 0xff00ff00);
	radeon_texture(0, TEXTURE_AT, 3, 0, 0);
	radeon_texture(1, 2 * TEXTURE_AT, 3, 0, 0);
	radeon_enable(RADEON_TEX_ENABLE(0) | RADEON_TEX_ENABLE(1) | RADEON_STAGE_ENABLE(1));
	radeon_combine(0, true, RADEON_ARG_TEXEL0, RADEON_ARG_TEXEL1, RADEON_ARG_DIFFUSE + 1);
	radeon_combine(1, false, RADEON_ARG_CURRENT, RADEON_ARG_DIFFUSE, RADEON_ARG_FACTOR);
	radeon_set(is_r200 ? R200_PP_TFACTOR(0) : R100_PP_TFACTOR(1), 0x00000042);
	paint(0x3355ffff, 0);
	assert_int_equal(*radeon_pixel(9, 9), 0x33443342);

	radeon_enable(RADEON_TEX_ENABLE(0));
	paint(0, 0);
	card_expect_fault("nothing has made");
}

ON_BOTH_CHIPS(narrows_to_16_bits)
{
	const u32 rb3d = FIELD_PREP(RADEON_COLOR_FORMAT, RADEON_FORMAT_565);
	unsigned int sum = 0;
	u16 *pixels;

	radeon_start(spec);
	pixels = (u16 *)card.vram;
	radeon_set(RADEON_RB3D_CNTL, rb3d);
	paint(0xff0707, 0);
	assert_int_equal(pixels[0], 0xf820);
	radeon_set(RADEON_RB3D_CNTL, rb3d | RADEON_ROUND_ENABLE | RADEON_PLANE_MASK_ENABLE);
	radeon_set(RADEON_RB3D_PLANEMASK, 0x07ff);
	paint(0x000707, 0);
	assert_int_equal(pixels[0], 0xf841);

	radeon_set(RADEON_RB3D_CNTL, rb3d | RADEON_DITHER_ENABLE | RADEON_SCALE_DITHER);
	paint(0x000002, 0);
	for (unsigned int i = 0; i < 16; i++)
		sum += pixels[i / 4 * SIDE + i % 4];
	assert_int_equal(sum, 4);
}

ON_BOTH_CHIPS(faults_on_what_is_out_of_range)
{
	static const struct {
		u32 reg, value;
		const char *fault;
	} cases[] = {
		{ RADEON_RB3D_COLOROFFSET, (8 << 20) - 4 * SIDE * SIDE + 16, "colour buffer" },
		{ RADEON_RB3D_DEPTHOFFSET, (8 << 20) - 2 * SIDE * SIDE + 4096, "depth buffer" },
		{ RADEON_RB3D_DEPTHPITCH, SIDE + 8, "whole tiles" },
		{ RADEON_RB3D_COLORPITCH, SIDE | BIT(16), "0x1c48" },
		/* On the R100, this bit names the 3D texture unit. */
		{ RADEON_PP_CNTL, BIT(29), "0x1c38" },
		{ RADEON_MC_FB_LOCATION, 0x107f1000, "video memory" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		radeon_start(spec);
		test_depth_by(RADEON_Z_16, RADEON_ALWAYS);
		radeon_set(cases[i].reg, cases[i].value);
		paint(1, 0);
		card_expect_fault(cases[i].fault);
		assert_int_equal(count_pixels(0), SIDE * SIDE);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(a_fan_covers_each_pixel_once, card_off),
		cmocka_unit_test_teardown(vertices_snap_to_the_grid, card_off),
		cmocka_unit_test_teardown(culls_and_scissors, card_off),
		cmocka_unit_test_teardown(wild_vertices_stay_in_the_scissor, card_off),
		cmocka_unit_test_teardown(shades_smoothly_or_flat, card_off),
		cmocka_unit_test_teardown(depth_tests, card_off),
		cmocka_unit_test_teardown(depth_lies_in_tiles, card_off),
		cmocka_unit_test_teardown(alpha_test_guards_depth_too, card_off),
		cmocka_unit_test_teardown(blends, card_off),
		cmocka_unit_test_teardown(adds_specular_then_fog, card_off),
		cmocka_unit_test_teardown(combines_two_units, card_off),
		cmocka_unit_test_teardown(narrows_to_16_bits, card_off),
		cmocka_unit_test_teardown(faults_on_what_is_out_of_range, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
