// SPDX-License-Identifier: MIT
/* Cube maps and volumes, drawn by each chip, against Mesa's llvmpipe. */

#include <stdlib.h>

#include "llvmpipe.h"

#define LEVEL_PERCENT	90
#define FACE_PERCENT	98
/* Pixels this close to another face are on an edge. */
#define EDGE_PIXELS	2
#define BALL_RINGS	10
#define BALL_SECTORS	20

enum scene { FLOOR, ROOM, BALL, SCENES };

static const u8 quad[] = { 0, 1, 3, 0, 3, 2 };
static const float rolls[SCENES] = { 40, 0, 15 };
/* Whole, as llvmpipe's logarithm is rough between powers of two. */
static const float biases[] = { 1, 2 };

static void add_vertex(vec4 position, vec4 coords)
{
	vertices[vertex_count++] = (struct mipless_vertex){
		{ position[0], position[1], position[2], 1 },
		{ coords[0], coords[1], coords[2] },
		{ 255, 255, 255, 255 },
	};
}

/* A box, from off its middle and towards a corner. The coordinates are from its middle. */
static void set_room(void)
{
	const vec4 across = { 0.8f, -0.3f, 0.52f }, up = { 0, 0.866f, 0.5f };
	const vec4 back = { -0.6f, -0.4f, 0.693f }, middle = { -0.5f, 0.6f, -1.5f };

	for (int i = 0; i < 6 * 6; i++) {
		int face = i / 6, corner = quad[i % 6];
		vec4 at = { 0 };

		at[face / 2] = face & 1 ? -1 : 1;
		at[(face / 2 + 1) % 3] = corner & 1 ? -1 : 1;
		at[(face / 2 + 2) % 3] = corner & 2 ? -1 : 1;
		add_vertex(middle + 3 * (across * at[0] + up * at[1] + back * at[2]),
			   at + (vec4){ 0.1f, -0.2f, 0.15f });
	}
}

/* A mirror ball: small triangles, whose coordinates are the view reflected. */
static void set_ball(void)
{
	for (int i = 0; i < BALL_RINGS * BALL_SECTORS * 6; i++) {
		int corner = quad[i % 6];
		int ring = i / 6 / BALL_SECTORS + corner / 2;
		int sector = (i / 6 + corner % 2) % BALL_SECTORS;
		float down = (float)ring * 1.1f / BALL_RINGS;
		float round = (float)sector * 2 * (float)M_PI / BALL_SECTORS;
		vec4 normal = { sinf(down) * cosf(round), sinf(down) * sinf(round), cosf(down) };

		add_vertex(normal + (vec4){ 0.1f, 0, -1.9f },
			   2 * normal[2] * normal - (vec4){ 0, 0, 1 });
	}
}

static void choose_scene(enum scene scene, float roll)
{
	vertex_count = 0;
	if (scene == FLOOR)
		set_scene(255);
	else if (scene == ROOM)
		set_room();
	else
		set_ball();
	perspective(canvas.state.matrix, roll);
}

static void find_edges(const u32 *faces, bool *edges)
{
	static const int steps[] = { EDGE_PIXELS, EDGE_PIXELS * TINTS_WIDTH };

	memset(edges, 0, (size_t)TINTS_PIXELS);
	for (int i = 0; i < TINTS_PIXELS; i++) {
		for (int down = 0; down < 2; down++) {
			int j = i + steps[down];

			if (j >= TINTS_PIXELS || j % TINTS_WIDTH < i % TINTS_WIDTH)
				continue;
			if (faces[i] != faces[j] && faces[i] != NO_TINT && faces[j] != NO_TINT) {
				edges[i] = true;
				edges[j] = true;
			}
		}
	}
}

static void cube_maps_take_llvmpipes_face_and_level(void **state)
{
	static bool edges[TINTS_PIXELS];

	for_each_chip() {
		double faces = 100, all = 100, on_edges = 100;

		for (enum scene scene = FLOOR; scene < SCENES; scene++) {
			const struct tints *tints;

			choose_scene(scene, rolls[scene]);
			set_tinted(MIPLESS_TEXTURE_CUBE, 8, true);
			tints = draw_tints();
			faces = fmin(faces, percent_alike(tints, NULL));
			find_edges(tints->theirs, edges);

			set_tinted(MIPLESS_TEXTURE_CUBE, 256, false);
			for (size_t i = 0; i < ARRAY_SIZE(biases); i++) {
				sampler0.bias = biases[i];
				tints = draw_tints();
				all = fmin(all, percent_alike(tints, NULL));
				on_edges = fmin(on_edges, percent_alike(tints, edges));
			}
		}
		print_message("%s: cube faces %.1f%%, levels %.1f%%, on edges %.1f%%\n",
			      canvas.chip,
			      faces, all, on_edges);
		assert_true(faces >= FACE_PERCENT);
		assert_true(all >= LEVEL_PERCENT && on_edges >= LEVEL_PERCENT);
	}
}

