/* SPDX-License-Identifier: MIT */
/* What the R100 and R200 share: the bus, the command processor and most of the 3D engine. */
#ifndef RADEON_REGS_H
#define RADEON_REGS_H

#include "check/mipless_types.h"

#define RADEON_PCI_VENDOR		0x1002
#define RADEON_PCI_R100			0x5144
#define RADEON_PCI_RV100		0x5159
#define RADEON_PCI_RV100_QZ		0x515a
#define RADEON_PCI_RV200		0x5157
#define RADEON_PCI_R200			0x514c
#define RADEON_PCI_R200_BB		0x4242
#define RADEON_PCI_R200_QH		0x5148
#define RADEON_PCI_R200_QM		0x514d

#define RADEON_BAR_MEMORY		0
#define RADEON_BAR_IO			1
#define RADEON_BAR_REGS			2
#define RADEON_REGS_SIZE		0x10000

#define RADEON_MM_INDEX			0x0000
#define   RADEON_MM_MEMORY		BIT(31)	/* the index is into video memory */
#define RADEON_MM_DATA			0x0004
#define RADEON_BUS_CNTL			0x0030
#define   RADEON_BUS_MASTER_DIS		BIT(6)
#define RADEON_GEN_INT_CNTL		0x0040
#define RADEON_GEN_INT_STATUS		0x0044	/* a 1 clears */
#define   RADEON_INT_VBLANK		BIT(0)
#define   RADEON_INT_SW			BIT(25)
#define   RADEON_INT_SW_FIRE		BIT(26)	/* sets RADEON_INT_SW */
#define RADEON_RBBM_SOFT_RESET		0x00f0
#define   RADEON_RESET_CP		BIT(0)
#define   RADEON_RESET_SE		BIT(2)
#define   RADEON_RESET_RE		BIT(3)
#define   RADEON_RESET_PP		BIT(4)
#define   RADEON_RESET_E2		BIT(5)
#define   RADEON_RESET_RB		BIT(6)
#define RADEON_CONFIG_MEMSIZE		0x00f8	/* bytes */
#define RADEON_CONFIG_APER_SIZE		0x0108
#define RADEON_HOST_PATH_CNTL		0x0130
#define   RADEON_HDP_INVALIDATE		BIT(27)	/* drops what the CPU's reads fetched ahead */
#define RADEON_MEM_CNTL			0x0140
#define   RADEON_MEM_HALF		BIT(3)
#define   RADEON_MEM_MAPPING		GENMASK(15, 8)
#define RADEON_MEM_SDRAM_MODE_REG	0x0158
#define   RADEON_SDRAM_MODE		GENMASK(15, 0)
#define   RADEON_SDRAM_RESET		BIT(31)
#define   RADEON_SDRAM_COMMAND		(RADEON_SDRAM_RESET | BIT(28))

/* The engine's address map. What lies in no range is a bus address. */
#define RADEON_MC_FB_LOCATION		0x0148
#define RADEON_MC_AGP_LOCATION		0x014c
#define   RADEON_MC_START		GENMASK(15, 0)	/* in 64 KiB */
#define   RADEON_MC_TOP			GENMASK(31, 16)	/* the last 64 KiB */
#define   RADEON_MC_NO_AGP		0x0fffffff
#define RADEON_MC_STATUS		0x0150
#define   RADEON_MEM_POWERED		GENMASK(1, 0)
#define   RADEON_MC_IDLE		BIT(2)
#define RADEON_AGP_BASE			0x0170
#define RADEON_AIC_CNTL			0x01d0
#define   RADEON_AIC_TRANSLATE		BIT(0)
#define   RADEON_AIC_NO_OUTSIDE		BIT(1)	/* drop bus accesses outside the range */
#define RADEON_AIC_PT_BASE		0x01d8	/* a bus address for each page, little-endian */
#define RADEON_AIC_LO_ADDR		0x01dc
#define RADEON_AIC_HI_ADDR		0x01e0	/* the last byte */
#define RADEON_GART_PAGE		0x1000

