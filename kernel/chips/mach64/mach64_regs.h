/* SPDX-License-Identifier: MIT */
/*
 * What the Rage IIc and the Rage Pro have in common. Offsets are in the register
 * window, where block 1 comes first. Documentation/chips/ragepro.rst has the sources.
 */
#ifndef MACH64_REGS_H
#define MACH64_REGS_H

#include "check/mipless_types.h"

#define MACH64_PCI_VENDOR		0x1002

#define MACH64_BAR_MEMORY		0
#define MACH64_BAR_PORTS		1	/* the first 256 bytes of block 0 */
#define MACH64_BAR_REGS			2
#define MACH64_WINDOW_SIZE		0x800
#define MACH64_WINDOW_ALIAS		0x7ff800	/* in the memory BAR */
#define MACH64_BLOCK0			0x400
#define MACH64_FIFO_FIRST		0x500	/* lower block 0 registers are not queued */
#define MACH64_FIFO_DEPTH		16

/* A packet is this word, then values for consecutive registers. */
#define MACH64_PACKET_INDEX		GENMASK(15, 0)
#define MACH64_PACKET_MORE		GENMASK(31, 16)	/* values, less one */
#define MACH64_INDEX(reg)		(((reg) ^ MACH64_BLOCK0) / 4)
#define MACH64_INDEX_REG(index)		(((index) * 4) ^ MACH64_BLOCK0)
#define MACH64_PACKET(reg, count)	(((count) - 1U) << 16 | MACH64_INDEX(reg))

/* Where the CPU has got to in a checked stream that it feeds to the chip itself. */
struct mach64_unpacker {
	u32 index;
	u32 left;
};

/* The register that the stream's next word is for, or 0 if that word starts a packet. */
static inline u32 mach64_unpack_word(struct mach64_unpacker *unpacker, u32 word)
{
	if (!unpacker->left) {
		unpacker->index = FIELD_GET(MACH64_PACKET_INDEX, word);
		unpacker->left = FIELD_GET(MACH64_PACKET_MORE, word) + 1;
		return 0;
	}

	unpacker->left--;
	return MACH64_INDEX_REG(unpacker->index++);
}

