// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <assimp/scene.h>
#include <mipless.h>
#include <stb/stb_image.h>

#include "image.h"
#include "path.h"
#include "util.h"

static const char too_large[] = "it is more than 8192 texels wide or high";

static bool fits(unsigned int width, unsigned int height)
{
	_Static_assert(MIPLESS_MAX_TEXTURE_SIZE == 8192, "too_large[] states the limit");

	return width <= MIPLESS_MAX_TEXTURE_SIZE && height <= MIPLESS_MAX_TEXTURE_SIZE;
}

/* The decoders return NULL, or what is wrong. This one closes @file. */
static const char *decode_stream(struct image *image, FILE *file)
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
	}
	fclose(file);
	return problem;
}

static const char *decode_embedded(struct image *image, const struct aiTexture *texture)
{
	size_t count = (size_t)texture->mWidth * texture->mHeight;

	/* With no height, the data is an image file of mWidth bytes. */
	if (!texture->mHeight)
		return decode_stream(image, fmemopen(texture->pcData, texture->mWidth, "rb"));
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
		problem = decode_embedded(image, embedded);
	else if (path)
		problem = decode_stream(image, fopen(path, "rb"));
	else if (!strcmp(name, UNNAMED_SKIN))
		problem = "the model names no skin; put an image with the model's name beside it";
	free(path);

	if (problem) {
		char *shown = make_printable(xasprintf("%s", name));

		warnx("warning: %s: drawing without texture '%s': %s", model, shown, problem);
		free(shown);
		free(image->pixels);
		image->pixels = NULL;
	}
	return !problem;
}

static size_t image_bytes(const struct image *image)
{
	return (size_t)image->width * image->height * 4;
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
