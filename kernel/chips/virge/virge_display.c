// SPDX-License-Identifier: MIT
/* The ViRGE's pixel clock, CRTC extensions and DDC lines. */

#include <linux/delay.h>

#include <drm/drm_fourcc.h>

#include "virge_drv.h"

#define VIRGE_MAX_COLUMN	511
#define VIRGE_MAX_LINE		2047
#define VIRGE_SHORT_BLANK	64
#define VIRGE_SHORT_SYNC	32
#define VIRGE_PLL_SETTLE_US	1000

struct virge_pll {
	u8 m, n, r;
};

static bool virge_find_pll(const struct virge_variant *variant, u32 khz, struct virge_pll *pll)
{
	u32 best = U32_MAX;
	u32 n, r = 0, vco;

	while (r < variant->max_shift && khz << r < variant->vco_min)
		r++;
	vco = khz << r;
	if (vco < variant->vco_min)
		return false;

	for (n = 1; n <= FIELD_MAX(VIRGE_PLL_N); n++) {
		u32 m = DIV_ROUND_CLOSEST(vco * (n + 2), VIRGE_PLL_REFERENCE_KHZ) - 2;
		u32 error = abs((int)(VIRGE_PLL_REFERENCE_KHZ * (m + 2) / (n + 2) - vco));

		if (m <= FIELD_MAX(VIRGE_PLL_M) && error < best) {
			*pll = (struct virge_pll) { .m = m, .n = n, .r = r };
			best = error;
		}
	}

	return best <= vco / MIPLESS_CLOCK_TOLERANCE;
}

void virge_load_clocks(struct virge *virge)
{
	mipless_sr_update(&virge->vga, VIRGE_SR_CLOCK, VIRGE_SR_CLOCK_LOAD, 0);
	mipless_sr_update(&virge->vga, VIRGE_SR_CLOCK, VIRGE_SR_CLOCK_LOAD, VIRGE_SR_CLOCK_LOAD);
	mipless_sr_update(&virge->vga, VIRGE_SR_CLOCK, VIRGE_SR_CLOCK_LOAD, 0);
	fsleep(VIRGE_PLL_SETTLE_US);
}

static void virge_set_pll(struct virge *virge, const struct virge_pll *pll)
{
	struct mipless_vga *vga = &virge->vga;
	u8 shift = FIELD_PREP(VIRGE_PLL_R, pll->r);

	if (virge->variant->gx2_pll) {
		shift = FIELD_PREP(VIRGE_PLL_GX2_R, pll->r & 3);
		mipless_sr_write(vga, VIRGE_SR_DCLK_R_HIGH, pll->r >> 2);
	}
	mipless_sr_write(vga, VIRGE_SR_DCLK_NR, FIELD_PREP(VIRGE_PLL_N, pll->n) | shift);
	mipless_sr_write(vga, VIRGE_SR_DCLK_M, pll->m);
	virge_load_clocks(virge);
}

static enum drm_mode_status virge_mode_valid(struct mipless_device *mdev,
					     const struct drm_display_mode *mode)
{
	const struct virge_variant *variant = to_virge(mdev)->variant;
	struct mipless_vga_timing timing;
	enum drm_mode_status status;
	struct virge_pll pll;

	status = mipless_vga_timing(mode, variant->column, &timing);
	if (status != MODE_OK)
		return status;

	if (timing.h_total >= VIRGE_MAX_COLUMN || timing.h_sync_start > VIRGE_MAX_COLUMN)
		return MODE_BAD_HVALUE;
	if (timing.v_total > VIRGE_MAX_LINE)
		return MODE_BAD_VVALUE;
	if (timing.h_blank_end - timing.h_blank_start > 2 * VIRGE_SHORT_BLANK)
		return MODE_HBLANK_WIDE;
	if (timing.h_sync_end - timing.h_sync_start > 2 * VIRGE_SHORT_SYNC)
		return MODE_HSYNC_WIDE;

	return virge_find_pll(variant, mode->clock, &pll) ? MODE_OK : MODE_CLOCK_RANGE;
}

static void virge_set_overflow(struct mipless_vga *vga, const struct mipless_vga_timing *timing)
{
	/* The display FIFO refills from about halfway between sync and the line's end. */
	u32 fetch = min(max((timing->h_total + timing->h_sync_start + 1) / 2 + 2,
			    timing->h_sync_start + 4), timing->h_total + 1);
	u8 h = mipless_vga_overflow(timing->h_total, 8, VIRGE_H_TOTAL) |
	       mipless_vga_overflow(timing->h_display, 8, VIRGE_H_DISPLAY) |
	       mipless_vga_overflow(timing->h_blank_start, 8, VIRGE_H_BLANK_START) |
	       mipless_vga_overflow(timing->h_sync_start, 8, VIRGE_H_SYNC_START) |
	       mipless_vga_overflow(fetch, 8, VIRGE_H_FETCH);
	u8 v = mipless_vga_overflow(timing->v_total, 10, VIRGE_V_TOTAL) |
	       mipless_vga_overflow(timing->v_display, 10, VIRGE_V_DISPLAY | VIRGE_V_BLANK_START) |
	       mipless_vga_overflow(timing->v_sync_start, 10, VIRGE_V_SYNC_START);

	if (timing->h_sync_end - timing->h_sync_start > VIRGE_SHORT_SYNC)
		h |= VIRGE_H_SYNC_LONG;

	mipless_cr_write(vga, VIRGE_CR_FETCH, fetch);
	mipless_cr_write(vga, VIRGE_CR_H_OVERFLOW, h);
	mipless_cr_write(vga, VIRGE_CR_V_OVERFLOW, v | VIRGE_V_LINE_COMPARE);
}

