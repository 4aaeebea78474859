// SPDX-License-Identifier: MIT
/* The first CRTC, its clock and its palette. */
#include "models/radeon/radeon.h"

/* Drivers wait 5 ms, but a guest's delays can be several times too short. */
#define PLL_SETTLE_NS	500000

/* The clocks are as the video BIOS left a real RV100's. */
void radeon_display_init(struct radeon *radeon, struct model_spec *spec)
{
	static const u32 dividers[] = { 0x0007029f, 0x000702f3, 0x000301c0, 0x000301f7 };
	struct radeon_display *display = &radeon->display;

	radeon_outputs_init(radeon, spec);
	model_garbage(display->crtc.palette, sizeof(display->crtc.palette));
	model_garbage(&REG(RADEON_CRTC_H_TOTAL_DISP), RADEON_CRTC_VLINE - RADEON_CRTC_H_TOTAL_DISP);
	REG(RADEON_DAC_CNTL) = RADEON_DAC_POWER_DOWN;
	/* Linux sets the palette's mask only with the primary DAC, so the BIOS must have. */
	if (!radeon_on_primary_dac(radeon))
		REG(RADEON_DAC_CNTL) |= RADEON_DAC_MASK;
	REG(RADEON_DAC_MACRO_CNTL) = RADEON_DAC_CHANNELS_OFF;

	display->pll[RADEON_PPLL_CNTL] = RADEON_PPLL_RESET | RADEON_PPLL_SLEEP;
	display->pll[RADEON_PPLL_REF_DIV] = 0x3c;
	memcpy(&display->pll[RADEON_PPLL_DIV(0)], dividers, sizeof(dividers));
	display->pll[RADEON_M_SPLL_REF_FB_DIV] = RADEON_POSTED_SPLL;
	display->pll[RADEON_MCLK_CNTL] = RADEON_POSTED_MCLK;
	display->pll[RADEON_CLK_PWRMGT_CNTL] = RADEON_DLL_READY;
}

static u32 pixel_clock(const struct radeon *radeon)
{
	static const u8 posts[] = RADEON_PPLL_POSTS;
	const struct radeon_display *display = &radeon->display;
	u32 dividers = display->dividers[FIELD(RADEON_CLOCK_CNTL_INDEX, RADEON_PLL_DIV_SELECT)];
	u64 vco = 1000ULL * RADEON_REFERENCE_KHZ * FIELD_GET(RADEON_PPLL_FEEDBACK, dividers);

	if (!display->divider ||
	    display->pll[RADEON_PPLL_CNTL] & (RADEON_PPLL_RESET | RADEON_PPLL_SLEEP) ||
	    FIELD_GET(RADEON_VCLK_SOURCE, display->pll[RADEON_VCLK_ECP_CNTL]) !=
	    RADEON_VCLK_FROM_PLL)
		return 0;
	/* Linux's limits are in tens of kilohertz. */
	vco /= display->divider;
	if (vco / 10000 < RADEON_VCO_MIN_KHZ / 10 || vco / 10000 > RADEON_VCO_MAX_KHZ / 10)
		return 0;
	return vco / posts[FIELD_GET(RADEON_PPLL_POST, dividers)];
}

static void latch_start(struct radeon *radeon)
{
	if (REG(RADEON_CRTC_OFFSET) & RADEON_FLIP_LOCK)
		return;
	radeon->display.start = REG(RADEON_CRTC_OFFSET) & RADEON_CRTC_ADDRESS;
	REG(RADEON_CRTC_OFFSET) &= ~RADEON_FLIP_PENDING;
}

static void retime(struct radeon *radeon)
{
	const u32 on = RADEON_CRTC_EXTENDED | RADEON_CRTC_ON;
	struct radeon_display *display = &radeon->display;
	struct vga_timing timing = {
		.clock_hz = (REG(RADEON_CRTC_GEN_CNTL) & on) == on ? pixel_clock(radeon) : 0,
		.width = 8 * (FIELD(RADEON_CRTC_H_TOTAL_DISP, RADEON_H_DISP) + 1),
		.h_total = 8 * (FIELD(RADEON_CRTC_H_TOTAL_DISP, RADEON_H_TOTAL) + 1) +
			   display->pll[RADEON_HTOTAL_CNTL] % 8,
		.height = FIELD(RADEON_CRTC_V_TOTAL_DISP, RADEON_V_DISP) + 1,
		.v_total = FIELD(RADEON_CRTC_V_TOTAL_DISP, RADEON_V_TOTAL) + 1,
	};

	if (!display->crtc.frame_ns)
		latch_start(radeon);
	crtc_retime(&display->crtc, &timing);
}

