// SPDX-License-Identifier: MIT
/* One rho for several triangles: a whole draw, or the fan left of a clipped one. */

#include "draw.h"

#define SAMPLES		32

static void load_vertices(const struct draw *draw, const struct triangle *triangle,
			  const struct lod_vertex *v[3])
{
	for (int i = 0; i < 3; i++)
		v[i] = &draw->vertices[triangle->vertices[i]];
}

static float rho2_at(const struct draw *draw, const struct triangle *triangle, float x, float y)
{
	const struct lod_vertex *v[3];
	struct lod_planes planes;
	struct lod_field field;

	if (draw->plan.spatial)
		return space_rho2(draw, triangle, x, y);
	if (draw->plan.by_edges) {
		load_vertices(draw, triangle, v);
		return lod_edge_rho2(v, draw->plan.size);
	}

	triangle_planes(draw, triangle, &planes);
	lod_field_init(&field, &planes, draw->plan.size);

	return lod_slope_rho2(lod_field_slope(&field, x, y));
}

/* At the centre of the fan that @triangle is in, by the planes of its largest part. */
float fan_rho2(const struct draw *draw, const struct triangle *triangle)
{
	const struct triangle *largest;
	const struct lod_vertex *v[3];
	float x = 0, y = 0, total = LOD_TINY;

	while (triangle > draw->triangles && fan_goes_on(triangle - 1))
		triangle--;

	largest = triangle;
	do {
		load_vertices(draw, triangle, v);
		x += triangle->area * (v[0]->x + v[1]->x + v[2]->x);
		y += triangle->area * (v[0]->y + v[1]->y + v[2]->y);
		total += triangle->area * 3;
		if (triangle->area > largest->area)
			largest = triangle;
	} while (fan_goes_on(triangle++));

	return rho2_at(draw, largest, x / total, y / total);
}

static float sample_lambda(const struct draw *draw, const struct triangle *triangle,
			   unsigned int sample)
{
	const struct lod_rule *rule = &draw->plan.rule;
	const struct lod_vertex *v[3];
	/* A lattice over the unit square, folded into the triangle. */
	float b = ((float)(sample * 13 % SAMPLES) + 0.5f) / SAMPLES;
	float c = ((float)(sample * 9 % SAMPLES) + 0.25f) / SAMPLES;
	float x, y;

	if (b + c > 1) {
		b = 1 - b;
		c = 1 - c;
	}
	load_vertices(draw, triangle, v);
	x = v[0]->x + (v[1]->x - v[0]->x) * b + (v[2]->x - v[0]->x) * c;
	y = v[0]->y + (v[1]->y - v[0]->y) * b + (v[2]->y - v[0]->y) * c;

	/* Beyond the chain's ends, how far beyond does not matter. */
	return clampf(lod_lambda(rho2_at(draw, triangle, x, y)), -0.5f,
		      (float)(rule->last - rule->base) + 0.5f);
}

/*
 * For the mean of lambda over the draw's pixels. It is taken from a few points
 * spread evenly over the summed area, so a triangle counts by its size, and the
 * cost for each triangle is one addition.
 */
float batch_rho2(const struct draw *draw)
{
	const struct triangle *triangle = draw->triangles, *end = triangle + draw->triangle_count;
	float step = draw->area / SAMPLES, ahead = step / 2, sum = 0;
	unsigned int taken = 0;

	while (taken < SAMPLES && triangle < end) {
		/* Four at a time, so that the additions need not wait for one another. */
		while (end - triangle > 4) {
			float four = (triangle[0].area + triangle[1].area) +
				     (triangle[2].area + triangle[3].area);

			if (four > ahead)
				break;
			ahead -= four;
			triangle += 4;
		}

		for (ahead -= triangle->area; ahead < 0 && taken < SAMPLES; ahead += step)
			sum += sample_lambda(draw, triangle, taken++);
		triangle++;
	}

	return taken ? exp2f(2 * sum / (float)taken) : 1;
}
