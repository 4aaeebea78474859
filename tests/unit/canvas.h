/* SPDX-License-Identifier: MIT */
/* A simulated card with a small target, for the tests of the library. */
#ifndef MIPLESS_TEST_CANVAS_H
#define MIPLESS_TEST_CANVAS_H

#include <mipless.h>

#include "lod/vec.h"
#include "unit.h"

#define CANVAS_WIDTH	160
#define CANVAS_HEIGHT	120
#define CANVAS_PIXELS	(CANVAS_WIDTH * CANVAS_HEIGHT)
#define CANVAS_TEXTURES	40

struct picture {
	u8 at[CANVAS_HEIGHT][CANVAS_WIDTH][4];
};

extern struct canvas {
	const char *chip;
	struct mipless_device *device;
	struct mipless_target *target;
	const struct mipless_stats *stats;
	struct mipless_state state;
	struct picture picture;
	struct mipless_texture *textures[CANVAS_TEXTURES];
	unsigned int texture_count;
} canvas;

/* Opens each chip in turn, or the one that MIPLESS_TEST_CHIP names. */
#define for_each_chip()		for (unsigned int chip_ = 0; canvas_next_chip(&chip_);)
#define sampler0		(canvas.state.units[0].sampler)

#define expect(condition, format, ...)							\
	do {										\
		if (!(condition))							\
			fail_msg("%s: " format, canvas.chip ?: "", ##__VA_ARGS__);	\
	} while (0)
#define expect_ok(call)		expect((call) == 0, "%s: %s", #call, mipless_error())
#define expect_refusal(call, error, words)					\
	expect((call) == (error) && strstr(mipless_error(), words), "%s: %s", #call,	\
	       mipless_error())

/* From the sanitiser's interface, whose header not every compiler brings. */
void __lsan_disable(void);
void __lsan_enable(void);

bool canvas_next_chip(unsigned int *index);
void canvas_open(const char *spec);
int canvas_close(void **state);

/* Clears to black and depth 1, and zeroes the statistics. */
void canvas_clear(void);
/* What is drawn next covers the target by its alpha. */
void canvas_blend_over(void);
void canvas_draw(enum mipless_primitive primitive, const struct mipless_vertex *vertices,
		 unsigned int count);
/* A square over the whole target, with coordinates from @from to @to both ways. */
void canvas_quad(float z, u32 rgba, float from, float to);
const struct picture *canvas_read(void);
/* Whether the statistics name a substitution with these words. */
bool substituted(const char *words);

/* These go on unit 0, and last until the canvas closes. */
struct mipless_texture *canvas_texture(const struct mipless_texture_desc *desc);
/* Level n is filled with tint n mod 7. */
struct mipless_texture *canvas_tinted(enum mipless_texture_type type, unsigned int side);

/* A pixel as 0xrrggbb, with each channel rounded to 0 or 255. */
u32 pure_color(const u8 *pixel);
u32 tint_color(int level);
void tint_fill(u8 texels[][4], size_t count, int level);
double picture_psnr(const struct picture *a, const struct picture *b);
/* A camera at the origin, looking down -z, that sees depths from 0.1 to 100. */
void perspective(float matrix[16], float roll_degrees);

#endif
