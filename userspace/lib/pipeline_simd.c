// SPDX-License-Identifier: MIT
/* The loops that run for every vertex and every triangle. */

#include "draw.h"
#include "error.h"

/* Pixels across which a level cannot come and go between a triangle's vertices. */
#define SMALL_TRIANGLE	64.0f

static void transform(struct draw *draw)
{
	const vec4 m0 = draw->matrix[0], m1 = draw->matrix[1];
	const vec4 m2 = draw->matrix[2], m3 = draw->matrix[3];
	const vec4 low = draw->low, high = draw->high;
	const struct mipless_vertex *in = draw->mesh->vertices;
	const bool textured = draw->plan.texture, whitened = draw->plan.whitened;
	struct lod_vertex *out = draw->vertices;

	draw->vertex_count = draw->mesh->vertex_count;
	for (u32 left = draw->vertex_count; left; left--, in++, out++) {
		vec4 clip = (m0 * in->position[0] + m1 * in->position[1]) +
			    (m2 * in->position[2] + m3 * in->position[3]);
		vec4 w = vec_lane(clip, 3), st = { 0, 0, 0, 1 };
		ivec4 snapped;
		vec4 window;
		float q;

		if (textured)
			st = (vec4){ in->texcoord[0], in->texcoord[1], 0, 1 };

		/* A NaN fails every test, so it goes to the clipper, which drops it. */
		out->outside = vec_unless_ge(clip, low * w + (vec4){ 0, 0, 0, MIN_CLIP_W }) |
			       vec_unless_ge(high * w, clip) << OUTSIDE_ABOVE_SHIFT |
			       vec_unless_ge(vec_splat(MAX_TEXCOORD), vec_abs(st))
					<< OUTSIDE_TEXCOORD_SHIFT;
		if (out->outside)
			continue;

		q = 1.0f / clip[3];
		snapped = vec_round(clip * (q * LOD_SUBPIXELS));
		window = vec_float(snapped) * (1.0f / LOD_SUBPIXELS);
		out->x = window[0];
		out->y = window[1];
		out->row = (snapped[1] + LOD_SUBPIXELS - 1) / LOD_SUBPIXELS;
		out->tex = vec_shuffle(st, clip, 0, 1, 6, 3) * q;
		out->color = vec_from_bytes(in->color);
		if (whitened)
			out->color = vec_shuffle(vec_splat(255), out->color, 0, 1, 2, 7);
	}
}

static __always_inline int assemble_from(struct draw *draw, enum mipless_primitive primitive,
					 const u32 *indices, u32 count)
{
	const float cull = cull_sign(draw->state->cull);
	const u32 vertex_count = draw->mesh->vertex_count;
	const struct lod_vertex *vertices = draw->vertices;
	struct triangle *out = draw->triangles;
	float total = 0;

	draw->area = 0;
	for (u32 i = 0; i < count; i++) {
		const struct lod_vertex *a, *b, *c;
		u32 *index = out->vertices;
		float area2;
		int ret;

		mesh_triangle(primitive, indices, i, index);
		if (unlikely(index[0] >= vertex_count || index[1] >= vertex_count ||
			     index[2] >= vertex_count))
			return fail(-EINVAL, "triangle %u has an index past the %u vertices", i,
				    vertex_count);

		a = &vertices[index[0]];
		b = &vertices[index[1]];
		c = &vertices[index[2]];
		if (unlikely(a->outside | b->outside | c->outside)) {
			if (a->outside & b->outside & c->outside)
				continue;

			draw->triangle_count = out - draw->triangles;
			ret = clip_triangle(draw, i, count - i);
			if (ret)
				return ret;
			vertices = draw->vertices;
			out = draw->triangles + draw->triangle_count;
			continue;
		}

		area2 = (b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y);
		if (area2 * cull > 0)
			continue;
		out->area = fabsf(area2);
		out->source = i;
		total += fabsf(area2);
		out++;
	}
	draw->triangle_count = out - draw->triangles;
	draw->area += total;
	out->source = UINT32_MAX;

	return 0;
}

