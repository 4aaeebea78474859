/* SPDX-License-Identifier: MIT */
/* Hands a simulated Radeon's submissions to Linux's own radeon driver. */
#ifndef MIPLESS_TEST_RELAY_H
#define MIPLESS_TEST_RELAY_H

#include <mipless.h>

enum relay_flaw {
	RELAY_FAITHFUL,
	RELAY_SHORT_TEXTURES,	/* each has only its first page */
	RELAY_RING_REGISTER,	/* the stream also moves the command processor's ring */
};

/* Call before the device has any target or texture. There is one relay at a time. */
void relay_attach(struct mipless_device *device, int radeon_fd, enum relay_flaw flaw);

#endif
