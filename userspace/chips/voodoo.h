/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_VOODOO_H
#define MIPLESS_VOODOO_H

#include "chip.h"
#include "chips/voodoo/voodoo_packets.h"

/* From VOODOO_PATH to VOODOO_MODE. */
#define VOODOO_MODE_WORDS	4
/* A triangle with its fog and its second unit's planes. */
#define VOODOO_MOST_WORDS \
	(VOODOO_TRIANGLE_WORDS + VOODOO_FOG_PLANE_WORDS + VOODOO_UNIT1_PLANES_WORDS + 4)

struct voodoo {
	bool two_units;
	char quirks[96];

	/* What the stream being built has set. */
	const struct bo *color;
	u32 modes[VOODOO_MODE_WORDS];
	u32 fog_color;
	u32 stipple;
	struct {
		const struct bo *bo;
		u32 mode;
		u32 lod;
	} units[VOODOO_UNITS];
};

/* Trilinear filtering on one unit draws each triangle twice. */
enum voodoo_step {
	VOODOO_ONLY,
	VOODOO_COARSE,
	VOODOO_FINE,
};

static inline bool voodoo_trilinear(const struct pass_unit *unit)
{
	return unit->chain && unit->chain->mip == MIPLESS_MIP_LINEAR &&
	       unit->chain->last > unit->chain->finest;
}

/* Leaves room for a triangle. False if an image cannot be made, which fails the draw. */
bool voodoo_bind(const struct mipless_target *target, const struct material *material,
		 enum voodoo_step step);

chip_emit_fn voodoo_emit_generic, voodoo_emit_sse2, voodoo_emit_avx2;

#endif