static void virge_enable(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	struct virge *virge = to_virge(mdev);
	struct mipless_vga *vga = &virge->vga;
	struct mipless_vga_timing timing;
	struct virge_pll pll = { };

	/* Both passed in virge_mode_valid(). */
	mipless_vga_timing(mode, virge->variant->column, &timing);
	virge_find_pll(virge->variant, mode->clock, &pll);

	/* No driver that ran on a card sets VIRGE_H_BLANK_LONG. A black border fills the rest. */
	timing.h_blank_end = min(timing.h_blank_end, timing.h_blank_start + VIRGE_SHORT_BLANK - 1);

	if (virge->variant->prepare_mode)
		virge->variant->prepare_mode(vga);
	mipless_vga_set_timing(vga, &timing);
	virge_set_overflow(vga, &timing);

	virge_set_pll(virge, &pll);

	/* Every format of the chips that have these registers takes two bytes. */
	if (virge->variant->line_fetch) {
		u32 fetches = DIV_ROUND_UP(mode->hdisplay * 2, 8);

		mipless_cr_write(vga, VIRGE_CR_LINE_LOW, fetches);
		mipless_cr_write(vga, VIRGE_CR_LINE_HIGH, VIRGE_CR_LINE_HIGH_ON | fetches >> 8);
	}

	/* The colour mode sets the width of a column, even while the screen is dark. */
	mipless_cr_write(vga, VIRGE_CR_COLOR,
			 FIELD_PREP(VIRGE_CR_COLOR_MODE, virge->variant->color_565));
	mipless_cr_write(vga, VIRGE_CR_SYNC, 0);
}

static void virge_disable(struct mipless_device *mdev)
{
	struct mipless_vga *vga = &to_virge(mdev)->vga;

	mipless_vga_screen(vga, false);
	mipless_cr_write(vga, VIRGE_CR_SYNC, VIRGE_CR_SYNC_H_OFF | VIRGE_CR_SYNC_V_OFF);
}

static u8 virge_color_mode(const struct virge_variant *variant, u32 format)
{
	switch (format) {
	case DRM_FORMAT_XRGB1555:
		return variant->color_1555;
	case DRM_FORMAT_RGB888:
		return VIRGE_COLOR_TRUE;
	default:
		return variant->color_565;
	}
}

static void virge_scanout(struct mipless_device *mdev, const struct mipless_scanout *scanout)
{
	struct virge *virge = to_virge(mdev);
	struct mipless_vga *vga = &virge->vga;
	u32 start, pitch;
	u8 color;

	if (!scanout) {
		mipless_vga_screen(vga, false);
		return;
	}

	start = scanout->address / 4;
	pitch = scanout->pitch / 8;
	color = virge_color_mode(virge->variant, scanout->format);
	mipless_cr_write(vga, VIRGE_CR_COLOR, FIELD_PREP(VIRGE_CR_COLOR_MODE, color));
	mipless_cr_write(vga, VGA_CRTC_OFFSET, pitch);
	mipless_cr_write(vga, VIRGE_CR_PITCH_HIGH,
			 FIELD_PREP(VIRGE_CR_PITCH_HIGH_BITS, pitch >> 8));

	/* After the pitch, as older address bits share a register with it. */
	mipless_cr_write(vga, VIRGE_CR_START_HIGH, start >> 16);
	mipless_cr_write(vga, VGA_CRTC_START_HI, start >> 8);
	mipless_cr_write(vga, VGA_CRTC_START_LO, start);

	mipless_vga_screen(vga, true);
}

static u8 virge_serial_read(struct virge *virge)
{
	if (virge->variant->ddc_in_crtc)
		return mipless_cr_read(&virge->vga, VIRGE_CR_SERIAL);

	return readb(virge->mmio + VIRGE_SERIAL);
}

static void virge_serial_write(struct virge *virge, u8 value)
{
	if (virge->variant->ddc_in_crtc)
		mipless_cr_write(&virge->vga, VIRGE_CR_SERIAL, value | VIRGE_SERIAL_ON);
	else
		writeb(value | VIRGE_SERIAL_ON, virge->mmio + VIRGE_SERIAL);
}

/* Some boards share the serial port's pins with a connector, through a multiplexer. */
void virge_ddc_start(struct virge *virge)
{
	mipless_sr_update(&virge->vga, VIRGE_SR_SYNC, VIRGE_SR_SYNC_PINS, virge->variant->ddc_pins);
	mipless_cr_update(&virge->vga, VIRGE_CR_OUTPUTS, VIRGE_CR_OUTPUTS_DDC, U8_MAX);
	virge_serial_write(virge, VIRGE_SERIAL_SCL_OUT | VIRGE_SERIAL_SDA_OUT);
}

static void virge_ddc_set(struct mipless_device *mdev, enum mipless_ddc_line line, bool high)
{
	u8 bit = line == MIPLESS_DDC_SCL ? VIRGE_SERIAL_SCL_OUT : VIRGE_SERIAL_SDA_OUT;
	struct virge *virge = to_virge(mdev);

	virge_serial_write(virge, (virge_serial_read(virge) & ~bit) | (high ? bit : 0));
}

static bool virge_ddc_get(struct mipless_device *mdev, enum mipless_ddc_line line)
{
	u8 bit = line == MIPLESS_DDC_SCL ? VIRGE_SERIAL_SCL_IN : VIRGE_SERIAL_SDA_IN;

	return virge_serial_read(to_virge(mdev)) & bit;
}

const struct mipless_display_funcs virge_display_funcs = {
	.mode_valid = virge_mode_valid,
	.enable = virge_enable,
	.disable = virge_disable,
	.scanout = virge_scanout,
	.enable_vblank = mipless_irq_enable_vblank,
	.ddc_set = virge_ddc_set,
	.ddc_get = virge_ddc_get,
};
