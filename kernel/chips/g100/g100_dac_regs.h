/* SPDX-License-Identifier: MIT */
/* Matrox G100 clocks, CRTC extensions and DAC. */
#ifndef G100_DAC_REGS_H
#define G100_DAC_REGS_H

#include "check/mipless_types.h"

/* In configuration space. */
#define G100_OPTION			0x40
#define   G100_OPTION_CLOCK		GENMASK(1, 0)
#define     G100_CLOCK_PLL		1	/* 0 is the bus's clock */
#define   G100_OPTION_CLOCK_OFF		BIT(2)
#define   G100_OPTION_PLL_ON		BIT(5)
#define   G100_OPTION_VGA_PORTS		BIT(8)
#define   G100_OPTION_REFRESH		GENMASK(20, 15)
#define   G100_OPTION_STRAPS		(GENMASK(31, 30) | G100_OPTION_VGA_PORTS)
#define G100_OPTION2			0x50

#define G100_MMIO_VGA			0x1c00	/* plus the VGA port */
#define G100_PORT_EXT_INDEX		0x3de
#define G100_PORT_EXT_DATA		0x3df

#define G100_EXT_ADDRESS		0	/* a write also loads the start address */
#define   G100_EXT_START		GENMASK(3, 0)	/* bits 19:16, in eights of bytes */
#define   G100_EXT_PITCH		GENMASK(5, 4)	/* bits 9:8, in sixteens */
#define   G100_EXT_INTERLACE		BIT(7)
#define G100_EXT_H			1
#define   G100_H_TOTAL			BIT(0)	/* bit 8 */
#define   G100_H_BLANK_START		BIT(1)
#define   G100_H_SYNC_START		BIT(2)
#define   G100_H_SYNCS_OFF		GENMASK(5, 4)
#define   G100_H_BLANK_END		BIT(6)	/* bit 6 */
#define G100_EXT_V			2
#define   G100_V_TOTAL			GENMASK(1, 0)	/* from bit 10 */
#define   G100_V_DISPLAY		BIT(2)
#define   G100_V_BLANK_START		GENMASK(4, 3)
#define   G100_V_SYNC_START		GENMASK(6, 5)
#define   G100_V_LINE_COMPARE		BIT(7)
#define G100_EXT_MODE			3
#define   G100_MODE_SCALE		GENMASK(2, 0)	/* bytes a pixel, less 1 */
#define   G100_MODE_MGA			BIT(7)
#define G100_EXT_PAGE			4
#define G100_EXT_COUNT			8

#define G100_DAC_INDEX			0x3c00	/* for the palette too */
#define G100_DAC_PALETTE		0x3c01
#define G100_DAC_MASK			0x3c02
#define G100_DAC_READ_INDEX		0x3c03
#define G100_DAC_DATA			0x3c0a

#define G100_X_CURSOR			0x06
#define G100_X_VREF			0x18
#define   G100_VREF_INTERNAL		0x03
#define G100_X_DEPTH			0x19
#define   G100_DEPTH_BITS		GENMASK(2, 0)
#define   G100_DEPTH_1555		1
#define   G100_DEPTH_565		2
#define   G100_DEPTH_888		3
#define   G100_DEPTH_OVERLAID		4
#define   G100_DEPTH_8888		7
#define G100_X_CLOCK			0x1a
#define   G100_X_CLOCK_PLL		BIT(0)
#define   G100_X_CLOCK_OFF		BIT(2)
#define   G100_X_CLOCK_POWER		BIT(3)
#define G100_X_GENERAL			0x1d
#define   G100_GENERAL_NO_GREEN_SYNC	BIT(5)
#define G100_X_MISC			0x1e
#define   G100_MISC_DAC_ON		BIT(0)
#define   G100_MISC_NO_FEATURE		GENMASK(2, 1)
#define   G100_MISC_8_BITS		BIT(3)
#define   G100_MISC_PALETTE_ON		BIT(4)
#define G100_X_PIN_DRIVE		0x2a
#define G100_X_PIN_DATA			0x2b
#define   G100_PIN_SDA			BIT(1)
#define   G100_PIN_SCL			BIT(3)
#define G100_X_SYSTEM_PLL		0x2c
#define G100_X_ZOOM			0x38
#define G100_X_VGA_PLL_25		0x44
#define G100_X_VGA_PLL_28		0x48
#define G100_X_PIXEL_PLL		0x4c	/* the third set */
#define G100_X_COUNT			0x50

/* From either PLL's first register. It gives reference * (N + 1) / (M + 1) / (P + 1). */
#define G100_PLL_M			0
#define   G100_PLL_M_BITS		GENMASK(4, 0)
#define G100_PLL_N			1
#define   G100_PLL_N_BITS		GENMASK(6, 0)
#define G100_PLL_P			2
#define   G100_PLL_P_BITS		GENMASK(2, 0)
#define   G100_PLL_FILTER		GENMASK(4, 3)
#define G100_PLL_STATUS			3
#define   G100_PLL_LOCKED		BIT(6)

/* A board has one of these crystals. */
#define G100_REFERENCE_KHZ		27000
#define G100_SLOW_REFERENCE_KHZ		14318

#endif
