// SPDX-License-Identifier: MIT
/* The GLINT's timing generator, and an IBM RGB526 in its direct-colour modes. */
#include "models/glint/glint.h"
#include "models/monitor.h"
#include "models/pixel.h"

static u32 timing(const struct glint_display *display, u32 reg)
{
	return display->timing[(reg - GLINT_H_TOTAL) / 8];
}

/* 0 for a format that is not modelled. */
static u32 pixel_bytes(const struct glint_display *display)
{
	const u8 *dac = display->dac;

	if (dac[RGB526_FORMAT] == RGB526_FORMAT_32)
		return dac[RGB526_32_BITS] == RGB526_32_DIRECT ? 4 : 0;

	return dac[RGB526_FORMAT] == RGB526_FORMAT_16 &&
	       (dac[RGB526_16_BITS] & ~RGB526_16_565) == RGB526_16_DIRECT ? 2 : 0;
}

static u64 frame_ns(const struct glint_display *display)
{
	const u8 *dac = display->dac;
	u32 cpp = pixel_bytes(display);

	if (!cpp || dac[RGB526_CLOCK] != RGB526_PLL_ON || dac[RGB526_PLL_CHOICE] ||
	    dac[RGB526_PLL_MODE] != RGB526_USUAL_PLL_MODE ||
	    !(dac[RGB526_MISC2] & RGB526_FROM_PLL) ||
	    rgb526_khz(dac[RGB526_M], dac[RGB526_N], 0) > RGB526_MAX_VCO_KHZ)
		return 0;

	return 1000000ULL * timing(display, GLINT_H_TOTAL) * GLINT_VIDEO_WORD / cpp *
	       timing(display, GLINT_V_TOTAL) /
	       (rgb526_khz(dac[RGB526_M], dac[RGB526_N], dac[RGB526_P]) ?: 1);
}

void glint_display_init(struct glint *glint, struct model_spec *spec)
{
	static const u8 ids[][2] = {
		{ RGB526_PLAIN, RGB526_FAMILY }, { RGB526_DB, RGB526_FAMILY }, { 0x1c, 0x12 },
	};
	const u8 *id = ids[model_choice(spec, "dac", "rgb526|rgb526db|rgb640", 0)];
	struct glint_display *display = &glint->display;

	model_garbage(display->dac, sizeof(display->dac));
	model_garbage(display->timing, sizeof(display->timing));
	for (size_t i = 0; i < GLINT_TIMING_REGS; i++)
		display->timing[i] &= GLINT_TIMING_BITS;
	display->dac[RGB526_REVISION] = id[0];
	display->dac[RGB526_ID] = id[1];
}

bool glint_display_read(struct glint *glint, u32 reg, u32 *value)
{
	const struct glint_display *display = &glint->display;

	if (reg == GLINT_DAC_DATA && display->dac_index < sizeof(display->dac))
		*value = display->dac[display->dac_index];
	else if (reg == GLINT_LINE)
		*value = 1 + display->beam_ns * timing(display, GLINT_V_TOTAL) /
			     (display->frame_ns ?: 1);
	else
		return false;

	return true;
}

bool glint_display_write(struct glint *glint, u32 reg, u32 value)
{
	struct glint_display *display = &glint->display;

	if (reg == GLINT_DAC_INDEX_LOW)
		display->dac_index = (display->dac_index & 0xff00) | (u8)value;
	else if (reg == GLINT_DAC_INDEX_HIGH)
		display->dac_index = (u8)display->dac_index | (u8)value << 8;
	else if (reg == GLINT_DAC_DATA && display->dac_index > RGB526_ID &&
		 display->dac_index < sizeof(display->dac))
		display->dac[display->dac_index] = value;
	else if (reg == GLINT_FRAME_MODE)
		display->frame_mode = value;
	else if (reg >= GLINT_H_TOTAL && reg <= GLINT_VIDEO_MODE && !(reg % 8) &&
		 reg != GLINT_LINE && !(value & ~GLINT_TIMING_BITS))
		display->timing[(reg - GLINT_H_TOTAL) / 8] = value;
	else
		return false;

	display->frame_ns = frame_ns(display);
	if (display->beam_ns >= display->frame_ns)
		display->beam_ns = 0;

	return true;
}

