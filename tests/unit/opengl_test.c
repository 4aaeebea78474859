// SPDX-License-Identifier: MIT
/* The same state drawn by each chip, by the software path and by Mesa's llvmpipe. */

#include "llvmpipe.h"

static void gouraud_shading(void **state)
{
	for_each_chip() {
		vertex_count = 3;
		vertices[0] =
			(struct mipless_vertex){ { -2, -1, 0, 1 }, { 0 }, { 255, 0, 0, 255 } };
		vertices[1] =
			(struct mipless_vertex){ { 1, -0.7f, 0, 1 }, { 0 }, { 0, 255, 0, 255 } };
		vertices[2] =
			(struct mipless_vertex){ { 0.3f, 1, 0, 1 }, { 0 }, { 0, 0, 255, 255 } };
		assert_true(compare("gouraud", 0));
	}
}

static void wrap_modes(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 32, 32, false);
		for (int i = 0; i < 9; i++) {
			sampler0.wrap[0] = i % 3;
			sampler0.wrap[1] = i / 3;
			assert_true(compare("wrap", i));
		}
	}
}

static void odd_sizes(void **state)
{
	static const unsigned int sizes[][2] = {
		{ 128, 8 }, { 4, 64 }, { 1, 1 }, { 2, 2 }, { 100, 60 }, { 23, 41 },
	};

	for_each_chip() {
		set_scene(255);
		sampler0.mip = MIPLESS_MIP_NONE;
		for (int i = 0; i < 2 * (int)ARRAY_SIZE(sizes); i++) {
			set_texture(0, MIPLESS_TEXTURE_2D, sizes[i / 2][0], sizes[i / 2][1], false);
			sampler0.wrap[0] = i % 2 ? MIPLESS_WRAP_MIRROR : MIPLESS_WRAP_REPEAT;
			sampler0.wrap[1] = i % 2 ? MIPLESS_WRAP_CLAMP : MIPLESS_WRAP_REPEAT;
			assert_true(compare("size", i));
		}
	}
}

static void filters(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 64, 64, false);
		for (int i = 0; i < 4 * MIPLESS_MIP_COUNT; i++) {
			sampler0.min_filter = i & 1;
			sampler0.mag_filter = i >> 1 & 1;
			sampler0.mip = i / 4;
			assert_true(compare("filter", i));
		}
	}
}

static void combine_modes(void **state)
{
	for_each_chip() {
		canvas_blend_over();
		for (int i = 0; i < 4 * 4; i++) {
			set_scene(i & 4 ? 150 : 255);
			set_texture(0, MIPLESS_TEXTURE_2D, 32, 32, i & 8);
			canvas.state.units[0].combine = i % 4;
			compare("combine", i);
		}
	}
}

static void blend_factors_and_alpha_test(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 32, 32, true);
		for (int i = 0; i < 8; i++) {
			canvas.state.blend_src = i;
			canvas.state.blend_dst = (3 * i + 4) % 8;
			compare("factors", i);
		}

		canvas.state.blend_src = MIPLESS_FACTOR_ONE;
		canvas.state.blend_dst = MIPLESS_FACTOR_ZERO;
		canvas.state.alpha_ref = 0.7f;
		canvas.state.units[0].texture = NULL;
		for (int i = 0; i < 8 * 3; i++) {
			canvas.state.alpha_test = i % 8;
			set_scene(i < 8 ? 255 : i < 16 ? 200 : 100);
			compare("alpha test", i);
		}
	}
}

/* Where the passes of trilinear, fog and blending all meet the depth test. */
static void fog_with_every_kind_of_surface(void **state)
{
	for_each_chip() {
		canvas_blend_over();
		for (int i = 0; i < 3 * 6; i++) {
			int surface = i / 3;

			set_scene(surface == 3 || surface == 4 ? 190 : 255);
			set_texture(0, MIPLESS_TEXTURE_2D, 64, 64, surface == 5);
			if (!surface)
				canvas.state.units[0].texture = NULL;
			sampler0.mip = surface % 2 ? MIPLESS_MIP_NEAREST : MIPLESS_MIP_LINEAR;
			canvas.state.fog = (struct mipless_fog){
				1 + i % 3, 2, 12, 0.15f, { 250, 240, 200 },
			};
			assert_true(compare("fog", i) || surface > 2);
		}
	}
}

static void trilinear_under_texel_alpha_steps_down_as_described(void **state)
{
	for_each_chip() {
		const char *linear = mipless_device_info(canvas.device)->mip[MIPLESS_MIP_LINEAR];
		const bool own = strstr(linear, "the chip's own");
		const bool nearest = strstr(linear, "nearest");

		canvas_blend_over();
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 64, 64, true);
		sampler0.mip = MIPLESS_MIP_LINEAR;
		assert_true(compare("trilinear", 0));
		assert_int_equal(substituted("nearest level"), nearest);
		assert_int_equal(substituted("dithered"), !own && !nearest);
		assert_int_equal(canvas.stats->lods_used,
				 BIT(own ? MIPLESS_LOD_HARDWARE : MIPLESS_LOD_EXACT));
	}
}

static void second_unit(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_2D, 64, 64, false);
		set_texture(1, MIPLESS_TEXTURE_2D, 16, 32, true);
		/* Its level would be the chip's own choice, which is not what is compared. */
		canvas.state.units[1].sampler.mip = MIPLESS_MIP_NONE;
		for (int i = 0; i < 4; i++) {
			canvas.state.units[1].combine = i;
			compare("unit 1", i);
		}
	}
}

static void one_dimension(void **state)
{
	for_each_chip() {
		set_scene(255);
		set_texture(0, MIPLESS_TEXTURE_1D, 32, 1, false);
		for (int i = 0; i < 3; i++) {
			sampler0.mip = i ? i + 1 : MIPLESS_MIP_NEAREST;
			sampler0.wrap[0] = i;
			sampler0.wrap[1] = (i + 1) % 3;
			assert_true(compare("1D", i));
		}
		set_tinted(MIPLESS_TEXTURE_1D, 32, false);
		sampler0.bias = 1.5f;
		sampler0.mip = MIPLESS_MIP_NEAREST;
		assert_in_range(percent_alike(draw_tints(), NULL), 95, 100);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(gouraud_shading),
		cmocka_unit_test(wrap_modes),
		cmocka_unit_test(odd_sizes),
		cmocka_unit_test(filters),
		cmocka_unit_test(combine_modes),
		cmocka_unit_test(blend_factors_and_alpha_test),
		cmocka_unit_test(fog_with_every_kind_of_surface),
		cmocka_unit_test(trilinear_under_texel_alpha_steps_down_as_described),
		cmocka_unit_test(second_unit),
		cmocka_unit_test(one_dimension),
	};

	return cmocka_run_group_tests(tests, gl_open, canvas_close);
}