static u32 *pll_register(struct radeon *radeon)
{
	struct radeon_display *display = &radeon->display;

	if (display->pll_settle_ns)
		model_fault(&radeon->model, "no delay between PLL accesses");
	if (radeon->variant->pll_needs_delay)
		display->pll_settle_ns = PLL_SETTLE_NS;
	return &display->pll[FIELD(RADEON_CLOCK_CNTL_INDEX, RADEON_PLL_INDEX)];
}

static u32 read_pll(struct radeon *radeon)
{
	u32 value = *pll_register(radeon);
	bool stale = radeon->display.pll_index_fresh;

	radeon->display.pll_index_fresh = false;
	return stale ? ~value : value;
}

static void write_pll(struct radeon *radeon, u32 value)
{
	struct radeon_display *display = &radeon->display;
	u32 *pll = display->pll, *reg = pll_register(radeon);

	if (display->pll_index_fresh)
		model_fault(&radeon->model, "a PLL write with no read after its index");
	if (REG(RADEON_CLOCK_CNTL_INDEX) & RADEON_PLL_WRITE)
		*reg = value;

	if (!(pll[RADEON_PPLL_CNTL] & RADEON_PPLL_ATOMIC) ?
	    reg >= &pll[RADEON_PPLL_REF_DIV] && reg <= &pll[RADEON_PPLL_DIV(3)] :
	    pll[RADEON_PPLL_REF_DIV] & RADEON_PPLL_UPDATE) {
		display->divider = FIELD_GET(RADEON_PPLL_DIVIDER, pll[RADEON_PPLL_REF_DIV]);
		memcpy(display->dividers, &pll[RADEON_PPLL_DIV(0)], sizeof(display->dividers));
	}
	pll[RADEON_PPLL_REF_DIV] &= ~RADEON_PPLL_UPDATE;
}

static void write_palette(struct radeon *radeon, u32 value, unsigned int bits)
{
	u8 index = REG(RADEON_PALETTE_INDEX);

	REG(RADEON_PALETTE_INDEX) = (REG(RADEON_PALETTE_INDEX) & ~0xff) | (u8)(index + 1);
	if (REG(RADEON_DAC_CNTL2) & RADEON_PALETTE_OF_CRTC2)
		return;
	for (unsigned int i = 0; i < 3; i++)
		radeon->display.crtc.palette[3 * index + i] = value >> ((3 - i) * bits - 8);
}

static u32 read_palette(struct radeon *radeon)
{
	size_t index = FIELD(RADEON_PALETTE_INDEX, RADEON_PALETTE_READ_INDEX);
	const u8 *entry = &radeon->display.crtc.palette[3 * index];

	REG(RADEON_PALETTE_INDEX) = (u8)REG(RADEON_PALETTE_INDEX) |
				    FIELD_PREP(RADEON_PALETTE_READ_INDEX, (u8)(index + 1));
	return entry[0] << 16 | entry[1] << 8 | entry[2];
}

/* Any register with no part in the display keeps its value. */
u32 radeon_display_read(struct radeon *radeon, u32 reg)
{
	const struct radeon_display *display = &radeon->display;
	const struct crtc *crtc = &display->crtc;
	u32 value = REG(reg);

	switch (reg) {
	case RADEON_CLOCK_CNTL_DATA:
		return read_pll(radeon);
	case RADEON_PALETTE_DATA:
		return read_palette(radeon);
	case RADEON_GENMO_READ:
		return (u8)(REG(RADEON_GENMO_WRITE) >> 8 * (RADEON_GENMO_WRITE % 4));
	case RADEON_DAC_CNTL:
		return (value & ~RADEON_DAC_SENSED) |
		       (value & RADEON_DAC_SENSE_ON && radeon_on_primary_dac(radeon) ?
			RADEON_DAC_SENSED : 0);
	case RADEON_CRTC_STATUS:
		return value | (crtc_in_blank(crtc) ? RADEON_IN_VBLANK : 0);
	case RADEON_CRTC_VLINE:
		return (u16)value | FIELD_PREP(RADEON_CURRENT_LINE, crtc_line(crtc));
	case RADEON_GPIO_VGA_DDC ... RADEON_GPIO_CRT2_DDC:
		return radeon_ddc_read(radeon, reg);
	default:
		return value;
	}
}

