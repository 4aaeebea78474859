// SPDX-License-Identifier: MIT
/* The Rages' ordered dither, through the library, the checker and the model. */

#include "canvas.h"

/* Halfway between two steps of five bits. */
#define RED	0x4e

static double mean_red(bool dither, unsigned int *shades)
{
	const struct picture *picture;
	u32 seen = 0, sum = 0;

	mipless_target_set_dither(canvas.target, dither);
	canvas_clear();
	canvas_quad(0, (u32)RED << 24 | 0xff, 0, 1);
	picture = canvas_read();
	for (unsigned int i = 0; i < CANVAS_PIXELS; i++) {
		u8 red = picture->at[i / CANVAS_WIDTH][i % CANVAS_WIDTH][0];

		seen |= BIT(red >> 3);
		sum += red;
	}
	*shades = __builtin_popcount(seen);

	return (double)sum / CANVAS_PIXELS;
}

static void dither_keeps_the_mean_of_a_colour(void **state)
{
	static const char *const chips[] = { "rage2c", "ragepro" };
	unsigned int shades;

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		canvas_open(chips[i]);
		assert_true(fabs(mean_red(true, &shades) - RED) < 1);
		assert_int_equal(shades, 2);
		assert_true(fabs(mean_red(false, &shades) - RED) > 3);
		assert_int_equal(shades, 1);
		canvas_close(state);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(dither_keeps_the_mean_of_a_colour, canvas_close),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
