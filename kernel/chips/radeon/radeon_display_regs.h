/* SPDX-License-Identifier: MIT */
/* The Radeons' first CRTC, its clock, the outputs and their DDC wires. */
#ifndef RADEON_DISPLAY_REGS_H
#define RADEON_DISPLAY_REGS_H

#include "radeon_regs.h"

#define RADEON_CLOCK_CNTL_INDEX		0x0008
#define   RADEON_PLL_INDEX		GENMASK(5, 0)
#define   RADEON_PLL_WRITE		BIT(7)
#define   RADEON_PLL_DIV_SELECT		GENMASK(9, 8)	/* which RADEON_PPLL_DIV() is in use */
#define RADEON_CLOCK_CNTL_DATA		0x000c

#define RADEON_CRTC_GEN_CNTL		0x0050
#define   RADEON_CRTC_FORMAT		GENMASK(11, 8)	/* an enum radeon_format */
#define   RADEON_CRTC_EXTENDED		BIT(24)	/* not VGA */
#define   RADEON_CRTC_ON		BIT(25)
#define   RADEON_CRTC_NO_FETCH		BIT(26)
#define RADEON_CRTC_EXT_CNTL		0x0054
#define   RADEON_VGA_LINEAR		BIT(3)
#define   RADEON_CRTC_WIDE_COUNTER	BIT(6)
#define   RADEON_H_SYNC_OFF		BIT(8)
#define   RADEON_V_SYNC_OFF		BIT(9)
#define   RADEON_CRTC_DARK		BIT(10)
#define   RADEON_CRT_ON			BIT(15)
#define RADEON_DAC_CNTL			0x0058
#define   RADEON_DAC_LEVELS		GENMASK(2, 0)	/* the board's */
#define   RADEON_DAC_8BIT		BIT(8)
#define   RADEON_DAC_VGA_ADDRESS	BIT(13)
#define   RADEON_DAC_POWER_DOWN		BIT(15)
#define   RADEON_DAC_MASK		GENMASK(31, 24)
#define RADEON_CRTC_STATUS		0x005c
#define   RADEON_IN_VBLANK		BIT(0)
#define   RADEON_VBLANK_SEEN		BIT(1)	/* a 1 clears */
#define RADEON_GPIO_VGA_DDC		0x0060
#define   RADEON_DDC_SDA		BIT(0)	/* what a driven pin outputs */
#define   RADEON_DDC_SCL		BIT(1)
#define   RADEON_GPIO_INPUT(pin)	((pin) << 8)
#define   RADEON_GPIO_DRIVE(pin)	((pin) << 16)
#define RADEON_GPIO_DVI_DDC		0x0064	/* these three have the same bits */
#define RADEON_GPIO_MONID		0x0068
#define RADEON_GPIO_CRT2_DDC		0x006c
#define RADEON_DAC_CNTL2		0x007c
#define   RADEON_DAC_FROM_CRTC2		BIT(0)
#define   RADEON_DAC2_NOT_TV		BIT(1)
#define   RADEON_PALETTE_OF_CRTC2	BIT(5)
#define RADEON_PALETTE_INDEX		0x00b0
#define   RADEON_PALETTE_READ_INDEX	GENMASK(23, 16)
#define RADEON_PALETTE_DATA		0x00b4	/* 8 bits a channel; advances the index */
#define RADEON_PALETTE_30_DATA		0x00b8	/* 10 bits a channel, red on top */

