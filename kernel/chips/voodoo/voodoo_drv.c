// SPDX-License-Identifier: MIT
/* Bringing a Voodoo Graphics up from any state. No BIOS ever does. */

#include <linux/delay.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>

#include "voodoo_drv.h"

/* The clock skews that suit a board are not known until it has drawn, slowly. */
#define VOODOO_SLOW_KHZ		16000

static void voodoo_park(struct voodoo *voodoo)
{
	voodoo_halt(voodoo);
	pci_write_config_dword(mipless_pci(voodoo->mdev), VOODOO_CFG_VIDEO_CLOCK_OFF, 0);
	voodoo_write(&voodoo->port, VOODOO_INIT0, VOODOO_INIT0_DEFAULT | VOODOO_INIT0_RESET |
		     VOODOO_INIT0_FIFO_RESET | voodoo->show_vga);
	voodoo_set_defaults(&voodoo->port);
	voodoo->mode = (struct voodoo_view){};
	voodoo->lit = false;
	voodoo->width = 0;
	voodoo->height = 0;
}

static int voodoo_run_at(struct voodoo *voodoo, u32 khz)
{
	voodoo_park(voodoo);
	voodoo_dac_set_engine(voodoo, khz);
	msleep(VOODOO_CLOCK_SETTLE_MS);

	return voodoo_release(voodoo, false);
}

static int voodoo_start(struct mipless_device *mdev)
{
	struct voodoo *voodoo = to_voodoo(mdev);
	int ret = voodoo_run_at(voodoo, voodoo->port.mhz * 1000);

	if (ret)
		return dev_err_probe(mdev->drm.dev, ret, "the engine does not come out of reset\n");

	return 0;
}

/* The monitor goes back to the VGA card, and the chips cool down. */
static void voodoo_stop(struct mipless_device *mdev)
{
	struct voodoo *voodoo = to_voodoo(mdev);

	voodoo_park(voodoo);
	voodoo_dac_set_engine(voodoo, VOODOO_SLOW_KHZ);
	pci_write_config_dword(mipless_pci(mdev), VOODOO_CFG_ENABLE, 0);
}

static int voodoo_add_heaps(struct voodoo *voodoo)
{
	static const char *const names[VOODOO_UNITS] = { "texture0", "texture1" };
	unsigned int unit;
	int ret;

	voodoo->frame.name = "frame";
	voodoo->frame.size = voodoo->port.frame_size;
	voodoo->frame.fixed = true;
	voodoo->frame.unload = voodoo_frame_unload;
	ret = mipless_memory_add(voodoo->mdev, &voodoo->frame,
				 BIT(MIPLESS_DOMAIN_COLOR) | BIT(MIPLESS_DOMAIN_DEPTH));

	for (unit = 0; unit < VOODOO_UNITS && voodoo->port.texture_size[unit] && !ret; unit++) {
		voodoo->textures[unit].name = names[unit];
		voodoo->textures[unit].size = voodoo->port.texture_size[unit];
		ret = mipless_memory_add(voodoo->mdev, &voodoo->textures[unit],
					 BIT(MIPLESS_DOMAIN_TEXTURE0 + unit));
	}

	return ret;
}

static int voodoo_map(struct voodoo *voodoo, struct device *dev, resource_size_t bar)
{
	/* Without PAT each takes an MTRR, as the two together are not aligned to their size. */
	devm_arch_phys_wc_add(dev, bar + VOODOO_LFB, VOODOO_WINDOW_SIZE);
	devm_arch_phys_wc_add(dev, bar + VOODOO_TEXELS, VOODOO_WINDOW_SIZE);

	voodoo->mmio = devm_ioremap(dev, bar, VOODOO_REGS_SIZE);
	voodoo->separator = devm_ioremap(dev, bar + VOODOO_SEPARATOR, sizeof(u32));
	voodoo->windows = devm_ioremap_wc(dev, bar + VOODOO_LFB, 2 * VOODOO_WINDOW_SIZE);

	return voodoo->mmio && voodoo->separator && voodoo->windows ? 0 : -ENOMEM;
}

static int voodoo_probe(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);
	resource_size_t bar = pci_resource_start(pdev, 0);
	struct device *dev = &pdev->dev;
	struct voodoo *voodoo;
	int ret;

	if (pci_resource_len(pdev, 0) < VOODOO_BAR_SIZE)
		return dev_err_probe(dev, -ENODEV, "BAR 0 is too small\n");
	ret = mipless_request_region(mdev, bar, VOODOO_BAR_SIZE);
	if (ret)
		return ret;

	voodoo = drmm_kzalloc(&mdev->drm, sizeof(*voodoo), GFP_KERNEL);
	if (!voodoo)
		return -ENOMEM;

	ret = voodoo_map(voodoo, dev, bar);
	if (ret)
		return ret;

	mdev->chip_data = voodoo;
	mdev->features = 0;
	voodoo->mdev = mdev;
	voodoo->port.revision = pdev->revision;

	pci_write_config_dword(pdev, VOODOO_CFG_ENABLE, VOODOO_ENABLE_INIT);
	if (pdev->revision && voodoo_read(&voodoo->port, VOODOO_INIT3) & VOODOO_INIT3_SWITCH_STRAP)
		voodoo->show_vga = VOODOO_INIT0_SWITCH;

	voodoo_park(voodoo);
	if (voodoo_dac_detect(voodoo))
		return dev_err_probe(dev, -ENODEV, "the board has an unknown DAC\n");

	ret = voodoo_run_at(voodoo, VOODOO_SLOW_KHZ) ?: voodoo_measure(&voodoo->port);
	if (ret)
		return dev_err_probe(dev, ret, "too little memory works, or none\n");

	return voodoo_add_heaps(voodoo);
}

static const struct mipless_chip_funcs voodoo_funcs = {
	.probe = voodoo_probe,
	.start = voodoo_start,
	.stop = voodoo_stop,
	.ack = voodoo_ack,
	.engine = &voodoo_engine_funcs,
	.display = &voodoo_display_funcs,
};

static const u32 voodoo_formats[] = { DRM_FORMAT_RGB565 };

const struct mipless_chip mipless_voodoo = {
	.name = "3dfx Voodoo Graphics",
	.family = MIPLESS_CHIP_VOODOO,
	.funcs = &voodoo_funcs,
	.checker = &mipless_voodoo_checker,
	.formats = voodoo_formats,
	.format_count = ARRAY_SIZE(voodoo_formats),
	/* 800x600 at 85 Hz, the fastest of Glide's modes. */
	.max_clock = 56250,
	/* The CPU copies what is shown, from wherever it lies. */
	.max_pitch = UINT_MAX,
	.pitch_align = 4,
	.start_align = 2,
};
