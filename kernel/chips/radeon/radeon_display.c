// SPDX-License-Identifier: MIT
/* The first CRTC. */

#include <drm/drm_fourcc.h>

#include "radeon_drv.h"

#define RADEON_CRTC_RUNNING	(RADEON_CRTC_EXTENDED | RADEON_CRTC_ON)
#define RADEON_EXT_BASE		(RADEON_VGA_LINEAR | RADEON_CRTC_WIDE_COUNTER)

static enum drm_mode_status radeon_mode_valid(struct mipless_device *mdev,
					      const struct drm_display_mode *mode)
{
	if (mode->hdisplay % 8 || mode->hdisplay / 8 - 1 > FIELD_MAX(RADEON_H_DISP) ||
	    mode->htotal / 8 - 1 > FIELD_MAX(RADEON_H_TOTAL))
		return MODE_BAD_HVALUE;
	if (mode->vtotal - 1 > FIELD_MAX(RADEON_V_TOTAL))
		return MODE_BAD_VVALUE;

	return radeon_clock_valid(to_radeon(mdev), mode->clock) ? MODE_OK : MODE_CLOCK_RANGE;
}

static void radeon_set_timing(struct radeon_card *card, const struct drm_display_mode *mode)
{
	u32 columns = clamp_t(u32, (mode->hsync_end - mode->hsync_start) / 8, 1,
			      FIELD_MAX(RADEON_H_SYNC_WIDTH));
	u32 lines = clamp_t(u32, mode->vsync_end - mode->vsync_start, 1,
			    FIELD_MAX(RADEON_V_SYNC_WIDTH));

	radeon_write(card, RADEON_CRTC_H_TOTAL_DISP,
		     FIELD_PREP(RADEON_H_TOTAL, mode->htotal / 8 - 1) |
		     FIELD_PREP(RADEON_H_DISP, mode->hdisplay / 8 - 1));
	radeon_write(card, RADEON_CRTC_H_SYNC,
		     FIELD_PREP(RADEON_H_SYNC_START, mode->hsync_start - 8) |
		     FIELD_PREP(RADEON_H_SYNC_WIDTH, columns) |
		     (mode->flags & DRM_MODE_FLAG_NHSYNC ? RADEON_SYNC_NEGATIVE : 0));
	radeon_write(card, RADEON_CRTC_V_TOTAL_DISP,
		     FIELD_PREP(RADEON_V_TOTAL, mode->vtotal - 1) |
		     FIELD_PREP(RADEON_V_DISP, mode->vdisplay - 1));
	radeon_write(card, RADEON_CRTC_V_SYNC,
		     FIELD_PREP(RADEON_V_SYNC_START, mode->vsync_start - 1) |
		     FIELD_PREP(RADEON_V_SYNC_WIDTH, lines) |
		     (mode->flags & DRM_MODE_FLAG_NVSYNC ? RADEON_SYNC_NEGATIVE : 0));
}

/* The counters run, and so do vblanks, but memory is not read. */
static void radeon_darken(struct radeon_card *card)
{
	radeon_write(card, RADEON_CRTC_EXT_CNTL,
		     RADEON_EXT_BASE | RADEON_CRT_ON | RADEON_CRTC_DARK);
	radeon_write(card, RADEON_CRTC_GEN_CNTL, RADEON_CRTC_RUNNING | RADEON_CRTC_NO_FETCH |
		     FIELD_PREP(RADEON_CRTC_FORMAT, RADEON_FORMAT_565));
}

static void radeon_enable(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	struct radeon_card *card = to_radeon(mdev);

	card->hdisplay = mode->hdisplay;
	radeon_set_timing(card, mode);
	radeon_clock_set(card, mode);
	radeon_darken(card);
	radeon_outputs_on(mdev, mode);
}

static void radeon_disable(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);

	radeon_outputs_off(card);
	radeon_write(card, RADEON_CRTC_EXT_CNTL,
		     RADEON_EXT_BASE | RADEON_CRTC_DARK | RADEON_H_SYNC_OFF | RADEON_V_SYNC_OFF);
	radeon_write(card, RADEON_CRTC_GEN_CNTL, RADEON_CRTC_EXTENDED | RADEON_CRTC_NO_FETCH);
}

