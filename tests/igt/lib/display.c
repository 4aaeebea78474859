// SPDX-License-Identifier: MIT

#include "display.h"

/* The preferred mode is listed first. */
#define CONSOLE_MODE	"$(head -n 1 /sys/class/drm/card0-*/modes)"

void display_pick_mode(struct display *display, u32 width, u32 height)
{
	drmModeConnector *connector = drmModeGetConnector(display->fd, display->connector);
	int i = 0;

	igt_assert(connector);
	while (i < connector->count_modes &&
	       (connector->modes[i].hdisplay != width || connector->modes[i].vdisplay != height))
		i++;
	igt_assert_f(i < connector->count_modes, "no %ux%u mode\n", width, height);
	display->mode = connector->modes[i];
	drmModeFreeConnector(connector);
}

struct display display_open(u32 width, u32 height)
{
	struct display display = { .fd = open_master(0) };
	drmModeRes *resources = drmModeGetResources(display.fd);

	igt_assert(resources && resources->count_crtcs && resources->count_connectors);
	display.crtc = resources->crtcs[0];
	display.connector = resources->connectors[0];
	drmModeFreeResources(resources);
	display_pick_mode(&display, width, height);

	return display;
}

/* For the deeper formats, the surface's width only gives the bytes in a row. */
u32 add_fb_as(const struct surface *surface, u32 format)
{
	u32 handles[4] = { surface->handle }, pitches[4] = { surface->width * 2 };
	u32 cpp = format == DRM_FORMAT_XRGB8888 ? 4 : format == DRM_FORMAT_RGB888 ? 3 : 2;
	u32 width = pitches[0] / cpp;
	u32 offsets[4] = { surface->offset };
	u32 fb;

	igt_assert_eq(drmModeAddFB2(surface->fd, width, surface->height, format, handles, pitches,
				    offsets, &fb, 0), 0);
	return fb;
}

u32 add_fb(const struct surface *surface)
{
	return add_fb_as(surface, surface->format);
}

int try_set_mode(struct display *display, u32 fb, u32 x, u32 y)
{
	return drmModeSetCrtc(display->fd, display->crtc, fb, x, y, &display->connector, 1,
			      &display->mode);
}

/* Set the mode with a buffer that the chip has filled. */
struct surface display_show(struct display *display, u16 color)
{
	struct surface surface = surface_create(display->fd, display->mode.hdisplay,
						display->mode.vdisplay, MIPLESS_DOMAIN_COLOR);

	fill(&surface, color);
	igt_assert_eq(try_set_mode(display, add_fb(&surface), 0, 0), 0);

	return surface;
}

static void flipped(int fd, unsigned int frame, unsigned int s, unsigned int us, void *data)
{
	*(unsigned int *)data = frame;
}

/* Returns the number of the frame that first showed @fb. */
unsigned int flip(const struct display *display, u32 fb)
{
	drmEventContext context = { .version = 2, .page_flip_handler = flipped };
	unsigned int frame = 0;

	igt_assert_eq(drmModePageFlip(display->fd, display->crtc, fb, DRM_MODE_PAGE_FLIP_EVENT,
				      &frame), 0);
	igt_assert_eq(drmHandleEvent(display->fd, &context), 0);

	return frame;
}

unsigned int wait_vblank(int fd)
{
	drmVBlank vblank = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = 1 } };

	igt_assert_eq(drmWaitVBlank(fd, &vblank), 0);
	return vblank.reply.sequence;
}

/* On a busy host, the driver's timer can take any one vblank from the usual source. */
void expect_vblank_from(int fd, const char *source, unsigned long count)
{
	for (s64 start = now_ns(); counter(fd, "vblank", source) == count; wait_vblank(fd))
		expect_in_time(start, source);
}

void expect_on_screen(const struct display *display, u32 x, u32 y, u16 color)
{
	shell("rig-set see=%ux%u,%u,%u,%02x%02x%02x", display->mode.hdisplay,
	      display->mode.vdisplay, x, y, (color >> 10) * 255 / 31, (color >> 5 & 31) * 255 / 31,
	      (color & 31) * 255 / 31);
}

void expect_console(void)
{
	shell("printf '\\033[44m\\033[2J' >/dev/tty1");
	shell("rig-set see=" CONSOLE_MODE ",630,460,0000aa");
	shell("printf '\\033[0m\\033[2J' >/dev/tty1");
	shell("rig-set see=" CONSOLE_MODE ",630,460,000000");
}

void expect_dark(void)
{
	shell("rig-set see=dark");
}
