// SPDX-License-Identifier: MIT
/*
 * Every band of a level would cut each inner edge of a flat surface again. So
 * before cutting, take the fan that clipping left of a triangle as one polygon,
 * and with it the next triangle if the two make a quad, as far as one set of
 * planes describes them all.
 */

#include "draw.h"

/* What the planes may get wrong at a corner: of 255, of a pixel squared, and of Q. */
#define COLOR_ERROR	3.0f
#define TEXTURE_ERROR2	(1.0f / 64)
#define Q_ERROR		0.002f

static const struct lod_vertex *corner(const struct outline *outline, unsigned int i)
{
	return outline->corners[i < outline->count ? i : i - outline->count];
}

static bool is_described(struct brush *brush, const struct lod_vertex *vertex)
{
	const struct lod_planes *planes = &brush->planes;
	const struct plan *plan = &brush->draw->plan;
	float x = vertex->true_x, y = vertex->true_y;
	vec4 tex = lod_tex_value(planes, x, y);
	vec4 color = vertex->color - lod_plane_value(&planes->color, x - planes->x, y - planes->y);
	vec4 texels = planes->tex.at + tex / tex[LANE_Q] - vertex->tex / vertex->tex[LANE_Q];
	const float gap = fabsf(tex[LANE_Z] - vertex->tex[LANE_Z]);

	texels *= plan->size;
	texels *= texels;
	if (!(gap < 1))
		return false;
	brush->depth_gap = maxf(brush->depth_gap, gap);

	return fabsf(tex[LANE_Q] - vertex->tex[LANE_Q] * planes->w) < Q_ERROR * tex[LANE_Q] &&
	       texels[0] + texels[1] <=
			TEXTURE_ERROR2 * lod_slope_rho2(lod_field_slope(&brush->field, x, y)) &&
	       !(plan->colored && vec_unless_ge(vec_splat(COLOR_ERROR), vec_abs(color)));
}

/* Clockwise, as far as the fan is unbroken. Returns the last triangle in it. */
static const struct triangle *trace(const struct draw *draw, const struct triangle *triangle,
				    bool fan, struct outline *outline)
{
	const struct lod_vertex **corners = outline->corners;
	unsigned int count = 3;

	for (int i = 0; i < 3; i++)
		corners[i] = &draw->vertices[triangle->vertices[i]];
	for (; fan && triangle + 1 < draw->end && fan_goes_on(triangle) &&
	       triangle[1].vertices[1] == triangle->vertices[2]; triangle++)
		corners[count++] = &draw->vertices[triangle[1].vertices[2]];
	outline->count = count;

	if (lod_area2(corners[0], corners[1], corners[2]) < 0) {
		for (unsigned int i = 1, j = count - 1; i < j; i++, j--) {
			const struct lod_vertex *swap = corners[i];

			corners[i] = corners[j];
			corners[j] = swap;
		}
	}

	return triangle;
}

static bool coincide(const struct lod_vertex *a, const struct lod_vertex *b)
{
	return a->x == b->x && a->y == b->y;
}

/* Fails unless it is convex. Corners along the window's sides are dropped. */
static bool tidy(const struct outline *from, struct outline *to)
{
	to->count = 0;
	for (unsigned int i = 0; i < from->count; i++) {
		const struct lod_vertex *a = corner(from, i + from->count - 1);
		const struct lod_vertex *b = corner(from, i), *c = corner(from, i + 1);

		if (coincide(a, b) || coincide(b, c))
			return false;
		if ((a->x == b->x && b->x == c->x) || (a->y == b->y && b->y == c->y))
			continue;
		if (!(lod_area2(a, b, c) > 0))
			return false;
		to->corners[to->count++] = b;
	}

	return to->count >= 3;
}

