// SPDX-License-Identifier: MIT
/* The accelerator's own CRTC, its clock, palette and DDC wires. */
#include "models/mach64/mach64.h"

#define FIELD(reg, field) FIELD_GET(field, mach64_reg(mach64, reg))

/* Stands in for a text mode: 640 by 400 bytes from the start of memory, through the palette. */
static const struct vga_timing vga_timing = {
	.width = 640, .h_total = 800, .height = 400, .v_total = 449,
};

static void start_vga(struct mach64 *mach64)
{
	struct mach64_display *display = &mach64->display;

	for (size_t i = 0; i < sizeof(display->crtc.palette); i++)
		display->crtc.palette[i] &= 0xfc;
	display->pll[MACH64_PLL_VCLK_CNTL] = MACH64_VCLK_FROM_PLL;
	display->pll[MACH64_PLL_VCLK_POST_DIV] = 3;
	display->pll[MACH64_PLL_VCLK_FB_DIV(0)] = 218;
	*mach64_at(mach64, MACH64_DAC_MASK) = 0x3f << 16;
	*mach64_at(mach64, MACH64_CRTC_GEN_CNTL) = MACH64_CRTC_ON;
	mach64_display_retime(mach64);
}

static bool in_vga_mode(const struct mach64 *mach64)
{
	return !FIELD(MACH64_CRTC_GEN_CNTL, MACH64_CRTC_EXTENDED);
}

/* Its memory runs at 63 MHz, by the other multiplier, and its engine at 83 MHz. */
static void init_xl(struct mach64_display *display, struct model_spec *spec)
{
	display->pll[MACH64_PLL_MCLK_FB_DIV] = 136;
	display->pll[MACH64_PLL_EXT_CNTL] = FIELD_PREP(MACH64_XCLK_SOURCE, 2) |
					    MACH64_MCLK_FB_TIMES_4;
	display->pll[MACH64_PLL_SCLK_FB_DIV] = 180;
	display->pll[MACH64_PLL_SPLL_CNTL2] = 1 << 4;
	display->pll[MACH64_PLL_GEN_CNTL] |= 6 << 4;
	if (model_choice(spec, "panel", "off|on", 0)) {
		display->lcd[MACH64_LCD_GEN_CNTL] = MACH64_LCD_PANEL_ON | MACH64_LCD_SHADOWS;
		display->lcd[MACH64_LCD_H_STRETCH] = MACH64_LCD_STRETCH_ON;
		display->lcd[MACH64_LCD_V_STRETCH] = MACH64_LCD_STRETCH_ON;
	}
}

/* The monitor then gets no mode that the driver has set. */
static bool timed_for_panel(const struct mach64_display *display)
{
	return display->lcd[MACH64_LCD_GEN_CNTL] & (MACH64_LCD_PANEL_ON | MACH64_LCD_SHADOWS) ||
	       (display->lcd[MACH64_LCD_H_STRETCH] | display->lcd[MACH64_LCD_V_STRETCH]) &
	       MACH64_LCD_STRETCH_ON;
}

/* The memory clock is as a video BIOS leaves it, 100 MHz. */
void mach64_display_init(struct mach64 *mach64, struct model_spec *spec)
{
	struct mach64_display *display = &mach64->display;
	bool fast = model_choice(spec, "crystal", "14|29", 0);
	unsigned int pins = model_choice(spec, "sda", "0|12", mach64->variant->ddc_pins);

	display->scl = MACH64_DDC_SCL(pins);
	display->sda = MACH64_DDC_SDA(pins);
	monitor_init(&display->monitor, model_choice(spec, "ddc", "off|on", 1));
	model_garbage(display->crtc.palette, sizeof(display->crtc.palette));
	model_garbage(mach64_at(mach64, MACH64_CRTC_H_TOTAL_DISP),
		      MACH64_CRTC_INT_CNTL - MACH64_CRTC_H_TOTAL_DISP);
	display->reference_hz = fast ? MACH64_FAST_REFERENCE_HZ : MACH64_REFERENCE_HZ;
	display->pll[MACH64_PLL_REF_DIV] = fast ? 64 : 31;
	display->pll[MACH64_PLL_MCLK_FB_DIV] = 217;
	display->pll[MACH64_PLL_EXT_CNTL] = FIELD_PREP(MACH64_XCLK_SOURCE, 1);
	display->pll[MACH64_PLL_GEN_CNTL] = MACH64_PLL_OSCILLATOR_ON;
	display->pll[MACH64_PLL_VCLK_CNTL] = MACH64_VCLK_RESET;
	if (mach64->variant->xl)
		init_xl(display, spec);
	if (model_choice(spec, "ext_vpll", "off|on", mach64->variant->xl))
		display->pll[MACH64_PLL_EXT_VPLL_CNTL] = MACH64_EXT_VPLL_ON;
	if (model_choice(spec, "console", "off|text", 0))
		start_vga(mach64);
}

