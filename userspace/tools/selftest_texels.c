// SPDX-License-Identifier: MIT
/* Probes of how the chip finds, widens and filters texels. Each draws one row. */
#include <string.h>

#include "selftest_probe.h"

#define ROW		256
/* Texels of the texture that tells which of them was fetched. */
#define CODES		64
/* Of the other textures: the least that every chip takes as it is. */
#define SIDE		8
#define CACHE_ROUNDS	4

/* s runs from @from to @to, in texels of @side, while w runs from 1 to @far. */
static void draw_row(struct probe *probe, unsigned int side, double from, double to, float far)
{
	struct mipless_vertex vertices[6];

	probe->state.units[0].combine = MIPLESS_COMBINE_REPLACE;
	probe_rectangle(probe, vertices, 0, 0, probe->width, 1);
	for (unsigned int i = 0; i < 6; i++) {
		vertices[i].texcoord[0] = (on_right(i) ? to : from) / side;
		vertices[i].texcoord[1] = 0.5f;
		set_distance(&vertices[i], on_right(i) ? far : 1);
	}
	probe_draw(probe, vertices, 6);
	probe_read(probe);
}

/* How far the true coordinate ever lies outside the texel that was drawn. */
static void say_miss(struct probe *probe, double from, double to, float far)
{
	uint8_t texels[CODES][4];
	double worst = 0;

	/* Three bits a channel outlast any rounding or dither. */
	for (unsigned int i = 0; i < CODES; i++)
		memcpy(texels[i], (uint8_t[]){ i % 8 * 32 + 16, 0, i / 8 * 32 + 16, 255 }, 4);
	probe_begin(probe, ROW, 1, 0);
	probe_texture(probe, texels, CODES, 1, 0);
	draw_row(probe, CODES, from, to, far);

	for (unsigned int x = 0; x < ROW; x++) {
		const unsigned int code = probe->pixels[x][0] / 32 + probe->pixels[x][2] / 32 * 8;
		const double across = (x + 0.5) / ROW;
		const double s = from + (to - from) * across / (across + (1 - across) * far);

		worst = fmax(worst, fabs(remainder(s - (code + 0.5), CODES)) - 0.5);
	}
	probe_say(probe, "misses by at most %.1f texels", worst);
}

static void probe_division(struct probe *probe)
{
	say_miss(probe, 0, 200, 16);
}

static void probe_negative(struct probe *probe)
{
	say_miss(probe, -29.3, 21.6, 1);
}

static void probe_wide_span(struct probe *probe)
{
	say_miss(probe, 0, 3001, 2);
}

/* The texture's left half has one colour, and its right half the other. */
static void make_halves(struct probe *probe, const uint8_t *left, const uint8_t *right,
			unsigned int flags)
{
	uint8_t texels[SIDE * SIDE][4];

	for (unsigned int i = 0; i < SIDE * SIDE; i++)
		memcpy(texels[i], i % SIDE < SIDE / 2 ? left : right, 4);
	probe_texture(probe, texels, SIDE, SIDE, flags);
}

static const uint8_t black[4] = { 0, 0, 0, 255 };
static const uint8_t white[4] = { 255, 255, 255, 255 };

static void probe_widening(struct probe *probe)
{
	probe_begin(probe, SIDE, 1, MIPLESS_TARGET_TRUE_COLOR);
	if (!probe->true_color) {
		probe_say(probe, "does not show in 16 bits");
		return;
	}
	make_halves(probe, white, white, 0);
	draw_row(probe, SIDE, 0, SIDE, 1);
	probe_say(probe, "%s: white is %u",
		  probe->pixels[0][0] > 251 ? "by repeating bits" : "with zeros",
		  probe->pixels[0][0]);
}

/* Green has the most bits. */
static unsigned int count_greens(const struct probe *probe)
{
	bool seen[256] = { };
	unsigned int count = 0;

	for (unsigned int x = 0; x < probe->width; x++) {
		count += !seen[probe->pixels[x][1]];
		seen[probe->pixels[x][1]] = true;
	}
	return count;
}

static double mean_green(const struct probe *probe)
{
	double sum = 0;

	for (unsigned int x = 0; x < probe->width; x++)
		sum += probe->pixels[x][1];
	return sum / probe->width / 255;
}

