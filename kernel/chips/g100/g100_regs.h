/* SPDX-License-Identifier: MIT */
/*
 * Matrox G100 engine registers, as offsets into BAR 1. Sources and guesses are
 * in Documentation/chips/g100.rst.
 */
#ifndef G100_REGS_H
#define G100_REGS_H

#include "check/mipless_types.h"

#define G100_PCI_VENDOR			0x102b
#define G100_PCI_DEVICE			0x1000
#define G100_AGP_DEVICE			0x1001

#define G100_BAR_MEMORY			0
#define G100_BAR_MMIO			1
#define G100_BAR_ILOAD			2
#define G100_MMIO_SIZE			0x4000
#define G100_MAX_MEMORY			0x800000

/* The drawing registers lie in two banks, and are written through the FIFO. */
#define G100_BANK0			0x1c00
#define G100_BANK1			0x2c00
#define G100_BANK_SIZE			0x200
#define G100_GO				0x100	/* added to a register, starts the engine */

#define G100_DWGCTL			0x1c00
#define   G100_DWG_OP			GENMASK(3, 0)
#define     G100_OP_SHADED		4
#define     G100_OP_TEXTURED		6
#define   G100_DWG_ACCESS		GENMASK(6, 4)
#define     G100_ACCESS_WRITE_Z		3
#define     G100_ACCESS_KEEP_Z		7
#define   G100_DWG_Z_TEST		GENMASK(10, 8)
#define     G100_Z_ALWAYS		0
#define     G100_Z_RESERVED		1
#define     G100_Z_EQUAL		2
#define     G100_Z_NOT_EQUAL		3
#define     G100_Z_LESS			4
#define     G100_Z_LESS_EQUAL		5
#define     G100_Z_GREATER		6
#define     G100_Z_GREATER_EQUAL	7
#define   G100_DWG_NO_SHIFT		BIT(14)
#define   G100_DWG_LOGIC		GENMASK(19, 16)
#define     G100_LOGIC_COPY		12
#define   G100_DWG_STIPPLE		GENMASK(23, 20)
#define     G100_STIPPLE_ALL		0
#define     G100_STIPPLE_HALVES		1	/* each is the first of a complementary set */
#define     G100_STIPPLE_QUARTERS	3
#define     G100_STIPPLE_EIGHTHS	7
#define     G100_STIPPLE_NONE		15
#define G100_MACCESS			0x1c04
#define   G100_MACCESS_WIDTH		GENMASK(1, 0)
#define     G100_WIDTH_16		1	/* these two are log2 of the bytes */
#define     G100_WIDTH_32		2
#define   G100_MACCESS_JEDEC		BIT(14)
#define   G100_MACCESS_MEMORY_RESET	BIT(15)
#define   G100_MACCESS_FOG		BIT(26)
#define   G100_MACCESS_NO_DITHER	BIT(30)
#define   G100_MACCESS_555		BIT(31)
#define G100_MEMORY_TIMING		0x1c08
#define G100_ZORG			0x1c0c	/* bytes; the depth of pixel address 0 */
#define   G100_ZORG_BITS		GENMASK(22, 9)
#define G100_PLANE_MASK			0x1c1c
#define G100_PAD			0x1c54
#define G100_SGN			0x1c58
#define   G100_SGN_LEFT_BACK		BIT(1)	/* that edge moves to the left */
#define   G100_SGN_RIGHT_BACK		BIT(5)
#define G100_LEN			0x1c5c
#define   G100_LEN_ROWS			GENMASK(15, 0)

/* After each row: while (error < 0) { error += rise; x moves; } error += run. */
#define G100_LEFT_RISE			0x1c60	/* AR0 */
#define G100_LEFT_ERROR			0x1c64	/* AR1 */
#define G100_LEFT_RUN			0x1c68	/* AR2, never positive */
#define G100_RIGHT_ERROR		0x1c70	/* AR4 */
#define G100_RIGHT_RUN			0x1c74	/* AR5 */
#define G100_RIGHT_RISE			0x1c78	/* AR6 */
#define G100_EDGE_BITS			18	/* signed */
#define G100_LEFT_ERROR_BITS		24

#define G100_CXBNDRY			0x1c80
#define   G100_CLIP_LEFT		GENMASK(10, 0)
#define   G100_CLIP_RIGHT		GENMASK(26, 16)	/* inclusive */
#define G100_FXBNDRY			0x1c84	/* FXRIGHT << 16 | FXLEFT */
#define G100_PITCH			0x1c8c
#define   G100_PITCH_PIXELS		GENMASK(11, 5)
#define   G100_PITCH_LINEAR		BIT(15)	/* without it, few pitches work */
#define G100_YDST			0x1c90
#define   G100_YDST_ADDRESS		GENMASK(21, 0)	/* row * pitch / 32, signed */
#define   G100_YDST_ROW			GENMASK(31, 29)	/* for stipple and dither */
#define G100_YDSTORG			0x1c94
#define G100_YTOP			0x1c98	/* these three are pixel addresses */
#define G100_YBOT			0x1c9c	/* where the last row starts */
#define   G100_ROW_BITS			GENMASK(22, 5)
#define G100_FXLEFT			0x1ca8
#define G100_FXRIGHT			0x1cac	/* exclusive */

