// SPDX-License-Identifier: MIT
/* A buffer's contents: their two homes, the moves between them, and mappings. */

/**
 * DOC: Indirect heaps
 *
 * Some memories cannot be mapped: they are write-only, or reached through a
 * window that changes. A buffer there is always mapped in system memory, and the
 * chip loads it when a job or the screen first needs it. Submitting a job takes
 * the mappings away. The next access waits for the buffer's jobs, fetches what
 * they drew, and makes the card's copy stale.
 */

#include <linux/highmem.h>
#include <linux/pagemap.h>
#include <linux/vmalloc.h>

#include "mipless_bo.h"
#include "mipless_compat.h"
#include "mipless_drv.h"

static pgoff_t mipless_bo_page_count(const struct mipless_bo *bo)
{
	return bo->base.size >> PAGE_SHIFT;
}

void __iomem *mipless_bo_io(struct mipless_bo *bo)
{
	return bo->heap->io + bo->node.start;
}

/* Page by page, as a 32-bit kernel has little room for lasting mappings. */
static void mipless_bo_copy(struct mipless_bo *bo, bool to_card)
{
	void __iomem *io = mipless_bo_io(bo);
	pgoff_t i;

	for (i = 0; i < mipless_bo_page_count(bo); i++, io += PAGE_SIZE) {
		void *page = bo->vaddr ? bo->vaddr + i * PAGE_SIZE : kmap_local_page(bo->pages[i]);

		if (to_card)
			memcpy_toio(io, page, PAGE_SIZE);
		else
			memcpy_fromio(page, io, PAGE_SIZE);

		if (!bo->vaddr)
			kunmap_local(page);
		cond_resched();
	}

	atomic_long_add(bo->base.size, to_card ? &bo->heap->bytes_in : &bo->heap->bytes_out);
}

static void mipless_bo_access(struct mipless_bo *bo, u32 offset, void *to, const void *from,
			      u32 size)
{
	u32 done, part;

	for (done = 0; done < size; done += part, offset += part) {
		u32 within = offset_in_page(offset);
		void *at = bo->vaddr ? bo->vaddr + offset :
				       kmap_local_page(bo->pages[offset >> PAGE_SHIFT]) + within;

		part = min_t(u32, size - done, PAGE_SIZE - within);
		memcpy(to ? to + done : at, from ? from + done : at, part);
		if (!bo->vaddr)
			kunmap_local(at);
	}
	cond_resched();
}

/* These two reach the contents in system memory, for the chip of an indirect heap. */
void mipless_bo_read(struct mipless_bo *bo, u32 offset, void *to, u32 size)
{
	mipless_bo_access(bo, offset, to, NULL, size);
}

void mipless_bo_write(struct mipless_bo *bo, u32 offset, const void *from, u32 size)
{
	mipless_bo_access(bo, offset, NULL, from, size);
}

/* The buffer must be idle. Reads across the bus are slow, so the dying are not saved. */
static void mipless_bo_unload(struct mipless_bo *bo)
{
	struct mipless_engine *engine = &to_mipless(bo->base.dev)->engine;

	bo->shape = 0;
	if (!bo->heap->unload || !bo->resident)
		return;

	mutex_lock(&engine->lock);
	bo->heap->unload(bo, kref_read(&bo->base.refcount));
	mutex_unlock(&engine->lock);
}

/* The next access faults, waits for the buffer's lock and finds the new home. */
static void mipless_bo_unmap(struct mipless_bo *bo)
{
	drm_vma_node_unmap(&bo->base.vma_node, bo->base.dev->anon_inode->i_mapping);
}

static void mipless_bo_write_back(struct mipless_bo *bo)
{
	if (mipless_heap_indirect(bo->heap)) {
		/* From here on, the chip keeps no copy that it makes for the screen. */
		WRITE_ONCE(bo->mapped, true);
		mipless_bo_unload(bo);
		return;
	}
	if (bo->backing != MIPLESS_BACKING_MOVING || !bo->resident)
		return;

	/* Reads across the bus are slow: skip them for the clean and the dying. */
	mipless_bo_unmap(bo);
	if (bo->dirty && kref_read(&bo->base.refcount))
		mipless_bo_copy(bo, false);
}

static void mipless_bo_upload(struct mipless_bo *bo)
{
	if (bo->backing == MIPLESS_BACKING_MOVING && !mipless_heap_indirect(bo->heap)) {
		mipless_bo_unmap(bo);
		mipless_bo_copy(bo, true);
	}
	bo->dirty = false;
}

void mipless_bo_move_in(struct mipless_bo *bo)
{
	mutex_lock(&bo->lock);
	mipless_bo_upload(bo);
	bo->resident = true;
	mutex_unlock(&bo->lock);
}