static u32 pixel_clock(const struct mach64 *mach64)
{
	static const u8 posts[] = { 1, 2, 4, 8, 3, 5, 6, 12 };
	const u8 *pll = mach64->display.pll;
	unsigned int clock = FIELD(MACH64_CLOCK_CNTL, MACH64_CLOCK_SELECT);
	unsigned int post = (pll[MACH64_PLL_VCLK_POST_DIV] >> 2 * clock & 3) +
			    (pll[MACH64_PLL_EXT_CNTL] & MACH64_VCLK_POST_HIGH(clock) ? 4 : 0);
	unsigned int feedback = pll[MACH64_PLL_VCLK_FB_DIV(clock)];

	/* The finer dividers are not modelled, and no BIOS has set them for this mode. */
	if (pll[MACH64_PLL_EXT_VPLL_CNTL] & MACH64_EXT_VPLL_ON && !in_vga_mode(mach64))
		return 0;

	/* The oscillator does not lock with a small feedback divider. */
	if (feedback < 128 || !pll[MACH64_PLL_REF_DIV] ||
	    (pll[MACH64_PLL_VCLK_CNTL] & (MACH64_VCLK_FROM_PLL | MACH64_VCLK_RESET)) !=
	    MACH64_VCLK_FROM_PLL)
		return 0;
	return 2ULL * mach64->display.reference_hz * feedback / pll[MACH64_PLL_REF_DIV] /
	       posts[post];
}

/* A pin that is not driven floats high, but on an LT Pro not with both DDC outputs at zero. */
static u32 pin_levels(const struct mach64 *mach64)
{
	u32 both = mach64->display.scl | mach64->display.sda;
	u32 io = mach64_reg(mach64, MACH64_GP_IO);

	return (u16)(io | ~FIELD_GET(MACH64_GP_DRIVEN, io)) & ~(io & both ? 0 : both);
}

void mach64_display_retime(struct mach64 *mach64)
{
	struct mach64_display *display = &mach64->display;
	struct vga_timing timing = {
		.width = (FIELD(MACH64_CRTC_H_TOTAL_DISP, MACH64_H_DISP) + 1) * 8,
		.h_total = (FIELD(MACH64_CRTC_H_TOTAL_DISP, MACH64_H_TOTAL) + 1) * 8,
		.height = FIELD(MACH64_CRTC_V_TOTAL_DISP, MACH64_V_DISP) + 1,
		.v_total = FIELD(MACH64_CRTC_V_TOTAL_DISP, MACH64_V_TOTAL) + 1,
	};

	monitor_drive(&display->monitor, pin_levels(mach64) & display->scl,
		      pin_levels(mach64) & display->sda);

	if (in_vga_mode(mach64))
		timing = vga_timing;
	if (FIELD(MACH64_CRTC_GEN_CNTL, MACH64_CRTC_ON))
		timing.clock_hz = pixel_clock(mach64);
	crtc_retime(&display->crtc, &timing);
}

void mach64_display_run(struct mach64 *mach64, u64 ns)
{
	if (crtc_run(&mach64->display.crtc, ns))
		mach64_raise(mach64, MACH64_INT_VBLANK);
}

/* The start address is not held for the next frame. */
void mach64_display_flipped(struct mach64 *mach64)
{
	if (!mach64->display.crtc.frame_ns || FIELD(MACH64_CRTC_GEN_CNTL, MACH64_CRTC_DARK))
		return;
	mach64->meter.flips++;
	mach64->meter.torn_flips += !crtc_in_blank(&mach64->display.crtc);
}

static u8 *palette_step(struct mach64_display *display, unsigned int *position)
{
	return &display->crtc.palette[(*position)++ % sizeof(display->crtc.palette)];
}

static u8 *pll_register(struct mach64 *mach64)
{
	return &mach64->display.pll[FIELD(MACH64_CLOCK_CNTL, MACH64_PLL_INDEX << 8)];
}

static u32 *lcd_register(struct mach64 *mach64)
{
	return &mach64->display.lcd[FIELD(MACH64_LCD_INDEX, MACH64_LCD_REGISTER)];
}

