// SPDX-License-Identifier: MIT
/* Probes of the chip's own mipmapping. Each cell of a row has its own texels to a pixel: rho. */
#include "selftest_probe.h"

#define CELL		4
#define MAX_CELLS	64
/* Cells from one power of two to the next, in the search for a change of level. */
#define STEPS		32

static void begin_cells(struct probe *probe, unsigned int count, enum mipless_mip mip)
{
	probe_begin(probe, count * CELL, CELL, 0);
	probe_tinted_texture(probe);
	probe->state.units[0].sampler.lod = MIPLESS_LOD_HARDWARE;
	probe->state.units[0].sampler.mip = mip;
}

/* False if the chip had no say in the level, which is then the answer. */
static bool read_levels(struct probe *probe)
{
	if (probe_substituted(probe)) {
		probe_say(probe, "does not apply: exact stands in");
		probe_call(probe, mipless_finish(probe->device));
		return false;
	}
	probe_read(probe);
	return true;
}

static bool draw_cells(struct probe *probe, const double *rhos, double angle)
{
	const unsigned int count = probe->width / CELL;
	struct mipless_vertex vertices[MAX_CELLS][6];

	for (unsigned int cell = 0; cell < count; cell++) {
		const double scale = rhos[cell] * CELL / TEST_TEXTURE_SIZE;

		probe_rectangle(probe, vertices[cell], cell * CELL, 0, CELL, CELL);
		for (unsigned int i = 0; i < 6; i++) {
			float *texcoord = vertices[cell][i].texcoord;
			const double s = texcoord[0], t = texcoord[1];

			texcoord[0] = scale * (s * cos(angle) - t * sin(angle));
			texcoord[1] = scale * (s * sin(angle) + t * cos(angle));
		}
	}
	probe_draw(probe, vertices[0], 6 * count);
	return read_levels(probe);
}

static const uint8_t *cell_pixel(const struct probe *probe, unsigned int cell, unsigned int i)
{
	return probe->pixels[i / CELL * probe->width + cell * CELL + i % CELL];
}

static void probe_chain(struct probe *probe)
{
	double rhos[TINT_COUNT];

	for (unsigned int i = 0; i < TINT_COUNT; i++)
		rhos[i] = 1 << i;
	begin_cells(probe, TINT_COUNT, MIPLESS_MIP_NEAREST);
	if (!draw_cells(probe, rhos, 0))
		return;
	probe_say(probe, "levels 0 to %u show as", TINT_COUNT - 1);
	for (unsigned int i = 0; i < TINT_COUNT; i++)
		probe_say(probe, " %u", tint_of(cell_pixel(probe, i, CELL + 1)));
}

/* Where level 2 takes over, as a multiple of level 1's rho. */
static void say_threshold(struct probe *probe, double angle, float bias)
{
	const double first = 0.5;
	double rhos[MAX_CELLS];
	unsigned int finer = 0;

	for (unsigned int i = 0; i < MAX_CELLS; i++)
		rhos[i] = 2 * (first + (i + 0.5) / STEPS);
	begin_cells(probe, MAX_CELLS, MIPLESS_MIP_NEAREST);
	probe->state.units[0].sampler.bias = bias;
	if (!draw_cells(probe, rhos, angle))
		return;
	for (unsigned int i = 0; i < MAX_CELLS; i++)
		finer += tint_of(cell_pixel(probe, i, CELL + 1)) < 2;
	probe_say(probe, "changes at %.2f times a power of two (OpenGL: %.2f)",
		  first + (double)finer / STEPS, exp2(0.5 - bias));
}

static void probe_threshold(struct probe *probe)
{
	say_threshold(probe, 0, 0);
}

static void probe_turned(struct probe *probe)
{
	say_threshold(probe, M_PI / 4, 0);
}

static void probe_bias(struct probe *probe)
{
	say_threshold(probe, 0, 0.5f);
}

