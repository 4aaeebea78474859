// SPDX-License-Identifier: MIT
/* Geometry, ordering and refusals, on every simulated chip. */

#include <stdlib.h>

#include "canvas.h"

#define RED	0xff0000ff
#define GREEN	0x00ff00ff
#define BLUE	0x0000ffff
#define WHITE	{ 255, 255, 255, 255 }
#define GRID	12

/* From the sanitiser's interface, whose header not every compiler brings. */
int install_malloc_hooks(void (*on_malloc)(const void *, size_t), void (*on_free)(const void *))
	__asm__("__sanitizer_install_malloc_and_free_hooks");

static unsigned int allocations;

static unsigned int count_color(u32 color)
{
	const struct picture *picture = canvas_read();
	unsigned int count = 0;

	for (int y = 0; y < CANVAS_HEIGHT; y++)
		for (int x = 0; x < CANVAS_WIDTH; x++)
			count += pure_color(picture->at[y][x]) == color;

	return count;
}

static void expect_all(u32 color)
{
	unsigned int count = count_color(color);

	expect(count == CANVAS_PIXELS, "%u pixels are not %06x", CANVAS_PIXELS - count, color);
}

/* A bumpy sheet that reaches past the screen all round. */
static void draw_sheet(void)
{
	static struct mipless_vertex vertices[(GRID + 1) * (GRID + 1)];
	static u32 indices[GRID * GRID * 6];
	const struct mipless_mesh mesh = {
		MIPLESS_TRIANGLES,    vertices, NULL,
		ARRAY_SIZE(vertices), indices,	ARRAY_SIZE(indices),
	};

	for (int i = 0; i < (int)ARRAY_SIZE(vertices); i++) {
		int column = i % (GRID + 1) - GRID / 2, row = i / (GRID + 1) - GRID / 2;
		float x = ((float)column + random_between(-0.2f, 0.2f)) / 3;
		float y = ((float)row + random_between(-0.2f, 0.2f)) / 3;
		float w = exp2f(random_between(-1, 2));

		vertices[i] = (struct mipless_vertex){
			{ x * w, y * w, -w, 1 }, { x * w, y * w + w, w }, WHITE,
		};
	}
	for (int i = 0; i < GRID * GRID * 6; i++) {
		static const u8 corners[] = { 0, 1, GRID + 2, 0, GRID + 2, GRID + 1 };

		indices[i] = i / 6 + i / 6 / GRID + corners[i % 6];
	}
	expect_ok(mipless_draw(canvas.target, &canvas.state, &mesh));
}

static void clears_take_colour_and_depth_apart(void **state)
{
	for_each_chip() {
		expect_ok(mipless_clear(canvas.target, MIPLESS_CLEAR_COLOR, (u8[]){ 0, 0, 255, 0 },
					0));
		expect_ok(mipless_clear(canvas.target, MIPLESS_CLEAR_DEPTH, NULL, 0.5f));
		canvas_quad(0.1f, RED, 0, 0);
		expect_all(0x0000ff);
		expect_ok(mipless_clear(canvas.target, MIPLESS_CLEAR_COLOR, (u8[]){ 255, 0, 0, 0 },
					0));
		canvas_quad(-0.1f, GREEN, 0, 0);
		expect_all(0x00ff00);
	}
}

static void every_depth_test_works(void **state)
{
	for_each_chip() {
		for (int i = 0; i < 8 * 3 * 2; i++) {
			int test = i % 8, relation = i / 8 % 3;

			mipless_state_init(&canvas.state);
			canvas_clear();
			canvas_quad(0, RED, 0, 0);
			sampler0.lod = i < 8 * 3 ? MIPLESS_LOD_AUTO : MIPLESS_LOD_SOFTWARE;
			canvas.state.depth_test = test;
			canvas_quad(0.01f * (float)(relation - 1), GREEN, 0, 0);
			expect_all(test & BIT(relation) ? 0x00ff00 : 0xff0000);
		}
	}
}

static void software_keeps_its_place_in_the_order(void **state)
{
	for_each_chip() {
		canvas.state.depth_write = false;
		canvas_quad(0, RED, 0, 0);
		sampler0.lod = MIPLESS_LOD_SOFTWARE;
		canvas.state.scissor = (struct mipless_rect){ 0, 0, 100, CANVAS_HEIGHT };
		canvas_quad(0, GREEN, 0, 0);
		sampler0.lod = MIPLESS_LOD_AUTO;
		canvas.state.scissor.width = 30;
		canvas_quad(0, BLUE, 0, 0);

		assert_int_equal(count_color(0x0000ff), 30 * CANVAS_HEIGHT);
		assert_int_equal(count_color(0x00ff00), 70 * CANVAS_HEIGHT);
		assert_int_equal(count_color(0xff0000), 60 * CANVAS_HEIGHT);
	}
}