/* Display. Horizontal counts are in columns of 8 pixels; all counts are less one. */
#define MACH64_CRTC_H_TOTAL_DISP	0x400
#define   MACH64_H_TOTAL		GENMASK(8, 0)
#define   MACH64_H_DISP			GENMASK(23, 16)
#define MACH64_CRTC_H_SYNC		0x404
#define   MACH64_H_SYNC_START		GENMASK(7, 0)
#define   MACH64_H_SYNC_DELAY		GENMASK(10, 8)
#define   MACH64_H_SYNC_START_HIGH	BIT(12)
#define   MACH64_SYNC_WIDTH		GENMASK(20, 16)
#define   MACH64_SYNC_NEGATIVE		BIT(21)
#define MACH64_CRTC_V_TOTAL_DISP	0x408
#define   MACH64_V_TOTAL		GENMASK(10, 0)
#define   MACH64_V_DISP			GENMASK(26, 16)
#define MACH64_CRTC_V_SYNC		0x40c
#define   MACH64_V_SYNC_START		GENMASK(10, 0)
#define MACH64_CRTC_VLINE		0x410
#define   MACH64_VLINE_NOW		GENMASK(26, 16)
#define MACH64_CRTC_OFF_PITCH		0x414
#define   MACH64_OFFSET			GENMASK(19, 0)	/* in units of 8 bytes */
#define   MACH64_OFFSET_SHIFT		3
#define   MACH64_PITCH			GENMASK(31, 22)	/* in units of 8 pixels */
#define MACH64_CRTC_INT_CNTL		0x418
#define   MACH64_IN_VBLANK		BIT(0)
#define   MACH64_INT_VBLANK		BIT(2)
#define   MACH64_INT_ENABLE(ints)	((ints) >> 1)
#define MACH64_CRTC_GEN_CNTL		0x41c
#define   MACH64_CRTC_DOUBLE_SCAN	BIT(0)
#define   MACH64_CRTC_H_SYNC_OFF	BIT(2)
#define   MACH64_CRTC_V_SYNC_OFF	BIT(3)
#define   MACH64_CRTC_DARK		BIT(6)
#define   MACH64_CRTC_FORMAT		GENMASK(10, 8)
#define   MACH64_CRTC_EXTENDED		BIT(24)	/* not the VGA's CRTC */
#define   MACH64_CRTC_ON		BIT(25)
#define   MACH64_CRTC_VGA_LINEAR	BIT(27)
#define MACH64_DSP_CONFIG		0x420
#define   MACH64_DSP_CLOCKS_PER_ENTRY	GENMASK(13, 0)
#define   MACH64_DSP_LATENCY		GENMASK(19, 16)
#define   MACH64_DSP_PRECISION		GENMASK(22, 20)
#define MACH64_DSP_ON_OFF		0x424
#define   MACH64_DSP_OFF		GENMASK(10, 0)
#define   MACH64_DSP_ON			GENMASK(26, 16)
#define MACH64_MEM_BUF_CNTL		0x42c
#define   MACH64_INVALIDATE_READS	BIT(23)	/* the cache for the CPU's reads of memory */
#define MACH64_MEM_ADDR_CONFIG		0x434
#define MACH64_OVR_CLR			0x440
#define MACH64_OVR_WID_LEFT_RIGHT	0x444
#define MACH64_OVR_WID_TOP_BOTTOM	0x448
#define MACH64_GP_IO			0x478
#define   MACH64_DDC_SDA(pins)		((pins) == MACH64_DDC_0_4 ? BIT(0) : BIT(12))
#define   MACH64_DDC_SCL(pins)		((pins) == MACH64_DDC_0_4 ? BIT(4) : BIT(13))
#define   MACH64_GP_DRIVEN		GENMASK(31, 16)
#define   MACH64_GP_DRIVE(pins)		((pins) << 16)
#define MACH64_HW_DEBUG			0x47c
#define   MACH64_FIFO_SIZE_ON		BIT(11)	/* from the Pro on */
#define MACH64_CLOCK_CNTL		0x490
#define   MACH64_CLOCK_SELECT		GENMASK(1, 0)
#define   MACH64_CLOCK_STROBE		BIT(6)
#define MACH64_PLL_ADDR			0x491	/* a byte */
#define   MACH64_PLL_WRITE		BIT(1)
#define   MACH64_PLL_INDEX		GENMASK(7, 2)
#define MACH64_PLL_DATA			0x492	/* a byte */
#define MACH64_BUS_CNTL			0x4a0
#define   MACH64_BUS_NO_ALIAS		BIT(4)
#define   MACH64_BUS_MASTER_OFF		BIT(6)
#define   MACH64_BUS_ERROR_ACKS		(BIT(21) | BIT(23))
#define   MACH64_BUS_BLOCK1		BIT(27)
#define MACH64_LCD_INDEX		0x4a4	/* the XL's flat panel output */
#define   MACH64_LCD_REGISTER		GENMASK(5, 0)
#define   MACH64_LCD_PLUG_INTERRUPT	GENMASK(27, 26)
#define MACH64_LCD_DATA			0x4a8
#define MACH64_EXT_MEM_CNTL		0x4ac
#define   MACH64_SDRAM_RESET		BIT(1)
#define   MACH64_SDRAM_PREPARE		BIT(3)
#define   MACH64_SDRAM_CYCLES		GENMASK(3, 2)
#define MACH64_MEM_CNTL			0x4b0
#define   MACH64_MEM_SIZE		GENMASK(3, 0)
#define   MACH64_MEM_TRP		GENMASK(9, 8)
#define   MACH64_MEM_TRCD		GENMASK(11, 10)
#define   MACH64_MEM_TCRD		BIT(12)
#define   MACH64_MEM_TRAS		GENMASK(18, 16)
#define   MACH64_MEM_LOWER_ENDIAN	GENMASK(25, 24)
#define MACH64_DAC_WRITE_INDEX		0x4c0	/* four bytes */
#define MACH64_DAC_DATA			0x4c1
#define MACH64_DAC_MASK			0x4c2
#define MACH64_DAC_READ_INDEX		0x4c3
#define MACH64_DAC_CNTL			0x4c4
#define   MACH64_DAC_8BIT		BIT(8)
#define   MACH64_DAC_POWER_DOWN		BIT(15)
#define MACH64_GEN_TEST_CNTL		0x4d0
#define   MACH64_CURSOR_ON		BIT(7)
#define   MACH64_ENGINE_ON		BIT(8)
#define MACH64_CONFIG_CHIP_ID		0x4e0
#define MACH64_CONFIG_STAT0		0x4e4
#define   MACH64_MEM_TYPE		GENMASK(2, 0)

