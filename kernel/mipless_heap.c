// SPDX-License-Identifier: MIT

/**
 * DOC: Placement
 *
 * A set of buffers is placed whenever its sizes, with what the screen shows, add
 * up to no more than the heap. Each step is taken only if the last one failed:
 *
 * 1. Use free space, or evict the buffers that have gone unused for longest.
 * 2. Evict all that the card has not written, and place the set afresh.
 * 3. Evict the rest too, but for the screen's buffers. That reads across the bus.
 * 4. Move the screen's buffers too. The screen is dark for the moment.
 *
 * The console does not count against a set. If both cannot fit, it stays dark
 * until such sets have stopped coming for a second.
 */

#include <linux/io.h>
#include <linux/nospec.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "mipless_bo.h"
#include "mipless_drv.h"

#define MIPLESS_RESTORE_DELAY	HZ

/**
 * struct mipless_set - buffers that must be on the card together
 * @bos: the buffers, in any heap
 * @count: entries in @bos
 * @next_frame: the set is about to replace what the screen shows
 */
struct mipless_set {
	struct mipless_bo **bos;
	u32 count;
	bool next_frame;
};

static struct mipless_device *memory_to_mipless(struct mipless_memory *memory)
{
	return container_of(memory, struct mipless_device, memory);
}

static bool mipless_bo_pinned(const struct mipless_bo *bo)
{
	return atomic_read(&bo->pins);
}

/* Freezable, so that a suspended card is left alone. */
static void mipless_restore_later(struct mipless_memory *memory)
{
	mod_delayed_work(system_freezable_wq, &memory->restore, MIPLESS_RESTORE_DELAY);
}

static void mipless_heap_remove(struct mipless_bo *bo)
{
	struct mipless_device *mdev = to_mipless(bo->base.dev);

	mipless_bo_move_out(bo);
	if (!bo->heap->fixed)
		drm_mm_remove_node(&bo->node);
	list_del_init(&bo->link);
	if (!mipless_bo_pinned(bo))
		return;

	/* The console comes last in the queue to return. */
	if (bo->console)
		list_add_tail(&bo->link, &bo->heap->displaced);
	else
		list_add(&bo->link, &bo->heap->displaced);
	mipless_plane_moved(mdev, bo);
	mipless_restore_later(&mdev->memory);
}

static int mipless_heap_evict(struct mipless_bo *bo)
{
	int ret = mipless_memory_need_idle(&to_mipless(bo->base.dev)->memory, bo);

	if (ret)
		return ret;

	mipless_heap_remove(bo);
	bo->heap->evictions++;

	return 0;
}

/* Colour buffers, which the screen may come to hold in place, keep to one end. */
static enum drm_mm_insert_mode mipless_heap_end(const struct mipless_bo *bo)
{
	return bo->domain == MIPLESS_DOMAIN_COLOR ? DRM_MM_INSERT_LOW : DRM_MM_INSERT_HIGH;
}

static int mipless_heap_insert(struct mipless_bo *bo)
{
	int ret = 0;

	if (!bo->heap->fixed)
		ret = drm_mm_insert_node_generic(&bo->heap->mm, &bo->node, bo->base.size, 0, 0,
						 mipless_heap_end(bo));
	if (ret)
		return ret;

	list_move_tail(&bo->link, &bo->heap->lru);
	mipless_bo_move_in(bo);
	if (mipless_bo_pinned(bo))
		mipless_plane_moved(to_mipless(bo->base.dev), bo);

	return 0;
}

/* Evict only those of the oldest buffers that together leave a hole big enough. */
static int mipless_heap_make_room(struct mipless_bo *bo)
{
	struct mipless_bo *victim, *next;
	struct drm_mm_scan scan;
	LIST_HEAD(victims);
	int ret = -ENOSPC;

	drm_mm_scan_init(&scan, &bo->heap->mm, bo->base.size, 0, 0, mipless_heap_end(bo));
	list_for_each_entry(victim, &bo->heap->lru, link) {
		if (victim->wanted || mipless_bo_pinned(victim))
			continue;

		list_add(&victim->scan_link, &victims);
		if (drm_mm_scan_add_block(&scan, &victim->node)) {
			ret = 0;
			break;
		}
	}

	list_for_each_entry_safe(victim, next, &victims, scan_link)
		if (!drm_mm_scan_remove_block(&scan, &victim->node))
			list_del(&victim->scan_link);

	list_for_each_entry(victim, &victims, scan_link)
		ret = ret ?: mipless_heap_evict(victim);

	return ret;
}

