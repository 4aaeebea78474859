/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_OUTPUT_H
#define TOOLS_OUTPUT_H

#include <stdint.h>
#include <stdio.h>

/* A file that appears whole or not at all. Start with all zero. */
struct output {
	const char *name;
	char *path;		/* with links followed */
	char *temporary;	/* NULL for a pipe or device, which is written in place */
	FILE *stream;
};

/* Refuses to replace @model. */
int output_open(struct output *output, const char *name, const char *model);
/* Writes PPM if the name ends so, or else PNG. Drops the alpha of @rgba, in place. */
int output_picture(struct output *output, uint8_t *rgba, unsigned int width, unsigned int height);
/* Keeps the opened files if @status is 0 and all were written; else removes them. */
int outputs_close(struct output *outputs, unsigned int count, int status);

#endif
