// SPDX-License-Identifier: MIT
/*
 * Keeps a resource's two copies alike. The tiles are those of softpipe's cache,
 * so a tile that is newer on the card is never in that cache.
 */

#include "softpipe/sp_tile_cache.h"
#include "util/format/u_format.h"

#include "mpl_resource.h"

enum mpl_newer { NEWER_NOWHERE, NEWER_ON_CPU, NEWER_ON_CARD };

static unsigned int columns(const struct mpl_resource *resource)
{
	return DIV_ROUND_UP(resource->base.base.width0, TILE_SIZE);
}

static unsigned int tile_count(const struct mpl_resource *resource)
{
	return columns(resource) * DIV_ROUND_UP(resource->base.base.height0, TILE_SIZE);
}

static void mark_all(struct mpl_resource *resource, enum mpl_newer newer)
{
	unsigned int count = tile_count(resource);

	memset(resource->tiles, newer, count);
	resource->newer_on_cpu = newer == NEWER_ON_CPU ? count : 0;
	resource->newer_on_card = newer == NEWER_ON_CARD ? count : 0;
}

/* Returns why the resource cannot be on the card, or NULL once it is. */
const char *mpl_tiles_create(struct mpl_resource *resource)
{
	const struct pipe_resource *base = &resource->base.base;
	struct mpl_screen *screen = mpl_screen(base->screen);
	unsigned int flags = MIPLESS_TARGET_DEPTH_ALONE;

	if (resource->card || resource->obstacle)
		return resource->obstacle;

	/* Reading the card is slow, so a frame that must be converted anyway is kept small. */
	if (!mpl_is_depth_format(base->format)) {
		resource->true_color =
			screen->info->true_color && util_format_get_blocksize(base->format) > 2 &&
			(resource->shown_from_card || !(base->bind & MPL_BIND_SHOWN));
		flags = resource->true_color ? MIPLESS_TARGET_TRUE_COLOR : 0;
	}

	resource->tiles = malloc(tile_count(resource));
	if (!resource->tiles ||
	    (util_format_has_alpha(base->format) && !(base->bind & MPL_BIND_WINDOW) &&
	     mipless_target_create(screen->device, base->width0, base->height0, flags,
				   &resource->card_alpha)) ||
	    mipless_target_create(screen->device, base->width0, base->height0, flags,
				  &resource->card))
		resource->obstacle = "the target is too large for the card";
	else
		mark_all(resource, resource->shown_from_card ? NEWER_NOWHERE : NEWER_ON_CPU);

	return resource->obstacle;
}

static int put_color(struct mpl_resource *resource, const struct mipless_rect *rect, uint8_t *rgba)
{
	int ret = mipless_target_put(resource->card, rect, rgba);

	if (ret || !resource->card_alpha)
		return ret;
	for (size_t i = 0; i < (size_t)rect->width * rect->height; i++)
		memset(rgba + 4 * i, rgba[4 * i + 3], 3);

	return mipless_target_put(resource->card_alpha, rect, rgba);
}

static int get_color(struct mpl_resource *resource, const struct mipless_rect *rect, uint8_t *rgba)
{
	uint8_t grey[TILE_SIZE * TILE_SIZE * 4];
	int ret = mipless_target_get(resource->card, rect, rgba);

	if (ret || !resource->card_alpha)
		return ret;
	ret = mipless_target_get(resource->card_alpha, rect, grey);
	for (size_t i = 0; !ret && i < (size_t)rect->width * rect->height; i++)
		rgba[4 * i + 3] = grey[4 * i + 1];

	return ret;
}

static void copy_tile(struct mpl_resource *resource, unsigned int tile, bool to_card)
{
	const struct pipe_resource *base = &resource->base.base;
	const bool depth = mpl_is_depth_format(base->format);
	const enum pipe_format plain = depth ? PIPE_FORMAT_Z16_UNORM : PIPE_FORMAT_R8G8B8A8_UNORM;
	const unsigned int x = tile % columns(resource) * TILE_SIZE;
	const unsigned int y = tile / columns(resource) * TILE_SIZE;
	const struct mipless_rect rect = {
		x, y, MIN2(TILE_SIZE, base->width0 - x), MIN2(TILE_SIZE, base->height0 - y),
	};
	const unsigned int pitch = util_format_get_stride(plain, rect.width);
	uint32_t words[TILE_SIZE * TILE_SIZE];
	void *pixels = words;

	if (to_card) {
		util_format_translate(plain, pixels, pitch, 0, 0, base->format, resource->pixels,
				      resource->base.stride[0], x, y, rect.width, rect.height);
		mpl_check(depth ? mipless_target_put_depth(resource->card, &rect, pixels) :
				  put_color(resource, &rect, pixels));
	} else if (mpl_check(depth ? mipless_target_get_depth(resource->card, &rect, pixels) :
				     get_color(resource, &rect, pixels))) {
		util_format_translate(base->format, resource->pixels, resource->base.stride[0], x,
				      y, plain, pixels, pitch, 0, 0, rect.width, rect.height);
	}
}

void mpl_tiles_to_card(struct mpl_resource *resource, bool whole)
{
	for (unsigned int tile = 0; resource->newer_on_cpu; tile++) {
		if (resource->tiles[tile] != NEWER_ON_CPU)
			continue;
		if (!whole)
			copy_tile(resource, tile, true);
		resource->tiles[tile] = NEWER_NOWHERE;
		resource->newer_on_cpu--;
	}
}

void mpl_tiles_drawn(struct mpl_resource *resource)
{
	resource->base.timestamp++;
	if (resource->newer_on_card != tile_count(resource))
		mark_all(resource, NEWER_ON_CARD);
}

bool mpl_tiles_to_cpu(struct mpl_resource *resource, const struct pipe_box *box, bool write)
{
	const struct pipe_resource *base = &resource->base.base;
	const unsigned int before = resource->newer_on_card;
	int left = 0, top = 0, right = (int)base->width0, bottom = base->height0;

	if (!resource->card || !(before || write))
		return false;
	if (box) {
		left = MAX2(left, box->x);
		top = MAX2(top, box->y);
		right = MIN2(right, box->x + box->width);
		bottom = MIN2(bottom, box->y + box->height);
	}

	for (int y = top / TILE_SIZE; y * TILE_SIZE < bottom; y++) {
		for (int x = left / TILE_SIZE; x * TILE_SIZE < right; x++) {
			unsigned int tile = y * columns(resource) + x;

			if (resource->tiles[tile] == NEWER_ON_CARD) {
				copy_tile(resource, tile, false);
				resource->tiles[tile] = NEWER_NOWHERE;
				resource->newer_on_card--;
			}
			if (write && resource->tiles[tile] == NEWER_NOWHERE) {
				resource->tiles[tile] = NEWER_ON_CPU;
				resource->newer_on_cpu++;
			}
		}
	}

	return resource->newer_on_card != before;
}