/* START values hold at the left edge's pixel, and the engine keeps them there. */
#define G100_Z_START			0x1cc0	/* S16.15 */
#define G100_FOG_START			0x1cc4	/* S8.15, as are colour and alpha */
#define G100_Z_DX			0x1cc8
#define G100_Z_DY			0x1ccc
#define G100_R_START			0x1cd0
#define G100_FOG_DX			0x1cd4
#define G100_R_DX			0x1cd8
#define G100_R_DY			0x1cdc
#define G100_G_START			0x1ce0
#define G100_FOG_DY			0x1ce4
#define G100_G_DX			0x1ce8
#define G100_G_DY			0x1cec
#define G100_B_START			0x1cf0
#define G100_FOG_COLOR			0x1cf4	/* RGB888 */
#define G100_B_DX			0x1cf8
#define G100_B_DY			0x1cfc
#define G100_FRACTION_BITS		15

#define G100_S_DX			0x2c00	/* s/w, S11.20 */
#define G100_S_DY			0x2c04
#define G100_T_DX			0x2c08
#define G100_T_DY			0x2c0c
#define G100_Q_DX			0x2c10	/* 1/w, S15.16 */
#define G100_Q_DY			0x2c14
#define G100_S_START			0x2c18
#define G100_T_START			0x2c1c
#define G100_Q_START			0x2c20
#define G100_ST_BITS			20
#define G100_Q_BITS			16
#define G100_TEXORG			0x2c24
#define   G100_TEXORG_BITS		GENMASK(22, 5)
#define G100_TEXWIDTH			0x2c28
#define G100_TEXHEIGHT			0x2c2c
#define   G100_SIZE_LOG2		GENMASK(5, 0)
#define   G100_SIZE_ROUNDING		GENMASK(14, 9)	/* 8 - log2 - log2(Q's scale) */
#define   G100_SIZE_LAST		GENMASK(28, 18)
#define G100_TEXCTL			0x2c30
#define   G100_TEX_FORMAT		GENMASK(2, 0)
#define     G100_TEXEL_1555		2
#define     G100_TEXEL_565		3
#define     G100_TEXEL_4444		4
#define   G100_TEX_LINEAR		BIT(8)
#define   G100_TEX_PITCH		GENMASK(19, 9)	/* texels; 0 is 2048 */
#define   G100_TEX_AFFINE		BIT(21)
#define   G100_TEX_KEY_SHADES		BIT(24)	/* a keyed colour shows the shading */
#define   G100_TEX_ALPHA_KEY		BIT(25)	/* keyed: (alpha & mask) == key */
#define   G100_TEX_ALPHA_MASK		BIT(26)
#define   G100_TEX_CLAMP_T		BIT(27)
#define   G100_TEX_CLAMP_S		BIT(28)
#define   G100_TEX_MODULATE		BIT(29)
#define   G100_TEX_KEY_DROPS		BIT(30)	/* a keyed alpha drops the pixel */
#define G100_TEXTRANS			0x2c34	/* keyed: (texel & mask) == key */
#define   G100_TRANS_KEY		GENMASK(15, 0)
#define   G100_TRANS_MASK		GENMASK(31, 16)
#define G100_SECADDRESS			0x2c40
#define G100_SECEND			0x2c44
#define G100_SOFTRAP			0x2c48
#define G100_TEXFILTER			0x2c58
#define   G100_FILTER_BILINEAR		0x22	/* for minifying and for magnifying */
#define G100_A_START			0x2c70
#define G100_A_DX			0x2c74
#define G100_A_DY			0x2c78
#define G100_ALPHACTRL			0x2c7c
#define   G100_ALPHA_FIXED		0x54	/* the low byte must be this */
#define   G100_ALPHA_STIPPLE		BIT(11)
#define   G100_ALPHA_SOURCE		GENMASK(25, 24)
#define     G100_ALPHA_TEXEL		0
#define     G100_ALPHA_VERTEX		1
#define     G100_ALPHA_PRODUCT		2

#define G100_FIFOSTATUS			0x1e10
#define   G100_FIFO_FREE		GENMASK(6, 0)
#define   G100_FIFO_FULL		BIT(8)
#define   G100_FIFO_EMPTY		BIT(9)
#define G100_FIFO_DEPTH			64
#define G100_STATUS			0x1e14
#define   G100_IRQ_TRAP			BIT(0)	/* the same bits in ICLEAR and IEN */
#define   G100_IRQ_VLINE		BIT(5)
#define   G100_STATUS_BUSY		BIT(16)
#define   G100_STATUS_DMA_DONE		BIT(17)
#define G100_ICLEAR			0x1e18
#define G100_IEN			0x1e1c
#define G100_VCOUNT			0x1e20
#define   G100_VCOUNT_LINE		GENMASK(11, 0)
#define G100_RST			0x1e40
#define   G100_RST_SOFT			BIT(0)
#define G100_RESET_US			10
#define G100_OPMODE			0x1e54	/* a write ends DMA */
#define G100_PRIMADDRESS		0x1e58	/* low bits 0: packets */
#define G100_PRIMEND			0x1e5c	/* a write starts DMA */
#define G100_CACHEFLUSH			0x1fff	/* a byte; for the CPU's reads of memory */

/* A packet is a word of four register indices, then their four values. */
#define G100_PACKET_WORDS		5
#define G100_INDEX(reg)			((u32)((reg) >> 6 & 0x80) | ((reg) >> 2 & 0x7f))
#define G100_PACKET(a, b, c, d) \
	(G100_INDEX(a) | G100_INDEX(b) << 8 | G100_INDEX(c) << 16 | G100_INDEX(d) << 24)

/* The register that value @i, from 0 to 3, of a packet goes to. */
static inline u32 g100_packet_reg(u32 header, unsigned int i)
{
	u32 index = header >> 8 * i;

	return (index & 0x80 ? G100_BANK1 : G100_BANK0) + (index & 0x7f) * 4;
}

#endif
