// SPDX-License-Identifier: MIT
/* The accelerator's own CRTC, its clock, palette and DDC wires. The VGA is not modelled. */
#include "models/mach64/mach64.h"
#include "models/pixel.h"

#define NS_PER_SECOND	1000000000ULL
#define DDC_PINS	(MACH64_DDC_SCL | MACH64_DDC_SDA)
#define FIELD(reg, field) FIELD_GET(field, mach64_reg(mach64, reg))

static u32 h_total(const struct mach64 *mach64)
{
	return (FIELD(MACH64_CRTC_H_TOTAL_DISP, MACH64_H_TOTAL) + 1) * 8;
}

static u32 v_total(const struct mach64 *mach64)
{
	return FIELD(MACH64_CRTC_V_TOTAL_DISP, MACH64_V_TOTAL) + 1;
}

static u32 height(const struct mach64 *mach64)
{
	return FIELD(MACH64_CRTC_V_TOTAL_DISP, MACH64_V_DISP) + 1;
}

/* The memory clock is as a video BIOS leaves it, 100 MHz. */
void mach64_display_init(struct mach64 *mach64, struct model_spec *spec)
{
	struct mach64_display *display = &mach64->display;
	bool fast = model_choice(spec, "crystal", "14|29", 0);

	monitor_init(&display->monitor, model_choice(spec, "ddc", "off|on", 1));
	model_garbage(display->palette, sizeof(display->palette));
	model_garbage(mach64_at(mach64, MACH64_CRTC_H_TOTAL_DISP),
		      MACH64_CRTC_INT_CNTL - MACH64_CRTC_H_TOTAL_DISP);
	display->reference_hz = fast ? MACH64_FAST_REFERENCE_HZ : MACH64_REFERENCE_HZ;
	display->pll[MACH64_PLL_REF_DIV] = fast ? 64 : 31;
	display->pll[MACH64_PLL_MCLK_FB_DIV] = 217;
	display->pll[MACH64_PLL_EXT_CNTL] = FIELD_PREP(MACH64_XCLK_SOURCE, 1);
	display->pll[MACH64_PLL_GEN_CNTL] = MACH64_PLL_OSCILLATOR_ON;
	display->pll[MACH64_PLL_VCLK_CNTL] = MACH64_VCLK_RESET;
}

static u32 pixel_clock(const struct mach64 *mach64)
{
	static const u8 posts[] = { 1, 2, 4, 8, 3, 5, 6, 12 };
	const u8 *pll = mach64->display.pll;
	unsigned int clock = FIELD(MACH64_CLOCK_CNTL, MACH64_CLOCK_SELECT);
	unsigned int post = (pll[MACH64_PLL_VCLK_POST_DIV] >> 2 * clock & 3) +
			    (pll[MACH64_PLL_EXT_CNTL] & MACH64_VCLK_POST_HIGH(clock) ? 4 : 0);
	unsigned int feedback = pll[MACH64_PLL_VCLK_FB_DIV(clock)];

	/* The oscillator does not lock with a small feedback divider. */
	if (feedback < 128 || !pll[MACH64_PLL_REF_DIV] ||
	    (pll[MACH64_PLL_VCLK_CNTL] & (MACH64_VCLK_FROM_PLL | MACH64_VCLK_RESET)) !=
	    MACH64_VCLK_FROM_PLL)
		return 0;
	return 2ULL * mach64->display.reference_hz * feedback / pll[MACH64_PLL_REF_DIV] /
	       posts[post];
}

void mach64_display_retime(struct mach64 *mach64)
{
	const u32 on = MACH64_CRTC_EXTENDED | MACH64_CRTC_ON;
	struct mach64_display *display = &mach64->display;
	u32 pins = mach64_reg(mach64, MACH64_GP_IO);

	/* A pin that is not driven floats high. */
	pins |= ~pins >> 16;
	monitor_drive(&display->monitor, pins & MACH64_DDC_SCL, pins & MACH64_DDC_SDA);

	display->clock_hz = pixel_clock(mach64);
	display->frame_ns = 0;
	if (display->clock_hz && (mach64_reg(mach64, MACH64_CRTC_GEN_CNTL) & on) == on) {
		display->frame_ns = NS_PER_SECOND * h_total(mach64) * v_total(mach64) /
				    display->clock_hz + 1;
		display->beam_ns %= display->frame_ns;
	}
}

u64 mach64_display_next(const struct mach64 *mach64)
{
	const struct mach64_display *display = &mach64->display;

	return display->frame_ns ? display->frame_ns - display->beam_ns : MODEL_NEVER;
}

void mach64_display_run(struct mach64 *mach64, u64 ns)
{
	struct mach64_display *display = &mach64->display;

	if (!display->frame_ns)
		return;
	if (ns >= mach64_display_next(mach64)) {
		display->start = mach64_offset(mach64_reg(mach64, MACH64_CRTC_OFF_PITCH));
		mach64_raise(mach64, MACH64_INT_VBLANK);
	}
	display->beam_ns = (display->beam_ns + ns % display->frame_ns) % display->frame_ns;
}

static u32 beam_line(const struct mach64 *mach64)
{
	const struct mach64_display *display = &mach64->display;

	if (!display->frame_ns)
		return 0;
	return (height(mach64) + display->beam_ns * v_total(mach64) / display->frame_ns) %
	       v_total(mach64);
}

