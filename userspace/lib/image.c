// SPDX-License-Identifier: MIT
/*
 * Turn a texture's level into what a chip takes. Sizes that are no power of two
 * or too large are resampled. Shapes that are too thin are tiled, which loses
 * nothing and still wraps.
 */

#include <stdlib.h>

#include "device.h"
#include "error.h"
#include "fit.h"
#include "lod/cube.h"
#include "room.h"
#include "texture.h"

#define IMAGE_ALIGN	32

/* Earlier levels would only be reduced to copies of later ones. */
int texture_finest_level(const struct mipless_texture *texture)
{
	const struct bitmap *levels = texture->faces[0];
	unsigned int limit = 2U << texture->device->chip->max_texture_log2;
	unsigned int level = 0;

	while (level + 1 < texture->levels &&
	       (levels[level].size[0] >= limit || levels[level].size[1] >= limit))
		level++;

	return (int)level;
}

/* Whether the chip takes a cube's or a volume's level as one image. */
bool texture_fits_whole(const struct mipless_texture *texture, int level)
{
	const struct mipless_device *device = texture->device;
	const struct chip *chip = device->chip;
	const bool cube = texture->type == MIPLESS_TEXTURE_CUBE;
	u64 bytes = texture->flags & MIPLESS_TEXTURE_TRUE_COLOR ? 4 : 2;

	if (cube ? !(chip->abilities & CHIP_CUBE) : !chip->max_volume_log2)
		return false;

	for (int i = 0; i < 3; i++) {
		int log2 = (int)log2_up(texture->faces[0][level].size[i]);

		if (log2 > (cube ? chip->max_texture_log2 : chip->max_volume_log2))
			return false;
		bytes <<= log2;
	}

	/* Parts need be on the card only while they are drawn with. */
	return bytes * (cube ? LOD_FACES : 1) <= device->info.memory_size / 2;
}

static unsigned int image_faces(const struct image *image)
{
	return image->key.whole && image->texture->type == MIPLESS_TEXTURE_CUBE ? LOD_FACES : 1;
}

static enum format image_format(const struct mipless_texture *texture, struct image_key key)
{
	const struct chip *chip = texture->device->chip;
	enum texture_alpha alpha = texture->alpha;

	if (texture->flags & MIPLESS_TEXTURE_TRUE_COLOR && chip->true_texel_format && !key.narrow)
		return chip->true_texel_format;

	/* Reducing or mixing a mask leaves fractions, which one bit would turn into holes. */
	if (alpha == ALPHA_MASK && (key.level[0] || key.level[1] || key.chain || key.halvings ||
				    texture->type == MIPLESS_TEXTURE_3D))
		alpha = ALPHA_SMOOTH;

	return chip->texel_formats[alpha];
}

/* Sets the image's shape, and the size of the picture that is tiled over it. */
static void image_shape(struct image *image)
{
	const struct mipless_texture *texture = image->texture;
	const struct chip *chip = texture->device->chip;
	const int most = chip->max_texture_log2 - image->key.halvings;
	const unsigned int depth = texture->faces[0][image->key.level[0]].size[2];
	int log2[2];

	for (int i = 0; i < 2; i++) {
		int mirror = image->key.mirror >> i & 1;
		int size = (int)log2_up(texture->faces[0][image->key.level[i]].size[i]);

		size = mini(mini(size, most), chip->max_texture_log2 - mirror);
		image->texels[i] = (float)BIT(size);
		image->half_texel[i] = 0.5f / image->texels[i];
		log2[i] = maxi(size + mirror, chip->min_texture_log2);
	}
	for (int i = 0; i < 2; i++)
		image->log2[i] = maxi(log2[i], log2[!i] - chip->max_aspect_log2);
	if (image->key.whole)
		image->log2[2] = mini((int)log2_up(depth), most);

	image->format = image_format(texture, image->key);
	image->levels = image->key.chain ? maxi(image->log2[0], image->log2[1]) + 1 : 1;
}

