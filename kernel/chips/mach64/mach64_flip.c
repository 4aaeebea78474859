// SPDX-License-Identifier: MIT
/*
 * The CRTC takes a new start address at once, even in mid-frame. So a flip is
 * written when the next vertical blank is acknowledged, before anyone is told of it.
 * Polling can notice that blank too late, so a timer also aims at it by the beam.
 */

#include "mach64_drv.h"

static void mach64_flip_finish(struct mach64 *mach64)
{
	struct mach64_flip *flip = &mach64->flip;
	unsigned long flags;

	spin_lock_irqsave(&flip->lock, flags);
	if (flip->pending)
		mach64_write(mach64, MACH64_CRTC_OFF_PITCH, flip->off_pitch);
	flip->pending = false;
	spin_unlock_irqrestore(&flip->lock, flags);
}

static enum hrtimer_restart mach64_flip_timer(struct hrtimer *timer)
{
	mach64_flip_finish(container_of(timer, struct mach64, flip.timer));

	return HRTIMER_NORESTART;
}

u32 mach64_ack(struct mipless_device *mdev, u32 events)
{
	events = mipless_irq_ack(mdev, events);
	if (events & MIPLESS_EVENT_VBLANK)
		mach64_flip_finish(to_mach64(mdev));

	return events;
}

/* To a quarter of the way into the next blank, as the pixel clock is not exact. */
static u64 mach64_flip_delay(struct mach64 *mach64)
{
	u32 lines = mach64_read(mach64, MACH64_CRTC_V_TOTAL_DISP);
	u32 total = FIELD_GET(MACH64_V_TOTAL, lines) + 1;
	u32 shown = FIELD_GET(MACH64_V_DISP, lines) + 1;
	u32 now = FIELD_GET(MACH64_VLINE_NOW, mach64_read(mach64, MACH64_CRTC_VLINE)) % total;

	return mul_u32_u32((now < shown ? 0 : total) + shown - now + (total - shown) / 4,
			   mach64->flip.line_ns);
}

void mach64_flip_queue(struct mipless_device *mdev, u32 off_pitch)
{
	struct mach64 *mach64 = to_mach64(mdev);
	struct mach64_flip *flip = &mach64->flip;

	if (off_pitch == flip->off_pitch)
		return;

	/* A blank that is latched already may be over. */
	mipless_vblank_catch_up(mdev);

	spin_lock_irq(&flip->lock);
	flip->off_pitch = off_pitch;
	flip->pending = true;
	hrtimer_start(&flip->timer, mach64_flip_delay(mach64), HRTIMER_MODE_REL);
	spin_unlock_irq(&flip->lock);
}

void mach64_flip_cancel(struct mach64_flip *flip)
{
	spin_lock_irq(&flip->lock);
	flip->pending = false;
	spin_unlock_irq(&flip->lock);
	hrtimer_cancel(&flip->timer);
}

void mach64_flip_now(struct mach64 *mach64, u32 off_pitch)
{
	mach64_flip_cancel(&mach64->flip);
	mach64->flip.off_pitch = off_pitch;
	mach64_write(mach64, MACH64_CRTC_OFF_PITCH, off_pitch);
}

void mach64_flip_init(struct mach64_flip *flip)
{
	spin_lock_init(&flip->lock);
	hrtimer_init(&flip->timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	flip->timer.function = mach64_flip_timer;
}
