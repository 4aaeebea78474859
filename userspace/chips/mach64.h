/* SPDX-License-Identifier: MIT */
/* The state that the Rage IIc and the Rage Pro set alike. */
#ifndef MIPLESS_MACH64_H
#define MIPLESS_MACH64_H

#include "chip.h"
#include "chips/mach64/mach64_regs.h"
#include "lib/stream.h"

/* The most that mach64_bind() writes. */
#define MACH64_STATE_WORDS	48

struct mach64_level_state {
	const struct bo *bo;
	u32 offset;
};

/* What the stream being built has set. A register that it has not set is all ones. */
struct mach64_state {
	const struct bo *color;
	struct mach64_level_state image;
	struct mach64_level_state levels[MACH64_TEX_LOG2_MAX + 1];
	struct {
		u64 rows, z_cntl, cntl, fog, write_mask, pix_width, tex_size;
		u64 own[3];	/* for the chip's own registers */
	} regs;
};

static inline void mach64_set(struct stream *stream, u64 *known, u32 reg, u32 value)
{
	if (*known == value)
		return;
	*known = value;
	*stream->next++ = MACH64_PACKET(reg, 1);
	*stream->next++ = value;
}

static inline void mach64_set_rows(struct stream *stream, struct mach64_state *state, int top,
				   int end)
{
	mach64_set(stream, &state->regs.rows, MACH64_SC_TOP_BOTTOM,
		   FIELD_PREP(MACH64_SC_FIRST, top) | FIELD_PREP(MACH64_SC_LAST, end - 1));
}

/* Neither chip can dither between levels, clamp its level, or stop before the last. */
static inline bool mach64_chain_is_free(const struct lod_rule *rule)
{
	return rule->mip != MIPLESS_MIP_DITHER && rule->min_lod <= 0 &&
	       rule->max_lod >= (float)(rule->last - rule->base) &&
	       (rule->complete || rule->last == rule->finest);
}

enum mach64_test mach64_test_of(enum mipless_compare compare);

/*
 * Set target, depth, blending, fog and texture, and leave room for @words more.
 * The device's chip_state starts with a struct mach64_state.
 */
void mach64_bind(const struct mipless_target *target, const struct material *material, u32 words);

/*
 * The quick way from one level to another, within one call of emit. False if
 * @material differs from @before in more than that, and needs mach64_bind().
 */
bool mach64_rebind(struct mipless_device *device, const struct material *before,
		   const struct material *material, u32 words);

#define MACH64_FACTORS	(BIT(MIPLESS_FACTOR_ZERO) | BIT(MIPLESS_FACTOR_ONE) | \
			 BIT(MIPLESS_FACTOR_SRC_ALPHA) | BIT(MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA))

/* For a struct chip. Rows are aligned for scanout, and levels as other drivers do. */
#define MACH64_LIMITS \
	.src_factors = MACH64_FACTORS | BIT(MIPLESS_FACTOR_DST_COLOR) | \
		       BIT(MIPLESS_FACTOR_ONE_MINUS_DST_COLOR), \
	.dst_factors = MACH64_FACTORS | BIT(MIPLESS_FACTOR_SRC_COLOR) | \
		       BIT(MIPLESS_FACTOR_ONE_MINUS_SRC_COLOR), \
	.max_target_size = MAX_TARGET_SIZE, \
	.max_pitch = MAX_TARGET_SIZE * 4, \
	.pitch_align = 16, \
	.color_format = FORMAT_RGB565, \
	.true_color_format = FORMAT_ARGB8888, \
	.max_texture_log2 = MACH64_TEX_LOG2_MAX, \
	.max_aspect_log2 = MACH64_TEX_LOG2_MAX, \
	.level_align = MACH64_LEVEL_ALIGN, \
	.texel_formats = { FORMAT_RGB565, FORMAT_ARGB1555, FORMAT_ARGB4444 }, \
	.true_texel_format = FORMAT_ARGB8888

#endif
