/* SPDX-License-Identifier: MIT */
/* The first card's display, and what a monitor sees of it. */
#ifndef TEST_DISPLAY_H
#define TEST_DISPLAY_H

#include <xf86drmMode.h>

#include "stream.h"

struct display {
	int fd;
	u32 crtc, connector;
	drmModeModeInfo mode;
};

struct display display_open(u32 width, u32 height);
void display_pick_mode(struct display *display, u32 width, u32 height);
u32 add_fb_as(const struct surface *surface, u32 format);
u32 add_fb(const struct surface *surface);
int try_set_mode(struct display *display, u32 fb, u32 x, u32 y);
struct surface display_show(struct display *display, u16 color);
unsigned int flip(const struct display *display, u32 fb);
unsigned int wait_vblank(int fd);
/* Waits until a counter in the "vblank" file has moved on from @count. */
void expect_vblank_from(int fd, const char *source, unsigned long count);

/* These ask the rig, and wait for the picture to appear. */
void expect_on_screen(const struct display *display, u32 x, u32 y, u16 color);
void expect_console(void);
void expect_dark(void);

#endif
