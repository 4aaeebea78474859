// SPDX-License-Identifier: MIT

/**
 * DOC: The Voodoo's buffers
 *
 * The chip has a front, a back and a depth buffer, of one size and with no base
 * registers. The driver treats them as a cache of GEM buffers. A job's target
 * goes to the back unless it is on the screen, and stays until the place is
 * needed or the CPU touches it. A flip to what the back holds is a swap, so a
 * double-buffered client causes no copies.
 *
 * The buffers grow to cover both the mode and the target. If the memory is too
 * small for that, the screen is dark while the job runs.
 */

#include "voodoo_drv.h"

static bool voodoo_same_view(const struct voodoo_view *a, const struct voodoo_view *b)
{
	return a->buffer == b->buffer && a->offset == b->offset && a->pitch == b->pitch &&
	       a->width == b->width && a->height == b->height;
}

static void voodoo_light(struct voodoo *voodoo, bool lit)
{
	if (voodoo->lit != lit)
		voodoo_update(&voodoo->port, VOODOO_INIT1, VOODOO_INIT1_BLANK,
			      lit ? 0 : VOODOO_INIT1_BLANK);
	voodoo->lit = lit;
}

static int voodoo_slot_empty(struct voodoo *voodoo, u32 buffer)
{
	struct voodoo_slot *slot = &voodoo->slots[buffer];

	if (slot->drawn) {
		int ret = voodoo_save(&voodoo->port, buffer, &slot->view);

		if (ret)
			return ret;
		atomic_long_add(slot->view.pitch * slot->view.height, &voodoo->frame.bytes_out);
	}
	*slot = (struct voodoo_slot){};

	return 0;
}

/* Bring a GEM buffer's pages up to date, or with NULL every one's. */
static int voodoo_slots_empty(struct voodoo *voodoo, const void *bo)
{
	int ret = 0;
	u32 i;

	for (i = 0; i < VOODOO_BUFFERS; i++)
		if (!bo || voodoo->slots[i].view.buffer == bo)
			ret = ret ?: voodoo_slot_empty(voodoo, i);

	return ret;
}

/* If the engine is dead, what it holds is lost. */
void voodoo_frame_unload(struct mipless_bo *bo, bool save)
{
	struct voodoo *voodoo = to_voodoo(to_mipless(bo->base.dev));
	u32 i;

	if (save)
		voodoo_slots_empty(voodoo, bo);
	for (i = 0; i < VOODOO_BUFFERS; i++)
		if (voodoo->slots[i].view.buffer == bo)
			voodoo->slots[i] = (struct voodoo_slot){};
}

/* Before the memory loses its contents. Leaves the screen dark and the engine idle. */
int voodoo_frame_empty(struct voodoo *voodoo)
{
	int ret = voodoo_slots_empty(voodoo, NULL) ?: voodoo_finish(&voodoo->port);

	if (ret)
		return ret;

	voodoo_light(voodoo, false);
	voodoo->width = 0;
	voodoo->height = 0;

	return 0;
}

static int voodoo_copy_in(struct voodoo *voodoo, u32 buffer, const struct voodoo_view *view,
			  u32 x, u32 y)
{
	atomic_long_add(view->width * view->height * 2, &voodoo->frame.bytes_in);

	return voodoo_slots_empty(voodoo, view->buffer) ?:
	       voodoo_load(&voodoo->port, buffer, view, x, y);
}

static int voodoo_slot_fill(struct voodoo *voodoo, u32 buffer, const struct voodoo_view *view)
{
	struct voodoo_slot *slot = &voodoo->slots[buffer];
	/* Asked first: what the CPU can change during the copy must be copied again. */
	bool settled = mipless_bo_settled(view->buffer);
	int ret;

	if (voodoo_same_view(&slot->view, view))
		return 0;

	if (slot->view.buffer)
		voodoo->frame.evictions++;
	ret = voodoo_slot_empty(voodoo, buffer) ?: voodoo_copy_in(voodoo, buffer, view, 0, 0);
	if (!ret && settled)
		slot->view = *view;

	return ret;
}

static bool voodoo_covers(const struct voodoo *voodoo, const struct voodoo_view *view)
{
	return view->width <= voodoo->width && view->height <= voodoo->height;
}

static bool voodoo_fits(const struct voodoo *voodoo, u32 width, u32 height, bool depth)
{
	return voodoo_target_bytes(width, height, depth) <= voodoo->frame.size;
}

/* Lay the buffers out to hold a view, and the mode too if they can. */
static int voodoo_arrange(struct voodoo *voodoo, const struct voodoo_view *view, bool depth)
{
	u32 width = max(view->width, voodoo->mode.width);
	u32 height = max(view->height, voodoo->mode.height);
	int ret;

	if (voodoo_covers(voodoo, view) &&
	    voodoo_fits(voodoo, voodoo->width, voodoo->height, depth))
		return 0;

	ret = voodoo_frame_empty(voodoo);
	if (ret)
		return ret;

	if (!voodoo_fits(voodoo, width, height, depth)) {
		width = view->width;
		height = view->height;
	}
	voodoo->width = ALIGN(width, VOODOO_TILE_WIDTH);
	voodoo->height = ALIGN(height, VOODOO_TILE_HEIGHT);
	voodoo->frame.repacks++;
	voodoo_set_layout(&voodoo->port, width, height);

	return 0;
}

