// SPDX-License-Identifier: MIT

#include "lib/stream.h"

static void bad_arguments(void)
{
	int fd = open_render(0);
	u32 handle = gem_create(fd, PAGE, MIPLESS_DOMAIN_COLOR);

	igt_assert_eq(try_wait(fd, NO_HANDLE, 0, 0), -ENOENT);
	igt_assert_eq(try_wait(fd, handle, MIPLESS_WAIT_READERS << 1, 0), -EINVAL);
}

static void idle(void)
{
	int fd = open_render(0);
	u32 handle = gem_create(fd, PAGE, MIPLESS_DOMAIN_COLOR);

	igt_assert_eq(try_wait(fd, handle, MIPLESS_WAIT_READERS, 0), 0);
	igt_assert_eq(try_wait(fd, handle, 0, INT64_MIN), 0);
	igt_assert_eq(try_wait(fd, handle, 0, INT64_MAX), 0);
}

/* The job is held on the chip, however long these calls take. */
static void busy(void)
{
	int fd = open_render(0);
	struct surface target = surface_create(fd, 64, 64, MIPLESS_DOMAIN_COLOR);
	struct surface texture = surface_create(fd, 64, 64, MIPLESS_DOMAIN_TEXTURE0);
	s64 deadline;

	set_hang_ms(60000);
	shell("rig-set stuck_fifo=1");
	blit(&target, &texture);

	igt_assert_eq(try_wait(fd, target.handle, 0, 0), -ETIMEDOUT);
	igt_assert_eq(try_wait(fd, texture.handle, 0, 0), 0);
	igt_assert_eq(try_wait(fd, texture.handle, MIPLESS_WAIT_READERS, 0), -ETIMEDOUT);

	deadline = now_ns() + 20000000;
	igt_assert_eq(try_wait(fd, target.handle, 0, deadline), -ETIMEDOUT);
	igt_assert(now_ns() > deadline - 10000000);

	shell("rig-set stuck_fifo=0");
	igt_assert_eq(try_wait(fd, texture.handle, MIPLESS_WAIT_READERS, INT64_MAX), 0);

	/* A reset ends the wait too. */
	set_hang_ms(200);
	shell("rig-set hang=1");
	blit(&target, &texture);
	igt_assert_eq(try_wait(fd, texture.handle, MIPLESS_WAIT_READERS, INT64_MAX), 0);
}

static void waits_for_pixels(void)
{
	struct surface target = surface_create(open_render(0), 256, 256, MIPLESS_DOMAIN_COLOR);

	submit(stream_slow_fill(&target, BLUE));
	igt_assert_eq(try_wait(target.fd, target.handle, 0, INT64_MAX), 0);
	igt_assert_eq(color_at(&target, 0, 0), BLUE);
}

const struct subtest subtests[] = {
	{ "bad-arguments", bad_arguments },
	{ "idle", idle },
	{ "busy", busy },
	{ "waits-for-pixels", waits_for_pixels },
	{ 0 }
};
