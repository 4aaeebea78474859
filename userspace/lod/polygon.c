// SPDX-License-Identifier: MIT

#include "polygon.h"

/* How far a new corner keeps from a row: well above a float's error at 2048. */
#define ROW_MARGIN	(0.5f / LOD_SUBPIXELS)
/* The most that a chip loses in walking an edge, for each pixel of its length. */
#define EDGE_DRIFT	0x1p-16f
/* Corners snap this finely, so that their differences are exact in a float. */
#define CORNER_STEPS	4096
/* A cut that ends this close to a corner ends on it. */
#define CORNER_MARGIN	(1.0f / LOD_SUBPIXELS)
/* Pixels that a split may misplace at each end, to find a place on a grid. */
#define SPLIT_PIXELS	24.0f

void lod_polygon_init(struct lod_polygon *polygon, const struct lod_vertex *const *vertices,
		      unsigned int count, unsigned int grid, struct lod_limit *limit)
{
	struct lod_corner *corners = polygon->corners;

	polygon->count = count;
	polygon->grid = grid;
	polygon->limit = limit;
	polygon->depth = 0;
	polygon->fan = true;
	polygon->trapezoid = false;
	for (unsigned int i = 0; i < count; i++) {
		corners[i].x = vertices[i]->x;
		corners[i].y = vertices[i]->y;
		corners[i].value = 0;
	}
	for (unsigned int i = 0; i < count; i++)
		corners[i].line = lod_line_between(&corners[i], &corners[lod_next(polygon, i)]);
}

void lod_polygon_copy(struct lod_polygon *to, const struct lod_polygon *from)
{
	to->count = from->count;
	to->grid = from->grid;
	to->limit = from->limit;
	to->depth = from->depth;
	to->fan = from->fan;
	if (!from->fan)
		memcpy(to->triangles, from->triangles, sizeof(to->triangles));
	to->trapezoid = from->trapezoid;
	for (unsigned int i = 0; i < from->count; i++)
		to->corners[i] = from->corners[i];
}

static void begin_part(struct lod_polygon *part, const struct lod_polygon *whole)
{
	part->grid = whole->grid;
	part->limit = whole->limit;
	part->depth = whole->depth + 1;
	part->fan = true;
	part->trapezoid = false;
}

