/* SPDX-License-Identifier: MIT */
/*
 * S3 ViRGE engine registers, as offsets into the MMIO window. Sources and
 * guesses are in Documentation/chips/virge.rst.
 */
#ifndef VIRGE_REGS_H
#define VIRGE_REGS_H

#include "check/mipless_types.h"

#define VIRGE_PCI_VENDOR		0x5333
#define VIRGE_PCI_325			0x5631
#define VIRGE_PCI_VX			0x883d
#define VIRGE_PCI_DX			0x8a01	/* the GX too */
#define VIRGE_PCI_GX2			0x8a10
#define VIRGE_PCI_TRIO3D_2X		0x8a13	/* the 1X too */

/* BAR 0 holds video memory at 0, then the registers. */
#define VIRGE_MMIO_OFFSET		0x1000000
#define VIRGE_MMIO_SIZE			0x10000
#define VIRGE_MMIO_VGA			0x8000	/* plus the VGA port */

/* Reads give status. Writes clear (bits 7:0) and enable (15:8) interrupts. */
#define VIRGE_SUBSYS			0x8504
#define   VIRGE_IRQ_VSYNC		BIT(0)
#define   VIRGE_IRQ_ENGINE_DONE		BIT(1)
#define   VIRGE_IRQ_FIFO_OVERFLOW	BIT(2)
#define   VIRGE_IRQ_FIFO_EMPTY		BIT(3)
#define   VIRGE_IRQ_HOST_DMA_DONE	BIT(4)
#define   VIRGE_IRQ_CMD_DMA_DONE	BIT(5)
#define   VIRGE_IRQ_S3D_FIFO_EMPTY	BIT(6)
#define   VIRGE_IRQ_ALL			GENMASK(6, 0)
#define   VIRGE_IRQ_ENABLE(irqs)	((irqs) << 8)
#define   VIRGE_STATUS_FIFO_FREE	GENMASK(12, 8)
#define   VIRGE_STATUS_IDLE		BIT(13)
#define VIRGE_FIFO_DEPTH		16

#define VIRGE_DMA_BASE			0x8590	/* aligned to the ring's size */
#define   VIRGE_DMA_BASE_64K		BIT(1)	/* else 4 KiB */
#define VIRGE_DMA_WRITE			0x8594
#define   VIRGE_DMA_WRITE_COMMIT	BIT(16)
#define VIRGE_DMA_READ			0x8598
#define VIRGE_DMA_ENABLE		0x859c
#define   VIRGE_DMA_ENABLE_ON		BIT(0)

/* A packet is a header, then values for consecutive registers. */
#define VIRGE_PACKET_COUNT		GENMASK(15, 0)
#define VIRGE_PACKET_REG		GENMASK(29, 16)	/* offset / 4 */
#define VIRGE_PACKET_IMAGE		BIT(31)
#define VIRGE_PACKET(reg, count)	((u32)(reg) << 14 | (count))

#define VIRGE_Z_BASE			0xb4d4
#define VIRGE_DEST_BASE			0xb4d8
#define   VIRGE_BASE_ADDRESS		GENMASK(22, 3)	/* bit 22 with 8 MiB only */
#define VIRGE_CLIP_LEFT_RIGHT		0xb4dc
#define VIRGE_CLIP_TOP_BOTTOM		0xb4e0
#define   VIRGE_CLIP_FIRST		GENMASK(26, 16)
#define   VIRGE_CLIP_LAST		GENMASK(10, 0)	/* inclusive */
#define VIRGE_STRIDE			0xb4e4	/* bytes, multiples of 8 */
#define   VIRGE_STRIDE_DEST		GENMASK(27, 16)
#define   VIRGE_STRIDE_TEXTURE		GENMASK(11, 0)	/* one-level filters only */
#define VIRGE_Z_STRIDE			0xb4e8
#define   VIRGE_STRIDE_BITS		GENMASK(11, 3)
#define VIRGE_TEX_BASE			0xb4ec
#define VIRGE_TEX_BORDER		0xb4f0
#define VIRGE_FOG_COLOR			0xb4f4	/* RGB888 */
#define VIRGE_COLOR0			0xb4f8
#define VIRGE_COLOR1			0xb4fc

