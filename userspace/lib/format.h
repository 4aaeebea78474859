/* SPDX-License-Identifier: MIT */
/* The little-endian pixel formats that chips take, to and from RGBA bytes. */
#ifndef MIPLESS_FORMAT_H
#define MIPLESS_FORMAT_H

#include "check/mipless_types.h"

enum format {
	FORMAT_NONE,
	FORMAT_XRGB1555,
	FORMAT_ARGB1555,
	FORMAT_ARGB4444,
	FORMAT_RGB565,
	FORMAT_RGB888,
	FORMAT_ARGB8888,
	FORMAT_COUNT
};

struct format_info {
	u32 fourcc;
	u8 cpp;
	u8 bits[4];
	u8 shift[4];
};

extern const struct format_info formats[FORMAT_COUNT];

void format_pack(enum format format, const u8 *rgba, u8 *pixels, unsigned int count);
void format_unpack(enum format format, const u8 *pixels, u8 *rgba, unsigned int count);

#endif