static int mipless_heap_fill(struct mipless_heap *heap, const struct mipless_set *set)
{
	u32 i;

	for (i = 0; i < set->count; i++) {
		struct mipless_bo *bo = set->bos[i];
		int ret;

		if (bo->heap != heap || bo->resident || !mipless_heap_insert(bo))
			continue;

		ret = mipless_heap_make_room(bo) ?: mipless_heap_insert(bo);
		if (ret)
			return ret;
	}

	return 0;
}

/* What a repack evicts, from the cheapest to the dearest. */
enum mipless_repack {
	MIPLESS_REPACK_CLEAN,
	MIPLESS_REPACK_UNPINNED,
	MIPLESS_REPACK_ALL,
};

static enum mipless_repack mipless_repack_needed(const struct mipless_bo *bo)
{
	if (mipless_bo_pinned(bo))
		return MIPLESS_REPACK_ALL;

	return READ_ONCE(bo->dirty) ? MIPLESS_REPACK_UNPINNED : MIPLESS_REPACK_CLEAN;
}

static int mipless_heap_repack(struct mipless_memory *memory, struct mipless_heap *heap,
			       const struct mipless_set *set, enum mipless_repack reach)
{
	struct mipless_bo *bo, *next;
	int ret = 0;

	/* Nothing moves until all can, or the screen would go dark at each try. */
	list_for_each_entry(bo, &heap->lru, link)
		if (mipless_repack_needed(bo) <= reach && mipless_memory_need_idle(memory, bo))
			return -EBUSY;

	heap->repacks++;
	list_for_each_entry_safe(bo, next, &heap->lru, link)
		if (mipless_repack_needed(bo) <= reach)
			ret = ret ?: mipless_heap_evict(bo);

	ret = ret ?: mipless_heap_fill(heap, set);

	/* The set lies at the two ends, so all the free space is in one piece. */
	list_for_each_entry_safe(bo, next, &heap->displaced, link)
		if (mipless_bo_pinned(bo))
			mipless_heap_insert(bo);

	return ret;
}

/* Bytes that the screen holds, outside the set being placed. Under the memory lock. */
u32 mipless_heap_pinned(struct mipless_heap *heap, bool console_too)
{
	struct mipless_bo *bo;
	u32 size = 0;

	if (heap->fixed)
		return 0;

	list_for_each_entry(bo, &heap->lru, link)
		if (mipless_bo_pinned(bo) && !bo->wanted && (console_too || !bo->console))
			size += bo->base.size;

	return size;
}

static int mipless_heap_place(struct mipless_memory *memory, struct mipless_heap *heap,
			      const struct mipless_set *set)
{
	bool missing = false;
	struct mipless_bo *bo;
	int ret = -ENOSPC;
	u64 wanted = 0;
	u32 i;

	if (heap->fixed)
		return mipless_heap_fill(heap, set);

	for (i = 0; i < set->count; i++) {
		bo = set->bos[i];
		if (bo->heap != heap)
			continue;

		wanted += bo->base.size;
		if (bo->resident)
			list_move_tail(&bo->link, &heap->lru);
		else
			missing = true;
	}

	list_for_each_entry(bo, &heap->displaced, link)
		if (!bo->wanted && wanted + bo->base.size > heap->size)
			mipless_restore_later(memory);

	if (!missing)
		return 0;

	if (wanted + (set->next_frame ? 0 : mipless_heap_pinned(heap, false)) > heap->size)
		return -ENOSPC;

	if (wanted + mipless_heap_pinned(heap, true) <= heap->size) {
		ret = mipless_heap_fill(heap, set);
		if (ret == -ENOSPC)
			ret = mipless_heap_repack(memory, heap, set, MIPLESS_REPACK_CLEAN);
		if (ret == -ENOSPC)
			ret = mipless_heap_repack(memory, heap, set, MIPLESS_REPACK_UNPINNED);
	}
	if (ret == -ENOSPC)
		ret = mipless_heap_repack(memory, heap, set, MIPLESS_REPACK_ALL);

	return ret;
}

static int mipless_memory_place_set(struct mipless_memory *memory, const struct mipless_set *set)
{
	struct mipless_heap *heap;
	int ret = 0;
	u32 i;

	lockdep_assert_held(&memory->lock);

	/* Removal takes the lock after this turns true, and before the card goes. */
	if (drm_dev_is_unplugged(&memory_to_mipless(memory)->drm))
		return -ENODEV;

	for (i = 0; i < set->count; i++) {
		ret = ret ?: mipless_bo_end_sharing(memory, set->bos[i]);
		set->bos[i]->wanted = true;
	}
	list_for_each_entry(heap, &memory->heaps, link)
		ret = ret ?: mipless_heap_place(memory, heap, set);
	for (i = 0; i < set->count; i++)
		set->bos[i]->wanted = false;

	return ret;
}

