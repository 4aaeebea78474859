// SPDX-License-Identifier: MIT
/* The model's triangle engine, against values worked out from the register formats. */
#include <stdlib.h>

#include "models/pixel.h"
#include "virge_card.h"

#define STRIDE		64
#define DEPTH		0x1000
#define TEXTURE		0x2000

#define X(pixels)	((u32)(s32)((pixels) * (1 << 20)))
#define Z(depth)	((u32)(s32)((depth) * (1 << 15)))
#define UNITS(sides)	((u32)(s32)((sides) * (1 << 27)))
#define PAIR(high, low)	((u32)(u16)((high) * 128) << 16 | (u16)((low) * 128))
#define GREY(level)	((level) * 0x01010101)
#define CMD(field, value) FIELD_PREP(VIRGE_CMD_##field, value)

#define BASIC		(VIRGE_CMD_3D | VIRGE_CMD_CLIP | CMD(DEST, VIRGE_DEST_888))
#define FLAT		(BASIC | CMD(Z_MODE, VIRGE_Z_MODE_OFF))
#define TEXTURED(op, filter, log2) \
	(FLAT | CMD(OP, VIRGE_OP_##op) | CMD(FILTER, VIRGE_FILTER_##filter) | CMD(TEX_LOG2, log2))

#define assert_row(y, ...) check_row(y, (const u32[4]) { __VA_ARGS__ })

static void check_row(int y, const u32 *expected)
{
	for (int x = 0; x < 4; x++)
		assert_int_equal(pixel_load(card.vram + y * STRIDE + x * 3, 3), expected[x]);
}

/* Four pixels of row 0, rightwards, on black, with every interpolant zero. */
static void start(const char *spec)
{
	card_start(spec);
	memset(card.vram, 0, 2 * TEXTURE);
	for (u32 reg = VIRGE_Z_BASE; reg <= VIRGE_ROWS; reg += 4)
		if (reg != VIRGE_CMD)
			card_set(reg, 0);
	card_set(VIRGE_Z_BASE, DEPTH);
	card_set(VIRGE_TEX_BASE, TEXTURE);
	card_set(VIRGE_STRIDE, STRIDE << 16 | 16);
	card_set(VIRGE_Z_STRIDE, STRIDE);
	card_set(VIRGE_CLIP_LEFT_RIGHT, 15);
	card_set(VIRGE_CLIP_TOP_BOTTOM, 15);
	card_set(VIRGE_X01_START, X(4));
	card_set(VIRGE_ROWS, VIRGE_ROWS_RIGHTWARDS | 1 << 16);
}

static void texel(unsigned int index, u32 color)
{
	pixel_store(card.vram + TEXTURE + 4 * index, 4, color);
}

/* 4 by 4, with blue 0x10 * column + 0x10 and green 0x40 * row. */
static void start_textured(const char *spec)
{
	start(spec);
	for (int i = 0; i < 16; i++)
		texel(i, i / 4 * 0x4000 + i % 4 * 0x10 + 0x10);
}

static void walks_both_parts_upwards(void **state)
{
	start("virge");
	card_set(VIRGE_Y_START, 3);
	card_set(VIRGE_X02_START, X(0.5));
	card_set(VIRGE_X02_DY, X(-0.25));
	card_set(VIRGE_X01_START, X(2));
	card_set(VIRGE_X01_DY, X(1.5));
	card_set(VIRGE_X12_START, X(3));
	card_set(VIRGE_X12_DY, X(-2.5));
	card_set(VIRGE_ROWS, VIRGE_ROWS_RIGHTWARDS | 2 << 16 | 2);
	card_set(VIRGE_GB_START, PAIR(0, 9));
	card_set(VIRGE_GB_DY, PAIR(0, -1));
	card_set(VIRGE_CMD, FLAT);
	assert_row(0, 6, 0, 0, 0);
	assert_row(1, 7, 7, 7, 0);
	assert_row(2, 0, 8, 8, 8);
	assert_row(3, 0, 9, 0, 0);
	assert_row(4, 0, 0, 0, 0);
}

static void presteps_in_thirty_seconds(void **state)
{
	start("virge");
	card_set(VIRGE_GB_DX, PAIR(0, 32));
	card_set(VIRGE_X02_START, X(0.75));
	card_set(VIRGE_CMD, FLAT);
	assert_row(0, 0, 9, 41, 73);

	start("virge");
	card_set(VIRGE_GB_DX, PAIR(0, 32));
	card_set(VIRGE_X02_START, X(3.75));
	card_set(VIRGE_X01_START, X(1));
	card_set(VIRGE_ROWS, 1 << 16);
	card_set(VIRGE_CMD, FLAT);
	assert_row(0, 0, 87, 55, 23);
}

static void clipping_keeps_interpolating(void **state)
{
	start("virge");
	card_set(VIRGE_CLIP_LEFT_RIGHT, 1 << 16 | 2);
	card_set(VIRGE_CLIP_TOP_BOTTOM, 1 << 16 | 1);
	card_set(VIRGE_Y_START, 3);
	card_set(VIRGE_ROWS, VIRGE_ROWS_RIGHTWARDS | 9 << 16);
	card_set(VIRGE_X02_START, X(-2));
	card_set(VIRGE_GB_DX, PAIR(0, 1));
	card_set(VIRGE_GB_DY, PAIR(1, 0));
	card_set(VIRGE_CMD, FLAT);
	assert_row(0, 0, 0, 0, 0);
	assert_row(1, 0, 0x203, 0x204, 0);
	assert_row(2, 0, 0, 0, 0);
}

static void colors_clamp_and_truncate_to_1555(void **state)
{
	static const u16 expected[] = { 0x6823, 0x7c03, 0x7c03, 0x7c03 };

	start("virge");
	card_set(VIRGE_AR_START, PAIR(255, 210));
	card_set(VIRGE_AR_DX, PAIR(0, 64));
	card_set(VIRGE_GB_START, PAIR(10, 31));
	card_set(VIRGE_GB_DX, PAIR(-32, 0));
	card_set(VIRGE_CMD, (FLAT & ~VIRGE_CMD_DEST) | CMD(DEST, VIRGE_DEST_1555));
	for (int x = 0; x < 4; x++)
		assert_int_equal(pixel_load(card.vram + 2 * x, 2), expected[x]);
}

static void dithering_follows_the_pattern(void **state)
{
	static const u8 pattern[4][4] = {
		{ 0, 4, 1, 5 }, { 6, 2, 7, 3 }, { 1, 5, 0, 4 }, { 7, 3, 6, 2 },
	};

	start("virge:dither=on");
	card_set(VIRGE_Y_START, 3);
	card_set(VIRGE_ROWS, VIRGE_ROWS_RIGHTWARDS | 4 << 16);
	card_set(VIRGE_AR_START, PAIR(0, 255));
	for (int blue = 0; blue < 8; blue++) {
		card_set(VIRGE_GB_START, PAIR(0, blue));
		card_set(VIRGE_CMD, (FLAT & ~VIRGE_CMD_DEST) | CMD(DEST, VIRGE_DEST_1555));
		for (int i = 0; i < 16; i++)
			assert_int_equal(pixel_load(card.vram + i / 4 * STRIDE + i % 4 * 2, 2),
					 0x7c00 | (blue + pattern[i / 4][i % 4]) / 8);
	}
}

static void depth_tests(void **state)
{
	/* Pixels at 9, 10, 11 and 12 against 10. Test 0 turns the buffer off. */
	static const char *const passes[] = {
		"1111", "0011", "0100", "0111", "1000", "1011", "1100", "1111",
	};

	for (int test = 0; test < 8; test++) {
		start("virge");
		for (int x = 0; x < 4; x++)
			card.vram[DEPTH + 2 * x] = 10;
		card_set(VIRGE_GB_START, PAIR(0, 1));
		card_set(VIRGE_Z_START, Z(9));
		card_set(VIRGE_Z_DX, Z(1));
		card_set(VIRGE_CMD, BASIC | CMD(Z_TEST, test) | VIRGE_CMD_Z_WRITE);
		for (int x = 0; x < 4; x++) {
			bool pass = passes[test][x] == '1';

			assert_int_equal(card.vram[3 * x], pass);
			assert_int_equal(card.vram[DEPTH + 2 * x], pass && test ? 9 + x : 10);
		}
	}
}

static void depth_step_can_be_halved(void **state)
{
	start("virge:zstep=half");
	card_set(VIRGE_Z_START, Z(1000));
	card_set(VIRGE_Z_DX, Z(20));
	card_set(VIRGE_CMD, BASIC | CMD(Z_TEST, 7));
	assert_int_equal(pixel_load(card.vram + DEPTH + 6, 2), 0);
	card_set(VIRGE_CMD, BASIC | CMD(Z_TEST, 7) | VIRGE_CMD_Z_WRITE);
	assert_int_equal(pixel_load(card.vram + DEPTH + 6, 2), 1030);
}

static void texels_wrap_or_take_the_border(void **state)
{
	start_textured("virge");
	card_set(VIRGE_TEX_BORDER, 0xabcdef);
	card_set(VIRGE_U_START, UNITS(-0.5));
	card_set(VIRGE_U_DX, UNITS(0.5));
	card_set(VIRGE_V_START, UNITS(0.25));
	card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 2));
	assert_row(0, 0xabcdef, 0x4010, 0x4030, 0xabcdef);
	card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 2) | VIRGE_CMD_WRAP);
	assert_row(0, 0x4030, 0x4010, 0x4030, 0x4010);

	/* A quarter of a side, in the base's 16 fraction bits. */
	card_set(VIRGE_BASE_U, 0x4000);
	card_set(VIRGE_STRIDE, STRIDE << 16 | 32);
	card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 2) | VIRGE_CMD_WRAP);
	assert_row(0, 0x8040, 0x8020, 0x8040, 0x8020);
}

