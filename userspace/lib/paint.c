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
	       sampling->footprint.ratio > (float)sampling->samples * (float)M_SQRT2)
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
					   sampling->gap < 0 ? finer : level, brush->face);
			if (!image)
				return 0;
		}

		for (unsigned int i = 0; i < sampling->samples; i++) {
			float along = ((float)i + 0.5f) / (float)sampling->samples - 0.5f;

			layers[count++] = (struct layer){
				.material.image = image,
				.material.image1 = brush->draw->image1,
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
	return fog_factor(&brush->draw->state->fog, brush->eye->w / maxf(q, 1e-6f));
}

static float q_at(const struct brush *brush, const struct lod_corner *corner)
{
	return lod_tex_value(brush->eye, corner->x, corner->y)[LANE_Q];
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

		mix->alpha[i] = plan->translucent ? clampf(color[LANE_A] / 255, 0, 1) : 1;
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
		.carry = CARRY_ALPHA,
	};
	struct lod_planes planes = brush->planes;

	planes.color = (struct lod_plane){ .at = vec_from_bytes(brush->draw->state->fog.color) };
	for (unsigned int i = 0; i < polygon->count; i++)
		add_weight(mix, polygon, i, 1 - mix->fog[i]);
	layer_queue(brush, &planes, polygon, &layer);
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

	sampling.rung = plan_rung(plan, brush->ladder, rung);
	if (unlikely(polygon->limit->reached))
		sampling.rung.blends = false;
	else if (plan->anisotropy > 1)
		choose_anisotropy(brush, polygon, &sampling);

	shown = weigh_levels(brush, polygon, &sampling, mix.second);
	count = make_layers(brush, &sampling, shown, layers);
	if (!count)
		return;
	weigh_surface(brush, polygon, &mix);

	if (count == 1 && (!mix.fogged || plan->chip_fog)) {
		layers->material.pass = &plan->passes[mix.fogged ? PASS_FOGGED : PASS_ONLY]
						     [sampling.rung.linear];
		layers->carry = mix.fogged ? CARRY_FOG : CARRY_NOTHING;
		for (unsigned int i = 0; i < polygon->count; i++)
			polygon->corners[i].value = 255 * mix.fog[i];
		layer_queue(brush, &brush->planes, polygon, layers);
		return;
	}

	if (plan->translucent && paint_halves(brush, polygon, &mix, rung, halvings))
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
		layer->carry = pass_blends(layer->material.pass) ? CARRY_ALPHA : CARRY_NOTHING;
		layer_queue(brush, &brush->planes, polygon, layer);
	}
	if (mix.fogged)
		queue_fog(brush, polygon, &mix);
}

/* How far fog strays from a straight line between two values of Q. */
static float fog_error(const struct brush *brush, float near, float far)
{
	float base = fog_at(brush, far), slope = (fog_at(brush, near) - base) / (near - far);
	float a = sqrtf(near * far), b = (near + far) / 2;

	return maxf(fabsf(fog_at(brush, a) - base - slope * (a - far)),
		    fabsf(fog_at(brush, b) - base - slope * (b - far)));
}

/* Chips interpolate fog linearly on the screen, so cut across the depth until it is. */
static void paint_fogged(const struct brush *brush, struct lod_polygon *polygon, unsigned int rung,
			 int halvings)
{
	float q[LOD_MAX_CORNERS], near, far;
	struct lod_polygon parts[2];

	lod_polygon_depths(polygon, brush->eye, q, &near, &far);
	if (!halvings || near < far * 1.05f || !(fog_error(brush, near, far) > MIX_ERROR) ||
	    lod_polygon_area(polygon) < LEAST_HALVED) {
		paint_layers(brush, polygon, rung, MIX_HALVINGS);
		return;
	}

	lod_polygon_split(polygon, q, &parts[0], &parts[1]);
	for (int i = 0; i < 2; i++)
		if (parts[i].count)
			paint_fogged(brush, &parts[i], rung, halvings - 1);
}

void paint(const struct brush *brush, struct lod_polygon *polygon, unsigned int rung)
{
	struct draw *draw = brush->draw;

	if (draw->plan.one_pass) {
		if (draw->materials[rung].pass || draw_load_material(draw, rung))
			layer_queue(brush, &brush->planes, polygon,
				    &(struct layer){ draw->materials[rung] });
	} else if (draw->plan.fog) {
		paint_fogged(brush, polygon, rung, FOG_HALVINGS);
	} else {
		paint_layers(brush, polygon, rung, MIX_HALVINGS);
	}
}
