/* SPDX-License-Identifier: MIT */
/* The DACs that boards with a GLINT have. */
#ifndef GLINT_DAC_REGS_H
#define GLINT_DAC_REGS_H

#include "check/mipless_types.h"

/* All have the VGA's palette. */
#define GLINT_DAC_ADDRESS	0x4000
#define GLINT_DAC_PALETTE	0x4008
#define GLINT_DAC_MASK		0x4010
#define GLINT_DAC_MAX_VCO_KHZ	220000

/* IBM's RGB526 and RGB640. */
#define GLINT_DAC_INDEX_LOW	0x4020
#define GLINT_DAC_INDEX_HIGH	0x4028
#define GLINT_DAC_DATA		0x4030

#define RGB526_REVISION		0x00
#define   RGB526_PLAIN			0xc0
#define   RGB526_DB			0x80
#define RGB526_ID		0x01
#define   RGB526_FAMILY			0x02
#define RGB526_CLOCK		0x02
#define   RGB526_PLL_ON			BIT(0)
#define RGB526_SYNC		0x03
#define   RGB526_SYNCS_OFF		GENMASK(3, 0)
#define RGB526_SYNC_DELAY	0x04
#define RGB526_POWER		0x05
#define RGB526_OUTPUT		0x06
#define RGB526_SYSTEM_CLOCK	0x08
#define RGB526_FORMAT		0x0a
#define   RGB526_FORMAT_16		0x04
#define   RGB526_FORMAT_32		0x06
#define RGB526_16_BITS		0x0c
#define   RGB526_16_DIRECT		0xc5
#define   RGB526_16_565			BIT(1)
#define RGB526_32_BITS		0x0e
#define   RGB526_32_DIRECT		0x03
#define RGB526_PLL_MODE		0x10
#define   RGB526_USUAL_PLL_MODE		0x05
#define RGB526_PLL_CHOICE	0x11
#define RGB526_SYSTEM_N		0x15
#define RGB526_SYSTEM_M		0x16
#define RGB526_SYSTEM_P		0x17
#define RGB526_SYSTEM_C		0x18
#define RGB526_M		0x20
#define RGB526_N		0x21
#define RGB526_P		0x22
#define RGB526_C		0x23
#define RGB526_CURSOR		0x30
#define RGB526_MISC1		0x70
#define   RGB526_WIDE_PORT		BIT(0)
#define   RGB526_NO_SENSE		BIT(4)
#define RGB526_MISC2		0x71
#define   RGB526_FROM_VRAM		BIT(0)
#define   RGB526_8_BITS			BIT(2)
#define   RGB526_BLANK			BIT(4)
#define   RGB526_FROM_PLL		BIT(6)
#define RGB526_MISC3		0x72

#define RGB526_REFERENCE_KHZ	40000

/* It has its revision and its id where the RGB526 has. */
#define RGB640_PLAIN		0x1c
#define RGB640_FAMILY		0x12
#define RGB640_SERIAL(byte)	(0x02 + (byte))	/* where each byte of a pixel comes from */
#define   RGB640_SERIAL_16		0x10
#define   RGB640_SERIAL_32		0x30
#define RGB640_SERIAL_WINDOW(n)	(0x06 + (n))
#define RGB640_SERIAL_MODE	0x08
#define   RGB640_4_PIXELS		0x01
#define   RGB640_8_PIXELS		0x02
#define RGB640_INTERLEAVE	0x09
#define RGB640_CONFIG		0x0a
#define   RGB640_CLOCK_BY_8		0xc0
#define RGB640_VGA		0x0b
#define   RGB640_FROM_VRAM		0x07	/* with a palette of 8 bits */
#define RGB640_DAC		0x0d
#define   RGB640_SHUNT			BIT(1)
#define   RGB640_DAC_ON			BIT(2)
#define RGB640_OUTPUT		0x0e
#define   RGB640_USUAL_OUTPUT		0x05
#define RGB640_SYNC		0x0f
#define RGB640_N		0x10
#define RGB640_M		0x11
#define RGB640_P		0x12	/* doubled */
#define RGB640_PLL		0x13
#define   RGB640_PLL_LOW		BIT(0)
#define   RGB640_PLL_ON			BIT(2)
#define RGB640_AUX_PLL		0x17
#define RGB640_CURSOR		0x4b
#define   RGB640_NO_CURSOR		0x08
#define RGB640_CROSSHAIR	0x57
#define RGB640_MASK(n)		(0xf0 + (n))
#define RGB640_DIAGNOSTICS	0xfa
#define   RGB640_USUAL_DIAGNOSTICS	0x07
/* Each window has four bytes in each table. */
#define RGB640_WINDOW(n)	(0x100 + 4 * (n))
#define   RGB640_565			0x05
#define   RGB640_8888			0x09
#define   RGB640_1555			0x0e
#define RGB640_OVERLAY(n)	(0x200 + 4 * (n))
#define   RGB640_NO_OVERLAY		0x44	/* the last byte */
#define RGB640_WINDOWS		16
/* Behind a Delta it has the RGB526's. */
#define RGB640_REFERENCE_KHZ	28322

