// SPDX-License-Identifier: MIT
/* Fit the user's state to the chip, and record whatever has to stand in. */

#include "device.h"
#include "fit.h"

static bool can(const struct draw *draw, u32 abilities)
{
	return (draw->chip->abilities & abilities) == abilities;
}

static void substitute(struct draw *draw, enum substitution what)
{
	draw->plan.substitutions |= BIT(what);
}

/* Software stands in for everything, so only its reason is kept. Returns false. */
static bool fall_back(struct draw *draw, enum substitution why)
{
	draw->plan.substitutions = BIT(why);
	draw->plan.lod = MIPLESS_LOD_SOFTWARE;

	return false;
}

static bool vertices_opaque(const struct mipless_mesh *mesh)
{
	for (unsigned int i = 0; i < mesh->vertex_count; i++)
		if (mesh->vertices[i].color[3] != 255)
			return false;

	return true;
}

static enum mipless_combine simplest_combine(const struct mipless_unit *unit)
{
	return unit->combine == MIPLESS_COMBINE_DECAL && unit->texture->alpha == ALPHA_OPAQUE ?
	       MIPLESS_COMBINE_REPLACE : unit->combine;
}

static bool plan_combine(struct draw *draw)
{
	const struct mipless_unit *unit = &draw->state->units[0];
	struct plan *plan = &draw->plan;
	enum mipless_combine combine = unit->texture ? simplest_combine(unit) : 0;

	if ((combine == MIPLESS_COMBINE_DECAL && !can(draw, CHIP_DECAL)) ||
	    (combine == MIPLESS_COMBINE_ADD && !can(draw, CHIP_ADD)))
		return fall_back(draw, SUBSTITUTE_COMBINE);

	plan->pass.units[0].combine = combine;
	plan->whitened = combine == MIPLESS_COMBINE_REPLACE;
	plan->colored = !plan->whitened;

	return true;
}

static enum mipless_factor with_alpha_one(enum mipless_factor factor)
{
	if (factor == MIPLESS_FACTOR_SRC_ALPHA)
		return MIPLESS_FACTOR_ONE;

	return factor == MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA ? MIPLESS_FACTOR_ZERO : factor;
}

static bool blends_over(const struct pass *pass)
{
	return pass->blend_src == MIPLESS_FACTOR_SRC_ALPHA &&
	       pass->blend_dst == MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
}

static bool uses_alpha(const struct pass *pass)
{
	return pass->alpha_test != MIPLESS_ALWAYS ||
	       pass->blend_src != with_alpha_one(pass->blend_src) ||
	       pass->blend_dst != with_alpha_one(pass->blend_dst);
}

/* Blending and the alpha test often turn out to have nothing to do. */
static bool plan_alpha(struct draw *draw)
{
	const struct mipless_unit *units = draw->state->units;
	struct plan *plan = &draw->plan;
	struct pass *pass = &plan->pass;
	bool by_texel, by_vertex;

	if (!uses_alpha(pass))
		return true;
	if (units[1].texture && (units[1].texture->alpha != ALPHA_OPAQUE ||
				 units[1].combine == MIPLESS_COMBINE_REPLACE))
		return fall_back(draw, SUBSTITUTE_SECOND_UNIT);

	by_texel = plan->texture && plan->texture->alpha != ALPHA_OPAQUE &&
		   units[0].combine != MIPLESS_COMBINE_DECAL;
	by_vertex = !(plan->texture && units[0].combine == MIPLESS_COMBINE_REPLACE) &&
		    !vertices_opaque(draw->mesh);
	pass->alpha = !by_texel ? ALPHA_OF_VERTEX : by_vertex ? ALPHA_OF_BOTH : ALPHA_OF_TEXEL;
	plan->colored |= by_vertex;

	if (!by_texel && !by_vertex) {
		plan->invisible |= !(pass->alpha_test &
				     (pass->alpha_ref < 255 ? MIPLESS_GREATER : MIPLESS_EQUAL));
		pass->alpha_test = MIPLESS_ALWAYS;
		pass->blend_src = with_alpha_one(pass->blend_src);
		pass->blend_dst = with_alpha_one(pass->blend_dst);
	}

	if (pass->alpha == ALPHA_OF_BOTH && !can(draw, CHIP_ALPHA_PRODUCT))
		return fall_back(draw, SUBSTITUTE_ALPHA_PRODUCT);
	if (pass->alpha_test != MIPLESS_ALWAYS && !can(draw, CHIP_ALPHA_TEST))
		return fall_back(draw, SUBSTITUTE_ALPHA_TEST);

	return true;
}

