// SPDX-License-Identifier: MIT
/* The render and bench commands. */
#include "output.h"
#include "tool.h"

enum { PICTURE, STATS, OUTPUT_COUNT };

static int save(const struct renderer *renderer, const struct options *options,
		const struct timing *timing)
{
	struct output outputs[OUTPUT_COUNT] = { };
	uint8_t *rgba = NULL;
	int status = 0;

	if (options->output) {
		rgba = xcalloc(options->width * options->height, 4);
		status = check(mipless_target_read(renderer->target, rgba)) ?:
			 output_open(&outputs[PICTURE], options->output, options->model) ?:
			 output_picture(&outputs[PICTURE], rgba, options->width, options->height);
	}
	if (options->stats && !status) {
		status = output_open(&outputs[STATS], options->stats, options->model);
		if (!status)
			report_json(outputs[STATS].stream, renderer->device, options, timing);
	}
	free(rgba);
	return outputs_close(outputs, OUTPUT_COUNT, status);
}

static int render(struct renderer *renderer, const struct options *options)
{
	unsigned int flags = options->true_color ? MIPLESS_TARGET_TRUE_COLOR : 0;
	struct screen *screen;
	int status = renderer_frame(renderer);

	if (status)
		return status;
	report_substitutions(mipless_device_stats(renderer->device));
	if (!options->show)
		return save(renderer, options, NULL);

	status = screen_show(&screen, renderer->device, renderer->target, flags) ?:
		 save(renderer, options, NULL);
	if (!status)
		screen_hold(screen, options->show_seconds);
	screen_close(screen);
	return status;
}

static int bench(struct renderer *renderer, const struct options *options)
{
	const struct mipless_stats *stats;
	struct timing timing;
	int status;

	status = timing_measure(&timing, options->frames, renderer_frame, renderer);
	if (status)
		return status;
	stats = mipless_device_stats(renderer->device);
	report_substitutions(stats);
	timing_print(&timing);
	report_counts(stats);
	return save(renderer, options, &timing);
}

int command_draw(struct mipless_device *device, const struct options *options)
{
	struct renderer renderer;
	int status = renderer_init(&renderer, device, options);

	if (!status && options->command == COMMAND_BENCH)
		status = bench(&renderer, options);
	else if (!status)
		status = render(&renderer, options);
	renderer_free(&renderer);
	return status;
}
