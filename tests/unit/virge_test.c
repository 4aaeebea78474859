// SPDX-License-Identifier: MIT
/* What the library does about the ViRGE's divider and the Trio3D/2X's blending. */

#include <stdlib.h>

#include "canvas.h"

/* Green on the left of each repeat, and red at the top. */
static void quartered_texture(unsigned int side, u8 alpha)
{
	struct mipless_texture_desc desc = {
		.width = side, .height = side, .depth = 1, .levels = 1
	};
	u8 (*texels)[4] = calloc((size_t)side * side, sizeof(*texels));

	assert_non_null(texels);
	for (unsigned int i = 0; i < side * side; i++) {
		texels[i][0] = i / side < side / 2 ? 255 : 0;
		texels[i][1] = i % side < side / 2 ? 255 : 0;
		texels[i][3] = alpha;
	}
	desc.images[0][0] = texels[0];
	canvas_texture(&desc);
	free(texels);

	canvas.state.units[0].combine = MIPLESS_COMBINE_REPLACE;
	sampler0.min_filter = MIPLESS_FILTER_NEAREST;
	sampler0.mag_filter = MIPLESS_FILTER_NEAREST;
}

/* Returns the triangles that cuts added. A repeat is a whole, even number of pixels. */
static u64 draw_repeats(const char *spec, unsigned int side, int repeats)
{
	const int across = CANVAS_WIDTH / repeats, down = CANVAS_HEIGHT / repeats;
	const struct picture *picture;
	bool top_is_red;

	canvas_open(spec);
	quartered_texture(side, 255);
	canvas_clear();
	canvas_quad(0, 0xffffffff, -7, (float)(repeats - 7));
	picture = canvas_read();
	top_is_red = picture->at[0][0][0] > 127;

	for (int y = 0; y < CANVAS_HEIGHT; y++) {
		for (int x = 0; x < CANVAS_WIDTH; x++) {
			u32 expected = ((y % down < down / 2) == top_is_red ? 0xff0000 : 0) |
				       (x % across < across / 2 ? 0x00ff00 : 0);

			expect(pure_color(picture->at[y][x]) == expected, "side %u, pixel %d,%d",
			       side, x, y);
		}
	}

	return canvas.stats->perspective_triangles;
}

static void many_texels_are_cut_to_the_dividers_range(void **state)
{
	assert_int_equal(draw_repeats("virge", 64, 20), 0);
	assert_in_range(draw_repeats("virge", 256, 20), 1, 40);
	assert_in_range(draw_repeats("virge", 512, 20), 1, 200);
}

/* A texture of 2 by 2 is tiled to 4 by 4, so this is 40 repeats as the chip counts them. */
static void many_repeats_are_cut_too(void **state)
{
	const struct picture *picture;
	int green = 0;

	canvas_open("virge:variant=gx2");
	quartered_texture(2, 255);
	canvas_clear();
	canvas_quad(0, 0xffffffff, 0, CANVAS_WIDTH / 2.0f);
	picture = canvas_read();
	for (int i = 0; i < CANVAS_PIXELS; i++)
		green += (picture->at[i / CANVAS_WIDTH][i % CANVAS_WIDTH][1] > 127) == !(i % 2);
	assert_int_equal(green, CANVAS_PIXELS);
}

static void the_trio_blends_a_replacing_texture(void **state)
{
	for (int trio = 0; trio < 2; trio++) {
		canvas_open(trio ? "virge:variant=trio3d2x" : "virge:variant=gx2");
		quartered_texture(8, 0xcc);
		canvas_clear();
		canvas_blend_over();
		canvas_quad(0, 0xffffffff, 0, 1);
		assert_in_range(canvas_read()->at[10][10][1], 0xcc - 12, 0xcc + 12);
		assert_int_equal(canvas.stats->software_triangles, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(many_texels_are_cut_to_the_dividers_range, canvas_close),
		cmocka_unit_test_teardown(many_repeats_are_cut_too, canvas_close),
		cmocka_unit_test_teardown(the_trio_blends_a_replacing_texture, canvas_close),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
