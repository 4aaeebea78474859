/* SPDX-License-Identifier: MIT */
/* Runs a fragment shader on symbols, to learn what it computes. */
#ifndef MPL_TRACE_H
#define MPL_TRACE_H

#include <mipless.h>

#include "mpl_poly.h"

#define MPL_MAX_ATOMS		64
#define MPL_MAX_ARGUMENTS	8

struct tgsi_token;

enum mpl_atom_kind {
	MPL_ATOM_NONE,
	MPL_ATOM_INPUT,
	MPL_ATOM_CONSTANT,
	MPL_ATOM_TEXEL,
	MPL_ATOM_SATURATE,
	MPL_ATOM_EXP2,
};

struct mpl_atom {
	uint8_t kind;
	/* Four to a register or a lookup, by channel. A function's is its argument's. */
	uint16_t index;
};

struct mpl_lookup {
	unsigned int sampler;
	struct mpl_poly coords[4];	/* s, t, r and their divisor */
};

struct mpl_trace {
	unsigned int atom_count;
	struct mpl_atom atoms[MPL_MAX_ATOMS];
	unsigned int argument_count;
	struct mpl_poly arguments[MPL_MAX_ARGUMENTS];
	unsigned int lookup_count;
	struct mpl_lookup lookups[MIPLESS_MAX_UNITS];
	struct mpl_poly color[4];
};

/* False if the shader does more than compute a colour, by sums and products. */
bool mpl_trace_run(struct mpl_trace *trace, const struct tgsi_token *tokens);
/* 0 if there is no room for another. */
unsigned int mpl_trace_atom(struct mpl_trace *trace, enum mpl_atom_kind kind, unsigned int index);

#endif
