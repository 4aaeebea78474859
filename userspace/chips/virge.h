/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_VIRGE_H
#define MIPLESS_VIRGE_H

#include "chip.h"
#include "chips/virge/virge_regs.h"

/* The chip steps from the edge to the first pixel in 32nds, erring this far to the right. */
#define VIRGE_PRESTEP_BIAS	(1.0f / 64)

struct virge {
	/* Found by probing. U / W, on raw register values, for one texel. */
	float per_texel;
	float z_step;
	char quirks[64];
	bool unlit_blend_is_black;

	/* What the stream being built has set. */
	const struct bo *color;
	const struct bo *texture;
	u32 texture_offset;
	u32 stride;
	u32 fog;
};

/* Whether the pass must be lit by white, though it has no colours. */
static inline bool virge_needs_white(const struct virge *virge, const struct pass *pass)
{
	return virge->unlit_blend_is_black && !pass->colored && pass_blends(pass);
}

u32 virge_pass_command(const struct mipless_target *target, const struct pass *pass,
		       bool textured);
void virge_bind_target(const struct mipless_target *target);

chip_emit_fn virge_emit_generic, virge_emit_sse2, virge_emit_avx2;

#endif
