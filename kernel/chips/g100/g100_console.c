// SPDX-License-Identifier: MIT
/* The G100's own registers in text mode. */

#include <drm/drm_managed.h>

#include "g100_drv.h"
#include "mipless_console.h"

/* Text modes use the first two sets of the pixel PLL, which a loss of power wipes. */
static const u8 g100_text_plls[] = { G100_X_VGA_PLL_25, G100_X_VGA_PLL_28, G100_X_PIXEL_PLL };

static const u8 g100_text_dac[] = {
	G100_X_CURSOR, G100_X_DEPTH, G100_X_GENERAL, G100_X_MISC, G100_X_ZOOM, G100_X_CLOCK,
};

struct g100_text {
	struct mipless_vga_state vga;
	u8 plls[ARRAY_SIZE(g100_text_plls)][G100_PLL_STATUS];
	u8 dac[ARRAY_SIZE(g100_text_dac)];
	u8 ext[G100_EXT_PAGE + 1];
};

static void g100_console_restore(struct mipless_device *mdev)
{
	struct g100 *g100 = to_g100(mdev);
	const struct g100_text *text = g100->text;
	unsigned int i, j;

	g100_dac_write(g100, G100_X_CLOCK, g100_dac_read(g100, G100_X_CLOCK) | G100_X_CLOCK_OFF);
	for (i = 0; i < ARRAY_SIZE(text->plls); i++)
		for (j = 0; j < G100_PLL_STATUS; j++)
			g100_dac_write(g100, g100_text_plls[i] + j, text->plls[i][j]);
	for (i = 0; i < ARRAY_SIZE(text->dac); i++)
		g100_dac_write(g100, g100_text_dac[i], text->dac[i]);
	for (i = 0; i < ARRAY_SIZE(text->ext); i++)
		g100_ext_write(g100, i, text->ext[i]);
	mipless_vga_restore(&g100->vga, &text->vga);

	/* Only a write to this register loads the start address. */
	g100_ext_write(g100, G100_EXT_ADDRESS, text->ext[G100_EXT_ADDRESS]);
}

int g100_console_save(struct mipless_device *mdev)
{
	struct g100 *g100 = to_g100(mdev);
	struct g100_text *text;
	unsigned int i, j;

	text = drmm_kmalloc(&mdev->drm, sizeof(*text), GFP_KERNEL);
	if (!text)
		return -ENOMEM;
	if (!mipless_vga_save_text(&g100->vga, &text->vga))
		return 0;

	for (i = 0; i < ARRAY_SIZE(text->plls); i++)
		for (j = 0; j < G100_PLL_STATUS; j++)
			text->plls[i][j] = g100_dac_read(g100, g100_text_plls[i] + j);
	for (i = 0; i < ARRAY_SIZE(text->dac); i++)
		text->dac[i] = g100_dac_read(g100, g100_text_dac[i]);
	for (i = 0; i < ARRAY_SIZE(text->ext); i++)
		text->ext[i] = mipless_vga_read(&g100->vga, G100_PORT_EXT_INDEX, i);
	g100->text = text;

	/* The aperture is linear only in MGA mode. */
	mipless_vga_screen(&g100->vga, false);
	g100_ext_write(g100, G100_EXT_MODE, G100_MODE_MGA);

	return mipless_console_save(mdev, g100->vram.phys, g100_console_restore);
}
