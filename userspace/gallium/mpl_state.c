// SPDX-License-Identifier: MIT
/* From the state that softpipe holds to a struct mpl_setup, or the reason why not. */

#include "util/format/u_format.h"

#include "mpl_context.h"

#define MASK_RGB	(PIPE_MASK_R | PIPE_MASK_G | PIPE_MASK_B)
#define NO_FACTOR	(-1)

/* Fills in the shader's constants. False if the vertices cannot carry what is left. */
static bool bind(struct mpl_setup *setup, const struct softpipe_context *softpipe,
		 const struct mpl_trace *trace, const struct mpl_poly *poly,
		 struct mpl_linear *linear)
{
	const float *constants = softpipe->mapped_constants[PIPE_SHADER_FRAGMENT][0];
	const size_t count = softpipe->const_buffer_size[PIPE_SHADER_FRAGMENT][0] / sizeof(float);

	linear->constant = 0;
	linear->count = 0;
	for (const struct mpl_term *term = poly->terms; term < poly->terms + poly->count; term++) {
		const struct mpl_atom *input = NULL;
		float scale = term->scale;
		enum sp_interp_mode mode;

		for (int i = 0; i < MPL_MAX_FACTORS && term->atoms[i]; i++) {
			const struct mpl_atom *atom = &trace->atoms[term->atoms[i]];

			if (atom->kind == MPL_ATOM_INPUT)
				input = atom;
			else
				scale *= atom->index < count ? constants[atom->index] : 0;
		}
		if (!input) {
			linear->constant += scale;
			continue;
		}

		mode = softpipe->setup_info.attrib[input->index / 4].interp;
		if (linear->count == ARRAY_SIZE(linear->inputs) ||
		    softpipe->fs_variant->info.input_semantic_name[input->index / 4] ==
			    TGSI_SEMANTIC_FACE ||
		    (mode != SP_INTERP_CONSTANT && mode != SP_INTERP_PERSPECTIVE))
			return false;

		/* The position comes first. */
		linear->inputs[linear->count].at = 4 + input->index;
		linear->inputs[linear->count].scale = scale;
		linear->inputs[linear->count++].flat = mode == SP_INTERP_CONSTANT;
		setup->flat |= mode == SP_INTERP_CONSTANT;
	}

	return true;
}

static bool bind_all(struct mpl_setup *setup, const struct softpipe_context *softpipe,
		     const struct mpl_trace *trace, const struct mpl_poly *polys,
		     struct mpl_linear *linears, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		if (!bind(setup, softpipe, trace, &polys[i], &linears[i]))
			return false;

	return true;
}

static bool set_fog(struct mpl_setup *setup, const struct softpipe_context *softpipe,
		    const struct mpl_program *program)
{
	const struct mpl_poly distance = mpl_poly_atom(program->fog_distance);
	const struct mpl_trace *trace = &program->trace;
	struct mipless_fog *fog = &setup->state.fog;
	struct mpl_linear terms[2], color[3];
	float slope;

	if (!bind(setup, softpipe, trace, &distance, &setup->fog_distance) ||
	    !bind_all(setup, softpipe, trace, program->fog_terms, terms, 2) ||
	    !bind_all(setup, softpipe, trace, program->fog_color, color, 3))
		return false;

	for (int i = 0; i < 3; i++)
		fog->color[i] = float_to_ubyte(color[i].constant);
	fog->mode = program->fog;
	slope = terms[0].constant;
	if (fog->mode == MIPLESS_FOG_LINEAR) {
		fog->end = -terms[1].constant / slope;
		fog->start = fog->end + 1 / slope;
		return isfinite(fog->start) && fog->start != fog->end;
	}

	fog->density = -slope * (float)M_LN2;
	if (fog->mode == MIPLESS_FOG_EXP2)
		fog->density = sqrtf(fog->density);

	return isfinite(fog->density) && fog->density >= 0;
}

