// SPDX-License-Identifier: MIT
/*
 * Nearness is Q over the fourth root of the larger of two terms (rho.h). One term
 * depends on y alone and the other on x alone, so a curve of equal nearness is
 * smooth where one term rules, and has a corner where the other takes over.
 */

#include "curve.h"

/* Rounds of four probes that find a crossing, and the pixels that it may then be off. */
#define MAX_ROUNDS	4
#define CROSSING_PIXELS	0.05f
/* An edge of more pixels gets eight probes for a bulge, and any other four. */
#define BULGE_LENGTH	48.0f
/* The squared sine of the least angle at which a split crosses a segment. */
#define LEAST_SINE2	0.05f
/* Pixels that a split keeps from a row. */
#define ROW_CLEARANCE	0x1p-6f

/* The field at four points of a segment. */
struct probes {
	vec4 nearness;
	vec4 across;	/* its relative change over one segment's length to the side */
};

static struct probes probe(const struct lod_field *field, const struct lod_segment *segment, vec4 t)
{
	const vec4 x = segment->x + segment->dx * t, y = segment->y + segment->dy * t;
	const struct lod_terms terms = lod_field_both_terms(field, x, y);
	const ivec4 by_y = terms.of_y > terms.of_x;
	const vec4 term = vec_max(vec_max(terms.of_y, terms.of_x), vec_splat(LOD_TINY));
	const vec4 change = (vec4)((by_y & (ivec4)(terms.dy * segment->dx)) |
				   (~by_y & (ivec4)(terms.dx * -segment->dy)));

	return (struct probes){
		.nearness = terms.q / vec_sqrt(vec_sqrt(term)),
		.across = vec_abs((field->qy * segment->dx - field->qx * segment->dy) / terms.q -
				  change / (4 * term)),
	};
}

/*
 * How far along @edge the nearness is @boundary. @from and @to are the nearness at its
 * ends, which lie on either side. @slope is the change in nearness there, by the same unit.
 */
float lod_curve_crossing(const struct lod_field *field, const struct lod_segment *edge,
			 float boundary, float from, float to, float *slope)
{
	const float close = CROSSING_PIXELS / (fabsf(edge->dx) + fabsf(edge->dy));
	float t0 = 0, t1 = 1, f0 = from - boundary, f1 = to - boundary;
	float t = f0 / (f0 - f1);

	for (int round = 0; round < MAX_ROUNDS; round++) {
		const vec4 towards = { t0, t0, t1, t1 }, shares = { 0.4f, 0.05f, 0.05f, 0.4f };
		const vec4 at = t + (towards - t) * shares;
		const vec4 f = lod_nearness_along(field, edge, at) - boundary;
		const float guess = t;

		for (int i = 0; i < 4; i++) {
			if ((f[i] < 0) != (f0 < 0)) {
				t1 = at[i];
				f1 = f[i];
				break;
			}
			t0 = at[i];
			f0 = f[i];
		}
		t = t0 + (t1 - t0) * f0 / (f0 - f1);
		/* Each round leaves a small share of the error that it corrects. */
		if (!(fabsf(t - guess) * (t1 - t0) * 2 > close))
			break;
	}
	*slope = (f1 - f0) / (t1 - t0);

	return t;
}

static float sum(vec4 a)
{
	return (a[0] + a[1]) + (a[2] + a[3]);
}

/*
 * A chord between two points of a curve lies to one side of it. A parallel line does
 * better: its ends have the nearness of @boundary plus @shift. Returns that line's error.
 */
struct lod_error lod_curve_fit(const struct lod_field *field, const struct lod_segment *chord,
			       float boundary, float *shift)
{
	const vec4 t = { 0.125f, 0.375f, 0.625f, 0.875f };
	const struct probes probes = probe(field, chord, t);
	const vec4 off = 1 - boundary / probes.nearness, size = vec_abs(off);
	const vec4 weight = size * size * (size * size);
	const float mean = sum(off) / 4;

	*shift = -mean * boundary;

	return (struct lod_error){
		.levels = LOD_LEVELS_PER_RATIO * maxf(vec_max3(size), size[3]),
		.pixels = (chord->dx * chord->dx + chord->dy * chord->dy) / 4 *
			  sum(vec_abs(off - mean) / vec_max(probes.across, size + LOD_TINY)),
		.t = (sum(weight * t) + LOD_TINY / 2) / (sum(weight) + LOD_TINY),
	};
}

