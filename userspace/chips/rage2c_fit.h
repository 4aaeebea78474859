/* SPDX-License-Identifier: MIT */
/*
 * The Rage IIc cannot divide, but it walks quadratics. A coordinate is s + U / Q,
 * with U zero in the middle of the triangle. Putting the line that is nearest to
 * 1 / Q over the triangle in its place leaves a product of two planes.
 */
#ifndef MIPLESS_RAGE2C_FIT_H
#define MIPLESS_RAGE2C_FIT_H

#include "prim.h"

/* Vectors of four steps hold S by x, T by x, S by y and T by y. */
struct rage2c_fit {
	vec4 centre;	/* x, y and Q: the middle of the corners' range */
	vec4 reach;	/* half of that range */
	vec4 value;	/* s and t at the centre, twice */
	vec4 steps;	/* of U and V */
	vec4 q_steps;
	float q;	/* at the centre */
	float w;	/* one over the middle of Q's range */
};

static __always_inline void rage2c_fit_init(struct rage2c_fit *fit, const struct prim *prim)
{
	const struct lod_planes *planes = &prim->planes;
	const struct lod_plane *tex = &planes->tex;
	const vec4 x = prim->shape.x, y = prim->shape.y;
	vec4 q = (x - planes->x) * vec_lane(tex->dx, LANE_Q) +
		 (y - planes->y) * vec_lane(tex->dy, LANE_Q) + 1;
	vec4 pairs = vec_shuffle(x, y, 0, 4, 1, 5);
	vec4 a = vec_shuffle(pairs, q, 0, 1, 4, 4), b = vec_shuffle(pairs, q, 2, 3, 5, 5);
	vec4 c = vec_shuffle(vec_shuffle(x, y, 2, 6, 3, 7), q, 0, 1, 6, 6);
	vec4 low = vec_min(vec_min(a, b), c), high = vec_max(vec_max(a, b), c);
	vec4 at, inverse, moved;

	fit->centre = (high + low) * 0.5f;
	fit->reach = (high - low) * 0.5f;
	at = lod_tex_value(planes, fit->centre[0], fit->centre[1]);
	inverse = 1 / vec_shuffle(at, fit->centre, LANE_Q, LANE_Q, 6, 6);
	moved = at * inverse;
	moved = vec_swizzle(moved, LANE_U, LANE_V, LANE_U, LANE_V);

	fit->value = vec_swizzle(tex->at, LANE_U, LANE_V, LANE_U, LANE_V) + moved;
	fit->q_steps = vec_shuffle(tex->dx, tex->dy, LANE_Q, LANE_Q, 4 + LANE_Q, 4 + LANE_Q);
	fit->steps = vec_shuffle(tex->dx, tex->dy, LANE_U, LANE_V, 4 + LANE_U, 4 + LANE_V) -
		     moved * fit->q_steps;
	fit->q = at[LANE_Q];
	fit->w = inverse[2];
}

/* How far Q strays from the middle of its range, as a share of that. */
static __always_inline float rage2c_fit_spread(const struct rage2c_fit *fit)
{
	return fit->reach[2] * fit->w;
}

#endif
