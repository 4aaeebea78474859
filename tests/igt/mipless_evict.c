// SPDX-License-Identifier: MIT

#include <stdlib.h>

#include "lib/display.h"

#define SIDE		256
#define TILE_SIZE	(SIDE * SIDE * 2)
#define MAX_TILES	512

static struct surface tiles[MAX_TILES];

static u32 create_tiles(int fd, u32 bytes, u32 domain)
{
	u32 i, count = bytes / TILE_SIZE;

	igt_assert(count <= MAX_TILES);
	for (i = 0; i < count; i++) {
		tiles[i] = surface_create(fd, SIDE, SIDE, domain);
		paint_pattern(&tiles[i], i);
	}

	return count;
}

/* Bring a buffer onto the card, with a job that does nothing else. */
static int try_place(int fd, u32 handle)
{
	struct stream *stream = stream_begin(fd);

	stream_use(stream, handle, false);
	return try_submit(stream);
}

static void textures_four_times_memory(void)
{
	int fd = open_render(0);
	struct surface target = surface_create(fd, SIDE, SIDE, MIPLESS_DOMAIN_COLOR);
	u32 i, count = create_tiles(fd, 4 * memory_size(fd), MIPLESS_DOMAIN_TEXTURE0);
	unsigned long evictions = counter(fd, "memory", "evictions");

	for (i = 0; i < 2 * count; i++) {
		blit(&target, &tiles[i % count]);
		expect_pattern(&target, i % count);
	}
	igt_assert(counter(fd, "memory", "evictions") - evictions >= count);
}

/* Nothing waits between these jobs, so eviction has to, and must save what they drew. */
static void busy_targets(void)
{
	int fd = open_render(0);
	u32 i, count = create_tiles(fd, 2 * memory_size(fd), MIPLESS_DOMAIN_COLOR);
	u32 everything = gem_create(fd, memory_size(fd), MIPLESS_DOMAIN_COLOR);

	submit(stream_slow_fill(&tiles[0], 0));
	igt_assert_eq(try_place(fd, everything), 0);
	for (i = 1; i < count; i++)
		fill(&tiles[i], i);
	for (i = 0; i < count; i++)
		expect_color(&tiles[i], whole(&tiles[i]), i);
}

static void mapping_follows(void)
{
	int fd = open_render(0);
	struct surface target = surface_create(fd, SIDE, SIDE, MIPLESS_DOMAIN_COLOR);
	u32 everything = gem_create(fd, memory_size(fd), MIPLESS_DOMAIN_COLOR);

	create_tiles(fd, TILE_SIZE, MIPLESS_DOMAIN_TEXTURE0);
	igt_assert_eq(try_place(fd, tiles[0].handle), 0);
	paint_pattern(&tiles[0], 1);
	igt_assert_eq(try_place(fd, everything), 0);
	expect_pattern(&tiles[0], 1);

	paint_pattern(&tiles[0], 2);
	blit(&target, &tiles[0]);
	expect_pattern(&target, 2);
}

static void oldest_goes_first(void)
{
	struct display display = display_open(640, 480);
	struct surface front = display_show(&display, RED);
	u32 i, count = create_tiles(front.fd, 2 * memory_size(front.fd), MIPLESS_DOMAIN_TEXTURE0);
	unsigned long before = counter(front.fd, "memory", "bytes_in");

	/* The tile that is used all the time is uploaded once, like each of the others. */
	for (i = 1; i < count; i++) {
		igt_assert_eq(try_place(front.fd, tiles[0].handle), 0);
		igt_assert_eq(try_place(front.fd, tiles[i].handle), 0);
	}
	igt_assert_eq(counter(front.fd, "memory", "bytes_in") - before, (s64)count * TILE_SIZE);
	expect_on_screen(&display, 0, 0, RED);
}

/* Every other tile stays in the set, so no hole is larger than a tile. */
static void fragmented(void)
{
	int fd = open_render(0);
	u32 i, count = create_tiles(fd, memory_size(fd), MIPLESS_DOMAIN_TEXTURE0);
	struct surface big = surface_create(fd, 1024, memory_size(fd) / 4096, MIPLESS_DOMAIN_COLOR);
	struct stream *stream = stream_begin(fd);

	for (i = 0; i < count; i++)
		stream_use(stream, tiles[i].handle, false);
	submit(stream);

	stream = stream_fill(&big, GREEN);
	for (i = 0; i < count; i += 2)
		stream_use(stream, tiles[i].handle, false);
	submit(stream);

	expect_color(&big, whole(&big), GREEN);
	for (i = 0; i < count; i++)
		expect_pattern(&tiles[i], i);
}

