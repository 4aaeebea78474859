// SPDX-License-Identifier: MIT
/* Colours a batch of fragments that passed the depth test, and stores them. */
#include "models/radeon/radeon.h"

static vec4 value_of(const struct fragments *fragments, const struct pipe_term *term,
		     unsigned int i)
{
	return fragments->rows[term->row][i] * term->scale + term->bias;
}

static void interpolate(struct radeon *radeon, const vec4 *x, const vec4 *y,
			unsigned int vectors)
{
	struct fragments *fragments = &radeon->fragments;
	vec4 scale[BATCH_VECTORS];

	for (unsigned int i = 0; i < vectors; i++)
		scale[i] = radeon->pipe.perspective_colors ?
			   1 / plane_at(&fragments->w, x[i], y[i]) : splat(1);

	for (unsigned int channel = 0; channel < 2 * CHANNELS; channel++) {
		const struct plane plane = fragments->colors[channel];
		vec4 *row = fragments->rows[ROW_DIFFUSE + channel];

		if (pipe_reads(&radeon->pipe, ROW_DIFFUSE + channel, 1))
			for (unsigned int i = 0; i < vectors; i++)
				row[i] = within(plane_at(&plane, x[i], y[i]) * scale[i], 0, 1);
	}
}

static void read_target(struct radeon *radeon, const ivec4 *at, unsigned int vectors)
{
	const struct pipe_format format = radeon->pipe.format;

	for (unsigned int i = 0; i < vectors; i++) {
		ivec4 pixels = gather(radeon->vram, at[i], format.size);

		for (unsigned int c = 0; c < CHANNELS; c++)
			radeon->fragments.rows[ROW_TARGET + c][i] =
				pipe_normalise(&format, c, pipe_channel(&format, c, pixels));
	}
}

static void run_step(struct fragments *fragments, const struct pipe_step step, vec4 *row,
		     unsigned int vectors)
{
	for (unsigned int i = 0; i < vectors; i++) {
		vec4 a = value_of(fragments, &step.a, i), b = value_of(fragments, &step.b, i);
		vec4 c = value_of(fragments, &step.c, i);
		vec4 result = step.op == STEP_ADD ? a * b + c :
			      step.op == STEP_BLEND ? a + (b - a) * c : least(a, b);

		row[i] = within(result * step.scale, 0, 1);
	}
}

/* Bayer's 4 by 4 pattern, between 0 and 1. */
static vec4 dither(ivec4 x, ivec4 y)
{
	ivec4 mixed = x ^ y, rank = (mixed & 1) << 3 | (y & 1) << 2 | (mixed & 2) | (y >> 1 & 1);

	return (to_floats(rank) + 0.5f) / 16;
}

static void pack(struct radeon *radeon, uvec4 *pixels, unsigned int vectors)
{
	const struct fragments *fragments = &radeon->fragments;
	const struct pipe_format *format = &radeon->pipe.format;
	bool dithers = REG(RADEON_RB3D_CNTL) & RADEON_DITHER_ENABLE && format->size == 2;
	bool truncates = !dithers && !(REG(RADEON_RB3D_CNTL) & RADEON_ROUND_ENABLE);
	vec4 nudge[BATCH_VECTORS];

	for (unsigned int i = 0; i < vectors; i++) {
		nudge[i] = dithers ? dither(fragments->x.vectors[i], fragments->y.vectors[i]) :
				     splat(0.5f);
		pixels[i] = (uvec4){ 0 };
	}

	for (unsigned int channel = 0; channel < CHANNELS; channel++) {
		unsigned int bits = format->bits[channel], shift = format->shift[channel];
		unsigned int dropped = truncates ? 8 - bits : 0;
		float most = (float)((1 << (bits + dropped)) - 1);
		struct pipe_term term = radeon->pipe.output.of[channel];

		term.scale *= most;
		term.bias *= most;
		for (unsigned int i = 0; bits && i < vectors; i++)
			pixels[i] |= (uvec4)to_ints(value_of(fragments, &term, i) + nudge[i]) >>
				     dropped << shift;
	}
}

