/* SPDX-License-Identifier: MIT */
/* Each row's pixels, for the CPU. It rounds edges as the chip does, or their passes would part. */
#ifndef LOD_SPAN_H
#define LOD_SPAN_H

#include "edge.h"

/* By EDGE_*: on row y, an edge's x is (start + step * y) / unit. */
struct lod_spans {
	s64 start[3];
	s64 step[3];
	s64 unit[3];
};

void lod_spans_init(struct lod_spans *spans, const struct lod_shape *shape,
		    enum lod_edge_rule rule);
void lod_span(const struct lod_spans *spans, const struct lod_shape *shape, int row, int *left,
	      int *right);

#endif