static bool plan_blend(struct draw *draw)
{
	const struct chip *chip = draw->chip;
	struct plan *plan = &draw->plan;
	const struct pass *pass = &plan->pass;
	bool blends = pass_blends(pass);
	bool vertex_alpha = uses_alpha(pass) && pass->alpha != ALPHA_OF_TEXEL;

	if (blends_over(pass) && can(draw, CHIP_ALPHA_STIPPLE))
		substitute(draw, SUBSTITUTE_STIPPLE);
	else if (blends && !(chip->src_factors & BIT(pass->blend_src) &&
			     chip->dst_factors & BIT(pass->blend_dst)))
		return fall_back(draw, SUBSTITUTE_BLEND);

	/* Layers carry their weights in the vertex alpha, and blend over by it. */
	plan->translucent = blends_over(pass) && pass->alpha == ALPHA_OF_VERTEX;
	plan->layers = chip_blends_over(chip) && pass->alpha_test == MIPLESS_ALWAYS &&
		       (!blends || plan->translucent);
	plan->chip_fog = can(draw, (plan->texture ? 0 : CHIP_FOG_UNTEXTURED) |
				   (blends ? CHIP_FOG_BLENDED : 0) |
				   (vertex_alpha ? CHIP_FOG_VERTEX_ALPHA : 0));
	if (plan->fog && !plan->chip_fog && !plan->layers)
		return fall_back(draw, SUBSTITUTE_FOG);

	return true;
}

/* Sets the unit's wrapping and its rule. Returns the axes that the chip cannot clamp. */
static u8 plan_unit(struct draw *draw, int index, struct lod_rule *rule)
{
	const struct mipless_unit *unit = &draw->state->units[index];
	const struct mipless_texture *texture = unit->texture;
	struct image_key *key = &draw->plan.keys[index];
	const int axes = texture->type == MIPLESS_TEXTURE_1D ? 1 :
			 texture->type == MIPLESS_TEXTURE_3D && key->whole ? 3 : 2;
	u8 clamp = 0;

	lod_rule_init(rule, &unit->sampler, (int)texture->levels, texture_finest_level(texture));
	rule->complete = bitmap_bytes(&texture->faces[0][rule->last]) == 4;
	key->unit = index;

	for (int i = 0; i < axes; i++) {
		enum mipless_wrap wrap = texture->type == MIPLESS_TEXTURE_CUBE ?
					 MIPLESS_WRAP_CLAMP : unit->sampler.wrap[i];
		bool reflected = wrap == MIPLESS_WRAP_MIRROR && !can(draw, CHIP_MIRROR);

		key->mirror |= reflected << i;
		key->repeat |= (wrap == MIPLESS_WRAP_REPEAT) << i;
		clamp |= (wrap == MIPLESS_WRAP_CLAMP) << i;
		if (wrap == MIPLESS_WRAP_MIRROR && !reflected)
			draw->plan.pass.units[index].mirror |= BIT(i);
		if (texture->faces[0][rule->base].size[i] << reflected >
		    BIT(draw->chip->max_texture_log2))
			substitute(draw, SUBSTITUTE_TEXTURE_SIZE);
	}

	if (!can(draw, CHIP_CLAMP))
		return clamp;
	key->clamp = clamp;
	draw->plan.pass.units[index].clamp = clamp;

	return 0;
}

