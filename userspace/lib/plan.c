// SPDX-License-Identifier: MIT
/* Fit the user's state to the chip, and record whatever has to stand in. */

#include "device.h"

static void substitute(struct draw *draw, enum substitution what)
{
	draw->target->device->stats.substitutions |= BIT(what);
}

static void fall_back(struct draw *draw, enum substitution why)
{
	substitute(draw, why);
	draw->plan.lod = MIPLESS_LOD_SOFTWARE;
}

static bool vertices_opaque(const struct mipless_mesh *mesh)
{
	for (unsigned int i = 0; i < mesh->vertex_count; i++)
		if (mesh->vertices[i].color[3] != 255)
			return false;

	return true;
}

/* Blending and the alpha test often turn out to have nothing to do. */
static void plan_alpha(struct draw *draw)
{
	const struct mipless_state *state = draw->state;
	struct plan *plan = &draw->plan;
	bool opaque = !plan->texture || plan->texture->alpha == ALPHA_OPAQUE;
	bool decal = plan->texture && state->units[0].combine == MIPLESS_COMBINE_DECAL;
	bool replace = plan->texture && state->units[0].combine == MIPLESS_COMBINE_REPLACE;
	bool blends = state->blend_src != MIPLESS_FACTOR_ONE ||
		      state->blend_dst != MIPLESS_FACTOR_ZERO;
	bool by_texel = !opaque && !decal, by_vertex;

	plan->colored = !replace && !decal;
	if (decal && !opaque)
		fall_back(draw, SUBSTITUTE_DECAL);
	if (!blends && state->alpha_test == MIPLESS_ALWAYS)
		return;

	by_vertex = !replace && !vertices_opaque(draw->mesh);
	if (!by_texel && !by_vertex)
		plan->invisible |= !(state->alpha_test &
				     (state->alpha_ref < 1 ? MIPLESS_GREATER : MIPLESS_EQUAL));
	else if (state->alpha_test != MIPLESS_ALWAYS)
		fall_back(draw, SUBSTITUTE_ALPHA_TEST);

	if (!blends)
		return;
	if (state->blend_src != MIPLESS_FACTOR_SRC_ALPHA ||
	    state->blend_dst != MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA)
		fall_back(draw, SUBSTITUTE_BLEND);
	else if (by_texel && by_vertex)
		fall_back(draw, SUBSTITUTE_ALPHA_PRODUCT);
	else if (by_texel || by_vertex)
		plan->blend = by_texel ? BLEND_TEXEL_ALPHA : BLEND_VERTEX_ALPHA;

	/* A decal keeps the vertices' alpha, under the white that stands for their colour. */
	plan->colored |= by_vertex;
}

static enum mipless_mip plan_filters(struct draw *draw, const struct mipless_sampler *sampler)
{
	struct plan *plan = &draw->plan;

	plan->anisotropy = sampler->anisotropy;
	plan->aniso_method = sampler->aniso_method;

	if (plan->lod == MIPLESS_LOD_HARDWARE) {
		if (plan->anisotropy > 1)
			substitute(draw, SUBSTITUTE_HARDWARE_ANISO);
		if (sampler->min_filter != sampler->mag_filter)
			substitute(draw, SUBSTITUTE_HARDWARE_MAG);
		plan->anisotropy = 1;
		if (sampler->mip != MIPLESS_MIP_DITHER)
			return sampler->mip;
		substitute(draw, SUBSTITUTE_HARDWARE_DITHER);
		return MIPLESS_MIP_LINEAR;
	}

	/* Passes are weighted by the vertex alpha, and the chip blends by only one alpha. */
	if (plan->blend != BLEND_TEXEL_ALPHA)
		return sampler->mip;
	if (plan->anisotropy > 1 && plan->aniso_method == MIPLESS_ANISO_SAMPLES) {
		substitute(draw, SUBSTITUTE_SAMPLES);
		plan->aniso_method = MIPLESS_ANISO_RIPMAP;
	}
	if (sampler->mip != MIPLESS_MIP_LINEAR)
		return sampler->mip;
	substitute(draw, SUBSTITUTE_TRILINEAR);

	return MIPLESS_MIP_DITHER;
}

static void plan_ladders(struct plan *plan, const struct lod_rule *rule)
{
	/* Most draws sample as the one before did. */
	if (plan->ladder_count && lod_rule_equal(rule, &plan->rule))
		return;

	plan->rule = *rule;
	plan->ladder_count = rule->mip == MIPLESS_MIP_DITHER ? LOD_DITHER_PHASES : 1;
	for (unsigned int i = 0; i < plan->ladder_count; i++)
		lod_ladder_init(&plan->ladders[i], rule,
				rule->mip == MIPLESS_MIP_DITHER ?
				lod_dither_threshold(i, LOD_DITHER_PHASES) : rule->rounding);
}