static u32 level_side(const struct image *image, int axis, unsigned int level)
{
	return BIT(image->log2[axis]) >> level ?: 1;
}

static u32 align_up(u32 value, u32 unit)
{
	return unit ? (value + unit - 1) & ~(unit - 1) : value;
}

static u32 level_pitch(const struct image *image, unsigned int level)
{
	return align_up(level_side(image, 0, level) * formats[image->format].cpp,
			image->texture->device->chip->row_align);
}

/* Sets all that follows from the image's texture and key. */
static void image_lay_out(struct image *image)
{
	const struct chip *chip = image->texture->device->chip;
	u32 bytes = 0;

	image_shape(image);
	for (unsigned int level = 0; level < image->levels; level++) {
		image->offsets[level] = bytes;
		bytes += align_up(level_pitch(image, level) * level_side(image, 1, level) *
				  level_side(image, 2, level), chip->level_align);
	}
	image->face_bytes = bytes;
	image->pages = bo_pages(bytes * image_faces(image));
}

u32 image_pages(struct mipless_texture *texture, struct image_key key)
{
	struct image image = { .texture = texture, .key = key };

	image_lay_out(&image);

	return image.pages;
}

static int image_allocate(struct image *image)
{
	enum drm_mipless_domain domain = MIPLESS_DOMAIN_TEXTURE0 + image->key.unit;
	struct bo **page = &image->texture->pages[image->key.unit];
	u32 *used = &image->texture->pages_used[image->key.unit];
	struct mipless_device *device = image->texture->device;
	const u32 bytes = image->face_bytes * image_faces(image);

	if (bytes > BO_PAGE / 2 || device->chip->image_a_buffer)
		return bo_create(device->ws, bytes, domain, &image->bo);

	if (!*page || *used + bytes > BO_PAGE) {
		struct bo *fresh;
		int ret = bo_create(device->ws, BO_PAGE, domain, &fresh);

		if (ret)
			return ret;
		bo_put(*page);
		*page = fresh;
		*used = 0;
	}
	image->bo = bo_get(*page);
	for (unsigned int level = 0; level < image->levels; level++)
		image->offsets[level] += *used;
	*used += align_up(bytes, IMAGE_ALIGN);

	return 0;
}

static u32 tile(const struct image *image, int axis, u32 at, u32 size)
{
	if (image->key.clamp & BIT(axis))
		return at < size ? at : size - 1;

	return image->key.mirror & BIT(axis) && at & size ? ~at & (size - 1) : at & (size - 1);
}

/* Allocate and fill @picture, whose size is set, from a level of the texture. */
static int load_picture(const struct image *image, unsigned int face, unsigned int level,
			struct bitmap *picture)
{
	const struct mipless_texture *texture = image->texture;
	const struct image_key *key = &image->key;
	struct bitmap slice;
	int ret;

	if (key->whole || texture->type != MIPLESS_TEXTURE_3D)
		return bitmap_resize(&texture->faces[face + key->part][level], picture,
				     key->repeat);

	ret = bitmap_slice(&texture->faces[0][level], key->part, SLICE_STEPS, &slice) ?:
	      bitmap_resize(&slice, picture, key->repeat);
	free(slice.rgba);

	return ret;
}

static int write_level(const struct image *image, unsigned int face, unsigned int level)
{
	unsigned int source = mini(image->key.level[0], image->key.level[1]) + level;
	struct bitmap picture = {
		.size = { (u32)image->texels[0] >> level ?: 1, (u32)image->texels[1] >> level ?: 1,
			  level_side(image, 2, level) },
	};
	u32 width = level_side(image, 0, level), height = level_side(image, 1, level);
	u32 cpp = formats[image->format].cpp;
	int ret;

	ret = load_picture(image, face, mini((int)source, (int)image->texture->levels - 1),
			   &picture);
	if (ret)
		return ret;

	for (u32 y = 0; y < height * picture.size[2]; y++) {
		size_t row = y / height * picture.size[1] +
			     tile(image, 1, y % height, picture.size[1]);
		const u8 *in = picture.rgba + row * picture.size[0] * 4;
		u8 *out = (u8 *)image->bo->map + (size_t)face * image->face_bytes +
			  image->offsets[level] + (size_t)y * level_pitch(image, level);

		for (u32 x = 0; x < width; x++, out += cpp) {
			size_t column = tile(image, 0, x, picture.size[0]);

			format_pack(image->format, in + column * 4, out, 1);
		}
	}
	free(picture.rgba);

	return 0;
}