static void write_pll(struct mach64 *mach64, u8 value)
{
	u8 *reg = pll_register(mach64);

	if (reg == &mach64->display.pll[MACH64_PLL_DLL_CNTL] && *reg & ~value & MACH64_DLL_RESET &&
	    mach64->memory_state == MACH64_NEEDS_DLL_RESET)
		mach64->memory_state = MACH64_NEEDS_SDRAM_START;
	*reg = value;
}

u8 mach64_display_read(struct mach64 *mach64, u32 at)
{
	struct mach64_display *display = &mach64->display;
	u32 value = mach64_reg(mach64, at);

	if (at == MACH64_PLL_DATA)
		return *pll_register(mach64);
	if (at == MACH64_DAC_DATA)
		return *palette_step(display, &display->palette_read) >>
		       (FIELD(MACH64_DAC_CNTL, MACH64_DAC_8BIT) ? 0 : 2);

	switch (at & ~3) {
	case MACH64_CRTC_VLINE:
		value = (u16)value | FIELD_PREP(MACH64_VLINE_NOW, crtc_line(&display->crtc));
		break;
	case MACH64_CRTC_INT_CNTL:
		value |= crtc_in_blank(&display->crtc) ? MACH64_IN_VBLANK : 0;
		break;
	case MACH64_LCD_DATA:
		value = *lcd_register(mach64);
		break;
	case MACH64_GP_IO:
		value = (value & MACH64_GP_DRIVEN) |
			(pin_levels(mach64) & ~(monitor_sda(&display->monitor) ? 0 : display->sda));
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
		write_pll(mach64, value);
	else if (at == MACH64_LCD_DATA + 3 && mach64->variant->xl)
		*lcd_register(mach64) = mach64_reg(mach64, MACH64_LCD_DATA);
	else if (at == MACH64_DAC_WRITE_INDEX)
		display->palette_write = value * 3;
	else if (at == MACH64_DAC_READ_INDEX)
		display->palette_read = value * 3;
	else if (at == MACH64_DAC_DATA)
		*palette_step(display, &display->palette_write) =
			FIELD(MACH64_DAC_CNTL, MACH64_DAC_8BIT) ? value : value << 2;
}

/* The display FIFO must be refilled before it runs dry, and stop before it is full. */
static bool fifo_keeps_up(const struct mach64 *mach64)
{
	return FIELD(MACH64_DSP_CONFIG, MACH64_DSP_CLOCKS_PER_ENTRY) &&
	       FIELD(MACH64_DSP_ON_OFF, MACH64_DSP_ON) < FIELD(MACH64_DSP_ON_OFF, MACH64_DSP_OFF);
}

static enum vga_format screen_format(unsigned int format)
{
	static const enum vga_format by_size[] = { VGA_INDEXED, VGA_565, VGA_888, VGA_8888 };

	return format == MACH64_FORMAT_1555 ? VGA_1555 : by_size[mach64_format_cpp(format) - 1];
}

bool mach64_scanout(struct mach64 *mach64, struct model_screen *screen, u32 *pixels)
{
	u32 cntl = mach64_reg(mach64, MACH64_CRTC_GEN_CNTL);
	unsigned int format = FIELD_GET(MACH64_CRTC_FORMAT, cntl);
	struct crtc_picture picture = {
		.surface = {
			.memory = mach64->vram,
			.size = mach64->vram_size,
			.start = mach64_offset(mach64_reg(mach64, MACH64_CRTC_OFF_PITCH)),
			.pitch = mach64_pitch(mach64_reg(mach64, MACH64_CRTC_OFF_PITCH)) *
				 mach64_format_cpp(format),
			.format = screen_format(format),
		},
		.palette_mask = FIELD(MACH64_DAC_MASK, GENMASK(23, 16)),
		.double_scan = cntl & MACH64_CRTC_DOUBLE_SCAN,
		.dark = cntl & MACH64_CRTC_DARK || !fifo_keeps_up(mach64),
	};

	if (in_vga_mode(mach64)) {
		picture.surface.start = 0;
		picture.surface.pitch = vga_timing.width;
		picture.surface.format = VGA_INDEXED;
		picture.dark = cntl & MACH64_CRTC_DARK;
	} else if (timed_for_panel(&mach64->display)) {
		return false;
	}
	return !(cntl & (MACH64_CRTC_H_SYNC_OFF | MACH64_CRTC_V_SYNC_OFF)) &&
	       crtc_scanout(&mach64->display.crtc, &picture, screen, pixels);
}
