/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_BO_H
#define MIPLESS_BO_H

#include <drm/drm_gem.h>
#include <drm/drm_mm.h>

struct dma_buf_attachment;
struct drm_mode_create_dumb;
struct mipless_client;
struct mipless_device;
struct mipless_heap;
struct mipless_memory;

/**
 * enum mipless_backing - where a buffer's contents are
 * @MIPLESS_BACKING_MOVING: on the card while it is resident, else in its pages
 * @MIPLESS_BACKING_SHARED: in system memory, for the sake of another
 *	device or a kernel mapping. Each job copies it in, and out if it wrote.
 * @MIPLESS_BACKING_NONE: on the card only, and lost on eviction
 */
enum mipless_backing {
	MIPLESS_BACKING_MOVING,
	MIPLESS_BACKING_SHARED,
	MIPLESS_BACKING_NONE,
};

/**
 * struct mipless_bo - a buffer
 * @base: GEM object
 * @heap: the memory that it needs to be in for the chip to use it
 * @owner: the client that is charged for it, if any
 * @domain: an &enum drm_mipless_domain
 * @console: shows the kernel's console, which gives way to clients
 * @pages: system memory, unless imported or without backing
 * @vaddr: kernel mapping of a buffer that is or was shared
 * @sgt: what the exporter of an imported buffer wants back
 * @pins: plane states that scan it out
 * @shares: users that need it in system memory. Leaves 0 only under the memory lock.
 * @node: its place in @heap. Under the memory lock.
 * @link: in the heap's LRU or displaced list. Under the memory lock.
 * @scan_link: among the candidates for eviction. Under the memory lock.
 * @wanted: belongs to the set being placed. Under the memory lock.
 * @shape: in an indirect heap, the chip's note of how it loaded the buffer, or 0
 *	if it must load it anew. Only jobs that use the buffer may set it.
 * @lock: held while the contents move. The fields below change only with both
 *	this and the memory lock held, but that a page fault sets @dirty
 *	and @mapped.
 * @backing: where the contents are
 * @resident: @node is allocated and filled
 * @dirty: the card's copy may differ from @pages
 * @mapped: in an indirect heap, the CPU may be writing to @pages
 */
struct mipless_bo {
	struct drm_gem_object base;
	struct mipless_heap *heap;
	struct mipless_client *owner;
	u32 domain;
	bool console;
	struct page **pages;
	void *vaddr;
	struct sg_table *sgt;
	atomic_t pins;
	atomic_t shares;

	struct drm_mm_node node;
	struct list_head link;
	struct list_head scan_link;
	bool wanted;
	u32 shape;

	struct mutex lock;	/* page faults take it */
	enum mipless_backing backing;
	bool resident;
	bool dirty;
	bool mapped;
};

static inline struct mipless_bo *to_mipless_bo(struct drm_gem_object *obj)
{
	return container_of(obj, struct mipless_bo, base);
}

/* Whether the contents will stay as they are until the heap is told to unload them. */
static inline bool mipless_bo_settled(const struct mipless_bo *bo)
{
	return READ_ONCE(bo->backing) == MIPLESS_BACKING_MOVING && !READ_ONCE(bo->mapped);
}

/* Whether the contents are still in system memory for the sake of a user that has gone. */
static inline bool mipless_bo_was_shared(const struct mipless_bo *bo)
{
	return READ_ONCE(bo->backing) == MIPLESS_BACKING_SHARED && !atomic_read(&bo->shares);
}

static inline void mipless_bo_unshare(struct mipless_bo *bo)
{
	atomic_dec(&bo->shares);
}

struct mipless_bo *mipless_bo_create(struct mipless_device *mdev, size_t size, u32 domain,
				     enum mipless_backing backing);
struct mipless_bo *mipless_bo_alloc(struct mipless_device *mdev, size_t size, u32 domain,
				    bool shmem);
int mipless_bo_share(struct mipless_bo *bo);
int mipless_bo_end_sharing(struct mipless_memory *memory, struct mipless_bo *bo);
void __iomem *mipless_bo_io(struct mipless_bo *bo);
void mipless_bo_move_in(struct mipless_bo *bo);
void mipless_bo_move_out(struct mipless_bo *bo);
void mipless_bo_read(struct mipless_bo *bo, u32 offset, void *to, u32 size);
void mipless_bo_write(struct mipless_bo *bo, u32 offset, const void *from, u32 size);
void mipless_bo_claim(struct mipless_bo *bo, bool write);
void mipless_bo_begin_job(struct mipless_bo *bo);
void mipless_bo_end_write(struct mipless_bo *bo);

int mipless_bo_pin(struct drm_gem_object *obj);
void mipless_bo_unpin(struct drm_gem_object *obj);
struct sg_table *mipless_bo_get_sg_table(struct drm_gem_object *obj);
int mipless_bo_vmap(struct drm_gem_object *obj, struct iosys_map *map);
void mipless_bo_vunmap(struct drm_gem_object *obj, struct iosys_map *map);
struct drm_gem_object *mipless_bo_import(struct drm_device *drm, struct dma_buf_attachment *attach,
					 struct sg_table *sgt);
int mipless_bo_begin_cpu_access(struct mipless_bo *bo, bool write);
void mipless_bo_end_cpu_access(struct mipless_bo *bo, bool write);

int mipless_gem_create_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int mipless_gem_info_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int mipless_gem_wait_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
int mipless_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			    struct drm_mode_create_dumb *args);

#endif
