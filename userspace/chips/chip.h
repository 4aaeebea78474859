/* SPDX-License-Identifier: MIT */
/* A chip, as the library sees it: limits, abilities and a packet writer. */
#ifndef MIPLESS_CHIP_H
#define MIPLESS_CHIP_H

#include "lib/simd.h"
#include "lib/target.h"
#include "lib/texture.h"
#include "lod/triangle.h"

#define MAX_TARGET_SIZE	2048

/* Which alpha mixes a pixel over the target. */
enum pass_blend {
	BLEND_OFF,
	BLEND_VERTEX_ALPHA,
	BLEND_TEXEL_ALPHA,
};

/* Pixel state that the chip can apply in one go. */
struct pass {
	enum mipless_compare depth_test;
	bool depth_write;
	bool colored;			/* the colour planes are set */
	enum mipless_combine combine;	/* never DECAL */
	bool linear;
	bool blend_levels;		/* of a chain */
	enum pass_blend blend;
	bool fog;			/* by the vertex alpha */
	u8 fog_color[4];
};

struct material {
	const struct pass *pass;
	const struct image *image;	/* NULL: untextured */
};

/* One triangle for the chip, wholly inside the target. */
struct prim {
	struct lod_planes planes;
	struct lod_shape shape;
	struct material material;
	/* For a chain, the level at the planes' origin, by x and by y. */
	float level[3];
};

/* The most that one call emits: few enough to stay in the first-level cache. */
#define CHIP_BATCH	64

typedef void chip_emit_fn(const struct mipless_target *target, const struct prim *const *prims,
			  unsigned int count);

struct chip {
	const char *name;
	enum drm_mipless_chip id;

	unsigned int max_target_size;
	unsigned int max_pitch;		/* bytes */
	unsigned int pitch_align;	/* pixels */
	enum format color_format;
	enum format true_color_format;

	int min_texture_log2;
	int max_texture_log2;
	int max_aspect_log2;
	enum format texel_formats[ALPHA_KINDS];
	enum format true_texel_format;

	const char *hardware_lod;	/* what its own mipmapping does */

	size_t state_size;
	/* Sets the name and quirks in the device's info. May draw to find them. */
	int (*probe)(struct mipless_device *device);
	chip_emit_fn *emit[SIMD_COUNT];
};

extern const struct chip chip_virge;

#endif
