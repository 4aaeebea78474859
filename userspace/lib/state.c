// SPDX-License-Identifier: MIT
/* The user's state: defaults, and the ranges that the rest of the library relies on. */

#include <float.h>

#include "device.h"
#include "error.h"

void mipless_state_init(struct mipless_state *state)
{
	*state = (struct mipless_state){
		.matrix = { [0] = 1, [5] = 1, [10] = 1, [15] = 1 },
		.fog = { .end = 1, .density = 1 },
		.alpha_test = MIPLESS_ALWAYS,
		.depth_test = MIPLESS_LESS,
		.depth_write = true,
		.blend_src = MIPLESS_FACTOR_ONE,
		.blend_dst = MIPLESS_FACTOR_ZERO,
	};

	for (int i = 0; i < MIPLESS_MAX_UNITS; i++)
		state->units[i].sampler = (struct mipless_sampler){
			.min_filter = MIPLESS_FILTER_LINEAR,
			.mag_filter = MIPLESS_FILTER_LINEAR,
			.max_level = 1000,
			.min_lod = -1000,
			.max_lod = 1000,
			.anisotropy = 1,
		};
}

void mipless_sampler_glide_preset(struct mipless_sampler *sampler)
{
	sampler->bias_mode = MIPLESS_BIAS_GLIDE;
	if (sampler->mip == MIPLESS_MIP_NEAREST)
		sampler->bias = 0.5f;
	else
		sampler->bias = sampler->mip == MIPLESS_MIP_DITHER ? 0.25f : 0;
}

/* The share of a pixel's own colour. */
float fog_factor(const struct mipless_fog *fog, float distance)
{
	float depth = fog->density * distance;

	if (fog->mode == MIPLESS_FOG_LINEAR)
		return clampf((fog->end - distance) / (fog->end - fog->start), 0, 1);

	return clampf(expf(fog->mode == MIPLESS_FOG_EXP ? -depth : -depth * depth), 0, 1);
}

static inline int check_int(const char *name, unsigned int value, unsigned int low,
			    unsigned int high)
{
	if (value >= low && value <= high)
		return 0;

	return fail(-EINVAL, "%s %u is outside %u to %u", name, value, low, high);
}

static inline int check_float(const char *name, float value, float low, float high)
{
	if (value >= low && value <= high)
		return 0;

	return fail(-EINVAL, "%s %g is outside %g to %g", name, value, low, high);
}

static int check_sampler(const struct mipless_sampler *sampler)
{
	bool glide = sampler->bias_mode == MIPLESS_BIAS_GLIDE;

	return check_int("lod", sampler->lod, 0, MIPLESS_LOD_COUNT - 1) ?:
	       check_int("estimator", sampler->estimator, 0, MIPLESS_ESTIMATOR_EDGES) ?:
	       check_int("min_filter", sampler->min_filter, 0, MIPLESS_FILTER_LINEAR) ?:
	       check_int("mag_filter", sampler->mag_filter, 0, MIPLESS_FILTER_LINEAR) ?:
	       check_int("mip", sampler->mip, 0, MIPLESS_MIP_COUNT - 1) ?:
	       check_int("wrap", sampler->wrap[0], 0, MIPLESS_WRAP_MIRROR) ?:
	       check_int("wrap", sampler->wrap[1], 0, MIPLESS_WRAP_MIRROR) ?:
	       check_int("wrap", sampler->wrap[2], 0, MIPLESS_WRAP_MIRROR) ?:
	       check_int("base_level", sampler->base_level, 0, sampler->max_level) ?:
	       check_float("max_lod", sampler->max_lod, -INFINITY, INFINITY) ?:
	       check_float("min_lod", sampler->min_lod, -INFINITY, sampler->max_lod) ?:
	       check_int("bias_mode", sampler->bias_mode, 0, MIPLESS_BIAS_GLIDE) ?:
	       check_float("bias", sampler->bias,
			   glide ? MIPLESS_GLIDE_BIAS_MIN : MIPLESS_GL_BIAS_MIN,
			   glide ? MIPLESS_GLIDE_BIAS_MAX : MIPLESS_GL_BIAS_MAX) ?:
	       check_int("anisotropy", sampler->anisotropy, 1, MIPLESS_MAX_ANISOTROPY) ?:
	       check_int("aniso_method", sampler->aniso_method, 0, MIPLESS_ANISO_RIPMAP);
}

static int check_units(const struct mipless_target *target, const struct mipless_state *state)
{
	for (int i = 0; i < MIPLESS_MAX_UNITS; i++) {
		const struct mipless_unit *unit = &state->units[i];
		int ret;

		if (!unit->texture)
			continue;
		if (!state->units[0].texture)
			return fail(-EINVAL, "unit %d has a texture, and unit 0 has none", i);
		if (unit->texture->device != target->device)
			return fail(-EINVAL, "unit %d's texture belongs to another device", i);

		ret = check_int("combine", unit->combine, 0, MIPLESS_COMBINE_ADD) ?:
		      check_sampler(&unit->sampler);
		if (ret)
			return ret;
	}

	return 0;
}

static int check_fog(const struct mipless_fog *fog)
{
	if (fog->mode == MIPLESS_FOG_OFF)
		return 0;
	if (fog->mode != MIPLESS_FOG_LINEAR)
		return check_int("fog mode", fog->mode, 0, MIPLESS_FOG_EXP2) ?:
		       check_float("fog density", fog->density, 0, FLT_MAX);
	if (!isfinite(fog->end - fog->start) || fog->start == fog->end)
		return fail(-EINVAL, "fog start and end must be finite, and differ");

	return 0;
}

static int check_rect(const char *name, const struct mipless_rect *rect)
{
	const unsigned int most = 8 * MAX_TARGET_SIZE;

	if (rect->x <= most && rect->y <= most && rect->width <= most && rect->height <= most)
		return 0;

	return fail(-EINVAL, "the %s's corner and size must be within 0 to %u", name, most);
}

int state_check(const struct mipless_target *target, const struct mipless_state *state)
{
	if (!target->color)
		return fail(-EINVAL, "the target is a depth buffer alone");

	return check_rect("viewport", &state->viewport) ?:
	       check_rect("scissor", &state->scissor) ?:
	       check_int("cull", state->cull, 0, MIPLESS_CULL_FRONT) ?:
	       check_units(target, state) ?:
	       check_fog(&state->fog) ?:
	       check_int("alpha_test", state->alpha_test, 0, MIPLESS_ALWAYS) ?:
	       check_float("alpha_ref", state->alpha_ref, 0, 1) ?:
	       check_int("depth_test", state->depth_test, 0, MIPLESS_ALWAYS) ?:
	       check_int("blend_src", state->blend_src, 0, MIPLESS_FACTOR_ONE_MINUS_DST_COLOR) ?:
	       check_int("blend_dst", state->blend_dst, 0, MIPLESS_FACTOR_ONE_MINUS_DST_COLOR);
}
