/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_VIRGE_H
#define MIPLESS_VIRGE_H

#include "chip.h"
#include "chips/virge/virge_regs.h"

/* The chip steps from the edge to the first pixel in 32nds, erring this far to the right. */
#define VIRGE_PRESTEP_BIAS	(1.0f / 64)

/*
 * A prim is easy if its coordinates stay within 1.5 repeats of those at the planes'
 * origin. With that placed around this repeat, they lie between 0 and 4 repeats,
 * which is within the divider's range for the largest texture.
 */
#define VIRGE_EASY_CENTRE	2

/* Repeats to spare at each end of the divider's range, as pre-steps overshoot the edges. */
#define VIRGE_REPEAT_MARGIN	0.125f

struct virge {
	/* Found by probing. U / W, on raw register values, for one texel. */
	float per_texel;
	float z_step;
	char quirks[64];
	bool unlit_blend_is_black;

	/* What the stream being built has set. */
	const struct bo *color;
	const struct bo *texture;
	u32 texture_offset;
	u32 stride;
	u32 fog;
};

/* The least s and t at a prim's corners, then the greatest, less those at the planes' origin. */
static __always_inline vec4 virge_coordinate_bounds(const struct prim *prim)
{
	const struct lod_plane *tex = &prim->planes.tex;
	const vec4 x = prim->shape.x - prim->planes.x, y = prim->shape.y - prim->planes.y;
	const vec4 q = 1 + x * vec_lane(tex->dx, LANE_Q) + y * vec_lane(tex->dy, LANE_Q);
	const vec4 w = 1 / vec_max(q, vec_splat(1e-9f));
	const vec4 s = (x * vec_lane(tex->dx, LANE_U) + y * vec_lane(tex->dy, LANE_U)) * w;
	const vec4 t = (x * vec_lane(tex->dx, LANE_V) + y * vec_lane(tex->dy, LANE_V)) * w;
	const vec4 a = vec_shuffle(s, t, 0, 4, 1, 5), b = vec_shuffle(s, t, 2, 6, 3, 7);
	const vec4 low = vec_min(a, b), high = vec_max(a, b);

	return vec_shuffle(vec_min(low, vec_swizzle(low, 2, 3, 0, 1)),
			   vec_max(high, vec_swizzle(high, 2, 3, 0, 1)), 0, 1, 4, 5);
}

/* Whether the pass must be lit by white, though it has no colours. */
static inline bool virge_needs_white(const struct virge *virge, const struct pass *pass)
{
	return virge->unlit_blend_is_black && !pass->colored && pass_blends(pass);
}

u32 virge_pass_command(const struct mipless_target *target, const struct pass *pass,
		       bool textured);
void virge_bind_target(const struct mipless_target *target);

chip_emit_fn virge_emit_generic, virge_emit_sse2, virge_emit_avx2;

#endif
