// SPDX-License-Identifier: MIT

#include "polygon.h"

/* How far a new corner keeps from a row: well above a float's error at 2048. */
#define ROW_MARGIN	(0.5f / LOD_SUBPIXELS)

static vec4 line_between(const struct lod_corner *a, const struct lod_corner *b)
{
	if (a->y < b->y)
		return (vec4){ a->x, a->y, b->x, b->y };

	return (vec4){ b->x, b->y, a->x, a->y };
}

void lod_polygon_init(struct lod_polygon *polygon, const struct lod_vertex *const *vertices,
		      unsigned int count, unsigned int grid)
{
	struct lod_corner *corners = polygon->corners;

	polygon->count = count;
	polygon->grid = grid;
	polygon->trapezoid = false;
	for (unsigned int i = 0; i < count; i++) {
		corners[i].x = vertices[i]->x;
		corners[i].y = vertices[i]->y;
		corners[i].value = 0;
	}
	for (unsigned int i = 0; i < count; i++)
		corners[i].line = line_between(&corners[i], &corners[lod_next(polygon, i)]);
}

void lod_polygon_copy(struct lod_polygon *to, const struct lod_polygon *from)
{
	to->count = from->count;
	to->grid = from->grid;
	to->trapezoid = from->trapezoid;
	for (unsigned int i = 0; i < from->count; i++)
		to->corners[i] = from->corners[i];
}

/* Twice the area of triangle @index of the fan from the first corner. */
static float fan_area2(const struct lod_polygon *polygon, unsigned int index)
{
	const struct lod_corner *a = polygon->corners, *b = a + index + 1, *c = b + 1;

	return (b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y);
}

float lod_polygon_area(const struct lod_polygon *polygon)
{
	float area2 = 0;

	for (unsigned int i = 0; i + 2 < polygon->count; i++)
		area2 += fan_area2(polygon, i);

	return area2 / 2;
}

void lod_polygon_centre(const struct lod_polygon *polygon, float *x, float *y)
{
	const struct lod_corner *corners = polygon->corners;
	float sum_x = 0, sum_y = 0, total = 0;

	for (unsigned int i = 0; i + 2 < polygon->count; i++) {
		float weight = maxf(fan_area2(polygon, i), 1e-6f);

		sum_x += weight * (corners[0].x + corners[i + 1].x + corners[i + 2].x);
		sum_y += weight * (corners[0].y + corners[i + 1].y + corners[i + 2].y);
		total += 3 * weight;
	}
	*x = sum_x / total;
	*y = sum_y / total;
}

/* The range of Q, and for each corner a @side that splits at its geometric middle. */
void lod_polygon_depths(const struct lod_polygon *polygon, const struct lod_planes *planes,
			float *side, float *near, float *far)
{
	float middle;

	*near = 0;
	*far = INFINITY;
	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_corner *corner = &polygon->corners[i];

		side[i] = maxf(lod_tex_value(planes, corner->x, corner->y)[LANE_Q], 1e-6f);
		*near = maxf(*near, side[i]);
		*far = minf(*far, side[i]);
	}

	middle = sqrtf(*near * *far);
	for (unsigned int i = 0; i < polygon->count; i++)
		side[i] -= middle;
}

/*
 * Find where @side, one value a corner, changes sign, and return how often it
 * does. Only with two crossings does @cut take off all the negative corners.
 */
unsigned int lod_polygon_crossings(const struct lod_polygon *polygon, const float *side,
				   struct lod_cut *cut)
{
	unsigned int crossings = 0;

	for (unsigned int i = 0; i < polygon->count; i++) {
		float from = side[i], to = side[lod_next(polygon, i)];
		bool leaves = from < 0;

		if (leaves == (to < 0))
			continue;
		cut->edge[leaves] = i;
		cut->t[leaves] = from / (from - to);
		cut->slack[leaves] = minf(cut->t[leaves], 1 - cut->t[leaves]) / 2;
		crossings++;
	}

	return crossings;
}

/*
 * A corner on a row could, by rounding, give that row to the wrong one of the
 * two edges that meet there. So it slides along its edge to clear the row.
 */
