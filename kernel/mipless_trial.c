// SPDX-License-Identifier: MIT

/**
 * DOC: The trial job
 *
 * Many boards of the time have a slot that cannot master the bus, or an
 * interrupt that is routed nowhere. So at probe the driver runs a job that draws
 * nothing. If it does not get through by DMA, commands go by programmed I/O. If
 * it ends without its interrupt, the card is polled. The log says which.
 */

#include <linux/delay.h>

#include "mipless_drv.h"

/*
 * Each wait is a number of short sleeps with a look at the chip between them. A
 * deadline could pass while this thread, or a whole virtual machine, is not running.
 */
#define MIPLESS_TRIAL_LOOKS	250
#define MIPLESS_TRIAL_SLEEP_US	1000

static bool mipless_trial_sleep(unsigned int *looks)
{
	usleep_range(MIPLESS_TRIAL_SLEEP_US, 2 * MIPLESS_TRIAL_SLEEP_US);

	return ++*looks < MIPLESS_TRIAL_LOOKS;
}

static int mipless_trial_execute(struct mipless_device *mdev, const struct mipless_trial *trial)
{
	const struct mipless_engine_funcs *funcs = mdev->chip->funcs->engine;
	unsigned int looks = 0;
	u32 at = 0;

	while (at < trial->length) {
		u32 taken = funcs->feed(mdev, trial->words + at, trial->length - at);

		if (!taken && !mipless_trial_sleep(&looks))
			return -ETIMEDOUT;
		at += taken;
	}

	/* The idle hook may acknowledge the event, so it is not called before the handler is. */
	for (looks = 0; trial->events & ~READ_ONCE(mdev->irq.seen); ) {
		funcs->position(mdev);
		if (!mipless_trial_sleep(&looks))
			break;
	}

	for (looks = 0; !funcs->idle(mdev); )
		if (!mipless_trial_sleep(&looks))
			return -ETIMEDOUT;

	if (funcs->end_trial && !funcs->end_trial(mdev))
		return -EIO;

	return trial->events & ~READ_ONCE(mdev->irq.seen) ? -ENXIO : 0;
}

/* Returns -ENXIO if only the interrupt failed. After any error the chip must be stopped. */
int mipless_trial_run(struct mipless_device *mdev)
{
	const struct mipless_engine_funcs *funcs = mdev->chip->funcs->engine;
	static const struct mipless_job no_buffers;
	struct mipless_trial trial = {};
	int ret;

	if (!funcs->begin_trial || !(mdev->features & (MIPLESS_FEATURE_DMA | MIPLESS_FEATURE_IRQ)))
		return 0;

	mutex_lock(&mdev->engine.lock);
	WRITE_ONCE(mdev->irq.seen, 0);
	mdev->engine.job = &no_buffers;
	funcs->begin_trial(mdev, &trial);
	if (!(mdev->features & MIPLESS_FEATURE_IRQ))
		trial.events = 0;
	ret = mipless_trial_execute(mdev, &trial);
	mdev->engine.job = NULL;
	/* The counters are of clients' jobs. */
	mdev->engine.irqs = 0;
	mutex_unlock(&mdev->engine.lock);

	return ret;
}
