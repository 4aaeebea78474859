/* SPDX-License-Identifier: MIT */
/*
 * What a real Rage IIc (1002:4757, revision 7A) drew. The figures are restated
 * from the logs that the Velocity9x project published, and the scenes keep its
 * labels. Documentation/chips/rage2c.rst says where to find them.
 *
 * Every scene is one trapezoid over rows 16 to 23, scissored to 8..55 each way.
 */
#ifndef MIPLESS_TEST_MODEL_RAGE2C_SCENES_H
#define MIPLESS_TEST_MODEL_RAGE2C_SCENES_H

#include "chips/mach64/rage2c_regs.h"

#define SCENE_TOP	16
#define SCENE_ROWS	8

struct edge {
	s32 x, err, inc, dec;
};

struct outline {
	u32 directions;
	struct edge lead, trail;
};

#define UPRIGHT(x)	{ x, -1, 0, -1 }
#define LEFTWARDS	(RAGE2C_DOWN | RAGE2C_TRAIL_RIGHT | RAGE2C_FILL_RIGHT)
#define RIGHTWARDS	(LEFTWARDS | RAGE2C_LEAD_RIGHT)
#define STEEP		(RIGHTWARDS | RAGE2C_Y_MAJOR)

/* In a list of figures, "7*8" is eight sevens, and a list that is too short repeats. */
static const struct edge_scene {
	const char *name;
	struct outline outline;
	const char *first, *last;
} edge_scenes[] = {
	{ "S1", { STEEP, UPRIGHT(16), UPRIGHT(32) }, "16", "31" },
	{ "S2", { RIGHTWARDS, UPRIGHT(16), UPRIGHT(32) }, "16", "31" },
	{ "S3", { STEEP, { 16, 0, 0, 0 }, UPRIGHT(40) }, "16", "39" },
	{ "S4", { STEEP, UPRIGHT(16), { 32, 0, 0, 0 } }, "16", "31" },
	{ "S5", { STEEP & ~RAGE2C_FILL_RIGHT, UPRIGHT(40), UPRIGHT(24) }, "25", "40" },
	{ "A1", { STEEP, { 16, 0, 8, -8 }, UPRIGHT(40) }, "17 18 19 20 21 22 23 24", "39" },
	{ "A2", { RIGHTWARDS, { 16, 0, 8, -8 }, UPRIGHT(40) }, "17 18 19 20 21 22 23 24", "39" },
	{ "A3", { STEEP, { 16, 8, 16, 0 }, UPRIGHT(40) }, "16", "39" },
	{ "A4", { STEEP, UPRIGHT(16), { 32, 0, 8, -8 } }, "16", "32 33 34 35 36 37 38 39" },
	{ "A5", { LEFTWARDS | RAGE2C_Y_MAJOR, { 24, 0, 8, -8 }, UPRIGHT(40) },
	  "23 22 21 20 19 18 17 16", "39" },
	{ "A6", { RIGHTWARDS, { 16, 0, 16, -16 }, UPRIGHT(48) }, "17 18 19 20 21 22 23 24", "47" },
	{ "B1", { RIGHTWARDS, { 16, -1, 8, -8 }, UPRIGHT(48) }, "16 17 18 19 20 21 22 23", "47" },
	{ "B2", { RIGHTWARDS, { 16, 0, 0, -8 }, UPRIGHT(48) }, "17", "47" },
	{ "B3", { RIGHTWARDS, { 16, 0, 8, 0 }, UPRIGHT(48) }, "16", "47" },
	{ "B4", { RIGHTWARDS, { 16, 7, 8, -2 }, UPRIGHT(48) }, "20 24 28 32 36 40 44 48", "47" },
	{ "B5", { RIGHTWARDS, { 16, 3, 8, -2 }, UPRIGHT(48) }, "18 22 26 30 34 38 42 46", "47" },
	{ "B6", { RIGHTWARDS, { 16, 8, 8, -8 }, UPRIGHT(48) }, "18 19 20 21 22 23 24 25", "47" },
	{ "B7", { RIGHTWARDS | RAGE2C_LEAD_ZERO_STAYS, { 16, 8, 8, -8 }, UPRIGHT(48) },
	  "17 18 19 20 21 22 23 24", "47" },
	{ "B8", { RIGHTWARDS, { 16, 0, 8, -16 }, UPRIGHT(48) }, "17 17 18 18 19 19 20 20", "47" },
	{ "B9", { RIGHTWARDS, UPRIGHT(16), { 32, 7, 8, -2 } }, "16", "35 39 43 47 51 55 55 55" },
};

