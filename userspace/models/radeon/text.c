// SPDX-License-Identifier: MIT
/* The BIOS's text mode. No source says how the VGA uses each register, so none may differ. */
#include "models/radeon/radeon.h"

/* The ports and status registers, and what serves only the engine and the bus. */
static const struct radeon_range unrelated[] = {
	{ RADEON_MM_INDEX, RADEON_GEN_INT_STATUS },
	{ RADEON_CRTC_STATUS, RADEON_GPIO_CRT2_DDC },
	{ RADEON_PALETTE_INDEX, RADEON_HOST_PATH_CNTL },
	{ RADEON_AIC_CNTL, RADEON_AIC_HI_ADDR },
	{ RADEON_CRTC_VLINE, RADEON_CRTC_FRAME },
	{ RADEON_CP_RB_BASE, RADEON_CP_ME_RAM_DATAL },
};

void radeon_text_start(struct radeon *radeon)
{
	struct radeon_display *display = &radeon->display;
	struct radeon_text *text = &radeon->text;

	REG(RADEON_GENMO_WRITE) = RADEON_VGA_RAM << 8 * (RADEON_GENMO_WRITE % 4);
	REG(RADEON_CRTC_GEN_CNTL) = RADEON_CRTC_ON;
	REG(RADEON_CRTC_EXT_CNTL) = RADEON_CRT_ON;
	REG(RADEON_DAC_CNTL) = RADEON_DAC_MASK;
	REG(RADEON_DAC_MACRO_CNTL) = 0;
	REG(RADEON_CLOCK_CNTL_INDEX) = FIELD_PREP(RADEON_PLL_DIV_SELECT, 1);
	display->pll[RADEON_PPLL_CNTL] = 0;
	display->pll[RADEON_VCLK_ECP_CNTL] = RADEON_VCLK_FROM_PLL;

	text->present = true;
	vga_init(&text->vga);
	vga_start_text(&text->vga);
	vga_retime(&text->vga, &(struct vga_timing){ 0 }, 8);
	memcpy(text->regs, radeon->regs, sizeof(text->regs));
	memcpy(text->pll, display->pll, sizeof(text->pll));
	memcpy(text->palette, display->crtc.palette, sizeof(text->palette));
}

static bool is_related(u32 reg)
{
	for (size_t i = 0; i < ARRAY_SIZE(unrelated); i++)
		if (reg >= unrelated[i].first && reg <= unrelated[i].last)
			return false;
	return true;
}

bool radeon_text_scanout(const struct radeon *radeon, struct model_screen *screen, u32 *pixels)
{
	const struct radeon_display *display = &radeon->display;
	const struct radeon_text *text = &radeon->text;

	if (!text->present ||
	    (REG(RADEON_CLOCK_CNTL_INDEX) ^ text->regs[RADEON_CLOCK_CNTL_INDEX / 4]) &
	    RADEON_PLL_DIV_SELECT ||
	    memcmp(text->palette, display->crtc.palette, sizeof(text->palette)) != 0)
		return false;
	for (u32 reg = 0; reg < sizeof(text->regs); reg += 4)
		if (is_related(reg) && REG(reg) != text->regs[reg / 4])
			return false;
	for (u32 index = 0; index <= RADEON_HTOTAL_CNTL; index++)
		if (display->pll[index] != text->pll[index])
			return false;
	return vga_scanout_text(&text->vga, radeon->vram, screen, pixels);
}
