// SPDX-License-Identifier: MIT

#include "unit.h"

static u64 random_state;

void random_seed(u32 seed)
{
	random_state = seed;
}

u32 random_below(u32 limit)
{
	/* Knuth's MMIX generator: the same on every C library. */
	random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;

	return (random_state >> 32) * limit >> 32;
}

float random_between(float low, float high)
{
	return low + (high - low) * (float)random_below(1 << 24) / (1 << 24);
}