/* Always urgent, which costs the engine a little, and spares working out memory latencies. */
static void radeon_set_fifo(struct radeon_card *card, u32 cpp)
{
	u32 level = min_t(u32, card->hdisplay * cpp / 16, card->variant->display_fifo);

	radeon_update(card, RADEON_GRPH_BUFFER_CNTL, RADEON_GRPH_START | RADEON_GRPH_STOP |
		      RADEON_GRPH_CRITICAL | RADEON_GRPH_MODES,
		      FIELD_PREP(RADEON_GRPH_START, level) | FIELD_PREP(RADEON_GRPH_STOP, level) |
		      RADEON_GRPH_BUFFER_SIZE);
}

static void radeon_set_palette(struct radeon_card *card, u32 format)
{
	u32 i;

	writeb(0, card->regs + RADEON_PALETTE_INDEX);
	for (i = 0; i < 256; i++)
		radeon_write(card, RADEON_PALETTE_DATA, mipless_direct_color(format, i));
}

static void radeon_scanout(struct mipless_device *mdev, const struct mipless_scanout *scanout)
{
	struct radeon_card *card = to_radeon(mdev);
	u32 format, cpp, pitch, cntl;

	if (!scanout) {
		radeon_darken(card);
		return;
	}

	format = scanout->format == DRM_FORMAT_XRGB8888 ? RADEON_FORMAT_8888 :
		 scanout->format == DRM_FORMAT_XRGB1555 ? RADEON_FORMAT_1555 : RADEON_FORMAT_565;
	cpp = radeon_format_cpp(format);
	pitch = scanout->pitch / cpp / 8;
	cntl = RADEON_CRTC_RUNNING | FIELD_PREP(RADEON_CRTC_FORMAT, format);

	radeon_write(card, RADEON_CRTC_OFFSET, scanout->address);
	radeon_write(card, RADEON_CRTC_PITCH, pitch << 16 | pitch);
	if ((radeon_read(card, RADEON_CRTC_GEN_CNTL) ^ cntl) &
	    (RADEON_CRTC_FORMAT | RADEON_CRTC_NO_FETCH)) {
		radeon_set_fifo(card, cpp);
		radeon_set_palette(card, scanout->format);
		radeon_write(card, RADEON_CRTC_GEN_CNTL, cntl);
		radeon_write(card, RADEON_CRTC_EXT_CNTL, RADEON_EXT_BASE | RADEON_CRT_ON);
	}
}

const struct mipless_display_funcs radeon_display_funcs = {
	.mode_valid = radeon_mode_valid,
	.enable = radeon_enable,
	.disable = radeon_disable,
	.scanout = radeon_scanout,
	.enable_vblank = mipless_irq_enable_vblank,
	.select_socket = radeon_select_socket,
	.ddc_set = radeon_ddc_set,
	.ddc_get = radeon_ddc_get,
};

/* Stop all else that reads or writes memory, or changes the picture. */
void radeon_display_start(struct mipless_device *mdev)
{
	static const u16 zeros[] = {
		RADEON_OV0_SCALE_CNTL, RADEON_SUBPIC_CNTL, RADEON_VIPH_CONTROL,
		RADEON_CAP0_TRIG_CNTL, RADEON_CAP1_TRIG_CNTL, RADEON_OVR_CLR,
		RADEON_OVR_WID_LEFT_RIGHT, RADEON_OVR_WID_TOP_BOTTOM, RADEON_CRTC_OFFSET_CNTL,
		RADEON_CRTC_MORE_CNTL, RADEON_FP_ACTIVE,
	};
	struct radeon_card *card = to_radeon(mdev);
	unsigned int i;

	radeon_disable(mdev);
	if (!card->variant->one_crtc)
		radeon_write(card, RADEON_CRTC2_GEN_CNTL,
			     RADEON_CRTC2_DARK | RADEON_CRTC2_NO_FETCH);
	writeb(readb(card->regs + RADEON_GENMO_READ) & ~RADEON_VGA_RAM,
	       card->regs + RADEON_GENMO_WRITE);
	for (i = 0; i < ARRAY_SIZE(zeros); i++)
		radeon_write(card, zeros[i], 0);
	radeon_outputs_start(card);
}
