/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_OPTIONS_H
#define TOOLS_OPTIONS_H

#include <mipless.h>

#include "vec.h"

enum command {
	COMMAND_INFO,
	COMMAND_RENDER,
	COMMAND_BENCH,
	COMMAND_SELFTEST,
};

struct options {
	enum command command;
	const char *model;
	const char *output;
	const char *stats;
	const char *sim;
	const char *device;
	struct mipless_sampler sampler;
	unsigned int width;
	unsigned int height;
	unsigned int frames;
	struct vec eye;
	struct vec at;
	double fov;
	double roll;
	double show_seconds;	/* negative: until interrupted */
	double pause_seconds;
	bool has_eye;
	bool has_at;
	bool tint_levels;
	bool unlit;
	bool true_color;
	bool dither;
	bool show;
};

extern const char tool_version[];
/* The words that options take, by enum value and ending in NULL. */
extern const char *const mip_names[];
extern const char *const aniso_names[];

/* Ends the program after --help, --version or wrong usage. */
void options_parse(struct options *options, int argc, char **argv);
void print_help(void);

#endif
