// SPDX-License-Identifier: MIT
/* The VGA socket and the monitor's DDC bus. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "mipless_drv.h"

#define MIPLESS_DDC_HALF_CLOCK_US	10
#define MIPLESS_DDC_TIMEOUT_US		2200

static void mipless_ddc_set(struct mipless_device *mdev, enum mipless_ddc_line line, bool high)
{
	mipless_display(mdev)->ddc_set(mdev, line, high);
}

static void mipless_ddc_setscl(void *mdev, int high)
{
	mipless_ddc_set(mdev, MIPLESS_DDC_SCL, high);
}

static void mipless_ddc_setsda(void *mdev, int high)
{
	mipless_ddc_set(mdev, MIPLESS_DDC_SDA, high);
}

static int mipless_ddc_getscl(void *mdev)
{
	return mipless_display(mdev)->ddc_get(mdev, MIPLESS_DDC_SCL);
}

static int mipless_ddc_getsda(void *mdev)
{
	return mipless_display(mdev)->ddc_get(mdev, MIPLESS_DDC_SDA);
}

static void mipless_ddc_fini(void *adapter)
{
	i2c_del_adapter(adapter);
}

static int mipless_ddc_init(struct mipless_device *mdev)
{
	struct mipless_kms *kms = &mdev->kms;
	int ret;

	kms->ddc_bits = (struct i2c_algo_bit_data) {
		.data = mdev,
		.setscl = mipless_ddc_setscl,
		.setsda = mipless_ddc_setsda,
		.getscl = mipless_ddc_getscl,
		.getsda = mipless_ddc_getsda,
		.udelay = MIPLESS_DDC_HALF_CLOCK_US,
		.timeout = usecs_to_jiffies(MIPLESS_DDC_TIMEOUT_US),
	};
	kms->ddc.owner = THIS_MODULE;
	kms->ddc.dev.parent = mdev->drm.dev;
	kms->ddc.algo_data = &kms->ddc_bits;
	strscpy(kms->ddc.name, "mipless DDC", sizeof(kms->ddc.name));

	ret = i2c_bit_add_bus(&kms->ddc);
	if (ret)
		return ret;

	return devm_add_action_or_reset(mdev->drm.dev, mipless_ddc_fini, &kms->ddc);
}

static int mipless_connector_get_modes(struct drm_connector *connector)
{
	struct edid *edid = NULL;
	int count, idx;

	if (connector->ddc && drm_dev_enter(connector->dev, &idx)) {
		edid = drm_get_edid(connector, connector->ddc);
		drm_dev_exit(idx);
	}

	drm_connector_update_edid_property(connector, edid);
	count = drm_add_edid_modes(connector, edid);
	mipless_monitor_update(&to_mipless(connector->dev)->kms.monitor, edid,
			       &connector->probed_modes);
	kfree(edid);
	if (count)
		return count;

	/* A monitor too old for DDC may also be too old for anything but VGA's mode. */
	count = drm_add_modes_noedid(connector, 1024, 768);
	drm_set_preferred_mode(connector, 640, 480);

	return count;
}

static const struct drm_connector_helper_funcs mipless_connector_helper_funcs = {
	.get_modes = mipless_connector_get_modes,
};

/* There is no detect hook, as silence on DDC does not show that no monitor is there. */
static const struct drm_connector_funcs mipless_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* The connector's hook would only trim the list. This one also sees the modes that clients set. */
static enum drm_mode_status mipless_encoder_mode_valid(struct drm_encoder *encoder,
						       const struct drm_display_mode *mode)
{
	return mipless_monitor_mode_valid(&to_mipless(encoder->dev)->kms.monitor, mode);
}

static const struct drm_encoder_helper_funcs mipless_encoder_helper_funcs = {
	.mode_valid = mipless_encoder_mode_valid,
};

static const struct drm_encoder_funcs mipless_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

int mipless_output_init(struct mipless_device *mdev)
{
	struct mipless_kms *kms = &mdev->kms;
	struct i2c_adapter *ddc = NULL;
	int ret;

	if (mipless_display(mdev)->ddc_set) {
		ret = mipless_ddc_init(mdev);
		if (ret)
			return ret;
		ddc = &kms->ddc;
	}

	ret = drm_encoder_init(&mdev->drm, &kms->encoder, &mipless_encoder_funcs,
			       DRM_MODE_ENCODER_DAC, NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);
	drm_encoder_helper_add(&kms->encoder, &mipless_encoder_helper_funcs);
	mipless_monitor_update(&kms->monitor, NULL, NULL);

	ret = drm_connector_init_with_ddc(&mdev->drm, &kms->connector, &mipless_connector_funcs,
					  DRM_MODE_CONNECTOR_VGA, ddc);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &mipless_connector_helper_funcs);

	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}
