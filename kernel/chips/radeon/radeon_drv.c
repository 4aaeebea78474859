// SPDX-License-Identifier: MIT
/* Finding a Radeon of the first two generations, and bringing it to a known state. */

#include <linux/iopoll.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "check/mipless_check.h"
#include "radeon_drv.h"

/* The CRTC reaches 128 MiB, but the heap's mapping must fit a 32-bit kernel's 120 MiB. */
#define RADEON_MAX_HEAP		(IS_ENABLED(CONFIG_64BIT) ? SZ_128M : SZ_32M)
#define RADEON_MC_IDLE_US	100000

/* Nothing should read memory while the map changes. As in Linux's radeon, it changes anyway. */
static void radeon_set_map(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	u32 status;

	radeon_write(card, RADEON_MC_AGP_LOCATION, RADEON_MC_NO_AGP);
	radeon_write(card, RADEON_AGP_BASE, 0);
	if (readl_poll_timeout(card->regs + RADEON_MC_STATUS, status, status & RADEON_MC_IDLE, 10,
			       RADEON_MC_IDLE_US))
		drm_notice(&mdev->drm, "the memory controller stays busy\n");

	radeon_write(card, RADEON_MC_FB_LOCATION,
		     FIELD_PREP(RADEON_MC_TOP, card->map_size / SZ_64K - 1));
	radeon_write(card, RADEON_DISPLAY_BASE_ADDR, 0);
	radeon_write(card, RADEON_SURFACE_CNTL, RADEON_SURFACES_OFF);
}

static int radeon_start(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	struct device *dev = mdev->drm.dev;
	int ret;

	/* No register is sure to show a loss of power, so every resume runs the tables. */
	if (mdev->drm.registered) {
		card->console = NULL;
		ret = radeon_bios_post(mdev);
		if (ret && radeon_read(card, RADEON_CONFIG_MEMSIZE) < card->vram.size)
			return dev_err_probe(dev, ret, "no video BIOS's tables restart the card\n");
	}

	radeon_clock_start(card);
	radeon_display_start(mdev);

	ret = radeon_engine_reset(mdev);
	if (ret)
		return dev_err_probe(dev, ret, "the engine stays busy after a reset\n");

	radeon_set_map(mdev);
	radeon_cp_launch(mdev);

	return 0;
}

static void radeon_stop(struct mipless_device *mdev)
{
	radeon_engine_stop(mdev);
	radeon_display_funcs.disable(mdev);
}

static int radeon_probe(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);
	u32 window = pci_resource_len(pdev, RADEON_BAR_MEMORY), size, aperture;
	struct device *dev = &pdev->dev;
	struct radeon_card *card;
	int ret;

	if (!window || pci_resource_len(pdev, RADEON_BAR_REGS) < RADEON_REGS_SIZE)
		return dev_err_probe(dev, -ENODEV, "the memory or register BAR is missing\n");

	card = drmm_kzalloc(&mdev->drm, sizeof(*card), GFP_KERNEL);
	if (!card)
		return -ENOMEM;

	mdev->chip_data = card;
	card->variant = mdev->chip->variant;
	card->vram.name = "vram";
	card->vram.phys = pci_resource_start(pdev, RADEON_BAR_MEMORY);
	ret = mipless_request_region(mdev, card->vram.phys, window);
	if (ret)
		return ret;

	card->regs = devm_ioremap_resource(dev, &pdev->resource[RADEON_BAR_REGS]);
	if (IS_ERR(card->regs))
		return PTR_ERR(card->regs);

	ret = radeon_engine_init(mdev) ?: radeon_bios_init(mdev);
	if (ret)
		return ret;

	/* The PC's firmware starts only one card, and UEFI starts none of these. */
	if (!card->bios.memory_size) {
		ret = radeon_bios_post(mdev);
		if (ret)
			return dev_err_probe(dev, ret, "no video BIOS's tables start the card\n");
		drm_info(&mdev->drm,
			 "started the card from its video BIOS's tables, which find %u MiB\n",
			 card->bios.memory_size / SZ_1M);
	} else {
		ret = radeon_console_save(mdev);
		if (ret)
			return ret;
	}

	/* The BAR may hold a second aperture, which is not sure to follow on from the first. */
	size = radeon_read(card, RADEON_CONFIG_MEMSIZE);
	aperture = radeon_read(card, RADEON_CONFIG_APER_SIZE);
	card->vram.size = min_t(u32, min3(size, aperture, window), RADEON_MAX_HEAP);
	card->map_size = max3(size, aperture, window);
	if (card->vram.size < SZ_1M || card->map_size > SZ_512M)
		return dev_err_probe(dev, -ENODEV, "the size of the card's memory is unknown\n");

	radeon_clock_init(mdev);
	radeon_bios_outputs(mdev);

	return mipless_memory_add(mdev, &card->vram, MIPLESS_ALL_DOMAINS);
}

