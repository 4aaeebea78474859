// SPDX-License-Identifier: MIT
/* The Rage's own CRTC, its pixel clock, display FIFO and palette. */

#include <linux/delay.h>

#include <drm/drm_fourcc.h>

#include "mach64_drv.h"

#define MACH64_FEEDBACK_MIN	128
#define MACH64_FEEDBACK_MAX	255
#define MACH64_POST_LOG2_MAX	3
#define MACH64_VCO_MAX_HZ	230000000
#define MACH64_CRTC_RUNNING	(MACH64_CRTC_EXTENDED | MACH64_CRTC_ON | MACH64_CRTC_VGA_LINEAR)

struct mach64_clock {
	u32 feedback;
	u32 post_log2;
};

u8 mach64_pll_read(struct mach64 *mach64, u8 index)
{
	writeb(FIELD_PREP(MACH64_PLL_INDEX, index), mach64->regs + MACH64_PLL_ADDR);
	return readb(mach64->regs + MACH64_PLL_DATA);
}

void mach64_pll_write(struct mach64 *mach64, u8 index, u8 value)
{
	u8 address = FIELD_PREP(MACH64_PLL_INDEX, index);

	writeb(address | MACH64_PLL_WRITE, mach64->regs + MACH64_PLL_ADDR);
	writeb(value, mach64->regs + MACH64_PLL_DATA);
	writeb(address, mach64->regs + MACH64_PLL_ADDR);
}

void mach64_pll_update(struct mach64 *mach64, u8 index, u8 clear, u8 set)
{
	mach64_pll_write(mach64, index, (mach64_pll_read(mach64, index) & ~clear) | set);
}

/* Nothing handles the interrupt for a panel being plugged in, so that is turned off too. */
static void mach64_lcd_select(struct mach64 *mach64, u8 index)
{
	mach64_update(mach64, MACH64_LCD_INDEX, MACH64_LCD_REGISTER | MACH64_LCD_PLUG_INTERRUPT,
		      index);
}

u32 mach64_lcd_read(struct mach64 *mach64, u8 index)
{
	mach64_lcd_select(mach64, index);
	return mach64_read(mach64, MACH64_LCD_DATA);
}

void mach64_lcd_write(struct mach64 *mach64, u8 index, u32 value)
{
	mach64_lcd_select(mach64, index);
	mach64_write(mach64, MACH64_LCD_DATA, value);
}

/*
 * Boards have one of two crystals. The BIOS picks the divider so that the largest
 * feedback gives about the fastest clock, which tells them apart.
 */
void mach64_display_init(struct mach64 *mach64)
{
	u32 divider = mach64_pll_read(mach64, MACH64_PLL_REF_DIV);
	s32 wanted = MACH64_VCO_MAX_HZ / (2 * MACH64_FEEDBACK_MAX) * divider;
	bool fast = abs(wanted - MACH64_FAST_REFERENCE_HZ) < abs(wanted - MACH64_REFERENCE_HZ);

	mach64->clock_step = 2 * (fast ? MACH64_FAST_REFERENCE_HZ : MACH64_REFERENCE_HZ) / divider;
	mach64_flip_init(&mach64->flip);
}

static bool mach64_find_clock(struct mach64 *mach64, u32 khz, struct mach64_clock *clock)
{
	for (clock->post_log2 = 0; clock->post_log2 <= MACH64_POST_LOG2_MAX; clock->post_log2++) {
		clock->feedback = DIV_ROUND_CLOSEST_ULL(khz * 1000ULL << clock->post_log2,
							mach64->clock_step);
		if (clock->feedback >= MACH64_FEEDBACK_MIN)
			return clock->feedback <= MACH64_FEEDBACK_MAX;
	}

	return false;
}

static enum drm_mode_status mach64_mode_valid(struct mipless_device *mdev,
					      const struct drm_display_mode *mode)
{
	struct mach64_clock clock;

	if (mode->hdisplay % 8 || mode->hdisplay / 8 - 1 > FIELD_MAX(MACH64_H_DISP) ||
	    DIV_ROUND_UP(mode->htotal, 8) - 1 > FIELD_MAX(MACH64_H_TOTAL))
		return MODE_BAD_HVALUE;
	if (mode->vtotal - 1 > FIELD_MAX(MACH64_V_TOTAL))
		return MODE_BAD_VVALUE;

	return mach64_find_clock(to_mach64(mdev), mode->clock, &clock) ? MODE_OK : MODE_CLOCK_RANGE;
}

