/* SPDX-License-Identifier: MIT */
/*
 * What a PCI Rage Pro (1002:4750) drew, restated from the measurements that the
 * 86Box project publishes in tests/video/vid_ati_mach64_{mip,bilinear,blend}_vectors.h.
 * Documentation/chips/ragepro.rst gives the revisions.
 */
#ifndef MIPLESS_TEST_RAGEPRO_CAPTURES_H
#define MIPLESS_TEST_RAGEPRO_CAPTURES_H

#include "chips/mach64/mach64_regs.h"

/*
 * Right triangles with legs of some pixels, over which s and t go from 0 to a
 * span, in a 256x256 chain. The card's LOG_MAX_INC is given in sixteenths. What
 * it showed is a level, or where it blends levels a grey of 1 + 3 * level.
 */
static const struct level_capture {
	enum mach64_minify minify;
	int legs;
	float span, w;
	int sharpen, log, shown;
} level_captures[] = {
#define POINT(legs, span, w, sharpen, log, shown) \
	{ MACH64_MINIFY_NEAREST, legs, span, w, sharpen, log, shown }
#define SQUARE(minify, span, log, shown) { MACH64_MINIFY_##minify, 32, span, 1, 0, log, shown }
	/* Half levels, and the edge of the first level. */
	SQUARE(NEAREST, 0.0883883461f, -9, 0), SQUARE(NEAREST, 0.125f, 0, 0),
	SQUARE(NEAREST, 0.176776692f, 7, 1), SQUARE(NEAREST, 0.25f, 16, 1),
	SQUARE(NEAREST, 0.353553385f, 23, 2), SQUARE(NEAREST, 0.5f, 32, 2),
	SQUARE(NEAREST, 0.707106769f, 39, 3), SQUARE(NEAREST, 1, 48, 3),
	SQUARE(NEAREST, 1.41421354f, 55, 4), SQUARE(NEAREST, 2, 64, 4),
	SQUARE(NEAREST, 2.82842708f, 71, 5), SQUARE(NEAREST, 4, 80, 5),
	SQUARE(NEAREST, 5.65685415f, 87, 6), SQUARE(NEAREST, 8, 96, 6),
	SQUARE(NEAREST, 11.3137083f, 103, 7), SQUARE(NEAREST, 16, 112, 7),
	SQUARE(NEAREST, 22.6274166f, 119, 8), SQUARE(NEAREST, 32, 128, 8),
	SQUARE(NEAREST, 0.134765625f, 0, 0), SQUARE(NEAREST, 0.14453125f, 3, 1),
	SQUARE(NEAREST, 0.154296875f, 3, 1), SQUARE(NEAREST, 0.1640625f, 5, 1),
	/* The other filters. */
	SQUARE(NEAREST_2, 0.0883883461f, -9, 1), SQUARE(NEAREST_2, 0.136313468f, 0, 1),
	SQUARE(NEAREST_2, 0.210224107f, 11, 3), SQUARE(NEAREST_2, 0.324209899f, 21, 5),
	SQUARE(NEAREST_2, 0.5f, 32, 7), SQUARE(NEAREST_2, 0.771105409f, 41, 8),
	SQUARE(NEAREST_2, 1.18920708f, 51, 10), SQUARE(NEAREST_2, 1.8340081f, 61, 12),
	SQUARE(NEAREST_2, 2.82842708f, 71, 14), SQUARE(NEAREST_2, 4.36203098f, 80, 16),
	SQUARE(NEAREST_2, 6.72717142f, 91, 18), SQUARE(NEAREST_2, 10.3747168f, 101, 20),
	SQUARE(NEAREST_2, 16, 112, 22), SQUARE(NEAREST_2, 24.6753731f, 121, 24),
	SQUARE(NEAREST_2, 38.0546265f, 131, 25),
	SQUARE(BILINEAR, 0.0883883461f, -9, 0), SQUARE(BILINEAR, 0.297301769f, 19, 2),
	SQUARE(BILINEAR, 1, 48, 3), SQUARE(BILINEAR, 3.36358571f, 75, 5),
	SQUARE(BILINEAR, 11.3137083f, 103, 6), SQUARE(BILINEAR, 38.0546265f, 131, 6),
	SQUARE(BILINEAR_2, 0.0883883461f, -9, 1), SQUARE(BILINEAR_2, 0.297301769f, 19, 4),
	SQUARE(BILINEAR_2, 1, 48, 10), SQUARE(BILINEAR_2, 3.36358571f, 75, 15),
	SQUARE(BILINEAR_2, 11.3137083f, 103, 19), SQUARE(BILINEAR_2, 38.0546265f, 131, 19),
	/* An area with no exact reciprocal, and the bias. */
	POINT(30, 0.1171875f, 1, 0, -1, 0), POINT(30, 0.1171875f, 1, 9, -1, 0),
	POINT(30, 0.165728152f, 1, 2, 7, 1), POINT(30, 0.165728152f, 1, 11, 7, 0),
	POINT(30, 0.234375f, 1, 4, 15, 1), POINT(30, 0.234375f, 1, 13, 15, 1),
	POINT(30, 0.331456304f, 1, 6, 23, 2), POINT(30, 0.331456304f, 1, 15, 23, 1),
	POINT(30, 0.46875f, 1, 8, 31, 2), POINT(30, 0.662912607f, 1, 1, 39, 3),
	POINT(30, 0.662912607f, 1, 10, 39, 2), POINT(30, 0.9375f, 1, 3, 47, 3),
	POINT(30, 0.9375f, 1, 12, 47, 3), POINT(30, 1.32582521f, 1, 5, 55, 4),
	POINT(30, 1.32582521f, 1, 14, 55, 3), POINT(30, 1.875f, 1, 7, 63, 4),
	POINT(30, 2.65165043f, 1, 0, 71, 5), POINT(30, 2.65165043f, 1, 9, 71, 4),
	POINT(30, 3.75f, 1, 2, 79, 5), POINT(30, 3.75f, 1, 11, 79, 5),
	POINT(30, 5.30330086f, 1, 4, 87, 6), POINT(30, 5.30330086f, 1, 13, 87, 5),
	POINT(32, 0.265625f, 1, 0, 16, 1), POINT(32, 0.265625f, 1, 14, 16, 1),
	POINT(32, 0.296875f, 1, 5, 19, 1), POINT(32, 0.328125f, 1, 3, 21, 2),
	POINT(32, 0.328125f, 1, 10, 21, 1), POINT(32, 0.359375f, 1, 1, 23, 2),
	POINT(32, 0.359375f, 1, 8, 23, 1), POINT(32, 0.390625f, 1, 6, 25, 2),
	POINT(32, 0.390625f, 1, 13, 25, 1), POINT(32, 0.421875f, 1, 4, 27, 2),
	POINT(32, 0.421875f, 1, 11, 27, 1), POINT(32, 0.453125f, 1, 9, 29, 2),
	POINT(32, 0.484375f, 1, 14, 31, 2), POINT(32, 1.0625f, 1, 12, 48, 3),
	POINT(32, 1.3125f, 1, 3, 53, 4), POINT(32, 1.3125f, 1, 10, 53, 3),
	POINT(32, 1.5625f, 1, 8, 57, 4), POINT(32, 1.5625f, 1, 15, 57, 3),
	POINT(32, 1.8125f, 1, 6, 61, 4), POINT(32, 1.8125f, 1, 13, 61, 3),
	/* A constant W, whose logarithm does not quite cancel. */
	POINT(24, 0.375f, 0.5f, 0, 15, 2), POINT(24, 0.375f, 0.5f, 12, 15, 2),
	POINT(24, 0.375f, 0.53125f, 14, 16, 2), POINT(24, 0.375f, 0.5625f, 10, 16, 2),
	POINT(24, 0.375f, 0.59375f, 0, 19, 3), POINT(24, 0.375f, 0.59375f, 6, 19, 2),
	POINT(24, 0.375f, 0.625f, 8, 19, 2), POINT(24, 0.375f, 0.625f, 14, 19, 1),
	POINT(24, 0.375f, 0.65625f, 4, 21, 2), POINT(24, 0.375f, 0.6875f, 0, 21, 2),
	POINT(24, 0.375f, 0.6875f, 12, 21, 2), POINT(24, 0.375f, 0.71875f, 14, 23, 2),
	POINT(24, 0.375f, 0.75f, 10, 23, 2), POINT(24, 0.375f, 0.78125f, 0, 25, 2),
	POINT(24, 0.375f, 0.8125f, 8, 25, 2), POINT(24, 0.375f, 0.8125f, 14, 25, 1),
	POINT(24, 0.375f, 0.84375f, 4, 27, 2), POINT(24, 0.375f, 0.875f, 12, 27, 2),
	POINT(24, 0.375f, 0.90625f, 14, 29, 2), POINT(24, 0.375f, 0.9375f, 10, 29, 2),
	POINT(24, 0.375f, 0.96875f, 0, 31, 3), POINT(24, 0.375f, 0.96875f, 6, 31, 2),
	POINT(32, 0.5f, 0.75f, 0, 25, 2), POINT(32, 0.5f, 0.6f, 0, 19, 3),
	POINT(32, 0.5f, 0.9f, 0, 29, 2), POINT(32, 0.5f, 1.5f, 0, 41, 2),
	POINT(32, 0.5f, 3, 0, 57, 2), POINT(32, 0.5f, 0.3f, 0, 3, 3),
#undef POINT
#undef SQUARE
};