/* After a flip the screen's buffer is not at an end, so it has to move for this to fit. */
static void exactly_what_the_screen_leaves(void)
{
	struct display display = display_open(640, 480);
	int fd = display.fd;
	u32 room;

	display_show(&display, RED);
	display_show(&display, GREEN);
	room = get_param(fd, MIPLESS_PARAM_DOMAIN_ROOM);

	igt_assert_eq(try_place(fd, gem_create(fd, room + 1, MIPLESS_DOMAIN_TEXTURE0)), -ENOSPC);
	igt_assert_eq(try_place(fd, gem_create(fd, room, MIPLESS_DOMAIN_TEXTURE0)), 0);
	expect_on_screen(&display, 0, 0, GREEN);
	expect_on_screen(&display, 639, 479, GREEN);
}

/* Another process keeps asking for all but the two frames, which moves them about. */
static void flips_under_pressure(void)
{
	struct display display = display_open(640, 480);
	struct surface frames[] = { display_show(&display, RED), display_show(&display, RED) };
	u32 i, rest = memory_size(display.fd) - 2 * 640 * 480 * 2;

	if (__igt_fork()) {
		int fd = open_render(0);
		u32 handles[] = {
			gem_create(fd, rest, MIPLESS_DOMAIN_COLOR),
			gem_create(fd, rest, MIPLESS_DOMAIN_DEPTH),
		};

		for (i = 0; i < 100; i++)
			igt_assert_eq(try_place(fd, handles[i % 2]), 0);
		exit(0);
	}

	for (i = 0; i < 16; i++) {
		u16 color = i % 3 ? GREEN : BLUE;

		fill(&frames[i % 2], color);
		flip(&display, add_fb(&frames[i % 2], DRM_FORMAT_XRGB1555));
		expect_on_screen(&display, 639, 479, color);
	}
	igt_waitchildren();
}

static void console_gives_way(void)
{
	int fd = open_render(0);
	u32 everything = gem_create(fd, memory_size(fd), MIPLESS_DOMAIN_COLOR);
	struct stream *stream;

	expect_console();
	igt_assert_eq(try_place(fd, everything), 0);
	expect_console();

	stream = stream_begin(fd);
	stream_use(stream, everything, false);
	stream_use(stream, gem_create(fd, 1, MIPLESS_DOMAIN_COLOR), false);
	igt_assert_eq(try_submit(stream), -ENOSPC);
}

/* Two colour buffers, depth and a texture are 1928 KiB, and start beside the console. */
static void double_buffered_scene(void)
{
	struct display display = display_open(640, 480);
	struct surface z = surface_create(display.fd, 640, 480, MIPLESS_DOMAIN_DEPTH);
	struct surface frames[2];
	u32 i, fbs[2];

	create_tiles(display.fd, 4 * TILE_SIZE, MIPLESS_DOMAIN_TEXTURE0);
	for (i = 0; i < 2; i++) {
		frames[i] = surface_create(display.fd, 640, 480, MIPLESS_DOMAIN_COLOR);
		fbs[i] = add_fb(&frames[i], DRM_FORMAT_XRGB1555);
	}

	for (i = 0; i < 4; i++) {
		struct surface *frame = &frames[i % 2];
		struct stream *stream = stream_fill(frame, BLUE);

		stream_draw(stream, &(struct draw) {
			frame, { 64, 32, SIDE, SIDE }, .texture = &tiles[i],
			.depth = &z, .z = i + 1 });
		submit(stream);
		if (i)
			flip(&display, fbs[i % 2]);
		else
			igt_assert_eq(try_set_mode(&display, fbs[0], 0, 0), 0);
		expect_on_screen(&display, 64 + 7, 32 + 9, tiles[i].pixels[9 * SIDE + 7]);
		expect_on_screen(&display, 639, 479, BLUE);
	}
}

const struct subtest subtests[] = {
	{ "textures-four-times-memory", textures_four_times_memory },
	{ "busy-targets", busy_targets },
	{ "mapping-follows", mapping_follows },
	{ "oldest-goes-first", oldest_goes_first },
	{ "fragmented", fragmented },
	{ "exactly-what-the-screen-leaves", exactly_what_the_screen_leaves },
	{ "flips-under-pressure", flips_under_pressure },
	{ "console-gives-way", console_gives_way },
	{ "double-buffered-scene", double_buffered_scene },
	{ 0 }
};
