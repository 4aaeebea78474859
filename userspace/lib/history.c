// SPDX-License-Identifier: MIT
/*
 * A hash table of triangles, by their corners in the window. Each entry carries the
 * epoch in which it was made, so a clear of the depth buffer costs one increment.
 */

#include <stdlib.h>

#include "error.h"
#include "history.h"

#define LEAST_SLOTS	1024U
/* At most half are used. A fuller table starts afresh. */
#define MOST_SLOTS	(1U << 18)
/* A longer run of slots holds one outline at very many depths. Its last is replaced. */
#define MAX_PROBES	32
/* Depths of one triangle differ by up to this if its vertices came by other arithmetic. */
#define SAME_DEPTH	0.0625f

struct key {
	u32 outline;	/* a hash of x and y */
	float depth;	/* the mean */
	u16 depths;	/* a hash of the three */
};

struct entry {
	u32 outline;
	float depth;
	struct depth_range range;
	u16 depths : 15;
	u16 solid : 1;	/* for as long as its epoch lasts */
	u16 epoch;
};

struct history {
	unsigned int references;
	struct entry *entries;
	u32 slots;
	u32 count;
	u16 first_epoch;	/* entries from before it are free */
	u16 epoch;
	enum mipless_compare direction;
};

struct history *history_create(void)
{
	struct history *history = malloc(sizeof(*history));

	if (history)
		*history = (struct history){
			.references = 1, .first_epoch = 1, .epoch = 1, .direction = MIPLESS_LESS,
		};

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
	free(history);
}

bool history_is_empty(const struct history *history)
{
	return !history->count;
}

enum mipless_compare history_direction(const struct history *history)
{
	return history->direction;
}

static bool is_used(const struct history *history, const struct entry *entry)
{
	return entry->epoch >= history->first_epoch;
}

/* Depths have been written by some other rule, so no triangle is known to be solid. */
void history_disturb(struct history *history)
{
	if (++history->epoch < UINT16_MAX)
		return;

	for (u32 i = 0; i < history->slots; i++)
		history->entries[i].epoch = is_used(history, &history->entries[i]);
	history->first_epoch = 1;
	history->epoch = 2;
}

void history_clear(struct history *history)
{
	history_disturb(history);
	history->first_epoch = history->epoch;
	history->count = 0;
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

static __always_inline u32 mix(u32 a, u32 b)
{
	const u32 sum = (a ^ a >> 16) * 0x9e3779b1U + b;

	return (sum ^ sum >> 15) * 0x85ebca6bU;
}

/* Sums, so that the order of the vertices does not matter. */
static __always_inline struct key key_of(const struct lod_vertex *vertices, const u32 index[3])
{
	u32 outline = 0, depths = 0;
	float depth = 0;

#pragma GCC unroll 3
	for (int i = 0; i < 3; i++) {
		const struct lod_vertex *vertex = &vertices[index[i]];
		const u32 place = mix(float_bits(vertex->x), float_bits(vertex->y));

		outline += place;
		depths += (place | 1) * float_bits(vertex->tex[LANE_Z]);
		depth += vertex->tex[LANE_Z];
	}

	return (struct key){ outline, depth * (1.0f / 3), depths >> 17 };
}

static __always_inline bool matches(const struct entry *entry, const struct key *key)
{
	return entry->outline == key->outline && fabsf(entry->depth - key->depth) <= SAME_DEPTH;
}

/* The entry for @key, or else a slot for it. */
static __always_inline struct entry *look_up(const struct history *history, const struct key *key)
{
	u32 slot = key->outline >> 14;

	for (int probes = 1;; probes++, slot++) {
		struct entry *entry = &history->entries[slot & (history->slots - 1)];

		if (!is_used(history, entry) || matches(entry, key) || probes == MAX_PROBES)
			return entry;
	}
}

/* Make room for more triangles. A table of the largest size may have to start afresh. */
int history_reserve(struct history *history, u32 triangles)
{
	struct history larger = *history;

	larger.slots = history->slots ?: LEAST_SLOTS;
	while (larger.slots < MOST_SLOTS && larger.slots / 2 < history->count + triangles)
		larger.slots *= 2;
	if (larger.slots == history->slots)
		return 0;

	larger.entries = calloc(larger.slots, sizeof(*larger.entries));
	if (!larger.entries)
		return fail_memory();
	for (u32 i = 0; i < history->slots; i++) {
		const struct entry *entry = &history->entries[i];

		if (is_used(history, entry))
			*look_up(&larger, &(struct key){ entry->outline, entry->depth }) = *entry;
	}
	free(history->entries);
	*history = larger;

	return 0;
}

static bool is_solid(const struct history *history, const struct entry *entry)
{
	return entry->solid && entry->epoch == history->epoch;
}

/* An entry's range, as offsets from the plane of the triangle that has @key. */
static struct depth_range range_for(const struct entry *entry, const struct key *key)
{
	const float gap = entry->depth - key->depth;

	if (entry->depths == key->depths)
		return entry->range;

	return (struct depth_range){ entry->range.low + gap - SAME_DEPTH,
				     entry->range.high + gap + SAME_DEPTH };
}

void history_add(struct history *history, const struct lod_vertex *vertices, const u32 index[3],
		 struct depth_range range, bool solid)
{
	const struct key key = key_of(vertices, index);
	struct entry *entry;

	if (unlikely(history->count == MOST_SLOTS / 2))
		history_clear(history);

	entry = look_up(history, &key);
	if (likely(!is_used(history, entry))) {
		history->count++;
	} else if (matches(entry, &key)) {
		const struct depth_range before = range_for(entry, &key);

		range.low = minf(range.low, before.low);
		range.high = maxf(range.high, before.high);
		solid |= is_solid(history, entry);
	}
	*entry = (struct entry){ key.outline, key.depth, range, key.depths, solid, history->epoch };
}

/* The history must not be empty. */
struct repeat history_find(const struct history *history, const struct lod_vertex *vertices,
			   const u32 index[3])
{
	const struct key key = key_of(vertices, index);
	const struct entry *entry = look_up(history, &key);
	struct depth_range range;

	if (likely(!is_used(history, entry) || !matches(entry, &key)))
		return (struct repeat){ .kind = REPEAT_NONE };

	range = range_for(entry, &key);

	return (struct repeat){
		.range = range,
		.kind = is_solid(history, entry) ? REPEAT_SOLID : REPEAT_HOLES,
		.exact = range.low == 0 && range.high == 0,
	};
}
