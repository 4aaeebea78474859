// SPDX-License-Identifier: MIT
/* IBM's RGB526 and RGB640. */

#include <drm/drm_fourcc.h>

#include "glint_drv.h"

/* X keeps the RGB526's divided reference at 10 MHz or more, and says that 1 MHz would do. */
#define RGB526_MAX_N		3
#define RGB640_MAX_N		7
#define RGB640_MIN_M		2
#define IBM_MAX_P		4
#define RGB526_MISC2_LIT	(RGB526_FROM_VRAM | RGB526_8_BITS | RGB526_FROM_PLL)

struct ibm_pll {
	u8 m, n, p;
	u32 error_khz;
};

static void ibm_select(struct glint *glint, u16 index)
{
	glint_write_slowly(glint, GLINT_DAC_INDEX_HIGH, index >> 8);
	glint_write_slowly(glint, GLINT_DAC_INDEX_LOW, index & U8_MAX);
}

static u8 ibm_read(struct glint *glint, u16 index)
{
	ibm_select(glint, index);
	return glint_read(glint, GLINT_DAC_DATA);
}

static void ibm_write(struct glint *glint, u16 index, u8 value)
{
	ibm_select(glint, index);
	glint_write_slowly(glint, GLINT_DAC_DATA, value);
}

static void ibm_write_list(struct glint *glint, const u8 (*settings)[2], unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		ibm_write(glint, settings[i][0], settings[i][1]);
}

static struct ibm_pll ibm_find_pll(struct glint *glint, u32 khz)
{
	bool rgb640 = glint->dac == &glint_rgb640;
	u32 reference = rgb640 && !glint->delta ? RGB640_REFERENCE_KHZ : RGB526_REFERENCE_KHZ;
	struct ibm_pll best = { .error_khz = U32_MAX };
	u8 m, n, p;

	for (p = IBM_MAX_P; p; p--) {
		for (n = 0; n <= (rgb640 ? RGB640_MAX_N : RGB526_MAX_N); n++) {
			for (m = rgb640 ? max_t(u8, n, RGB640_MIN_M) : n;
			     glint_ibm_khz(reference, m, n, 0) <= GLINT_DAC_MAX_VCO_KHZ; m++) {
				u32 error = abs((s32)(glint_ibm_khz(reference, m, n, p) - khz));

				if (error < best.error_khz)
					best = (struct ibm_pll){ m, n, p, error };
			}
		}
	}

	return best;
}

static u32 ibm_clock_error(struct glint *glint, u32 khz)
{
	return ibm_find_pll(glint, khz).error_khz;
}

static bool rgb526_present(struct glint *glint)
{
	u8 revision = ibm_read(glint, RGB526_REVISION);

	return ibm_read(glint, RGB526_ID) == RGB526_FAMILY &&
	       (revision == RGB526_PLAIN || revision == RGB526_DB);
}

/* X runs the DAC's second clock at the pixel clock too. */
static void rgb526_set(struct glint *glint)
{
	const struct ibm_pll pll = ibm_find_pll(glint, glint->mode.clock);
	bool deep = glint->format == DRM_FORMAT_XRGB8888;
	u8 green = glint->format == DRM_FORMAT_RGB565 ? RGB526_16_565 : 0;
	const u8 settings[][2] = {
		{ RGB526_MISC2, RGB526_MISC2_LIT | RGB526_BLANK },
		{ RGB526_FORMAT, deep ? RGB526_FORMAT_32 : RGB526_FORMAT_16 },
		{ RGB526_16_BITS, RGB526_16_DIRECT | green }, { RGB526_32_BITS, RGB526_32_DIRECT },
		{ RGB526_M, pll.m }, { RGB526_N, pll.n }, { RGB526_P, pll.p }, { RGB526_C, 1 },
		{ RGB526_SYSTEM_M, pll.m }, { RGB526_SYSTEM_N, pll.n },
		{ RGB526_SYSTEM_P, pll.p }, { RGB526_SYSTEM_C, 1 },
		{ RGB526_SYSTEM_CLOCK, RGB526_USUAL_PLL_MODE },
		{ RGB526_PLL_MODE, RGB526_USUAL_PLL_MODE }, { RGB526_PLL_CHOICE, 0 },
		{ RGB526_CLOCK, RGB526_PLL_ON },
		{ RGB526_SYNC_DELAY, 0 }, { RGB526_POWER, 0 }, { RGB526_OUTPUT, 0 },
		{ RGB526_CURSOR, 0 }, { RGB526_MISC1, RGB526_WIDE_PORT | RGB526_NO_SENSE },
		{ RGB526_MISC3, 0 }, { RGB526_SYNC, 0 },
	};

	ibm_write_list(glint, settings, ARRAY_SIZE(settings));
}