#define RADEON_CP_RB_BASE		0x0700
#define RADEON_CP_RB_CNTL		0x0704
#define   RADEON_RB_SIZE		GENMASK(5, 0)	/* log2, of pairs of words */
#define   RADEON_RB_BLOCK		GENMASK(13, 8)
#define   RADEON_RB_MAX_FETCH		GENMASK(19, 18)
#define   RADEON_RB_NO_UPDATE		BIT(27)	/* of the read pointer's copy in memory */
#define   RADEON_RB_RPTR_WRITE		BIT(31)
#define RADEON_CP_RB_RPTR_ADDR		0x070c
#define RADEON_CP_RB_RPTR		0x0710	/* in words */
#define RADEON_CP_RB_WPTR		0x0714
#define   RADEON_RB_ALIGN		16	/* words */
#define RADEON_CP_RB_WPTR_DELAY		0x0718
#define RADEON_CP_RB_RPTR_WR		0x071c
#define RADEON_CP_IB_BASE		0x0738
#define RADEON_CP_IB_BUFSZ		0x073c	/* in words; starts the fetch */
#define RADEON_CP_CSQ_CNTL		0x0740
#define   RADEON_CSQ_MODE		GENMASK(31, 28)
#define   RADEON_CSQ_OFF		0
#define   RADEON_CSQ_RING		2
#define   RADEON_CSQ_RING_INDIRECT	4
#define RADEON_CP_CSQ_MODE		0x0744
#define   RADEON_CSQ_PARTITION		0x4d4d
#define RADEON_SCRATCH_UMSK		0x0770	/* a bit for each register copied to memory */
#define RADEON_SCRATCH_ADDR		0x0774
#define RADEON_CP_STAT			0x07c0
#define RADEON_CP_ME_RAM_ADDR		0x07d4
#define RADEON_CP_ME_RAM_DATAH		0x07dc
#define RADEON_CP_ME_RAM_DATAL		0x07e0	/* advances the address */
#define RADEON_MICROCODE_PAIRS		256

#define RADEON_RBBM_STATUS		0x0e40
#define   RADEON_FIFO_FREE		GENMASK(6, 0)
#define   RADEON_ACTIVE			BIT(31)
#define RADEON_FIFO_DEPTH		64

#define RADEON_SCRATCH(n)		(0x15e0 + 4 * (n))
#define RADEON_WAIT_UNTIL		0x1720
#define   RADEON_WAIT_2D_CLEAN		BIT(16)
#define   RADEON_WAIT_3D_CLEAN		BIT(17)
#define   RADEON_WAIT_HOST_CLEAN	BIT(18)
#define RADEON_ISYNC_CNTL		0x1724
#define   RADEON_ISYNC_2D_AFTER_3D	BIT(0)
#define   RADEON_ISYNC_3D_AFTER_2D	BIT(1)
#define   RADEON_ISYNC_WAIT_IDLE	BIT(4)
#define   RADEON_ISYNC_SCRATCH_IDLE	BIT(5)
#define RADEON_RB3D_ZCACHE_CTLSTAT	0x3254
#define   RADEON_ZCACHE_FLUSH		0x5
#define RADEON_RB3D_DSTCACHE_CTLSTAT	0x325c
#define   RADEON_DSTCACHE_FLUSH		0xf
#define   RADEON_DSTCACHE_BUSY		BIT(31)

#define RADEON_PACKET_TYPE		GENMASK(31, 30)
#define RADEON_PACKET_MORE		GENMASK(29, 16)	/* words after the header, less one */
#define RADEON_PACKET_ONE_REG		BIT(15)		/* type 0 */
#define RADEON_PACKET_INDEX		GENMASK(12, 0)	/* type 0: offset / 4 */
#define RADEON_PACKET_OPCODE		GENMASK(15, 8)	/* type 3 */
#define   RADEON_OP_NOP			0x10
#define   RADEON_OP_DRAW_IMMD		0x29	/* R100_SE_VTX_FMT, RADEON_SE_VF_CNTL, vertices */
#define   RADEON_OP_DRAW_IMMD_2		0x35	/* RADEON_SE_VF_CNTL, vertices */
#define RADEON_PACKET_MAX_WORDS		0x4000
#define RADEON_PACKET0(reg, words)	(((u32)(words) - 1) << 16 | (reg) >> 2)
#define RADEON_PACKET2			0x80000000	/* one word of padding */
#define RADEON_PACKET3(opcode, words)	(0xc0000000 | ((u32)(words) - 1) << 16 | (opcode) << 8)

/* The words in a packet of type 0 or 3, or in plain padding, header included. */
static inline u32 radeon_packet_length(u32 header)
{
	return header == RADEON_PACKET2 ? 1 : 2 + FIELD_GET(RADEON_PACKET_MORE, header);
}

enum radeon_compare {
	RADEON_NEVER,
	RADEON_LESS,
	RADEON_LEQUAL,
	RADEON_EQUAL,
	RADEON_GEQUAL,
	RADEON_GREATER,
	RADEON_NOTEQUAL,
	RADEON_ALWAYS,
};