void glint_display_run(struct glint *glint, u64 ns)
{
	struct glint_display *display = &glint->display;

	if (!display->frame_ns)
		return;
	if (ns >= display->frame_ns - display->beam_ns)
		display->shown_row = timing(display, GLINT_FRAME_ROW);
	display->beam_ns = (display->beam_ns + ns % display->frame_ns) % display->frame_ns;
}

/* From the start of blanking come the sync pulse, the end of blanking and the total. */
static bool in_order(const struct glint_display *display, u32 total)
{
	const u32 *at = &display->timing[(total - GLINT_H_TOTAL) / 8];

	return at[1] < at[2] && at[2] <= at[3] && at[3] < at[0];
}

/* Only the board's wiring that X assumes is modelled. */
static bool is_lit(const struct glint_display *display)
{
	const u8 *dac = display->dac;
	u32 blank = timing(display, GLINT_V_BLANK_END);

	return (dac[RGB526_MISC2] & (RGB526_BLANK | RGB526_FROM_VRAM)) == RGB526_FROM_VRAM &&
	       dac[RGB526_MISC1] & RGB526_WIDE_PORT && !dac[RGB526_MISC3] && !dac[RGB526_CURSOR] &&
	       display->frame_mode == GLINT_USUAL_FRAME_MODE &&
	       timing(display, GLINT_SERIAL_CLOCK) == GLINT_USUAL_SERIAL_CLOCK &&
	       timing(display, GLINT_VIDEO_MODE) == GLINT_USUAL_VIDEO_MODE &&
	       timing(display, GLINT_H_GATE_START) + GLINT_USUAL_GATE_LEAD ==
	       timing(display, GLINT_H_BLANK_END) &&
	       timing(display, GLINT_H_GATE_END) + GLINT_USUAL_GATE_LEAD ==
	       timing(display, GLINT_H_TOTAL) &&
	       timing(display, GLINT_V_GATE_START) + 1 == blank &&
	       timing(display, GLINT_V_GATE_END) == blank;
}

/* The VRAM shifts its rows out one after another, so there is no pitch. */
static void fill(const struct glint *glint, u32 *pixels, size_t count)
{
	const struct glint_display *display = &glint->display;
	u32 at = display->shown_row * GLINT_FRAME_ROW_BYTES, cpp = pixel_bytes(display);
	bool green_has_six = display->dac[RGB526_16_BITS] & RGB526_16_565;

	for (size_t i = 0; i < count; i++, at += cpp) {
		u32 value = pixel_load(glint->frame + (at & (glint->frame_size - 1)), cpp);

		if (cpp == 2)
			value = green_has_six ? pixel_from_565(value) : pixel_from_1555(value);
		pixels[i] = value & 0xffffff;
	}
}

bool glint_scanout(struct model *model, struct model_screen *screen, u32 *pixels)
{
	const struct glint *glint = (struct glint *)model;
	const struct glint_display *display = &glint->display;
	u32 lines = timing(display, GLINT_V_TOTAL), cpp = pixel_bytes(display);
	size_t count;

	if (!cpp || !display->frame_ns || display->dac[RGB526_SYNC] || display->dac[RGB526_POWER] ||
	    !in_order(display, GLINT_H_TOTAL) || !in_order(display, GLINT_V_TOTAL))
		return false;

	screen->width = (timing(display, GLINT_H_TOTAL) - timing(display, GLINT_H_BLANK_END)) *
			GLINT_VIDEO_WORD / cpp;
	screen->height = lines - timing(display, GLINT_V_BLANK_END);
	screen->refresh_millihz = 1000 * NS_PER_SECOND / display->frame_ns;
	if (!monitor_locks(NS_PER_SECOND * lines / display->frame_ns, screen->refresh_millihz))
		return false;

	count = (size_t)screen->width * screen->height;
	if (pixels && is_lit(display))
		fill(glint, pixels, count);
	else if (pixels)
		memset(pixels, 0, count * sizeof(*pixels));

	return true;
}
