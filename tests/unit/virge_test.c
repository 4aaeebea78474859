// SPDX-License-Identifier: MIT
/* What the library does about the Trio3D/2X's blending. */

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
		cmocka_unit_test_teardown(the_trio_blends_a_replacing_texture, canvas_close),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
