// SPDX-License-Identifier: MIT
/*
 * Cut a polygon along the curves where the level changes.
 *
 * Bands are peeled off from the far end, each by one straight cut between the
 * points where its curve meets the outline. Where the curve strays too far from
 * that chord, what is left is first halved across the curve. Far bands are
 * small and come first, so only the large near ones pay for many segments.
 *
 * Corners carry their nearness as their value.
 */

#include "cutter.h"

/* Halvings of one polygon, which bounds the pieces and the stack. */
#define MAX_DEPTH	6
/* Levels that a piece may stray by, whatever it costs to do better. */
#define MAX_STRAY	0.4f
/* Levels that the end of a cut may miss by, to find a place on a grid. */
#define GRID_STRAY	0.3f
/* And to lie along a row. */
#define FLAT_STRAY	0.6f
#define FLAT_SCRAP	0.4f
/* Levels for each relative change in nearness: 2 / ln 2. */
#define LEVELS		2.885f
/* The share of a polygon that counts as a scrap: for each triangle short, and at most. */
#define THRIFTY_SCRAP	0.025f
#define LARGEST_SCRAP	0.04f
/* Then bands this many from the nearest are cut a little early, so that the next is clean. */
#define SMALL_BAND	4
#define SCRAP_MARGIN	1.04f
/* A corner this close to a boundary is on it, and one this far has no pixel across it. */
#define ON_BOUNDARY	1.002f
#define CLEAR		1.01f

static void peel(struct lod_cutter *cutter, struct lod_polygon *polygon, unsigned int depth);

static void measure(const struct lod_cutter *cutter, struct lod_polygon *polygon)
{
	struct lod_corner *c = polygon->corners;
	unsigned int last = polygon->count - 1;

	for (unsigned int i = 0; i <= last; i += 4) {
		unsigned int j = mini(i + 1, last), k = mini(i + 2, last), l = mini(i + 3, last);
		vec4 nearness = lod_field_nearness(cutter->field,
						   (vec4){ c[i].x, c[j].x, c[k].x, c[l].x },
						   (vec4){ c[i].y, c[j].y, c[k].y, c[l].y });

		c[i].value = nearness[0];
		c[j].value = nearness[1];
		c[k].value = nearness[2];
		c[l].value = nearness[3];
	}
}

static unsigned int rung_at(const struct lod_ladder *ladder, float nearness)
{
	nearness *= nearness;

	return lod_ladder_find(ladder, 1.0f / (nearness * nearness));
}

static bool is_long(const struct lod_cutter *cutter, const struct lod_corner *a,
		    const struct lod_corner *b)
{
	return fabsf(b->x - a->x) + fabsf(b->y - a->y) > cutter->straight;
}

static vec4 nearness_along(const struct lod_cutter *cutter, const struct lod_corner *a,
			   const struct lod_corner *b, vec4 t)
{
	return lod_field_nearness(cutter->field, a->x + (b->x - a->x) * t,
				  a->y + (b->y - a->y) * t);
}

/* Move a cut's ends from the linear guess to the curve, by false position. */
static void refine(const struct lod_cutter *cutter, const struct lod_polygon *polygon,
		   float boundary, struct lod_cut *cut)
{
	for (int end = 0; end < 2; end++) {
		const struct lod_corner *a = &polygon->corners[cut->edge[end]];
		const struct lod_corner *b = &polygon->corners[lod_next(polygon, cut->edge[end])];
		float t0 = 0, t1 = 1, f0 = a->value - boundary, f1 = b->value - boundary;
		float t = cut->t[end];
		vec4 probes, f;

		cut->slack[end] = boundary * (GRID_STRAY / LEVELS) / fabsf(f1 - f0);
		if (!is_long(cutter, a, b))
			continue;

		probes = (vec4){ 0.6f * t, 0.9f * t, 0.1f + 0.9f * t, 0.4f + 0.6f * t };
		f = nearness_along(cutter, a, b, probes) - boundary;
		for (int i = 0; i < 4; i++) {
			if ((f[i] < 0) != (f0 < 0)) {
				t1 = probes[i];
				f1 = f[i];
				break;
			}
			t0 = probes[i];
			f0 = f[i];
		}
		cut->t[end] = t0 + (t1 - t0) * f0 / (f0 - f1);
	}
}