/* Both clocks come from one reference, so their dividers alone give the ratio. */
static u32 mach64_xclk_ratio(struct mach64 *mach64, const struct mach64_clock *clock)
{
	static const u8 posts[] = { 1, 2, 4, 8, 3, 1, 1, 1 };
	u8 cntl = mach64_pll_read(mach64, MACH64_PLL_EXT_CNTL);
	u32 xclk = mach64_pll_read(mach64, MACH64_PLL_MCLK_FB_DIV);

	if (cntl & MACH64_MCLK_FB_TIMES_4)
		xclk *= 2;

	return (xclk << (16 + clock->post_log2)) /
	       (clock->feedback * posts[FIELD_GET(MACH64_XCLK_SOURCE, cntl)]);
}

static void mach64_set_clock(struct mach64 *mach64, u32 khz)
{
	struct mach64_clock clock;

	mach64_find_clock(mach64, khz, &clock);
	writeb(MACH64_CLOCK | MACH64_CLOCK_STROBE, mach64->regs + MACH64_CLOCK_CNTL);
	mach64_pll_write(mach64, MACH64_PLL_VCLK_CNTL, MACH64_VCLK_FROM_PLL | MACH64_VCLK_RESET);
	mach64_pll_update(mach64, MACH64_PLL_VCLK_POST_DIV, 3 << 2 * MACH64_CLOCK,
			  clock.post_log2 << 2 * MACH64_CLOCK);
	mach64_pll_update(mach64, MACH64_PLL_EXT_CNTL, MACH64_VCLK_POST_HIGH(MACH64_CLOCK), 0);
	mach64_pll_update(mach64, MACH64_PLL_EXT_VPLL_CNTL, MACH64_EXT_VPLL_ON, 0);
	mach64_pll_write(mach64, MACH64_PLL_VCLK_FB_DIV(MACH64_CLOCK), clock.feedback);
	mach64_pll_write(mach64, MACH64_PLL_VCLK_CNTL, MACH64_VCLK_FROM_PLL);
	fsleep(MACH64_PLL_LOCK_US);

	mach64->xclk_ratio = mach64_xclk_ratio(mach64, &clock);
}

static u32 mach64_sync(u32 width, bool negative)
{
	return FIELD_PREP(MACH64_SYNC_WIDTH, clamp_t(u32, width, 1, FIELD_MAX(MACH64_SYNC_WIDTH))) |
	       (negative ? MACH64_SYNC_NEGATIVE : 0);
}

static void mach64_run_dark(struct mach64 *mach64, const struct drm_display_mode *mode, u32 flags)
{
	u32 columns = DIV_ROUND_CLOSEST(mode->htotal, 8);
	u32 start = mode->hsync_start / 8 - 1;

	mach64->flip.line_ns = div_u64(mul_u32_u32(columns * 8, NSEC_PER_MSEC), mode->clock);
	mach64_set_clock(mach64, mode->clock);
	mach64_write(mach64, MACH64_CRTC_H_TOTAL_DISP,
		     FIELD_PREP(MACH64_H_TOTAL, columns - 1) |
		     FIELD_PREP(MACH64_H_DISP, mode->hdisplay / 8 - 1));
	mach64_write(mach64, MACH64_CRTC_H_SYNC,
		     FIELD_PREP(MACH64_H_SYNC_START, start) |
		     FIELD_PREP(MACH64_H_SYNC_START_HIGH, start >> 8) |
		     FIELD_PREP(MACH64_H_SYNC_DELAY, mode->hsync_start % 8) |
		     mach64_sync((mode->hsync_end - mode->hsync_start) / 8,
				 mode->flags & DRM_MODE_FLAG_NHSYNC));
	mach64_write(mach64, MACH64_CRTC_V_TOTAL_DISP,
		     FIELD_PREP(MACH64_V_TOTAL, mode->vtotal - 1) |
		     FIELD_PREP(MACH64_V_DISP, mode->vdisplay - 1));
	mach64_write(mach64, MACH64_CRTC_V_SYNC,
		     FIELD_PREP(MACH64_V_SYNC_START, mode->vsync_start - 1) |
		     mach64_sync(mode->vsync_end - mode->vsync_start,
				 mode->flags & DRM_MODE_FLAG_NVSYNC));
	mach64_write(mach64, MACH64_CRTC_GEN_CNTL, MACH64_CRTC_RUNNING | MACH64_CRTC_DARK |
		     FIELD_PREP(MACH64_CRTC_FORMAT, MACH64_FORMAT_565) | flags);
}

