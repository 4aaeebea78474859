/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_DEVICE_H
#define MIPLESS_DEVICE_H

#include "draw.h"
#include "stream.h"

/* The bits of mipless_stats.substitutions. New ones go at the end. */
enum substitution {
	SUBSTITUTE_TEXTURE_SIZE,
	SUBSTITUTE_FACES,
	SUBSTITUTE_SECOND_UNIT,
	SUBSTITUTE_BLEND,
	SUBSTITUTE_ALPHA_PRODUCT,
	SUBSTITUTE_ALPHA_TEST,
	SUBSTITUTE_COMBINE,
	SUBSTITUTE_FOG,
	SUBSTITUTE_STIPPLE,
	SUBSTITUTE_TRILINEAR,
	SUBSTITUTE_SAMPLES,
	SUBSTITUTE_HARDWARE,
	SUBSTITUTE_SECOND_LEVEL,
	SUBSTITUTE_SOFTWARE_RIPMAP,
	SUBSTITUTE_SLICES,
	SUBSTITUTE_ESTIMATOR,
	SUBSTITUTE_VOLUME_RIPMAP,
	SUBSTITUTE_VOLUME_SAMPLES,
	SUBSTITUTE_NEAREST,
	SUBSTITUTE_CUT_LIMIT,
	SUBSTITUTE_ROOM_BITS,
	SUBSTITUTE_ROOM_LEVELS,
	SUBSTITUTE_ROOM_SIZE,
	SUBSTITUTE_COUNT
};

struct mipless_device {
	struct winsys *ws;
	const struct chip *chip;
	void *chip_state;
	enum simd simd;
	bool no_model;
	u32 domain_sizes[BO_DOMAINS];
	u32 scanout_bytes;	/* in the targets that the display may be given */
	struct mipless_info info;
	struct mipless_stats stats;
	struct draw draw;
	struct stream stream;
};

void device_describe(struct mipless_device *device);

#endif