#define RADEON_CRTC_H_TOTAL_DISP	0x0200
#define   RADEON_H_TOTAL		GENMASK(9, 0)	/* in 8 pixels, less one */
#define   RADEON_H_DISP			GENMASK(24, 16)
#define RADEON_CRTC_H_SYNC		0x0204
#define   RADEON_H_SYNC_START		GENMASK(12, 0)	/* in pixels, less 8 */
#define   RADEON_H_SYNC_WIDTH		GENMASK(21, 16)	/* in 8 pixels */
#define   RADEON_SYNC_NEGATIVE		BIT(23)
#define RADEON_CRTC_V_TOTAL_DISP	0x0208
#define   RADEON_V_TOTAL		GENMASK(10, 0)	/* less one */
#define   RADEON_V_DISP			GENMASK(26, 16)
#define RADEON_CRTC_V_SYNC		0x020c
#define   RADEON_V_SYNC_START		GENMASK(10, 0)	/* less one */
#define   RADEON_V_SYNC_WIDTH		GENMASK(20, 16)
#define RADEON_CRTC_VLINE		0x0210
#define   RADEON_CURRENT_LINE		GENMASK(26, 16)
#define RADEON_CRTC_FRAME		0x0214
#define RADEON_CRTC_OFFSET		0x0224	/* from RADEON_DISPLAY_BASE_ADDR; taken at vblank */
#define   RADEON_CRTC_ADDRESS		GENMASK(26, 3)
#define RADEON_CRTC_OFFSET_CNTL		0x0228	/* zero is untiled */
#define RADEON_CRTC_PITCH		0x022c	/* in 8 pixels; again from bit 16, for stereo */
#define RADEON_OVR_CLR			0x0230
#define RADEON_OVR_WID_LEFT_RIGHT	0x0234
#define RADEON_OVR_WID_TOP_BOTTOM	0x0238
#define RADEON_DISPLAY_BASE_ADDR	0x023c	/* in the engine's address map */
#define RADEON_FP_H_TOTAL_DISP		0x0250	/* the panel's timing has the CRTC's fields */
#define RADEON_FP_V_TOTAL_DISP		0x0254
#define RADEON_FP_ACTIVE		0x0278	/* for a centred picture */
#define RADEON_CRTC_MORE_CNTL		0x027c
#define RADEON_FP_GEN_CNTL		0x0284
#define   RADEON_FP_ON			(BIT(0) | BIT(2))	/* with the TMDS transmitter */
#define   RADEON_FP_BLANK		BIT(1)
#define   RADEON_FP_24_BITS		BIT(3)
#define   R200_FP_SOURCE		GENMASK(11, 10)	/* on the first R200; zero is this CRTC */
#define   RADEON_FP_FROM_CRTC2		BIT(13)	/* on the others */
#define   RADEON_FP_NO_SHADOW		GENMASK(17, 16)
#define   RADEON_FP_SHADOWS		(BIT(18) | GENMASK(24, 20) | BIT(26))
#define RADEON_FP2_GEN_CNTL		0x0288	/* the first R200's second DAC is on this port */
#define   RADEON_FP2_ON			(BIT(2) | BIT(25))
#define   RADEON_FP2_SINGLE_RATE	BIT(26)
#define RADEON_FP_H_STRETCH		0x028c
#define   RADEON_PANEL_WIDTH		GENMASK(24, 16)	/* in 8 pixels, less one */
#define   RADEON_STRETCH_ON		BIT(25)
#define   RADEON_H_STRETCH_KEPT		GENMASK(31, 28)
#define RADEON_FP_V_STRETCH		0x0290
#define   RADEON_PANEL_HEIGHT		GENMASK(23, 12)	/* less one */
#define   RADEON_V_STRETCH_KEPT		(BIT(24) | GENMASK(31, 28))
#define RADEON_TMDS_CNTL		0x02a4
#define   RADEON_TMDS_PLL_ON		BIT(0)	/* but off, on the first R100 and R200 */
#define   RADEON_TMDS_PLL_RESET		BIT(1)
#define RADEON_TMDS_PLL_CNTL		0x02a8
#define   RADEON_TMDS_PLL_TUNING	GENMASK(19, 0)
#define   RV280_TMDS_PLL_INVERTED	BIT(22)	/* when read */
#define RADEON_FP_H_SYNC		0x02c4
#define RADEON_FP_V_SYNC		0x02c8
#define RADEON_GRPH_BUFFER_CNTL		0x02f0
#define   RADEON_GRPH_START		GENMASK(6, 0)	/* in 16 bytes */
#define   RADEON_GRPH_STOP		GENMASK(14, 8)
#define   RADEON_GRPH_CRITICAL		GENMASK(22, 16)	/* zero: always urgent */
#define   RADEON_GRPH_MODES		GENMASK(31, 28)
#define   RADEON_GRPH_BUFFER_SIZE	BIT(29)
#define RADEON_GENMO_WRITE		0x03c2	/* bytes */
#define RADEON_GENMO_READ		0x03cc
#define   RADEON_VGA_RAM		BIT(1)
#define RADEON_CRTC2_GEN_CNTL		0x03f8	/* not on the first R100 */
#define   RADEON_CRT2_ON		BIT(7)
#define   RADEON_CRTC2_DARK		BIT(23)
#define   RADEON_CRTC2_NO_FETCH		BIT(26)
#define RADEON_OV0_SCALE_CNTL		0x0420
#define RADEON_SUBPIC_CNTL		0x0540
#define RADEON_DAC2_CNTL		0x088c	/* the second DAC, which also serves TV */
#define   RADEON_DAC2_RUNNING		GENMASK(1, 0)
#define   RADEON_DAC2_PEDESTAL		BIT(2)
#define   RADEON_DAC2_ASLEEP		(BIT(6) | GENMASK(26, 24))
#define   RADEON_DAC2_STANDARD		GENMASK(9, 8)
#define   RADEON_DAC2_VGA		2
#define   RADEON_DAC2_LEVELS		GENMASK(23, 16)	/* the board's */
#define RADEON_CAP0_TRIG_CNTL		0x0950
#define RADEON_CAP1_TRIG_CNTL		0x09c0
#define RADEON_SURFACE_CNTL		0x0b00
#define   RADEON_SURFACES_OFF		BIT(8)	/* the CPU sees memory as it is */
#define RADEON_VIPH_CONTROL		0x0c40
#define RADEON_DAC_MACRO_CNTL		0x0d04
#define   RADEON_DAC_CHANNELS_OFF	GENMASK(18, 16)
#define RADEON_DISP_HW_DEBUG		0x0d14
#define   RADEON_DAC2_FROM_CRTC1	BIT(5)
#define RADEON_DISP_MERGE_CNTL		0x0d60
#define   RADEON_RGB_OFFSET		BIT(8)
#define RADEON_DISP_OUTPUT_CNTL		0x0d64
#define   RADEON_DAC_SOURCE		GENMASK(1, 0)	/* on the first R200; zero is this CRTC */

