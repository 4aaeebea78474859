/* SPDX-License-Identifier: MIT */
/*
 * Every number and format of the GLINT that no source gives. The driver, the library
 * and the model take them from here, and the chip's page in the manual lists them.
 */
#ifndef GLINT_GUESSES_H
#define GLINT_GUESSES_H

#include "check/mipless_types.h"

#define GLINT_MMIO_SIZE		0x20000
#define GLINT_DMA_MAX_WORDS	0xffff
#define GLINT_OUTPUT_DEPTH_WORDS 8
/* The local buffer repeats beyond its size, which is a power of two between these. */
#define GLINT_LOCAL_MIN_WORDS	BIT(19)
#define GLINT_LOCAL_MAX_WORDS	BIT(22)

/* What GLINT_FRAME_ROW counts in. The chip takes it as blanking starts. */
#define GLINT_FRAME_ROW_BYTES	4096
#define GLINT_TIMING_BITS	GENMASK(11, 0)

/*
 * A span has the pixels from the whole part of its left edge to before that of its
 * right. So, with this added, an edge owns the centres on its right and under it.
 * A step across leads away from the dominant edge. A start is the value on that edge,
 * and the chip moves it to the first centre.
 */
#define GLINT_EDGE_BIAS		0xffff
#define GLINT_ROWS_BITS		GENMASK(15, 0)

/* Signed, with 255 for full. The sums have room to spare, and are clamped. */
#define GLINT_COLOR_WIDTH	24
#define GLINT_COLOR_FRACTION	15
/* Signed, with 1 for no fog. */
#define GLINT_FOG_FRACTION	22
/* The upper tag has a depth's whole part, and the top of the lower its fraction. */
#define GLINT_Z_FRACTION	16

/*
 * S, T and Q are signed 32-bit numbers of which only the ratios count, and a ratio of 1
 * spans the texture. Texel centres lie at halves, and clamping repeats the last texel.
 */
#define GLINT_BILINEAR_BITS	8

/* GLINT_FOG_COLOR and GLINT_FLAT_COLOR have red in their lowest byte. */
#define GLINT_PACK_COLOR(r, g, b, a) ((r) | (g) << 8 | (b) << 16 | (u32)(a) << 24)

/*
 * The Delta has pixel centres at halves, and colour, fog and depth from 0 to 1. It gives
 * S, T and Q this many bits of fraction, and rounds edges downwards.
 */
#define GLINT_DELTA_CENTRE	0.5f
#define GLINT_DELTA_ST_FRACTION	30
#define GLINT_DELTA_FULL_COLOR	255
#define GLINT_DELTA_FULL_Z	65535

#endif
