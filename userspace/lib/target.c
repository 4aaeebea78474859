// SPDX-License-Identifier: MIT

#include <endian.h>
#include <stdlib.h>

#include "device.h"
#include "error.h"
#include "room.h"
#include "target.h"

static u32 pitch_for(const struct chip *chip, unsigned int width, unsigned int cpp)
{
	if (chip->pitch)
		return chip->pitch(width) * cpp;

	return (width + chip->pitch_align - 1) / chip->pitch_align * chip->pitch_align * cpp;
}

/* These two go by the size and the format alone, and count whole pages. */
u32 target_color_bytes(const struct mipless_target *target)
{
	u32 pitch = pitch_for(target->device->chip, target->width, formats[target->format].cpp);

	return bo_pages(pitch * target->height) * BO_PAGE;
}

u32 target_depth_bytes(const struct mipless_target *target)
{
	const struct chip *chip = target->device->chip;
	unsigned int tile = chip->depth_tile_rows ?: 1;
	unsigned int rows = (target->height + tile - 1) / tile * tile;

	return bo_pages(pitch_for(chip, target->width, 2) * rows) * BO_PAGE;
}

static int target_allocate(struct mipless_target *target, bool color, bool depth)
{
	struct mipless_device *device = target->device;
	const struct chip *chip = device->chip;
	unsigned int cpp = formats[target->format].cpp;
	int ret;

	target->color_pitch = pitch_for(chip, target->width, cpp);
	target->depth_pitch = depth ? pitch_for(chip, target->width, 2) : 0;
	if (target->color_pitch > chip->max_pitch)
		return fail(-EINVAL, "a %u-bit target is at most %u pixels wide on the %s", 8 * cpp,
			    chip->max_pitch / cpp / chip->pitch_align * chip->pitch_align,
			    device->info.name);

	ret = room_check(target, depth);
	if (!ret && depth)
		ret = bo_create(device->ws, target_depth_bytes(target), MIPLESS_DOMAIN_DEPTH,
				&target->depth);
	if (!ret && depth) {
		target->history = history_create();
		ret = target->history ? 0 : fail_memory();
	}
	if (ret || !color)
		return ret;

	ret = bo_create(device->ws, target_color_bytes(target), MIPLESS_DOMAIN_COLOR,
			&target->color);
	if (!ret)
		target->color->target = target;

	return ret;
}

int mipless_target_create(struct mipless_device *device, unsigned int width, unsigned int height,
			  unsigned int flags, struct mipless_target **target)
{
	const struct chip *chip = device->chip;
	unsigned int most = chip->max_target_size;
	struct mipless_target *new;
	int ret;

	if (flags &
	    ~(MIPLESS_TARGET_DEPTH | MIPLESS_TARGET_TRUE_COLOR | MIPLESS_TARGET_DEPTH_ALONE))
		return fail(-EINVAL, "unknown target flags %#x", flags);
	if (!width || !height || width > most || height > most)
		return fail(-EINVAL, "target size %ux%u is outside 1x1 to %ux%u", width, height,
			    most, most);

	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->device = device;
	new->width = width;
	new->height = height;
	new->format = chip->color_format;
	if (flags & MIPLESS_TARGET_TRUE_COLOR && chip->true_color_format)
		new->format = chip->true_color_format;

	ret = target_allocate(new, !(flags & MIPLESS_TARGET_DEPTH_ALONE),
			      flags & (MIPLESS_TARGET_DEPTH | MIPLESS_TARGET_DEPTH_ALONE));
	if (ret) {
		mipless_target_destroy(new);
		return ret;
	}
	*target = new;

	return 0;
}

static void put_depth_buffer(struct mipless_target *target)
{
	bo_put(target->depth);
	history_put(target->history, &target->device->draw.unrecorded);
}

void mipless_target_destroy(struct mipless_target *target)
{
	if (!target)
		return;

	/* A stream may hold the buffer for longer. */
	if (target->color) {
		target->color->target = NULL;
		target->device->scanout_bytes -= target->scanout ? target->color->size : 0;
	}
	bo_put(target->color);
	put_depth_buffer(target);
	free(target->depth_places);
	free(target);
}

int mipless_target_use_depth(struct mipless_target *target, const struct mipless_target *other)
{
	struct bo *depth = other ? other->depth : NULL;

	if (other && (!depth || other->device != target->device || other->width != target->width ||
		      other->height != target->height))
		return fail(-EINVAL, "the other target has no %ux%u depth buffer on this device",
			    target->width, target->height);
	if (!target->color)
		return fail(-EINVAL, "the target is a depth buffer alone");
	if (depth == target->depth)
		return 0;

	/* Chips set both buffers when a stream first names the colour buffer. */
	if (target->color->slot >= 0)
		stream_flush(&target->device->stream);
	put_depth_buffer(target);
	target->depth = depth ? bo_get(depth) : NULL;
	target->history = depth ? history_get(other->history) : NULL;
	target->depth_pitch = depth ? other->depth_pitch : 0;

	return stream_take_error(&target->device->stream);
}

void mipless_target_set_dither(struct mipless_target *target, bool dither)
{
	target->dither = dither;
}

void mipless_target_scanout(const struct mipless_target *target, struct mipless_scanout *scanout)
{
	if (target->color && !target->scanout) {
		target->color->target->scanout = true;
		target->device->scanout_bytes += target->color->size;
	}

	*scanout = (struct mipless_scanout){
		.handle = target->color ? target->color->handle : 0,
		.fourcc = formats[target->format].fourcc,
		.pitch = target->color_pitch,
		.width = target->width,
		.height = target->height,
	};
}

/* Map the buffers, with everything drawn so far in them. */
int target_access(struct mipless_target *target)
{
	struct winsys *ws = target->device->ws;
	struct bo *bos[] = { target->color, target->depth };
	int ret = 0;

	for (size_t i = 0; i < ARRAY_SIZE(bos) && !ret; i++)
		if (bos[i])
			ret = (bos[i]->slot < 0 ? 0 : mipless_flush(target->device)) ?:
			      ws->ops->bo_wait(ws, bos[i]->handle) ?: bo_map(bos[i]);

	/* Or a benchmark's software path would fail every depth test, and look fast. */
	if (!ret && target->dropped_clear && target->depth)
		for (u32 i = 0; i < target->depth->size / 2; i++)
			((u16 *)target->depth->map)[i] = htole16(target->dropped_clear);
	target->dropped_clear = 0;

	return ret;
}
