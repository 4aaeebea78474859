/* SPDX-License-Identifier: MIT */
/*
 * 3dfx Voodoo Graphics (SST-1) registers, as offsets into BAR 0. Sources and
 * guesses are in Documentation/chips/voodoo.rst.
 */
#ifndef VOODOO_REGS_H
#define VOODOO_REGS_H

#include "check/mipless_types.h"

#define VOODOO_PCI_VENDOR		0x121a
#define VOODOO_PCI_DEVICE		0x0001
#define VOODOO_BAR_SIZE			0x1000000

/* Configuration space. Any write to the last two has its effect. */
#define VOODOO_CFG_ENABLE		0x40
#define   VOODOO_ENABLE_INIT		BIT(0)
#define   VOODOO_ENABLE_FIFO		BIT(1)
#define   VOODOO_ENABLE_DAC_READ	BIT(2)	/* in place of VOODOO_INIT2 */
#define VOODOO_CFG_VIDEO_CLOCK_ON	0xc0
#define VOODOO_CFG_VIDEO_CLOCK_OFF	0xe0

/* Added to a register, these pick the chips that take the write. With none, all do. */
#define VOODOO_CHIPS			GENMASK(13, 10)
#define VOODOO_FBI			0x400
#define VOODOO_TMU(unit)		(0x800 << (unit))
#define VOODOO_UNITS			2
#define VOODOO_REGS_SIZE		0x4000

/* A window on one of the three buffers, whatever its real layout. */
#define VOODOO_LFB			0x400000
#define VOODOO_WINDOW_SIZE		0x400000	/* also of two units' texels */
#define VOODOO_LFB_AT(x, y)		(VOODOO_LFB + (y) * 2048 + (x) * 2)

/* A write-only window on the texture that a unit is set up for. */
#define VOODOO_TEXELS			0x800000
#define   VOODOO_TEXELS_S		GENMASK(8, 1)
#define   VOODOO_TEXELS_T		GENMASK(16, 9)
#define   VOODOO_TEXELS_LEVEL		GENMASK(20, 17)
#define   VOODOO_TEXELS_UNIT		GENMASK(22, 21)
/* Writes to different chips must be parted by one to a unit that no board has. */
#define VOODOO_SEPARATOR		(VOODOO_TEXELS | 3 << 21 | 1 << 17)

#define VOODOO_STATUS			0x000
#define   VOODOO_STATUS_FIFO_FREE	GENMASK(5, 0)
#define   VOODOO_STATUS_NO_RETRACE	BIT(6)
#define   VOODOO_STATUS_BUSY		GENMASK(9, 7)
#define   VOODOO_STATUS_FRONT		GENMASK(11, 10)
#define VOODOO_FIFO_DEPTH		63

/* Vertices from the top down, in 12.4, then each parameter at the first and its gradients. */
#define VOODOO_VERTICES			0x008
#define VOODOO_START(param)		(0x020 + 4 * (param))
#define VOODOO_DX(param)		(0x040 + 4 * (param))
#define VOODOO_DY(param)		(0x060 + 4 * (param))
#define VOODOO_TRIANGLE			0x080
#define   VOODOO_TRIANGLE_LEFT		BIT(31)	/* where the middle vertex is */
/* The same registers again, taking floats. */
#define VOODOO_FLOAT(reg)		((reg) + 0x080)
#define VOODOO_TRIANGLE_WORDS		31

enum voodoo_param {
	VOODOO_RED,	/* 12.12, like the other colours */
	VOODOO_GREEN,
	VOODOO_BLUE,
	VOODOO_Z,	/* 20.12 */
	VOODOO_ALPHA,
	VOODOO_S,	/* over w, 14.18; the longer side of any texture spans 256 */
	VOODOO_T,
	VOODOO_W,	/* one over w, 2.30 */
	VOODOO_PARAMS,
};