enum mach64_ddc_pins { MACH64_DDC_0_4, MACH64_DDC_12_13 };

enum mach64_memory_type {
	MACH64_DRAM = 1,
	MACH64_EDO,
	MACH64_PSEUDO_EDO,
	MACH64_SDRAM,
	MACH64_SGRAM,
	MACH64_WRAM,
	MACH64_XL_SDRAM32 = MACH64_WRAM,
};

/* Behind MACH64_LCD_INDEX. */
#define MACH64_LCD_GEN_CNTL		0x01
#define   MACH64_LCD_CRT_ON		BIT(0)
#define   MACH64_LCD_PANEL_ON		BIT(1)
#define   MACH64_LCD_SHADOWS		GENMASK(31, 27)	/* the panel's own timing */
#define MACH64_LCD_H_STRETCH		0x04
#define MACH64_LCD_V_STRETCH		0x05
#define   MACH64_LCD_STRETCH_ON		BIT(31)

/* Behind MACH64_PLL_ADDR. A clock is 2 * reference * feedback / (ref_div * post). */
#define MACH64_REFERENCE_HZ		14318180
#define MACH64_FAST_REFERENCE_HZ	29498928	/* on some boards */
#define MACH64_PLL_MPLL_CNTL		0x00
#define MACH64_PLL_VPLL_CNTL		0x01
#define MACH64_PLL_REF_DIV		0x02
#define MACH64_PLL_GEN_CNTL		0x03
#define   MACH64_PLL_OSCILLATOR_ON	BIT(2)
#define MACH64_PLL_MCLK_FB_DIV		0x04
#define MACH64_PLL_VCLK_CNTL		0x05
#define   MACH64_VCLK_FROM_PLL		GENMASK(1, 0)
#define   MACH64_VCLK_RESET		BIT(2)
#define MACH64_PLL_VCLK_POST_DIV	0x06	/* two bits for each of four clocks */
#define MACH64_PLL_VCLK_FB_DIV(clock)	(0x07 + (clock))
#define MACH64_PLL_EXT_CNTL		0x0b
#define   MACH64_XCLK_SOURCE		GENMASK(2, 0)
#define   MACH64_MCLK_FB_TIMES_4	BIT(3)
#define   MACH64_VCLK_POST_HIGH(clock)	BIT(4 + (clock))
#define MACH64_PLL_DLL_CNTL		0x0c
#define   MACH64_DLL_RESET		BIT(6)
#define MACH64_PLL_SCLK_FB_DIV		0x15	/* a clock of the engine's own */
#define MACH64_PLL_SPLL_CNTL2		0x17
#define MACH64_PLL_EXT_VPLL_CNTL	0x19
#define   MACH64_EXT_VPLL_ON		GENMASK(4, 2)	/* finer dividers replace the usual */
#define MACH64_PLL_REGS			64

