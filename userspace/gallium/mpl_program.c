// SPDX-License-Identifier: MIT

#include "mpl_context.h"

/* Softpipe frees a shader's variants with it, and never finds one with this key. */
#define CHIP_KEY	1

struct chip_variant {
	struct sp_fragment_shader_variant base;
	struct mpl_program program;
};

static unsigned int count_kind(const struct mpl_trace *trace, const struct mpl_term *term,
			       enum mpl_atom_kind kind)
{
	unsigned int count = 0;

	for (int i = 0; i < MPL_MAX_FACTORS; i++)
		count += trace->atoms[term->atoms[i]].kind == kind;

	return count;
}

/* Whether it is made of constants alone, but for so many inputs to a term. */
static bool has_degree(const struct mpl_trace *trace, const struct mpl_poly *poly,
		       unsigned int inputs)
{
	for (unsigned int i = 0; i < poly->count; i++) {
		const struct mpl_term *term = &poly->terms[i];

		if (count_kind(trace, term, MPL_ATOM_INPUT) > inputs ||
		    count_kind(trace, term, MPL_ATOM_TEXEL) ||
		    count_kind(trace, term, MPL_ATOM_SATURATE) ||
		    count_kind(trace, term, MPL_ATOM_EXP2))
			return false;
	}

	return !poly->unknown;
}

/* Whether it could be a colour, which no chip takes below zero. */
static bool is_color(const struct mpl_trace *trace, const struct mpl_poly *poly)
{
	for (unsigned int i = 0; i < poly->count; i++)
		if (poly->terms[i].scale < 0)
			return false;

	return has_degree(trace, poly, 1);
}

/* The argument if @poly is that function of one, and else @poly itself. */
static struct mpl_poly unwrap(const struct mpl_trace *trace, struct mpl_poly poly,
			      enum mpl_atom_kind kind)
{
	const struct mpl_atom *atom = &trace->atoms[mpl_poly_as_atom(&poly)];

	return atom->kind == kind ? trace->arguments[atom->index] : poly;
}

/* Whether @atom is one of OpenGL's three fog factors, of some input. */
static bool match_fog_factor(struct mpl_program *program, unsigned int atom)
{
	const struct mpl_trace *trace = &program->trace;
	const struct mpl_poly clamped = trace->arguments[trace->atoms[atom].index];
	const struct mpl_poly argument = unwrap(trace, clamped, MPL_ATOM_EXP2);
	struct mpl_poly *slope = program->fog_terms, *constant = slope + 1, square, rest;

	for (unsigned int input = 1; input <= trace->atom_count; input++) {
		if (trace->atoms[input].kind != MPL_ATOM_INPUT)
			continue;

		*slope = mpl_poly_divide(argument, input, constant);
		square = mpl_poly_divide(*slope, input, &rest);
		if (mpl_poly_equal(argument, clamped)) {
			program->fog = MIPLESS_FOG_LINEAR;
		} else if (constant->count) {
			continue;
		} else if (!rest.count) {
			program->fog = MIPLESS_FOG_EXP2;
			*slope = square;
		} else {
			program->fog = MIPLESS_FOG_EXP;
		}

		program->fog_distance = input;
		if (slope->count && has_degree(trace, slope, 0) && has_degree(trace, constant, 0))
			return true;
	}

	return false;
}

/* Takes the fog off @color, if that is a mix with a constant by a fog factor. */
static void match_fog(struct mpl_program *program, struct mpl_poly color[3])
{
	const struct mpl_trace *trace = &program->trace;

	for (unsigned int atom = 1; atom <= trace->atom_count; atom++) {
		struct mpl_poly clear[3];
		bool mixes = trace->atoms[atom].kind == MPL_ATOM_SATURATE;

		for (int i = 0; i < 3 && mixes; i++) {
			clear[i] = mpl_poly_divide(color[i], atom, &program->fog_color[i]);
			mixes = clear[i].count && has_degree(trace, &program->fog_color[i], 0);
			clear[i] = mpl_poly_add(clear[i], 1, program->fog_color[i]);
		}
		if (mixes && match_fog_factor(program, atom)) {
			memcpy(color, clear, sizeof(clear));
			return;
		}
	}
	program->fog = MIPLESS_FOG_OFF;
}

static unsigned int texel_atom(struct mpl_trace *trace, unsigned int lookup, unsigned int channel)
{
	return mpl_trace_atom(trace, MPL_ATOM_TEXEL, 4 * lookup + channel);
}

/* Whether @value, the shader's @channel, is these factors times a colour, and a rest. */
static bool factor_out(struct mpl_trace *trace, struct mpl_poly value, unsigned int channel,
		       const enum mpl_factor *factors, struct mpl_poly *scale,
		       struct mpl_poly *rest)
{
	struct mpl_poly product = mpl_poly_number(1);

