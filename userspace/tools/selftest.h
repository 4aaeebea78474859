/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_SELFTEST_H
#define TOOLS_SELFTEST_H

#include "tint.h"
#include "tool.h"

/* Small, as an emulated Pentium II also draws every check on the simulator. */
#define TEST_WIDTH	160
#define TEST_HEIGHT	120
#define TEST_PIXELS	(TEST_WIDTH * TEST_HEIGHT)
#define TEST_TEXTURE_SIZE 64

/* What the checks draw with, on one device. */
struct canvas {
	struct mipless_device *device;
	struct mipless_target *target;
	struct mipless_texture *squares;
	struct mipless_texture *tinted;
	struct mipless_state state;
	uint32_t card_memory;	/* to overfill; 0 on the simulator that a card is compared with */
};

/* A picture, and the arithmetic that predicts it. */
struct selftest_check {
	const char *name;
	/* Starts on black, and returns the library's error. */
	int (*draw)(struct canvas *canvas);
	/* The colour at a point from -1 to 1, y up. False near an edge, where either is right. */
	bool (*expect)(const struct selftest_check *check, double x, double y, double *rgb);
	unsigned int tolerance;	/* of 255, in each channel */
	float percent;		/* of pixels that must be within it */
	enum mipless_lod lod;
	enum mipless_mip mip;
	bool mixes;		/* a chip that cannot blend may stipple instead */
};

/* Ends with a check that has no name. */
extern const struct selftest_check selftest_checks[];

/* These return the library's error. Call canvas_free() in any case. */
int canvas_init(struct canvas *canvas, struct mipless_device *device, uint32_t card_memory);
void canvas_free(struct canvas *canvas);
int canvas_begin(struct canvas *canvas, enum mipless_lod lod, enum mipless_mip mip);
/* A white rectangle of the screen, with texture coordinates from 0 to @s and @t. */
void make_rectangle(struct mipless_vertex vertices[6], double x, double y, double width,
		    double height, double s, double t);
int canvas_draw(struct canvas *canvas, const struct mipless_vertex *vertices, unsigned int count);
int create_squares_texture(struct mipless_device *device, unsigned int size,
			   const uint8_t *const colors[4], struct mipless_texture **texture);

/* A step's name takes this much of its line. */
#define STEP_COLUMNS	20

struct answer;

/* The answers of the chip's model, which guesses_try() holds the card's against. */
struct answer *guesses_simulate(struct mipless_device *model);
void guesses_free(struct answer *answers);
/* These two return false only if the library reports an error. */
bool guesses_try(struct mipless_device *device, const struct answer *simulated);
bool measure_speed(struct canvas *canvas);

/* Starts a line, which the step's result ends. */
void begin_step(const char *name);
/* NULL if nothing shows that the machine is emulated. */
const char *emulator_name(void);
void print_board(int fd);
void print_module(int fd);

#endif
