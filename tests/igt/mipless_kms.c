// SPDX-License-Identifier: MIT

#include <stdio.h>

#include "lib/display.h"

static void modes(void)
{
	static const u32 sizes[][2] = { { 640, 480 }, { 800, 600 }, { 1024, 768 } };
	struct display display = display_open(640, 480);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sizes) && sizes[i][0] <= chip_of(display.fd)->widest_mode; i++) {
		u32 width = sizes[i][0], height = sizes[i][1];
		struct surface surface = surface_create(display.fd, width, height, 0);
		u32 fb = add_fb(&surface);

		paint(&surface, width - 1, height - 1, GREEN);
		display_pick_mode(&display, width, height);
		igt_assert_eq(try_set_mode(&display, fb, 0, 0), 0);
		expect_on_screen(&display, width - 1, height - 1, GREEN);
		expect_on_screen(&display, width - 2, height - 1, 0);
	}
}

static void bad_modes(void)
{
	struct display display = display_open(640, 480);
	struct surface surface = display_show(&display, RED);
	u32 fb = add_fb(&surface);
	struct display bad = display;

	bad.mode.clock = 500000;
	igt_assert_eq(try_set_mode(&bad, fb, 0, 0), -EINVAL);
	bad.mode.clock = 1000;
	igt_assert_eq(try_set_mode(&bad, fb, 0, 0), -EINVAL);
	bad = display;
	bad.mode.flags |= DRM_MODE_FLAG_INTERLACE;
	igt_assert_eq(try_set_mode(&bad, fb, 0, 0), -EINVAL);
	bad = display;
	bad.mode.htotal = 8000;
	igt_assert_eq(try_set_mode(&bad, fb, 0, 0), -EINVAL);
	expect_on_screen(&display, 0, 0, RED);
}

static bool monitor_has_edid(void)
{
	FILE *file = fopen("/sys/class/drm/card0-VGA-1/edid", "r");
	bool found;

	igt_assert(file);
	found = fgetc(file) != EOF;
	fclose(file);

	return found;
}

/*
 * The models' monitor takes 30 to 70 kHz and 50 to 120 Hz. Every chip can make
 * these modes, and does if it cannot ask the monitor.
 */
static void beyond_the_monitor(void)
{
	static const struct {
		u32 clock;
		u16 htotal, vtotal;
	} beyond[] = {
		{ 22500, 800, 525 },	/* 28 kHz */
		{ 55000, 768, 700 },	/* 72 kHz */
		{ 25175, 800, 700 },	/* 45 Hz */
		{ 55000, 800, 525 },	/* 131 Hz */
	};
	struct display display = display_open(640, 480);
	struct surface surface = display_show(&display, RED);
	int expected = monitor_has_edid() ? -EINVAL : 0;
	u32 i, fb = add_fb(&surface);

	display.mode.hsync_start = 656;
	display.mode.hsync_end = 720;
	for (i = 0; i < ARRAY_SIZE(beyond); i++) {
		display.mode.clock = beyond[i].clock;
		display.mode.htotal = beyond[i].htotal;
		display.mode.vtotal = beyond[i].vtotal;
		igt_assert_f(try_set_mode(&display, fb, 0, 0) == expected, "mode %u\n", i);
	}

	/* Within the range, a mode need not be on the monitor's list. */
	display.mode.clock = 45000;
	igt_assert_eq(try_set_mode(&display, fb, 0, 0), 0);
	expect_on_screen(&display, 0, 0, RED);
}

/* The monitor takes 110 MHz, as does the GLINT, which cannot ask it. These chips are slower. */
static u32 fastest_clock(int fd)
{
	switch (get_param(fd, MIPLESS_PARAM_PCI_ID)) {
	case 0x53335631:	/* ViRGE 325 */
		return 80000;
	case 0x121a0001:	/* Voodoo Graphics */
		return 56250;
	default:
		return 110000;
	}
}

static void beyond_the_clock(void)
{
	struct display display = display_open(640, 480);
	u32 fb, fastest = fastest_clock(display.fd);
	struct surface surface;

	/* About 65 kHz and 108 Hz, so that only the clock is in question. */
	display.mode.htotal = fastest / 65 & ~15;
	display.mode.hdisplay = (display.mode.htotal - 192) & ~63;
	display.mode.vtotal = 600;
	display.mode.hsync_start = display.mode.htotal - 144;
	display.mode.hsync_end = display.mode.htotal - 80;
	surface = surface_create(display.fd, display.mode.hdisplay, 480, MIPLESS_DOMAIN_COLOR);
	paint(&surface, 0, 0, RED);
	fb = add_fb(&surface);

	display.mode.clock = fastest + 1;
	igt_assert_eq(try_set_mode(&display, fb, 0, 0), -EINVAL);

	/* Not every PLL can make the limit itself. */
	for (display.mode.clock = fastest; try_set_mode(&display, fb, 0, 0);) {
		display.mode.clock -= 250;
		igt_assert(display.mode.clock >= fastest - fastest / 50);
	}
	expect_on_screen(&display, 0, 0, RED);
}

