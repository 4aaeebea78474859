/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_GLINT_H
#define MIPLESS_GLINT_H

#include "chip.h"
#include "chips/glint/glint_regs.h"

/*
 * Edges step in 16.16, so two setups of a long edge differ by a pixel now and then,
 * and the Delta's rounding is unknown. But an edge of 16 rows drifts by less than 2^-12,
 * and on this grid it passes no nearer than that to a centre that it misses. So the
 * Delta gets such triangles, in which setup weighs most, and they meet the CPU's
 * trapezoids without a crack.
 */
#define GLINT_DELTA_GRID	16
#define GLINT_DELTA_HEIGHT	16

/* What the stream being built has set. Every job starts with these registers at 0. */
struct glint {
	const struct bo *color;
	const struct bo *texture;
	u32 texture_offset;
	u32 regs[GLINT_TAGS];
};

/* What triangles of one material share. */
struct glint_run {
	vec4 scale;		/* of s and t */
	vec4 wraps;		/* 1 for each of them whose whole repeats can go */
	struct material material;
	u32 command;
	bool colored;
	bool fog;
	bool depth;
};

/* Leaves room for @words more. */
void glint_bind(const struct mipless_target *target, const struct material *material, u32 words,
		struct glint_run *run);

chip_emit_fn glint_emit_generic, glint_emit_sse2, glint_emit_avx2;

#endif
