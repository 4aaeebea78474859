/* SPDX-License-Identifier: MIT */
/* The triangles that have been drawn into a depth buffer since it was cleared. */
#ifndef MIPLESS_HISTORY_H
#define MIPLESS_HISTORY_H

#include <mipless.h>

#include "lod/triangle.h"

/* Offsets from a triangle's own plane of depth. Both are 0 if the chip drew it uncut. */
struct depth_range {
	float low;
	float high;
};

/* For a triangle that was drawn with its plane of depth, but not with that alone. */
#define DEPTH_INEXACT	((struct depth_range){ -0x1p-8f, 0x1p-8f })

enum repeat_kind {
	REPEAT_NONE,	/* the triangle is new */
	REPEAT_SOLID,	/* each of its pixels holds its depth, or one that has beaten that */
	REPEAT_HOLES,	/* its pixels may hold any depth */
};

/* What an earlier pass over the same triangle has left. */
struct repeat {
	struct depth_range range;
	u8 kind;
	bool exact;	/* drawing it uncut gives the same depths again */
};

struct history_key {
	u32 outline;	/* a hash of the corners' x and y */
	u32 depths;	/* and of their depths */
	float depth;	/* the mean */
};

/* Links count from 1, and 0 is none. */
struct history_entry {
	struct history_key key;
	struct depth_range range;
	u32 older : 31;
	u32 solid : 1;
};

struct history {
	unsigned int references;
	enum mipless_compare direction;	/* LESS or GREATER: which depths have won so far */
	struct history_entry *entries;
	u32 count;
	u32 room;
	u32 first_solid;		/* earlier entries no longer are */
	u32 *buckets;			/* the newest entry in each */
	unsigned int shift;
};

struct history *history_create(void);
struct history *history_get(struct history *history);
void history_put(struct history *history, struct history **weak);

void history_clear(struct history *history);
void history_disturb(struct history *history);
void history_note_test(struct history *history, enum mipless_compare test);
int history_add(struct history *history, const struct history_key *keys,
		const struct depth_range *ranges, u32 count, bool solid);
struct repeat history_search(const struct history *history, const struct history_key *key,
			     u32 next);

/* Sums, so that the order of the vertices does not matter. */
static __always_inline struct history_key history_key(const struct lod_vertex *vertices,
						      const u32 index[3])
{
	struct history_key key = { 0 };

#pragma GCC unroll 3
	for (int i = 0; i < 3; i++) {
		const struct lod_vertex *vertex = &vertices[index[i]];
		const u32 x = float_bits(vertex->x);
		const u32 place = ((x << 13 | x >> 19) + float_bits(vertex->y)) * 0x9e3779b1U;

		key.outline += place ^ place >> 15;
		key.depths += (place | 1) * float_bits(vertex->tex[LANE_Z]);
		key.depth += vertex->tex[LANE_Z];
	}
	key.depth *= 1.0f / 3;

	return key;
}

/* The history must have had an entry. */
static inline u32 *history_bucket(const struct history *history, const struct history_key *key)
{
	return &history->buckets[key->outline >> history->shift];
}

#endif
