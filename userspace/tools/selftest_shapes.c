// SPDX-License-Identifier: MIT
/* Probes of which pixels a triangle covers, and of the values and depths that it gives them. */
#include <string.h>

#include "selftest_probe.h"

#define LONG_WIDTH	512
#define FAN		12
#define SLIVERS		16
/* An error of a quarter of the range is no rounding: the value has wrapped. */
#define COLOR_WRAP	64
#define DEPTH_WRAP	16384

/* Short and tall, with the middle vertex on either side, edges through centres and on the rim. */
static const float triangles[][3][2] = {
	{ { 0, 0 }, { 9.5, 4.5 }, { 0, 13 } },
	{ { 12.5, 1.5 }, { 22.5, 1.5 }, { 12.5, 11.5 } },
	{ { 24.5, 2.5 }, { 24.5, 12.5 }, { 14.5, 12.5 } },
	{ { 10, 15 }, { 0, 22.5 }, { 13.5, 32 } },
	{ { 16, 15.5 }, { 27.5, 20 }, { 18.5, 30.5 } },
	{ { 29, 0.5 }, { 44.5, 9 }, { 31.5, 31 } },
	{ { 52.5, 1 }, { 38, 24.5 }, { 49, 31.5 } },
	{ { 64, 0 }, { 54.5, 17.5 }, { 64, 32 } },
};

#define VERTICES	(3 * ARRAY_SIZE(triangles))

/* What mipless_rasterize() foretells: each pixel's depth, or -1 where nothing is drawn. */
struct forecast {
	unsigned int width;
	int *depths;
};

static void note_span(void *data, unsigned int x, unsigned int y, unsigned int count,
		      const struct mipless_depth *depths)
{
	const struct forecast *forecast = data;

	for (unsigned int i = 0; i < count; i++)
		forecast->depths[y * forecast->width + x + i] = depths[i].depth;
}

/* The caller frees the depths. */
static int *foretell(struct probe *probe, const struct mipless_vertex *vertices, unsigned int count)
{
	const struct mipless_mesh mesh = { .vertices = vertices, .vertex_count = count };
	const struct mipless_rect all = { 0, 0, probe->width, probe->height };
	const size_t pixels = (size_t)probe->width * probe->height;
	struct forecast forecast = { probe->width, xcalloc(pixels, sizeof(int)) };

	memset(forecast.depths, -1, pixels * sizeof(int));
	probe_call(probe, mipless_rasterize(probe->target, &probe->state, &mesh, &all, note_span,
					    &forecast));
	return forecast.depths;
}

static bool is_lit(const uint8_t *pixel)
{
	return (pixel[0] | pixel[1] | pixel[2]) > 127;
}

static void compare_coverage(struct probe *probe, const struct mipless_vertex *vertices,
			     unsigned int count)
{
	int *foretold = foretell(probe, vertices, count);
	unsigned int covered = 0, extra = 0, missing = 0;

	probe_draw(probe, vertices, count);
	probe_read(probe);
	for (unsigned int i = 0; i < probe->width * probe->height; i++) {
		covered += foretold[i] >= 0;
		extra += foretold[i] < 0 && is_lit(probe->pixels[i]);
		missing += foretold[i] >= 0 && !is_lit(probe->pixels[i]);
	}
	probe_say(probe, "%u pixels missing and %u extra, of %u", missing, extra, covered);
	free(foretold);
}

static void make_triangles(const struct probe *probe, struct mipless_vertex *vertices)
{
	for (unsigned int i = 0; i < VERTICES; i++)
		vertices[i] = probe_vertex(probe, triangles[i / 3][i % 3][0],
					   triangles[i / 3][i % 3][1]);
}

static void probe_coverage(struct probe *probe)
{
	struct mipless_vertex vertices[VERTICES];

	probe_begin(probe, PROBE_WIDTH, PROBE_HEIGHT, 0);
	make_triangles(probe, vertices);
	compare_coverage(probe, vertices, VERTICES);
}

static void probe_long_edges(struct probe *probe)
{
	struct mipless_vertex vertices[6];

	probe_begin(probe, LONG_WIDTH, 8, 0);
	vertices[0] = probe_vertex(probe, 0.3, 0.2);
	vertices[1] = probe_vertex(probe, LONG_WIDTH - 0.4, 2.7);
	vertices[2] = probe_vertex(probe, LONG_WIDTH - 90.1, 3.8);
	vertices[3] = probe_vertex(probe, LONG_WIDTH - 0.2, 4.1);
	vertices[4] = probe_vertex(probe, 0.6, 6.6);
	vertices[5] = probe_vertex(probe, 70.7, 7.9);
	compare_coverage(probe, vertices, 6);
}

