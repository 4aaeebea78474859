// SPDX-License-Identifier: MIT
#include <string.h>

#include "tint.h"
#include "util.h"

const uint8_t tints[TINT_COUNT][4] = {
	{ 255, 0, 0, 255 }, { 0, 255, 0, 255 }, { 0, 0, 255, 255 }, { 255, 255, 0, 255 },
	{ 255, 0, 255, 255 }, { 0, 255, 255, 255 }, { 255, 255, 255, 255 },
};

unsigned int tint_levels(unsigned int width, unsigned int height)
{
	return 32 - __builtin_clz(width | height);
}

uint8_t *tint_pixels(unsigned int width, unsigned int height, unsigned int level)
{
	size_t count = (size_t)((width >> level) ?: 1) * ((height >> level) ?: 1);
	uint8_t *pixels = xcalloc(count, 4);

	for (size_t i = 0; i < count; i++)
		memcpy(&pixels[4 * i], tints[level % TINT_COUNT], 4);
	return pixels;
}

int tint_texture(struct mipless_device *device, struct mipless_texture_desc desc,
		 struct mipless_texture **texture)
{
	unsigned int levels = tint_levels(desc.width, desc.height | desc.depth);
	int error;

	for (unsigned int level = 0; level < levels; level++) {
		const uint8_t *tint = tint_pixels(desc.width, desc.height * desc.depth, level);

		for (unsigned int face = 0; face < ARRAY_SIZE(desc.images); face++)
			desc.images[face][level] = tint;
	}
	error = mipless_texture_create(device, &desc, texture);
	for (unsigned int level = 0; level < levels; level++)
		free((void *)desc.images[0][level]);
	return error;
}
