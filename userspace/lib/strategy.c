// SPDX-License-Identifier: MIT
/* Give levels to a triangle that needs cuts or several passes, and have it painted. */

#include "draw.h"

/* Exact's budget for n triangles is 4n + 200, less what the last few may overdraw. */
#define BUDGET_EACH	4
#define BUDGET_EXTRA	170
/* Shares of the draw's area: the least piece, and what one cut may misplace. */
#define LEAST_SHARE	(1.0f / 40000)
#define TOLERANCE	2.0f
/* Pixels that a polygon needs to show a dither's pattern. */
#define LEAST_DITHERED	16.0f

void strategy_begin(struct draw *draw, u32 count)
{
	const vec4 box = draw->high - draw->low;
	const float window = box[0] * box[1];

	draw->rho2 = 1;
	if (draw->plan.lod == MIPLESS_LOD_BATCH)
		draw->rho2 = batch_rho2(draw);
	else if (draw->plan.texture)
		draw->rho2 = exp2f(2 * draw->plan.rule.bias);

	draw->least_area = clampf(minf(draw->area / 2, window) * LEAST_SHARE, 0.125f, 8);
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
		brush->draw->spare -= (float)lod_polygon_shapes(piece);
	paint(brush, piece, rung);
}

/* The chip clamps at level 0, so lambda may run below it unless the sampler forbids. */
static void give_vertex_levels(struct brush *brush, struct lod_polygon *polygon)
{
	const struct lod_rule *rule = &brush->draw->plan.rule;
	const struct lod_corner *c = polygon->corners;
	vec4 rho2 = lod_field_rho2(&brush->field, (vec4){ c[0].x, c[1].x, c[2].x, c[2].x },
				   (vec4){ c[0].y, c[1].y, c[2].y, c[2].y });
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
	struct source source;
	struct lod_plane over_w;

	if (!source_init(&source, brush->draw, triangle, &brush->planes) ||
	    !source_coords(&source, brush->draw, 1, &over_w))
		return false;

	brush->extra = source_divide(&over_w);

	return true;
}

/* Dithering is for nothing where every phase comes to the same. */
static bool phases_agree(const struct brush *brush, const struct lod_polygon *polygon)
{
	const struct lod_ladder *first = brush->draw->plan.ladders;
	const struct lod_ladder *last = first + LOD_DITHER_PHASES - 1;
	float least = brush->rho2 < 0 ? lod_slope_rho2(brush->field.slope) : brush->rho2;
	float most = least;

	for (unsigned int i = 0; i < polygon->count && brush->rho2 < 0; i++) {
		float rho2 = lod_slope_rho2(lod_field_slope(&brush->field, polygon->corners[i].x,
							    polygon->corners[i].y));

		least = minf(least, rho2);
		most = maxf(most, rho2);
	}

	return first->rungs[lod_ladder_find(first, least)].level ==
	       last->rungs[lod_ladder_find(last, most)].level;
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
		/* Weights at four corners would not lie in one plane. */
		.trapezoids = !outline->grid && draw->plan.one_pass,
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

void brush_set_planes(struct brush *brush, const struct lod_planes *planes)
{
	brush->planes = *planes;
	if (!brush->draw->plan.colored)
		brush->planes.color = (struct lod_plane){ .at = vec_splat(255) };
	lod_field_init(&brush->field, planes, brush->draw->plan.size);
}

/* Negative where it varies over the triangle. */
static float triangle_rho2(const struct brush *brush, const struct triangle *triangle)
{
	const struct draw *draw = brush->draw;

	if (draw->plan.lod == MIPLESS_LOD_EXACT || draw->plan.lod == MIPLESS_LOD_SCANLINE)
		return -1;
	if (draw->plan.lod != MIPLESS_LOD_POLYGON)
		return draw->rho2;

	return draw->plan.by_edges || draw->plan.spatial || triangle->source & SOURCE_FAN ?
	       fan_rho2(draw, triangle) : lod_slope_rho2(brush->field.slope);
}

/* Give levels to a polygon that the brush's field describes. */
void strategy_paint(struct brush *brush, const struct lod_polygon *polygon, float allowance)
{
	const struct plan *plan = &brush->draw->plan;

	if (!plan->texture || plan->ladder_count == 1 || plan->keys[0].chain ||
	    phases_agree(brush, polygon)) {
		choose_levels(brush, polygon, allowance);
		return;
	}

	/* The two middle phases lie evenly about the nearest level. */
	if (lod_polygon_area(polygon) < LEAST_DITHERED) {
		brush->ladder = &plan->ladders[1 + (ceil_int(polygon->corners->x) & 1)];
		choose_levels(brush, polygon, allowance);
		return;
	}

	for (brush->phase = 1; brush->phase <= LOD_DITHER_PHASES; brush->phase++) {
		brush->ladder = &plan->ladders[brush->phase - 1];
		choose_levels(brush, polygon, allowance);
	}
}

static void brush_init(struct brush *brush, struct draw *draw, const struct triangle *triangle,
		       const struct prim *whole)
{
	brush->draw = draw;
	brush_set_planes(brush, &whole->planes);
	brush->repeat = draw->repeat_side ? &draw->repeats[triangle - draw->triangles] : NULL;
	brush->ladder = draw->plan.ladders;
	brush->depth_gap = 0;
	brush->phase = 0;
	brush->rho2 = triangle_rho2(brush, triangle);
	brush->extra = (struct lod_plane){ 0 };
	brush->finest_level = 0;
	brush->eye = &brush->planes;
	brush->face = 0;
}

/* Returns the last triangle that it drew, which may be a later one. */
const struct triangle *strategy_draw(struct draw *draw, const struct triangle *triangle,
				     const struct prim *whole)
{
	const struct plan *plan = &draw->plan;
	const struct triangle *last;
	struct lod_polygon polygon;
	struct lod_limit limit;
	struct outline outline;
	struct brush brush;
	float area, allowance = 0;

	brush_init(&brush, draw, triangle, whole);

	/* Triangles are joined by s and t alone, and a repeated one has an offset of its own. */
	last = outline_find(&brush, triangle, brush.rho2 < 0 && !plan->spatial && !brush.repeat,
			    &outline);
	brush.whole = last == triangle ? whole : NULL;
	lod_polygon_init(&polygon, outline.corners, outline.count,
			 draw->chip->cuts_off_grid ? 0 : draw->chip->grid, &limit);
	area = lod_polygon_area(&polygon);
	limit = (struct lod_limit){
		.steps = (int)lrintf(clampf(LIMIT_STEPS + LIMIT_STEPS_A_PIXEL * area, LIMIT_STEPS,
					    LIMIT_MOST_STEPS)),
	};
	if (plan->pass.second_unit && !give_second_coords(&brush, triangle))
		return last;

	if (plan->keys[0].chain && draw->chip->abilities & CHIP_LEVEL_BY_VERTEX)
		give_vertex_levels(&brush, &polygon);
	if (plan->lod == MIPLESS_LOD_EXACT) {
		float own = (float)(last + 1 - triangle);

		allowance = own + spare_for(draw, triangle, 2 * area);
		draw->spare += own;
	}

	draw->cut = false;
	if (unlikely(plan->spatial))
		space_draw(&brush, triangle, &polygon, allowance);
	else
		strategy_paint(&brush, &polygon, allowance);
	if (draw->cut && plan->pass.depth_write)
		repeat_note_cut(&brush, triangle, last);

	return last;
}
