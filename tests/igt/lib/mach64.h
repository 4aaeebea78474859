/* SPDX-License-Identifier: MIT */
/* What streams for the Rage IIc and the Rage Pro have in common. */
#ifndef TEST_MACH64_H
#define TEST_MACH64_H

#include "chips/mach64/mach64_regs.h"
#include "stream.h"

bool mach64_allowed(u32 reg);
void mach64_write(struct stream *stream, u32 reg, u32 value);
/* All state but the chip's own. The scissor is the rectangle. */
void mach64_state(struct stream *stream, const struct draw *draw);

/* To start a chip's list of what is forbidden. */
void mach64_bus_master(struct stream *stream);
void mach64_signed_scissor(struct stream *stream);
void mach64_long_burst(struct stream *stream);

#define MACH64_FORBIDDEN \
	[0] = { "starting the bus master", mach64_bus_master }, \
	{ "a scissor that starts before the target", mach64_signed_scissor }, \
	{ "a burst that runs past the allowed registers", mach64_long_burst }

#define MACH64_TEST_CHIP \
	.format = DRM_FORMAT_RGB565, \
	.pitch_step = 8, \
	.address_step = 8, \
	.widest_mode = 1024, \
	.register_space = 2 * MACH64_WINDOW_SIZE, \
	.write = mach64_write

#endif
