/* SPDX-License-Identifier: MIT */
/* Four fragments at a time, in the compiler's vector types. */
#ifndef MIPLESS_MODEL_RADEON_LANES_H
#define MIPLESS_MODEL_RADEON_LANES_H

#include "models/pixel.h"

#define LANES 4

typedef float vfloat __attribute__((vector_size(4 * LANES)));
typedef s32 vint __attribute__((vector_size(4 * LANES)));
typedef u32 vword __attribute__((vector_size(4 * LANES)));

static inline vfloat splat(float value)
{
	return (vfloat){ value, value, value, value };
}

static inline vint everywhere(bool condition)
{
	return (vint){ 0 } - (s32)condition;
}

static inline vfloat to_floats(vint value)
{
	return __builtin_convertvector(value, vfloat);
}

static inline vint to_ints(vfloat value)
{
	return __builtin_convertvector(value, vint);
}

static inline vint pick_ints(vint where, vint there, vint elsewhere)
{
	return (there & where) | (elsewhere & ~where);
}

static inline vfloat pick(vint where, vfloat there, vfloat elsewhere)
{
	return (vfloat)pick_ints(where, (vint)there, (vint)elsewhere);
}

/* These two give the second value if either is a NaN. */
static inline vfloat least(vfloat a, vfloat b)
{
#ifdef __SSE__
	return __builtin_ia32_minps(a, b);
#else
	return pick(a < b, a, b);
#endif
}

static inline vfloat greatest(vfloat a, vfloat b)
{
#ifdef __SSE__
	return __builtin_ia32_maxps(a, b);
#else
	return pick(a > b, a, b);
#endif
}

static inline vfloat within(vfloat value, float low, float high)
{
	return least(greatest(value, splat(low)), splat(high));
}

static inline vfloat magnitude(vfloat value)
{
	return (vfloat)((vint)value & INT32_MAX);
}

static inline bool any(vint mask)
{
#ifdef __SSE__
	return __builtin_ia32_movmskps((vfloat)mask);
#else
	return mask[0] | mask[1] | mask[2] | mask[3];
#endif
}

/* Pixels of 2 or 4 bytes. */
static inline vint gather(const u8 *memory, vint at, unsigned int size)
{
	if (size == 2)
		return (vint){ pixel_load(memory + at[0], 2), pixel_load(memory + at[1], 2),
			       pixel_load(memory + at[2], 2), pixel_load(memory + at[3], 2) };
	return (vint){ pixel_load(memory + at[0], 4), pixel_load(memory + at[1], 4),
		       pixel_load(memory + at[2], 4), pixel_load(memory + at[3], 4) };
}

static inline vint look_up(const u32 *table, vint index)
{
	return (vint){ table[index[0]], table[index[1]], table[index[2]], table[index[3]] };
}

#endif