/* A chip gets a cube or a volume whole if it can, and otherwise a face or a slice at a time. */
static void plan_space(struct draw *draw)
{
	const struct mipless_sampler *sampler = &draw->state->units[0].sampler;
	struct plan *plan = &draw->plan;
	const struct mipless_texture *texture = plan->texture;
	const bool cube = texture->type == MIPLESS_TEXTURE_CUBE;
	struct lod_rule rule;

	lod_rule_init(&rule, sampler, (int)texture->levels, texture_finest_level(texture));
	plan->spatial = true;
	plan->one_pass = false;
	plan->keys[0].whole = texture_fits_whole(texture, rule.finest) &&
			      !(cube && sampler->anisotropy > 1 &&
				(sampler->aniso_method == MIPLESS_ANISO_RIPMAP || !plan->layers));
	plan->sliced = !cube && !plan->keys[0].whole;

	if (!plan->keys[0].whole)
		substitute(draw, cube ? SUBSTITUTE_FACES : SUBSTITUTE_SLICES);
	if (sampler->estimator == MIPLESS_ESTIMATOR_EDGES)
		substitute(draw, SUBSTITUTE_ESTIMATOR);
}

static bool accepted(const struct draw *draw)
{
	return draw->chip->accepts && draw->chip->accepts(draw->target->device, &draw->plan.pass);
}

/* The CPU chooses levels for one unit only. */
static bool plan_second_unit(struct draw *draw)
{
	const struct mipless_unit *unit = &draw->state->units[1];
	struct plan *plan = &draw->plan;
	struct pass_unit *second = &plan->pass.units[1];
	struct lod_rule *rule = &plan->rule1;

	/* It shares the first unit's Q, which a cube's face would replace. */
	if (unit->texture->type >= MIPLESS_TEXTURE_3D || unit->sampler.anisotropy > 1 ||
	    (plan->texture->type == MIPLESS_TEXTURE_CUBE && !plan->keys[0].whole) ||
	    unit->sampler.lod == MIPLESS_LOD_SOFTWARE || plan_unit(draw, 1, rule))
		return fall_back(draw, SUBSTITUTE_SECOND_UNIT);

	plan->pass.second_unit = true;
	plan->one_pass = false;
	plan->keys[1].level[0] = rule->finest;
	plan->keys[1].level[1] = rule->finest;
	plan->keys[1].chain = rule->last > rule->finest || rule->min_linear != rule->mag_linear;
	second->combine = simplest_combine(unit);
	second->linear = rule->min_linear;
	second->chain = plan->keys[1].chain ? rule : NULL;
	if (second->chain && unit->sampler.lod != MIPLESS_LOD_HARDWARE)
		substitute(draw, SUBSTITUTE_SECOND_LEVEL);

	if (!accepted(draw) && rule->mip == MIPLESS_MIP_LINEAR) {
		substitute(draw, SUBSTITUTE_TRILINEAR);
		rule->mip = MIPLESS_MIP_DITHER;
	}

	return accepted(draw) || fall_back(draw, SUBSTITUTE_SECOND_UNIT);
}

static bool type_chains(const struct draw *draw)
{
	const struct plan *plan = &draw->plan;

	return !plan->spatial || (plan->texture->type == MIPLESS_TEXTURE_CUBE &&
				  plan->keys[0].whole && can(draw, CHIP_CUBE_CHAIN));
}

/* Returns whether the chip's own mipmapping will do. */
static bool plan_hardware(struct draw *draw, const struct lod_rule *rule)
{
	struct plan *plan = &draw->plan;

	/* With one level there is nothing for the chip to choose. */
	if (rule->last == rule->finest && rule->min_linear == rule->mag_linear &&
	    plan->anisotropy == 1)
		return true;

	plan->pass.units[0].chain = rule;
	plan->keys[0].chain = plan->anisotropy == 1 && type_chains(draw) && accepted(draw);
	plan->pass.units[0].chain = plan->keys[0].chain ? &plan->rule : NULL;

	return plan->keys[0].chain;
}

/* A ripmap is reduced along s or t, and a volume's footprint may lie along r. */
static void plan_volume_anisotropy(struct draw *draw)
{
	struct plan *plan = &draw->plan;

	if (!plan->layers) {
		substitute(draw, SUBSTITUTE_VOLUME_SAMPLES);
		plan->anisotropy = 1;
	} else if (plan->aniso_method == MIPLESS_ANISO_RIPMAP) {
		substitute(draw, SUBSTITUTE_VOLUME_RIPMAP);
		plan->aniso_method = MIPLESS_ANISO_SAMPLES;
	}
}

