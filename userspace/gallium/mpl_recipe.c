// SPDX-License-Identifier: MIT

#include "mpl_recipe.h"

/* Later passes are cut differently, so their depth may be off by this much, in clip space. */
#define DEPTH_SLACK	(3 * 2.0f / 65536)
/* By how much a fog coordinate may differ from w. */
#define FOG_ERROR	0.01f
#define NO_MEMORY	"a texture could not be made"

static const struct mpl_linear white[4] = { { 1 }, { 1 }, { 1 }, { 1 } };

static bool is_constant(const struct mpl_linear *linears, unsigned int count, float value)
{
	for (unsigned int i = 0; i < count; i++)
		if (linears[i].count || SATURATE(linears[i].constant) != value)
			return false;

	return true;
}

static bool is_by_alpha(enum mipless_factor factor)
{
	return factor == MIPLESS_FACTOR_SRC_ALPHA || factor == MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
}

/* Finds the range of alpha, and whether the library's one divisor will do. */
static const char *survey(struct recipe *recipe)
{
	const struct mpl_context *context = recipe->context;
	const struct mpl_setup *setup = recipe->setup;
	unsigned int first = UINT_MAX, last = 0;

	for (unsigned int i = 0; i < recipe->count; i++) {
		const uint16_t *vertices = recipe->primitives[i].vertices;

		first = MIN2(first, MIN3(vertices[0], vertices[1], vertices[2]));
		last = MAX2(last, MAX3(vertices[0], vertices[1], vertices[2]));
	}

	recipe->least_alpha = 1;
	for (; first <= last; first++) {
		const float *vertex = mpl_vertex(context, first);
		float alpha = mpl_value(&setup->scale[3], vertex, vertex);

		recipe->least_alpha = MIN2(alpha, recipe->least_alpha);
		recipe->most_alpha = MAX2(alpha, recipe->most_alpha);
		if (setup->state.fog.mode &&
		    fabsf(mpl_value(&setup->fog_distance, vertex, vertex) * vertex[3] - 1) >
			    FOG_ERROR)
			return "the fog does not go by perspective depth";

		for (unsigned int i = 0; i < setup->unit_count; i++) {
			float divisor = mpl_value(&setup->units[i].coords[3], vertex, vertex);

			if (divisor == 1)
				continue;
			if (!(divisor > 0) || setup->unit_count > 1 || setup->state.fog.mode)
				return "a texture is projected with fog or another, or from behind";
			recipe->base.projective = true;
		}
	}

	return NULL;
}

/* Many programs leave blending on for what is opaque. */
static const char *drop_idle_alpha(struct recipe *recipe)
{
	struct mpl_setup *setup = recipe->setup;
	struct mipless_state *state = &setup->state;
	bool opaque = recipe->least_alpha > 1 - VISIBLE / 2;

	if (is_by_alpha(state->blend_src) || is_by_alpha(state->blend_dst) ||
	    state->alpha_test != MIPLESS_ALWAYS) {
		for (unsigned int i = 0; i < setup->unit_count && opaque && !setup->decal; i++) {
			const struct mpl_variant *variant =
				mpl_variant_get(setup->units[i].resource, &setup->units[i].key);

			if (!variant)
				return NO_MEMORY;
			opaque = variant->opaque;
		}
		if (opaque && state->blend_src == MIPLESS_FACTOR_SRC_ALPHA)
			state->blend_src = MIPLESS_FACTOR_ONE;
		if (opaque && state->blend_dst == MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA)
			state->blend_dst = MIPLESS_FACTOR_ZERO;
		return NULL;
	}

	/* Without alpha, a chip has more bits for a texel's colour. */
	for (unsigned int i = 0; i < setup->unit_count && !setup->decal; i++)
		setup->units[i].key.channels[3] = PIPE_SWIZZLE_1;
	setup->scale[3] = white[3];
	recipe->least_alpha = 1;

	return NULL;
}

static const struct mpl_variant *set_texture(struct mpl_pass *pass, unsigned int index,
					     const struct mpl_unit *unit,
					     const struct mpl_variant_key *key)
{
	const struct mpl_variant *variant = mpl_variant_get(unit->resource, key);

	pass->units[index] = unit;
	pass->state.units[index].sampler = unit->sampler;
	pass->state.units[index].texture = variant ? variant->texture : NULL;

	return variant;
}

