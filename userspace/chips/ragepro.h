/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_RAGEPRO_H
#define MIPLESS_RAGEPRO_H

#include "chips/mach64/ragepro_regs.h"
#include "mach64.h"

#define RAGEPRO_GRID		4
/* A scissor and a triangle. */
#define RAGEPRO_PRIM_WORDS	(2 + RAGEPRO_TRIANGLE_WORDS)

/* Set all state for a material, and leave room for a triangle. */
void ragepro_bind(const struct mipless_target *target, const struct material *material);

chip_emit_fn ragepro_emit_generic, ragepro_emit_sse2, ragepro_emit_avx2;

#endif
