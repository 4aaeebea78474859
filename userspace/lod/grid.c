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
 *
 * Even the nearest point misses the ideal cut by part of a step, which adds up
 * along a long cut. A corner inside the polygon, a bend, can be any grid point,
 * so one near the end brings the rest of the cut back to its line.
 */

#include <stdlib.h>

#include "polygon.h"

#define MAX_KNOTS	3
/* Beside an edge that runs almost along the grid, even a wide sliver may be empty. */
#define FREE_TRIES	8
/* Steps past the first harmless point in which to look for a better one. */
#define FURTHER_STEPS	2
/* None is looked for once cost_of() is this low. */
#define GOOD_COST	2.0f

/* The share of a cut's length that a bend keeps from its end, and the places that are tried. */
#define BEND_INSET	0.03f
#define BEND_TRIES	6

struct point {
	int x;
	int y;
};

struct search {
	struct point top;
	struct point bottom;
	int grid;
	int length;		/* along the longer axis */
	/*
	 * A row's gap is from the edge to the first pixel that is not left of it. Like the
	 * pixel, it is in steps of the grid times the edge's height.
	 */
	int first_row;		/* its y, from the top */
	int pixel;
	int first_gap;
	int gap_step;		/* what the gap loses in each row, less whole pixels */
	/* For each side of the edge. */
	int failures[2];
	int hopeless[2];	/* twice the area of a sliver not worth testing */
};

static int modulo(int value, int divisor)
{
	return value % divisor + (value % divisor < 0 ? divisor : 0);
}

static void search_init(struct search *search, struct point top, struct point bottom, int grid)
{
	const int dx = bottom.x - top.x, dy = bottom.y - top.y;
	const int length = maxi(abs(dx), dy), pixel = grid * maxi(dy, 1);
	const int first_row = -top.y & (grid - 1);

	*search = (struct search){
		top, bottom, grid, length, first_row, pixel,
		.first_gap = modulo((-top.x & (grid - 1)) * dy - dx * first_row, pixel),
		.gap_step = modulo(dx * grid, pixel),
		.hopeless = { length, length },
	};
}

/* Whether a bend to @p, of twice the area @area2, moves the edge past a pixel's centre. */
static bool moves_a_pixel(const struct search *search, struct point p, int area2)
{
	const int dx = search->bottom.x - search->top.x, dy = search->bottom.y - search->top.y;
	const int peak = p.y - search->top.y, pixel = search->pixel;
	/* Leftwards, the gap is to the pixel before, and that moves once the edge is on it. */
	const bool left = (p.x - search->top.x) * dy < dx * peak;
	const int step = left ? pixel - search->gap_step : search->gap_step;
	int gap = left ? pixel - search->first_gap - 1 : search->first_gap;

	for (int y = search->first_row; y < dy; y += search->grid) {
		if (unlikely(gap < area2)) {
			const s64 part = y < peak ? y : dy - y, whole = y < peak ? peak : dy - peak;

			if ((gap + left) * whole < area2 * part + left)
				return true;
		}
		gap -= step;
		gap += gap < 0 ? pixel : 0;
	}

	return false;
}

static bool is_harmless(struct search *search, struct point p, int side, int area2)
{
	if (!area2 || !moves_a_pixel(search, p, area2))
		return true;

	/* Thinner slivers are likelier to be empty, and this bounds the testing. */
	if (++search->failures[side] > FREE_TRIES)
		search->hopeless[side] -= (search->hopeless[side] + 3) / 4;

	return false;
}

static struct point on_grid(const struct lod_corner *corner, int grid)
{
	return (struct point){ (int)lrintf(corner->x * (float)grid),
			       (int)lrintf(corner->y * (float)grid) };
}

/*
 * Twice the pixels that a cut misplaces if it ends at @p. A cut along a row or a column
 * moves none until it passes their centres, and then all of them.
 */
static __always_inline float cost_of(const struct lod_segment *chord, int grid, struct point p)
{
	const float step = 1 / (float)grid, x = (float)p.x * step, y = (float)p.y * step;
	const float area2 = fabsf((x - chord->x) * chord->dy - (y - chord->y) * chord->dx);

	if (unlikely(fabsf(chord->dy) < step))
		return area2 / 16 + fabsf((float)(ceil_int(y) - ceil_int(chord->y)) * chord->dx);
	if (unlikely(fabsf(chord->dx) < step))
		return area2 / 16 + fabsf((float)(ceil_int(x) - ceil_int(chord->x)) * chord->dy);

	return area2;
}

struct candidate {
	struct point p;
	int along;
	float cost;
};

