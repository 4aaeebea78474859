// SPDX-License-Identifier: MIT

/**
 * DOC: Vblank
 *
 * Vblanks come from the best source that is seen to work. While the interrupt
 * arrives, a timer only watches it. If it stays away, the timer polls the chip's
 * status near the end of each frame. If that shows nothing either, as on
 * 86Box's ViRGE 325 and VX, the timer counts frames by itself.
 */

#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "mipless_drv.h"

#define MIPLESS_VBLANK_POLL_NS		NSEC_PER_MSEC
/* Frames of silence after which a source counts as dead. */
#define MIPLESS_VBLANK_PATIENCE		3

static ktime_t mipless_vblank_deadline(const struct mipless_vblank *vblank)
{
	u64 frames = vblank->source == MIPLESS_VBLANK_CLOCK ? 1 : MIPLESS_VBLANK_PATIENCE;

	return ktime_add_ns(vblank->last, frames * vblank->frame_ns);
}

static void mipless_vblank_schedule(struct mipless_vblank *vblank)
{
	ktime_t next = mipless_vblank_deadline(vblank);

	if (vblank->source == MIPLESS_VBLANK_POLL)
		next = max(vblank->last + vblank->frame_ns - MIPLESS_VBLANK_POLL_NS,
			   ktime_get() + MIPLESS_VBLANK_POLL_NS);

	hrtimer_start(&vblank->timer, next, HRTIMER_MODE_ABS);
}

static void mipless_vblank_record(struct mipless_vblank *vblank, enum mipless_vblank_source source,
				  ktime_t time)
{
	vblank->source = source;
	vblank->last = time;
	vblank->counts[source]++;
}

static bool mipless_vblank_poll(struct mipless_device *mdev)
{
	struct mipless_vblank *vblank = &mdev->kms.vblank;
	ktime_t deadline = mipless_vblank_deadline(vblank);
	ktime_t now = ktime_get();

	if (mdev->chip->funcs->ack(mdev, MIPLESS_EVENT_VBLANK)) {
		mipless_vblank_record(vblank, MIPLESS_VBLANK_POLL, now);
		return true;
	}
	if (now < deadline)
		return false;

	/* Keep the phase, unless a whole frame has been missed. */
	mipless_vblank_record(vblank, MIPLESS_VBLANK_CLOCK,
			      now - deadline < vblank->frame_ns ? deadline : now);
	return true;
}

/* The DRM core is told outside the lock, which nests inside the core's own. */
static void mipless_vblank_service(struct mipless_device *mdev, bool irq)
{
	struct mipless_vblank *vblank = &mdev->kms.vblank;
	bool happened = false;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	if (vblank->enabled) {
		if (irq)
			mipless_vblank_record(vblank, MIPLESS_VBLANK_IRQ, ktime_get());
		happened = irq || mipless_vblank_poll(mdev);
		mipless_vblank_schedule(vblank);
	}
	spin_unlock_irqrestore(&vblank->lock, flags);

	if (happened)
		drm_crtc_handle_vblank(&mdev->kms.crtc);
}

void mipless_vblank_irq(struct mipless_device *mdev)
{
	mipless_vblank_service(mdev, true);
}

/* Deliver a vblank that has happened but has not been noticed. */
void mipless_vblank_catch_up(struct mipless_device *mdev)
{
	mipless_vblank_service(mdev, false);
}

static enum hrtimer_restart mipless_vblank_timer(struct hrtimer *timer)
{
	mipless_vblank_catch_up(container_of(timer, struct mipless_device, kms.vblank.timer));

	return HRTIMER_NORESTART;
}

int mipless_vblank_enable(struct drm_crtc *crtc)
{
	struct mipless_device *mdev = to_mipless(crtc->dev);
	struct mipless_vblank *vblank = &mdev->kms.vblank;
	unsigned long flags;
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return -ENODEV;

	spin_lock_irqsave(&vblank->lock, flags);
	if (vblank->source == MIPLESS_VBLANK_IRQ && !(mdev->features & MIPLESS_FEATURE_IRQ))
		vblank->source = MIPLESS_VBLANK_POLL;
	vblank->enabled = true;
	vblank->frame_ns = crtc->dev->vblank[drm_crtc_index(crtc)].framedur_ns;
	vblank->last = ktime_get();
	mipless_display(mdev)->enable_vblank(mdev, true);
	mipless_vblank_schedule(vblank);
	spin_unlock_irqrestore(&vblank->lock, flags);

	drm_dev_exit(idx);
	return 0;
}

/* The timer is left to run out: its callback takes locks that the caller holds. */
void mipless_vblank_disable(struct drm_crtc *crtc)
{
	struct mipless_device *mdev = to_mipless(crtc->dev);
	struct mipless_vblank *vblank = &mdev->kms.vblank;
	unsigned long flags;

	spin_lock_irqsave(&vblank->lock, flags);
	if (vblank->enabled)
		mipless_display(mdev)->enable_vblank(mdev, false);
	vblank->enabled = false;
	spin_unlock_irqrestore(&vblank->lock, flags);
}

void mipless_vblank_stop(struct mipless_device *mdev)
{
	struct mipless_vblank *vblank = &mdev->kms.vblank;

	spin_lock_irq(&vblank->lock);
	vblank->enabled = false;
	spin_unlock_irq(&vblank->lock);
	hrtimer_cancel(&vblank->timer);
}

void mipless_vblank_init(struct mipless_vblank *vblank)
{
	spin_lock_init(&vblank->lock);
	hrtimer_init(&vblank->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	vblank->timer.function = mipless_vblank_timer;
}
