// SPDX-License-Identifier: MIT

/**
 * DOC: Scanout
 *
 * The CRTC reads a framebuffer's own buffer where it can, and a flip is then one
 * address. If the format, the alignment or the size does not suit the chip, or
 * the buffer has to stay in system memory, the CRTC reads a copy of the visible
 * part instead, and each commit converts the damaged rectangles into it.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>

#include "mipless_bo.h"
#include "mipless_compat.h"
#include "mipless_drv.h"

#define MIPLESS_MAX_FORMATS	8

/**
 * struct mipless_plane_state - a plane's state, with what prepare_fb chose
 * @base: base
 * @bo: what the CRTC reads: the framebuffer's buffer or a copy. Referenced.
 *	With a copy, the state holds a share in the framebuffer's buffer.
 * @scanout: how it reads @bo, with the address counted from the buffer's start
 */
struct mipless_plane_state {
	struct drm_plane_state base;
	struct mipless_bo *bo;
	struct mipless_scanout scanout;
};

static struct mipless_plane_state *to_mipless_plane_state(struct drm_plane_state *base)
{
	return container_of(base, struct mipless_plane_state, base);
}

static bool mipless_plane_is_copy(const struct mipless_plane_state *state)
{
	return state->bo && state->bo != to_mipless_bo(state->base.fb->obj[0]);
}

bool mipless_chip_scans_out(const struct mipless_chip *chip, u32 format)
{
	unsigned int i;

	for (i = 0; i < chip->format_count; i++)
		if (chip->formats[i] == format)
			return true;

	return false;
}

/* Bytes in a copy of this size. */
u64 mipless_plane_size(struct mipless_device *mdev, u32 format, u32 width, u32 height)
{
	u64 pitch = ALIGN(width * drm_format_info(format)->cpp[0], mdev->chip->pitch_align);

	return pitch * height;
}

/* XRGB8888 is converted even for a chip that shows it, if there would be no room to flip. */
static u32 mipless_plane_format(struct mipless_device *mdev, const struct drm_plane_state *state)
{
	u32 format = state->fb->format->format;
	u64 size = mipless_plane_size(mdev, format, drm_rect_width(&state->dst),
				      drm_rect_height(&state->dst));

	if (!mipless_chip_scans_out(mdev->chip, format) ||
	    (format == DRM_FORMAT_XRGB8888 &&
	     2 * size > mdev->memory.domains[MIPLESS_DOMAIN_COLOR]->size))
		return mdev->chip->formats[0];

	return format;
}

static int mipless_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *atomic)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(atomic, plane);
	struct mipless_device *mdev = to_mipless(plane->dev);
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(atomic, state->crtc);

	ret = drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, false, true);
	if (ret || !state->visible)
		return ret;

	if ((state->src_x | state->src_y) & 0xffff)
		return -EINVAL;
	if (mipless_plane_size(mdev, mipless_plane_format(mdev, state),
			       drm_rect_width(&state->dst), drm_rect_height(&state->dst)) >
	    mdev->memory.domains[MIPLESS_DOMAIN_COLOR]->size)
		return -ENOSPC;

	return 0;
}

/* Returns the framebuffer's own buffer, referenced, or NULL if the CRTC cannot read it. */
static struct mipless_bo *mipless_plane_get_direct(struct mipless_device *mdev,
						   struct mipless_plane_state *state)
{
	const struct mipless_chip *chip = mdev->chip;
	struct mipless_scanout *scanout = &state->scanout;
	struct drm_framebuffer *fb = state->base.fb;
	struct mipless_bo *bo = to_mipless_bo(fb->obj[0]);
	u32 row = drm_rect_width(&state->base.dst) * fb->format->cpp[0];

	scanout->pitch = fb->pitches[0];
	scanout->address = fb->offsets[0] + (state->base.src.y1 >> 16) * fb->pitches[0] +
			   (state->base.src.x1 >> 16) * fb->format->cpp[0];

	if (scanout->format != fb->format->format || scanout->pitch > (chip->max_pitch ?: row) ||
	    scanout->pitch % chip->pitch_align || scanout->address % chip->start_align ||
	    (atomic_read(&bo->shares) && !bo->heap->fixed) ||
	    bo->heap != mdev->memory.domains[MIPLESS_DOMAIN_COLOR] ||
	    bo->base.size > bo->heap->size)
		return NULL;

	drm_gem_object_get(&bo->base);
	return bo;
}

/* For a fixed heap the copy is made in system memory, and the chip takes it from there. */
static struct mipless_bo *mipless_plane_create_copy(struct mipless_device *mdev, size_t size)
{
	bool fixed = mdev->memory.domains[MIPLESS_DOMAIN_COLOR]->fixed;
	struct mipless_bo *bo;
	int ret;

