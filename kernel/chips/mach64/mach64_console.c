// SPDX-License-Identifier: MIT
/*
 * Gives a VGA mode back when the driver lets go. The driver uses the chip's other
 * CRTC and never writes a VGA register, but it does take the clock, the palette
 * and the memory that holds text and font.
 */

#include <linux/delay.h>
#include <linux/slab.h>

#include "mach64_drv.h"

/* No source says how the VGA's 256 KiB are spread over the chip's wider memory. */
#define MACH64_CONSOLE_BYTES	SZ_1M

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
	struct mach64 *mach64;
	u32 crtc;
	u32 regs[ARRAY_SIZE(mach64_console_regs)];
	u32 lcds[ARRAY_SIZE(mach64_console_lcds)];
	u8 plls[ARRAY_SIZE(mach64_console_plls)];
	u8 clock;
	u8 palette_mask;
	u8 palette[256 * 3];
	u32 size;
	u8 memory[];
};

/* Runs after the chip's stop hook. */
static void mach64_console_restore(void *data)
{
	struct mach64_console *console = data;
	struct mach64 *mach64 = console->mach64;
	unsigned int i;

	memcpy_toio(mach64->vram.io, console->memory, console->size);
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
	kvfree(console);
}

int mach64_console_save(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	u32 size = min_t(u32, mach64->vram.size, MACH64_CONSOLE_BYTES);
	u32 crtc = mach64_read(mach64, MACH64_CRTC_GEN_CNTL);
	struct mach64_console *console;
	unsigned int i;

	if (crtc & MACH64_CRTC_EXTENDED || !(crtc & MACH64_CRTC_ON))
		return 0;

	console = kvmalloc(struct_size(console, memory, size), GFP_KERNEL);
	if (!console)
		return -ENOMEM;

	console->mach64 = mach64;
	console->crtc = crtc;
	console->size = size;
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
	memcpy_fromio(console->memory, mach64->vram.io, size);

	return devm_add_action_or_reset(mdev->drm.dev, mach64_console_restore, console);
}