static void rgb526_light(struct glint *glint, bool on)
{
	ibm_write(glint, RGB526_MISC2, RGB526_MISC2_LIT | (on ? 0 : RGB526_BLANK));
}

static void rgb526_stop(struct glint *glint)
{
	ibm_write(glint, RGB526_SYNC, RGB526_SYNCS_OFF);
}

const struct glint_dac glint_rgb526 = {
	.name = "IBM RGB526",
	.word_bytes = GLINT_VIDEO_WORD,
	.present = rgb526_present,
	.clock_error = ibm_clock_error,
	.set = rgb526_set,
	.light = rgb526_light,
	.stop = rgb526_stop,
};

static bool rgb640_present(struct glint *glint)
{
	return ibm_read(glint, RGB526_REVISION) == RGB640_PLAIN &&
	       ibm_read(glint, RGB526_ID) == RGB640_FAMILY;
}

/* Every window gets the same format, so it does not matter which a pixel is in. */
static void rgb640_set_windows(struct glint *glint)
{
	u8 code = glint->format == DRM_FORMAT_XRGB8888 ? RGB640_8888 :
		  glint->format == DRM_FORMAT_RGB565 ? RGB640_565 : RGB640_1555;
	unsigned int i;

	for (i = 0; i < 4 * RGB640_WINDOWS; i++)
		ibm_write(glint, RGB640_WINDOW(0) + i, i % 4 == 0 ? code : 0);
	for (i = 0; i < 4 * RGB640_WINDOWS; i++)
		ibm_write(glint, RGB640_OVERLAY(0) + i, i % 4 == 3 ? RGB640_NO_OVERLAY : 0);
}

static void rgb640_set(struct glint *glint)
{
	const struct ibm_pll pll = ibm_find_pll(glint, glint->mode.clock);
	bool deep = glint->format == DRM_FORMAT_XRGB8888;
	u8 first = deep ? RGB640_SERIAL_32 : RGB640_SERIAL_16;
	const u8 settings[][2] = {
		{ RGB640_DAC, RGB640_SHUNT },
		{ RGB640_SERIAL(0), first }, { RGB640_SERIAL(1), first + 1 },
		{ RGB640_SERIAL(2), deep ? first + 2 : 0 },
		{ RGB640_SERIAL(3), deep ? first + 3 : 0 },
		{ RGB640_SERIAL_WINDOW(0), 0 }, { RGB640_SERIAL_WINDOW(1), 0 },
		{ RGB640_SERIAL_MODE, deep ? RGB640_4_PIXELS : RGB640_8_PIXELS },
		{ RGB640_INTERLEAVE, 0 }, { RGB640_CONFIG, RGB640_CLOCK_BY_8 },
		{ RGB640_VGA, RGB640_FROM_VRAM }, { RGB640_OUTPUT, RGB640_USUAL_OUTPUT },
		{ RGB640_SYNC, 0 },
		{ RGB640_N, pll.n }, { RGB640_M, pll.m }, { RGB640_P, 2 * pll.p },
		{ RGB640_PLL, RGB640_PLL_ON | RGB640_PLL_LOW }, { RGB640_AUX_PLL, 0 },
		{ RGB640_CURSOR, RGB640_NO_CURSOR }, { RGB640_CROSSHAIR, 0 },
		{ RGB640_MASK(0), 0xff }, { RGB640_MASK(1), 0xff }, { RGB640_MASK(2), 0x0f },
		{ RGB640_DIAGNOSTICS, RGB640_USUAL_DIAGNOSTICS },
	};

	ibm_write_list(glint, settings, ARRAY_SIZE(settings));
	rgb640_set_windows(glint);
	glint_load_palette(glint);
}

static void rgb640_light(struct glint *glint, bool on)
{
	ibm_write(glint, RGB640_DAC, RGB640_SHUNT | (on ? RGB640_DAC_ON : 0));
}

/* Without its clock the timing generator stands still. */
static void rgb640_stop(struct glint *glint)
{
	ibm_write(glint, RGB640_PLL, 0);
}

const struct glint_dac glint_rgb640 = {
	.name = "IBM RGB640",
	.word_bytes = GLINT_WIDE_VIDEO_WORD,
	.present = rgb640_present,
	.clock_error = ibm_clock_error,
	.set = rgb640_set,
	.light = rgb640_light,
	.stop = rgb640_stop,
};