/* How far an edge lies outside a rung. */
struct stray {
	float levels;		/* at the worst */
	float pixels;		/* misplaced, roughly */
	float x;		/* the middle of the error */
	float y;
	float along_x;		/* the edge's direction */
	float along_y;
};

/* @low and @high bound the nearness that the edge should have. */
static struct stray find_stray(const struct lod_cutter *cutter, const struct lod_corner *a,
			       const struct lod_corner *b, float low, float high)
{
	const vec4 t = { 0.2f, 0.4f, 0.6f, 0.8f };
	const struct lod_field *field = cutter->field;
	struct stray stray = { .along_x = b->x - a->x, .along_y = b->y - a->y };
	vec4 f = nearness_along(cutter, a, b, t);
	vec4 off = vec_max(vec_max(low - f, f - high), vec_splat(0)) / f;
	vec4 weight = off * off;
	float sum = off[0] + off[1] + off[2] + off[3];
	float middle, q;

	if (!(sum > 1e-4f))
		return stray;

	middle = (weight[0] * t[0] + weight[1] * t[1] + weight[2] * t[2] + weight[3] * t[3]) /
		 (weight[0] + weight[1] + weight[2] + weight[3]);
	stray.x = a->x + stray.along_x * middle;
	stray.y = a->y + stray.along_y * middle;
	stray.levels = LEVELS * maxf(vec_max3(off), off[3]);

	/* Nearness changes about as Q does, which turns the error into a distance. */
	q = 1.0f + field->qx * (stray.x - field->x) + field->qy * (stray.y - field->y);
	stray.pixels = sum / 5 * q *
		       sqrtf((stray.along_x * stray.along_x + stray.along_y * stray.along_y) /
			     (field->qx * field->qx + field->qy * field->qy + LOD_TINY));

	return stray;
}

/* Triangles for a polygon that holds this many rungs, with one cut between each two. */
static float need(unsigned int rungs)
{
	return 2.0f * (float)rungs;
}

/* Gives one of two parts its share of the allowance, and the other all that is left. */
static void peel_parts(struct lod_cutter *cutter, struct lod_polygon parts[2], unsigned int rungs,
		       unsigned int depth)
{
	float first = lod_polygon_area(&parts[0]), second = lod_polygon_area(&parts[1]);
	float kept = need(rungs) + (cutter->allowance - 2 * need(rungs)) *
				   clampf(second / (first + second), 0, 1);

	cutter->allowance -= kept;
	peel(cutter, &parts[0], depth);
	cutter->allowance += kept;
	peel(cutter, &parts[1], depth);
}

/* Halve a polygon across a straying edge, if that is needed or can be afforded. */
static bool halve(struct lod_cutter *cutter, const struct lod_polygon *polygon,
		  const struct stray *stray, unsigned int rungs, unsigned int depth)
{
	float side[LOD_MAX_CORNERS];
	struct lod_polygon halves[2];

	if (depth == MAX_DEPTH)
		return false;
	if (stray->levels < MAX_STRAY &&
	    (cutter->allowance < 2 * need(rungs) || stray->pixels < cutter->tolerance ||
	     lod_polygon_area(polygon) < cutter->tolerance))
		return false;

	for (unsigned int i = 0; i < polygon->count; i++)
		side[i] = (polygon->corners[i].x - stray->x) * stray->along_x +
			  (polygon->corners[i].y - stray->y) * stray->along_y;
	lod_polygon_split(polygon, side, &halves[0], &halves[1]);
	if (!halves[0].count || !halves[1].count)
		return false;

	peel_parts(cutter, halves, rungs, depth + 1);

	return true;
}