/* Red, green and blue end the last row, which puts pitch and pixel size to the test. */
static void show_format(struct display *display, u32 format)
{
	static const struct {
		u32 format, cpp, colors[3];
	} known[] = {
		{ DRM_FORMAT_XRGB1555, 2, { RED, GREEN, BLUE } },
		{ DRM_FORMAT_RGB565, 2, { 0xf800, 0x07e0, 0x001f } },
		{ DRM_FORMAT_RGB888, 3, { 0xff0000, 0xff00, 0xff } },
		{ DRM_FORMAT_XRGB8888, 4, { 0xff0000, 0xff00, 0xff } },
	};
	struct surface surface;
	u32 i, row = 0, cpp;

	while (row < ARRAY_SIZE(known) && known[row].format != format)
		row++;
	igt_assert_f(row < ARRAY_SIZE(known), "no test for format %08x\n", format);

	cpp = known[row].cpp;
	surface = surface_create(display->fd, 640 * cpp / 2, 480, MIPLESS_DOMAIN_COLOR);
	for (i = 0; i < 3; i++)
		memcpy((u8 *)surface.pixels + (size_t)(640 * 480 - 3 + i) * cpp,
		       &known[row].colors[i], cpp);

	igt_assert_eq(drmModeSetCrtc(display->fd, display->crtc, 0, 0, 0, NULL, 0, NULL), 0);
	expect_dark();
	igt_assert_eq(try_set_mode(display, add_fb_as(&surface, format), 0, 0), 0);
	for (i = 0; i < 3; i++)
		expect_on_screen(display, 637 + i, 479, known[0].colors[i]);
}

static drmModePlane *get_plane(int fd)
{
	drmModePlaneRes *planes;
	drmModePlane *plane;

	igt_assert_eq(drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1), 0);
	planes = drmModeGetPlaneResources(fd);
	igt_assert(planes && planes->count_planes);
	plane = drmModeGetPlane(fd, planes->planes[0]);
	igt_assert(plane && plane->count_formats >= 2);
	drmModeFreePlaneResources(planes);

	return plane;
}

static void formats(void)
{
	struct display display = display_open(640, 480);
	drmModePlane *plane = get_plane(display.fd);
	u32 i;

	for (i = 0; i < plane->count_formats; i++)
		show_format(&display, plane->formats[i]);
	drmModeFreePlane(plane);
}

static int try_dumb(int fd, u32 width, u32 height, u32 bpp)
{
	struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = bpp };

	return try_ioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
}

static void buffer_layouts(void)
{
	struct surface surface = surface_create(open_master(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	struct drm_mode_fb_cmd2 fb = {
		.width = 64, .height = 64, .pixel_format = surface.format,
		.flags = DRM_MODE_FB_MODIFIERS, .handles = { surface.handle }, .pitches = { 128 },
	};
	drmModePlane *plane = get_plane(surface.fd);
	bool packed = false;

	for (u32 i = 0; i < plane->count_formats; i++)
		packed |= plane->formats[i] == DRM_FORMAT_RGB888;
	drmModeFreePlane(plane);
	igt_assert_eq(try_dumb(surface.fd, 64, 64, 24), packed ? 0 : -EINVAL);
	igt_assert_eq(try_dumb(surface.fd, 4096, 2048, 32), 0);
	igt_assert_eq(try_dumb(surface.fd, 4096, 2049, 32), -EINVAL);

	igt_assert_eq(try_ioctl(surface.fd, DRM_IOCTL_MODE_ADDFB2, &fb), 0);
	fb.modifier[0] = I915_FORMAT_MOD_X_TILED;
	igt_assert_eq(try_ioctl(surface.fd, DRM_IOCTL_MODE_ADDFB2, &fb), -EINVAL);
}

static void add_property(int fd, drmModeAtomicReq *request, u32 object, const char *name, u64 value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);

	igt_assert(all);
	for (u32 i = 0; i < all->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);

		igt_assert(property);
		if (!strcmp(property->name, name))
			drmModeAtomicAddProperty(request, object, all->props[i], value);
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
}

/* Sets a mode, or none for 0, and says nothing of the plane. */
static void commit_mode(const struct display *display, u32 blob)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int fd = display->fd;

	add_property(fd, request, display->crtc, "MODE_ID", blob);
	add_property(fd, request, display->crtc, "ACTIVE", !!blob);
	add_property(fd, request, display->connector, "CRTC_ID", blob ? display->crtc : 0);
	igt_assert_eq(drmModeAtomicCommit(fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL), 0);
	drmModeAtomicFree(request);
}