static void plan_texture(struct draw *draw)
{
	const struct mipless_sampler *sampler = &draw->state->units[0].sampler;
	struct plan *plan = &draw->plan;
	const struct mipless_texture *texture = plan->texture;
	const unsigned int limit = draw->target->device->info.max_texture_size;
	int axes = texture->type == MIPLESS_TEXTURE_1D ? 1 : 2;
	const unsigned int *size;
	struct lod_rule rule;
	float gain;

	lod_rule_init(&rule, sampler, plan_filters(draw, sampler), (int)texture->levels,
		      texture_finest_level(texture));
	plan_ladders(plan, &rule);
	size = texture->faces[0][rule.base].size;
	gain = exp2f(rule.bias);

	for (int i = 0; i < axes; i++) {
		bool mirror = sampler->wrap[i] == MIPLESS_WRAP_MIRROR;

		plan->size[i] = (float)size[i] * gain;
		plan->size[i + 2] = plan->size[i];
		plan->key.mirror |= mirror << i;
		plan->key.repeat |= (sampler->wrap[i] == MIPLESS_WRAP_REPEAT) << i;
		plan->clamp |= (sampler->wrap[i] == MIPLESS_WRAP_CLAMP) << i;
		if (size[i] << mirror > limit)
			substitute(draw, SUBSTITUTE_TEXTURE_SIZE);
	}

	plan->by_edges = sampler->estimator == MIPLESS_ESTIMATOR_EDGES;
	plan->key.chain = plan->lod == MIPLESS_LOD_HARDWARE && rule.last > rule.finest;
	if (plan->lod == MIPLESS_LOD_AUTO) {
		bool pinned = plan->ladders[0].count == 1 && plan->anisotropy == 1 &&
			      (!plan->ladders[0].rungs[0].blends || rule.min_lod == rule.max_lod);

		pinned &= plan->ladders[plan->ladder_count - 1].count == 1;
		plan->lod = pinned ? MIPLESS_LOD_BASE : MIPLESS_LOD_EXACT;
	}

	plan->one_pass &= !plan->clamp && plan->anisotropy == 1 && !plan->key.chain &&
			  (rule.mip == MIPLESS_MIP_NEAREST || rule.last == rule.finest);
}

static void plan_passes(struct draw *draw)
{
	const struct mipless_state *state = draw->state;
	struct plan *plan = &draw->plan;

	for (int kind = 0; kind < (plan->one_pass ? 1 : PASS_KINDS); kind++) {
		struct pass *pass = plan->passes[kind];

		*pass = (struct pass){
			.depth_test = state->depth_test,
			.depth_write = state->depth_write && kind != PASS_FIRST &&
				       kind != PASS_MIDDLE,
			.colored = plan->colored || (kind != PASS_ONLY && kind != PASS_FIRST),
			.combine = plan->whitened ? MIPLESS_COMBINE_REPLACE :
						    state->units[0].combine,
			.blend_levels = plan->rule.mip == MIPLESS_MIP_LINEAR,
			.blend = kind > PASS_FIRST ? BLEND_VERTEX_ALPHA : plan->blend,
			.fog = kind == PASS_FOGGED,
		};
		memcpy(pass->fog_color, state->fog.color, sizeof(pass->fog_color));
		pass[1] = pass[0];
		pass[1].linear = true;
	}
}

static void plan_software(struct draw *draw)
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
	const struct mipless_unit *unit = &state->units[0];
	struct plan *plan = &draw->plan;

	/* The rule and its ladders are kept from draw to draw. */
	memset(plan, 0, offsetof(struct plan, rule));
	plan->texture = unit->texture;
	plan->lod = unit->sampler.lod;
	if (!plan->texture && plan->lod != MIPLESS_LOD_SOFTWARE)
		plan->lod = MIPLESS_LOD_BASE;
	plan->anisotropy = 1;
	plan->fog = state->fog.mode != MIPLESS_FOG_OFF;
	plan->one_pass = !plan->fog;
	plan->whitened = plan->texture && (unit->combine == MIPLESS_COMBINE_REPLACE ||
					   unit->combine == MIPLESS_COMBINE_DECAL);
	/* To some chips, a depth test of "never" means no test. */
	plan->invisible = draw->target->depth && state->depth_test == MIPLESS_NEVER;

	if (plan->lod != MIPLESS_LOD_SOFTWARE) {
		if (state->units[1].texture)
			fall_back(draw, SUBSTITUTE_SECOND_UNIT);
		else if (plan->texture && plan->texture->type >= MIPLESS_TEXTURE_3D)
			fall_back(draw, SUBSTITUTE_TEXTURE_TYPE);
		else
			plan_alpha(draw);
	}

	if (plan->lod == MIPLESS_LOD_SOFTWARE) {
		plan_software(draw);
		return;
	}
	if (plan->texture)
		plan_texture(draw);
	plan_passes(draw);
}
