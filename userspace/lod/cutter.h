/* SPDX-License-Identifier: MIT */
/* Ways to cut a polygon into pieces that each take one rung of a ladder. */
#ifndef LOD_CUTTER_H
#define LOD_CUTTER_H

#include "ladder.h"
#include "polygon.h"
#include "rho.h"

struct lod_cutter {
	const struct lod_field *field;
	const struct lod_ladder *ladder;
	float least_area;	/* pixels that make a piece worth cutting off */
	float tolerance;	/* pixels that one straight cut may misplace */
	float allowance;	/* triangles that it should keep within */
	/* May change the values of the piece's corners. */
	void (*piece)(void *opaque, struct lod_polygon *piece, unsigned int rung);
	void *opaque;
	bool trapezoids;	/* pieces may be flattened */
	float straight2;	/* private: the square of a length that needs no closer look */
};

static inline void lod_cutter_give(const struct lod_cutter *cutter, struct lod_polygon *piece,
				   unsigned int rung)
{
	if (cutter->trapezoids)
		lod_polygon_flatten(piece);
	cutter->piece(cutter->opaque, piece, rung);
}

void lod_cut_exact(struct lod_cutter *cutter, struct lod_polygon *polygon);
void lod_cut_rows(const struct lod_cutter *cutter, struct lod_polygon *polygon);

#endif
