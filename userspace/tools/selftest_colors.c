// SPDX-License-Identifier: MIT
/* Probes of a pixel's arithmetic, and of how it is stored. */
#include <limits.h>
#include <string.h>

#include "selftest_probe.h"

/* Arithmetic is tried on a grid: a column for each 5-bit value, and a row for each factor. */
#define COLUMNS		32
#define ROWS		16
#define SAMPLES		(COLUMNS * ROWS)
#define SOURCE		203

/* Ordered dithers and stipples repeat after this many pixels. */
#define TILE		4
#define TILES		16
#define FRESH_ROUNDS	4

enum rule {
	RULE_DOWN_255,
	RULE_NEAREST_255,
	RULE_EACH_255,
	RULE_EACH_NEAREST_255,
	RULE_DOWN_256,
	RULE_NEXT_256,
	RULE_EACH_256,
	RULE_COUNT
};

static const char *const rule_names[RULE_COUNT] = {
	[RULE_DOWN_255] = "f/255, rounded down",
	[RULE_NEAREST_255] = "f/255, to the nearest",
	[RULE_EACH_255] = "f/255, each term rounded down",
	[RULE_EACH_NEAREST_255] = "f/255, each term to the nearest",
	[RULE_DOWN_256] = "f/256, rounded down",
	[RULE_NEXT_256] = "(f+1)/256, rounded down",
	[RULE_EACH_256] = "(f+1)/256, each term rounded down",
};

/* The factor @f of @a, and the rest of @b. */
static int mix(enum rule rule, int a, int b, int f)
{
	switch (rule) {
	case RULE_DOWN_255:
		return (a * f + b * (255 - f)) / 255;
	case RULE_NEAREST_255:
		return (a * f + b * (255 - f) + 127) / 255;
	case RULE_EACH_255:
		return a * f / 255 + b * (255 - f) / 255;
	case RULE_EACH_NEAREST_255:
		return (a * f + 127) / 255 + (b * (255 - f) + 127) / 255;
	case RULE_DOWN_256:
		return (a * f + b * (256 - f)) / 256;
	case RULE_NEXT_256:
		return (a * (f + 1) + b * (255 - f)) / 256;
	default:
		return a * (f + 1) / 256 + b * (256 - f) / 256;
	}
}

static int factor_of(unsigned int row)
{
	return 9 + 15 * (int)row;
}

static uint8_t widen(unsigned int five_bits)
{
	return five_bits << 3 | five_bits >> 2;
}

static void make_ramp(uint8_t (*pixels)[4], unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		memset(pixels[i], widen(i % COLUMNS), 3);
		pixels[i][3] = 255;
	}
}

struct fit {
	enum rule rule;
	unsigned int misses;
};

/* What a target that truncates, or one that rounds, gives back for a value. */
static int stored(const struct probe *probe, int value, bool rounds)
{
	if (probe->true_color)
		return value;
	return widen(rounds ? (value * 31 + 127) / 255 : value >> 3);
}

/* The rule that best explains the picture's red. @a and @b have a value for each column. */
static struct fit fit_rule(const struct probe *probe, const uint8_t *a, const uint8_t *b)
{
	struct fit best = { .misses = UINT_MAX };

	for (unsigned int way = 0; way < 2 * RULE_COUNT && best.misses; way++) {
		const bool rounds = way >= RULE_COUNT;
		struct fit fit = { way % RULE_COUNT };

		for (unsigned int i = 0; i < SAMPLES; i++) {
			const unsigned int x = i % COLUMNS;
			const int value = mix(fit.rule, a[x], b[x], factor_of(i / COLUMNS));

			fit.misses += stored(probe, value, rounds) != probe->pixels[i][0];
		}
		if (fit.misses < best.misses)
			best = fit;
	}
	return best;
}

static void say_fit(struct probe *probe, const char *what, struct fit fit)
{
	probe_say(probe, "%s", what);
	if (fit.misses)
		probe_say(probe, ", but for %u of %u", fit.misses, SAMPLES);
}