/* Each of the combiners gives (other - local) * factor + local, with parts left out. */
#define VOODOO_COMBINE_NO_OTHER		BIT(0)
#define VOODOO_COMBINE_SUBTRACT		BIT(1)
#define VOODOO_COMBINE_FACTOR		GENMASK(4, 2)
#define VOODOO_COMBINE_PLAIN		BIT(5)	/* else one minus the factor */
#define VOODOO_COMBINE_ADD		BIT(6)
#define VOODOO_COMBINE_LOCAL		(VOODOO_COMBINE_NO_OTHER | VOODOO_COMBINE_ADD)
#define VOODOO_COMBINE_BY(factor)	((factor) << 2 | VOODOO_COMBINE_PLAIN)
#define VOODOO_COMBINE_MIX(factor) \
	(VOODOO_COMBINE_SUBTRACT | VOODOO_COMBINE_BY(factor) | VOODOO_COMBINE_ADD)

enum voodoo_factor {
	VOODOO_FACTOR_ZERO = 0,
	VOODOO_FACTOR_LOCAL = 1,
	VOODOO_FACTOR_OTHER_ALPHA = 2,
	VOODOO_FACTOR_LOCAL_ALPHA = 3,
	VOODOO_FACTOR_LOD_FRACTION = 5,	/* in a texture unit */
};

/* Local is the iterated colour. */
#define VOODOO_PATH			0x104
#define   VOODOO_PATH_OTHER_TEXEL	BIT(0)	/* else the iterated colour */
#define   VOODOO_PATH_OTHER_TEXEL_ALPHA	BIT(2)
#define   VOODOO_PATH_COLOR		GENMASK(14, 8)
#define   VOODOO_PATH_ALPHA		GENMASK(23, 17)
#define   VOODOO_PATH_SUBPIXEL		BIT(26)
#define   VOODOO_PATH_TEXTURE		BIT(27)

#define VOODOO_FOG_MODE			0x108
#define   VOODOO_FOG_ON			BIT(0)	/* by the table, at the FBI's own W */

/* Comparisons pass on any of less (bit 0), equal and greater. */
#define VOODOO_ALPHA_MODE		0x10c
#define   VOODOO_ALPHA_TEST		BIT(0)
#define   VOODOO_ALPHA_COMPARE		GENMASK(3, 1)
#define   VOODOO_ALPHA_BLEND		BIT(4)
#define   VOODOO_ALPHA_SOURCE		GENMASK(11, 8)
#define   VOODOO_ALPHA_DEST		GENMASK(15, 12)
#define   VOODOO_ALPHA_REFERENCE	GENMASK(31, 24)

enum voodoo_blend {
	VOODOO_BLEND_ZERO = 0,
	VOODOO_BLEND_ALPHA = 1,
	VOODOO_BLEND_COLOR = 2,		/* that of the other side */
	VOODOO_BLEND_DEST_ALPHA = 3,
	VOODOO_BLEND_ONE_MINUS = 4,	/* added to any of those */
};

#define VOODOO_MODE			0x110
#define   VOODOO_MODE_CLIP		BIT(0)
#define   VOODOO_MODE_STIPPLE		BIT(2)
#define   VOODOO_MODE_DEPTH_TEST	BIT(4)
#define   VOODOO_MODE_DEPTH_COMPARE	GENMASK(7, 5)
#define   VOODOO_MODE_DITHER		BIT(8)
#define   VOODOO_MODE_WRITE_COLOR	BIT(9)
#define   VOODOO_MODE_WRITE_DEPTH	BIT(10)
#define   VOODOO_MODE_PATTERN		BIT(12)	/* else the stipple rotates */
#define   VOODOO_MODE_BUFFER		GENMASK(15, 14)

enum voodoo_buffer {
	VOODOO_FRONT,
	VOODOO_BACK,
	VOODOO_DEPTH,
	VOODOO_BUFFERS,
};

#define VOODOO_LFB_MODE			0x114
#define   VOODOO_LFB_FORMAT		GENMASK(3, 0)
#define     VOODOO_LFB_565		0
#define     VOODOO_LFB_DEPTH		15
#define   VOODOO_LFB_WRITE		GENMASK(5, 4)
#define   VOODOO_LFB_READ		GENMASK(7, 6)
#define   VOODOO_LFB_PIPELINE		BIT(8)

