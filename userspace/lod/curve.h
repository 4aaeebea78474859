/* SPDX-License-Identifier: MIT */
/* Where the curves between levels lie, measured along straight segments. */
#ifndef LOD_CURVE_H
#define LOD_CURVE_H

#include "ladder.h"
#include "polygon.h"
#include "rho.h"

/* Levels for each relative change in nearness: 2 / ln 2. */
#define LOD_LEVELS_PER_RATIO	2.885f

/* What goes wrong if a segment is taken as it is. */
struct lod_error {
	float levels;		/* at the worst */
	float pixels;		/* that get the wrong level, roughly */
	float t;		/* where along the segment it is worst */
};

static inline unsigned int lod_rung_at(const struct lod_ladder *ladder, float nearness)
{
	nearness *= nearness;

	return lod_ladder_find(ladder, 1.0f / (nearness * nearness));
}

/* The rungs between two corners. One that is all but on a boundary does not count beyond it. */
static inline void lod_rungs_between(const struct lod_ladder *ladder, float nearest, float farthest,
				     unsigned int *first, unsigned int *last)
{
	const float on_boundary = 1.002f;

	*last = lod_rung_at(ladder, farthest * on_boundary);
	*first = mini((int)lod_rung_at(ladder, nearest / on_boundary), (int)*last);
}

static inline vec4 lod_nearness_along(const struct lod_field *field,
				      const struct lod_segment *segment, vec4 t)
{
	return lod_field_nearness(field, segment->x + segment->dx * t,
				  segment->y + segment->dy * t);
}

float lod_curve_crossing(const struct lod_field *field, const struct lod_segment *edge,
			 float boundary, float from, float to, float *slope);
struct lod_error lod_curve_fit(const struct lod_field *field, const struct lod_segment *chord,
			       float boundary, float *shift);
struct lod_error lod_curve_bulge(const struct lod_field *field, const struct lod_ladder *ladder,
				 const struct lod_polygon *polygon, unsigned int edge);
void lod_curve_across(const struct lod_field *field, const struct lod_segment *segment, float t,
		      const struct lod_polygon *polygon, float *side);

#endif
