/* SPDX-License-Identifier: MIT */
/* Triangles on a Rage Pro model, register by register. */
#ifndef MIPLESS_TEST_RAGEPRO_CARD_H
#define MIPLESS_TEST_RAGEPRO_CARD_H

#include "chips/mach64/ragepro_regs.h"
#include "mach64_card.h"

#define PRO_WIDTH	640
#define PRO_DEPTH	0x140000
#define PRO_TEXTURE	0x1e0000
#define PRO_SHADED	FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_SHADE)
#define PRO_TEXTURED	(FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_TEXTURE) | MACH64_3D_EXPAND)

struct pro_vertex {
	float x, y;
	float s, t, w;
	u32 argb;
	u32 z;
	u8 fog;
};

/* A new card with a black 640x480 target at address 0, set to shade. Texels are 565. */
void pro_start(enum mach64_format format);
void pro_triangle(const struct pro_vertex vertices[3]);
/* Upright, with the position and coordinates of @to at the far corner. */
void pro_rectangle(struct pro_vertex from, struct pro_vertex to);
u32 pro_pixel(unsigned int x, unsigned int y);
void pro_texel(unsigned int index, u16 value);

#endif
