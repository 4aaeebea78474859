/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_SOFT_H
#define MIPLESS_SOFT_H

#include "lod/ladder.h"
#include "texture.h"

struct soft_sampler {
	const struct mipless_texture *texture;
	const struct mipless_sampler *state;
	struct lod_rule rule;
	int axes;
};

/* A pixel's texture coordinates, and their derivatives. */
struct soft_coords {
	vec4 at;
	vec4 dx;
	vec4 dy;
};

void soft_sampler_init(struct soft_sampler *sampler, const struct mipless_unit *unit);
vec4 soft_sample(const struct soft_sampler *sampler, struct soft_coords coords, int x, int y);

#endif
