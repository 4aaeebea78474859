// SPDX-License-Identifier: MIT
/* The Radeon models' texture units. */
#include "model_radeon.h"

#define FILTER(min, last)	(FIELD_PREP(RADEON_MIN_FILTER, min) | \
				 FIELD_PREP(RADEON_MAX_LEVEL, last))
#define TRILINEAR		(RADEON_MIN_LINEAR | RADEON_MIN_MIP | RADEON_MIN_TWO_LEVELS)
#define STEPS(...)		((const float[3]) { __VA_ARGS__ })
#define FROM(...)		((struct corner){ .coords = { { __VA_ARGS__ } } })

static void start(const char *spec)
{
	radeon_start(spec);
	radeon_set(RADEON_RE_WIDTH_HEIGHT, 15 << 16 | 15);
}

/* Level n is blue 16 * n, with this green. */
static u32 fill_chain(u32 at, unsigned int log2, u32 green)
{
	for (unsigned int level = 0; level <= log2; level++)
		at = radeon_fill_level(at, 1 << (log2 - level), green << 8 | 16 * level);
	return at;
}

static u32 sample(float s, float t, float r)
{
	radeon_cover(FROM(s, t, r), NULL, NULL);
	return *radeon_pixel(3, 3);
}

/* With these steps, in texels a pixel, on a texture of 64. */
static u32 minified(float sx, float tx, float sy, float ty)
{
	radeon_cover(FROM(0), STEPS(sx / 64, tx / 64), STEPS(sy / 64, ty / 64));
	return *radeon_pixel(3, 3);
}

ON_BOTH_CHIPS(wraps_and_filters)
{
	/* What a row of 0, 16, 32, 48 gives at -0.375, 1.125 and 1. */
	static const u32 cases[][4] = {
		{ RADEON_WRAP_REPEAT, 32, 0, 24 }, { RADEON_WRAP_MIRROR, 16, 48, 48 },
		{ RADEON_WRAP_CLAMP, 0, 48, 48 }, { RADEON_WRAP_MIRROR_CLAMP, 16, 48, 48 },
		{ RADEON_WRAP_BORDER, 200, 200, 124 }, { RADEON_WRAP_HALF_BORDER, 100, 124, 124 },
	};

	start(spec);
	for (u32 i = 0; i < 32; i++)
		((u32 *)(card.vram + TEXTURE_AT))[i] = i % 8 < 4 ? i % 8 * 16 : 0xbad;
	radeon_set(is_r200 ? R200_PP_BORDER_COLOR(0) : R100_PP_BORDER_COLOR(0), 200);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		radeon_texture(0, TEXTURE_AT, 2,
			       RADEON_MAG_LINEAR | FIELD_PREP(RADEON_WRAP_S, cases[i][0]), 0);
		assert_int_equal(sample(-0.375f, 0.3f, 1), cases[i][1]);
		assert_int_equal(sample(1.125f, 0.3f, 1), cases[i][2]);
		assert_int_equal(sample(1, 0.3f, 1), cases[i][3]);
		assert_int_equal(sample(0.4375f, 0.3f, 1), 20);
	}
	radeon_texture(0, TEXTURE_AT, 2, 0, 0);
	assert_int_equal(sample(0.49f, 0.3f, 1), 16);
}

ON_BOTH_CHIPS(widens_texels)
{
	static const u32 cases[][2] = {
		{ RADEON_FORMAT_565, 0xff7b14a5 }, { RADEON_FORMAT_1555, 0xfff729a5 },
		{ RADEON_FORMAT_1555 | RADEON_TEX_ALPHA, 0x00f729a5 },
		{ RADEON_FORMAT_4444 | RADEON_TEX_ALPHA, 0x7788bb44 },
	};

	start(spec);
	*(u16 *)(card.vram + TEXTURE_AT) = 0x78b4;
	radeon_texture(0, TEXTURE_AT, 0, 0, 0);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		radeon_set(is_r200 ? R200_PP_TXFORMAT(0) : R100_PP_TXFORMAT(0), cases[i][0]);
		assert_int_equal(sample(0, 0, 1), cases[i][1]);
	}
}

