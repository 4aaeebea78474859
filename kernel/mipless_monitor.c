// SPDX-License-Identifier: MIT
/*
 * The monitor's range. An old CRT can be harmed by a mode beyond it, and the DRM
 * core holds only the modes that it infers to that range, not those a client sets.
 */

#include <drm/drm_edid.h>

#include "mipless_kms.h"

#define EDID_CLOCK_UNIT_KHZ	10000
#define EDID_RANGE_OFFSET	255

static const struct mipless_monitor mipless_any_monitor = {
	.max_line_khz = UINT_MAX,
	.max_refresh = UINT_MAX,
	.max_clock = UINT_MAX,
};

static unsigned int mipless_line_khz(const struct drm_display_mode *mode)
{
	return mode->htotal ? DIV_ROUND_CLOSEST(mode->clock, mode->htotal) : 0;
}

static unsigned int mipless_range_value(u8 value, bool offset)
{
	return value + (offset ? EDID_RANGE_OFFSET : 0);
}

static void mipless_monitor_parse(struct mipless_monitor *monitor, const struct edid *edid,
				  const struct detailed_non_pixel *descriptor)
{
	const struct detailed_data_monitor_range *range = &descriptor->data.range;
	u8 offsets = edid->revision >= 4 ? descriptor->pad2 : 0;

	/* A descriptor that no mode could meet says nothing. */
	if (!range->max_vfreq || !range->max_hfreq_khz)
		return;

	monitor->min_refresh = mipless_range_value(range->min_vfreq,
						   offsets & DRM_EDID_RANGE_OFFSET_MIN_VFREQ);
	monitor->max_refresh = mipless_range_value(range->max_vfreq,
						   offsets & DRM_EDID_RANGE_OFFSET_MAX_VFREQ);
	monitor->min_line_khz = mipless_range_value(range->min_hfreq_khz,
						    offsets & DRM_EDID_RANGE_OFFSET_MIN_HFREQ);
	monitor->max_line_khz = mipless_range_value(range->max_hfreq_khz,
						    offsets & DRM_EDID_RANGE_OFFSET_MAX_HFREQ);
	if (range->pixel_clock_mhz)
		monitor->max_clock = range->pixel_clock_mhz * EDID_CLOCK_UNIT_KHZ;
}

/* @modes are those of @edid, which is NULL if the monitor gave none. */
void mipless_monitor_update(struct mipless_monitor *monitor, const struct edid *edid,
			    const struct list_head *modes)
{
	const struct drm_display_mode *mode;
	unsigned int i;

	*monitor = mipless_any_monitor;
	if (!edid)
		return;

	for (i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const struct detailed_timing *timing = &edid->detailed_timings[i];

		if (!timing->pixel_clock &&
		    timing->data.other_data.type == EDID_DETAIL_MONITOR_RANGE)
			mipless_monitor_parse(monitor, edid, &timing->data.other_data);
	}

	/* Where a monitor's list and its range disagree, the list is believed. */
	list_for_each_entry(mode, modes, head) {
		unsigned int line = mipless_line_khz(mode), refresh = drm_mode_vrefresh(mode);

		monitor->min_line_khz = min(monitor->min_line_khz, line);
		monitor->max_line_khz = max(monitor->max_line_khz, line);
		monitor->min_refresh = min(monitor->min_refresh, refresh);
		monitor->max_refresh = max(monitor->max_refresh, refresh);
		monitor->max_clock = max_t(unsigned int, monitor->max_clock, mode->clock);
	}
}

/* Leaves only what a further monitor, which gets the same signal, can follow too. */
void mipless_monitor_narrow(struct mipless_monitor *monitor, const struct edid *edid)
{
	struct mipless_monitor other;
	LIST_HEAD(no_modes);

	mipless_monitor_update(&other, edid, &no_modes);
	monitor->min_line_khz = max(monitor->min_line_khz, other.min_line_khz);
	monitor->max_line_khz = min(monitor->max_line_khz, other.max_line_khz);
	monitor->min_refresh = max(monitor->min_refresh, other.min_refresh);
	monitor->max_refresh = min(monitor->max_refresh, other.max_refresh);
	monitor->max_clock = min(monitor->max_clock, other.max_clock);
}

enum drm_mode_status mipless_monitor_mode_valid(const struct mipless_monitor *monitor,
						const struct drm_display_mode *mode)
{
	unsigned int line = mipless_line_khz(mode), refresh = drm_mode_vrefresh(mode);

	if (line < monitor->min_line_khz || line > monitor->max_line_khz)
		return MODE_HSYNC;
	if (refresh < monitor->min_refresh || refresh > monitor->max_refresh)
		return MODE_VSYNC;

	return mode->clock > monitor->max_clock ? MODE_CLOCK_HIGH : MODE_OK;
}