static inline u32 glint_ibm_khz(u32 reference_khz, u32 m, u32 n, u32 p)
{
	return reference_khz * (m + 1) / ((n + 1) * (p ? 2 * p : 1));
}

/* TI's TVP3026 and TVP3030, whose index is at GLINT_DAC_ADDRESS. */
#define GLINT_TVP_DATA		0x4050

#define TVP_CURSOR		0x06
#define TVP_LATCH		0x0f
#define   TVP_USUAL_LATCH		0x06
#define TVP_COLOR		0x18	/* these look each channel up in the palette */
#define   TVP_1555			0x44
#define   TVP_565			0x45
#define   TVP_8888			0x46
#define TVP_MULTIPLEX		0x19
#define   TVP_16_BITS			0x54
#define   TVP_32_BITS			0x5c
#define   TVP_WIDE_BUS			BIT(0)
#define TVP_CLOCK		0x1a
#define   TVP_FROM_PLL			0x05
#define   TVP3030_CLOCK_16		BIT(7)	/* X sets it for 16 bits a pixel */
#define TVP_PAGE		0x1c
#define TVP_GENERAL		0x1d
#define   TVP_USUAL_GENERAL		0x10
#define TVP_MISC		0x1e
#define   TVP_DAC_OFF			BIT(0)
#define   TVP_MISC_16			0x2c
#define   TVP_MISC_32			0x3c
#define TVP_PLL_INDEX		0x2c	/* two bits for each PLL: N, M, P, then its status */
#define   TVP_PLLS_AT_P			0x22
#define TVP_PIXEL_PLL		0x2d	/* a write advances its index */
#define   TVP_N_BITS			0xc0
#define   TVP_PIXEL_STOPPED		0x3c	/* in P */
#define   TVP_PLL_RUNS			BIT(7)
#define   TVP_PLL_LOCKED		BIT(6)	/* in the status */
#define TVP_LOOP_PLL		0x2f
#define   TVP_LOOP_STOPPED		0x70
#define TVP_KEY(n)		(0x30 + (n))
#define TVP_KEY_MODE		0x38
#define   TVP_USUAL_KEY_MODE		0x10
#define TVP_LOOP_CLOCK		0x39	/* with Q, in the low three bits */
#define   TVP_LOOP_CLOCK_FIRST		0x30
#define   TVP_USUAL_LOOP_CLOCK		0x38
#define TVP_SENSE		0x3a
#define TVP_ID			0x3f
#define   TVP3026			0x26
#define   TVP3030			0x30

#define TVP_REFERENCE_KHZ	14318
#define TVP_MIN_VCO_KHZ		110000
/* The registers hold this less each divider. */
#define TVP_DIVIDER_BASE	65

static inline u32 glint_tvp_vco_khz(u32 feedback, u32 divider)
{
	return 8 * TVP_REFERENCE_KHZ * feedback / divider;
}

#endif
