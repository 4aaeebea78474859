// SPDX-License-Identifier: MIT
/* Builds the steps that colour a fragment. */
#include "models/radeon/radeon.h"

static const struct pipe_term zero = { ROW_ZERO }, one = { ROW_ZERO, 0, 1 };

static struct pipe_color input(unsigned int row)
{
	struct pipe_color color;

	for (unsigned int i = 0; i < CHANNELS; i++)
		color.of[i] = (struct pipe_term){ row == ROW_UNDEFINED ? row : row + i, 1 };
	return color;
}

struct pipe_color radeon_pipe_constant(u32 argb)
{
	struct pipe_color color;

	for (unsigned int i = 0; i < CHANNELS; i++)
		color.of[i] = (struct pipe_term){ ROW_ZERO, 0, (float)(argb >> 8 * i & 255) / 255 };
	return color;
}

void radeon_pipe_values(const struct radeon *radeon, struct pipe_color *values)
{
	for (unsigned int i = 0; i < PIPE_VALUES; i++)
		values[i] = input(ROW_UNDEFINED);
	values[RADEON_ARG_ZERO / 2] = radeon_pipe_constant(0);
	values[RADEON_ARG_CURRENT / 2] = input(ROW_DIFFUSE);
	values[RADEON_ARG_DIFFUSE / 2] = input(ROW_DIFFUSE);
	values[RADEON_ARG_SPECULAR / 2] = input(ROW_SPECULAR);
	for (unsigned int i = 0; i < R200_UNITS; i++)
		if (radeon->pipe.units[i].kind)
			values[RADEON_ARG_TEXEL0 / 2 + i] = input(ROW_TEXEL + i * CHANNELS);
}

struct pipe_term radeon_pipe_invert(struct pipe_term term)
{
	return (struct pipe_term){ term.row, -term.scale, 1 - term.bias };
}

static bool is_constant(struct pipe_term term, float value)
{
	return term.row == ROW_ZERO && term.bias == value;
}

static bool needs_no_clamp(struct pipe_term term)
{
	float far = term.bias + term.scale;

	return term.bias >= 0 && term.bias <= 1 && far >= 0 && far <= 1;
}

struct pipe_term radeon_pipe_step(struct radeon *radeon, struct pipe_step step)
{
	struct pipe *pipe = &radeon->pipe;

	/* Most steps only pass a value on. */
	if (step.op == STEP_ADD && (is_constant(step.a, 0) || is_constant(step.b, 0))) {
		if (step.scale == 1 && needs_no_clamp(step.c))
			return step.c;
		step.a = zero;
		step.b = zero;
	}
	if (step.a.row == ROW_UNDEFINED || step.b.row == ROW_UNDEFINED ||
	    step.c.row == ROW_UNDEFINED)
		return (struct pipe_term){ ROW_UNDEFINED, 1 };
	pipe->steps[pipe->step_count] = step;
	return (struct pipe_term){ ROW_STEP + pipe->step_count++, 1 };
}

static struct pipe_term add(struct radeon *radeon, struct pipe_term a, struct pipe_term b,
			    struct pipe_term c)
{
	return radeon_pipe_step(radeon, (struct pipe_step){ STEP_ADD, a, b, c, 1 });
}

static bool add_fog(struct radeon *radeon, struct pipe_color *color)
{
	struct pipe_color fog = radeon_pipe_constant(REG(RADEON_PP_FOG_COLOR));
	u32 source = FIELD(RADEON_PP_FOG_COLOR, RADEON_FOG_SOURCE);
	unsigned int row = source == RADEON_FOG_DIFFUSE_ALPHA ? ROW_DIFFUSE : ROW_SPECULAR;

	if (!radeon_pipe_only(radeon, RADEON_PP_FOG_COLOR, RADEON_FOG_RGB | RADEON_FOG_SOURCE))
		return false;
	if (source < RADEON_FOG_DIFFUSE_ALPHA)
		return REFUSE("fog by depth is not modelled");
	for (unsigned int i = 0; i < ALPHA; i++) {
		struct pipe_step step = {
			STEP_BLEND, fog.of[i], color->of[i], { row + ALPHA, 1 }, 1
		};

		color->of[i] = radeon_pipe_step(radeon, step);
	}
	return true;
}