static void volumes_take_llvmpipes_level(void **state)
{
	for_each_chip() {
		double least = 100;

		set_tinted(MIPLESS_TEXTURE_3D, 64, false);
		for (enum scene scene = FLOOR; scene < SCENES; scene++) {
			choose_scene(scene, rolls[scene]);
			for (size_t i = 0; i < ARRAY_SIZE(biases); i++) {
				sampler0.bias = biases[i] + 1;
				least = fmin(least, percent_alike(draw_tints(), NULL));
			}
		}
		print_message("%s: volume levels %.1f%%\n", canvas.chip, least);
		assert_true(least >= LEVEL_PERCENT);
	}
}

/* Only r changes, by 8 texels a pixel. Or the direction turns about as fast, on one face. */
static void every_strategy_sees_the_third_coordinate(void **state)
{
	for_each_chip() {
		for (int i = 0; i < 2 * MIPLESS_LOD_COUNT; i++) {
			const bool cube = i & 1;

			if (i / 2 == MIPLESS_LOD_BASE)
				continue;
			set_tinted(cube ? MIPLESS_TEXTURE_CUBE : MIPLESS_TEXTURE_3D, 32, false);
			vertex_count = 0;
			for (int j = 0; j < 3; j++) {
				vec4 at = { j & 1 ? 0.05f : -0.05f, j & 2 ? 0.1f : -0.1f };

				add_vertex(at, cube ? (vec4){ 1, 0, at[0] * 10 } :
					   (vec4){ 0, 0, at[0] * 20 });
			}
			sampler0.bias = cube ? 2 : 0;
			draw(i / 2);
			expect(pure_color(canvas.picture.at[63][77]) == tint_color(3),
			       "case %d: %06x", i,
			       pure_color(canvas.picture.at[63][77]));
		}
	}
}

static void pictures_are_like_llvmpipes(void **state)
{
	for_each_chip() {
		for (int i = 0; i < 2 * 3 * 3; i++) {
			const bool cube = i & 1;
			const int way = i / 2 % 3;

			choose_scene(i / 6, 15);
			set_texture(0, cube ? MIPLESS_TEXTURE_CUBE : MIPLESS_TEXTURE_3D, 32, 32,
				    false);
			sampler0.mip = way ? way + 1 : MIPLESS_MIP_NEAREST;
			for (int axis = 0; axis < 3; axis++)
				sampler0.wrap[axis] = cube ? MIPLESS_WRAP_CLAMP :
						      (way + axis + i / 6) % 3;
			assert_true(compare("picture", i));
		}
	}
}

static void odd_sizes_and_the_nearest_texel(void **state)
{
	for_each_chip() {
		choose_scene(ROOM, 15);
		sampler0.mip = MIPLESS_MIP_NONE;
		for (int i = 0; i < 4; i++) {
			const unsigned int side = i & 2 ? 32 : 27;

			set_texture(0, i & 1 ? MIPLESS_TEXTURE_CUBE : MIPLESS_TEXTURE_3D, side,
				    side, false);
			sampler0.min_filter = i & 2 ? MIPLESS_FILTER_NEAREST :
					      MIPLESS_FILTER_LINEAR;
			sampler0.mag_filter = sampler0.min_filter;
			for (int axis = 0; axis < 3; axis++)
				sampler0.wrap[axis] = i & 1 ? MIPLESS_WRAP_CLAMP :
						      MIPLESS_WRAP_REPEAT;
			assert_true(compare("size", i));
		}
	}
}

static void a_volume_too_wide_for_any_chip_is_sliced(void **state)
{
	for_each_chip() {
		choose_scene(ROOM, 15);
		sampler0.mip = MIPLESS_MIP_NONE;
		set_texture(0, MIPLESS_TEXTURE_3D, 512, 2, false);
		assert_true(compare("wide", 0));
		assert_true(substituted("2D slices"));
	}
}

/* The texture is smooth, so the picture stays near llvmpipe's isotropic one. */
static void anisotropy_and_dither_keep_the_picture(void **state)
{
	for_each_chip() {
		choose_scene(ROOM, 15);
		for (int i = 0; i < 2 * 3; i++) {
			set_texture(0, i & 1 ? MIPLESS_TEXTURE_CUBE : MIPLESS_TEXTURE_3D, 32, 32,
				    false);
			for (int axis = 0; axis < 3; axis++)
				sampler0.wrap[axis] = MIPLESS_WRAP_CLAMP;
			sampler0.bias = 0.5f;
			sampler0.mip = i < 4 ? MIPLESS_MIP_LINEAR : MIPLESS_MIP_DITHER;
			sampler0.anisotropy = i < 4 ? 4 : 1;
			sampler0.aniso_method = i / 2 % 2;
			assert_true(compare("filter", i));
		}
	}
}

