// SPDX-License-Identifier: MIT

/**
 * DOC: Running a job
 *
 * These chips write no sequence numbers and their rings are smaller than a
 * stream, so one worker feeds a job piece by piece and waits until the engine is
 * idle. The interrupt only cuts its waits short: if one is lost, a timer ends
 * the wait. A job has hung when the engine makes no progress for ``hang_ms``,
 * however long it has run. Once its file is closed, it has only that long to end.
 *
 * If a reset fails, the engine may still be writing to memory, and lacks the fixed
 * state that the checker's proofs assume. Each later job then tries another reset,
 * and until one works no job runs and no buffer is placed for one.
 */

#include <linux/delay.h>
#include <linux/moduleparam.h>

#include <drm/drm_drv.h>
#include <drm/drm_print.h>

#include "mipless_bo.h"
#include "mipless_drv.h"

#define MIPLESS_IRQ_WAIT_MS	20
#define MIPLESS_POLL_US		250
#define MIPLESS_POLL_SLACK_US	50
#define MIPLESS_MIN_HANG_MS	100U
#define MIPLESS_MAX_HANG_MS	60000U

static unsigned int mipless_hang_ms = 2000;

static int mipless_set_hang_ms(const char *value, const struct kernel_param *param)
{
	return param_set_uint_minmax(value, param, MIPLESS_MIN_HANG_MS, MIPLESS_MAX_HANG_MS);
}

module_param_call(hang_ms, mipless_set_hang_ms, param_get_uint, &mipless_hang_ms, 0644);
MODULE_PARM_DESC(hang_ms, "Reset after this many ms without progress, 100-60000 (default: 2000)");

void mipless_engine_irq(struct mipless_device *mdev)
{
	mdev->engine.irqs++;
	complete(&mdev->engine.event);
}

static void mipless_engine_wait(struct mipless_device *mdev)
{
	const struct mipless_engine_funcs *funcs = mdev->chip->funcs->engine;
	struct mipless_engine *engine = &mdev->engine;

	reinit_completion(&engine->event);
	if (!(mdev->features & MIPLESS_FEATURE_IRQ) || !funcs->arm || !funcs->arm(mdev)) {
		usleep_range(MIPLESS_POLL_US, MIPLESS_POLL_US + MIPLESS_POLL_SLACK_US);
		engine->polls++;
		return;
	}

	/* An engine that finished before it was armed raises nothing, so look again. */
	if (!funcs->idle(mdev) &&
	    !wait_for_completion_timeout(&engine->event, msecs_to_jiffies(MIPLESS_IRQ_WAIT_MS)))
		engine->polls++;
}

unsigned long mipless_engine_patience(void)
{
	return msecs_to_jiffies(READ_ONCE(mipless_hang_ms));
}

static void mipless_engine_hung(struct mipless_device *mdev, struct mipless_job *job, u32 fed)
{
	drm_notice(&mdev->drm, "resetting the engine: a job of %s[%d] hung\n", job->comm, job->pid);
	atomic_inc(&mdev->engine.resets);
	atomic_inc(&job->client->hung_jobs);
	mipless_dump_capture(job, fed);
}

static int mipless_engine_execute(struct mipless_device *mdev, struct mipless_job *job)
{
	const struct mipless_engine_funcs *funcs = mdev->chip->funcs->engine;
	unsigned long patience = mipless_engine_patience();
	unsigned long progress_at = jiffies;
	const u32 *words = job->stream;
	u32 left = job->length;
	u32 position = 0;

	while (!drm_dev_is_unplugged(&mdev->drm)) {
		/* Read first: being preempted after a look at the chip is no hang. */
		unsigned long now = jiffies;
		u32 taken = left ? funcs->feed(mdev, words, left) : 0;
		u32 previous = position;

		if (taken) {
			words += taken;
			left -= taken;
			mdev->engine.words += taken;
			progress_at = jiffies;
		} else if (!left && funcs->idle(mdev)) {
			return 0;
		}

		if (mipless_client_expired(job->client))
			return -ECANCELED;
		if (taken) {
			cond_resched();
			continue;
		}

		position = funcs->position(mdev);
		if (position != previous) {
			progress_at = jiffies;
		} else if (time_after(now, progress_at + patience)) {
			mipless_engine_hung(mdev, job, job->length - left);
			return -ETIMEDOUT;
		}

		mipless_engine_wait(mdev);
	}

	return -ENODEV;
}

static void mipless_engine_reset(struct mipless_device *mdev)
{
	bool wedged = mdev->chip->funcs->engine->reset(mdev);

	if (wedged && !mdev->engine.wedged)
		drm_warn(&mdev->drm,
			 "the engine is still busy after a reset, so jobs are refused\n");
	else if (!wedged && mdev->engine.wedged)
		drm_notice(&mdev->drm, "the engine works again\n");
	WRITE_ONCE(mdev->engine.wedged, wedged);
}

static int mipless_engine_ready_locked(struct mipless_device *mdev)
{
	/* The lock stands in for drm_dev_enter(), whose readers must be brief. */
	lockdep_assert_held(&mdev->engine.lock);
	if (drm_dev_is_unplugged(&mdev->drm))
		return -ENODEV;

	if (mdev->engine.wedged)
		mipless_engine_reset(mdev);

	return mdev->engine.wedged ? -EIO : 0;
}

/* Before a job's buffers are placed. Waits only if the last reset failed. */
int mipless_engine_ready(struct mipless_device *mdev)
{
	int ret;

	if (!READ_ONCE(mdev->engine.wedged))
		return 0;

	if (mutex_lock_interruptible(&mdev->engine.lock))
		return -ERESTARTSYS;
	ret = mipless_engine_ready_locked(mdev);
	mutex_unlock(&mdev->engine.lock);

	return ret;
}

static int mipless_engine_run_locked(struct mipless_device *mdev, struct mipless_job *job)
{
	int ret;
	u32 i;

	if (mipless_client_expired(job->client))
		return -ECANCELED;

	for (i = 0; i < job->bo_count; i++)
		mipless_bo_begin_job(job->bos[i]);

	/* Uploads may still sit in the CPU's write-combining buffers. */
	wmb();

	mdev->engine.jobs++;
	mdev->engine.job = job;
	ret = mipless_engine_execute(mdev, job);
	mdev->engine.job = NULL;
	if (ret) {
		mipless_engine_reset(mdev);
		return ret;
	}

	for (i = 0; i < job->bo_count; i++)
		if (job->placed[i].writable)
			mipless_bo_end_write(job->bos[i]);

	return 0;
}

/* On return the chip has let go of the job's buffers, unless the engine is wedged. */
int mipless_engine_run(struct mipless_device *mdev, struct mipless_job *job)
{
	int ret;

	mutex_lock(&mdev->engine.lock);
	ret = mipless_engine_ready_locked(mdev) ?: mipless_engine_run_locked(mdev, job);
	mutex_unlock(&mdev->engine.lock);

	return ret;
}

/* After drm_dev_unplug(): wait for the running job to give up. No other will start. */
void mipless_engine_unplug(struct mipless_device *mdev)
{
	mutex_lock(&mdev->engine.lock);
	mutex_unlock(&mdev->engine.lock);
}

void mipless_engine_init(struct mipless_engine *engine)
{
	mutex_init(&engine->lock);
	init_completion(&engine->event);
}
