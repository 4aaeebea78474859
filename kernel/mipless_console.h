/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_CONSOLE_H
#define MIPLESS_CONSOLE_H

#include <linux/types.h>

struct mipless_device;
struct pci_dev;

int mipless_console_take(struct pci_dev *pdev);
int mipless_console_save(struct mipless_device *mdev, phys_addr_t memory,
			 void (*restore)(struct mipless_device *mdev));

#endif
