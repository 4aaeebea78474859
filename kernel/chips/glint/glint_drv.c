// SPDX-License-Identifier: MIT
/* Finding a GLINT 500TX, the Delta that may stand before it, and its memories. */

#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>

#include "glint_drv.h"

#define GLINT_PCI_FUNCTIONS	8

static struct pci_dev *glint_find_delta(struct pci_dev *pdev)
{
	struct pci_dev *other;
	unsigned int i;

	for (i = 0; i < GLINT_PCI_FUNCTIONS; i++) {
		other = pci_get_slot(pdev->bus, PCI_DEVFN(PCI_SLOT(pdev->devfn), i));
		if (other && other->vendor == GLINT_PCI_VENDOR && other->device == GLINT_PCI_DELTA)
			return other;
		pci_dev_put(other);
	}

	return NULL;
}

static void glint_move_delta(struct glint *glint, resource_size_t address)
{
	struct resource window = DEFINE_RES_MEM(address, GLINT_MMIO_SIZE);
	struct pci_bus_region region;

	pcibios_resource_to_bus(glint->delta->bus, &region, &window);
	pci_write_config_dword(glint->delta, PCI_BASE_ADDRESS_0, region.start);
}

static void glint_put_delta(void *delta)
{
	pci_dev_put(delta);
}

static void glint_unlink_delta(void *data)
{
	struct glint *glint = data;

	device_link_remove(glint->mdev->drm.dev, &glint->delta->dev);
}

static void glint_release_delta(void *data)
{
	struct glint *glint = data;

	if (glint->delta_space.parent) {
		glint_move_delta(glint, pci_resource_start(glint->delta, GLINT_BAR_MMIO));
		release_resource(&glint->delta_space);
	}
	pci_disable_device(glint->delta);
	pci_release_region(glint->delta, GLINT_BAR_MMIO);
}

/* The Delta works only at an address that has one bit as the rasteriser's has it. */
static int glint_place_delta(struct glint *glint)
{
	const resource_size_t size = 2 * GLINT_DELTA_ADDRESS_BIT;
	u32 bit = pci_resource_start(mipless_pci(glint->mdev), GLINT_BAR_MMIO) &
		  GLINT_DELTA_ADDRESS_BIT;
	int ret;

	glint->delta_window = pci_resource_start(glint->delta, GLINT_BAR_MMIO);
	if ((glint->delta_window & GLINT_DELTA_ADDRESS_BIT) == bit)
		return 0;

	glint->delta_space.name = "GLINT Delta";
	glint->delta_space.flags = IORESOURCE_MEM;
	ret = pci_bus_alloc_resource(glint->delta->bus, &glint->delta_space, size, size,
				     PCIBIOS_MIN_MEM, 0, NULL, NULL);
	if (ret)
		return dev_err_probe(glint->mdev->drm.dev, ret, "no address suits the Delta\n");
	glint->delta_window = glint->delta_space.start | bit;

	return 0;
}

static int glint_claim_delta(struct glint *glint)
{
	struct device *dev = glint->mdev->drm.dev;
	struct pci_dev *delta = glint->delta;
	int ret;

	ret = devm_add_action_or_reset(dev, glint_put_delta, delta);
	if (ret)
		return ret;

	if (pci_resource_len(delta, GLINT_BAR_MMIO) != GLINT_MMIO_SIZE)
		return dev_err_probe(dev, -ENODEV, "the Delta's BAR has an unknown size\n");
	/* It must be awake, with its configuration restored, whenever the rasteriser is. */
	if (!device_link_add(dev, &delta->dev, DL_FLAG_STATELESS))
		return -ENOMEM;
	ret = devm_add_action_or_reset(dev, glint_unlink_delta, glint) ?:
	      dma_set_mask_and_coherent(&delta->dev, DMA_BIT_MASK(32));
	if (ret)
		return ret;

	ret = pci_request_region(delta, GLINT_BAR_MMIO, KBUILD_MODNAME);
	if (ret)
		return dev_err_probe(dev, ret, "another driver holds the Delta\n");
	ret = pci_enable_device(delta);
	if (ret) {
		pci_release_region(delta, GLINT_BAR_MMIO);
		return ret;
	}
	pci_clear_master(delta);

	return devm_add_action_or_reset(dev, glint_release_delta, glint) ?:
	       glint_place_delta(glint);
}

static int glint_map(struct glint *glint)
{
	struct pci_dev *pdev = mipless_pci(glint->mdev);
	resource_size_t window = pci_resource_start(pdev, GLINT_BAR_MMIO);
	struct device *dev = &pdev->dev;
	int ret;

	if (pci_resource_len(pdev, GLINT_BAR_MMIO) < GLINT_MMIO_SIZE)
		return dev_err_probe(dev, -ENODEV, "the card's BARs are too small\n");
	ret = mipless_request_region(glint->mdev, window, GLINT_MMIO_SIZE);
	if (ret)
		return ret;

	glint->delta = glint_find_delta(pdev);
	if (glint->delta) {
		ret = glint_claim_delta(glint);
		if (ret)
			return ret;
		window = glint->delta_window;
		glint->port.delta = true;
		glint->mdev->features |= MIPLESS_FEATURE_SETUP;
	}
	glint->mmio = devm_ioremap(dev, window, GLINT_MMIO_SIZE);

	return glint->mmio ? 0 : -ENOMEM;
}

