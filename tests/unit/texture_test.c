// SPDX-License-Identifier: MIT
/* Mip chains, their conversion for each chip, and what stands in where that fails. */

#include <stdlib.h>

#include "canvas.h"
#include "lib/bitmap.h"
#include "lib/device.h"
#include "lib/format.h"

#define WHITE	0xffffffff

static u32 middle(void)
{
	return pure_color(canvas_read()->at[CANVAS_HEIGHT / 2][CANVAS_WIDTH / 2]);
}

static void formats_round_to_nearest(void **state)
{
	for (enum format format = FORMAT_NONE + 1; format < FORMAT_COUNT; format++) {
		for (int value = 0; value < 256; value++) {
			u8 in[4] = { value, 255 - value, value ^ 0x55, value }, packed[4], out[4];

			format_pack(format, in, packed, 1);
			format_unpack(format, packed, out, 1);
			for (int i = 0; i < 4 && formats[format].bits[i]; i++)
				assert_float_equal(out[i], in[i],
						   128.0 / (BIT(formats[format].bits[i]) - 1) +
							   0.6);
		}
	}
}

static void resizing_keeps_the_mean(void **state)
{
	static u8 pixels[7 * 12 * 5 * 4];
	const struct bitmap from = { { 7, 12, 5 }, pixels };
	const unsigned int sizes[][3] = { { 3, 6, 2 }, { 1, 1, 1 }, { 8, 16, 5 }, { 7, 12, 5 } };
	double mean = 0;

	random_seed(1);
	for (size_t i = 0; i < sizeof(pixels); i++) {
		pixels[i] = random_below(256);
		mean += pixels[i] / (double)sizeof(pixels);
	}

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct bitmap to = { { sizes[i][0], sizes[i][1], sizes[i][2] } };
		double sum = 0;

		assert_int_equal(bitmap_resize(&from, &to, 7), 0);
		for (size_t j = 0; j < bitmap_bytes(&to); j++)
			sum += to.rgba[j];
		assert_float_equal(sum / (double)bitmap_bytes(&to), mean, 0.6);
		free(to.rgba);
	}
}

static void missing_levels_come_from_the_one_before(void **state)
{
	static const u8 black[8 * 8 * 4];
	u8 stripes[4 * 4][4];
	const struct mipless_texture_desc desc = {
		.width = 8, .height = 8, .depth = 1, .images = { { black, stripes[0] } },
	};

	for (int i = 0; i < 4 * 4; i++)
		memcpy(stripes[i], (u8[]){ 255, i % 2 * 255, 0, 255 }, 4);

	for_each_chip() {
		canvas_texture(&desc);
		sampler0.base_level = 2;
		canvas_quad(0, WHITE, 0, 1);
		assert_in_range(canvas_read()->at[60][80][0], 240, 255);
		assert_in_range(canvas.picture.at[60][80][1], 115, 140);
	}
}

static void sampler_clamps_choose_the_level(void **state)
{
	/* The square below is at lambda 3, counted from level 0. */
	const struct {
		unsigned int base, max;
		float min_lod, max_lod, bias;
		int level;
	} cases[] = {
		{ 0, 9, -9, 9, 0, 3 },	{ 0, 2, -9, 9, 0, 2 },	{ 5, 9, -9, 9, 0, 5 },
		{ 0, 9, 4, 9, 0, 4 },	{ 0, 9, -9, 1, 0, 1 },	{ 1, 9, -9, 1, 0, 2 },
		{ 0, 9, -9, 9, -2, 1 }, { 0, 9, -9, 9, 16, 6 }, { 99, 99, -9, 9, 0, 6 },
	};

	for_each_chip() {
		canvas_tinted(MIPLESS_TEXTURE_2D, 64);
		for (size_t i = 0; i < ARRAY_SIZE(cases) * MIPLESS_LOD_COUNT; i++) {
			typeof(cases[0]) *c = &cases[i / MIPLESS_LOD_COUNT];

			sampler0.lod = i % MIPLESS_LOD_COUNT;
			if (sampler0.lod == MIPLESS_LOD_BASE)
				continue;
			sampler0.base_level = c->base;
			sampler0.max_level = c->max;
			sampler0.min_lod = c->min_lod;
			sampler0.max_lod = c->max_lod;
			sampler0.bias = c->bias;
			canvas_clear();
			canvas_quad(0, WHITE, 0, 8.0f * CANVAS_HEIGHT / 64);
			expect(middle() == tint_color(c->level), "case %zu, %s: %06x",
			       i / MIPLESS_LOD_COUNT, mipless_lod_name(sampler0.lod), middle());
		}
	}
}

static void true_colour_keeps_eight_bits(void **state)
{
	static const u8 texel[4] = { 37, 131, 203, 255 };

	for_each_chip() {
		if (!mipless_device_info(canvas.device)->true_color)
			continue;
		mipless_target_destroy(canvas.target);
		expect_ok(mipless_target_create(canvas.device, CANVAS_WIDTH, CANVAS_HEIGHT,
						MIPLESS_TARGET_TRUE_COLOR, &canvas.target));
		canvas_quad(0, 0x2583cbff, 0, 1);
		for (int i = 0; i < 3; i++)
			assert_in_range(canvas_read()->at[60][80][i], texel[i] - 1, texel[i] + 1);
		if (!canvas.device->chip->true_texel_format)
			continue;

		canvas_texture(&(struct mipless_texture_desc){
			.width = 1, .height = 1, .depth = 1, .flags = MIPLESS_TEXTURE_TRUE_COLOR,
			.images = { { texel } },
		});
		canvas_clear();
		canvas_quad(0, WHITE, 0, 1);
		for (int i = 0; i < 3; i++)
			expect(abs(canvas_read()->at[60][80][i] - texel[i]) <= 1,
			       "channel %d is %d", i, canvas.picture.at[60][80][i]);
	}
}

