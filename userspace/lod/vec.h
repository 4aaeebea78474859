/* SPDX-License-Identifier: MIT */
/*
 * Four-lane vectors. The compiler does the arithmetic, with SIMD or without;
 * this adds what its vector extension lacks.
 */
#ifndef LOD_VEC_H
#define LOD_VEC_H

#include <math.h>

#include "check/mipless_types.h"

#if defined(__SSE2__) && !defined(VEC_GENERIC)
#define VEC_SSE2
#include <immintrin.h>
#endif

typedef float vec4 __attribute__((vector_size(16)));
typedef int ivec4 __attribute__((vector_size(16)));
typedef unsigned int uvec4 __attribute__((vector_size(16)));

#define vec_shuffle(a, b, i, j, k, l)	__builtin_shufflevector(a, b, i, j, k, l)
#define vec_swizzle(a, i, j, k, l)	vec_shuffle(a, a, i, j, k, l)
#define vec_lane(a, i)			vec_swizzle(a, i, i, i, i)
#define vec_float(a)			__builtin_convertvector(a, vec4)

/* These give b when a is not a number, as the SSE instructions do. */
static __always_inline float minf(float a, float b)
{
	return a < b ? a : b;
}

static __always_inline float maxf(float a, float b)
{
	return a > b ? a : b;
}

static __always_inline float clampf(float value, float low, float high)
{
	return minf(maxf(value, low), high);
}

static __always_inline int mini(int a, int b)
{
	return a < b ? a : b;
}

static __always_inline int maxi(int a, int b)
{
	return a > b ? a : b;
}

static __always_inline int clampi(int value, int low, int high)
{
	return mini(maxi(value, low), high);
}

static __always_inline u32 float_bits(float value)
{
	u32 bits;

	memcpy(&bits, &value, sizeof(bits));
	return bits;
}

/* Without a call or a change of the x87's rounding mode. */
static __always_inline int ceil_int(float value)
{
	int nearest = (int)lrintf(value);

	return nearest + ((float)nearest < value);
}

static __always_inline vec4 vec_splat(float value)
{
	return (vec4){ value, value, value, value };
}

static __always_inline vec4 vec_load(const float *from)
{
	return (vec4){ from[0], from[1], from[2], from[3] };
}

#ifdef VEC_SSE2

#define vec_min		_mm_min_ps
#define vec_max		_mm_max_ps
#define vec_sqrt	_mm_sqrt_ps

static __always_inline vec4 vec_abs(vec4 a)
{
	return _mm_andnot_ps(vec_splat(-0.0f), a);
}

static __always_inline ivec4 vec_round(vec4 a)
{
	return (ivec4)_mm_cvtps_epi32(a);
}

static __always_inline u32 vec_unless_ge(vec4 a, vec4 b)
{
	return _mm_movemask_ps(_mm_cmpnge_ps(a, b));
}

static __always_inline vec4 vec_from_bytes(const u8 *bytes)
{
	__m128i packed = _mm_loadu_si32(bytes);

#ifdef __AVX2__
	return _mm_cvtepi32_ps(_mm_cvtepu8_epi32(packed));
#else
	packed = _mm_unpacklo_epi8(packed, _mm_setzero_si128());
	return _mm_cvtepi32_ps(_mm_unpacklo_epi16(packed, _mm_setzero_si128()));
#endif
}

#define vec_pack16(a, b)	((uvec4)_mm_packs_epi32((__m128i)(a), (__m128i)(b)))

#define vec_store(to, a)	_mm_storeu_si128((__m128i *)(to), (__m128i)(a))
#define vec_store3(to, a)	vec_store(to, a)

#else

#define VEC_EACH(f, a)		{ f((a)[0]), f((a)[1]), f((a)[2]), f((a)[3]) }
#define VEC_PAIRS(f, a, b)	{ f((a)[0], (b)[0]), f((a)[1], (b)[1]), \
				  f((a)[2], (b)[2]), f((a)[3], (b)[3]) }

static __always_inline vec4 vec_min(vec4 a, vec4 b)
{
	return (vec4)VEC_PAIRS(minf, a, b);
}

static __always_inline vec4 vec_max(vec4 a, vec4 b)
{
	return (vec4)VEC_PAIRS(maxf, a, b);
}

