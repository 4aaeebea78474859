// SPDX-License-Identifier: MIT
/*
 * The GLINT's timing generator. X writes its registers and the DAC's only while the
 * FIFO is empty, so all but a flip is done under the engine lock.
 */

#include <linux/moduleparam.h>

#include <drm/drm_fourcc.h>

#include "glint_drv.h"

#define GLINT_CLOCK_PERCENT	1

static bool glint_firegl3000;
module_param_named(firegl3000, glint_firegl3000, bool, 0444);
MODULE_PARM_DESC(firegl3000, "A GLINT 500TX is on a Diamond Fire GL 3000 (default: false)");

int glint_find_dac(struct glint *glint)
{
	static const struct glint_dac *const dacs[] = {
		&glint_tvp3026, &glint_tvp3030, &glint_rgb526, &glint_rgb640,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(dacs); i++) {
		glint->dac = dacs[i];
		if (glint->dac->present(glint))
			return 0;
	}

	return dev_err_probe(glint->mdev->drm.dev, -ENODEV,
			     "the board's DAC is no RGB526, RGB640, TVP3026 or TVP3030\n");
}

void glint_load_palette(struct glint *glint)
{
	u32 i;

	glint_write_slowly(glint, GLINT_DAC_MASK, U8_MAX);
	glint_write_slowly(glint, GLINT_DAC_ADDRESS, 0);
	for (i = 0; i < 3 * 256; i++)
		glint_write_slowly(glint, GLINT_DAC_PALETTE,
				   mipless_direct_color(glint->format, i / 3) >> (16 - i % 3 * 8) &
				   U8_MAX);
}

static enum drm_mode_status glint_mode_valid(struct mipless_device *mdev,
					     const struct drm_display_mode *mode)
{
	struct glint *glint = to_glint(mdev);
	const u32 step = glint->dac->word_bytes / 2;

	if ((mode->hdisplay | mode->hsync_start | mode->hsync_end | mode->htotal) % step ||
	    mode->htotal / (step / 2) > GLINT_TIMING_BITS ||
	    mode->htotal - mode->hdisplay < step * GLINT_USUAL_GATE_LEAD)
		return MODE_BAD_HVALUE;
	if (mode->vtotal > GLINT_TIMING_BITS || mode->vtotal == mode->vdisplay)
		return MODE_BAD_VVALUE;
	if (glint->dac->clock_error(glint, mode->clock) > mode->clock * GLINT_CLOCK_PERCENT / 100)
		return MODE_CLOCK_RANGE;

	return MODE_OK;
}

/* The counts across are of memory words, so they change with the format. */
static void glint_set_format(struct glint *glint, u32 format)
{
	const struct drm_display_mode *mode = &glint->mode;
	u32 step = glint->dac->word_bytes / drm_format_info(format)->cpp[0];
	u32 total = mode->htotal / step, blank = total - mode->hdisplay / step;
	u32 lead = glint_firegl3000 ? GLINT_FIREGL_GATE_LEAD : GLINT_USUAL_GATE_LEAD;

	glint_write_slowly(glint, GLINT_H_TOTAL, total);
	glint_write_slowly(glint, GLINT_H_SYNC_START, (mode->hsync_start - mode->hdisplay) / step);
	glint_write_slowly(glint, GLINT_H_SYNC_END, (mode->hsync_end - mode->hdisplay) / step);
	glint_write_slowly(glint, GLINT_H_BLANK_END, blank);
	glint_write_slowly(glint, GLINT_H_GATE_START, blank - lead);
	glint_write_slowly(glint, GLINT_H_GATE_END, total - lead);

	glint->format = format;
	glint->lit = false;
	glint->dac->set(glint);
}

