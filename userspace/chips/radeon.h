/* SPDX-License-Identifier: MIT */
/* The state and the triangles that the R100 and the R200 take alike. */
#ifndef MIPLESS_RADEON_H
#define MIPLESS_RADEON_H

#include "chip.h"
#include "chips/radeon/radeon_regs.h"
#include "lib/stream.h"

#define RADEON_GRID		16
/* The registers that the library sets lie between these. */
#define RADEON_FIRST_STATE	0x1c00
#define RADEON_END_STATE	0x3000
/* Position, colour, fog, and three coordinates and two. */
#define RADEON_VERTEX_WORDS	11
#define RADEON_HEADER_WORDS	3
#define RADEON_VF_LIST		(FIELD_PREP(RADEON_VF_PRIMITIVE, RADEON_VF_TRIANGLES) | \
				 FIELD_PREP(RADEON_VF_WALK, RADEON_VF_WALK_DATA) | RADEON_VF_RGBA)

/* What a combiner makes of its arguments, each an enum radeon_argument. */
struct radeon_sum {
	enum {
		SUM_PRODUCT,	/* a * b + c */
		SUM_PLAIN,	/* a + c */
		SUM_MIX,	/* from a to b by c */
	} kind;
	u8 a;
	u8 b;
	u8 c;
};

static inline u32 radeon_arguments(struct radeon_sum sum)
{
	return FIELD_PREP(RADEON_ARG_A, sum.a) | FIELD_PREP(RADEON_ARG_B, sum.b) |
	       FIELD_PREP(RADEON_ARG_C, sum.c);
}

struct radeon;

struct radeon_family {
	/* Where a combiner finds the result of the one before. */
	enum radeon_argument previous;
	float least_bias;
	float most_bias;
	/* Sets the registers that only this chip has, and the draw packet's header. */
	void (*bind_pass)(struct radeon *radeon, const struct material *material, u32 pp_cntl,
			  u32 rb3d_cntl);
	void (*bind_stage)(struct radeon *radeon, int stage, struct radeon_sum color,
			   struct radeon_sum alpha);
	/* Returns whether the image is another than before. */
	bool (*bind_unit)(struct radeon *radeon, int index, const struct pass_unit *unit,
			  const struct image *image);
};

struct radeon {
	const struct radeon_family *family;
	struct stream *stream;
	/* A draw packet up to its vertices. The first and the last word lack their counts. */
	u32 header[RADEON_HEADER_WORDS];
	unsigned int header_words;
	/* What the stream being built has set, with a tag above it that is never 0. */
	u64 known[(RADEON_END_STATE - RADEON_FIRST_STATE) / 4];
};

/* Returns whether @reg changes. */
static inline bool radeon_note(struct radeon *radeon, u32 reg, u32 tag, u32 value)
{
	u64 *known = &radeon->known[(reg - RADEON_FIRST_STATE) / 4], now = (u64)tag << 32 | value;
	bool changes = *known != now;

	*known = now;

	return changes;
}

static inline void radeon_set(struct radeon *radeon, u32 reg, u32 value)
{
	if (radeon_note(radeon, reg, 1, value)) {
		*radeon->stream->next++ = RADEON_PACKET0(reg, 1);
		*radeon->stream->next++ = value;
	}
}

/* Registers that the checker wants in one packet. */
void radeon_set_run(struct radeon *radeon, u32 reg, const u32 *values, unsigned int count);
bool radeon_set_address(struct radeon *radeon, u32 reg, const struct bo *bo, u32 offset);

u32 radeon_wrap(const struct pass_unit *unit, int axis);
u32 radeon_filter(const struct pass_unit *unit, const struct image *image);
u32 radeon_texel_format(int index, const struct image *image);
/* In levels. */
float radeon_bias(const struct pass_unit *unit);

static inline bool radeon_is_cube(const struct image *image)
{
	return image->key.whole && image->texture->type == MIPLESS_TEXTURE_CUBE;
}

/* How many the first unit's set has in each vertex. */
static inline unsigned int radeon_coords(const struct material *material)
{
	return material->image ? 2 + material->image->key.whole : 0;
}

/*
 * Set all state for a prim, and leave room for @count like it. @before is the
 * last material that this call of emit bound, or NULL.
 */
void radeon_bind(const struct mipless_target *target, const struct prim *prim,
		 const struct material *before, unsigned int count);
void radeon_init(struct mipless_device *device, const struct radeon_family *family);
bool radeon_accepts(const struct mipless_device *device, const struct pass *pass);

chip_emit_fn radeon_emit_generic, radeon_emit_sse2, radeon_emit_avx2;

#define RADEON_ABILITIES \
	(CHIP_ADD | CHIP_DECAL | CHIP_CLAMP | CHIP_MIRROR | CHIP_ALPHA_PRODUCT | CHIP_ALPHA_TEST | \
	 CHIP_FOG_UNTEXTURED | CHIP_FOG_BLENDED | CHIP_FOG_VERTEX_ALPHA | CHIP_CUBE | \
	 CHIP_TRILINEAR)

/* For a struct chip. Targets are whole tiles of depth. */
#define RADEON_COMMON \
	.rounds_depth = true, \
	.src_factors = UINT8_MAX, \
	.dst_factors = UINT8_MAX, \
	.grid = RADEON_GRID, \
	.max_target_size = MAX_TARGET_SIZE, \
	.max_pitch = MAX_TARGET_SIZE * 4, \
	.pitch_align = RADEON_Z_TILE_BYTES / 2, \
	.depth_tile_rows = RADEON_Z_TILE_ROWS, \
	.color_format = FORMAT_RGB565, \
	.true_color_format = FORMAT_ARGB8888, \
	.max_texture_log2 = RADEON_TEX_LOG2_MAX, \
	.max_aspect_log2 = RADEON_TEX_LOG2_MAX, \
	.row_align = RADEON_TEX_ALIGN, \
	.texel_formats = { FORMAT_RGB565, FORMAT_ARGB1555, FORMAT_ARGB4444 }, \
	.true_texel_format = FORMAT_ARGB8888, \
	.hardware_lod = "the chip chooses a level for each pixel, and blends two in one pass", \
	.state_size = sizeof(struct radeon), \
	.accepts = radeon_accepts, \
	.emit = SIMD_TABLE(radeon_emit)

#endif
