// SPDX-License-Identifier: MIT
/*
 * A list of triangles in the order drawn, hashed by their corners in the window. Nearly
 * every search is for a new triangle, so most buckets are kept empty.
 */

#include <stdlib.h>

#include "error.h"
#include "history.h"

#define LEAST_ENTRIES	256U
/* A longer history starts afresh. */
#define MOST_ENTRIES	(1U << 17)
#define BUCKETS_EACH	4
/* A longer chain holds one outline very many times. Its oldest are passed over. */
#define MAX_CHAIN	32
/* Depths of one triangle differ by up to this if its vertices came by other arithmetic. */
#define SAME_DEPTH	0.0625f

struct history *history_create(void)
{
	struct history *history = malloc(sizeof(*history));

	if (history)
		*history = (struct history){ .references = 1, .direction = MIPLESS_LESS };

	return history;
}

struct history *history_get(struct history *history)
{
	history->references++;

	return history;
}

/* @weak is a pointer that may be to this history, and is cleared if that is freed. */
void history_put(struct history *history, struct history **weak)
{
	if (!history || --history->references)
		return;

	if (*weak == history)
		*weak = NULL;
	free(history->entries);
	free(history->buckets);
	free(history);
}

/* Depths have been written by some other rule, so no triangle is known to be solid. */
void history_disturb(struct history *history)
{
	history->first_solid = history->count;
}

void history_clear(struct history *history)
{
	for (u32 i = 0; i < history->count; i++)
		*history_bucket(history, &history->entries[i].key) = 0;
	history->count = 0;
	history->first_solid = 0;
}

/* Before triangles are added that wrote their depth under @test. */
void history_note_test(struct history *history, enum mipless_compare test)
{
	const enum mipless_compare direction = test & MIPLESS_NOT_EQUAL;

	if (direction == MIPLESS_NOT_EQUAL) {
		history_disturb(history);
	} else if (direction != history->direction) {
		/* Some games reverse the test in every frame, and never clear. */
		history_clear(history);
		history->direction = direction;
	}
}

static void link_entry(struct history *history, u32 index)
{
	u32 *bucket = history_bucket(history, &history->entries[index].key);

	history->entries[index].older = *bucket;
	*bucket = index + 1;
}

static int grow(struct history *history, u32 needed)
{
	struct history_entry *entries;
	u32 room = LEAST_ENTRIES, *buckets;

	while (room < needed)
		room *= 2;
	entries = reallocarray(history->entries, room, sizeof(*entries));
	if (!entries)
		return fail_memory();
	history->entries = entries;
	buckets = calloc(room, BUCKETS_EACH * sizeof(*buckets));
	if (!buckets)
		return fail_memory();

	free(history->buckets);
	history->buckets = buckets;
	history->room = room;
	history->shift = 32 - __builtin_ctz(room * BUCKETS_EACH);
	for (u32 i = 0; i < history->count; i++)
		link_entry(history, i);

	return 0;
}

/* @solid says that none of their pixels was dropped. */
int history_add(struct history *history, const struct history_key *keys,
		const struct depth_range *ranges, u32 count, bool solid)
{
	int ret = 0;

	if (history->count + count > MOST_ENTRIES)
		history_clear(history);
	count = count < MOST_ENTRIES ? count : MOST_ENTRIES;
	if (history->count + count > history->room)
		ret = grow(history, history->count + count);

	for (u32 i = 0; i < count && !ret; i++) {
		history->entries[history->count] =
			(struct history_entry){ keys[i], ranges[i], .solid = solid };
		link_entry(history, history->count++);
	}

	return ret;
}

/* The union of what each earlier pass has left. @next is the key's bucket. */
struct repeat history_search(const struct history *history, const struct history_key *key, u32 next)
{
	struct repeat repeat = { .kind = REPEAT_NONE };

	for (int i = 0; next && i < MAX_CHAIN; i++, next = history->entries[next - 1].older) {
		const struct history_entry *entry = &history->entries[next - 1];
		const float gap = entry->key.depth - key->depth;
		struct depth_range range = entry->range;

		if (entry->key.outline != key->outline || !(fabsf(gap) <= SAME_DEPTH))
			continue;

		if (entry->key.depths != key->depths)
			range = (struct depth_range){ range.low + gap - SAME_DEPTH,
						      range.high + gap + SAME_DEPTH };
		repeat.range.low = minf(repeat.range.low, range.low);
		repeat.range.high = maxf(repeat.range.high, range.high);
		if (repeat.kind != REPEAT_SOLID)
			repeat.kind = entry->solid && next > history->first_solid ? REPEAT_SOLID :
										    REPEAT_HOLES;
	}
	repeat.exact = repeat.kind != REPEAT_NONE && repeat.range.low == 0 &&
		       repeat.range.high == 0;

	return repeat;
}
