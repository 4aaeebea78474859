/* SPDX-License-Identifier: MIT */
/*
 * The Rage IIc cannot divide, but it walks quadratics. A coordinate is s + U / Q,
 * with U zero in the middle of the triangle. Putting the line that is nearest to
 * 1 / Q over the triangle in its place leaves a product of two planes.
 */
#ifndef MIPLESS_RAGE2C_FIT_H
#define MIPLESS_RAGE2C_FIT_H

#include "chip.h"

/* In texels: what the quadratic may miss by, and what the chip may lose in walking it. */
#define RAGE2C_FIT_ERROR	0.25f
#define RAGE2C_WALK_ERROR	0.5f
/* Pixels from the centre within which it loses less on the largest texture. */
#define RAGE2C_NEAR		128.0f

/* Vectors of four steps hold S by x, T by x, S by y and T by y. */
struct rage2c_fit {
	vec4 centre;	/* x, y and Q: the middle of the corners' range */
	vec4 reach;	/* half of that range */
	vec4 value;	/* s and t at the centre, twice */
	vec4 steps;	/* of U and V */
	/* The line that stands for 1 / Q: its steps, and its value at the centre. */
	vec4 w_steps;
	float w;
};

/*
 * Most triangles lie so close to their planes' origin that the tangent of 1 / Q there
 * will do. With Q within h of 1, it is off by h^2 / (1 - h).
 */
static __always_inline bool rage2c_is_plain(const struct prim *prim)
{
	const struct lod_plane *tex = &prim->planes.tex;
	const vec4 x = prim->shape.x - prim->planes.x, y = prim->shape.y - prim->planes.y;
	vec4 most = vec_abs(tex->dx * x[0] + tex->dy * y[0]), h, error;

	most = vec_max(most, vec_abs(tex->dx * x[1] + tex->dy * y[1]));
	most = vec_max(most, vec_abs(tex->dx * x[2] + tex->dy * y[2]));
	if (!prim->shape.whole)
		most = vec_max(most, vec_abs(tex->dx * x[3] + tex->dy * y[3]));
	h = vec_lane(most, LANE_Q);
	error = most * prim->material.image->texels * (h * h * (1 / RAGE2C_FIT_ERROR));

	return !vec_unless_ge(vec_splat(1), vec_max((vec_abs(x) + vec_abs(y)) * (1 / RAGE2C_NEAR),
						    vec_swizzle(error, 0, 1, 0, 1) + h));
}

static __always_inline void rage2c_fit_plain(struct rage2c_fit *fit, const struct prim *prim)
{
	const struct lod_plane *tex = &prim->planes.tex;

	fit->centre = (vec4){ prim->planes.x, prim->planes.y };
	fit->value = vec_swizzle(tex->at, LANE_U, LANE_V, LANE_U, LANE_V);
	fit->steps = vec_shuffle(tex->dx, tex->dy, LANE_U, LANE_V, 4 + LANE_U, 4 + LANE_V);
	fit->w_steps = -vec_shuffle(tex->dx, tex->dy, LANE_Q, LANE_Q, 4 + LANE_Q, 4 + LANE_Q);
	fit->w = 1;
}

static __always_inline void rage2c_fit_init(struct rage2c_fit *fit, const struct prim *prim)
{
	const struct lod_planes *planes = &prim->planes;
	const struct lod_plane *tex = &planes->tex;
	const vec4 x = prim->shape.x, y = prim->shape.y;
	vec4 q = (x - planes->x) * vec_lane(tex->dx, LANE_Q) +
		 (y - planes->y) * vec_lane(tex->dy, LANE_Q) + 1;
	vec4 pairs = vec_shuffle(x, y, 0, 4, 1, 5);
	vec4 a = vec_shuffle(pairs, q, 0, 1, 4, 4), b = vec_shuffle(pairs, q, 2, 3, 5, 5);
	vec4 later = vec_shuffle(x, y, 2, 6, 3, 7);
	vec4 c = vec_shuffle(later, q, 0, 1, 6, 6), d = vec_shuffle(later, q, 2, 3, 7, 7);
	vec4 low = vec_min(vec_min(a, b), vec_min(c, d));
	vec4 high = vec_max(vec_max(a, b), vec_max(c, d));
	vec4 q_steps = vec_shuffle(tex->dx, tex->dy, LANE_Q, LANE_Q, 4 + LANE_Q, 4 + LANE_Q);
	vec4 at, inverse, moved;
	float w, spread;

	fit->centre = (high + low) * 0.5f;
	fit->reach = (high - low) * 0.5f;
	at = lod_tex_value(planes, fit->centre[0], fit->centre[1]);
	inverse = 1 / vec_shuffle(at, fit->centre, LANE_Q, LANE_Q, 6, 6);
	moved = at * inverse;
	moved = vec_swizzle(moved, LANE_U, LANE_V, LANE_U, LANE_V);
	w = inverse[2];
	spread = fit->reach[2] * w;

	fit->value = vec_swizzle(tex->at, LANE_U, LANE_V, LANE_U, LANE_V) + moved;
	fit->steps = vec_shuffle(tex->dx, tex->dy, LANE_U, LANE_V, 4 + LANE_U, 4 + LANE_V) -
		     moved * q_steps;
	fit->w_steps = q_steps * -(w * w);
	fit->w = w * (2 + spread * spread / 2 - at[LANE_Q] * w);
}

#endif
