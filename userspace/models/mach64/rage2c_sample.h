/* SPDX-License-Identifier: MIT */
/* The Rage IIc's choice of level and its filters, as measured on a real card. */
#ifndef MIPLESS_MODEL_RAGE2C_SAMPLE_H
#define MIPLESS_MODEL_RAGE2C_SAMPLE_H

#include "chips/mach64/rage2c_regs.h"
#include "models/mach64/pipe.h"

/* Weights are in eighths between texels, and in sixteenths between levels. */
#define RAGE2C_WEIGHT_BITS	3
#define RAGE2C_WEIGHT_ONE	(1U << RAGE2C_WEIGHT_BITS)
#define RAGE2C_LEVEL_BITS	4
#define RAGE2C_LEVEL_ONE	(1U << RAGE2C_LEVEL_BITS)

/* The bits of S and T below a level's texel. */
static inline unsigned int rage2c_fraction_bits(const struct mach64_level *level)
{
	return RAGE2C_ST_BITS - (level->width_log2 > level->height_log2 ? level->width_log2 :
									  level->height_log2);
}

static inline u64 rage2c_weigh(u64 a, u64 b, u32 weight)
{
	return a * (RAGE2C_WEIGHT_ONE - weight) + b * weight;
}

static inline u32 rage2c_nearest(const struct mach64_pipe *pipe, unsigned int index, u32 s, u32 t)
{
	const struct mach64_level *level = &pipe->levels[index];
	unsigned int bits = rage2c_fraction_bits(level);

	return mach64_texel(pipe, level, (s32)(s >> bits), (s32)(t >> bits));
}

static __always_inline u64 rage2c_texel_pair(const struct mach64_pipe *pipe,
					     const struct mach64_level *level, u32 eighths, s32 v)
{
	s32 u = (s32)(eighths / RAGE2C_WEIGHT_ONE);

	return rage2c_weigh(pixel_spread(mach64_texel(pipe, level, u, v)),
			    pixel_spread(mach64_texel(pipe, level, u + 1, v)),
			    eighths % RAGE2C_WEIGHT_ONE);
}

/* Texel centres lie on halves, and the sum of all four is rounded once. */
static inline u32 rage2c_bilinear(const struct mach64_pipe *pipe, unsigned int index, u32 s, u32 t)
{
	const struct mach64_level *level = &pipe->levels[index];
	unsigned int bits = rage2c_fraction_bits(level) - RAGE2C_WEIGHT_BITS;
	u32 across = (s >> bits) - RAGE2C_WEIGHT_ONE / 2;
	u32 down = (t >> bits) - RAGE2C_WEIGHT_ONE / 2;
	s32 v = (s32)(down / RAGE2C_WEIGHT_ONE);
	u64 sum = rage2c_weigh(rage2c_texel_pair(pipe, level, across, v),
			       rage2c_texel_pair(pipe, level, across, v + 1),
			       down % RAGE2C_WEIGHT_ONE);

	return pixel_gather((sum + 32 * PIXEL_ONES) >> 2 * RAGE2C_WEIGHT_BITS);
}

/*
 * @step is the largest of the four steps of S and T. Its top bit names the finer
 * of two levels. The next four, less one, weigh the coarser, which the one-level
 * filters take as soon as it has any weight. Returns false where the chip draws nothing.
 */
static __always_inline bool rage2c_sample(const struct mach64_pipe *pipe, u32 s, u32 t, u32 step,
					  u32 *texel)
{
	unsigned int minify = FIELD_GET(MACH64_3D_MINIFY, pipe->cntl);
	unsigned int bits = rage2c_fraction_bits(pipe->levels);
	bool linear = minify >= MACH64_MINIFY_BILINEAR;
	unsigned int level = 0, weight = 0;

	if (!(step >> bits)) {
		if (linear && !(pipe->cntl & MACH64_3D_MAG_BILINEAR))
			return false;
		linear = pipe->cntl & MACH64_3D_MAG_BILINEAR;
	} else if (pipe->last_level) {
		unsigned int top = 31 - __builtin_clz(step);

		level = top - bits;
		if (level < pipe->last_level)
			weight = (step >> (top - RAGE2C_LEVEL_BITS)) % RAGE2C_LEVEL_ONE;
		else
			level = pipe->last_level;
		weight -= weight > 0;
	}

	if (minify == MACH64_MINIFY_NEAREST_2 && weight) {
		u64 sum = pixel_weigh(rage2c_nearest(pipe, level, s, t),
				      rage2c_nearest(pipe, level + 1, s, t),
				      weight * 256 / RAGE2C_LEVEL_ONE);

		*texel = pixel_gather((sum + 128 * PIXEL_ONES) >> 8);
		return true;
	}

	level += weight && minify != MACH64_MINIFY_BILINEAR_2;
	*texel = linear ? rage2c_bilinear(pipe, level, s, t) : rage2c_nearest(pipe, level, s, t);

	return true;
}

#endif
