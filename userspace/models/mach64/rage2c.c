// SPDX-License-Identifier: MIT
/*
 * The Rage IIc's trapezoids. The interpolators follow the leading edge, and each
 * span starts from a copy of them. All sums wrap, as the registers do.
 */

#include <stdlib.h>

#include "models/mach64/rage2c_sample.h"

#define ROW_NS		100
#define SHADED_NS	20
#define TEXTURED_NS	60

enum { SWITCH_CARRY };
enum { LATCH_TRAIL_X };
enum { RED, GREEN, BLUE, DEPTH, ALPHA, PLANES };

struct edge {
	s32 x, err, inc, dec;
	int way;
	bool zero_stays;
};

struct plane {
	u32 value, dx, dy;
};

struct quadratic {
	u32 value, dx, dy, dxx, dyy, dxy;
};

struct interpolators {
	struct plane planes[PLANES];
	struct quadratic st[2];
};

struct trapezoid {
	struct edge lead, trail;
	struct interpolators values;
	s32 y;
	int down, fill;
};

static int way_of(u32 forwards)
{
	return forwards ? 1 : -1;
}

static struct edge load_edge(const u32 *terms, u32 x, u32 rightwards, bool zero_stays)
{
	return (struct edge){
		.x = model_signed(x, RAGE2C_X_BITS),
		.err = model_signed(terms[0], RAGE2C_EDGE_BITS),
		.inc = model_signed(terms[1], RAGE2C_EDGE_BITS),
		.dec = model_signed(terms[2], RAGE2C_EDGE_BITS),
		.way = way_of(rightwards),
		.zero_stays = zero_stays,
	};
}

static void load_trapezoid(struct mach64 *mach64, struct trapezoid *trapezoid)
{
	u32 directions = mach64_reg(mach64, RAGE2C_DIRECTIONS);
	u32 launch = mach64_reg(mach64, RAGE2C_LAUNCH);
	u32 start = mach64_reg(mach64, RAGE2C_LEAD_START);
	const u32 *words = mach64_at(mach64, RAGE2C_RED);

	if (launch & RAGE2C_LAUNCH_LOAD)
		mach64->engine.latched[LATCH_TRAIL_X] = FIELD_GET(RAGE2C_LAUNCH_TRAIL_X, launch);

	trapezoid->lead =
		load_edge(mach64_at(mach64, RAGE2C_LEAD_ERR), FIELD_GET(RAGE2C_START_X, start),
			  directions & RAGE2C_LEAD_RIGHT, directions & RAGE2C_LEAD_ZERO_STAYS);
	trapezoid->trail = load_edge(mach64_at(mach64, RAGE2C_TRAIL_ERR),
				     mach64->engine.latched[LATCH_TRAIL_X],
				     directions & RAGE2C_TRAIL_RIGHT,
				     directions & RAGE2C_TRAIL_ZERO_STAYS);
	trapezoid->y = model_signed(start, RAGE2C_Y_BITS);
	trapezoid->down = way_of(directions & RAGE2C_DOWN);
	trapezoid->fill = way_of(directions & RAGE2C_FILL_RIGHT);

	for (int i = 0; i < PLANES; i++, words += RAGE2C_PLANE_WORDS) {
		u32 field = i == DEPTH ? RAGE2C_DEPTH_FIELD : RAGE2C_COLOR_FIELD;

		trapezoid->values.planes[i] = (struct plane){
			words[RAGE2C_START] & field, words[RAGE2C_DX] & field,
			words[RAGE2C_DY] & field,
		};
	}

	words = mach64_at(mach64, RAGE2C_S);
	for (int i = 0; i < 2; i++, words += RAGE2C_COORDINATE_WORDS)
		trapezoid->values.st[i] = (struct quadratic){
			.value = words[RAGE2C_ST_START] & -RAGE2C_ST_GRAIN,
			.dx = words[RAGE2C_ST_DX],
			.dy = words[RAGE2C_ST_DY],
			.dxx = model_signed(words[RAGE2C_DXX], RAGE2C_ST_CURVE_BITS),
			.dyy = model_signed(words[RAGE2C_DYY], RAGE2C_ST_CURVE_BITS),
			.dxy = model_signed(words[RAGE2C_DXY], RAGE2C_ST_CURVE_BITS),
		};
}