/* Tries the grid points on either side of the edge, @along from its top, the nearer first. */
static __always_inline void consider(struct search *search, const struct lod_segment *chord,
				     int along, struct candidate *best)
{
	const int dx = search->bottom.x - search->top.x, dy = search->bottom.y - search->top.y;
	const int length = search->length, product = along * mini(abs(dx), dy);
	const int across = product / length, rest = product % length;

	/* Beside a point that is on the edge, a whole step away is no use. */
	for (int i = 0; i < (rest ? 2 : 1) && best->cost > GOOD_COST; i++) {
		const int side = (2 * rest > length) != i, area2 = side ? length - rest : rest;
		const int x = dy == length ? across + side : along;
		const int y = dy == length ? along : across + side;
		const struct point p = { search->top.x + (dx < 0 ? -x : x), search->top.y + y };
		float cost;

		if (area2 > search->hopeless[side])
			continue;
		cost = cost_of(chord, search->grid, p);
		if (cost < best->cost && is_harmless(search, p, side, area2))
			*best = (struct candidate){ p, along, cost };
	}
}

/*
 * Finds the harmless point from @a to @b that suits @chord best, near @t. Returns how
 * far along it is. If that is not within @share of @t, it is not @near, and is no end.
 */
static float find_corner(const struct lod_corner *a, const struct lod_corner *b, float t,
			 float share, int grid, const struct lod_segment *chord,
			 struct lod_corner *corner, bool *near)
{
	const struct lod_corner *top = a->y <= b->y ? a : b, *bottom = top == a ? b : a;
	struct candidate best = { .cost = INFINITY };
	int length, wanted, slack, reach, knot_side;
	struct search search;

	search_init(&search, on_grid(top, grid), on_grid(bottom, grid), grid);
	length = search.length;
	wanted = (int)lrintf((top == a ? t : 1 - t) * (float)length);
	slack = maxi(1, (int)lrintf(minf(share, 1) * (float)length));
	reach = slack;
	/* A knot on this side leaves the shorter edge to search. */
	knot_side = 2 * wanted < length ? 1 : -1;

	for (int miss = 0; length && abs(miss) <= reach && best.cost > GOOD_COST;
	     miss = (miss <= 0) - miss) {
		if (wanted + miss >= 0 && wanted + miss <= length)
			consider(&search, chord, wanted + miss, &best);
		if (best.cost < INFINITY)
			reach = mini(reach, abs(best.along - wanted) + FURTHER_STEPS);
	}
	*near = best.cost < INFINITY;
	for (int miss = slack + 1; !(best.cost < INFINITY) && miss < length; miss++) {
		const int along = wanted + knot_side * miss, back = wanted - knot_side * (miss / 4);

		if (along > 0 && along < length)
			consider(&search, chord, along, &best);
		if (miss % 4 == 0 && miss / 4 > slack && back > 0 && back < length)
			consider(&search, chord, back, &best);
	}

	if (!(best.cost < INFINITY)) {
		*corner = t < 0.5f ? *a : *b;
		*near = true;
		return t;
	}

	t = (float)(top == a ? best.along : length - best.along) / (float)length;
	*corner = (struct lod_corner){
		.x = (float)best.p.x / (float)grid,
		.y = (float)best.p.y / (float)grid,
		.value = a->value + (b->value - a->value) * t,
	};

	return t;
}

/* Find one end of @cut on the grid, adding knots to @polygon as needed. */
void lod_grid_end(struct lod_polygon *polygon, struct lod_cut *cut, int end,
		  const struct lod_segment *chord)
{
	struct lod_corner *corners = polygon->corners;
	float t = clampf(cut->t[end], 0, 1), slack = cut->slack[end];

	for (int knots = 0;; knots++) {
		unsigned int edge = cut->edge[end];
		bool near;
		float at = find_corner(&corners[edge], &corners[lod_next(polygon, edge)], t, slack,
				       (int)polygon->grid, chord, &cut->ends[end], &near);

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

/*
 * Finds a grid point close to @chord, a little way from the @end that stands for its start.
 * False unless a cut through it puts @pixels right.
 */
bool lod_grid_bend(const struct lod_segment *chord, const struct lod_corner *end, int grid,
		   float pixels, struct lod_corner *bend)
{
	const bool steep = fabsf(chord->dy) > fabsf(chord->dx);
	const float steps = (float)grid, miss = cost_of(chord, grid, on_grid(end, grid));
	/* In steps of the grid, along the axis that the chord crosses more slowly. */
	const float start = (steep ? chord->x : chord->y) * steps;
	const float rise = (steep ? chord->dx : chord->dy) * steps, way = rise < 0 ? -1 : 1;
	const float first = rintf(start + rise * BEND_INSET + way / 2);
	float best = 2 * pixels;

	/* The nearest points lie where the chord crosses the grid's lines on that axis. */
	for (int i = 0; i < BEND_TRIES && miss > best; i++) {
		const float t = (first + way * (float)i - start) / rise;
		struct lod_corner on = { .x = chord->x + chord->dx * t,
					 .y = chord->y + chord->dy * t, .value = end->value };
		struct point p;
		float gain;

		if (!(t > 0 && t < 0.45f))
			break;
		p = on_grid(&on, grid);
		gain = miss * (1 - t) - cost_of(chord, grid, p);
		if (gain > best) {
			best = gain;
			on.x = (float)p.x / steps;
			on.y = (float)p.y / steps;
			*bend = on;
		}
	}

	return best > 2 * pixels;
}
