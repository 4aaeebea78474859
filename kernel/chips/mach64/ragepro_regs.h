/* SPDX-License-Identifier: MIT */
/* What the Rage Pro adds: a bus master and a setup engine. */
#ifndef RAGEPRO_REGS_H
#define RAGEPRO_REGS_H

#include "mach64_regs.h"

#define RAGEPRO_GUI_CNTL		0x178
#define   RAGEPRO_FIFO_SIZE		GENMASK(1, 0)
#define   RAGEPRO_FIFO_128		1
#define RAGEPRO_BM_GUI_TABLE		0x1b8	/* the next descriptor to be read */
#define RAGEPRO_BM_ADDR			0x648	/* takes packets */
#define RAGEPRO_BM_GUI_TABLE_CMD	0x64c
#define   RAGEPRO_TABLE_SIZE_CODE	GENMASK(1, 0)
#define RAGEPRO_TABLE_SIZE		0x4000	/* for code 0, and its alignment */

/* A descriptor is four little-endian words: target, source, command and zero. */
#define RAGEPRO_DESCRIPTOR_SIZE		16
#define RAGEPRO_DMA_TARGET		(MACH64_WINDOW_ALIAS + RAGEPRO_BM_ADDR)
#define RAGEPRO_DMA_BYTES		GENMASK(11, 0)
#define RAGEPRO_DMA_HOLD		BIT(30)	/* the target does not advance */
#define RAGEPRO_DMA_LAST		BIT(31)

#define RAGEPRO_VERTEX(n)		(0x240 + 0x20 * (n))
#define RAGEPRO_ONE_OVER_AREA		0x29c	/* a float, of twice the area; draws */
#define RAGEPRO_SETUP_CNTL		0x304
#define   RAGEPRO_SETUP_LOG_MAX_INC	BIT(6)	/* work out the triangle's level */

enum ragepro_vertex_word {
	RAGEPRO_S,		/* floats; 1 spans the texture */
	RAGEPRO_T,
	RAGEPRO_W,
	RAGEPRO_SPECULAR,	/* its alpha is the fog factor */
	RAGEPRO_Z,		/* 16.16 */
	RAGEPRO_ARGB,
	RAGEPRO_X_Y,		/* signed quarters of a pixel; X is the high half */
	RAGEPRO_VERTEX_WORDS,
};

/* Three packets, as the word after each vertex is an alias of RAGEPRO_ONE_OVER_AREA. */
#define RAGEPRO_VERTEX_PACKET(n) \
	MACH64_PACKET(RAGEPRO_VERTEX(n), RAGEPRO_VERTEX_WORDS + ((n) == 2))
#define RAGEPRO_TRIANGLE_WORDS		(3 * (1 + RAGEPRO_VERTEX_WORDS) + 1)

#define RAGEPRO_ALPHA_TST_CNTL		0x550
#define   RAGEPRO_ALPHA_TEST_ON		BIT(0)
#define   RAGEPRO_ALPHA_TEST		GENMASK(6, 4)
#define   RAGEPRO_ALPHA_OF_VERTEX	BIT(12)	/* test that, not the texel's */
#define   RAGEPRO_ALPHA_REFERENCE	GENMASK(23, 16)
#define RAGEPRO_LOG_MAX_INC		0x748
#define   RAGEPRO_LOG_SIXTEENTHS	GENMASK(23, 12)
#define RAGEPRO_TEX_CNTL		0x774
#define   RAGEPRO_TEX_SHARPEN		GENMASK(3, 0)	/* sixteenths of a level */
#define   RAGEPRO_TEX_SECOND_BILINEAR	BIT(11)	/* for the other level of two */
#define   RAGEPRO_TEX_CLAMP_S		BIT(17)
#define   RAGEPRO_TEX_CLAMP_T		BIT(18)
#define   RAGEPRO_TEX_PREMULTIPLIED	BIT(19)	/* S and T come times W */
#define   RAGEPRO_TEX_CACHE_FLUSH	BIT(23)
#define   RAGEPRO_TEX_CACHE_LARGE	BIT(30)

#endif
