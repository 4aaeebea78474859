/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_KMS_H
#define MIPLESS_KMS_H

#include <linux/hrtimer.h>
#include <linux/i2c-algo-bit.h>
#include <linux/i2c.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_plane.h>

/* VESA allows a clock to be off by one part in this many. */
#define MIPLESS_CLOCK_TOLERANCE	200

struct edid;
struct mipless_bo;
struct mipless_chip;
struct mipless_device;
struct mipless_plane_state;

/**
 * enum mipless_vblank_source - what announced the last vblank
 * @MIPLESS_VBLANK_IRQ: the interrupt
 * @MIPLESS_VBLANK_POLL: the chip's status, read from a timer
 * @MIPLESS_VBLANK_CLOCK: the timer alone, as the chip reports nothing
 * @MIPLESS_VBLANK_SOURCES: how many there are
 */
enum mipless_vblank_source {
	MIPLESS_VBLANK_IRQ,
	MIPLESS_VBLANK_POLL,
	MIPLESS_VBLANK_CLOCK,
	MIPLESS_VBLANK_SOURCES,
};

/**
 * struct mipless_vblank - vblank delivery
 * @lock: guards the rest
 * @timer: watches the interrupt, or stands in for it
 * @enabled: the DRM core wants vblanks
 * @source: what the next one is expected from
 * @frame_ns: length of a frame
 * @last: time of the last one
 * @counts: how many came from each source
 */
struct mipless_vblank {
	spinlock_t lock;	/* taken in hard interrupts */
	struct hrtimer timer;
	bool enabled;
	enum mipless_vblank_source source;
	u32 frame_ns;
	ktime_t last;
	unsigned long counts[MIPLESS_VBLANK_SOURCES];
};

/**
 * struct mipless_monitor - the modes that a monitor can follow
 * @min_line_khz: slowest line rate
 * @max_line_khz: fastest line rate
 * @min_refresh: slowest frame rate, in Hz
 * @max_refresh: fastest frame rate, in Hz
 * @max_clock: fastest pixel clock, in kHz
 */
struct mipless_monitor {
	unsigned int min_line_khz;
	unsigned int max_line_khz;
	unsigned int min_refresh;
	unsigned int max_refresh;
	unsigned int max_clock;
};

/**
 * struct mipless_kms - the one display pipe
 * @plane: primary plane
 * @crtc: CRTC
 * @encoder: DAC
 * @connector: stands for all of the board's sockets
 * @ddc: the monitor's bus
 * @ddc_bits: drives @ddc
 * @monitor: as last probed. Under the connection mutex.
 * @vblank: vblank delivery
 * @lock: guards the display registers, @active and @shown
 * @active: a mode is running
 * @shown: the plane state that the hardware has, or NULL for none
 */
struct mipless_kms {
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct i2c_adapter ddc;
	struct i2c_algo_bit_data ddc_bits;
	struct mipless_monitor monitor;
	struct mipless_vblank vblank;

	struct mutex lock;	/* inside the memory lock */
	bool active;
	struct mipless_plane_state *shown;
};

/* The palette entry, as RGB888, for a DAC that looks up each channel with zeros below its bits. */
static inline u32 mipless_direct_color(u32 format, u32 index)
{
	u32 outer = format == DRM_FORMAT_XRGB8888 ? 8 : 5;
	u32 green = format == DRM_FORMAT_RGB565 ? 6 : outer;

	return (index | index >> outer) * 0x010001 | (index | index >> green) << 8;
}

int mipless_kms_init(struct mipless_device *mdev);
int mipless_output_init(struct mipless_device *mdev);

void mipless_monitor_update(struct mipless_monitor *monitor, const struct edid *edid,
			    const struct list_head *modes);
void mipless_monitor_narrow(struct mipless_monitor *monitor, const struct edid *edid);
enum drm_mode_status mipless_monitor_mode_valid(const struct mipless_monitor *monitor,
						const struct drm_display_mode *mode);

int mipless_plane_init(struct mipless_device *mdev);
bool mipless_chip_scans_out(const struct mipless_chip *chip, u32 format);
u64 mipless_plane_size(struct mipless_device *mdev, u32 format, u32 width, u32 height);
void mipless_plane_moved(struct mipless_device *mdev, struct mipless_bo *bo);

void mipless_vblank_init(struct mipless_vblank *vblank);
void mipless_vblank_stop(struct mipless_device *mdev);
int mipless_vblank_enable(struct drm_crtc *crtc);
void mipless_vblank_disable(struct drm_crtc *crtc);
void mipless_vblank_irq(struct mipless_device *mdev);
void mipless_vblank_catch_up(struct mipless_device *mdev);

#endif
