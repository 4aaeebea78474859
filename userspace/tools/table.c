// SPDX-License-Identifier: MIT
/* stb_ds will not do for coordinates: its hash loses the bytes that follow a negative number. */
#include <string.h>

#include "table.h"
#include "util.h"

void table_init(struct table *table, size_t key_size, uint32_t most)
{
	size_t size = 2;

	while (size / 2 < most)
		size *= 2;
	*table = (struct table){
		.keys = xcalloc(most, key_size),
		.key_size = key_size,
		.slots = xcalloc(size, sizeof(*table->slots)),
		.mask = size - 1,
	};
}

static void *key_at(const struct table *table, uint32_t number)
{
	return (char *)table->keys + number * table->key_size;
}

/* The slot that holds @key, or the empty one that would. */
static uint32_t *slot_of(const struct table *table, const void *key)
{
	uint64_t hash = 0;

	for (size_t i = 0; i < table->key_size; i += sizeof(uint32_t)) {
		uint32_t word;

		memcpy(&word, (const char *)key + i, sizeof(word));
		hash = (hash ^ word) * 0x9e3779b97f4a7c15;
		hash ^= hash >> 32;
	}
	for (;; hash++) {
		uint32_t *slot = &table->slots[hash & table->mask];

		if (!*slot || !memcmp(key_at(table, *slot - 1), key, table->key_size))
			return slot;
	}
}

uint32_t table_add(struct table *table, const void *key)
{
	uint32_t *slot = slot_of(table, key);

	if (!*slot) {
		memcpy(key_at(table, table->count), key, table->key_size);
		*slot = ++table->count;
	}
	return *slot - 1;
}

uint32_t table_find(const struct table *table, const void *key)
{
	uint32_t number = *slot_of(table, key);

	return number ? number - 1 : TABLE_ABSENT;
}

void *table_finish(struct table *table)
{
	free(table->slots);
	return xreallocarray(table->keys, table->count ?: 1, table->key_size);
}
