// SPDX-License-Identifier: MIT
/* The R200's own vertices, texture units and combiners. */
#include "models/radeon/radeon.h"

#define PCI_RV250	0x4966

#define ALL_UNITS	(GENMASK(R200_UNITS - 1, 0) * RADEON_TEX_ENABLE(0))
#define PP_MODELLED	(ALL_UNITS | GENMASK(R200_STAGES - 1, 0) * RADEON_STAGE_ENABLE(0) | \
			 RADEON_SPECULAR_ENABLE | RADEON_FOG_ENABLE | RADEON_ALPHA_TEST_ENABLE)
#define RE_MODELLED	(R200_SCISSOR_ENABLE | R200_PERSPECTIVE | 0x555 * R200_SET_HAS_R(0))
#define X_MODELLED	(R200_TEX_DEPTH | R200_SLICES_LINEAR | R200_WRAP_R | R200_MIN_LEVEL | \
			 R200_TEX_KIND | R200_LOD_BIAS)
#define MODIFIERS	GENMASK(27, 16)
#define SET_SIZE	GENMASK(2, 0)

static const struct radeon_range r200_registers[] = {
	{ R200_RE_CNTL, R200_RE_CNTL },
	{ R200_RB3D_DEPTHXY_OFFSET, R200_RB3D_DEPTHXY_OFFSET },
	{ R200_SE_VAP_CNTL, R200_SE_VTX_FMT_1 },
	{ R200_SE_VTE_CNTL, R200_SE_VTE_CNTL },
	{ R200_SE_VTX_STATE_CNTL, R200_SE_VTX_STATE_CNTL },
	{ R200_RE_AUX_SCISSOR_CNTL, R200_RE_AUX_SCISSOR_CNTL },
	{ R200_PP_TXFILTER(0), R200_PP_TXMULTI_CTL(R200_UNITS - 1) },
	{ R200_PP_CNTL_X, R200_PP_CNTL_X },
	{ R200_PP_TRI_PERF, R200_PP_TXOFFSET(R200_UNITS - 1, 5) },
	{ R200_PP_TAM_DEBUG3, R200_PP_TAM_DEBUG3 },
	{ R200_PP_TFACTOR(0), R200_PP_TXABLEND2(R200_STAGES - 1) },
	{ }
};

static bool r200_decode_vertex(struct radeon *radeon, struct pipe_layout *layout)
{
	u32 format = REG(R200_SE_VTX_FMT_0);

	layout->z = format & R200_VTX_Z ? layout->size++ : 0;
	layout->w = format & R200_VTX_W ? layout->size++ : 0;
	layout->colors[0] = format & R200_VTX_COLOR ? layout->size++ : 0;
	layout->colors[1] = format & R200_VTX_SPECULAR ? layout->size++ : 0;
	for (unsigned int set = 0; set < R200_UNITS; set++) {
		layout->sets[set] = layout->size;
		layout->set_sizes[set] = REG(R200_SE_VTX_FMT_1) >> 3 * set & SET_SIZE;
		layout->size += layout->set_sizes[set];
		if (layout->set_sizes[set] > 4)
			return REFUSE("set %u has more than four coordinates", set);
	}
	return radeon_pipe_only(radeon, R200_SE_VTX_FMT_0,
				R200_VTX_Z | R200_VTX_W | R200_VTX_COLOR | R200_VTX_SPECULAR);
}

static bool decode_kind(struct radeon *radeon, struct pipe_unit *unit, u32 more, unsigned int set)
{
	const struct pipe_layout *layout = &radeon->engine.layout;
	u32 kind = FIELD_GET(R200_TEX_KIND, more);
	bool has_r = kind == R200_KIND_CUBE || kind == R200_KIND_VOLUME;

	if (kind > R200_KIND_PROJECTED)
		return REFUSE("texture kind %u is not modelled", kind);
	if (!radeon_pipe_route(radeon, unit, set, has_r ? 3 : 2))
		return false;
	if (has_r && !(REG(R200_RE_CNTL) & R200_SET_HAS_R(set)))
		return REFUSE("set %u's third coordinate is not passed on", set);
	if (kind == R200_KIND_PROJECTED && layout->set_sizes[set] == 4)
		unit->words[3] = layout->sets[set] + 3;
	if (kind == R200_KIND_CUBE)
		unit->kind = UNIT_CUBE;
	if (kind != R200_KIND_VOLUME)
		return true;

	unit->kind = UNIT_VOLUME;
	unit->log2[2] = FIELD_GET(R200_TEX_DEPTH, more);
	unit->wrap[2] = FIELD_GET(R200_WRAP_R, more);
	unit->slices_linear = more & R200_SLICES_LINEAR;
	if (unit->mip)
		return REFUSE("what a mip filter does to a volume is not known");
	for (unsigned int i = 0; i < 3; i++)
		if (unit->log2[i] > R200_VOLUME_LOG2_MAX)
			return REFUSE("a volume of more than 256 texels a side");
	return true;
}

