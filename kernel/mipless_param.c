// SPDX-License-Identifier: MIT
/* The ioctl that describes a card and a client's limits. */

#include <drm/drm_file.h>

#include "check/mipless_check.h"
#include "mipless_drv.h"

static int mipless_get_domain_param(struct mipless_memory *memory,
				    struct drm_mipless_get_param *args)
{
	struct mipless_heap *heap = mipless_domain_heap(memory, args->index);

	if (args->index >= MIPLESS_DOMAINS)
		return -EINVAL;

	args->value = heap ? heap->size : 0;
	if (!heap || args->param == MIPLESS_PARAM_DOMAIN_SIZE)
		return 0;

	if (mutex_lock_interruptible(&memory->lock))
		return -ERESTARTSYS;
	args->value -= mipless_heap_pinned(heap, false);
	mutex_unlock(&memory->lock);

	return 0;
}

int mipless_get_param_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct mipless_device *mdev = to_mipless(drm);
	struct mipless_client *client = file->driver_priv;
	struct drm_mipless_get_param *args = data;
	struct pci_dev *pdev = mipless_pci(mdev);

	if (args->param == MIPLESS_PARAM_DOMAIN_SIZE || args->param == MIPLESS_PARAM_DOMAIN_ROOM)
		return mipless_get_domain_param(&mdev->memory, args);
	if (args->index)
		return -EINVAL;

	switch (args->param) {
	case MIPLESS_PARAM_CHIP:
		args->value = mdev->chip->family;
		return 0;
	case MIPLESS_PARAM_PCI_ID:
		args->value = (u32)pdev->vendor << 16 | pdev->device;
		return 0;
	case MIPLESS_PARAM_FEATURES:
		args->value = mdev->features;
		return 0;
	case MIPLESS_PARAM_MEMORY_SIZE:
		args->value = mdev->memory.size;
		return 0;
	case MIPLESS_PARAM_MAX_STREAM_SIZE:
		args->value = MIPLESS_MAX_STREAM_SIZE;
		return 0;
	case MIPLESS_PARAM_MAX_BOS:
		args->value = MIPLESS_MAX_BOS;
		return 0;
	case MIPLESS_PARAM_MAX_CLIENT_MEMORY:
		args->value = mipless_quota_client_bytes();
		return 0;
	case MIPLESS_PARAM_MAX_CLIENT_BOS:
		args->value = MIPLESS_MAX_CLIENT_BOS;
		return 0;
	case MIPLESS_PARAM_RESET_COUNT:
		args->value = atomic_read(&mdev->engine.resets);
		return 0;
	case MIPLESS_PARAM_FAILED_JOBS:
		args->value = atomic_read(&client->failed_jobs);
		return 0;
	case MIPLESS_PARAM_HUNG_JOBS:
		args->value = atomic_read(&client->hung_jobs);
		return 0;
	default:
		return -EINVAL;
	}
}