static struct lod_corner corner_on_edge(const struct lod_polygon *polygon, unsigned int edge,
					float t)
{
	const struct lod_corner *a = &polygon->corners[edge];
	const struct lod_corner *b = &polygon->corners[lod_next(polygon, edge)];
	float top = minf(a->y, b->y), bottom = maxf(a->y, b->y);
	float y, row;

	t = clampf(t, 0, 1);
	y = clampf(a->y + (b->y - a->y) * t, top, bottom);
	row = (float)lrintf(y);
	if (unlikely(fabsf(y - row) < ROW_MARGIN && top < bottom)) {
		y = clampf(y < row ? row - ROW_MARGIN : row + ROW_MARGIN, top, bottom);
		t = (y - a->y) / (b->y - a->y);
	}

	return (struct lod_corner){
		.line = a->line,
		.x = a->x + (b->x - a->x) * t,
		.y = y,
		.value = a->value + (b->value - a->value) * t,
	};
}

/* The outline from one end of a cut to the other, closed by the cut. */
static void walk(const struct lod_polygon *polygon, const struct lod_cut *cut, unsigned int from,
		 struct lod_polygon *part)
{
	const struct lod_corner *ends = cut->ends;
	struct lod_corner *out = part->corners;
	unsigned int i = cut->edge[from];

	*out++ = ends[from];
	do {
		i = lod_next(polygon, i);
		*out++ = polygon->corners[i];
	} while (i != cut->edge[!from]);
	*out = ends[!from];
	out->line = line_between(&ends[0], &ends[1]);
	part->count = out + 1 - part->corners;
	part->grid = polygon->grid;
	part->trapezoid = false;
}

static bool fan_folds(const struct lod_polygon *polygon, unsigned int apex)
{
	const struct lod_corner *a = &polygon->corners[apex];

	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_corner *b = &polygon->corners[i];
		const struct lod_corner *c = &polygon->corners[lod_next(polygon, i)];

		if ((double)(b->x - a->x) * (c->y - a->y) < (double)(c->x - a->x) * (b->y - a->y))
			return true;
	}

	return false;
}

/*
 * Corners on the grid lie a little off their edges, so a part may not be quite
 * convex. It still tiles as a fan from any corner that sees all the others.
 */
static bool settle(const struct lod_polygon *from, struct lod_polygon *part)
{
	struct lod_corner *corners = part->corners;
	unsigned int apex = 0;

	while (fan_folds(from, apex))
		if (++apex == from->count)
			return false;

	/* A cut may end on a corner. */
	part->count = 0;
	part->grid = from->grid;
	part->trapezoid = false;
	for (unsigned int i = 0; i < from->count; i++, apex = lod_next(from, apex)) {
		const struct lod_corner *corner = &from->corners[apex];
		const struct lod_corner *next = &from->corners[lod_next(from, apex)];

		if (corner->x != next->x || corner->y != next->y ||
		    part->count + from->count - i <= 3)
			corners[part->count++] = *corner;
	}
	for (unsigned int i = 0; i < part->count; i++)
		corners[i].line = line_between(&corners[i], &corners[lod_next(part, i)]);

	return true;
}

static bool cut_on_grid(const struct lod_polygon *polygon, struct lod_cut *cut,
			struct lod_polygon *off, struct lod_polygon *rest)
{
	float length = hypotf(cut->ends[1].x - cut->ends[0].x, cut->ends[1].y - cut->ends[0].y);
	struct lod_polygon knotted, part;

	lod_polygon_copy(&knotted, polygon);
	lod_grid_end(&knotted, cut, 0, length);
	lod_grid_end(&knotted, cut, 1, length);

	walk(&knotted, cut, 0, &part);
	if (!settle(&part, off))
		return false;
	walk(&knotted, cut, 1, &part);

	return settle(&part, rest);
}

/*
 * Fails if a part could have too many corners, or if the grid would fold it over.
 * The parts must not be @polygon.
 */
