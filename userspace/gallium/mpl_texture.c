// SPDX-License-Identifier: MIT

#include "util/format/u_format.h"

#include "mpl_texture.h"

/* Enough for each of a fade's sixteen steps. */
#define MAX_VARIANTS	20

void mpl_variants_trim(struct mpl_resource *resource, unsigned int kept)
{
	list_for_each_entry_safe(struct mpl_variant, variant, &resource->variants, link) {
		if (kept) {
			kept--;
			continue;
		}
		list_del(&variant->link);
		mipless_texture_destroy(variant->texture);
		free(variant);
	}
}

static void shade(struct mpl_variant *variant, uint8_t *texel, size_t count)
{
	const struct mpl_variant_key *key = &variant->key;
	uint8_t from[] = { [PIPE_SWIZZLE_0] = 0, [PIPE_SWIZZLE_1] = 255 };

	for (; count; count--, texel += 4) {
		memcpy(from, texel, 4);
		for (int i = 0; i < 4; i++)
			texel[i] = from[key->channels[i] & ~MPL_INVERT] ^
				   (key->channels[i] & MPL_INVERT ? 255 : 0);
		for (int i = 0; i < 3 && key->white < 255; i++)
			texel[i] = MIN2(texel[i] * 255 / key->white, 255);
		variant->brightest = MAX2(variant->brightest, MAX3(texel[0], texel[1], texel[2]));
		texel[3] = (texel[3] * key->alpha_scale + 127) / 255;
		variant->opaque &= texel[3] == 255;
	}
}

static bool has_white_border(const uint8_t *texels, size_t width, size_t height)
{
	static const uint8_t white[] = { 255, 255, 255 };

	for (size_t y = 0; y < height; y++)
		for (size_t x = 0; x < width; x += y && y + 1 < height && width > 1 ? width - 1 : 1)
			if (memcmp(texels + 4 * (y * width + x), white, sizeof(white)) != 0)
				return false;

	return true;
}

/* One face of a cube's level, or all of another's. */
static uint8_t *read_level(struct mpl_resource *resource, struct mpl_variant *variant,
			   unsigned int level, unsigned int face)
{
	const struct pipe_resource *base = &resource->base.base;
	const size_t width = u_minify(base->width0, level), height = u_minify(base->height0, level);
	const size_t depth = u_minify(base->depth0, level);
	uint8_t *texels = malloc(width * height * depth * 4);

	if (!texels)
		return NULL;

	for (size_t z = 0; z < depth; z++)
		util_format_unpack_rgba_8unorm_rect(base->format, texels + z * width * height * 4,
						    width * 4, resource->pixels +
						    softpipe_get_tex_image_offset(&resource->base,
										  level, face + z),
						    resource->base.stride[level], width, height);
	shade(variant, texels, width * height * depth);

	return texels;
}

static enum mipless_texture_type type_of(enum pipe_texture_target target)
{
	switch (target) {
	case PIPE_TEXTURE_1D:
		return MIPLESS_TEXTURE_1D;
	case PIPE_TEXTURE_3D:
		return MIPLESS_TEXTURE_3D;
	case PIPE_TEXTURE_CUBE:
		return MIPLESS_TEXTURE_CUBE;
	default:
		return MIPLESS_TEXTURE_2D;
	}
}

static bool variant_fill(struct mpl_resource *resource, struct mpl_variant *variant)
{
	const struct pipe_resource *base = &resource->base.base;
	const unsigned int first = variant->key.first_level;
	struct mipless_texture_desc desc = {
		.type = type_of(base->target),
		.width = u_minify(base->width0, first),
		.height = u_minify(base->height0, first),
		.depth = u_minify(base->depth0, first),
		.levels = variant->key.last_level - first + 1,
		.flags = variant->key.true_color ? MIPLESS_TEXTURE_TRUE_COLOR : 0,
	};
	struct sw_winsys *winsys = mpl_screen(base->screen)->base.winsys;
	bool done = true;

	/* This waits for the other client's drawing. */
	if (resource->imported)
		winsys->displaytarget_map(winsys, resource->base.dt, PIPE_MAP_READ);
	mpl_tiles_to_cpu(resource, NULL, false);
	variant->opaque = true;
	for (unsigned int face = 0; face < base->array_size; face++) {
		for (unsigned int level = 0; level < desc.levels; level++) {
			desc.images[face][level] =
				read_level(resource, variant, first + level, face);
			done = done && desc.images[face][level];
		}
	}

	if (done) {
		variant->white_border =
			desc.type == MIPLESS_TEXTURE_2D &&
			has_white_border(desc.images[0][0], desc.width, desc.height);
		done = mpl_check(mipless_texture_create(mpl_screen(base->screen)->device, &desc,
							&variant->texture));
	}

	for (unsigned int face = 0; face < base->array_size; face++)
		for (unsigned int level = 0; level < desc.levels; level++)
			free((void *)desc.images[face][level]);

	return done;
}

const struct mpl_variant *mpl_variant_get(struct mpl_resource *resource,
					  const struct mpl_variant_key *key)
{
	const struct mpl_screen *screen = mpl_screen(resource->base.base.screen);
	const unsigned int timestamp = resource->base.timestamp +
				       (resource->imported ? screen->flushes : 0);
	struct mpl_variant *fresh;

	list_for_each_entry(struct mpl_variant, variant, &resource->variants, link) {
		if (variant->timestamp != timestamp) {
			mpl_variants_trim(resource, 0);
			break;
		}
		if (!memcmp(&variant->key, key, sizeof(*key))) {
			list_del(&variant->link);
			list_add(&variant->link, &resource->variants);
			return variant;
		}
	}

	fresh = calloc(1, sizeof(*fresh));
	if (!fresh)
		return NULL;
	fresh->key = *key;
	fresh->timestamp = timestamp;
	if (!variant_fill(resource, fresh)) {
		free(fresh);
		return NULL;
	}
	mpl_variants_trim(resource, MAX_VARIANTS - 1);
	list_add(&fresh->link, &resource->variants);

	return fresh;
}
