/* SPDX-License-Identifier: MIT */
/* The ViRGE's texture unit. It is inline because it runs for every pixel. */
#ifndef MIPLESS_MODEL_VIRGE_TEXTURE_H
#define MIPLESS_MODEL_VIRGE_TEXTURE_H

#include "chips/virge/virge_regs.h"
#include "models/pixel.h"

/* In U and V, one side of the texture. In D, one level. */
#define UNIT_LOG2 27

struct level {
	const u8 *texels;
	u32 stride;
	unsigned int log2;
};

struct texture {
	struct level levels[VIRGE_TEX_LOG2_MAX + 1];
	unsigned int last_level;
	unsigned int format;
	bool wrap;
	bool bilinear;
	bool two_levels;
	u32 border;
};

static inline u32 texel_decode(unsigned int format, u32 value)
{
	if (format == VIRGE_TEXEL_1555)
		return pixel_from_1555(value);
	return format == VIRGE_TEXEL_4444 ? pixel_from_4444(value) : value;
}

static inline u32 texel_fetch(const struct texture *texture, const struct level *level,
			      u32 column, u32 row)
{
	u32 last = BIT(level->log2) - 1;
	const u8 *texels;

	if (!texture->wrap && (column | row) > last)
		return texture->border;
	texels = level->texels + (row & last) * level->stride;
	if (texture->format == VIRGE_TEXEL_8888)
		return pixel_load(texels + (column & last) * 4, 4);
	return texel_decode(texture->format, pixel_load(texels + (column & last) * 2, 2));
}

/* A whole coordinate gives one texel undiluted: there is no half-texel offset. */
static inline u32 level_sample(const struct texture *texture, const struct level *level,
			       s32 u, s32 v)
{
	unsigned int shift = UNIT_LOG2 - level->log2;
	s32 column = u >> shift, row = v >> shift;
	u32 first = texel_fetch(texture, level, column, row);

	if (!texture->bilinear)
		return first;
	return pixel_bilinear(first, texel_fetch(texture, level, column + 1, row),
			      texel_fetch(texture, level, column, row + 1),
			      texel_fetch(texture, level, column + 1, row + 1),
			      u >> (shift - 8) & 0xff, v >> (shift - 8) & 0xff);
}

static inline u32 texture_sample(const struct texture *texture, s32 u, s32 v, s32 d)
{
	unsigned int index = d < 0 ? 0 : d >> UNIT_LOG2;
	u32 weight = d < 0 || !texture->two_levels ? 0 : d >> (UNIT_LOG2 - 8) & 0xff;
	const struct level *level;
	u32 color;

	if (index >= texture->last_level) {
		index = texture->last_level;
		weight = 0;
	}
	level = &texture->levels[index];
	color = level_sample(texture, level, u, v);
	return weight ? pixel_lerp(color, level_sample(texture, level + 1, u, v), weight) : color;
}

#endif