static __always_inline vec4 vec_sqrt(vec4 a)
{
	return (vec4)VEC_EACH(sqrtf, a);
}

static __always_inline vec4 vec_abs(vec4 a)
{
	return (vec4)VEC_EACH(fabsf, a);
}

/* A lane out of range gets some value; nothing traps. */
static __always_inline ivec4 vec_round(vec4 a)
{
	return (ivec4)VEC_EACH((s32)lrintf, a);
}

/* A bit for each lane where a >= b is false, as it is for a NaN. */
static __always_inline u32 vec_unless_ge(vec4 a, vec4 b)
{
	if (likely(a[0] >= b[0] && a[1] >= b[1] && a[2] >= b[2] && a[3] >= b[3]))
		return 0;

	return (a[0] >= b[0] ? 0 : 1) | (a[1] >= b[1] ? 0 : 2) |
	       (a[2] >= b[2] ? 0 : 4) | (a[3] >= b[3] ? 0 : 8);
}

static __always_inline vec4 vec_from_bytes(const u8 *bytes)
{
	return (vec4)VEC_EACH((float), bytes);
}

static __always_inline u32 pack16(s32 low, s32 high)
{
	if (unlikely((((u32)low + 0x8000) | ((u32)high + 0x8000)) >> 16)) {
		low = clampi(low, INT16_MIN, INT16_MAX);
		high = clampi(high, INT16_MIN, INT16_MAX);
	}

	return (u16)low | (u32)high << 16;
}

/* Saturate to 16 bits, and pair up neighbours with the first at the bottom. */
static __always_inline uvec4 vec_pack16(ivec4 a, ivec4 b)
{
	return (uvec4){ pack16(a[0], a[1]), pack16(a[2], a[3]),
			pack16(b[0], b[1]), pack16(b[2], b[3]) };
}

/* The fourth word may be written too, so it must be written again afterwards. */
static __always_inline void vec_store3(u32 *to, uvec4 a)
{
	to[0] = a[0];
	to[1] = a[1];
	to[2] = a[2];
}

static __always_inline void vec_store(u32 *to, uvec4 a)
{
	vec_store3(to, a);
	to[3] = a[3];
}

#endif

static __always_inline ivec4 vec_ceil(vec4 a)
{
#ifdef VEC_SSE2
	ivec4 nearest = vec_round(a);

	return nearest - (vec_float(nearest) < a);
#else
	return (ivec4)VEC_EACH(ceil_int, a);
#endif
}

/* Rounded and saturated, with the first lane at the bottom. */
static __always_inline u32 vec_to_bytes(vec4 a)
{
	ivec4 lanes = vec_round(a);

#ifdef VEC_SSE2
	__m128i words = (__m128i)vec_pack16(lanes, lanes);

	return _mm_cvtsi128_si32(_mm_packus_epi16(words, words));
#else
	if (unlikely((lanes[0] | lanes[1] | lanes[2] | lanes[3]) & ~255))
		for (int i = 0; i < 4; i++)
			lanes[i] = clampi(lanes[i], 0, 255);

	return lanes[0] | lanes[1] << 8 | lanes[2] << 16 | (u32)lanes[3] << 24;
#endif
}

/* The power of two that takes the largest lane, which is positive, to just under 2^31. */
static __always_inline vec4 vec_fill_scale(vec4 a)
{
	const u32 exponent = GENMASK(30, 23), bias = (127U + 127 + 30) << 23;

#ifdef VEC_SSE2
	a = vec_max(a, vec_swizzle(a, 1, 0, 3, 2));
	a = vec_max(a, vec_swizzle(a, 2, 3, 0, 1));
	return (vec4)(bias - ((uvec4)a & exponent));
#else
	u32 bits = bias - (float_bits(maxf(maxf(a[0], a[1]), maxf(a[2], a[3]))) & exponent);
	float scale;

	memcpy(&scale, &bits, sizeof(scale));
	return vec_splat(scale);
#endif
}

static __always_inline float vec_dot3(vec4 a, vec4 b)
{
	return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static __always_inline float vec_max3(vec4 a)
{
	return maxf(maxf(a[0], a[1]), a[2]);
}

static __always_inline float vec_min3(vec4 a)
{
	return minf(minf(a[0], a[1]), a[2]);
}

#endif
