/* SPDX-License-Identifier: MIT */
/*
 * Triangles in window space, where pixel centres lie on whole numbers and y
 * runs down. A triangle owns the centres on its top and left edges.
 */
#ifndef LOD_TRIANGLE_H
#define LOD_TRIANGLE_H

#include "vec.h"

/* Vertices snap to this many steps a pixel, unless the chip's grid is coarser. */
#define LOD_SUBPIXELS	256

enum { LANE_U, LANE_V, LANE_Z, LANE_Q };
enum { LANE_R, LANE_G, LANE_B, LANE_A };

struct lod_vertex {
	vec4 tex;		/* s/w, t/w, depth, 1/w */
	vec4 color;		/* 0 to 255 */
	/* On the chip's grid, for coverage; and as it really is, for the planes. */
	float x;
	float y;
	float true_x;
	float true_y;
	s32 row;		/* the first at or below y */
	u32 outside;		/* a bit for each clip plane */
};

struct lod_plane {
	vec4 at;
	vec4 dx;
	vec4 dy;
};

/*
 * What a triangle interpolates, measured from the origin (x, y).
 *
 * tex.at holds s, t, depth and 1. The steps are those of Q, which is 1/w scaled
 * to 1 at the origin, and of U and V, which are 0 there; s is tex.at + U / Q.
 * So the steps of U and V are also the true derivatives at the origin.
 */
struct lod_planes {
	struct lod_plane tex;
	struct lod_plane color;
	float x;
	float y;
	float w;	/* at the origin */
};

enum { EDGE_UPPER, EDGE_LOWER, EDGE_LONG };
enum { ROW_TOP, ROW_MIDDLE, ROW_END };

/*
 * What a triangle covers. Each edge is given as a whole line, top end first,
 * of which it may use only some rows. The pieces of a cut triangle name their
 * parent's lines, so they round just as its uncut neighbours do.
 */
struct lod_shape {
	/* The corners: top, middle, bottom, and the bottom again or a trapezoid's fourth. */
	vec4 x;
	vec4 y;
	/* The lines, by EDGE_* lane. */
	vec4 x0;
	vec4 y0;
	vec4 x1;
	vec4 y1;
	ivec4 rows;
	float width;
	bool long_on_left;
	bool whole;	/* no piece: its lines end at its corners, which are on the grid */
};

/* Twice the area, positive if clockwise. Exact, as the vertices are snapped. */
static __always_inline double lod_area2(const struct lod_vertex *a, const struct lod_vertex *b,
					const struct lod_vertex *c)
{
	return (double)(b->x - a->x) * (c->y - a->y) - (double)(c->x - a->x) * (b->y - a->y);
}

/* @grid is the steps to a pixel, and @window has x and y in its first lanes. */
static __always_inline void lod_vertex_place(struct lod_vertex *vertex, vec4 window, float grid)
{
	const vec4 steps = { grid, grid, LOD_SUBPIXELS, LOD_SUBPIXELS };
	vec4 snapped = vec_float(vec_round(vec_swizzle(window, 0, 1, 0, 1) * steps)) * (1 / steps);

	vertex->x = snapped[0];
	vertex->y = snapped[1];
	vertex->true_x = snapped[2];
	vertex->true_y = snapped[3];
	vertex->row = vec_ceil(snapped)[1];
}

/*
 * The planes go through the true positions, or a coarse grid would bend the
 * levels of small triangles. Only a sliver that snapping has made much wider
 * takes the snapped ones, lest its values run wild before its edges.
 */
