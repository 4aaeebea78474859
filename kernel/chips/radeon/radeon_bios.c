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
#define RADEON_TABLE_TV		0x32
#define RADEON_TABLE_TMDS	0x34
#define RADEON_TABLE_SOCKETS	0x50
#define RADEON_TABLE_CRT	0x60

/* The table of sockets has two bytes of its own, then two for each socket. */
#define RADEON_SOCKET_DAC2	BIT(0)
#define RADEON_SOCKET_EXTERNAL	BIT(4)	/* its TMDS transmitter is another chip */
#define RADEON_SOCKET_DDC	GENMASK(11, 8)
#define RADEON_SOCKET_KIND	GENMASK(15, 12)
#define RADEON_SOCKET(kind, ddc) \
	(FIELD_PREP(RADEON_SOCKET_KIND, kind) | FIELD_PREP(RADEON_SOCKET_DDC, ddc))

enum { RADEON_KIND_PANEL = 1, RADEON_KIND_VGA, RADEON_KIND_DVI_I, RADEON_KIND_DVI_D };
enum { RADEON_WIRES_MONID = 1, RADEON_WIRES_DVI, RADEON_WIRES_VGA, RADEON_WIRES_CRT2 };

#define RADEON_TMDS_LAST	0x05	/* the number of the last range */
#define RADEON_TMDS_TUNING	0x08
#define RADEON_TMDS_BELOW	0x10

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

static void radeon_add_socket(struct radeon_card *card, u32 entry)
{
	const u8 wires[16] = {
		[RADEON_WIRES_MONID] = RADEON_GPIO_MONID,
		[RADEON_WIRES_DVI] = RADEON_GPIO_DVI_DDC,
		[RADEON_WIRES_VGA] = RADEON_GPIO_VGA_DDC,
		[RADEON_WIRES_CRT2] = card->variant->first_r200 ? RADEON_GPIO_DVI_DDC :
								  RADEON_GPIO_CRT2_DDC,
	};
	u32 kind = FIELD_GET(RADEON_SOCKET_KIND, entry);
	u8 ddc = wires[FIELD_GET(RADEON_SOCKET_DDC, entry)];
	bool analog = kind == RADEON_KIND_VGA || kind == RADEON_KIND_DVI_I;
	bool digital = kind >= RADEON_KIND_PANEL && kind <= RADEON_KIND_DVI_D &&
		       kind != RADEON_KIND_VGA && !(entry & RADEON_SOCKET_EXTERNAL);
	struct radeon_outputs *outputs = &card->outputs;

	outputs->has_dac2 |= analog && entry & RADEON_SOCKET_DAC2;
	outputs->has_tmds |= digital;
	if (!ddc || !(analog || digital))
		return;

	outputs->sockets[outputs->socket_count].ddc = ddc;
	outputs->sockets[outputs->socket_count++].type =
		kind == RADEON_KIND_VGA ? DRM_MODE_CONNECTOR_VGA :
		analog ? DRM_MODE_CONNECTOR_DVII : DRM_MODE_CONNECTOR_DVID;
}

/* Without a table, a chip is taken to have a socket for each of its outputs. */
static void radeon_bios_sockets(struct radeon_card *card)
{
	u32 table = radeon_bios_table(card, RADEON_TABLE_SOCKETS), i;

	for (i = 1; table && i <= RADEON_SOCKETS && radeon_bios_read(card, table + 2 * i, 2); i++)
		radeon_add_socket(card, radeon_bios_read(card, table + 2 * i, 2));
	if (card->outputs.socket_count)
		return;

	radeon_add_socket(card, RADEON_SOCKET(RADEON_KIND_VGA, RADEON_WIRES_VGA));
	radeon_add_socket(card, RADEON_SOCKET(RADEON_KIND_DVI_I, RADEON_WIRES_DVI) |
				RADEON_SOCKET_DAC2);
}

/* The two adjustments share a byte in the older tables, and have one each in the newer. */
static u8 radeon_bios_levels(const struct radeon_card *card, u32 at, bool apart)
{
	u32 first = radeon_bios_read(card, at, 1);

	return apart ? (first & 0xf) | radeon_bios_read(card, at + 1, 1) << 4 : first;
}

static u8 radeon_bios_dac2_levels(const struct radeon_card *card)
{
	u32 tv = radeon_bios_table(card, RADEON_TABLE_TV);
	u32 crt = radeon_bios_table(card, RADEON_TABLE_CRT);
	u32 tv_revision = tv ? radeon_bios_read(card, tv + 3, 1) : 0;
	bool crt_apart = radeon_bios_read(card, crt, 1) & 2;
	u8 levels = 0;

	if (tv_revision > 1)
		levels = radeon_bios_levels(card, tv + 0xc, tv_revision > 4);
	if (!levels && crt)
		levels = radeon_bios_levels(card, crt + 3 + crt_apart, crt_apart);

	return levels ?: card->variant->dac2_levels;
}

static void radeon_bios_tmds(struct radeon_card *card)
{
	u32 at = radeon_bios_table(card, RADEON_TABLE_TMDS), i;
	u32 revision = at ? radeon_bios_read(card, at, 1) : 0;
	u32 last = radeon_bios_read(card, at + RADEON_TMDS_LAST, 1);
	struct radeon_tmds_range *ranges = card->outputs.tmds;

	if (revision != 3 && revision != 4) {
		memcpy(ranges, card->variant->tmds, sizeof(card->variant->tmds));
		return;
	}

	for (i = 0; i <= last && i < RADEON_TMDS_RANGES; i++) {
		ranges[i].tuning = radeon_bios_read(card, at + RADEON_TMDS_TUNING, 4);
		ranges[i].below_khz = radeon_bios_read(card, at + RADEON_TMDS_BELOW, 2) *
				      RADEON_CLOCKS_UNIT_KHZ;
		at += revision == 4 && i ? 6 : 10;
	}
}

void radeon_bios_outputs(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	struct radeon_outputs *outputs = &card->outputs;
	struct pci_dev *pdev = mipless_pci(mdev);

	radeon_bios_sockets(card);
	radeon_bios_tmds(card);
	outputs->ddc = outputs->sockets[0].ddc;
	outputs->dac2_levels = radeon_bios_dac2_levels(card);

	/* Dell's servers have a VGA socket on the second DAC that their table leaves out. */
	if (pdev->subsystem_vendor == PCI_VENDOR_ID_DELL &&
	    (pdev->device == RADEON_PCI_RV100 || pdev->device == RADEON_PCI_RV100_QZ))
		outputs->has_dac2 = true;
	if (card->variant->one_crtc)
		outputs->has_dac2 = false;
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