/* A face takes Q's place, which fog, shading and a second unit must not notice. */
static void fog_blending_and_a_second_unit(void **state)
{
	for_each_chip() {
		for (int i = 0; i < 2 * 3; i++) {
			const enum mipless_texture_type type = i & 1 ? MIPLESS_TEXTURE_CUBE :
								       MIPLESS_TEXTURE_3D;

			mipless_state_init(&canvas.state);
			choose_scene(FLOOR, 15);
			set_texture(0, type, 32, 32, i / 2 == 1);
			for (int axis = 0; axis < 3 && i & 1; axis++)
				sampler0.wrap[axis] = MIPLESS_WRAP_CLAMP;
			if (i / 2 == 0) {
				canvas.state.fog = (struct mipless_fog){
					MIPLESS_FOG_LINEAR, 2, 12, 0, { 250, 240, 200 },
				};
			} else if (i / 2 == 1) {
				canvas_blend_over();
			} else {
				set_texture(1, MIPLESS_TEXTURE_2D, 16, 32, false);
				canvas.state.units[1].sampler.mip = MIPLESS_MIP_NONE;
			}
			assert_true(compare("surface", i) || i / 2 == 2);
		}
	}
}

/* The room surrounds the eye, so every pixel gets one layer of it. */
static void each_pixel_is_drawn_once(void **state)
{
	for_each_chip() {
		canvas.state.depth_test = MIPLESS_ALWAYS;
		canvas_blend_over();
		for (int i = 0; i < 12; i++) {
			choose_scene(ROOM, random_between(0, 360));
			canvas_tinted(i & 1 ? MIPLESS_TEXTURE_CUBE : MIPLESS_TEXTURE_3D, 32);
			sampler0.bias = random_between(-1, 3);
			for (unsigned int j = 0; j < vertex_count; j++)
				vertices[j].color[3] = 128;
			canvas_clear();
			canvas_draw(MIPLESS_TRIANGLES, vertices, vertex_count);
			assert_int_equal(canvas.stats->software_triangles, 0);

			/* A stipple hides a second layer. */
			canvas_read();
			for (int at = 0; at < CANVAS_PIXELS && !substituted("stippled"); at++) {
				const u8 *pixel =
					canvas.picture.at[at / CANVAS_WIDTH][at % CANVAS_WIDTH];

				expect(abs(maxi(pixel[0], maxi(pixel[1], pixel[2])) - 128) < 24,
				       "room %d, pixel %d is not one layer", i, at);
			}
		}
	}
}

static void a_bad_r_drops_the_triangle_and_no_direction_does_not(void **state)
{
	for_each_chip() {
		for (int i = 0; i < 2 * 3; i++) {
			const float r = i < 2 ? NAN : i < 4 ? -INFINITY : 0;

			canvas_tinted(i & 1 ? MIPLESS_TEXTURE_CUBE : MIPLESS_TEXTURE_3D, 8);
			vertex_count = 0;
			add_vertex((vec4){ -1, -1 }, vec_splat(0));
			add_vertex((vec4){ 3, -1 }, vec_splat(0));
			add_vertex((vec4){ -1, 3 }, (vec4){ 0, 0, r });
			canvas_clear();
			canvas_draw(MIPLESS_TRIANGLES, vertices, vertex_count);
			assert_int_equal(pure_color(canvas_read()->at[60][80]),
					 r == 0 ? tint_color(0) : 0);
		}
	}
}

static void what_stands_in_is_named(void **state)
{
	for_each_chip() {
		const char *const *types = mipless_device_info(canvas.device)->texture_types;

		choose_scene(ROOM, 0);
		sampler0.estimator = MIPLESS_ESTIMATOR_EDGES;
		sampler0.anisotropy = 2;
		sampler0.aniso_method = MIPLESS_ANISO_RIPMAP;
		set_tinted(MIPLESS_TEXTURE_3D, 8, false);
		draw(MIPLESS_LOD_POLYGON);
		assert_int_equal(substituted("2D slices"),
				 !!strstr(types[MIPLESS_TEXTURE_3D], "slices"));
		assert_true(substituted("derivatives"));
		assert_true(substituted("a volume has no ripmaps") || substituted("isotropic"));

		sampler0.anisotropy = 1;
		set_tinted(MIPLESS_TEXTURE_CUBE, 8, false);
		draw(MIPLESS_LOD_HARDWARE);
		assert_int_equal(substituted("2D faces"),
				 !!strstr(types[MIPLESS_TEXTURE_CUBE], "faces"));
		assert_int_equal(substituted("own mipmapping"),
				 strncmp(types[MIPLESS_TEXTURE_CUBE], "mipmaps", 7) != 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(cube_maps_take_llvmpipes_face_and_level),
		cmocka_unit_test(volumes_take_llvmpipes_level),
		cmocka_unit_test(every_strategy_sees_the_third_coordinate),
		cmocka_unit_test(pictures_are_like_llvmpipes),
		cmocka_unit_test(odd_sizes_and_the_nearest_texel),
		cmocka_unit_test(a_volume_too_wide_for_any_chip_is_sliced),
		cmocka_unit_test(anisotropy_and_dither_keep_the_picture),
		cmocka_unit_test(fog_blending_and_a_second_unit),
		cmocka_unit_test(each_pixel_is_drawn_once),
		cmocka_unit_test(a_bad_r_drops_the_triangle_and_no_direction_does_not),
		cmocka_unit_test(what_stands_in_is_named),
	};

	return cmocka_run_group_tests(tests, gl_open, canvas_close);
}