static uint8_t channel_of(const struct pipe_sampler_view *view, enum mpl_factor factor,
			  unsigned int channel)
{
	const uint8_t swizzles[] = {
		view->swizzle_r, view->swizzle_g, view->swizzle_b, view->swizzle_a,
	};
	const uint8_t *stored = util_format_description(view->format)->swizzle;
	uint8_t swizzle =
		swizzles[factor == MPL_TEXEL || factor == MPL_INVERSE_TEXEL ? channel : 3];

	if (factor == MPL_ONE)
		return PIPE_SWIZZLE_1;

	/* Channels that are alike get one name, so that grey and opaque can be seen. */
	if (swizzle <= PIPE_SWIZZLE_W && stored[swizzle] > PIPE_SWIZZLE_W)
		swizzle = stored[swizzle];
	else if (swizzle <= PIPE_SWIZZLE_W && stored[swizzle] == stored[PIPE_SWIZZLE_X])
		swizzle = PIPE_SWIZZLE_X;

	return swizzle | (factor >= MPL_INVERSE_TEXEL ? MPL_INVERT : 0);
}

static bool set_wrap(struct mipless_sampler *sampler, int axis, enum pipe_tex_wrap wrap)
{
	switch (wrap) {
	case PIPE_TEX_WRAP_REPEAT:
		sampler->wrap[axis] = MIPLESS_WRAP_REPEAT;
		return true;
	/* Programs of these cards' day mean the edge by GL_CLAMP, as their drivers did. */
	case PIPE_TEX_WRAP_CLAMP:
	case PIPE_TEX_WRAP_CLAMP_TO_EDGE:
		sampler->wrap[axis] = MIPLESS_WRAP_CLAMP;
		return true;
	case PIPE_TEX_WRAP_MIRROR_REPEAT:
		sampler->wrap[axis] = MIPLESS_WRAP_MIRROR;
		return true;
	default:
		return false;
	}
}

static const char *set_sampler(struct mipless_sampler *sampler,
			       const struct pipe_sampler_state *from,
			       const struct mpl_options *options)
{
	if (!set_wrap(sampler, 0, from->wrap_s) || !set_wrap(sampler, 1, from->wrap_t) ||
	    !set_wrap(sampler, 2, from->wrap_r))
		return "a texture has a border";

	sampler->lod = options->lod;
	sampler->min_filter = from->min_img_filter == PIPE_TEX_FILTER_LINEAR;
	sampler->mag_filter = from->mag_img_filter == PIPE_TEX_FILTER_LINEAR;
	sampler->max_lod = from->max_lod;
	sampler->min_lod = MIN2(from->min_lod, from->max_lod);
	sampler->bias = CLAMP(from->lod_bias + options->bias, MIPLESS_GL_BIAS_MIN,
			      MIPLESS_GL_BIAS_MAX);
	if (from->min_mip_filter == PIPE_TEX_MIPFILTER_NONE) {
		sampler->mip = MIPLESS_MIP_NONE;
		return NULL;
	}

	sampler->mip = options->mip;
	if (options->mip == MIPLESS_MIP_NONE)
		sampler->mip = from->min_mip_filter == PIPE_TEX_MIPFILTER_LINEAR ?
			       MIPLESS_MIP_LINEAR : MIPLESS_MIP_NEAREST;
	sampler->anisotropy = options->anisotropy;
	sampler->aniso_method = options->aniso_method;

	return NULL;
}

static const char *set_unit(struct mpl_setup *setup, const struct mpl_context *context,
			    const struct mpl_program *program, unsigned int index)
{
	const struct softpipe_context *softpipe = context->softpipe;
	const struct mpl_lookup *lookup = &program->trace.lookups[index];
	const struct pipe_sampler_state *sampler =
		softpipe->samplers[PIPE_SHADER_FRAGMENT][lookup->sampler];
	const struct pipe_sampler_view *view =
		softpipe->sampler_views[PIPE_SHADER_FRAGMENT][lookup->sampler];
	struct mpl_unit *unit = &setup->units[index];

	if (!view || !sampler || view->format != view->texture->format ||
	    view->target != view->texture->target || view->target == PIPE_TEXTURE_RECT ||
	    sampler->unnormalized_coords ||
	    !util_format_fits_8unorm(util_format_description(view->format)))
		return "a texture is not plain colour of up to 8 bits";
	/* The library would resample it, and this program wants its very texels. */
	if (!softpipe_resource(view->texture)->pot &&
	    sampler->mag_img_filter == PIPE_TEX_FILTER_NEAREST)
		return "an unfiltered texture's size is no power of two";
	if (!bind_all(setup, softpipe, &program->trace, lookup->coords, unit->coords, 4))
		return "the vertices cannot carry a texture coordinate";

	unit->resource = mpl_resource(view->texture);
	unit->key = (struct mpl_variant_key){
		.alpha_scale = 255,
		.white = 255,
		.first_level = view->u.tex.first_level,
		.last_level = sampler->min_mip_filter == PIPE_TEX_MIPFILTER_NONE ?
			      view->u.tex.first_level : view->u.tex.last_level,
		.true_color = context->color->true_color,
	};
	for (unsigned int i = 0; i < 3; i++)
		unit->key.channels[i] = channel_of(view, program->color_factors[index], i);
	unit->key.channels[3] = channel_of(view, program->decal ? MPL_TEXEL :
					   program->alpha_factors[index], 3);
	unit->sampler = setup->state.units[index].sampler;

	return set_sampler(&unit->sampler, sampler, &context->screen->options);
}