void mipless_bo_move_out(struct mipless_bo *bo)
{
	mutex_lock(&bo->lock);
	mipless_bo_write_back(bo);
	bo->resident = false;
	mutex_unlock(&bo->lock);
}

/* The card is about to use the buffer. For a job, its fence must be in place already. */
void mipless_bo_claim(struct mipless_bo *bo, bool write)
{
	mutex_lock(&bo->lock);
	bo->dirty |= write;
	if (mipless_heap_indirect(bo->heap) && bo->mapped &&
	    bo->backing == MIPLESS_BACKING_MOVING) {
		mipless_bo_unmap(bo);
		WRITE_ONCE(bo->mapped, false);
	}
	mutex_unlock(&bo->lock);
}

/* Needs no lock but the engine's: nothing about a buffer changes while it has jobs. */
static void mipless_bo_sync_shared(struct mipless_bo *bo, bool to_card)
{
	if (bo->backing != MIPLESS_BACKING_SHARED)
		return;

	bo->shape = 0;
	if (bo->heap->unload)
		bo->heap->unload(bo, !to_card);
	else if (!mipless_heap_indirect(bo->heap))
		mipless_bo_copy(bo, to_card);
}

void mipless_bo_begin_job(struct mipless_bo *bo)
{
	mipless_bo_sync_shared(bo, true);
}

void mipless_bo_end_write(struct mipless_bo *bo)
{
	mipless_bo_sync_shared(bo, false);
}

static int mipless_bo_share_step(struct mipless_memory *memory, void *data)
{
	struct mipless_bo *bo = data;

	if (bo->backing != MIPLESS_BACKING_SHARED) {
		/* The mapping stays until the buffer is freed, as a chip may be reading by it. */
		void *vaddr = bo->vaddr;

		if (mipless_memory_need_idle(memory, bo))
			return -EBUSY;

		vaddr = vaddr ?: vmap(bo->pages, mipless_bo_page_count(bo), VM_MAP, PAGE_KERNEL);
		if (!vaddr)
			return -ENOMEM;

		mutex_lock(&bo->lock);
		mipless_bo_write_back(bo);
		bo->vaddr = vaddr;
		WRITE_ONCE(bo->backing, MIPLESS_BACKING_SHARED);
		mutex_unlock(&bo->lock);
	}

	/* Whoever then finds the count above zero must find all of the above done. */
	smp_mb__before_atomic();
	atomic_inc(&bo->shares);

	return 0;
}

/* Keep the contents in system memory, at &mipless_bo.vaddr, until mipless_bo_unshare(). */
int mipless_bo_share(struct mipless_bo *bo)
{
	/* The console comes this way, and must not wait for the lock. */
	if (atomic_inc_not_zero(&bo->shares))
		return 0;

	return mipless_memory_run(&to_mipless(bo->base.dev)->memory, mipless_bo_share_step, bo);
}

/* When the card next needs a buffer that nobody shares any more, its contents move again. */
int mipless_bo_end_sharing(struct mipless_memory *memory, struct mipless_bo *bo)
{
	if (!mipless_bo_was_shared(bo))
		return 0;
	if (mipless_memory_need_idle(memory, bo))
		return -EBUSY;

	mutex_lock(&bo->lock);
	WRITE_ONCE(bo->backing, MIPLESS_BACKING_MOVING);
	bo->shape = 0;
	if (bo->resident)
		mipless_bo_upload(bo);
	mutex_unlock(&bo->lock);

	return 0;
}

static vm_fault_t mipless_bo_insert(struct mipless_bo *bo, struct vm_area_struct *vma,
				    unsigned long address, pgoff_t page)
{
	if (!bo->resident || bo->backing != MIPLESS_BACKING_MOVING ||
	    mipless_heap_indirect(bo->heap))
		return vmf_insert_pfn(vma, address, page_to_pfn(bo->pages[page]));

	bo->dirty = true;
	return vmf_insert_pfn_prot(vma, address, PHYS_PFN(bo->heap->phys + bo->node.start) + page,
				   pgprot_writecombine(vma->vm_page_prot));
}

static vm_fault_t mipless_bo_fault(struct vm_fault *vmf)
{
	struct vm_area_struct *vma = vmf->vma;
	struct mipless_bo *bo = to_mipless_bo(vma->vm_private_data);
	pgoff_t page = vmf->pgoff - drm_vma_node_start(&bo->base.vma_node);
	unsigned long address = vmf->address;
	vm_fault_t ret;

	if (page >= mipless_bo_page_count(bo))
		return VM_FAULT_SIGBUS;

	mutex_lock(&bo->lock);
	if (mipless_heap_indirect(bo->heap) && mipless_bo_settled(bo)) {
		if (!dma_resv_test_signaled(bo->base.resv, DMA_RESV_USAGE_BOOKKEEP)) {
			mutex_unlock(&bo->lock);
			dma_resv_wait_timeout(bo->base.resv, DMA_RESV_USAGE_BOOKKEEP, true,
					      MAX_SCHEDULE_TIMEOUT);
			return VM_FAULT_NOPAGE;
		}
		mipless_bo_write_back(bo);
	}

	/* Buffers are used from end to end, so one fault maps all that follows. */
	do {
		ret = mipless_bo_insert(bo, vma, address, page);
		address += PAGE_SIZE;
	} while (ret == VM_FAULT_NOPAGE && address < vma->vm_end &&
		 ++page < mipless_bo_page_count(bo));
	mutex_unlock(&bo->lock);

	return ret;
}