static int image_write(struct image *image)
{
	int ret = bo_map(image->bo);

	/* No wait is needed: no job reads this part of a shared page. */
	for (unsigned int face = 0; face < image_faces(image); face++)
		for (unsigned int level = 0; level < image->levels && !ret; level++)
			ret = write_level(image, face, level);
	bo_unmap(image->bo);

	return ret;
}

static int image_make(struct image *image)
{
	int ret = image_allocate(image) ?: image_write(image);

	if (ret) {
		bo_put(image->bo);
		image->bo = NULL;
		/* A shared page has moved the offsets. */
		image_lay_out(image);
	}

	return ret;
}

/* Clears what makes no difference to this texture's images. */
static void simplify_key(const struct mipless_texture *texture, struct image_key *key)
{
	const unsigned int *size = texture->faces[0][0].size;
	const u8 *memory_of = texture->device->chip->memory_of;

	/* Wrapping matters only to resampling. */
	if (!(size[0] & (size[0] - 1)) && !(size[1] & (size[1] - 1)))
		key->repeat &= BIT(2);
	if (memory_of[MIPLESS_DOMAIN_TEXTURE0] == memory_of[MIPLESS_DOMAIN_TEXTURE1])
		key->unit = 0;
}

static bool keys_equal(const struct image_key *a, const struct image_key *b)
{
	return !memcmp(a, b, offsetof(struct image_key, limit));
}

bool image_same(const struct mipless_texture *texture, struct image_key a, struct image_key b)
{
	simplify_key(texture, &a);
	simplify_key(texture, &b);

	return keys_equal(&a, &b);
}

/* It has no buffer yet, as it may turn out not to fit. */
static struct image *image_add(struct mipless_texture *texture, const struct image_key *key)
{
	struct image **list = &texture->images[key->part % IMAGE_LISTS];
	struct image *image = calloc(1, sizeof(*image));

	if (!image)
		return NULL;
	image->texture = texture;
	image->key = *key;
	image_lay_out(image);
	image->next = *list;
	*list = image;

	return image;
}

static __always_inline struct image *image_find(struct mipless_texture *texture,
						const struct image_key *key)
{
	struct image *image = texture->images[key->part % IMAGE_LISTS];

	while (image && !keys_equal(&image->key, key))
		image = image->next;

	return image ?: image_add(texture, key);
}

/* The choice is kept, because a draw may ask for an image at every triangle. */
static int image_give_way(struct image *image, struct image_key key)
{
	const struct image_limit limit = key.limit;

	if (image->stand_in && image->stand_in_limit.pages == limit.pages &&
	    image->stand_in_limit.last == limit.last)
		return 0;
	if (!fit_image(image->texture, &key))
		return room_refuse(image->texture->device->draw.target);

	image->stand_in = image_find(image->texture, &key);
	image->stand_in_limit = limit;

	return image->stand_in ? 0 : fail_memory();
}

/* Gives a smaller image, perhaps of a later level, if the key's limit leaves no room for this. */
int texture_image(struct mipless_texture *texture, struct image_key key, const struct image **image)
{
	struct image *found;
	int ret;

	simplify_key(texture, &key);
	found = image_find(texture, &key);
	if (!found)
		return fail_memory();

	if (unlikely(found->pages > key.limit.pages)) {
		ret = image_give_way(found, key);
		if (ret)
			return ret;
		found = found->stand_in;
		texture->device->stats.substitutions |= fit_substitutions(&key, &found->key);
	}

	ret = found->bo ? 0 : image_make(found);
	if (!ret)
		*image = found;

	return ret;
}
