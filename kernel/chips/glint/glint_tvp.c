// SPDX-License-Identifier: MIT
/* TI's TVP3026, and the TVP3030 with a bus twice as wide. */

#include <linux/iopoll.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_print.h>

#include "glint_drv.h"

#define TVP_MIN_DIVIDER		3
#define TVP_MAX_DIVIDER		25
#define TVP_MAX_FEEDBACK	64
#define TVP_MAX_P		3
#define TVP_MAX_Q		7
#define TVP_LOOP_FEEDBACK	4
#define TVP_KEYS		8
#define TVP_POLL_US		100
#define TVP_LOCK_US		(200 * USEC_PER_MSEC)

struct tvp_pll {
	u8 feedback, divider, p;
	u32 error_khz;
};

static u8 tvp_read(struct glint *glint, u8 index)
{
	glint_write_slowly(glint, GLINT_DAC_ADDRESS, index);
	return glint_read(glint, GLINT_TVP_DATA);
}

static void tvp_write(struct glint *glint, u8 index, u8 value)
{
	glint_write_slowly(glint, GLINT_DAC_ADDRESS, index);
	glint_write_slowly(glint, GLINT_TVP_DATA, value);
}

/* A DAC with fewer address lines answers with its pixel mask. */
static u8 tvp_id(struct glint *glint)
{
	glint_write_slowly(glint, GLINT_DAC_MASK, U8_MAX);
	return tvp_read(glint, TVP_ID);
}

static bool tvp3026_present(struct glint *glint)
{
	return tvp_id(glint) == TVP3026;
}

static bool tvp3030_present(struct glint *glint)
{
	return tvp_id(glint) == TVP3030;
}

static struct tvp_pll tvp_find_pll(u32 khz)
{
	struct tvp_pll best = { .error_khz = U32_MAX };
	u8 feedback, divider, p = 0;

	while (p < TVP_MAX_P && khz << p < TVP_MIN_VCO_KHZ)
		p++;

	for (divider = TVP_MIN_DIVIDER; divider <= TVP_MAX_DIVIDER; divider++) {
		for (feedback = TVP_MIN_DIVIDER; feedback <= TVP_MAX_FEEDBACK; feedback++) {
			u32 vco = glint_tvp_vco_khz(feedback, divider);
			u32 error = abs((s32)((vco >> p) - khz));

			if (vco >= TVP_MIN_VCO_KHZ && vco <= GLINT_DAC_MAX_VCO_KHZ &&
			    error < best.error_khz)
				best = (struct tvp_pll){ feedback, divider, p, error };
		}
	}

	return best;
}

static u32 tvp_clock_error(struct glint *glint, u32 khz)
{
	return tvp_find_pll(khz).error_khz;
}

static void tvp_stop_pll(struct glint *glint, u8 reg, u8 stopped)
{
	tvp_write(glint, TVP_PLL_INDEX, TVP_PLLS_AT_P);
	tvp_write(glint, reg, stopped);
}

static void tvp_start_pll(struct glint *glint, u8 reg, u8 stopped, const struct tvp_pll *pll)
{
	u8 status;

	tvp_stop_pll(glint, reg, stopped);
	tvp_write(glint, TVP_PLL_INDEX, 0);
	tvp_write(glint, reg, TVP_N_BITS | (TVP_DIVIDER_BASE - pll->divider));
	tvp_write(glint, reg, TVP_DIVIDER_BASE - pll->feedback);
	tvp_write(glint, reg, stopped | TVP_PLL_RUNS | pll->p);
	if (read_poll_timeout(tvp_read, status, status & TVP_PLL_LOCKED, TVP_POLL_US, TVP_LOCK_US,
			      false, glint, reg))
		drm_notice(&glint->mdev->drm, "a PLL of the DAC does not lock\n");
}