enum radeon_factor {
	RADEON_FACTOR_ZERO = 32,
	RADEON_FACTOR_ONE,
	RADEON_FACTOR_SRC_COLOR,
	RADEON_FACTOR_INV_SRC_COLOR,
	RADEON_FACTOR_DST_COLOR,
	RADEON_FACTOR_INV_DST_COLOR,
	RADEON_FACTOR_SRC_ALPHA,
	RADEON_FACTOR_INV_SRC_ALPHA,
	RADEON_FACTOR_DST_ALPHA,
	RADEON_FACTOR_INV_DST_ALPHA,
	RADEON_FACTOR_SATURATE,		/* of the source only */
};

/* Of textures and colour buffers alike, but that the latter call 4444 another. */
enum radeon_format {
	RADEON_FORMAT_1555 = 3,
	RADEON_FORMAT_565 = 4,
	RADEON_FORMAT_4444 = 5,
	RADEON_FORMAT_8888 = 6,
};

static inline u32 radeon_format_cpp(u32 format)
{
	return format == RADEON_FORMAT_8888 ? 4 : 2;
}

#define RADEON_PP_MISC			0x1c14
#define   RADEON_ALPHA_REFERENCE	GENMASK(7, 0)
#define   RADEON_ALPHA_TEST		GENMASK(10, 8)
#define   RADEON_CUBE_OPENGL		BIT(24)	/* the faces' handedness */
#define RADEON_PP_FOG_COLOR		0x1c18
#define   RADEON_FOG_RGB		GENMASK(23, 0)
#define   RADEON_FOG_SOURCE		GENMASK(26, 25)
#define   RADEON_FOG_DIFFUSE_ALPHA	2
#define   RADEON_FOG_SPECULAR_ALPHA	3	/* 255 is no fog */
#define RADEON_RE_SOLID_COLOR		0x1c1c
#define RADEON_RB3D_BLENDCNTL		0x1c20	/* zero in 14:12 adds and clamps */
#define   RADEON_SRC_FACTOR		GENMASK(21, 16)
#define   RADEON_DST_FACTOR		GENMASK(29, 24)
#define RADEON_RB3D_DEPTHOFFSET		0x1c24
#define RADEON_RB3D_DEPTHPITCH		0x1c28
#define   RADEON_PITCH			GENMASK(12, 3)	/* pixels, in place */
#define RADEON_RB3D_ZSTENCILCNTL	0x1c2c
#define   RADEON_Z_FORMAT		GENMASK(3, 0)
#define   RADEON_Z_16			0
#define   RADEON_Z_24			2	/* below 8 bits of stencil */
#define   RADEON_Z_TEST			GENMASK(6, 4)
#define   RADEON_Z_WRITE		BIT(30)
#define RADEON_PP_CNTL			0x1c38
#define   RADEON_TEX_ENABLE(unit)	BIT(4 + (unit))
#define   RADEON_STAGE_ENABLE(stage)	BIT(12 + (stage))
#define   RADEON_SPECULAR_ENABLE	BIT(21)
#define   RADEON_FOG_ENABLE		BIT(22)
#define   RADEON_ALPHA_TEST_ENABLE	BIT(23)
#define RADEON_RB3D_CNTL		0x1c3c
#define   RADEON_BLEND_ENABLE		BIT(0)
#define   RADEON_PLANE_MASK_ENABLE	BIT(1)
#define   RADEON_DITHER_ENABLE		BIT(2)
#define   RADEON_ROUND_ENABLE		BIT(3)
#define   RADEON_SCALE_DITHER		BIT(4)	/* ordered, not by error diffusion */
#define   RADEON_Z_ENABLE		BIT(8)
#define   RADEON_COLOR_FORMAT		GENMASK(13, 10)
#define RADEON_RB3D_COLOROFFSET		0x1c40
#define   RADEON_COLOR_ADDRESS		GENMASK(31, 4)
#define RADEON_RE_WIDTH_HEIGHT		0x1c44	/* the scissor's last column and row */
#define RADEON_RE_TOP_LEFT		0x26c0
#define   RADEON_SCISSOR_X		GENMASK(10, 0)
#define   RADEON_SCISSOR_Y		GENMASK(26, 16)
#define RADEON_RB3D_COLORPITCH		0x1c48
#define   RADEON_COLOR_ROW_ALIGN	32	/* bytes */
#define RADEON_SE_CNTL			0x1c4c
#define   RADEON_FRONT_CCW		BIT(0)
#define   RADEON_BACK_SOLID		GENMASK(2, 1)	/* zero culls */
#define   RADEON_FRONT_SOLID		GENMASK(4, 3)
#define   RADEON_FLAT_VERTEX		GENMASK(7, 6)	/* 3 is the last */
#define   RADEON_SHADE_DIFFUSE		GENMASK(9, 8)
#define   RADEON_SHADE_ALPHA		GENMASK(11, 10)
#define   RADEON_SHADE_SPECULAR		GENMASK(13, 12)
#define   RADEON_SHADE_FOG		GENMASK(15, 14)
#define   RADEON_SHADE_FLAT		1
#define   RADEON_SHADE_GOURAUD		2
#define   RADEON_CENTER_OPENGL		BIT(27)	/* pixel centres at halves */
#define   RADEON_SNAP_MODE		GENMASK(29, 28)
#define   RADEON_SNAP_TRUNCATE		0
#define   RADEON_SNAP_ROUND		1
#define   RADEON_SNAP_STEP		GENMASK(31, 30)	/* log2, in sixteenths of a pixel */
#define RADEON_RB3D_PLANEMASK		0x1d84