/* A curve can enter and leave by one edge, unseen by the corners. */
static bool halve_at_bulge(struct lod_cutter *cutter, const struct lod_polygon *polygon,
			   unsigned int first, unsigned int last, unsigned int depth)
{
	const struct lod_ladder *ladder = cutter->ladder;
	float low = ladder->rungs[last + 1].nearness, high = ladder->rungs[first].nearness;
	struct stray worst = { 0 };

	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_corner *a = &polygon->corners[i];
		const struct lod_corner *b = &polygon->corners[lod_next(polygon, i)];
		struct stray stray;

		if (!is_long(cutter, a, b))
			continue;
		stray = find_stray(cutter, a, b, low, high);
		if (stray.pixels > worst.pixels)
			worst = stray;
	}

	return worst.pixels > 0 && halve(cutter, polygon, &worst, 2, depth);
}

/* The polygon takes @rung, though it holds those from @first to @last. */
static void finish(struct lod_cutter *cutter, struct lod_polygon *polygon, unsigned int rung,
		   unsigned int first, unsigned int last, unsigned int depth)
{
	if (halve_at_bulge(cutter, polygon, first, last, depth))
		return;

	lod_cutter_give(cutter, polygon, rung);
	cutter->allowance -= (float)lod_polygon_shapes(polygon);
}

enum outcome { NO_CUT, CUT, TANGLED };

static enum outcome cut_at(const struct lod_cutter *cutter, const struct lod_polygon *polygon,
			   float boundary, struct lod_cut *cut, struct lod_polygon *far,
			   struct lod_polygon *near)
{
	float side[LOD_MAX_CORNERS];
	unsigned int crossings;

	for (unsigned int i = 0; i < polygon->count; i++)
		side[i] = polygon->corners[i].value - boundary;
	crossings = lod_polygon_crossings(polygon, side, cut);
	if (crossings == 2) {
		refine(cutter, polygon, boundary, cut);
		if (lod_polygon_cut(polygon, cut, far, near))
			return CUT;
	}

	return crossings && polygon->count > 3 ? TANGLED : NO_CUT;
}

/*
 * Turn a cut about its middle until it lies between two rows, which makes the bands
 * on both sides trapezoids. Fails if that misplaces more than @pixels.
 */
static bool turn_flat(const struct lod_polygon *polygon, float boundary, float pixels,
		      struct lod_cut *cut)
{
	const struct lod_corner *ends = cut->ends;
	float y = (float)ceil_int((ends[0].y + ends[1].y) / 2) - 0.5f;
	float across_x = ends[1].x - ends[0].x, across_y = ends[1].y - ends[0].y;

	for (int end = 0; end < 2; end++) {
		const struct lod_corner *a = &polygon->corners[cut->edge[end]];
		const struct lod_corner *b = &polygon->corners[lod_next(polygon, cut->edge[end])];
		float t = (y - a->y) / (b->y - a->y), moved = fabsf(t - cut->t[end]);

		if (!(t > 0 && t < 1) ||
		    moved * fabsf(b->value - a->value) > boundary * (FLAT_STRAY / LEVELS))
			return false;
		pixels -= moved / 4 * fabsf((b->x - a->x) * across_y - (b->y - a->y) * across_x);
		cut->t[end] = t;
	}

	return pixels > 0;
}

/* Measures the corners, and gives the least and the greatest nearness among them. */
static void survey(const struct lod_cutter *cutter, struct lod_polygon *polygon, float *farthest,
		   float *nearest)
{
	*farthest = INFINITY;
	*nearest = 0;
	measure(cutter, polygon);
	for (unsigned int i = 0; i < polygon->count; i++) {
		*farthest = minf(*farthest, polygon->corners[i].value);
		*nearest = maxf(*nearest, polygon->corners[i].value);
	}
}

/* A grid may have had no place for an end anywhere near the boundary. */
static bool has_missed(const struct lod_cutter *cutter, const struct lod_cut *cut, float boundary)
{
	vec4 ends = nearness_along(cutter, &cut->ends[0], &cut->ends[1], (vec4){ 0, 1, 0, 1 });

	return vec_unless_ge(vec_splat(2 * GRID_STRAY / LEVELS), vec_abs(ends / boundary - 1));
}

static float scrap_area(const struct lod_cutter *cutter, const struct lod_polygon *polygon,
			float short_by)
{
	if (short_by <= 0)
		return cutter->least_area;

	return maxf(cutter->least_area,
		    lod_polygon_area(polygon) * minf(short_by * THRIFTY_SCRAP, LARGEST_SCRAP));
}

