// SPDX-License-Identifier: MIT
/* The submit ioctl: copy the request, place its buffers, check its stream, queue it. */

#include <drm/drm_file.h>
#include <drm/drm_print.h>
#include <drm/drm_syncobj.h>

#include "mipless_bo.h"
#include "mipless_drv.h"

/**
 * struct mipless_submit - what is needed only during the ioctl
 * @args: the request
 * @file: its sender
 * @job: being built
 * @objs: the job's buffers again, as the locking helper wants them
 * @relocs: the kernel's copy
 * @out_sync: gets the job's fence, or NULL
 */
struct mipless_submit {
	struct drm_mipless_submit *args;
	struct drm_file *file;
	struct mipless_job *job;
	struct drm_gem_object **objs;
	u32 *relocs;
	struct drm_syncobj *out_sync;
};

static int mipless_submit_add_bo(struct mipless_submit *submit,
				 const struct drm_mipless_submit_bo *entry)
{
	struct mipless_job *job = submit->job;
	u32 index = job->bo_count;
	struct drm_gem_object *obj;
	u32 i;

	if (entry->flags & ~MIPLESS_SUBMIT_BO_WRITE)
		return -EINVAL;

	obj = drm_gem_object_lookup(submit->file, entry->handle);
	if (!obj)
		return -ENOENT;

	submit->objs[index] = obj;
	job->bos[index] = to_mipless_bo(obj);
	job->placed[index].writable = entry->flags & MIPLESS_SUBMIT_BO_WRITE;
	job->bo_count++;

	for (i = 0; i < index; i++)
		if (submit->objs[i] == obj)
			return -EINVAL;

	return 0;
}

static int mipless_submit_get_bos(struct mipless_submit *submit)
{
	struct drm_mipless_submit_bo __user *entries = u64_to_user_ptr(submit->args->bos);
	struct mipless_job *job = submit->job;
	u32 count = submit->args->bo_count;
	int ret = 0;
	u32 i;

	submit->objs = kvcalloc(count, sizeof(*submit->objs), GFP_KERNEL);
	job->bos = kvcalloc(count, sizeof(*job->bos), GFP_KERNEL);
	job->placed = kvcalloc(count, sizeof(*job->placed), GFP_KERNEL);
	if (!submit->objs || !job->bos || !job->placed)
		return -ENOMEM;

	for (i = 0; i < count && !ret; i++) {
		struct drm_mipless_submit_bo entry;

		if (copy_from_user(&entry, &entries[i], sizeof(entry)))
			return -EFAULT;
		ret = mipless_submit_add_bo(submit, &entry);
	}

	return ret;
}

static int mipless_submit_copy_words(u32 **words, u64 pointer, u32 count)
{
	/* Unlike vmemdup_user(), this charges the client's cgroup. */
	*words = kvmalloc_array(count, sizeof(u32), GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!*words)
		return -ENOMEM;

	return copy_from_user(*words, u64_to_user_ptr(pointer), count * sizeof(u32)) ? -EFAULT : 0;
}

static int mipless_submit_get_syncs(struct mipless_submit *submit)
{
	const struct drm_mipless_submit *args = submit->args;
	struct dma_fence *fence;
	int ret;

	if (args->out_sync) {
		submit->out_sync = drm_syncobj_find(submit->file, args->out_sync);
		if (!submit->out_sync)
			return -ENOENT;
	}
	if (!args->in_sync)
		return 0;

	ret = drm_syncobj_find_fence(submit->file, args->in_sync, 0, 0, &fence);
	if (ret)
		return ret;

	return drm_sched_job_add_dependency(&submit->job->base, fence);
}

/* All reads of client memory end here: a fault on one must find no lock of ours held. */
static int mipless_submit_copy(struct mipless_submit *submit)
{
	const struct drm_mipless_submit *args = submit->args;
	struct mipless_job *job = submit->job;
	int ret;

	job->length = args->stream_size / sizeof(u32);
	ret = mipless_submit_copy_words(&job->stream, args->stream, job->length);
	if (ret)
		return ret;

	ret = mipless_submit_copy_words(&submit->relocs, args->relocs, args->reloc_count);
	if (ret)
		return ret;

	ret = mipless_submit_get_bos(submit);
	if (ret)
		return ret;

	return mipless_submit_get_syncs(submit);
}

static int mipless_submit_begin_access(struct mipless_job *job)
{
	for (; job->accessed < job->bo_count; job->accessed++) {
		int ret = mipless_bo_begin_cpu_access(job->bos[job->accessed],
						      job->placed[job->accessed].writable);

		if (ret)
			return ret;
	}

	return 0;
}

