// SPDX-License-Identifier: MIT

#include "stream.h"

/* Enough for the CPU to get well ahead of the chip. */
#define SLOW_PIXELS	(10 * 1000 * 1000)

static const struct test_chip *const chips[] = {
	&virge_test_chip,
	&g100_test_chip,
	&rage2c_test_chip,
	&ragepro_test_chip,
	&voodoo_test_chip,
	&r100_test_chip,
	&r200_test_chip,
	&glint500tx_test_chip,
};

const struct test_chip *chip_of(int fd)
{
	u64 family = get_param(fd, MIPLESS_PARAM_CHIP);
	unsigned int i = 0;

	while (i < ARRAY_SIZE(chips) && chips[i]->family != family)
		i++;
	igt_assert_f(i < ARRAY_SIZE(chips), "no streams for chip %u\n", (unsigned int)family);

	return chips[i];
}

struct stream *stream_begin(int fd)
{
	static struct stream stream;

	stream.fd = fd;
	stream.length = 0;
	stream.bo_count = 0;
	stream.reloc_count = 0;
	stream.chip = chip_of(fd);

	return &stream;
}

void stream_word(struct stream *stream, u32 word)
{
	igt_assert(stream->length < ARRAY_SIZE(stream->words));
	stream->words[stream->length++] = word;
}

void stream_float(struct stream *stream, float value)
{
	u32 word;

	memcpy(&word, &value, sizeof(word));
	stream_word(stream, word);
}

u32 draw_argb(const struct draw *draw)
{
	u32 rgb = (draw->color & RED) << 9 | (draw->color & GREEN) << 6 | (draw->color & BLUE) << 3;

	return 0xff000000 | rgb | (rgb >> 5 & 0x070707);
}

u32 draw_channel(const struct draw *draw, unsigned int shift)
{
	return (draw->color >> shift & 31) * 8 + 4;
}

/* List a buffer, once, and return its index. */
u32 stream_use(struct stream *stream, u32 handle, bool write)
{
	u32 i = 0;

	while (i < stream->bo_count && stream->bos[i].handle != handle)
		i++;
	if (i == stream->bo_count) {
		igt_assert(i < ARRAY_SIZE(stream->bos));
		stream->bos[stream->bo_count++] = (struct drm_mipless_submit_bo) { handle, 0 };
	}
	if (write)
		stream->bos[i].flags |= MIPLESS_SUBMIT_BO_WRITE;

	return i;
}

void stream_address(struct stream *stream, const struct surface *surface, bool write)
{
	igt_assert(stream->reloc_count < ARRAY_SIZE(stream->relocs));
	stream->relocs[stream->reloc_count++] = stream_use(stream, surface->handle, write);
	stream_word(stream, surface->offset);
}

void stream_draw(struct stream *stream, const struct draw *draw)
{
	stream->chip->draw(stream, draw);
}

struct stream *stream_fill(const struct surface *target, u16 color)
{
	struct stream *stream = stream_begin(target->fd);

	stream_draw(stream, &(struct draw) { target, whole(target), .color = color });
	return stream;
}

/* The target is any colour but @color until the very end. */
struct stream *stream_slow_fill(const struct surface *target, u16 color)
{
	struct draw draw = { target, whole(target), .color = color ^ WHITE };
	struct stream *stream = stream_begin(target->fd);
	u32 i;

	for (i = 0; i < SLOW_PIXELS / (target->width * target->height); i++)
		stream_draw(stream, &draw);
	draw.color = color;
	stream_draw(stream, &draw);

	return stream;
}

struct drm_mipless_submit stream_args(const struct stream *stream)
{
	return (struct drm_mipless_submit) {
		.stream = (uintptr_t)stream->words,
		.bos = (uintptr_t)stream->bos,
		.relocs = (uintptr_t)stream->relocs,
		.stream_size = stream->length * 4,
		.bo_count = stream->bo_count,
		.reloc_count = stream->reloc_count,
	};
}

int try_submit(const struct stream *stream)
{
	struct drm_mipless_submit args = stream_args(stream);

	return try_ioctl(stream->fd, DRM_IOCTL_MIPLESS_SUBMIT, &args);
}

u32 submit(const struct stream *stream)
{
	struct drm_mipless_submit args = stream_args(stream);

	args.out_sync = sync_create(stream->fd);
	igt_assert_eq(try_ioctl(stream->fd, DRM_IOCTL_MIPLESS_SUBMIT, &args), 0);

	return args.out_sync;
}

u32 fill(const struct surface *target, u16 color)
{
	return submit(stream_fill(target, color));
}

u32 blit(const struct surface *target, const struct surface *texture)
{
	struct stream *stream = stream_begin(target->fd);

	stream_draw(stream, &(struct draw) { target, whole(texture), .texture = texture });
	return submit(stream);
}

void expect_working(int fd)
{
	struct surface target = surface_create(fd, 64, 64, MIPLESS_DOMAIN_COLOR);
	struct surface texture = surface_create(fd, 64, 64, MIPLESS_DOMAIN_TEXTURE0);

	paint_pattern(&texture, 1);
	igt_assert_eq(sync_status(fd, blit(&target, &texture)), 1);
	expect_pattern(&target, 1);
	surface_destroy(&texture);
	surface_destroy(&target);
}