static bool decode_unit(struct radeon *radeon, unsigned int index)
{
	u32 format = REG(R200_PP_TXFORMAT(index)), more = REG(R200_PP_TXFORMAT_X(index));
	struct pipe_unit *unit = &radeon->pipe.units[index];
	u32 faces[6];

	if (format & R200_TEX_NO_LOOKUP)
		return true;
	if (!radeon_pipe_only(radeon, R200_PP_TXFILTER(index), FILTER_MODELLED) ||
	    !radeon_pipe_only(radeon, R200_PP_TXFORMAT(index), FORMAT_MODELLED | R200_ROUTE) ||
	    !radeon_pipe_only(radeon, R200_PP_TXFORMAT_X(index), X_MODELLED) ||
	    !radeon_pipe_only(radeon, R200_PP_TXMULTI_CTL(index), 0) ||
	    !radeon_pipe_unit(radeon, unit, REG(R200_PP_TXFILTER(index)), format) ||
	    !decode_kind(radeon, unit, more, FIELD_GET(R200_ROUTE, format)) ||
	    (unit->two_levels && !radeon_pipe_only(radeon, R200_PP_TRI_PERF, 0)))
		return false;
	if (radeon->variant->texture_hangs && REG(R200_PP_TAM_DEBUG3) != R200_TAM_NO_LRU)
		return REFUSE("the texture cache is left free to hang");

	unit->perspective = REG(R200_RE_CNTL) & R200_PERSPECTIVE;
	unit->bias = (float)((s32)more >> __builtin_ctz(R200_LOD_BIAS)) / 256;
	unit->border = radeon_pipe_constant(REG(R200_PP_BORDER_COLOR(index)));
	unit->first_level = unit->mip ? FIELD_GET(R200_MIN_LEVEL, more) : 0;
	if (unit->first_level > unit->last_level)
		return REFUSE("the first level is past the last");
	for (unsigned int face = 0; face < 6; face++)
		faces[face] = R200_PP_TXOFFSET(index, face);
	return radeon_pipe_place(radeon, unit, faces, R200_PP_CUBIC_FACES(index), format);
}

/* An odd argument is alpha to a colour, and blue to alpha. */
static struct pipe_term argument(const struct pipe_color *values, u32 word, unsigned int index,
				 unsigned int channel)
{
	u32 code = FIELD_GET(RADEON_ARG_A, word >> 5 * index), modifiers = word >> 4 * index;
	unsigned int other = channel == ALPHA ? BLUE : ALPHA;
	struct pipe_term term = values[code / 2].of[code % 2 ? other : channel];
	float scale = (modifiers & R200_DOUBLE_A ? 2 : 1) * (modifiers & R200_NEGATE_A ? -1 : 1);

	if (modifiers & R200_INVERT_A)
		term = radeon_pipe_invert(term);
	if (modifiers & R200_BIAS_A)
		term.bias -= 0.5f;
	return (struct pipe_term){ term.row, term.scale * scale, term.bias * scale };
}