/* Light a dark screen that has something to show. */
int voodoo_frame_restore(struct voodoo *voodoo)
{
	int ret;

	if (voodoo->lit || !voodoo->mode.buffer)
		return 0;

	ret = voodoo_arrange(voodoo, &voodoo->mode, false) ?:
	      voodoo_slot_fill(voodoo, VOODOO_FRONT, &voodoo->mode) ?: voodoo_finish(&voodoo->port);
	if (!ret)
		voodoo_light(voodoo, true);

	return ret;
}

static int voodoo_bind_slot(struct voodoo *voodoo, u32 buffer, const struct voodoo_view *view)
{
	int ret = voodoo_slot_fill(voodoo, buffer, view);

	if (!ret)
		voodoo->slots[buffer] = (struct voodoo_slot){ *view, true };

	return ret;
}

/* Carry out a VOODOO_BIND_TARGET of the running job. It may be tried again. */
int voodoo_frame_bind(struct voodoo *voodoo, const u32 *words, bool depth)
{
	struct mipless_bo **bos = voodoo->mdev->engine.job->bos;
	struct voodoo_view view = voodoo_target_view(words, bos[words[VOODOO_TARGET_COLOR]]);
	int ret = voodoo_arrange(voodoo, &view, depth);

	if (!ret && voodoo_covers(voodoo, &voodoo->mode))
		ret = voodoo_frame_restore(voodoo);
	if (ret)
		return ret;

	voodoo->port.target = voodoo_same_view(&view, &voodoo->mode) ? VOODOO_FRONT : VOODOO_BACK;
	ret = voodoo_bind_slot(voodoo, voodoo->port.target, &view);
	if (ret || !depth)
		return ret;

	view.buffer = bos[words[VOODOO_TARGET_DEPTH]];
	return voodoo_bind_slot(voodoo, VOODOO_DEPTH, &view);
}

static int voodoo_repair(struct voodoo *voodoo, const struct drm_rect *damage)
{
	struct voodoo_view part = voodoo->mode;
	u32 x = ALIGN_DOWN(damage->x1, 2);

	if (voodoo_same_view(&voodoo->slots[VOODOO_FRONT].view, &part) || !drm_rect_visible(damage))
		return 0;

	part.offset += damage->y1 * part.pitch + x * 2;
	part.width = ALIGN(damage->x2, 2) - x;
	part.height = drm_rect_height(damage);

	return voodoo_copy_in(voodoo, VOODOO_FRONT, &part, x, damage->y1);
}

static void voodoo_slots_swap(struct voodoo *voodoo)
{
	swap(voodoo->slots[VOODOO_FRONT], voodoo->slots[VOODOO_BACK]);
	voodoo->swapped = !voodoo->swapped;
}

/* What follows the swap in the FIFO waits for it, so the old front is never drawn in too soon. */
static int voodoo_flip(struct voodoo *voodoo)
{
	int ret = voodoo_slot_fill(voodoo, VOODOO_BACK, &voodoo->mode) ?:
		  voodoo_reserve(&voodoo->port, 1);

	if (ret)
		return ret;

	/* Glide works round a fault of the chip's with a read on each side. */
	voodoo_read(&voodoo->port, VOODOO_STATUS);
	voodoo_write(&voodoo->port, VOODOO_SWAP, VOODOO_SWAP_AT_SYNC);
	voodoo_read(&voodoo->port, VOODOO_STATUS);
	voodoo_slots_swap(voodoo);

	return 0;
}

int voodoo_frame_show(struct voodoo *voodoo, const struct mipless_scanout *scanout)
{
	struct voodoo_view old = voodoo->mode;

	if (!scanout) {
		voodoo->mode.buffer = NULL;
		voodoo_light(voodoo, false);
		return 0;
	}

	voodoo->mode.buffer = scanout->bo;
	voodoo->mode.offset = scanout->address;
	voodoo->mode.pitch = scanout->pitch;
	if (!voodoo->lit)
		return voodoo_frame_restore(voodoo);
	if (voodoo_same_view(&old, &voodoo->mode))
		return voodoo_repair(voodoo, &scanout->damage);

	return voodoo_flip(voodoo);
}

/*
 * The failed job's shared targets are not to be saved. A reset may also undo swaps, or
 * lose one. A swap needs the video running, so the slots follow the chip instead, and
 * the screen is dark until it is restored.
 */
void voodoo_frame_recover(struct voodoo *voodoo)
{
	u32 i, status = voodoo_read(&voodoo->port, VOODOO_STATUS);

	for (i = 0; i < VOODOO_BUFFERS; i++)
		if (voodoo->slots[i].drawn && !mipless_bo_settled(voodoo->slots[i].view.buffer))
			voodoo->slots[i] = (struct voodoo_slot){};

	if (FIELD_GET(VOODOO_STATUS_FRONT, status) != voodoo->swapped) {
		voodoo_slots_swap(voodoo);
		voodoo_light(voodoo, false);
	}
}
