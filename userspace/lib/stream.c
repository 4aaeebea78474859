// SPDX-License-Identifier: MIT

#include "error.h"
#include "room.h"
#include "stream.h"
#include "target.h"

static void stream_reset(struct stream *stream)
{
	for (u32 i = 0; i < stream->bo_count; i++) {
		stream->bos[i]->slot = -1;
		bo_put(stream->bos[i]);
	}
	stream->next = stream->words;
	stream->fresh = true;
	stream->reloc_count = 0;
	stream->bo_count = 0;
	memset(stream->bytes, 0, sizeof(stream->bytes));
	memset(stream->room, 0, sizeof(stream->room));
}

void stream_init(struct stream *stream, struct winsys *ws, struct mipless_stats *stats)
{
	stream->ws = ws;
	stream->stats = stats;
	stream->error = 0;
	stream->bo_count = 0;
	stream_reset(stream);
}

/* The draw path does not check each step; a failure waits here for the caller. */
static void stream_fail(struct stream *stream, int error)
{
	if (!stream->error)
		stream->error = error;
}

int stream_take_error(struct stream *stream)
{
	int error = stream->error;

	stream->error = 0;
	return error;
}

/*
 * Textures are fitted to the room, so if the kernel finds none, a target is too large,
 * or has left the screen since it was probed.
 */
static void explain_no_room(const struct stream *stream)
{
	for (u32 i = 0; i < stream->bo_count; i++) {
		struct mipless_target *target = stream->bos[i]->target;

		if (target) {
			target->probed_room = 0;
			room_refuse(target);
		}
	}
}

void stream_flush(struct stream *stream)
{
	struct drm_mipless_submit submit = {
		.stream = (uintptr_t)stream->words,
		.bos = (uintptr_t)stream->list,
		.relocs = (uintptr_t)stream->relocs,
		.stream_size = (stream->next - stream->words) * sizeof(u32),
		.bo_count = stream->bo_count,
		.reloc_count = stream->reloc_count,
	};

	if (submit.stream_size && !stream->error) {
		stream->stats->submits++;
		stream->stats->command_bytes += submit.stream_size;
		stream->error = stream->ws->ops->submit(stream->ws, &submit);
		if (stream->error == -ENOSPC)
			explain_no_room(stream);
	}
	stream_reset(stream);
}

static bool is_texture(const struct bo *bo)
{
	return bo->domain >= MIPLESS_DOMAIN_TEXTURE0;
}

static u32 room_taken(const struct bo *bo)
{
	return bo->target && room_is_shown(bo->target) ? 0 : bo->size;
}

u32 stream_ask_room(struct stream *stream, enum drm_mipless_domain domain)
{
	struct winsys *ws = stream->ws;
	u64 room = 0;

	stream_fail(stream, ws->ops->get_param(ws, MIPLESS_PARAM_DOMAIN_ROOM, domain, &room));
	stream->room[stream->memory_of[domain]] = room;

	return room;
}

/* A submission's buffers must all be on the card at once. */
static bool stream_fits(struct stream *stream, struct bo *const *bos, unsigned int count)
{
	u32 bytes[BO_DOMAINS];

	if (!stream->bo_count)
		return true;
	if (stream->bo_count + count > STREAM_BOS)
		return false;

	memcpy(bytes, stream->bytes, sizeof(bytes));
	for (unsigned int i = 0; i < count; i++) {
		const struct bo *bo = bos[i];
		u32 *used;

		if (!bo || bo->slot >= 0)
			continue;
		used = &bytes[stream->memory_of[bo->domain]];
		*used += room_taken(bo);
		if (*used > stream_room(stream, bo->domain))
			return false;
	}

	return true;
}

void stream_admit(struct stream *stream, struct bo *const *bos, unsigned int count)
{
	if (!stream_fits(stream, bos, count))
		stream_flush(stream);

	for (unsigned int i = 0; i < count; i++) {
		struct bo *bo = bos[i];

		if (!bo || bo->slot >= 0)
			continue;

		bo->slot = (int)stream->bo_count++;
		stream->bos[bo->slot] = bo_get(bo);
		stream->list[bo->slot] = (struct drm_mipless_submit_bo){
			.handle = bo->handle,
			.flags = is_texture(bo) ? 0 : MIPLESS_SUBMIT_BO_WRITE,
		};
		stream->bytes[stream->memory_of[bo->domain]] += room_taken(bo);
	}
}