/* Whether Q changes faster along an edge than the terms can, so that nearness never turns. */
static bool is_monotonic(const struct lod_field *field, const struct lod_segment *edge, float from)
{
	const float q = 1 + field->qx * (edge->x - field->x) + field->qy * (edge->y - field->y);
	const float rise = field->qx * edge->dx + field->qy * edge->dy;
	/* The larger numerator at the start, and the most that it can change. */
	const float numerator = q * q / (from * from);
	const float change = sqrtf(lod_slope_rho2(field->twist)) *
			     maxf(fabsf(edge->dx), fabsf(edge->dy));

	return 2 * fabsf(rise) * (numerator - change) > change * maxf(q, q + rise);
}

/*
 * A curve can enter and leave by one edge, unseen by the corners. That shows as rungs
 * along the edge that do not run in order from one end's to the other's.
 */
struct lod_error lod_curve_bulge(const struct lod_field *field, const struct lod_ladder *ladder,
				 const struct lod_polygon *polygon, unsigned int edge)
{
	const struct lod_segment segment = lod_polygon_edge(polygon, edge);
	const float from = polygon->corners[edge].value;
	const float to = polygon->corners[lod_next(polygon, edge)].value;
	const float length2 = segment.dx * segment.dx + segment.dy * segment.dy;
	const int rounds = length2 > BULGE_LENGTH * BULGE_LENGTH ? 2 : 1;
	const float step = (from > to ? 0.25f : -0.25f) / (float)rounds;
	const struct lod_rung *rungs = ladder->rungs;
	vec4 t = (from > to ? 0.0f : 1.0f) + step * (vec4){ 0.5f, 1.5f, 2.5f, 3.5f };
	struct lod_error error = { 0 };
	unsigned int first, last;

	if (is_monotonic(field, &segment, from))
		return error;

	/* From the near end on, each probe's rung lies between the one before and the far end's. */
	lod_rungs_between(ladder, maxf(from, to), minf(from, to), &first, &last);
	for (int round = 0; round < rounds; round++, t += 4 * step) {
		const vec4 nearness = lod_nearness_along(field, &segment, t);

		for (int i = 0; i < 4; i++) {
			float off = maxf(nearness[i] - rungs[first].nearness,
					 rungs[last + 1].nearness - nearness[i]);

			if (likely(!(off > 0))) {
				while (first < last && nearness[i] < rungs[first + 1].nearness)
					first++;
				continue;
			}
			off /= nearness[i];
			error.pixels += fabsf(step) *
					minf(off * length2 / probe(field, &segment, t).across[i],
					     2 * lod_polygon_area(polygon));
			if (LOD_LEVELS_PER_RATIO * off > error.levels) {
				error.levels = LOD_LEVELS_PER_RATIO * off;
				error.t = t[i];
			}
		}
	}

	return error;
}

/*
 * For each corner of @polygon, a @side that splits it across @segment near @t, so that the
 * curves of all levels are straighter in the parts. Their corners lie on one line, and
 * elsewhere they all bend at the same x, or at the same y.
 */
void lod_curve_across(const struct lod_field *field, const struct lod_segment *segment, float t,
		      const struct lod_polygon *polygon, float *side)
{
	const vec4 near = { maxf(t - 0.3f, 0), t, minf(t + 0.3f, 1), t };
	const struct lod_terms terms = lod_field_both_terms(field, segment->x + segment->dx * near,
							    segment->y + segment->dy * near);
	const vec4 gap = terms.of_x - terms.of_y;
	float normal_x = gap[1] > 0, normal_y = !(gap[1] > 0), along, y;

	for (int i = 0; i < 2; i++) {
		const float share = gap[i] / (gap[i] - gap[i + 1]);

		if (!(share > 0 && share < 1))
			continue;
		t = near[i] + (near[i + 1] - near[i]) * share;
		if (t > 0.02f && t < 0.98f) {
			normal_x = terms.dx[i] + (terms.dx[i + 1] - terms.dx[i]) * share;
			normal_y = (terms.dy[i] - terms.dy[i + 1]) * share - terms.dy[i];
			break;
		}
		t = near[1];
	}

	/* A line that runs almost along the segment would not divide it. */
	along = normal_x * segment->dx + normal_y * segment->dy;
	if (!(along * along > LEAST_SINE2 * (normal_x * normal_x + normal_y * normal_y) *
			      (segment->dx * segment->dx + segment->dy * segment->dy))) {
		normal_x = segment->dx;
		normal_y = segment->dy;
	}

	/* No cut can end where it likes on an edge that runs through a row's centres. */
	y = segment->y + segment->dy * t;
	y += fabsf(y - (float)lrintf(y)) < ROW_CLEARANCE ? 2 * ROW_CLEARANCE : 0;
	for (unsigned int i = 0; i < polygon->count; i++)
		side[i] = (polygon->corners[i].x - (segment->x + segment->dx * t)) * normal_x +
			  (polygon->corners[i].y - y) * normal_y;
}
