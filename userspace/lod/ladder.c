// SPDX-License-Identifier: MIT

#include "ladder.h"

void lod_rule_init(struct lod_rule *rule, const struct mipless_sampler *sampler, int levels,
		   int finest)
{
	enum mipless_mip mip = sampler->mip;
	bool glide = sampler->bias_mode == MIPLESS_BIAS_GLIDE;
	int top = levels - 1;

	rule->mip = mip;
	rule->base = sampler->base_level < (unsigned int)top ? (int)sampler->base_level : top;
	rule->last = sampler->max_level < (unsigned int)top ? (int)sampler->max_level : top;
	if (mip == MIPLESS_MIP_NONE)
		rule->last = rule->base;
	rule->complete = false;
	rule->finest = clampi(finest, rule->base, rule->last);
	rule->bias = glide ? roundf(sampler->bias * 4) / 4 : sampler->bias;
	rule->min_lod = sampler->min_lod;
	rule->max_lod = sampler->max_lod;
	rule->rounding = mip == MIPLESS_MIP_NEAREST && !glide ? 0.5f : 0;
	rule->min_linear = sampler->min_filter == MIPLESS_FILTER_LINEAR;
	rule->mag_linear = sampler->mag_filter == MIPLESS_FILTER_LINEAR;

	/* OpenGL 2.0, section 3.8.9: minifying must not look sharper than magnifying. */
	rule->magnify_below = 0;
	if (rule->mag_linear && !rule->min_linear && mip != MIPLESS_MIP_NONE)
		rule->magnify_below = 0.5f;
}

bool lod_rule_equal(const struct lod_rule *a, const struct lod_rule *b)
{
	return a->mip == b->mip && a->base == b->base && a->finest == b->finest &&
	       a->last == b->last && a->complete == b->complete && a->bias == b->bias &&
	       a->min_lod == b->min_lod && a->max_lod == b->max_lod && a->rounding == b->rounding &&
	       a->min_linear == b->min_linear && a->mag_linear == b->mag_linear;
}

/* Evenly spread roundings, so that dithering keeps lambda's mean. */
float lod_dither_threshold(unsigned int rank, unsigned int ranks)
{
	return ((float)rank + 0.5f) / (float)ranks;
}

struct lod_rung lod_rule_choose(const struct lod_rule *rule, float lambda, float rounding)
{
	struct lod_rung rung = { .level = rule->finest, .linear = rule->mag_linear };
	int level;

	lambda = minf(clampf(lambda, rule->min_lod, rule->max_lod), MIPLESS_MAX_LEVELS);
	if (lambda <= rule->magnify_below)
		return rung;

	/* OpenGL rounds halves down; Glide truncates. */
	level = rule->base + (rounding == 0.5f ? ceil_int(lambda - 0.5f) :
						 -ceil_int(-lambda - rounding));
	rung.level = clampi(level, rule->finest, rule->last);
	rung.linear = rule->min_linear;
	rung.blends = rule->mip == MIPLESS_MIP_LINEAR && level >= rule->finest &&
		      level < rule->last;

	return rung;
}

/* The share of the level after the rung's. */
float lod_rule_weight(const struct lod_rule *rule, const struct lod_rung *rung, float lambda)
{
	lambda = clampf(lambda, rule->min_lod, rule->max_lod);

	return clampf(lambda - (float)(rung->level - rule->base), 0, 1);
}

void lod_ladder_init(struct lod_ladder *ladder, const struct lod_rule *rule, float rounding)
{
	/* A dither threshold moves the boundaries off the half levels: move rho instead. */
	float shift = rounding - roundf(rounding * 2) / 2;
	float rho2 = exp2f(-2 * shift - LOD_HALF_ZERO);
	struct lod_rung *last = NULL;

	ladder->gain = exp2f(2 * shift);
	ladder->count = 0;

	for (int half = 0; half < LOD_HALVES; half++) {
		float lambda = ((float)(half - LOD_HALF_ZERO) + 0.5f) / 2 - shift;
		struct lod_rung rung = lod_rule_choose(rule, lambda, rounding);

		if (!last || rung.level != last->level || rung.linear != last->linear ||
		    rung.blends != last->blends) {
			last = &ladder->rungs[ladder->count++];
			*last = rung;
			last->rho2 = half ? rho2 : 0;
			last->nearness = half ? 1 / sqrtf(sqrtf(rho2)) : INFINITY;
		}
		ladder->rung_of[half] = ladder->count - 1;
		rho2 *= 2;
	}

	for (int i = 0; i < 2; i++)
		ladder->rungs[ladder->count + i] = (struct lod_rung){ .rho2 = INFINITY };
}
