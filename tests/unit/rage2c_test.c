// SPDX-License-Identifier: MIT
/* How far the Rage IIc's quadratics stray from true perspective, as its model draws them. */

#include <stdlib.h>

#include "canvas.h"
#include "lod/triangle.h"

/* Texels name themselves by their coordinates, modulo this. */
#define NAMES		32
#define NAME_SHIFT	3

struct view {
	unsigned int width, height;
	unsigned int side;	/* of the texture */
	float depth;		/* the most that one corner's w may be of another's */
	float repeats;
	unsigned int triangles;
};

static void name_texels(unsigned int side)
{
	struct mipless_texture_desc desc = {
		.width = side, .height = side, .depth = 1, .levels = 1
	};
	u8 (*texels)[4] = malloc(sizeof(*texels) * side * side);

	assert_non_null(texels);
	for (unsigned int i = 0; i < side * side; i++) {
		texels[i][0] = i % NAMES * 255 / (NAMES - 1);
		texels[i][1] = 255;
		texels[i][2] = i / side % NAMES * 255 / (NAMES - 1);
		texels[i][3] = 255;
	}
	desc.images[0][0] = texels[0];
	canvas_texture(&desc);
	free(texels);

	canvas.state.units[0].combine = MIPLESS_COMBINE_REPLACE;
	sampler0.min_filter = MIPLESS_FILTER_NEAREST;
	sampler0.mag_filter = MIPLESS_FILTER_NEAREST;
}

/* On whole pixels, so that no snapping moves them. */
static void random_corners(const struct view *view, struct mipless_vertex *corners, double (*at)[2])
{
	for (int i = 0; i < 3; i++) {
		float w = powf(view->depth, random_between(0, 1));

		at[i][0] = random_below(view->width + 1);
		at[i][1] = random_below(view->height + 1);
		corners[i] = (struct mipless_vertex){
			{ (float)(2 * at[i][0] / view->width - 1) * w,
			  (float)(1 - 2 * at[i][1] / view->height) * w, 0, w },
			{ random_between(0, view->repeats), random_between(0, view->repeats) },
		};
	}
}

static double true_coordinate(const struct mipless_vertex *corners, double (*at)[2], int axis,
			      double x, double y)
{
	double sum = 0, weights = 0;

	for (int i = 0; i < 3; i++) {
		const double *a = at[(i + 1) % 3], *b = at[(i + 2) % 3];
		double weight = ((a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y)) /
				corners[i].position[3];

		sum += weight * corners[i].texcoord[axis];
		weights += weight;
	}

	return sum / weights;
}

struct tally {
	unsigned long judged;
	unsigned long slivered;
	double worst;	/* that a true coordinate lay outside the texel drawn for it */
};

/*
 * Slivers seen edge on are left out: where a pixel spans the whole texture, which the
 * chip's steps cannot hold, or so many texels that snapping a vertex moves it by one.
 */
static void judge(const struct view *view, const struct mipless_vertex *corners, double (*at)[2],
		  double x, double y, const u8 *pixel, struct tally *tally)
{
	const double near = 1e-4;
	double worst = 0, step = 0;

	for (int axis = 0; axis < 2; axis++, pixel += 2) {
		double s = true_coordinate(corners, at, axis, x, y);
		double miss = s * view->side - (double)(*pixel >> NAME_SHIFT) - 0.5;

		worst = fmax(worst, fabs(miss - NAMES * rint(miss / NAMES)) - 0.5);
		step = fmax(step, hypot(true_coordinate(corners, at, axis, x + near, y) - s,
					true_coordinate(corners, at, axis, x, y + near) - s) /
					  near);
	}

	if (step > 1 || step * view->side > LOD_SUBPIXELS) {
		tally->slivered++;
	} else {
		tally->judged++;
		tally->worst = fmax(tally->worst, worst);
	}
}