static void narrow_texels_widen(void **state)
{
	start("virge");
	texel(0, 0x7c01c213);
	card_set(VIRGE_U_DX, UNITS(0.25));
	card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 1) | CMD(TEXEL, VIRGE_TEXEL_1555));
	assert_row(0, 0x84849c, 0x84849c, 0xff0008, 0xff0008);
	card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 1) | CMD(TEXEL, VIRGE_TEXEL_4444));
	assert_row(0, 0x221133, 0x221133, 0xcc0011, 0xcc0011);
}

static void bilinear_weighs_four_texels(void **state)
{
	start_textured("virge");
	card_set(VIRGE_U_START, UNITS(0.125));
	card_set(VIRGE_U_DX, UNITS(0.25));
	card_set(VIRGE_V_START, UNITS(0.0625));
	card_set(VIRGE_CMD, TEXTURED(UNLIT, BILINEAR, 2) | VIRGE_CMD_WRAP);
	/* 17/32 across, the last from 0x40 round to 0x10; a quarter down. */
	assert_row(0, 0x1018, 0x1028, 0x1038, 0x1026);
}

static void d_picks_and_mixes_levels(void **state)
{
	start_textured("virge");
	texel(16, 0x800000);
	texel(17, 0x400000);
	texel(20, 0x0000f0);
	/* With the pre-step, D is -0.5, 0.5, 1.5 and 2.5. */
	card_set(VIRGE_D_START, UNITS(-0.5 - 1.0 / 32));
	card_set(VIRGE_D_DX, UNITS(1));
	card_set(VIRGE_U_START, UNITS(0.125));
	card_set(VIRGE_CMD, TEXTURED(UNLIT, MIP_NEAREST, 2) | VIRGE_CMD_WRAP);
	assert_row(0, 0x10, 0x10, 0x800000, 0xf0);
	card_set(VIRGE_CMD, TEXTURED(UNLIT, MIP2_NEAREST, 2) | VIRGE_CMD_WRAP);
	assert_row(0, 0x10, 0x400008, 0x400078, 0xf0);
	card_set(VIRGE_CMD, TEXTURED(UNLIT, MIP_BILINEAR, 2) | VIRGE_CMD_WRAP);
	assert_row(0, 0x18, 0x18, 0x700000, 0xf0);
	card_set(VIRGE_CMD, TEXTURED(UNLIT, MIP2_BILINEAR, 2) | VIRGE_CMD_WRAP);
	assert_row(0, 0x18, 0x38000c, 0x380078, 0xf0);
	card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 2) | VIRGE_CMD_WRAP);
	assert_row(0, 0x10, 0x10, 0x10, 0x10);
}