static void glint_set_wiring(struct glint *glint)
{
	u32 video = glint->dac->word_bytes == GLINT_WIDE_VIDEO_WORD ? GLINT_WIDE_VIDEO_MODE :
		    glint_firegl3000 ? GLINT_FIREGL_VIDEO_MODE : GLINT_USUAL_VIDEO_MODE;

	glint_write_slowly(glint, GLINT_VIDEO_CLOCK, 0);
	glint_write_slowly(glint, GLINT_FRAME_MODE,
			   glint_firegl3000 ? GLINT_FIREGL_FRAME_MODE : GLINT_USUAL_FRAME_MODE);
	glint_write_slowly(glint, GLINT_SERIAL_CLOCK, GLINT_USUAL_SERIAL_CLOCK);
	glint_write_slowly(glint, GLINT_VIDEO_MODE, video);
}

static void glint_enable(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	u32 blank = mode->vtotal - mode->vdisplay;
	struct glint *glint = to_glint(mdev);

	mutex_lock(&mdev->engine.lock);
	drm_mode_copy(&glint->mode, mode);
	glint_set_wiring(glint);
	glint_write_slowly(glint, GLINT_POLARITY, GLINT_USUAL_POLARITY |
			   (mode->flags & DRM_MODE_FLAG_PHSYNC ? 0 : GLINT_H_SYNC_LOW) |
			   (mode->flags & DRM_MODE_FLAG_PVSYNC ? 0 : GLINT_V_SYNC_LOW));

	glint_write_slowly(glint, GLINT_V_TOTAL, mode->vtotal);
	glint_write_slowly(glint, GLINT_V_SYNC_START, mode->vsync_start - mode->vdisplay);
	glint_write_slowly(glint, GLINT_V_SYNC_END, mode->vsync_end - mode->vdisplay);
	glint_write_slowly(glint, GLINT_V_BLANK_END, blank);
	glint_write_slowly(glint, GLINT_V_GATE_START, blank - 1);
	glint_write_slowly(glint, GLINT_V_GATE_END, blank);
	glint_set_format(glint, DRM_FORMAT_RGB565);
	mutex_unlock(&mdev->engine.lock);
}

static void glint_disable(struct mipless_device *mdev)
{
	struct glint *glint = to_glint(mdev);

	mutex_lock(&mdev->engine.lock);
	glint->lit = false;
	glint->dac->light(glint, false);
	glint->dac->stop(glint);
	mutex_unlock(&mdev->engine.lock);
}

static void glint_scanout(struct mipless_device *mdev, const struct mipless_scanout *scanout)
{
	struct glint *glint = to_glint(mdev);

	if (scanout)
		glint_write(glint, GLINT_FRAME_ROW, scanout->address / GLINT_FRAME_ROW_BYTES);
	if (scanout ? glint->lit && scanout->format == glint->format : !glint->lit)
		return;

	mutex_lock(&mdev->engine.lock);
	if (scanout && scanout->format != glint->format)
		glint_set_format(glint, scanout->format);
	glint->lit = scanout;
	glint->dac->light(glint, glint->lit);
	mutex_unlock(&mdev->engine.lock);
}

/*
 * Nothing latches a vblank, but the line counter starts again as one begins. It has done
 * so if it is more than half a frame behind where the time since the last look would put it.
 */
u32 glint_ack(struct mipless_device *mdev, u32 events)
{
	struct glint *glint = to_glint(mdev);
	s32 line = glint_read(glint, GLINT_LINE), lines = glint->mode.vtotal;
	ktime_t now = ktime_get();
	bool wrapped = (now - glint->line_time) * lines >
		       (s64)(line - glint->line + lines / 2) * mdev->kms.vblank.frame_ns;

	glint->line = line;
	glint->line_time = now;

	return wrapped ? events & MIPLESS_EVENT_VBLANK : 0;
}

static void glint_enable_vblank(struct mipless_device *mdev, bool enable)
{
	if (enable)
		glint_ack(mdev, 0);
}

const struct mipless_display_funcs glint_display_funcs = {
	.mode_valid = glint_mode_valid,
	.enable = glint_enable,
	.disable = glint_disable,
	.scanout = glint_scanout,
	.enable_vblank = glint_enable_vblank,
};
