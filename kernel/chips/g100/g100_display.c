// SPDX-License-Identifier: MIT
/* The G100's pixel clock, CRTC extensions, DAC and DDC lines. */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include <drm/drm_fourcc.h>

#include "g100_drv.h"

#define G100_COLUMN		8
#define G100_MAX_COLUMN		511
#define G100_MAX_WIDTH		2048
#define G100_MAX_LINE		2047
#define G100_MAX_BLANK		127
#define G100_MAX_SYNC		31

#define G100_VCO_MIN_KHZ	62000
#define G100_VCO_MAX_KHZ	220000
#define G100_PLL_MAX_M		6
#define G100_PLL_MIN_N		7
#define G100_PLL_LOCK_US	100000

#define G100_MEASURE_US		10000
#define G100_MEASURE_TRIES	10

u8 g100_dac_read(struct g100 *g100, u8 index)
{
	u8 value;

	spin_lock_irq(&g100->lock);
	writeb(index, g100->mmio + G100_DAC_INDEX);
	value = readb(g100->mmio + G100_DAC_DATA);
	spin_unlock_irq(&g100->lock);

	return value;
}

void g100_dac_write(struct g100 *g100, u8 index, u8 value)
{
	spin_lock_irq(&g100->lock);
	writeb(index, g100->mmio + G100_DAC_INDEX);
	writeb(value, g100->mmio + G100_DAC_DATA);
	spin_unlock_irq(&g100->lock);
}

static void g100_ext_write_locked(struct g100 *g100, u8 index, u8 value)
{
	lockdep_assert_held(&g100->lock);

	writeb(index, g100->vga.ports + G100_PORT_EXT_INDEX);
	writeb(value, g100->vga.ports + G100_PORT_EXT_DATA);
}

void g100_ext_write(struct g100 *g100, u8 index, u8 value)
{
	spin_lock_irq(&g100->lock);
	g100_ext_write_locked(g100, index, value);
	spin_unlock_irq(&g100->lock);
}

int g100_load_pll(struct g100 *g100, u8 first, const u8 *pll)
{
	unsigned int i;
	u8 status;

	for (i = 0; i < G100_PLL_STATUS; i++)
		g100_dac_write(g100, first + i, pll[i]);

	return read_poll_timeout(g100_dac_read, status, status & G100_PLL_LOCKED, 100,
				 G100_PLL_LOCK_US, true, g100, first + G100_PLL_STATUS);
}

static bool g100_find_pll(u32 reference, u32 khz, u8 *pll)
{
	u32 best = U32_MAX;
	u32 m, post;

	for (post = 1; post <= G100_PLL_P_BITS + 1; post *= 2) {
		u32 vco = khz * post;
		u32 filter = vco < 100000 ? 0 : (vco - 60000) / 40000;

		if (vco < G100_VCO_MIN_KHZ || vco >= G100_VCO_MAX_KHZ)
			continue;

		for (m = 1; m <= G100_PLL_MAX_M; m++) {
			u32 n = DIV_ROUND_CLOSEST(vco * (m + 1), reference) - 1;
			u32 error = abs((int)(reference * (n + 1) / (m + 1) - vco)) / post;

			if (n < G100_PLL_MIN_N || n > G100_PLL_N_BITS || error >= best)
				continue;
			pll[G100_PLL_M] = m;
			pll[G100_PLL_N] = n;
			pll[G100_PLL_P] = (post - 1) | FIELD_PREP(G100_PLL_FILTER, filter);
			best = error;
		}
	}

	return best <= khz / MIPLESS_CLOCK_TOLERANCE;
}

static enum drm_mode_status g100_mode_valid(struct mipless_device *mdev,
					    const struct drm_display_mode *mode)
{
	struct mipless_vga_timing timing;
	enum drm_mode_status status;
	u8 pll[G100_PLL_STATUS];

	status = mipless_vga_timing(mode, G100_COLUMN, &timing);
	if (status != MODE_OK)
		return status;

	if (timing.h_total > G100_MAX_COLUMN || timing.h_sync_start > G100_MAX_COLUMN ||
	    mode->hdisplay > G100_MAX_WIDTH)
		return MODE_BAD_HVALUE;
	if (timing.v_total > G100_MAX_LINE)
		return MODE_BAD_VVALUE;
	if ((mode->htotal - mode->hdisplay) / G100_COLUMN > G100_MAX_BLANK)
		return MODE_HBLANK_WIDE;
	if (timing.h_sync_end - timing.h_sync_start > G100_MAX_SYNC)
		return MODE_HSYNC_WIDE;

	return g100_find_pll(to_g100(mdev)->reference_khz, mode->clock, pll) ? MODE_OK :
									       MODE_CLOCK_RANGE;
}

