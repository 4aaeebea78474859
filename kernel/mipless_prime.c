// SPDX-License-Identifier: MIT
/* Buffers that another device uses too: ours that it imports, and its own that we do. */

#include "mipless_bo.h"
#include "mipless_compat.h"
#include "mipless_drv.h"

int mipless_bo_pin(struct drm_gem_object *obj)
{
	return mipless_bo_share(to_mipless_bo(obj));
}

void mipless_bo_unpin(struct drm_gem_object *obj)
{
	mipless_bo_unshare(to_mipless_bo(obj));
}

struct sg_table *mipless_bo_get_sg_table(struct drm_gem_object *obj)
{
	struct mipless_bo *bo = to_mipless_bo(obj);

	if (!bo->pages)
		return ERR_PTR(-EINVAL);

	return drm_prime_pages_to_sg(obj->dev, bo->pages, obj->size >> PAGE_SHIFT);
}

int mipless_bo_vmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	struct mipless_bo *bo = to_mipless_bo(obj);
	int ret = mipless_bo_share(bo);

	if (!ret)
		iosys_map_set_vaddr(map, bo->vaddr);

	return ret;
}

void mipless_bo_vunmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	mipless_bo_unshare(to_mipless_bo(obj));
}

struct drm_gem_object *mipless_bo_import(struct drm_device *drm, struct dma_buf_attachment *attach,
					 struct sg_table *sgt)
{
	struct dma_buf *dmabuf = attach->dmabuf;
	struct mipless_bo *bo;
	struct iosys_map map;
	int ret;

	if (!PAGE_ALIGNED(dmabuf->size))
		return ERR_PTR(-EINVAL);

	ret = dma_buf_vmap_unlocked(dmabuf, &map);
	if (ret)
		return ERR_PTR(ret);

	if (map.is_iomem)
		bo = ERR_PTR(-EINVAL);
	else
		bo = mipless_bo_alloc(to_mipless(drm), dmabuf->size, MIPLESS_DOMAIN_COLOR, false);
	if (IS_ERR(bo)) {
		dma_buf_vunmap_unlocked(dmabuf, &map);
		return ERR_CAST(bo);
	}

	bo->backing = MIPLESS_BACKING_SHARED;
	atomic_set(&bo->shares, 1);
	bo->vaddr = map.vaddr;
	bo->sgt = sgt;

	return &bo->base;
}

static enum dma_data_direction mipless_bo_direction(bool write)
{
	return write ? DMA_BIDIRECTIONAL : DMA_FROM_DEVICE;
}

/*
 * The CPU copies an imported buffer to and from the card, so its exporter may have
 * caches to manage. That waits for the buffer's fences and may take its reservation.
 * So neither call may be made with a lock of ours held, or by a job before it ends.
 */
int mipless_bo_begin_cpu_access(struct mipless_bo *bo, bool write)
{
	struct dma_buf_attachment *attach = bo->base.import_attach;

	return attach ? dma_buf_begin_cpu_access(attach->dmabuf, mipless_bo_direction(write)) : 0;
}

void mipless_bo_end_cpu_access(struct mipless_bo *bo, bool write)
{
	struct dma_buf_attachment *attach = bo->base.import_attach;

	if (attach)
		dma_buf_end_cpu_access(attach->dmabuf, mipless_bo_direction(write));
}
