// SPDX-License-Identifier: MIT

#include <sys/mman.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "lib/stream.h"

#define MIB		(1 << 20)
#define QUEUE_DEPTH	16

static int try_create(int fd, u64 size)
{
	return try_ioctl(fd, DRM_IOCTL_MIPLESS_GEM_CREATE,
			 &(struct drm_mipless_gem_create) { .size = size });
}

/* Returns how many buffers the client got before it was refused. */
static u32 exhaust(int fd, u64 size)
{
	u32 count = 0;
	int ret;

	while (!(ret = try_create(fd, size)))
		count++;
	igt_assert_eq(ret, -EDQUOT);

	return count;
}

/* With the default limits, greedy clients are refused before the system runs out. */
static void system_memory(void)
{
	int first = open_render(0), second = open_render(1), third = open_render(0);
	u64 limit = get_param(first, MIPLESS_PARAM_MAX_CLIENT_MEMORY);
	struct sysinfo system;
	u32 rest;

	igt_assert_eq(sysinfo(&system), 0);
	igt_assert_eq(limit / MIB, (u64)system.totalram * system.mem_unit / 2 / MIB);
	igt_assert_eq(exhaust(first, MIB), limit / MIB);
	expect_working(third);
	wait_until_freed(third);

	rest = exhaust(second, MIB);
	igt_assert(rest && rest <= limit / 2 / MIB + 1);
	igt_assert_eq(try_create(third, MIB), -EDQUOT);

	close_all();
	igt_assert_eq(try_create(open_render(0), MIB), 0);
}

static void client_memory(void)
{
	struct drm_mode_create_dumb dumb = { .width = 64, .height = 64, .bpp = 16 };
	int fd = open_master(0);
	u32 handle;

	set_option("client_mb", 2);
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_MAX_CLIENT_MEMORY), 2LL * MIB);
	handle = gem_create(fd, MIB, MIPLESS_DOMAIN_COLOR);
	igt_assert_eq(exhaust(fd, 1), MIB / PAGE);
	igt_assert_eq(try_ioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb), -EDQUOT);

	igt_assert_eq(drmCloseBufferHandle(fd, handle), 0);
	expect_working(fd);
	set_option("client_mb", 0);
}

/* Closing the handle is not enough while a mapping or a dma-buf keeps the pages. */
static void charged_until_freed(void)
{
	int dmabuf, fd = open_render(0);
	u32 handle = gem_create(fd, MIB, MIPLESS_DOMAIN_COLOR);
	void *map = mmap(NULL, MIB, PROT_READ, MAP_SHARED, fd,
			 (off_t)gem_info(fd, handle).mmap_offset);

	igt_assert(map != MAP_FAILED);
	set_option("client_mb", 1);
	igt_assert_eq(drmCloseBufferHandle(fd, handle), 0);
	igt_assert_eq(try_create(fd, 1), -EDQUOT);
	munmap(map, MIB);

	handle = gem_create(fd, MIB, MIPLESS_DOMAIN_COLOR);
	igt_assert_eq(drmPrimeHandleToFD(fd, handle, DRM_RDWR, &dmabuf), 0);
	igt_assert_eq(drmCloseBufferHandle(fd, handle), 0);
	igt_assert_eq(try_create(fd, 1), -EDQUOT);
	close(dmabuf);
	igt_assert_eq(try_create(fd, MIB), 0);
	set_option("client_mb", 0);
}

static void total_memory(void)
{
	int fd = open_render(0);
	u32 before;

	/* The consoles have their share already. */
	set_option("total_mb", 16);
	before = exhaust(fd, MIB);
	igt_assert(before && before <= 16);
	set_option("total_mb", 19);
	igt_assert_eq(exhaust(open_render(1), MIB), 3);
	set_option("total_mb", 0);
}

static void buffer_count(void)
{
	int fd = open_render(0);

	igt_assert_eq(exhaust(fd, 1), get_param(fd, MIPLESS_PARAM_MAX_CLIENT_BOS));
	expect_working(open_render(0));
}

/* The refusals one step further are in mipless_submit. */
static void largest_submission(void)
{
	struct surface target = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	struct draw draw = { &target, { 0, 0, 1, 1 }, .color = GREEN };
	struct stream *stream = stream_begin(target.fd);
	u32 words, pages = domain_room(target.fd, MIPLESS_DOMAIN_TEXTURE0) / PAGE;

	stream_draw(stream, &draw);
	words = stream->length;
	while (stream->length + 2 * words <= ARRAY_SIZE(stream->words))
		stream_draw(stream, &draw);
	draw.color = RED;
	stream_draw(stream, &draw);
	/* The smallest cards cannot hold a page for each buffer that a job may list. */
	while (stream->bo_count < MIPLESS_MAX_BOS && stream->bo_count + 1 < pages)
		stream_use(stream, gem_create(target.fd, 1, MIPLESS_DOMAIN_TEXTURE0), false);

	igt_assert_eq(sync_status(target.fd, submit(stream)), 1);
	expect_color(&target, draw.rect, RED);
}

/* A refusal waits for nothing and reads nothing: the chip is stuck, and the queue is full. */
static void refused_at_once(void)
{
	struct surface target = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	struct drm_mipless_submit words = { .stream_size = MIPLESS_MAX_STREAM_SIZE + 4 };
	struct drm_mipless_submit bos = { .bo_count = MIPLESS_MAX_BOS + 1 };
	int i, fd = target.fd;
	u32 first;

	set_hang_ms(60000);
	shell("rig-set stuck_fifo=1");
	first = fill(&target, RED);
	for (i = 1; i < QUEUE_DEPTH; i++)
		fill(&target, GREEN);

	igt_assert_eq(try_ioctl(fd, DRM_IOCTL_MIPLESS_SUBMIT, &words), -E2BIG);
	igt_assert_eq(try_ioctl(fd, DRM_IOCTL_MIPLESS_SUBMIT, &bos), -E2BIG);
	igt_assert_eq(try_create(fd, 1ULL << 40), -E2BIG);
	set_option("client_mb", 1);
	igt_assert_eq(try_create(fd, MIB), -EDQUOT);
	set_option("client_mb", 0);
	igt_assert_eq(sync_info(fd, first).status, 0);

	shell("rig-set stuck_fifo=0");
	expect_color(&target, whole(&target), GREEN);
}

const struct subtest subtests[] = {
	{ "system-memory", system_memory },
	{ "client-memory", client_memory },
	{ "charged-until-freed", charged_until_freed },
	{ "total-memory", total_memory },
	{ "buffer-count", buffer_count },
	{ "largest-submission", largest_submission },
	{ "refused-at-once", refused_at_once },
	{ 0 }
};