/* The chip's scissor is the target's rim, so a limit that is one off loses a row or a column. */
static void probe_rim(struct probe *probe)
{
	struct mipless_vertex vertices[6];

	probe_begin(probe, PROBE_WIDTH, 4, 0);
	probe_rectangle(probe, vertices, 0, 0, PROBE_WIDTH, 4);
	compare_coverage(probe, vertices, 6);
}

/* A pixel that two triangles draw changes its colour with their order. */
static void probe_seams(struct probe *probe)
{
	uint8_t first[PROBE_PIXELS][4];
	unsigned int gaps = 0, overlaps = 0;

	for (unsigned int pass = 0; pass < 2; pass++) {
		struct mipless_vertex vertices[3 * FAN];

		probe_begin(probe, PROBE_WIDTH, PROBE_HEIGHT, 0);
		for (unsigned int i = 0; i < 3 * FAN; i++) {
			const unsigned int blade = pass ? FAN - 1 - i / 3 : i / 3;
			const double angle = 2 * M_PI / FAN * ((blade + i % 3) % FAN);
			const double reach = i % 3 == 2 ? 0 : PROBE_WIDTH;

			vertices[i] = probe_vertex(probe, 30.5 + reach * cos(angle),
						   14.5 + reach * sin(angle));
			memcpy(vertices[i].color, tints[blade % 3], 4);
		}
		probe_draw(probe, vertices, 3 * FAN);
		probe_read(probe);
		if (!pass)
			memcpy(first, probe->pixels, sizeof(first));
	}
	for (unsigned int i = 0; i < PROBE_PIXELS; i++) {
		gaps += !is_lit(first[i]);
		overlaps += memcmp(first[i], probe->pixels[i], 3) != 0;
	}
	probe_say(probe, "%u pixels left out, %u drawn twice", gaps, overlaps);
}

/* A wrong pre-step, a step of the wrong sign or a second trapezoid that starts anew all show. */
static void probe_interpolation(struct probe *probe)
{
	struct mipless_vertex vertices[VERTICES];
	struct range across = { }, down = { };

	probe_begin(probe, PROBE_WIDTH, PROBE_HEIGHT, MIPLESS_TARGET_TRUE_COLOR);
	make_triangles(probe, vertices);
	for (unsigned int i = 0; i < VERTICES; i++) {
		vertices[i].color[0] = 64 + 2 * triangles[i / 3][i % 3][0];
		vertices[i].color[1] = 32 + 6 * triangles[i / 3][i % 3][1];
	}
	probe_draw(probe, vertices, VERTICES);
	probe_read(probe);

	for (unsigned int i = 0; i < PROBE_PIXELS; i++) {
		const unsigned int x = i % PROBE_WIDTH, y = i / PROBE_WIDTH;

		if (!is_lit(probe->pixels[i]))
			continue;
		range_add(&across, probe->pixels[i][0] - (64 + 2 * (x + 0.5)));
		range_add(&down, probe->pixels[i][1] - (32 + 6 * (y + 0.5)));
	}
	probe_say(probe, "off by %+d to %+d across, %+d to %+d down, of 255", across.low,
		  across.high, down.low, down.high);
}

/*
 * Within two pixels, red runs over all of its range, and depth over the first
 * or the last quarter. Green tells how far they have got, and cannot overflow.
 */
static void make_slivers(const struct probe *probe, struct mipless_vertex *vertices)
{
	for (unsigned int i = 0; i < 3 * SLIVERS; i++) {
		const unsigned int sliver = i / 3, corner = i % 3;
		const double width = (sliver & 2 ? -1 : 1) * (0.9 + 0.06 * sliver);
		const double x[] = { 1.8, 2.3, 2.05 + width }, y[] = { 0.3, 31.6, 9.2 + sliver };
		const bool high = (corner == 2) == (sliver & 1);

		vertices[i] = probe_vertex(probe, 4 * sliver + x[corner], y[corner]);
		vertices[i].position[2] = (sliver & 4 ? 0.5f : -1) + (high ? 0.5f : 0);
		vertices[i].color[0] = high ? 255 : 0;
		vertices[i].color[1] = high ? 191 : 64;
	}
}

