// SPDX-License-Identifier: MIT

#include "canvas.h"
#include "lib/device.h"
#include "small_card.h"

struct small_card small_card;

static bool in_texture_memory(u32 domain)
{
	const u8 *memory_of = canvas.device->chip->memory_of;

	return memory_of[domain] == memory_of[MIPLESS_DOMAIN_TEXTURE0];
}

static int card_get_param(struct winsys *ws, enum drm_mipless_param param, u32 index, u64 *value)
{
	int ret = small_card.sim->get_param(ws, param, index, value);

	small_card.questions++;
	if (param == MIPLESS_PARAM_DOMAIN_ROOM && in_texture_memory(index))
		*value = small_card.room;

	return ret;
}

static int card_bo_create(struct winsys *ws, u32 size, enum drm_mipless_domain domain, u32 *handle)
{
	int ret = small_card.sim->bo_create(ws, size, domain, handle);

	assert_in_range(*handle, 1, ARRAY_SIZE(small_card.sizes) - 1);
	small_card.sizes[*handle] = in_texture_memory(domain) ? size : 0;

	return ret;
}

static int card_submit(struct winsys *ws, struct drm_mipless_submit *submit)
{
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	const struct drm_mipless_submit_bo *list = (const void *)(uintptr_t)submit->bos;
	u32 bytes = 0;

	small_card.probes += !submit->stream_size;
	for (u32 i = 0; i < submit->bo_count; i++)
		if (!small_card.shown || list[i].handle != small_card.shown->handle)
			bytes += small_card.sizes[list[i].handle];

	return bytes > small_card.room ? -ENOSPC : small_card.sim->submit(ws, submit);
}

static u32 note_buffer(const struct bo *bo)
{
	small_card.sizes[bo->handle] = in_texture_memory(bo->domain) ? bo->size : 0;

	return small_card.sizes[bo->handle];
}

void leave_pages(u32 pages)
{
	struct winsys *ws = canvas.device->ws;

	expect_ok(mipless_flush(canvas.device));
	if (ws->ops != &small_card.ops) {
		small_card.sim = ws->ops;
		small_card.ops = *ws->ops;
		small_card.ops.get_param = card_get_param;
		small_card.ops.bo_create = card_bo_create;
		small_card.ops.submit = card_submit;
		ws->ops = &small_card.ops;
	}
	small_card.shown = NULL;
	small_card.room = note_buffer(canvas.target->color) + note_buffer(canvas.target->depth) +
			  pages * BO_PAGE;
}
