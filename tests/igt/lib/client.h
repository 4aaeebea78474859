/* SPDX-License-Identifier: MIT */
/* Thin wrappers around the ioctls. Those named try_ return 0 or -errno; the rest assert. */
#ifndef TEST_CLIENT_H
#define TEST_CLIENT_H

#include <drm_fourcc.h>
#include <fcntl.h>
#include <linux/sync_file.h>
#include <xf86drm.h>

#include "check/mipless_types.h"
#include "igt.h"
#include "uapi/mipless_drm.h"

#define PAGE		4096
#define NO_HANDLE	0xdead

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

/* Cards count from 0. What is opened or mapped here lasts until the subtest ends. */
int open_render(int card);
int open_master(int card);
void *map_fd(int fd, u64 offset, size_t size);
void close_all(void);

int try_ioctl(int fd, unsigned long request, void *args);
u64 get_param(int fd, u32 param);
u32 domain_size(int fd, u32 domain);
u32 domain_room(int fd, u32 domain);
/* Whether all domains share a memory, so that any buffer serves any purpose. */
bool one_memory(int fd);
u32 gem_create(int fd, u64 size, u32 domain);
struct drm_mipless_gem_info gem_info(int fd, u32 handle);
int try_wait(int fd, u32 handle, u32 flags, s64 deadline);
s64 now_ns(void);
u32 sync_create(int fd);
struct sync_fence_info sync_info(int fd, u32 sync);
int sync_status(int fd, u32 sync);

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

/* The sum of the "name: value" lines in one of the card's debugfs files. */
unsigned long counter(int fd, const char *file, const char *name);
void shell(const char *format, ...);
void set_option(const char *name, unsigned int value);
void set_hang_ms(unsigned int ms);

#endif
