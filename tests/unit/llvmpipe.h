/* SPDX-License-Identifier: MIT */
/* The canvas's state and one list of triangles, drawn by the library and by Mesa's llvmpipe. */
#ifndef MIPLESS_TEST_LLVMPIPE_H
#define MIPLESS_TEST_LLVMPIPE_H

#include "canvas.h"

#define MOST_VERTICES	1200
#define TINTS_WIDTH	640
#define TINTS_HEIGHT	480
#define TINTS_PIXELS	(TINTS_WIDTH * TINTS_HEIGHT)
#define NO_TINT		UINT32_MAX

/* Each pixel's pure_color(), or NO_TINT where nothing was drawn. */
struct tints {
	u32 ours[TINTS_PIXELS];
	u32 theirs[TINTS_PIXELS];
};

extern struct mipless_vertex vertices[MOST_VERTICES];
extern unsigned int vertex_count;

int gl_open(void **state);
/* Into the canvas's picture. */
void draw(enum mipless_lod lod);
/*
 * Holds the software path and the chip to llvmpipe's picture. Returns whether the
 * chip drew it. If not, the statistics must say why.
 */
bool compare(const char *what, int which);
/* By the chip and by llvmpipe. Larger than the canvas, as llvmpipe measures rho across pixels. */
const struct tints *draw_tints(void);
/* Of the pixels that llvmpipe drew, and that are set in @mask if there is one: the same tint. */
double percent_alike(const struct tints *tints, const bool *mask);

/* A floor from under the eye to depth 20, and a wall that stands through it. */
void set_scene(u8 alpha);
/* Smooth, so that a fraction of a texel does not show, and with no two sides alike. */
void set_texture(int unit, enum mipless_texture_type type, unsigned int width,
		 unsigned int height, bool alpha);
/* A tint for each level, or for each face, which replaces the vertices' colours. */
void set_tinted(enum mipless_texture_type type, unsigned int side, bool by_face);

#endif