/* Some chips keep depth in tiles. Each plane is nearer on one side of a diagonal. */
static void software_and_the_chip_share_each_pixels_depth(void **state)
{
	for_each_chip() {
		for (int i = 0; i < 2 * 2; i++) {
			struct mipless_vertex v[4];

			for (int j = 0; j < 4; j++) {
				float x = j & 1 ? 1 : -1, y = j & 2 ? 1 : -1;

				v[j] = (struct mipless_vertex){
					{ x, y, (i & 1 ? y : x) / 2, 1 }, { 0 },
					{ i & 1 ? 0 : 255, i & 1 ? 255 : 0, 0, 255 },
				};
			}
			if (!(i & 1))
				canvas_clear();
			sampler0.lod = i == 0 || i == 3 ? MIPLESS_LOD_SOFTWARE : MIPLESS_LOD_AUTO;
			canvas_draw(MIPLESS_TRIANGLE_STRIP, v, 4);
			canvas_read();

			for (int at = 0; at < CANVAS_PIXELS && i & 1; at++) {
				int x = at % CANVAS_WIDTH, y = at / CANVAS_WIDTH;
				int side =
					x * CANVAS_HEIGHT - (CANVAS_HEIGHT - 1 - y) * CANVAS_WIDTH;

				expect(abs(side) < CANVAS_WIDTH ||
				       pure_color(canvas.picture.at[y][x]) == tint_color(side > 0),
				       "case %d, pixel %d, %d", i / 2, x, y);
			}
		}
	}
}

static void viewport_and_scissor_are_exact(void **state)
{
	for_each_chip() {
		canvas.state.viewport = (struct mipless_rect){ 10, 20, 50, 500 };
		canvas.state.scissor = (struct mipless_rect){ 0, 0, 41, 1000 };
		canvas_quad(0, RED, 0, 0);
		assert_int_equal(count_color(0xff0000), 31 * 100);
		assert_int_equal(pure_color(canvas.picture.at[20][10]), 0xff0000);
		assert_int_equal(pure_color(canvas.picture.at[119][40]), 0xff0000);
	}
}

static void strips_and_fans_keep_their_winding(void **state)
{
	const struct mipless_vertex square[] = {
		{ { -0.5f, -0.5f, 0, 1 }, { 0 }, WHITE }, { { 0.5f, -0.5f, 0, 1 }, { 0 }, WHITE },
		{ { 0.5f, 0.5f, 0, 1 }, { 0 }, WHITE }, { { -0.5f, 0.5f, 0, 1 }, { 0 }, WHITE },
	};
	const struct mipless_mesh meshes[] = {
		{ MIPLESS_TRIANGLES, square, NULL, 4, (u32[]){ 0, 1, 2, 0, 2, 3, 1 }, 7 },
		{ MIPLESS_TRIANGLE_STRIP, square, NULL, 4, (u32[]){ 0, 1, 3, 2 }, 4 },
		{ MIPLESS_TRIANGLE_FAN, square, NULL, 4 },
	};

	for_each_chip() {
		for (int i = 0; i < 3 * 3; i++) {
			canvas_clear();
			canvas.state.cull = i / 3;
			expect_ok(mipless_draw(canvas.target, &canvas.state, &meshes[i % 3]));
			assert_int_equal(canvas.stats->triangles_in, 2);
			assert_int_equal(count_color(0xffffff),
					 i / 3 == MIPLESS_CULL_FRONT ? 0 : CANVAS_PIXELS / 4);
		}
	}
}

/* Whatever is cut, and however often, a sheet covers the screen. */
static void no_technique_leaves_a_crack(void **state)
{
	for_each_chip() {
		canvas_tinted(MIPLESS_TEXTURE_2D, 64);
		for (int i = 0; i < 64 + 2 * 16; i++) {
			if (i >= 64 && i % 16 == 0)
				canvas_tinted(i == 64 ? MIPLESS_TEXTURE_3D : MIPLESS_TEXTURE_CUBE,
					      16);
			perspective(canvas.state.matrix, random_between(0, 360));
			sampler0.lod = i % 2 ? MIPLESS_LOD_EXACT : i / 2 % MIPLESS_LOD_COUNT;
			sampler0.mip = random_below(2) ? MIPLESS_MIP_NEAREST : random_below(3);
			sampler0.wrap[0] = random_below(3);
			sampler0.wrap[1] = random_below(3);
			sampler0.anisotropy = random_below(4) ? 1 : 4;
			sampler0.aniso_method = random_below(2);
			sampler0.estimator = random_below(2);
			canvas_clear();
			draw_sheet();

			canvas_read();
			for (int at = 0; at < CANVAS_PIXELS; at++) {
				const u8 *pixel =
					canvas.picture.at[at / CANVAS_WIDTH][at % CANVAS_WIDTH];

				expect(pixel[0] + pixel[1] + pixel[2] > 128,
				       "sheet %d has a hole at pixel %d", i, at);
			}
		}
	}
}