/* Writing the command draws, unless it asks for auto-execution. */
#define VIRGE_CMD			0xb500
#define   VIRGE_CMD_AUTO_EXECUTE	BIT(0)
#define   VIRGE_CMD_CLIP		BIT(1)
#define   VIRGE_CMD_DEST		GENMASK(4, 2)
#define     VIRGE_DEST_8		0
#define     VIRGE_DEST_1555		1
#define     VIRGE_DEST_888		2
#define   VIRGE_CMD_TEXEL		GENMASK(7, 5)
#define     VIRGE_TEXEL_8888		0
#define     VIRGE_TEXEL_4444		1
#define     VIRGE_TEXEL_1555		2
#define   VIRGE_CMD_TEX_LOG2		GENMASK(11, 8)
#define     VIRGE_TEX_LOG2_MAX		9
#define   VIRGE_CMD_FILTER		GENMASK(14, 12)
#define     VIRGE_FILTER_MIP_NEAREST	0
#define     VIRGE_FILTER_MIP2_NEAREST	1
#define     VIRGE_FILTER_MIP_BILINEAR	2
#define     VIRGE_FILTER_MIP2_BILINEAR	3
#define     VIRGE_FILTER_NEAREST	4
#define     VIRGE_FILTER_BILINEAR	6
#define   VIRGE_CMD_LIGHT		GENMASK(16, 15)
#define     VIRGE_LIGHT_ADD		0
#define     VIRGE_LIGHT_MODULATE	1
#define     VIRGE_LIGHT_DECAL		2
#define   VIRGE_CMD_FOG			BIT(17)
#define   VIRGE_CMD_BLEND		GENMASK(19, 18)
#define     VIRGE_BLEND_OFF		0
#define     VIRGE_BLEND_TEXEL_ALPHA	2
#define     VIRGE_BLEND_VERTEX_ALPHA	3
#define   VIRGE_CMD_Z_TEST		GENMASK(22, 20)	/* 0 never, 7 always */
#define     VIRGE_Z_GREATER		1
#define     VIRGE_Z_EQUAL		2
#define     VIRGE_Z_LESS		4
#define   VIRGE_CMD_Z_WRITE		BIT(23)
#define   VIRGE_CMD_Z_MODE		GENMASK(25, 24)
#define     VIRGE_Z_MODE_NORMAL		0
#define     VIRGE_Z_MODE_OFF		3
#define   VIRGE_CMD_WRAP		BIT(26)
#define   VIRGE_CMD_OP			GENMASK(30, 27)
#define     VIRGE_OP_GOURAUD		0
#define     VIRGE_OP_LIT		1
#define     VIRGE_OP_UNLIT		2
#define     VIRGE_OP_LIT_PERSP		5
#define     VIRGE_OP_UNLIT_PERSP	6
#define     VIRGE_OP_NOP		15
#define   VIRGE_CMD_3D			BIT(31)

/*
 * Triangle parameters. A triangle is drawn upwards from its bottom row. START
 * values hold on the long edge in that row, DY steps follow the long edge, and
 * DX steps follow the drawing direction.
 */
#define VIRGE_BASE_V			0xb504	/* added after the divide */
#define VIRGE_BASE_U			0xb508
#define VIRGE_W_DX			0xb50c	/* S12.19 */
#define VIRGE_W_DY			0xb510
#define VIRGE_W_START			0xb514
#define VIRGE_D_DX			0xb518	/* mip level, S4.27 */
#define VIRGE_V_DX			0xb51c
#define VIRGE_U_DX			0xb520
#define VIRGE_D_DY			0xb524
#define VIRGE_V_DY			0xb528
#define VIRGE_U_DY			0xb52c
#define VIRGE_D_START			0xb530
#define VIRGE_V_START			0xb534
#define VIRGE_U_START			0xb538
#define VIRGE_GB_DX			0xb53c	/* two S8.7, the first named on top */
#define VIRGE_AR_DX			0xb540
#define VIRGE_GB_DY			0xb544
#define VIRGE_AR_DY			0xb548
#define VIRGE_GB_START			0xb54c
#define VIRGE_AR_START			0xb550
#define VIRGE_Z_DX			0xb554	/* S16.15 */
#define VIRGE_Z_DY			0xb558
#define VIRGE_Z_START			0xb55c
#define VIRGE_X12_DY			0xb560	/* S11.20; the upper short edge */
#define VIRGE_X12_START			0xb564
#define VIRGE_X01_DY			0xb568	/* the lower short edge */
#define VIRGE_X01_START			0xb56c
#define VIRGE_X02_DY			0xb570	/* the long edge */
#define VIRGE_X02_START			0xb574
#define VIRGE_Y_START			0xb578
#define VIRGE_ROWS			0xb57c
#define   VIRGE_ROWS_12			GENMASK(10, 0)
#define   VIRGE_ROWS_01			GENMASK(26, 16)
#define   VIRGE_ROWS_RIGHTWARDS		BIT(31)

#endif
