// SPDX-License-Identifier: MIT
/* Clients, their jobs and the jobs' fences. */

#include <drm/drm_file.h>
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

void mipless_client_put(struct mipless_client *client)
{
	kref_put(&client->refcount, mipless_client_release);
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
	INIT_LIST_HEAD(&client->pending);
	sema_init(&client->slots, MIPLESS_QUEUE_DEPTH);
	client->context = dma_fence_context_alloc(1);
	file->driver_priv = client;

	return 0;
}

void mipless_client_close(struct drm_device *drm, struct drm_file *file)
{
	struct mipless_client *client = file->driver_priv;

	WRITE_ONCE(client->deadline, (jiffies + mipless_engine_patience()) ?: 1);
	drm_sched_entity_destroy(&client->entity);
	mipless_client_put(client);
}

static void mipless_job_signal(struct mipless_job *job, int error)
{
	list_del_init(&job->link);
	if (error) {
		atomic_inc(&job->client->failed_jobs);
		dma_fence_set_error(job->fence, error);
	}
	dma_fence_signal(job->fence);
}

/*
 * Does nothing to a job that has ended. The scheduler drops a dead client's jobs
 * from work items that can overtake each other, but the fences of a timeline must
 * signal in order, so any older job ends first. It cannot be running: none is
 * dropped before the last that started has ended.
 */
static void mipless_job_finish(struct mipless_job *job, int error)
{
	struct mipless_sched *sched = &job->mdev->sched;
	struct list_head *pending = &job->client->pending;

	spin_lock(&sched->lock);
	while (!list_empty(&job->link))
		mipless_job_signal(list_first_entry(pending, struct mipless_job, link), error);
	spin_unlock(&sched->lock);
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

	if (job->hang_state)
		mipless_dump_publish(job);
	kfree(job->hang_state);

	drm_sched_job_cleanup(&job->base);
	if (job->fence->ops)
		dma_fence_put(job->fence);
	else
		kfree(job->fence);

	for (i = 0; i < job->accessed; i++)
		mipless_bo_end_cpu_access(job->bos[i], job->placed[i].writable);
	for (i = 0; i < job->bo_count; i++)
		drm_gem_object_put(&job->bos[i]->base);
	kvfree(job->bos);
	kvfree(job->placed);
	kvfree(job->stream);

	up(&job->client->slots);
	mipless_client_put(job->client);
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

	job->fence = &fence->base;
	job->mdev = mdev;
	job->client = client;
	get_task_comm(job->comm, current);
	job->pid = task_tgid_nr(current);
	INIT_WORK(&job->run_work, mipless_job_run_work);
	INIT_WORK(&job->free_work, mipless_job_free_work);
	kref_get(&client->refcount);
	atomic_inc(&mdev->sched.jobs);

	return job;
}

static void mipless_fence_init(struct mipless_fence *fence, u64 context, u64 seqno)
{
	struct dma_fence *stub = dma_fence_get_stub();

	spin_lock_init(&fence->lock);
#ifdef CONFIG_LOCKDEP
	/* A lock class of our own would go with the module too. */
	lockdep_copy_map(&fence->lock.dep_map, &stub->lock->dep_map);
#endif
	dma_fence_init(&fence->base, stub->ops, &fence->lock, context, seqno);
	dma_fence_put(stub);
}

/* Returns the job's fence. The caller must push the job before it drops the memory lock. */
struct dma_fence *mipless_job_arm(struct mipless_job *job)
{
	struct mipless_fence *fence = container_of(job->fence, struct mipless_fence, base);

	lockdep_assert_held(&job->mdev->memory.lock);

	mipless_fence_init(fence, job->client->context, ++job->client->seqno);
	drm_sched_job_arm(&job->base);

	spin_lock(&job->mdev->sched.lock);
	list_add_tail(&job->link, &job->client->pending);
	spin_unlock(&job->mdev->sched.lock);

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

	/* For a job that ran, this only waits until its worker has let go of it. */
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

	spin_lock_init(&sched->lock);
	init_waitqueue_head(&sched->drained);

	/* With DMA the worker mostly sleeps, and the chip stands still while it is kept waiting. */
	ret = mipless_sched_add_wq(drm, &sched->run_wq, "run", WQ_MEM_RECLAIM |
				   (mdev->features & MIPLESS_FEATURE_DMA ? WQ_HIGHPRI : 0));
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
