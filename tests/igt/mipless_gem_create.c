// SPDX-License-Identifier: MIT

#include "lib/stream.h"

static int try_create(int fd, u64 size, u32 domain, u32 flags, u32 pad)
{
	struct drm_mipless_gem_create args = {
		.size = size, .domain = domain, .flags = flags, .pad = pad,
	};

	return try_ioctl(fd, DRM_IOCTL_MIPLESS_GEM_CREATE, &args);
}

static void bad_fields(void)
{
	int fd = open_render(0);

	igt_assert_eq(try_create(fd, PAGE, 0, 1, 0), -EINVAL);
	igt_assert_eq(try_create(fd, PAGE, 0, 0, 1), -EINVAL);
	igt_assert_eq(try_create(fd, PAGE, MIPLESS_DOMAIN_TEXTURE1 + 1, 0, 0), -EINVAL);
}

static void sizes(void)
{
	int fd = open_render(0);
	const struct {
		u64 size;
		int result;
	} cases[] = {
		{ 0, -EINVAL },
		{ 1, 0 },
		{ domain_size(fd, MIPLESS_DOMAIN_COLOR), 0 },
		{ domain_size(fd, MIPLESS_DOMAIN_COLOR) + 1, -E2BIG },
		{ (1ULL << 32) + PAGE, -E2BIG },
		{ UINT64_MAX, -E2BIG },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		igt_assert_eq(try_create(fd, cases[i].size, 0, 0, 0), cases[i].result);
}

/* Each round's buffer takes all of the card, so it gets the memory of the last. */
static void zeroed(void)
{
	int round;

	for (round = 0; round < 2; round++) {
		int fd = open_render(0);
		u32 rows = domain_size(fd, MIPLESS_DOMAIN_COLOR) / 1024;
		struct surface all = surface_create(fd, 512, rows, MIPLESS_DOMAIN_COLOR);
		struct stream *stream = stream_begin(fd);
		struct rect drawn = { 0, 0, 512, round ? 1 : 512 };
		struct surface top = all;

		stream_use(stream, all.handle, false);
		igt_assert_eq(sync_status(fd, submit(stream)), 1);
		expect_color(&all, whole(&all), 0);

		top.height = 512;
		stream_draw(stream, &(struct draw) { &top, drawn, .color = WHITE });
		submit(stream);
		expect_color(&all, drawn, WHITE);
		expect_color(&all, (struct rect) { 0, drawn.height, 512, rows - drawn.height }, 0);
		surface_destroy(&all);
	}
}

const struct subtest subtests[] = {
	{ "bad-fields", bad_fields },
	{ "sizes", sizes },
	{ "zeroed", zeroed },
	{ 0 }
};
