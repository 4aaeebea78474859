// SPDX-License-Identifier: MIT
/* The CRTC and the mode configuration. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_vblank.h>

#include "mipless_drv.h"

#define MIPLESS_MAX_FB_SIDE	2048
#define MIPLESS_MIN_REFRESH	20

static enum drm_mode_status mipless_crtc_mode_valid(struct drm_crtc *crtc,
						    const struct drm_display_mode *mode)
{
	struct mipless_device *mdev = to_mipless(crtc->dev);
	const struct mipless_chip *chip = mdev->chip;

	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN || mode->vscan > 1)
		return MODE_NO_DBLESCAN;
	if (mode->clock > chip->max_clock)
		return MODE_CLOCK_HIGH;
	/* The atomic helpers give up on a vblank that takes much longer. */
	if (drm_mode_vrefresh(mode) < MIPLESS_MIN_REFRESH)
		return MODE_VSYNC;
	if (mipless_plane_size(mdev, chip->formats[0], mode->hdisplay, mode->vdisplay) >
	    mdev->memory.domains[MIPLESS_DOMAIN_COLOR]->size)
		return MODE_MEM;

	return mipless_display(mdev)->mode_valid(mdev, mode);
}

static int mipless_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	/* A mode set leaves the screen dark until the plane is shown again. */
	return drm_atomic_add_affected_planes(state, crtc);
}

static void mipless_crtc_set_mode(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	int idx;

	mutex_lock(&mdev->kms.lock);
	mdev->kms.active = mode;
	if (drm_dev_enter(&mdev->drm, &idx)) {
		if (mode)
			mipless_display(mdev)->enable(mdev, mode);
		else
			mipless_display(mdev)->disable(mdev);
		drm_dev_exit(idx);
	}
	mutex_unlock(&mdev->kms.lock);
}

static void mipless_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);

	mipless_crtc_set_mode(to_mipless(crtc->dev), &crtc_state->adjusted_mode);
	drm_crtc_vblank_on(crtc);
}

static void mipless_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	drm_crtc_vblank_off(crtc);
	mipless_crtc_set_mode(to_mipless(crtc->dev), NULL);
}

static void mipless_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	struct drm_pending_vblank_event *event = crtc_state->event;

	if (!event)
		return;

	/* A vblank from before the new address was written must not end the flip. */
	mipless_vblank_catch_up(to_mipless(crtc->dev));

	crtc_state->event = NULL;
	spin_lock_irq(&crtc->dev->event_lock);
	if (crtc_state->active && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, event);
	else
		drm_crtc_send_vblank_event(crtc, event);
	spin_unlock_irq(&crtc->dev->event_lock);
}

static const struct drm_crtc_helper_funcs mipless_crtc_helper_funcs = {
	.mode_valid = mipless_crtc_mode_valid,
	.atomic_check = mipless_crtc_atomic_check,
	.atomic_enable = mipless_crtc_atomic_enable,
	.atomic_disable = mipless_crtc_atomic_disable,
	.atomic_flush = mipless_crtc_atomic_flush,
};

static const struct drm_crtc_funcs mipless_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = mipless_vblank_enable,
	.disable_vblank = mipless_vblank_disable,
};

/* The mode comes before the plane, and the plane hooks run even with the CRTC off. */
static void mipless_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs mipless_mode_config_helper_funcs = {
	.atomic_commit_tail = mipless_commit_tail,
};

/* Linux 6.1's helper takes any modifier. */
static struct drm_framebuffer *mipless_fb_create(struct drm_device *drm, struct drm_file *file,
						 const struct drm_mode_fb_cmd2 *cmd)
{
	if (cmd->modifier[0] != DRM_FORMAT_MOD_LINEAR)
		return ERR_PTR(-EINVAL);

	return drm_gem_fb_create_with_dirty(drm, file, cmd);
}

static const struct drm_mode_config_funcs mipless_mode_config_funcs = {
	.fb_create = mipless_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

int mipless_kms_init(struct mipless_device *mdev)
{
	struct drm_mode_config *config = &mdev->drm.mode_config;
	struct mipless_kms *kms = &mdev->kms;
	struct drm_device *drm = &mdev->drm;
	int ret;

	mutex_init(&kms->lock);

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->max_width = MIPLESS_MAX_FB_SIDE;
	config->max_height = MIPLESS_MAX_FB_SIDE;
	config->preferred_depth = 16;
	config->prefer_shadow = true;
	config->funcs = &mipless_mode_config_funcs;
	config->helper_private = &mipless_mode_config_helper_funcs;

	ret = mipless_plane_init(mdev);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &mipless_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &mipless_crtc_helper_funcs);

	ret = mipless_output_init(mdev);
	if (ret)
		return ret;

	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	/* This cannot report a failed allocation. */
	drm_mode_config_reset(drm);

	return kms->plane.state && kms->crtc.state && kms->connector.state ? 0 : -ENOMEM;
}
