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

#endif
