// SPDX-License-Identifier: MIT
/* Finding a Rage IIc, Pro or XL, and bringing it to a known state. */

#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>

#include "check/mipless_check.h"
#include "mach64_drv.h"

static int mach64_start(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	int ret;

	mach64_board_restore(mach64);
	mach64_update(mach64, MACH64_MEM_CNTL, MACH64_MEM_LOWER_ENDIAN, 0);

	/* Descriptors name the registers by their alias in the memory aperture. */
	mach64_update(mach64, MACH64_BUS_CNTL, MACH64_BUS_NO_ALIAS, MACH64_BUS_BLOCK1);
	mach64_display_start(mdev);

	ret = mach64_engine_funcs.reset(mdev);
	if (ret)
		return dev_err_probe(mdev->drm.dev, ret, "the engine stays busy after a reset\n");

	return 0;
}

static void mach64_stop(struct mipless_device *mdev)
{
	mach64_engine_stop(mdev);
	mach64_display_funcs.disable(mdev);
}

static int mach64_probe(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);
	struct device *dev = &pdev->dev;
	struct mach64 *mach64;
	int ret;

	if (pci_resource_len(pdev, MACH64_BAR_MEMORY) < SZ_8M ||
	    pci_resource_len(pdev, MACH64_BAR_REGS) < MACH64_WINDOW_SIZE)
		return dev_err_probe(dev, -ENODEV, "the memory or register BAR is missing\n");

	mach64 = drmm_kzalloc(&mdev->drm, sizeof(*mach64), GFP_KERNEL);
	if (!mach64)
		return -ENOMEM;

	mdev->chip_data = mach64;
	mach64->variant = mdev->chip->variant;
	mach64->vram.name = "vram";
	mach64->vram.phys = pci_resource_start(pdev, MACH64_BAR_MEMORY);
	ret = mipless_request_region(mdev, mach64->vram.phys,
				     pci_resource_len(pdev, MACH64_BAR_MEMORY));
	if (ret)
		return ret;

	mach64->regs = devm_ioremap_resource(dev, &pdev->resource[MACH64_BAR_REGS]);
	if (IS_ERR(mach64->regs))
		return PTR_ERR(mach64->regs);

	ret = mach64_board_init(mdev);
	if (ret)
		return ret;

	ret = mach64_engine_init(mdev);
	if (ret)
		return ret;

	ret = mipless_memory_add(mdev, &mach64->vram, MIPLESS_ALL_DOMAINS);
	if (ret)
		return ret;

	mach64_display_init(mach64);
	mach64_ddc_init(mdev);

	return mach64_console_save(mdev);
}

static const struct mipless_chip_funcs mach64_funcs = {
	.probe = mach64_probe,
	.start = mach64_start,
	.stop = mach64_stop,
	.ack = mach64_ack,
	.irq = &mach64_irq_funcs,
	.engine = &mach64_engine_funcs,
	.display = &mach64_display_funcs,
};

static const u32 mach64_formats[] = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555, DRM_FORMAT_XRGB8888 };

static const struct mach64_variant rage2c_variant = {
	.display_fifo = 24,
	.extra_page_fault = 2,
	.extra_ras = 3,
	.ddc_pins = MACH64_DDC_12_13,
};

static const struct mach64_variant ragepro_variant = {
	.setup_engine = true,
	.display_fifo = 32,
	.ddc_pins = MACH64_DDC_0_4,
};

static const struct mach64_variant ragexl_variant = {
	.setup_engine = true,
	.xl = true,
	.display_fifo = 32,
	.ddc_pins = MACH64_DDC_0_4,
};

/* A pitch counts in units of 8 pixels, of either size. */
#define MACH64_CHIP \
	.funcs = &mach64_funcs, \
	.formats = mach64_formats, \
	.format_count = ARRAY_SIZE(mach64_formats), \
	.max_pitch = 1022 * 16, \
	.pitch_align = 32, \
	.start_align = 8

const struct mipless_chip mipless_rage2c = {
	MACH64_CHIP,
	.name = "ATI Rage IIc",
	.family = MIPLESS_CHIP_RAGE2C,
	.variant = &rage2c_variant,
	.checker = &mipless_rage2c_checker,
	.max_clock = 110000,
};

const struct mipless_chip mipless_ragepro = {
	MACH64_CHIP,
	.name = "ATI Rage Pro",
	.family = MIPLESS_CHIP_RAGEPRO,
	.variant = &ragepro_variant,
	.checker = &mipless_ragepro_checker,
	.max_clock = 135000,
};

const struct mipless_chip mipless_ragexl = {
	MACH64_CHIP,
	.name = "ATI Rage XL or XC",
	.family = MIPLESS_CHIP_RAGEPRO,
	.variant = &ragexl_variant,
	.checker = &mipless_ragepro_checker,
	.max_clock = 110000,
};
