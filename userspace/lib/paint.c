// SPDX-License-Identifier: MIT
/*
 * Paint a polygon whose level is known, in as many passes as its filter needs.
 *
 * Two levels, several samples, the fog and what lies behind all mix by weights
 * that sum to one. Any such mix is a series of "over" blends, in which each
 * layer's alpha is its weight over the sum so far, and the polygon's corners
 * carry that alpha. Only the last layer writes depth, so all of them pass or
 * fail the depth test together.
 */

#include <stdlib.h>

#include "draw.h"

#define MAX_LAYERS	(2 * MIPLESS_MAX_ANISOTROPY)
/* A weight that no 8-bit channel shows. */
#define UNSEEN		(1.0f / 256)
/* What interpolating a weight linearly may get wrong, and the limits on cutting for it. */
#define MIX_ERROR	(2.5f / 255)
#define LEAST_HALVED	8.0f
#define MIX_HALVINGS	3
#define FOG_HALVINGS	5
/* Pre-stepping overshoots, and 86Box does not clamp the fog factor. */
#define FOG_MARGIN	2.0f

struct layer {
	struct material material;
	bool second;		/* of the two levels */
	bool weighted;		/* its alpha is in the corners' values */
	float x;		/* where it samples, from the pixel's centre */
	float y;
};

static void queue_rows(const struct brush *brush, struct prim *prim)
{
	/* Neighbouring rows get thresholds far apart. */
	static const u8 row_of_phase[LOD_DITHER_PHASES] = { 0, 2, 1, 3 };
	struct draw *draw = brush->draw;
	const struct prim whole = *prim;
	int row = whole.shape.rows[ROW_TOP];

	row += (row_of_phase[brush->phase] - row) & (LOD_DITHER_PHASES - 1);
	for (; row < whole.shape.rows[ROW_END]; row += LOD_DITHER_PHASES) {
		prim = draw_next_piece(draw);
		*prim = whole;
		prim->shape.rows = (ivec4){ row, clampi(whole.shape.rows[ROW_MIDDLE], row, row + 1),
					    row + 1 };
		draw_queue_piece(draw);
	}
}

static void queue_polygon(const struct brush *brush, const struct lod_planes *planes,
			  const struct lod_polygon *polygon, const struct layer *layer)
{
	struct draw *draw = brush->draw;

	for (unsigned int i = 0; i + 2 < polygon->count; i++) {
		struct prim *prim = draw_next_piece(draw);
		float alpha[3];

		if (!lod_polygon_shape(polygon, i, &prim->shape))
			continue;

		prim->planes = *planes;
		prim->material = layer->material;
		memcpy(prim->level, brush->level, sizeof(prim->level));
		if (layer->weighted) {
			lod_polygon_gradient(polygon, i, planes->x, planes->y, alpha);
			prim->planes.color.at[LANE_A] = alpha[0];
			prim->planes.color.dx[LANE_A] = alpha[1];
			prim->planes.color.dy[LANE_A] = alpha[2];
		}

		if (brush->phase < 0)
			draw_queue_piece(draw);
		else
			queue_rows(brush, prim);
	}
}

/* How far inside the image a clamped coordinate stays, so that nothing wraps in. */
static float clamp_inset(const struct brush *brush, const struct layer *layer, int axis)
{
	float inset = layer->material.image->half_texel[axis] *
		      (layer->material.pass->linear ? 17.0f / 16 : 0.25f);

	if (layer->material.image->key.chain)
		inset *= exp2f(ceilf(maxf(brush->level[0], 0)));

	return minf(inset, 0.5f);
}

/*
 * Clamp on a chip that only wraps. A coordinate reaches its limit along a
 * straight line, so cut there and hold it still in the part beyond. There are
 * two limits for each axis; @limit is the next to try.
 */
static void queue_clamped(const struct brush *brush, const struct lod_planes *planes,
			  const struct lod_polygon *polygon, const struct layer *layer, int limit)
{
	for (; limit < 4; limit++) {
		int axis = limit / 2;
		float side[LOD_MAX_CORNERS], bound, least = 0;
		struct lod_polygon beyond, within;
		struct lod_planes held;

		if (!(brush->draw->plan.clamp & BIT(axis)) || !layer->material.image)
			continue;

		bound = clamp_inset(brush, layer, axis);
		bound = limit & 1 ? 1 - bound : bound;
		for (unsigned int i = 0; i < polygon->count; i++) {
			vec4 tex = lod_tex_value(planes, polygon->corners[i].x,
						 polygon->corners[i].y);

			side[i] = tex[axis] + (planes->tex.at[axis] - bound) * tex[LANE_Q];
			side[i] = limit & 1 ? -side[i] : side[i];
			least = minf(least, side[i]);
		}
		if (!(least < 0))
			continue;

		held = *planes;
		held.tex.at[axis] = bound;
		held.tex.dx[axis] = 0;
		held.tex.dy[axis] = 0;
		lod_polygon_split(polygon, side, &beyond, &within);
		if (beyond.count)
			queue_clamped(brush, &held, &beyond, layer, 2 * axis + 2);
		if (within.count)
			queue_clamped(brush, planes, &within, layer, limit + 1);
		return;
	}
	queue_polygon(brush, planes, polygon, layer);
}