/* The union of two outlines that share an edge, if that is convex. */
static bool unite(const struct outline *a, const struct outline *b, struct outline *both)
{
	struct outline all = { 0 };

	if (a->count + b->count > LOD_MAX_CORNERS / 2 + 2)
		return false;

	for (unsigned int i = 0; i < a->count; i++) {
		for (unsigned int j = 0; j < b->count; j++) {
			if (!coincide(corner(a, i), corner(b, j + 1)) ||
			    !coincide(corner(a, i + 1), corner(b, j)))
				continue;

			for (unsigned int k = 1; k < a->count; k++)
				all.corners[all.count++] = corner(a, i + k);
			for (unsigned int k = 1; k < b->count; k++)
				all.corners[all.count++] = corner(b, j + k);
			return tidy(&all, both);
		}
	}

	return false;
}

/*
 * The quick way for two whole triangles with two vertices in common. Returns the vertex that
 * @next adds, or NULL unless they make a convex quad with no corner to drop.
 */
static const struct lod_vertex *unite_triangles(const struct draw *draw, const struct outline *a,
						const struct triangle *next, struct outline *both)
{
	const struct lod_vertex *const *own = a->corners, *added = NULL, *from, *to, *across;
	unsigned int shared = 0, edge;

	for (int i = 0; i < 3; i++) {
		const struct lod_vertex *vertex = &draw->vertices[next->vertices[i]];
		const unsigned int bit = (vertex == own[0]) | (vertex == own[1]) << 1 |
					 (vertex == own[2]) << 2;

		shared |= bit;
		added = bit ? added : vertex;
	}
	if (!added || (shared != 3 && shared != 5 && shared != 6))
		return NULL;

	edge = shared == 3 ? 0 : shared == 6 ? 1 : 2;
	from = own[edge];
	to = corner(a, edge + 1);
	across = corner(a, edge + 2);
	if (!(lod_area2(from, added, to) > 0 && lod_area2(added, to, across) > 0 &&
	      lod_area2(across, from, added) > 0))
		return NULL;

	both->count = 4;
	both->corners[0] = to;
	both->corners[1] = across;
	both->corners[2] = from;
	both->corners[3] = added;

	return added;
}

/* Those of @outline's corners that are not @known's too. */
static bool are_described(struct brush *brush, const struct outline *outline,
			  const struct outline *known)
{
	for (unsigned int i = 0; i < outline->count; i++) {
		bool checked = false;

		for (unsigned int j = 0; j < known->count; j++)
			checked |= outline->corners[i] == known->corners[j];
		if (!checked && !is_described(brush, outline->corners[i]))
			return false;
	}

	return true;
}

/* A thin triangle's planes are too rough to reach across the rest of its fan. */
static void use_largest(struct brush *brush, const struct triangle *first,
			const struct triangle *last)
{
	const struct triangle *largest = first;
	struct lod_planes planes;

	for (const struct triangle *triangle = first + 1; triangle <= last; triangle++)
		if (triangle->area > largest->area)
			largest = triangle;
	if (largest == first)
		return;

	triangle_planes(brush->draw, largest, &planes);
	brush_set_planes(brush, &planes);
}

/*
 * Outline @triangle, whose planes the brush has, and with @join whatever after
 * it can be cut along with it. Returns the last triangle inside.
 */
const struct triangle *outline_find(struct brush *brush, const struct triangle *triangle, bool join,
				    struct outline *outline)
{
	const struct draw *draw = brush->draw;
	const struct triangle *last = trace(draw, triangle, join, outline), *after;
	struct outline next, both;

	if (last != triangle) {
		const struct lod_planes own = brush->planes;

		use_largest(brush, triangle, last);
		next = *outline;
		if (!tidy(&next, outline) || !are_described(brush, &next, &(struct outline){ 0 })) {
			brush_set_planes(brush, &own);
			return trace(draw, triangle, false, outline);
		}
	}

	/* The second unit's coordinates are those of one source. */
	if (!join || draw->plan.pass.second_unit || last + 1 == draw->end)
		return last;

	if (last == triangle && !(last[1].source & SOURCE_FAN)) {
		const struct lod_vertex *added = unite_triangles(draw, outline, last + 1, &both);

		if (added && !is_described(brush, added))
			return last;
		if (added) {
			*outline = both;
			return last + 1;
		}
	}

	after = trace(draw, last + 1, true, &next);
	if (!unite(outline, &next, &both) || !are_described(brush, &next, outline))
		return last;
	*outline = both;

	return after;
}