/* The drawing engine. */
#define MACH64_DST_OFF_PITCH		0x500	/* fields as in MACH64_CRTC_OFF_PITCH */
#define MACH64_DST_Y_X			0x50c	/* X is the high half */
#define MACH64_DST_HEIGHT		0x514
#define MACH64_DST_HEIGHT_WIDTH		0x518	/* so is the width; starts a rectangle */
#define MACH64_DST_BRES_ERR		0x524
#define MACH64_DST_BRES_INC		0x528
#define MACH64_DST_BRES_DEC		0x52c
#define MACH64_DST_CNTL			0x530
#define   MACH64_DST_RIGHTWARDS		BIT(0)
#define   MACH64_DST_DOWNWARDS		BIT(1)
#define   MACH64_DST_ROTATE_24		BIT(7)
#define MACH64_Z_OFF_PITCH		0x548
#define MACH64_Z_CNTL			0x54c
#define   MACH64_Z_ON			BIT(0)
#define   MACH64_Z_TEST			GENMASK(6, 4)
#define   MACH64_Z_WRITE		BIT(8)
#define MACH64_SRC_OFF_PITCH		0x580
#define MACH64_SRC_Y_X			0x58c
#define MACH64_SRC_SIZE1		0x598
#define MACH64_SRC_Y_X_START		0x5a4
#define MACH64_SRC_SIZE2		0x5b0
#define MACH64_SRC_CNTL			0x5b4
#define   MACH64_SRC_RIGHTWARDS		BIT(4)
#define   MACH64_SRC_BUS_MASTER		GENMASK(11, 8)	/* all set: from memory to registers */
#define MACH64_TEX_OFF(log2)		(0x5c0 + 4 * (log2))	/* by a level's larger side */
#define MACH64_TEX_LOG2_MAX		10
#define MACH64_LEVEL_ALIGN		64	/* the least that is known to work */
#define MACH64_SCALE_3D_CNTL		0x5fc
#define   MACH64_3D_EXPAND		BIT(0)	/* widen texels by repeating bits */
#define   MACH64_3D_DITHER_TABLE	BIT(1)
#define   MACH64_3D_DITHER		BIT(2)
#define   MACH64_3D_CACHE_OFF		BIT(5)	/* for texels */
#define   MACH64_3D_FUNCTION		GENMASK(7, 6)
#define   MACH64_3D_MIX			GENMASK(12, 11)
#define   MACH64_3D_SRC_FACTOR		GENMASK(18, 16)
#define   MACH64_3D_DST_FACTOR		GENMASK(21, 19)
#define   MACH64_3D_LIGHT		GENMASK(23, 22)
#define   MACH64_3D_NO_MIP		BIT(24)
#define   MACH64_3D_MAG_BILINEAR	BIT(25)
#define   MACH64_3D_MINIFY		GENMASK(27, 26)
#define   MACH64_3D_ALPHA_MASK		BIT(28)	/* drop texels whose alpha is even */
#define   MACH64_3D_TEXEL_ALPHA		BIT(30)
#define MACH64_HOST_DATA		0x600	/* sixteen addresses */
#define MACH64_HOST_CNTL		0x640
#define   MACH64_HOST_BYTE_ALIGN	BIT(0)
#define MACH64_PAT_REG0			0x680
#define MACH64_PAT_REG1			0x684
#define MACH64_PAT_CNTL			0x688
#define MACH64_SC_LEFT			0x6a0
#define MACH64_SC_RIGHT			0x6a4
#define MACH64_SC_LEFT_RIGHT		0x6a8
#define MACH64_SC_TOP			0x6ac
#define MACH64_SC_BOTTOM		0x6b0
#define MACH64_SC_TOP_BOTTOM		0x6b4
#define   MACH64_SC_FIRST		GENMASK(11, 0)	/* higher bits would be signs */
#define   MACH64_SC_LAST		GENMASK(27, 16)	/* inclusive */
#define MACH64_DP_BKGD_CLR		0x6c0
#define MACH64_DP_FRGD_CLR		0x6c4	/* the fog colour too */
#define MACH64_DP_WRITE_MASK		0x6c8
#define MACH64_DP_CHAIN_MASK		0x6cc
#define   MACH64_CHAIN_565		0x8410
#define MACH64_DP_PIX_WIDTH		0x6d0
#define   MACH64_PIX_DST		GENMASK(3, 0)
#define   MACH64_PIX_SECOND		GENMASK(7, 4)
#define   MACH64_PIX_SRC		GENMASK(11, 8)
#define   MACH64_PIX_HOST		GENMASK(19, 16)
#define   MACH64_PIX_LSB_FIRST		BIT(24)
#define   MACH64_PIX_TEXEL		GENMASK(31, 28)
#define MACH64_DP_MIX			0x6d4
#define   MACH64_MIX_BACK		GENMASK(4, 0)
#define   MACH64_MIX_FORE		GENMASK(20, 16)
#define   MACH64_MIX_KEEP		3
#define   MACH64_MIX_COPY		7
#define MACH64_DP_SRC			0x6d8
#define   MACH64_SRC_BACK		GENMASK(2, 0)
#define   MACH64_SRC_FORE		GENMASK(10, 8)
#define   MACH64_SRC_MONO		GENMASK(17, 16)
#define   MACH64_MONO_HOST		2
#define MACH64_CLR_CMP_CLR		0x700
#define MACH64_CLR_CMP_MASK		0x704
#define MACH64_CLR_CMP_CNTL		0x708
#define MACH64_FIFO_STAT		0x710
#define   MACH64_FIFO_USED		GENMASK(15, 0)	/* a bit a slot, from bit 0 */
#define MACH64_CONTEXT_MASK		0x720
#define MACH64_GUI_TRAJ_CNTL		0x730	/* MACH64_DST_CNTL, and MACH64_SRC_CNTL above */
#define MACH64_GUI_STAT			0x738
#define   MACH64_GUI_ACTIVE		BIT(0)
#define   MACH64_GUI_FIFO_FREE		GENMASK(25, 16)
#define MACH64_TEX_SIZE_PITCH		0x770
#define   MACH64_TEX_WIDTH		GENMASK(3, 0)	/* each a log2 */
#define   MACH64_TEX_SIDE		GENMASK(7, 4)	/* the larger of the two */
#define   MACH64_TEX_HEIGHT		GENMASK(11, 8)

