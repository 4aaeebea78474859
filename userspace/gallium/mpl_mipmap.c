// SPDX-License-Identifier: MIT
/* Mesa would draw each new level through softpipe, which takes a Pentium II minutes a game. */

#include "util/format/u_format.h"

#include "mpl_context.h"

static uint8_t *row_of(struct mpl_resource *resource, unsigned int level, unsigned int layer,
		       size_t y)
{
	return resource->pixels + softpipe_get_tex_image_offset(&resource->base, level, layer) +
	       y * resource->base.stride[level];
}

static void reduce(struct mpl_resource *resource, unsigned int level, unsigned int layer)
{
	const struct pipe_resource *base = &resource->base.base;
	const size_t size = util_format_get_blocksize(base->format);
	const size_t across = u_minify(base->width0, level - 1) > 1 ? size : 0;
	const size_t down = u_minify(base->height0, level - 1) > 1;

	for (size_t y = 0; y < u_minify(base->height0, level); y++) {
		const uint8_t *upper = row_of(resource, level - 1, layer, 2 * y);
		const uint8_t *lower = row_of(resource, level - 1, layer, 2 * y + down);
		uint8_t *out = row_of(resource, level, layer, y);

		for (size_t x = 0; x < u_minify(base->width0, level); x++)
			for (size_t i = 2 * x * size; i < (2 * x + 1) * size; i++)
				*out++ = (upper[i] + upper[i + across] + lower[i] +
					  lower[i + across] + 2) /
					 4;
	}
}

/* False leaves it to Mesa. */
bool mpl_generate_mipmap(struct pipe_context *pipe, struct pipe_resource *base,
			 enum pipe_format format, unsigned int first_level, unsigned int last_level,
			 unsigned int first_layer, unsigned int last_layer)
{
	const struct util_format_description *description = util_format_description(format);
	struct mpl_resource *resource = mpl_resource(base);
	struct mpl_screen *screen = mpl_screen(pipe->screen);

	if (format != base->format || !util_format_is_unorm8(description) ||
	    description->colorspace != UTIL_FORMAT_COLORSPACE_RGB || !resource->base.pot ||
	    base->depth0 > 1)
		return false;

	pipe->flush(pipe, NULL, 0);
	simple_mtx_lock(&screen->lock);
	mpl_tiles_to_cpu(resource, NULL, false);
	simple_mtx_unlock(&screen->lock);

	for (unsigned int level = first_level + 1; level <= last_level; level++)
		for (unsigned int layer = first_layer; layer <= last_layer; layer++)
			reduce(resource, level, layer);
	resource->base.timestamp++;

	return true;
}
