// SPDX-License-Identifier: MIT
/* What only the GLINT has to get right: two ways to set a triangle up, and its pitches. */

#include <stdlib.h>

#include "canvas.h"
#include "chips/glint.h"

#define COLUMNS		7
#define ROWS		8

static const char *const boards[] = { "glint500tx", "glint500tx:delta=off" };

static u64 bytes_for_a_triangle(float height)
{
	const struct mipless_vertex corners[] = {
		{ { 0, 0, 0, 1 } }, { { 0.5f, 0, 0, 1 } },
		{ { 0, 2 * height / CANVAS_HEIGHT, 0, 1 } },
	};
	u64 bytes[2];

	/* Under LESS, a triangle that is drawn again is left out. */
	canvas.state.depth_test = MIPLESS_ALWAYS;
	for (int count = 1; count <= 2; count++) {
		expect_ok(mipless_flush(canvas.device));
		mipless_device_reset_stats(canvas.device);
		for (int i = 0; i < count; i++)
			canvas_draw(MIPLESS_TRIANGLES, corners, 3);
		expect_ok(mipless_flush(canvas.device));
		bytes[count - 1] = canvas.stats->command_bytes;
	}

	return bytes[1] - bytes[0];
}

static void short_triangles_go_to_the_delta(void **state)
{
	const u64 vertices = 4ULL * (3 * GLINT_VERTEX_WORDS(GLINT_VERTEX_RED) + 2);

	canvas_open(boards[0]);
	assert_non_null(strstr(mipless_device_info(canvas.device)->name, "Delta"));
	assert_int_equal(bytes_for_a_triangle(GLINT_DELTA_HEIGHT), vertices);
	assert_int_not_equal(bytes_for_a_triangle(GLINT_DELTA_HEIGHT + 1), vertices);

	canvas_open(boards[1]);
	assert_null(strstr(mipless_device_info(canvas.device)->name, "Delta"));
	assert_int_not_equal(bytes_for_a_triangle(GLINT_DELTA_HEIGHT), vertices);
}

/* Its cells are about as high as the Delta's limit, so the triangles go both ways. */
static void draw_shaken_mesh(void)
{
	struct mipless_vertex points[ROWS + 1][COLUMNS + 1], strip[2 * (COLUMNS + 1)];

	for (int y = 0; y <= ROWS; y++) {
		for (int x = 0; x <= COLUMNS; x++) {
			float across = (float)x + (x % COLUMNS ? random_between(-0.2f, 0.2f) : 0);
			float down = (float)y + (y % ROWS ? random_between(-0.2f, 0.2f) : 0);

			points[y][x] = (struct mipless_vertex){
				{ across * 2 / COLUMNS - 1, down * 2 / ROWS - 1, 0, 1 },
				.color = { 100, 100, 100, 255 },
			};
		}
	}
	for (int y = 0; y < ROWS; y++) {
		for (size_t i = 0; i < ARRAY_SIZE(strip); i++)
			strip[i] = points[y + i % 2][i / 2];
		canvas_draw(MIPLESS_TRIANGLE_STRIP, strip, ARRAY_SIZE(strip));
	}
}

static void the_delta_and_the_cpu_meet_without_a_crack(void **state)
{
	canvas_open(boards[0]);
	canvas.state.depth_test = MIPLESS_ALWAYS;
	canvas.state.blend_dst = MIPLESS_FACTOR_ONE;

	for (int round = 0; round < 100; round++) {
		const struct picture *picture;

		canvas_clear();
		draw_shaken_mesh();
		picture = canvas_read();
		for (int y = 0; y < CANVAS_HEIGHT; y++)
			for (int x = 0; x < CANVAS_WIDTH; x++)
				expect(abs(picture->at[y][x][0] - 100) < 10,
				       "mesh %d has %d at %d,%d", round,
				       picture->at[y][x][0], x, y);
	}
}

/* 480 is no sum of three powers of two. */
static void a_width_with_no_pitch_code_gets_the_next(void **state)
{
	static const u8 green[4] = { 0, 255, 0, 255 };
	struct mipless_scanout scanout;
	struct mipless_target *target;

	for (size_t i = 0; i < ARRAY_SIZE(boards); i++) {
		u8 rgba[3 * 480][4] = { 0 };

		canvas_open(boards[i]);
		expect_ok(mipless_target_create(canvas.device, 480, 3, MIPLESS_TARGET_DEPTH,
						&target));
		expect_ok(mipless_clear(target, MIPLESS_CLEAR_COLOR, green, 1));
		expect_ok(mipless_target_read(target, rgba[0]));
		mipless_target_scanout(target, &scanout);
		mipless_target_destroy(target);

		assert_int_equal(scanout.pitch, 512 * 2);
		for (size_t at = 0; at < ARRAY_SIZE(rgba); at++)
			assert_memory_equal(rgba[at], green, 3);
	}
}

/* Red lies halfway between two 5-bit values, which read back as 99 and 107. */
static void dither_mixes_the_two_nearest_colours(void **state)
{
	for (int dither = 0; dither < 2; dither++) {
		unsigned int sum = 0;

		canvas_open(boards[1]);
		mipless_target_set_dither(canvas.target, dither);
		canvas_clear();
		canvas_quad(0, 0x646464ff, 0, 1);
		canvas_read();
		for (int i = 0; i < 16; i++)
			sum += canvas.picture.at[8 + i / 4][8 + i % 4][0];
		assert_int_equal(sum, dither ? 8 * (99 + 107) : 16 * 99);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(short_triangles_go_to_the_delta),
		cmocka_unit_test(the_delta_and_the_cpu_meet_without_a_crack),
		cmocka_unit_test(a_width_with_no_pitch_code_gets_the_next),
		cmocka_unit_test(dither_mixes_the_two_nearest_colours),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
