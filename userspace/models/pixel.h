/* SPDX-License-Identifier: MIT */
/* Little-endian pixels in video memory, and arithmetic on ARGB8888 colours. */
#ifndef MIPLESS_MODEL_PIXEL_H
#define MIPLESS_MODEL_PIXEL_H

#include <endian.h>

#include "check/mipless_types.h"

/* One to four bytes, at any alignment. */
static inline u32 pixel_load(const u8 *at, unsigned int size)
{
	u16 half;
	u32 word;

	if (size == 1)
		return *at;
	if (size == 4) {
		memcpy(&word, at, 4);
		return le32toh(word);
	}
	memcpy(&half, at, 2);
	return le16toh(half) | (size == 3 ? at[2] << 16 : 0);
}

static inline void pixel_store(u8 *at, unsigned int size, u32 value)
{
	u16 half = htole16(value);
	u32 word = htole32(value);

	if (size == 1)
		*at = value;
	else if (size == 4)
		memcpy(at, &word, 4);
	else
		memcpy(at, &half, 2);
	if (size == 3)
		at[2] = value >> 16;
}

/* Narrow channels widen by repeating their top bits. */
static inline u32 pixel_from_1555(u32 value)
{
	u32 rgb = (value & 0x7c00) << 9 | (value & 0x3e0) << 6 | (value & 0x1f) << 3;

	return (value & 0x8000 ? 0xff000000 : 0) | rgb | (rgb >> 5 & 0x070707);
}

static inline u32 pixel_from_565(u32 value)
{
	u32 rb = (value & 0xf800) << 8 | (value & 0x1f) << 3;

	return 0xff000000 | rb | (rb >> 5 & 0x070007) | (value & 0x7e0) << 5 | (value & 0x600) >> 1;
}

static inline u32 pixel_from_4444(u32 value)
{
	return ((value & 0xf000) << 12 | (value & 0xf00) << 8 | (value & 0xf0) << 4 |
		(value & 0xf)) * 0x11;
}

static inline u32 pixel_to_555(u32 color)
{
	return (color >> 9 & 0x7c00) | (color >> 6 & 0x3e0) | (color >> 3 & 0x1f);
}

static inline u32 pixel_to_565(u32 color)
{
	return (color >> 8 & 0xf800) | (color >> 5 & 0x7e0) | (color >> 3 & 0x1f);
}

/* A depth or alpha test: @passes has a bit each for less, equal and greater. */
static inline bool pixel_passes(u32 passes, u32 value, u32 reference)
{
	return passes >> ((value >= reference) + (value > reference)) & 1;
}

/* A texel's column or row, in a texture whose side is a power of two. */
static inline u32 pixel_wrap(s64 at, s32 last, bool clamp)
{
	return !clamp ? at & last : at < 0 ? 0 : at > last ? last : at;
}

static inline u32 pixel_clamp(s32 channel)
{
	return channel < 0 ? 0 : channel > 255 ? 255 : channel;
}

/* Sixteen bits a channel, so that one multiplication weighs all four. */
#define PIXEL_LANES	0x00ff00ff00ff00ffULL
#define PIXEL_ONES	0x0001000100010001ULL

static inline u64 pixel_spread(u32 color)
{
	return (color | (u64)color << 24) & PIXEL_LANES;
}

static inline u32 pixel_gather(u64 lanes)
{
	lanes &= PIXEL_LANES;
	return lanes | lanes >> 24;
}

static inline u64 pixel_weigh(u32 a, u32 b, u32 weight)
{
	return pixel_spread(a) * (256 - weight) + pixel_spread(b) * weight;
}

/* From a towards b by weight / 256. All of these round down. */
static inline u32 pixel_lerp(u32 a, u32 b, u32 weight)
{
	return pixel_gather(pixel_weigh(a, b, weight) >> 8);
}

/* Rows ab and cd, with no rounding between the two directions. */
static inline u32 pixel_bilinear(u32 a, u32 b, u32 c, u32 d, u32 across, u32 down)
{
	const u64 even = 0x0000ffff0000ffffULL;
	u64 top = pixel_weigh(a, b, across), bottom = pixel_weigh(c, d, across);
	u64 low = (top & even) * (256 - down) + (bottom & even) * down;
	u64 high = (top >> 16 & even) * (256 - down) + (bottom >> 16 & even) * down;

	return pixel_gather((low >> 16 & even) | (high & ~even));
}

/* Bayer's 4 by 4 pattern, from 0 to 15. */
static inline u32 pixel_bayer(u32 x, u32 y)
{
	u32 mixed = x ^ y;

	return (mixed & 1) << 3 | (y & 1) << 2 | (mixed & 2) | (y >> 1 & 1);
}

/* Ahead of truncation to five bits. */
static inline u32 pixel_dither(u32 color, unsigned int x, unsigned int y)
{
	u64 sum = pixel_spread(color) + pixel_bayer(x, y) / 2 * PIXEL_ONES;

	return pixel_gather(sum | (sum >> 8 & PIXEL_ONES) * 0xff);
}

/* (source * alpha + dest * (255 - alpha)) / 255 */
static inline u32 pixel_blend(u32 source, u32 dest, u32 alpha)
{
	u64 sum = pixel_spread(source) * alpha + pixel_spread(dest) * (255 - alpha);

	return pixel_gather((sum + (sum >> 8 & PIXEL_LANES) + PIXEL_ONES) >> 8);
}

#endif