ON_BOTH_CHIPS(divides_by_w_when_told)
{
	const struct corner near = { .coords = { { 0, 0, 1 } } };
	const struct corner far = { 15, 0, 0, 0.25f, .coords = { { 1, 0, 1 } } };
	const struct corner below = { 0, 100, .coords = { { 0, 0, 1 } } };

	start(spec);
	for (u32 i = 0; i < 64; i++)
		((u32 *)(card.vram + TEXTURE_AT))[i] = i;
	radeon_texture(0, TEXTURE_AT, 6, 0, 0);
	radeon_triangle(near, far, below);
	assert_int_equal(*radeon_pixel(7, 0), 64 / 5);

	if (is_r200)
		radeon_set(R200_RE_CNTL, R200_SCISSOR_ENABLE);
	else
		radeon_set(R100_PP_TXFORMAT(0), radeon_get(R100_PP_TXFORMAT(0)) & ~BIT(31));
	radeon_triangle(near, far, below);
	assert_int_equal(*radeon_pixel(7, 0), 64 / 2);
}

/* As measured on an RV100. */
ON_BOTH_CHIPS(takes_the_largest_derivative)
{
	start(spec);
	fill_chain(TEXTURE_AT, 6, 0);
	radeon_texture(0, TEXTURE_AT, 6, FILTER(RADEON_MIN_MIP, 6), 0);
	for (u32 level = 0; level < 6; level++) {
		float below = 1.49f * (float)(1 << level), above = 1.51f * (float)(1 << level);

		assert_int_equal(minified(below, -below, below, below), 16 * level);
		assert_int_equal(minified(0, 0, 0, -above), 16 * (level + 1));
		assert_int_equal(minified(above, 0, 0, 0), 16 * (level + 1));
	}
	assert_int_equal(minified(1000, 0, 0, 0), 16 * 6);

	radeon_texture(0, TEXTURE_AT, 6, FILTER(TRILINEAR, 3), 0);
	assert_int_equal(minified(5, 0, 0, 0), 16 * 2 + 4);
	assert_int_equal(minified(20, 0, 0, 0), 16 * 3);
	radeon_texture(0, TEXTURE_AT, 6, FILTER(RADEON_MIN_LINEAR, 6), 0);
	assert_int_equal(minified(20, 0, 0, 0), 0);
}

static void the_r200_may_follow_opengl(void **state)
{
	start("r200:level=opengl");
	fill_chain(TEXTURE_AT, 6, 0);
	radeon_texture(0, TEXTURE_AT, 6, FILTER(RADEON_MIN_MIP, 6), 0);
	assert_int_equal(minified(1.98f, 1.98f, 0, 0), 16);
	assert_int_equal(minified(2.02f, 2.02f, 0, 0), 32);
}

ON_BOTH_CHIPS(adds_the_bias)
{
	start(spec);
	fill_chain(TEXTURE_AT, 6, 0);
	for (int bias = -1; bias <= 2; bias += 3) {
		u32 r100 = is_r200 ? 0 : FIELD_PREP(R100_LOD_BIAS, bias < 0 ? -128 : 64);

		radeon_texture(0, TEXTURE_AT, 6, FILTER(TRILINEAR, 6) | r100, 0);
		if (is_r200)
			radeon_set(R200_PP_TXFORMAT_X(0), FIELD_PREP(R200_LOD_BIAS, 256 * bias));
		assert_int_equal(minified(4, 0, 0, 0), 16 * (2 + bias));
	}
}

/* Face n is green n, and the texel at (5, 1) of its first level is red too. */
static void make_cube(u32 filter)
{
	u32 at = TEXTURE_AT;

	radeon_texture(0, at, 3, filter,
		       RADEON_TEX_CUBE | FIELD_PREP(RADEON_TEX_FACE5, RADEON_CUBE_FACE(3)));
	radeon_set(is_r200 ? R200_PP_CUBIC_FACES(0) : R100_PP_CUBIC_FACES(0), RADEON_CUBE_FACES(3));
	if (is_r200)
		radeon_set(R200_PP_TXFORMAT_X(0), FIELD_PREP(R200_TEX_KIND, R200_KIND_CUBE));
	for (u32 face = 0; face < 6; face++) {
		u8 *first = card.vram + at;

		radeon_set(is_r200 ? R200_PP_TXOFFSET(0, face) :
			   face < 5 ? R100_PP_CUBIC_OFFSET(0, face) : R100_PP_TXOFFSET(0), at);
		at = fill_chain(at, 3, face);
		first[4 * (8 + 5) + 2] = 0xff;
	}
}

