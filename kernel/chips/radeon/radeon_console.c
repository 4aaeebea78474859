// SPDX-License-Identifier: MIT
/*
 * Giving back the VGA mode that was running at probe. The driver leaves the VGA's own
 * registers alone, as only the legacy ports reach them, so it cannot after a suspend.
 */

#include <drm/drm_managed.h>

#include "mipless_console.h"
#include "radeon_drv.h"

/* In the order in which they are written back, which ends by starting the CRTC. */
static const u16 radeon_console_regs[] = {
	RADEON_MC_AGP_LOCATION, RADEON_AGP_BASE, RADEON_MC_FB_LOCATION, RADEON_DISPLAY_BASE_ADDR,
	RADEON_SURFACE_CNTL, RADEON_GRPH_BUFFER_CNTL, RADEON_DISP_MERGE_CNTL,
	RADEON_OVR_CLR, RADEON_OVR_WID_LEFT_RIGHT, RADEON_OVR_WID_TOP_BOTTOM,
	RADEON_CRTC_H_TOTAL_DISP, RADEON_CRTC_H_SYNC, RADEON_CRTC_V_TOTAL_DISP, RADEON_CRTC_V_SYNC,
	RADEON_CRTC_OFFSET_CNTL, RADEON_CRTC_OFFSET, RADEON_CRTC_PITCH, RADEON_CRTC_MORE_CNTL,
	RADEON_DAC_CNTL, RADEON_DAC_CNTL2, RADEON_DAC_MACRO_CNTL, RADEON_DISP_OUTPUT_CNTL,
	RADEON_DISP_HW_DEBUG, RADEON_DAC2_CNTL, RADEON_FP2_GEN_CNTL, RADEON_CRTC2_GEN_CNTL,
	RADEON_FP_H_TOTAL_DISP, RADEON_FP_V_TOTAL_DISP, RADEON_FP_H_SYNC, RADEON_FP_V_SYNC,
	RADEON_FP_ACTIVE, RADEON_FP_H_STRETCH, RADEON_FP_V_STRETCH,
	RADEON_TMDS_PLL_CNTL, RADEON_TMDS_CNTL, RADEON_FP_GEN_CNTL,
	RADEON_CRTC_GEN_CNTL, RADEON_CRTC_EXT_CNTL,
};

struct radeon_console {
	u32 regs[ARRAY_SIZE(radeon_console_regs)];
	u32 palette[256];
	struct radeon_pixel_clock clock;
	u8 misc;
};

static bool radeon_has_register(const struct radeon_variant *variant, u32 reg)
{
	switch (reg) {
	case RADEON_DISP_OUTPUT_CNTL:
	case RADEON_FP2_GEN_CNTL:
		return variant->first_r200;
	case RADEON_DISP_HW_DEBUG:
	case RADEON_DAC2_CNTL:
		return !variant->first_r200 && !variant->one_crtc;
	case RADEON_CRTC2_GEN_CNTL:
		return !variant->one_crtc;
	default:
		return true;
	}
}

static void radeon_console_restore(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	const struct radeon_console *console = card->console;
	unsigned int i;

	if (!console)
		return;

	radeon_clock_load(card, &console->clock);
	writeb(console->misc, card->regs + RADEON_GENMO_WRITE);
	for (i = 0; i < ARRAY_SIZE(radeon_console_regs); i++)
		if (radeon_has_register(card->variant, radeon_console_regs[i]))
			radeon_write(card, radeon_console_regs[i], console->regs[i]);

	/* Last, as the DAC's width and the choice of palette must be as when it was read. */
	writeb(0, card->regs + RADEON_PALETTE_INDEX);
	for (i = 0; i < ARRAY_SIZE(console->palette); i++)
		radeon_write(card, RADEON_PALETTE_DATA, console->palette[i]);
}

/* For a card that its BIOS has started. */
int radeon_console_save(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	struct radeon_console *console;
	unsigned int i;

	if (radeon_read(card, RADEON_CRTC_GEN_CNTL) & RADEON_CRTC_EXTENDED ||
	    !(readb(card->regs + RADEON_GENMO_READ) & RADEON_VGA_RAM))
		return 0;

	console = drmm_kzalloc(&mdev->drm, sizeof(*console), GFP_KERNEL);
	if (!console)
		return -ENOMEM;

	for (i = 0; i < ARRAY_SIZE(radeon_console_regs); i++) {
		u32 reg = radeon_console_regs[i];

		if (radeon_has_register(card->variant, reg))
			console->regs[i] = radeon_read(card, reg);
		if (reg == RADEON_TMDS_PLL_CNTL && card->variant->tmds_pll_wide)
			console->regs[i] ^= RV280_TMDS_PLL_INVERTED;
	}
	radeon_write(card, RADEON_PALETTE_INDEX, FIELD_PREP(RADEON_PALETTE_READ_INDEX, 0));
	for (i = 0; i < ARRAY_SIZE(console->palette); i++)
		console->palette[i] = radeon_read(card, RADEON_PALETTE_DATA);
	console->misc = readb(card->regs + RADEON_GENMO_READ);
	radeon_clock_save(card, &console->clock);
	card->console = console;

	radeon_write(card, RADEON_SURFACE_CNTL, RADEON_SURFACES_OFF);

	return mipless_console_save(mdev, card->vram.phys, radeon_console_restore);
}
