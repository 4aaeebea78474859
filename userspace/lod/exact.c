// SPDX-License-Identifier: MIT
/*
 * Cut a polygon along the curves where the level changes.
 *
 * Bands are peeled off from the far end, each by the straight cut that best fits
 * its curve. Where no straight cut fits well enough, what is left is first halved
 * across the curve. Far bands are small and come first, so only the large near
 * ones pay for many segments.
 *
 * Corners carry their nearness as their value.
 */

#include "curve.h"
#include "cutter.h"

/* Halvings that lead to one piece. */
#define MAX_HALVINGS	20
/* An error that is corrected whatever the allowance: in tolerances, or in levels at some pixel. */
#define MAX_TOLERANCES	16
#define MAX_STRAY	0.4f
#define SOME_PIXEL	0.1f
/* Tolerances that an end on a grid may misplace, and that a bend must put right. */
#define GRID_TOLERANCES	0.5f
#define BEND_TOLERANCES	0.3f
/* A segment is straight if its square is under these shares of the tolerance or of the field's. */
#define SHORT_SHARE	12
#define FIELD_SHARE	0.1f
/* Levels that the end of a cut may miss by, to find a place on a grid. */
#define GRID_STRAY	0.3f
/* Levels that the end of a cut may move by, to fit its curve. */
#define FIT_STRAY	0.3f
/* A corner this far from a boundary has no pixel across it. */
#define CLEAR		1.01f

/* A polygon, and what is known of its levels. */
struct region {
	struct lod_polygon *polygon;
	unsigned int first;	/* the rungs that it holds */
	unsigned int last;
	unsigned int coarsest;	/* beyond this, earlier cuts have decided */
	unsigned int halvings;	/* that led to it */
	float farthest;		/* nearness, among the corners */
	float nearest;
};

static void peel(struct lod_cutter *cutter, struct lod_polygon *polygon, unsigned int coarsest,
		 unsigned int halvings);

/* Gives each corner its nearness. */
static void measure(const struct lod_cutter *cutter, struct region *region)
{
	struct lod_corner *c = region->polygon->corners;
	const int last = (int)region->polygon->count - 1;
	vec4 least = vec_splat(INFINITY), most = vec_splat(0);

	for (int i = 0; i <= last; i += 4) {
		const int j = mini(i + 1, last), k = mini(i + 2, last), l = mini(i + 3, last);
		const vec4 nearness = lod_field_nearness(cutter->field,
							 (vec4){ c[i].x, c[j].x, c[k].x, c[l].x },
							 (vec4){ c[i].y, c[j].y, c[k].y, c[l].y });

		c[i].value = nearness[0];
		c[j].value = nearness[1];
		c[k].value = nearness[2];
		c[l].value = nearness[3];
		least = vec_min(nearness, least);
		most = vec_max(nearness, most);
	}
	region->farthest = minf(vec_min3(least), least[3]);
	region->nearest = maxf(vec_max3(most), most[3]);
}

static bool is_long(const struct lod_cutter *cutter, const struct lod_segment *segment)
{
	return segment->dx * segment->dx + segment->dy * segment->dy > cutter->straight2;
}

/* Triangles for a polygon that holds this many rungs, with one cut between each two. */
static float need(unsigned int rungs)
{
	return 2.0f * (float)rungs;
}

static unsigned int rungs_of(const struct region *region)
{
	return region->last - region->first + 1;
}

static void give(struct lod_cutter *cutter, struct lod_polygon *piece, unsigned int rung)
{
	lod_cutter_give(cutter, piece, rung);
	cutter->allowance -= (float)lod_polygon_shapes(piece);
}

/* What cannot be cut takes the level at its centre. */
static void give_uncut(struct lod_cutter *cutter, struct lod_polygon *polygon)
{
	float x, y;

	lod_polygon_centre(polygon, &x, &y);
	give(cutter, polygon,
	     lod_ladder_find(cutter->ladder, lod_slope_rho2(lod_field_slope(cutter->field, x, y))));
}

/* Gives one of two parts its share of the allowance, and the other all that is left. */
static void peel_parts(struct lod_cutter *cutter, const struct region *region,
		       struct lod_polygon parts[2])
{
	const float first = lod_polygon_area(&parts[0]), second = lod_polygon_area(&parts[1]);
	const float each = need(rungs_of(region));
	const float kept = each + (cutter->allowance - 2 * each) *
				  clampf(second / (first + second), 0, 1);

	cutter->allowance -= kept;
	peel(cutter, &parts[0], region->coarsest, region->halvings + 1);
	cutter->allowance += kept;
	peel(cutter, &parts[1], region->coarsest, region->halvings + 1);
}

