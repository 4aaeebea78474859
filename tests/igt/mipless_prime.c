// SPDX-License-Identifier: MIT

#include <unistd.h>

#include "lib/display.h"

#define SIDE	256

static struct surface new_surface(int card)
{
	return surface_create(open_render(card), SIDE, SIDE, MIPLESS_DOMAIN_COLOR);
}

static void sample(struct surface *ours, const struct surface *theirs)
{
	struct surface target = surface_create(theirs->fd, SIDE, SIDE, MIPLESS_DOMAIN_COLOR);
	struct stream *stream = stream_begin(theirs->fd);

	/* A chip with several memories takes a buffer only for its domain's job. */
	if (!one_memory(theirs->fd)) {
		stream_draw(stream, &(struct draw) { &target, whole(theirs), .texture = theirs });
		igt_assert_eq(try_submit(stream), -EACCES);
		return;
	}

	submit(stream_slow_fill(ours, GREEN));
	blit(&target, theirs);
	expect_color(&target, whole(&target), GREEN);

	paint_pattern(ours, 2);
	blit(&target, theirs);
	expect_pattern(&target, 2);
}

/* The second file's jobs come with no sync object, and still run after the first's. */
static void draw_in_turns(int card)
{
	struct surface ours = new_surface(0);
	struct surface theirs = surface_share(&ours, open_render(card));
	struct rect left = { 0, 0, 8, SIDE }, right = { 8, 0, SIDE - 8, SIDE };
	struct stream *stream;

	submit(stream_slow_fill(&ours, RED));
	submit(stream_slow_fill(&ours, GREEN));
	stream = stream_begin(theirs.fd);
	stream_draw(stream, &(struct draw) { &theirs, left, .color = BLUE });
	submit(stream);
	expect_color(&ours, left, BLUE);
	expect_color(&ours, right, GREEN);

	sample(&ours, &theirs);
	paint_pattern(&ours, 3);
	surface_destroy(&ours);
	expect_pattern(&theirs, 3);
	fill(&theirs, RED);
	expect_color(&theirs, whole(&theirs), RED);
}

static void two_files(void)
{
	draw_in_turns(0);
}

static void two_cards(void)
{
	draw_in_turns(1);
}

static void export_keeps_contents(void)
{
	struct surface ours = new_surface(0), theirs;

	submit(stream_slow_fill(&ours, RED));
	theirs = surface_share(&ours, open_render(1));
	expect_color(&theirs, whole(&theirs), RED);
}

static void same_handle(void)
{
	struct surface surface = new_surface(0);

	igt_assert_eq(surface_share(&surface, surface.fd).handle, surface.handle);
}

static void dmabuf_mapping_follows(void)
{
	struct surface surface = new_surface(0), mapped = surface;
	struct stream *stream;
	int dmabuf;

	igt_assert_eq(drmPrimeHandleToFD(surface.fd, surface.handle, DRM_RDWR, &dmabuf), 0);
	mapped.pixels = map_fd(dmabuf, 0, (size_t)SIDE * SIDE * 2);
	close(dmabuf);

	paint_pattern(&mapped, 4);
	expect_pattern(&surface, 4);
	fill(&surface, GREEN);
	expect_color(&mapped, whole(&mapped), GREEN);

	stream = stream_begin(surface.fd);
	stream_use(stream, gem_create(surface.fd, domain_size(surface.fd, 0), 0), false);
	submit(stream);
	expect_color(&mapped, whole(&mapped), GREEN);
}

static void show_other_cards_picture(void)
{
	struct display display = display_open(640, 480);
	struct surface drawn = surface_create(open_render(1), 640, 480, MIPLESS_DOMAIN_COLOR);
	struct surface shown = surface_share(&drawn, display.fd);

	submit(stream_slow_fill(&drawn, GREEN));
	igt_assert_eq(try_set_mode(&display, add_fb(&shown), 0, 0), 0);
	expect_on_screen(&display, 639, 479, GREEN);
}

/* The first job may bring the buffer to the card. The next must find it there. */
static void expect_no_copies(struct surface *surface)
{
	struct rect corner = { 0, 0, 8, 8 }, rest = { 8, 8, 8, 8 };
	struct stream *stream;
	unsigned long moved;

	for (u32 x = 0; x < 16; x++)
		for (u32 y = 0; y < 16; y++)
			paint(surface, x, y, BLUE);
	stream = stream_begin(surface->fd);
	stream_draw(stream, &(struct draw) { surface, corner, .color = GREEN });
	igt_assert_eq(sync_status(surface->fd, submit(stream)), 1);

	moved = counter(surface->fd, "memory", "bytes_out");
	igt_assert_eq(sync_status(surface->fd, submit(stream)), 1);
	igt_assert_eq(counter(surface->fd, "memory", "bytes_out"), moved);
	expect_color(surface, corner, GREEN);
	expect_color(surface, rest, BLUE);
}

static void copies_end_with_the_import(void)
{
	struct surface ours = new_surface(0), theirs = surface_share(&ours, open_render(1));

	fill(&ours, RED);
	expect_color(&theirs, whole(&theirs), RED);
	surface_destroy(&theirs);
	expect_no_copies(&ours);
}

static void copies_end_with_the_conversion(void)
{
	struct display display = display_open(640, 480);
	struct surface wide = surface_create(display.fd, 2 * 640, 481, MIPLESS_DOMAIN_COLOR);
	struct surface frame = wide;

	/* No chip scans out from this offset. */
	frame.height = 480;
	frame.offset = 2;
	igt_assert_eq(try_set_mode(&display, add_fb_as(&frame, DRM_FORMAT_XRGB8888), 0, 0), 0);
	igt_assert_eq(drmModeSetCrtc(display.fd, display.crtc, 0, 0, 0, NULL, 0, NULL), 0);

	wide.width = 640;
	wide.height = 480;
	expect_no_copies(&wide);
}

const struct subtest subtests[] = {
	{ "two-files", two_files },
	{ "two-cards", two_cards },
	{ "export-keeps-contents", export_keeps_contents },
	{ "same-handle", same_handle },
	{ "dmabuf-mapping-follows", dmabuf_mapping_follows },
	{ "show-other-cards-picture", show_other_cards_picture },
	{ "copies-end-with-the-import", copies_end_with_the_import },
	{ "copies-end-with-the-conversion", copies_end_with_the_conversion },
	{ 0 }
};
