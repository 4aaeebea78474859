/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_DRV_H
#define MIPLESS_DRV_H

#include <linux/pci.h>

#include <drm/drm_device.h>

#include "mipless_chip.h"
#include "mipless_engine.h"
#include "mipless_heap.h"
#include "mipless_irq.h"
#include "mipless_kms.h"
#include "mipless_sched.h"

/**
 * DOC: Locking
 *
 * Outermost first: buffer reservations, &mipless_memory.submit_lock,
 * &mipless_memory.lock, &mipless_kms.lock, &mipless_bo.lock, &mipless_engine.lock.
 * The first two are held while waiting for fences, and the third while waiting for
 * system memory. So nothing that a fence waits for may take them: not the scheduler,
 * and not the engine.
 */

/**
 * struct mipless_device - one card
 * @drm: base
 * @chip: what the card is
 * @chip_data: the chip's own state
 * @features: MIPLESS_FEATURE_* bits in use
 * @irq: which events are wanted
 * @memory: the card's heaps
 * @sched: queued jobs
 * @engine: the running job
 * @kms: the display
 */
struct mipless_device {
	struct drm_device drm;
	const struct mipless_chip *chip;
	void *chip_data;
	u32 features;
	struct mipless_irq irq;
	struct mipless_memory memory;
	struct mipless_sched sched;
	struct mipless_engine engine;
	struct mipless_kms kms;
};

static inline struct mipless_device *to_mipless(struct drm_device *drm)
{
	return container_of(drm, struct mipless_device, drm);
}

static inline struct pci_dev *mipless_pci(struct mipless_device *mdev)
{
	return to_pci_dev(mdev->drm.dev);
}

static inline const struct mipless_display_funcs *mipless_display(struct mipless_device *mdev)
{
	return mdev->chip->funcs->display;
}

const struct pci_device_id *mipless_id_table(void);
void mipless_log_refusals(void);
bool mipless_may_bind(struct pci_dev *pdev);
int mipless_request_region(struct mipless_device *mdev, resource_size_t start,
			   resource_size_t size);
int mipless_get_param_ioctl(struct drm_device *drm, void *data, struct drm_file *file);
void mipless_debugfs_init(struct drm_minor *minor);

#endif