/* Halve a region across a segment, if the error there demands that or it can be afforded. */
static bool halve(struct lod_cutter *cutter, const struct region *region,
		  const struct lod_segment *segment, const struct lod_error *error)
{
	const bool affordable = cutter->allowance >= 2 * need(rungs_of(region));
	float side[LOD_MAX_CORNERS];
	struct lod_polygon halves[2];

	if (region->halvings >= MAX_HALVINGS)
		return false;
	if (!(error->pixels > cutter->tolerance * (affordable ? 1 : MAX_TOLERANCES)) &&
	    !(error->levels > MAX_STRAY && error->pixels > SOME_PIXEL))
		return false;

	lod_curve_across(cutter->field, segment, error->t, region->polygon, side);
	if (!lod_polygon_split_or_divide(region->polygon, side, halves))
		return false;
	peel_parts(cutter, region, halves);

	return true;
}

/* After this, the corners show every curve that crosses the polygon. */
static bool halve_at_bulge(struct lod_cutter *cutter, const struct region *region)
{
	struct lod_error worst = { 0 };
	struct lod_segment where;

	for (unsigned int i = 0; i < region->polygon->count; i++) {
		const struct lod_segment edge = lod_polygon_edge(region->polygon, i);
		struct lod_error error;

		if (!is_long(cutter, &edge))
			continue;
		error = lod_curve_bulge(cutter->field, cutter->ladder, region->polygon, i);
		if (error.pixels > worst.pixels) {
			worst = error;
			where = edge;
		}
	}

	return worst.pixels > 0 && halve(cutter, region, &where, &worst);
}

/* Move a cut's ends from the linear guess to the curve. Gives the nearness's slopes there. */
static void find_ends(const struct lod_cutter *cutter, const struct lod_polygon *polygon,
		      float boundary, struct lod_cut *cut, float slopes[2])
{
	for (int end = 0; end < 2; end++) {
		const struct lod_segment edge = lod_polygon_edge(polygon, cut->edge[end]);
		const float from = polygon->corners[cut->edge[end]].value;
		const float to = polygon->corners[lod_next(polygon, cut->edge[end])].value;

		slopes[end] = to - from;
		if (is_long(cutter, &edge))
			cut->t[end] = lod_curve_crossing(cutter->field, &edge, boundary, from, to,
							 &slopes[end]);
		cut->slack[end] = boundary * (GRID_STRAY / LOD_LEVELS_PER_RATIO) /
				  fabsf(slopes[end]);
	}
}

/* Moves a cut to where it best fits its curve. False if the region was halved instead. */
static bool fit_cut(struct lod_cutter *cutter, const struct region *region, float boundary,
		    struct lod_cut *cut, const float slopes[2])
{
	const struct lod_segment chord = lod_cut_chord(region->polygon, cut);
	const float most = boundary * (FIT_STRAY / LOD_LEVELS_PER_RATIO);
	struct lod_error error;
	float shift;

	if (!is_long(cutter, &chord))
		return true;

	error = lod_curve_fit(cutter->field, &chord, boundary, &shift);
	if (halve(cutter, region, &chord, &error))
		return false;

	shift = clampf(shift, -most, most);
	for (int end = 0; end < 2; end++) {
		const float t = cut->t[end], moved = shift / slopes[end];

		/* Where an edge runs almost along the curve, its slope says little. */
		if (fabsf(moved) < 0.5f)
			cut->t[end] = clampf(t + moved, 0, 1);
	}

	return true;
}

/* A grid may have had no place for an end anywhere near the boundary. */
static bool has_missed(const struct lod_cutter *cutter, const struct lod_cut *cut, float boundary)
{
	const struct lod_corner *a = &cut->ends[0], *b = &cut->ends[1];
	const vec4 ends = lod_field_nearness(cutter->field, (vec4){ a->x, b->x, b->x, b->x },
					     (vec4){ a->y, b->y, b->y, b->y });

	return vec_unless_ge(vec_splat(2 * GRID_STRAY / LOD_LEVELS_PER_RATIO),
			     vec_abs(ends / boundary - 1));
}

/* A curve that crosses an outline four times crosses a triangle only twice. */
static bool divide(struct lod_cutter *cutter, const struct region *region)
{
	struct lod_polygon parts[2];

	if (region->halvings >= MAX_HALVINGS || !lod_polygon_divide(region->polygon, parts))
		return false;
	peel_parts(cutter, region, parts);

	return true;
}

enum outcome {
	NOT_CUT,	/* the rung goes with the next */
	CUT,
	FINISHED,	/* all of the region has been given out */
};

/* A scrap joins its neighbour, but only one, to stay within a level. */
static enum outcome join_scrap(struct lod_cutter *cutter, const struct region *region,
			       unsigned int rung, const struct lod_cut *cut)
{
	const struct lod_rung *rungs = cutter->ladder->rungs;
	float far;

	if (rung != region->last)
		return CUT;

	far = lod_cut_area(region->polygon, cut);
	if (far < cutter->least_area && region->farthest > rungs[rung + 1].nearness * CLEAR)
		return NOT_CUT;
	if (rung == region->first + 1 && region->nearest * CLEAR < rungs[rung - 1].nearness &&
	    lod_polygon_area(region->polygon) - far < cutter->least_area) {
		give(cutter, region->polygon, rung);
		return FINISHED;
	}

	return CUT;
}

