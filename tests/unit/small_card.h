/* SPDX-License-Identifier: MIT */
/* The simulator, with a display that holds some of the textures' memory as the kernel's does. */
#ifndef MIPLESS_TEST_SMALL_CARD_H
#define MIPLESS_TEST_SMALL_CARD_H

#include "lib/bo.h"

extern struct small_card {
	const struct winsys_ops *sim;
	struct winsys_ops ops;
	u32 room;
	const struct bo *shown;		/* or NULL for another program's buffer */
	u32 sizes[4096];		/* by handle, of the buffers in that memory */
	unsigned int questions;
	unsigned int probes;
} small_card;

/* From now on, the canvas has this many pages for textures. */
void leave_pages(u32 pages);

#endif
