/* SPDX-License-Identifier: MIT */
/*
 * What the S3 ViRGE adds to a VGA: sequencer (SR) and CRTC (CR) indices, and the
 * MMIO registers that only the kernel uses. Sources and guesses are in
 * Documentation/chips/virge.rst.
 */
#ifndef VIRGE_VGA_REGS_H
#define VIRGE_VGA_REGS_H

#include "check/mipless_types.h"

#define VIRGE_PORT_WAKE			0x3c3
#define   VIRGE_PORT_WAKE_ON		BIT(0)

#define VIRGE_SR_UNLOCK			0x08	/* opens SR09 and up */
#define   VIRGE_SR_UNLOCK_KEY		0x06
#define VIRGE_SR_SYNC			0x0d
#define   VIRGE_SR_SYNC_OVERRIDES	GENMASK(7, 4)
#define   VIRGE_SR_SYNC_PINS		GENMASK(1, 0)	/* for DDC: 1 on the GX2, else 0 */
#define VIRGE_SR_MCLK_NR		0x10
#define VIRGE_SR_MCLK_M			0x11

/* Clock = reference * (M + 2) / ((N + 2) << R), with clock select 3 in port 3C2. */
#define VIRGE_SR_DCLK_NR		0x12
#define   VIRGE_PLL_N			GENMASK(4, 0)
#define   VIRGE_PLL_R			GENMASK(7, 5)	/* two bits on the 325 */
#define   VIRGE_PLL_GX2_R		GENMASK(7, 6)	/* in its place on the GX2 and later */
#define VIRGE_SR_DCLK_M			0x13
#define   VIRGE_PLL_M			GENMASK(6, 0)
#define VIRGE_PLL_REFERENCE_KHZ		14318
#define VIRGE_SR_CLOCK			0x15
#define   VIRGE_SR_CLOCK_HALF		BIT(4)
#define   VIRGE_SR_CLOCK_LOAD		BIT(5)	/* pulse it to load the PLLs */
#define VIRGE_SR_DAC			0x18
#define   VIRGE_SR_DAC_DOUBLE		BIT(7)
#define VIRGE_SR_DCLK_R_HIGH		0x29	/* GX2 and later: bit 0 is bit 2 of R */

