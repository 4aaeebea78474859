/* SPDX-License-Identifier: MIT */
/* What becomes of one fragment: texture, fog, the tests, blending, and the write. */
#ifndef MIPLESS_MODEL_GLINT_PIPE_H
#define MIPLESS_MODEL_GLINT_PIPE_H

#include "models/glint/glint.h"
#include "models/pixel.h"

#define WEIGHT_ONE	BIT(GLINT_BILINEAR_BITS)

enum glint_texel { TEXEL_565, TEXEL_555, TEXEL_8888 };

struct glint_axis {
	double scale;		/* to weights */
	s32 last;
	bool repeats;
};

/* The units' modes, read once for a trapezoid. */
struct glint_pipe {
	bool gouraud, textured, bilinear, texel_alpha, fogged, blended, narrow, dithered;
	u32 flat_color, fog_color;
	struct glint_axis s, t;
	const u32 *texels;
	u32 width_log2;
	enum glint_texel texel;
	enum glint_combine combine;
	u32 alpha_passes, alpha_reference, depth_passes;
	bool depth_write, color_write;
	enum glint_factor source, target;
};

static inline u32 glint_channel(s64 value)
{
	return value < 0 ? 0 : value >> GLINT_COLOR_FRACTION > 255 ? 255 :
			       value >> GLINT_COLOR_FRACTION;
}

/* Each channel of @a times that of @b, rounded. */
static inline u32 glint_multiply(u32 a, u32 b)
{
	u32 result = 0;

	for (unsigned int shift = 0; shift < 32; shift += 8)
		result |= ((a >> shift & 255) * (b >> shift & 255) + 127) / 255 << shift;

	return result;
}

static inline u32 glint_wrap(const struct glint_axis *axis, s64 at)
{
	return pixel_wrap(at, axis->last, !axis->repeats);
}

static __always_inline u32 glint_texel(const struct glint_pipe *pipe, u32 column, u32 row)
{
	u32 index = row << pipe->width_log2 | column;
	u16 half;

	if (pipe->texel == TEXEL_8888)
		return pipe->texels[index];

	half = pipe->texels[index / 2] >> index % 2 * 16;
	return pipe->texel == TEXEL_565 ? pixel_from_565(half) : pixel_from_1555(half | 0x8000);
}

/* The ratio is below 2^31 and the scale at most 2^19, so this holds it. */
static inline s64 glint_floor(double value)
{
	s64 whole = (s64)value;

	return whole - ((double)whole > value);
}

static __always_inline u32 glint_sample(const struct glint_pipe *pipe, const s64 *values)
{
	double w = 1.0 / ((s32)values[PLANE_Q] ?: 1);
	s64 s = glint_floor((s32)values[PLANE_S] * w * pipe->s.scale);
	s64 t = glint_floor((s32)values[PLANE_T] * w * pipe->t.scale);
	u32 left, right, top, bottom;

	if (!pipe->bilinear)
		return glint_texel(pipe, glint_wrap(&pipe->s, s >> GLINT_BILINEAR_BITS),
				   glint_wrap(&pipe->t, t >> GLINT_BILINEAR_BITS));

	s -= WEIGHT_ONE / 2;
	t -= WEIGHT_ONE / 2;
	left = glint_wrap(&pipe->s, s >> GLINT_BILINEAR_BITS);
	right = glint_wrap(&pipe->s, (s >> GLINT_BILINEAR_BITS) + 1);
	top = glint_wrap(&pipe->t, t >> GLINT_BILINEAR_BITS);
	bottom = glint_wrap(&pipe->t, (t >> GLINT_BILINEAR_BITS) + 1);

	return pixel_bilinear(glint_texel(pipe, left, top), glint_texel(pipe, right, top),
			      glint_texel(pipe, left, bottom), glint_texel(pipe, right, bottom),
			      (s & (WEIGHT_ONE - 1)) << (8 - GLINT_BILINEAR_BITS),
			      (t & (WEIGHT_ONE - 1)) << (8 - GLINT_BILINEAR_BITS));
}

static inline u32 glint_with_alpha_of(u32 color, u32 other)
{
	return (color & 0xffffff) | (other & 0xff000000);
}

/* OpenGL's texture functions, for the formats RGB and RGBA. */
static __always_inline u32 glint_combine(const struct glint_pipe *pipe, u32 color, u32 texel)
{
	if (!pipe->texel_alpha)
		texel |= 0xff000000;
	if (pipe->combine == GLINT_MODULATE)
		return glint_multiply(color, texel);
	if (pipe->combine == GLINT_DECAL)
		return glint_with_alpha_of(pixel_blend(texel, color, texel >> 24), color);

	return pipe->texel_alpha ? texel : glint_with_alpha_of(texel, color);
}

static inline u32 glint_weigh(enum glint_factor factor, u32 color, u32 other, u32 alpha)
{
	u32 weights = factor >= GLINT_SOURCE_ALPHA ? alpha * 0x01010101 :
		      factor >= GLINT_OTHER_COLOR ? other : 0;

	return glint_multiply(color, factor & 1 ? ~weights : weights);
}

static inline u32 glint_blend(const struct glint_pipe *pipe, u32 color, u32 old)
{
	u64 sum = pixel_spread(glint_weigh(pipe->source, color, old, color >> 24)) +
		  pixel_spread(glint_weigh(pipe->target, old, color, color >> 24));

	return pixel_gather(sum | (sum >> 8 & PIXEL_ONES) * 0xff);
}

/* @depth is NULL while the depth unit is off. */
static __always_inline void glint_fragment(const struct glint_pipe *pipe, const s64 *values,
					   u32 x, u32 y, u8 *pixel, u32 *depth)
{
	s64 whole = values[PLANE_Z] >> GLINT_Z_FRACTION;
	u32 z = whole < 0 ? 0 : whole > 0xffff ? 0xffff : whole;
	u32 color = pipe->flat_color;

	if (depth && !pixel_passes(pipe->depth_passes, z, (u16)*depth))
		return;

	if (pipe->gouraud)
		color = glint_channel(values[PLANE_ALPHA]) << 24 |
			glint_channel(values[PLANE_RED]) << 16 |
			glint_channel(values[PLANE_GREEN]) << 8 | glint_channel(values[PLANE_BLUE]);
	if (pipe->textured)
		color = glint_combine(pipe, color, glint_sample(pipe, values));
	if (pipe->fogged) {
		u32 clear = glint_channel(values[PLANE_FOG] * 256 >>
					  (GLINT_FOG_FRACTION - GLINT_COLOR_FRACTION));

		color = glint_with_alpha_of(pixel_blend(color, pipe->fog_color, clear), color);
	}
	if (!pixel_passes(pipe->alpha_passes, color >> 24, pipe->alpha_reference))
		return;

	if (depth && pipe->depth_write)
		*depth = z;
	if (!pipe->color_write)
		return;
	if (pipe->blended)
		color = glint_blend(pipe, color,
				    pipe->narrow ? pixel_from_1555(pixel_load(pixel, 2)) :
						   pixel_load(pixel, 4));
	if (pipe->dithered)
		color = pixel_dither(color, x, y);
	if (pipe->narrow)
		pixel_store(pixel, 2, pixel_to_555(color) | (color >> 16 & 0x8000));
	else
		pixel_store(pixel, 4, color);
}

#endif