static void plan_without_layers(struct draw *draw, struct lod_rule *rule)
{
	struct plan *plan = &draw->plan;

	if (plan->anisotropy > 1 && plan->aniso_method == MIPLESS_ANISO_SAMPLES) {
		substitute(draw, SUBSTITUTE_SAMPLES);
		plan->aniso_method = MIPLESS_ANISO_RIPMAP;
	}
	if (rule->mip != MIPLESS_MIP_LINEAR || rule->last == rule->finest)
		return;

	/* Without stipple masks, a dither costs a command for every row. */
	if (plan->lod == MIPLESS_LOD_AUTO && !can(draw, CHIP_STIPPLE)) {
		substitute(draw, SUBSTITUTE_NEAREST);
		rule->mip = MIPLESS_MIP_NEAREST;
		rule->rounding = 0.5f;
	} else {
		substitute(draw, SUBSTITUTE_TRILINEAR);
		rule->mip = MIPLESS_MIP_DITHER;
	}
}

static void plan_ladders(struct plan *plan, const struct lod_rule *rule)
{
	/* Most draws sample as the one before did. */
	if (plan->ladder_count && lod_rule_equal(rule, &plan->rule))
		return;

	plan->rule = *rule;
	plan->ladder_count = 1;
	if (rule->mip != MIPLESS_MIP_DITHER || rule->last == rule->finest) {
		lod_ladder_init(plan->ladders, rule, rule->rounding);
		return;
	}

	plan->ladder_count = LOD_DITHER_PHASES;
	for (unsigned int i = 0; i < LOD_DITHER_PHASES; i++)
		lod_ladder_init(&plan->ladders[i], rule,
				lod_dither_threshold(i, LOD_DITHER_PHASES));
}

/* Whether every pixel samples alike, whatever its rho. */
static bool is_pinned(const struct plan *plan)
{
	for (unsigned int i = 0; i < plan->ladder_count; i++)
		if (plan->ladders[i].count > 1)
			return false;

	return plan->anisotropy == 1 &&
	       (!plan->ladders->rungs->blends || plan->rule.min_lod == plan->rule.max_lod);
}

static void plan_levels(struct draw *draw, struct lod_rule *rule)
{
	const struct mipless_sampler *sampler = &draw->state->units[0].sampler;
	struct plan *plan = &draw->plan;
	const unsigned int *size = plan->texture->faces[0][rule->base].size;
	float height = plan->texture->type == MIPLESS_TEXTURE_1D ? 0 : (float)size[1];

	plan->size = exp2f(rule->bias) * (vec4){ (float)size[0], height, (float)size[0], height };
	plan->by_edges = sampler->estimator == MIPLESS_ESTIMATOR_EDGES;
	plan->anisotropy = sampler->anisotropy;
	plan->aniso_method = sampler->aniso_method;

	if (plan->texture->type == MIPLESS_TEXTURE_3D) {
		plan->depth = exp2f(rule->bias) * (float)size[2];
		if (plan->anisotropy > 1)
			plan_volume_anisotropy(draw);
	}

	if (plan->lod == MIPLESS_LOD_HARDWARE && !plan_hardware(draw, rule)) {
		substitute(draw, SUBSTITUTE_HARDWARE);
		plan->lod = MIPLESS_LOD_EXACT;
	}
	if (plan->lod == MIPLESS_LOD_AUTO && !plan->layers && rule->mip == MIPLESS_MIP_LINEAR &&
	    rule->last > rule->finest && can(draw, CHIP_TRILINEAR) && plan_hardware(draw, rule))
		plan->lod = MIPLESS_LOD_HARDWARE;
	fit_plan(draw, rule);
	if (!plan->layers && !plan->keys[0].chain)
		plan_without_layers(draw, rule);
	plan_ladders(plan, rule);
	if (plan->lod == MIPLESS_LOD_AUTO)
		plan->lod = is_pinned(plan) ? MIPLESS_LOD_BASE : MIPLESS_LOD_EXACT;

	plan->fits = (plan->keys[0].chain ? draw->chip->chain_fits : NULL) ?: draw->chip->fits;
	if (plan->keys[0].chain)
		plan->one_pass &= !plan->clamp && !can(draw, CHIP_LEVEL_BY_VERTEX);
	else
		plan->one_pass &= !plan->clamp && plan->anisotropy == 1 &&
				  (rule->mip == MIPLESS_MIP_NEAREST || rule->last == rule->finest);
}

