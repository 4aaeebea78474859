// SPDX-License-Identifier: MIT
/* Reading the video BIOS, and what its tables say of the board. */

#include <drm/drm_managed.h>

#include "radeon_drv.h"

/* Pointers have 16 bits. */
#define RADEON_BIOS_MAX_SIZE	SZ_64K
#define RADEON_BIOS_PCI_DATA	0x18
#define RADEON_BIOS_HEADER	0x48

#define RADEON_PCI_DATA_VENDOR	0x04
#define RADEON_PCI_DATA_CODE	0x14	/* zero for a PC's */

/* In the header: its size, then pointers to tables. */
#define RADEON_HEADER_SIZE	0x06
#define RADEON_TABLE_CLOCKS	0x30

#define RADEON_CLOCKS_REFERENCE	0x0e
#define RADEON_CLOCKS_VCO_MIN	0x12
#define RADEON_CLOCKS_VCO_MAX	0x16
#define RADEON_CLOCKS_IN_SINCE	10	/* the revision that has the next two */
#define RADEON_CLOCKS_IN_MIN	0x36
#define RADEON_CLOCKS_IN_MAX	0x3a
#define RADEON_CLOCKS_UNIT_KHZ	10

/* Zero past the end. */
u32 radeon_bios_read(const struct radeon_card *card, u32 at, u32 size)
{
	__le32 value = 0;

	if (at + size <= card->bios.size)
		memcpy(&value, card->bios.image + at, size);

	return le32_to_cpu(value);
}

u32 radeon_bios_table(const struct radeon_card *card, u32 pointer)
{
	u32 header = radeon_bios_read(card, RADEON_BIOS_HEADER, 2);

	if (!header || pointer >= radeon_bios_read(card, header + RADEON_HEADER_SIZE, 1))
		return 0;

	return radeon_bios_read(card, header + pointer, 2);
}

/* False if the BIOS has no table of them. The limits have 32 bits, but 16 hold 655 MHz. */
bool radeon_bios_clocks(const struct radeon_card *card, struct radeon_clocks *clocks)
{
	u32 table = radeon_bios_table(card, RADEON_TABLE_CLOCKS);
	const u32 unit = RADEON_CLOCKS_UNIT_KHZ;

	clocks->reference_khz = radeon_bios_read(card, table + RADEON_CLOCKS_REFERENCE, 2) * unit;
	clocks->vco_min_khz = radeon_bios_read(card, table + RADEON_CLOCKS_VCO_MIN, 2) * unit;
	clocks->vco_max_khz = radeon_bios_read(card, table + RADEON_CLOCKS_VCO_MAX, 2) * unit;
	if (radeon_bios_read(card, table, 1) >= RADEON_CLOCKS_IN_SINCE) {
		clocks->in_min_khz = radeon_bios_read(card, table + RADEON_CLOCKS_IN_MIN, 2) * unit;
		clocks->in_max_khz = radeon_bios_read(card, table + RADEON_CLOCKS_IN_MAX, 2) * unit;
	}

	return table;
}

/* Keeps a copy: a card that has lost its setup may not show its ROM. Having none is no error. */
int radeon_bios_init(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	struct radeon_bios *bios = &card->bios;
	void __iomem *rom;
	size_t size;
	u32 data;

	bios->memory_size = radeon_read(card, RADEON_CONFIG_MEMSIZE);
	bios->memory_control = radeon_read(card, RADEON_MEM_CNTL);

	rom = pci_map_rom(mipless_pci(mdev), &size);
	if (!rom)
		return 0;

	size = min_t(size_t, size, RADEON_BIOS_MAX_SIZE);
	bios->image = drmm_kmalloc(&mdev->drm, size, GFP_KERNEL);
	if (bios->image)
		memcpy_fromio(bios->image, rom, size);
	pci_unmap_rom(mipless_pci(mdev), rom);
	if (!bios->image)
		return -ENOMEM;

	/* A Mac's ROM has no such tables, and the copy below 1 MiB may be another card's. */
	bios->size = size;
	data = radeon_bios_read(card, RADEON_BIOS_PCI_DATA, 2);
	if (radeon_bios_read(card, data + RADEON_PCI_DATA_VENDOR, 2) != RADEON_PCI_VENDOR ||
	    radeon_bios_read(card, data + RADEON_PCI_DATA_CODE, 1))
		bios->size = 0;

	return 0;
}