static void g100_set_timing(struct g100 *g100, const struct mipless_vga_timing *timing, u8 syncs)
{
	struct mipless_vga *vga = &g100->vga;
	u32 line = timing->v_display;

	mipless_vga_set_timing(vga, timing);

	/* The line interrupt, at the picture's last line, serves as vblank. */
	mipless_cr_write(vga, VGA_CRTC_LINE_COMPARE, line);
	mipless_cr_update(vga, VGA_CRTC_OVERFLOW, VGA_CR07_LINE_COMPARE,
			  mipless_vga_overflow(line, 8, U8_MAX));
	mipless_cr_update(vga, VGA_CRTC_MAX_SCAN, VGA_CR09_LINE_COMPARE,
			  mipless_vga_overflow(line, 9, U8_MAX));

	g100_ext_write(g100, G100_EXT_V,
		       FIELD_PREP(G100_V_TOTAL, timing->v_total >> 10) |
		       FIELD_PREP(G100_V_BLANK_START, line >> 10) |
		       FIELD_PREP(G100_V_SYNC_START, timing->v_sync_start >> 10) |
		       mipless_vga_overflow(line, 10, G100_V_DISPLAY | G100_V_LINE_COMPARE));
	g100_ext_write(g100, G100_EXT_H, syncs |
		       mipless_vga_overflow(timing->h_total, 8, G100_H_TOTAL) |
		       mipless_vga_overflow(timing->h_blank_start, 8, G100_H_BLANK_START) |
		       mipless_vga_overflow(timing->h_sync_start, 8, G100_H_SYNC_START) |
		       mipless_vga_overflow(timing->h_blank_end, 6, G100_H_BLANK_END));
}

/* The mode has passed g100_mode_valid(). */
static void g100_set_mode(struct mipless_device *mdev, const struct drm_display_mode *mode,
			  u8 syncs)
{
	const u8 clock = G100_X_CLOCK_PLL | G100_X_CLOCK_POWER;
	struct g100 *g100 = to_g100(mdev);
	struct mipless_vga_timing timing;
	u8 pll[G100_PLL_STATUS] = { };

	mipless_vga_timing(mode, G100_COLUMN, &timing);
	g100_find_pll(g100->reference_khz, mode->clock, pll);

	/* This CRTC acts a column after each count, and is given no border. */
	timing.h_blank_start--;
	timing.h_sync_start--;
	timing.h_sync_end--;
	timing.h_blank_end = mode->htotal / G100_COLUMN - 1;
	timing.v_sync_start--;
	timing.v_sync_end--;
	/* These totals give vertical stripes. */
	if (timing.h_blank_end % 8 == 4 || timing.h_blank_end % 8 == 6) {
		timing.h_total++;
		timing.h_blank_end++;
	}

	/* The clock must have stopped before its source changes. */
	g100_dac_write(g100, G100_X_CLOCK, g100_dac_read(g100, G100_X_CLOCK) | G100_X_CLOCK_OFF);
	g100_dac_write(g100, G100_X_CLOCK, clock | G100_X_CLOCK_OFF);
	g100_set_timing(g100, &timing, syncs);
	if (g100_load_pll(g100, G100_X_PIXEL_PLL, pll))
		dev_warn(mdev->drm.dev, "the pixel clock does not lock\n");
	g100_dac_write(g100, G100_X_CLOCK, clock);
}

static void g100_enable(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	g100_set_mode(mdev, mode, 0);
}

static void g100_darken(struct g100 *g100)
{
	mipless_vga_screen(&g100->vga, false);
	g100->format = 0;
}

