/* SPDX-License-Identifier: MIT */
/* Four fragments at a time, in the compiler's vector types. */
#ifndef MIPLESS_MODEL_RADEON_LANES_H
#define MIPLESS_MODEL_RADEON_LANES_H

#include "models/pixel.h"

#define LANES 4

typedef float vec4 __attribute__((vector_size(4 * LANES)));
typedef s32 ivec4 __attribute__((vector_size(4 * LANES)));
typedef u32 uvec4 __attribute__((vector_size(4 * LANES)));

static inline vec4 splat(float value)
{
	return (vec4){ value, value, value, value };
}

static inline ivec4 everywhere(bool condition)
{
	s32 mask = condition ? -1 : 0;

	return (ivec4){ mask, mask, mask, mask };
}

static inline vec4 to_floats(ivec4 value)
{
	return __builtin_convertvector(value, vec4);
}

static inline ivec4 to_ints(vec4 value)
{
	return __builtin_convertvector(value, ivec4);
}

static inline ivec4 pick_ints(ivec4 where, ivec4 there, ivec4 elsewhere)
{
	return (there & where) | (elsewhere & ~where);
}

static inline vec4 pick(ivec4 where, vec4 there, vec4 elsewhere)
{
	return (vec4)pick_ints(where, (ivec4)there, (ivec4)elsewhere);
}

/* These two give the second value if either is a NaN. */
static inline vec4 least(vec4 a, vec4 b)
{
#ifdef __SSE__
	return __builtin_ia32_minps(a, b);
#else
	return pick(a < b, a, b);
#endif
}

static inline vec4 greatest(vec4 a, vec4 b)
{
#ifdef __SSE__
	return __builtin_ia32_maxps(a, b);
#else
	return pick(a > b, a, b);
#endif
}

static inline vec4 within(vec4 value, float low, float high)
{
	return least(greatest(value, splat(low)), splat(high));
}

static inline vec4 magnitude(vec4 value)
{
	return (vec4)((ivec4)value & INT32_MAX);
}

static inline bool any(ivec4 mask)
{
#ifdef __SSE__
	return __builtin_ia32_movmskps((vec4)mask);
#else
	return mask[0] | mask[1] | mask[2] | mask[3];
#endif
}

/* Pixels of 2 or 4 bytes. */
static inline ivec4 gather(const u8 *memory, ivec4 at, unsigned int size)
{
	if (size == 2)
		return (ivec4){ pixel_load(memory + at[0], 2), pixel_load(memory + at[1], 2),
				pixel_load(memory + at[2], 2), pixel_load(memory + at[3], 2) };
	return (ivec4){ pixel_load(memory + at[0], 4), pixel_load(memory + at[1], 4),
			pixel_load(memory + at[2], 4), pixel_load(memory + at[3], 4) };
}

static inline ivec4 look_up(const u32 *table, ivec4 index)
{
	return (ivec4){ table[index[0]], table[index[1]], table[index[2]], table[index[3]] };
}

#endif
