/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_IRQ_H
#define MIPLESS_IRQ_H

#include <linux/spinlock.h>

struct mipless_device;

/**
 * struct mipless_irq - the state behind a chip's &struct mipless_irq_funcs
 * @lock: guards @enabled and the chip's registers
 * @enabled: the bits that are wanted, which not every chip can read back
 * @seen: the MIPLESS_EVENT_* that the handler has had since the trial job began
 */
struct mipless_irq {
	spinlock_t lock;	/* taken in the interrupt handler */
	u32 enabled;
	u32 seen;
};

void mipless_irq_install(struct mipless_device *mdev);
void mipless_irq_uninstall(struct mipless_device *mdev);
void mipless_irq_enable(struct mipless_device *mdev, u32 mask, u32 bits);
void mipless_irq_enable_vblank(struct mipless_device *mdev, bool enable);
u32 mipless_irq_ack(struct mipless_device *mdev, u32 events);

#endif