enum shape { BOX, LEANS_RIGHT, LEANS_LEFT };

static const struct outline shapes[] = {
	[BOX] = { RIGHTWARDS, UPRIGHT(16), UPRIGHT(48) },
	[LEANS_RIGHT] = { RIGHTWARDS, { 16, 0, 8, -8 }, UPRIGHT(48) },
	[LEANS_LEFT] = { LEFTWARDS, { 40, 0, 8, -8 }, UPRIGHT(48) },
};

/* RGB565 channels of one row, from column @first to column 47. */
struct row {
	int y, first;
	const char *red, *green, *blue;
};

#define TO_7	"0 1 2 3 4 5 6 7 "
#define TO_15	TO_7 "8 9 10 11 12 13 14 15 "
#define TO_31	TO_15 "16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31"
#define HALVES	"0 0 1 1 2 2 3 3 4 4 5 5 6 6 7 7 8 8 9 9 10 10 11 11 12 12 13 13 14 14 15 15"

/* Red, green and blue: the step by x, the step by y and the start. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): inputs first, then the result */
static const struct shade_scene {
	const char *name;
	float planes[3][RAGE2C_PLANE_WORDS];
	struct row row;
	enum shape shape;
} shade_scenes[] = {
	{ "G1", { { 8 } }, { 16, 16, TO_31, "0", "0" } },
	{ "G2", { {}, { 0, 32 } }, { 23, 16, "0", "56", "0" } },
	{ "G3", { { 0, 0, 255 }, { 0, 0, 128 }, { 0, 0, 64 } }, { 16, 16, "31", "32", "8" } },
	{ "G4", { { 0.5f } }, { 16, 16, "0*16 1*16", "0", "0" } },
	{ "G5", { {}, {}, { -8, 0, 248 } },
	  { 16, 16, "0", "0",
	    "31 30 29 28 27 26 25 24 23 22 21 20 19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0" } },
	{ "G6", { { 8 } },
	  { 23, 24, "8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31", "0",
	    "0" }, LEANS_RIGHT },
	{ "G7", { { 8, 0, 200 } }, { 16, 16, "25 26 27 28 29 30 31*17 0*9", "0", "0" } },
	{ "G8", { {}, { -8, 0, 64 } }, { 16, 16, "0", "16 14 12 10 8 6 4 2 0*17 63*7", "0" } },
};

enum map {
	NAMES,		/* red is u, green is v, and blue is 31 */
	STRIPES,	/* red is full where u is odd, and green where v is */
	CHAIN,		/* red is 16 plus log2 of the level's larger side, green is u, blue is v */
};

/* In texels of the largest level. */
struct coordinate {
	float start, dx, dy, dxx, dyy, dxy;
};

#define MAGNIFY_LINEAR	4	/* with one of the four ways to minify */
#define ONE_LEVEL	8

struct texturing {
	enum map map;
	u8 log2[2];
	unsigned int filter;
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): inputs first, then the result */
struct texture_scene {
	const char *name;
	struct texturing texture;
	struct coordinate s, t;
	struct row row;
	enum shape shape;
};

/* The least that S and T can hold, in texels of 32. */
#define GRAIN		0x1p-16f
#define NAMES_32	{ NAMES, { 5, 5 }, ONE_LEVEL }