/* Every cut passes through here, so no caller can recurse or loop without end. */
static bool take_step(const struct lod_polygon *polygon)
{
	struct lod_limit *limit = polygon->limit;

	if (unlikely(limit->steps <= 0 || polygon->depth >= LOD_MAX_DEPTH)) {
		*limit = (struct lod_limit){ .reached = true };
		return false;
	}
	limit->steps--;

	return true;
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

	cut->bend_pixels = 0;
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

static float snap(float coordinate)
{
	return (float)lrintf(coordinate * CORNER_STEPS) * (1.0f / CORNER_STEPS);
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
	float x, y, row;

	/* Or a diagonal would run beside the edge, and could round to the wrong side of it. */
	t = clampf(t, 0, 1);
	if (unlikely(minf(t, 1 - t) * (fabsf(b->x - a->x) + bottom - top) < CORNER_MARGIN))
		return (struct lod_corner){
			a->line, t < 0.5f ? a->x : b->x, t < 0.5f ? a->y : b->y,
			t < 0.5f ? a->value : b->value,
		};

	y = clampf(snap(a->y + (b->y - a->y) * t), top, bottom);
	row = (float)lrintf(y);
	if (unlikely(fabsf(y - row) < ROW_MARGIN && top < bottom)) {
		y = clampf(y < row ? row - ROW_MARGIN : row + ROW_MARGIN, top, bottom);
		t = (y - a->y) / (b->y - a->y);
	}

	/* A walked edge drifts left, and lines that start on a right edge must stay inside it. */
	x = a->x + (b->x - a->x) * t;
	if (a->y < b->y && !polygon->grid)
		x -= EDGE_DRIFT * (fabsf(x - a->line[0]) + y - a->line[1] + 2);

	return (struct lod_corner){
		.line = a->line,
		.x = snap(x),
		.y = y,
		.value = a->value + (b->value - a->value) * t,
	};
}

/* Lessens the slack, so that a miss at either end misplaces at most @pixels. */
void lod_cut_narrow_slack(const struct lod_polygon *polygon, struct lod_cut *cut, float pixels)
{
	const struct lod_segment chord = lod_cut_chord(polygon, cut);

	for (int end = 0; end < 2; end++) {
		const struct lod_segment edge = lod_polygon_edge(polygon, cut->edge[end]);
		const float swept = fabsf(edge.dx * chord.dy - edge.dy * chord.dx) / 2;

		cut->slack[end] = minf(pixels / swept, cut->slack[end]);
	}
}

/* The area that a cut would take off. */
float lod_cut_area(const struct lod_polygon *polygon, const struct lod_cut *cut)
{
	const struct lod_segment chord = lod_cut_chord(polygon, cut);
	float x = 0, y = 0, area2 = 0;
	unsigned int i = cut->edge[0];

	do {
		const struct lod_corner *corner;

		i = lod_next(polygon, i);
		corner = &polygon->corners[i];
		area2 += x * (corner->y - chord.y) - y * (corner->x - chord.x);
		x = corner->x - chord.x;
		y = corner->y - chord.y;
	} while (i != cut->edge[1]);

	return (area2 + x * chord.dy - y * chord.dx) / 2;
}

/* The outline from one end of a cut to the other, closed by the cut. */
static void walk(const struct lod_polygon *polygon, const struct lod_cut *cut, unsigned int from,
		 struct lod_polygon *part)
{
	const struct lod_corner *ends = cut->ends;
	struct lod_corner *out = part->corners;
	unsigned int i = cut->edge[from];

	/* An end may lie on a corner, which then stands once. */
	if (!lod_corners_coincide(&ends[from], &polygon->corners[lod_next(polygon, i)]))
		*out++ = ends[from];
	do {
		i = lod_next(polygon, i);
		*out++ = polygon->corners[i];
	} while (i != cut->edge[!from]);
	out -= lod_corners_coincide(&ends[!from], &polygon->corners[i]);
	*out = ends[!from];
	out->line = lod_line_between(&ends[0], &ends[1]);
	part->count = out + 1 - part->corners;
	begin_part(part, polygon);
}

/* The ends miss the line by part of a step. Corners just inside bring a long cut back to it. */
static unsigned int find_bends(const struct lod_cut *cut, const struct lod_segment chords[2],
			       unsigned int grid, struct lod_corner bends[2])
{
	unsigned int count = 0;

	for (int end = 0; end < 2; end++)
		count += lod_grid_bend(&chords[end], &cut->ends[end], (int)grid, cut->bend_pixels,
				       &bends[count]);

	return count;
}

static bool cut_on_grid(const struct lod_polygon *polygon, struct lod_cut *cut,
			struct lod_polygon *off, struct lod_polygon *rest)
{
	const struct lod_corner a = cut->ends[0], b = cut->ends[1];
	const struct lod_segment chords[] = {
		{ a.x, a.y, b.x - a.x, b.y - a.y }, { b.x, b.y, a.x - b.x, a.y - b.y },
	};
	struct lod_polygon knotted;
	struct lod_corner bends[2];
	unsigned int count = 0;

	lod_polygon_copy(&knotted, polygon);
	lod_grid_end(&knotted, cut, 0, &chords[0]);
	lod_grid_end(&knotted, cut, 1, &chords[1]);
	if (cut->bend_pixels > 0 && knotted.count + 1 + ARRAY_SIZE(bends) <= LOD_MAX_CORNERS)
		count = find_bends(cut, chords, polygon->grid, bends);

	for (unsigned int end = 0; end < 2; end++) {
		struct lod_polygon *part = end ? rest : off;

		walk(&knotted, cut, end, part);
		for (unsigned int i = 0; i < count; i++)
			part->corners[part->count++] = bends[end ? i : count - 1 - i];
		if (!lod_polygon_tile(part))
			return false;
	}

	return true;
}

/*
 * Fails at the polygon's limit, if a part has too few corners or could have too many,
 * or if the grid would fold it over. The parts must not be @polygon.
 */
bool lod_polygon_cut(const struct lod_polygon *polygon, struct lod_cut *cut,
		     struct lod_polygon *off, struct lod_polygon *rest)
{
	if (polygon->count == LOD_MAX_CORNERS || !take_step(polygon))
		return false;

	cut->ends[0] = corner_on_edge(polygon, cut->edge[0], cut->t[0]);
	cut->ends[1] = corner_on_edge(polygon, cut->edge[1], cut->t[1]);
	if (polygon->grid)
		return cut_on_grid(polygon, cut, off, rest);

	walk(polygon, cut, 0, off);
	walk(polygon, cut, 1, rest);

	return off->count >= 3 && rest->count >= 3;
}

/* Cut where a linear function is zero. A part that is missing has no corners. */
void lod_polygon_split(const struct lod_polygon *polygon, const float *side,
		       struct lod_polygon *negative, struct lod_polygon *rest)
{
	struct lod_cut cut;
	float sum = 0;

	if (lod_polygon_crossings(polygon, side, &cut) == 2) {
		if (polygon->grid)
			lod_cut_narrow_slack(polygon, &cut, SPLIT_PIXELS);
		if (lod_polygon_cut(polygon, &cut, negative, rest))
			return;
	}

	for (unsigned int i = 0; i < polygon->count; i++)
		sum += side[i];
	lod_polygon_copy(sum < 0 ? negative : rest, polygon);
	(sum < 0 ? rest : negative)->count = 0;
}

/* The corners from @from round to @to. */
static bool take_corners(const struct lod_polygon *polygon, unsigned int from, unsigned int to,
			 struct lod_polygon *part)
{
	begin_part(part, polygon);
	part->count = 0;
	for (unsigned int i = from; i != to; i = lod_next(polygon, i))
		part->corners[part->count++] = polygon->corners[i];
	part->corners[part->count] = polygon->corners[to];
	part->corners[part->count++].line =
		lod_line_between(&polygon->corners[from], &polygon->corners[to]);

	return !polygon->grid || lod_polygon_tile(part);
}

/* Divide a polygon by a diagonal. Fails for a triangle, and at the polygon's limit. */
bool lod_polygon_divide(const struct lod_polygon *polygon, struct lod_polygon parts[2])
{
	unsigned int from = 0, to = polygon->count / 2;

	if (polygon->count == 3 || !take_step(polygon))
		return false;

	/* The third side of each ear but the last is a diagonal, and later ones take off more. */
	if (!polygon->fan) {
		from = polygon->triangles[polygon->count - 4][0];
		to = polygon->triangles[polygon->count - 4][2];
	}

	return take_corners(polygon, from, to, &parts[0]) &&
	       take_corners(polygon, to, from, &parts[1]);
}

/* A polygon that cannot be split may only have too many corners, so divide it instead. */
bool lod_polygon_split_or_divide(const struct lod_polygon *polygon, const float *side,
				 struct lod_polygon parts[2])
{
	lod_polygon_split(polygon, side, &parts[0], &parts[1]);

	return (parts[0].count && parts[1].count) || lod_polygon_divide(polygon, parts);
}
