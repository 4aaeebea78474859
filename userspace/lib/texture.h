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

/* The room that a draw has for an image, and how far the image may give way. */
struct image_limit {
	u16 pages;
	u8 last;	/* the sampler's last level */
};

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
	bool narrow;	/* 16 bits a texel, though the texture asks for true colour */
	u8 halvings;	/* of the longest side that the chip takes */
	struct image_limit limit;	/* comes last, as it does not tell images apart */
};

/* A texture's picture in a chip's terms, made when it is first drawn with. */
struct image {
	vec4 texels;		/* in one unit of s and of t */
	vec4 half_texel;	/* in those units */
	struct mipless_texture *texture;
	struct image *next;
	struct image_key key;
	struct bo *bo;		/* NULL until it is drawn with */
	u32 pages;		/* that it takes on the card */
	u32 offsets[MIPLESS_MAX_LEVELS];	/* of each level, in the buffer */
	u32 face_bytes;		/* from one face of a whole cube to the next */
	enum format format;
	u8 log2[3];		/* as stored: tiled up to what the chip takes */
	u8 levels;
	/* What stood in when it last lacked room, and under which limit. */
	struct image *stand_in;
	struct image_limit stand_in_limit;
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

	u32 most_pages;		/* no image of it takes more */
	struct image *images[IMAGE_LISTS];	/* by key.part */
	/* Small images share a page, by key.unit. */
	struct bo *pages[MIPLESS_MAX_UNITS];
	u32 pages_used[MIPLESS_MAX_UNITS];
};

static inline unsigned int log2_up(unsigned int value)
{
	return value > 1 ? 32 - __builtin_clz(value - 1) : 0;
}

int texture_finest_level(const struct mipless_texture *texture);
bool texture_fits_whole(const struct mipless_texture *texture, int level);
u32 image_pages(struct mipless_texture *texture, struct image_key key);
bool image_same(const struct mipless_texture *texture, struct image_key a, struct image_key b);
int texture_image(struct mipless_texture *texture, struct image_key key,
		  const struct image **image);

#endif
