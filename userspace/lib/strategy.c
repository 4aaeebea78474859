// SPDX-License-Identifier: MIT
/* Give levels to a triangle that needs cuts or several passes, and have it painted. */

#include "draw.h"

/* Exact's budget for n triangles is 4n + 200, less what the last few may overdraw. */
#define BUDGET_EACH	4
#define BUDGET_EXTRA	170
/* Shares of the draw's area: the least piece, and what one cut may misplace. */
#define LEAST_SHARE	(1.0f / 40000)
#define TOLERANCE	8.0f
/* Colour error, of 255, that lets the fan of a clipped triangle be cut as one. */
#define SAME_COLOR	3.0f

void strategy_begin(struct draw *draw, u32 count)
{
	draw->rho2 = 1;
	if (draw->plan.lod == MIPLESS_LOD_BATCH)
		draw->rho2 = batch_rho2(draw);
	else if (draw->plan.texture)
		draw->rho2 = exp2f(2 * draw->plan.rule.bias);

	draw->least_area = clampf(draw->area / 2 * LEAST_SHARE, 0.25f, 8);
	draw->spare = (float)(BUDGET_EACH * count + BUDGET_EXTRA) - (float)draw->triangle_count;
	draw->area_left = draw->area;
	draw->area_counted = 0;
}

/* A triangle's part of the budget goes by its share of the area yet to be drawn. */
static float spare_for(struct draw *draw, const struct triangle *triangle, float area)
{
	while (draw->triangles + draw->area_counted < triangle)
		draw->area_left -= draw->triangles[draw->area_counted++].area;

	return draw->spare * minf(area / draw->area_left, 1);
}

static void paint_piece(void *opaque, struct lod_polygon *piece, unsigned int rung)
{
	struct brush *brush = opaque;

	if (brush->phase <= 1)
		brush->draw->spare -= (float)(piece->count - 2);
	paint(brush, piece, rung);
}

static vec4 corner_rho2(const struct brush *brush, const struct lod_polygon *polygon)
{
	const struct lod_corner *c = polygon->corners;

	return lod_field_rho2(&brush->field, (vec4){ c[0].x, c[1].x, c[2].x, brush->field.x },
			      (vec4){ c[0].y, c[1].y, c[2].y, brush->field.y });
}

/* The chip clamps at level 0, so lambda may run below it unless the sampler forbids. */
static void give_vertex_levels(struct brush *brush, struct lod_polygon *polygon)
{
	const struct lod_rule *rule = &brush->draw->plan.rule;
	vec4 rho2 = corner_rho2(brush, polygon);
	float finest = MIPLESS_MAX_LEVELS;

	for (int i = 0; i < 3; i++) {
		float level = clampf(lod_lambda(rho2[i]), rule->min_lod, rule->max_lod) +
			      rule->rounding - (float)(rule->finest - rule->base);
		float last = (float)(rule->last - rule->finest);

		polygon->corners[i].value = clampf(level, -MIPLESS_MAX_LEVELS,
						   last + rule->rounding);
		finest = minf(finest, polygon->corners[i].value);
	}
	lod_polygon_gradient(polygon, 0, &brush->planes, &brush->extra, LANE_LEVEL);
	brush->finest_level = maxi(-ceil_int(-finest), 0);
}

static bool give_second_coords(struct brush *brush, const struct triangle *triangle)
{
	const vec4 st = { 1, 1, 0, 0 };
	struct source source;
	struct lod_plane over_w;
	float w;

	if (!source_init(&source, brush->draw, triangle, &brush->planes) ||
	    !source_coords(&source, brush->draw, 1, &over_w))
		return false;

	w = 1 / over_w.at[LANE_Q];
	brush->extra.at = over_w.at * w * st;
	brush->extra.dx = (over_w.dx - brush->extra.at * over_w.dx[LANE_Q]) * w * st;
	brush->extra.dy = (over_w.dy - brush->extra.at * over_w.dy[LANE_Q]) * w * st;

	return true;
}

/* Dithering is for nothing where every phase comes to the same. */
static bool phases_agree(const struct brush *brush, const struct lod_polygon *polygon)
{
	const struct lod_ladder *first = brush->draw->plan.ladders;
	const struct lod_ladder *last = first + LOD_DITHER_PHASES - 1;
	vec4 rho2 = brush->rho2 < 0 ? corner_rho2(brush, polygon) : vec_splat(brush->rho2);
	const struct lod_rung *low, *high;

	low = &first->rungs[lod_ladder_find(first, minf(vec_min3(rho2), rho2[3]))];
	high = &last->rungs[lod_ladder_find(last, maxf(vec_max3(rho2), rho2[3]))];

	return polygon->count == 3 && low->level == high->level;
}

/*
 * The clipper leaves a fan, whose inner edges would each be cut again by every
 * band. Extend @outline over as much of it as one set of planes describes.
 */
