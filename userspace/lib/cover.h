/* SPDX-License-Identifier: MIT */
/* The pixels and depths that the chip gives a triangle, for the CPU to draw. */
#ifndef MIPLESS_COVER_H
#define MIPLESS_COVER_H

#include "draw.h"
#include "lod/span.h"

struct cover {
	struct lod_planes planes;
	struct lod_shape shape;
	struct lod_spans spans;
	int top;
	int left;
	int bottom;	/* these two are just outside */
	int right;
	/* Depth as the chip stores it, from the planes' origin. */
	float depth;
	float depth_dx;
	float depth_dy;
	struct depth_range equal;
};

/* In the depth buffer's units. A stored depth from least to most counts as equal, and stays. */
struct cover_depth {
	int own;
	int least;
	int most;
};

bool cover_init(struct cover *cover, struct draw *draw, const struct triangle *triangle,
		const struct mipless_rect *rect);

static inline void cover_span(const struct cover *cover, int y, int *left, int *right)
{
	lod_span(&cover->spans, &cover->shape, y, left, right);
	*left = maxi(*left, cover->left);
	*right = mini(*right, cover->right);
}

static inline struct cover_depth cover_depth(const struct cover *cover, int x, int y)
{
	const float z = cover->depth + cover->depth_dx * ((float)x - cover->planes.x) +
			cover->depth_dy * ((float)y - cover->planes.y);

	return (struct cover_depth){
		.own = (int)clampf(z, 0, UINT16_MAX),
		.least = (int)clampf(z + cover->equal.low, 0, UINT16_MAX),
		.most = (int)clampf(z + cover->equal.high, 0, UINT16_MAX),
	};
}

#endif
