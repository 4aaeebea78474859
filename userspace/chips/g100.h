/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_G100_H
#define MIPLESS_G100_H

#include "chip.h"
#include "chips/g100/g100_regs.h"

/* The most that g100_bind() writes. */
#define G100_STATE_WORDS	(16 * G100_PACKET_WORDS)

struct g100 {
	/* Found by probing: the card rounds negative texel coordinates towards zero. */
	bool needs_positive;

	/* What the stream being built has set. */
	const struct bo *color;
	const struct bo *texture;
	uvec4 pass_state;
	uvec4 texture_state;
};

/* What triangles of one material share. */
struct g100_run {
	vec4 range;		/* s, t, depth and Q to register units, before scaling */
	vec4 half_texel;
	vec4 periods;		/* 1/2 for an axis that repeats, else 0 */
	vec4 rounding;		/* added to a colour */
	s32 power;		/* of the scale that TEXWIDTH and TEXHEIGHT are set for */
	u8 log2[2];
	struct material material;
	bool colored;
	bool fog;
};

static __always_inline u32 *g100_packet(u32 *out, u32 header, uvec4 values)
{
	out[0] = header;
	vec_store(out + 1, values);

	return out + G100_PACKET_WORDS;
}

/* Leaves room for @words more. */
void g100_bind(const struct mipless_target *target, const struct material *material, u32 words,
	       struct g100_run *run);
void g100_clear_depth(const struct mipless_target *target, const struct prim *prim);

chip_emit_fn g100_emit_generic, g100_emit_sse2, g100_emit_avx2;

#endif
