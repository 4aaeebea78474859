/* SPDX-License-Identifier: MIT */
/* What the library hands a chip: triangles, each with the state for one pass. */
#ifndef MIPLESS_PRIM_H
#define MIPLESS_PRIM_H

#include "lod/ladder.h"
#include "lod/triangle.h"

struct image;

/* Which alpha is blended by and tested. */
enum pass_alpha {
	ALPHA_OF_VERTEX,
	ALPHA_OF_TEXEL,
	ALPHA_OF_BOTH,
};

struct pass_unit {
	enum mipless_combine combine;
	bool linear;
	u8 clamp;			/* a bit for each axis */
	u8 mirror;
	/* Set if the image is a chain, whose first level is the rule's finest. */
	const struct lod_rule *chain;
};

struct pass {
	enum mipless_compare depth_test;	/* never NEVER */
	bool depth_write;
	bool keep_color;		/* a clear of depth alone; the vertex alpha is 0 */
	bool colored;			/* the colour planes are set; white, if replacing */
	bool dither;			/* a 16-bit target, where the chip can */
	bool fog;
	u8 fog_color[4];
	enum pass_alpha alpha;
	enum mipless_compare alpha_test;
	u8 alpha_ref;
	enum mipless_factor blend_src;
	enum mipless_factor blend_dst;
	bool second_unit;
	struct pass_unit units[MIPLESS_MAX_UNITS];
};

static inline bool pass_blends(const struct pass *pass)
{
	return pass->blend_src != MIPLESS_FACTOR_ONE || pass->blend_dst != MIPLESS_FACTOR_ZERO;
}

static inline u32 pass_fog_rgb(const struct pass *pass)
{
	return pass->fog_color[0] << 16 | pass->fog_color[1] << 8 | pass->fog_color[2];
}

/* Within one call of emit, equal pointers mean equal state. */
struct material {
	const struct pass *pass;
	const struct image *image;	/* NULL: untextured */
	const struct image *image1;	/* the second unit's */
	/*
	 * 0 draws every pixel. 1 to 4 are the dither's phases, from the finest level
	 * to the coarsest: a chip with CHIP_STIPPLE draws that quarter of the pixels,
	 * and any other gets a shape of one row.
	 */
	unsigned int phase;
};

/* The second unit's image is the same for a whole draw. */
static __always_inline bool material_differs(const struct material *a, const struct material *b)
{
	return a->image != b->image || a->pass != b->pass || a->phase != b->phase;
}

/*
 * Of prim.extra. The second unit's coordinates are like those of planes.tex, and
 * share its Q. So does P, the first unit's third coordinate, for a whole image.
 * Fog is 255 for none. The level counts from the chain's first.
 */
enum { LANE_U1, LANE_V1, LANE_FOG, LANE_LEVEL, LANE_P = LANE_LEVEL };

/* One triangle, wholly inside the target. */
struct prim {
	struct lod_planes planes;
	struct lod_shape shape;
	struct material material;
	struct lod_plane extra;		/* set only if the pass has a use for it */
	int finest_level;		/* at any vertex, with LANE_LEVEL */
	bool easy;			/* the chip's fits() found so; may be false regardless */
};

#endif