/* For a step of mipless_memory_run(). The buffers stay put during it, and while they have jobs. */
int mipless_memory_place(struct mipless_memory *memory, struct mipless_bo **bos, u32 count)
{
	const struct mipless_set set = { .bos = bos, .count = count };

	return mipless_memory_place_set(memory, &set);
}

static int mipless_memory_pin_step(struct mipless_memory *memory, void *data)
{
	struct mipless_bo *bo = data;
	const struct mipless_set set = { .bos = &bo, .count = 1, .next_frame = true };
	int ret = mipless_memory_place_set(memory, &set);

	if (!ret) {
		atomic_inc(&bo->pins);
		mipless_bo_claim(bo, false);
	}

	return ret;
}

/* Place a buffer for the screen. Unpinning is a plain decrement, and needs no lock. */
int mipless_memory_pin(struct mipless_memory *memory, struct mipless_bo *bo)
{
	return mipless_memory_run(memory, mipless_memory_pin_step, bo);
}

static int mipless_memory_restore_step(struct mipless_memory *memory, void *unused)
{
	struct mipless_heap *heap = memory->domains[MIPLESS_DOMAIN_COLOR];
	struct mipless_bo *bo = list_first_entry_or_null(&heap->displaced, struct mipless_bo, link);
	int ret = 0;

	if (bo && mipless_bo_pinned(bo))
		ret = mipless_memory_place(memory, &bo, 1);
	else if (bo)
		list_del_init(&bo->link);

	if (!list_empty(&heap->displaced))
		mipless_restore_later(memory);

	return ret;
}

static void mipless_memory_restore(struct work_struct *work)
{
	mipless_memory_run(container_of(work, struct mipless_memory, restore.work),
			   mipless_memory_restore_step, NULL);
}

/* For a buffer being freed. Jobs hold references, so it is idle. */
void mipless_memory_forget(struct mipless_memory *memory, struct mipless_bo *bo)
{
	mutex_lock(&memory->lock);
	if (drm_mm_node_allocated(&bo->node))
		drm_mm_remove_node(&bo->node);
	list_del(&bo->link);
	mutex_unlock(&memory->lock);
}

/* Save all that is on the card. The engine must have stopped for good, or run dry. */
void mipless_memory_evacuate(struct mipless_memory *memory)
{
	struct mipless_bo *bo, *next;
	struct mipless_heap *heap;

	mutex_lock(&memory->lock);
	list_for_each_entry(heap, &memory->heaps, link) {
		list_for_each_entry_safe(bo, next, &heap->lru, link)
			mipless_heap_remove(bo);
		list_for_each_entry_safe(bo, next, &heap->displaced, link)
			list_del_init(&bo->link);
	}
	mutex_unlock(&memory->lock);

	cancel_delayed_work_sync(&memory->restore);
}

struct mipless_heap *mipless_domain_heap(struct mipless_memory *memory, u32 domain)
{
	if (domain >= MIPLESS_DOMAINS)
		return NULL;

	return memory->domains[array_index_nospec(domain, MIPLESS_DOMAINS)];
}

static void mipless_heap_fini(struct drm_device *drm, void *data)
{
	struct mipless_heap *heap = data;

	drm_mm_takedown(&heap->mm);
}

static bool mipless_heap_map(struct device *dev, struct mipless_heap *heap)
{
	/* Write-combining is only faster, so failure to get it is no error. */
	devm_arch_io_reserve_memtype_wc(dev, heap->phys, heap->size);
	devm_arch_phys_wc_add(dev, heap->phys, roundup_pow_of_two(heap->size));
	heap->io = devm_ioremap_wc(dev, heap->phys, heap->size);

	return heap->io;
}

/* Give a memory the domains whose bits are set. @heap must last as long as the DRM device. */
int mipless_memory_add(struct mipless_device *mdev, struct mipless_heap *heap,
		       unsigned long domains)
{
	unsigned int domain;

	if (!mipless_heap_indirect(heap) && !mipless_heap_map(mdev->drm.dev, heap))
		return -ENOMEM;

	drm_mm_init(&heap->mm, 0, heap->size);
	INIT_LIST_HEAD(&heap->lru);
	INIT_LIST_HEAD(&heap->displaced);
	list_add_tail(&heap->link, &mdev->memory.heaps);
	mdev->memory.size += heap->size;
	for_each_set_bit(domain, &domains, MIPLESS_DOMAINS)
		mdev->memory.domains[domain] = heap;

	return drmm_add_action_or_reset(&mdev->drm, mipless_heap_fini, heap);
}

void mipless_memory_init(struct mipless_memory *memory)
{
	mutex_init(&memory->submit_lock);
	mutex_init(&memory->lock);
	INIT_LIST_HEAD(&memory->heaps);
	INIT_DELAYED_WORK(&memory->restore, mipless_memory_restore);
}