static bool is_secondary_color(const struct softpipe_context *softpipe,
			       const struct mpl_linear *linear)
{
	const struct tgsi_shader_info *info = &softpipe->fs_variant->info;

	if (linear->count != 1 || linear->constant != 0)
		return false;

	return info->input_semantic_name[linear->inputs->at / 4 - 1] == TGSI_SEMANTIC_COLOR &&
	       info->input_semantic_index[linear->inputs->at / 4 - 1] == 1;
}

static const char *set_program(struct mpl_setup *setup, const struct mpl_context *context)
{
	const struct softpipe_context *softpipe = context->softpipe;
	const struct mpl_program *program = mpl_program_get(softpipe->fs);
	const char *obstacle = NULL;

	if (!program)
		return "the fragment shader is more than textures, colours and fog";

	setup->flat = false;
	setup->second_adds = program->second_adds;
	setup->decal = program->decal;
	setup->unit_count = program->trace.lookup_count;
	if (!bind_all(setup, softpipe, &program->trace, program->scale, setup->scale, 4) ||
	    !bind_all(setup, softpipe, &program->trace, program->offset, setup->offset, 3))
		return "the vertices cannot carry a colour";
	setup->specular = !setup->second_adds;
	for (int i = 0; i < 3; i++)
		setup->specular &= is_secondary_color(softpipe, &setup->offset[i]);
	if (program->fog && !set_fog(setup, softpipe, program))
		return "the fog has no range";

	for (unsigned int i = 0; i < setup->unit_count && !obstacle; i++)
		obstacle = set_unit(setup, context, program, i);

	return obstacle;
}

/* Without @has_alpha, the target's is 1. */
static int color_factor(enum pipe_blendfactor factor, bool has_alpha)
{
	switch (factor) {
	case PIPE_BLENDFACTOR_ZERO:
		return MIPLESS_FACTOR_ZERO;
	case PIPE_BLENDFACTOR_ONE:
		return MIPLESS_FACTOR_ONE;
	case PIPE_BLENDFACTOR_SRC_ALPHA:
		return MIPLESS_FACTOR_SRC_ALPHA;
	case PIPE_BLENDFACTOR_INV_SRC_ALPHA:
		return MIPLESS_FACTOR_ONE_MINUS_SRC_ALPHA;
	case PIPE_BLENDFACTOR_SRC_COLOR:
		return MIPLESS_FACTOR_SRC_COLOR;
	case PIPE_BLENDFACTOR_INV_SRC_COLOR:
		return MIPLESS_FACTOR_ONE_MINUS_SRC_COLOR;
	case PIPE_BLENDFACTOR_DST_COLOR:
		return MIPLESS_FACTOR_DST_COLOR;
	case PIPE_BLENDFACTOR_INV_DST_COLOR:
		return MIPLESS_FACTOR_ONE_MINUS_DST_COLOR;
	case PIPE_BLENDFACTOR_DST_ALPHA:
		return has_alpha ? NO_FACTOR : MIPLESS_FACTOR_ONE;
	case PIPE_BLENDFACTOR_INV_DST_ALPHA:
	case PIPE_BLENDFACTOR_SRC_ALPHA_SATURATE:
		return has_alpha ? NO_FACTOR : MIPLESS_FACTOR_ZERO;
	default:
		return NO_FACTOR;
	}
}

static int alpha_factor(enum pipe_blendfactor factor)
{
	if (factor == PIPE_BLENDFACTOR_DST_ALPHA)
		return MIPLESS_FACTOR_DST_COLOR;
	if (factor == PIPE_BLENDFACTOR_INV_DST_ALPHA)
		return MIPLESS_FACTOR_ONE_MINUS_DST_COLOR;

	return color_factor(factor, true);
}

