/* SPDX-License-Identifier: MIT */
/*
 * The 3D engine's registers, decoded into a form that both chips share.
 *
 * Fragments are shaded in batches. Each channel of each value has a row of
 * floats, and the combiners, fog and blending become a list of steps on rows.
 */
#ifndef MIPLESS_MODEL_RADEON_PIPE_H
#define MIPLESS_MODEL_RADEON_PIPE_H

#include "models/radeon/lanes.h"
#include "models/radeon/regs.h"

#define BATCH		64
#define BATCH_VECTORS	(BATCH / LANES)
#define MAX_STEPS	(4 * R200_STAGES + 3 + 3 + 1 + 8)
#define MAX_VERTEX	(6 + 4 * R200_UNITS)

enum { BLUE, GREEN, RED, ALPHA, CHANNELS };

enum pipe_row {
	ROW_ZERO,
	ROW_DIFFUSE,
	ROW_SPECULAR = ROW_DIFFUSE + CHANNELS,
	ROW_TARGET = ROW_SPECULAR + CHANNELS,
	ROW_TEXEL = ROW_TARGET + CHANNELS,
	ROW_STEP = ROW_TEXEL + CHANNELS * R200_UNITS,
	ROWS = ROW_STEP + MAX_STEPS,
	ROW_UNDEFINED = ROWS,
};

/* row * scale + bias */
struct pipe_term {
	unsigned int row;
	float scale, bias;
};

struct pipe_color {
	struct pipe_term of[CHANNELS];
};

/* Its result is multiplied by scale, and clamped to 0 and 1. */
struct pipe_step {
	enum { STEP_ADD, STEP_BLEND, STEP_LEAST } op;	/* a * b + c; from a to b by c; of a, b */
	struct pipe_term a, b, c;
	float scale;
};

/* A channel of no bits reads as one. */
struct pipe_format {
	u8 size;
	u8 shift[CHANNELS];
	u8 bits[CHANNELS];
};

struct pipe_unit {
	enum { UNIT_OFF, UNIT_FLAT, UNIT_CUBE, UNIT_VOLUME } kind;
	/* Words of a vertex that hold S, T, R and Q; 0 for none. */
	u8 words[4];
	bool perspective;
	struct pipe_format format;
	unsigned int log2[3];
	unsigned int wrap[3];
	bool whole_border;
	struct pipe_color border;
	bool min_linear, mag_linear, slices_linear, mip, two_levels;
	unsigned int first_level, last_level;
	float bias;
	u32 faces[6];	/* in video memory */
	u32 levels[RADEON_TEX_LOG2_MAX + 1];	/* from a face */
};

struct pipe_surface {
	u32 offset;
	u32 pitch;	/* in pixels */
	u32 size;	/* of a pixel */
};

/* Words of a vertex that hold these; 0 for none. X and Y come first. */
struct pipe_layout {
	u8 z, w, colors[2];
	u8 sets[R200_UNITS], set_sizes[R200_UNITS];
	u8 size;
};

struct pipe {
	bool scissored;
	bool xy_divided, z_divided, w_is_w, w_is_one;
	bool perspective_colors;

	struct pipe_unit units[R200_UNITS];
	struct pipe_step steps[MAX_STEPS];
	unsigned int step_count;
	u64 inputs;	/* the rows below ROW_STEP that are read */
	struct pipe_term tested_alpha;
	struct pipe_color output;

	struct pipe_format format;
	struct pipe_surface color, depth;
	u32 plane_mask;
};

/* at + dx * x + dy * y, from the triangle's first pixel. */
struct plane {
	float at, dx, dy;
};

/* What a batch of one triangle's fragments is shaded from. */
struct fragments {
	struct plane w;
	struct plane colors[2 * CHANNELS];
	struct plane coords[R200_UNITS][4];
	int origin_x, origin_y;

	unsigned int count;
	union {
		s32 at[BATCH];
		ivec4 vectors[BATCH_VECTORS];
	} x, y;
	u32 depth[BATCH];
	u32 depth_at[BATCH];
	vec4 rows[ROWS][BATCH_VECTORS];
};

static inline vec4 plane_at(const struct plane *plane, vec4 x, vec4 y)
{
	return plane->at + plane->dx * x + plane->dy * y;
}

static inline bool pipe_reads(const struct pipe *pipe, unsigned int row, unsigned int count)
{
	return pipe->inputs >> row & GENMASK(count - 1, 0);
}

/* From 0 to the channel's greatest value. */
static inline vec4 pipe_channel(const struct pipe_format *format, unsigned int channel,
				ivec4 pixels)
{
	return to_floats(pixels >> format->shift[channel] & ((1 << format->bits[channel]) - 1));
}

static inline vec4 pipe_normalise(const struct pipe_format *format, unsigned int channel,
				  vec4 value)
{
	unsigned int bits = format->bits[channel];

	return bits ? value * (1.0f / (float)((1 << bits) - 1)) : splat(1);
}

static inline bool pipe_compare(unsigned int test, u32 new, u32 old)
{
	/* For each enum radeon_compare, whether less, equal and greater pass. */
	const u32 passes = 075462310;

	return pixel_passes(passes >> 3 * test, new, old);
}

#endif
