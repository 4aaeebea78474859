/* SPDX-License-Identifier: MIT */
/*
 * A ladder turns rho into what to sample. Sampler state is folded into a table
 * once, so that a triangle's level costs an exponent and a look-up.
 */
#ifndef LOD_LADDER_H
#define LOD_LADDER_H

#include <mipless.h>

#include "vec.h"

/* Every boundary that OpenGL draws falls on a half level, from -1 up. */
#define LOD_HALVES		32
#define LOD_HALF_ZERO		2
#define LOD_MAX_RUNGS		(MIPLESS_MAX_LEVELS + 2)
#define LOD_DITHER_PHASES	4

/* A sampler's rule for one texture. Lambda is biased, and counts from base. */
struct lod_rule {
	enum mipless_mip mip;
	int base;
	int finest;		/* levels before this one cannot be had */
	int last;
	bool complete;		/* the last level is one texel */
	float bias;
	float min_lod;
	float max_lod;
	float rounding;		/* added to lambda before it is truncated */
	float magnify_below;
	bool min_linear;
	bool mag_linear;
};

/* A range of rho that samples alike. */
struct lod_rung {
	u8 level;
	bool linear;
	bool blends;		/* with the next level, by lambda's fraction */
	/* Where it begins, both ways. */
	float rho2;
	float nearness;
};

struct lod_ladder {
	float gain;
	unsigned int count;
	u8 rung_of[LOD_HALVES];
	/* The first begins at 0, and two more past the last begin at infinity. */
	struct lod_rung rungs[LOD_MAX_RUNGS + 2];
};

void lod_rule_init(struct lod_rule *rule, const struct mipless_sampler *sampler, int levels,
		   int finest);
bool lod_rule_equal(const struct lod_rule *a, const struct lod_rule *b);
float lod_dither_threshold(unsigned int rank, unsigned int ranks);
struct lod_rung lod_rule_choose(const struct lod_rule *rule, float lambda, float rounding);
float lod_rule_weight(const struct lod_rule *rule, const struct lod_rung *rung, float lambda);
void lod_ladder_init(struct lod_ladder *ladder, const struct lod_rule *rule, float rounding);

static __always_inline unsigned int lod_ladder_find(const struct lod_ladder *ladder, float rho2)
{
	int half = (int)(float_bits(rho2 * ladder->gain) >> 23) - 127 + LOD_HALF_ZERO;

	return ladder->rung_of[clampi(half, 0, LOD_HALVES - 1)];
}

#endif
