// SPDX-License-Identifier: MIT
/* Copying pixels and depths to and from a target. */

#include <endian.h>

#include "device.h"
#include "error.h"

int target_check_rect(const struct mipless_target *target, const struct mipless_rect *rect)
{
	if (rect->x > target->width || rect->width > target->width - rect->x ||
	    rect->y > target->height || rect->height > target->height - rect->y)
		return fail(-EINVAL, "%ux%u at %u,%u is outside the %ux%u target", rect->width,
			    rect->height, rect->x, rect->y, target->width, target->height);

	return 0;
}

static int access_rect(struct mipless_target *target, const struct bo *bo,
		       const struct mipless_rect *rect)
{
	if (!bo)
		return fail(-EINVAL, "the target has no such buffer");

	return target_check_rect(target, rect) ?: target_access(target);
}

static void *color_row(const struct mipless_target *target, const struct mipless_rect *rect,
		       size_t y)
{
	return (u8 *)target->color->map + (rect->y + y) * target->color_pitch +
	       (size_t)rect->x * formats[target->format].cpp;
}

int mipless_target_get(struct mipless_target *target, const struct mipless_rect *rect,
		       uint8_t *rgba)
{
	u64 row[MAX_TARGET_SIZE * 4 / sizeof(u64)];
	int ret = access_rect(target, target->color, rect);

	/* Every read of the card is a bus cycle, so fetch in words before taking bytes. */
	for (size_t y = 0; !ret && y < rect->height; y++, rgba += 4 * (size_t)rect->width) {
		memcpy(row, color_row(target, rect, y),
		       (size_t)rect->width * formats[target->format].cpp);
		format_unpack(target->format, (u8 *)row, rgba, rect->width);
		for (size_t x = 0; x < rect->width; x++)
			rgba[4 * x + 3] = 255;
	}

	return ret;
}

int mipless_target_put(struct mipless_target *target, const struct mipless_rect *rect,
		       const uint8_t *rgba)
{
	u64 row[MAX_TARGET_SIZE * 4 / sizeof(u64)];
	int ret = access_rect(target, target->color, rect);

	for (size_t y = 0; !ret && y < rect->height; y++, rgba += 4 * (size_t)rect->width) {
		format_pack(target->format, rgba, (u8 *)row, rect->width);
		memcpy(color_row(target, rect, y), row,
		       (size_t)rect->width * formats[target->format].cpp);
	}

	return ret;
}

int mipless_target_read(struct mipless_target *target, uint8_t *rgba)
{
	const struct mipless_rect all = { 0, 0, target->width, target->height };

	return mipless_finish(target->device) ?: mipless_target_get(target, &all, rgba);
}

int mipless_target_get_depth(struct mipless_target *target, const struct mipless_rect *rect,
			     uint16_t *depths)
{
	int ret = target_locate_depth(target) ?: access_rect(target, target->depth, rect);

	for (u32 y = rect->y; !ret && y < rect->y + rect->height; y++)
		for (u32 x = rect->x; x < rect->x + rect->width; x++)
			*depths++ = depth_to_user(le16toh(*target_depth(target, x, y)));

	return ret;
}

int mipless_target_put_depth(struct mipless_target *target, const struct mipless_rect *rect,
			     const uint16_t *depths)
{
	int ret = target_locate_depth(target) ?: access_rect(target, target->depth, rect);

	for (u32 y = rect->y; !ret && y < rect->y + rect->height; y++)
		for (u32 x = rect->x; x < rect->x + rect->width; x++)
			*target_depth(target, x, y) = htole16(depth_from_user(*depths++));
	if (!ret)
		repeat_disturb(&target->device->draw, target->history);

	return ret;
}