	*scale = value;
	for (unsigned int i = 0; i < MIPLESS_MAX_UNITS; i++) {
		bool of_alpha = factors[i] == MPL_TEXEL_ALPHA || factors[i] == MPL_INVERSE_ALPHA;
		unsigned int atom;
		struct mpl_poly factor;

		if (factors[i] == MPL_ONE)
			continue;
		atom = i < trace->lookup_count ? texel_atom(trace, i, of_alpha ? 3 : channel) : 0;
		if (!atom)
			return false;

		factor = mpl_poly_atom(atom);
		*scale = mpl_poly_divide(*scale, atom, rest);
		if (factors[i] >= MPL_INVERSE_TEXEL) {
			factor = mpl_poly_add(mpl_poly_number(1), -1, factor);
			*scale = mpl_poly_mul(*scale, mpl_poly_number(-1));
		}
		product = mpl_poly_mul(product, factor);
	}
	*rest = mpl_poly_add(value, -1, mpl_poly_mul(*scale, product));

	return is_color(trace, scale) && !rest->unknown;
}

static bool match_channel(struct mpl_program *program, struct mpl_poly value, unsigned int channel)
{
	const enum mpl_factor *factors = channel < 3 ? program->color_factors :
						       program->alpha_factors;
	struct mpl_trace *trace = &program->trace;
	struct mpl_poly *scale = &program->scale[channel], rest;

	if (channel == 3)
		return factor_out(trace, value, channel, factors, scale, &rest) && !rest.count;
	if (!program->second_adds)
		return factor_out(trace, value, channel, factors, scale,
				  &program->offset[channel]) &&
		       is_color(trace, &program->offset[channel]);

	return factor_out(trace, value, channel, (enum mpl_factor[]){ factors[0], MPL_ONE }, scale,
			  &value) &&
	       factor_out(trace, value, channel, (enum mpl_factor[]){ MPL_ONE, factors[1] },
			  &program->offset[channel], &rest) && !rest.count;
}

/* Tries every pair of factors, on the channels from @first to before @end. */
static bool match_factors(struct mpl_program *program, const struct mpl_poly *color,
			  unsigned int first, unsigned int end, enum mpl_factor *factors)
{
	for (unsigned int pair = 0; pair < MPL_FACTORS * MPL_FACTORS; pair++) {
		unsigned int i = first;

		factors[0] = pair % MPL_FACTORS;
		factors[1] = pair / MPL_FACTORS;
		while (i < end && match_channel(program, color[i], i))
			i++;
		if (i == end)
			return true;
	}

	return false;
}

static bool match_decal(struct mpl_program *program, const struct mpl_poly *color)
{
	struct mpl_trace *trace = &program->trace;

	if (trace->lookup_count != 1 || program->alpha_factors[0] != MPL_ONE)
		return false;

	for (unsigned int i = 0; i < 3; i++) {
		struct mpl_poly *under = &program->scale[i];
		struct mpl_poly change = mpl_poly_divide(color[i], texel_atom(trace, 0, 3), under);

		program->offset[i] = mpl_poly_number(0);
		if (!is_color(trace, under) ||
		    !mpl_poly_equal(mpl_poly_add(change, 1, *under),
				    mpl_poly_atom(texel_atom(trace, 0, i))))
			return false;
	}
	program->color_factors[0] = MPL_TEXEL;
	program->color_factors[1] = MPL_ONE;
	program->decal = true;

	return true;
}

static bool match(struct mpl_program *program, const struct tgsi_token *tokens)
{
	struct mpl_trace *trace = &program->trace;
	struct mpl_poly color[4];

	if (!mpl_trace_run(trace, tokens))
		return false;
	for (unsigned int i = 0; i < trace->lookup_count; i++)
		for (int j = 0; j < 4; j++)
			if (!has_degree(trace, &trace->lookups[i].coords[j], 1))
				return false;

	/* The chips clamp their result, both before fog and after. */
	for (int i = 0; i < 4; i++)
		color[i] = unwrap(trace, trace->color[i], MPL_ATOM_SATURATE);
	match_fog(program, color);
	for (int i = 0; i < 3; i++)
		color[i] = unwrap(trace, color[i], MPL_ATOM_SATURATE);

	if (!match_factors(program, color, 3, 4, program->alpha_factors))
		return false;
	if (match_factors(program, color, 0, 3, program->color_factors) ||
	    match_decal(program, color))
		return true;
	program->second_adds = true;

	return match_factors(program, color, 0, 3, program->color_factors);
}

static void delete_variant(struct sp_fragment_shader_variant *variant,
			   struct tgsi_exec_machine *machine)
{
	free(variant);
}

const struct mpl_program *mpl_program_get(struct sp_fragment_shader *shader)
{
	struct sp_fragment_shader_variant *found = shader->variants;
	struct chip_variant *variant;

	while (found && found->key.dummy != CHIP_KEY)
		found = found->next;
	variant = (struct chip_variant *)found;

	if (!variant) {
		variant = calloc(1, sizeof(*variant));
		if (!variant)
			return NULL;
		variant->program.matched = match(&variant->program, shader->shader.tokens);
		variant->base.key.dummy = CHIP_KEY;
		variant->base.delete = delete_variant;
		variant->base.next = shader->variants;
		shader->variants = &variant->base;
	}

	return variant->program.matched ? &variant->program : NULL;
}
