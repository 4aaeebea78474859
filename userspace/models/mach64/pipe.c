// SPDX-License-Identifier: MIT
#include "models/mach64/pipe.h"

static const u8 *reach(struct mach64 *mach64, const char *what, u32 offset, u64 size)
{
	if (offset + size <= mach64->vram_size)
		return mach64->vram + offset;
	model_fault(&mach64->model, "the %s at 0x%x reaches outside memory", what, offset);
	return NULL;
}

static bool find_surface(struct mach64 *mach64, const struct mach64_pipe *pipe, u32 reg,
			 unsigned int cpp, struct mach64_surface *surface)
{
	u32 offset = mach64_offset(mach64_reg(mach64, reg));

	surface->pitch = mach64_pitch(mach64_reg(mach64, reg)) * cpp;
	surface->pixels = mach64->vram + offset % mach64->vram_size;
	return reach(mach64, reg == MACH64_Z_OFF_PITCH ? "depth buffer" : "target", offset,
		     (u64)pipe->bottom * surface->pitch + (pipe->right + 1ULL) * cpp);
}

static bool is_target(unsigned int format)
{
	return format == MACH64_FORMAT_1555 || format == MACH64_FORMAT_565 ||
	       format == MACH64_FORMAT_8888;
}

static bool find_levels(struct mach64 *mach64, struct mach64_pipe *pipe)
{
	u32 size = mach64_reg(mach64, MACH64_TEX_SIZE_PITCH);
	unsigned int width = FIELD_GET(MACH64_TEX_WIDTH, size);
	unsigned int height = FIELD_GET(MACH64_TEX_HEIGHT, size);
	unsigned int side = FIELD_GET(MACH64_TEX_SIDE, size);

	if (side > MACH64_TEX_LOG2_MAX || width > side || height > side ||
	    !(is_target(pipe->texel_format) || pipe->texel_format == MACH64_FORMAT_4444)) {
		model_fault(&mach64->model, "unknown texture: format %u, size 0x%08x",
			    pipe->texel_format, size);
		return false;
	}

	pipe->last_level = pipe->cntl & MACH64_3D_NO_MIP ? 0 : side;
	for (unsigned int i = 0; i <= pipe->last_level; i++) {
		struct mach64_level *level = &pipe->levels[i];

		level->width_log2 = width > i ? width - i : 0;
		level->height_log2 = height > i ? height - i : 0;
		level->texels = reach(mach64, "texture",
				      mach64_reg(mach64, MACH64_TEX_OFF(side - i)),
				      (u64)mach64_format_cpp(pipe->texel_format)
					      << (level->width_log2 + level->height_log2));
		if (!level->texels)
			return false;
		if (mach64->strict_textures &&
		    ((level->texels - mach64->vram) % MACH64_LEVEL_ALIGN ||
		     !mach64->variant->usual_texture_state(mach64))) {
			model_fault(&mach64->model, "a texture set up as no other driver does");
			return false;
		}
	}
	return true;
}

static bool routed(const struct mach64 *mach64)
{
	return (mach64_reg(mach64, MACH64_DP_SRC) & (MACH64_SRC_FORE | MACH64_SRC_MONO)) ==
	       FIELD_PREP(MACH64_SRC_FORE, MACH64_SOURCE_3D) &&
	       FIELD_GET(MACH64_MIX_FORE, mach64_reg(mach64, MACH64_DP_MIX)) == MACH64_MIX_COPY &&
	       !mach64_reg(mach64, MACH64_CLR_CMP_CNTL);
}

