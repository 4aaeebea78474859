/* SPDX-License-Identifier: MIT */
/* Buffers as pictures, which the CPU paints and checks. */
#ifndef TEST_SURFACE_H
#define TEST_SURFACE_H

#include <drm_fourcc.h>

#include "client.h"

/* A mapped buffer of 16-bit pixels in tight rows. Depth has no format. */
struct surface {
	int fd;
	u32 handle;
	u32 offset;
	u32 width, height;
	u32 format;
	u16 *pixels;
};

struct rect {
	u32 x, y, width, height;
};

struct surface surface_create(int fd, u32 width, u32 height, u32 domain);
struct surface surface_share(const struct surface *surface, int fd);
void surface_destroy(struct surface *surface);
struct rect whole(const struct surface *surface);

/* Colours in tests have five bits a channel, whatever the surface's format. */
u16 to_pixel(const struct surface *surface, u16 color);
u16 color_at(const struct surface *surface, u32 x, u32 y);
void paint(struct surface *surface, u32 x, u32 y, u16 color);
void paint_pattern(struct surface *surface, u32 seed);

/* These wait for the jobs that write the surface. */
void expect_color(const struct surface *surface, struct rect rect, u16 color);
void expect_pattern(const struct surface *surface, u32 seed);

#endif