/* On a grid, corners that make a cut more exact may also fold a thin part over. */
static bool make_cut(const struct lod_cutter *cutter, const struct region *region,
		     struct lod_cut *cut, struct lod_polygon *far, struct lod_polygon *near)
{
	const struct lod_polygon *polygon = region->polygon;
	struct lod_cut fine;

	if (!polygon->grid)
		return lod_polygon_cut(polygon, cut, far, near);

	fine = *cut;
	lod_cut_narrow_slack(polygon, &fine, cutter->tolerance * GRID_TOLERANCES);
	if (cutter->allowance >= 2 * need(rungs_of(region)))
		fine.bend_pixels = cutter->tolerance * BEND_TOLERANCES;
	for (int tries = 0; tries < 2; tries++, fine = *cut) {
		if (lod_polygon_cut(polygon, &fine, far, near)) {
			*cut = fine;
			return true;
		}
	}

	return false;
}

/* The cut has failed. In a triangle that means that one part is thinner than the grid. */
static enum outcome go_round(struct lod_cutter *cutter, const struct region *region,
			     unsigned int rung, const struct lod_cut *cut)
{
	struct lod_polygon *polygon = region->polygon;

	if (divide(cutter, region))
		return FINISHED;
	if (!polygon->limit->reached && 2 * lod_cut_area(polygon, cut) < lod_polygon_area(polygon))
		return NOT_CUT;
	give_uncut(cutter, polygon);

	return FINISHED;
}

/* Cut off all that lies in @rung or beyond. */
static enum outcome cut_band(struct lod_cutter *cutter, const struct region *region,
			     unsigned int rung, struct lod_polygon *far, struct lod_polygon *near)
{
	const float boundary = cutter->ladder->rungs[rung].nearness;
	struct lod_polygon *polygon = region->polygon;
	float side[LOD_MAX_CORNERS], slopes[2];
	unsigned int crossings;
	enum outcome outcome;
	struct lod_cut cut;

	for (unsigned int i = 0; i < polygon->count; i++)
		side[i] = polygon->corners[i].value - boundary;
	crossings = lod_polygon_crossings(polygon, side, &cut);
	if (!crossings && region->nearest < boundary) {
		give(cutter, polygon, rung);
		return FINISHED;
	}
	if (!crossings)
		return NOT_CUT;

	if (crossings > 2) {
		if (!divide(cutter, region))
			give_uncut(cutter, polygon);
		return FINISHED;
	}

	find_ends(cutter, polygon, boundary, &cut, slopes);
	if (!fit_cut(cutter, region, boundary, &cut, slopes))
		return FINISHED;
	outcome = join_scrap(cutter, region, rung, &cut);
	if (outcome != CUT)
		return outcome;
	if (!make_cut(cutter, region, &cut, far, near))
		return go_round(cutter, region, rung, &cut);

	if (polygon->grid && region->halvings < MAX_HALVINGS &&
	    has_missed(cutter, &cut, boundary)) {
		struct lod_polygon parts[2];

		lod_polygon_copy(&parts[0], far);
		lod_polygon_copy(&parts[1], near);
		peel_parts(cutter, region, parts);
		return FINISHED;
	}

	return CUT;
}

static void peel(struct lod_cutter *cutter, struct lod_polygon *polygon, unsigned int coarsest,
		 unsigned int halvings)
{
	struct region region = { polygon, .coarsest = coarsest, .halvings = halvings };
	struct lod_polygon parts[2], *far = &parts[0], *near = &parts[1], *spare;

	measure(cutter, &region);
	lod_rungs_between(cutter->ladder, region.nearest, region.farthest, &region.first,
			  &region.last);
	region.last = mini((int)region.last, (int)coarsest);
	region.first = mini((int)region.first, (int)coarsest);
	if (halve_at_bulge(cutter, &region))
		return;

	for (unsigned int rung = region.last; rung > region.first; rung--) {
		const enum outcome outcome = cut_band(cutter, &region, rung, far, near);

		if (outcome == FINISHED)
			return;
		if (outcome == NOT_CUT)
			continue;

		give(cutter, far, rung);
		spare = region.polygon;
		region.polygon = near;
		near = spare;
		region.last = rung - 1;
		region.coarsest = rung - 1;
		if (region.last > region.first)
			measure(cutter, &region);
	}
	give(cutter, region.polygon, region.first);
}

/* Takes the triangles that it makes from the allowance, which it can overdraw. */
void lod_cut_exact(struct lod_cutter *cutter, struct lod_polygon *polygon)
{
	const float least2 = cutter->tolerance * SHORT_SHARE;

	/* The field's own length holds near its origin, so only for a polygon no larger. */
	cutter->straight2 = maxf(lod_field_straight2(cutter->field) * FIELD_SHARE, least2);
	for (unsigned int i = 0; i < polygon->count; i++) {
		const struct lod_segment edge = lod_polygon_edge(polygon, i);

		if (is_long(cutter, &edge))
			cutter->straight2 = least2;
	}

	peel(cutter, polygon, cutter->ladder->count - 1, 0);
}
