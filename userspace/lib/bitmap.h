/* SPDX-License-Identifier: MIT */
/* Packed RGBA bytes in up to three dimensions. */
#ifndef MIPLESS_BITMAP_H
#define MIPLESS_BITMAP_H

#include "check/mipless_types.h"

struct bitmap {
	unsigned int size[3];
	u8 *rgba;
};

static inline size_t bitmap_bytes(const struct bitmap *bitmap)
{
	return (size_t)bitmap->size[0] * bitmap->size[1] * bitmap->size[2] * 4;
}

int bitmap_resize(const struct bitmap *from, struct bitmap *to, unsigned int repeats);
int bitmap_slice(const struct bitmap *from, unsigned int place, unsigned int steps,
		 struct bitmap *to);

#endif
