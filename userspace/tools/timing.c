// SPDX-License-Identifier: MIT
#include "timing.h"
#include "util.h"

static int compare_times(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

int timing_measure(struct timing *timing, unsigned int frames, int (*frame)(void *data),
		   void *data)
{
	double *times = xcalloc(frames, sizeof(*times));
	double total = 0;
	/* The first frame uploads the textures, so it is not timed. */
	int status = frame(data);

	for (unsigned int i = 0; i < frames && !status; i++) {
		double start = clock_seconds(CLOCK_PROCESS_CPUTIME_ID);

		status = frame(data);
		times[i] = 1000 * (clock_seconds(CLOCK_PROCESS_CPUTIME_ID) - start);
		total += times[i];
	}

	qsort(times, frames, sizeof(*times), compare_times);
	*timing = (struct timing){ frames, total / frames, times[frames / 2], times[0] };
	free(times);
	return status;
}

void timing_print(const struct timing *timing)
{
	printf("%u frames: %.4f ms of CPU time a frame (median %.4f, least %.4f)\n",
	       timing->frames, timing->mean, timing->median, timing->least);
}

void timing_write_json(const struct timing *timing, FILE *stream)
{
	fprintf(stream, "  \"frames\": %u,\n", timing->frames);
	fprintf(stream, "  \"cpu_ms_mean\": %.6f,\n", timing->mean);
	fprintf(stream, "  \"cpu_ms_median\": %.6f,\n", timing->median);
	fprintf(stream, "  \"cpu_ms_least\": %.6f,\n", timing->least);
}