#define VIRGE_CR_DEVICE_HIGH		0x2d
#define VIRGE_CR_DEVICE_LOW		0x2e
#define VIRGE_CR_CHIP_ID		0x30
#define   VIRGE_CR_CHIP_ID_VALUE	0xe1
#define VIRGE_CR_MEMORY			0x31
#define   VIRGE_CR_MEMORY_ENHANCED	BIT(3)
#define   VIRGE_CR_MEMORY_OLD_START	GENMASK(5, 4)
#define   VIRGE_CR_MEMORY_FAST_TEXT	BIT(6)
#define VIRGE_CR_COMPAT1		0x32
#define   VIRGE_CR_COMPAT1_IRQ		BIT(4)	/* gates the interrupt pin */
#define VIRGE_CR_COMPAT2		0x33
#define   VIRGE_CR_COMPAT2_VCLK		BIT(3)
#define   VIRGE_CR_COMPAT2_NO_BORDER	BIT(5)
#define VIRGE_CR_COMPAT3		0x34
#define   VIRGE_CR_COMPAT3_FETCH	BIT(4)	/* obey VIRGE_CR_FETCH */
#define VIRGE_CR_TIMING_LOCK		0x35
#define   VIRGE_CR_TIMING_LOCK_BOTH	GENMASK(5, 4)
#define VIRGE_CR_CONFIG1		0x36
#define   VIRGE_CR_CONFIG1_SIZE		GENMASK(7, 5)	/* 0: 4 MiB, 4: 2 MiB, 6: 1 MiB */
#define   VIRGE_CR_CONFIG1_VX_SIZE	GENMASK(6, 5)	/* 2 MiB * (n + 1) */
#define   VIRGE_CR_CONFIG1_GX2_2M	BIT(7)	/* else 4 MiB, or 8 on a Trio3D/2X */
#define VIRGE_CR_CONFIG2		0x37
#define   VIRGE_CR_CONFIG2_VX_HIDDEN	GENMASK(6, 5)	/* off screen: 1: 4 MiB, 2: 2 MiB */
#define VIRGE_CR_UNLOCK1		0x38	/* opens CR20 to CR3F */
#define   VIRGE_CR_UNLOCK1_KEY		0x48
#define VIRGE_CR_UNLOCK2		0x39	/* opens CR40 and up */
#define   VIRGE_CR_UNLOCK2_KEY		0xa5
#define VIRGE_CR_MISC1			0x3a
#define   VIRGE_CR_MISC1_REFRESH	0x05
#define   VIRGE_CR_MISC1_ENHANCED	BIT(4)	/* 8 bits a pixel or more */
#define VIRGE_CR_FETCH			0x3b	/* column where the FIFO refills */
#define VIRGE_CR_SYSTEM			0x40
#define   VIRGE_CR_SYSTEM_ENGINE_REGS	BIT(0)
#define VIRGE_CR_MODE			0x42
#define   VIRGE_CR_MODE_INTERLACE	BIT(5)
#define VIRGE_CR_EXT_MODE		0x43
#define   VIRGE_CR_EXT_MODE_OLD_PITCH	BIT(2)
#define VIRGE_CR_CURSOR			0x45
#define   VIRGE_CR_CURSOR_ON		BIT(0)
#define VIRGE_CR_PIXEL			0x50
#define   VIRGE_CR_PIXEL_BYTES		GENMASK(5, 4)	/* less one */
#define VIRGE_CR_PITCH_HIGH		0x51	/* the pitch counts 8 bytes */
#define   VIRGE_CR_PITCH_HIGH_BITS	GENMASK(5, 4)
#define   VIRGE_CR_PITCH_OLD_START	GENMASK(1, 0)
#define VIRGE_CR_MMIO			0x53
#define   VIRGE_CR_MMIO_NEW		BIT(3)	/* in BAR 0; the power-on state */
#define   VIRGE_CR_MMIO_OLD		BIT(4)
#define VIRGE_CR_FIFO_M			0x54
#define VIRGE_CR_DAC			0x55
#define VIRGE_CR_SYNC			0x56
#define   VIRGE_CR_SYNC_H_OFF		BIT(1)
#define   VIRGE_CR_SYNC_V_OFF		BIT(2)
#define VIRGE_CR_LINEAR			0x58
#define   VIRGE_CR_LINEAR_SIZE		GENMASK(1, 0)	/* 64 KiB, 1, 2, 4 MiB (VX: 8) */
#define   VIRGE_CR_LINEAR_ON		BIT(4)
#define VIRGE_CR_LINEAR_BASE_HIGH	0x59	/* address bits 31:24 */
#define VIRGE_CR_LINEAR_BASE_LOW	0x5a	/* address bits 23:16 */
#define VIRGE_CR_OUTPUTS		0x5c
#define   VIRGE_CR_OUTPUTS_DDC		GENMASK(1, 0)	/* some boards have a multiplexer */

/* Bit 8 of the horizontal counts. */
#define VIRGE_CR_H_OVERFLOW		0x5d
#define   VIRGE_H_TOTAL			BIT(0)
#define   VIRGE_H_DISPLAY		BIT(1)
#define   VIRGE_H_BLANK_START		BIT(2)
#define   VIRGE_H_BLANK_LONG		BIT(3)	/* lengthens the blanking */
#define   VIRGE_H_SYNC_START		BIT(4)
#define   VIRGE_H_SYNC_LONG		BIT(5)	/* more than 32 columns */
#define   VIRGE_H_FETCH			BIT(6)

/* Bit 10 of the vertical counts. */
#define VIRGE_CR_V_OVERFLOW		0x5e
#define   VIRGE_V_TOTAL			BIT(0)
#define   VIRGE_V_DISPLAY		BIT(1)
#define   VIRGE_V_BLANK_START		BIT(2)
#define   VIRGE_V_SYNC_START		BIT(4)
#define   VIRGE_V_LINE_COMPARE		BIT(6)

