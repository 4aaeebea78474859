// SPDX-License-Identifier: MIT
/* The selftest command: runs the checks, and then the other parts of the report. */
#include "selftest.h"

/* The side of the pattern that stands in for blending. */
#define STIPPLE		4

/* What the simulator made of a check. */
struct simulated {
	uint8_t picture[4 * TEST_PIXELS];
	char error[200];
};

static int draw_check(struct canvas *canvas, const struct selftest_check *check, uint8_t *rgba)
{
	return canvas_begin(canvas, check->lod, check->mip) ?: check->draw(canvas) ?:
	       mipless_target_read(canvas->target, rgba);
}

/* Adds how far a pixel is from its colour to @error. False if it is not judged. */
static bool add_error(const struct selftest_check *check, const uint8_t *picture, size_t x,
		      size_t y, double *error)
{
	double rgb[3];

	if (!check->expect(check, (2.0 * x + 1) / TEST_WIDTH - 1, 1 - (2.0 * y + 1) / TEST_HEIGHT,
			   rgb))
		return false;
	for (unsigned int i = 0; i < 3; i++)
		error[i] += picture[4 * (y * TEST_WIDTH + x) + i] - rgb[i];
	return true;
}

/* Judges the mean of each square of @side pixels. */
static double percent_right(const struct selftest_check *check, const uint8_t *picture,
			    unsigned int side)
{
	unsigned int judged = 0, right = 0, area = side * side;

	for (unsigned int y = 0; y < TEST_HEIGHT; y += side) {
		for (unsigned int x = 0; x < TEST_WIDTH; x += side) {
			double error[3] = { };
			unsigned int i = 0;

			while (i < area &&
			       add_error(check, picture, x + i % side, y + i / side, error))
				i++;
			if (i < area)
				continue;
			judged++;
			right += fmax(fabs(error[0]), fmax(fabs(error[1]), fabs(error[2]))) <=
				 check->tolerance * area;
		}
	}
	return judged ? 100.0 * right / judged : 0;
}

static void print_difference(const uint8_t *a, const uint8_t *b)
{
	unsigned int pixels = 0;
	int largest = 0;

	for (unsigned int i = 0; i < TEST_PIXELS; i++, a += 4, b += 4) {
		int step = fmax(abs(a[0] - b[0]), fmax(abs(a[1] - b[1]), abs(a[2] - b[2])));

		pixels += step > 0;
		if (step > largest)
			largest = step;
	}
	if (pixels)
		printf("simulator: %u differ, by <= %d\n", pixels, largest);
	else
		puts("simulator: same");
}

/* All at once, so that the model's memory is free again before the card's is overfilled. */
static int simulate(const char *chip, struct simulated *results, struct answer **answers)
{
	struct mipless_device *model;
	struct canvas canvas;
	int error = mipless_device_simulate(chip, 0, &model);

	if (error)
		return error;

	error = canvas_init(&canvas, model, 0);
	for (unsigned int i = 0; !error && selftest_checks[i].name; i++)
		if (draw_check(&canvas, &selftest_checks[i], results[i].picture))
			snprintf(results[i].error, sizeof(results[i].error), "%s", mipless_error());
	canvas_free(&canvas);
	if (!error)
		*answers = guesses_simulate(model);
	mipless_device_close(model);
	return error;
}

static bool run_check(struct canvas *card, const struct simulated *simulated,
		      const struct selftest_check *check)
{
	static uint8_t picture[4 * TEST_PIXELS];
	const struct mipless_stats *stats;
	double percent;
	bool passed;

	begin_step(check->name);
	if (draw_check(card, check, picture)) {
		printf("FAIL %s\n", mipless_error());
		return false;
	}

	stats = mipless_device_stats(card->device);
	percent = percent_right(check, picture, check->mixes && stats->substitutions ? STIPPLE : 1);
	passed = percent >= check->percent;
	printf("%-4s %5.1f%% (needs %3.0f) ", passed ? "ok" : "FAIL", floor(10 * percent) / 10,
	       check->percent);

	if (simulated->error[0])
		printf("simulator: %s\n", simulated->error);
	else
		print_difference(picture, simulated->picture);

	if (stats->software_triangles && check->lod != MIPLESS_LOD_SOFTWARE)
		puts("  drawn by the CPU, not by the chip");
	for (unsigned int bit = 0; bit < 32; bit++)
		if (report_substitution(stats, bit))
			printf("  %s\n", report_substitution(stats, bit));
	return passed;
}

static bool end_step(int error)
{
	printf("%s%s\n", error ? "FAIL " : "done", error ? mipless_error() : "");
	return !error;
}

int command_selftest(struct mipless_device *device, const struct options *options)
{
	const struct mipless_info *info = mipless_device_info(device);
	struct answer *answers = NULL;
	struct simulated *simulated;
	struct canvas card = { };
	unsigned int count = 0;
	bool passed;

	print_identity(info);
	if (info->fd >= 0)
		print_board(info->fd);

	while (selftest_checks[count].name)
		count++;
	simulated = xcalloc(count, sizeof(*simulated));
	begin_step("simulating");
	passed = end_step(simulate(info->chip, simulated, &answers));
	if (passed) {
		begin_step("making buffers");
		passed = end_step(canvas_init(&card, device, info->memory_size));
	}
	if (passed) {
		for (unsigned int i = 0; i < count; i++)
			passed &= run_check(&card, &simulated[i], &selftest_checks[i]);
		passed &= guesses_try(device, answers);
		passed &= measure_speed(&card);
	}
	if (info->fd >= 0)
		print_module(info->fd);

	canvas_free(&card);
	guesses_free(answers);
	free(simulated);
	printf("mipless selftest: %s\n", passed ? "PASS" : "FAIL");
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
