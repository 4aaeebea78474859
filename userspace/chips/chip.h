/* SPDX-License-Identifier: MIT */
/* A chip, as the library sees it: limits, abilities and a packet writer. */
#ifndef MIPLESS_CHIP_H
#define MIPLESS_CHIP_H

#include "lib/simd.h"
#include "lib/target.h"
#include "lib/texture.h"
#include "lod/edge.h"
#include "prim.h"

#define MAX_TARGET_SIZE	2048

/*
 * Every chip shades, tests depth, modulates or replaces by a repeating texture,
 * and fogs a textured pixel whose alpha is not used. A pass asks for no more
 * than that and these.
 */
enum chip_ability {
	CHIP_ADD		= BIT(0),
	CHIP_DECAL		= BIT(1),	/* by the texel's alpha */
	CHIP_CLAMP		= BIT(2),
	CHIP_ALPHA_PRODUCT	= BIT(3),
	CHIP_ALPHA_TEST		= BIT(4),
	CHIP_ALPHA_STIPPLE	= BIT(5),	/* for want of blending by alpha */
	CHIP_FOG_UNTEXTURED	= BIT(6),
	CHIP_FOG_BLENDED	= BIT(7),
	CHIP_FOG_VERTEX_ALPHA	= BIT(8),	/* fog leaves the vertex alpha free */
	CHIP_STIPPLE		= BIT(9),	/* has a mask for each dither phase */
	CHIP_LEVEL_BY_VERTEX	= BIT(10),	/* a chain needs LANE_LEVEL */
	CHIP_MIRROR		= BIT(11),
	CHIP_CUBE		= BIT(12),	/* of one level */
	CHIP_CUBE_CHAIN		= BIT(13),
	CHIP_TRILINEAR		= BIT(14),	/* its own is closer to OpenGL than a dither */
};

enum chip_fit {
	FIT_GOOD,
	FIT_TOO_DEEP,	/* Q changes too much across it */
	FIT_TOO_LARGE,	/* on the screen, for the interpolators' precision */
};

/* The most that one call emits: few enough to stay in the first-level cache. */
#define CHIP_BATCH	64

typedef void chip_emit_fn(const struct mipless_target *target, const struct prim *const *prims,
			  unsigned int count);

struct chip {
	const char *name;
	enum drm_mipless_chip id;
	u32 abilities;
	/* A bit for each enum mipless_factor. ONE and ZERO, for no blending, go without saying. */
	u8 src_factors;
	u8 dst_factors;
	/* A setup engine's steps to a pixel; 0 for a chip that walks trapezoids. */
	unsigned int grid;
	/* It walks trapezoids too, so the pieces of a cut need not keep to the grid. */
	bool cuts_off_grid;
	enum lod_edge_rule edge_rule;
	/* Pixels by which it may misplace the start of a row when it works out depth. */
	float prestep_error;
	/* It takes depth from 0 to 1, and stores the nearest of 65535 steps. */
	bool rounds_depth;
	/* Which of the card's memories holds each domain. */
	u8 memory_of[BO_DOMAINS];

	unsigned int max_target_size;
	unsigned int max_pitch;		/* bytes */
	unsigned int pitch_align;	/* pixels */
	unsigned int depth_tile_rows;	/* 0 if depth is kept in plain rows */
	enum format color_format;
	enum format true_color_format;

	int min_texture_log2;
	int max_texture_log2;
	int max_aspect_log2;
	int max_volume_log2;		/* 0 without 3D textures, which have one level */
	unsigned int row_align;		/* of a texture's rows and levels, in bytes, or 0 */
	unsigned int level_align;
	bool image_a_buffer;		/* small images may not share one */
	enum format texel_formats[ALPHA_KINDS];
	enum format true_texel_format;

	const char *hardware_lod;	/* what its own mipmapping does; NULL if it has none */

	size_t state_size;
	/* Sets the name and quirks in the device's info. May draw to find them. */
	int (*probe)(struct mipless_device *device);
	/* Optional: pixels from row to row, where not every multiple of pitch_align will do. */
	unsigned int (*pitch)(unsigned int width);
	/* Optional: the colour memory that a target takes, if more than its buffers' sizes. */
	u32 (*target_bytes)(unsigned int width, unsigned int height, bool depth);
	/* Optional: whether it can draw a pass that has a chain or a second unit. */
	bool (*accepts)(const struct mipless_device *device, const struct pass *pass);
	/* For a chip with no divide: whether a textured prim is within a texel of right. */
	enum chip_fit (*fits)(struct prim *prim);
	/* Optional, in its place for a chain: whether the chip's own level will do. */
	enum chip_fit (*chain_fits)(struct prim *prim);
	chip_emit_fn *emit[SIMD_COUNT];
};

static inline bool chip_blends_over(const struct chip *chip)
{
	return chip->src_factors & BIT(MIPLESS_FACTOR_SRC_ALPHA) &&
	       chip->dst_factors & BIT(MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA);
}

extern const struct chip chip_virge;
extern const struct chip chip_g100;
extern const struct chip chip_rage2c;
extern const struct chip chip_ragepro;
extern const struct chip chip_voodoo;
extern const struct chip chip_r100;
extern const struct chip chip_r200;
extern const struct chip chip_glint500tx;

#endif
