// SPDX-License-Identifier: MIT
/* The GLINT's timing generator. */
#include "models/glint/glint.h"
#include "models/monitor.h"
#include "models/pixel.h"

static u32 timing(const struct glint_display *display, u32 reg)
{
	return display->timing[(reg - GLINT_H_TOTAL) / 8];
}

static u64 frame_ns(const struct glint_display *display)
{
	struct glint_video video = glint_dac_video(&display->dac);

	if (!video.khz)
		return 0;

	return 1000000ULL * timing(display, GLINT_H_TOTAL) * video.word_bytes / video.pixel_bytes *
	       timing(display, GLINT_V_TOTAL) / video.khz;
}

void glint_display_init(struct glint *glint, struct model_spec *spec)
{
	struct glint_display *display = &glint->display;

	glint_dac_init(&display->dac, spec, glint->has_delta);
	display->firegl = model_choice(spec, "board", "usual|firegl3000", 0);
	model_garbage(display->timing, sizeof(display->timing));
	for (size_t i = 0; i < GLINT_TIMING_REGS; i++)
		display->timing[i] &= GLINT_TIMING_BITS;
}

bool glint_display_read(struct glint *glint, u32 reg, u32 *value)
{
	const struct glint_display *display = &glint->display;

	if (reg != GLINT_LINE)
		return glint_dac_read(&display->dac, reg, value);

	*value = 1 + display->beam_ns * timing(display, GLINT_V_TOTAL) / (display->frame_ns ?: 1);

	return true;
}

bool glint_display_write(struct glint *glint, u32 reg, u32 value)
{
	struct glint_display *display = &glint->display;

	/* X waits for an empty FIFO before each of these. It never flips. */
	if (reg != GLINT_FRAME_ROW) {
		if (!display->paused || glint->engine.queued || glint->engine.dma_count)
			model_fault(&glint->model, "write to 0x%x with no wait for the FIFO", reg);
		display->paused = false;
	}

	if (reg == GLINT_FRAME_MODE)
		display->frame_mode = value;
	else if (reg >= GLINT_H_TOTAL && reg <= GLINT_VIDEO_MODE && !(reg % 8) &&
		 reg != GLINT_LINE && !(value & ~GLINT_TIMING_BITS))
		display->timing[(reg - GLINT_H_TOTAL) / 8] = value;
	else if (!glint_dac_write(&display->dac, reg, value))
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

/* Only the wirings that X knows are modelled. */
static bool suits_wiring(const struct glint_display *display, const struct glint_video *video)
{
	u32 lead = display->firegl ? GLINT_FIREGL_GATE_LEAD : GLINT_USUAL_GATE_LEAD;
	u32 mode = video->word_bytes == GLINT_WIDE_VIDEO_WORD ? GLINT_WIDE_VIDEO_MODE :
		   display->firegl ? GLINT_FIREGL_VIDEO_MODE : GLINT_USUAL_VIDEO_MODE;
	u32 frame = display->firegl ? GLINT_FIREGL_FRAME_MODE : GLINT_USUAL_FRAME_MODE;
	u32 blank = timing(display, GLINT_V_BLANK_END);

	return display->frame_mode == frame && timing(display, GLINT_VIDEO_MODE) == mode &&
	       timing(display, GLINT_SERIAL_CLOCK) == GLINT_USUAL_SERIAL_CLOCK &&
	       timing(display, GLINT_H_GATE_START) + lead == timing(display, GLINT_H_BLANK_END) &&
	       timing(display, GLINT_H_GATE_END) + lead == timing(display, GLINT_H_TOTAL) &&
	       timing(display, GLINT_V_GATE_START) + 1 == blank &&
	       timing(display, GLINT_V_GATE_END) == blank;
}

/* Each channel goes in with zeros below its bits. */
static u32 look_up(const struct glint_dac *dac, const struct glint_video *video, u32 color)
{
	const u8 *palette = dac->palette;

	if (video->pixel_bytes == 2)
		color &= video->green_has_six ? 0xf8fcf8 : 0xf8f8f8;
	color &= dac->mask * 0x010101;

	return palette[3 * (size_t)(color >> 16)] << 16 |
	       palette[3 * (size_t)(u8)(color >> 8) + 1] << 8 | palette[3 * (size_t)(u8)color + 2];
}

/* The VRAM shifts its rows out one after another, so there is no pitch. */
static void fill(const struct glint *glint, const struct glint_video *video, u32 *pixels,
		 size_t count)
{
	const struct glint_display *display = &glint->display;
	u32 at = display->shown_row * GLINT_FRAME_ROW_BYTES, cpp = video->pixel_bytes;

	for (size_t i = 0; i < count; i++, at += cpp) {
		u32 value = pixel_load(glint->frame + (at & (glint->frame_size - 1)), cpp);

		if (cpp == 2)
			value = video->green_has_six ? pixel_from_565(value) :
						       pixel_from_1555(value);
		pixels[i] = video->looks_up ? look_up(&display->dac, video, value) :
					      value & 0xffffff;
	}
}

bool glint_scanout(struct model *model, struct model_screen *screen, u32 *pixels)
{
	const struct glint *glint = (struct glint *)model;
	const struct glint_display *display = &glint->display;
	const struct glint_video video = glint_dac_video(&display->dac);
	u32 lines = timing(display, GLINT_V_TOTAL);
	size_t count;

	if (!display->frame_ns || !video.synced ||
	    !in_order(display, GLINT_H_TOTAL) || !in_order(display, GLINT_V_TOTAL))
		return false;

	screen->width = (timing(display, GLINT_H_TOTAL) - timing(display, GLINT_H_BLANK_END)) *
			video.word_bytes / video.pixel_bytes;
	screen->height = lines - timing(display, GLINT_V_BLANK_END);
	screen->refresh_millihz = 1000 * NS_PER_SECOND / display->frame_ns;
	if (!monitor_locks(NS_PER_SECOND * lines / display->frame_ns, screen->refresh_millihz))
		return false;

	count = (size_t)screen->width * screen->height;
	if (pixels && video.lit && suits_wiring(display, &video))
		fill(glint, &video, pixels, count);
	else if (pixels)
		memset(pixels, 0, count * sizeof(*pixels));

	return true;
}