static bool decode_stage(struct radeon *radeon, struct pipe_color *values, unsigned int stage)
{
	struct pipe_color result;
	u32 outputs[CHANNELS];

	for (unsigned int i = 0; i < CHANNELS; i++) {
		u32 reg = i == ALPHA ? R200_PP_TXABLEND(stage) : R200_PP_TXCBLEND(stage);
		u32 word = REG(reg), more = REG(reg + 4), op = FIELD_GET(R200_OP, word);
		u32 factor = REG(R200_PP_TFACTOR(FIELD_GET(R200_FACTOR_SELECT, more)));
		struct pipe_step step = {
			.op = op == R200_OP_BLEND ? STEP_BLEND : STEP_ADD,
			.scale = (float)(1 << FIELD_GET(R200_SCALE, more)),
		};

		outputs[i] = FIELD_GET(R200_OUTPUT, more);
		if (word & ~(RADEON_ARG_A | RADEON_ARG_B | RADEON_ARG_C | MODIFIERS | R200_OP) ||
		    more & ~(R200_FACTOR_SELECT | R200_SCALE | R200_CLAMP | R200_OUTPUT) ||
		    (op != R200_OP_ADD && op != R200_OP_BLEND) || step.scale > 8 ||
		    FIELD_GET(R200_CLAMP, more) != R200_CLAMP_0_1 || outputs[i] > R200_UNITS)
			return REFUSE("combiner 0x%08x, 0x%08x at 0x%04x is not modelled", word,
				      more, reg);

		values[RADEON_ARG_FACTOR / 2] = radeon_pipe_constant(factor);
		step.a = argument(values, word, 0, i);
		step.b = argument(values, word, 1, i);
		step.c = argument(values, word, 2, i);
		result.of[i] = radeon_pipe_step(radeon, step);
	}

	values[RADEON_ARG_CURRENT / 2] = result;
	for (unsigned int i = 0; i < CHANNELS; i++)
		if (outputs[i])
			values[RADEON_ARG_TEXEL0 / 2 + outputs[i] - 1].of[i] = result.of[i];
	return true;
}

static bool decode_setup(struct radeon *radeon)
{
	u32 coords = REG(R200_SE_VTE_CNTL);
	struct pipe *pipe = &radeon->pipe;

	pipe->scissored = REG(R200_RE_CNTL) & R200_SCISSOR_ENABLE;
	pipe->xy_divided = coords & R200_XY_DIVIDED;
	pipe->z_divided = coords & R200_Z_DIVIDED;
	pipe->w_is_w = coords & R200_W_IS_W;
	pipe->w_is_one = REG(R200_SE_VAP_CNTL) & R200_VAP_W_IS_ONE;
	pipe->perspective_colors = radeon->perspective_colors &&
				   REG(R200_RE_CNTL) & R200_PERSPECTIVE;

	return radeon_pipe_only(radeon, RADEON_PP_CNTL, PP_MODELLED) &&
	       radeon_pipe_only(radeon, R200_RE_CNTL, RE_MODELLED) &&
	       radeon_pipe_only(radeon, R200_SE_VTE_CNTL,
				R200_XY_DIVIDED | R200_Z_DIVIDED | R200_W_IS_W) &&
	       radeon_pipe_only(radeon, R200_SE_VAP_CNTL,
				R200_VAP_W_IS_ONE | R200_VAP_MAX_VERTICES) &&
	       radeon_pipe_only(radeon, R200_SE_VTX_STATE_CNTL, 0) &&
	       radeon_pipe_only(radeon, R200_RE_AUX_SCISSOR_CNTL, 0) &&
	       radeon_pipe_only(radeon, R200_PP_CNTL_X, 0);
}

static bool r200_decode(struct radeon *radeon, struct pipe_color *combined)
{
	struct pipe_color values[PIPE_VALUES];
	u32 cntl = REG(RADEON_PP_CNTL);

	if (!decode_setup(radeon))
		return false;
	if (radeon->variant->texture_hangs && (cntl & ALL_UNITS) == RADEON_TEX_ENABLE(0) &&
	    FIELD(R200_PP_TXFILTER(0), RADEON_MIN_FILTER) > RADEON_MIN_LINEAR) {
		radeon->engine.wedged = true;
		return false;
	}
	for (unsigned int i = 0; i < R200_UNITS; i++)
		if (cntl & RADEON_TEX_ENABLE(i) && !decode_unit(radeon, i))
			return false;

	radeon_pipe_values(radeon, values);
	for (unsigned int i = 0; i < R200_STAGES; i++)
		if (cntl & RADEON_STAGE_ENABLE(i) && !decode_stage(radeon, values, i))
			return false;
	*combined = values[RADEON_ARG_TEXEL0 / 2];
	return true;
}

static const struct radeon_generation r200 = {
	.registers = r200_registers,
	.has_draw_2 = true,
	.level_rule_unknown = true,
	.perspective_colors = true,
	.decode_vertex = r200_decode_vertex,
	.decode = r200_decode,
};

struct model *r200_model_create(struct model_spec *spec)
{
	static const struct radeon_variant variants[] = {
		{ &r200, RADEON_PCI_R200, DEPTH_R200_TILES, .texture_hangs = true },
		{ &r200, PCI_RV250, DEPTH_R200_TILES },
	};

	return radeon_model_create(spec, &variants[model_choice(spec, "variant", "r200|rv250", 0)]);
}
