/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_RAGE2C_H
#define MIPLESS_RAGE2C_H

#include "chips/mach64/rage2c_regs.h"
#include "mach64.h"

struct rage2c {
	struct mach64_state mach64;	/* first, as the shared code expects */
	/* Found by probing: a trapezoid cannot go on from the one before. */
	bool restarts;
};

/* One texel of an image's largest level, in the units of S and T. */
static inline u32 rage2c_texel(const struct image *image)
{
	return BIT(RAGE2C_ST_BITS) >> maxi(image->log2[0], image->log2[1]);
}

chip_emit_fn rage2c_emit_generic, rage2c_emit_sse2, rage2c_emit_avx2;

#endif
