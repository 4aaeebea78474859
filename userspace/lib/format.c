// SPDX-License-Identifier: MIT

#include <drm_fourcc.h>

#include "format.h"

const struct format_info formats[FORMAT_COUNT] = {
	[FORMAT_XRGB1555] = { DRM_FORMAT_XRGB1555, 2, { 5, 5, 5, 0 }, { 10, 5, 0, 0 } },
	[FORMAT_ARGB1555] = { DRM_FORMAT_ARGB1555, 2, { 5, 5, 5, 1 }, { 10, 5, 0, 15 } },
	[FORMAT_ARGB4444] = { DRM_FORMAT_ARGB4444, 2, { 4, 4, 4, 4 }, { 8, 4, 0, 12 } },
	[FORMAT_RGB565] = { DRM_FORMAT_RGB565, 2, { 5, 6, 5, 0 }, { 11, 5, 0, 0 } },
	[FORMAT_RGB888] = { DRM_FORMAT_RGB888, 3, { 8, 8, 8, 0 }, { 16, 8, 0, 0 } },
	[FORMAT_ARGB8888] = { DRM_FORMAT_ARGB8888, 4, { 8, 8, 8, 8 }, { 16, 8, 0, 24 } },
};

static __always_inline void pack(enum format format, const u8 *rgba, u8 *pixels,
				 unsigned int count)
{
	const struct format_info info = formats[format];

	for (; count; count--, rgba += 4) {
		u32 word = 0;

#pragma GCC unroll 4
		for (int i = 0; i < 4; i++)
			word |= (rgba[i] * (BIT(info.bits[i]) - 1) + 127) / 255 << info.shift[i];
#pragma GCC unroll 4
		for (int i = 0; i < info.cpp; i++)
			*pixels++ = word >> 8 * i;
	}
}

/* Channels widen by repeating their top bits, as a RAMDAC does. */
static __always_inline void unpack(enum format format, const u8 *pixels, u8 *rgba,
				   unsigned int count)
{
	const struct format_info info = formats[format];

	for (; count; count--, rgba += 4) {
		u32 word = 0;

#pragma GCC unroll 4
		for (int i = 0; i < info.cpp; i++)
			word |= (u32)*pixels++ << 8 * i;
#pragma GCC unroll 4
		for (int i = 0; i < 4; i++) {
			unsigned int bits = info.bits[i];
			u32 value = word >> info.shift[i] & (BIT(bits) - 1);

			if (bits >= 4)
				rgba[i] = value << (8 - bits) | value >> (2 * bits - 8);
			else
				rgba[i] = value || !bits ? 255 : 0;
		}
	}
}

/* Whole frames pass through these formats, so each gets a loop with its shifts built in. */
#define FOR_FORMAT(convert, format, ...) do { \
	if ((format) == FORMAT_RGB565) \
		convert(FORMAT_RGB565, __VA_ARGS__); \
	else if ((format) == FORMAT_XRGB1555) \
		convert(FORMAT_XRGB1555, __VA_ARGS__); \
	else if ((format) == FORMAT_ARGB8888) \
		convert(FORMAT_ARGB8888, __VA_ARGS__); \
	else \
		convert(format, __VA_ARGS__); \
} while (0)

void format_pack(enum format format, const u8 *rgba, u8 *pixels, unsigned int count)
{
	FOR_FORMAT(pack, format, rgba, pixels, count);
}

void format_unpack(enum format format, const u8 *pixels, u8 *rgba, unsigned int count)
{
	FOR_FORMAT(unpack, format, pixels, rgba, count);
}