static void wild_vertices_draw_nothing(void **state)
{
	const float wild[] = { NAN, INFINITY, -INFINITY };

	for_each_chip() {
		canvas_tinted(MIPLESS_TEXTURE_2D, 16);
		for (int i = 0; i < MIPLESS_LOD_COUNT * 3 * 9; i++) {
			struct mipless_vertex v[] = {
				{ { -0.9f, -0.9f, 0, 1 }, { 0, 0 }, WHITE },
				{ { 0.9f, -0.9f, 0, 1 }, { 9, 0 }, WHITE },
				{ { 0, 0.9f, 0, 1 }, { 0, 9 }, WHITE },
			};
			int kind = i % 9, which = i / 9 % 3;

			if (kind < 4)
				v[which].position[kind] = wild[which];
			else if (kind < 6)
				v[which].texcoord[kind - 4] = wild[which];
			else if (kind == 6)
				v[which] = v[(which + 1) % 3];
			for (int j = 0; j < 3 && kind > 6; j++)
				v[j].position[kind == 7 ? 3 : which] -= 3;

			sampler0.lod = i / 27;
			canvas_draw(MIPLESS_TRIANGLES, v, 3);
		}
		expect_all(0);
		assert_int_equal(canvas.stats->triangles_out + canvas.stats->software_triangles, 0);
	}
}

/* Finite but absurd: the checker and the model take it, and it is not cut without end. */
static void extreme_vertices_are_bounded(void **state)
{
	for_each_chip() {
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		canvas.state.scissor = (struct mipless_rect){ 40, 30, 40, 30 };
		for (int i = 0; i < 1500 + 2 * 500; i++) {
			struct mipless_vertex v[3] = { 0 };
			float range = i % 2 ? 120 : 12;

			if (i >= 1500 && i % 500 == 0)
				canvas_tinted(i == 1500 ? MIPLESS_TEXTURE_3D : MIPLESS_TEXTURE_CUBE,
					      32);
			for (int j = 0; j < 3 * 7; j++) {
				float value = random_between(-1, 1) *
					      exp2f(random_between(-range, range));

				if (j % 7 < 4)
					v[j / 7].position[j % 7] = j % 7 == 2 ? 0 : value;
				else
					v[j / 7].texcoord[j % 7 - 4] = value;
				memset(v[j / 7].color, 255, 4);
			}
			sampler0.lod = random_below(MIPLESS_LOD_COUNT);
			sampler0.mip = random_below(MIPLESS_MIP_COUNT);
			sampler0.wrap[0] = random_below(3);
			sampler0.wrap[2] = random_below(3);
			sampler0.anisotropy = 1 + random_below(2);
			canvas.state.fog.mode = random_below(4);
			mipless_device_reset_stats(canvas.device);
			canvas_draw(MIPLESS_TRIANGLES, v, 3);
			assert_in_range(canvas.stats->triangles_out, 0, 20000);
		}
		assert_in_range(count_color(0), CANVAS_PIXELS - 40 * 30, CANVAS_PIXELS - 1);
	}
}

static void batch_is_not_decided_by_slivers(void **state)
{
	static struct mipless_vertex v[3 * 2001];

	/* One triangle at level 1, among 2000 specks at level 6. */
	for (int i = 0; i < (int)ARRAY_SIZE(v); i++) {
		float size = i / 3 == 777 ? 1.8f : 0.005f, texels = i / 3 == 777 ? 2 : 64;
		float x = i % 3 == 1 ? size : 0, y = i % 3 == 2 ? size : 0;

		v[i] = (struct mipless_vertex){
			{ x - 0.9f, y - 0.9f, 0, 1 },
			{ x * CANVAS_WIDTH / 2 * texels / 64, y * CANVAS_HEIGHT / 2 * texels / 64 },
			WHITE,
		};
	}

	for_each_chip() {
		canvas_tinted(MIPLESS_TEXTURE_2D, 64);
		sampler0.lod = MIPLESS_LOD_BATCH;
		canvas_draw(MIPLESS_TRIANGLES, v, ARRAY_SIZE(v));
		assert_int_equal(pure_color(canvas_read()->at[80][40]), tint_color(1));
		assert_int_equal(canvas.stats->texture_binds, 1);
	}
}

