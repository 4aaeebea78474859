// SPDX-License-Identifier: MIT
/* Video timing and the picture, with 16 bits a pixel to the DAC. */

#include "models/monitor.h"
#include "models/pixel.h"
#include "voodoo.h"

static u32 both_halves(u32 value)
{
	return (value >> 16 & 0xfff) + (value & 0xfff);
}

/* After any write that bears on the timing. */
void sst_video_update(struct sst *sst)
{
	u64 width = both_halves(SST_REG(sst, VOODOO_HSYNC) & 0x03ff00ff) + 2;
	u32 clock = sst_dac_clock(&sst->dac);

	sst->line_ns = 0;
	if (clock && sst->video_clock && !(SST_REG(sst, VOODOO_INIT1) & VOODOO_INIT1_VIDEO_RESET))
		sst->line_ns = width * NS_PER_SECOND / clock;
	sst->frame_ns = sst->line_ns * both_halves(SST_REG(sst, VOODOO_VSYNC));
	if (!sst->frame_ns) {
		sst->line_ns = 0;
		sst->beam_ns = 0;
	}
}

/* Lines since the sync pulse ended, or 0 during it. */
u32 sst_video_line(const struct sst *sst)
{
	u32 line = sst->line_ns ? sst->beam_ns / sst->line_ns + 1 : 0;

	return line > (SST_REG(sst, VOODOO_VSYNC) >> 16 & 0xfff) ? 0 : line;
}

/* While the VGA card's picture passes through, there is none of ours. */
bool sst_scanout(struct model *model, struct model_screen *screen, u32 *pixels)
{
	const u32 outputs = VOODOO_INIT1_OUTPUTS | VOODOO_INIT1_CLOCK_16BPP;
	const struct sst *sst = (struct sst *)model;
	u32 init1 = SST_REG(sst, VOODOO_INIT1), size = SST_REG(sst, VOODOO_DIMENSIONS);
	u32 porch = SST_REG(sst, VOODOO_BACK_PORCH);

	if (!sst->line_ns || (init1 & (outputs | VOODOO_INIT1_24BPP)) != outputs ||
	    sst_passes_vga(sst))
		return false;

	screen->width = (size & 0x3ff) + 1;
	screen->height = size >> 16 & 0x3ff;
	screen->refresh_millihz = 1000 * NS_PER_SECOND / sst->frame_ns;
	if (!monitor_locks(NS_PER_SECOND / sst->line_ns, screen->refresh_millihz) ||
	    (porch & 0xff) + 2 + screen->width > (SST_REG(sst, VOODOO_HSYNC) >> 16) + 1 ||
	    (porch >> 16) + screen->height > SST_REG(sst, VOODOO_VSYNC) >> 16)
		return false;

	for (u32 y = 0; pixels && y < screen->height; y++)
		for (u32 x = 0; x < screen->width; x++)
			*pixels++ = init1 & VOODOO_INIT1_BLANK ? 0 :
				    pixel_from_565(*sst_pixel(sst, VOODOO_FRONT, x, y)) & 0xffffff;

	return true;
}
