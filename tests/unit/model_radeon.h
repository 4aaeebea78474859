/* SPDX-License-Identifier: MIT */
/* Draws on the R100 and R200 models through their registers. */
#ifndef MIPLESS_TEST_MODEL_RADEON_H
#define MIPLESS_TEST_MODEL_RADEON_H

#include "model_card.h"
#include "models/radeon/regs.h"

/* The target is SIDE pixels square, in ARGB8888, at address 0. */
#define SIDE		128
#define DEPTH_AT	0x20000
#define TEXTURE_AT	0x40000

#define PLAIN_RB3D	FIELD_PREP(RADEON_COLOR_FORMAT, RADEON_FORMAT_8888)
#define PLAIN_SE	(RADEON_BACK_SOLID | RADEON_FRONT_SOLID | RADEON_CENTER_OPENGL | \
			 0x55 * FIELD_PREP(RADEON_SHADE_DIFFUSE, RADEON_SHADE_GOURAUD) | \
			 FIELD_PREP(RADEON_SNAP_MODE, RADEON_SNAP_ROUND))

/* Begins a test whose body runs twice, with each chip's name in spec. */
#define ON_BOTH_CHIPS(test)				\
	static void test##_on(const char *spec);	\
	static void test(void **state)			\
	{						\
		test##_on("r100");			\
		test##_on("r200");			\
	}						\
	static void test##_on(const char *spec)

struct corner {
	float x, y, z;
	float w;	/* 1 / W; zero stands for one */
	u32 color, specular;
	float coords[2][3];
};

extern bool is_r200;

u32 radeon_get(u32 reg);
/* The first only queues it; the second lets the engine finish. */
void radeon_put(u32 reg, u32 value);
void radeon_set(u32 reg, u32 value);

/* A new card that draws the vertices' colours on a black target. */
void radeon_start(const char *spec);
void radeon_enable(u32 pp_cntl);
/* Colour and alpha alike become a * b + c, or go from a to b by c. */
void radeon_combine(unsigned int stage, bool blend, u32 a, u32 b, u32 c);
/* A square ARGB8888 texture from its own set of coordinates. Unit 0 is shown as it is. */
void radeon_texture(unsigned int unit, u32 at, unsigned int log2, u32 filter, u32 format);
/* Fills a level and returns where the next begins. */
u32 radeon_fill_level(u32 at, unsigned int side, u32 color);

void radeon_triangle(struct corner a, struct corner b, struct corner c);
/* Covers the target. Coordinates move by these steps from the corner's, a pixel. */
void radeon_cover(struct corner corner, const float *across, const float *down);
u32 *radeon_pixel(unsigned int x, unsigned int y);

#endif