/* Behind RADEON_CLOCK_CNTL_INDEX. The pixel clock is reference * feedback / divider / post. */
#define RADEON_PPLL_CNTL		0x02
#define   RADEON_PPLL_RESET		BIT(0)
#define   RADEON_PPLL_SLEEP		BIT(1)
#define   RADEON_PPLL_GAIN		GENMASK(13, 11)
#define   RADEON_PPLL_ATOMIC		GENMASK(17, 16)	/* dividers wait for RADEON_PPLL_UPDATE */
#define RADEON_PPLL_REF_DIV		0x03
#define   RADEON_PPLL_DIVIDER		GENMASK(9, 0)
#define   RADEON_PPLL_UPDATE		BIT(15)	/* clears itself */
#define RADEON_PPLL_DIV(n)		(0x04 + (n))
#define   RADEON_PPLL_FEEDBACK		GENMASK(10, 0)
#define   RADEON_PPLL_POST		GENMASK(18, 16)
#define   RADEON_PPLL_POSTS		{ 1, 2, 4, 8, 3, 16, 6, 12 }
#define RADEON_VCLK_ECP_CNTL		0x08
#define   RADEON_VCLK_SOURCE		GENMASK(1, 0)
#define   RADEON_VCLK_FROM_BUS		0
#define   RADEON_VCLK_FROM_PLL		3
#define RADEON_HTOTAL_CNTL		0x09	/* the total's low three bits */
#define RADEON_SCLK_CNTL		0x0d
#define   RADEON_FORCE_DISP2		BIT(15)
#define   RADEON_FORCE_CP		BIT(16)
#define   RADEON_FORCE_DISP1		BIT(18)
#define   RADEON_FORCE_VIP		BIT(23)
#define RADEON_CLK_PWRMGT_CNTL		0x14
#define   RADEON_MC_BUSY		BIT(16)
#define   RADEON_DLL_READY		BIT(19)
#define   RADEON_CLOCK_DEBUG		BIT(24)

/* What holds where no video BIOS says otherwise. */
#define RADEON_REFERENCE_KHZ		27000
#define RADEON_VCO_MIN_KHZ		125000
#define RADEON_VCO_MAX_KHZ		350000

#endif
