// SPDX-License-Identifier: MIT
/*
 * A volume on a chip that has only flat textures. Each value of r is a straight
 * line on the screen, so a polygon is cut into strips that each take one slice.
 *
 * A linear filter takes images that are mixed from two slices beforehand. Unlike
 * a second pass, that works with any blending, with the alpha test, and on a
 * chip that cannot blend.
 */

#include "draw.h"

/* Enough to halve the largest target down to strips that are thinner than a pixel. */
#define SLICE_HALVINGS	20
/* Pixels by which a strip may reach into the next. This bounds the strips, whatever r does. */
#define OVERLAP		0.3f
/* The most texels that mixing may make of one level. */
#define MIXED_TEXELS	(1U << 23)

/* Places count in steps of a slice or less. Each strip takes one. */
struct slicer {
	const struct brush *brush;
	const struct lod_planes *planes;
	const struct layer *layer;
	enum mipless_wrap wrap;
	int steps;		/* to a slice */
	int last;		/* the last slice's place */
	float at;		/* the place is at + (dx, dy) . (x, y) / Q */
	float dx;
	float dy;
};

/* The place at a point, and how far that may be off. */
static float place_at(const struct slicer *slicer, float x, float y, float *q, float *slack)
{
	const struct lod_planes *planes = slicer->planes;
	float offset, along_x, along_y, slope;

	*q = maxf(lod_tex_value(planes, x, y)[LANE_Q], 1e-6f);
	offset = (slicer->dx * (x - planes->x) + slicer->dy * (y - planes->y)) / *q;
	along_x = slicer->dx - offset * planes->tex.dx[LANE_Q];
	along_y = slicer->dy - offset * planes->tex.dy[LANE_Q];
	slope = sqrtf(along_x * along_x + along_y * along_y) / *q;

	/* Mixed strips keep their width in pixels times their depth in slices near one. */
	*slack = OVERLAP * slope;
	if (slicer->steps > 1)
		*slack = maxf(*slack, 0.5f * sqrtf((float)slicer->steps * slope) - 0.4f);

	return slicer->at + offset;
}

static int whole_place(const struct slicer *slicer, float place)
{
	int whole = -ceil_int(-clampf(place, -0x1p30f, 0x1p30f));

	return slicer->wrap == MIPLESS_WRAP_CLAMP ? clampi(whole, 0, slicer->last) : whole;
}

static void queue_strip(const struct slicer *slicer, const struct lod_polygon *polygon, int place)
{
	const int depth = slicer->last + slicer->steps;
	const int period = slicer->wrap == MIPLESS_WRAP_MIRROR ? 2 * depth : depth;
	struct layer layer = *slicer->layer;
	const u8 *level = layer.material.image->key.level;

	place %= period;
	place += place < 0 ? period : 0;
	if (slicer->wrap == MIPLESS_WRAP_MIRROR)
		place = clampi(mini(place, period - slicer->steps - place), 0, slicer->last);

	layer.material.image = draw_image(slicer->brush->draw, level[0], level[1],
					  place * (SLICE_STEPS / slicer->steps));
	if (layer.material.image)
		layer_queue_flat(slicer->brush, slicer->planes, polygon, &layer);
}

/* Halving keeps the polygons' corners few, and a grid's misses from adding up. */
static void cut_strips(const struct slicer *slicer, const struct lod_polygon *polygon, int halvings)
{
	float places[LOD_MAX_CORNERS], q[LOD_MAX_CORNERS];
	float x, y, middle, slack, least = INFINITY, most = -INFINITY;
	struct lod_polygon parts[2];
	int first, last;

	lod_polygon_centre(polygon, &x, &y);
	middle = place_at(slicer, x, y, q, &slack);
	for (unsigned int i = 0; i < polygon->count; i++) {
		places[i] = place_at(slicer, polygon->corners[i].x, polygon->corners[i].y, &q[i],
				     &slack);
		least = minf(places[i] + slack, least);
		most = maxf(places[i] - slack, most);
	}
	first = whole_place(slicer, least);
	last = whole_place(slicer, most);

	if (halvings && first < last) {
		float cut = (float)clampi(whole_place(slicer, middle + 0.5f), first + 1, last);

		for (unsigned int i = 0; i < polygon->count; i++)
			places[i] = (places[i] - cut) * q[i];
		if (lod_polygon_split_or_divide(polygon, places, parts)) {
			cut_strips(slicer, &parts[0], halvings - 1);
			cut_strips(slicer, &parts[1], halvings - 1);
			return;
		}
	}
	queue_strip(slicer, polygon, whole_place(slicer, middle));
}

void slice_queue(const struct brush *brush, const struct lod_planes *planes,
		 const struct lod_polygon *polygon, const struct layer *layer)
{
	const struct image *image = layer->material.image;
	const struct bitmap *level = &image->texture->faces[0][image->key.level[0]];
	struct slicer slicer = {
		brush, planes, layer, brush->draw->state->units[0].sampler.wrap[2], .steps = 1,
	};
	float r = brush->extra.at[LANE_P], scale;

	if (level->size[2] == 1) {
		layer_queue_flat(brush, planes, polygon, layer);
		return;
	}

	while (layer->material.pass->units[0].linear && slicer.steps < SLICE_STEPS &&
	       bitmap_bytes(level) / 4 * slicer.steps * 2 <= MIXED_TEXELS)
		slicer.steps *= 2;
	if (slicer.wrap != MIPLESS_WRAP_CLAMP)
		r -= 2 * rintf(r / 2);

	/* A slice's own place is the one at its middle. */
	scale = (float)(level->size[2] * slicer.steps);
	slicer.last = ((int)level->size[2] - 1) * slicer.steps;
	slicer.at = r * scale - (float)(slicer.steps - 1) / 2;
	slicer.dx = brush->extra.dx[LANE_P] * scale;
	slicer.dy = brush->extra.dy[LANE_P] * scale;
	cut_strips(&slicer, polygon, SLICE_HALVINGS);
}