/* Returns a bit for each fragment that passes. */
static u64 test_alpha(const struct radeon *radeon)
{
	u32 reference = FIELD(RADEON_PP_MISC, RADEON_ALPHA_REFERENCE);
	u32 test = FIELD(RADEON_PP_MISC, RADEON_ALPHA_TEST);
	const struct fragments *fragments = &radeon->fragments;
	u64 passed = 0;

	if (!(REG(RADEON_PP_CNTL) & RADEON_ALPHA_TEST_ENABLE))
		return UINT64_MAX >> (BATCH - fragments->count);
	for (unsigned int i = 0; i < fragments->count; i++) {
		vec4 alpha = value_of(fragments, &radeon->pipe.tested_alpha, i / LANES);
		ivec4 rounded = to_ints(alpha * 255 + 0.5f);

		passed |= (u64)pipe_compare(test, rounded[i % LANES], reference) << i;
	}
	return passed;
}

/* Inlined for each size. */
static __always_inline void store(u8 *memory, const u32 *at, const u32 *values, u64 passed,
				  unsigned int size, u32 mask)
{
	for (; passed; passed &= passed - 1) {
		unsigned int i = __builtin_ctzll(passed);
		u32 kept = mask == ~0U ? 0 : pixel_load(memory + at[i], size) & ~mask;

		pixel_store(memory + at[i], size, kept | (values[i] & mask));
	}
}

static void store_results(struct radeon *radeon, const ivec4 *at, unsigned int vectors)
{
	const struct fragments *fragments = &radeon->fragments;
	const struct pipe *pipe = &radeon->pipe;
	u8 *depths = radeon->vram + pipe->depth.offset;
	u64 passed = test_alpha(radeon);
	uvec4 pixels[BATCH_VECTORS];

	if (pipe->depth.size && REG(RADEON_RB3D_ZSTENCILCNTL) & RADEON_Z_WRITE) {
		if (pipe->depth.size == 2)
			store(depths, fragments->depth_at, fragments->depth, passed, 2, ~0U);
		else
			store(depths, fragments->depth_at, fragments->depth, passed, 4, 0xffffff);
		radeon->engine.depth_dirty = true;
	}

	if (!pipe->plane_mask)
		return;
	pack(radeon, pixels, vectors);
	if (pipe->color.size == 2)
		store(radeon->vram, (const u32 *)at, (u32 *)pixels, passed, 2, pipe->plane_mask);
	else
		store(radeon->vram, (const u32 *)at, (u32 *)pixels, passed, 4, pipe->plane_mask);
	radeon->engine.color_dirty = true;
}

void radeon_shade(struct radeon *radeon)
{
	struct fragments *fragments = &radeon->fragments;
	const struct pipe *pipe = &radeon->pipe;
	unsigned int vectors = (fragments->count + LANES - 1) / LANES;
	vec4 x[BATCH_VECTORS], y[BATCH_VECTORS];
	ivec4 at[BATCH_VECTORS];

	/* Spare lanes repeat a fragment, so that they too read inside the target. */
	for (unsigned int i = fragments->count; i % LANES; i++) {
		fragments->x.at[i] = fragments->x.at[0];
		fragments->y.at[i] = fragments->y.at[0];
	}
	for (unsigned int i = 0; i < vectors; i++) {
		ivec4 row = to_ints(to_floats(fragments->y.vectors[i]) * (float)pipe->color.pitch);

		at[i] = ((row + fragments->x.vectors[i]) << (pipe->color.size / 2)) +
			(s32)pipe->color.offset;
		x[i] = to_floats(fragments->x.vectors[i] - fragments->origin_x);
		y[i] = to_floats(fragments->y.vectors[i] - fragments->origin_y);
	}

	if (pipe_reads(pipe, ROW_DIFFUSE, 2 * CHANNELS))
		interpolate(radeon, x, y, vectors);
	if (pipe_reads(pipe, ROW_TARGET, CHANNELS))
		read_target(radeon, at, vectors);
	for (unsigned int i = 0; i < R200_UNITS; i++)
		if (pipe_reads(pipe, ROW_TEXEL + i * CHANNELS, CHANNELS))
			radeon_sample(radeon, i, x, y, vectors);
	for (unsigned int i = 0; i < pipe->step_count; i++)
		if (pipe->steps[i].scale != 0)
			run_step(fragments, pipe->steps[i], fragments->rows[ROW_STEP + i], vectors);

	store_results(radeon, at, vectors);
	fragments->count = 0;
}