	bo = mipless_bo_create(mdev, size, MIPLESS_DOMAIN_COLOR,
			       fixed ? MIPLESS_BACKING_MOVING : MIPLESS_BACKING_NONE);
	if (IS_ERR(bo) || !fixed)
		return bo;

	ret = mipless_bo_share(bo);
	if (ret) {
		drm_gem_object_put(&bo->base);
		return ERR_PTR(ret);
	}

	return bo;
}

/* Returns a referenced buffer to copy into: the one on screen, if it is alike. */
static struct mipless_bo *mipless_plane_get_copy(struct mipless_device *mdev,
						 struct mipless_plane_state *state,
						 const struct mipless_plane_state *old)
{
	struct mipless_bo *source = to_mipless_bo(state->base.fb->obj[0]);
	struct mipless_scanout *scanout = &state->scanout;
	struct mipless_bo *bo;
	int ret;

	ret = mipless_bo_share(source);
	if (ret)
		return ERR_PTR(ret);

	scanout->address = 0;
	scanout->pitch = mipless_plane_size(mdev, scanout->format,
					    drm_rect_width(&state->base.dst), 1);

	if (mipless_plane_is_copy(old) && old->scanout.format == scanout->format &&
	    old->bo->console == source->console &&
	    drm_rect_equals(&old->base.dst, &state->base.dst)) {
		drm_gem_object_get(&old->bo->base);
		return old->bo;
	}

	bo = mipless_plane_create_copy(mdev, scanout->pitch * drm_rect_height(&state->base.dst));
	if (IS_ERR(bo))
		mipless_bo_unshare(source);
	else
		bo->console = source->console;

	return bo;
}

static int mipless_plane_prepare_fb(struct drm_plane *plane, struct drm_plane_state *base)
{
	struct mipless_plane_state *old = to_mipless_plane_state(plane->state);
	struct mipless_plane_state *state = to_mipless_plane_state(base);
	struct mipless_device *mdev = to_mipless(plane->dev);
	struct mipless_bo *bo;
	int ret;

	if (!base->visible)
		return 0;

	ret = drm_gem_plane_helper_prepare_fb(plane, base);
	if (ret)
		return ret;

	state->scanout.format = mipless_plane_format(mdev, base);
	bo = mipless_plane_get_direct(mdev, state) ?: mipless_plane_get_copy(mdev, state, old);
	if (IS_ERR(bo))
		return PTR_ERR(bo);
	state->bo = bo;

	if (bo != old->bo || mipless_bo_was_shared(bo))
		return mipless_memory_pin(&mdev->memory, bo);

	/* Not placed again: a console that gave way must not return at each cursor blink. */
	atomic_inc(&bo->pins);
	return 0;
}

static void mipless_plane_cleanup_fb(struct drm_plane *plane, struct drm_plane_state *base)
{
	struct mipless_plane_state *state = to_mipless_plane_state(base);

	if (state->bo)
		atomic_dec(&state->bo->pins);
}

static void mipless_plane_copy(struct mipless_plane_state *state, const struct drm_rect *rect)
{
	const struct drm_format_info *format = drm_format_info(state->scanout.format);
	struct drm_framebuffer *fb = state->base.fb;
	struct drm_rect on_screen = *rect;
	struct iosys_map dst, src;

	drm_rect_translate(&on_screen, -(state->base.src.x1 >> 16), -(state->base.src.y1 >> 16));
	if (state->bo->vaddr)
		iosys_map_set_vaddr(&dst, state->bo->vaddr);
	else
		iosys_map_set_vaddr_iomem(&dst, mipless_bo_io(state->bo));
	iosys_map_incr(&dst, drm_fb_clip_offset(state->scanout.pitch, format, &on_screen));
	iosys_map_set_vaddr(&src, to_mipless_bo(fb->obj[0])->vaddr + fb->offsets[0]);
	mipless_drm_fb_blit(&dst, &state->scanout.pitch, format->format, &src, fb, rect);
}

/* Bring a copy up to date: what changed since @old, or all of it for NULL. */
static void mipless_plane_refresh(struct mipless_plane_state *state,
				  const struct mipless_plane_state *old)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect rect;

	if (!old || old->bo != state->bo) {
		drm_rect_fp_to_int(&rect, &state->base.src);
		mipless_plane_copy(state, &rect);
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, &old->base, &state->base);
	drm_atomic_for_each_plane_damage(&iter, &rect)
		mipless_plane_copy(state, &rect);
}

static struct drm_rect mipless_plane_damage(struct mipless_plane_state *state,
					    const struct mipless_plane_state *old)
{
	struct drm_rect rect = {};

	if (!old || old->bo != state->bo)
		return state->base.dst;

	if (drm_atomic_helper_damage_merged(&old->base, &state->base, &rect)) {
		drm_rect_translate(&rect, -(state->base.src.x1 >> 16), -(state->base.src.y1 >> 16));
		return rect;
	}

	return (struct drm_rect){};
}

