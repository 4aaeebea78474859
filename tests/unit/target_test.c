// SPDX-License-Identifier: MIT
/* Copying to and from targets, sharing a depth buffer, and asking before a draw. */

#include <stdlib.h>

#include "canvas.h"

#define RED	0xff0000ff
#define GREEN	0x00ff00ff

static const struct mipless_rect patch = { 21, 9, 37, 50 };

static bool in_patch(unsigned int x, unsigned int y)
{
	return x - patch.x < patch.width && y - patch.y < patch.height;
}

static void expect_patch(u32 inside, u32 outside)
{
	const struct picture *picture = canvas_read();

	for (unsigned int y = 0; y < CANVAS_HEIGHT; y++)
		for (unsigned int x = 0; x < CANVAS_WIDTH; x++)
			expect(pure_color(picture->at[y][x]) ==
				       (in_patch(x, y) ? inside : outside) >> 8,
			       "pixel %u,%u", x, y);
}

static void pixels_are_copied_in_order_with_drawing(void **state)
{
	static u8 in[50 * 37][4], out[50 * 37][4];

	for (size_t i = 0; i < ARRAY_SIZE(in); i++)
		memcpy(in[i], (u8[]){ 0, 255, 0, 255 }, 4);

	for_each_chip() {
		canvas_quad(0, RED, 0, 1);
		expect_ok(mipless_target_put(canvas.target, &patch, in[0]));
		memset(out, 0, sizeof(out));
		expect_ok(mipless_target_get(canvas.target, &patch, out[0]));
		assert_memory_equal(in, out, sizeof(in));
		expect_patch(GREEN, RED);
	}
}

static void depths_are_those_that_the_chip_tests(void **state)
{
	static u16 depths[50 * 37];

	for_each_chip() {
		canvas_quad(0.5f, RED, 0, 1);
		expect_ok(mipless_target_get_depth(canvas.target, &patch, depths));
		for (size_t i = 0; i < ARRAY_SIZE(depths); i++) {
			expect(abs(depths[i] - 49151) <= 1, "depth %u", depths[i]);
			depths[i] = 30000;
		}
		expect_ok(mipless_target_put_depth(canvas.target, &patch, depths));
		canvas_quad(0, GREEN, 0, 1);
		expect_patch(RED, GREEN);
	}
}

static void a_depth_that_was_read_goes_back_unchanged(void **state)
{
	static u16 first[CANVAS_PIXELS], second[CANVAS_PIXELS];
	const struct mipless_rect all = { 0, 0, CANVAS_WIDTH, CANVAS_HEIGHT };

	canvas_open(mipless_chip_name(0));
	for (u32 i = 0; i < CANVAS_PIXELS; i++)
		first[i] = i * UINT16_MAX / (CANVAS_PIXELS - 1);
	expect_ok(mipless_target_put_depth(canvas.target, &all, first));
	expect_ok(mipless_target_get_depth(canvas.target, &all, first));
	expect_ok(mipless_target_put_depth(canvas.target, &all, first));
	expect_ok(mipless_target_get_depth(canvas.target, &all, second));
	assert_memory_equal(first, second, sizeof(first));
	assert_int_equal(first[0], 0);
	assert_int_equal(first[CANVAS_PIXELS - 1], UINT16_MAX);
}

static void a_shared_depth_buffer_outlives_its_owner(void **state)
{
	static const u16 nearest[50 * 37];
	struct mipless_target *alone;

	for_each_chip() {
		expect_ok(mipless_target_create(canvas.device, CANVAS_WIDTH, CANVAS_HEIGHT,
						MIPLESS_TARGET_DEPTH_ALONE, &alone));
		canvas_quad(-0.5f, RED, 0, 1);
		expect_ok(mipless_target_use_depth(canvas.target, alone));
		expect_ok(mipless_clear(canvas.target, MIPLESS_CLEAR_DEPTH, NULL, 1));
		expect_ok(mipless_target_put_depth(alone, &patch, nearest));
		mipless_target_destroy(alone);
		canvas_quad(0, GREEN, 0, 1);
		expect_patch(RED, GREEN);

		expect_ok(mipless_target_use_depth(canvas.target, NULL));
		canvas_quad(0.5f, GREEN, 0, 1);
		expect_patch(GREEN, GREEN);
	}
}

static void bad_uses_of_a_target_are_refused(void **state)
{
	const struct mipless_rect outside = { 1, 0, UINT32_MAX, 1 };
	const struct mipless_mesh mesh = { 0 };
	struct mipless_target *alone;
	u8 pixels[4] = { 0 };

	canvas_open(mipless_chip_name(0));
	expect_ok(mipless_target_create(canvas.device, 8, 8, MIPLESS_TARGET_DEPTH_ALONE, &alone));
	expect_refusal(mipless_target_get(canvas.target, &outside, pixels), -EINVAL, "outside");
	expect_refusal(mipless_target_use_depth(canvas.target, alone), -EINVAL, "160x120");
	expect_refusal(mipless_target_read(alone, pixels), -EINVAL, "no such buffer");
	expect_refusal(mipless_clear(alone, MIPLESS_CLEAR_DEPTH, pixels, 1), -EINVAL, "alone");
	expect_refusal(mipless_draw(alone, &canvas.state, &mesh), -EINVAL, "alone");
	mipless_target_destroy(alone);
}

static void an_obstacle_foretells_software(void **state)
{
	const struct mipless_vertex vertex = { .color[3] = 0x80 };
	const struct mipless_mesh mesh = { .vertices = &vertex, .vertex_count = 1 };
	unsigned int obstacles = 0, draws = 0;

	for_each_chip() {
		for (int factor = 0; factor <= MIPLESS_FACTOR_ONE_MINUS_DST_COLOR;
		     factor++, draws++) {
			const char *obstacle;

			canvas_clear();
			canvas.state.blend_src = factor;
			obstacle = mipless_draw_obstacle(canvas.target, &canvas.state, &mesh);
			canvas_quad(0, 0xff000080, 0, 1);
			expect(!obstacle == !canvas.stats->software_triangles, "factor %d", factor);
			expect(!obstacle || substituted(obstacle), "%s", obstacle);
			obstacles += !!obstacle;
		}
	}
	assert_in_range(obstacles, 1, draws - 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(pixels_are_copied_in_order_with_drawing),
		cmocka_unit_test(depths_are_those_that_the_chip_tests),
		cmocka_unit_test(a_depth_that_was_read_goes_back_unchanged),
		cmocka_unit_test(a_shared_depth_buffer_outlives_its_owner),
		cmocka_unit_test(bad_uses_of_a_target_are_refused),
		cmocka_unit_test(an_obstacle_foretells_software),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
