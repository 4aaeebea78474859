// SPDX-License-Identifier: MIT

#include <stdlib.h>
#include <unistd.h>

#include "lib/display.h"

#define SIDE		256
#define TILE_SIZE	(SIDE * SIDE * 2)
#define MAX_TILES	512

static struct surface tiles[MAX_TILES];

static u32 texture_memory(int fd)
{
	return domain_size(fd, MIPLESS_DOMAIN_TEXTURE0);
}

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
	u32 i, count = create_tiles(fd, 4 * texture_memory(fd), MIPLESS_DOMAIN_TEXTURE0);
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
	u32 size = domain_size(fd, MIPLESS_DOMAIN_COLOR);
	u32 i, count = create_tiles(fd, 2 * size, MIPLESS_DOMAIN_COLOR);
	u32 everything = gem_create(fd, size, MIPLESS_DOMAIN_COLOR);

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
	u32 everything = gem_create(fd, texture_memory(fd), MIPLESS_DOMAIN_TEXTURE0);

	create_tiles(fd, TILE_SIZE, MIPLESS_DOMAIN_TEXTURE0);
	blit(&target, &tiles[0]);
	expect_pattern(&target, 0);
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
	int fd = display.fd;
	u32 i, count = create_tiles(fd, 2 * texture_memory(fd), MIPLESS_DOMAIN_TEXTURE0);
	unsigned long before = counter(fd, "memory", "bytes_in");

	/* The tile that is used all the time is uploaded once, like each of the others. */
	for (i = 1; i < count; i++) {
		blit(&front, &tiles[0]);
		igt_assert_eq(sync_status(fd, blit(&front, &tiles[i])), 1);
	}
	igt_assert_eq(counter(fd, "memory", "bytes_in") - before, (s64)count * TILE_SIZE);
	expect_on_screen(&display, 639, 479, RED);
}

/* Every other tile stays in the set, so no hole is larger than a tile. */
static void fragmented(void)
{
	int fd = open_render(0);
	u32 i, count = create_tiles(fd, texture_memory(fd), MIPLESS_DOMAIN_TEXTURE0);
	struct surface big = surface_create(fd, 1024, count / 2 * TILE_SIZE / 2048,
					    MIPLESS_DOMAIN_TEXTURE0);
	struct surface target = big;
	struct stream *stream = stream_begin(fd);

	for (i = 0; i < count; i++)
		stream_use(stream, tiles[i].handle, false);
	submit(stream);

	/* With one memory, the set leaves no room for a target of its own. */
	target.height = SIDE;
	if (!one_memory(fd))
		target = surface_create(fd, SIDE, SIDE, MIPLESS_DOMAIN_COLOR);
	stream = stream_fill(&target, GREEN);
	stream_use(stream, big.handle, false);
	for (i = 0; i < count; i += 2)
		stream_use(stream, tiles[i].handle, false);
	submit(stream);

	expect_color(&target, whole(&target), GREEN);
	for (i = 0; i < count; i++)
		expect_pattern(&tiles[i], i);
}

static int try_place_and_a_page_more(int fd, u32 handle)
{
	struct stream *stream = stream_begin(fd);

	stream_use(stream, handle, false);
	stream_use(stream, gem_create(fd, 1, MIPLESS_DOMAIN_TEXTURE0), false);
	return try_submit(stream);
}

/* After a flip the screen's buffer is not at an end, so it has to move for this to fit. */
static void exactly_what_the_screen_leaves(void)
{
	struct display display = display_open(640, 480);
	int fd = display.fd;
	u32 rest;

	display_show(&display, RED);
	display_show(&display, GREEN);
	rest = gem_create(fd, domain_room(fd, MIPLESS_DOMAIN_TEXTURE0), MIPLESS_DOMAIN_TEXTURE0);

	igt_assert_eq(try_place_and_a_page_more(fd, rest), -ENOSPC);
	igt_assert_eq(try_place(fd, rest), 0);
	expect_on_screen(&display, 0, 0, GREEN);
	expect_on_screen(&display, 639, 479, GREEN);
}

