/* SPDX-License-Identifier: MIT */
/* The few kernel names that the checker and register headers need on a host. */
#ifndef MIPLESS_TYPES_H
#define MIPLESS_TYPES_H

#ifdef __KERNEL__

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#else

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/cdefs.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef int64_t s64;

#define BIT(n)			(1U << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	((~0U << (low)) & (~0U >> (31 - (high))))
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define likely(x)		__builtin_expect(!!(x), 1)
#define unlikely(x)		__builtin_expect(!!(x), 0)
#define __printf(a, b)		__attribute__((__format__(printf, a, b)))

#define FIELD_PREP(mask, value)	(((u32)(value) << __builtin_ctz(mask)) & (mask))
#define FIELD_GET(mask, word)	(((word) & (mask)) >> __builtin_ctz(mask))

#endif

#endif
