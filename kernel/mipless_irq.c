// SPDX-License-Identifier: MIT
/* The interrupt handler, and the hooks for a chip that latches its events in a status register. */

#include <linux/interrupt.h>

#include "mipless_drv.h"

/* Of the bits in @mask, enable just @bits, and forget any that were latched. */
void mipless_irq_enable(struct mipless_device *mdev, u32 mask, u32 bits)
{
	struct mipless_irq *irq = &mdev->irq;
	unsigned long flags;

	spin_lock_irqsave(&irq->lock, flags);
	irq->enabled = (irq->enabled & ~mask) | bits;
	mdev->chip->funcs->irq->set(mdev, irq->enabled, mask);
	spin_unlock_irqrestore(&irq->lock, flags);
}

void mipless_irq_enable_vblank(struct mipless_device *mdev, bool enable)
{
	u32 vblank = mdev->chip->funcs->irq->vblank;

	mipless_irq_enable(mdev, vblank, enable ? vblank : 0);
}

u32 mipless_irq_ack(struct mipless_device *mdev, u32 events)
{
	const struct mipless_irq_funcs *funcs = mdev->chip->funcs->irq;
	u32 pending = (events & MIPLESS_EVENT_VBLANK ? funcs->vblank : 0) |
		      (events & MIPLESS_EVENT_ENGINE ? funcs->engine : 0);
	struct mipless_irq *irq = &mdev->irq;
	unsigned long flags;

	/* The line is shared, so a stopped card comes here too. It must not be read. */
	spin_lock_irqsave(&irq->lock, flags);
	pending &= irq->enabled;
	if (pending)
		pending &= funcs->status(mdev);
	if (pending & funcs->engine && funcs->engine_once)
		irq->enabled &= ~funcs->engine;
	if (pending)
		funcs->set(mdev, irq->enabled, pending);
	spin_unlock_irqrestore(&irq->lock, flags);

	return (pending & funcs->vblank ? MIPLESS_EVENT_VBLANK : 0) |
	       (pending & funcs->engine ? MIPLESS_EVENT_ENGINE : 0);
}

static irqreturn_t mipless_irq_handler(int irq, void *data)
{
	struct mipless_device *mdev = data;
	u32 events = mdev->chip->funcs->ack(mdev, MIPLESS_EVENT_VBLANK | MIPLESS_EVENT_ENGINE);

	if (events & MIPLESS_EVENT_VBLANK)
		mipless_vblank_irq(mdev);
	if (events & MIPLESS_EVENT_ENGINE)
		mipless_engine_irq(mdev);
	WRITE_ONCE(mdev->irq.seen, mdev->irq.seen | events);

	return IRQ_RETVAL(events);
}

/* Many boards of the time have their interrupt jumpered off, so having none is no error. */
void mipless_irq_install(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);

	if (mdev->features & MIPLESS_FEATURE_IRQ &&
	    (!pdev->irq || devm_request_irq(&pdev->dev, pdev->irq, mipless_irq_handler, IRQF_SHARED,
					    KBUILD_MODNAME, mdev)))
		mdev->features &= ~MIPLESS_FEATURE_IRQ;
}

/* The chip must be stopped. */
void mipless_irq_uninstall(struct mipless_device *mdev)
{
	devm_free_irq(mdev->drm.dev, mipless_pci(mdev)->irq, mdev);
	mdev->features &= ~MIPLESS_FEATURE_IRQ;
}
