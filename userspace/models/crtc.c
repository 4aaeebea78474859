// SPDX-License-Identifier: MIT
#include "models/crtc.h"
#include "models/monitor.h"
#include "models/pixel.h"

void crtc_retime(struct crtc *crtc, const struct vga_timing *timing)
{
	crtc->timing = *timing;
	crtc->frame_ns = 0;
	if (timing->clock_hz) {
		crtc->frame_ns = NS_PER_SECOND * timing->h_total * timing->v_total /
				 timing->clock_hz + 1;
		crtc->beam_ns %= crtc->frame_ns;
	}
}

u64 crtc_next_blank(const struct crtc *crtc)
{
	return crtc->frame_ns ? crtc->frame_ns - crtc->beam_ns : MODEL_NEVER;
}

u64 crtc_run(struct crtc *crtc, u64 ns)
{
	u64 until_blank = crtc_next_blank(crtc);

	if (!crtc->frame_ns)
		return 0;
	if (ns < until_blank) {
		crtc->beam_ns += ns;
		return 0;
	}
	crtc->beam_ns = (ns - until_blank) % crtc->frame_ns;
	return (ns - until_blank) / crtc->frame_ns + 1;
}

unsigned int crtc_line(const struct crtc *crtc)
{
	const struct vga_timing *timing = &crtc->timing;

	if (!crtc->frame_ns)
		return 0;
	return (timing->height + crtc->beam_ns * timing->v_total / crtc->frame_ns) %
	       timing->v_total;
}

/* In every format, each channel goes through the palette. */
static u32 color_of(const struct crtc *crtc, const struct crtc_picture *picture, u32 index)
{
	const u8 *palette = crtc->palette;

	if (picture->surface.format == VGA_INDEXED)
		index *= 0x010101;
	else if (picture->surface.format == VGA_1555)
		index = pixel_from_1555(index) & 0xf8f8f8;
	else if (picture->surface.format == VGA_565)
		index = pixel_from_565(index) & 0xf8fcf8;
	index &= picture->palette_mask * 0x010101;
	return palette[(index >> 16) * 3] << 16 | palette[(index >> 8 & 255) * 3 + 1] << 8 |
	       palette[(index & 255) * 3 + 2];
}

bool crtc_scanout(const struct crtc *crtc, const struct crtc_picture *picture,
		  struct model_screen *screen, u32 *pixels)
{
	const struct vga_surface *surface = &picture->surface;
	const struct vga_timing *timing = &crtc->timing;
	unsigned int cpp = vga_format_size(surface->format);

	if (!crtc->frame_ns || !vga_measure(timing, screen))
		return false;

	for (unsigned int y = 0; pixels && y < screen->height; y++) {
		u64 at = surface->start + (u64)(y >> picture->double_scan) * surface->pitch;

		for (unsigned int x = 0; x < screen->width; x++, at += cpp)
			*pixels++ = picture->dark || at + cpp > surface->size ? 0 :
				    color_of(crtc, picture, pixel_load(surface->memory + at, cpp));
	}
	return true;
}
