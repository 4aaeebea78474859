// SPDX-License-Identifier: MIT

#include "span.h"

static void set_edge(struct lod_spans *spans, int edge, s64 x, int row, s64 step, s64 unit)
{
	spans->start[edge] = x - step * row;
	spans->step[edge] = step;
	spans->unit[edge] = unit > 0 ? unit : 1;
}

static void set_exact(struct lod_spans *spans, const struct lod_shape *shape, int edge)
{
	const s64 x = lrintf(shape->x0[edge] * LOD_SUBPIXELS);
	const s64 y = lrintf(shape->y0[edge] * LOD_SUBPIXELS);
	const s64 run = lrintf(shape->x1[edge] * LOD_SUBPIXELS) - x;
	const s64 rise = lrintf(shape->y1[edge] * LOD_SUBPIXELS) - y;

	set_edge(spans, edge, x * rise - run * y, 0, run * LOD_SUBPIXELS, rise * LOD_SUBPIXELS);
}

void lod_spans_init(struct lod_spans *spans, const struct lod_shape *shape, enum lod_edge_rule rule)
{
	const ivec4 top = vec_ceil(shape->y0);
	const struct lod_edges edges = lod_edges_at(shape, top);
	const ivec4 step = (ivec4)-edges.step;
	const ivec4 drops = lod_stepper_drop(step);

	for (int edge = 0; edge < 3; edge++) {
		const int drop = rule == LOD_EDGES_BRESENHAM ? drops[edge] :
				 rule == LOD_EDGES_16_BITS ? LOD_EDGE_BITS - 16 : 0;

		if (rule == LOD_EDGES_EXACT)
			set_exact(spans, shape, edge);
		else
			set_edge(spans, edge, (s32)edges.x[edge] >> drop, top[edge],
				 step[edge] >> drop, LOD_EDGE_ONE >> drop);
	}
}

/* The first pixel that is not left of an edge. */
static int first_pixel(const struct lod_spans *spans, int edge, int row)
{
	const s64 x = spans->start[edge] + spans->step[edge] * row;

	return (int)(x / spans->unit[edge] + (x % spans->unit[edge] > 0));
}

/* The pixels [*left, *right) of one of the shape's rows. */
void lod_span(const struct lod_spans *spans, const struct lod_shape *shape, int row, int *left,
	      int *right)
{
	const int edge = row < shape->rows[ROW_MIDDLE] ? EDGE_UPPER : EDGE_LOWER;

	*left = first_pixel(spans, shape->long_on_left ? EDGE_LONG : edge, row);
	*right = first_pixel(spans, shape->long_on_left ? edge : EDGE_LONG, row);
}