/* All but the RV100 keep depth in tiles, whose pairs may be swapped. */
#define RADEON_Z_TILE_BYTES		128
#define RADEON_Z_TILE_ROWS		16
#define RADEON_Z_ALIGN			0x1000

#define RADEON_SE_PORT_DATA		0x2000	/* vertices, without the command processor */
#define RADEON_SE_VF_CNTL		0x2084
#define   RADEON_VF_PRIMITIVE		GENMASK(3, 0)
#define   RADEON_VF_TRIANGLES		4
#define   RADEON_VF_WALK		GENMASK(5, 4)
#define   RADEON_VF_WALK_DATA		3
#define   RADEON_VF_RGBA		BIT(6)	/* red in the low byte, not blue */
#define   RADEON_VF_COUNT		GENMASK(31, 16)	/* vertices */
#define RADEON_SE_CNTL_STATUS		0x2140
#define   RADEON_TCL_BYPASS		BIT(8)	/* for chips with no transform engine */

/* Fields of each chip's TXFILTER. */
#define RADEON_MAG_LINEAR		BIT(0)
#define RADEON_MIN_FILTER		GENMASK(4, 1)
#define   RADEON_MIN_NEAREST		0
#define   RADEON_MIN_LINEAR		1
#define   RADEON_MIN_MIP		2	/* with either of those: the nearest level */
#define   RADEON_MIN_TWO_LEVELS		4	/* with RADEON_MIN_MIP */
#define RADEON_MAX_LEVEL		GENMASK(19, 16)
#define RADEON_WRAP_S			GENMASK(25, 23)
#define RADEON_WRAP_T			GENMASK(29, 27)
#define   RADEON_WRAP_REPEAT		0
#define   RADEON_WRAP_MIRROR		1
#define   RADEON_WRAP_CLAMP		2	/* to the edge texel */
#define   RADEON_WRAP_MIRROR_CLAMP	3
#define   RADEON_WRAP_BORDER		4	/* set in each mode that reads the border */

/* Fields of each chip's TXFORMAT. */
#define RADEON_TEX_FORMAT		GENMASK(4, 0)
#define RADEON_TEX_ALPHA		BIT(6)	/* the texels have it */
#define RADEON_TEX_WIDTH		GENMASK(11, 8)	/* log2 */
#define RADEON_TEX_HEIGHT		GENMASK(15, 12)
#define RADEON_TEX_FACE5		GENMASK(23, 16)	/* a cube's, as in CUBIC_FACES */
#define RADEON_TEX_ROUTE		GENMASK(25, 24)	/* which of the vertex's coordinates */
#define RADEON_TEX_CUBE			BIT(30)

/* CUBIC_FACES has a byte for each of four faces: log2 of the width, then of the height. */
#define RADEON_CUBE_FACE(log2)		((u32)(log2) * 0x11)
#define RADEON_CUBE_FACES(log2)		((u32)(log2) * 0x11111111)

#define RADEON_TEX_ADDRESS		GENMASK(31, 5)
#define RADEON_TEX_ALIGN		32	/* of each row, and so of levels and slices */
#define RADEON_TEX_LOG2_MAX		11

/* The texture units and combiner stages that clients get. */
#define RADEON_UNITS			3

/* A combiner's colour arguments. The next number is the alpha of the same. */
enum radeon_argument {
	RADEON_ARG_ZERO = 0,
	RADEON_ARG_CURRENT = 2,
	RADEON_ARG_DIFFUSE = 4,
	RADEON_ARG_SPECULAR = 6,
	RADEON_ARG_FACTOR = 8,
	RADEON_ARG_TEXEL0 = 10,		/* on the R200 a register, which starts as the texel */
	RADEON_ARG_TEXEL1 = 12,
	RADEON_ARG_TEXEL2 = 14,
};

#define RADEON_ARG_A			GENMASK(4, 0)
#define RADEON_ARG_B			GENMASK(9, 5)
#define RADEON_ARG_C			GENMASK(14, 10)

#endif
