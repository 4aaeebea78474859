// SPDX-License-Identifier: MIT
/* The self-test's measurements of the bus and of the engine. */
#include "selftest.h"

/* Each measurement goes on until this much time has passed. */
#define SECONDS		0.125
#define FILL_LAYERS	8
/* The side in pixels of the squares that measure the triangle rate. */
#define SMALL		4
/* Few enough for one submission on every chip, so that drawing them submits nothing. */
#define COMMAND_SQUARES	300

struct speed {
	struct canvas *canvas;
	const char *whose;
	struct mipless_vertex *squares;
	uint8_t *pixels;
};

static double now(void)
{
	return clock_seconds(CLOCK_MONOTONIC);
}

static bool succeeded(int error)
{
	if (error)
		printf("FAIL %s\n", mipless_error());
	return !error;
}

/* Without depth writes, the library need not look for triangles that it has drawn before. */
static int begin_drawing(struct canvas *canvas)
{
	int error = canvas_begin(canvas, MIPLESS_LOD_BASE, MIPLESS_MIP_NONE);

	canvas->state.units[0].texture = canvas->squares;
	canvas->state.depth_write = false;
	return error ?: mipless_finish(canvas->device);
}

/* Each lowers *@best to the time that it took. Other work can only add to a time. */
static int time_job(struct speed *speed, unsigned int squares, double *best)
{
	int error = canvas_draw(speed->canvas, speed->squares, 6 * squares);
	double start = now();

	error = error ?: mipless_finish(speed->canvas->device);
	*best = fmin(*best, now() - start);
	return error;
}

static int time_copy(struct speed *speed, struct mipless_target *target, bool write, double *best)
{
	const struct mipless_rect all = { 0, 0, TEST_WIDTH, TEST_HEIGHT };
	double start = now();
	int error = write ? mipless_target_put(target, &all, speed->pixels) :
			    mipless_target_get(target, &all, speed->pixels);

	*best = fmin(*best, now() - start);
	return error;
}

/*
 * Memory that cannot be mapped is read at the first access after a job, and
 * written by the next job. So jobs come between the copies, and the time that
 * one takes longer after a write belongs to that write.
 */
static bool measure_copies(struct speed *speed, bool write)
{
	const struct mipless_rect corner = { 0, 0, 1, 1 };
	const double megabytes = 2e-6 * TEST_PIXELS;
	double copy = INFINITY, converting = INFINITY, job = INFINITY, next_job = INFINITY;
	struct mipless_target *card = speed->canvas->target, *host = NULL;
	double start;
	int error;

	begin_step(write ? "bus writes" : "bus reads");
	/* A target that is never drawn to stays in system memory. */
	error = mipless_target_create(speed->canvas->device, TEST_WIDTH, TEST_HEIGHT, 0, &host) ?:
		begin_drawing(speed->canvas) ?: time_copy(speed, host, write, &converting);
	for (start = now(); !error && (isinf(copy) || now() - start < SECONDS);) {
		error = time_job(speed, 1, &job);
		if (write)
			error = error ?: mipless_target_get(card, &corner, speed->pixels);
		error = error ?: time_copy(speed, card, write, &copy) ?:
			time_job(speed, 1, &next_job) ?: time_copy(speed, host, write, &converting);
	}
	if (write)
		copy += fmax(next_job - job, 0);
	if (succeeded(error))
		printf("%.2f MB a second; the CPU alone %.0f%s\n", megabytes / copy,
		       megabytes / converting, speed->whose);
	mipless_target_destroy(host);
	return !error;
}

static int time_jobs(struct speed *speed, unsigned int squares, double *best, double *bytes)
{
	struct mipless_device *device = speed->canvas->device;
	int error = begin_drawing(speed->canvas);
	double start = now();

	*best = INFINITY;
	do {
		mipless_device_reset_stats(device);
		error = error ?: time_job(speed, squares, best);
	} while (!error && now() - start < SECONDS / 2);
	*bytes = mipless_device_stats(device)->command_bytes;
	return error;
}

static bool measure_commands(struct speed *speed)
{
	const bool dma = mipless_device_info(speed->canvas->device)->dma;
	double seconds, bytes;

	begin_step("bus commands");
	if (!succeeded(time_jobs(speed, COMMAND_SQUARES, &seconds, &bytes)))
		return false;
	printf("%.2f MB a second by %s%s\n", bytes / 1e6 / seconds, dma ? "DMA" : "programmed I/O",
	       speed->whose);

	begin_step("smallest job");
	if (!succeeded(time_jobs(speed, 1, &seconds, &bytes)))
		return false;
	printf("%.3f ms%s\n", 1e3 * seconds, speed->whose);
	return true;
}

/* The draws between two waits double, so that a fast card is not measured by its fences. */
static bool measure_rate(struct speed *speed, const char *name,
			 const struct mipless_vertex *vertices, unsigned int count, double units,
			 const char *unit)
{
	unsigned int draws = 0;
	double start, elapsed = 0;
	int error;

	begin_step(name);
	error = begin_drawing(speed->canvas);
	for (start = now(); !error && elapsed < SECONDS; elapsed = now() - start) {
		for (const unsigned int end = 2 * draws + 1; !error && draws < end; draws++)
			error = canvas_draw(speed->canvas, vertices, count);
		error = error ?: mipless_finish(speed->canvas->device);
	}
	if (succeeded(error))
		printf("%.2f %s a second%s\n", draws * units / elapsed, unit, speed->whose);
	return !error;
}

static const char *print_whose(const struct mipless_info *info)
{
	const char *emulator = emulator_name();

	if (info->fd < 0) {
		puts("Speed. These figures are the simulator's, and say nothing about a card.");
		return " (the simulator's)";
	}
	if (emulator) {
		printf("Speed under %s. An emulated card's figures say nothing about a real one.\n",
		       emulator);
		return " (an emulator's)";
	}
	puts("Speed. No emulator was noticed; in one, these figures say nothing about a card.");
	return "";
}

bool measure_speed(struct canvas *canvas)
{
	const unsigned int columns = TEST_WIDTH / SMALL, rows = TEST_HEIGHT / SMALL;
	struct mipless_vertex layers[FILL_LAYERS][6];
	struct speed speed = {
		.canvas = canvas,
		.whose = print_whose(mipless_device_info(canvas->device)),
		.squares = xcalloc((size_t)columns * rows, sizeof(layers[0])),
		.pixels = xcalloc(TEST_PIXELS, 4),
	};
	struct mipless_vertex *next = speed.squares;
	bool passed;

	for (unsigned int i = 0; i < FILL_LAYERS; i++)
		make_rectangle(layers[i], -1, -1, 2, 2, 1, 1);
	for (unsigned int y = 0; y < rows; y++)
		for (unsigned int x = 0; x < columns; x++, next += 6)
			make_rectangle(next, 2.0 * x / columns - 1, 2.0 * y / rows - 1,
				       2.0 / columns, 2.0 / rows, 0.1, 0.1);

	passed = measure_copies(&speed, false);
	passed &= measure_copies(&speed, true);
	passed &= measure_commands(&speed);
	passed &= measure_rate(&speed, "fill rate", layers[0], 6 * FILL_LAYERS,
			       FILL_LAYERS * TEST_PIXELS / 1e6, "million pixels");
	passed &= measure_rate(&speed, "triangle rate", speed.squares, 6 * columns * rows,
			       2 * columns * rows / 1e3, "thousand triangles");
	free(speed.squares);
	free(speed.pixels);
	return passed;
}
