/* SPDX-License-Identifier: MIT */
/* The colours of --tint-levels. */
#ifndef TOOLS_TINT_H
#define TOOLS_TINT_H

#include <mipless.h>

#define TINT_COUNT 7

extern const uint8_t tints[TINT_COUNT][4];

unsigned int tint_levels(unsigned int width, unsigned int height);
/* The pixels of @level of a texture this size, plain in that level's colour. */
uint8_t *tint_pixels(unsigned int width, unsigned int height, unsigned int level);
/* Fills in the images of @desc. Returns the library's error. */
int tint_texture(struct mipless_device *device, struct mipless_texture_desc desc,
		 struct mipless_texture **texture);

#endif