/* The registers are the accumulators, so the next trapezoid can go on from here. */
static void store_trapezoid(struct mach64 *mach64, const struct trapezoid *trapezoid)
{
	u32 *words = mach64_at(mach64, RAGE2C_RED);

	*mach64_at(mach64, RAGE2C_LEAD_START) = FIELD_PREP(RAGE2C_START_X, trapezoid->lead.x) |
						FIELD_PREP(RAGE2C_START_Y, trapezoid->y);
	*mach64_at(mach64, RAGE2C_LEAD_ERR) = trapezoid->lead.err;
	*mach64_at(mach64, RAGE2C_TRAIL_ERR) = trapezoid->trail.err;
	mach64->engine.latched[LATCH_TRAIL_X] = trapezoid->trail.x;

	for (int i = 0; i < PLANES; i++, words += RAGE2C_PLANE_WORDS)
		words[RAGE2C_START] = trapezoid->values.planes[i].value;

	words = mach64_at(mach64, RAGE2C_S);
	for (int i = 0; i < 2; i++, words += RAGE2C_COORDINATE_WORDS) {
		words[RAGE2C_ST_START] = trapezoid->values.st[i].value;
		words[RAGE2C_ST_DX] = trapezoid->values.st[i].dx;
		words[RAGE2C_ST_DY] = trapezoid->values.st[i].dy;
	}
}

/* Returns the pixels moved. A real card stands still, and does not hang, if DEC is zero. */
static u32 edge_settle(struct edge *edge)
{
	s32 over = edge->err - edge->zero_stays, steps;

	if (over < 0 || edge->dec >= 0)
		return 0;

	steps = over / -edge->dec + 1;
	edge->err += steps * edge->dec;
	edge->x = model_signed(edge->x + steps * edge->way, RAGE2C_X_BITS);

	return steps;
}

static void edge_next_row(struct edge *edge)
{
	edge->err = model_signed(edge->err + edge->inc, RAGE2C_EDGE_BITS);
}

/* Each step loses its bits below the grain, and those repeat after as many steps. */
static void quadratic_across(struct quadratic *q, u32 steps)
{
	for (u32 i = 0; i < steps && i < RAGE2C_ST_GRAIN; i++)
		q->value -= (q->dx + i * q->dxx) % RAGE2C_ST_GRAIN *
			    ((steps - i - 1) / RAGE2C_ST_GRAIN + 1);

	q->value += steps * q->dx + (u32)((u64)steps * (steps - 1) / 2) * q->dxx;
	q->dx += steps * q->dxx;
}

static void step_across(struct interpolators *values, u32 steps)
{
	for (int i = 0; i < PLANES; i++)
		values->planes[i].value += steps * values->planes[i].dx;
	for (int i = 0; i < 2; i++)
		quadratic_across(&values->st[i], steps);
}

static void step_down(struct interpolators *values)
{
	for (int i = 0; i < PLANES; i++)
		values->planes[i].value += values->planes[i].dy;

	for (struct quadratic *q = values->st; q < values->st + 2; q++) {
		q->value += q->dy & -RAGE2C_ST_GRAIN;
		q->dy += q->dyy;
		q->dx += q->dxy;
	}
}

/* Against the leading edge, S and T add the ones' complement, and lose a grain each pixel. */
static void turn_round(struct interpolators *values)
{
	for (int i = 0; i < PLANES; i++)
		values->planes[i].dx = -values->planes[i].dx;
	for (int i = 0; i < 2; i++)
		values->st[i].dx = ~(values->st[i].dx - values->st[i].dxx);
}

/* A sum has one bit to spare: up to half a range too much is full, and too little is zero. */
static __always_inline u32 saturate(u32 whole, u32 range)
{
	whole %= 2 * range;

	return whole < range ? whole : whole < range + range / 2 ? range - 1 : 0;
}

static __always_inline u32 channel(const struct plane *plane, u32 steps)
{
	return saturate((plane->value + steps * plane->dx) >> RAGE2C_COLOR_POINT, 256);
}

static __always_inline u32 larger_step(u32 most, u32 step)
{
	u32 size = abs(model_signed(step, RAGE2C_ST_STEP_BITS));

	return size > most ? size : most;
}

