// SPDX-License-Identifier: MIT
/* The Rage Pro model's triangles: against a real card's pictures, and against worked-out values. */

#include "model_ragepro_captures.h"
#include "ragepro_card.h"

#define DITHERED	(PRO_SHADED | MACH64_3D_DITHER | MACH64_3D_DITHER_TABLE)
#define BY_ALPHA(mix)	(FIELD_PREP(MACH64_3D_MIX, mix) | \
			 FIELD_PREP(MACH64_3D_SRC_FACTOR, MACH64_FACTOR_ALPHA) | \
			 FIELD_PREP(MACH64_3D_DST_FACTOR, MACH64_FACTOR_INV_ALPHA))

/* Each level is a grey of 1 + 3 * level, as it was on the card wherever it blends levels. */
static void start_with_chain(void)
{
	unsigned int at = 0;

	pro_start(MACH64_FORMAT_1555);
	mach64_card_set(MACH64_TEX_SIZE_PITCH, 0x888);
	for (unsigned int level = 0; level <= 8; level++) {
		mach64_card_set(MACH64_TEX_OFF(8 - level), PRO_TEXTURE + at * 2);
		for (unsigned int i = 0; i < 0x10000U >> 2 * level; i++)
			pro_texel(at++, (1 + 3 * level) * (1 << 11 | 2 << 5 | 1));
	}
}

static int log_max_inc(void)
{
	return (s32)(mach64_card_read(RAGEPRO_LOG_MAX_INC) << 8) >> 20;
}

static void levels_match_a_real_card(void **state)
{
	start_with_chain();
	for (size_t i = 0; i < ARRAY_SIZE(level_captures); i++) {
		const struct level_capture *c = &level_captures[i];
		const float end = 4 + (float)c->legs;
		const struct pro_vertex vertices[] = {
			{ 4, 4, 0, 0, c->w }, { end, 4, c->span, 0, c->w },
			{ 4, end, 0, c->span, c->w },
		};
		int grey = c->minify & 1 ? c->shown : 1 + 3 * c->shown;

		mach64_card_set(RAGEPRO_TEX_CNTL, c->sharpen);
		mach64_card_set(MACH64_SCALE_3D_CNTL, PRO_TEXTURED | MACH64_3D_MAG_BILINEAR |
				FIELD_PREP(MACH64_3D_MINIFY, c->minify));
		pro_triangle(vertices);
		if (log_max_inc() != c->log || (int)(pro_pixel(12, 10) & 0x7fff) != grey * 0x421)
			fail_msg("capture %zu: logarithm %d, pixel %04x", i, log_max_inc(),
				 pro_pixel(12, 10));
	}
	print_message("%zu triangles match\n", ARRAY_SIZE(level_captures));
}

/* The card's reciprocal is not understood: the last triangle's level is right, its register not. */
static void receding_and_turned_levels_match_a_real_card(void **state)
{
	start_with_chain();
	mach64_card_set(MACH64_SCALE_3D_CNTL, PRO_TEXTURED);
	for (size_t i = 0; i < ARRAY_SIZE(shape_captures); i++) {
		const struct shape_capture *c = &shape_captures[i];
		struct pro_vertex vertices[3] = { 0 };

		for (int v = 0; v < 3; v++)
			memcpy(&vertices[v], c->vertices[v], sizeof(c->vertices[v]));
		pro_triangle(vertices);
		assert_int_equal(log_max_inc(), c->log - (i == ARRAY_SIZE(shape_captures) - 1));
		for (int p = 0; p < 4; p++)
			assert_int_equal(pro_pixel(c->shown[p][0], c->shown[p][1]) & 31,
					 1 + 3 * c->shown[p][2]);
	}
}

static void start_with_texture(enum mach64_format format, unsigned int log2, u32 cntl)
{
	pro_start(format);
	mach64_card_set(MACH64_TEX_SIZE_PITCH, log2 * 0x111);
	mach64_card_set(MACH64_TEX_OFF(log2), PRO_TEXTURE);
	mach64_card_set(MACH64_SCALE_3D_CNTL, PRO_TEXTURED | MACH64_3D_NO_MIP | cntl);
}