/* Olano's offset coordinates, for every vertex at once: the texture's planes move. */
static void queue_layer(const struct brush *brush, const struct lod_polygon *polygon,
			const struct layer *layer)
{
	struct lod_planes planes = brush->planes;

	planes.x -= layer->x;
	planes.y -= layer->y;
	planes.tex.at[LANE_Z] = lod_plane_value(&planes.tex, -layer->x, -layer->y)[LANE_Z];
	planes.color.at = lod_plane_value(&planes.color, -layer->x, -layer->y);
	queue_clamped(brush, &planes, polygon, layer, 0);
}

/* What a polygon samples, before it is made into layers. */
struct sampling {
	struct lod_rung rung;
	struct lod_footprint footprint;
	unsigned int samples;
	float sharpen;		/* multiplies rho squared */
	int gap;		/* from lod_ripmap_gap() */
};

static void choose_anisotropy(const struct brush *brush, const struct lod_polygon *polygon,
			      struct sampling *sampling)
{
	const struct plan *plan = &brush->draw->plan;
	const vec4 zero = vec_splat(0);
	float x, y, rho2;
	vec4 slope;

	lod_polygon_centre(polygon, &x, &y);
	slope = lod_field_slope(&brush->field, x, y);
	if (plan->aniso_method == MIPLESS_ANISO_RIPMAP) {
		sampling->gap = lod_ripmap_gap(slope, plan->anisotropy);
		return;
	}

	/* Powers of two keep the finer level's boundaries on the cuts already made. */
	sampling->footprint = lod_footprint(vec_shuffle(slope, zero, 0, 1, 4, 4),
					    vec_shuffle(slope, zero, 2, 3, 4, 4));
	while (sampling->samples < plan->anisotropy &&
	       (float)sampling->samples * (float)M_SQRT2 < sampling->footprint.ratio)
		sampling->samples = mini(2 * (int)sampling->samples, (int)plan->anisotropy);
	if (sampling->samples == 1)
		return;

	sampling->sharpen = 1.0f / (float)(sampling->samples * sampling->samples);
	rho2 = (brush->rho2 < 0 ? lod_slope_rho2(slope) : brush->rho2) * sampling->sharpen;
	sampling->rung = brush->ladder->rungs[lod_ladder_find(brush->ladder, rho2)];
}

/* At each corner, the second level's share. Returns a bit for each level that shows. */
static unsigned int weigh_levels(const struct brush *brush, const struct lod_polygon *polygon,
				 const struct sampling *sampling, float *second)
{
	unsigned int shown = 0;

	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_corner *corner = &polygon->corners[i];
		float rho2 = brush->rho2;

		second[i] = 0;
		if (sampling->rung.blends) {
			if (rho2 < 0)
				rho2 = lod_slope_rho2(lod_field_slope(&brush->field, corner->x,
								      corner->y));
			second[i] = lod_rule_weight(&brush->draw->plan.rule, &sampling->rung,
						    lod_lambda(rho2 * sampling->sharpen));
		}
		shown |= (second[i] < 1 - UNSEEN) | (second[i] > UNSEEN) << 1;
	}

	return shown;
}

/* Returns how many layers there are: none if an image cannot be made. */
static unsigned int make_layers(const struct brush *brush, const struct sampling *sampling,
				unsigned int shown, struct layer *layers)
{
	const struct plan *plan = &brush->draw->plan;
	unsigned int count = 0;

	for (int second = 0; second < 2; second++) {
		int level = sampling->rung.level + second;
		int finer = maxi(level - abs(sampling->gap), plan->rule.finest);
		const struct image *image = NULL;

		if (!(shown & BIT(second)))
			continue;
		if (plan->texture) {
			image = draw_image(brush->draw, sampling->gap > 0 ? finer : level,
					   sampling->gap < 0 ? finer : level);
			if (!image)
				return 0;
		}

		for (unsigned int i = 0; i < sampling->samples; i++) {
			float along = ((float)i + 0.5f) / (float)sampling->samples - 0.5f;

			layers[count++] = (struct layer){
				.material.image = image,
				.second = second,
				.x = along * sampling->footprint.along_x,
				.y = along * sampling->footprint.along_y,
			};
		}
	}

	return count;
}

