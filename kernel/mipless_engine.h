/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_ENGINE_H
#define MIPLESS_ENGINE_H

#include <linux/completion.h>
#include <linux/mutex.h>

struct mipless_device;
struct mipless_job;

/**
 * struct mipless_engine - the drawing engine
 * @lock: held while a job runs, or anything else uses the engine
 * @job: the running job
 * @event: completed by the engine's interrupt
 * @jobs: jobs run
 * @words: words fed to the chip
 * @polls: waits that a timer ended
 * @irqs: engine interrupts
 * @resets: hangs
 */
struct mipless_engine {
	struct mutex lock;	/* takes no other mutex inside */
	const struct mipless_job *job;
	struct completion event;
	unsigned long jobs;
	unsigned long words;
	unsigned long polls;
	unsigned long irqs;
	atomic_t resets;
};

void mipless_engine_init(struct mipless_engine *engine);
int mipless_engine_run(struct mipless_device *mdev, const struct mipless_job *job);
void mipless_engine_irq(struct mipless_device *mdev);
void mipless_engine_unplug(struct mipless_device *mdev);

#endif
