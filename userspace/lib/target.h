/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_TARGET_H
#define MIPLESS_TARGET_H

#include <mipless.h>

#include "bo.h"
#include "format.h"
#include "lod/vec.h"

/*
 * Depth 0 to 1 in the 16-bit buffer's units. The margins are there because
 * interpolators overshoot a little, and wrap when they do.
 */
#define DEPTH_NEAR	16.5f
#define DEPTH_RANGE	65503.0f

/* The card's range is the narrower, so what is put back after a get does not change. */
static inline u16 depth_to_user(int depth)
{
	const u32 range = (u32)DEPTH_RANGE, steps = clampi(depth - (int)DEPTH_NEAR, 0, (int)range);

	return (steps * UINT16_MAX + range / 2) / range;
}

static inline u16 depth_from_user(u16 depth)
{
	return (u32)DEPTH_NEAR + (depth * (u32)DEPTH_RANGE + UINT16_MAX / 2) / UINT16_MAX;
}

struct mipless_target {
	struct mipless_device *device;
	unsigned int width;
	unsigned int height;
	enum format format;
	struct bo *color;
	struct bo *depth;	/* or NULL */
	struct history *history;	/* of the depth buffer, and shared with it */
	u32 color_pitch;
	u32 depth_pitch;
	u32 *depth_places;	/* where depth is tiled: each pixel's word, once it is needed */
	u16 dropped_clear;	/* a depth that no chip model ran to write, or 0 */
	bool dither;
	bool scanout;		/* the display may have been given its colour buffer */
	bool shown;		/* and held it, when the kernel reported this room: */
	u32 probed_room;
};

struct lod_planes;
struct pass;

u32 target_color_bytes(const struct mipless_target *target);
u32 target_depth_bytes(const struct mipless_target *target);
int target_check_rect(const struct mipless_target *target, const struct mipless_rect *rect);
int target_access(struct mipless_target *target);
int target_fill(struct mipless_target *target, const struct pass *pass,
		const struct lod_planes *planes);
int target_locate_depth(struct mipless_target *target);

/* Needs target_locate_depth(), and then target_access(). */
static inline u16 *target_depth(const struct mipless_target *target, size_t x, size_t y)
{
	return (u16 *)target->depth->map + (target->depth_places ?
					    target->depth_places[y * target->width + x] :
					    y * (target->depth_pitch / 2) + x);
}

#endif
