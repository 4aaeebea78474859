// SPDX-License-Identifier: MIT
/* Targets that take most of a card, or more than it has. */

#include <stdlib.h>

#include "canvas.h"
#include "small_card.h"

#define WHITE	0xffffffff

static const char *const smallest_cards[] = {
	"virge:memory=2", "g100:memory=2", "rage2c:memory=2", "ragepro:memory=2",
	"voodoo:memory=2:texture=1:tmus=1", "r100:memory=8", "r200:memory=8",
	"glint500tx:memory=2:local=4",
};

static void resize_canvas(unsigned int width, unsigned int height, unsigned int flags)
{
	struct mipless_target *target;

	expect_ok(mipless_target_create(canvas.device, width, height, flags, &target));
	mipless_target_destroy(canvas.target);
	canvas.target = target;
}

/* Of a magnified square, on a canvas of any size. */
static u32 drawn_tint(void)
{
	u8 pixel[4];

	canvas_clear();
	canvas_quad(0, WHITE, 0, 0.05f);
	expect_ok(mipless_target_get(canvas.target, &(struct mipless_rect){ 9, 9, 1, 1 }, pixel));

	return pure_color(pixel);
}

static void one_texture_serves_a_small_target_and_a_large(void **state)
{
	canvas_open("virge:memory=2");
	canvas_tinted(MIPLESS_TEXTURE_2D, 512);
	assert_int_equal(drawn_tint(), tint_color(0));
	resize_canvas(800, 600, MIPLESS_TARGET_DEPTH);
	assert_int_equal(drawn_tint(), tint_color(1));
	resize_canvas(640, 480, MIPLESS_TARGET_DEPTH);
	assert_int_equal(drawn_tint(), tint_color(0));
	assert_int_equal(canvas.stats->substitutions, 0);
}

/* The last error names a smaller size of this shape, which draws. */
static void take_advice(unsigned int width, unsigned int height, unsigned int flags)
{
	const char *advice = strrchr(mipless_error(), ':');
	unsigned int w = 0, h = 0;
	char *end = NULL;

	if (advice) {
		w = strtoul(advice + 1, &end, 10);
		h = strtoul(end + 1, &end, 10);
	}
	expect(end && !strcmp(end, " would fit") && w < width &&
	       abs((int)(w * height - h * width)) <= maxi((int)width, (int)height) / 2,
	       "%s", mipless_error());
	resize_canvas(w, h, flags);
	expect(drawn_tint(), "nothing is drawn at %ux%u", w, h);
}

static void a_target_that_cannot_fit_names_a_size_that_draws(void **state)
{
	for (size_t i = 0; i < 2 * ARRAY_SIZE(smallest_cards); i++) {
		const unsigned int flags = MIPLESS_TARGET_DEPTH | i % 2 * MIPLESS_TARGET_TRUE_COLOR;
		struct mipless_target *target;
		unsigned int width, height;

		canvas_open(smallest_cards[i / 2]);
		width = mipless_device_info(canvas.device)->max_target_size;
		width = i % 2 ? width * 2 / 3 - 1 : width;
		height = i % 2 ? width * 3 / 2 : width * 3 / 4;
		canvas_tinted(MIPLESS_TEXTURE_2D, 256);
		expect_refusal(mipless_target_create(canvas.device, width, height, flags, &target),
			       -ENOSPC, "needs");
		take_advice(width, height, flags);
	}
}

static void a_target_that_fills_the_card_draws_only_without_textures(void **state)
{
	static const struct mipless_vertex corners[] = {
		{ { -1, -1, 0, 1 } }, { { 1, -1, 0, 1 } }, { { 0, 1, 0, 1 } },
	};
	const struct mipless_mesh mesh = { .vertices = corners, .vertex_count = 3 };

	canvas_open("ragepro:memory=2");
	resize_canvas(1024, 512, MIPLESS_TARGET_DEPTH);
	assert_int_equal(drawn_tint(), 0xffffff);

	canvas_tinted(MIPLESS_TEXTURE_2D, 256);
	assert_non_null(mipless_draw_obstacle(canvas.target, &canvas.state, &mesh));
	canvas_clear();
	expect_refusal(mipless_draw(canvas.target, &canvas.state, &mesh), -ENOSPC,
		       "no room for a texture");
	take_advice(1024, 512, MIPLESS_TARGET_DEPTH);
}

static void a_target_that_cannot_fit_beside_the_screen_names_a_size(void **state)
{
	canvas_open("virge");
	canvas_tinted(MIPLESS_TEXTURE_2D, 256);
	leave_pages(0);
	small_card.room -= BO_PAGE;
	canvas_clear();
	expect_refusal(mipless_flush(canvas.device), -ENOSPC, "beside the screen");
	take_advice(CANVAS_WIDTH, CANVAS_HEIGHT, MIPLESS_TARGET_DEPTH);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_texture_serves_a_small_target_and_a_large),
		cmocka_unit_test(a_target_that_cannot_fit_names_a_size_that_draws),
		cmocka_unit_test(a_target_that_fills_the_card_draws_only_without_textures),
		cmocka_unit_test(a_target_that_cannot_fit_beside_the_screen_names_a_size),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
