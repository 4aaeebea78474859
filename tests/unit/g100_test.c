// SPDX-License-Identifier: MIT
/* The G100 dithers a 16-bit target only when it is asked to. */

#include "canvas.h"

/* Of a flat colour whose red lies between two steps, the pixels that get the upper one. */
static int brighter_pixels(bool dither)
{
	const struct picture *picture;
	int count = 0;

	canvas_open("g100");
	mipless_target_set_dither(canvas.target, dither);
	canvas_clear();
	canvas_quad(0, 0x44444444, 0, 1);
	picture = canvas_read();
	for (int i = 0; i < CANVAS_PIXELS; i++)
		count += picture->at[i / CANVAS_WIDTH][i % CANVAS_WIDTH][0] > 0x46;

	return count;
}

static void dithering_is_off_until_asked_for(void **state)
{
	assert_int_equal(brighter_pixels(false), 0);
	assert_int_equal(brighter_pixels(true), CANVAS_PIXELS / 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(dithering_is_off_until_asked_for, canvas_close),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