static __always_inline void lod_planes_init(struct lod_planes *planes, const struct lod_vertex *a,
					    const struct lod_vertex *b, const struct lod_vertex *c,
					    float area2, bool coarse, bool colored)
{
	vec4 ab = b->tex - a->tex, ac = c->tex - a->tex;
	vec4 at = a->tex + (ab + ac) * (1.0f / 3);
	float w = 1.0f / at[LANE_Q];
	vec4 scale = { w, w, 1.0f, w };
	vec4 from = { a->x, a->y, a->x, a->y };
	vec4 to = { b->x, b->y, c->x, c->y }, sides = to - from;
	vec4 bx, by, cx, cy, dx, dy, st;

	if (coarse) {
		vec4 true_from = { a->true_x, a->true_y, a->true_x, a->true_y };
		vec4 true_to = { b->true_x, b->true_y, c->true_x, c->true_y };
		vec4 true_sides = true_to - true_from;
		float true_area2 = true_sides[0] * true_sides[3] - true_sides[2] * true_sides[1];

		if (likely(fabsf(true_area2) > fabsf(area2) / 8)) {
			from = true_from;
			sides = true_sides;
			area2 = true_area2;
		}
	}

	from += (sides + vec_swizzle(sides, 2, 3, 0, 1)) * (1.0f / 3);
	sides *= 1.0f / area2;
	bx = vec_lane(sides, 0);
	by = vec_lane(sides, 1);
	cx = vec_lane(sides, 2);
	cy = vec_lane(sides, 3);
	dx = ab * cy - ac * by;
	dy = ac * bx - ab * cx;

	at *= scale;
	st = vec_shuffle(at, vec_splat(0), 0, 1, 4, 5);
	planes->w = w;
	planes->tex.at = at;
	planes->tex.dx = (dx - st * vec_lane(dx, LANE_Q)) * scale;
	planes->tex.dy = (dy - st * vec_lane(dy, LANE_Q)) * scale;
	planes->x = from[0];
	planes->y = from[1];

	if (colored) {
		ab = b->color - a->color;
		ac = c->color - a->color;
		planes->color.at = a->color + (ab + ac) * (1.0f / 3);
		planes->color.dx = ab * cy - ac * by;
		planes->color.dy = ac * bx - ab * cx;
	}
}

static __always_inline vec4 lod_plane_value(const struct lod_plane *plane, float dx, float dy)
{
	return plane->at + plane->dx * dx + plane->dy * dy;
}

/* U, V, depth and Q at a point. */
static __always_inline vec4 lod_tex_value(const struct lod_planes *planes, float x, float y)
{
	return vec_shuffle(vec_splat(0), planes->tex.at, 0, 1, 6, 7) +
	       planes->tex.dx * (x - planes->x) + planes->tex.dy * (y - planes->y);
}

/*
 * S and T times Q, the depth, and Q. s and t are first multiplied by @scale, and lose their
 * whole repeats where @wraps is 1.
 */
static __always_inline struct lod_plane lod_projective(const struct lod_plane *tex, vec4 scale,
						       vec4 wraps)
{
	vec4 at = tex->at * scale;
	vec4 st;

	at -= vec_float(vec_round(at * wraps));
	st = vec_shuffle(at, vec_splat(0), 0, 1, 4, 5);

	return (struct lod_plane){
		.at = at,
		.dx = tex->dx * scale + st * vec_lane(tex->dx, LANE_Q),
		.dy = tex->dy * scale + st * vec_lane(tex->dy, LANE_Q),
	};
}

/* The vertices run from top to bottom. */
static __always_inline void lod_shape_init(struct lod_shape *shape, const struct lod_vertex *a,
					   const struct lod_vertex *b, const struct lod_vertex *c,
					   bool clockwise)
{
	vec4 x = { a->x, b->x, c->x, c->x };
	vec4 y = { a->y, b->y, c->y, c->y };

	shape->x = x;
	shape->y = y;
	shape->x0 = vec_swizzle(x, 0, 1, 0, 0);
	shape->y0 = vec_swizzle(y, 0, 1, 0, 0);
	shape->x1 = vec_swizzle(x, 1, 2, 2, 2);
	shape->y1 = vec_swizzle(y, 1, 2, 2, 2);
	shape->rows = (ivec4){ a->row, b->row, c->row, c->row };
	shape->width = vec_max3(x) - vec_min3(x);
	shape->long_on_left = clockwise;
	shape->whole = true;
}

static __always_inline void lod_order(const struct lod_vertex **upper,
				      const struct lod_vertex **lower)
{
	const struct lod_vertex *a = *upper, *b = *lower;
	bool swap = b->y < a->y;

	*upper = swap ? b : a;
	*lower = swap ? a : b;
}

static __always_inline void lod_sort(const struct lod_vertex **a, const struct lod_vertex **b,
				     const struct lod_vertex **c)
{
	lod_order(a, b);
	lod_order(b, c);
	lod_order(a, b);
}

#endif