static float fog_at(const struct brush *brush, float q)
{
	return fog_factor(&brush->draw->state->fog, brush->planes.w / maxf(q, 1e-6f));
}

static float q_at(const struct brush *brush, const struct lod_corner *corner)
{
	return lod_tex_value(&brush->planes, corner->x, corner->y)[LANE_Q];
}

/* The weights at a polygon's corners. */
struct mix {
	float second[LOD_MAX_CORNERS];
	float fog[LOD_MAX_CORNERS];	/* the share that is not fog */
	float alpha[LOD_MAX_CORNERS];
	float sum[LOD_MAX_CORNERS];	/* of the layers so far, and what lies behind */
	bool fogged;
};

static void weigh_surface(const struct brush *brush, const struct lod_polygon *polygon,
			  struct mix *mix)
{
	const struct plan *plan = &brush->draw->plan;
	const struct lod_planes *planes = &brush->planes;

	mix->fogged = false;
	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_corner *corner = &polygon->corners[i];
		vec4 color = lod_plane_value(&planes->color, corner->x - planes->x,
					     corner->y - planes->y);

		mix->alpha[i] = plan->blend == BLEND_VERTEX_ALPHA ?
				clampf(color[LANE_A] / 255, 0, 1) : 1;
		mix->sum[i] = 1 - mix->alpha[i];
		/* Never quite none, so that the layers under full fog keep their ratios. */
		mix->fog[i] = plan->fog ? maxf(fog_at(brush, q_at(brush, corner)), 1e-4f) : 1;
		mix->fogged |= mix->fog[i] < 1 - UNSEEN;
	}
}

static void add_weight(struct mix *mix, struct lod_polygon *polygon, unsigned int corner,
		       float weight)
{
	weight *= mix->alpha[corner];
	mix->sum[corner] += weight;
	polygon->corners[corner].value = mix->sum[corner] > 0 ? 255 * weight / mix->sum[corner] : 0;
}

static void queue_fog(const struct brush *brush, struct lod_polygon *polygon, struct mix *mix)
{
	const struct layer layer = {
		.material.pass = brush->draw->plan.passes[PASS_FOG],
		.weighted = true,
	};
	struct lod_planes planes = brush->planes;

	planes.color = (struct lod_plane){ .at = vec_from_bytes(brush->draw->state->fog.color) };
	for (unsigned int i = 0; i < polygon->count; i++)
		add_weight(mix, polygon, i, 1 - mix->fog[i]);
	queue_polygon(brush, &planes, polygon, &layer);
}

static void paint_layers(const struct brush *brush, struct lod_polygon *polygon, unsigned int rung,
			 int halvings);

/*
 * What shows through a translucent surface is the product of its layers'
 * transparencies, and that is right only at the corners. Where it would be too
 * far off between them, paint two halves instead.
 */
static bool paint_halves(const struct brush *brush, const struct lod_polygon *polygon,
			 const struct mix *mix, unsigned int rung, int halvings)
{
	float side[LOD_MAX_CORNERS], least = 1, most = 0, behind = 0;
	struct lod_polygon parts[2];

	for (unsigned int i = 0; i < polygon->count; i++) {
		side[i] = mix->sum[i] + mix->alpha[i] * mix->fog[i] * (1 - mix->second[i]);
		least = minf(least, maxf(side[i], UNSEEN));
		most = maxf(most, side[i]);
		behind = maxf(behind, mix->sum[i]);
	}
	if (!halvings || behind * (most - least) * (most - least) < 4 * most * least * MIX_ERROR ||
	    lod_polygon_area(polygon) < LEAST_HALVED)
		return false;

	for (unsigned int i = 0; i < polygon->count; i++)
		side[i] -= sqrtf(least * most);
	lod_polygon_split(polygon, side, &parts[0], &parts[1]);
	for (int i = 0; i < 2; i++)
		if (parts[i].count)
			paint_layers(brush, &parts[i], rung, halvings - 1);

	return true;
}