static void divide(const char *spec, u32 scale)
{
	start_textured(spec);
	/* Texel 3.5 / W, for W a little over 1, 2, 3 and 4. */
	card_set(VIRGE_U_START, 7 * (1 << 18) / scale);
	card_set(VIRGE_W_START, 1 << 19);
	card_set(VIRGE_W_DX, 1 << 19);
	card_set(VIRGE_CMD, TEXTURED(UNLIT_PERSP, NEAREST, 2));
	assert_row(0, 0x40, 0x20, 0x20, 0x10);
}

static void perspective_has_either_scale(void **state)
{
	divide("virge", 128);
	divide("virge:variant=dx", 128);
	divide("virge:perspective=2048", 2048);
}

static void the_trio_blends_unlit_texels_black(void **state)
{
	for (int trio = 0; trio < 2; trio++) {
		start(trio ? "virge:variant=trio3d2x" : "virge:variant=gx2");
		texel(0, 0xff00ff00);
		pixel_store(card.vram, 3, 0xff0000);
		card_set(VIRGE_X01_START, X(1));
		card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 0) |
				    CMD(BLEND, VIRGE_BLEND_TEXEL_ALPHA));
		assert_row(0, trio ? 0 : 0x00ff00);
	}
}

static void shade(u32 cmd, u32 expected)
{
	start("virge");
	texel(0, 0x33c86414);
	pixel_store(card.vram, 3, 0x0a64ff);
	card_set(VIRGE_X01_START, X(1));
	card_set(VIRGE_FOG_COLOR, 0xff0000);
	card_set(VIRGE_AR_START, PAIR(102, 255));
	card_set(VIRGE_GB_START, PAIR(128, 0));
	card_set(VIRGE_CMD, cmd);
	assert_row(0, expected, 0, 0, 0);
}