static void probe_modulation(struct probe *probe)
{
	uint8_t ramp[COLUMNS][4], texels[COLUMNS], zeros[COLUMNS] = { };
	struct mipless_vertex vertices[ROWS][6];
	struct fit fit;

	probe_begin(probe, COLUMNS, ROWS, MIPLESS_TARGET_TRUE_COLOR);
	make_ramp(ramp, COLUMNS);
	probe_texture(probe, ramp, COLUMNS, 1, MIPLESS_TEXTURE_TRUE_COLOR);

	/* The chip may widen a texel otherwise, so see it alone first. */
	probe->state.units[0].combine = MIPLESS_COMBINE_REPLACE;
	probe_rectangle(probe, vertices[0], 0, 0, COLUMNS, 1);
	probe_draw(probe, vertices[0], 6);
	probe_read(probe);
	for (unsigned int i = 0; i < COLUMNS; i++)
		texels[i] = probe->true_color ? probe->pixels[i][0] : ramp[i][0];

	probe->state.units[0].combine = MIPLESS_COMBINE_MODULATE;
	for (unsigned int row = 0; row < ROWS; row++) {
		probe_rectangle(probe, vertices[row], 0, row, COLUMNS, 1);
		set_grey(vertices[row], 6, factor_of(row), 255);
	}
	probe_draw(probe, vertices[0], 6 * ROWS);
	probe_read(probe);
	fit = fit_rule(probe, texels, zeros);
	say_fit(probe, rule_names[fit.rule], fit);
}

static void blend_by_alpha(struct probe *probe)
{
	probe->state.blend_src = MIPLESS_FACTOR_SRC_ALPHA;
	probe->state.blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
}

/* Blends over a ramp. False if the chip cannot, which is then the answer. */
static bool draw_blends(struct probe *probe, unsigned int flags)
{
	const struct mipless_rect all = { 0, 0, COLUMNS, ROWS };
	struct mipless_vertex vertices[ROWS][6];

	probe_begin(probe, COLUMNS, ROWS, flags);
	make_ramp(probe->pixels, SAMPLES);
	probe_call(probe, mipless_target_put(probe->target, &all, probe->pixels[0]));
	for (unsigned int row = 0; row < ROWS; row++) {
		probe_rectangle(probe, vertices[row], 0, row, COLUMNS, 1);
		set_grey(vertices[row], 6, SOURCE, factor_of(row));
	}
	blend_by_alpha(probe);
	probe_draw(probe, vertices[0], 6 * ROWS);
	probe_read(probe);
	if (probe_substituted(probe))
		probe_say(probe, "does not apply: the chip cannot blend");
	return !probe_substituted(probe);
}

static struct fit fit_blend(const struct probe *probe, bool repeats_bits)
{
	uint8_t source[COLUMNS], behind[COLUMNS];

	for (unsigned int i = 0; i < COLUMNS; i++) {
		source[i] = SOURCE;
		behind[i] = repeats_bits ? widen(i) : i << 3;
	}
	return fit_rule(probe, source, behind);
}

static void probe_blending(struct probe *probe)
{
	struct fit fit;

	if (!draw_blends(probe, MIPLESS_TARGET_TRUE_COLOR))
		return;
	fit = fit_blend(probe, true);
	if (!probe->true_color && fit_blend(probe, false).misses < fit.misses)
		fit = fit_blend(probe, false);
	say_fit(probe, rule_names[fit.rule], fit);
}

static void probe_target_widening(struct probe *probe)
{
	struct fit repeated, zeros;

	if (!draw_blends(probe, 0))
		return;
	repeated = fit_blend(probe, true);
	zeros = fit_blend(probe, false);
	if (zeros.misses < repeated.misses)
		say_fit(probe, "with zeros", zeros);
	else
		say_fit(probe, "by repeating bits", repeated);
}