/* Draws from the centre of the last left texel to that of the first right one. */
static void draw_crossing(struct probe *probe)
{
	probe_filter(probe, MIPLESS_FILTER_LINEAR);
	draw_row(probe, SIDE, (SIDE - 1) / 2.0, (SIDE + 1) / 2.0, 1);
}

/* With the centres where they belong, the row's mean is a half. */
static void probe_weights(struct probe *probe)
{
	probe_begin(probe, ROW, 1, MIPLESS_TARGET_TRUE_COLOR);
	make_halves(probe, black, white, MIPLESS_TEXTURE_TRUE_COLOR);
	draw_crossing(probe);
	probe_say(probe, "%u shades from texel to texel, with a mean of %.2f", count_greens(probe),
		  mean_green(probe));
}

/* A texture's alpha decides its format. */
static void probe_formats(struct probe *probe)
{
	static const struct {
		const char *name;
		uint8_t alpha;
		unsigned int flags;
	} kinds[] = {
		{ "opaque", 255 }, { "masked", 0 }, { "smooth", 136 },
		{ "true", 255, MIPLESS_TEXTURE_TRUE_COLOR },
	};

	probe_say(probe, "off by");
	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++) {
		const uint8_t left[4] = { 255, 0, 66, 255 };
		const uint8_t right[4] = { 0, 255, 189, kinds[i].alpha };
		struct range error = { };

		probe_begin(probe, SIDE, 1, MIPLESS_TARGET_TRUE_COLOR);
		make_halves(probe, left, right, kinds[i].flags);
		draw_crossing(probe);
		for (unsigned int x = 0; x < SIDE; x++) {
			const double weight = (x + 0.5) / SIDE;

			for (unsigned int k = 0; k < 3; k++)
				range_add(&error, fabs(probe->pixels[x][k] - left[k] -
						       (right[k] - left[k]) * weight));
		}
		probe_say(probe, "%s %d %s", i ? "," : "", error.high, kinds[i].name);
	}
}

static void probe_texel_alpha(struct probe *probe)
{
	probe_begin(probe, PROBE_WIDTH, 1, 0);
	make_halves(probe, white, (const uint8_t[]){ 255, 255, 255, 0 }, 0);
	probe->state.blend_src = MIPLESS_FACTOR_SRC_ALPHA;
	probe->state.blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
	draw_crossing(probe);
	/* A dither adds a shade to each of the two. */
	probe_say(probe, "%s, with a mean of %.2f",
		  count_greens(probe) > 4 ? "filtered" : "not filtered", mean_green(probe));
}

/* At the white end, a clamp should stay white, and a repeat be half black. */
static void probe_edges(struct probe *probe)
{
	for (unsigned int clamp = 0; clamp < 2; clamp++) {
		probe_begin(probe, SIDE, 1, 0);
		make_halves(probe, black, white, 0);
		probe_filter(probe, MIPLESS_FILTER_LINEAR);
		probe->state.units[0].sampler.wrap[0] = clamp ? MIPLESS_WRAP_CLAMP :
								MIPLESS_WRAP_REPEAT;
		draw_row(probe, SIDE, SIDE - 0.5, SIDE + 0.5, 1);
		probe_say(probe, clamp ? ", %.1f if clamped" : "white weighs %.1f if repeated",
			  mean_green(probe));
	}
}

/* Each texture is gone before the next is made, which may then get its address. */
static void probe_cache(struct probe *probe)
{
	unsigned int stale = 0;

	probe_begin(probe, SIDE, 1, 0);
	for (unsigned int i = 0; i < CACHE_ROUNDS; i++) {
		make_halves(probe, tints[i], tints[i], 0);
		draw_row(probe, SIDE, 0, SIDE, 1);
		for (unsigned int x = 0; x < SIDE; x++)
			stale += tint_of(probe->pixels[x]) != i;
	}
	probe_say(probe, "%u of %u texels are stale", stale, CACHE_ROUNDS * SIDE);
}

const struct guess texel_guesses[] = {
	{ "texel widening", probe_widening },
	{ "filter weights", probe_weights },
	{ "texel formats", probe_formats },
	{ "texel alpha", probe_texel_alpha },
	{ "texture edges", probe_edges },
	{ "texture cache", probe_cache },
	{ "division", probe_division },
	{ "negative texels", probe_negative },
	{ "3,000 texels", probe_wide_span },
	{ }
};
