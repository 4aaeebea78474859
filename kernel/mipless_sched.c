// SPDX-License-Identifier: MIT
/* Clients, their jobs and the jobs' fences. */

#include <drm/drm_managed.h>

#include "mipless_bo.h"
#include "mipless_compat.h"
#include "mipless_drv.h"

/* Bounds the kernel memory that one client's streams can take. */
#define MIPLESS_QUEUE_DEPTH	16

/*
 * A sync file can outlive both the card and this module. The scheduler's fences
 * point into the first and any ops of ours would point into the second, so the
 * fence that clients see carries its own lock and the core's plain ops.
 */
struct mipless_fence {
	struct dma_fence base;	/* first, for dma_fence_free() */
	spinlock_t lock;	/* of base */
};

static struct mipless_job *to_mipless_job(struct drm_sched_job *base)
{
	return container_of(base, struct mipless_job, base);
}

static void mipless_client_release(struct kref *refcount)
{
	kfree(container_of(refcount, struct mipless_client, refcount));
}

int mipless_client_open(struct drm_device *drm, struct drm_file *file)
{
	struct drm_gpu_scheduler *sched = &to_mipless(drm)->sched.base;
	struct mipless_client *client;
	int ret;

	client = kzalloc(sizeof(*client), GFP_KERNEL);
	if (!client)
		return -ENOMEM;

	ret = drm_sched_entity_init(&client->entity, DRM_SCHED_PRIORITY_NORMAL, &sched, 1, NULL);
	if (ret) {
		kfree(client);
		return ret;
	}

	kref_init(&client->refcount);
	sema_init(&client->slots, MIPLESS_QUEUE_DEPTH);
	client->context = dma_fence_context_alloc(1);
	file->driver_priv = client;

	return 0;
}

void mipless_client_close(struct drm_device *drm, struct drm_file *file)
{
	struct mipless_client *client = file->driver_priv;

	drm_sched_entity_destroy(&client->entity);
	kref_put(&client->refcount, mipless_client_release);
}

/* The job may be freed as soon as its fence signals. */
static void mipless_job_finish(struct mipless_job *job, int error)
{
	struct dma_fence *fence = dma_fence_get(job->fence);

	if (error) {
		atomic_inc(&job->client->failed_jobs);
		dma_fence_set_error(fence, error);
	}
	dma_fence_signal(fence);
	dma_fence_put(fence);
}

static void mipless_job_run_work(struct work_struct *work)
{
	struct mipless_job *job = container_of(work, struct mipless_job, run_work);
	bool cookie = dma_fence_begin_signalling();

	mipless_job_finish(job, mipless_engine_run(job->mdev, job));
	dma_fence_end_signalling(cookie);
}

void mipless_job_destroy(struct mipless_job *job)
{
	struct mipless_sched *sched = &job->mdev->sched;
	u32 i;

	drm_sched_job_cleanup(&job->base);
	if (job->fence->ops)
		dma_fence_put(job->fence);
	else
		kfree(job->fence);

	for (i = 0; i < job->bo_count; i++)
		drm_gem_object_put(&job->bos[i]->base);
	kvfree(job->bos);
	kvfree(job->placed);
	kvfree(job->stream);

	up(&job->client->slots);
	kref_put(&job->client->refcount, mipless_client_release);
	kfree(job);

	if (atomic_dec_and_test(&sched->jobs))
		wake_up_all(&sched->drained);
}

static void mipless_job_free_work(struct work_struct *work)
{
	mipless_job_destroy(container_of(work, struct mipless_job, free_work));
}

/* Waits while the client's queue is full. */
struct mipless_job *mipless_job_create(struct mipless_device *mdev, struct drm_file *file)
{
	struct mipless_client *client = file->driver_priv;
	struct mipless_fence *fence;
	struct mipless_job *job;
	int ret = -ENOMEM;

	if (down_interruptible(&client->slots))
		return ERR_PTR(-ERESTARTSYS);

	job = kzalloc(sizeof(*job), GFP_KERNEL);
	fence = kzalloc(sizeof(*fence), GFP_KERNEL);
	if (job && fence)
		ret = mipless_drm_sched_job_init(&job->base, &client->entity, file);
	if (ret) {
		kfree(fence);
		kfree(job);
		up(&client->slots);
		return ERR_PTR(ret);
	}

	spin_lock_init(&fence->lock);
	job->fence = &fence->base;
	job->mdev = mdev;
	job->client = client;
	get_task_comm(job->comm, current);
	INIT_WORK(&job->run_work, mipless_job_run_work);
	INIT_WORK(&job->free_work, mipless_job_free_work);
	kref_get(&client->refcount);
	atomic_inc(&mdev->sched.jobs);

	return job;
}

/* Returns the job's fence. The caller must push the job before it drops the memory lock. */
struct dma_fence *mipless_job_arm(struct mipless_job *job)
{
	struct mipless_fence *fence = container_of(job->fence, struct mipless_fence, base);
	struct dma_fence *stub = dma_fence_get_stub();

	lockdep_assert_held(&job->mdev->memory.lock);

	dma_fence_init(&fence->base, stub->ops, &fence->lock, job->client->context,
		       ++job->client->seqno);
	dma_fence_put(stub);
	drm_sched_job_arm(&job->base);

	return job->fence;
}

static struct dma_fence *mipless_sched_run_job(struct drm_sched_job *base)
{
	struct mipless_job *job = to_mipless_job(base);
	struct dma_fence *fence = dma_fence_get(job->fence);

	queue_work(job->mdev->sched.run_wq, &job->run_work);

	return fence;
}

static void mipless_sched_free_job(struct drm_sched_job *base)
{
	struct mipless_job *job = to_mipless_job(base);

	/* The scheduler drops the queued jobs of a client that was killed. */
	if (!dma_fence_is_signaled(job->fence))
		mipless_job_finish(job, -ECANCELED);

	queue_work(job->mdev->sched.free_wq, &job->free_work);
}

/* There is no timedout_job: the engine's worker sees a hang itself, and ends the job. */
static const struct drm_sched_backend_ops mipless_sched_ops = {
	.run_job = mipless_sched_run_job,
	.free_job = mipless_sched_free_job,
};

void mipless_sched_drain(struct mipless_sched *sched)
{
	wait_event(sched->drained, !atomic_read(&sched->jobs));
}

static void mipless_sched_fini(struct drm_device *drm, void *data)
{
	struct mipless_sched *sched = data;

	mipless_sched_drain(sched);
	drm_sched_fini(&sched->base);
}

static void mipless_sched_destroy_wq(struct drm_device *drm, void *wq)
{
	destroy_workqueue(wq);
}

static int mipless_sched_add_wq(struct drm_device *drm, struct workqueue_struct **wq,
				const char *name, unsigned int flags)
{
	*wq = alloc_ordered_workqueue("mipless-%s", flags, name);
	if (!*wq)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, mipless_sched_destroy_wq, *wq);
}

int mipless_sched_init(struct mipless_device *mdev)
{
	struct mipless_sched *sched = &mdev->sched;
	struct drm_device *drm = &mdev->drm;
	int ret;

	init_waitqueue_head(&sched->drained);

	ret = mipless_sched_add_wq(drm, &sched->run_wq, "run", WQ_MEM_RECLAIM);
	if (ret)
		return ret;

	ret = mipless_sched_add_wq(drm, &sched->free_wq, "free", 0);
	if (ret)
		return ret;

	ret = mipless_drm_sched_init(&sched->base, &mipless_sched_ops, "mipless", drm->dev);
	if (ret)
		return ret;

	return drmm_add_action_or_reset(drm, mipless_sched_fini, sched);
}