/* Row n lies at the distance that leaves its factor of the surface. */
static void probe_fog(struct probe *probe)
{
	struct mipless_vertex vertices[ROWS][6];
	struct range error = { };
	uint8_t ramp[COLUMNS][4];

	probe_begin(probe, COLUMNS, ROWS, MIPLESS_TARGET_TRUE_COLOR);
	make_ramp(ramp, COLUMNS);
	probe_texture(probe, ramp, COLUMNS, 1, MIPLESS_TEXTURE_TRUE_COLOR);
	probe->state.units[0].combine = MIPLESS_COMBINE_REPLACE;
	probe->state.fog = (struct mipless_fog){
		MIPLESS_FOG_LINEAR, .start = 1, .end = 2, .color = { SOURCE, 0, 0, 255 },
	};
	for (unsigned int row = 0; row < ROWS; row++) {
		probe_rectangle(probe, vertices[row], 0, row, COLUMNS, 1);
		for (unsigned int i = 0; i < 6; i++)
			set_distance(&vertices[row][i], 2 - factor_of(row) / 255.0);
	}
	probe_draw(probe, vertices[0], 6 * ROWS);
	probe_read(probe);

	for (unsigned int i = 0; i < SAMPLES; i++)
		range_add(&error, probe->pixels[i][0] - mix(RULE_NEAREST_255, ramp[i % COLUMNS][0],
							    SOURCE, factor_of(i / COLUMNS)));
	probe_say(probe, "off by %+d to %+d, of 255", error.low, error.high);
}

/* Halfway across the screen is a fifth of the way along the surface. */
static void probe_shading(struct probe *probe)
{
	struct mipless_vertex vertices[6];
	int middle;

	probe_begin(probe, COLUMNS, 1, 0);
	probe_rectangle(probe, vertices, 0, 0, COLUMNS, 1);
	for (unsigned int i = 0; i < 6; i++) {
		set_grey(&vertices[i], 1, on_right(i) ? 255 : 0, 255);
		set_distance(&vertices[i], on_right(i) ? 4 : 1);
	}
	probe_draw(probe, vertices, 6);
	probe_read(probe);

	middle = (probe->pixels[COLUMNS / 2 - 1][0] + probe->pixels[COLUMNS / 2][0]) / 2;
	if (abs(middle - 255 / 2) < 16)
		probe_say(probe, "linear on the screen");
	else if (abs(middle - 255 / 5) < 16)
		probe_say(probe, "in perspective");
	else
		probe_say(probe, "neither linear nor in perspective: %d halfway", middle);
}

/* For each pixel of a tile, in how many of the first @tiles its red is above @threshold. */
static void count_raised(const struct probe *probe, unsigned int tiles, unsigned int threshold,
			 unsigned int *counts)
{
	for (unsigned int i = 0; i < TILE * TILE; i++) {
		counts[i] = 0;
		for (unsigned int tile = 0; tile < tiles; tile++)
			counts[i] += probe->pixels[i / TILE * probe->width + tile * TILE +
						   i % TILE][0] > threshold;
	}
}

static void say_pattern(struct probe *probe, const unsigned int *counts)
{
	for (unsigned int i = 0; i < TILE * TILE; i++)
		probe_say(probe, "%s%u", !i ? "" : i % TILE ? " " : ", ", counts[i]);
}

/* Eight greys lead from one 5-bit value to the next. */
static void draw_greys(struct probe *probe, bool dither)
{
	const unsigned int greys = 8, first = 8;
	struct mipless_vertex vertices[8][6];
	unsigned int counts[TILE * TILE];

	probe_begin(probe, greys * TILE, TILE, 0);
	if (probe->target)
		mipless_target_set_dither(probe->target, dither);
	for (unsigned int i = 0; i < greys; i++) {
		probe_rectangle(probe, vertices[i], i * TILE, 0, TILE, TILE);
		set_grey(vertices[i], 6, first + i, 255);
	}
	probe_draw(probe, vertices[0], 6 * greys);
	probe_read(probe);

	count_raised(probe, greys, first, counts);
	if (memcmp(counts, counts + 1, sizeof(counts) - sizeof(*counts)) != 0) {
		probe_say(probe, "dithers: ");
		say_pattern(probe, counts);
	} else if (counts[0]) {
		probe_say(probe, "rounds up from %u/8", greys - counts[0]);
	} else {
		probe_say(probe, "truncates");
	}
}

static void probe_dither_off(struct probe *probe)
{
	draw_greys(probe, false);
}

static void probe_dither_on(struct probe *probe)
{
	draw_greys(probe, true);
}

