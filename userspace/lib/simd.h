/* SPDX-License-Identifier: MIT */
/* Each *_simd.c is compiled once for each instruction set, with SIMD naming it. */
#ifndef MIPLESS_SIMD_H
#define MIPLESS_SIMD_H

enum simd {
	SIMD_GENERIC,
	SIMD_SSE2,
	SIMD_AVX2,
	SIMD_COUNT
};

#ifndef SIMD
#define SIMD generic
#endif

#define SIMD_JOIN_(name, set)	name##_##set
#define SIMD_JOIN(name, set)	SIMD_JOIN_(name, set)
#define SIMD_NAME(name)		SIMD_JOIN(name, SIMD)
#define SIMD_TABLE(name)	{ &name##_generic, &name##_sse2, &name##_avx2 }

#endif