static const char *ask(const struct recipe *recipe, const struct mpl_pass *pass)
{
	const float alpha = pass->alpha->count ? recipe->least_alpha : pass->alpha->constant;
	const struct mipless_vertex vertex = { .color[3] = float_to_ubyte(alpha) };
	const struct mipless_mesh mesh = { .vertices = &vertex, .vertex_count = 1 };

	return mipless_draw_obstacle(pass->target, &pass->state, &mesh);
}

/* Puts @key's variant on the first unit. An alpha that is the same all over can go into that. */
static const char *try_texture(const struct recipe *recipe, struct mpl_pass *pass,
			       const struct mpl_unit *unit, struct mpl_variant_key key)
{
	enum mipless_combine *combine = &pass->state.units[0].combine;
	const char *obstacle;

	if (!set_texture(pass, 0, unit, &key))
		return NO_MEMORY;
	if (*combine == MIPLESS_COMBINE_MODULATE && is_constant(pass->color, 3, 1) &&
	    is_constant(pass->alpha, 1, 1))
		*combine = MIPLESS_COMBINE_REPLACE;

	obstacle = ask(recipe, pass);
	if (!obstacle || pass->units[1] || pass->alpha == &white[3] || recipe->setup->decal ||
	    key.channels[3] == PIPE_SWIZZLE_1 || recipe->least_alpha > 1 - VISIBLE ||
	    recipe->most_alpha - recipe->least_alpha > VISIBLE)
		return obstacle;

	/* Most chips keep four bits of a texel's alpha. */
	key.alpha_scale = 17 * lrintf(15 * SATURATE(recipe->least_alpha));
	pass->alpha = &white[3];

	return set_texture(pass, 0, unit, &key) ? ask(recipe, pass) : NO_MEMORY;
}

/* A pass over what the base pass has just drawn. */
static const char *follow(const struct recipe *recipe, struct mpl_pass *pass)
{
	struct mipless_state *state = &pass->state;

	*pass = (struct mpl_pass){
		.target = recipe->base.target,
		.state = recipe->setup->state,
		.color = white,
		.alpha = &white[3],
		.flat = recipe->base.flat,
		.projective = recipe->base.projective,
	};
	if (!state->depth_write)
		return NULL;
	if (state->depth_test == MIPLESS_NOT_EQUAL)
		return "this depth test does not allow several passes";

	state->depth_write = false;
	if (state->depth_test & (MIPLESS_LESS | MIPLESS_GREATER) &&
	    state->depth_test != MIPLESS_ALWAYS) {
		state->matrix[14] += state->depth_test & MIPLESS_LESS ? -DEPTH_SLACK : DEPTH_SLACK;
		state->depth_test |= MIPLESS_EQUAL;
	}

	return NULL;
}

static bool is_grey(const struct mpl_variant_key *key)
{
	return key->channels[0] == key->channels[1] && key->channels[1] == key->channels[2];
}

static const char *plan_multiply(struct recipe *recipe, const struct mpl_unit *unit)
{
	const struct mpl_variant *variant = mpl_variant_get(unit->resource, &unit->key);
	struct mpl_pass *pass = &recipe->extra[MULTIPLY];
	const char *obstacle = follow(recipe, pass);
	struct mpl_variant_key key = unit->key;

	if (!variant)
		return NO_MEMORY;
	recipe->white_border = variant->white_border && variant->opaque;
	if (obstacle || !variant->opaque || mpl_blends(&pass->state) || pass->state.fog.mode ||
	    pass->state.alpha_test != MIPLESS_ALWAYS)
		return obstacle ?: "two textures are blended, fogged or alpha-tested";

	pass->state.blend_src = MIPLESS_FACTOR_ZERO;
	pass->state.blend_dst = MIPLESS_FACTOR_SRC_COLOR;
	obstacle = try_texture(recipe, pass, unit, key);
	if (!obstacle || !is_grey(&key))
		return obstacle;

	/* To multiply by grey is to lay black over by its inverse. */
	key.channels[3] = key.channels[0] ^ MPL_INVERT;
	memset(key.channels, PIPE_SWIZZLE_0, 3);
	pass->state.blend_src = MIPLESS_FACTOR_SRC_ALPHA;
	pass->state.blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;

	return try_texture(recipe, pass, unit, key);
}

