/* SPDX-License-Identifier: MIT */
/* The Rage IIc's trapezoid engine. Documentation/chips/rage2c.rst names the sources. */
#ifndef RAGE2C_REGS_H
#define RAGE2C_REGS_H

#include "mach64_regs.h"

/*
 * Before each row an edge moves one pixel and adds DEC for as long as its error
 * is not negative; after the row it adds INC. The leading edge's pixel is drawn,
 * and the trailing edge's is not.
 */
#define RAGE2C_LEAD_ERR		0x524
#define RAGE2C_LEAD_INC		0x528
#define RAGE2C_LEAD_DEC		0x52c
#define RAGE2C_DIRECTIONS	0x530	/* DST_CNTL */
#define RAGE2C_LEAD_START	0x534	/* an alias of DST_Y_X */
#define RAGE2C_TRAIL_ERR	0x538
#define RAGE2C_TRAIL_INC	0x53c
#define RAGE2C_TRAIL_DEC	0x540
#define RAGE2C_LAUNCH		0x544	/* an alias of DST_BRES_LNTH */

#define RAGE2C_EDGE_BITS	18
#define RAGE2C_X_BITS		13
#define RAGE2C_Y_BITS		15

#define RAGE2C_LEAD_RIGHT	BIT(0)
#define RAGE2C_DOWN		BIT(1)
#define RAGE2C_Y_MAJOR		BIT(2)	/* for lines only */
#define RAGE2C_LEAD_ZERO_STAYS	BIT(11)
#define RAGE2C_TRAIL_RIGHT	BIT(13)
#define RAGE2C_FILL_RIGHT	BIT(14)
#define RAGE2C_TRAIL_ZERO_STAYS	BIT(15)

#define RAGE2C_START_Y		GENMASK(14, 0)
#define RAGE2C_START_X		GENMASK(28, 16)

#define RAGE2C_LAUNCH_ROWS	GENMASK(14, 0)
#define RAGE2C_LAUNCH_TRAPEZOID	BIT(15)
#define RAGE2C_LAUNCH_TRAIL_X	GENMASK(28, 16)
#define RAGE2C_LAUNCH_LOAD	BIT(31)	/* else the trailing edge goes on */
#define RAGE2C_LAUNCH_BOTH	(RAGE2C_LAUNCH_TRAPEZOID | RAGE2C_LAUNCH_LOAD)

/*
 * S and T are quadratics, walked by forward differences. Here and below, an X
 * step goes the way that the leading edge does, whichever way the span runs.
 */
#define RAGE2C_S		0x740
#define RAGE2C_T		0x758

enum rage2c_coordinate_word {
	RAGE2C_DXX,
	RAGE2C_DYY,
	RAGE2C_DXY,
	RAGE2C_ST_DX,
	RAGE2C_ST_DY,
	RAGE2C_ST_START,
	RAGE2C_COORDINATE_WORDS
};

#define RAGE2C_ST_WORDS		(2 * RAGE2C_COORDINATE_WORDS)
#define RAGE2C_ST_BITS		26	/* span the texture's larger side */
#define RAGE2C_ST_GRAIN		32	/* of the sums, but not of the differences */
#define RAGE2C_ST_STEP_BITS	28
#define RAGE2C_ST_CURVE_BITS	27

#define RAGE2C_RED		0x7c0
#define RAGE2C_GREEN		0x7cc
#define RAGE2C_BLUE		0x7d8
#define RAGE2C_DEPTH		0x7e4
#define RAGE2C_ALPHA		0x7f0

enum rage2c_plane_word { RAGE2C_DX, RAGE2C_DY, RAGE2C_START, RAGE2C_PLANE_WORDS };

#define RAGE2C_SHADE_WORDS	(5 * RAGE2C_PLANE_WORDS)
#define RAGE2C_COLOR_FIELD	GENMASK(24, 4)
#define RAGE2C_COLOR_POINT	16
#define RAGE2C_DEPTH_FIELD	GENMASK(28, 0)
#define RAGE2C_DEPTH_POINT	12

/* The packets of a triangle. Its lower half needs only the last two. */
#define RAGE2C_EDGE_WORDS	((RAGE2C_LAUNCH - RAGE2C_LEAD_ERR) / 4 + 1)
#define RAGE2C_TRAIL_WORDS	((RAGE2C_LAUNCH - RAGE2C_TRAIL_ERR) / 4 + 1)
#define RAGE2C_PACKET_ST	MACH64_PACKET(RAGE2C_S, RAGE2C_ST_WORDS)
#define RAGE2C_PACKET_SHADE	MACH64_PACKET(RAGE2C_RED, RAGE2C_SHADE_WORDS)
#define RAGE2C_PACKET_EDGES	MACH64_PACKET(RAGE2C_LEAD_ERR, RAGE2C_EDGE_WORDS)
#define RAGE2C_PACKET_TURN	MACH64_PACKET(RAGE2C_DIRECTIONS, 1)
#define RAGE2C_PACKET_TRAIL	MACH64_PACKET(RAGE2C_TRAIL_ERR, RAGE2C_TRAIL_WORDS)
#define RAGE2C_LOWER_WORDS	(RAGE2C_TRAIL_WORDS + 3)
#define RAGE2C_TRIANGLE_WORDS	(RAGE2C_ST_WORDS + RAGE2C_SHADE_WORDS + RAGE2C_EDGE_WORDS + 3 + \
				 RAGE2C_LOWER_WORDS)

#endif
