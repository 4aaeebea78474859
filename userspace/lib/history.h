/* SPDX-License-Identifier: MIT */
/* The triangles that have been drawn into a depth buffer since it was cleared. */
#ifndef MIPLESS_HISTORY_H
#define MIPLESS_HISTORY_H

#include <mipless.h>

#include "lod/triangle.h"

struct history;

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

struct history *history_create(void);
struct history *history_get(struct history *history);
void history_put(struct history *history, struct history **weak);

bool history_is_empty(const struct history *history);
/* MIPLESS_LESS or MIPLESS_GREATER: which depths have won so far. */
enum mipless_compare history_direction(const struct history *history);
void history_clear(struct history *history);
void history_disturb(struct history *history);
void history_note_test(struct history *history, enum mipless_compare test);

int history_reserve(struct history *history, u32 triangles);
void history_add(struct history *history, const struct lod_vertex *vertices, const u32 index[3],
		 struct depth_range range, bool solid);
struct repeat history_find(const struct history *history, const struct lod_vertex *vertices,
			   const u32 index[3]);

#endif