ON_BOTH_CHIPS(cubes_have_opengls_faces)
{
	/* Table 3.19 of OpenGL 2.0, for sc = 3, tc = -5 and ma = 8. */
	static const float directions[][3] = {
		{ 8, 5, -3 }, { -8, 5, 3 }, { 3, 8, -5 }, { 3, -8, 5 }, { 3, 5, 8 }, { -3, 5, -8 },
	};

	start(spec);
	make_cube(0);
	for (u32 face = 0; face < 6; face++) {
		const float *to = directions[face];

		assert_int_equal(sample(to[0], to[1], to[2]), 0xff0000 | face << 8);
	}
}

ON_BOTH_CHIPS(only_the_r200_mipmaps_a_cube)
{
	start(spec);
	make_cube(FILTER(RADEON_MIN_MIP, 3));
	/* At pixel (0, 0), a step of 1 in 2 across a face of 8 texels. */
	radeon_cover(FROM(-0.5f, -1, 0.01f), STEPS(1), STEPS(0));
	if (is_r200)
		assert_int_equal(*radeon_pixel(0, 0), 3 << 8 | 16 * 2);
	else
		card_expect_fault("no mipmapped cubes");
}

static void volumes_have_one_level(void **state)
{
	const u32 volume = FIELD_PREP(R200_TEX_KIND, R200_KIND_VOLUME) | 2;
	u32 at = TEXTURE_AT;

	start("r200");
	for (u32 slice = 0; slice < 4; slice++)
		at = radeon_fill_level(at, 2, 16 * slice);
	radeon_texture(0, TEXTURE_AT, 1, 0, 0);
	radeon_set(R200_PP_TXFORMAT_X(0), volume);
	assert_int_equal(sample(0.7f, 0.7f, 0.7f), 32);
	assert_int_equal(sample(0.7f, 0.7f, 1.3f), 16);
	radeon_set(R200_PP_TXFORMAT_X(0),
		   volume | R200_SLICES_LINEAR | FIELD_PREP(R200_WRAP_R, RADEON_WRAP_CLAMP));
	assert_int_equal(sample(0.7f, 0.7f, 0.6875f), 36);
	assert_int_equal(sample(0.7f, 0.7f, 1.3f), 48);

	radeon_set(R200_PP_TXFILTER(0), FILTER(RADEON_MIN_MIP, 1));
	sample(0, 0, 0);
	card_expect_fault("volume");
}

static bool hangs_with_one_unit(const char *spec, u32 min)
{
	start(spec);
	radeon_texture(0, TEXTURE_AT, 3, FILTER(min, 3), 0);
	radeon_enable(RADEON_TEX_ENABLE(0));
	sample(0, 0, 1);
	return radeon_get(RADEON_RBBM_STATUS) & RADEON_ACTIVE;
}

static void the_first_r200_hangs_on_a_lone_mip_filter(void **state)
{
	assert_true(hangs_with_one_unit("r200", RADEON_MIN_MIP));
	assert_false(hangs_with_one_unit("r200", RADEON_MIN_LINEAR));
	assert_false(hangs_with_one_unit("r200:variant=rv250", RADEON_MIN_MIP));
	assert_false(hangs_with_one_unit("r100", RADEON_MIN_MIP));
}

ON_BOTH_CHIPS(a_chain_takes_padded_rows)
{
	const u32 size = 32 * (8 + 4 + 2 + 1);

	start(spec);
	radeon_texture(0, (8 << 20) - size, 3, FILTER(RADEON_MIN_MIP, 3), 0);
	sample(0, 0, 1);
	assert_string_equal(card.fault, "");
	radeon_texture(0, (8 << 20) - size + 32, 3, FILTER(RADEON_MIN_MIP, 3), 0);
	sample(0, 0, 1);
	card_expect_fault("a texture");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(wraps_and_filters, card_off),
		cmocka_unit_test_teardown(widens_texels, card_off),
		cmocka_unit_test_teardown(divides_by_w_when_told, card_off),
		cmocka_unit_test_teardown(takes_the_largest_derivative, card_off),
		cmocka_unit_test_teardown(the_r200_may_follow_opengl, card_off),
		cmocka_unit_test_teardown(adds_the_bias, card_off),
		cmocka_unit_test_teardown(cubes_have_opengls_faces, card_off),
		cmocka_unit_test_teardown(only_the_r200_mipmaps_a_cube, card_off),
		cmocka_unit_test_teardown(volumes_have_one_level, card_off),
		cmocka_unit_test_teardown(the_first_r200_hangs_on_a_lone_mip_filter, card_off),
		cmocka_unit_test_teardown(a_chain_takes_padded_rows, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
