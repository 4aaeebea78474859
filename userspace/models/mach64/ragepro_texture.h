/* SPDX-License-Identifier: MIT */
/* The Rage Pro's choice of level and its filters. Levels count in sixteenths. */
#ifndef MIPLESS_MODEL_RAGEPRO_TEXTURE_H
#define MIPLESS_MODEL_RAGEPRO_TEXTURE_H

#include "models/mach64/pipe.h"

struct ragepro_sampler {
	s32 lod;	/* the triangle's share */
	int last_level;
	bool mag_bilinear, min_bilinear, blend_levels;
};

/* The exponent times eight, plus the top three bits of the mantissa. */
static inline s32 ragepro_eighths(double value)
{
	u64 bits;

	memcpy(&bits, &value, sizeof(bits));
	return (s32)(bits >> 49 & 0x3fff) - 1023 * 8;
}

/* The setup engine's logarithm, which takes the middle of each eighth but the first. */
static inline s32 ragepro_log_step(double step)
{
	s32 eighths = ragepro_eighths(step < 0x1p-127 ? 0x1p-127 : step > 0x1p127 ? 0x1p127 : step);

	return 2 * eighths + ((eighths & 7) != 0);
}

/* The logarithm that is taken of W at every pixel. */
static inline s32 ragepro_log_w(double w)
{
	static const u8 sixteenths[] = { 0, 2, 5, 7, 9, 11, 13, 14 };
	s32 eighths = ragepro_eighths(w);

	return 2 * (eighths & ~7) + sixteenths[eighths & 7];
}

static inline void ragepro_sampler_init(struct ragepro_sampler *sampler,
					const struct mach64_pipe *pipe, s32 lod)
{
	unsigned int minify = FIELD_GET(MACH64_3D_MINIFY, pipe->cntl);

	sampler->lod = lod;
	sampler->mag_bilinear = pipe->cntl & MACH64_3D_MAG_BILINEAR;
	sampler->min_bilinear = minify >= MACH64_MINIFY_BILINEAR;
	sampler->blend_levels = minify & 1;
	/* Bilinear filters never reach the last two levels. */
	sampler->last_level = pipe->last_level;
	if (sampler->min_bilinear && sampler->last_level >= 2)
		sampler->last_level -= 2;
}

/* Sixteenths of the way from a to b, rounded. */
static inline u32 ragepro_mix(u32 a, u32 b, u32 sixteenths)
{
	return pixel_gather((pixel_weigh(a, b, 16 * sixteenths) + 128 * PIXEL_ONES) >> 8);
}

/* @s and @t have 32 bits of fraction, where 1 spans the texture. */
static inline u32 ragepro_filter(const struct mach64_pipe *pipe, int index, bool bilinear, s64 s,
				 s64 t)
{
	const struct mach64_level *level = &pipe->levels[index];
	s32 u, v;
	u32 quad[4];

	if (!bilinear)
		return mach64_texel(pipe, level, s >> (32 - level->width_log2),
				    t >> (32 - level->height_log2));

	/* In sixteenths from a texel's centre. A point on a boundary goes to the lower side. */
	u = (((s >> (16 - level->width_log2)) - 1) >> 12) - 8;
	v = (((t >> (16 - level->height_log2)) - 1) >> 12) - 8;
	quad[0] = mach64_texel(pipe, level, u >> 4, v >> 4);
	quad[1] = mach64_texel(pipe, level, (u >> 4) + 1, v >> 4);
	quad[2] = mach64_texel(pipe, level, u >> 4, (v >> 4) + 1);
	quad[3] = mach64_texel(pipe, level, (u >> 4) + 1, (v >> 4) + 1);

	/* Alpha is not filtered. */
	return (quad[(v >> 2 & 2) | (u >> 3 & 1)] & 0xff000000) |
	       (ragepro_mix(ragepro_mix(quad[0], quad[1], u & 15),
			    ragepro_mix(quad[2], quad[3], u & 15), v & 15) & 0xffffff);
}

static inline s64 ragepro_fixed(double coordinate)
{
	return coordinate > -0x1p16 && coordinate < 0x1p16 ? (s64)(coordinate * 0x1p32) : 0;
}

static inline u32 ragepro_sample(const struct ragepro_sampler *sampler,
				 const struct mach64_pipe *pipe, double sw, double tw, double w)
{
	double inverse = w > 0 ? 1 / w : 0;
	s64 s = ragepro_fixed(sw * inverse), t = ragepro_fixed(tw * inverse);
	s32 lod = sampler->lod - ragepro_log_w(w);
	int level = (lod + (sampler->blend_levels ? 0 : 15)) >> 4;
	bool bilinear = lod > 0 ? sampler->min_bilinear : sampler->mag_bilinear;
	u32 color;

	level = lod <= 0 ? 0 : level < sampler->last_level ? level : sampler->last_level;
	color = ragepro_filter(pipe, level, bilinear, s, t);
	if (sampler->blend_levels && lod > 0 && level < sampler->last_level)
		color = ragepro_mix(color, ragepro_filter(pipe, level + 1, bilinear, s, t),
				    lod & 15);
	return color;
}

#endif
