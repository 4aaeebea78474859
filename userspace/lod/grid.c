// SPDX-License-Identifier: MIT
/*
 * Cutting for chips whose setup engine takes vertices on a grid.
 *
 * The grid seldom has a point on an edge, and a corner beside the edge would
 * leave a crack against the triangle across it. But a crack is only a crack if
 * a pixel's centre falls in it. So look along the edge for a grid point whose
 * bend changes no row's first pixel.
 */

#include <stdlib.h>

#include "polygon.h"

/* A sliver of more pixels than this is hardly ever empty. */
#define HOPELESS_AREA	2
#define MAX_TRIES	64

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
	int tries;
	s64 pixels;		/* first_pixels() of the edge, once tries is not 0 */
};

/* A bend moves every row the same way, so equal sums mean equal rows. */
static bool is_harmless(struct search *search, struct point p, int area2)
{
	const int grid = search->grid;

	if (!area2)
		return true;
	if (area2 > 2 * HOPELESS_AREA * grid * grid || search->tries == MAX_TRIES)
		return false;
	if (!search->tries++)
		search->pixels = first_pixels(search->top, search->bottom, grid);

	return first_pixels(search->top, p, grid) + first_pixels(p, search->bottom, grid) ==
	       search->pixels;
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

/* The corner nearest to @t from @a to @b that leaves no crack. At worst it is an end. */
struct lod_corner lod_grid_corner(const struct lod_corner *a, const struct lod_corner *b, float t,
				  int grid)
{
	const struct lod_corner *top = a->y <= b->y ? a : b, *bottom = top == a ? b : a;
	struct search search = { on_grid(top, grid), on_grid(bottom, grid), grid };
	struct lod_corner corner = *a;
	struct point p;
	int wanted, along;

	search.length = maxi(abs(search.bottom.x - search.top.x), search.bottom.y - search.top.y);
	if (!search.length)
		return corner;

	wanted = (int)lrintf((top == a ? t : 1 - t) * (float)search.length);
	along = wanted;
	while (!try_at(&search, along, &p))
		along = 2 * wanted - along + (along <= wanted);

	corner.x = (float)p.x / (float)grid;
	corner.y = (float)p.y / (float)grid;
	corner.value = top->value + (bottom->value - top->value) * (float)along / (float)search.length;

	return corner;
}
