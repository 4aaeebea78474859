// SPDX-License-Identifier: MIT

#include <stdlib.h>

#include "bitmap.h"
#include "error.h"

/* A slice is everything that shares one coordinate along the axis being resized. */
struct axis {
	size_t slice;		/* bytes */
	u32 from;
	u32 to;
	bool repeats;
};

/* The mean of what each new slice covers. Positions count in 1/to of an old slice. */
static void reduce(const struct axis *axis, const u8 *in, u8 *out)
{
	for (u32 i = 0; i < axis->to; i++) {
		u32 start = i * axis->from, end = start + axis->from;

		for (size_t byte = 0; byte < axis->slice; byte++) {
			u32 sum = axis->from / 2, at = start;

			for (u32 j = start / axis->to; at < end; j++) {
				u32 next = (j + 1) * axis->to < end ? (j + 1) * axis->to : end;

				sum += (next - at) * in[j * axis->slice + byte];
				at = next;
			}
			/* Halves go up and down in turn, or each level would be brighter. */
			sum -= (axis->from % 2 == 0) & (i ^ byte / 4);
			*out++ = sum / axis->from;
		}
	}
}

static void enlarge(const struct axis *axis, const u8 *in, u8 *out)
{
	u32 one = 2 * axis->to, last = axis->from - 1;

	for (u32 i = 0; i < axis->to; i++) {
		/* The new centre among the old ones, plus one so that it is not negative. */
		u32 at = (2 * i + 1) * axis->from + axis->to;
		u32 after = at / one, weight = at % one;
		u32 before = after ? after - 1 : axis->repeats ? last : 0;

		if (after > last)
			after = axis->repeats ? 0 : last;
		for (size_t byte = 0; byte < axis->slice; byte++)
			*out++ = (in[before * axis->slice + byte] * (one - weight) +
				  in[after * axis->slice + byte] * weight + axis->to) / one;
	}
}

/*
 * Allocate and fill @to, whose size is set: by a box filter where it is smaller,
 * and linearly where it is larger. @repeats has a bit for each axis that wraps.
 */
int bitmap_resize(const struct bitmap *from, struct bitmap *to, unsigned int repeats)
{
	struct bitmap now = *from, next = *from;
	size_t slice = 4;

	for (int i = 0; i < 3; slice *= to->size[i], i++) {
		struct axis axis = { slice, now.size[i], to->size[i], repeats & BIT(i) };
		size_t runs = (size_t)(i < 1 ? now.size[1] : 1) * (i < 2 ? now.size[2] : 1);

		/* The last axis makes the copy, if no other has. */
		if (axis.from == axis.to && (i < 2 || now.rgba != from->rgba))
			continue;

		next.size[i] = axis.to;
		next.rgba = malloc(bitmap_bytes(&next));
		if (next.rgba && axis.from == axis.to)
			memcpy(next.rgba, now.rgba, bitmap_bytes(&now));
		else if (next.rgba)
			for (size_t run = 0; run < runs; run++)
				(axis.to < axis.from ? reduce : enlarge)(&axis,
					now.rgba + run * slice * axis.from,
					next.rgba + run * slice * axis.to);

		if (now.rgba != from->rgba)
			free(now.rgba);
		if (!next.rgba)
			return fail_memory();
		now = next;
	}
	to->rgba = now.rgba;

	return 0;
}

/* Allocate and fill @to with the slice @place / @steps deep. The first follows the last. */
int bitmap_slice(const struct bitmap *from, unsigned int place, unsigned int steps,
		 struct bitmap *to)
{
	const unsigned int index = place / steps, weight = place % steps;
	const u8 *before, *after;
	size_t bytes;

	*to = (struct bitmap){ { from->size[0], from->size[1], 1 } };
	bytes = bitmap_bytes(to);
	to->rgba = malloc(bytes);
	if (!to->rgba)
		return fail_memory();

	before = from->rgba + bytes * index;
	after = from->rgba + bytes * ((index + 1) % from->size[2]);
	for (size_t i = 0; i < bytes; i++)
		to->rgba[i] =
			(before[i] * (steps - weight) + after[i] * weight + steps / 2) / steps;

	return 0;
}
