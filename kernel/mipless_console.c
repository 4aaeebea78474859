// SPDX-License-Identifier: MIT
/* Taking a card from the text console, and giving it back when the driver is unbound. */

#include <linux/aperture.h>
#include <linux/console.h>
#include <linux/io.h>
#include <linux/slab.h>
#include <linux/vgaarb.h>
#include <linux/vt.h>

#include "mipless_console.h"
#include "mipless_drv.h"

/* The VGA's four planes of 64 KiB fill this much if they use half of a 64-bit memory bus. */
#define MIPLESS_TEXT_SIZE	SZ_512K

struct mipless_text {
	struct mipless_device *mdev;
	void (*restore)(struct mipless_device *mdev);
	phys_addr_t memory;
	void *copy;
};

static bool mipless_has_vgacon(struct pci_dev *pdev)
{
	bool bound = false;

	if (IS_ENABLED(CONFIG_VGA_CONSOLE) && pdev == vga_default_device()) {
		console_lock();
		bound = con_is_bound(&vga_con);
		console_unlock();
	}

	return bound;
}

/* If another card's framebuffer has the console by now, it keeps it. */
static void mipless_rebind_vgacon(void *unused)
{
	if (!IS_ENABLED(CONFIG_VGA_CONSOLE) || !IS_ENABLED(CONFIG_DUMMY_CONSOLE))
		return;

	console_lock();
	if (con_is_bound(&dummy_con))
		do_take_over_console(&vga_con, 0, MAX_NR_CONSOLES - 1, true);
	console_unlock();
}

/* Call this first in probe, so that vgacon returns after everything else is undone. */
int mipless_console_take(struct pci_dev *pdev)
{
	bool had_vgacon = mipless_has_vgacon(pdev);
	int ret;

	ret = aperture_remove_conflicting_pci_devices(pdev, KBUILD_MODNAME);
	if (ret || !had_vgacon)
		return ret;

	return devm_add_action_or_reset(&pdev->dev, mipless_rebind_vgacon, NULL);
}

static void mipless_console_restore(void *data)
{
	struct mipless_text *text = data;
	void __iomem *memory = ioremap_wc(text->memory, MIPLESS_TEXT_SIZE);

	if (memory) {
		memcpy_toio(memory, text->copy, MIPLESS_TEXT_SIZE);
		/* The writes must arrive before the chip stops decoding the aperture. */
		wmb();
		iounmap(memory);
	}
	text->restore(text->mdev);
	kvfree(text->copy);
}

/**
 * mipless_console_save - keep the characters and fonts of a card that is in text mode
 * @mdev: the card
 * @memory: physical address of the start of video memory
 * @restore: writes back the registers that the chip has saved
 *
 * A chip's probe hook calls this after it has mapped and saved its registers and
 * made the aperture linear. On unbinding, the memory is put back after the stop
 * hook has run, and then @restore is called. On failure it is called at once.
 *
 * Return: 0, or -ENOMEM.
 */
int mipless_console_save(struct mipless_device *mdev, phys_addr_t memory,
			 void (*restore)(struct mipless_device *mdev))
{
	struct mipless_text *text = devm_kmalloc(mdev->drm.dev, sizeof(*text), GFP_KERNEL);
	void *copy = kvmalloc(MIPLESS_TEXT_SIZE, GFP_KERNEL);
	void __iomem *mapped = text && copy ? ioremap_wc(memory, MIPLESS_TEXT_SIZE) : NULL;

	if (!mapped) {
		kvfree(copy);
		restore(mdev);
		return -ENOMEM;
	}

	memcpy_fromio(copy, mapped, MIPLESS_TEXT_SIZE);
	iounmap(mapped);
	*text = (struct mipless_text) { mdev, restore, memory, copy };

	return devm_add_action_or_reset(mdev->drm.dev, mipless_console_restore, text);
}
