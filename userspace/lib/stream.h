/* SPDX-License-Identifier: MIT */
/* The command buffer being built, with the buffers that it names. */
#ifndef MIPLESS_STREAM_H
#define MIPLESS_STREAM_H

#include <mipless.h>

#include "bo.h"

/* Small enough to stay in a Pentium II's second-level cache beside the kernel's copy. */
#define STREAM_WORDS	(56 * 1024)
#define STREAM_RELOCS	4096
#define STREAM_BOS	256

struct stream {
	struct winsys *ws;
	struct mipless_stats *stats;
	u32 *next;
	/* Nothing has been written since the last submission, so no state is set. */
	bool fresh;
	/* The first failure since stream_take_error(). */
	int error;

	u32 reloc_count;
	u32 bo_count;
	/* By memory. */
	const u8 *memory_of;
	u32 bytes[BO_DOMAINS];
	u32 room[BO_DOMAINS];	/* 0 until asked */

	struct bo *bos[STREAM_BOS];
	struct drm_mipless_submit_bo list[STREAM_BOS];
	u32 relocs[STREAM_RELOCS];
	u32 words[STREAM_WORDS];
};

void stream_init(struct stream *stream, struct winsys *ws, struct mipless_stats *stats);
void stream_flush(struct stream *stream);
void stream_admit(struct stream *stream, struct bo *const *bos, unsigned int count);
int stream_take_error(struct stream *stream);
u32 stream_ask_room(struct stream *stream, enum drm_mipless_domain domain);

/* Bytes that a submission may use. The display changes that, so each asks the kernel once. */
static inline u32 stream_room(struct stream *stream, enum drm_mipless_domain domain)
{
	return stream->room[stream->memory_of[domain]] ?: stream_ask_room(stream, domain);
}

static inline bool stream_has_room(const struct stream *stream, const u32 *next, u32 words)
{
	return next <= stream->words + STREAM_WORDS - words;
}

/*
 * Make room for some words, and for the buffers that they use; NULL ones are
 * passed over. This may submit, which leaves the stream fresh.
 */
static inline void stream_reserve(struct stream *stream, u32 words, struct bo *const *bos,
				  unsigned int count)
{
	if (unlikely(!stream_has_room(stream, stream->next, words) ||
		     stream->reloc_count + count > STREAM_RELOCS))
		stream_flush(stream);

	for (unsigned int i = 0; i < count; i++) {
		if (unlikely(bos[i] && bos[i]->slot < 0)) {
			stream_admit(stream, bos, count);
			break;
		}
	}
}

/* The next address written points into @bo, which must have been reserved. */
static inline void stream_reloc(struct stream *stream, const struct bo *bo)
{
	stream->relocs[stream->reloc_count++] = bo->slot;
}

#endif
