// SPDX-License-Identifier: MIT
/* The R100's own vertices, texture units and combiners. */
#include "models/radeon/radeon.h"

#define VTX_MODELLED	(R100_VTX_Z | R100_VTX_W | R100_VTX_COLOR | R100_VTX_SPECULAR | \
			 R100_VTX_ST(0) | R100_VTX_ST(1) | R100_VTX_ST(2) | \
			 R100_VTX_Q(0) | R100_VTX_Q(1) | R100_VTX_Q(2))
/* The bits that name a 3D texture unit are left out: no public source shows one at work. */
#define PP_MODELLED	(R100_SCISSOR_ENABLE | 7 * RADEON_TEX_ENABLE(0) | \
			 7 * RADEON_STAGE_ENABLE(0) | RADEON_SPECULAR_ENABLE | RADEON_FOG_ENABLE | \
			 RADEON_ALPHA_TEST_ENABLE)
#define STAGE_MODELLED	(R100_INVERT_A | R100_INVERT_B | R100_INVERT_C | R100_OP | R100_SCALE | \
			 R100_CLAMP)

static const struct radeon_range r100_registers[] = {
	{ R100_SE_COORD_FMT, R100_PP_TFACTOR(2) },
	{ R100_PP_CUBIC_FACES(0), R100_PP_CUBIC_FACES(2) },
	{ R100_PP_BORDER_COLOR(0), R100_PP_BORDER_COLOR(2) },
	{ R100_PP_CUBIC_OFFSET(0, 0), R100_PP_CUBIC_OFFSET(0, 4) },
	{ R100_PP_CUBIC_OFFSET(1, 0), R100_PP_CUBIC_OFFSET(2, 4) },
	{ R100_SE_VTX_FMT, R100_SE_VTX_FMT },
	{ }
};

static bool r100_decode_vertex(struct radeon *radeon, struct pipe_layout *layout)
{
	u32 format = REG(R100_SE_VTX_FMT);

	if (!(REG(RADEON_SE_VF_CNTL) & R100_VF_RADEON_MODE))
		return REFUSE("the Rage 128's vertex format is not modelled");
	layout->z = format & R100_VTX_Z ? layout->size++ : 0;
	layout->w = format & R100_VTX_W ? layout->size++ : 0;
	layout->colors[0] = format & R100_VTX_COLOR ? layout->size++ : 0;
	layout->colors[1] = format & R100_VTX_SPECULAR ? layout->size++ : 0;
	for (unsigned int set = 0; set < RADEON_UNITS; set++) {
		layout->sets[set] = layout->size;
		layout->set_sizes[set] = (format & R100_VTX_ST(set) ? 2 : 0) +
					 !!(format & R100_VTX_Q(set));
		layout->size += layout->set_sizes[set];
	}
	return radeon_pipe_only(radeon, R100_SE_VTX_FMT, VTX_MODELLED);
}

static bool decode_unit(struct radeon *radeon, unsigned int index)
{
	u32 filter = REG(R100_PP_TXFILTER(index)), format = REG(R100_PP_TXFORMAT(index));
	const struct pipe_layout *layout = &radeon->engine.layout;
	struct pipe_unit *unit = &radeon->pipe.units[index];
	unsigned int set = FIELD_GET(RADEON_TEX_ROUTE, format);
	int bias = (int)(FIELD_GET(R100_LOD_BIAS, filter) ^ 128) - 128;
	u32 faces[6] = { R100_PP_TXOFFSET(index) };

	if (!radeon_pipe_only(radeon, R100_PP_TXFILTER(index), FILTER_MODELLED | R100_LOD_BIAS) ||
	    !radeon_pipe_only(radeon, R100_PP_TXFORMAT(index),
			      FORMAT_MODELLED | RADEON_TEX_ROUTE | R100_TEX_PERSPECTIVE) ||
	    !radeon_pipe_unit(radeon, unit, filter, format))
		return false;
	unit->perspective = format & R100_TEX_PERSPECTIVE;
	unit->bias = (float)bias / (bias < 0 ? 128 : 32);
	unit->border = radeon_pipe_constant(REG(R100_PP_BORDER_COLOR(index)));

	if (format & RADEON_TEX_CUBE) {
		if (unit->mip)
			return REFUSE("the R100 has no mipmapped cubes");
		unit->kind = UNIT_CUBE;
		for (unsigned int face = 0; face < 5; face++)
			faces[face] = R100_PP_CUBIC_OFFSET(index, face);
		faces[5] = R100_PP_TXOFFSET(index);
	} else if (layout->set_sizes[set] == 3) {
		unit->words[3] = layout->sets[set] + 2;
	}
	return radeon_pipe_route(radeon, unit, set, unit->kind == UNIT_CUBE ? 3 : 2) &&
	       radeon_pipe_place(radeon, unit, faces, R100_PP_CUBIC_FACES(index), format);
}