static void g100_disable(struct mipless_device *mdev)
{
	g100_darken(to_g100(mdev));
	g100_ext_write(to_g100(mdev), G100_EXT_H, G100_H_SYNCS_OFF);
}

static u8 g100_widen(u32 value, unsigned int bits)
{
	return value >> bits ? 0 : value << (8 - bits) | value >> (2 * bits - 8);
}

/* Every channel indexes the palette, with just the bits that it has. */
static void g100_set_format(struct g100 *g100, u32 format)
{
	u8 cpp = drm_format_info(format)->cpp[0];
	unsigned int bits = cpp == 2 ? 5 : 8, green = bits, i;
	u8 depth = cpp == 2 ? G100_DEPTH_1555 : G100_DEPTH_8888;

	if (format == DRM_FORMAT_RGB565) {
		depth = G100_DEPTH_565;
		green++;
	}
	g100_dac_write(g100, G100_X_DEPTH, depth);
	g100_ext_write(g100, G100_EXT_MODE, G100_MODE_MGA | (cpp - 1));

	spin_lock_irq(&g100->lock);
	writeb(0, g100->mmio + G100_DAC_INDEX);
	for (i = 0; i < BIT(green); i++) {
		writeb(g100_widen(i, bits), g100->mmio + G100_DAC_PALETTE);
		writeb(g100_widen(i, green), g100->mmio + G100_DAC_PALETTE);
		writeb(g100_widen(i, bits), g100->mmio + G100_DAC_PALETTE);
	}
	spin_unlock_irq(&g100->lock);

	g100->format = format;
}

void g100_finish_flip(struct g100 *g100)
{
	if (g100->flip_waits)
		g100_ext_write_locked(g100, G100_EXT_ADDRESS, g100->flip);
	g100->flip_waits = false;
}

/* A new address shows from the next line, so a flip is finished at vblank. */
static void g100_scanout(struct mipless_device *mdev, const struct mipless_scanout *scanout)
{
	struct g100 *g100 = to_g100(mdev);
	struct mipless_vga *vga = &g100->vga;
	u32 start, pitch;
	bool flip;

	if (!scanout) {
		g100_darken(g100);
		return;
	}

	start = scanout->address / 8;
	pitch = scanout->pitch / 16;
	flip = scanout->format == g100->format &&
	       mipless_cr_read(vga, VGA_CRTC_OFFSET) == (u8)pitch;
	if (scanout->format != g100->format)
		g100_set_format(g100, scanout->format);

	/* A vblank must not load half of the address. */
	spin_lock_irq(&g100->lock);
	g100->flip_waits = false;
	spin_unlock_irq(&g100->lock);

	mipless_cr_write(vga, VGA_CRTC_OFFSET, pitch);
	mipless_cr_write(vga, VGA_CRTC_START_HI, start >> 8);
	mipless_cr_write(vga, VGA_CRTC_START_LO, start);

	spin_lock_irq(&g100->lock);
	g100->flip = FIELD_PREP(G100_EXT_START, start >> 16) |
		     FIELD_PREP(G100_EXT_PITCH, pitch >> 8);
	g100->flip_waits = true;
	if (!flip || !(g100->irqs & G100_IRQ_VLINE))
		g100_finish_flip(g100);
	spin_unlock_irq(&g100->lock);

	mipless_vga_screen(vga, true);
}

static void g100_enable_vblank(struct mipless_device *mdev, bool enable)
{
	struct g100 *g100 = to_g100(mdev);

	g100_write(g100, G100_ICLEAR, G100_IRQ_VLINE);
	g100_enable_irqs(g100, G100_IRQ_VLINE, enable ? G100_IRQ_VLINE : 0);
}

static u8 g100_ddc_pin(enum mipless_ddc_line line)
{
	return line == MIPLESS_DDC_SCL ? G100_PIN_SCL : G100_PIN_SDA;
}

/* The pins' data stays 0, so driving one pulls it low. */
static void g100_ddc_set(struct mipless_device *mdev, enum mipless_ddc_line line, bool high)
{
	struct g100 *g100 = to_g100(mdev);
	u8 others = g100_dac_read(g100, G100_X_PIN_DRIVE) & ~g100_ddc_pin(line);

	g100_dac_write(g100, G100_X_PIN_DRIVE, others | (high ? 0 : g100_ddc_pin(line)));
}

