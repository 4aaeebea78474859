// SPDX-License-Identifier: MIT
/* One level for each run of rows, measured at the middle of each row's span. */

#include "cutter.h"

static unsigned int rung_of_row(const struct lod_cutter *cutter,
				const struct lod_polygon *polygon, float y)
{
	float left = INFINITY, right = -INFINITY;
	vec4 slope;

	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_corner *a = &polygon->corners[i];
		const struct lod_corner *b = &polygon->corners[lod_next(polygon, i)];

		if ((a->y <= y) != (b->y <= y)) {
			float x = a->x + (b->x - a->x) * (y - a->y) / (b->y - a->y);

			left = minf(left, x);
			right = maxf(right, x);
		}
	}

	slope = lod_field_slope(cutter->field, (left + right) / 2, y);

	return lod_ladder_find(cutter->ladder, lod_slope_rho2(slope));
}

void lod_cut_rows(const struct lod_cutter *cutter, struct lod_polygon *polygon)
{
	float top = INFINITY, bottom = -INFINITY;
	struct lod_polygon above, below;
	unsigned int run;
	int row, end;

	for (unsigned int i = 0; i < polygon->count; i++) {
		top = minf(top, polygon->corners[i].y);
		bottom = maxf(bottom, polygon->corners[i].y);
	}
	row = ceil_int(top);
	end = ceil_int(bottom);
	if (row == end)
		return;

	run = rung_of_row(cutter, polygon, (float)row);
	while (++row < end) {
		unsigned int rung = rung_of_row(cutter, polygon, (float)row);
		float side[LOD_MAX_CORNERS];

		if (rung == run)
			continue;

		for (unsigned int i = 0; i < polygon->count; i++)
			side[i] = polygon->corners[i].y - ((float)row - 0.5f);
		lod_polygon_split(polygon, side, &above, &below);
		if (!above.count || !below.count)
			break;
		lod_cutter_give(cutter, &above, run);
		lod_polygon_copy(polygon, &below);
		run = rung;
	}
	lod_cutter_give(cutter, polygon, run);
}
