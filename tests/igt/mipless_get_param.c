// SPDX-License-Identifier: MIT

#include "lib/display.h"

static int try_param(int fd, u32 param, u32 index)
{
	struct drm_mipless_get_param args = { .param = param, .index = index };

	return try_ioctl(fd, DRM_IOCTL_MIPLESS_GET_PARAM, &args);
}

static void values(void)
{
	int fd = open_render(0);
	drmDevice *device;

	igt_assert_eq(drmGetDevice2(fd, 0, &device), 0);
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_PCI_ID),
		      (u32)device->deviceinfo.pci->vendor_id << 16 |
		      device->deviceinfo.pci->device_id);
	drmFreeDevice(&device);

	igt_assert_eq(get_param(fd, MIPLESS_PARAM_MEMORY_SIZE), counter(fd, "memory", "size"));
	igt_assert(get_param(fd, MIPLESS_PARAM_MEMORY_SIZE) >=
		   domain_size(fd, MIPLESS_DOMAIN_COLOR));
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_MAX_STREAM_SIZE), MIPLESS_MAX_STREAM_SIZE);
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_MAX_BOS), MIPLESS_MAX_BOS);
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_FAILED_JOBS), 0);
}

static void room(void)
{
	struct display display = display_open(640, 480);
	u32 size = domain_size(display.fd, MIPLESS_DOMAIN_TEXTURE0);
	u32 screen = one_memory(display.fd) ? 640 * 480 * 2 : 0;

	igt_assert_eq(domain_room(display.fd, MIPLESS_DOMAIN_TEXTURE0), size);
	display_show(&display, RED);
	igt_assert_eq(domain_room(display.fd, MIPLESS_DOMAIN_TEXTURE0), size - screen);
}

static void bad_param(void)
{
	int fd = open_render(0);

	igt_assert_eq(try_param(fd, MIPLESS_PARAM_HUNG_JOBS + 1, 0), -EINVAL);
	igt_assert_eq(try_param(fd, UINT32_MAX, 0), -EINVAL);
}

static void bad_index(void)
{
	int fd = open_render(0);

	igt_assert_eq(try_param(fd, MIPLESS_PARAM_CHIP, 1), -EINVAL);
	igt_assert_eq(try_param(fd, MIPLESS_PARAM_DOMAIN_SIZE, MIPLESS_DOMAIN_TEXTURE1), 0);
	igt_assert_eq(try_param(fd, MIPLESS_PARAM_DOMAIN_SIZE, MIPLESS_DOMAIN_TEXTURE1 + 1),
		      -EINVAL);
	igt_assert_eq(try_param(fd, MIPLESS_PARAM_DOMAIN_ROOM, UINT32_MAX), -EINVAL);
}

const struct subtest subtests[] = {
	{ "values", values },
	{ "room", room },
	{ "bad-param", bad_param },
	{ "bad-index", bad_index },
	{ 0 }
};
