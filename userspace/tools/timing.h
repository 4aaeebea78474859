/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_TIMING_H
#define TOOLS_TIMING_H

#include <stdio.h>

/* CPU time a frame, in milliseconds, of all the process's threads. */
struct timing {
	unsigned int frames;
	double mean;
	double median;
	double least;
};

int timing_measure(struct timing *timing, unsigned int frames, int (*frame)(void *data),
		   void *data);
void timing_print(const struct timing *timing);
/* Members of a JSON object, each with a comma after it. */
void timing_write_json(const struct timing *timing, FILE *stream);

#endif
