// SPDX-License-Identifier: MIT
/*
 * A triangle that is drawn again must meet its own depth, however either pass is cut.
 *
 * A chip works depth out afresh for each piece, and rounds it. So the history of the
 * depth buffer says which triangles it holds, and how far their depths may be from
 * their planes. A new triangle is drawn as it is. One that is repeated is drawn under
 * a test, and at an offset, that treat all of that range as equal.
 */

#include "device.h"

/* Units of depth that any chip may lose: at the start, in each step, and for each of slope. */
#define START_ERROR	(1.0f / 32)
#define STEP_ERROR	0x1p-12f
#define SLOPE_ERROR	(1.0f / 1024)
/* A triangle with more is edge on, and its depths mean nothing. */
#define MAX_ERROR	1024.0f
/* Passes that the chip may spend on one test for equality. The CPU is quicker beyond. */
#define MAX_EQUAL_STEPS	16

/* How far the depths that a chip gives any piece of a triangle may be from its plane. */
static float depth_error(const struct draw *draw, const struct triangle *triangle, bool *flat)
{
	vec4 low = vec_splat(INFINITY), high = -low;
	struct lod_planes planes;
	float across, slope, error;

	triangle_planes(draw, triangle, &planes);
	across = fabsf(planes.tex.dx[LANE_Z]);
	slope = across + fabsf(planes.tex.dy[LANE_Z]);
	for (int i = 0; i < 3; i++) {
		const struct lod_vertex *vertex = &draw->vertices[triangle->vertices[i]];
		const vec4 at = { vertex->x, vertex->y, vertex->tex[LANE_Z] };

		low = vec_min(low, at);
		high = vec_max(high, at);
	}

	*flat = slope == 0;
	error = START_ERROR + (high[0] - low[0] + high[1] - low[1]) * STEP_ERROR +
		slope * SLOPE_ERROR + across * draw->chip->prestep_error;

	/* A corner that a grid has moved out of the depth range is brought back into it. */
	if (draw->chip->grid)
		error += maxf(slope / draw->grid - minf(low[2], UINT16_MAX - high[2]), 0);

	return minf(error, MAX_ERROR);
}

static void make_keys(struct draw *draw)
{
	for (u32 i = 0; i < draw->triangle_count && !draw->keyed; i++)
		draw->keys[i] = history_key(draw->vertices, draw->triangles[i].vertices);
	draw->keyed = true;
}

/*
 * Before the draw's vertices and triangles are replaced. The last draw is added to its
 * history only now, so that it costs nothing if a clear comes first.
 */
int repeat_begin(struct draw *draw)
{
	struct history *history = draw->unrecorded;
	u32 count = draw->triangle_count;

	if (!history)
		return 0;

	draw->unrecorded = NULL;
	make_keys(draw);

	/* A solid triangle that was drawn again wrote nothing. */
	if (draw->repeated) {
		count = 0;
		for (u32 i = 0; i < draw->triangle_count; i++) {
			draw->keys[count] = draw->keys[i];
			draw->written[count] = draw->written[i];
			count += draw->repeats[i].kind != REPEAT_SOLID;
		}
	}

	return history_add(history, draw->keys, draw->written, count, draw->solid);
}

/* The depth buffer has been cleared. */
void repeat_forget(struct draw *draw, struct history *history)
{
	if (draw->unrecorded == history)
		draw->unrecorded = NULL;
	history_clear(history);
}

/* The CPU has written depths that no triangle accounts for. */
void repeat_disturb(struct draw *draw, struct history *history)
{
	draw->solid &= draw->unrecorded != history;
	history_disturb(history);
}

