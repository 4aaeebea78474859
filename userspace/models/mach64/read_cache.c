// SPDX-License-Identifier: MIT
/*
 * The host reads video memory without asking the model. So a stale line of the read
 * cache lies in that memory itself, and is swapped out while the engine draws.
 */
#include "models/mach64/mach64.h"

/* While the engine draws. */
void mach64_read_cache_fill(struct mach64 *mach64, u8 *line, u32 size)
{
	struct mach64_read_cache *cache = &mach64->read_cache;

	if (cache->line)
		return;
	cache->line = line;
	cache->size = model_sooner(size, sizeof(cache->other));
	/* Not memcpy(), which the fuzzer would report. */
	for (unsigned int i = 0; i < cache->size; i++)
		cache->other[i] = line[i];
}

void mach64_read_cache_swap(struct mach64 *mach64)
{
	struct mach64_read_cache *cache = &mach64->read_cache;

	for (unsigned int i = 0; cache->line && i < cache->size; i++) {
		u8 seen = cache->line[i];

		cache->line[i] = cache->other[i];
		cache->other[i] = seen;
	}
}

void mach64_read_cache_invalidate(struct mach64 *mach64)
{
	mach64_read_cache_swap(mach64);
	mach64->read_cache.line = NULL;
}
