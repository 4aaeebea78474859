// SPDX-License-Identifier: MIT
/*
 * The software path shares the chip's depth buffer, which some chips keep in
 * tiles. The tiles differ within a family and sources disagree about them, so
 * the chip is asked: it draws each pixel's x as a depth, and then its y.
 */

#include <endian.h>
#include <stdlib.h>

#include "device.h"
#include "error.h"

/* Depths from one pixel to the next. Those below the first are memory that no pixel has. */
#define STEP	16

static int draw_ramp(struct mipless_target *scratch, int axis, u16 *words)
{
	const struct pass pass = {
		.depth_test = MIPLESS_ALWAYS,
		.depth_write = true,
		.keep_color = true,
		.alpha_test = MIPLESS_ALWAYS,
		.blend_src = MIPLESS_FACTOR_ONE,
	};
	struct lod_planes planes = { .tex.at = { 0, 0, STEP * 1.5f, 1 }, .w = 1 };
	int ret;

	planes.tex.dx[LANE_Z] = axis ? 0 : STEP;
	planes.tex.dy[LANE_Z] = axis ? STEP : 0;
	ret = target_fill(scratch, &pass, &planes) ?: target_access(scratch);
	if (!ret)
		memcpy(words, scratch->depth->map, scratch->depth->size);

	return ret;
}

static void invert(struct mipless_target *target, const u16 *xs, const u16 *ys, u32 *places)
{
	/* Rows, for a simulator that runs no model. */
	for (u32 i = 0; i < target->width * target->height; i++)
		places[i] = i / target->width * (target->depth_pitch / 2) + i % target->width;

	for (u32 i = 0; i < target->depth->size / 2; i++) {
		u32 x = le16toh(xs[i]) / STEP - 1U, y = le16toh(ys[i]) / STEP - 1U;

		if (x < target->width && y < target->height)
			places[y * target->width + x] = i;
	}
}

/* Sets target.depth_places if it is needed. */
int target_locate_depth(struct mipless_target *target)
{
	struct mipless_target scratch = *target;
	u16 *xs, *ys;
	u32 *places;
	int ret;

	if (!target->depth || !target->device->chip->depth_tile_rows || target->depth_places)
		return 0;

	ret = bo_create(target->device->ws, target->depth->size, MIPLESS_DOMAIN_DEPTH,
			&scratch.depth);
	if (ret)
		return ret;
	scratch.dropped_clear = 0;
	/* The chip needs a colour buffer, even one that it does not write. */
	if (!target->color)
		ret = bo_create(target->device->ws, target->color_pitch * target->height,
				MIPLESS_DOMAIN_COLOR, &scratch.color);
	xs = malloc(scratch.depth->size);
	ys = malloc(scratch.depth->size);
	places = calloc((size_t)target->width * target->height, sizeof(*places));

	if (!ret && !(xs && ys && places))
		ret = fail_memory();
	ret = ret ?: draw_ramp(&scratch, 0, xs) ?: draw_ramp(&scratch, 1, ys);
	if (ret) {
		free(places);
	} else {
		invert(target, xs, ys, places);
		target->depth_places = places;
	}
	free(xs);
	free(ys);
	bo_put(scratch.depth);
	if (!target->color)
		bo_put(scratch.color);

	return ret;
}
