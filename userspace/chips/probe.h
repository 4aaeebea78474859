/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_PROBE_H
#define MIPLESS_PROBE_H

#include <mipless.h>

/* Draw a strip of four vertices with a row of RGBA texels, unfiltered, and read it back. */
int probe_draw(struct mipless_target *target, const struct mipless_vertex vertices[4],
	       const uint8_t *texels, unsigned int width, uint8_t *rgba);

#endif
