// SPDX-License-Identifier: MIT
/* The Voodoo's video timing, and the switch that passes a VGA card's picture through. */

#include <linux/delay.h>

#include <drm/drm_print.h>

#include "voodoo_drv.h"

static enum drm_mode_status voodoo_mode_valid(struct mipless_device *mdev,
					      const struct drm_display_mode *mode)
{
	int sync = mode->hsync_end - mode->hsync_start, porch = mode->htotal - mode->hsync_end;

	if (mode->hdisplay > VOODOO_MAX_WIDTH || mode->hdisplay % 2 || sync < 2 || sync > 256 ||
	    porch < 3 || porch > 257 || mode->htotal - sync > 1024)
		return MODE_H_ILLEGAL;

	sync = mode->vsync_end - mode->vsync_start;
	porch = mode->vtotal - mode->vsync_end;
	if (mode->vdisplay > VOODOO_MAX_HEIGHT || sync < 1 || porch < 1 || porch > 255 ||
	    mode->vtotal > 4095)
		return MODE_V_ILLEGAL;

	if (voodoo_target_bytes(mode->hdisplay, mode->vdisplay, false) >
	    to_voodoo(mdev)->frame.size)
		return MODE_MEM;

	return voodoo_dac_can_make(mode->clock) ? MODE_OK : MODE_NOCLOCK;
}

/* The identity. It is written with the video running. */
int voodoo_load_gamma(struct voodoo *voodoo)
{
	int ret = voodoo_reserve(&voodoo->port, VOODOO_GAMMA_ENTRIES);
	u32 i;

	for (i = 0; i < VOODOO_GAMMA_ENTRIES && !ret; i++)
		voodoo_write(&voodoo->port, VOODOO_GAMMA, i << 24 | min(8 * i, 255U) * 0x010101);

	return ret;
}

/* A wider or faster picture must be fetched earlier. None is later than Glide has it. */
static u32 voodoo_video_threshold(const struct voodoo_port *port,
				  const struct drm_display_mode *mode)
{
	int hz = drm_mode_vrefresh(mode);
	u32 threshold = 17;

	if (mode->hdisplay > 640)
		threshold = 14;
	else if (hz <= 60)
		threshold = 23;
	else if (hz <= 85 && mode->vdisplay >= 480)
		threshold = 21;

	return port->mhz < 45 ? threshold - 4 : threshold;
}

static void voodoo_set_timing(struct voodoo_port *port, const struct drm_display_mode *mode)
{
	u32 hsync = mode->hsync_end - mode->hsync_start;
	u32 vsync = mode->vsync_end - mode->vsync_start;

	voodoo_write(port, VOODOO_HSYNC, (mode->htotal - hsync - 1) << 16 | (hsync - 1));
	voodoo_write(port, VOODOO_VSYNC, (mode->vtotal - vsync) << 16 | vsync);
	voodoo_write(port, VOODOO_BACK_PORCH, (mode->vtotal - mode->vsync_end) << 16 |
		     (mode->htotal - mode->hsync_end - 2));
	voodoo_write(port, VOODOO_DIMENSIONS, mode->vdisplay << 16 | (mode->hdisplay - 1));
	voodoo_update(port, VOODOO_INIT3, VOODOO_INIT3_VIDEO_FIFO,
		      FIELD_PREP(VOODOO_INIT3_VIDEO_FIFO, voodoo_video_threshold(port, mode)));
}

static void voodoo_report(struct mipless_device *mdev, int error)
{
	if (error)
		drm_err_ratelimited(&mdev->drm, "the chip does not take the picture\n");
}

/* Memory goes unrefreshed while the clock is set. */
static void voodoo_enable(struct mipless_device *mdev, const struct drm_display_mode *mode)
{
	struct voodoo *voodoo = to_voodoo(mdev);
	struct voodoo_port *port = &voodoo->port;

	voodoo->line_ns = div_u64((u64)mode->htotal * NSEC_PER_MSEC, mode->clock);
	voodoo->frame_ns = voodoo->line_ns * mode->vtotal;

	mutex_lock(&mdev->engine.lock);
	voodoo_report(mdev, voodoo_frame_empty(voodoo));
	voodoo->mode = (struct voodoo_view){ .width = mode->hdisplay, .height = mode->vdisplay };

	voodoo_halt(voodoo);
	voodoo_dac_set_video(voodoo, mode->clock);
	voodoo_set_timing(port, mode);
	voodoo_set_layout(port, mode->hdisplay, mode->vdisplay);
	pci_write_config_dword(mipless_pci(mdev), VOODOO_CFG_VIDEO_CLOCK_ON, 0);
	voodoo_update(port, VOODOO_INIT1, 0, VOODOO_INIT1_OUTPUTS);
	voodoo_update(port, VOODOO_INIT0, VOODOO_INIT0_SWITCH,
		      voodoo->show_vga ^ VOODOO_INIT0_SWITCH);
	msleep(VOODOO_CLOCK_SETTLE_MS);
	voodoo_report(mdev, voodoo_release(voodoo, false));
	mutex_unlock(&mdev->engine.lock);
}

static void voodoo_disable(struct mipless_device *mdev)
{
	struct voodoo *voodoo = to_voodoo(mdev);

	/* With the video stopped, a swap would wait for ever. */
	mutex_lock(&mdev->engine.lock);
	voodoo_report(mdev, voodoo_finish(&voodoo->port));
	voodoo_frame_show(voodoo, NULL);
	voodoo->mode = (struct voodoo_view){};
	voodoo_update(&voodoo->port, VOODOO_INIT1, VOODOO_INIT1_OUTPUTS, VOODOO_INIT1_VIDEO_RESET);
	voodoo_update(&voodoo->port, VOODOO_INIT0, VOODOO_INIT0_SWITCH, voodoo->show_vga);
	mutex_unlock(&mdev->engine.lock);
}

/* Pixels and swaps share the engine's FIFO, so they go between two jobs. */
static void voodoo_scanout(struct mipless_device *mdev, const struct mipless_scanout *scanout)
{
	mutex_lock(&mdev->engine.lock);
	voodoo_report(mdev, voodoo_frame_show(to_voodoo(mdev), scanout));
	mutex_unlock(&mdev->engine.lock);
}

/* Nothing latches a vblank, but the line counter tells when the present frame began. */
static ktime_t voodoo_frame_start(struct voodoo *voodoo)
{
	u32 line = voodoo_read(&voodoo->port, VOODOO_LINE) & VOODOO_LINE_COUNT;

	return ktime_sub_ns(ktime_get(), (u64)line * voodoo->line_ns);
}

static void voodoo_enable_vblank(struct mipless_device *mdev, bool enable)
{
	if (enable)
		to_voodoo(mdev)->frame_start = voodoo_frame_start(to_voodoo(mdev));
}

u32 voodoo_ack(struct mipless_device *mdev, u32 events)
{
	struct voodoo *voodoo = to_voodoo(mdev);
	ktime_t start = voodoo_frame_start(voodoo);

	if (start - voodoo->frame_start < voodoo->frame_ns / 4 * 3)
		return 0;

	voodoo->frame_start = start;
	return events & MIPLESS_EVENT_VBLANK;
}

const struct mipless_display_funcs voodoo_display_funcs = {
	.mode_valid = voodoo_mode_valid,
	.enable = voodoo_enable,
	.disable = voodoo_disable,
	.scanout = voodoo_scanout,
	.enable_vblank = voodoo_enable_vblank,
};
