/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_TABLE_H
#define TOOLS_TABLE_H

#include <stddef.h>
#include <stdint.h>

#define TABLE_ABSENT	UINT32_MAX

/* Numbers the distinct keys in the order of their arrival. A key is a run of 32-bit words. */
struct table {
	void *keys;
	size_t key_size;
	uint32_t count;
	uint32_t *slots;	/* a key's number plus 1, or 0 */
	size_t mask;
};

/* With room for @most keys. */
void table_init(struct table *table, size_t key_size, uint32_t most);
uint32_t table_add(struct table *table, const void *key);
uint32_t table_find(const struct table *table, const void *key);
/* Frees all but the array of keys, which it returns. */
void *table_finish(struct table *table);

#endif
