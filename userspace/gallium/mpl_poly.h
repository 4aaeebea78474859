/* SPDX-License-Identifier: MIT */
/*
 * Polynomials in a shader's inputs, constants and texels. Shaders that compute
 * the same thing come to the same polynomial, whatever their order of steps.
 */
#ifndef MPL_POLY_H
#define MPL_POLY_H

#include <stdbool.h>
#include <stdint.h>

#define MPL_MAX_TERMS	8
#define MPL_MAX_FACTORS	8

/* The number of an atom is a byte, and 0 is none. */
struct mpl_term {
	float scale;
	uint8_t atoms[MPL_MAX_FACTORS];		/* largest first */
};

struct mpl_poly {
	bool unknown;	/* too large, or no polynomial; it spreads like a NaN */
	unsigned int count;
	struct mpl_term terms[MPL_MAX_TERMS];
};

struct mpl_poly mpl_poly_number(float value);
struct mpl_poly mpl_poly_atom(unsigned int atom);
/* a + scale * b */
struct mpl_poly mpl_poly_add(struct mpl_poly a, float scale, struct mpl_poly b);
struct mpl_poly mpl_poly_mul(struct mpl_poly a, struct mpl_poly b);
/* The quotient by @atom. @rest gets the terms without it. */
struct mpl_poly mpl_poly_divide(struct mpl_poly poly, unsigned int atom, struct mpl_poly *rest);
bool mpl_poly_equal(struct mpl_poly a, struct mpl_poly b);
/* The atom that the polynomial is, or 0. */
unsigned int mpl_poly_as_atom(const struct mpl_poly *poly);

#endif
