/* SPDX-License-Identifier: MIT */
/* The beam of a CRTC that is no VGA, and a picture seen through a palette. */
#ifndef MIPLESS_MODEL_CRTC_H
#define MIPLESS_MODEL_CRTC_H

#include "models/vga.h"

struct crtc {
	struct vga_timing timing;
	u64 frame_ns;	/* 0 while the beam stands still */
	u64 beam_ns;	/* since vertical blank began */
	u8 palette[256 * 3];
};

struct crtc_picture {
	struct vga_surface surface;
	u8 palette_mask;
	bool double_scan;
	bool dark;
};

/* A clock of zero stops the beam. */
void crtc_retime(struct crtc *crtc, const struct vga_timing *timing);

/* How many vertical blanks began meanwhile. */
u64 crtc_run(struct crtc *crtc, u64 ns);
u64 crtc_next_blank(const struct crtc *crtc);
unsigned int crtc_line(const struct crtc *crtc);

static inline bool crtc_in_blank(const struct crtc *crtc)
{
	return crtc->frame_ns && crtc_line(crtc) >= crtc->timing.height;
}

bool crtc_scanout(const struct crtc *crtc, const struct crtc_picture *picture,
		  struct model_screen *screen, u32 *pixels);

#endif
