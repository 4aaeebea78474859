// SPDX-License-Identifier: MIT
/* The GLINT Delta: from three vertices to the rasteriser's registers and commands. */
#include <math.h>

#include "models/glint/glint.h"

#define TRIANGLE_NS	1000
#define EDGE_ONE	((double)BIT(GLINT_EDGE_BITS))
#define MOST_PIXELS	16384

/* With pixel centres on whole numbers. */
struct vertex {
	double x, y;
	s32 row;
	const u32 *tags;
};

struct setup {
	struct vertex top, middle, bottom;
	double area2;
	u32 *regs;
};

/* Whatever is not a number comes out as @least. */
static double limit(double value, double least, double most)
{
	return value > most ? most : value >= least ? value : least;
}

static double value_of(const struct vertex *vertex, unsigned int tag)
{
	return model_float(vertex->tags[tag]);
}

static s64 round_down(double value, unsigned int bits)
{
	double most = (double)(1ULL << (bits - 1));
	double limited = limit(value, -most, most - 1);
	s64 whole = (s64)limited;

	return whole - ((double)whole > limited);
}

static struct vertex read_vertex(const u32 *regs, unsigned int index)
{
	struct vertex vertex = { .tags = &regs[GLINT_VERTEX(index)] };

	vertex.x = limit(value_of(&vertex, GLINT_VERTEX_X) - GLINT_DELTA_CENTRE, -MOST_PIXELS,
			 MOST_PIXELS);
	vertex.y = limit(value_of(&vertex, GLINT_VERTEX_Y) - GLINT_DELTA_CENTRE, -MOST_PIXELS,
			 MOST_PIXELS);
	vertex.row = (s32)-round_down(-vertex.y, 32);

	return vertex;
}

static void order(struct vertex *upper, struct vertex *lower)
{
	struct vertex was = *upper;

	if (lower->y < upper->y) {
		*upper = *lower;
		*lower = was;
	}
}

/* @regs is the edge's start and its step. */
static void set_edge(u32 *regs, const struct vertex *from, const struct vertex *to)
{
	double run = (to->x - from->x) * EDGE_ONE, rise = to->y - from->y;

	regs[0] = round_down(from->x * EDGE_ONE + run * (from->row - from->y) / rise, 32) +
		  GLINT_EDGE_BIAS;
	regs[1] = round_down(run / rise, 32);
}

/* The start, the step away from the dominant edge, and the step along it. */
static void set_up_plane(const struct setup *setup, unsigned int tag, double scale, double *out)
{
	const struct vertex *a = &setup->top, *b = &setup->middle, *c = &setup->bottom;
	double at = value_of(a, tag) * scale;
	double ab = value_of(b, tag) * scale - at, ac = value_of(c, tag) * scale - at;

	out[1] = (ab * (c->y - a->y) - ac * (b->y - a->y)) / fabs(setup->area2);
	out[2] = ac / (c->y - a->y);
	out[0] = at + out[2] * (a->row - a->y);
}

static void set_planes(const struct setup *setup, u32 reg, unsigned int tag, unsigned int count,
		       double scale, unsigned int bits)
{
	for (; count; count--, tag++) {
		double values[3];

		set_up_plane(setup, tag, scale, values);
		for (int i = 0; i < 3; i++)
			setup->regs[reg++] = round_down(values[i] + 0.5, bits);
	}
}

static void set_depth(const struct setup *setup)
{
	u32 *out = &setup->regs[GLINT_Z];
	double values[3];

	set_up_plane(setup, GLINT_VERTEX_Z, (double)GLINT_DELTA_FULL_Z * BIT(GLINT_Z_FRACTION),
		     values);
	for (int i = 0; i < 3; i++) {
		s64 fixed = round_down(values[i] + 0.5, 24 + GLINT_Z_FRACTION);

		*out++ = fixed >> GLINT_Z_FRACTION;
		*out++ = (u32)fixed << (32 - GLINT_Z_FRACTION);
	}
}

static void set_interpolants(const struct setup *setup, u32 mode)
{
	if (mode & GLINT_DELTA_TEXTURE)
		set_planes(setup, GLINT_S, GLINT_VERTEX_S, 3, BIT(GLINT_DELTA_ST_FRACTION), 32);
	if (mode & GLINT_DELTA_GOURAUD)
		set_planes(setup, GLINT_RED, GLINT_VERTEX_RED, 4,
			   GLINT_DELTA_FULL_COLOR * BIT(GLINT_COLOR_FRACTION), GLINT_COLOR_WIDTH);
	if (mode & GLINT_DELTA_FOG)
		set_planes(setup, GLINT_FOG, GLINT_VERTEX_FOG, 1, BIT(GLINT_FOG_FRACTION), 32);
	if (mode & GLINT_DELTA_DEPTH)
		set_depth(setup);
}

u64 glint_delta_triangle(struct glint *glint, u32 command)
{
	const u32 needs = GLINT_DELTA_500TX | GLINT_DELTA_16_BITS | GLINT_DELTA_SUBPIXEL;
	u32 *regs = glint->engine.regs;
	struct setup setup = {
		read_vertex(regs, 0), read_vertex(regs, 1), read_vertex(regs, 2), .regs = regs,
	};
	struct vertex *a = &setup.top, *b = &setup.middle, *c = &setup.bottom;
	u64 ns = TRIANGLE_NS;

	if ((regs[GLINT_DELTA_MODE] & needs) != needs || !(command & GLINT_RENDER_SUBPIXEL)) {
		model_fault(&glint->model, "a Delta mode that is not modelled");
		return 0;
	}

	order(a, b);
	order(b, c);
	order(a, b);
	setup.area2 = (b->x - a->x) * (c->y - a->y) - (c->x - a->x) * (b->y - a->y);
	if (!setup.area2 || a->row == c->row)
		return ns;

	set_interpolants(&setup, regs[GLINT_DELTA_MODE]);
	set_edge(&regs[GLINT_X_DOMINANT], a, c);
	if (a->row < b->row)
		set_edge(&regs[GLINT_X_OTHER], a, b);
	regs[GLINT_Y] = (u32)a->row << GLINT_EDGE_BITS;
	regs[GLINT_DY] = BIT(GLINT_EDGE_BITS);
	regs[GLINT_ROWS] = b->row - a->row;
	ns += glint_render(glint, command);
	if (b->row == c->row)
		return ns;

	set_edge(&regs[GLINT_X_OTHER], b, c);

	return ns + glint_continue(glint, c->row - b->row);
}