/* Another process keeps asking for all but the two frames, which moves them about. */
static void flips_under_pressure(void)
{
	struct display display = display_open(640, 480);
	struct surface frames[] = { display_show(&display, RED), display_show(&display, RED) };
	u32 i, rest = domain_size(display.fd, MIPLESS_DOMAIN_COLOR) - 2 * 640 * 480 * 2;

	if (__igt_fork()) {
		int fd = open_render(0);
		u32 depth = domain_size(fd, MIPLESS_DOMAIN_DEPTH);
		u32 handles[] = {
			gem_create(fd, rest, MIPLESS_DOMAIN_COLOR),
			gem_create(fd, rest < depth ? rest : depth, MIPLESS_DOMAIN_DEPTH),
		};

		for (i = 0; i < 100; i++)
			igt_assert_eq(try_place(fd, handles[i % 2]), 0);
		exit(0);
	}

	for (i = 0; i < 16; i++) {
		u16 color = i % 3 ? GREEN : BLUE;

		fill(&frames[i % 2], color);
		flip(&display, add_fb(&frames[i % 2]));
		expect_on_screen(&display, 639, 479, color);
	}
	igt_waitchildren();
}

/* The job stays on the chip, and another process needs the room of its texture. */
static void flip_while_eviction_waits(void)
{
	struct display display = display_open(640, 480);
	struct surface frames[] = { display_show(&display, RED), display_show(&display, GREEN) };
	int fd = open_render(0);
	struct surface target = surface_create(fd, 64, 64, MIPLESS_DOMAIN_COLOR);
	u32 spare = gem_create(fd, PAGE, MIPLESS_DOMAIN_TEXTURE0);
	struct stream *stream = stream_fill(&target, RED);
	u32 held;

	/* The first run loads the texture, which some chips do through the FIFO. */
	stream_use(stream, gem_create(fd, PAGE, MIPLESS_DOMAIN_TEXTURE0), false);
	submit(stream);
	wait_until_freed(fd);
	set_hang_ms(60000);
	shell("rm -f evictor && rig-set stuck_fifo=1");
	held = submit(stream);
	if (__igt_fork()) {
		u32 room = domain_room(fd, MIPLESS_DOMAIN_TEXTURE0);
		u32 rest = gem_create(fd, room, MIPLESS_DOMAIN_TEXTURE0);

		shell("echo %d >evictor", getpid());
		igt_assert_eq(try_place(fd, rest), 0);
		exit(0);
	}
	shell("until grep -qs fence /proc/$(cat evictor 2>&-)/wchan; do usleep 10000; done");

	igt_assert_eq(drmCloseBufferHandle(fd, spare), 0);
	/* The Voodoo flips through its engine. */
	if (chip_of(fd)->family != MIPLESS_CHIP_VOODOO) {
		flip(&display, add_fb(&frames[0]));
		expect_on_screen(&display, 639, 479, RED);
	}
	igt_assert_eq(sync_info(fd, held).status, 0);

	shell("rig-set stuck_fifo=0");
	igt_waitchildren();
	wait_until_freed(fd);
}

static void console_gives_way(void)
{
	int fd = open_render(0);
	u32 everything = gem_create(fd, texture_memory(fd), MIPLESS_DOMAIN_TEXTURE0);

	expect_console();
	igt_assert_eq(try_place(fd, everything), 0);
	expect_console();
	igt_assert_eq(try_place_and_a_page_more(fd, everything), -ENOSPC);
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
		fbs[i] = add_fb(&frames[i]);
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
		expect_on_screen(&display, 64 + 7, 32 + 9, color_at(&tiles[i], 7, 9));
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
	{ "flip-while-eviction-waits", flip_while_eviction_waits },
	{ "console-gives-way", console_gives_way },
	{ "double-buffered-scene", double_buffered_scene },
	{ 0 }
};