static const char *plan_add(struct recipe *recipe)
{
	const struct mpl_setup *setup = recipe->setup;
	struct mpl_pass *pass = &recipe->extra[ADD];
	struct mipless_state *state = &pass->state;
	const char *obstacle = follow(recipe, pass);
	struct mpl_variant_key key = setup->units[0].key;

	if (obstacle || state->blend_src > MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA ||
	    state->blend_dst > MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA)
		return obstacle ?: "a colour is added to a texture that is blended by colour";

	pass->color = setup->offset;
	state->blend_dst = MIPLESS_FACTOR_ONE;
	memset(state->fog.color, 0, sizeof(state->fog.color));
	if (is_by_alpha(state->blend_src) || state->alpha_test != MIPLESS_ALWAYS)
		pass->alpha = &setup->scale[3];
	else
		key.channels[3] = PIPE_SWIZZLE_1;

	if (setup->second_adds && key.channels[3] == PIPE_SWIZZLE_1)
		return try_texture(recipe, pass, &setup->units[1], setup->units[1].key);
	if (setup->second_adds || (setup->unit_count > 1 && pass->alpha != &white[3] &&
				   setup->units[1].key.channels[3] != PIPE_SWIZZLE_1))
		return "a colour is added to two textures with alpha";
	if (key.channels[3] == PIPE_SWIZZLE_1)
		return ask(recipe, pass);
	memset(key.channels, PIPE_SWIZZLE_1, 3);

	return try_texture(recipe, pass, setup->units, key);
}

static const char *plan_grey(struct recipe *recipe)
{
	const struct mpl_setup *setup = recipe->setup;
	struct mpl_pass *pass = &recipe->grey;
	struct mipless_state *state = &pass->state;
	const char *obstacle;
	struct mpl_variant_key key;

	if (!setup->writes_alpha)
		return NULL;

	obstacle = follow(recipe, pass);
	pass->target = recipe->context->color->card_alpha;
	pass->color = recipe->grey_color;
	for (int i = 0; i < 3; i++)
		recipe->grey_color[i] = setup->scale[3];
	pass->alpha = recipe->grey_color;
	state->fog.mode = MIPLESS_FOG_OFF;
	state->blend_src = setup->alpha_src;
	state->blend_dst = setup->alpha_dst;

	/* It would miss the layers that later ones of the batch have hidden. */
	if (obstacle || (mpl_blends(state) && setup->state.depth_write) ||
	    (setup->unit_count > 1 && setup->units[1].key.channels[3] != PIPE_SWIZZLE_1))
		return obstacle ?: "the target's alpha comes from two textures or several layers";
	if (!setup->unit_count || setup->decal || setup->units->key.channels[3] == PIPE_SWIZZLE_1)
		return ask(recipe, pass);

	key = setup->units->key;
	memset(key.channels, key.channels[3], 3);

	return try_texture(recipe, pass, setup->units, key);
}

/* The library chooses levels for the first unit, so that gets the surface's own texture. */
static void order_units(struct mpl_setup *setup)
{
	int worth[MIPLESS_MAX_UNITS];

	for (int i = 0; i < MIPLESS_MAX_UNITS; i++)
		worth[i] = 4 * (setup->units[i].key.channels[3] != PIPE_SWIZZLE_1) +
			   2 * !is_grey(&setup->units[i].key) +
			   (setup->units[i].sampler.mip != MIPLESS_MIP_NONE);

	if (worth[1] > worth[0]) {
		struct mpl_unit first = setup->units[0];

		setup->units[0] = setup->units[1];
		setup->units[1] = first;
	}
}

static bool try_both(struct recipe *recipe, enum mipless_combine combine)
{
	const struct mpl_unit *units = recipe->setup->units;
	struct mpl_pass both = recipe->base;

	both.state.units[1].combine = combine;
	if (!set_texture(&both, 1, &units[1], &units[1].key) ||
	    try_texture(recipe, &both, units, units->key))
		return false;
	recipe->base = both;

	return true;
}