static void lighting_modes(void **state)
{
	shade(TEXTURED(LIT, NEAREST, 0) | CMD(LIGHT, VIRGE_LIGHT_ADD), 0xffe414);
	shade(TEXTURED(LIT, NEAREST, 0) | CMD(LIGHT, VIRGE_LIGHT_MODULATE), 0xc73200);
	shade(TEXTURED(LIT, NEAREST, 0) | CMD(LIGHT, VIRGE_LIGHT_DECAL), 0xc86414);
}

/* The texel's alpha is 1/5 and the vertex's 2/5. */
static void blending_and_fog(void **state)
{
	u32 unlit = TEXTURED(UNLIT, NEAREST, 0);

	shade(unlit | CMD(BLEND, VIRGE_BLEND_TEXEL_ALPHA), 0x3064d0);
	shade(unlit | CMD(BLEND, VIRGE_BLEND_VERTEX_ALPHA), 0x5664a1);
	shade(unlit | VIRGE_CMD_FOG, 0xe92808);
	shade(unlit | VIRGE_CMD_FOG | CMD(BLEND, VIRGE_BLEND_TEXEL_ALPHA), 0x3658cd);
	shade(FLAT | VIRGE_CMD_FOG, 0xff8000);
}

static void blending_divides_exactly(void **state)
{
	for (u32 alpha = 0; alpha < 256; alpha++)
		for (u32 a = 0; a < 256; a++)
			for (u32 b = 0; b < 256; b += 15)
				assert_int_equal(pixel_blend(GREY(a), GREY(b), alpha),
						 GREY((a * alpha + b * (255 - alpha)) / 255));
}