void radeon_display_write(struct radeon *radeon, u32 reg, u32 value)
{
	struct radeon_display *display = &radeon->display;

	switch (reg) {
	case RADEON_CLOCK_CNTL_INDEX:
		display->pll_index_fresh = radeon->variant->pll_needs_reads;
		break;
	case RADEON_CLOCK_CNTL_DATA:
		write_pll(radeon, value);
		break;
	case RADEON_CRTC_STATUS:
		value = REG(reg) & ~value;
		break;
	case RADEON_GPIO_VGA_DDC ... RADEON_GPIO_CRT2_DDC:
		radeon_ddc_write(radeon, reg, value);
		break;
	case RADEON_PALETTE_DATA:
	case RADEON_PALETTE_30_DATA:
		write_palette(radeon, value, reg == RADEON_PALETTE_DATA ? 8 : 10);
		break;
	case RADEON_CRTC_OFFSET:
		value |= RADEON_FLIP_PENDING;
		break;
	default:
		break;
	}
	REG(reg) = value;
	retime(radeon);
}

void radeon_display_run(struct radeon *radeon, u64 ns)
{
	struct radeon_display *display = &radeon->display;
	u64 frames = crtc_run(&display->crtc, ns);

	display->pll_settle_ns -= model_sooner(ns, display->pll_settle_ns);
	if (!frames)
		return;
	latch_start(radeon);
	REG(RADEON_CRTC_FRAME) += frames;
	REG(RADEON_CRTC_STATUS) |= RADEON_VBLANK_SEEN;
	radeon_model_raise(radeon, RADEON_INT_VBLANK);
}

bool radeon_display_scanout(struct model *model, struct model_screen *screen, u32 *pixels)
{
	static const enum vga_format formats[] = {
		VGA_INDEXED, VGA_1555, VGA_565, VGA_888, VGA_8888,
	};
	const struct radeon *radeon = (struct radeon *)model;
	u32 format = FIELD(RADEON_CRTC_GEN_CNTL, RADEON_CRTC_FORMAT) - RADEON_CRTC_INDEXED;
	struct crtc_picture picture = {
		.surface = {
			.memory = radeon->vram,
			.size = radeon->vram_size,
			.start = REG(RADEON_DISPLAY_BASE_ADDR) + radeon->display.start -
				 (FIELD(RADEON_MC_FB_LOCATION, RADEON_MC_START) << 16),
			.format = formats[format % ARRAY_SIZE(formats)],
		},
		.palette_mask = FIELD(RADEON_DAC_CNTL, RADEON_DAC_MASK),
		.double_scan = REG(RADEON_CRTC_GEN_CNTL) & RADEON_CRTC_DOUBLE_SCAN,
		.dark = format >= ARRAY_SIZE(formats) ||
			REG(RADEON_CRTC_GEN_CNTL) & RADEON_CRTC_NO_FETCH ||
			REG(RADEON_CRTC_EXT_CNTL) & RADEON_CRTC_DARK ||
			REG(RADEON_CRTC_OFFSET_CNTL) & RADEON_CRTC_TILED ||
			(radeon_on_primary_dac(radeon) &&
			 (REG(RADEON_DAC_CNTL) & RADEON_DAC_POWER_DOWN ||
			  REG(RADEON_DAC_MACRO_CNTL) & RADEON_DAC_CHANNELS_OFF)),
	};

	if (!(REG(RADEON_CRTC_GEN_CNTL) & RADEON_CRTC_EXTENDED))
		return radeon_text_scanout(radeon, screen, pixels);
	picture.surface.pitch = 8 * (u16)REG(RADEON_CRTC_PITCH) *
				vga_format_size(picture.surface.format);
	return radeon_has_signal(radeon) &&
	       crtc_scanout(&radeon->display.crtc, &picture, screen, pixels);
}
