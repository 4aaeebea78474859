/* SPDX-License-Identifier: MIT */
/*
 * A fragment shader in the one form that the chips draw:
 *
 *	colour = fog(scale * factor 0 * factor 1 + offset)
 *	      or fog(scale * factor 0 + offset * factor 1)
 *	alpha  = scale * factor 0 * factor 1
 *
 * Scale and offset are linear in the shader's inputs, so they can be worked out
 * at the vertices. Each factor comes from one texture lookup. That takes in
 * OpenGL's replace, modulate and add, lightmaps and separate specular colour.
 * Decal is a case of its own.
 */
#ifndef MPL_PROGRAM_H
#define MPL_PROGRAM_H

#include "mpl_trace.h"

struct sp_fragment_shader;

enum mpl_factor {
	MPL_ONE,
	MPL_TEXEL,
	MPL_TEXEL_ALPHA,
	MPL_INVERSE_TEXEL,
	MPL_INVERSE_ALPHA,
	MPL_FACTORS
};

struct mpl_program {
	bool matched;
	struct mpl_trace trace;
	struct mpl_poly scale[4];
	struct mpl_poly offset[3];
	enum mpl_factor color_factors[MIPLESS_MAX_UNITS];
	enum mpl_factor alpha_factors[MIPLESS_MAX_UNITS];
	bool second_adds;	/* the second form */
	bool decal;		/* the one texel is laid over scale, by its alpha */

	enum mipless_fog_mode fog;
	unsigned int fog_distance;	/* an atom */
	struct mpl_poly fog_terms[2];	/* the argument's coefficient of that, and its constant */
	struct mpl_poly fog_color[3];
};

/* Kept with the shader. NULL if it has another form. */
const struct mpl_program *mpl_program_get(struct sp_fragment_shader *shader);

#endif
