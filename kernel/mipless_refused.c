// SPDX-License-Identifier: MIT
/* Relatives of our chips that the driver does not take, so that an owner learns why. */

#include <linux/pci.h>

#include "mipless_drv.h"

#define MIPLESS_REFUSED_IDS	10

#define MIPLESS_NO_PANEL	"the driver cannot run its panel"
#define MIPLESS_NO_SUPPORT	"the driver does not know its registers"

static const struct mipless_refusal {
	u16 vendor;
	u16 devices[MIPLESS_REFUSED_IDS];
	const char *name;
	const char *reason;
} mipless_refusals[] = {
	{ PCI_VENDOR_ID_S3, { 0x8c01, 0x8c02, 0x8c03 }, "S3 ViRGE/MX", MIPLESS_NO_PANEL },
	{ PCI_VENDOR_ID_S3, { 0x8904 }, "S3 Trio3D",
	  "its clocks, status and reset are not the ViRGE's" },
	{ PCI_VENDOR_ID_3DFX, { 0x0002 }, "3dfx Voodoo2",
	  "its memory layout and start-up are not the Voodoo Graphics'" },
	{ PCI_VENDOR_ID_3DFX, { 0x0003, 0x0005 }, "3dfx Banshee or Voodoo3", MIPLESS_NO_SUPPORT },
	{ PCI_VENDOR_ID_MATROX, { 0x051a }, "Matrox Mystique",
	  "it lacks the G100's bilinear filter and fog" },
	{ PCI_VENDOR_ID_MATROX, { 0x0519 }, "Matrox Millennium", "it cannot texture" },
	{ PCI_VENDOR_ID_MATROX, { 0x051b, 0x051f }, "Matrox Millennium II",
	  "the driver cannot run its DAC" },
	{ PCI_VENDOR_ID_MATROX, { 0x0520, 0x0521, 0x0534 }, "Matrox G200",
	  "it has drawing registers that the G100's checker does not know" },
	{ PCI_VENDOR_ID_MATROX, { 0x0525 }, "Matrox G400 or G450", MIPLESS_NO_SUPPORT },
	{ PCI_VENDOR_ID_ATI, { 0x4754, 0x4755 }, "ATI Rage II",
	  "it may lack the register aperture that the driver uses" },
	{ PCI_VENDOR_ID_ATI, { 0x4c42, 0x4c44, 0x4c49, 0x4c50, 0x4c51 }, "ATI Rage LT Pro",
	  MIPLESS_NO_PANEL },
	{ PCI_VENDOR_ID_ATI, { 0x4c4d, 0x4c4e, 0x4c52, 0x4c53 }, "ATI Rage Mobility",
	  MIPLESS_NO_PANEL },
	{ PCI_VENDOR_ID_ATI,
	  { 0x4c57, 0x4c58, 0x4c59, 0x4c5a, 0x4c64, 0x4c66, 0x4c67, 0x5c61, 0x5c63 },
	  "ATI Mobility Radeon", MIPLESS_NO_PANEL },
	{ PCI_VENDOR_ID_ATI,
	  { 0x4136, 0x4137, 0x4237, 0x4336, 0x4337, 0x4437, 0x5834, 0x5835, 0x7834, 0x7835 },
	  "ATI Radeon IGP", "its video memory is part of system memory" },
	{ PCI_VENDOR_ID_ATI, { 0x515e, 0x5969 }, "ATI ES1000", "it is not known to do 3D" },
};

static void __init mipless_log_refusal(const struct mipless_refusal *refusal, u16 device)
{
	struct pci_dev *pdev = NULL;

	while ((pdev = pci_get_device(refusal->vendor, device, pdev)))
		pr_info(KBUILD_MODNAME " %s: %s (%04x:%04x) is not driven, as %s\n", pci_name(pdev),
			refusal->name, refusal->vendor, device, refusal->reason);
}

/* These are in no table of the PCI core's, so they neither load the module nor meet its probe. */
void __init mipless_log_refusals(void)
{
	unsigned int i, j;

	for (i = 0; i < ARRAY_SIZE(mipless_refusals); i++)
		for (j = 0; j < MIPLESS_REFUSED_IDS && mipless_refusals[i].devices[j]; j++)
			mipless_log_refusal(&mipless_refusals[i], mipless_refusals[i].devices[j]);
}