static int mipless_submit_check(struct mipless_submit *submit)
{
	struct mipless_job *job = submit->job;
	struct mipless_device *mdev = job->mdev;
	struct mipless_check check = {
		.stream = job->stream,
		.length = job->length,
		.relocs = submit->relocs,
		.reloc_count = submit->args->reloc_count,
		.bos = job->placed,
		.bo_count = job->bo_count,
		.memory_size = mdev->memory.domains[MIPLESS_DOMAIN_COLOR]->size,
		.features = mdev->features,
	};
	int ret;
	u32 i;

	for (i = 0; i < job->bo_count; i++) {
		const struct mipless_bo *bo = job->bos[i];

		job->placed[i].address = bo->heap->base + bo->node.start;
		job->placed[i].size = bo->base.size;
		job->placed[i].domain = bo->domain;
	}

	ret = mipless_check_stream(mdev->chip->checker, &check);
	if (ret) {
		if (check.error_at < check.length)
			submit->args->error_offset = check.error_at * sizeof(u32);
		drm_dbg(&mdev->drm, "stream refused at word %u: %s\n", check.error_at, check.error);
	}

	return ret;
}

static void mipless_submit_push(struct mipless_submit *submit)
{
	struct mipless_job *job = submit->job;
	struct dma_fence *fence = mipless_job_arm(job);
	u32 i;

	for (i = 0; i < job->bo_count; i++) {
		bool write = job->placed[i].writable;

		dma_resv_add_fence(submit->objs[i]->resv, fence,
				   write ? DMA_RESV_USAGE_WRITE : DMA_RESV_USAGE_READ);
		mipless_bo_claim(job->bos[i], write);
	}
	if (submit->out_sync)
		drm_syncobj_replace_fence(submit->out_sync, fence);

	drm_sched_entity_push_job(&job->base);
}

/* A client's own jobs run in order anyway. Waiting for them would leave the engine idle. */
static int mipless_submit_depend(struct mipless_job *job, struct dma_resv *resv, bool write)
{
	struct dma_resv_iter cursor;
	struct dma_fence *fence;
	int ret;

	dma_resv_for_each_fence(&cursor, resv, dma_resv_usage_rw(write), fence) {
		if (fence->context == job->client->context)
			continue;

		ret = drm_sched_job_add_dependency(&job->base, dma_fence_get(fence));
		if (ret)
			return ret;
	}

	return 0;
}

static int mipless_submit_step(struct mipless_memory *memory, void *data)
{
	struct mipless_submit *submit = data;
	struct mipless_job *job = submit->job;
	int ret;

	ret = mipless_memory_place(memory, job->bos, job->bo_count);
	if (!ret)
		ret = mipless_submit_check(submit);
	if (!ret)
		mipless_submit_push(submit);

	return ret;
}

/* With the buffers reserved. On success the job belongs to the scheduler. */
static int mipless_submit_queue(struct mipless_submit *submit)
{
	struct mipless_job *job = submit->job;
	int ret;
	u32 i;

	for (i = 0; i < job->bo_count; i++) {
		ret = dma_resv_reserve_fences(submit->objs[i]->resv, 1);
		if (ret)
			return ret;

		ret = mipless_submit_depend(job, submit->objs[i]->resv, job->placed[i].writable);
		if (ret)
			return ret;
	}

	return mipless_memory_run_in_turn(&job->mdev->memory, mipless_submit_step, submit);
}

static int mipless_submit_reserve(struct mipless_submit *submit)
{
	u32 count = submit->job->bo_count;
	struct ww_acquire_ctx ticket;
	int ret;
	u32 i;

	ret = drm_gem_lock_reservations(submit->objs, count, &ticket);
	if (ret)
		return ret;

	/* The job may end, and drop its references, before the buffers are unlocked. */
	for (i = 0; i < count; i++)
		drm_gem_object_get(submit->objs[i]);

	ret = mipless_submit_queue(submit);

	drm_gem_unlock_reservations(submit->objs, count, &ticket);
	for (i = 0; i < count; i++)
		drm_gem_object_put(submit->objs[i]);

	return ret;
}

int mipless_submit_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_mipless_submit *args = data;
	struct mipless_submit submit = { .args = args, .file = file };
	int ret;

	args->error_offset = ~0U;
	if (args->flags || args->pad || args->stream_size % sizeof(u32))
		return -EINVAL;
	if (args->stream_size > MIPLESS_MAX_STREAM_SIZE || args->bo_count > MIPLESS_MAX_BOS)
		return -E2BIG;
	if (args->reloc_count > args->stream_size / sizeof(u32))
		return -EINVAL;

	ret = mipless_engine_ready(to_mipless(drm));
	if (ret)
		return ret;

	submit.job = mipless_job_create(to_mipless(drm), file);
	if (IS_ERR(submit.job))
		return PTR_ERR(submit.job);

	ret = mipless_submit_copy(&submit);
	if (!ret)
		ret = mipless_submit_begin_access(submit.job);
	if (!ret)
		ret = mipless_submit_reserve(&submit);
	if (ret)
		mipless_job_destroy(submit.job);

	if (submit.out_sync)
		drm_syncobj_put(submit.out_sync);
	kvfree(submit.relocs);
	kvfree(submit.objs);

	return ret;
}