static void reaching_outside_memory_is_a_fault(void **state)
{
	static const struct {
		u32 reg, base, cmd;
		const char *fault;
	} cases[] = {
		{ VIRGE_DEST_BASE, 0x3ffff8, FLAT, "target reaches 0x400004" },
		{ VIRGE_Z_BASE, 0x400000, BASIC | CMD(Z_TEST, 7), "Z buffer reaches 0x400008" },
		{ VIRGE_TEX_BASE, 0x3ffff0, TEXTURED(UNLIT, MIP_NEAREST, 1), "texture reaches" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start("virge");
		card_set(cases[i].reg, cases[i].base);
		card_set(VIRGE_CMD, cases[i].cmd);
		card_expect_fault(cases[i].fault);
	}
	card_set(VIRGE_X02_START, X(-1));
	card_set(VIRGE_CMD, FLAT & ~VIRGE_CMD_CLIP);
	card_expect_fault("unclipped pixel at -1,0");
	card_set(VIRGE_CMD, TEXTURED(UNLIT, NEAREST, 10));
	card_expect_fault("texture size");
}

static u32 random_word(unsigned short *seed)
{
	u32 word = jrand48(seed);

	/* Extremes are where arithmetic overflows. */
	return word % 5 ? word : (u32)jrand48(seed) % 3 - 1 + (word & BIT(31));
}

/* The sanitisers judge the arithmetic. */
static void any_parameters_stay_inside_the_clip(void **state)
{
	static const u8 ops[] = { 0, 1, 2, 5, 6 }, filters[] = { 0, 1, 2, 3, 4, 6 };
	unsigned short seed[3] = { 1, 2, 3 };
	unsigned int touched = 0;

	start("virge");
	card_set(VIRGE_TEX_BASE, 2 * TEXTURE);
	for (unsigned int i = 0; i < 6000; i++) {
		u32 cmd = BASIC | CMD(OP, ops[i % 5]) | CMD(FILTER, filters[i / 5 % 6]) |
			  CMD(TEXEL, i / 30 % 3) | CMD(LIGHT, i / 90 % 3) |
			  CMD(TEX_LOG2, i / 7 % 10);

		for (u32 reg = VIRGE_BASE_V; reg <= VIRGE_ROWS; reg += 4)
			card_set(reg, random_word(seed));
		card_set(VIRGE_CMD, cmd | (random_word(seed) & (VIRGE_CMD_WRAP | VIRGE_CMD_Z_TEST |
			 VIRGE_CMD_Z_WRITE | (i & 1 ? VIRGE_CMD_FOG : VIRGE_CMD_BLEND))));
	}
	for (u32 at = 0; at < 2 * TEXTURE; at++) {
		u32 row = at % DEPTH / STRIDE, width = at < DEPTH ? 48 : at < TEXTURE ? 32 : 0;

		if (row < 16 && at % STRIDE < width)
			touched += card.vram[at] != 0;
		else
			assert_int_equal(card.vram[at], 0);
	}
	assert_true(touched > 16 * 16);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(walks_both_parts_upwards, card_off),
		cmocka_unit_test_teardown(presteps_in_thirty_seconds, card_off),
		cmocka_unit_test_teardown(clipping_keeps_interpolating, card_off),
		cmocka_unit_test_teardown(colors_clamp_and_truncate_to_1555, card_off),
		cmocka_unit_test_teardown(dithering_follows_the_pattern, card_off),
		cmocka_unit_test_teardown(depth_tests, card_off),
		cmocka_unit_test_teardown(depth_step_can_be_halved, card_off),
		cmocka_unit_test_teardown(texels_wrap_or_take_the_border, card_off),
		cmocka_unit_test_teardown(narrow_texels_widen, card_off),
		cmocka_unit_test_teardown(bilinear_weighs_four_texels, card_off),
		cmocka_unit_test_teardown(d_picks_and_mixes_levels, card_off),
		cmocka_unit_test_teardown(perspective_has_either_scale, card_off),
		cmocka_unit_test_teardown(the_trio_blends_unlit_texels_black, card_off),
		cmocka_unit_test_teardown(lighting_modes, card_off),
		cmocka_unit_test_teardown(blending_and_fog, card_off),
		cmocka_unit_test(blending_divides_exactly),
		cmocka_unit_test_teardown(reaching_outside_memory_is_a_fault, card_off),
		cmocka_unit_test_teardown(any_parameters_stay_inside_the_clip, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