bool lod_polygon_cut(const struct lod_polygon *polygon, struct lod_cut *cut,
		     struct lod_polygon *off, struct lod_polygon *rest)
{
	if (polygon->count == LOD_MAX_CORNERS)
		return false;

	cut->ends[0] = corner_on_edge(polygon, cut->edge[0], cut->t[0]);
	cut->ends[1] = corner_on_edge(polygon, cut->edge[1], cut->t[1]);
	if (polygon->grid)
		return cut_on_grid(polygon, cut, off, rest);

	walk(polygon, cut, 0, off);
	walk(polygon, cut, 1, rest);

	return true;
}

/* Cut where a linear function is zero. A part that is missing has no corners. */
void lod_polygon_split(const struct lod_polygon *polygon, const float *side,
		       struct lod_polygon *negative, struct lod_polygon *rest)
{
	struct lod_cut cut;
	float sum = 0;

	if (lod_polygon_crossings(polygon, side, &cut) == 2 &&
	    lod_polygon_cut(polygon, &cut, negative, rest))
		return;

	for (unsigned int i = 0; i < polygon->count; i++)
		sum += side[i];
	lod_polygon_copy(sum < 0 ? negative : rest, polygon);
	(sum < 0 ? rest : negative)->count = 0;
}

/* Divide a polygon of four corners or more by a diagonal. */
void lod_polygon_divide(const struct lod_polygon *polygon, struct lod_polygon *first,
			struct lod_polygon *second)
{
	const struct lod_corner *corners = polygon->corners;
	unsigned int middle = polygon->count / 2;
	vec4 diagonal = line_between(&corners[0], &corners[middle]);

	lod_polygon_copy(first, polygon);
	first->count = middle + 1;
	first->trapezoid = false;
	first->corners[middle].line = diagonal;

	second->count = polygon->count - middle + 1;
	second->grid = polygon->grid;
	second->trapezoid = false;
	second->corners[0] = corners[0];
	second->corners[0].line = diagonal;
	for (unsigned int i = 1; i < second->count; i++)
		second->corners[i] = corners[middle + i - 1];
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

/* Triangle @index of the fan from the first corner. False if it covers no row. */
bool lod_polygon_shape(const struct lod_polygon *polygon, unsigned int index,
		       struct lod_shape *shape)
{
	const struct lod_corner *a = polygon->corners, *b = a + index + 1, *c = b + 1;
	vec4 x = { a->x, b->x, c->x, c->x }, y = { a->y, b->y, c->y, c->y };
	ivec4 rows = vec_ceil(y);
	vec4 lines[3], upper, lower, along, low, high;
	unsigned int top, next, last, middle, bottom;

	if (rows[0] == rows[1] && rows[1] == rows[2])
		return false;
	/* A setup engine divides by the area. */
	if (polygon->grid &&
	    (double)(x[1] - x[0]) * (y[2] - y[0]) == (double)(x[2] - x[0]) * (y[1] - y[0]))
		return false;

	lines[0] = index ? line_between(a, b) : a->line;
	lines[1] = b->line;
	lines[2] = index + 1 == lod_polygon_shapes(polygon) ? c->line : line_between(c, a);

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

/* Put the plane of the corners' values over a fan triangle into one lane of @plane. */
void lod_polygon_gradient(const struct lod_polygon *polygon, unsigned int index,
			  const struct lod_planes *origin, struct lod_plane *plane, int lane)
{
	const struct lod_corner *a = polygon->corners, *b = a + index + 1, *c = b + 1;
	float area2 = fan_area2(polygon, index);
	float ab = b->value - a->value, ac = c->value - a->value;
	float at = a->value + (ab + ac) / 3, dx = 0, dy = 0;

	if (area2 >= 0.25f) {
		dx = (ab * (c->y - a->y) - ac * (b->y - a->y)) / area2;
		dy = (ac * (b->x - a->x) - ab * (c->x - a->x)) / area2;
		at = a->value + dx * (origin->x - a->x) + dy * (origin->y - a->y);
	}
	plane->at[lane] = at;
	plane->dx[lane] = dx;
	plane->dy[lane] = dy;
}
