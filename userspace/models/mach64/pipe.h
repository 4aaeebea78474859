/* SPDX-License-Identifier: MIT */
/* What both chips do with a pixel once their interpolators have given its values. */
#ifndef MIPLESS_MODEL_MACH64_PIPE_H
#define MIPLESS_MODEL_MACH64_PIPE_H

#include "models/mach64/mach64.h"
#include "models/pixel.h"

struct mach64_surface {
	u8 *pixels;
	u32 pitch;	/* bytes */
};

struct mach64_level {
	const u8 *texels;
	unsigned int width_log2, height_log2;
};

struct mach64_pipe {
	u32 cntl;	/* MACH64_SCALE_3D_CNTL */
	u32 z_cntl;
	int left, right, top, bottom;	/* the scissor, inclusive */
	struct mach64_surface color, depth;
	unsigned int format, cpp;
	u32 write_mask;
	u32 fog_color;

	bool textured;
	unsigned int texel_format;
	bool clamp_s, clamp_t;	/* false unless the chip sets them */
	unsigned int last_level;
	struct mach64_level levels[MACH64_TEX_LOG2_MAX + 1];	/* the largest first */
};

/* Read the state. False after a fault; else every access inside the scissor is in memory. */
bool mach64_pipe_begin(struct mach64 *mach64, struct mach64_pipe *pipe);
u32 mach64_blend(const struct mach64_pipe *pipe, u32 source, u32 dest);
u32 mach64_dither(u32 color, unsigned int format, unsigned int x, unsigned int y);

static inline bool mach64_test(unsigned int test, u32 value, u32 reference)
{
	/* For each test, bits for less, equal and greater. */
	static const u8 passes[] = { 0, 1, 3, 2, 6, 4, 5, 7 };

	return pixel_passes(passes[test], value, reference);
}

static inline u8 *mach64_depth_at(const struct mach64_pipe *pipe, int x, int y)
{
	return pipe->depth.pixels + (size_t)y * pipe->depth.pitch + (size_t)x * 2;
}

static inline bool mach64_depth_passes(const struct mach64_pipe *pipe, int x, int y, u32 z)
{
	return !(pipe->z_cntl & MACH64_Z_ON) ||
	       mach64_test(FIELD_GET(MACH64_Z_TEST, pipe->z_cntl), z,
			   pixel_load(mach64_depth_at(pipe, x, y), 2));
}

static __always_inline u32 mach64_unpack(const u8 *at, unsigned int format, bool expand)
{
	switch (format) {
	case MACH64_FORMAT_565:
		return pixel_from_565(pixel_load(at, 2)) & (expand ? ~0U : 0xfff8fcf8);
	case MACH64_FORMAT_1555:
		return pixel_from_1555(pixel_load(at, 2)) & (expand ? ~0U : 0xfff8f8f8);
	case MACH64_FORMAT_4444:
		return pixel_from_4444(pixel_load(at, 2)) & (expand ? ~0U : 0xfff0f0f0);
	default:
		return pixel_load(at, 4);
	}
}

static inline u32 mach64_fold(s32 i, unsigned int log2, bool clamp)
{
	return pixel_wrap(i, (1 << log2) - 1, clamp);
}

/* The ARGB colour at whole coordinates, which wrap or clamp. */
static __always_inline u32 mach64_texel(const struct mach64_pipe *pipe,
					const struct mach64_level *level, s32 u, s32 v)
{
	size_t index = mach64_fold(v, level->height_log2, pipe->clamp_t) << level->width_log2 |
		       mach64_fold(u, level->width_log2, pipe->clamp_s);

	return mach64_unpack(level->texels + (index << (pipe->texel_format ==
							MACH64_FORMAT_8888 ? 2 : 1)),
			     pipe->texel_format, pipe->cntl & MACH64_3D_EXPAND);
}

/* Light a texel by the interpolated colour. Alpha is the one's or the other's, never both. */
static inline u32 mach64_light(const struct mach64_pipe *pipe, u32 texel, u32 shade)
{
	u32 alpha = (pipe->cntl & MACH64_3D_TEXEL_ALPHA ? texel : shade) & 0xff000000;
	u32 lit = 0;

	switch (FIELD_GET(MACH64_3D_LIGHT, pipe->cntl)) {
	case MACH64_LIGHT_MODULATE:
		for (int shift = 0; shift < 24; shift += 8)
			lit |= (texel >> shift & 255) * ((shade >> shift & 255) + 1) >> 8 << shift;
		return alpha | lit;
	case MACH64_LIGHT_DECAL:
		lit = pixel_blend(texel, shade, alpha >> 24);
		return (shade & 0xff000000) | (lit & 0xffffff);
	default:
		return alpha | (texel & 0xffffff);
	}
}

/* Whether the alpha mask drops a pixel with this texel. */
static inline bool mach64_masked(const struct mach64_pipe *pipe, u32 texel)
{
	const u32 both = MACH64_3D_TEXEL_ALPHA | MACH64_3D_ALPHA_MASK;

	return (pipe->cntl & both) == both && !(texel & BIT(24));
}

/* Blend or fog, then store colour and depth. In fog, the colour's alpha is the factor. */
static inline void mach64_write_pixel(const struct mach64_pipe *pipe, int x, int y, u32 z,
				      u32 color)
{
	u8 *at = pipe->color.pixels + (size_t)y * pipe->color.pitch + (size_t)x * pipe->cpp;
	unsigned int mix = FIELD_GET(MACH64_3D_MIX, pipe->cntl);

	if (mix == MACH64_MIX_BLEND)
		color = mach64_blend(pipe, color, mach64_unpack(at, pipe->format, true));
	else if (mix == MACH64_MIX_FOG)
		color = mach64_blend(pipe, color, pipe->fog_color);

	if (pipe->cpp == 2 && pipe->cntl & MACH64_3D_DITHER)
		color = mach64_dither(color, pipe->format, x, y);
	if (pipe->format == MACH64_FORMAT_565)
		color = pixel_to_565(color);
	else if (pipe->format == MACH64_FORMAT_1555)
		color = (color >> 16 & 0x8000) | pixel_to_555(color);
	if (pipe->write_mask != ~0U)
		color = (color & pipe->write_mask) |
			(pixel_load(at, pipe->cpp) & ~pipe->write_mask);
	pixel_store(at, pipe->cpp, color);

	if (pipe->z_cntl & MACH64_Z_ON && pipe->z_cntl & MACH64_Z_WRITE)
		pixel_store(mach64_depth_at(pipe, x, y), 2, z);
}

#endif