static u8 *palette_step(struct mach64_display *display, unsigned int *position)
{
	return &display->palette[(*position)++ % sizeof(display->palette)];
}

static u8 *pll_register(struct mach64 *mach64)
{
	return &mach64->display.pll[FIELD(MACH64_CLOCK_CNTL, MACH64_PLL_INDEX << 8)];
}

u8 mach64_display_read(struct mach64 *mach64, u32 at)
{
	struct mach64_display *display = &mach64->display;
	u32 value = mach64_reg(mach64, at);

	if (at == MACH64_PLL_DATA)
		return *pll_register(mach64);
	if (at == MACH64_DAC_DATA)
		return *palette_step(display, &display->palette_read);

	switch (at & ~3) {
	case MACH64_CRTC_VLINE:
		value = (u16)value | FIELD_PREP(MACH64_VLINE_NOW, beam_line(mach64));
		break;
	case MACH64_CRTC_INT_CNTL:
		value |= beam_line(mach64) >= height(mach64) ? MACH64_IN_VBLANK : 0;
		break;
	case MACH64_GP_IO:
		value = (value & ~DDC_PINS) | (display->monitor.scl ? MACH64_DDC_SCL : 0) |
			(monitor_sda(&display->monitor) ? MACH64_DDC_SDA : 0);
		break;
	default:
		break;
	}
	return value >> 8 * (at % 4);
}

void mach64_display_write(struct mach64 *mach64, u32 at, u8 value)
{
	struct mach64_display *display = &mach64->display;
	unsigned int shift = 8 * (at % 4);

	*mach64_at(mach64, at) = (mach64_reg(mach64, at) & ~(0xffU << shift)) | (u32)value << shift;
	if (at == MACH64_PLL_DATA && FIELD(MACH64_CLOCK_CNTL, MACH64_PLL_WRITE << 8))
		*pll_register(mach64) = value;
	else if (at == MACH64_DAC_WRITE_INDEX)
		display->palette_write = value * 3;
	else if (at == MACH64_DAC_READ_INDEX)
		display->palette_read = value * 3;
	else if (at == MACH64_DAC_DATA)
		*palette_step(display, &display->palette_write) =
			FIELD(MACH64_DAC_CNTL, MACH64_DAC_8BIT) ? value : value << 2;
}

/* In every format, each channel goes through the palette. */
static u32 color_at(const struct mach64 *mach64, unsigned int format, const u8 *at)
{
	const u8 *palette = mach64->display.palette;
	u32 index = pixel_load(at, mach64_format_cpp(format));

	if (format == MACH64_FORMAT_INDEXED)
		index *= 0x010101;
	else if (format == MACH64_FORMAT_1555)
		index = pixel_from_1555(index) & 0xf8f8f8;
	else if (format == MACH64_FORMAT_565)
		index = pixel_from_565(index) & 0xf8fcf8;
	index &= FIELD(MACH64_DAC_MASK, GENMASK(23, 16)) * 0x010101;
	return palette[(index >> 16) * 3] << 16 | palette[(index >> 8 & 255) * 3 + 1] << 8 |
	       palette[(index & 255) * 3 + 2];
}

/* The display FIFO must be refilled before it runs dry, and stop before it is full. */
static bool fifo_keeps_up(const struct mach64 *mach64)
{
	return FIELD(MACH64_DSP_CONFIG, MACH64_DSP_CLOCKS_PER_ENTRY) &&
	       FIELD(MACH64_DSP_ON_OFF, MACH64_DSP_ON) < FIELD(MACH64_DSP_ON_OFF, MACH64_DSP_OFF);
}

bool mach64_scanout(struct mach64 *mach64, struct model_screen *screen, u32 *pixels)
{
	const struct mach64_display *display = &mach64->display;
	u32 cntl = mach64_reg(mach64, MACH64_CRTC_GEN_CNTL);
	unsigned int format = FIELD_GET(MACH64_CRTC_FORMAT, cntl), cpp = mach64_format_cpp(format);
	u32 pitch = mach64_pitch(mach64_reg(mach64, MACH64_CRTC_OFF_PITCH)) * cpp;
	bool lit = !(cntl & MACH64_CRTC_DARK) && fifo_keeps_up(mach64);

	screen->width = (FIELD(MACH64_CRTC_H_TOTAL_DISP, MACH64_H_DISP) + 1) * 8;
	screen->height = height(mach64);
	screen->refresh_millihz = 1000ULL * display->clock_hz / (h_total(mach64) * v_total(mach64));
	if (!display->frame_ns || cntl & (MACH64_CRTC_H_SYNC_OFF | MACH64_CRTC_V_SYNC_OFF) ||
	    screen->width > h_total(mach64) || screen->height > v_total(mach64) ||
	    !monitor_locks(display->clock_hz / h_total(mach64), screen->refresh_millihz))
		return false;

	for (unsigned int i = 0; pixels && i < screen->width * screen->height; i++) {
		u32 row = i / screen->width >> FIELD_GET(MACH64_CRTC_DOUBLE_SCAN, cntl);
		u32 at = display->start + row * pitch + i % screen->width * cpp;

		pixels[i] = lit && at + cpp <= mach64->vram_size ?
			    color_at(mach64, format, mach64->vram + at) : 0;
	}
	return true;
}
