/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_HEAP_H
#define MIPLESS_HEAP_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_mm.h>

#include "uapi/mipless_drm.h"

#define MIPLESS_DOMAINS		(MIPLESS_DOMAIN_TEXTURE1 + 1)
#define MIPLESS_ALL_DOMAINS	GENMASK(MIPLESS_DOMAINS - 1, 0)

struct dma_fence;
struct mipless_bo;
struct mipless_device;

/**
 * struct mipless_heap - one memory on the card
 * @name: for debugfs; set by the chip
 * @size: bytes; set by the chip
 * @base: where the engine's address registers find it; set by the chip
 * @phys: where the CPU finds it, or 0 for an indirect heap; set by the chip
 * @fixed: an indirect heap with no addresses to give out; set by the chip
 * @unload: forget the card's copy of a buffer, after saving what jobs drew in it
 *	if asked to. Under &mipless_engine.lock. Set by the chip for an indirect
 *	heap that jobs can write.
 * @io: kernel mapping
 * @link: in &mipless_memory.heaps
 * @mm: allocator
 * @lru: resident buffers, the longest unused first
 * @displaced: buffers that the display wants but that had to leave
 * @evictions: buffers moved out to make room
 * @repacks: times that fragmentation made it start afresh
 * @bytes_in: copied to the card
 * @bytes_out: copied from the card
 */
struct mipless_heap {
	const char *name;
	u32 size;
	u32 base;
	phys_addr_t phys;
	bool fixed;
	void (*unload)(struct mipless_bo *bo, bool save);

	void __iomem *io;
	struct list_head link;
	struct drm_mm mm;
	struct list_head lru;
	struct list_head displaced;
	unsigned long evictions;
	unsigned long repacks;
	atomic_long_t bytes_in;
	atomic_long_t bytes_out;
};

/**
 * struct mipless_memory - all the memory on a card
 * @submit_lock: held to add a job, or to keep jobs from being added
 * @lock: guards every heap's allocator and lists
 * @busy: the fence that the holder of @lock must wait for. Referenced.
 * @heaps: the memories
 * @domains: the heap for each domain, or NULL
 * @size: of all heaps together
 * @restore: brings displaced buffers back
 */
struct mipless_memory {
	struct mutex submit_lock;	/* held while waiting for fences */
	struct mutex lock;		/* never held while waiting for fences */
	struct dma_fence *busy;
	struct list_head heaps;
	struct mipless_heap *domains[MIPLESS_DOMAINS];
	u32 size;
	struct delayed_work restore;
};

static inline bool mipless_heap_indirect(const struct mipless_heap *heap)
{
	return !heap->phys;
}

typedef int mipless_memory_step(struct mipless_memory *memory, void *data);

int mipless_memory_run(struct mipless_memory *memory, mipless_memory_step *step, void *data);
int mipless_memory_run_in_turn(struct mipless_memory *memory, mipless_memory_step *step,
			       void *data);
int mipless_memory_need_idle(struct mipless_memory *memory, struct mipless_bo *bo);

void mipless_memory_init(struct mipless_memory *memory);
int mipless_memory_add(struct mipless_device *mdev, struct mipless_heap *heap,
		       unsigned long domains);
struct mipless_heap *mipless_domain_heap(struct mipless_memory *memory, u32 domain);
u32 mipless_heap_pinned(struct mipless_heap *heap, bool console_too);
int mipless_memory_place(struct mipless_memory *memory, struct mipless_bo **bos, u32 count);
int mipless_memory_pin(struct mipless_memory *memory, struct mipless_bo *bo);
void mipless_memory_forget(struct mipless_memory *memory, struct mipless_bo *bo);
void mipless_memory_evacuate(struct mipless_memory *memory);

#endif