static void plan_passes(struct plan *plan)
{
	for (int kind = 0; kind < (plan->one_pass ? 1 : PASS_KINDS); kind++) {
		struct pass *pass = plan->passes[kind];

		*pass = plan->pass;
		pass->colored = plan->colored || (kind != PASS_ONLY && kind != PASS_FIRST);
		pass->fog = kind == PASS_FOGGED;
		pass->depth_write &= kind != PASS_FIRST && kind != PASS_MIDDLE;
		pass->second_unit &= kind != PASS_FOG;
		if (kind > PASS_FIRST) {
			pass->alpha = ALPHA_OF_VERTEX;
			pass->blend_src = MIPLESS_FACTOR_SRC_ALPHA;
			pass->blend_dst = MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
		}
		pass[1] = pass[0];
		pass[1].units[0].linear = true;
	}
}

/* For part of a draw. Nothing may be queued. */
void plan_set_depth(struct plan *plan, enum mipless_compare test, bool write)
{
	if (plan->pass.depth_test == test && plan->pass.depth_write == write)
		return;

	plan->pass.depth_test = test;
	plan->pass.depth_write = write;
	plan_passes(plan);
}

/* Dithering again what a draw keeps whole would brighten it, even where nothing is added. */
static bool dithers(const struct draw *draw)
{
	return draw->target->dither && formats[draw->target->format].cpp == 2 &&
	       draw->state->blend_dst != MIPLESS_FACTOR_ONE;
}

static bool plan_for_chip(struct draw *draw)
{
	const struct mipless_state *state = draw->state;
	struct plan *plan = &draw->plan;
	struct lod_rule rule;

	plan->pass = (struct pass){
		.depth_test = draw->target->depth ? state->depth_test : MIPLESS_ALWAYS,
		.depth_write = draw->target->depth && state->depth_write,
		.dither = dithers(draw),
		.fog = plan->fog,
		.alpha_test = state->alpha_test,
		.alpha_ref = lrintf(state->alpha_ref * 255),
		.blend_src = state->blend_src,
		.blend_dst = state->blend_dst,
	};
	memcpy(plan->pass.fog_color, state->fog.color, sizeof(plan->pass.fog_color));
	plan->invisible = plan->pass.depth_test == MIPLESS_NEVER;

	if (!plan_combine(draw) || !plan_alpha(draw) || !plan_blend(draw))
		return false;
	plan->pass.colored = plan->colored;

	if (plan->texture) {
		if (plan->texture->type >= MIPLESS_TEXTURE_3D)
			plan_space(draw);
		plan->clamp = plan_unit(draw, 0, &rule);
		if (state->units[1].texture && !plan_second_unit(draw))
			return false;
		plan_levels(draw, &rule);
	} else {
		plan->lod = MIPLESS_LOD_BASE;
	}
	plan_passes(plan);

	return true;
}

static void plan_for_software(struct draw *draw)
{
	for (int i = 0; i < MIPLESS_MAX_UNITS; i++) {
		const struct mipless_unit *unit = &draw->state->units[i];

		if (unit->texture && unit->sampler.anisotropy > 1 &&
		    unit->sampler.aniso_method == MIPLESS_ANISO_RIPMAP)
			substitute(draw, SUBSTITUTE_SOFTWARE_RIPMAP);
	}
}

void plan_draw(struct draw *draw)
{
	const struct mipless_state *state = draw->state;
	struct plan *plan = &draw->plan;

	memset(plan, 0, offsetof(struct plan, rule));
	plan->texture = state->units[0].texture;
	plan->lod = state->units[0].sampler.lod;
	plan->anisotropy = 1;
	plan->fog = state->fog.mode != MIPLESS_FOG_OFF;
	plan->one_pass = !plan->fog;

	if (plan->lod == MIPLESS_LOD_SOFTWARE || !plan_for_chip(draw))
		plan_for_software(draw);
}