static const struct vm_operations_struct mipless_bo_vm_ops = {
	.fault = mipless_bo_fault,
	.open = drm_gem_vm_open,
	.close = drm_gem_vm_close,
};

static int mipless_bo_mmap(struct drm_gem_object *obj, struct vm_area_struct *vma)
{
	int ret;

	if (obj->import_attach) {
		/* The mapping becomes the exporter's, and holds no reference here. */
		vma->vm_private_data = NULL;
		vma->vm_ops = NULL;
		ret = dma_buf_mmap(obj->import_attach->dmabuf, vma, 0);
		if (!ret)
			drm_gem_object_put(obj);
		return ret;
	}

	if (is_cow_mapping(vma->vm_flags))
		return -EINVAL;

	vm_flags_set(vma, VM_IO | VM_PFNMAP | VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_page_prot = vm_get_page_prot(vma->vm_flags);

	return 0;
}

static void mipless_bo_free(struct drm_gem_object *obj)
{
	struct mipless_bo *bo = to_mipless_bo(obj);
	struct iosys_map map = IOSYS_MAP_INIT_VADDR(bo->vaddr);

	mipless_memory_forget(&to_mipless(obj->dev)->memory, bo);
	mipless_bo_unload(bo);

	if (obj->import_attach) {
		dma_buf_vunmap_unlocked(obj->import_attach->dmabuf, &map);
		drm_prime_gem_destroy(obj, bo->sgt);
	} else if (bo->pages) {
		vunmap(bo->vaddr);
		drm_gem_put_pages(obj, bo->pages, false, false);
	}

	if (bo->owner)
		mipless_quota_refund(bo->owner, obj->size);

	drm_gem_object_release(obj);
	mutex_destroy(&bo->lock);
	kfree(bo);
}

static const struct drm_gem_object_funcs mipless_bo_funcs = {
	.free = mipless_bo_free,
	.pin = mipless_bo_pin,
	.unpin = mipless_bo_unpin,
	.get_sg_table = mipless_bo_get_sg_table,
	.vmap = mipless_bo_vmap,
	.vunmap = mipless_bo_vunmap,
	.mmap = mipless_bo_mmap,
	.vm_ops = &mipless_bo_vm_ops,
};

struct mipless_bo *mipless_bo_alloc(struct mipless_device *mdev, size_t size, u32 domain,
				    bool shmem)
{
	struct mipless_bo *bo;
	int ret = 0;

	bo = kzalloc(sizeof(*bo), GFP_KERNEL_ACCOUNT);
	if (!bo)
		return ERR_PTR(-ENOMEM);

	bo->base.funcs = &mipless_bo_funcs;
	bo->heap = mipless_domain_heap(&mdev->memory, domain);
	bo->domain = domain;
	bo->mapped = true;
	INIT_LIST_HEAD(&bo->link);
	mutex_init(&bo->lock);

	if (shmem)
		ret = drm_gem_object_init(&mdev->drm, &bo->base, size);
	else
		drm_gem_private_object_init(&mdev->drm, &bo->base, size);
	if (!ret)
		ret = drm_gem_create_mmap_offset(&bo->base);
	if (ret) {
		drm_gem_object_put(&bo->base);
		return ERR_PTR(ret);
	}

	return bo;
}

/* The pages come now, zeroed, so that no later move can fail. */
struct mipless_bo *mipless_bo_create(struct mipless_device *mdev, size_t size, u32 domain,
				     enum mipless_backing backing)
{
	bool shmem = backing != MIPLESS_BACKING_NONE;
	struct mipless_bo *bo;
	struct page **pages;

	bo = mipless_bo_alloc(mdev, PAGE_ALIGN(size), domain, shmem);
	if (IS_ERR(bo))
		return bo;

	bo->backing = backing;
	if (!shmem)
		return bo;

	/* Pages held for this long must not be in the movable zone. */
	mapping_set_gfp_mask(bo->base.filp->f_mapping,
			     GFP_HIGHUSER | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
	pages = drm_gem_get_pages(&bo->base);
	if (IS_ERR(pages)) {
		drm_gem_object_put(&bo->base);
		return ERR_CAST(pages);
	}
	bo->pages = pages;

	return bo;
}