enum mach64_format {
	MACH64_FORMAT_INDEXED = 2,
	MACH64_FORMAT_1555 = 3,
	MACH64_FORMAT_565 = 4,
	MACH64_FORMAT_888 = 5,
	MACH64_FORMAT_8888 = 6,
	MACH64_FORMAT_4444 = 15,
};

static inline u32 mach64_format_cpp(u32 format)
{
	if (format == MACH64_FORMAT_8888)
		return 4;
	if (format == MACH64_FORMAT_888)
		return 3;

	return format > MACH64_FORMAT_INDEXED ? 2 : 1;
}

enum mach64_source {
	MACH64_SOURCE_BACK,
	MACH64_SOURCE_FORE,
	MACH64_SOURCE_HOST,
	MACH64_SOURCE_BLIT,
	MACH64_SOURCE_3D = 5,
};

enum mach64_function { MACH64_FUNCTION_TEXTURE = 2, MACH64_FUNCTION_SHADE };
enum mach64_mix { MACH64_MIX_OFF, MACH64_MIX_BLEND, MACH64_MIX_FOG };
enum mach64_light { MACH64_LIGHT_REPLACE, MACH64_LIGHT_MODULATE, MACH64_LIGHT_DECAL };

enum mach64_factor {
	MACH64_FACTOR_ZERO,
	MACH64_FACTOR_ONE,
	MACH64_FACTOR_OTHER,	/* the colour of the other side */
	MACH64_FACTOR_INV_OTHER,
	MACH64_FACTOR_ALPHA,
	MACH64_FACTOR_INV_ALPHA,
};

enum mach64_minify {
	MACH64_MINIFY_NEAREST,
	MACH64_MINIFY_NEAREST_2,	/* in two levels, blended */
	MACH64_MINIFY_BILINEAR,
	MACH64_MINIFY_BILINEAR_2,	/* the Pro blends two levels; the IIc draws the finer */
};

enum mach64_test {
	MACH64_TEST_NEVER,
	MACH64_TEST_LESS,
	MACH64_TEST_LEQUAL,
	MACH64_TEST_EQUAL,
	MACH64_TEST_GEQUAL,
	MACH64_TEST_GREATER,
	MACH64_TEST_NOTEQUAL,
	MACH64_TEST_ALWAYS,
};

/*
 * Register and value pairs that route the 3D pipeline to memory, and without which
 * a IIc hangs. The driver writes them after every reset.
 */
#define MACH64_FIXED_STATE { \
	{ MACH64_SRC_CNTL, MACH64_SRC_RIGHTWARDS }, \
	{ MACH64_CONTEXT_MASK, ~0U }, \
	{ MACH64_DST_BRES_ERR, 0 }, \
	{ MACH64_DST_BRES_INC, 0 }, \
	{ MACH64_DST_BRES_DEC, 0 }, \
	{ MACH64_DST_CNTL, MACH64_DST_RIGHTWARDS | MACH64_DST_DOWNWARDS }, \
	{ MACH64_SRC_Y_X, 0 }, \
	{ MACH64_SRC_SIZE1, 1 }, \
	{ MACH64_SRC_Y_X_START, 0 }, \
	{ MACH64_SRC_SIZE2, 1 }, \
	{ MACH64_HOST_CNTL, MACH64_HOST_BYTE_ALIGN }, \
	{ MACH64_PAT_REG0, 0 }, \
	{ MACH64_PAT_REG1, 0 }, \
	{ MACH64_PAT_CNTL, 0 }, \
	{ MACH64_DP_BKGD_CLR, 0 }, \
	{ MACH64_DP_CHAIN_MASK, MACH64_CHAIN_565 }, \
	{ MACH64_DP_MIX, MACH64_MIX_COPY << 16 | MACH64_MIX_KEEP }, \
	{ MACH64_DP_SRC, MACH64_SOURCE_3D << 8 }, \
	{ MACH64_CLR_CMP_CLR, 0 }, \
	{ MACH64_CLR_CMP_MASK, ~0U }, \
	{ MACH64_CLR_CMP_CNTL, 0 }, \
}

#endif