static const struct triangle *join_fan(const struct brush *brush, const struct triangle *triangle,
				       const struct lod_vertex **outline, unsigned int *count)
{
	const struct draw *draw = brush->draw;

	for (; fan_goes_on(triangle); triangle++) {
		const struct lod_vertex *next = &draw->vertices[triangle[1].vertices[2]];
		vec4 error = vec_abs(next->color - lod_plane_value(&brush->planes.color,
								   next->x - brush->planes.x,
								   next->y - brush->planes.y));
		vec4 tex = lod_tex_value(&brush->planes, next->x, next->y);
		vec4 texels = vec_abs(brush->planes.tex.at + tex / tex[LANE_Q] -
				      next->tex / next->tex[LANE_Q]);

		/* A thin first triangle has planes too rough to reach across the rest. */
		texels *= draw->plan.size;
		if (triangle[1].vertices[1] != triangle->vertices[2] ||
		    !(fabsf(tex[LANE_Z] - next->tex[LANE_Z]) < 1) ||
		    !(texels[0] * texels[0] + texels[1] * texels[1] <
		      lod_slope_rho2(lod_field_slope(&brush->field, next->x, next->y)) / 64) ||
		    (draw->plan.colored && !(maxf(vec_max3(error), error[3]) < SAME_COLOR)) ||
		    !(lod_area2(outline[*count - 2], outline[*count - 1], next) *
		      lod_area2(outline[0], outline[1], outline[2]) > 0))
			break;
		outline[(*count)++] = next;
	}

	return triangle;
}

static void choose_levels(struct brush *brush, const struct lod_polygon *outline, float allowance)
{
	struct draw *draw = brush->draw;
	struct lod_cutter cutter = {
		.field = &brush->field,
		.ladder = brush->ladder,
		.least_area = draw->least_area,
		.tolerance = draw->least_area * TOLERANCE,
		.allowance = allowance,
		.piece = paint_piece,
		.opaque = brush,
	};
	struct lod_polygon polygon;

	lod_polygon_copy(&polygon, outline);
	if (draw->plan.lod == MIPLESS_LOD_EXACT)
		lod_cut_exact(&cutter, &polygon);
	else if (draw->plan.lod == MIPLESS_LOD_SCANLINE)
		lod_cut_rows(&cutter, &polygon);
	else
		paint(brush, &polygon, draw->plan.texture ?
				       lod_ladder_find(brush->ladder, brush->rho2) : 0);
}

/* Returns the last triangle that it drew, which may be a later one. */
const struct triangle *strategy_draw(struct draw *draw, const struct triangle *triangle,
				     const struct lod_planes *planes)
{
	const struct plan *plan = &draw->plan;
	const struct lod_vertex *outline[LOD_MAX_CORNERS];
	const struct triangle *last = triangle;
	struct lod_polygon polygon;
	unsigned int count = 3;
	struct brush brush;
	float allowance = 0;

	brush.planes = *planes;
	brush.draw = draw;
	brush.ladder = plan->ladders;
	brush.phase = 0;
	brush.rho2 = draw->rho2;
	brush.extra = (struct lod_plane){ 0 };
	brush.finest_level = 0;
	if (plan->pass.second_unit && !give_second_coords(&brush, triangle))
		return triangle;
	if (!plan->colored)
		brush.planes.color = (struct lod_plane){ .at = vec_splat(255) };
	lod_field_init(&brush.field, planes, plan->size);

	for (int i = 0; i < 3; i++)
		outline[i] = &draw->vertices[triangle->vertices[i]];

	if (plan->lod == MIPLESS_LOD_EXACT || plan->lod == MIPLESS_LOD_SCANLINE) {
		brush.rho2 = -1;
		last = join_fan(&brush, triangle, outline, &count);
	} else if (plan->lod != MIPLESS_LOD_BASE && plan->lod != MIPLESS_LOD_BATCH) {
		brush.rho2 = plan->by_edges || triangle->source & SOURCE_FAN ?
			     fan_rho2(draw, triangle) : lod_slope_rho2(brush.field.slope);
	}
	lod_polygon_init(&polygon, outline, count,
			 lod_area2(outline[0], outline[1], outline[2]) > 0, draw->chip->grid);

	if (plan->keys[0].chain && draw->chip->abilities & CHIP_LEVEL_BY_VERTEX)
		give_vertex_levels(&brush, &polygon);
	if (plan->lod == MIPLESS_LOD_EXACT) {
		allowance = (float)(count - 2) +
			    spare_for(draw, triangle, 2 * lod_polygon_area(&polygon));
		draw->spare += (float)(count - 2);
	}

	if (!plan->texture || plan->ladder_count == 1 || plan->keys[0].chain ||
	    phases_agree(&brush, &polygon)) {
		choose_levels(&brush, &polygon, allowance);
		return last;
	}

	for (brush.phase = 1; brush.phase <= LOD_DITHER_PHASES; brush.phase++) {
		brush.ladder = &plan->ladders[brush.phase - 1];
		choose_levels(&brush, &polygon, allowance);
	}

	return last;
}
