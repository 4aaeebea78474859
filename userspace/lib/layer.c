// SPDX-License-Identifier: MIT
/* Queue one pass over a polygon, cut further where the chip cannot clamp, divide or stipple. */

#include "device.h"
#include "lod/span.h"

/* Enough for any Q that a float holds across the screen to come within a texel. */
#define FIT_HALVINGS	16
/* After so many, a part is halved only if it covers a pixel. */
#define SLIVER_HALVINGS	6

static bool dithers_by_rows(const struct brush *brush)
{
	return brush->phase && !(brush->draw->chip->abilities & CHIP_STIPPLE);
}

static void queue_rows(const struct brush *brush, struct prim *prim)
{
	/* Neighbouring rows get thresholds far apart. */
	static const u8 row_of_phase[LOD_DITHER_PHASES] = { 0, 2, 1, 3 };
	struct draw *draw = brush->draw;
	const struct prim whole = *prim;
	int row = whole.shape.rows[ROW_TOP];

	row += (row_of_phase[brush->phase - 1] - row) & (LOD_DITHER_PHASES - 1);
	for (; row < whole.shape.rows[ROW_END]; row += LOD_DITHER_PHASES) {
		prim = draw_next_piece(draw);
		*prim = whole;
		prim->shape.rows = (ivec4){ row, clampi(whole.shape.rows[ROW_MIDDLE], row, row + 1),
					    row + 1 };
		draw_queue_piece(draw);
	}
}

/* Whether the chip would get the triangle as it was set up, and so give it the same depths. */
static bool is_whole(const struct brush *brush, const struct lod_planes *planes,
		     const struct lod_polygon *polygon)
{
	return !polygon->depth && brush->whole && planes->x == brush->whole->planes.x &&
	       planes->y == brush->whole->planes.y && !dithers_by_rows(brush);
}

static __always_inline bool make_prim(const struct brush *brush, const struct lod_planes *planes,
				      const struct lod_polygon *polygon, unsigned int index,
				      const struct layer *layer, struct prim *prim)
{
	if (is_whole(brush, planes, polygon))
		prim->shape = brush->whole->shape;
	else if (!lod_polygon_shape(polygon, index, &prim->shape))
		return false;

	prim->planes = *planes;
	prim->easy = false;
	prim->material = layer->material;
	prim->material.phase = brush->phase;
	if (brush->draw->plan.one_pass)
		return true;

	prim->extra = brush->extra;
	prim->finest_level = brush->finest_level;
	if (layer->carry == CARRY_ALPHA)
		lod_polygon_gradient(polygon, index, planes, &prim->planes.color, LANE_A);
	else if (layer->carry == CARRY_FOG)
		lod_polygon_gradient(polygon, index, planes, &prim->extra, LANE_FOG);

	return true;
}

/* @depth is that at the planes' origin. Returns the triangles that the polygon came to. */
static unsigned int queue_shapes(const struct brush *brush, const struct lod_planes *planes,
				 const struct lod_polygon *polygon, const struct layer *layer,
				 float depth)
{
	struct draw *draw = brush->draw;
	unsigned int count = 0;

	for (unsigned int i = 0; i < lod_polygon_shapes(polygon); i++) {
		struct prim *prim = draw_next_piece(draw);

		if (!make_prim(brush, planes, polygon, i, layer, prim))
			continue;
		prim->planes.tex.at[LANE_Z] = depth;
		if (dithers_by_rows(brush))
			queue_rows(brush, prim);
		else
			draw_queue_piece(draw);
		count++;
	}

	return count;
}

/* Returns the triangles that the polygon came to. */
static unsigned int queue_polygon(const struct brush *brush, const struct lod_planes *planes,
				  const struct lod_polygon *polygon, const struct layer *layer)
{
	struct mipless_stats *stats = &brush->draw->target->device->stats;
	const bool whole = is_whole(brush, planes, polygon);
	float offset, depth = planes->tex.at[LANE_Z];
	unsigned int count = 0, steps = 1;

	if (unlikely(brush->repeat) && !(whole && brush->repeat->exact)) {
		steps = repeat_offsets(brush->draw, brush->repeat, &offset);
		/* With so few bits, adding one is exact. */
		depth = rintf((depth + offset) * 128) / 128;
		brush->draw->cut = true;
	}
	brush->draw->cut |= !whole;

	for (unsigned int step = 0; step < steps; step++)
		count = queue_shapes(brush, planes, polygon, layer, depth + (float)step);

	polygon->limit->steps -= (int)count;
	if (unlikely(polygon->limit->reached)) {
		stats->limited_pieces++;
		stats->substitutions |= BIT(SUBSTITUTE_CUT_LIMIT);
	}

	return count;
}

/* Returns the triangles that the polygon would be, and why the chip cannot map one. */
static unsigned int try_fit(const struct brush *brush, const struct lod_planes *planes,
			    const struct lod_polygon *polygon, const struct layer *layer,
			    enum chip_fit *fit)
{
	unsigned int count = 0;
	struct prim prim;