static void check_view(const char *spec, const struct view *view)
{
	u8 *picture = malloc((size_t)view->width * view->height * 4);
	struct tally tally = { 0 };
	unsigned long pieces = 0;

	assert_non_null(picture);
	canvas_open(spec);
	mipless_target_destroy(canvas.target);
	expect_ok(
		mipless_target_create(canvas.device, view->width, view->height, 0, &canvas.target));
	name_texels(view->side);

	for (unsigned int i = 0; i < view->triangles; i++) {
		struct mipless_vertex corners[3];
		double at[3][2];

		random_corners(view, corners, at);
		canvas_clear();
		canvas_draw(MIPLESS_TRIANGLES, corners, 3);
		expect_ok(mipless_target_read(canvas.target, picture));
		assert_int_equal(canvas.stats->software_triangles, 0);
		pieces += canvas.stats->triangles_out;
		for (size_t y = 0, n = 0; y < view->height; y++)
			for (size_t x = 0; x < view->width; x++, n += 4)
				if (picture[n + 1])
					judge(view, corners, at, (double)x + 0.5, (double)y + 0.5,
					      &picture[n], &tally);
	}
	free(picture);

	print_message("%ux%u, texture %u, depth 1:%g: %.2f texels at worst in %lu pixels",
		      view->width, view->height, view->side, view->depth, tally.worst,
		      tally.judged);
	print_message(" (%lu more in slivers), %.1f pieces each\n", tally.slivered,
		      (double)pieces / view->triangles);
	assert_true(tally.judged > view->triangles * view->width * view->height / 50);
	assert_true(tally.slivered < tally.judged / 50);
	expect(tally.worst < 1, "a pixel is %.2f texels off", tally.worst);
}

static void perspective_is_within_a_texel(void **state)
{
	static const struct view views[] = {
		{ 64, 64, 32, 8, 2, 200 },
		{ 320, 240, 256, 2, 1, 40 },
		{ 320, 240, 256, 100, 8, 20 },
		{ 640, 480, 1024, 10, 1, 12 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(views); i++)
		check_view("rage2c", &views[i]);
}

/* Here the chip's rounding is all the error, and cutting across the depth would not help. */
static void large_flat_triangles_are_within_a_texel(void **state)
{
	check_view("rage2c:memory=8", &(struct view){ 1600, 1200, 1024, 1, 1, 6 });
	check_view("rage2c:memory=8", &(struct view){ 1600, 1200, 1024, 1.01f, 1, 6 });
}

static void restarted_trapezoids_are_within_a_texel(void **state)
{
	check_view("rage2c:carry=off", &(struct view){ 320, 240, 256, 4, 2, 20 });
}

static void the_probe_finds_whether_trapezoids_go_on(void **state)
{
	canvas_open("rage2c");
	assert_non_null(strstr(mipless_device_info(canvas.device)->quirks, "goes on"));
	canvas_open("rage2c:carry=off");
	assert_non_null(strstr(mipless_device_info(canvas.device)->quirks, "afresh"));
}

static void subdivision_is_counted_apart(void **state)
{
	struct mipless_vertex corners[] = {
		{ { -0.9f, -0.9f, 0, 1 }, { 0, 0 } }, { { 0.9f, -0.9f, 0, 1 }, { 1, 0 } },
		{ { 0, 0.9f, 0, 1 }, { 0.5f, 1 } },
	};

	canvas_open("rage2c");
	name_texels(256);
	canvas_draw(MIPLESS_TRIANGLES, corners, 3);
	assert_int_equal(canvas.stats->triangles_out, 1);
	assert_int_equal(canvas.stats->perspective_triangles, 0);

	corners[2].position[1] *= 8;
	corners[2].position[3] *= 8;
	canvas_clear();
	canvas_draw(MIPLESS_TRIANGLES, corners, 3);
	assert_in_range(canvas.stats->perspective_triangles, 2, 63);
	assert_int_equal(canvas.stats->triangles_out, canvas.stats->perspective_triangles + 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(perspective_is_within_a_texel),
		cmocka_unit_test(large_flat_triangles_are_within_a_texel),
		cmocka_unit_test(restarted_trapezoids_are_within_a_texel),
		cmocka_unit_test(the_probe_finds_whether_trapezoids_go_on),
		cmocka_unit_test(subdivision_is_counted_apart),
	};

	return cmocka_run_group_tests(tests, NULL, canvas_close);
}