/* Leaves the card quiet, and no master of the bus. */
static int glint_wake(struct glint *glint)
{
	if (glint->delta) {
		glint_move_delta(glint, glint->delta_window);
		glint_write(glint, GLINT_DELTA_INT_ENABLE, 0);
	}
	glint_write(glint, GLINT_INT_ENABLE, 0);

	if (glint_engine_reset(glint->mdev))
		return dev_err_probe(glint->mdev->drm.dev, -EIO,
				     "the engine does not come out of reset\n");

	glint_write_slowly(glint, GLINT_APERTURE0, 0);
	glint_write_slowly(glint, GLINT_APERTURE1, 0);

	return 0;
}

static int glint_start(struct mipless_device *mdev)
{
	struct glint *glint = to_glint(mdev);
	int ret = glint_wake(glint);

	if (ret)
		return ret;

	glint_display_funcs.disable(mdev);
	if (glint->delta && glint_uses_dma(glint))
		pci_set_master(glint->delta);

	return 0;
}

static void glint_stop(struct mipless_device *mdev)
{
	struct glint *glint = to_glint(mdev);

	glint_engine_reset(mdev);
	glint_display_funcs.disable(mdev);
	if (glint->delta)
		pci_clear_master(glint->delta);
}

static int glint_add_heaps(struct glint *glint)
{
	struct mipless_device *mdev = glint->mdev;
	struct pci_dev *pdev = mipless_pci(mdev);
	u32 control = glint_read(glint, GLINT_FRAME_CONTROL);
	int ret;

	glint->frame.name = "frame";
	glint->frame.phys = pci_resource_start(pdev, GLINT_BAR_FRAME);
	glint->frame.size = SZ_1M << FIELD_GET(GLINT_FRAME_MIB_LOG2, control);
	if (glint->frame.size > pci_resource_len(pdev, GLINT_BAR_FRAME))
		return dev_err_probe(&pdev->dev, -ENODEV, "the frame buffer exceeds its BAR\n");
	ret = mipless_request_region(mdev, glint->frame.phys, glint->frame.size);
	if (ret)
		return ret;

	if (glint_measure(&glint->port) || !glint->port.local_words)
		return dev_err_probe(&pdev->dev, -ENODEV, "the local buffer does not answer\n");

	glint->depth.name = "depth";
	glint->depth.size = glint_heap_size(&glint->port, MIPLESS_DOMAIN_DEPTH);
	glint->depth.unload = glint_unload_depth;
	glint->textures.name = "textures";
	glint->textures.size = glint_heap_size(&glint->port, MIPLESS_DOMAIN_TEXTURE0);
	glint->textures.base = glint_texture_base(&glint->port);

	return mipless_memory_add(mdev, &glint->frame, BIT(MIPLESS_DOMAIN_COLOR)) ?:
	       mipless_memory_add(mdev, &glint->depth, BIT(MIPLESS_DOMAIN_DEPTH)) ?:
	       mipless_memory_add(mdev, &glint->textures,
				  BIT(MIPLESS_DOMAIN_TEXTURE0) | BIT(MIPLESS_DOMAIN_TEXTURE1));
}

static int glint_probe(struct mipless_device *mdev)
{
	struct glint *glint = drmm_kzalloc(&mdev->drm, sizeof(*glint), GFP_KERNEL);

	if (!glint)
		return -ENOMEM;

	glint->mdev = mdev;
	mdev->chip_data = glint;
	/* No source says what the interrupt's bits mean. */
	mdev->features &= ~MIPLESS_FEATURE_IRQ;
	drm_notice(&mdev->drm, "the GLINT 500TX is experimental: much of it is guessed\n");

	/* Until there is a buffer for DMA, packets go by programmed I/O. */
	return glint_map(glint) ?: glint_wake(glint) ?: glint_find_dac(glint) ?:
	       glint_add_heaps(glint) ?: glint_engine_init(glint);
}

static const struct mipless_chip_funcs glint_funcs = {
	.probe = glint_probe,
	.start = glint_start,
	.stop = glint_stop,
	.ack = glint_ack,
	.engine = &glint_engine_funcs,
	.display = &glint_display_funcs,
};

static const u32 glint_formats[] = { DRM_FORMAT_RGB565, DRM_FORMAT_XRGB1555, DRM_FORMAT_XRGB8888 };

const struct mipless_chip mipless_glint500tx = {
	.name = "3Dlabs GLINT 500TX",
	.family = MIPLESS_CHIP_GLINT500TX,
	.funcs = &glint_funcs,
	.checker = &mipless_glint500tx_checker,
	.formats = glint_formats,
	.format_count = ARRAY_SIZE(glint_formats),
	.max_clock = GLINT_DAC_MAX_VCO_KHZ / 2,
	.pitch_align = GLINT_VIDEO_WORD,
	.start_align = GLINT_FRAME_ROW_BYTES,
};
