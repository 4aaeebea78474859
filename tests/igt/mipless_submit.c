// SPDX-License-Identifier: MIT

#include <stdlib.h>
#include <unistd.h>

#include "lib/stream.h"

#define SIDE	64

static struct surface new_target(void)
{
	return surface_create(open_render(0), SIDE, SIDE, MIPLESS_DOMAIN_COLOR);
}

/* Submit a good stream with one field of the request changed. */
#define expect_field_refused(from, field, value, error) do { \
	const struct stream *stream_ = (from); \
	struct drm_mipless_submit args_ = stream_args(stream_); \
	args_.field = (value); \
	igt_assert_eq(try_ioctl(stream_->fd, DRM_IOCTL_MIPLESS_SUBMIT, &args_), error); \
	igt_assert_eq(args_.error_offset, UINT32_MAX); \
} while (0)

/* Returns the offset of the refused packet. */
static u32 expect_refused(const struct stream *stream, int error, const char *what)
{
	struct drm_mipless_submit args = stream_args(stream);
	int ret = try_ioctl(stream->fd, DRM_IOCTL_MIPLESS_SUBMIT, &args);

	igt_assert_f(ret == error, "%s: got %d, not %d\n", what, ret, error);
	return args.error_offset;
}

/* No part of a refused stream ran, and the refusals did no harm. */
static void expect_untouched(const struct surface *target)
{
	expect_color(target, whole(target), 0);
	expect_working(target->fd);
}

static void rectangle(void)
{
	struct surface target = new_target();
	struct stream *stream = stream_fill(&target, BLUE);
	struct rect inner = { 8, 4, 40, 50 };

	stream_draw(stream, &(struct draw) { &target, inner, .color = RED });
	submit(stream);
	expect_color(&target, inner, RED);
	expect_color(&target, (struct rect) { 0, 0, SIDE, 4 }, BLUE);
	expect_color(&target, (struct rect) { 0, 54, SIDE, 10 }, BLUE);
	expect_color(&target, (struct rect) { 0, 0, 8, SIDE }, BLUE);
	expect_color(&target, (struct rect) { 48, 0, 16, SIDE }, BLUE);
}

static u32 count_pixels(const struct surface *surface, u16 value)
{
	u32 i, count = 0;

	for (i = 0; i < surface->width * surface->height; i++)
		count += surface->pixels[i] == value;

	return count;
}

static void depth(void)
{
	struct surface target = new_target();
	struct surface z = surface_create(target.fd, SIDE, SIDE, MIPLESS_DOMAIN_DEPTH);
	struct stream *stream = stream_begin(target.fd);
	struct rect top = { 0, 0, SIDE, 20 }, rest = { 0, 20, SIDE, SIDE - 20 };

	stream_draw(stream, &(struct draw) { &target, top, RED, .depth = &z, .z = 2000 });
	stream_draw(stream, &(struct draw) { &target, whole(&z), GREEN, .depth = &z, .z = 1000 });
	submit(stream);
	expect_color(&target, top, RED);
	expect_color(&target, rest, GREEN);
	if (stream->chip->tiled_depth) {
		igt_assert_eq(count_pixels(&z, 2000), top.width * top.height);
		igt_assert_eq(count_pixels(&z, 1000), rest.width * rest.height);
	} else {
		expect_color(&z, top, 2000);
		expect_color(&z, rest, 1000);
	}
}

/* Many times the size of a ring. Each pixel is a draw of its own, so none can go missing. */
static void long_stream(void)
{
	struct surface target = new_target(), model = new_target();
	struct stream *stream = stream_begin(target.fd);
	u32 i;

	paint_pattern(&model, 5);
	for (i = 0; i < SIDE * SIDE; i++)
		stream_draw(stream, &(struct draw) {
			&target, { i % SIDE, i / SIDE, 1, 1 }, .color = color_at(&model, i, 0) });
	submit(stream);
	expect_pattern(&target, 5);
}

static void bad_flags(void)
{
	struct surface target = new_target();
	struct stream *stream = stream_fill(&target, RED);

	expect_field_refused(stream, flags, 1, -EINVAL);
	expect_field_refused(stream, pad, 1, -EINVAL);
	stream->bos[0].flags |= MIPLESS_SUBMIT_BO_WRITE << 1;
	expect_refused(stream, -EINVAL, "unknown buffer flag");
	expect_untouched(&target);
}