/* OpenGL 2.0, section 3.8.8, by differences across the pixel. */
static unsigned int floor_level(const struct probe *probe, unsigned int x, unsigned int y)
{
	float left[2], right[2], top[2], bottom[2];
	double rho;

	probe_floor_at(probe, x, y + 0.5, left);
	probe_floor_at(probe, x + 1, y + 0.5, right);
	probe_floor_at(probe, x + 0.5, y, top);
	probe_floor_at(probe, x + 0.5, y + 1, bottom);
	rho = TEST_TEXTURE_SIZE * fmaxf(right[0] - left[0],
					hypotf(top[0] - bottom[0], top[1] - bottom[1]));
	return fmin(fmax(round(log2(rho)), 0), TINT_COUNT - 1);
}

static void probe_receding(struct probe *probe)
{
	struct mipless_vertex vertices[6];
	unsigned int finer = 0, coarser = 0;

	probe_begin(probe, PROBE_WIDTH, PROBE_HEIGHT, 0);
	probe_tinted_texture(probe);
	probe->state.units[0].sampler.lod = MIPLESS_LOD_HARDWARE;
	probe_floor(probe, vertices);
	probe_draw(probe, vertices, 6);
	if (!read_levels(probe))
		return;
	for (unsigned int i = 0; i < PROBE_PIXELS; i++) {
		const unsigned int level = floor_level(probe, i % PROBE_WIDTH, i / PROBE_WIDTH);

		finer += tint_of(probe->pixels[i]) < level;
		coarser += tint_of(probe->pixels[i]) > level;
	}
	probe_say(probe, "%u%% finer than OpenGL's, %u%% coarser", 100 * finer / PROBE_PIXELS,
		  100 * coarser / PROBE_PIXELS);
}

/* A quarter, a half and three quarters of the way from level 1, which is green, to blue. */
static const double between[] = { 2.378, 2.828, 3.364 };

static void say_shares(struct probe *probe, enum mipless_mip mip)
{
	begin_cells(probe, ARRAY_SIZE(between), mip);
	if (!draw_cells(probe, between, 0))
		return;
	probe_say(probe, "fractions 0.25 0.50 0.75 weigh");
	for (unsigned int cell = 0; cell < ARRAY_SIZE(between); cell++) {
		double blue = 0;

		for (unsigned int i = 0; i < CELL * CELL; i++)
			blue += cell_pixel(probe, cell, i)[2];
		probe_say(probe, " %.2f", blue / (255 * CELL * CELL));
	}
}

static void probe_trilinear(struct probe *probe)
{
	say_shares(probe, MIPLESS_MIP_LINEAR);
}

static void probe_level_dither(struct probe *probe)
{
	say_shares(probe, MIPLESS_MIP_DITHER);
}

/* The library dithers levels through the chip's stipple masks, or else by rows. */
static void probe_masks(struct probe *probe)
{
	/* Smaller triangles are not dithered. */
	const unsigned int cells = 4;
	struct mipless_vertex vertices[6];

	begin_cells(probe, cells, MIPLESS_MIP_DITHER);
	probe->state.units[0].sampler.lod = MIPLESS_LOD_EXACT;
	make_rectangle(vertices, -1, -1, 2, 2, between[0] * cells * CELL / TEST_TEXTURE_SIZE, 0);
	probe_draw(probe, vertices, 6);
	probe_read(probe);
	probe_say(probe, "level 1.25 shows as");
	for (unsigned int i = 0; i < CELL * CELL; i++)
		probe_say(probe, "%s%u", i % CELL ? "" : " ", tint_of(cell_pixel(probe, 0, i)));
}

const struct guess level_guesses[] = {
	{ "stipple masks", probe_masks },
	{ "mip chain", probe_chain },
	{ "own level", probe_threshold },
	{ "own level, turned", probe_turned },
	{ "own level, biased", probe_bias },
	{ "own level, floor", probe_receding },
	{ "own trilinear", probe_trilinear },
	{ "own level dither", probe_level_dither },
	{ }
};