static const struct mipless_chip_funcs radeon_funcs = {
	.probe = radeon_probe,
	.start = radeon_start,
	.stop = radeon_stop,
	.ack = mipless_irq_ack,
	.irq = &radeon_irq_funcs,
	.engine = &radeon_engine_funcs,
	.display = &radeon_display_funcs,
};

static const u32 radeon_formats[] = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555, DRM_FORMAT_XRGB8888 };

/* A pitch counts in units of 8 pixels, of either size. The rest fills a struct radeon_variant. */
#define RADEON_CHIP(name_, family_, checker_, digital_, ...) { \
	.name = "ATI Radeon " name_, \
	.family = (family_), \
	.funcs = &radeon_funcs, \
	.variant = &(const struct radeon_variant){ __VA_ARGS__ }, \
	.checker = &(checker_), \
	.formats = radeon_formats, \
	.format_count = ARRAY_SIZE(radeon_formats), \
	.max_clock = 230000, \
	.max_digital_clock = (digital_), \
	.max_pitch = 1022 * 16, \
	.pitch_align = 32, \
	.start_align = 8, \
}

#define R100_CHIP(name, ...) \
	RADEON_CHIP(name, MIPLESS_CHIP_R100, mipless_r100_checker, __VA_ARGS__)
#define R200_CHIP(name, ...) \
	RADEON_CHIP(name, MIPLESS_CHIP_R200, mipless_r200_checker, __VA_ARGS__)
#define RADEON_FORCE_DISPLAYS	(RADEON_FORCE_DISP1 | RADEON_FORCE_DISP2)
#define RADEON_ONE_LINK_KHZ	165000
/* Above this its transmitter runs hot. */
#define RV100_DIGITAL_KHZ	135000

const struct mipless_chip mipless_r100 =
	R100_CHIP("R100", RADEON_ONE_LINK_KHZ, .display_fifo = 0x7c, .one_crtc = true,
		  .tmds = { { 120000, 0xa1b }, { U32_MAX, 0xa3f } });
const struct mipless_chip mipless_rv100 =
	R100_CHIP("RV100", RV100_DIGITAL_KHZ, .display_fifo = 0x5c, .pll_delay = true,
		  .dac2_levels = 0x28, .tmds = { { 120000, 0xa1b }, { U32_MAX, 0xa3f } });
const struct mipless_chip mipless_rv200 =
	R100_CHIP("RV200", RADEON_ONE_LINK_KHZ, .display_fifo = 0x5c, .pll_reads = true,
		  .dac2_levels = 0x88, .tmds = { { 150000, 0xa1b }, { U32_MAX, 0xa3f } });
const struct mipless_chip mipless_r200 =
	R200_CHIP("R200", RADEON_ONE_LINK_KHZ, .display_fifo = 0x7c, .first_r200 = true,
		  .tmds = { { 150000, 0xa1b }, { U32_MAX, 0xa3f } });
const struct mipless_chip mipless_rv250 =
	R200_CHIP("RV250", RADEON_ONE_LINK_KHZ, .display_fifo = 0x5c,
		  .clocks = RADEON_FORCE_DISPLAYS, .dac2_levels = 0x77,
		  .tmds = { { 155000, 0x81b }, { U32_MAX, 0x83f } });
const struct mipless_chip mipless_rv280 =
	R200_CHIP("RV280", RADEON_ONE_LINK_KHZ, .display_fifo = 0x5c,
		  .clocks = RADEON_FORCE_DISPLAYS, .dac2_levels = 0x56, .tmds_pll_wide = true,
		  .tmds = { { 130000, 0x400f4 }, { 150000, 0x400f7 }, { U32_MAX, 0x40111 } });