/* Triangles that recede, or whose texture is turned or sheared. */
static const struct shape_capture {
	float vertices[3][5];	/* x, y, s, t, w */
	int log;
	int shown[4][3];	/* x, y, level */
} shape_captures[] = {
#define FAR(k)	{ { 10, 440, -(k), k, 1 }, { 210, 440, k, k, 1 }, { 110, 265, 0, 8 * (k), 0.125f } }
#define NEAR(k)	{ { 10, 240, -(k), k, 1 }, { 210, 240, k, k, 1 }, { 110, 140, 0, 2 * (k), 0.5f } }
#define FAR_SHOWS(a, b)	{ { 102, 316, a }, { 71, 369, b }, { 167, 405, b }, { 141, 434, b } }
#define NEAR_SHOWS(a)	{ { 125, 169, a }, { 120, 199, a }, { 78, 220, a }, { 120, 236, a } }
#define TILE(sx, tx, sy, ty, w0, w1, w2) \
	{ { 4, 4, 0, 0, w0 }, { 36, 4, sx, tx, w1 }, { 4, 36, sy, ty, w2 } }
#define TILE_SHOWS(a, b) { { 8, 6, a }, { 12, 10, a }, { 8, 16, a }, { 7, 26, b } }
	{ FAR(0.78125f), 47, FAR_SHOWS(5, 4) }, { NEAR(0.78125f), 15, NEAR_SHOWS(2) },
	{ FAR(3.125f), 79, FAR_SHOWS(7, 6) }, { NEAR(3.125f), 47, NEAR_SHOWS(4) },
	{ FAR(0.1953125f), 15, FAR_SHOWS(3, 2) }, { NEAR(0.1953125f), -17, NEAR_SHOWS(0) },
	{ TILE(1, 0, 0, 0.125f, 1, 1, 1), 48, TILE_SHOWS(3, 3) },
	{ TILE(0.125f, 0, 0, 4, 1, 1, 1), 80, TILE_SHOWS(5, 5) },
	{ TILE(0.923879504f, -0.0478354283f, 0.382683426f, 0.115484938f, 1, 1, 1), 45,
	  TILE_SHOWS(3, 3) },
	{ TILE(-0.707106769f, -0.0883883461f, 0.707106769f, -0.0883883461f, 1, 1, 1), 39,
	  TILE_SHOWS(3, 3) },
	{ TILE(0.0478354283f, -0.923879504f, 0.115484938f, 0.382683426f, 1, 1, 1), 45,
	  TILE_SHOWS(3, 3) },
	{ TILE(1.41421354f, -0.176776692f, 1.41421354f, 0.176776692f, 1, 1, 1), 55,
	  TILE_SHOWS(4, 4) },
	{ TILE(0.5f, 0, 0, 0.5f, 0.9f, 0.5f, 0.3f), 29, TILE_SHOWS(3, 4) },
	{ TILE(0.5f, 0, 0, 0.5f, 0.6f, 0.6f, 0.3f), 19, TILE_SHOWS(3, 3) },
	{ TILE(0.5f, 0, 0, 0.5f, 0.3f, 0.6f, 0.3f), 19, TILE_SHOWS(3, 3) },
	/* 86Box's own model misses these two by a sixteenth. */
	{ TILE(2.01942819e-16f, -1, 0.125f, 1.61554255e-15f, 1, 1, 1), 48, TILE_SHOWS(3, 3) },
	{ { { 484, 4, 0, 0, 1 }, { 516, 12, 1, 0.03125f, 1 }, { 494, 36, 0.3125f, 0.125f, 1 } }, 48,
	  { { 498, 9, 3 }, { 494, 14, 3 }, { 493, 19, 3 }, { 499, 27, 3 } } },
};