#define VOODOO_CLIP_X			0x118
#define VOODOO_CLIP_Y			0x11c
#define   VOODOO_CLIP_END		GENMASK(9, 0)	/* exclusive */
#define   VOODOO_CLIP_FIRST		GENMASK(25, 16)
#define VOODOO_NOP			0x120	/* flushes the pipeline */
#define VOODOO_SWAP			0x128
#define   VOODOO_SWAP_AT_SYNC		BIT(0)
#define VOODOO_FOG_COLOR		0x12c
#define VOODOO_STIPPLE			0x140	/* a byte a row, with bit 7 on the left */

/* Two entries a register, and four an octave of W. */
#define VOODOO_FOG_TABLE		0x160
#define VOODOO_FOG_ENTRIES		64
#define   VOODOO_FOG_STEP		GENMASK(7, 0)	/* to the next entry, in quarters */
#define   VOODOO_FOG_VALUE		GENMASK(15, 8)

/* These, up to the texture units', bypass the FIFO. */
#define VOODOO_INIT4			0x200
#define   VOODOO_INIT4_SLOW_READS	BIT(0)
#define   VOODOO_INIT4_READ_AHEAD	BIT(1)
#define VOODOO_LINE			0x204
#define   VOODOO_LINE_COUNT		GENMASK(11, 0)
#define VOODOO_BACK_PORCH		0x208	/* lines << 16 | pixels - 2 */
#define VOODOO_DIMENSIONS		0x20c	/* lines << 16 | pixels - 1 */
#define VOODOO_INIT0			0x210
#define   VOODOO_INIT0_SWITCH		BIT(0)	/* between this card's picture and the VGA's */
#define   VOODOO_INIT0_RESET		BIT(1)
#define   VOODOO_INIT0_FIFO_RESET	BIT(2)
#define   VOODOO_INIT0_STALL		BIT(4)	/* hold the bus at the mark */
#define   VOODOO_INIT0_MARK		GENMASK(10, 6)	/* in free FIFO entries */
#define   VOODOO_FIFO_MARK		16
#define   VOODOO_INIT0_DEFAULT		(VOODOO_INIT0_STALL | VOODOO_FIFO_MARK << 6)
#define VOODOO_INIT1			0x214
#define   VOODOO_INIT1_LFB_READS	BIT(3)
#define   VOODOO_INIT1_TILES		GENMASK(7, 4)
#define   VOODOO_INIT1_VIDEO_RESET	BIT(8)
#define   VOODOO_INIT1_BLANK		BIT(12)
#define   VOODOO_INIT1_OUTPUTS		GENMASK(16, 13)
#define   VOODOO_INIT1_CLOCK_16BPP	BIT(21)
#define   VOODOO_INIT1_24BPP		BIT(22)
#define   VOODOO_INIT1_CLOCK_DELAY	GENMASK(28, 27)	/* of the video clock's output */
#define VOODOO_INIT2			0x218
#define   VOODOO_INIT2_BANKS		(BIT(1) | BIT(20))	/* for 4 MiB */
#define   VOODOO_INIT2_TIMING		(GENMASK(7, 5) | BIT(21) | 0x30 << 23)
#define   VOODOO_INIT2_PAGES		GENMASK(19, 11)	/* from one buffer to the next */
#define   VOODOO_INIT2_REFRESH		BIT(22)
#define VOODOO_INIT3			0x21c
#define   VOODOO_INIT3_VIDEO_FIFO	GENMASK(5, 1)
#define   VOODOO_INIT3_NO_TEXTURES	BIT(6)
#define   VOODOO_INIT3_SPEED_STRAP	GENMASK(9, 8)	/* MHz to add to VOODOO_CONFIG_SPEED */
#define   VOODOO_INIT3_SWITCH_STRAP	BIT(12)	/* VOODOO_INIT0_SWITCH is inverted */
#define   VOODOO_INIT3_TMU_DELAY	GENMASK(16, 13)
#define   VOODOO_INIT3_TMU_FIFO		GENMASK(21, 17)
#define VOODOO_HSYNC			0x220	/* (off - 1) << 16 | on - 1 */
#define VOODOO_VSYNC			0x224	/* off << 16 | on */
#define VOODOO_GAMMA			0x228	/* index << 24 | colour */
#define VOODOO_GAMMA_ENTRIES		33
#define VOODOO_DAC			0x22c
#define   VOODOO_DAC_DATA		GENMASK(7, 0)
#define   VOODOO_DAC_REG		GENMASK(10, 8)
#define   VOODOO_DAC_READ		BIT(11)