static void mach64_enable(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	mach64_run_dark(to_mach64(mdev), mode, 0);
}

/* Counts VGA's frames, but sends the monitor nothing. */
void mach64_display_run_unseen(struct mipless_device *mdev)
{
	static const struct drm_display_mode vga = {
		DRM_MODE("", 0, 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525, 0, 0)
	};

	mach64_run_dark(to_mach64(mdev), &vga, MACH64_CRTC_H_SYNC_OFF | MACH64_CRTC_V_SYNC_OFF);
}

static void mach64_disable(struct mipless_device *mdev)
{
	mach64_flip_cancel(&to_mach64(mdev)->flip);
	mach64_write(to_mach64(mdev), MACH64_CRTC_GEN_CNTL, MACH64_CRTC_EXTENDED |
		     MACH64_CRTC_DARK | MACH64_CRTC_H_SYNC_OFF | MACH64_CRTC_V_SYNC_OFF);
}

/*
 * The chip does not watch its display FIFO. It is told how many memory clocks an
 * entry lasts, and at how many clocks' worth of pixels to start and stop refilling.
 */
static void mach64_set_fifo(struct mach64 *mach64, u32 cpp)
{
	static const struct {
		u8 latency, page_fault;
	} types[8] = {
		[0] = { 11, 3 }, [MACH64_DRAM] = { 8, 2 }, [MACH64_EDO] = { 8, 1 },
		[MACH64_PSEUDO_EDO] = { 8, 1 }, [MACH64_SDRAM] = { 10, 1 },
		[MACH64_SGRAM] = { 8, 3 }, [MACH64_WRAM ... 7] = { 11, 3 },
	};
	const struct mach64_variant *variant = mach64->variant;
	u32 type = FIELD_GET(MACH64_MEM_TYPE, mach64_read(mach64, MACH64_CONFIG_STAT0));
	u32 timing = mach64_read(mach64, MACH64_MEM_CNTL);
	u32 precharge = FIELD_GET(MACH64_MEM_TRP, timing) + 2;
	u32 page_fault = precharge + FIELD_GET(MACH64_MEM_TRCD, timing) +
			 FIELD_GET(MACH64_MEM_TCRD, timing) + variant->extra_page_fault +
			 types[type].page_fault;
	u32 ras = max_t(u32, precharge + FIELD_GET(MACH64_MEM_TRAS, timing) + variant->extra_ras,
			page_fault + 1);
	u32 entry = mach64->xclk_ratio * 8 / cpp;
	u32 precision = clamp(fls(entry * variant->display_fifo >> 16) - 5, 0, 6);
	u32 off = entry * (variant->display_fifo - 1) >> 16;
	u32 on = max(DIV_ROUND_UP(entry, 1 << 16), ras) + 2 * ras + page_fault + 1;

	on = min(on, off - DIV_ROUND_UP(entry, 1 << 16));
	mach64_write(mach64, MACH64_DSP_CONFIG,
		     FIELD_PREP(MACH64_DSP_CLOCKS_PER_ENTRY, (entry >> (5 + precision)) + 1) |
		     FIELD_PREP(MACH64_DSP_LATENCY, types[type].latency) |
		     FIELD_PREP(MACH64_DSP_PRECISION, precision));
	mach64_write(mach64, MACH64_DSP_ON_OFF,
		     FIELD_PREP(MACH64_DSP_ON, on << (6 - precision)) |
		     FIELD_PREP(MACH64_DSP_OFF, off << (6 - precision)));
}