static void plane_outlasts_mode(void)
{
	struct display display = display_open(640, 480);
	u32 blob;

	igt_assert_eq(drmSetClientCap(display.fd, DRM_CLIENT_CAP_ATOMIC, 1), 0);
	igt_assert_eq(drmModeCreatePropertyBlob(display.fd, &display.mode, sizeof(display.mode),
						&blob), 0);
	display_show(&display, GREEN);
	commit_mode(&display, 0);
	expect_dark();
	commit_mode(&display, blob);
	expect_on_screen(&display, 639, 479, GREEN);
}

/* At up to 3 MiB, this buffer is larger than some cards. */
static void dumb_xrgb8888_with_damage(void)
{
	struct display display = display_open(640, 480);
	u32 width = chip_of(display.fd)->widest_mode, height = width * 3 / 4;
	struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = 32 };
	struct surface surface = { .fd = display.fd, .width = 2 * width, .height = height };
	drmModeClip clip = { 301, 200, 304, 201 };
	struct drm_mode_map_dumb map = { 0 };
	u32 *pixels, fb;

	display_pick_mode(&display, width, height);
	igt_assert_eq(try_ioctl(display.fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb), 0);
	igt_assert_eq(dumb.pitch, 4LL * width);
	map.handle = dumb.handle;
	surface.handle = dumb.handle;
	igt_assert_eq(try_ioctl(display.fd, DRM_IOCTL_MODE_MAP_DUMB, &map), 0);
	pixels = map_fd(display.fd, map.offset, dumb.size);

	pixels[width * height - 1] = 0xff0000;
	fb = add_fb_as(&surface, DRM_FORMAT_XRGB8888);
	igt_assert_eq(try_set_mode(&display, fb, 0, 0), 0);
	expect_on_screen(&display, width - 1, height - 1, RED);

	pixels[200 * width + 303] = 0x00ff00;
	igt_assert_eq(drmModeDirtyFB(display.fd, fb, &clip, 1), 0);
	expect_on_screen(&display, 303, 200, GREEN);
}

/* An odd column is an address that the CRTC cannot start from. */
static void panning(void)
{
	struct display display = display_open(640, 480);
	struct surface surface = surface_create(display.fd, 704, 512, MIPLESS_DOMAIN_COLOR);
	u32 fb = add_fb(&surface);

	paint(&surface, 100, 100, WHITE);
	igt_assert_eq(try_set_mode(&display, fb, 64, 32), 0);
	expect_on_screen(&display, 36, 68, WHITE);
	igt_assert_eq(try_set_mode(&display, fb, 3, 5), 0);
	expect_on_screen(&display, 97, 95, WHITE);
}

static void flip_waits_for_rendering(void)
{
	struct display display = display_open(640, 480);
	struct surface back = surface_create(display.fd, 640, 480, MIPLESS_DOMAIN_COLOR);

	display_show(&display, RED);
	submit(stream_slow_fill(&back, GREEN));
	flip(&display, add_fb(&back));
	igt_assert_eq(try_wait(back.fd, back.handle, 0, 0), 0);
	expect_on_screen(&display, 320, 240, GREEN);
}

static void one_flip_a_frame(void)
{
	struct display display = display_open(640, 480);
	struct surface front = display_show(&display, RED);
	u32 fb = add_fb(&front);
	unsigned long irqs = counter(display.fd, "vblank", "irqs");
	unsigned int i, last = wait_vblank(display.fd);

	for (i = 0; i < 20; i++) {
		unsigned int frame = flip(&display, fb);

		igt_assert(frame > last);
		last = frame;
	}
	if (get_param(display.fd, MIPLESS_PARAM_FEATURES) & MIPLESS_FEATURE_IRQ)
		expect_vblank_from(display.fd, "irqs", irqs);
}

static void off_and_back_to_console(void)
{
	struct display display = display_open(640, 480);

	display_show(&display, WHITE);
	expect_on_screen(&display, 0, 0, WHITE);
	igt_assert_eq(drmModeSetCrtc(display.fd, display.crtc, 0, 0, 0, NULL, 0, NULL), 0);
	expect_dark();
	close_all();
	expect_console();
}

const struct subtest subtests[] = {
	{ "modes", modes },
	{ "bad-modes", bad_modes },
	{ "beyond-the-monitor", beyond_the_monitor },
	{ "beyond-the-clock", beyond_the_clock },
	{ "formats", formats },
	{ "buffer-layouts", buffer_layouts },
	{ "plane-outlasts-mode", plane_outlasts_mode },
	{ "dumb-xrgb8888-with-damage", dumb_xrgb8888_with_damage },
	{ "panning", panning },
	{ "flip-waits-for-rendering", flip_waits_for_rendering },
	{ "one-flip-a-frame", one_flip_a_frame },
	{ "off-and-back-to-console", off_and_back_to_console },
	{ 0 }
};