#define VIRGE_CR_FIFO_N			0x60
#define VIRGE_CR_FIFO_L_HIGH		0x61
#define VIRGE_CR_FIFO_L_LOW		0x62
#define VIRGE_CR_VX_ENGINE		0x63	/* the VX's VIRGE_CR_ENGINE */
#define   VIRGE_CR63_GX2		0x10
#define VIRGE_CR_DELAY			0x65
#define   VIRGE_CR_DELAY_BLANK		GENMASK(5, 3)
#define VIRGE_CR_ENGINE			0x66
#define   VIRGE_CR_ENGINE_ON		BIT(0)
#define   VIRGE_CR_ENGINE_RESET		BIT(1)
#define   VIRGE_CR_ENGINE_DISCONNECT	(BIT(7) | BIT(3))
#define   VIRGE_CR_ENGINE_VX_CR63	0x09
#define   VIRGE_CR_ENGINE_VX_CR66	0x90

/* At 15 and 16 bits the 325 and DX count columns of 4 pixels, else of 8. */
#define VIRGE_CR_COLOR			0x67
#define   VIRGE_CR_COLOR_STREAMS	GENMASK(3, 2)
#define   VIRGE_CR_COLOR_MODE		GENMASK(7, 4)
#define     VIRGE_COLOR_8		0x0
#define     VIRGE_COLOR_VX_1555		0x2	/* the VX up to 110 MHz */
#define     VIRGE_COLOR_1555		0x3
#define     VIRGE_COLOR_VX_565		0x4
#define     VIRGE_COLOR_565		0x5
#define     VIRGE_COLOR_TRUE		0xd	/* 3 bytes on the VX, else 4 */
#define VIRGE_CR_CONFIG3		0x68	/* memory timing */
#define VIRGE_CR_START_HIGH		0x69	/* the start counts 4 bytes */
#define   VIRGE_CR_START_HIGH_BITS	GENMASK(4, 0)

#define VIRGE_CR_GX2_FIFO		0x85	/* GX2 and later: when the display refills */
#define   VIRGE_CR_GX2_FIFO_EARLY	0x1f
#define VIRGE_CR_DAC_POWER		0x86	/* DX and GX only */
#define   VIRGE_CR_DAC_POWER_STEADY	BIT(7)
#define VIRGE_CR_LINE_HIGH		0x90	/* DX and later: 8-byte fetches in a line */
#define   VIRGE_CR_LINE_HIGH_ON		BIT(7)
#define VIRGE_CR_LINE_LOW		0x91
#define VIRGE_CR_SERIAL			0xaa	/* the Trio3D/2X's VIRGE_SERIAL */

/* FIFO control, MIU control and two timeouts, before the GX2. An engine reset destroys them. */
#define VIRGE_MEMORY_PORT		0x8200
#define VIRGE_MEMORY_PORT_REGS		4

/* More write-only bits of VIRGE_SUBSYS. With neither, the engine stays as it is. */
#define VIRGE_SUBSYS_ENGINE_ON		BIT(14)
#define VIRGE_SUBSYS_ENGINE_RESET	BIT(15)

#define VIRGE_FUNCTION			0x850c
#define   VIRGE_FUNCTION_ENGINE		BIT(0)	/* or VIRGE_CR_ENGINE_ON */
#define   VIRGE_FUNCTION_RESET_DMA	BIT(1)
#define   VIRGE_FUNCTION_LINEAR		BIT(4)	/* or VIRGE_CR_LINEAR_ON */

#define VIRGE_SERIAL			0xff20	/* the monitor's DDC lines */
#define   VIRGE_SERIAL_SCL_OUT		BIT(0)
#define   VIRGE_SERIAL_SDA_OUT		BIT(1)
#define   VIRGE_SERIAL_SCL_IN		BIT(2)
#define   VIRGE_SERIAL_SDA_IN		BIT(3)
#define   VIRGE_SERIAL_ON		BIT(4)

#endif
