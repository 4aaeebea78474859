/* SPDX-License-Identifier: MIT */
/* Edge setup for the chips that walk trapezoids. */
#ifndef LOD_EDGE_H
#define LOD_EDGE_H

#include "triangle.h"

#define LOD_EDGE_BITS	20
#define LOD_EDGE_ONE	(1 << LOD_EDGE_BITS)

/* How a chip finds where an edge crosses a row. */
enum lod_edge_rule {
	LOD_EDGES_EXACT,	/* a setup engine */
	LOD_EDGES_20_BITS,	/* by lod_edges_at() */
	LOD_EDGES_16_BITS,	/* the same, with bits dropped at the line's top */
	LOD_EDGES_BRESENHAM,	/* by lod_steppers_from() */
};

/* Fixed point, by EDGE_* lane. A span runs from ceil(left) to before ceil(right). */
struct lod_edges {
	uvec4 x;
	uvec4 step;	/* for one row up */
};

/*
 * A walk depends on its line alone: it is rounded once, at the line's bottom
 * row, and stepped in integers to @rows. Doubles hold the quotient so closely
 * that every code path rounds it alike. Together these leave no crack. Rounding
 * is downwards, so a line through a pixel's centre never drifts past it.
 */
static __always_inline struct lod_edges lod_edges_at(const struct lod_shape *shape, ivec4 rows)
{
	const double down = 0.4999;
	ivec4 bottom = vec_ceil(shape->y1) - 1;
	vec4 rise = vec_max(shape->y1 - shape->y0, vec_splat(1e-6f));
	vec4 up = shape->y1 - vec_float(bottom);
	vec4 run = (shape->x0 - shape->x1) * LOD_EDGE_ONE;
	vec4 from = shape->x1 * LOD_EDGE_ONE;
	struct lod_edges edges;

#if defined(VEC_SSE2) && defined(__AVX2__)
	__m256d step = _mm256_cvtps_pd(run) / _mm256_cvtps_pd(rise);

	edges.step = (uvec4)_mm256_cvtpd_epi32(step - down);
	edges.x = (uvec4)_mm256_cvtpd_epi32(_mm256_cvtps_pd(from) - down +
					    step * _mm256_cvtps_pd(up));
#else
	double a = (double)run[0] / rise[0];
	double b = (double)run[1] / rise[1];
	double c = (double)run[2] / rise[2];

	/* A step too large to hold belongs to an edge of one row, which never takes it. */
	edges.step = (uvec4){ lrint(a - down), lrint(b - down), lrint(c - down), 0 };
	edges.x = (uvec4){ lrint(from[0] - down + a * up[0]), lrint(from[1] - down + b * up[1]),
			   lrint(from[2] - down + c * up[2]), 0 };
#endif
	edges.x += edges.step * (uvec4)(bottom - rows);

	return edges;
}

/* Each edge at the lowest row that the shape uses it for. */
static __always_inline struct lod_edges lod_edges_upwards(const struct lod_shape *shape)
{
	return lod_edges_at(shape, vec_swizzle(shape->rows, ROW_MIDDLE, ROW_END, ROW_END,
					       ROW_END) - 1);
}

/*
 * Edges for a chip that steps downwards by Bresenham's rule. For each row, add
 * step to error; then, while error is not negative, move x a pixel and take
 * unit from error. x is the first pixel that is not left of the edge.
 */
struct lod_steppers {
	ivec4 x;
	ivec4 error;	/* from -unit to -1 */
	ivec4 step;	/* below 2^17 */
	ivec4 unit;	/* a power of two, at most 2^16 */
	ivec4 leftwards;	/* all ones where x falls */
};

/* Each edge at its line's top row, and how far below that the shape first uses it. */
struct lod_tops {
	struct lod_edges edges;
	ivec4 rows;
};

static __always_inline struct lod_tops lod_tops(const struct lod_shape *shape)
{
	ivec4 top = vec_ceil(shape->y0);

	return (struct lod_tops){
		.edges = lod_edges_at(shape, top),
		.rows = vec_swizzle(shape->rows, ROW_TOP, ROW_MIDDLE, ROW_TOP, ROW_TOP) - top,
	};
}

/* The bits of fraction that a stepper has no room for. */
static __always_inline ivec4 lod_stepper_drop(ivec4 step)
{
	vec4 size = vec_max(vec_abs(vec_float(step)) * 1.01f, vec_splat(LOD_EDGE_ONE));

	return ((ivec4)size >> 23) - 127 - 16;
}

/*
 * Each edge at the highest row that the shape uses it for. Like the walk that
 * they come from, they depend on the line alone.
 */
static __always_inline struct lod_steppers lod_steppers_from(const struct lod_tops *tops)
{
	ivec4 step = (ivec4)-tops->edges.step;
	ivec4 drop = lod_stepper_drop(step), bits = LOD_EDGE_BITS - drop;
	struct lod_steppers out;
	ivec4 x, rest;

	step >>= drop;
	x = ((ivec4)tops->edges.x >> drop) + step * tops->rows;
	out.unit = 1 << bits;
	out.x = (x + out.unit - 1) >> bits;
	out.leftwards = step < 0;
	out.step = (step ^ out.leftwards) - out.leftwards;
	rest = -x & (out.unit - 1);
	out.error = (out.leftwards & (rest - out.unit)) | (~out.leftwards & (-rest - 1));

	return out;
}

#endif