static void draw_pixels(const struct mach64_pipe *pipe, const struct interpolators *values, int x,
			int y, int way, u32 count)
{
	const struct plane *planes = values->planes;
	struct quadratic s = values->st[0], t = values->st[1];
	const u32 by_row = larger_step(larger_step(0, s.dy), t.dy);

	for (u32 i = 0; i < count; i++, x += way) {
		u32 z = saturate((planes[DEPTH].value + i * planes[DEPTH].dx) >> RAGE2C_DEPTH_POINT,
				 65536);
		u32 step = larger_step(larger_step(by_row, s.dx), t.dx);
		u32 at_s = s.value, at_t = t.value, color, texel;

		s.value += s.dx & -RAGE2C_ST_GRAIN;
		t.value += t.dx & -RAGE2C_ST_GRAIN;
		s.dx += s.dxx;
		t.dx += t.dxx;
		if (!mach64_depth_passes(pipe, x, y, z))
			continue;

		color = channel(&planes[ALPHA], i) << 24 | channel(&planes[RED], i) << 16 |
			channel(&planes[GREEN], i) << 8 | channel(&planes[BLUE], i);
		if (pipe->textured) {
			if (!rage2c_sample(pipe, at_s, at_t, step, &texel) ||
			    mach64_masked(pipe, texel))
				continue;
			color = mach64_light(pipe, texel, color);
		}
		mach64_write_pixel(pipe, x, y, z, color);
	}
}

/* Returns the pixels inside the scissor. */
static u32 draw_span(const struct mach64_pipe *pipe, const struct trapezoid *trapezoid)
{
	const int way = trapezoid->fill, x = trapezoid->lead.x;
	int first = ((way > 0 ? pipe->left : pipe->right) - x) * way;
	int limit = ((way > 0 ? pipe->right : pipe->left) - x) * way + 1;
	int end = (trapezoid->trail.x - x) * way;
	struct interpolators values;

	first = first > 0 ? first : 0;
	end = end < limit ? end : limit;
	if (first >= end || trapezoid->y < pipe->top || trapezoid->y > pipe->bottom)
		return 0;

	values = trapezoid->values;
	if (way != trapezoid->lead.way)
		turn_round(&values);
	if (first)
		step_across(&values, first);
	draw_pixels(pipe, &values, x + first * way, trapezoid->y, way, end - first);

	return end - first;
}

static u64 rage2c_draw(struct mach64 *mach64)
{
	u32 launch = mach64_reg(mach64, RAGE2C_LAUNCH);
	u32 rows = FIELD_GET(RAGE2C_LAUNCH_ROWS, launch);
	struct trapezoid trapezoid;
	struct mach64_pipe pipe;
	u64 pixels = 0;

	if (!(launch & RAGE2C_LAUNCH_TRAPEZOID) || !rows) {
		model_fault(&mach64->model, "launch %08x is no trapezoid", launch);
		return 0;
	}
	if (!mach64_pipe_begin(mach64, &pipe))
		return 0;

	load_trapezoid(mach64, &trapezoid);
	for (u32 row = 0; row < rows; row++) {
		u32 steps = edge_settle(&trapezoid.lead);

		step_across(&trapezoid.values, steps);
		for (int i = 0; i < 2; i++)
			trapezoid.values.st[i].dy += steps * trapezoid.values.st[i].dxy;
		edge_settle(&trapezoid.trail);

		pixels += draw_span(&pipe, &trapezoid);

		edge_next_row(&trapezoid.lead);
		edge_next_row(&trapezoid.trail);
		step_down(&trapezoid.values);
		trapezoid.y = model_signed(trapezoid.y + trapezoid.down, RAGE2C_Y_BITS);
	}
	if (mach64->switches[SWITCH_CARRY])
		store_trapezoid(mach64, &trapezoid);

	return (u64)rows * ROW_NS + pixels * (pipe.textured ? TEXTURED_NS : SHADED_NS);
}

static bool rage2c_has(u32 reg)
{
	return (reg >= RAGE2C_LEAD_ERR && reg <= RAGE2C_LAUNCH) ||
	       (reg >= RAGE2C_S && reg < RAGE2C_S + 4 * RAGE2C_ST_WORDS) ||
	       (reg >= RAGE2C_RED && reg < RAGE2C_RED + 4 * RAGE2C_SHADE_WORDS);
}

static bool rage2c_launches(u32 reg)
{
	return reg == RAGE2C_LAUNCH;
}

static bool rage2c_usual_texture_state(const struct mach64 *mach64)
{
	return mach64_reg(mach64, MACH64_SCALE_3D_CNTL) & MACH64_3D_CACHE_OFF;
}

static const struct mach64_variant rage2c = {
	.device = 0x4757,
	.revision = 0x7a,
	.default_mib = 4,
	.ddc_pins = MACH64_DDC_12_13,
	.has = rage2c_has,
	.launches = rage2c_launches,
	.usual_texture_state = rage2c_usual_texture_state,
	.draw = rage2c_draw,
};

struct model *rage2c_model_create(struct model_spec *spec)
{
	struct mach64 *mach64 = mach64_create(spec, &rage2c);

	if (!mach64)
		return NULL;
	mach64->switches[SWITCH_CARRY] = model_choice(spec, "carry", "off|on", 1);

	return &mach64->model;
}