static void peel(struct lod_cutter *cutter, struct lod_polygon *polygon, unsigned int depth)
{
	struct lod_polygon parts[2], *far = &parts[0], *near = &parts[1], *swap;
	const struct lod_rung *rungs = cutter->ladder->rungs;
	unsigned int first, last;
	float farthest, nearest;
	/* Nothing beyond the last rung is left, so that one may join the one before. */
	bool clean;

	survey(cutter, polygon, &farthest, &nearest);
	last = rung_at(cutter->ladder, farthest * ON_BOUNDARY);
	first = mini((int)rung_at(cutter->ladder, nearest / ON_BOUNDARY), (int)last);
	clean = farthest > rungs[last + 1].nearness * CLEAR;

	/* What is left holds the rungs from first to last. */
	for (unsigned int rung = last; rung > first; rung--) {
		float short_by = need(rung - first + 1) - cutter->allowance;
		float scrap = scrap_area(cutter, polygon, short_by);
		float margin = short_by > 0 && rung > first + SMALL_BAND ? SCRAP_MARGIN : 1;
		float boundary = rungs[rung].nearness * margin;
		struct stray stray = { 0 };
		struct lod_cut cut, turned;
		enum outcome outcome = cut_at(cutter, polygon, boundary, &cut, far, near);

		if (outcome == NO_CUT)
			continue;
		if (outcome == TANGLED) {
			/* A curve that crosses an outline four times crosses a triangle twice. */
			struct lod_polygon triangles[2];

			lod_polygon_divide(polygon, &triangles[0], &triangles[1]);
			peel_parts(cutter, triangles, last - first + 1, depth);
			return;
		}

		if (polygon->grid && depth < MAX_DEPTH && has_missed(cutter, &cut, boundary)) {
			struct lod_polygon again[2];

			lod_polygon_copy(&again[0], far);
			lod_polygon_copy(&again[1], near);
			peel_parts(cutter, again, last - first + 1, depth + 1);
			return;
		}

		/* A scrap joins its neighbour, but only one, to stay within a level. */
		if (rung == last && clean && lod_polygon_area(far) < scrap)
			continue;
		if (rung == last && rung == first + 1 && nearest * CLEAR < rungs[first].nearness &&
		    lod_polygon_area(near) < scrap) {
			finish(cutter, polygon, rung, first, last, depth);
			return;
		}

		turned = cut;
		if (short_by > 0 && cutter->trapezoids && !lod_polygon_flatten(far) &&
		    turn_flat(polygon, boundary, scrap * FLAT_SCRAP, &turned)) {
			lod_polygon_cut(polygon, &turned, far, near);
		} else if (is_long(cutter, &cut.ends[0], &cut.ends[1])) {
			stray = find_stray(cutter, &cut.ends[0], &cut.ends[1], boundary, boundary);
			if (halve(cutter, polygon, &stray, last - first + 1, depth))
				return;
		}

		if (rung > first + 1) {
			survey(cutter, near, &farthest, &nearest);
			farthest *= 1 - stray.levels / LEVELS;
			clean = farthest > rungs[rung].nearness * CLEAR;
		}

		cutter->allowance -= need(rung - first);
		finish(cutter, far, rung, rung, last, depth);
		cutter->allowance += need(rung - first);

		last = rung - 1;
		swap = polygon;
		polygon = near;
		near = swap;
	}
	finish(cutter, polygon, first, first, last, depth);
}

/* Takes the triangles that it makes from the allowance, which it can overdraw. */
void lod_cut_exact(struct lod_cutter *cutter, struct lod_polygon *polygon)
{
	const struct lod_corner *corners = polygon->corners;

	/* The length holds near the field's origin, so only for a polygon no larger. */
	cutter->straight = maxf(sqrtf(lod_field_straight2(cutter->field)), LOD_SHORT);
	for (unsigned int i = 0; i < polygon->count; i++)
		if (is_long(cutter, &corners[i], &corners[lod_next(polygon, i)]))
			cutter->straight = LOD_SHORT;

	peel(cutter, polygon, 0);
}