static void note_repeat(struct draw *draw, u32 index, struct repeat repeat)
{
	const enum mipless_compare loses = draw->target->history->direction ^ MIPLESS_NOT_EQUAL;
	bool flat;
	const float error = depth_error(draw, &draw->triangles[index], &flat);

	/* This draw may itself bury the depths that made the triangle solid. */
	if (draw->state->depth_write && draw->state->depth_test & loses)
		repeat.kind = REPEAT_HOLES;
	/* No cut changes one depth, and an offset would lift it over its like. */
	if (flat && repeat.kind == REPEAT_HOLES)
		return;

	if (!draw->repeated)
		memset(draw->repeats, 0, draw->triangle_count * sizeof(*draw->repeats));
	draw->repeated = true;
	repeat.range.low -= 2 * error;
	repeat.range.high += 2 * error;
	draw->repeats[index] = repeat;
}

/* Sets draw.repeated, and if so draw.repeats, with both passes' errors in their ranges. */
void repeat_find(struct draw *draw)
{
	const struct history *history = draw->target->history;

	draw->repeated = false;
	draw->keyed = false;
	if (history && draw->state->depth_write)
		memset(draw->written, 0, draw->triangle_count * sizeof(*draw->written));
	if (!history || !history->count || draw->state->depth_test == MIPLESS_ALWAYS)
		return;

	make_keys(draw);
	for (u32 i = 0; i < draw->triangle_count; i++) {
		const u32 newest = *history_bucket(history, &draw->keys[i]);
		struct repeat repeat;

		if (likely(!newest))
			continue;
		repeat = history_search(history, &draw->keys[i], newest);
		if (repeat.kind != REPEAT_NONE)
			note_repeat(draw, i, repeat);
	}
}

/* After the triangles have been drawn. @solid says that none of their pixels was dropped. */
void repeat_end(struct draw *draw, bool solid)
{
	const enum mipless_compare test = draw->state->depth_test;
	struct history *history = draw->target->history;

	if (!history || !draw->state->depth_write || !(test & MIPLESS_NOT_EQUAL))
		return;

	history_note_test(history, test);
	draw->unrecorded = history;
	draw->solid = solid && (test & MIPLESS_NOT_EQUAL) != MIPLESS_NOT_EQUAL;
}

/* Depths one apart that cover a range. Each pixel is equal to at most one of them. */
static unsigned int equal_steps(const struct repeat *repeat)
{
	return ceil_int(repeat->range.high - repeat->range.low) + 1;
}

/* Sets the first offset that a piece of a repeated triangle is drawn at. Returns how many. */
unsigned int repeat_offsets(const struct draw *draw, const struct repeat *repeat, float *offset)
{
	const unsigned int steps = equal_steps(repeat);

	if (draw->repeat_side == MIPLESS_EQUAL) {
		*offset = (repeat->range.low + repeat->range.high - (float)(steps - 1)) / 2;
		return steps;
	}
	*offset = draw->repeat_side == MIPLESS_LESS ? repeat->range.low : repeat->range.high;

	return 1;
}

/* A grid moves corners, and with them a thin triangle's pixels far along its planes. */
static bool is_thin(const struct draw *draw, const struct triangle *triangle)
{
	const struct lod_vertex *a = &draw->vertices[triangle->vertices[0]];
	const struct lod_vertex *b = &draw->vertices[triangle->vertices[1]];
	const struct lod_vertex *c = &draw->vertices[triangle->vertices[2]];

	return triangle->area * draw->grid < 4 * (fabsf(b->x - a->x) + fabsf(b->y - a->y) +
						  fabsf(c->x - a->x) + fabsf(c->y - a->y));
}

/* The most that @planes differ in depth from the triangle's own, over its pixels. */
static float depth_gap(const struct draw *draw, const struct triangle *triangle,
		       const struct lod_planes *planes)
{
	struct lod_planes own;
	float gap = 0;

	triangle_planes(draw, triangle, &own);
	for (int i = 0; i < 3; i++) {
		const struct lod_vertex *v = &draw->vertices[triangle->vertices[i]];

		gap = maxf(fabsf(lod_tex_value(planes, v->x, v->y)[LANE_Z] -
				 lod_tex_value(&own, v->x, v->y)[LANE_Z]), gap);
	}

	return minf(gap, MAX_ERROR);
}