static void each_unit_has_its_own_glide_bias(void **state)
{
	for_each_chip() {
		struct mipless_unit *units = canvas.state.units;

		canvas_tinted(MIPLESS_TEXTURE_2D, 64);
		sampler0.bias_mode = MIPLESS_BIAS_GLIDE;
		units[1] = units[0];
		units[1].combine = MIPLESS_COMBINE_ADD;

		/* At lambda 2.6, red from level 0 and green from level 1. */
		units[0].sampler.bias = -2.1f;
		units[1].sampler.bias = -1.1f;
		canvas_quad(0, WHITE, 0, exp2f(2.6f) * CANVAS_HEIGHT / 64);
		assert_int_equal(middle(), 0xffff00);
	}
}

static void oversize_textures_are_reduced_aloud(void **state)
{
	for_each_chip() {
		const unsigned int limit = mipless_device_info(canvas.device)->max_texture_size;

		canvas_tinted(MIPLESS_TEXTURE_1D, 4 * limit);
		canvas_quad(0, WHITE, 0, 0.001f);
		assert_int_equal(middle(), tint_color(2));
		assert_true(substituted("larger than the chip takes"));
		assert_int_equal(canvas.stats->software_triangles, 0);
	}
}

static void texel_alpha_steps_down_aloud(void **state)
{
	static const u8 glass[8 * 8 * 4] = { [0 ... 255] = 0x88 };

	for_each_chip() {
		canvas_texture(&(struct mipless_texture_desc){
			.width = 8, .height = 8, .depth = 1, .images = { { glass } },
		});
		canvas_blend_over();
		sampler0.lod = MIPLESS_LOD_EXACT;
		sampler0.mip = MIPLESS_MIP_LINEAR;
		sampler0.anisotropy = 4;
		canvas_quad(0, WHITE, 0, 40);
		assert_true(substituted("dithered"));
		assert_true(substituted("ripmap"));
		assert_int_equal(canvas.stats->software_triangles, 0);
	}
}

static void more_textures_than_memory_are_drawn(void **state)
{
	for_each_chip() {
		const struct mipless_info *info = mipless_device_info(canvas.device);
		const unsigned int side = 256, count = 2 * info->memory_size / (side * side * 2);
		u8 (*texels)[4] = malloc((size_t)side * side * 4);

		assert_non_null(texels);
		for (unsigned int i = 0; i < count; i++) {
			struct mipless_texture_desc desc = {
				.width = side, .height = side, .depth = 1, .levels = 1,
				.images = { { texels[0] } },
			};

			tint_fill(texels, (size_t)side * side, (int)i);
			expect_ok(mipless_texture_create(canvas.device, &desc,
							 &canvas.state.units[0].texture));
			canvas.state.scissor = (struct mipless_rect){ i % 64, i / 64, 1, 1 };
			canvas_quad(0, WHITE, 0, 1);
			/* While its draw is still unsubmitted. */
			mipless_texture_destroy(canvas.state.units[0].texture);
		}
		free(texels);

		canvas_read();
		assert_true(canvas.stats->submits > 2);
		for (unsigned int i = 0; i < count; i++)
			assert_int_equal(pure_color(canvas.picture.at[i / 64][i % 64]),
					 tint_color((int)i));
	}
}

static void bad_textures_are_refused(void **state)
{
	static const u8 texel[4];
	const struct { struct mipless_texture_desc desc; const char *words; } cases[] = {
		{ { MIPLESS_TEXTURE_2D, 0, 1, 1, .images = { { texel } } }, "1 to 8192" },
		{ { MIPLESS_TEXTURE_2D, 8193, 1, 1, .images = { { texel } } }, "1 to 8192" },
		{ { MIPLESS_TEXTURE_3D, 8192, 8192, 8192, .images = { { texel } } }, "at most" },
		{ { MIPLESS_TEXTURE_2D, 1, 1, 2, .images = { { texel } } }, "depth" },
		{ { MIPLESS_TEXTURE_1D, 1, 2, 1, .images = { { texel } } }, "height" },
		{ { MIPLESS_TEXTURE_CUBE, 1, 2, 1, .images = { { texel } } }, "square" },
		{ { MIPLESS_TEXTURE_CUBE, 1, 1, 1, .images = { { texel } } }, "face 1" },
		{ { MIPLESS_TEXTURE_2D, 1, 1, 1, 2, .images = { { texel } } }, "0 to 1" },
	};
	struct mipless_texture *texture;

	canvas_open(mipless_chip_name(0));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		expect_refusal(mipless_texture_create(canvas.device, &cases[i].desc, &texture),
			       -EINVAL, cases[i].words);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(formats_round_to_nearest),
		cmocka_unit_test(resizing_keeps_the_mean),
		cmocka_unit_test(missing_levels_come_from_the_one_before),
		cmocka_unit_test(sampler_clamps_choose_the_level),
		cmocka_unit_test(true_colour_keeps_eight_bits),
		cmocka_unit_test(each_unit_has_its_own_glide_bias),
		cmocka_unit_test(oversize_textures_are_reduced_aloud),
		cmocka_unit_test(texel_alpha_steps_down_aloud),
		cmocka_unit_test(more_textures_than_memory_are_drawn),
		cmocka_unit_test(bad_textures_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