/* The buffers are made of tiles, two to a page. */
#define VOODOO_TILE_WIDTH		64
#define VOODOO_TILE_HEIGHT		16
#define VOODOO_PAGE			4096
#define VOODOO_MAX_WIDTH		960
#define VOODOO_MAX_HEIGHT		1023

/* Local is the unit's own texel, and other comes from the next unit. */
#define VOODOO_TEX_MODE			0x300
#define   VOODOO_TEX_PERSPECTIVE	BIT(0)
#define   VOODOO_TEX_MIN_LINEAR		BIT(1)
#define   VOODOO_TEX_MAG_LINEAR		BIT(2)
#define   VOODOO_TEX_LOD_DITHER		BIT(4)
#define   VOODOO_TEX_CLAMP_S		BIT(6)
#define   VOODOO_TEX_CLAMP_T		BIT(7)
#define   VOODOO_TEX_FORMAT		GENMASK(11, 8)
#define   VOODOO_TEX_COLOR		GENMASK(18, 12)
#define   VOODOO_TEX_ALPHA		GENMASK(27, 21)

enum voodoo_texel {
	VOODOO_TEXEL_565 = 10,
	VOODOO_TEXEL_1555 = 11,
	VOODOO_TEXEL_4444 = 12,
};

/* In quarters. Level 0 is 256 texels on its longer side, and level 8 is one. */
#define VOODOO_TEX_LOD			0x304
#define   VOODOO_LOD_MIN		GENMASK(5, 0)
#define   VOODOO_LOD_MAX		GENMASK(11, 6)
#define   VOODOO_LOD_BIAS		GENMASK(17, 12)	/* signed */
#define   VOODOO_LOD_WIDE		BIT(20)
#define   VOODOO_LOD_ASPECT		GENMASK(22, 21)	/* log2 */
#define   VOODOO_LOD_SHAPE		(VOODOO_LOD_WIDE | VOODOO_LOD_ASPECT)
#define VOODOO_LAST_LEVEL		8
#define VOODOO_TEX_BASE			0x30c
#define   VOODOO_TEX_BASE_BITS		GENMASK(18, 0)	/* where level 0 would be, over 8 */
#define VOODOO_TEX_INIT0		0x31c
#define   VOODOO_TEX_INIT0_DEFAULT	0x5441
#define VOODOO_TEX_INIT1		0x320
#define   VOODOO_TEX_INIT1_FIFOS	(8 << 2 | 8 << 7)
#define   VOODOO_TEX_INIT1_DELAY	GENMASK(15, 12)
#define   VOODOO_TEX_INIT1_SEND_CONFIG	BIT(18)	/* as the texel's blue */
#define   VOODOO_TEX_INIT1_RESET	GENMASK(20, 19)
#define VOODOO_CONFIG_REVISION		GENMASK(2, 0)
#define VOODOO_CONFIG_SPEED		GENMASK(5, 3)	/* steps of 4 MHz, from 40 */
#define VOODOO_CONFIG_SECOND_UNIT	BIT(6)

/* The width (axis 0) or height of a level, for a value of VOODOO_TEX_LOD. */
static inline u32 voodoo_level_side(u32 lod, u32 level, int axis)
{
	bool shorter = !(lod & VOODOO_LOD_WIDE) == !axis;

	return 256 >> (level + (shorter ? FIELD_GET(VOODOO_LOD_ASPECT, lod) : 0)) ?: 1;
}

/* Bytes on the card from one level to another, which holds texels in blocks of 2 by 2. */
static inline u32 voodoo_level_span(u32 lod, u32 first, u32 end)
{
	u32 bytes = 0;

	for (; first < end; first++)
		bytes += 8 * ((voodoo_level_side(lod, first, 0) + 1) / 2) *
			 ((voodoo_level_side(lod, first, 1) + 1) / 2);

	return bytes;
}

#endif
