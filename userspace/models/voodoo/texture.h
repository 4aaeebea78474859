/* SPDX-License-Identifier: MIT */
/* A texture unit at work on one triangle, and the combiner that it shares with the FBI. */
#ifndef MIPLESS_MODEL_VOODOO_TEXTURE_H
#define MIPLESS_MODEL_VOODOO_TEXTURE_H

#include <math.h>

#include "models/pixel.h"
#include "voodoo.h"

#define SST_OPAQUE	0xff000000

/* Levels of detail have eight fraction bits. */
struct sst_sampler {
	const struct sst_unit *unit;
	bool true_lod;
	s32 lod, bias, lod_min, lod_max;
	struct {
		u32 start, width, height;
	} levels[VOODOO_LAST_LEVEL + 1];
	u64 s, t, w;	/* at the pixel */
};

/* A parabola through each octave's ends is good to the last bit or two. */
static inline s32 sst_log2(float value)
{
	s32 bits, fraction;

	memcpy(&bits, &value, sizeof(bits));
	fraction = bits >> 15 & 0xff;

	return (bits >> 15 & 0xffff) - 127 * 256 + fraction * (256 - fraction) * 89 / 65536;
}

static inline s32 sst_longer_step(double sx, double tx, double sy, double ty)
{
	double across = sx * sx + tx * tx, down = sy * sy + ty * ty;

	return sst_log2((float)((across > down ? across : down) * 0x1p-64)) >> 1;
}

static inline u32 sst_factor(u32 mode, u32 other, u32 local, u32 fraction)
{
	u32 factor;

	switch (FIELD_GET(VOODOO_COMBINE_FACTOR, mode)) {
	case VOODOO_FACTOR_LOCAL:
		factor = local;
		break;
	case VOODOO_FACTOR_OTHER_ALPHA:
		factor = (other >> 24) * 0x01010101;
		break;
	case VOODOO_FACTOR_LOCAL_ALPHA:
		factor = (local >> 24) * 0x01010101;
		break;
	case VOODOO_FACTOR_LOD_FRACTION:
		factor = fraction * 0x01010101;
		break;
	default:
		factor = 0;
	}

	return mode & VOODOO_COMBINE_PLAIN ? factor : ~factor;
}

/* The channels from bit @first to @end, and zero in the others. */
static __always_inline u32 sst_combine_some(u32 mode, u32 other, u32 local, u32 fraction,
					    int first, int end)
{
	u32 factor, result = 0;

	if (!mode || mode == VOODOO_COMBINE_LOCAL)
		return (mode ? local : other) & GENMASK(end - 1, first);

	factor = sst_factor(mode, other, local, fraction);
	if (mode & VOODOO_COMBINE_NO_OTHER)
		other = 0;
	for (int at = first; at < end; at += 8) {
		s32 own = (u8)(local >> at), value = (u8)(other >> at);

		value -= mode & VOODOO_COMBINE_SUBTRACT ? own : 0;
		value = value * ((u8)(factor >> at) + 1) >> 8;
		result |= pixel_clamp(value + (mode & VOODOO_COMBINE_ADD ? own : 0)) << at;
	}

	return result;
}

static __always_inline u32 sst_combine(u32 color_mode, u32 alpha_mode, u32 other, u32 local,
				       u32 fraction)
{
	return sst_combine_some(color_mode, other, local, fraction, 0, 24) |
	       sst_combine_some(alpha_mode, other, local, fraction, 24, 32);
}

static __always_inline u32 sst_wrap(s32 at, u32 size, bool clamp)
{
	return pixel_wrap(at, (s32)size - 1, clamp);
}

static __always_inline u32 sst_fetch(const struct sst_sampler *sampler, u32 level, s32 s, s32 t)
{
	const struct sst_unit *unit = sampler->unit;
	u32 width = sampler->levels[level].width, height = sampler->levels[level].height;
	u32 at = sst_texel_index(sst_wrap(s, width, unit->mode & VOODOO_TEX_CLAMP_S),
				 sst_wrap(t, height, unit->mode & VOODOO_TEX_CLAMP_T), width);
	u32 texel = unit->memory[sampler->levels[level].start + at];

	switch (FIELD_GET(VOODOO_TEX_FORMAT, unit->mode)) {
	case VOODOO_TEXEL_1555:
		return pixel_from_1555(texel);
	case VOODOO_TEXEL_4444:
		return pixel_from_4444(texel);
	default:
		return pixel_from_565(texel);
	}
}

/* In sixteenths of a level 0 texel. */
static __always_inline s32 sst_coordinate(double value)
{
	return value > -0x1p26 && value < 0x1p26 ? (s32)((s64)(value * 0x1p20) >> 16) : 0;
}

static __always_inline u32 sst_sample(const struct sst_sampler *sampler, u32 x, u32 y, u32 other)
{
	const struct sst_unit *unit = sampler->unit;
	bool divides = unit->mode & VOODOO_TEX_PERSPECTIVE && sampler->w;
	double w = divides ? 1 / (double)(s64)sampler->w : 0x1p-32;
	double u = (double)(s64)sampler->s * w, v = (double)(s64)sampler->t * w;
	s32 lod = sampler->lod_min, s, t;
	u32 level, texel;

	if (sampler->lod_max > lod) {
		lod = !sampler->true_lod || !divides ? sampler->lod :
		      sst_longer_step((double)unit->s.dx - u * (double)unit->w.dx,
				      (double)unit->t.dx - v * (double)unit->w.dx,
				      (double)unit->s.dy - u * (double)unit->w.dy,
				      (double)unit->t.dy - v * (double)unit->w.dy);
		lod += sst_log2((float)(w * 0x1p32)) + sampler->bias;
		lod += unit->mode & VOODOO_TEX_LOD_DITHER ? (s32)pixel_bayer(x, y) * 16 : 0;
		lod = lod < sampler->lod_min ? sampler->lod_min :
		      lod > sampler->lod_max ? sampler->lod_max : lod;
	}
	level = lod >> 8;
	s = sst_coordinate(u) >> level;
	t = sst_coordinate(v) >> level;

	if (unit->mode &
	    (lod == sampler->lod_min ? VOODOO_TEX_MAG_LINEAR : VOODOO_TEX_MIN_LINEAR)) {
		s32 left = (s - 8) >> 4, top = (t - 8) >> 4;

		texel = pixel_bilinear(sst_fetch(sampler, level, left, top),
				       sst_fetch(sampler, level, left + 1, top),
				       sst_fetch(sampler, level, left, top + 1),
				       sst_fetch(sampler, level, left + 1, top + 1),
				       ((s - 8) & 15) * 16, ((t - 8) & 15) * 16);
	} else {
		texel = sst_fetch(sampler, level, s >> 4, t >> 4);
	}

	return sst_combine(FIELD_GET(VOODOO_TEX_COLOR, unit->mode),
			   FIELD_GET(VOODOO_TEX_ALPHA, unit->mode), other, texel, lod & 0xff);
}

#endif