static const struct texture_scene address_scenes[] = {
	{ "T5b", NAMES_32, { 8 + GRAIN, 1 }, { GRAIN, 0, 1 },
	  { 16, 39, "9 8 6 5 4 3 2 1 0", "0 0 31*7", "31" }, LEANS_LEFT },
	{ "T12", NAMES_32, { .dyy = 0.25f }, { 0, 0, 1 }, { 23, 16, "5", "7", "31" } },
	{ "T13", NAMES_32, { .dxy = 0.25f }, { 0, 0, 1 },
	  { 23, 16,
	    "0 1 3 5 7 8 10 12 14 15 17 19 21 22 24 26 28 29 31 1 3 4 6 8 10 11 13 15 17 18 20 22",
	    "7", "31" } },
	{ "T14", { NAMES, { 4, 5 }, ONE_LEVEL }, { 0, 1 }, { 20, 0, 1 },
	  { 23, 16, TO_15, "27", "31" } },
	{ "T15", { NAMES, { 5, 4 }, ONE_LEVEL }, { 0, 1 }, { 12, 0, 1 },
	  { 23, 16, TO_31, "3", "31" } },
	{ "T16", NAMES_32, { .dxx = 0.125f }, { 0, 0, 1 },
	  { 20, 21, "1 1 2 3 4 5 6 8 9 11 13 15 17 19 21 23 26 28 31 2 5 8 11 15 18 22 26", "4",
	    "31" }, LEANS_RIGHT },
	{ "T17", NAMES_32, { .dxy = 0.25f }, { 0, 0, 1 },
	  { 23, 24, "14 15 17 19 21 22 24 26 28 29 31 1 3 4 6 8 10 11 13 15 17 18 20 22", "7",
	    "31" }, LEANS_RIGHT },
	{ "T18", NAMES_32, { 8, .dxx = 0.125f }, { 0.5f, 0, 1 },
	  { 23, 32, "11 10 9 9 8 8 8 7 7 8 8 8 9 9 10 11", "7", "31" }, LEANS_LEFT },
	{ "T19", NAMES_32, { 8, .dxy = -0.25f }, { 0.5f, 0, 1 },
	  { 23, 32, "26 27 29 31 0 2 4 6 7 9 11 13 14 16 18 20", "7", "31" }, LEANS_LEFT },
};

#define STRIPES_32(filter)	{ STRIPES, { 5, 5 }, ONE_LEVEL | (filter) }
#define BOTH_LINEAR		(MAGNIFY_LINEAR | 2)
#define RED_WAVE	"15*2 11*2 7*2 3*2 0*2 3*2 7*2 11*2 15*2 19*2 23*2 27*2 31*2 27*2 23*2 19*2"
#define GREEN_WAVE	"31*2 23*2 15*2 8*2 0*2 8*2 15*2 23*2 31*2 39*2 47*2 55*2 63*2 55*2 47*2 39*2"
#define NOTHING		{ 16, 48 }

static const struct texture_scene filter_scenes[] = {
	{ "B1", STRIPES_32(0), { 0, 0.0625f }, { 0.25f }, { 16, 16, "0*16 31*16", "0", "0" } },
	{ "B2", STRIPES_32(BOTH_LINEAR), { 0, 0.0625f }, { 0.25f },
	  { 16, 16, RED_WAVE, "15", "0" } },
	{ "B3", STRIPES_32(MAGNIFY_LINEAR), { 0, 0.0625f }, { 0.25f },
	  { 16, 16, RED_WAVE, "15", "0" } },
	{ "B4", STRIPES_32(2), { 0, 0.0625f }, { 0.25f }, NOTHING },
	{ "B5", STRIPES_32(BOTH_LINEAR), { 0.25f }, { 0, 0.0625f },
	  { 16, 16, "7", GREEN_WAVE, "0" } },
	{ "B6", STRIPES_32(BOTH_LINEAR), { 0, 0.0625f }, { 0, 0.0625f },
	  { 16, 16, RED_WAVE, GREEN_WAVE, "0" } },
	{ "B7", STRIPES_32(0), { 0, 2.5f }, { 0.25f }, { 16, 16, "0 0 31 31", "0", "0" } },
	{ "B8", STRIPES_32(BOTH_LINEAR), { 0, 2.5f }, { 0.25f },
	  { 16, 16, "15 0 15 31", "15", "0" } },
	{ "B9", STRIPES_32(MAGNIFY_LINEAR), { 0, 2.5f }, { 0.25f },
	  { 16, 16, "0 0 31 31", "0", "0" } },
	{ "B10", STRIPES_32(2), { 0, 2.5f }, { 0.25f }, { 16, 16, "15 0 15 31", "15", "0" } },
	{ "L1", STRIPES_32(2), { 0, 0.9375f }, { 0.25f }, NOTHING },
	{ "L2", STRIPES_32(2), { 0, 1 }, { 0.25f }, { 16, 16, "15", "15", "0" } },
	{ "L3", STRIPES_32(2), { 0, 1.0625f }, { 0.25f },
	  { 16, 16,
	    "15 15 11 19 7 23 3 27 0 31 3 27 7 23 11 19 15 15 19 11 23 7 27 3 31 0 27 3 23 7 19 11",
	    "15", "0" } },
	{ "L4", STRIPES_32(2), { 0, 1.25f }, { 0.25f },
	  { 16, 16, "15 23 0 23 15 7 31 7", "15", "0" } },
	{ "L5", STRIPES_32(2), { 0, 1.5f }, { 0.25f }, { 16, 16, "15 31 15 0", "15", "0" } },
	{ "L6", STRIPES_32(2), { 0, 2 }, { 0.25f }, { 16, 16, "15", "15", "0" } },
	{ "L7", STRIPES_32(2), { 0, 0.5f }, { 0, 0, 2 }, { 23, 16, "15 0 15 31", "31", "0" } },
};

