// SPDX-License-Identifier: MIT

/**
 * DOC: Waiting for a busy buffer
 *
 * A buffer can move only while it has no jobs, and a job can run for minutes. So
 * nobody waits for one under the memory lock, which flips and frees need. An
 * operation that meets a busy buffer drops the lock, waits, and starts again.
 * Meanwhile it holds off new submissions, or they could keep the buffer busy for ever.
 */

#include <linux/dma-resv.h>

#include "mipless_bo.h"
#include "mipless_heap.h"

/*
 * For a step of mipless_memory_run(), which must pass -EBUSY on. Jobs are added
 * under the memory lock, so an idle buffer stays idle until the step returns.
 */
int mipless_memory_need_idle(struct mipless_memory *memory, struct mipless_bo *bo)
{
	struct dma_resv_iter cursor;
	struct dma_fence *fence;

	lockdep_assert_held(&memory->lock);

	/* The unlocked iterator skips fences that have signalled. */
	dma_resv_iter_begin(&cursor, bo->base.resv, DMA_RESV_USAGE_BOOKKEEP);
	fence = dma_fence_get(dma_resv_iter_first_unlocked(&cursor));
	dma_resv_iter_end(&cursor);
	if (!fence)
		return 0;

	memory->busy = fence;
	return -EBUSY;
}

static int mipless_memory_try(struct mipless_memory *memory, mipless_memory_step *step, void *data,
			      struct dma_fence **busy)
{
	int ret;

	*busy = NULL;
	if (mutex_lock_interruptible(&memory->lock))
		return -ERESTARTSYS;

	ret = step(memory, data);
	swap(*busy, memory->busy);
	mutex_unlock(&memory->lock);

	return ret;
}

/* Like mipless_memory_run(), for a step that adds a job. It queues behind any waiter. */
int mipless_memory_run_in_turn(struct mipless_memory *memory, mipless_memory_step *step, void *data)
{
	struct dma_fence *busy;
	int ret;

	if (mutex_lock_interruptible(&memory->submit_lock))
		return -ERESTARTSYS;

	do {
		ret = mipless_memory_try(memory, step, data, &busy);
		if (busy)
			ret = dma_fence_wait(busy, true);
		dma_fence_put(busy);
	} while (busy && !ret);
	mutex_unlock(&memory->submit_lock);

	return ret;
}

/* Calls @step under the memory lock, as often as it takes to meet no busy buffer. */
int mipless_memory_run(struct mipless_memory *memory, mipless_memory_step *step, void *data)
{
	struct dma_fence *busy;
	int ret = mipless_memory_try(memory, step, data, &busy);

	if (!busy)
		return ret;

	dma_fence_put(busy);
	return mipless_memory_run_in_turn(memory, step, data);
}