static void bad_sizes(void)
{
	struct surface target = new_target();
	struct stream *stream = stream_fill(&target, RED);

	expect_field_refused(stream, stream_size, stream->length * 4 - 1, -EINVAL);
	expect_field_refused(stream, stream_size, MIPLESS_MAX_STREAM_SIZE + 4, -E2BIG);
	expect_field_refused(stream, stream_size, UINT32_MAX - 3, -E2BIG);
	expect_field_refused(stream, bo_count, MIPLESS_MAX_BOS + 1, -E2BIG);
	expect_field_refused(stream, reloc_count, UINT32_MAX, -EINVAL);
	expect_field_refused(stream, reloc_count, stream->reloc_count + 1, -EINVAL);
	stream->length--;
	expect_refused(stream, -EINVAL, "packet cut short");
	expect_untouched(&target);
}

static void bad_pointers(void)
{
	struct surface target = new_target();
	struct stream *stream = stream_fill(&target, RED);

	expect_field_refused(stream, stream, 0, -EFAULT);
	expect_field_refused(stream, bos, 0, -EFAULT);
	expect_field_refused(stream, relocs, UINTPTR_MAX - PAGE, -EFAULT);
	expect_untouched(&target);
}

static void bad_handles(void)
{
	struct surface target = new_target();
	struct stream *stream = stream_fill(&target, RED);

	expect_field_refused(stream, in_sync, NO_HANDLE, -ENOENT);
	expect_field_refused(stream, out_sync, NO_HANDLE, -ENOENT);
	expect_field_refused(stream, in_sync, sync_create(target.fd), -EINVAL);

	stream->bos[stream->bo_count++] = stream->bos[0];
	expect_refused(stream, -EINVAL, "buffer listed twice");
	stream->bos[1].handle = NO_HANDLE;
	expect_refused(stream, -ENOENT, "unknown handle");

	stream = stream_fill(&target, RED);
	stream->relocs[0] = 1;
	expect_refused(stream, -EINVAL, "relocation past the list");
	stream->reloc_count = 0;
	expect_refused(stream, -EINVAL, "relocation missing");

	stream = stream_fill(&target, RED);
	stream->fd = open_render(0);
	expect_refused(stream, -ENOENT, "another client's handle");
	expect_untouched(&target);
}

static void forbidden_registers(void)
{
	struct surface target = new_target();
	struct stream *stream = stream_fill(&target, RED);
	u32 good = stream->length;
	u32 reg;

	for (reg = 0; reg < stream->chip->register_space; reg += 4) {
		if (stream->chip->allowed(reg))
			continue;
		stream->length = good;
		stream->chip->write(stream, reg, 0);
		igt_assert_f(try_submit(stream) == -EACCES, "register %x was not refused\n", reg);
	}
	expect_untouched(&target);
}

static void forbidden_commands(void)
{
	struct surface target = new_target();
	struct stream *stream = stream_fill(&target, RED);
	const struct forbidden *forbidden;
	u32 good = stream->length;

	for (forbidden = stream->chip->forbidden; forbidden->name; forbidden++) {
		stream->length = good;
		forbidden->emit(stream);
		igt_assert_eq(expect_refused(stream, -EACCES, forbidden->name), good * 4LL);
	}
	expect_untouched(&target);
}

static void expect_draw_refused(const struct draw *draw, const char *what)
{
	struct stream *stream = stream_begin(draw->target->fd);

	stream_draw(stream, draw);
	igt_assert(expect_refused(stream, -EACCES, what) < stream->length * 4);
}