static const char *set_blend(struct mpl_setup *setup, const struct mpl_context *context)
{
	const struct pipe_blend_state *blend = context->softpipe->blend;
	const struct pipe_rt_blend_state *rt = blend->rt;
	const bool has_alpha = context->color->card_alpha;
	const unsigned int mask = rt->colormask & MASK_RGB;
	int src[] = { MIPLESS_FACTOR_ONE, MIPLESS_FACTOR_ONE };
	int dst[] = { MIPLESS_FACTOR_ZERO, MIPLESS_FACTOR_ZERO };

	if (mask && mask != MASK_RGB)
		return "a colour channel is masked";
	if (blend->logicop_enable && blend->logicop_func != PIPE_LOGICOP_COPY)
		return "a logic operation is on";

	setup->writes_alpha = has_alpha && rt->colormask & PIPE_MASK_A;
	if (rt->blend_enable && !blend->logicop_enable) {
		src[0] = rt->rgb_func == PIPE_BLEND_ADD ?
				 color_factor(rt->rgb_src_factor, has_alpha) :
				 NO_FACTOR;
		dst[0] = color_factor(rt->rgb_dst_factor, has_alpha);
		src[1] = rt->alpha_func == PIPE_BLEND_ADD ? alpha_factor(rt->alpha_src_factor) :
							    NO_FACTOR;
		dst[1] = alpha_factor(rt->alpha_dst_factor);
	}
	for (int i = !mask; i <= setup->writes_alpha; i++)
		if (src[i] == NO_FACTOR || dst[i] == NO_FACTOR)
			return "blending subtracts, compares, or uses a constant or stored alpha";

	setup->state.blend_src = mask ? src[0] : MIPLESS_FACTOR_ZERO;
	setup->state.blend_dst = mask ? dst[0] : MIPLESS_FACTOR_ONE;
	setup->alpha_src = src[1];
	setup->alpha_dst = dst[1];

	return NULL;
}

/* Gallium and the library number their comparisons alike. */
static const char *set_tests(struct mipless_state *state, const struct mpl_context *context)
{
	const struct pipe_depth_stencil_alpha_state *tests = context->softpipe->depth_stencil;

	if ((tests->depth_enabled || tests->stencil->enabled) && context->depth_obstacle)
		return context->depth_obstacle;

	state->depth_test = tests->depth_enabled && context->depth ? tests->depth_func :
								     MIPLESS_ALWAYS;
	state->depth_write = tests->depth_enabled && context->depth && tests->depth_writemask;
	if (tests->alpha_enabled) {
		state->alpha_test = tests->alpha_func;
		state->alpha_ref = SATURATE(tests->alpha_ref_value);
	}

	return NULL;
}

/* The draw module's positions are in the window, and the library wants them in clip space. */
void mpl_set_window(struct mipless_state *state, const struct softpipe_context *softpipe)
{
	const struct pipe_scissor_state *clip = softpipe->cliprect;
	float *matrix = state->matrix;

	matrix[0] = 2.0f / (float)softpipe->framebuffer.width;
	matrix[5] = -2.0f / (float)softpipe->framebuffer.height;
	matrix[10] = 2;
	matrix[12] = -1;
	matrix[13] = 1;
	matrix[14] = -1;

	state->scissor = (struct mipless_rect){
		clip->minx,
		clip->miny,
		MAX2(clip->maxx - clip->minx, 0),
		MAX2(clip->maxy - clip->miny, 0),
	};
	/* All zero would mean no scissor. */
	if (!state->scissor.width)
		state->scissor.height = 1;
}

const char *mpl_setup_init(struct mpl_setup *setup, struct mpl_context *context)
{
	const struct softpipe_context *softpipe = context->softpipe;

	if (softpipe->blitter->running)
		return "Mesa is copying a picture";
	if (context->color_obstacle)
		return context->color_obstacle;
	if (softpipe->active_query_count)
		return "an occlusion query is counting";

	mipless_state_init(&setup->state);
	setup->state.units[0].sampler.lod = context->screen->options.lod;
	mpl_set_window(&setup->state, softpipe);

	return set_tests(&setup->state, context) ?: set_blend(setup, context) ?:
	       set_program(setup, context);
}
