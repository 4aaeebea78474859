// SPDX-License-Identifier: MIT
/* The loops that run for every vertex and every triangle. */

#include "draw.h"
#include "error.h"

static void transform(struct draw *draw)
{
	const vec4 m0 = draw->matrix[0], m1 = draw->matrix[1];
	const vec4 m2 = draw->matrix[2], m3 = draw->matrix[3];
	const float grid = draw->grid;
	const vec4 low = draw->low, high = draw->high;
	const vec4 most = { MAX_TEXCOORD, MAX_TEXCOORD, 0, MAX_CLIP_W };
	const struct mipless_vertex *in = draw->mesh->vertices;
	const bool textured = draw->plan.texture, whitened = draw->plan.whitened;
	struct lod_vertex *out = draw->vertices;

	draw->vertex_count = draw->mesh->vertex_count;
	for (u32 left = draw->vertex_count; left; left--, in++, out++) {
		vec4 clip = (m0 * in->position[0] + m1 * in->position[1]) +
			    (m2 * in->position[2] + m3 * in->position[3]);
		vec4 w = vec_lane(clip, 3), st = { 0, 0, 0, 1 };
		float q;

		if (textured)
			st = (vec4){ in->texcoord[0], in->texcoord[1], 0, 1 };

		/* A NaN fails every test, so it goes to the clipper, which drops it. */
		out->outside = vec_unless_ge(clip, low * w + (vec4){ 0, 0, 0, MIN_CLIP_W }) |
			       vec_unless_ge(high * w, clip) << OUTSIDE_ABOVE_SHIFT |
			       vec_unless_ge(most, vec_abs(vec_shuffle(st, clip, 0, 1, 2, 7)))
					<< OUTSIDE_RANGE_SHIFT;
		if (out->outside)
			continue;

		q = 1.0f / clip[3];
		lod_vertex_place(out, clip * q, grid);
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

/*
 * Each stage loops over a batch, so that the processor overlaps neighbouring
 * triangles instead of waiting on one triangle's divisions.
 */
struct batch {
	const struct triangle *next;
	unsigned int count;
	const struct triangle *triangles[DRAW_BATCH];	/* of each of draw.whole */
};

static __always_inline void set_up_on(struct draw *draw, struct batch *batch, bool coarse)
{
	const struct triangle *triangle = batch->next;
	const struct triangle *end = draw->end;
	const struct lod_vertex *vertices = draw->vertices;
	const bool colored = draw->plan.colored;
	unsigned int count = 0;

	for (; triangle < end && count < DRAW_BATCH; triangle++) {
		const struct lod_vertex *v[3];
		float area2 = triangle_sort(vertices, triangle, v);
		struct prim *prim = &draw->whole[count];

		if (area2 == 0)
			continue;
		lod_planes_init(&prim->planes, v[0], v[1], v[2], area2, coarse, colored);
		lod_shape_init(&prim->shape, v[0], v[1], v[2], area2 > 0);
		batch->triangles[count++] = triangle;
	}
	batch->next = triangle;
	batch->count = count;
}

static void set_up_batch(struct draw *draw, struct batch *batch)
{
	if (draw->chip->grid)
		set_up_on(draw, batch, true);
	else
		set_up_on(draw, batch, false);
}

/* Whether a triangle may take @rung, its centroid's, without a cut. */
static __always_inline bool stays_whole(const struct draw *draw, const struct prim *prim,
					const struct triangle *triangle, unsigned int rung)
{
	const struct lod_ladder *ladder = draw->plan.ladders;
	const struct lod_rung *rungs = &ladder->rungs[rung];
	const struct lod_shape *shape = &prim->shape;
	float size = shape->width + shape->y1[EDGE_LONG] - shape->y0[EDGE_LONG];
	struct lod_field field;
	vec4 q, rho2;

	lod_field_init(&field, &prim->planes, draw->plan.size);
	if (size > LOD_SHORT && size * size > lod_field_straight2(&field))
		return false;

	/* At the vertices, and times q^4, which saves a division. */
	rho2 = lod_field_terms(&field, shape->x, shape->y, &q);
	q *= q;
	q *= q;
	if (likely(!(vec_unless_ge(rho2, q * rungs[0].rho2) |
		     vec_unless_ge(q * rungs[1].rho2, rho2))))
		return true;

	/* Too small for both sides of a cut to be worth having, and at most one level off. */
	return triangle->area < 4 * draw->least_area &&
	       !(vec_unless_ge(rho2, q * rungs[rung ? -1 : 0].rho2) |
		 vec_unless_ge(q * rungs[2].rho2, rho2));
}

/* @lod is base for any one level, and scanline for all that takes the long way. */
static __always_inline void queue_batch(struct draw *draw, struct batch *batch,
					enum mipless_lod lod, unsigned int rung)
{
	const struct lod_ladder *ladder = draw->plan.ladders;
	const vec4 size = draw->plan.size;
	enum chip_fit (*const fits)(struct prim *prim) = draw->plan.fits;
	unsigned int queued = 0;

	for (unsigned int i = 0; i < batch->count; i++) {
		const struct triangle *triangle = batch->triangles[i];
		struct prim *prim = &draw->whole[i];

		if (lod == MIPLESS_LOD_POLYGON && unlikely(triangle->source & SOURCE_FAN)) {
			if (!i || batch->triangles[i - 1]->source != triangle->source)
				rung = lod_ladder_find(ladder, fan_rho2(draw, triangle));
		} else if (lod == MIPLESS_LOD_POLYGON || lod == MIPLESS_LOD_EXACT) {
			rung = lod_ladder_find(ladder,
					       lod_slope_rho2(lod_slope(&prim->planes, size)));
		}

		if (lod != MIPLESS_LOD_SCANLINE &&
		    (lod != MIPLESS_LOD_EXACT || stays_whole(draw, prim, triangle, rung))) {
			if (unlikely(!draw->materials[rung].pass) &&
			    !draw_load_material(draw, rung))
				break;
			prim->material = draw->materials[rung];
			if (!fits || fits(prim) == FIT_GOOD) {
				draw->queue[queued++] = prim;
				continue;
			}
		}

		draw->queued = queued;
		triangle = strategy_draw(draw, triangle, prim);
		queued = draw->queued;

		/* It may have drawn the rest of a fan. */
		while (i + 1 < batch->count && batch->triangles[i + 1] <= triangle)
			i++;
		if (batch->next <= triangle)
			batch->next = triangle + 1;
	}
	draw->queued = queued;
}

static __always_inline void rasterize_with(struct draw *draw, enum mipless_lod lod)
{
	unsigned int rung = draw->plan.texture ? lod_ladder_find(draw->plan.ladders, draw->rho2) :
						 0;
	struct batch batch;

	batch.next = draw->first;
	while (batch.next < draw->end) {
		set_up_batch(draw, &batch);
		queue_batch(draw, &batch, lod, rung);
		draw_flush(draw);
	}
}

static void rasterize(struct draw *draw)
{
	const struct plan *plan = &draw->plan;
	const bool direct = plan->one_pass && !draw->needs_offsets;

	if (direct && (plan->lod == MIPLESS_LOD_BASE || plan->lod == MIPLESS_LOD_BATCH ||
		       plan->lod == MIPLESS_LOD_HARDWARE))
		rasterize_with(draw, MIPLESS_LOD_BASE);
	else if (direct && plan->lod == MIPLESS_LOD_POLYGON && !plan->by_edges)
		rasterize_with(draw, MIPLESS_LOD_POLYGON);
	else if (direct && plan->lod == MIPLESS_LOD_EXACT)
		rasterize_with(draw, MIPLESS_LOD_EXACT);
	else
		rasterize_with(draw, MIPLESS_LOD_SCANLINE);
}

const struct pipeline SIMD_NAME(pipeline) = {
	.transform = transform,
	.assemble = assemble,
	.rasterize = rasterize,
};