static bool g100_ddc_get(struct mipless_device *mdev, enum mipless_ddc_line line)
{
	return g100_dac_read(to_g100(mdev), G100_X_PIN_DATA) & g100_ddc_pin(line);
}

const struct mipless_display_funcs g100_display_funcs = {
	.mode_valid = g100_mode_valid,
	.enable = g100_enable,
	.disable = g100_disable,
	.scanout = g100_scanout,
	.enable_vblank = g100_enable_vblank,
	.ddc_set = g100_ddc_set,
	.ddc_get = g100_ddc_get,
};

/*
 * Only the video BIOS says which crystal a board has, and 86Box's is not the one
 * that its BIOS names. So time the beam, with no sync pulses to the monitor.
 */
static u32 g100_measure_reference(struct mipless_device *mdev)
{
	static const struct drm_display_mode mode = {
		DRM_MODE("", 0, 27000, 640, 656, 752, 2048, 0, 1800, 1900, 1902, 2000, 0, 0)
	};
	const u32 frame_us = mode.htotal * mode.vtotal / (mode.clock / 1000);
	struct g100 *g100 = to_g100(mdev);
	unsigned int try;

	g100_set_mode(mdev, &mode, G100_H_SYNCS_OFF);

	for (try = 0; try < G100_MEASURE_TRIES; try++) {
		ktime_t before = ktime_get();
		u32 lines = mode.vtotal - FIELD_GET(G100_VCOUNT_LINE, g100_read(g100, G100_VCOUNT));
		ktime_t least = ktime_get();
		s64 most_us, khz;

		fsleep(G100_MEASURE_US);
		least = ktime_sub(ktime_get(), least);
		lines += FIELD_GET(G100_VCOUNT_LINE, g100_read(g100, G100_VCOUNT));
		most_us = ktime_us_delta(ktime_get(), before);

		/* Preempted for too long to tell. */
		if (most_us > frame_us / 2 || 7 * most_us > 8 * ktime_to_us(least))
			continue;

		khz = div_u64((u64)(lines % mode.vtotal) * mode.htotal * 1000, most_us);
		if (abs(khz - G100_SLOW_REFERENCE_KHZ) < G100_SLOW_REFERENCE_KHZ / 6)
			return G100_SLOW_REFERENCE_KHZ;
		if (abs(khz - G100_REFERENCE_KHZ) < G100_REFERENCE_KHZ / 6)
			break;
	}

	/* If this is wrong, the monitor gets too slow a signal rather than too fast. */
	return G100_REFERENCE_KHZ;
}

/* Leaves memory linear, and the screen off. */
void g100_display_start(struct mipless_device *mdev)
{
	static const u8 settings[][2] = {
		{ G100_X_CURSOR, 0 },
		{ G100_X_GENERAL, G100_GENERAL_NO_GREEN_SYNC },
		{ G100_X_MISC, G100_MISC_DAC_ON | G100_MISC_NO_FEATURE | G100_MISC_8_BITS |
			       G100_MISC_PALETTE_ON },
		{ G100_X_PIN_DRIVE, 0 },
		{ G100_X_PIN_DATA, 0 },
		{ G100_X_ZOOM, 0 },
	};
	struct g100 *g100 = to_g100(mdev);
	unsigned int i;

	writeb(VGA_MIS_COLOR | VGA_MIS_ENB_MEM_ACCESS, g100->vga.ports + VGA_MIS_W);
	g100_disable(mdev);
	mipless_vga_graphics_mode(&g100->vga);
	g100_ext_write(g100, G100_EXT_ADDRESS, 0);
	g100_ext_write(g100, G100_EXT_MODE, G100_MODE_MGA | 1);
	g100_ext_write(g100, G100_EXT_PAGE, 0);
	for (i = 0; i < ARRAY_SIZE(settings); i++)
		g100_dac_write(g100, settings[i][0], settings[i][1]);
	writeb(U8_MAX, g100->mmio + G100_DAC_MASK);

	if (!g100->reference_khz) {
		g100->reference_khz = G100_REFERENCE_KHZ;
		g100->reference_khz = g100_measure_reference(mdev);
	}
}
