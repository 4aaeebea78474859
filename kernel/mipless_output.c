// SPDX-License-Identifier: MIT
/*
 * The connector and the monitors' DDC bus. A board's sockets all show the same
 * picture, so one connector stands for them, with the first monitor's EDID.
 */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "mipless_drv.h"

#define MIPLESS_MAX_SOCKETS		4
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

/* Returns the socket's type, or an error if there is no such socket with DDC wires. */
static int mipless_select_socket(struct mipless_device *mdev, unsigned int index)
{
	const struct mipless_display_funcs *funcs = mipless_display(mdev);
	int type;

	if (!funcs->select_socket)
		return funcs->ddc_set && !index ? DRM_MODE_CONNECTOR_VGA : -ENOENT;

	i2c_lock_bus(&mdev->kms.ddc, I2C_LOCK_SEGMENT);
	type = funcs->select_socket(mdev, index);
	i2c_unlock_bus(&mdev->kms.ddc, I2C_LOCK_SEGMENT);

	return type;
}

/* Returns how many monitors answered, and leaves the bus with the first. */
static unsigned int mipless_read_edids(struct mipless_device *mdev, struct edid **edids)
{
	unsigned int socket, first = 0, count = 0;
	int idx;

	if (!drm_dev_enter(&mdev->drm, &idx))
		return 0;

	for (socket = 0; socket < MIPLESS_MAX_SOCKETS; socket++) {
		if (mipless_select_socket(mdev, socket) < 0)
			break;
		edids[count] = drm_get_edid(&mdev->kms.connector, &mdev->kms.ddc);
		if (edids[count] && !count++)
			first = socket;
	}
	mipless_select_socket(mdev, first);
	drm_dev_exit(idx);

	return count;
}

static int mipless_connector_get_modes(struct drm_connector *connector)
{
	struct mipless_device *mdev = to_mipless(connector->dev);
	unsigned int digital_clock = mdev->chip->max_digital_clock;
	struct mipless_monitor *monitor = &mdev->kms.monitor;
	struct edid *edids[MIPLESS_MAX_SOCKETS] = {};
	unsigned int monitors = mipless_read_edids(mdev, edids), i;
	int count;

	drm_connector_update_edid_property(connector, edids[0]);
	count = drm_add_edid_modes(connector, edids[0]);
	mipless_monitor_update(monitor, edids[0], &connector->probed_modes);
	for (i = 0; i < monitors; i++) {
		if (i)
			mipless_monitor_narrow(monitor, edids[i]);
		if (digital_clock && edids[i]->input & DRM_EDID_INPUT_DIGITAL)
			monitor->max_clock = min(monitor->max_clock, digital_clock);
		kfree(edids[i]);
	}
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

/* The connector is named for the first socket whose monitor answers now. */
static int mipless_connector_type(struct mipless_device *mdev)
{
	unsigned int socket;
	int type;

	if (!mipless_display(mdev)->select_socket)
		return DRM_MODE_CONNECTOR_VGA;

	for (socket = 0; (type = mipless_select_socket(mdev, socket)) >= 0; socket++)
		if (drm_probe_ddc(&mdev->kms.ddc))
			return type;

	return DRM_MODE_CONNECTOR_VGA;
}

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
					  mipless_connector_type(mdev), ddc);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &mipless_connector_helper_funcs);

	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}