/*
 * Columns of two colours, magnified 128 times in strips that start 1/2048 of a
 * texel apart, and read at every 13th pixel. The card wrote just 17 colours. A
 * letter stands for one, and each row for the strips from its number on.
 */
#define BILINEAR_EVEN	(6 << 11 | 49 << 5 | 18)
#define BILINEAR_ODD	(27 << 11 | 9 << 5 | 31)

static const u32 bilinear_colors[17] = {
	0x31c794, 0x3cbd9b, 0x47b3a1, 0x51a8a8, 0x5c9eaf, 0x6794b5, 0x728abc, 0x7d80c3, 0x8876ca,
	0x926bd0, 0x9d61d7, 0xa857de, 0xb34de4, 0xbe43eb, 0xc838f2, 0xd32ef8, 0xde24ff,
};

static const char *const bilinear_strips[16] = {
	[0] = "igfdcacdfhiklnpqomljigedbbcefhjkmo",
	[9] = "igfdbacdfhikmnpqomljhgedbbceghjkmo",
};

/* CRC-32s of 16x16 patches of 555 pixels. These are dithered greys, from 0 up. */
static const u32 dither_crcs[] = {
	0xb2aa7578, 0x479b51a6, 0x26111669, 0xbe124c28, 0x4f0eecbe, 0xc1f06059, 0x7774a612,
	0x15a8f8bf, 0xc40c5ab3, 0xd6931fd8, 0xa04c4ccc, 0x6fb61516, 0xd02e9352, 0x791886a1,
	0xdd7eca23, 0xef41e406, 0x906f88a4, 0x7e405e92, 0x735aff12, 0xe8847f07, 0x4568f4bd,
	0xd204bf72, 0x1e8aa373, 0xe1a3d9be, 0xeac4015d, 0xe2d0f66e, 0x68bb7dfa, 0x788dc0a2,
};

