// SPDX-License-Identifier: MIT
/* The ioctls that make, describe and wait for buffers. */

#include <drm/drm_file.h>
#include <drm/drm_utils.h>

#include "mipless_bo.h"
#include "mipless_drv.h"

/* A framebuffer that is converted for the screen may be larger than the card. */
#define MIPLESS_MAX_DUMB_SIZE	SZ_32M

static int mipless_gem_create(struct drm_file *file, size_t size, u32 domain, u32 *handle)
{
	struct mipless_client *client = file->driver_priv;
	struct mipless_bo *bo;
	int ret;

	ret = mipless_quota_charge(client, size);
	if (ret)
		return ret;

	bo = mipless_bo_create(to_mipless(file->minor->dev), size, domain, MIPLESS_BACKING_MOVING);
	if (IS_ERR(bo)) {
		mipless_quota_refund(client, size);
		return PTR_ERR(bo);
	}
	bo->owner = client;

	/* Only the kernel's own clients have no struct file. */
	bo->console = !file->filp;
	if (bo->console)
		ret = mipless_bo_share(bo);
	if (!ret)
		ret = drm_gem_handle_create(file, &bo->base, handle);
	drm_gem_object_put(&bo->base);

	return ret;
}

int mipless_gem_create_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_mipless_gem_create *args = data;
	struct mipless_heap *heap = mipless_domain_heap(&to_mipless(drm)->memory, args->domain);

	if (args->flags || args->pad || !args->size || !heap)
		return -EINVAL;
	if (args->size > heap->size)
		return -E2BIG;

	return mipless_gem_create(file, args->size, args->domain, &args->handle);
}

int mipless_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			    struct drm_mode_create_dumb *args)
{
	const struct mipless_chip *chip = to_mipless(drm)->chip;
	u64 row = (u64)args->width * DIV_ROUND_UP(args->bpp, BITS_PER_BYTE);
	u64 pitch = ALIGN(row, chip->pitch_align);

	/* Unlike four bytes a pixel, three are never converted. */
	if (args->bpp == 24 && !mipless_chip_scans_out(chip, DRM_FORMAT_RGB888))
		return -EINVAL;
	if (pitch > MIPLESS_MAX_DUMB_SIZE || pitch * args->height > MIPLESS_MAX_DUMB_SIZE)
		return -EINVAL;

	args->pitch = pitch;
	args->size = PAGE_ALIGN(pitch * args->height);

	return mipless_gem_create(file, args->size, MIPLESS_DOMAIN_COLOR, &args->handle);
}

int mipless_gem_info_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_mipless_gem_info *args = data;
	struct drm_gem_object *obj = drm_gem_object_lookup(file, args->handle);

	if (!obj)
		return -ENOENT;

	args->domain = to_mipless_bo(obj)->domain;
	args->size = obj->size;
	args->mmap_offset = drm_vma_node_offset_addr(&obj->vma_node);
	drm_gem_object_put(obj);

	return 0;
}

int mipless_gem_wait_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct drm_mipless_gem_wait *args = data;
	enum dma_resv_usage usage = dma_resv_usage_rw(args->flags & MIPLESS_WAIT_READERS);
	struct drm_gem_object *obj;
	long timeout, ret;

	if (args->flags & ~MIPLESS_WAIT_READERS)
		return -EINVAL;

	obj = drm_gem_object_lookup(file, args->handle);
	if (!obj)
		return -ENOENT;

	/* Jiffies that catch up after lost ticks end a wait before its deadline. */
	do {
		timeout = drm_timeout_abs_to_jiffies(args->timeout_ns);
		if (timeout)
			ret = dma_resv_wait_timeout(obj->resv, usage, true, timeout);
		else
			ret = dma_resv_test_signaled(obj->resv, usage);
	} while (!ret && timeout);
	drm_gem_object_put(obj);

	if (!ret)
		return -ETIMEDOUT;

	return ret < 0 ? ret : 0;
}