bool mach64_pipe_begin(struct mach64 *mach64, struct mach64_pipe *pipe)
{
	u32 formats = mach64_reg(mach64, MACH64_DP_PIX_WIDTH);
	u32 across = mach64_reg(mach64, MACH64_SC_LEFT_RIGHT);
	u32 down = mach64_reg(mach64, MACH64_SC_TOP_BOTTOM);
	u32 cntl = mach64_reg(mach64, MACH64_SCALE_3D_CNTL);

	*pipe = (struct mach64_pipe){
		.cntl = cntl,
		.z_cntl = mach64_reg(mach64, MACH64_Z_CNTL),
		.left = FIELD_GET(MACH64_SC_FIRST, across),
		.right = FIELD_GET(MACH64_SC_LAST, across),
		.top = FIELD_GET(MACH64_SC_FIRST, down),
		.bottom = FIELD_GET(MACH64_SC_LAST, down),
		.format = FIELD_GET(MACH64_PIX_DST, formats),
		.cpp = mach64_format_cpp(FIELD_GET(MACH64_PIX_DST, formats)),
		.write_mask = mach64_reg(mach64, MACH64_DP_WRITE_MASK),
		.fog_color = mach64_reg(mach64, MACH64_DP_FRGD_CLR),
		.textured = FIELD_GET(MACH64_3D_FUNCTION, cntl) == MACH64_FUNCTION_TEXTURE,
		.texel_format = FIELD_GET(MACH64_PIX_TEXEL, formats),
	};

	if (!routed(mach64) || !is_target(pipe->format) ||
	    FIELD_GET(MACH64_3D_FUNCTION, cntl) < MACH64_FUNCTION_TEXTURE ||
	    (across | down) & ~(MACH64_SC_FIRST | MACH64_SC_LAST)) {
		model_fault(&mach64->model, "a triangle with the data path not set up for 3D");
		return false;
	}
	if (!find_surface(mach64, pipe, MACH64_DST_OFF_PITCH, pipe->cpp, &pipe->color))
		return false;
	mach64_read_cache_fill(mach64, pipe->color.pixels, (pipe->right + 1) * pipe->cpp);

	return (!(pipe->z_cntl & MACH64_Z_ON) ||
		find_surface(mach64, pipe, MACH64_Z_OFF_PITCH, 2, &pipe->depth)) &&
	       (!pipe->textured || find_levels(mach64, pipe));
}

/* A factor for each channel. The odd ones are the inverses of the even. */
static u32 factors(unsigned int factor, u32 other, u32 source)
{
	u32 value = factor >= MACH64_FACTOR_ALPHA ? (source >> 24) * 0x010101 :
		    factor >= MACH64_FACTOR_OTHER ? other : 0;

	return factor & 1 ? ~value : value;
}

/* Each side is weighed by (factor + 1) / 256 and truncated on its own. */
u32 mach64_blend(const struct mach64_pipe *pipe, u32 source, u32 dest)
{
	u32 ours = factors(FIELD_GET(MACH64_3D_SRC_FACTOR, pipe->cntl), dest, source);
	u32 theirs = factors(FIELD_GET(MACH64_3D_DST_FACTOR, pipe->cntl), source, source);
	u32 color = source & 0xff000000;

	for (int shift = 0; shift < 24; shift += 8) {
		s32 sum = ((source >> shift & 255) * ((ours >> shift & 255) + 1) >> 8) +
			  ((dest >> shift & 255) * ((theirs >> shift & 255) + 1) >> 8);

		color |= pixel_clamp(sum) << shift;
	}
	return color;
}

/* Bayer's 4 by 4 pattern upside down, moved two columns in every other band of four rows. */
static unsigned int dither_rank(unsigned int x, unsigned int y)
{
	return pixel_bayer(x ^ (y >> 1 & 2), ~y);
}

/* A channel scaled to 5.4 or 6.4 bits by shifts, plus the rank; back in the top of a byte. */
static u32 dither_channel(u32 value, unsigned int extra_bit, int adjust)
{
	u32 scaled = (value << (1 + extra_bit)) - (value >> 4) + (value >> (7 - extra_bit));

	return pixel_clamp((s32)(scaled + adjust) >> (1 + extra_bit));
}

u32 mach64_dither(u32 color, unsigned int format, unsigned int x, unsigned int y)
{
	u32 green = color >> 8 & 255;
	int rank = dither_rank(x, y);

	if (format == MACH64_FORMAT_565)
		green = dither_channel(green, 1, rank);
	else
		green = dither_channel(green, 0, rank - ((green & 0x48) == 0x08));
	return (color & 0xff000000) | dither_channel(color >> 16 & 255, 0, rank) << 16 |
	       green << 8 | dither_channel(color & 255, 0, rank);
}
