// SPDX-License-Identifier: MIT
/*
 * Cutting for chips whose setup engine takes vertices on a grid.
 *
 * The grid seldom has a point on an edge, and a corner beside the edge would
 * leave a crack against the triangle across it. But a crack is only a crack if
 * a pixel's centre falls in it. So look along the edge for a grid point whose
 * bend changes no row's first pixel. On an edge that runs almost along the grid
 * the nearest may be far away; it then becomes a corner of its own, a knot, and
 * the search goes on between it and the other end.
 */

#include <stdlib.h>

#include "polygon.h"

#define MAX_KNOTS	3
/* Beside an edge that runs almost along the grid, even a wide sliver may be empty. */
#define FREE_TRIES	8
/* A long cut gets only this share of its slack, as a miss misplaces more pixels than this. */
#define LEAST_SLACK	0.25f
#define SLACK_PIXELS	24.0f

#define NOT_COUNTED	INT64_MIN

struct point {
	int x;
	int y;
};

static s64 divide_down(s64 a, s64 b)
{
	return a / b - (a % b < 0);
}

/* The sum of floor((start + i * step) / unit) for i below count, by Euclid's algorithm. */
static s64 floor_sum(s64 count, s64 unit, s64 step, s64 start)
{
	s64 sum = 0;

	while (count > 0) {
		s64 whole_step = divide_down(step, unit), whole_start = divide_down(start, unit);
		s64 top, swap;

		sum += whole_step * (count * (count - 1) / 2) + whole_start * count;
		step -= whole_step * unit;
		top = step * count + start - whole_start * unit;
		if (top < unit)
			break;
		count = top / unit;
		start = top % unit;
		swap = unit;
		unit = step;
		step = swap;
	}

	return sum;
}

static int rows_before(int y, int grid)
{
	return (y + grid - 1) >> __builtin_ctz(grid);
}

/* Over the rows from @a down to @b, the sum of the first pixels not left of the line. */
static s64 first_pixels(struct point a, struct point b, int grid)
{
	s64 first = rows_before(a.y, grid), dx = b.x - a.x, dy = b.y - a.y;

	return floor_sum(rows_before(b.y, grid) - first, grid * dy, grid * dx,
			 a.x * dy + dx * (first * grid - a.y) + grid * dy - 1);
}

struct search {
	struct point top;
	struct point bottom;
	int grid;
	int length;		/* along the longer axis */
	int failures;
	int hopeless;		/* twice the area of a sliver not worth counting */
	s64 pixels;		/* first_pixels() of the edge, or NOT_COUNTED */
};

/* A bend moves every row the same way, so equal sums mean equal rows. */
static bool is_harmless(struct search *search, struct point p, int area2)
{
	const int grid = search->grid;

	if (!area2)
		return true;
	if (area2 > search->hopeless)
		return false;
	if (search->pixels == NOT_COUNTED)
		search->pixels = first_pixels(search->top, search->bottom, grid);
	if (first_pixels(search->top, p, grid) + first_pixels(p, search->bottom, grid) ==
	    search->pixels)
		return true;

	/* Thinner slivers are likelier to be empty, and this bounds the counting. */
	if (++search->failures > FREE_TRIES)
		search->hopeless -= search->hopeless / 4;

	return false;
}

/* Try the grid points on either side of the edge, @along from its top. */
static bool try_at(struct search *search, int along, struct point *p)
{
	int dx = search->bottom.x - search->top.x, dy = search->bottom.y - search->top.y;
	int length = search->length, shorter = mini(abs(dx), dy);
	int across = along * shorter / length, rest = along * shorter % length;

	for (int i = 0; i < 2; i++) {
		bool up = (2 * rest > length) != i;
		int x = dy == length ? across + up : along, y = dy == length ? along : across + up;

		*p = (struct point){ search->top.x + (dx < 0 ? -x : x), search->top.y + y };
		if (is_harmless(search, *p, up ? length - rest : rest))
			return true;
	}

	return false;
}

static struct point on_grid(const struct lod_corner *corner, int grid)
{
	return (struct point){ (int)lrintf(corner->x * (float)grid),
			       (int)lrintf(corner->y * (float)grid) };
}

/* How far from @a to @b the nearest harmless point to @t is. Only a near end counts as one. */
static float find_corner(const struct lod_corner *a, const struct lod_corner *b, float t,
			 float share, int grid, float cut_length, struct lod_corner *corner,
			 bool *near)
{
	const struct lod_corner *top = a->y <= b->y ? a : b, *bottom = top == a ? b : a;
	struct search search = { on_grid(top, grid), on_grid(bottom, grid), grid };
	int length = maxi(abs(search.bottom.x - search.top.x), search.bottom.y - search.top.y);
	int wanted = (int)lrintf((top == a ? t : 1 - t) * (float)length);
	float most = minf(share, 1) * (float)length;
	int slack = maxi(grid / 2, (int)lrintf(clampf(2 * SLACK_PIXELS * (float)grid / cut_length,
						      LEAST_SLACK * most, most)));
	struct point p;

	search.length = length;
	search.hopeless = length;
	search.pixels = NOT_COUNTED;

	for (int miss = 0; length && abs(miss) <= length; miss = (miss <= 0) - miss) {
		int along = wanted + miss, margin = abs(miss) > slack;

		if (along < margin || along > length - margin || !try_at(&search, along, &p))
			continue;

		t = (float)(top == a ? along : length - along) / (float)length;
		*corner = (struct lod_corner){
			.x = (float)p.x / (float)grid,
			.y = (float)p.y / (float)grid,
			.value = a->value + (b->value - a->value) * t,
		};
		*near = !margin;
		return t;
	}

	*corner = t < 0.5f ? *a : *b;
	*near = true;

	return t;
}

/* Find one end of @cut, of about @length, on the grid, adding knots to @polygon as needed. */
void lod_grid_end(struct lod_polygon *polygon, struct lod_cut *cut, int end, float length)
{
	struct lod_corner *corners = polygon->corners;
	float t = clampf(cut->t[end], 0, 1), slack = cut->slack[end];

	for (int knots = 0;; knots++) {
		unsigned int edge = cut->edge[end];
		bool near;
		float at = find_corner(&corners[edge], &corners[lod_next(polygon, edge)], t, slack,
				       (int)polygon->grid, length, &cut->ends[end], &near);

		if (near || knots == MAX_KNOTS || polygon->count + 2 > LOD_MAX_CORNERS)
			return;

		memmove(&corners[edge + 2], &corners[edge + 1],
			(polygon->count++ - edge - 1) * sizeof(*corners));
		corners[edge + 1] = cut->ends[end];
		cut->edge[!end] += cut->edge[!end] > edge;
		cut->edge[end] += t > at;
		slack /= t > at ? 1 - at : at;
		t = t > at ? (t - at) / (1 - at) : t / at;
	}
}
