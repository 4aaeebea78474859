// SPDX-License-Identifier: MIT
/* The triangles and trapezoids that tile a polygon. */

#include "polygon.h"

/* Twice the area, positive if clockwise. Exact for corners on a grid. */
static double exact_area2(const struct lod_corner *a, const struct lod_corner *b,
			  const struct lod_corner *c)
{
	return (double)(b->x - a->x) * (c->y - a->y) - (double)(c->x - a->x) * (b->y - a->y);
}

static bool fan_folds(const struct lod_polygon *polygon)
{
	const struct lod_corner *corners = polygon->corners;

	for (unsigned int i = 2; i < polygon->count; i++)
		if (exact_area2(corners, &corners[i - 1], &corners[i]) < 0)
			return true;

	return false;
}

/* Whether three corners in a row make a triangle that has none of the @left others in it. */
static bool is_ear(const struct lod_corner *corners, const u8 *ear, const u8 *left,
		   unsigned int count)
{
	const struct lod_corner *a = &corners[ear[0]], *b = &corners[ear[1]], *c = &corners[ear[2]];
	const double area2 = exact_area2(a, b, c);

	for (unsigned int i = 0; i < count && area2 > 0; i++) {
		const struct lod_corner *p = &corners[left[i]];

		if (p != b && exact_area2(a, b, p) > 0 && exact_area2(b, c, p) > 0 &&
		    exact_area2(c, a, p) >= 0)
			return false;
	}

	return area2 >= 0;
}

static bool clip_ears(struct lod_polygon *polygon)
{
	unsigned int count = polygon->count, at = 0, misses = 0;
	u8 left[LOD_MAX_CORNERS];

	for (unsigned int i = 0; i < count; i++)
		left[i] = i;

	while (count > 2 && misses < count) {
		u8 *ear = polygon->triangles[polygon->count - count];

		at %= count;
		ear[0] = left[at ? at - 1 : count - 1];
		ear[1] = left[at];
		ear[2] = left[at + 1 == count ? 0 : at + 1];
		if (is_ear(polygon->corners, ear, left, count)) {
			memmove(&left[at], &left[at + 1], --count - at);
			misses = 0;
		} else {
			misses++;
		}
		at++;
	}

	return count == 2;
}

/*
 * Finds the lines and triangles of a polygon that lies on a grid, and so may not be convex.
 * Fails unless clockwise triangles tile it, which is what keeps parts from overlapping.
 */
bool lod_polygon_tile(struct lod_polygon *polygon)
{
	struct lod_corner *corners = polygon->corners;

	if (polygon->count < 3)
		return false;

	for (unsigned int i = 0; i < polygon->count; i++)
		corners[i].line = lod_line_between(&corners[i], &corners[lod_next(polygon, i)]);
	polygon->fan = !fan_folds(polygon);

	return polygon->fan || clip_ears(polygon);
}

static __always_inline void triangle_of(const struct lod_polygon *polygon, unsigned int index,
					const struct lod_corner **a, const struct lod_corner **b,
					const struct lod_corner **c)
{
	*a = polygon->corners;
	*b = *a + index + 1;
	*c = *b + 1;
	if (unlikely(!polygon->fan)) {
		*a = &polygon->corners[polygon->triangles[index][0]];
		*b = &polygon->corners[polygon->triangles[index][1]];
		*c = &polygon->corners[polygon->triangles[index][2]];
	}
}

/*
 * A chip that walks trapezoids takes three edges and the rows to use them for. So
 * a quad is one shape to it if an edge crosses no row. That edge becomes the last.
 */
bool lod_polygon_flatten(struct lod_polygon *polygon)
{
	struct lod_corner *c = polygon->corners, quad[4];
	ivec4 rows;

	if (polygon->count != 4 || polygon->trapezoid)
		return polygon->trapezoid;

	rows = vec_ceil((vec4){ c[0].y, c[1].y, c[2].y, c[3].y });
	for (int first = 0; first < 4; first++) {
		if (rows[first] != rows[(first + 3) % 4])
			continue;
		memcpy(quad, c, sizeof(quad));
		for (int i = 0; i < 4; i++)
			c[i] = quad[(first + i) % 4];
		polygon->trapezoid = true;
		break;
	}

	return polygon->trapezoid;
}

