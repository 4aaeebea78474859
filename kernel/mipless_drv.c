// SPDX-License-Identifier: MIT
/* The PCI driver: a card's life from probe to removal. */

#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_module.h>
#include <drm/drm_print.h>

#include "mipless_bo.h"
#include "mipless_compat.h"
#include "mipless_console.h"
#include "mipless_drv.h"

#define DRIVER_NAME	"mipless"
#define DRIVER_DESC	"3D chips of the 1990s"

static bool mipless_pio;
module_param_named(pio, mipless_pio, bool, 0444);
MODULE_PARM_DESC(pio, "Feed commands by programmed I/O instead of DMA (default: false)");

static bool mipless_poll;
module_param_named(poll, mipless_poll, bool, 0444);
MODULE_PARM_DESC(poll, "Poll the card instead of using its interrupt (default: false)");

static const struct drm_ioctl_desc mipless_ioctls[] = {
	DRM_IOCTL_DEF_DRV(MIPLESS_GET_PARAM, mipless_get_param_ioctl, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(MIPLESS_GEM_CREATE, mipless_gem_create_ioctl, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(MIPLESS_GEM_INFO, mipless_gem_info_ioctl, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(MIPLESS_GEM_WAIT, mipless_gem_wait_ioctl, DRM_RENDER_ALLOW),
	DRM_IOCTL_DEF_DRV(MIPLESS_SUBMIT, mipless_submit_ioctl, DRM_RENDER_ALLOW),
};

DEFINE_DRM_GEM_FOPS(mipless_fops);

static const struct drm_driver mipless_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET | DRIVER_RENDER |
			   DRIVER_SYNCOBJ,
	.open = mipless_client_open,
	.postclose = mipless_client_close,
	.ioctls = mipless_ioctls,
	.num_ioctls = ARRAY_SIZE(mipless_ioctls),
	.fops = &mipless_fops,
	.dumb_create = mipless_gem_dumb_create,
	.gem_prime_import_sg_table = mipless_bo_import,
	MIPLESS_PRIME_DRIVER_OPS
#ifdef CONFIG_DEBUG_FS
	.debugfs_init = mipless_debugfs_init,
#endif
	.name = DRIVER_NAME,
	.desc = DRIVER_DESC,
	.date = "20261220",
	.major = 1,
	.minor = 1,
};

/* For a chip's probe hook. */
int mipless_request_region(struct mipless_device *mdev, resource_size_t start, resource_size_t size)
{
	struct device *dev = mdev->drm.dev;

	if (!devm_request_mem_region(dev, start, size, DRIVER_NAME))
		return dev_err_probe(dev, -EBUSY, "another driver holds the card's memory\n");

	return 0;
}

static int mipless_start(struct mipless_device *mdev)
{
	int ret = mdev->chip->funcs->start(mdev);

	/* Not before: until now the chip's DMA registers could hold anything. */
	if (!ret && mdev->features & MIPLESS_FEATURE_DMA)
		pci_set_master(mipless_pci(mdev));

	return ret;
}

static void mipless_stop(void *data)
{
	struct mipless_device *mdev = data;

	mipless_vblank_stop(mdev);
	mdev->chip->funcs->stop(mdev);
	pci_clear_master(mipless_pci(mdev));
}

/* Gives up DMA or the interrupt, or both, if the trial job shows that they do not work. */
static int mipless_start_with_trial(struct mipless_device *mdev)
{
	struct drm_device *drm = &mdev->drm;
	int ret;

	for (;;) {
		ret = mipless_start(mdev);
		if (ret)
			return ret;

		ret = mipless_trial_run(mdev);
		if (!ret)
			return 0;

		mipless_stop(mdev);
		if (ret == -ENXIO) {
			drm_notice(drm, "interrupt %u does not arrive, so the card is polled\n",
				   mipless_pci(mdev)->irq);
			mipless_irq_uninstall(mdev);
		} else if (mdev->features & MIPLESS_FEATURE_DMA) {
			drm_notice(drm, "DMA does not work, so commands go by PIO\n");
			mdev->features &= ~MIPLESS_FEATURE_DMA;
		} else {
			/* The display may work all the same. */
			drm_warn(drm, "the engine does not run a trial job by PIO\n");
			return mipless_start(mdev);
		}
	}
}

static int mipless_card_init(struct mipless_device *mdev)
{
	struct pci_dev *pdev = mipless_pci(mdev);
	int ret;

	pci_clear_master(pdev);
	ret = dma_set_mask_and_coherent(&pdev->dev, DMA_BIT_MASK(32));
	if (ret)
		return ret;

	if (!mipless_pio)
		mdev->features |= MIPLESS_FEATURE_DMA;
	if (!mipless_poll)
		mdev->features |= MIPLESS_FEATURE_IRQ;

	ret = mdev->chip->funcs->probe(mdev);
	if (ret)
		return ret;

	mipless_irq_install(mdev);

	ret = devm_add_action_or_reset(&pdev->dev, mipless_stop, mdev);
	if (ret)
		return ret;

	return mipless_start_with_trial(mdev);
}

static int mipless_pci_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct mipless_device *mdev;
	int ret;

	if (!mipless_may_bind(pdev))
		return -ENODEV;

	ret = mipless_console_take(pdev);
	if (ret)
		return ret;

	mdev = devm_drm_dev_alloc(&pdev->dev, &mipless_driver, struct mipless_device, drm);
	if (IS_ERR(mdev))
		return PTR_ERR(mdev);

	mdev->chip = (const struct mipless_chip *)id->driver_data;
	pci_set_drvdata(pdev, mdev);
	spin_lock_init(&mdev->irq.lock);
	mipless_memory_init(&mdev->memory);
	mipless_engine_init(&mdev->engine);
	mipless_vblank_init(&mdev->kms.vblank);

	ret = pcim_enable_device(pdev);
	if (ret)
		return ret;

	ret = mipless_card_init(mdev);
	if (ret)
		return ret;

	ret = mipless_kms_init(mdev);
	if (ret)
		return ret;

	ret = mipless_sched_init(mdev);
	if (ret)
		return ret;

	ret = drm_dev_register(&mdev->drm, 0);
	if (ret)
		return ret;

	drm_info(&mdev->drm, "%s with %u KiB, commands by %s, %s\n", mdev->chip->name,
		 mdev->memory.size / SZ_1K, mdev->features & MIPLESS_FEATURE_DMA ? "DMA" : "PIO",
		 mdev->features & MIPLESS_FEATURE_IRQ ? "interrupts" : "polling");
	mipless_fbdev_setup(&mdev->drm, 16);

	return 0;
}

/* Open files and mappings live on, with their buffers in system memory. */
static void mipless_pci_remove(struct pci_dev *pdev)
{
	struct mipless_device *mdev = pci_get_drvdata(pdev);

	if (drm_dev_is_unplugged(&mdev->drm))
		return;

	drm_dev_unplug(&mdev->drm);
	mipless_engine_unplug(mdev);
	drm_atomic_helper_shutdown(&mdev->drm);
	mipless_memory_evacuate(&mdev->memory);
}

static void mipless_pci_shutdown(struct pci_dev *pdev)
{
	struct mipless_device *mdev = pci_get_drvdata(pdev);

	drm_atomic_helper_shutdown(&mdev->drm);
}

static int mipless_suspend(struct device *dev)
{
	struct mipless_device *mdev = dev_get_drvdata(dev);
	int ret;

	if (drm_dev_is_unplugged(&mdev->drm))
		return 0;

	ret = drm_mode_config_helper_suspend(&mdev->drm);
	if (ret)
		return ret;

	mipless_sched_drain(&mdev->sched);
	mipless_memory_evacuate(&mdev->memory);
	mipless_stop(mdev);

	return 0;
}

static int mipless_resume(struct device *dev)
{
	struct mipless_device *mdev = dev_get_drvdata(dev);
	int ret;

	if (drm_dev_is_unplugged(&mdev->drm))
		return 0;

	ret = mipless_start(mdev);
	if (!ret)
		return drm_mode_config_helper_resume(&mdev->drm);

	/* To its clients the card is gone. Their buffers are safe in system memory, and stay so. */
	drm_atomic_state_put(mdev->drm.mode_config.suspend_state);
	mdev->drm.mode_config.suspend_state = NULL;
	mipless_pci_remove(to_pci_dev(dev));

	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(mipless_pm_ops, mipless_suspend, mipless_resume);

static struct pci_driver mipless_pci_driver = {
	.name = DRIVER_NAME,
	.probe = mipless_pci_probe,
	.remove = mipless_pci_remove,
	.shutdown = mipless_pci_shutdown,
	.driver.pm = pm_sleep_ptr(&mipless_pm_ops),
};

static int __init mipless_register(struct pci_driver *driver)
{
	mipless_log_refusals();
	driver->id_table = mipless_id_table();

	return drm_pci_register_driver(driver);
}

module_driver(mipless_pci_driver, mipless_register, pci_unregister_driver);

MODULE_DESCRIPTION(DRIVER_DESC);
MODULE_IMPORT_NS(DMA_BUF);
MODULE_LICENSE("Dual MIT/GPL");