static void simd_paths_draw_alike(void **state)
{
	static const char *const paths[] = { "generic", "sse2", "avx2" };
	static struct picture generic;

	for (unsigned int chip = 0; mipless_chip_name(chip); chip++) {
		for (int i = 0; i < 3 * MIPLESS_LOD_COUNT; i++) {
			if (i % 3 == 2 && !__builtin_cpu_supports("avx2"))
				continue;
			setenv("MIPLESS_SIMD", paths[i % 3], 1);
			canvas_open(mipless_chip_name(chip));
			unsetenv("MIPLESS_SIMD");
			assert_string_equal(mipless_device_info(canvas.device)->simd, paths[i % 3]);

			canvas_tinted(MIPLESS_TEXTURE_2D, 64);
			perspective(canvas.state.matrix, 20);
			sampler0.lod = i / 3;
			draw_sheet();
			if (i % 3 == 0)
				generic = *canvas_read();
			else
				assert_memory_equal(canvas_read(), &generic, sizeof(generic));
		}
	}
}

static void count_allocation(const void *pointer, size_t size)
{
	allocations++;
}

static void ignore_free(const void *pointer)
{
}

static void a_repeated_frame_allocates_nothing(void **state)
{
	assert_int_not_equal(install_malloc_hooks(count_allocation, ignore_free), 0);

	for_each_chip() {
		canvas_tinted(MIPLESS_TEXTURE_2D, 64);
		perspective(canvas.state.matrix, 20);
		for (int frame = 0; frame < 2; frame++) {
			allocations = 0;
			for (int i = 0; i < MIPLESS_LOD_COUNT; i++) {
				random_seed(5);
				sampler0.lod = i;
				sampler0.mip = i % 3;
				draw_sheet();
			}
			expect_ok(mipless_finish(canvas.device));
			assert_int_equal(allocations == 0, frame == 1);
		}
	}
}

static void bad_requests_are_refused_whole(void **state)
{
	const struct mipless_vertex v[] = {
		{ { -1, -1, 0, 1 }, { 0 }, WHITE }, { { 1, -1, 0, 1 }, { 0 }, WHITE },
		{ { 0, 1, 0, 1 }, { 0 }, WHITE },
	};
	struct mipless_mesh mesh = {
		MIPLESS_TRIANGLES, v, NULL, 3, (u32[]){ 0, 1, 2, 0, 1, 3 }, 6
	};
	struct mipless_device *device;
	struct mipless_target *target;

	expect_refusal(mipless_device_simulate("tnt2", 0, &device), -EINVAL, "virge");
	expect_refusal(mipless_device_open("/dev/null", &device), -ENODEV, "/dev/null");

	for_each_chip() {
		const struct mipless_state *now = &canvas.state;

		expect_refusal(mipless_draw(canvas.target, now, &mesh), -EINVAL, "triangle 1");
		mesh.index_count = 3;
		canvas_tinted(MIPLESS_TEXTURE_2D, 4);
		sampler0.bias = NAN;
		expect_refusal(mipless_draw(canvas.target, now, &mesh), -EINVAL, "-16 to 16");
		sampler0.bias = 8;
		sampler0.bias_mode = MIPLESS_BIAS_GLIDE;
		expect_refusal(mipless_draw(canvas.target, now, &mesh), -EINVAL, "-8 to 7.75");
		sampler0.bias = 0;
		sampler0.anisotropy = 9;
		expect_refusal(mipless_draw(canvas.target, now, &mesh), -EINVAL, "1 to 8");
		sampler0.anisotropy = 1;
		mesh.index_count = 3 * MIPLESS_MAX_MESH + 3;
		expect_refusal(mipless_draw(canvas.target, now, &mesh), -E2BIG, "at most");
		mesh.index_count = 6;

		expect_refusal(mipless_clear(canvas.target, MIPLESS_CLEAR_DEPTH, NULL, 2), -EINVAL,
			       "0 to 1");
		expect_refusal(mipless_target_create(canvas.device, 0, 9, 0, &target), -EINVAL,
			       "1x1 to");
		expect_all(0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(clears_take_colour_and_depth_apart),
		cmocka_unit_test(every_depth_test_works),
		cmocka_unit_test(software_keeps_its_place_in_the_order),
		cmocka_unit_test(software_and_the_chip_share_each_pixels_depth),
		cmocka_unit_test(viewport_and_scissor_are_exact),
		cmocka_unit_test(strips_and_fans_keep_their_winding),
		cmocka_unit_test(no_technique_leaves_a_crack),
		cmocka_unit_test(wild_vertices_draw_nothing),
		cmocka_unit_test(extreme_vertices_are_bounded),
		cmocka_unit_test(batch_is_not_decided_by_slivers),
		cmocka_unit_test(simd_paths_draw_alike),
		cmocka_unit_test(a_repeated_frame_allocates_nothing),
		cmocka_unit_test(bad_requests_are_refused_whole),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