#define CHAIN_64(filter)	{ CHAIN, { 6, 6 }, filter }
#define CHAIN_WIDE		{ CHAIN, { 6, 4 }, 0 }
#define BACKWARDS		"7 6 5 4 3 2 1 0 15 14 13 12 11 10 9 8"
#define MAGNIFIED		{ 16, 16, "22", "31 " HALVES, "15" }

static const struct texture_scene level_scenes[] = {
	{ "M0", CHAIN_64(ONE_LEVEL), { 0, 4 }, {},
	  { 16, 16, "22", "0 4 8 12 16 20 24 28 32 36 40 44 48 52 56 60", "0" } },
	{ "A050", CHAIN_64(0), { 0, 0.5f }, {}, { 16, 16, "22", HALVES, "0" } },
	{ "A100", CHAIN_64(0), { 0, 1 }, {}, { 16, 16, "22", TO_31, "0" } },
	{ "A125", CHAIN_64(0), { 0, 1.25f }, {},
	  { 16, 16, "21",
	    "0 0 1 1 2 3 3 4 5 5 6 6 7 8 8 9 10 10 11 11 12 13 13 14 15 15 16 16 17 18 18 19",
	    "0" } },
	{ "A150", CHAIN_64(0), { 0, 1.5f }, {},
	  { 16, 16, "21",
	    "0 0 1 2 3 3 4 5 6 6 7 8 9 9 10 11 12 12 13 14 15 15 16 17 18 18 19 20 21 21 22 23",
	    "0" } },
	{ "A175", CHAIN_64(0), { 0, 1.75f }, {},
	  { 16, 16, "21",
	    "0 " TO_7 "7 8 9 10 11 12 13 14 14 15 16 17 18 19 20 21 21 22 23 24 25 26 27",
	    "0" } },
	{ "A200", CHAIN_64(0), { 0, 2 }, {}, { 16, 16, "21", TO_31, "0" } },
	{ "B200", CHAIN_64(0), {}, { 0, 2 }, { 16, 16, "21", "0", TO_31 } },
	{ "B400", CHAIN_64(0), {}, { 0, 4 }, { 16, 16, "20", "0", TO_15 } },
	{ "B800", CHAIN_64(0), {}, { 0, 8 }, { 16, 16, "19", "0", TO_7 } },
	{ "AB22", CHAIN_64(0), { 0, 2 }, { 0, 2 }, { 16, 16, "21", TO_31, TO_31 } },
	{ "AB44", CHAIN_64(0), { 0, 4 }, { 0, 4 }, { 16, 16, "20", TO_15, TO_15 } },
	{ "C400", CHAIN_64(0), { 0, 0.5f, 4 }, {}, { 23, 16, "20", "7*8 8*8 9*8 10*8", "0" } },
	{ "C1600", CHAIN_64(0), { 0, 0.5f, 16 }, {}, { 23, 16, "18", "3", "0" } },
	{ "D400", CHAIN_64(0), { 0, 0.5f }, { 0, 0, 4 }, { 23, 16, "20", "0*8 1*8 2*8 3*8", "7" } },
	{ "D1600", CHAIN_64(0), { 0, 0.5f }, { 0, 0, 16 }, { 23, 16, "18", "0", "3" } },
	{ "E1", CHAIN_64(0), { 0, 1, .dxx = 0.5f }, {},
	  { 16, 16, "22 21*2 20*4 19*9 18*16",
	    "0 0 1 1 1 2 3 2 2 3 4 4 5 6 7 0 0 1 1 2 3 3 0 1 2 2 3 0 1 2 3 0", "0" } },
	{ "E2", CHAIN_64(0), { 0, 0.25f, .dxx = 0.125f }, {},
	  { 16, 16, "22*7 21*9 20*16",
	    "0 0 0 1 1 2 3 2 2 3 4 4 5 6 7 8 4 5 5 6 7 7 8 9 10 10 11 12 13 14 15 0", "0" } },
	{ "F0", CHAIN_64(0), { 0, 3 }, {},
	  { 16, 16, "20", "0 0 1 2 3 3 4 5 6 6 7 8 9 9 10 11 12 12 13 14 15 15 0 1 2 2 3 4 5 5 6 7",
	    "0" } },
	{ "F2", CHAIN_64(2), { 0, 3 }, {},
	  { 16, 16, "20", "7 0 1 1 2 3 4 4 5 6 7 7 8 9 10 10 11 12 13 13 14 11 0 0 1 2 3 3 4 5 6 6",
	    "7" } },
	{ "F3", CHAIN_64(3), { 0, 3 }, {},
	  { 16, 16, "21",
	    "15 1 2 4 5 7 8 10 11 13 14 16 17 19 20 22 23 25 26 28 29 31 0 2 3 5 6 8 9 11 12 14",
	    "15" } },
	{ "G3", CHAIN_64(3), { 0, 1.5f }, {},
	  { 16, 16, "22",
	    "31 1 2 4 5 7 8 10 11 13 14 16 17 19 20 22 23 25 26 28 29 31 32 34 35 37 38 40 41 43 44 46",
	    "15" } },
	{ "N1", CHAIN_64(0), { 31, -4 }, {}, { 16, 16, "20", BACKWARDS, "0" } },
	{ "N2", CHAIN_64(0), {}, { 31, -4 }, { 16, 16, "20", "0", BACKWARDS } },
	{ "N3", CHAIN_64(0), { 31, 0.5f, -4 }, {}, { 23, 16, "20", "0*2 1*8 2*8 3*8 4*6", "0" } },
	{ "L1", CHAIN_64(0), { 0, 4 }, {},
	  { 23, 32, "20", "8 6 5 4 3 2 1 0 15 14 13 12 11 10 9 8", "0 15*15" }, LEANS_LEFT },
	{ "K128", CHAIN_64(0), { 0, 128 }, {}, { 16, 16, "16", "0", "0" } },
	{ "W100", CHAIN_WIDE, { 0, 1 }, { 0, 0, 1 }, { 23, 16, "22", TO_31, "7" } },
	{ "W400", CHAIN_WIDE, { 0, 4 }, { 0, 0, 1 }, { 23, 16, "20", TO_15, "1" } },
	{ "W800", CHAIN_WIDE, { 0, 8 }, { 0, 0, 1 }, { 23, 16, "19", TO_7, "0" } },
	{ "W3200", CHAIN_WIDE, { 0, 32 }, { 0, 0, 1 }, { 23, 16, "17", "0 1", "0" } },
	{ "H1", CHAIN_64(1), { 0, 0.5f }, {}, { 16, 16, "22", HALVES, "0" } },
	{ "H2", CHAIN_64(2), { 0, 0.5f }, {}, NOTHING },
	{ "H3", CHAIN_64(3), { 0, 0.5f }, {}, NOTHING },
	{ "HB0", CHAIN_64(MAGNIFY_LINEAR), { 0, 0.5f }, {}, MAGNIFIED },
	{ "HB1", CHAIN_64(MAGNIFY_LINEAR | 1), { 0, 0.5f }, {}, MAGNIFIED },
	{ "HB2", CHAIN_64(MAGNIFY_LINEAR | 2), { 0, 0.5f }, {}, MAGNIFIED },
	{ "HB3", CHAIN_64(MAGNIFY_LINEAR | 3), { 0, 0.5f }, {}, MAGNIFIED },
};

static const struct texture_scene two_level_scenes[] = {
	{ "F1", CHAIN_64(1), { 0, 3 }, {},
	  { 16, 16, "20",
	    "0 0 2 3 4 5 6 7 9 10 11 12 14 14 16 17 18 19 20 22 23 24 0 1 3 3 5 6 7 8 10 11",
	    "0" } },
	{ "G1", CHAIN_64(1), { 0, 1.5f }, {},
	  { 16, 16, "21",
	    "0 0 2 3 4 5 6 7 9 10 11 12 14 14 16 17 18 19 20 22 23 24 25 26 28 28 30 31 32 33 35 36",
	    "0" } },
};

#endif
