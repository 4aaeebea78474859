// SPDX-License-Identifier: MIT
/* One level for each run of rows, measured at the middle of each row's span. */

#include "cutter.h"

/* For the four rows from @row down. */
static vec4 rho2_of_rows(const struct lod_cutter *cutter, const struct lod_polygon *polygon,
			 int row)
{
	const vec4 y = (float)row + (vec4){ 0, 1, 2, 3 };
	vec4 right = vec_splat(INFINITY), left = -right;

	/* The outline is clockwise, so edges that run down are on the right. */
	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_segment edge = lod_polygon_edge(polygon, i);
		const vec4 x = edge.x + edge.dx / edge.dy * (y - edge.y);

		if (edge.dy > 0)
			right = vec_min(x, right);
		else if (edge.dy < 0)
			left = vec_max(x, left);
	}

	return lod_field_rho2(cutter->field, (left + right) / 2, y);
}

void lod_cut_rows(const struct lod_cutter *cutter, struct lod_polygon *polygon)
{
	float top = INFINITY, bottom = -INFINITY;
	struct lod_polygon above, below;
	unsigned int run;
	int row, end;
	vec4 rho2;

	for (unsigned int i = 0; i < polygon->count; i++) {
		top = minf(top, polygon->corners[i].y);
		bottom = maxf(bottom, polygon->corners[i].y);
	}
	row = ceil_int(top);
	end = ceil_int(bottom);
	if (row == end)
		return;

	rho2 = rho2_of_rows(cutter, polygon, row);
	run = lod_ladder_find(cutter->ladder, rho2[0]);
	for (unsigned int n = 1; ++row < end; n++) {
		float side[LOD_MAX_CORNERS];
		unsigned int rung;

		if (n % 4 == 0)
			rho2 = rho2_of_rows(cutter, polygon, row);
		rung = lod_ladder_find(cutter->ladder, rho2[n % 4]);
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
