/* SPDX-License-Identifier: MIT */
/* Polygons that can be cut again and again, and still tile their triangle. */
#ifndef LOD_POLYGON_H
#define LOD_POLYGON_H

#include "triangle.h"

#define LOD_MAX_CORNERS	16
/* The most cuts that lead from a triangle to one piece. It bounds every recursion. */
#define LOD_MAX_DEPTH	96

/* Shared by all the pieces of one triangle. */
struct lod_limit {
	int steps;		/* left; each attempt at a cut takes one, and the user may too */
	bool reached;		/* a cut has been refused */
};

struct lod_corner {
	vec4 line;	/* that the edge to the next corner lies on: x0, y0, x1, y1 */
	float x;
	float y;
	float value;	/* the user's; a cut interpolates it */
};

/* Clockwise, and convex but for what a grid has moved. */
struct lod_polygon {
	unsigned int count;
	unsigned int grid;	/* steps to a pixel that corners must keep to, or 0 */
	struct lod_limit *limit;
	u8 depth;		/* cuts that led to it */
	bool trapezoid;		/* from lod_polygon_flatten() */
	bool fan;		/* it tiles from its first corner; or else as these say */
	u8 triangles[LOD_MAX_CORNERS - 2][3];
	struct lod_corner corners[LOD_MAX_CORNERS];
};

/* A straight cut from one edge to another. */
struct lod_cut {
	unsigned int edge[2];	/* where the outline enters, and leaves, the part cut off */
	float t[2];		/* how far along each */
	float slack[2];		/* and the most that a grid may miss that by */
	float bend_pixels;	/* on a grid: what a further corner must put right, or 0 for none */
	struct lod_corner ends[2];	/* once made */
};

struct lod_segment {
	float x;
	float y;
	float dx;
	float dy;
};

static inline unsigned int lod_next(const struct lod_polygon *polygon, unsigned int corner)
{
	return corner + 1 == polygon->count ? 0 : corner + 1;
}

static inline bool lod_corners_coincide(const struct lod_corner *a, const struct lod_corner *b)
{
	return a->x == b->x && a->y == b->y;
}

/* A line is given from its top end. */
static inline vec4 lod_line_between(const struct lod_corner *a, const struct lod_corner *b)
{
	if (a->y < b->y)
		return (vec4){ a->x, a->y, b->x, b->y };

	return (vec4){ b->x, b->y, a->x, a->y };
}

static inline struct lod_segment lod_polygon_edge(const struct lod_polygon *polygon,
						  unsigned int edge)
{
	const struct lod_corner *a = &polygon->corners[edge];
	const struct lod_corner *b = &polygon->corners[lod_next(polygon, edge)];

	return (struct lod_segment){ a->x, a->y, b->x - a->x, b->y - a->y };
}

/* From the first end to the second, before a grid moves them. */
static inline struct lod_segment lod_cut_chord(const struct lod_polygon *polygon,
					       const struct lod_cut *cut)
{
	const struct lod_segment a = lod_polygon_edge(polygon, cut->edge[0]);
	const struct lod_segment b = lod_polygon_edge(polygon, cut->edge[1]);
	const float x = a.x + a.dx * cut->t[0], y = a.y + a.dy * cut->t[0];

	return (struct lod_segment){ x, y, b.x + b.dx * cut->t[1] - x, b.y + b.dy * cut->t[1] - y };
}

static inline unsigned int lod_polygon_shapes(const struct lod_polygon *polygon)
{
	return polygon->count - 2 - polygon->trapezoid;
}

void lod_polygon_init(struct lod_polygon *polygon, const struct lod_vertex *const *vertices,
		      unsigned int count, unsigned int grid, struct lod_limit *limit);
void lod_polygon_copy(struct lod_polygon *to, const struct lod_polygon *from);
float lod_polygon_area(const struct lod_polygon *polygon);
void lod_polygon_centre(const struct lod_polygon *polygon, float *x, float *y);
void lod_polygon_depths(const struct lod_polygon *polygon, const struct lod_planes *planes,
			float *side, float *near, float *far);
unsigned int lod_polygon_crossings(const struct lod_polygon *polygon, const float *side,
				   struct lod_cut *cut);
void lod_cut_narrow_slack(const struct lod_polygon *polygon, struct lod_cut *cut, float pixels);
float lod_cut_area(const struct lod_polygon *polygon, const struct lod_cut *cut);
bool lod_polygon_cut(const struct lod_polygon *polygon, struct lod_cut *cut,
		     struct lod_polygon *off, struct lod_polygon *rest);
void lod_polygon_split(const struct lod_polygon *polygon, const float *side,
		       struct lod_polygon *negative, struct lod_polygon *rest);
bool lod_polygon_divide(const struct lod_polygon *polygon, struct lod_polygon parts[2]);
bool lod_polygon_split_or_divide(const struct lod_polygon *polygon, const float *side,
				 struct lod_polygon parts[2]);

/* grid.c */
void lod_grid_end(struct lod_polygon *polygon, struct lod_cut *cut, int end,
		  const struct lod_segment *chord);
bool lod_grid_bend(const struct lod_segment *chord, const struct lod_corner *end, int grid,
		   float pixels, struct lod_corner *bend);

/* tile.c */
bool lod_polygon_tile(struct lod_polygon *polygon);
bool lod_polygon_flatten(struct lod_polygon *polygon);
bool lod_polygon_shape(const struct lod_polygon *polygon, unsigned int index,
		       struct lod_shape *shape);
void lod_polygon_gradient(const struct lod_polygon *polygon, unsigned int index,
			  const struct lod_planes *origin, struct lod_plane *plane, int lane);

#endif
