/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_TEXTURE_H
#define MIPLESS_TEXTURE_H

#include <mipless.h>

#include "bitmap.h"
#include "bo.h"
#include "format.h"
#include "lod/vec.h"

enum texture_alpha {
	ALPHA_OPAQUE,
	ALPHA_MASK,	/* 0 or 255 */
	ALPHA_SMOOTH,
	ALPHA_KINDS
};

/* Images from one slice of a volume to the next, for a linear filter. */
#define SLICE_STEPS	8
#define IMAGE_LISTS	61

/* Which picture of a texture a chip is to sample. */
struct image_key {
	u8 level[2];	/* for s and for t; they differ in a ripmap */
	u8 mirror;	/* a bit for each axis that is stored with its reflection */
	u8 repeat;	/* a bit for each axis that wraps */
	u8 clamp;	/* a bit for each axis that is padded with its edge, not tiled */
	u8 unit;	/* 1 for the second unit's memory, where it has its own */
	bool chain;	/* with all the smaller levels, for the chip's own mipmapping */
	bool whole;	/* every face or slice, for a chip that takes three coordinates */
	u16 part;	/* or else which face, or which slice times SLICE_STEPS */
};

/* A texture's picture in a chip's terms, made when it is first drawn with. */
struct image {
	vec4 texels;		/* in one unit of s and of t */
	vec4 half_texel;	/* in those units */
	struct mipless_texture *texture;
	struct image *next;
	struct image_key key;
	struct bo *bo;
	u32 offsets[MIPLESS_MAX_LEVELS];	/* of each level, in the buffer */
	u32 face_bytes;		/* from one face of a whole cube to the next */
	enum format format;
	u8 log2[3];		/* as stored: tiled up to what the chip takes */
	u8 levels;
};

/* From s and t to coordinates that span the image as it is stored. */
static inline vec4 image_scale(const struct image *image)
{
	return (vec4){ image->texels[0] / (float)BIT(image->log2[0]),
		       image->texels[1] / (float)BIT(image->log2[1]), 1, 1 };
}

struct mipless_texture {
	struct mipless_device *device;
	enum mipless_texture_type type;
	unsigned int levels;
	unsigned int flags;
	enum texture_alpha alpha;
	struct bitmap faces[6][MIPLESS_MAX_LEVELS];

	struct image *images[IMAGE_LISTS];	/* by key.part */
	/* Small images share a page, by key.unit. */
	struct bo *pages[MIPLESS_MAX_UNITS];
	u32 pages_used[MIPLESS_MAX_UNITS];
};

int texture_finest_level(const struct mipless_texture *texture);
bool texture_fits_whole(const struct mipless_texture *texture, int level);
int texture_image(struct mipless_texture *texture, struct image_key key,
		  const struct image **image);

#endif