	*fit = FIT_GOOD;
	for (unsigned int i = 0; i < lod_polygon_shapes(polygon); i++) {
		if (make_prim(brush, planes, polygon, i, layer, &prim)) {
			*fit = *fit ?: brush->draw->plan.fits(&prim);
			count++;
		}
	}

	return count;
}

/* For each corner, a @side that splits across the longer side of the polygon's bounds. */
static void across_length(const struct lod_polygon *polygon, float *side)
{
	vec4 low = vec_splat(INFINITY), high = -low;
	int axis;

	for (unsigned int i = 0; i < polygon->count; i++) {
		const vec4 at = { polygon->corners[i].x, polygon->corners[i].y };

		low = vec_min(low, at);
		high = vec_max(high, at);
	}

	axis = high[1] - low[1] > high[0] - low[0];
	for (unsigned int i = 0; i < polygon->count; i++)
		side[i] = (axis ? polygon->corners[i].y : polygon->corners[i].x) -
			  (low[axis] + high[axis]) / 2;
}

static bool has_pixels(const struct chip *chip, const struct lod_polygon *polygon)
{
	struct lod_shape shape;
	struct lod_spans spans;
	int left, right;

	for (unsigned int i = 0; i < lod_polygon_shapes(polygon); i++) {
		if (!lod_polygon_shape(polygon, i, &shape))
			continue;
		lod_spans_init(&spans, &shape, chip->edge_rule);
		for (int row = shape.rows[ROW_TOP]; row < shape.rows[ROW_END]; row++) {
			lod_span(&spans, &shape, row, &left, &right);
			if (left < right)
				return true;
		}
	}

	return false;
}

static unsigned int queue_halves(const struct brush *brush, const struct lod_planes *planes,
				 const struct lod_polygon *polygon, const struct layer *layer,
				 enum chip_fit fit, int halvings)
{
	struct lod_polygon parts[2];
	unsigned int count = 0;
	float side[LOD_MAX_CORNERS], near, far;

	if (fit == FIT_GOOD || !halvings)
		return queue_polygon(brush, planes, polygon, layer);

	/* A sliver that is seen edge on would come to thousands of parts between the pixels. */
	if (halvings <= FIT_HALVINGS - SLIVER_HALVINGS && !has_pixels(brush->draw->chip, polygon))
		return queue_polygon(brush, planes, polygon, layer);

	if (fit == FIT_TOO_DEEP)
		lod_polygon_depths(polygon, planes, side, &near, &far);
	else
		across_length(polygon, side);
	if (!lod_polygon_split_or_divide(polygon, side, parts))
		return queue_polygon(brush, planes, polygon, layer);

	for (int i = 0; i < 2; i++) {
		try_fit(brush, planes, &parts[i], layer, &fit);
		count += queue_halves(brush, planes, &parts[i], layer, fit, halvings - 1);
	}

	return count;
}

static void queue_fitted(const struct brush *brush, const struct lod_planes *planes,
			 const struct lod_polygon *polygon, const struct layer *layer)
{
	struct mipless_stats *stats = &brush->draw->target->device->stats;
	enum chip_fit fit = FIT_GOOD;
	unsigned int before = 0, after;

	if (brush->draw->plan.fits && layer->material.image)
		before = try_fit(brush, planes, polygon, layer, &fit);

	after = queue_halves(brush, planes, polygon, layer, fit, FIT_HALVINGS);
	if (fit != FIT_GOOD && after > before)
		stats->perspective_triangles += after - before;
}

/* How far inside the image a clamped coordinate stays, so that nothing wraps in. */
static float clamp_inset(const struct brush *brush, const struct layer *layer, int axis)
{
	float inset = layer->material.image->half_texel[axis] *
		      (layer->material.pass->units[0].linear ? 17.0f / 16 : 0.25f);

	if (layer->material.image->key.chain)
		inset *= (float)BIT(brush->finest_level);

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
	queue_fitted(brush, planes, polygon, layer);
}

void layer_queue_flat(const struct brush *brush, const struct lod_planes *planes,
		      const struct lod_polygon *polygon, const struct layer *layer)
{
	if (brush->draw->plan.clamp)
		queue_clamped(brush, planes, polygon, layer, 0);
	else
		queue_fitted(brush, planes, polygon, layer);
}

void layer_queue(const struct brush *brush, const struct lod_planes *planes,
		 const struct lod_polygon *polygon, const struct layer *layer)
{
	struct lod_planes moved;

	/* Olano's offset coordinates, for every vertex at once: the texture's planes move. */
	if (layer->x != 0 || layer->y != 0) {
		moved = *planes;
		moved.x -= layer->x;
		moved.y -= layer->y;
		moved.tex.at[LANE_Z] = lod_plane_value(&planes->tex, -layer->x, -layer->y)[LANE_Z];
		moved.color.at = lod_plane_value(&planes->color, -layer->x, -layer->y);
		planes = &moved;
	}

	if (unlikely(brush->draw->plan.sliced) && layer->material.image)
		slice_queue(brush, planes, polygon, layer);
	else
		layer_queue_flat(brush, planes, polygon, layer);
}
