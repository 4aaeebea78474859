// SPDX-License-Identifier: MIT
/*
 * Gives a VGA mode back when the driver lets go. The driver uses the chip's other
 * CRTC and never writes a VGA register, but it does take the clock, the palette
 * and the memory that holds text and font.
 */

#include <linux/delay.h>

#include <drm/drm_managed.h>

#include "mach64_drv.h"
#include "mipless_console.h"

static const u16 mach64_console_regs[] = {
	MACH64_CRTC_H_TOTAL_DISP, MACH64_CRTC_H_SYNC, MACH64_CRTC_V_TOTAL_DISP, MACH64_CRTC_V_SYNC,
	MACH64_CRTC_OFF_PITCH, MACH64_DSP_CONFIG, MACH64_DSP_ON_OFF, MACH64_OVR_CLR,
	MACH64_OVR_WID_LEFT_RIGHT, MACH64_OVR_WID_TOP_BOTTOM, MACH64_DAC_CNTL,
};

/* The last takes the pixel clock out of reset. */
static const u8 mach64_console_plls[] = {
	MACH64_PLL_VCLK_POST_DIV, MACH64_PLL_EXT_CNTL, MACH64_PLL_EXT_VPLL_CNTL,
	MACH64_PLL_VCLK_FB_DIV(MACH64_CLOCK), MACH64_PLL_VCLK_CNTL,
};

static const u8 mach64_console_lcds[] = {
	MACH64_LCD_H_STRETCH, MACH64_LCD_V_STRETCH, MACH64_LCD_GEN_CNTL,
};

struct mach64_console {
	u32 crtc;
	u32 regs[ARRAY_SIZE(mach64_console_regs)];
	u32 lcds[ARRAY_SIZE(mach64_console_lcds)];
	u8 plls[ARRAY_SIZE(mach64_console_plls)];
	u8 clock;
	u8 palette_mask;
	u8 palette[256 * 3];
};

static void mach64_console_restore(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	const struct mach64_console *console = mach64->console;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(console->regs); i++)
		mach64_write(mach64, mach64_console_regs[i], console->regs[i]);

	writeb(console->clock | MACH64_CLOCK_STROBE, mach64->regs + MACH64_CLOCK_CNTL);
	mach64_pll_update(mach64, MACH64_PLL_VCLK_CNTL, 0, MACH64_VCLK_RESET);
	for (i = 0; i < ARRAY_SIZE(console->plls); i++)
		mach64_pll_write(mach64, mach64_console_plls[i], console->plls[i]);
	fsleep(MACH64_PLL_LOCK_US);

	writeb(console->palette_mask, mach64->regs + MACH64_DAC_MASK);
	writeb(0, mach64->regs + MACH64_DAC_WRITE_INDEX);
	for (i = 0; i < sizeof(console->palette); i++)
		writeb(console->palette[i], mach64->regs + MACH64_DAC_DATA);

	mach64_write(mach64, MACH64_CRTC_GEN_CNTL, console->crtc);
	for (i = 0; mach64->variant->xl && i < ARRAY_SIZE(console->lcds); i++)
		mach64_lcd_write(mach64, mach64_console_lcds[i], console->lcds[i]);
}

int mach64_console_save(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	u32 crtc = mach64_read(mach64, MACH64_CRTC_GEN_CNTL);
	struct mach64_console *console;
	unsigned int i;

	if (crtc & MACH64_CRTC_EXTENDED || !(crtc & MACH64_CRTC_ON))
		return 0;

	console = drmm_kzalloc(&mdev->drm, sizeof(*console), GFP_KERNEL);
	if (!console)
		return -ENOMEM;

	mach64->console = console;
	console->crtc = crtc;
	for (i = 0; i < ARRAY_SIZE(console->regs); i++)
		console->regs[i] = mach64_read(mach64, mach64_console_regs[i]);
	for (i = 0; i < ARRAY_SIZE(console->plls); i++)
		console->plls[i] = mach64_pll_read(mach64, mach64_console_plls[i]);
	for (i = 0; mach64->variant->xl && i < ARRAY_SIZE(console->lcds); i++)
		console->lcds[i] = mach64_lcd_read(mach64, mach64_console_lcds[i]);
	console->clock = readb(mach64->regs + MACH64_CLOCK_CNTL);

	console->palette_mask = readb(mach64->regs + MACH64_DAC_MASK);
	writeb(0, mach64->regs + MACH64_DAC_READ_INDEX);
	for (i = 0; i < sizeof(console->palette); i++)
		console->palette[i] = readb(mach64->regs + MACH64_DAC_DATA);

	/* Memory is read outside VGA mode, as that is how it will be written. */
	mach64_display_funcs.disable(mdev);

	return mipless_console_save(mdev, mach64->vram.phys, mach64_console_restore);
}