static int assemble(struct draw *draw, u32 count)
{
	const struct mipless_mesh *mesh = draw->mesh;

	if (mesh->primitive == MIPLESS_TRIANGLES && mesh->indices)
		return assemble_from(draw, MIPLESS_TRIANGLES, mesh->indices, count);

	return assemble_from(draw, mesh->primitive, mesh->indices, count);
}

/* The rung of a triangle that needs no cut, else -1. */
static __always_inline int exact_rung(const struct draw *draw, const struct prim *prim,
				      const struct lod_vertex *const v[3], float area2)
{
	const struct lod_ladder *ladder = draw->plan.ladders;
	struct lod_field field;
	unsigned int first, last;
	vec4 rho2;

	if (prim->shape.width + v[2]->y - v[0]->y > SMALL_TRIANGLE)
		return -1;

	lod_field_init(&field, &prim->planes, draw->plan.size);
	rho2 = lod_field_rho2(&field, (vec4){ v[0]->x, v[1]->x, v[2]->x, field.x },
			      (vec4){ v[0]->y, v[1]->y, v[2]->y, field.y });
	first = lod_ladder_find(ladder, vec_min3(rho2));
	last = lod_ladder_find(ladder, vec_max3(rho2));
	if (likely(first == last))
		return (int)first;

	/* Too small for both sides of a cut to be worth having. */
	if (last == first + 1 && fabsf(area2) < 4 * draw->least_area)
		return (int)lod_ladder_find(ladder, rho2[3]);

	return -1;
}

/* @lod is base for any one level, and scanline for all that takes the long way. */
static __always_inline void rasterize_with(struct draw *draw, enum mipless_lod lod)
{
	const struct triangle *triangle = draw->triangles, *end = triangle + draw->triangle_count;
	const struct lod_vertex *vertices = draw->vertices;
	const struct lod_ladder *ladder = draw->plan.ladders;
	const bool colored = draw->plan.colored;
	int rung = draw->plan.texture ? (int)lod_ladder_find(ladder, draw->rho2) : 0;

	if (lod == MIPLESS_LOD_BASE && !draw_load_material(draw, rung))
		return;

	for (; triangle < end; triangle++) {
		const struct lod_vertex *v[3];
		float area2 = triangle_sort(vertices, triangle, v);
		struct prim *prim;

		if (area2 == 0)
			continue;

		prim = draw_next_prim(draw);
		lod_planes_init(&prim->planes, v[0], v[1], v[2], area2, colored);
		lod_shape_init(&prim->shape, v[0], v[1], v[2], area2 > 0);

		if (lod == MIPLESS_LOD_POLYGON) {
			float rho2 = lod_slope_rho2(lod_slope(&prim->planes, draw->plan.size));

			if (unlikely(triangle->source & SOURCE_FAN))
				rho2 = fan_rho2(draw, triangle);
			rung = (int)lod_ladder_find(ladder, rho2);
		} else if (lod == MIPLESS_LOD_EXACT) {
			rung = exact_rung(draw, prim, v, area2);
		}

		if (lod == MIPLESS_LOD_SCANLINE || (lod == MIPLESS_LOD_EXACT && rung < 0)) {
			triangle = strategy_draw(draw, triangle, &prim->planes);
			continue;
		}

		if (lod != MIPLESS_LOD_BASE && unlikely(!draw->materials[rung].pass) &&
		    !draw_load_material(draw, rung))
			return;
		prim->material = draw->materials[rung];
		draw->queued++;
	}
}

static void rasterize(struct draw *draw)
{
	const struct plan *plan = &draw->plan;

	if (plan->one_pass && (plan->lod == MIPLESS_LOD_BASE || plan->lod == MIPLESS_LOD_BATCH))
		rasterize_with(draw, MIPLESS_LOD_BASE);
	else if (plan->one_pass && plan->lod == MIPLESS_LOD_POLYGON && !plan->by_edges)
		rasterize_with(draw, MIPLESS_LOD_POLYGON);
	else if (plan->one_pass && plan->lod == MIPLESS_LOD_EXACT)
		rasterize_with(draw, MIPLESS_LOD_EXACT);
	else
		rasterize_with(draw, MIPLESS_LOD_SCANLINE);
}

const struct pipeline SIMD_NAME(pipeline) = {
	.transform = transform,
	.assemble = assemble,
	.rasterize = rasterize,
};
