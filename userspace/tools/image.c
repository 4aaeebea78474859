// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <assimp/scene.h>
#include <mipless.h>
#include <stb/stb_image.h>

#include "image.h"
#include "path.h"
#include "warnings.h"

#define TGA_DESCRIPTOR	17
#define TGA_ALPHA_BITS	0x0f
#define TGA_FROM_RIGHT	0x10

static const char too_large[] = "it is more than 8192 texels wide or high";

static bool fits(unsigned int width, unsigned int height)
{
	_Static_assert(MIPLESS_MAX_TEXTURE_SIZE == 8192, "too_large[] states the limit");

	return width <= MIPLESS_MAX_TEXTURE_SIZE && height <= MIPLESS_MAX_TEXTURE_SIZE;
}

static size_t image_bytes(const struct image *image)
{
	return (size_t)image->width * image->height * 4;
}

static bool alpha_varies(const struct image *image)
{
	for (size_t i = 3; i < image_bytes(image); i += 4)
		if (image->pixels[i] != image->pixels[3])
			return true;
	return false;
}

static void mirror(struct image *image)
{
	for (size_t y = 0; y < image->height; y++) {
		uint32_t *left = (uint32_t *)image->pixels + y * image->width;

		for (uint32_t *right = left + image->width - 1; left < right; left++, right--) {
			uint32_t texel = *left;

			*left = *right;
			*right = texel;
		}
	}
}

/* stb_image takes any fourth byte for alpha, and any row to run from the left. */
static void obey_tga_header(struct image *image, FILE *file, const char *name)
{
	uint8_t header[TGA_DESCRIPTOR + 1];

	/* In stb_image's other formats, the second byte is part of a signature. */
	if (fseek(file, 0, SEEK_SET) || fread(header, sizeof(header), 1, file) != 1 ||
	    header[1] > 1)
		return;
	if (header[TGA_DESCRIPTOR] & TGA_FROM_RIGHT)
		mirror(image);
	if (header[TGA_DESCRIPTOR] & TGA_ALPHA_BITS)
		return;
	if (alpha_varies(image))
		warn_later("texture '%s' declares no alpha bits, so its alpha is ignored", name);
	image_drop_alpha(image);
}

/* The decoders return NULL, or what is wrong. This one closes @file. */
static const char *decode_stream(struct image *image, FILE *file, const char *name)
{
	const char *problem = NULL;
	int width, height, channels;

	if (!file)
		return "it cannot be opened";

	/* The header comes first: a small file can claim gigabytes of pixels. */
	if (!stbi_info_from_file(file, &width, &height, &channels)) {
		problem = "it is not a PNG, JPEG, TGA, BMP, GIF, PSD or PNM image";
	} else if (!fits(width, abs(height))) {
		problem = too_large;
	} else {
		errno = 0;
		image->pixels = stbi_load_from_file(file, &width, &height, &channels, 4);
		image->width = width;
		image->height = height;
		if (!image->pixels && errno == ENOMEM)
			problem = strerror(errno);
		else if (!image->pixels || !width || !height)
			problem = "the image is damaged";
		else
			obey_tga_header(image, file, name);
	}
	fclose(file);
	return problem;
}

static const char *decode_embedded(struct image *image, const struct aiTexture *texture,
				   const char *name)
{
	size_t count = (size_t)texture->mWidth * texture->mHeight;

	/* With no height, the data is an image file of mWidth bytes. */
	if (!texture->mHeight)
		return decode_stream(image, fmemopen(texture->pcData, texture->mWidth, "rb"), name);
	if (!count)
		return "it is empty";
	if (!fits(texture->mWidth, texture->mHeight))
		return too_large;

	*image = (struct image){ xcalloc(count, 4), texture->mWidth, texture->mHeight };
	for (size_t i = 0; i < count; i++) {
		const struct aiTexel *texel = &texture->pcData[i];

		memcpy(&image->pixels[4 * i], (uint8_t[]){ texel->r, texel->g, texel->b, texel->a },
		       4);
	}
	return NULL;
}

static const struct aiTexture *find_embedded(const struct aiScene *source, const char *name)
{
	if (name[0] == '*') {
		unsigned long index = strtoul(name + 1, NULL, 10);

		return index < source->mNumTextures ? source->mTextures[index] : NULL;
	}
	for (unsigned int i = 0; i < source->mNumTextures; i++)
		if (!strcasecmp(path_last(source->mTextures[i]->mFilename.data), path_last(name)))
			return source->mTextures[i];
	return NULL;
}

bool image_load(struct image *image, const struct aiScene *source, const char *model,
		const char *name)
{
	const struct aiTexture *embedded = find_embedded(source, name);
	char *path = embedded ? NULL : path_find_texture(model, name);
	const char *problem = "it was not found";

	*image = (struct image){ };
	if (embedded)
		problem = decode_embedded(image, embedded, name);
	else if (path)
		problem = decode_stream(image, fopen(path, "rb"), name);
	else if (!strcmp(name, UNNAMED_SKIN))
		problem = "the model names no skin; put an image with the model's name beside it";
	free(path);

	if (problem) {
		warn_later("%s: drawing without texture '%s': %s", model, name, problem);
		free(image->pixels);
		image->pixels = NULL;
	} else if (!image->pixels[3] && !alpha_varies(image)) {
		warn_later("%s: texture '%s' has an alpha of 0 throughout", model, name);
	}
	return !problem;
}

bool image_has_alpha(const struct image *image)
{
	for (size_t i = 3; i < image_bytes(image); i += 4)
		if (image->pixels[i] != 255)
			return true;
	return false;
}

void image_drop_alpha(struct image *image)
{
	for (size_t i = 3; i < image_bytes(image); i += 4)
		image->pixels[i] = 255;
}

void image_apply_mask(struct image *image, const struct image *mask)
{
	unsigned int channel = image_has_alpha(mask) ? 3 : 1;
	uint8_t *pixel = image->pixels;

	for (size_t y = 0; y < image->height; y++) {
		size_t row = y * mask->height / image->height * mask->width;

		for (size_t x = 0; x < image->width; x++, pixel += 4)
			pixel[3] =
				mask->pixels[4 * (row + x * mask->width / image->width) + channel];
	}
}
