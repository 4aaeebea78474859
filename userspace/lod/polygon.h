/* SPDX-License-Identifier: MIT */
/* Convex polygons that can be cut again and again, and still tile their triangle. */
#ifndef LOD_POLYGON_H
#define LOD_POLYGON_H

#include "triangle.h"

#define LOD_MAX_CORNERS	16

struct lod_corner {
	vec4 line;	/* that the edge to the next corner lies on: x0, y0, x1, y1 */
	float x;
	float y;
	float value;	/* the user's; a cut interpolates it */
};

/* Clockwise. */
struct lod_polygon {
	unsigned int count;
	unsigned int grid;	/* steps to a pixel that corners must keep to, or 0 */
	bool trapezoid;		/* from lod_polygon_flatten() */
	struct lod_corner corners[LOD_MAX_CORNERS];
};

/* A straight cut from one edge to another. */
struct lod_cut {
	unsigned int edge[2];	/* where the outline enters, and leaves, the part cut off */
	float t[2];		/* how far along each */
	float slack[2];		/* and the most that a grid may miss that by */
	struct lod_corner ends[2];	/* once made */
};

static inline unsigned int lod_next(const struct lod_polygon *polygon, unsigned int corner)
{
	return corner + 1 == polygon->count ? 0 : corner + 1;
}

static inline unsigned int lod_polygon_shapes(const struct lod_polygon *polygon)
{
	return polygon->count - 2 - polygon->trapezoid;
}

void lod_polygon_init(struct lod_polygon *polygon, const struct lod_vertex *const *vertices,
		      unsigned int count, unsigned int grid);
void lod_polygon_copy(struct lod_polygon *to, const struct lod_polygon *from);
float lod_polygon_area(const struct lod_polygon *polygon);
void lod_polygon_centre(const struct lod_polygon *polygon, float *x, float *y);
void lod_polygon_depths(const struct lod_polygon *polygon, const struct lod_planes *planes,
			float *side, float *near, float *far);
unsigned int lod_polygon_crossings(const struct lod_polygon *polygon, const float *side,
				   struct lod_cut *cut);
bool lod_polygon_cut(const struct lod_polygon *polygon, struct lod_cut *cut,
		     struct lod_polygon *off, struct lod_polygon *rest);
void lod_polygon_split(const struct lod_polygon *polygon, const float *side,
		       struct lod_polygon *negative, struct lod_polygon *rest);
void lod_polygon_divide(const struct lod_polygon *polygon, struct lod_polygon *first,
			struct lod_polygon *second);
bool lod_polygon_flatten(struct lod_polygon *polygon);
bool lod_polygon_shape(const struct lod_polygon *polygon, unsigned int index,
		       struct lod_shape *shape);
void lod_polygon_gradient(const struct lod_polygon *polygon, unsigned int index,
			  const struct lod_planes *origin, struct lod_plane *plane, int lane);

/* grid.c */
void lod_grid_end(struct lod_polygon *polygon, struct lod_cut *cut, int end, float length);

#endif