/* The values are by half an enum radeon_argument. */
static struct pipe_term argument(const struct pipe_color *values, u32 word, unsigned int index,
				 unsigned int channel)
{
	u32 code = channel == ALPHA ? 2 * FIELD_GET(R100_ALPHA_A, word >> 4 * index) :
				      FIELD_GET(RADEON_ARG_A, word >> 5 * index);
	struct pipe_term term = values[code / 2].of[code % 2 ? ALPHA : channel];

	return word & R100_INVERT_A << index ? radeon_pipe_invert(term) : term;
}

static bool decode_stage(struct radeon *radeon, struct pipe_color *values, unsigned int stage)
{
	struct pipe_color result;

	values[RADEON_ARG_FACTOR / 2] = radeon_pipe_constant(REG(R100_PP_TFACTOR(stage)));
	for (unsigned int i = 0; i < CHANNELS; i++) {
		u32 reg = i == ALPHA ? R100_PP_TXABLEND(stage) : R100_PP_TXCBLEND(stage);
		u32 word = REG(reg), op = FIELD_GET(R100_OP, word);
		struct pipe_step step = {
			.op = op == R100_OP_BLEND ? STEP_BLEND : STEP_ADD,
			.a = argument(values, word, 0, i),
			.b = argument(values, word, 1, i),
			.c = argument(values, word, 2, i),
			.scale = (float)(1 << FIELD_GET(R100_SCALE, word)),
		};

		if (word & ~(STAGE_MODELLED | RADEON_ARG_A | RADEON_ARG_B | RADEON_ARG_C) ||
		    op > R100_OP_BLEND || !(word & R100_CLAMP))
			return REFUSE("combiner 0x%08x at 0x%04x is not modelled", word, reg);
		if (op == R100_OP_SUBTRACT) {
			step.c.scale = -step.c.scale;
			step.c.bias = -step.c.bias;
		} else if (op == R100_OP_ADD_SIGNED) {
			step.c.bias -= 0.5f;
		}
		result.of[i] = radeon_pipe_step(radeon, step);
	}
	values[RADEON_ARG_CURRENT / 2] = result;
	return true;
}

static bool r100_decode(struct radeon *radeon, struct pipe_color *combined)
{
	u32 cntl = REG(RADEON_PP_CNTL), coords = REG(R100_SE_COORD_FMT);
	struct pipe_color values[PIPE_VALUES];
	struct pipe *pipe = &radeon->pipe;

	if (!radeon_pipe_only(radeon, RADEON_PP_CNTL, PP_MODELLED) ||
	    !radeon_pipe_only(radeon, R100_SE_COORD_FMT,
			      R100_XY_DIVIDED | R100_Z_DIVIDED | R100_W_IS_W | R100_SET1_OWN_Q))
		return false;
	pipe->scissored = cntl & R100_SCISSOR_ENABLE;
	pipe->xy_divided = coords & R100_XY_DIVIDED;
	pipe->z_divided = coords & R100_Z_DIVIDED;
	pipe->w_is_w = coords & R100_W_IS_W;
	pipe->perspective_colors = radeon->perspective_colors;

	for (unsigned int i = 0; i < RADEON_UNITS; i++)
		if (cntl & RADEON_TEX_ENABLE(i) && !decode_unit(radeon, i))
			return false;
	if (pipe->units[0].kind && pipe->units[0].mip && !pipe->units[2].kind &&
	    REG(R100_PP_TXFORMAT(2)) & RADEON_TEX_CUBE)
		return REFUSE("a cube left in unit 2 breaks unit 0's mipmaps");

	radeon_pipe_values(radeon, values);
	for (unsigned int i = 0; i < RADEON_UNITS; i++)
		if (cntl & RADEON_STAGE_ENABLE(i) && !decode_stage(radeon, values, i))
			return false;
	*combined = values[RADEON_ARG_CURRENT / 2];
	return true;
}

static const struct radeon_generation r100 = {
	.registers = r100_registers,
	.decode_vertex = r100_decode_vertex,
	.decode = r100_decode,
};

struct model *r100_model_create(struct model_spec *spec)
{
	static const struct radeon_variant variants[] = {
		{ &r100, RADEON_PCI_R100, DEPTH_R100_TILES },
		{ &r100, RADEON_PCI_RV100, DEPTH_ROWS, .lacks_transform = true,
		  .pll_needs_delay = true },
		{ &r100, RADEON_PCI_RV200, DEPTH_R100_TILES, .pll_needs_reads = true },
	};

	return radeon_model_create(spec,
				   &variants[model_choice(spec, "variant", "r100|rv100|rv200", 0)]);
}
