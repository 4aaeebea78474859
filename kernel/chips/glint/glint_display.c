// SPDX-License-Identifier: MIT
/* The GLINT's timing generator, and the IBM RGB526 that makes its clock and picture. */

#include <drm/drm_fourcc.h>

#include "glint_drv.h"

/* X keeps the divided reference at 10 MHz or more. */
#define RGB526_MAX_N		3
#define RGB526_MAX_P		4
#define RGB526_MISC2_LIT	(RGB526_FROM_VRAM | RGB526_8_BITS | RGB526_FROM_PLL)
#define GLINT_CLOCK_PERCENT	1

struct rgb526_pll {
	u8 m, n, p;
};

static void glint_dac_select(struct glint *glint, u8 index)
{
	glint_write(glint, GLINT_DAC_INDEX_HIGH, 0);
	glint_write(glint, GLINT_DAC_INDEX_LOW, index);
}

static u8 glint_dac_read(struct glint *glint, u8 index)
{
	glint_dac_select(glint, index);
	return glint_read(glint, GLINT_DAC_DATA);
}

static void glint_dac_write(struct glint *glint, u8 index, u8 value)
{
	glint_dac_select(glint, index);
	glint_write(glint, GLINT_DAC_DATA, value);
}

int glint_check_dac(struct glint *glint)
{
	u8 revision = glint_dac_read(glint, RGB526_REVISION), id = glint_dac_read(glint, RGB526_ID);

	if (id == RGB526_FAMILY && (revision == RGB526_PLAIN || revision == RGB526_DB))
		return 0;

	return dev_err_probe(glint->mdev->drm.dev, -ENODEV,
			     "the board's DAC (%02x, revision %02x) is no IBM RGB526\n", id,
			     revision);
}

/* Returns the error in kHz. */
static u32 glint_find_pll(u32 khz, struct rgb526_pll *best)
{
	u32 least = U32_MAX;
	u8 m, n, p;

	for (p = RGB526_MAX_P; p; p--) {
		for (n = 0; n <= RGB526_MAX_N; n++) {
			for (m = n; rgb526_khz(m, n, 0) <= RGB526_MAX_VCO_KHZ; m++) {
				u32 error = abs((s32)(rgb526_khz(m, n, p) - khz));

				if (error < least) {
					least = error;
					*best = (struct rgb526_pll){ m, n, p };
				}
			}
		}
	}

	return least;
}

static enum drm_mode_status glint_mode_valid(struct mipless_device *mdev,
					     const struct drm_display_mode *mode)
{
	const u32 step = GLINT_VIDEO_WORD / 2;
	struct rgb526_pll pll;

	if ((mode->hdisplay | mode->hsync_start | mode->hsync_end | mode->htotal) % step ||
	    mode->htotal / 2 > GLINT_TIMING_BITS ||
	    mode->htotal - mode->hdisplay < step * GLINT_USUAL_GATE_LEAD)
		return MODE_BAD_HVALUE;
	if (mode->vtotal > GLINT_TIMING_BITS || mode->vtotal == mode->vdisplay)
		return MODE_BAD_VVALUE;
	if (glint_find_pll(mode->clock, &pll) > mode->clock * GLINT_CLOCK_PERCENT / 100)
		return MODE_CLOCK_RANGE;

	return MODE_OK;
}

/* The counts across are of memory words, so they change with the format. */
static void glint_set_format(struct glint *glint, u32 format)
{
	const struct drm_display_mode *mode = &glint->mode;
	u32 step = GLINT_VIDEO_WORD / drm_format_info(format)->cpp[0];
	u32 total = mode->htotal / step, blank = total - mode->hdisplay / step;

	glint_write(glint, GLINT_H_TOTAL, total);
	glint_write(glint, GLINT_H_SYNC_START, (mode->hsync_start - mode->hdisplay) / step);
	glint_write(glint, GLINT_H_SYNC_END, (mode->hsync_end - mode->hdisplay) / step);
	glint_write(glint, GLINT_H_BLANK_END, blank);
	glint_write(glint, GLINT_H_GATE_START, blank - GLINT_USUAL_GATE_LEAD);
	glint_write(glint, GLINT_H_GATE_END, total - GLINT_USUAL_GATE_LEAD);

	glint_dac_write(glint, RGB526_FORMAT,
			format == DRM_FORMAT_XRGB8888 ? RGB526_FORMAT_32 : RGB526_FORMAT_16);
	glint_dac_write(glint, RGB526_16_BITS,
			RGB526_16_DIRECT | (format == DRM_FORMAT_RGB565 ? RGB526_16_565 : 0));
	glint->format = format;
}

