/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_ENGINE_H
#define MIPLESS_ENGINE_H

#include <linux/completion.h>
#include <linux/mutex.h>
#include <linux/string.h>

#include <asm/byteorder.h>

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
 * @wedged: the last reset failed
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
	bool wedged;
};

/* How many of a checked stream's words fit in @room, if no packet may be cut. */
static inline u32 mipless_whole_packets(const u32 *words, u32 count, u32 room,
					u32 (*packet_words)(u32 header))
{
	u32 length = 0;

	if (count <= room)
		return count;

	while (length + packet_words(words[length]) <= room)
		length += packet_words(words[length]);

	return length;
}

static inline void mipless_copy_batch(__le32 *buffer, const u32 *words, u32 count)
{
	memcpy(buffer, words, count * sizeof(*words));
	cpu_to_le32_array((__force u32 *)buffer, count);
}

void mipless_engine_init(struct mipless_engine *engine);
unsigned long mipless_engine_patience(void);
int mipless_engine_ready(struct mipless_device *mdev);
int mipless_engine_run(struct mipless_device *mdev, struct mipless_job *job);
void mipless_engine_irq(struct mipless_device *mdev);
void mipless_engine_unplug(struct mipless_device *mdev);
int mipless_trial_run(struct mipless_device *mdev);
void mipless_dump_capture(struct mipless_job *job, u32 fed);
void mipless_dump_publish(struct mipless_job *job);

#endif
