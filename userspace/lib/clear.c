// SPDX-License-Identifier: MIT
/* A clear is two triangles like any others, so no chip needs its 2D engine. */

#include "device.h"
#include "error.h"

int target_fill(struct mipless_target *target, const struct pass *pass,
		const struct lod_planes *planes)
{
	struct mipless_device *device = target->device;
	float right = (float)target->width - 0.5f, bottom = (float)target->height - 0.5f;
	const struct lod_vertex top_left = { .x = 0, .y = -0.5f };
	const struct lod_vertex top_right = { .x = right, .y = -0.5f };
	const struct lod_vertex bottom_left = { .x = 0, .y = bottom, .row = (s32)target->height };
	const struct lod_vertex bottom_right = { .x = right, .y = bottom, .row = bottom_left.row };
	struct prim prims[2] = { { .planes = *planes, .material.pass = pass } };

	prims[1] = prims[0];
	lod_shape_init(&prims[0].shape, &top_left, &top_right, &bottom_right, true);
	lod_shape_init(&prims[1].shape, &top_left, &bottom_left, &bottom_right, false);
	device->chip->emit[device->simd](target, (const struct prim *[]){ prims, prims + 1 }, 2);

	return device->stream.error ? mipless_flush(device) : 0;
}

int mipless_clear(struct mipless_target *target, unsigned int buffers, const uint8_t color[4],
		  float depth)
{
	const struct pass pass = {
		.depth_test = MIPLESS_ALWAYS,
		.depth_write = buffers & MIPLESS_CLEAR_DEPTH && target->depth,
		.keep_color = !(buffers & MIPLESS_CLEAR_COLOR),
		.colored = true,
		.alpha_test = MIPLESS_ALWAYS,
		.blend_src = MIPLESS_FACTOR_ONE,
	};
	struct lod_planes planes = { .tex.at = { 0, 0, DEPTH_NEAR, 1 }, .w = 1 };

	if (!target->color)
		return fail(-EINVAL, "the target is a depth buffer alone");
	if (buffers & ~(MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH))
		return fail(-EINVAL, "unknown buffers %#x", buffers);
	if (buffers & MIPLESS_CLEAR_DEPTH && !(depth >= 0 && depth <= 1))
		return fail(-EINVAL, "depth %g is outside 0 to 1", depth);
	if (!pass.keep_color && !color)
		return fail(-EINVAL, "no colour to clear to");
	if (pass.keep_color && !pass.depth_write)
		return 0;

	if (pass.depth_write) {
		planes.tex.at[LANE_Z] += depth * DEPTH_RANGE;
		repeat_forget(&target->device->draw, target->history);
	}
	if (pass.depth_write && target->device->no_model)
		target->dropped_clear = (u16)planes.tex.at[LANE_Z];
	if (!pass.keep_color)
		planes.color.at = vec_from_bytes(color);

	return target_fill(target, &pass, &planes);
}
