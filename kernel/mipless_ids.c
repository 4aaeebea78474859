// SPDX-License-Identifier: MIT
/* Which cards the driver takes, and which only when it is asked to. */

#include <linux/module.h>

#include "chips/glint/glint_regs.h"
#include "chips/radeon/radeon_regs.h"
#include "chips/virge/virge_regs.h"
#include "chips/voodoo/voodoo_regs.h"
#include "mipless_drv.h"

#define MIPLESS_CLAIM_SEPARATORS	",\n"

#define MIPLESS_DEVICE(vendor, device, chip) \
	{ PCI_DEVICE(vendor, device), .driver_data = (kernel_ulong_t)&(chip) }

static const struct pci_device_id mipless_pci_ids[] = {
#ifdef CONFIG_DRM_MIPLESS_VIRGE
	MIPLESS_DEVICE(VIRGE_PCI_VENDOR, VIRGE_PCI_325, mipless_virge_325),
	MIPLESS_DEVICE(VIRGE_PCI_VENDOR, VIRGE_PCI_VX, mipless_virge_vx),
	MIPLESS_DEVICE(VIRGE_PCI_VENDOR, VIRGE_PCI_DX, mipless_virge_dx),
	MIPLESS_DEVICE(VIRGE_PCI_VENDOR, VIRGE_PCI_GX2, mipless_virge_gx2),
	MIPLESS_DEVICE(VIRGE_PCI_VENDOR, VIRGE_PCI_TRIO3D_2X, mipless_virge_trio3d_2x),
#endif
#ifdef CONFIG_DRM_MIPLESS_G100
	MIPLESS_DEVICE(PCI_VENDOR_ID_MATROX, 0x1000, mipless_g100),
	MIPLESS_DEVICE(PCI_VENDOR_ID_MATROX, 0x1001, mipless_g100),
#endif
#ifdef CONFIG_DRM_MIPLESS_MACH64
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4756, mipless_rage2c),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4757, mipless_rage2c),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4759, mipless_rage2c),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x475a, mipless_rage2c),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4742, mipless_ragepro),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4744, mipless_ragepro),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4749, mipless_ragepro),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4750, mipless_ragepro),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4751, mipless_ragepro),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x474c, mipless_ragexl),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x474d, mipless_ragexl),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x474e, mipless_ragexl),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x474f, mipless_ragexl),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4752, mipless_ragexl),
	MIPLESS_DEVICE(PCI_VENDOR_ID_ATI, 0x4753, mipless_ragexl),
#endif
#ifdef CONFIG_DRM_MIPLESS_VOODOO
	MIPLESS_DEVICE(VOODOO_PCI_VENDOR, VOODOO_PCI_DEVICE, mipless_voodoo),
#endif
	{ }
};
MODULE_DEVICE_TABLE(pci, mipless_pci_ids);

/* These have a better driver, or too little evidence. They get no module alias. */
static const struct pci_device_id mipless_request_ids[] = {
#ifdef CONFIG_DRM_MIPLESS_RADEON
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5144, mipless_r100),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5145, mipless_r100),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5146, mipless_r100),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5147, mipless_r100),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5159, mipless_rv100),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x515a, mipless_rv100),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5157, mipless_rv200),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5158, mipless_rv200),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x4242, mipless_r200),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5148, mipless_r200),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x514c, mipless_r200),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x514d, mipless_r200),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x4966, mipless_rv250),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x4967, mipless_rv250),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5960, mipless_rv280),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5961, mipless_rv280),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5962, mipless_rv280),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5964, mipless_rv280),
	MIPLESS_DEVICE(RADEON_PCI_VENDOR, 0x5965, mipless_rv280),
#endif
#ifdef CONFIG_DRM_MIPLESS_GLINT
	MIPLESS_DEVICE(GLINT_PCI_VENDOR, GLINT_PCI_500TX, mipless_glint500tx),
#endif
	{ }
};

static char *mipless_claim;

/* Whether the @length characters at @name stand for @pdev, or -EINVAL if for no card at all. */
static int mipless_claim_names(const char *name, int length, const struct pci_dev *pdev)
{
	unsigned int domain, bus, slot, function;
	int used = 0;

	if (str_has_prefix(name, "all") == length)
		return true;

	if (sscanf(name, "%x:%x:%x.%u%n", &domain, &bus, &slot, &function, &used) != 4) {
		domain = 0;
		if (sscanf(name, "%x:%x.%u%n", &bus, &slot, &function, &used) != 3)
			return -EINVAL;
	}
	if (used != length || bus > U8_MAX || slot > PCI_SLOT(~0) || function > PCI_FUNC(~0))
		return -EINVAL;

	return pdev && pci_domain_nr(pdev->bus) == domain && pdev->bus->number == bus &&
	       pdev->devfn == PCI_DEVFN(slot, function);
}

/* The same for a whole list. Without @pdev it only checks the syntax. */
static int mipless_claim_lists(const char *list, const struct pci_dev *pdev)
{
	int found = false;

	while (*(list += strspn(list, MIPLESS_CLAIM_SEPARATORS))) {
		int length = strcspn(list, MIPLESS_CLAIM_SEPARATORS);
		int ret = mipless_claim_names(list, length, pdev);

		if (ret < 0)
			return ret;
		found |= ret;
		list += length;
	}

	return found;
}

static int mipless_set_claim(const char *value, const struct kernel_param *param)
{
	if (mipless_claim_lists(value, NULL) < 0) {
		pr_notice(KBUILD_MODNAME ": claim takes PCI addresses such as 01:00.0, or all\n");
		return -EINVAL;
	}

	return param_set_charp(value, param);
}

static const struct kernel_param_ops mipless_claim_ops = {
	.set = mipless_set_claim,
	.get = param_get_charp,
	.free = param_free_charp,
};

module_param_cb(claim, &mipless_claim_ops, &mipless_claim, 0644);
MODULE_PARM_DESC(claim, "Take these on-request cards: PCI addresses, or all (default: none)");

bool mipless_may_bind(struct pci_dev *pdev)
{
	bool claimed;

	if (!pci_match_id(mipless_request_ids, pdev))
		return true;

	kernel_param_lock(THIS_MODULE);
	claimed = mipless_claim && mipless_claim_lists(mipless_claim, pdev) > 0;
	kernel_param_unlock(THIS_MODULE);

	if (!claimed)
		pci_info(pdev, "left alone, as claim=%s was not given\n", pci_name(pdev));

	return claimed;
}

/* Both tables, end to end. */
const struct pci_device_id *__init mipless_id_table(void)
{
	static struct pci_device_id ids[ARRAY_SIZE(mipless_pci_ids) - 1 +
					ARRAY_SIZE(mipless_request_ids)];

	memcpy(ids, mipless_pci_ids, sizeof(mipless_pci_ids));
	memcpy(&ids[ARRAY_SIZE(mipless_pci_ids) - 1], mipless_request_ids,
	       sizeof(mipless_request_ids));

	return ids;
}