static void probe_alpha_stipple(struct probe *probe)
{
	struct mipless_vertex vertices[TILES][6];
	unsigned int counts[TILE * TILE];

	probe_begin(probe, TILES * TILE, TILE, 0);
	blend_by_alpha(probe);
	for (unsigned int i = 0; i < TILES; i++) {
		probe_rectangle(probe, vertices[i], i * TILE, 0, TILE, TILE);
		set_grey(vertices[i], 6, 255, 256 / TILES * i + 8);
	}
	probe_draw(probe, vertices[0], 6 * TILES);
	probe_read(probe);

	count_raised(probe, TILES, 127, counts);
	if (probe_substituted(probe))
		say_pattern(probe, counts);
	else
		probe_say(probe, "does not apply: the chip blends");
}

/* The bits of any pixel that are not those of @grey, as 0xRRGGBB. */
static unsigned int wrong_bits(const struct probe *probe, uint8_t grey)
{
	unsigned int bits = 0;

	for (unsigned int i = 0; i < probe->width * probe->height; i++)
		for (unsigned int k = 0; k < 3; k++)
			bits |= (probe->pixels[i][k] ^ grey) << 8 * (2 - k);
	return bits;
}

static void fill(struct probe *probe, uint8_t grey)
{
	probe_call(probe, mipless_clear(probe->target, MIPLESS_CLEAR_COLOR,
					(const uint8_t[]){ grey, grey, grey, 255 }, 1));
}

static void probe_plane_mask(struct probe *probe)
{
	unsigned int stuck;

	probe_begin(probe, COLUMNS, 2, MIPLESS_TARGET_TRUE_COLOR);
	fill(probe, 255);
	probe_read(probe);
	stuck = wrong_bits(probe, 255);
	fill(probe, 0);
	probe_read(probe);
	stuck |= wrong_bits(probe, 0);
	if (stuck)
		probe_say(probe, "bits %06x are not written", stuck);
	else
		probe_say(probe, "every bit is written");
}

static void probe_depth_alone(struct probe *probe)
{
	uint16_t depths[2 * COLUMNS];
	unsigned int unwritten = 0;

	probe_begin(probe, COLUMNS, 2, MIPLESS_TARGET_DEPTH);
	fill(probe, 255);
	probe_call(probe, mipless_clear(probe->target, MIPLESS_CLEAR_DEPTH, NULL, 0.5f));
	probe_read(probe);
	probe_read_depth(probe, depths);
	for (unsigned int i = 0; i < ARRAY_SIZE(depths); i++)
		unwritten += abs(depths[i] - UINT16_MAX / 2) > 256;
	probe_say(probe, "%s depth, %s colour", unwritten ? "does not write" : "writes",
		  wrong_bits(probe, 255) ? "changes" : "keeps");
}

/* The last pixel drawn is the last that was read, so an early fence or a read cache shows. */
static void probe_fresh_reads(struct probe *probe)
{
	const struct mipless_rect last = { PROBE_WIDTH - 1, PROBE_HEIGHT - 1, 1, 1 };
	unsigned int stale = 0;

	probe_begin(probe, PROBE_WIDTH, PROBE_HEIGHT, 0);
	for (unsigned int i = 0; i < FRESH_ROUNDS; i++) {
		const uint8_t grey = i & 1 ? 0 : 255;

		fill(probe, grey);
		probe_call(probe, mipless_target_get(probe->target, &last, probe->pixels[0]));
		stale += (probe->pixels[0][1] ^ grey) > 127;
	}
	probe_call(probe, mipless_finish(probe->device));
	probe_say(probe, "%u of %u are stale", stale, FRESH_ROUNDS);
}

const struct guess color_guesses[] = {
	{ "plane mask", probe_plane_mask },
	{ "masked colour", probe_depth_alone },
	{ "reads after a draw", probe_fresh_reads },
	{ "shading", probe_shading },
	{ "dither off", probe_dither_off },
	{ "dither on", probe_dither_on },
	{ "modulation", probe_modulation },
	{ "blend arithmetic", probe_blending },
	{ "target widening", probe_target_widening },
	{ "fog arithmetic", probe_fog },
	{ "alpha stipple", probe_alpha_stipple },
	{ }
};