/* Notes the depths of the triangles from @first to @last, which the brush has cut as one. */
void repeat_note_cut(const struct brush *brush, const struct triangle *first,
		     const struct triangle *last)
{
	const struct draw *draw = brush->draw;
	struct depth_range *written = &draw->written[first - draw->triangles];
	const bool snapped = draw->chip->grid && first != last;
	float offset;

	if (unlikely(brush->repeat)) {
		repeat_offsets(draw, brush->repeat, &offset);
		written->low = clampf(offset + DEPTH_INEXACT.low, -MAX_ERROR, written->low);
		written->high = clampf(offset + DEPTH_INEXACT.high, written->high, MAX_ERROR);
		return;
	}

	for (const struct triangle *triangle = first; triangle <= last; triangle++) {
		float gap = brush->depth_gap;

		if (snapped)
			gap = is_thin(draw, triangle) ? depth_gap(draw, triangle, &brush->planes) :
							2 * gap;
		*written++ =
			(struct depth_range){ DEPTH_INEXACT.low - gap, DEPTH_INEXACT.high + gap };
	}
}

/* Draws the run under @test, at the @side of each range: LESS is its low end. */
static void draw_under(struct draw *draw, enum mipless_compare test, bool write,
		       enum mipless_compare side)
{
	draw->repeat_side = side;
	plan_set_depth(&draw->plan, test, write);
	draw->pipeline->rasterize(draw);
}

/* The triangle either shows or is hidden, so one comparison tells the two apart. */
static void draw_solid(struct draw *draw)
{
	const enum mipless_compare wins = draw->target->history->direction;
	const enum mipless_compare loses = wins ^ MIPLESS_NOT_EQUAL;
	const enum mipless_compare asked = draw->state->depth_test;
	const enum mipless_compare test = (asked & MIPLESS_EQUAL ? wins | MIPLESS_EQUAL : 0) |
					  (asked & loses);

	/* Where it shows, its depth is there already. */
	if (test != MIPLESS_NEVER)
		draw_under(draw, test, false, wins);
}

static void draw_with_holes(struct draw *draw)
{
	const enum mipless_compare test = draw->state->depth_test;
	const bool write = draw->state->depth_write;

	switch (test) {
	case MIPLESS_EQUAL:
		draw_under(draw, test, false, MIPLESS_EQUAL);
		break;
	case MIPLESS_NOT_EQUAL:
		draw_under(draw, MIPLESS_LESS, write, MIPLESS_GREATER);
		draw_under(draw, MIPLESS_GREATER, write, MIPLESS_LESS);
		break;
	case MIPLESS_LESS:
	case MIPLESS_GREATER_EQUAL:
		draw_under(draw, test, write, MIPLESS_GREATER);
		break;
	default:
		draw_under(draw, test, write, MIPLESS_LESS);
	}
}

static bool needs_software(const struct draw *draw, const struct repeat *repeat)
{
	return repeat->kind == REPEAT_HOLES && draw->state->depth_test == MIPLESS_EQUAL &&
	       equal_steps(repeat) > MAX_EQUAL_STEPS;
}

/* Has the chip draw the triangles in order, a run of like ones at a time. */
int repeat_draw(struct draw *draw)
{
	int ret = 0;

	for (u32 first = 0, end; first < draw->triangle_count && !ret; first = end) {
		const struct repeat *repeat = &draw->repeats[first];
		const bool software = needs_software(draw, repeat);

		for (end = first + 1; end < draw->triangle_count; end++)
			if (draw->repeats[end].kind != repeat->kind ||
			    draw->repeats[end].exact != repeat->exact ||
			    needs_software(draw, &draw->repeats[end]) != software)
				break;
		draw->first = draw->triangles + first;
		draw->end = draw->triangles + end;
		draw->needs_offsets = repeat->kind != REPEAT_NONE && !repeat->exact;

		if (software)
			ret = soft_draw(draw);
		else if (repeat->kind == REPEAT_SOLID)
			draw_solid(draw);
		else if (repeat->kind == REPEAT_HOLES)
			draw_with_holes(draw);
		else
			draw_under(draw, draw->state->depth_test, draw->state->depth_write, 0);
	}

	return ret;
}