static void mipless_plane_show(struct mipless_device *mdev, const struct mipless_plane_state *old)
{
	struct mipless_plane_state *state = mdev->kms.shown;
	struct mipless_scanout scanout;
	bool lit = false;
	int idx;

	lockdep_assert_held(&mdev->kms.lock);

	if (!drm_dev_enter(&mdev->drm, &idx))
		return;

	if (state) {
		mutex_lock(&state->bo->lock);
		lit = state->bo->resident;
		if (lit) {
			scanout = state->scanout;
			scanout.address += state->bo->node.start;
			scanout.bo = state->bo;
			scanout.damage = mipless_plane_damage(state, old);
			if (mipless_plane_is_copy(state))
				mipless_plane_refresh(state, old);
		}
		mutex_unlock(&state->bo->lock);
	}

	if (mdev->kms.active)
		mipless_display(mdev)->scanout(mdev, lit ? &scanout : NULL);
	drm_dev_exit(idx);
}

/* A pinned buffer has left the card, or come back to it. */
void mipless_plane_moved(struct mipless_device *mdev, struct mipless_bo *bo)
{
	struct mipless_kms *kms = &mdev->kms;

	mutex_lock(&kms->lock);
	if (kms->shown && kms->shown->bo == bo)
		mipless_plane_show(mdev, NULL);
	mutex_unlock(&kms->lock);
}

static void mipless_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *atomic)
{
	struct drm_plane_state *base = drm_atomic_get_new_plane_state(atomic, plane);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(atomic, plane);
	struct mipless_bo *source = base->visible ? to_mipless_bo(base->fb->obj[0]) : NULL;
	struct mipless_device *mdev = to_mipless(plane->dev);
	/* A commit cannot fail here, so the pixels are shown even if the exporter refuses. */
	bool accessing = source && !mipless_bo_begin_cpu_access(source, false);

	mutex_lock(&mdev->kms.lock);
	mdev->kms.shown = base->visible ? to_mipless_plane_state(base) : NULL;
	mipless_plane_show(mdev, to_mipless_plane_state(old));
	mutex_unlock(&mdev->kms.lock);

	if (accessing)
		mipless_bo_end_cpu_access(source, false);
}

static const struct drm_plane_helper_funcs mipless_plane_helper_funcs = {
	.prepare_fb = mipless_plane_prepare_fb,
	.cleanup_fb = mipless_plane_cleanup_fb,
	.atomic_check = mipless_plane_atomic_check,
	.atomic_update = mipless_plane_atomic_update,
	.atomic_disable = mipless_plane_atomic_update,
};

static struct drm_plane_state *mipless_plane_duplicate_state(struct drm_plane *plane)
{
	struct mipless_plane_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;

	__drm_atomic_helper_plane_duplicate_state(plane, &state->base);
	return &state->base;
}

static void mipless_plane_destroy_state(struct drm_plane *plane, struct drm_plane_state *base)
{
	struct mipless_plane_state *state = to_mipless_plane_state(base);

	if (mipless_plane_is_copy(state))
		mipless_bo_unshare(to_mipless_bo(base->fb->obj[0]));
	if (state->bo)
		drm_gem_object_put(&state->bo->base);
	__drm_atomic_helper_plane_destroy_state(base);
	kfree(state);
}

static void mipless_plane_reset(struct drm_plane *plane)
{
	struct mipless_plane_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (plane->state)
		mipless_plane_destroy_state(plane, plane->state);

	plane->state = NULL;
	if (state)
		__drm_atomic_helper_plane_reset(plane, &state->base);
}

static const struct drm_plane_funcs mipless_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = mipless_plane_reset,
	.atomic_duplicate_state = mipless_plane_duplicate_state,
	.atomic_destroy_state = mipless_plane_destroy_state,
};

int mipless_plane_init(struct mipless_device *mdev)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	const struct mipless_chip *chip = mdev->chip;
	struct drm_plane *plane = &mdev->kms.plane;
	unsigned int count = chip->format_count;
	u32 formats[MIPLESS_MAX_FORMATS];
	int ret;

	if (WARN_ON(count >= MIPLESS_MAX_FORMATS))
		return -EINVAL;

	memcpy(formats, chip->formats, count * sizeof(*formats));
	if (!mipless_chip_scans_out(chip, DRM_FORMAT_XRGB8888))
		formats[count++] = DRM_FORMAT_XRGB8888;

	ret = drm_universal_plane_init(&mdev->drm, plane, 0, &mipless_plane_funcs, formats, count,
				       modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &mipless_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return 0;
}