static void probe_overflow(struct probe *probe)
{
	struct mipless_vertex vertices[3 * SLIVERS];
	unsigned int drawn = 0, colors = 0, depths = 0;
	uint16_t stored[PROBE_PIXELS];

	probe_begin(probe, PROBE_WIDTH, PROBE_HEIGHT, MIPLESS_TARGET_DEPTH);
	make_slivers(probe, vertices);
	probe_draw(probe, vertices, 3 * SLIVERS);
	probe_read(probe);
	probe_read_depth(probe, stored);

	for (unsigned int i = 0; i < PROBE_PIXELS; i++) {
		const int expected = 2 * (probe->pixels[i][1] - 64);
		const int least_depth = i % PROBE_WIDTH / 4 & 4 ? UINT16_MAX / 4 * 3 : 0;

		if (!is_lit(probe->pixels[i]))
			continue;
		drawn++;
		colors += abs(probe->pixels[i][0] - expected) > COLOR_WRAP;
		depths += abs(stored[i] - least_depth - 64 * expected) > DEPTH_WRAP;
	}
	probe_say(probe, "%u colours and %u depths wrap, in %u pixels", colors, depths, drawn);
}

static void begin_floor(struct probe *probe, struct mipless_vertex *vertices, bool cut)
{
	probe_begin(probe, PROBE_WIDTH, PROBE_HEIGHT, MIPLESS_TARGET_DEPTH);
	probe_floor(probe, vertices);
	probe->state.depth_test = MIPLESS_LESS;
	probe->state.units[0].sampler.lod = MIPLESS_LOD_EXACT;
	if (cut)
		probe_tinted_texture(probe);
	probe_clear(probe);
}

static void probe_depth_error(struct probe *probe)
{
	for (unsigned int cut = 0; cut < 2; cut++) {
		struct mipless_vertex vertices[6];
		uint16_t stored[PROBE_PIXELS];
		struct range error = { };
		int *foretold;

		begin_floor(probe, vertices, cut);
		/* Or the draw would count as a second pass, and be moved to meet the first. */
		probe->state.depth_write = false;
		foretold = foretell(probe, vertices, 6);
		probe->state.depth_write = true;
		probe_draw(probe, vertices, 6);
		probe_read_depth(probe, stored);
		for (unsigned int i = 0; i < PROBE_PIXELS; i++)
			if (foretold[i] >= 0 && stored[i] != UINT16_MAX)
				range_add(&error, stored[i] - foretold[i]);
		probe_say(probe, cut ? ", %+d to %+d cut, of 65535" : "off by %+d to %+d whole",
			  error.low, error.high);
		free(foretold);
	}
}

/* The floor is cut by level and then drawn whole in white, which none of its tints is. */
static void probe_equal_depth(struct probe *probe)
{
	struct mipless_vertex vertices[6];
	struct mipless_texture *texture;
	unsigned int missed = 0;

	begin_floor(probe, vertices, true);
	probe->state.units[0].sampler.max_level = TINT_COUNT - 2;
	probe_draw(probe, vertices, 6);

	texture = probe->state.units[0].texture;
	probe->state.units[0].texture = NULL;
	probe->state.depth_test = MIPLESS_EQUAL;
	probe_draw(probe, vertices, 6);
	probe->state.units[0].texture = texture;

	probe_read(probe);
	for (unsigned int i = 0; i < PROBE_PIXELS; i++)
		missed += (probe->pixels[i][0] & probe->pixels[i][1] & probe->pixels[i][2]) < 128;
	if (missed)
		probe_say(probe, "two passes miss at %u of %u pixels", missed, PROBE_PIXELS);
	else
		probe_say(probe, "two passes meet at all %u pixels", PROBE_PIXELS);
}

/* The library draws these itself as it opens the card. */
static void probe_quirks(struct probe *probe)
{
	const char *quirks = mipless_device_info(probe->device)->quirks;

	probe_say(probe, "%s", quirks && *quirks ? quirks : "nothing to work round");
}

const struct guess shape_guesses[] = {
	{ "library's probes", probe_quirks },
	{ "coverage", probe_coverage },
	{ "long edges", probe_long_edges },
	{ "target's rim", probe_rim },
	{ "seams", probe_seams },
	{ "interpolation", probe_interpolation },
	{ "overflow", probe_overflow },
	{ "depth values", probe_depth_error },
	{ "equal depth", probe_equal_depth },
	{ }
};
