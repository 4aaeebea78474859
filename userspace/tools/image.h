/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_IMAGE_H
#define TOOLS_IMAGE_H

#include <stdbool.h>
#include <stdint.h>

struct aiScene;

/* RGBA, top row first. */
struct image {
	uint8_t *pixels;
	unsigned int width;
	unsigned int height;
};

/* Loads the texture that @model calls @name, or warns and returns false. */
bool image_load(struct image *image, const struct aiScene *source, const char *model,
		const char *name);
bool image_has_alpha(const struct image *image);
void image_drop_alpha(struct image *image);
/* Takes alpha from @mask: from its alpha if it has any, else from its brightness. */
void image_apply_mask(struct image *image, const struct image *mask);

#define TINT_COUNT 7

extern const uint8_t tints[TINT_COUNT][4];

/* The pixels of @level of a texture this size, plain in that level's colour. */
uint8_t *image_tint(unsigned int width, unsigned int height, unsigned int level);
unsigned int image_levels(unsigned int width, unsigned int height);

#endif
