// SPDX-License-Identifier: MIT
/*
 * Clip triangles to the window's box. Two triangles cut a shared edge at the
 * same point: planes come in one order, and a cut is measured from the inside.
 */

#include "draw.h"

/* Each of the six planes can add a corner. */
#define MAX_CORNERS	9
#define NEW_VERTEX	UINT32_MAX

struct corner {
	double position[4];
	vec4 st;
	vec4 color;
	u32 vertex;	/* if it is one of the mesh's, and inside */
};

/* In doubles, as a corner near the eye is a small difference of large numbers. */
void clip_position(const struct draw *draw, u32 index, double position[4])
{
	const float *from = draw->mesh->vertices[index].position;
	const vec4 *m = draw->matrix;

	for (int i = 0; i < 4; i++)
		position[i] = (double)m[0][i] * from[0] + (double)m[1][i] * from[1] +
			      (double)m[2][i] * from[2] + (double)m[3][i] * from[3];
}

static bool load_corner(const struct draw *draw, u32 index, struct corner *corner)
{
	const struct mipless_vertex *vertex = &draw->mesh->vertices[index];
	const double *position = corner->position;
	u32 outside = draw->vertices[index].outside;

	clip_position(draw, index, corner->position);
	corner->vertex = outside ? NEW_VERTEX : index;
	corner->st = vec_splat(0);
	if (draw->plan.texture)
		corner->st = (vec4){ vertex->texcoord[0], vertex->texcoord[1] };
	corner->color = vec_from_bytes(vertex->color);
	if (draw->plan.whitened)
		corner->color = vec_shuffle(vec_splat(255), corner->color, 0, 1, 2, 7);

	return !(outside >> OUTSIDE_RANGE_SHIFT) &&
	       isfinite(position[0] + position[1] + position[2] + position[3]);
}

/* A vertex that the transform found inside stays so, or its unclipped neighbours would part. */
static double distance(const struct corner *corner, int axis, double bound, double sign)
{
	double inside = sign * (corner->position[axis] - bound * corner->position[3]);

	return inside < 0 && corner->vertex != NEW_VERTEX ? 0 : inside;
}

static void intersect(const struct corner *in, const struct corner *out, double t,
		      struct corner *corner)
{
	for (int i = 0; i < 4; i++)
		corner->position[i] = in->position[i] + (out->position[i] - in->position[i]) * t;
	corner->st = in->st * (float)(1 - t) + out->st * (float)t;
	corner->color = in->color + (out->color - in->color) * (float)t;
	corner->vertex = NEW_VERTEX;
}

/* Polygons are lists of pointers into @pool, which takes the new corners. */
static unsigned int clip_to_plane(const struct corner **polygon, unsigned int count,
				  struct corner **pool, int axis, double bound, double sign)
{
	const struct corner *kept[MAX_CORNERS + 1];
	double inside[MAX_CORNERS];
	unsigned int cuts = 0, n = 0;
	bool all = true;

	for (unsigned int i = 0; i < count; i++) {
		inside[i] = distance(polygon[i], axis, bound, sign);
		all &= inside[i] >= 0;
	}
	if (all)
		return count;

	for (unsigned int i = 0, before = count - 1; i < count; before = i++) {
		unsigned int in = inside[i] >= 0 ? i : before, out = i + before - in;

		if (inside[in] > 0 && inside[out] < 0) {
			/* Only rounding in a polygon with no area crosses a plane more often. */
			if (++cuts > 2)
				return 0;
			intersect(polygon[in], polygon[out],
				  inside[in] / (inside[in] - inside[out]), *pool);
			kept[n++] = (*pool)++;
		}
		if (inside[i] >= 0)
			kept[n++] = polygon[i];
	}
	for (unsigned int i = 0; i < n; i++)
		polygon[i] = kept[i];

	return n;
}

static bool project(struct draw *draw, const struct corner *corner, u32 *index)
{
	struct lod_vertex *vertex = &draw->vertices[draw->vertex_count];
	double q = 1 / corner->position[3];
	vec4 window;

	*index = corner->vertex;
	if (corner->vertex != NEW_VERTEX)
		return true;
	if (!(corner->position[3] >= MIN_CLIP_W && q > 1e-37))
		return false;

	window = (vec4){ (float)(corner->position[0] * q), (float)(corner->position[1] * q),
			 (float)(corner->position[2] * q) };
	window = vec_min(vec_max(window, draw->low), draw->high);
	lod_vertex_place(vertex, window, draw->grid);
	vertex->tex =
		(vec4){ corner->st[0] * (float)q, corner->st[1] * (float)q, window[2], (float)q };
	vertex->color = corner->color;
	vertex->outside = 0;
	*index = draw->vertex_count++;

	return true;
}

static void add_fan(struct draw *draw, const u32 *index, unsigned int count, u32 source)
{
	const struct lod_vertex *vertices = draw->vertices;
	float areas[MAX_CORNERS], total = 0;

	for (unsigned int i = 2; i < count; i++) {
		areas[i] = (float)lod_area2(&vertices[index[0]], &vertices[index[i - 1]],
					    &vertices[index[i]]);
		total += areas[i];
	}
	if (total * cull_sign(draw->state->cull) > 0)
		return;

	/* Snapping can fold a sliver over, onto its neighbour. */
	for (unsigned int i = 2; i < count; i++) {
		if (!(areas[i] * total > 0))
			continue;
		draw->triangles[draw->triangle_count++] = (struct triangle){
			.vertices = { index[0], index[i - 1], index[i] },
			.area = fabsf(areas[i]),
			.source = source | (count > 3 ? SOURCE_FAN : 0),
		};
		draw->area += fabsf(areas[i]);
	}
}

/*
 * Replace the triangle just past the draw's last by what is inside of it. Room
 * is kept for the @left that are yet to be assembled.
 */
int clip_triangle(struct draw *draw, u32 source, u32 left)
{
	const u32 *original = draw->triangles[draw->triangle_count].vertices;
	struct corner corners[3 + 6 * 2], *pool = corners + 3;
	const struct corner *polygon[MAX_CORNERS + 1];
	unsigned int count = 3;
	u32 outside = 0;
	u32 index[MAX_CORNERS];
	int ret;

	for (int i = 0; i < 3; i++) {
		polygon[i] = &corners[i];
		if (!load_corner(draw, original[i], &corners[i]))
			return 0;
		outside |= draw->vertices[original[i]].outside;
	}

	/* Depth first, which leaves w positive. */
	for (int axis = 2; axis >= 0; axis--) {
		if (outside & BIT(axis))
			count = clip_to_plane(polygon, count, &pool, axis, draw->low[axis], 1);
		if (outside & BIT(axis + OUTSIDE_ABOVE_SHIFT))
			count = clip_to_plane(polygon, count, &pool, axis, draw->high[axis], -1);
	}
	if (count < 3)
		return 0;

	ret = draw_grow(draw, draw->vertex_count + count, draw->triangle_count + count + left);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < count; i++)
		if (!project(draw, polygon[i], &index[i]))
			return 0;
	add_fan(draw, index, count, source);

	return 0;
}
