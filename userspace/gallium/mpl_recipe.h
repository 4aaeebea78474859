/* SPDX-License-Identifier: MIT */
/*
 * A batch takes one pass if the chip can do that. Else a second texture is
 * multiplied in, and the offset added, by passes of their own.
 */
#ifndef MPL_RECIPE_H
#define MPL_RECIPE_H

#include "mpl_context.h"

/* The least change of colour that counts. */
#define VISIBLE		(1.0f / 255)

enum { MULTIPLY, ADD, EXTRA_PASSES };

struct recipe {
	struct mpl_context *context;
	struct mpl_primitive *primitives;
	unsigned int count;
	struct mpl_setup *setup;
	float least_alpha;
	float most_alpha;
	struct mpl_pass base;
	/* A bit for each extra pass that may be needed, and why the chip cannot draw it. */
	unsigned int extras;
	struct mpl_pass extra[EXTRA_PASSES];
	const char *obstacles[EXTRA_PASSES];
	bool white_border;	/* of the second texture */
	struct mpl_linear weight;	/* of the second texture, in a mix */
	/* Draws the target's alpha, if its target is set. */
	struct mpl_pass grey;
	struct mpl_linear grey_color[3];
};

static inline bool mpl_blends(const struct mipless_state *state)
{
	return state->blend_src != MIPLESS_FACTOR_ONE || state->blend_dst != MIPLESS_FACTOR_ZERO;
}

/*
 * Given its first four fields and zeros. May simplify the setup. Returns why the chip
 * cannot draw the primitives at all, or NULL.
 */
const char *mpl_recipe_plan(struct recipe *recipe);

#endif