static struct pipe_term factor(u32 code, const struct pipe_color *source,
			       const struct pipe_color *target, unsigned int channel)
{
	const struct pipe_term plain[] = {
		zero, source->of[channel], target->of[channel], source->of[ALPHA],
		target->of[ALPHA],
	};
	u32 index = code - RADEON_FACTOR_ZERO;

	return index % 2 ? radeon_pipe_invert(plain[index / 2]) : plain[index / 2];
}

static bool add_blending(struct radeon *radeon, struct pipe_color *color)
{
	const struct pipe_color source = *color, target = input(ROW_TARGET);
	u32 of_source = FIELD(RADEON_RB3D_BLENDCNTL, RADEON_SRC_FACTOR);
	u32 of_target = FIELD(RADEON_RB3D_BLENDCNTL, RADEON_DST_FACTOR);
	struct pipe_step saturate = {
		STEP_LEAST, source.of[ALPHA], radeon_pipe_invert(target.of[ALPHA]), zero, 1
	};
	struct pipe_term saturated = zero;

	if (!radeon_pipe_only(radeon, RADEON_RB3D_BLENDCNTL, RADEON_SRC_FACTOR | RADEON_DST_FACTOR))
		return false;
	if (of_source < RADEON_FACTOR_ZERO || of_source > RADEON_FACTOR_SATURATE ||
	    of_target < RADEON_FACTOR_ZERO || of_target >= RADEON_FACTOR_SATURATE)
		return REFUSE("blend factors %u and %u are not modelled", of_source, of_target);
	if (of_source == RADEON_FACTOR_SATURATE)
		saturated = radeon_pipe_step(radeon, saturate);

	for (unsigned int i = 0; i < CHANNELS; i++) {
		struct pipe_term kept = add(radeon, target.of[i],
					    factor(of_target, &source, &target, i), zero);
		struct pipe_term weight = of_source != RADEON_FACTOR_SATURATE ?
					  factor(of_source, &source, &target, i) :
					  i == ALPHA ? one : saturated;

		color->of[i] = add(radeon, source.of[i], weight, kept);
	}
	return true;
}

static void need(bool *needed, struct pipe_term term)
{
	needed[term.row] = true;
}

/* Finds the inputs that reach the target, and blanks the steps that do not. */
static bool prune(struct radeon *radeon)
{
	const struct pipe_layout *layout = &radeon->engine.layout;
	struct pipe *pipe = &radeon->pipe;
	bool needed[ROW_UNDEFINED + 1] = { 0 };

	need(needed, pipe->tested_alpha);
	for (unsigned int i = 0; i < CHANNELS; i++)
		if (pipe->format.bits[i] && pipe->plane_mask)
			need(needed, pipe->output.of[i]);

	for (unsigned int i = pipe->step_count; i--;) {
		struct pipe_step *step = &pipe->steps[i];

		if (!needed[ROW_STEP + i]) {
			step->scale = 0;
			continue;
		}
		need(needed, step->a);
		need(needed, step->b);
		need(needed, step->c);
	}
	for (unsigned int row = ROW_DIFFUSE; row < ROW_STEP; row++)
		pipe->inputs |= (u64)needed[row] << row;

	if (needed[ROW_UNDEFINED])
		return REFUSE("a combiner reads a value that nothing has made");
	if (pipe_reads(pipe, ROW_SPECULAR, CHANNELS) && !layout->colors[1])
		return REFUSE("the vertices lack a specular colour");
	return true;
}

bool radeon_pipe_finish(struct radeon *radeon, struct pipe_color color)
{
	const struct pipe_color specular = input(ROW_SPECULAR);
	u32 cntl = REG(RADEON_PP_CNTL);

	for (unsigned int i = 0; cntl & RADEON_SPECULAR_ENABLE && i < ALPHA; i++)
		color.of[i] = add(radeon, color.of[i], one, specular.of[i]);
	if (cntl & RADEON_FOG_ENABLE && !add_fog(radeon, &color))
		return false;
	radeon->pipe.tested_alpha = cntl & RADEON_ALPHA_TEST_ENABLE ? color.of[ALPHA] : zero;
	if (REG(RADEON_RB3D_CNTL) & RADEON_BLEND_ENABLE && !add_blending(radeon, &color))
		return false;
	radeon->pipe.output = color;
	return prune(radeon);
}