/* Without additive blending: a sum that cannot pass white is a mix of brighter textures. */
static bool try_mix(struct recipe *recipe)
{
	const struct mpl_unit *units = recipe->setup->units;
	const struct mpl_variant *second = mpl_variant_get(units[1].resource, &units[1].key);
	const struct mpl_variant *first = mpl_variant_get(units[0].resource, &units[0].key);
	struct mpl_variant_key keys[] = { units[0].key, units[1].key };
	struct mpl_pass *pass = &recipe->extra[ADD];

	/* Two halves round to 256. */
	if (!first || !second || first->brightest + second->brightest > 256 ||
	    !is_constant(recipe->setup->offset, 3, 1) || follow(recipe, pass) ||
	    mpl_blends(&pass->state) || pass->state.alpha_test != MIPLESS_ALWAYS)
		return false;

	keys[1].white = CLAMP(second->brightest, 1, 254);
	keys[0].white = 255 - keys[1].white;
	recipe->weight.constant = (float)keys[1].white / 255;
	pass->alpha = &recipe->weight;
	pass->state.blend_src = MIPLESS_FACTOR_SRC_ALPHA;
	pass->state.blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;

	return !try_texture(recipe, pass, &units[1], keys[1]) &&
	       !try_texture(recipe, &recipe->base, units, keys[0]);
}

static const char *plan_sum(struct recipe *recipe)
{
	const struct mpl_setup *setup = recipe->setup;
	const char *obstacle;

	if (is_constant(setup->offset, 3, 1) && try_both(recipe, MIPLESS_COMBINE_ADD))
		return NULL;
	if (setup->units[1].key.channels[3] != PIPE_SWIZZLE_1)
		return "a texture with alpha is added to another";
	recipe->extras = 1U << ADD;

	obstacle = plan_add(recipe);
	if (obstacle)
		return try_mix(recipe) ? NULL : obstacle;

	return try_texture(recipe, &recipe->base, setup->units, setup->units->key);
}

/* Highlights are too common to leave to softpipe, so light them as OpenGL 1.1 does. */
static void fold_specular(struct recipe *recipe)
{
	struct mpl_setup *setup = recipe->setup;

	if (!setup->specular || recipe->context->screen->options.exact_specular)
		return;
	for (int i = 0; i < 3; i++)
		if (setup->scale[i].count == ARRAY_SIZE(setup->scale[i].inputs))
			return;

	for (int i = 0; i < 3; i++)
		setup->scale[i].inputs[setup->scale[i].count++] = setup->offset[i].inputs[0];
	recipe->extras &= ~(1U << ADD);
	mpl_report_stand_in("a highlight cannot be added after texturing: added before");
}

static const char *plan(struct recipe *recipe)
{
	struct mpl_setup *setup = recipe->setup;
	struct mpl_pass *base = &recipe->base, whole;
	const struct mpl_unit *units = setup->units;

	base->state = setup->state;
	base->color = setup->scale;
	base->alpha = &setup->scale[3];
	if (!setup->unit_count)
		return ask(recipe, base);
	if (setup->second_adds)
		return plan_sum(recipe);
	if (setup->decal)
		base->state.units[0].combine = MIPLESS_COMBINE_DECAL;
	if (setup->unit_count > 1)
		order_units(setup);

	if (!is_constant(setup->offset, 3, 0)) {
		whole = *base;
		whole.color = setup->offset;
		whole.state.units[0].combine = MIPLESS_COMBINE_ADD;
		if (setup->unit_count == 1 && is_constant(setup->scale, 3, 1) &&
		    !try_texture(recipe, &whole, units, units->key)) {
			*base = whole;
			return NULL;
		}
		recipe->extras |= 1U << ADD;
		recipe->obstacles[ADD] = plan_add(recipe);
		if (recipe->obstacles[ADD])
			fold_specular(recipe);
	}

	if (setup->unit_count > 1) {
		if (try_both(recipe, MIPLESS_COMBINE_MODULATE))
			return NULL;
		recipe->extras |= 1U << MULTIPLY;
		recipe->obstacles[MULTIPLY] = plan_multiply(recipe, &units[1]);
	}

	return try_texture(recipe, base, units, units->key);
}

const char *mpl_recipe_plan(struct recipe *recipe)
{
	recipe->base.target = recipe->context->color->card;
	recipe->base.flat = recipe->setup->flat;

	return survey(recipe) ?: plan_grey(recipe) ?: drop_idle_alpha(recipe) ?: plan(recipe);
}
