// SPDX-License-Identifier: MIT

#include <unistd.h>

#include "stream.h"

static struct surface surface_map(int fd, u32 handle, u32 width, u32 height)
{
	struct drm_mipless_gem_info info = gem_info(fd, handle);

	return (struct surface) {
		.fd = fd, .handle = handle, .width = width, .height = height,
		.format = info.domain == MIPLESS_DOMAIN_DEPTH ? 0 : chip_of(fd)->format,
		.pixels = map_fd(fd, info.mmap_offset, info.size),
	};
}

struct surface surface_create(int fd, u32 width, u32 height, u32 domain)
{
	return surface_map(fd, gem_create(fd, (u64)width * height * 2, domain), width, height);
}

/* The same buffer in another file, by way of PRIME. */
struct surface surface_share(const struct surface *surface, int fd)
{
	u32 handle;
	int dmabuf;

	igt_assert_eq(drmPrimeHandleToFD(surface->fd, surface->handle, DRM_RDWR, &dmabuf), 0);
	igt_assert_eq(drmPrimeFDToHandle(fd, dmabuf, &handle), 0);
	close(dmabuf);

	return surface_map(fd, handle, surface->width, surface->height);
}

void surface_destroy(struct surface *surface)
{
	unmap(surface->pixels);
	igt_assert_eq(drmCloseBufferHandle(surface->fd, surface->handle), 0);
}

struct rect whole(const struct surface *surface)
{
	return (struct rect) { 0, 0, surface->width, surface->height };
}

u16 to_pixel(const struct surface *surface, u16 color)
{
	if (surface->format != DRM_FORMAT_RGB565)
		return color;

	return (color & (RED | GREEN)) << 1 | (color >> 4 & 0x20) | (color & BLUE);
}

u16 color_at(const struct surface *surface, u32 x, u32 y)
{
	u16 pixel = surface->pixels[y * surface->width + x];

	if (surface->format != DRM_FORMAT_RGB565)
		return pixel & WHITE;

	return (pixel >> 1 & (RED | GREEN)) | (pixel & BLUE);
}

void paint(struct surface *surface, u32 x, u32 y, u16 color)
{
	surface->pixels[y * surface->width + x] = to_pixel(surface, color);
}

static u16 pattern(u32 index, u32 seed)
{
	return (index + seed * 7919) * 2654435761U >> 17;
}

void paint_pattern(struct surface *surface, u32 seed)
{
	u32 i;

	for (i = 0; i < surface->width * surface->height; i++)
		surface->pixels[i] = to_pixel(surface, pattern(i, seed));
}

static void expect_pixel(const struct surface *surface, u32 index, u16 expected)
{
	u16 pixel = color_at(surface, index, 0);

	igt_assert_f(pixel == expected, "pixel %u,%u is %04x, not %04x\n", index % surface->width,
		     index / surface->width, pixel, expected);
}

/* Once a card is unbound its ioctls fail, but its jobs are over too. */
static void settle(const struct surface *surface)
{
	int ret = try_wait(surface->fd, surface->handle, 0, INT64_MAX);

	igt_assert(!ret || ret == -ENODEV);
}

void expect_color(const struct surface *surface, struct rect rect, u16 color)
{
	u32 x, y;

	settle(surface);
	for (y = rect.y; y < rect.y + rect.height; y++)
		for (x = rect.x; x < rect.x + rect.width; x++)
			expect_pixel(surface, y * surface->width + x, color);
}

void expect_pattern(const struct surface *surface, u32 seed)
{
	u32 i;

	settle(surface);
	for (i = 0; i < surface->width * surface->height; i++)
		expect_pixel(surface, i, pattern(i, seed));
}