/* And these end at 255. */
static const u32 bright_dither_crcs[] = {
	0x0ef341ad, 0x4681d2c5, 0x467d9e59, 0xe1197dae, 0x283ffa57, 0xdd0ede89, 0xbc849946,
	0x2487c307, 0xd59b6391, 0x5b65ef76, 0xede1293d, 0x8f3d7790, 0x7ef008f8,
};

/* Greys of 24, 104, 184 and 248 with alphas from 16 up by 32, dithered over a plain grey. */
static const struct blend_capture {
	u8 under;
	u32 crcs[8][4];
} blend_captures[] = {
	{ 16, {
		{ 0x906f88a4, 0xd204bf72, 0x788dc0a2, 0x1116c6fb },
		{ 0x7e405e92, 0x8a15cf5e, 0xbce097c3, 0x6f7a64da },
		{ 0x735aff12, 0x20028031, 0x65fed393, 0x3a4f4605 },
		{ 0xe8847f07, 0x524a738f, 0x5e0ff773, 0xb3262c41 },
		{ 0x4568f4bd, 0x32187e5c, 0x625b789a, 0xbabb2ee8 },
		{ 0xd204bf72, 0x5935bb1e, 0xbf7782fb, 0x1d4b39ed },
		{ 0x1e8aa373, 0x09e820c9, 0xb199abfc, 0x9f382b1a },
		{ 0xe1a3d9be, 0x51f950e5, 0x94e310ac, 0xdffd7b92 },
	} },
	{ 248, {
		{ 0x174d8685, 0x467d9e59, 0xd59b6391, 0x7ef008f8 },
		{ 0xc6cf1e38, 0xa25dfd85, 0xc6a7a656, 0x8f3d7790 },
		{ 0x06e24132, 0xe7909007, 0x7211f028, 0xede1293d },
		{ 0xb199abfc, 0x43e0469c, 0x20c3cfc8, 0x5b65ef76 },
		{ 0xf3c5d3a5, 0xb178dadd, 0x5d401274, 0xd59b6391 },
		{ 0x9c123b5d, 0xe726ca00, 0xf0bf7287, 0x2487c307 },
		{ 0x6946eac3, 0x7628a0dd, 0xda4fa3bd, 0xbc849946 },
		{ 0xcf402043, 0x33e5a32c, 0x43e0469c, 0xdd0ede89 },
	} },
};

#endif