/* X runs the DAC's second clock at the pixel clock too. */
static void glint_set_dac(struct glint *glint, const struct rgb526_pll *pll)
{
	const u8 settings[][2] = {
		{ RGB526_M, pll->m }, { RGB526_N, pll->n }, { RGB526_P, pll->p }, { RGB526_C, 1 },
		{ RGB526_SYSTEM_M, pll->m }, { RGB526_SYSTEM_N, pll->n },
		{ RGB526_SYSTEM_P, pll->p }, { RGB526_SYSTEM_C, 1 },
		{ RGB526_SYSTEM_CLOCK, RGB526_USUAL_PLL_MODE },
		{ RGB526_PLL_MODE, RGB526_USUAL_PLL_MODE }, { RGB526_PLL_CHOICE, 0 },
		{ RGB526_CLOCK, RGB526_PLL_ON },
		{ RGB526_SYNC_DELAY, 0 }, { RGB526_POWER, 0 }, { RGB526_OUTPUT, 0 },
		{ RGB526_CURSOR, 0 }, { RGB526_32_BITS, RGB526_32_DIRECT },
		{ RGB526_MISC1, RGB526_WIDE_PORT | RGB526_NO_SENSE },
		{ RGB526_MISC2, RGB526_MISC2_LIT | RGB526_BLANK }, { RGB526_MISC3, 0 },
		{ RGB526_SYNC, 0 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(settings); i++)
		glint_dac_write(glint, settings[i][0], settings[i][1]);
}

static void glint_enable(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	u32 blank = mode->vtotal - mode->vdisplay;
	struct glint *glint = to_glint(mdev);
	struct rgb526_pll pll;

	drm_mode_copy(&glint->mode, mode);
	glint_write(glint, GLINT_VIDEO_CLOCK, 0);
	glint_write(glint, GLINT_FRAME_MODE, GLINT_USUAL_FRAME_MODE);
	glint_write(glint, GLINT_SERIAL_CLOCK, GLINT_USUAL_SERIAL_CLOCK);
	glint_write(glint, GLINT_VIDEO_MODE, GLINT_USUAL_VIDEO_MODE);
	glint_write(glint, GLINT_POLARITY, GLINT_USUAL_POLARITY |
		    (mode->flags & DRM_MODE_FLAG_PHSYNC ? 0 : GLINT_H_SYNC_LOW) |
		    (mode->flags & DRM_MODE_FLAG_PVSYNC ? 0 : GLINT_V_SYNC_LOW));

	glint_write(glint, GLINT_V_TOTAL, mode->vtotal);
	glint_write(glint, GLINT_V_SYNC_START, mode->vsync_start - mode->vdisplay);
	glint_write(glint, GLINT_V_SYNC_END, mode->vsync_end - mode->vdisplay);
	glint_write(glint, GLINT_V_BLANK_END, blank);
	glint_write(glint, GLINT_V_GATE_START, blank - 1);
	glint_write(glint, GLINT_V_GATE_END, blank);
	glint_set_format(glint, DRM_FORMAT_RGB565);

	glint_find_pll(mode->clock, &pll);
	glint_set_dac(glint, &pll);
}

static void glint_disable(struct mipless_device *mdev)
{
	struct glint *glint = to_glint(mdev);

	glint_dac_write(glint, RGB526_MISC2, RGB526_MISC2_LIT | RGB526_BLANK);
	glint_dac_write(glint, RGB526_SYNC, RGB526_SYNCS_OFF);
}

static void glint_scanout(struct mipless_device *mdev, const struct mipless_scanout *scanout)
{
	struct glint *glint = to_glint(mdev);

	if (scanout) {
		if (scanout->format != glint->format)
			glint_set_format(glint, scanout->format);
		glint_write(glint, GLINT_FRAME_ROW, scanout->address / GLINT_FRAME_ROW_BYTES);
	}
	glint_dac_write(glint, RGB526_MISC2, RGB526_MISC2_LIT | (scanout ? 0 : RGB526_BLANK));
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
