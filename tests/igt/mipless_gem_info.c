// SPDX-License-Identifier: MIT

#include <sys/mman.h>

#include "lib/stream.h"

static int try_info(int fd, u32 handle)
{
	struct drm_mipless_gem_info args = { .handle = handle };

	return try_ioctl(fd, DRM_IOCTL_MIPLESS_GEM_INFO, &args);
}

static int try_mmap(int fd, u64 offset, size_t size, int flags)
{
	void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, fd, (off_t)offset);

	return start == MAP_FAILED ? -errno : munmap(start, size);
}

static void describes(void)
{
	int fd = open_render(0);
	struct drm_mipless_gem_info info;

	info = gem_info(fd, gem_create(fd, PAGE + 1, MIPLESS_DOMAIN_DEPTH));
	igt_assert_eq(info.size, 2LL * PAGE);
	igt_assert_eq(info.domain, MIPLESS_DOMAIN_DEPTH);
}

static void bad_handle(void)
{
	int fd = open_render(0);
	u32 handle = gem_create(fd, PAGE, MIPLESS_DOMAIN_COLOR);

	igt_assert_eq(try_info(fd, 0), -ENOENT);
	igt_assert_eq(try_info(fd, NO_HANDLE), -ENOENT);
	igt_assert_eq(try_info(open_render(0), handle), -ENOENT);
	igt_assert_eq(drmCloseBufferHandle(fd, handle), 0);
	igt_assert_eq(try_info(fd, handle), -ENOENT);
}

static void bad_mmap(void)
{
	int fd = open_render(0);
	u64 offset = gem_info(fd, gem_create(fd, PAGE, MIPLESS_DOMAIN_COLOR)).mmap_offset;

	igt_assert_eq(try_mmap(fd, offset, PAGE, MAP_SHARED), 0);
	igt_assert_eq(try_mmap(fd, offset, PAGE + 1, MAP_SHARED), -EINVAL);
	igt_assert_eq(try_mmap(fd, offset, PAGE, MAP_PRIVATE), -EINVAL);
	igt_assert_eq(try_mmap(open_render(0), offset, PAGE, MAP_SHARED), -EACCES);
}

static void mapping_outlives_handle(void)
{
	int fd = open_render(0);
	struct surface surface = surface_create(fd, 64, 64, MIPLESS_DOMAIN_COLOR);

	igt_assert_eq(sync_status(fd, fill(&surface, GREEN)), 1);
	igt_assert_eq(drmCloseBufferHandle(fd, surface.handle), 0);
	expect_working(fd);
	igt_assert_eq(color_at(&surface, 63, 63), GREEN);
}

const struct subtest subtests[] = {
	{ "describes", describes },
	{ "bad-handle", bad_handle },
	{ "bad-mmap", bad_mmap },
	{ "mapping-outlives-handle", mapping_outlives_handle },
	{ 0 }
};