/* Direct colour goes through the palette too. */
static void mach64_set_palette(struct mach64 *mach64, u32 format)
{
	u32 i;

	writeb(0, mach64->regs + MACH64_DAC_WRITE_INDEX);
	for (i = 0; i < 256; i++) {
		u32 color = mipless_direct_color(format, i);

		writeb(color >> 16, mach64->regs + MACH64_DAC_DATA);
		writeb(color >> 8, mach64->regs + MACH64_DAC_DATA);
		writeb(color, mach64->regs + MACH64_DAC_DATA);
	}
}

static void mach64_scanout(struct mipless_device *mdev, const struct mipless_scanout *scanout)
{
	struct mach64 *mach64 = to_mach64(mdev);
	u32 format, cpp, cntl, off_pitch;

	if (!scanout) {
		mach64_update(mach64, MACH64_CRTC_GEN_CNTL, 0, MACH64_CRTC_DARK);
		return;
	}

	format = scanout->format == DRM_FORMAT_XRGB8888 ? MACH64_FORMAT_8888 :
		 scanout->format == DRM_FORMAT_XRGB1555 ? MACH64_FORMAT_1555 : MACH64_FORMAT_565;
	cpp = mach64_format_cpp(format);
	cntl = MACH64_CRTC_RUNNING | FIELD_PREP(MACH64_CRTC_FORMAT, format);
	off_pitch = FIELD_PREP(MACH64_OFFSET, scanout->address >> MACH64_OFFSET_SHIFT) |
		    FIELD_PREP(MACH64_PITCH, scanout->pitch / cpp / 8);

	if ((mach64_read(mach64, MACH64_CRTC_GEN_CNTL) ^ cntl) &
	    (MACH64_CRTC_FORMAT | MACH64_CRTC_DARK)) {
		mach64_flip_now(mach64, off_pitch);
		mach64_set_fifo(mach64, cpp);
		mach64_set_palette(mach64, scanout->format);
		mach64_write(mach64, MACH64_CRTC_GEN_CNTL, cntl);
	} else {
		mach64_flip_queue(mdev, off_pitch);
	}
}

const struct mipless_display_funcs mach64_display_funcs = {
	.mode_valid = mach64_mode_valid,
	.enable = mach64_enable,
	.disable = mach64_disable,
	.scanout = mach64_scanout,
	.enable_vblank = mipless_irq_enable_vblank,
	.ddc_set = mach64_ddc_set,
	.ddc_get = mach64_ddc_get,
};

/* While a panel is on, its timing and scaling would replace those of our modes. */
static void mach64_leave_panel(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	u32 cntl = mach64_lcd_read(mach64, MACH64_LCD_GEN_CNTL);
	u8 index;

	if (!(cntl & MACH64_LCD_PANEL_ON))
		return;

	dev_notice(mdev->drm.dev, "turning the flat panel off: only the VGA socket is driven\n");
	mach64_lcd_write(mach64, MACH64_LCD_GEN_CNTL,
			 (cntl & ~(MACH64_LCD_PANEL_ON | MACH64_LCD_SHADOWS)) | MACH64_LCD_CRT_ON);
	for (index = MACH64_LCD_H_STRETCH; index <= MACH64_LCD_V_STRETCH; index++)
		mach64_lcd_write(mach64, index,
				 mach64_lcd_read(mach64, index) & ~MACH64_LCD_STRETCH_ON);
}

void mach64_display_start(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	mach64_disable(mdev);
	if (mach64->variant->xl)
		mach64_leave_panel(mdev);
	mach64_update(mach64, MACH64_GEN_TEST_CNTL, MACH64_CURSOR_ON, 0);
	mach64_write(mach64, MACH64_OVR_CLR, 0);
	mach64_write(mach64, MACH64_OVR_WID_LEFT_RIGHT, 0);
	mach64_write(mach64, MACH64_OVR_WID_TOP_BOTTOM, 0);
	mach64_update(mach64, MACH64_DAC_CNTL, MACH64_DAC_POWER_DOWN, MACH64_DAC_8BIT);
	writeb(U8_MAX, mach64->regs + MACH64_DAC_MASK);
}