/* The loop clock ticks once for each word, and is divided down from an oscillator in its range. */
static void tvp_set_clocks(struct glint *glint)
{
	u32 pixels = glint->dac->word_bytes / drm_format_info(glint->format)->cpp[0];
	struct tvp_pll pixel = tvp_find_pll(glint->mode.clock);
	struct tvp_pll loop = { TVP_LOOP_FEEDBACK, TVP_LOOP_FEEDBACK * pixels };
	u32 word_khz = (glint_tvp_vco_khz(pixel.feedback, pixel.divider) >> pixel.p) / pixels;
	u8 q = 0;

	while (q < TVP_MAX_Q && word_khz * (q + 1) << (loop.p + 1) < TVP_MIN_VCO_KHZ) {
		if (loop.p < TVP_MAX_P)
			loop.p++;
		else
			q++;
	}

	tvp_write(glint, TVP_LOOP_CLOCK, TVP_LOOP_CLOCK_FIRST);
	tvp_write(glint, TVP_LOOP_CLOCK, TVP_USUAL_LOOP_CLOCK);
	tvp_write(glint, TVP_LOOP_CLOCK, TVP_USUAL_LOOP_CLOCK | q);
	tvp_start_pll(glint, TVP_PIXEL_PLL, TVP_PIXEL_STOPPED, &pixel);
	tvp_start_pll(glint, TVP_LOOP_PLL, TVP_LOOP_STOPPED, &loop);
}

static void tvp_light(struct glint *glint, bool on)
{
	u8 misc = glint->format == DRM_FORMAT_XRGB8888 ? TVP_MISC_32 : TVP_MISC_16;

	tvp_write(glint, TVP_MISC, misc | (on ? 0 : TVP_DAC_OFF));
}

/* X says that the order matters. */
static void tvp_set(struct glint *glint)
{
	bool deep = glint->format == DRM_FORMAT_XRGB8888, wide = glint->dac == &glint_tvp3030;
	unsigned int i;

	tvp_write(glint, TVP_LATCH, TVP_USUAL_LATCH);
	tvp_write(glint, TVP_COLOR,
		  deep ? TVP_8888 : glint->format == DRM_FORMAT_RGB565 ? TVP_565 : TVP_1555);
	tvp_write(glint, TVP_MULTIPLEX,
		  (deep ? TVP_32_BITS : TVP_16_BITS) | (wide ? TVP_WIDE_BUS : 0));
	tvp_write(glint, TVP_CLOCK, TVP_FROM_PLL | (wide && !deep ? TVP3030_CLOCK_16 : 0));
	tvp_write(glint, TVP_PAGE, 0);
	tvp_write(glint, TVP_GENERAL, TVP_USUAL_GENERAL);
	tvp_light(glint, false);
	/* The last range is empty, so that no colour matches the key. */
	for (i = 0; i < TVP_KEYS; i++)
		tvp_write(glint, TVP_KEY(i), i < TVP_KEYS - 1 ? U8_MAX : 0);
	tvp_write(glint, TVP_KEY_MODE, TVP_USUAL_KEY_MODE);
	tvp_write(glint, TVP_SENSE, 0);
	tvp_write(glint, TVP_CURSOR, 0);
	tvp_set_clocks(glint);
	glint_load_palette(glint);
}

/* Without its clock the timing generator stands still. */
static void tvp_stop(struct glint *glint)
{
	tvp_stop_pll(glint, TVP_LOOP_PLL, TVP_LOOP_STOPPED);
	tvp_stop_pll(glint, TVP_PIXEL_PLL, TVP_PIXEL_STOPPED);
}

const struct glint_dac glint_tvp3026 = {
	.name = "TI TVP3026",
	.word_bytes = GLINT_VIDEO_WORD,
	.present = tvp3026_present,
	.clock_error = tvp_clock_error,
	.set = tvp_set,
	.light = tvp_light,
	.stop = tvp_stop,
};

const struct glint_dac glint_tvp3030 = {
	.name = "TI TVP3030",
	.word_bytes = GLINT_WIDE_VIDEO_WORD,
	.present = tvp3030_present,
	.clock_error = tvp_clock_error,
	.set = tvp_set,
	.light = tvp_light,
	.stop = tvp_stop,
};