/* One of the polygon's shapes. False if it covers no row. */
bool lod_polygon_shape(const struct lod_polygon *polygon, unsigned int index,
		       struct lod_shape *shape)
{
	vec4 x, y, lines[3], upper, lower, along, low, high;
	unsigned int top, next, last, middle, bottom;
	const struct lod_corner *a, *b, *c;
	ivec4 rows;

	triangle_of(polygon, index, &a, &b, &c);
	x = (vec4){ a->x, b->x, c->x, c->x };
	y = (vec4){ a->y, b->y, c->y, c->y };
	rows = vec_ceil(y);
	if (rows[0] == rows[1] && rows[1] == rows[2])
		return false;
	/* A setup engine divides by the area. */
	if (polygon->grid && exact_area2(a, b, c) == 0)
		return false;

	lines[0] = index || unlikely(!polygon->fan) ? lod_line_between(a, b) : a->line;
	lines[1] = likely(polygon->fan) ? b->line : lod_line_between(b, c);
	lines[2] = likely(polygon->fan) && index + 1 == lod_polygon_shapes(polygon) ?
		   c->line : lod_line_between(c, a);

	/* The winding says which side is which, even where the area is lost in rounding. */
	top = y[1] < y[0];
	top = y[2] < y[top] ? 2 : top;
	next = top == 2 ? 0 : top + 1;
	last = 3 - top - next;
	shape->long_on_left = y[next] <= y[last];
	upper = lines[shape->long_on_left ? top : last];
	along = lines[shape->long_on_left ? last : top];
	lower = lines[next];

	middle = shape->long_on_left ? next : last;
	bottom = 3 - top - middle;
	shape->x = (vec4){ x[top], x[middle], x[bottom], x[bottom] };
	shape->y = (vec4){ y[top], y[middle], y[bottom], y[bottom] };

	low = vec_shuffle(upper, lower, 0, 4, 1, 5);
	high = vec_shuffle(upper, lower, 2, 6, 3, 7);
	shape->x0 = vec_shuffle(low, along, 0, 1, 4, 4);
	shape->y0 = vec_shuffle(low, along, 2, 3, 5, 5);
	shape->x1 = vec_shuffle(high, along, 0, 1, 6, 6);
	shape->y1 = vec_shuffle(high, along, 2, 3, 7, 7);
	shape->rows = (ivec4){ rows[top], rows[middle], rows[bottom], rows[bottom] };
	shape->width = vec_max3(x) - vec_min3(x);
	shape->whole = false;
	if (polygon->trapezoid) {
		shape->x[3] = c[1].x;
		shape->y[3] = c[1].y;
		shape->width = maxf(vec_max3(x), c[1].x) - minf(vec_min3(x), c[1].x);
	}

	return true;
}

/* Put the plane of the corners' values over triangle @index into one lane of @plane. */
void lod_polygon_gradient(const struct lod_polygon *polygon, unsigned int index,
			  const struct lod_planes *origin, struct lod_plane *plane, int lane)
{
	float area2, ab, ac, at, dx = 0, dy = 0;
	const struct lod_corner *a, *b, *c;

	triangle_of(polygon, index, &a, &b, &c);
	area2 = (b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y);
	ab = b->value - a->value;
	ac = c->value - a->value;
	at = a->value + (ab + ac) / 3;
	if (area2 >= 0.25f) {
		dx = (ab * (c->y - a->y) - ac * (b->y - a->y)) / area2;
		dy = (ac * (b->x - a->x) - ab * (c->x - a->x)) / area2;
		at = a->value + dx * (origin->x - a->x) + dy * (origin->y - a->y);
	}
	plane->at[lane] = at;
	plane->dx[lane] = dx;
	plane->dy[lane] = dy;
}
