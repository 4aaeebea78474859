// SPDX-License-Identifier: MIT
/* A clear is a rectangle like any other, so no chip needs its 2D engine. */

#include "device.h"
#include "error.h"

int mipless_clear(struct mipless_target *target, unsigned int buffers, const uint8_t color[4],
		  float depth)
{
	struct mipless_device *device = target->device;
	float right = (float)target->width - 0.5f, bottom = (float)target->height - 0.5f;
	struct pass pass = {
		.depth_test = MIPLESS_ALWAYS,
		.depth_write = buffers & MIPLESS_CLEAR_DEPTH && target->depth,
		.colored = true,
	};
	/* One trapezoid: the long edge on the left, and the lower one on the right. */
	struct prim prim = {
		.planes.tex.at = { 0, 0, DEPTH_NEAR, 1 },
		.shape = {
			.x0 = { right, right }, .y0 = vec_splat(-0.5f),
			.x1 = { right, right }, .y1 = vec_splat(bottom),
			.rows = { 0, 0, (s32)target->height },
			.width = right,
			.long_on_left = true,
		},
		.material.pass = &pass,
	};

	if (buffers & ~(MIPLESS_CLEAR_COLOR | MIPLESS_CLEAR_DEPTH))
		return fail(-EINVAL, "unknown buffers %#x", buffers);
	if (buffers & MIPLESS_CLEAR_DEPTH && !(depth >= 0 && depth <= 1))
		return fail(-EINVAL, "depth %g is outside 0 to 1", depth);
	if (buffers & MIPLESS_CLEAR_COLOR && !color)
		return fail(-EINVAL, "no colour to clear to");

	if (pass.depth_write)
		prim.planes.tex.at[LANE_Z] += depth * DEPTH_RANGE;
	if (buffers & MIPLESS_CLEAR_COLOR)
		prim.planes.color.at = vec_from_bytes(color);
	else if (pass.depth_write)
		pass.blend = BLEND_VERTEX_ALPHA;	/* of 0, for want of a colour mask */
	else
		return 0;

	device->chip->emit[device->simd](target, &(const struct prim *){ &prim }, 1);

	return device->stream.error ? mipless_flush(device) : 0;
}
