/* SPDX-License-Identifier: MIT */
/* Registers and fields that other drivers use, and ours does not. */
#ifndef MIPLESS_MODEL_RADEON_REGS_H
#define MIPLESS_MODEL_RADEON_REGS_H

#include "chips/radeon/r100_regs.h"
#include "chips/radeon/r200_regs.h"
#include "chips/radeon/radeon_display_regs.h"

#define RADEON_IO_SIZE			0x100
#define RADEON_CP_BUSY			BIT(16)	/* in RADEON_RBBM_STATUS */
#define RADEON_SCRATCH_COUNT		6

/* From here to the end, writes pass through the FIFO. */
#define RADEON_ENGINE_FIRST		0x1400
#define RADEON_ENGINE_END		0x4000

#define RADEON_CRTC_DOUBLE_SCAN		BIT(0)	/* in RADEON_CRTC_GEN_CNTL */
#define RADEON_CRTC_INDEXED		2	/* of RADEON_CRTC_FORMAT */
#define RADEON_DAC_SENSE_ON		BIT(3)	/* in RADEON_DAC_CNTL */
#define RADEON_DAC_SENSED		BIT(7)
#define RADEON_FLIP_PENDING		BIT(30)	/* in RADEON_CRTC_OFFSET */
#define RADEON_FLIP_LOCK		BIT(31)
#define RADEON_CRTC_TILED		BIT(15)	/* in RADEON_CRTC_OFFSET_CNTL */
#define RADEON_M_SPLL_REF_FB_DIV	0x0a	/* behind RADEON_CLOCK_CNTL_INDEX */
#define RADEON_MCLK_CNTL		0x12

/* As the video BIOS left a real RV100. */
#define RADEON_POSTED_MEM_CNTL		0x00002e00
#define RADEON_POSTED_SDRAM_MODE	0x50320032
#define RADEON_POSTED_SPLL		0x014a4a0c
#define RADEON_POSTED_MCLK		0x0a350012

#define RADEON_SHADE_SOLID		0
#define RADEON_SNAP_EVEN		2
#define RADEON_SNAP_ODD			3
#define RADEON_COLOR_4444		15	/* of RADEON_COLOR_FORMAT */
#define RADEON_WRAP_HALF_BORDER		6	/* OpenGL's GL_CLAMP; a mirror may be added */
#define RADEON_WRAP_WHOLE_BORDER	BIT(31)	/* in TXFILTER: makes that GL_CLAMP_TO_BORDER */

#define R100_SET1_OWN_Q			BIT(26)	/* in R100_SE_COORD_FMT */
#define R200_SET_HAS_R(set)		BIT(16 + 2 * (set))	/* in R200_RE_CNTL */
#define R200_ROUTE			GENMASK(26, 24)	/* in R200_PP_TXFORMAT() */
#define R200_STAGES			7
#define R200_BIAS_A			BIT(17)	/* less a half; B and C follow, four bits on */
#define R200_DOUBLE_A			BIT(18)

#endif