static void paint_layers(const struct brush *brush, struct lod_polygon *polygon, unsigned int rung,
			 int halvings)
{
	const struct plan *plan = &brush->draw->plan;
	struct sampling sampling = { .samples = 1, .sharpen = 1 };
	struct layer layers[MAX_LAYERS];
	unsigned int count, shown;
	struct mix mix;

	if (plan->key.chain)
		sampling.rung = (struct lod_rung){ plan->rule.finest, plan->rule.min_linear };
	else if (plan->texture)
		sampling.rung = brush->ladder->rungs[rung];
	if (plan->anisotropy > 1)
		choose_anisotropy(brush, polygon, &sampling);

	shown = weigh_levels(brush, polygon, &sampling, mix.second);
	count = make_layers(brush, &sampling, shown, layers);
	if (!count)
		return;
	weigh_surface(brush, polygon, &mix);

	/* The chip's own fog takes over the vertex alpha, and needs a texture. */
	if (count == 1 && (!mix.fogged || (plan->texture && plan->blend != BLEND_VERTEX_ALPHA))) {
		layers->material.pass = &plan->passes[mix.fogged ? PASS_FOGGED : PASS_ONLY]
						     [sampling.rung.linear];
		layers->weighted = mix.fogged;
		for (unsigned int i = 0; i < polygon->count; i++)
			polygon->corners[i].value = clampf(255 * mix.fog[i], FOG_MARGIN,
							   255 - FOG_MARGIN);
		queue_layer(brush, polygon, layers);
		return;
	}

	if (plan->blend == BLEND_VERTEX_ALPHA && paint_halves(brush, polygon, &mix, rung, halvings))
		return;

	for (unsigned int n = 0; n < count; n++) {
		struct layer *layer = &layers[n];
		enum pass_kind kind = n + 1 == count && !mix.fogged ? PASS_LAST :
				      n ? PASS_MIDDLE : PASS_FIRST;

		for (unsigned int i = 0; i < polygon->count; i++) {
			float share = layer->second ? mix.second[i] : 1 - mix.second[i];

			/* A level with no share still needs its samples' ratios. */
			add_weight(&mix, polygon, i,
				   maxf(share, 1e-4f) * mix.fog[i] / (float)sampling.samples);
		}
		layer->material.pass = &plan->passes[kind][sampling.rung.linear];
		layer->weighted = layer->material.pass->blend != BLEND_OFF;
		queue_layer(brush, polygon, layer);
	}
	if (mix.fogged)
		queue_fog(brush, polygon, &mix);
}

/* Chips interpolate fog linearly on the screen, so cut across the depth until it is. */
static void paint_fogged(const struct brush *brush, struct lod_polygon *polygon, unsigned int rung,
			 int halvings)
{
	float q[LOD_MAX_CORNERS], near = 0, far = INFINITY, middle, line, error = 0;
	struct lod_polygon parts[2];

	for (unsigned int i = 0; i < polygon->count; i++) {
		q[i] = maxf(q_at(brush, &polygon->corners[i]), 1e-6f);
		near = maxf(near, q[i]);
		far = minf(far, q[i]);
	}
	middle = sqrtf(near * far);

	if (halvings && near > far * 1.05f) {
		line = fog_at(brush, far);
		line += (fog_at(brush, near) - line) * (middle - far) / (near - far);
		error = maxf(fabsf(fog_at(brush, middle) - line),
			     fabsf(fog_at(brush, (near + far) / 2) -
				   (fog_at(brush, near) + fog_at(brush, far)) / 2));
	}
	if (!(error > MIX_ERROR) || lod_polygon_area(polygon) < LEAST_HALVED) {
		paint_layers(brush, polygon, rung, MIX_HALVINGS);
		return;
	}

	for (unsigned int i = 0; i < polygon->count; i++)
		q[i] -= middle;
	lod_polygon_split(polygon, q, &parts[0], &parts[1]);
	for (int i = 0; i < 2; i++)
		if (parts[i].count)
			paint_fogged(brush, &parts[i], rung, halvings - 1);
}

void paint(const struct brush *brush, struct lod_polygon *polygon, unsigned int rung)
{
	struct draw *draw = brush->draw;

	if (draw->plan.one_pass && brush->ladder == draw->plan.ladders) {
		if (draw->materials[rung].pass || draw_load_material(draw, rung))
			queue_polygon(brush, &brush->planes, polygon,
				      &(struct layer){ draw->materials[rung] });
	} else if (draw->plan.fog) {
		paint_fogged(brush, polygon, rung, FOG_HALVINGS);
	} else {
		paint_layers(brush, polygon, rung, MIX_HALVINGS);
	}
}
