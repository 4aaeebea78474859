// SPDX-License-Identifier: MIT
/* Textures as the user gave them, with their mip chains. Chips get images of these. */

#include <stdlib.h>

#include "error.h"
#include "texture.h"

static unsigned int face_count(enum mipless_texture_type type)
{
	return type == MIPLESS_TEXTURE_CUBE ? 6 : 1;
}

static unsigned int full_chain(const struct mipless_texture_desc *desc)
{
	return 32 - __builtin_clz(desc->width | desc->height | desc->depth);
}

static int check_desc(const struct mipless_texture_desc *desc)
{
	const unsigned int most = MIPLESS_MAX_TEXTURE_SIZE;
	unsigned int faces = face_count(desc->type);

	if ((unsigned int)desc->type > MIPLESS_TEXTURE_CUBE)
		return fail(-EINVAL, "unknown texture type %d", desc->type);
	if (desc->flags & ~MIPLESS_TEXTURE_TRUE_COLOR)
		return fail(-EINVAL, "unknown texture flags %#x", desc->flags);
	if (desc->width - 1 >= most || desc->height - 1 >= most || desc->depth - 1 >= most)
		return fail(-EINVAL, "texture size %ux%ux%u is outside 1 to %u a side", desc->width,
			    desc->height, desc->depth, most);
	if ((u64)desc->width * desc->height * desc->depth * faces > MIPLESS_MAX_TEXTURE_TEXELS)
		return fail(-EINVAL, "a texture holds at most %u texels",
			    MIPLESS_MAX_TEXTURE_TEXELS);
	if (desc->type != MIPLESS_TEXTURE_3D && desc->depth != 1)
		return fail(-EINVAL, "only a 3D texture has a depth other than 1");
	if (desc->type == MIPLESS_TEXTURE_1D && desc->height != 1)
		return fail(-EINVAL, "a 1D texture has a height of 1");
	if (desc->type == MIPLESS_TEXTURE_CUBE && desc->width != desc->height)
		return fail(-EINVAL, "a cube's faces are square");
	if (desc->levels > full_chain(desc))
		return fail(-EINVAL, "%u levels is outside 0 to %u for this size", desc->levels,
			    full_chain(desc));

	for (unsigned int face = 0; face < faces; face++)
		if (!desc->images[face][0])
			return fail(-EINVAL, "face %u has no level 0", face);

	return 0;
}

static enum texture_alpha classify_alpha(const struct bitmap *bitmap, enum texture_alpha alpha)
{
	size_t bytes = bitmap_bytes(bitmap);

	for (size_t i = 3; i < bytes && alpha != ALPHA_SMOOTH; i += 4)
		if (bitmap->rgba[i] != 255)
			alpha = bitmap->rgba[i] ? ALPHA_SMOOTH : ALPHA_MASK;

	return alpha;
}

static int load_level(struct mipless_texture *texture, const struct mipless_texture_desc *desc,
		      unsigned int face, unsigned int level)
{
	const unsigned int size[] = { desc->width, desc->height, desc->depth };
	struct bitmap *bitmap = &texture->faces[face][level];

	for (int i = 0; i < 3; i++)
		bitmap->size[i] = size[i] >> level ?: 1;
	if (!desc->images[face][level])
		return bitmap_resize(bitmap - 1, bitmap, 0);

	bitmap->rgba = malloc(bitmap_bytes(bitmap));
	if (!bitmap->rgba)
		return fail_memory();
	memcpy(bitmap->rgba, desc->images[face][level], bitmap_bytes(bitmap));
	texture->alpha = classify_alpha(bitmap, texture->alpha);

	return 0;
}

/* Lets most draws see at a glance that their textures fit. */
static u32 most_pages(struct mipless_texture *texture)
{
	const struct image_key largest = { .mirror = BIT(0) | BIT(1), .chain = true };

	return image_pages(texture, largest) * face_count(texture->type)
	       << log2_up(texture->faces[0][0].size[2]);
}

int mipless_texture_create(struct mipless_device *device, const struct mipless_texture_desc *desc,
			   struct mipless_texture **texture)
{
	struct mipless_texture *new;
	int ret = check_desc(desc);

	if (ret)
		return ret;

	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->device = device;
	new->type = desc->type;
	new->levels = desc->levels ?: full_chain(desc);
	new->flags = desc->flags;

	for (unsigned int face = 0; face < face_count(desc->type); face++)
		for (unsigned int level = 0; level < new->levels && !ret; level++)
			ret = load_level(new, desc, face, level);
	if (ret) {
		mipless_texture_destroy(new);
		return ret;
	}
	new->most_pages = most_pages(new);
	*texture = new;

	return 0;
}

void mipless_texture_destroy(struct mipless_texture *texture)
{
	if (!texture)
		return;

	for (int list = 0; list < IMAGE_LISTS; list++) {
		while (texture->images[list]) {
			struct image *image = texture->images[list];

			texture->images[list] = image->next;
			bo_put(image->bo);
			free(image);
		}
	}
	for (int unit = 0; unit < MIPLESS_MAX_UNITS; unit++)
		bo_put(texture->pages[unit]);

	for (unsigned int face = 0; face < face_count(texture->type); face++)
		for (unsigned int level = 0; level < texture->levels; level++)
			free(texture->faces[face][level].rgba);
	free(texture);
}
