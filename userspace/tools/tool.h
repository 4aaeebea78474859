/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_TOOL_H
#define TOOLS_TOOL_H

#include <stdio.h>

#include <mipless.h>

#include "options.h"
#include "scene.h"
#include "timing.h"
#include "util.h"

/* Turns the result of a library call into an exit status. */
static inline int check(int error)
{
	return error ? fail("%s", mipless_error()) : 0;
}

int command_info(struct mipless_device *device, const struct options *options);
int command_draw(struct mipless_device *device, const struct options *options);
int command_selftest(struct mipless_device *device, const struct options *options);
/* Starts the report before the card is opened, as the library then draws its own probes. */
void selftest_announce(const struct options *options);

void print_identity(const struct mipless_info *info);

/* A scene, and what it needs on a device. */
struct renderer {
	struct mipless_device *device;
	struct mipless_target *target;
	struct mipless_texture **textures;
	struct mipless_state state;
	struct scene scene;
};

/* Call renderer_free() whatever this returns. */
int renderer_init(struct renderer *renderer, struct mipless_device *device,
		  const struct options *options);
void renderer_free(struct renderer *renderer);
/* Leaves the device's statistics describing this one frame. */
int renderer_frame(void *renderer);

/* The phrase for one of 32 bits, or NULL if that did not stand in. */
const char *report_substitution(const struct mipless_stats *stats, unsigned int bit);
void report_substitutions(const struct mipless_stats *stats);
void report_counts(const struct mipless_stats *stats);
/* @timing may be NULL. */
void report_json(FILE *stream, const struct mipless_device *device, const struct options *options,
		 const struct timing *timing);

/* A picture on the card's screen. */
struct screen;

/* Call screen_close() whatever this returns. */
int screen_show(struct screen **screen, struct mipless_device *device,
		struct mipless_target *picture, unsigned int target_flags);
/* For a --size that the card has no room for: fails, and names a mode that would fit. */
int screen_refuse_size(struct mipless_device *device, const struct options *options,
		       unsigned int target_flags);
/* Says that the picture is there, and waits; with negative @seconds, for a signal. */
void screen_hold(const struct screen *screen, double seconds);
void screen_close(struct screen *screen);

#endif