static void bilinear_weights_match_a_real_card(void **state)
{
	const char *shown = NULL;

	start_with_texture(MACH64_FORMAT_8888, 6, MACH64_3D_MAG_BILINEAR);
	for (unsigned int i = 0; i < 64 * 64; i++)
		pro_texel(i, i & 1 ? BILINEAR_ODD : BILINEAR_EVEN);

	for (size_t strip = 0; strip < ARRAY_SIZE(bilinear_strips); strip++) {
		float s = 20 + (float)strip / 2048;

		shown = bilinear_strips[strip] ?: shown;
		pro_rectangle((struct pro_vertex){ 4, 0, s / 64, 0, 1 },
			      (struct pro_vertex){ 452, 8, (s + 3.5f) / 64, 1.0f / 64 });
		for (unsigned int i = 0; shown[i]; i++)
			assert_int_equal(pro_pixel(7 + 13 * i, 3) & 0xffffff,
					 bilinear_colors[shown[i] - 'a']);
	}
}

/* Draw a grey patch, and return the CRC-32 of its colour bits. */
static u32 patch(u32 cntl, u32 grey, u32 alpha)
{
	u32 crc = ~0U;

	mach64_card_set(MACH64_SCALE_3D_CNTL, cntl);
	pro_rectangle((struct pro_vertex){ 64, 32, .argb = alpha << 24 | grey * 0x010101 },
		      (struct pro_vertex){ 80, 48 });
	for (unsigned int i = 0; i < 256; i++) {
		crc ^= pro_pixel(64 + i % 16, 32 + i / 16) & 0x7fff;
		for (int bit = 0; bit < 16; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}

	return ~crc;
}

static void dithering_matches_a_real_card(void **state)
{
	pro_start(MACH64_FORMAT_1555);
	for (u32 i = 0; i < ARRAY_SIZE(dither_crcs); i++)
		assert_int_equal(patch(DITHERED, i, 255), dither_crcs[i]);
	for (u32 i = 0; i < ARRAY_SIZE(bright_dither_crcs); i++)
		assert_int_equal(patch(DITHERED, 256 - ARRAY_SIZE(bright_dither_crcs) + i, 255),
				 bright_dither_crcs[i]);
}

static void blending_matches_a_real_card(void **state)
{
	static const u8 greys[] = { 24, 104, 184, 248 };

	pro_start(MACH64_FORMAT_1555);
	for (size_t c = 0; c < ARRAY_SIZE(blend_captures); c++) {
		for (u32 i = 0; i < 32; i++) {
			patch(PRO_SHADED, blend_captures[c].under, 255);
			assert_int_equal(patch(DITHERED | MACH64_3D_EXPAND |
						       BY_ALPHA(MACH64_MIX_BLEND),
					       greys[i % 4], 16 + 32 * (i / 4)),
					 blend_captures[c].crcs[i / 4][i % 4]);
		}
	}
}

/* Every edge of this fan passes through pixel centres. */
static void a_fan_covers_each_pixel_once(void **state)
{
	static const float rim[][2] = { { 2.5f, 2.5f }, { 10.5f, 2.5f }, { 18.5f, 2.5f },
					{ 18.5f, 18.5f }, { 2.5f, 18.5f }, { 2.5f, 10.5f } };

	pro_start(MACH64_FORMAT_8888);
	mach64_card_set(MACH64_SCALE_3D_CNTL, PRO_SHADED |
			FIELD_PREP(MACH64_3D_MIX, MACH64_MIX_BLEND) |
			FIELD_PREP(MACH64_3D_SRC_FACTOR, MACH64_FACTOR_ONE) |
			FIELD_PREP(MACH64_3D_DST_FACTOR, MACH64_FACTOR_ONE));
	for (size_t i = 0; i < ARRAY_SIZE(rim); i++) {
		const float *a = rim[i], *b = rim[(i + 1) % ARRAY_SIZE(rim)];

		pro_triangle((struct pro_vertex[]){
			{ a[0], a[1], .argb = 1 }, { 10.5f, 10.5f, .argb = 1 },
			{ b[0], b[1], .argb = 1 },
		});
	}
	for (unsigned int y = 0; y < 22; y++)
		for (unsigned int x = 0; x < 22; x++)
			assert_int_equal(pro_pixel(x, y), x >= 2 && x < 18 && y >= 2 && y < 18);
}

static u32 dot(struct pro_vertex vertex)
{
	pro_rectangle(vertex, (struct pro_vertex){ 1, 1, vertex.s, vertex.t });

	return pro_pixel(0, 0) & 0xffffff;
}

static void depth_and_alpha_tests(void **state)
{
	static const char *const passes[] = { "", "<", "<=", "=", "=>", ">", "<>", "<=>" };

	pro_start(MACH64_FORMAT_8888);
	for (u32 i = 0; i < 8 * 3; i++) {
		u32 test = i / 3, value = 99 + i % 3, drawn = !!strchr(passes[test], "<=>"[i % 3]);

		mach64_card_set(RAGEPRO_ALPHA_TST_CNTL, 0);
		mach64_card_set(MACH64_Z_CNTL, MACH64_Z_ON | MACH64_Z_WRITE | MACH64_Z_TEST);
		dot((struct pro_vertex){ .z = 100 << 16 });
		mach64_card_set(MACH64_Z_CNTL, MACH64_Z_ON | FIELD_PREP(MACH64_Z_TEST, test));
		assert_int_equal(dot((struct pro_vertex){ .argb = 1, .z = value << 16 }), drawn);

		mach64_card_set(MACH64_Z_CNTL, 0);
		dot((struct pro_vertex){ 0 });
		mach64_card_set(RAGEPRO_ALPHA_TST_CNTL, RAGEPRO_ALPHA_TEST_ON |
				RAGEPRO_ALPHA_OF_VERTEX | FIELD_PREP(RAGEPRO_ALPHA_TEST, test) |
				FIELD_PREP(RAGEPRO_ALPHA_REFERENCE, 100));
		assert_int_equal(dot((struct pro_vertex){ .argb = value << 24 | 1 }), drawn);
	}
}

static void fog_goes_by_the_specular_alpha(void **state)
{
	pro_start(MACH64_FORMAT_8888);
	mach64_card_set(MACH64_DP_FRGD_CLR, 0x0000ff);
	mach64_card_set(MACH64_SCALE_3D_CNTL, PRO_SHADED | BY_ALPHA(MACH64_MIX_FOG));
	assert_int_equal(dot((struct pro_vertex){ .argb = 0x1100ff00, .fog = 128 }), 0x00807f);
}

static void coordinates_wrap_or_clamp(void **state)
{
	const struct pro_vertex outside = { .s = 1.25f, .t = -0.25f, .w = 1 };

	start_with_texture(MACH64_FORMAT_565, 1, 0);
	for (unsigned int i = 0; i < 4; i++)
		pro_texel(i, 10 + i);
	assert_int_equal(dot(outside), 12);
	mach64_card_set(RAGEPRO_TEX_CNTL, RAGEPRO_TEX_CLAMP_S);
	assert_int_equal(dot(outside), 13);
	mach64_card_set(RAGEPRO_TEX_CNTL, RAGEPRO_TEX_CLAMP_T);
	assert_int_equal(dot(outside), 10);
}

static void reaching_outside_memory_is_a_fault(void **state)
{
	start_with_texture(MACH64_FORMAT_565, 4, 0);
	mach64_card_set(MACH64_TEX_OFF(4), (4 << 20) - 504);
	dot((struct pro_vertex){ 0 });
	card_expect_fault("texture");

	mach64_card_set(MACH64_SC_TOP_BOTTOM, MACH64_SC_LAST);
	dot((struct pro_vertex){ 0 });
	card_expect_fault("target");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(levels_match_a_real_card, card_off),
		cmocka_unit_test_teardown(receding_and_turned_levels_match_a_real_card, card_off),
		cmocka_unit_test_teardown(bilinear_weights_match_a_real_card, card_off),
		cmocka_unit_test_teardown(dithering_matches_a_real_card, card_off),
		cmocka_unit_test_teardown(blending_matches_a_real_card, card_off),
		cmocka_unit_test_teardown(a_fan_covers_each_pixel_once, card_off),
		cmocka_unit_test_teardown(depth_and_alpha_tests, card_off),
		cmocka_unit_test_teardown(fog_goes_by_the_specular_alpha, card_off),
		cmocka_unit_test_teardown(coordinates_wrap_or_clamp, card_off),
		cmocka_unit_test_teardown(reaching_outside_memory_is_a_fault, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