/* The surfaces fill their buffers exactly, so the smallest step is one too many. */
static void outside_buffers(void)
{
	struct surface target = new_target(), liar = target;
	struct surface other = surface_create(target.fd, SIDE, SIDE, MIPLESS_DOMAIN_TEXTURE0);
	struct surface z = surface_create(target.fd, SIDE, SIDE, MIPLESS_DOMAIN_DEPTH);
	const struct test_chip *chip = chip_of(target.fd);
	struct rect all = whole(&target);
	struct stream *stream;

	expect_draw_refused(&(struct draw) { &target, { 0, 1, SIDE, SIDE }, .color = RED }, "row");
	expect_draw_refused(&(struct draw) { &target, { 1, 0, SIDE, SIDE }, .color = RED },
			    "column");
	liar.width += chip->pitch_step;
	expect_draw_refused(&(struct draw) { &liar, all, .color = RED }, "stride");
	liar = target;
	liar.offset = chip->address_step;
	expect_draw_refused(&(struct draw) { &liar, all, .color = RED }, "offset");
	liar.offset = SIDE * SIDE * 2;
	expect_draw_refused(&(struct draw) { &liar, { 0, 0, 1, 1 }, .color = RED }, "far offset");

	liar = z;
	liar.offset = chip->address_step;
	expect_draw_refused(&(struct draw) { &target, all, RED, .depth = &liar }, "depth");
	liar = other;
	liar.offset = chip->address_step;
	expect_draw_refused(&(struct draw) { &target, all, .texture = &liar }, "texture offset");
	liar = other;
	liar.width *= 2;
	expect_draw_refused(&(struct draw) { &target, all, .texture = &liar }, "texture size");

	stream = stream_fill(&target, RED);
	stream->bos[0].flags = 0;
	expect_refused(stream, -EACCES, "read-only target");
	expect_untouched(&target);
}

static void sync_objects(void)
{
	struct surface slow = surface_create(open_render(0), 256, 256, MIPLESS_DOMAIN_COLOR);
	struct surface quick = new_target();
	struct drm_mipless_submit args;
	u32 last = 0;
	int i, shared;

	/* Without the dependency, the second client's turn would come before the last of these. */
	for (i = 0; i < 3; i++)
		last = submit(stream_slow_fill(&slow, GREEN));

	args = stream_args(stream_fill(&quick, RED));
	args.out_sync = sync_create(quick.fd);
	igt_assert_eq(drmSyncobjHandleToFD(slow.fd, last, &shared), 0);
	igt_assert_eq(drmSyncobjFDToHandle(quick.fd, shared, &args.in_sync), 0);
	igt_assert_eq(close(shared), 0);
	igt_assert_eq(try_ioctl(quick.fd, DRM_IOCTL_MIPLESS_SUBMIT, &args), 0);

	igt_assert_eq(sync_status(quick.fd, args.out_sync), 1);
	igt_assert_eq(try_wait(slow.fd, slow.handle, 0, 0), 0);
	expect_color(&quick, whole(&quick), RED);
}

/* Their textures together are more than the card holds, so they evict each other too. */
static void client(u32 seed)
{
	int fd = open_render(0);
	struct surface target = surface_create(fd, 256, 256, MIPLESS_DOMAIN_COLOR);
	u32 i, count = domain_size(fd, MIPLESS_DOMAIN_TEXTURE0) / (256 * 256 * 2);

	for (i = 0; i < count; i++) {
		struct surface texture = surface_create(fd, 256, 256, MIPLESS_DOMAIN_TEXTURE0);

		paint_pattern(&texture, seed + i);
		blit(&target, &texture);
		expect_pattern(&target, seed + i);
	}
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_FAILED_JOBS), 0);
}

static void two_clients(void)
{
	u32 i;

	for (i = 1; i <= 2; i++) {
		if (__igt_fork()) {
			client(i * 1000);
			exit(0);
		}
	}
	igt_waitchildren();
}

/* A closed buffer's memory is not handed on while a job still draws in it. */
static void close_while_busy(void)
{
	int fd = open_render(0);
	struct surface busy = surface_create(fd, 256, 256, MIPLESS_DOMAIN_COLOR);
	struct surface next = surface_create(fd, 256, 256, MIPLESS_DOMAIN_COLOR);
	struct stream *stream;

	paint_pattern(&next, 9);
	submit(stream_slow_fill(&busy, RED));
	surface_destroy(&busy);

	stream = stream_begin(fd);
	stream_use(stream, next.handle, true);
	submit(stream);
	expect_pattern(&next, 9);
}

const struct subtest subtests[] = {
	{ "rectangle", rectangle },
	{ "depth", depth },
	{ "long-stream", long_stream },
	{ "bad-flags", bad_flags },
	{ "bad-sizes", bad_sizes },
	{ "bad-pointers", bad_pointers },
	{ "bad-handles", bad_handles },
	{ "forbidden-registers", forbidden_registers },
	{ "forbidden-commands", forbidden_commands },
	{ "outside-buffers", outside_buffers },
	{ "sync-objects", sync_objects },
	{ "two-clients", two_clients },
	{ "close-while-busy", close_while_busy },
	{ 0 }
};
