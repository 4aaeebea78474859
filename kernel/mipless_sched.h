/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_SCHED_H
#define MIPLESS_SCHED_H

#include <linux/sched.h>
#include <linux/semaphore.h>

#include <drm/gpu_scheduler.h>

#include "check/mipless_check.h"
#include "mipless_quota.h"

struct drm_device;
struct drm_file;
struct mipless_bo;
struct mipless_device;

/**
 * struct mipless_sched - a card's job queue. It outlives unbinding, as files do.
 * @base: picks the next job whose dependencies are met
 * @run_wq: runs the jobs that it picks, in order
 * @free_wq: frees finished jobs, which takes the memory lock
 * @lock: guards each &mipless_client.pending, and is held while fences signal
 * @jobs: jobs not yet freed
 * @drained: woken when @jobs reaches zero
 */
struct mipless_sched {
	struct drm_gpu_scheduler base;
	struct workqueue_struct *run_wq;
	struct workqueue_struct *free_wq;
	spinlock_t lock;	/* outside the fences' locks */
	atomic_t jobs;
	wait_queue_head_t drained;
};

/**
 * struct mipless_client - an open file
 * @refcount: the file, each of its jobs and each buffer that it made
 * @entity: its jobs, which run in order
 * @slots: how many more jobs it may queue
 * @context: timeline of its fences
 * @seqno: of its last fence. Under the memory lock.
 * @pending: jobs whose fences have yet to signal, oldest first
 * @quota: what its buffers take
 * @failed_jobs: jobs that ended in an error
 * @hung_jobs: those of them that hung the engine
 * @deadline: 0, or once the file is closed, the jiffy by which its jobs must end
 */
struct mipless_client {
	struct kref refcount;
	struct drm_sched_entity entity;
	struct semaphore slots;
	u64 context;
	u64 seqno;
	struct list_head pending;
	struct mipless_quota quota;
	atomic_t failed_jobs;
	atomic_t hung_jobs;
	unsigned long deadline;
};

static inline bool mipless_client_expired(const struct mipless_client *client)
{
	unsigned long deadline = READ_ONCE(client->deadline);

	return deadline && time_is_before_jiffies(deadline);
}

/**
 * struct mipless_job - one submission
 * @base: scheduler job
 * @mdev: the card
 * @client: its sender
 * @comm: the sender's name, for the log
 * @pid: the sender's process id, for the log
 * @hang_state: the engine's state as text, if the job hung
 * @fence: signalled when the job ends
 * @link: in &mipless_client.pending
 * @stream: the kernel's copy, checked and patched before the job is pushed
 * @length: words in @stream
 * @bos: referenced buffers
 * @placed: what the checker knows of each of @bos
 * @bo_count: entries in @bos and @placed
 * @accessed: how many of @bos are open for access by the CPU
 * @run_work: on &mipless_sched.run_wq
 * @free_work: on &mipless_sched.free_wq
 */
struct mipless_job {
	struct drm_sched_job base;
	struct mipless_device *mdev;
	struct mipless_client *client;
	char comm[TASK_COMM_LEN];
	pid_t pid;
	char *hang_state;
	struct dma_fence *fence;
	struct list_head link;
	u32 *stream;
	u32 length;
	struct mipless_bo **bos;
	struct mipless_check_bo *placed;
	u32 bo_count;
	u32 accessed;
	struct work_struct run_work;
	struct work_struct free_work;
};

int mipless_sched_init(struct mipless_device *mdev);
void mipless_sched_drain(struct mipless_sched *sched);
int mipless_client_open(struct drm_device *drm, struct drm_file *file);
void mipless_client_close(struct drm_device *drm, struct drm_file *file);
void mipless_client_put(struct mipless_client *client);
struct mipless_job *mipless_job_create(struct mipless_device *mdev, struct drm_file *file);
struct dma_fence *mipless_job_arm(struct mipless_job *job);
void mipless_job_destroy(struct mipless_job *job);

int mipless_submit_ioctl(struct drm_device *drm, void *data, struct drm_file *file);

#endif
