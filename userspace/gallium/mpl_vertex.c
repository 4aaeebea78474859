// SPDX-License-Identifier: MIT
/*
 * Without LLVM, the draw module decodes each instruction of a vertex shader again
 * for every four vertices, which is most of a frame's time. A shader with no
 * branches, as all of fixed-function OpenGL's are, is decoded here once into steps
 * on rows of floats. Others stay with the module's interpreter.
 */

#include "draw/draw_private.h"
#include "draw/draw_vs.h"
#include "tgsi/tgsi_parse.h"
#include "tgsi/tgsi_util.h"

#include "mpl_context.h"

#define LANES		16
#define MAX_ROWS	512
#define MAX_REGISTERS	32

/* Steps that fill a row from elsewhere, numbered after TGSI's own. */
enum { LOAD_INPUT = TGSI_OPCODE_LAST, LOAD_CONSTANT, LOAD_IMMEDIATE, NEGATE, ABSOLUTE };

/* Step n writes row n. Row 0 is zero. */
struct step {
	uint16_t opcode;
	uint16_t from[3];
	union fi value;		/* a load's float index, or its immediate */
};

struct vertex_shader {
	struct draw_vertex_shader base;
	unsigned int count;
	struct step steps[MAX_ROWS];
	uint16_t outputs[MAX_REGISTERS][4];
};

struct decoder {
	struct vertex_shader *shader;
	bool failed;
	uint16_t temporaries[MAX_REGISTERS][4];
	unsigned int immediate_count;
	uint32_t immediates[MAX_REGISTERS][4];
};

/* Equal steps share a row. */
static uint16_t emit(struct decoder *decoder, struct step step)
{
	struct vertex_shader *shader = decoder->shader;

	for (unsigned int i = 1; i < shader->count; i++)
		if (shader->steps[i].opcode == step.opcode &&
		    shader->steps[i].value.ui == step.value.ui &&
		    !memcmp(shader->steps[i].from, step.from, sizeof(step.from)))
			return i;

	decoder->failed |= shader->count == MAX_ROWS;
	if (decoder->failed)
		return 0;
	shader->steps[shader->count] = step;

	return shader->count++;
}

static uint16_t apply(struct decoder *decoder, unsigned int opcode, uint16_t a, uint16_t b,
		      uint16_t c)
{
	return emit(decoder, (struct step){ opcode, { a, b, c } });
}

static uint16_t load(struct decoder *decoder, unsigned int opcode, uint32_t value)
{
	return emit(decoder, (struct step){ opcode, .value.ui = value });
}

static uint16_t fetch(struct decoder *decoder, const struct tgsi_full_src_register *source,
		      unsigned int channel)
{
	const struct tgsi_src_register *reg = &source->Register;
	const unsigned int index = reg->Index;
	uint16_t row = 0;

	channel = tgsi_util_get_full_src_register_swizzle(source, channel);
	decoder->failed |= reg->Indirect || (reg->Dimension && (source->Dimension.Indirect ||
								source->Dimension.Index));
	if (reg->File == TGSI_FILE_INPUT)
		row = load(decoder, LOAD_INPUT, 4 * index + channel);
	else if (reg->File == TGSI_FILE_CONSTANT)
		row = load(decoder, LOAD_CONSTANT, 4 * index + channel);
	else if (reg->File == TGSI_FILE_IMMEDIATE && index < decoder->immediate_count)
		row = load(decoder, LOAD_IMMEDIATE, decoder->immediates[index][channel]);
	else if (reg->File == TGSI_FILE_TEMPORARY && index < MAX_REGISTERS)
		row = decoder->temporaries[index][channel];
	else
		decoder->failed = true;

	if (reg->Absolute)
		row = apply(decoder, ABSOLUTE, row, 0, 0);

	return reg->Negate ? apply(decoder, NEGATE, row, 0, 0) : row;
}

static uint16_t dot(struct decoder *decoder, const struct tgsi_full_src_register *sources,
		    unsigned int channels)
{
	uint16_t sum = 0;

	for (unsigned int i = 0; i < channels; i++)
		sum = apply(decoder, i ? TGSI_OPCODE_MAD : TGSI_OPCODE_MUL,
			    fetch(decoder, sources, i), fetch(decoder, sources + 1, i), sum);

	return sum;
}

static uint16_t decode_channel(struct decoder *decoder, const struct tgsi_full_instruction *from,
			       unsigned int channel)
{
	const unsigned int opcode = from->Instruction.Opcode;
	uint16_t rows[3] = { 0 };

	switch (opcode) {
	case TGSI_OPCODE_MOV:
		return fetch(decoder, from->Src, channel);
	case TGSI_OPCODE_DP2:
		return dot(decoder, from->Src, 2);
	case TGSI_OPCODE_DP3:
		return dot(decoder, from->Src, 3);
	case TGSI_OPCODE_DP4:
		return dot(decoder, from->Src, 4);
	case TGSI_OPCODE_POW:
	case TGSI_OPCODE_RCP:
	case TGSI_OPCODE_RSQ:
		channel = 0;
		break;
	case TGSI_OPCODE_ADD:
	case TGSI_OPCODE_FSGE:
	case TGSI_OPCODE_MAD:
	case TGSI_OPCODE_MAX:
	case TGSI_OPCODE_MIN:
	case TGSI_OPCODE_MUL:
	case TGSI_OPCODE_SLT:
	case TGSI_OPCODE_UCMP:
		break;
	default:
		decoder->failed = true;
		return 0;
	}

	for (unsigned int i = 0; i < from->Instruction.NumSrcRegs; i++)
		rows[i] = fetch(decoder, &from->Src[i], channel);

	return apply(decoder, opcode, rows[0], rows[1], rows[2]);
}

static void decode_instruction(struct decoder *decoder, const struct tgsi_full_instruction *from)
{
	const struct tgsi_dst_register *to = &from->Dst[0].Register;
	uint16_t rows[4], *registers;

	if (from->Instruction.Opcode == TGSI_OPCODE_END)
		return;
	if (from->Instruction.NumDstRegs != 1 || to->Indirect || to->Index >= MAX_REGISTERS ||
	    (to->File != TGSI_FILE_OUTPUT && to->File != TGSI_FILE_TEMPORARY)) {
		decoder->failed = true;
		return;
	}

	registers = to->File == TGSI_FILE_OUTPUT ? decoder->shader->outputs[to->Index] :
						   decoder->temporaries[to->Index];
	memcpy(rows, registers, sizeof(rows));
	u_foreach_bit(i, to->WriteMask) {
		rows[i] = decode_channel(decoder, from, i);
		if (from->Instruction.Saturate)
			rows[i] = apply(decoder, TGSI_OPCODE_MIN,
					apply(decoder, TGSI_OPCODE_MAX, rows[i], 0, 0),
					load(decoder, LOAD_IMMEDIATE, fui(1)), 0);
	}
	memcpy(registers, rows, sizeof(rows));
}

static bool decode(struct vertex_shader *shader)
{
	struct decoder decoder = { .shader = shader };
	struct tgsi_parse_context parser;
	const union tgsi_full_token *token = &parser.FullToken;

	if (shader->base.info.num_outputs > MAX_REGISTERS ||
	    tgsi_parse_init(&parser, shader->base.state.tokens) != TGSI_PARSE_OK)
		return false;

	shader->steps[shader->count++].opcode = LOAD_IMMEDIATE;
	while (!decoder.failed && !tgsi_parse_end_of_tokens(&parser)) {
		tgsi_parse_token(&parser);
		if (token->Token.Type == TGSI_TOKEN_TYPE_INSTRUCTION)
			decode_instruction(&decoder, &token->FullInstruction);
		else if (token->Token.Type == TGSI_TOKEN_TYPE_IMMEDIATE &&
			 decoder.immediate_count < MAX_REGISTERS)
			memcpy(decoder.immediates[decoder.immediate_count++],
			       token->FullImmediate.u, sizeof(decoder.immediates[0]));
	}
	tgsi_parse_free(&parser);

	return !decoder.failed;
}

#define EACH(value) do { \
	for (unsigned int i = 0; i < lanes; i++) \
		to[i] = (value); \
} while (0)

static void compute(unsigned int opcode, unsigned int count, float *restrict to, const float *a,
		    const float *b, const float *c)
{
	/* Whole fours, for the compiler's vector code. */
	const unsigned int lanes = (count + 3) & ~3U;

	switch (opcode) {
	case TGSI_OPCODE_MAD:
		EACH(a[i] * b[i] + c[i]);
		break;
	case TGSI_OPCODE_MUL:
		EACH(a[i] * b[i]);
		break;
	case TGSI_OPCODE_ADD:
		EACH(a[i] + b[i]);
		break;
	case TGSI_OPCODE_MAX:
		EACH(a[i] > b[i] ? a[i] : b[i]);
		break;
	case TGSI_OPCODE_MIN:
		EACH(a[i] < b[i] ? a[i] : b[i]);
		break;
	case TGSI_OPCODE_SLT:
		EACH(a[i] < b[i]);
		break;
	/* Only UCMP reads this, so 1 will do for all ones. */
	case TGSI_OPCODE_FSGE:
		EACH(a[i] >= b[i]);
		break;
	case TGSI_OPCODE_UCMP:
		EACH(fui(a[i]) ? b[i] : c[i]);
		break;
	case TGSI_OPCODE_RCP:
		EACH(1 / a[i]);
		break;
	case TGSI_OPCODE_RSQ:
		EACH(1 / sqrtf(a[i]));
		break;
	case TGSI_OPCODE_POW:
		EACH(a[i] == 0 && b[i] > 0 ? 0 : powf(a[i], b[i]));
		break;
	case NEGATE:
		EACH(-a[i]);
		break;
	case ABSOLUTE:
		EACH(fabsf(a[i]));
		break;
	}
}

static void store_outputs(const struct vertex_shader *shader, float (*rows)[LANES], char *vertices,
			  size_t stride, unsigned int count)
{
	for (unsigned int slot = 0; slot < shader->base.info.num_outputs; slot++) {
		const unsigned int name = shader->base.info.output_semantic_name[slot];
		const bool clamps = shader->base.draw->rasterizer->clamp_vertex_color &&
				    (name == TGSI_SEMANTIC_COLOR || name == TGSI_SEMANTIC_BCOLOR);

		for (unsigned int channel = 0; channel < 4; channel++) {
			const float *row = rows[shader->outputs[slot][channel]];

			for (unsigned int i = 0; i < count; i++)
				((float (*)[4])(vertices + i * stride))[slot][channel] =
					clamps ? SATURATE(row[i]) : row[i];
		}
	}
}

static void run(struct draw_vertex_shader *base, const float (*input)[4], float (*output)[4],
		const void *buffers[PIPE_MAX_CONSTANT_BUFFERS],
		const unsigned int sizes[PIPE_MAX_CONSTANT_BUFFERS], unsigned int count,
		unsigned int input_stride, unsigned int output_stride, const unsigned int *indices)
{
	const struct vertex_shader *shader = (struct vertex_shader *)base;
	const float *constants = buffers[0];
	float rows[MAX_ROWS][LANES];

	for (size_t done = 0; done < count; done += LANES) {
		const char *vertices = (const char *)input + done * input_stride;
		const unsigned int lanes = MIN2(count - done, LANES), padded = align(lanes, 4);

		for (unsigned int n = 0; n < shader->count; n++) {
			const struct step *step = &shader->steps[n];
			const uint32_t index = step->value.ui;
			float value = step->value.f;

			if (step->opcode == LOAD_INPUT) {
				for (size_t i = 0; i < padded; i++)
					rows[n][i] = ((const float *)(vertices +
								      MIN2(i, lanes - 1) *
									      input_stride))[index];
			} else if (step->opcode != LOAD_CONSTANT &&
				   step->opcode != LOAD_IMMEDIATE) {
				compute(step->opcode, lanes, rows[n], rows[step->from[0]],
					rows[step->from[1]], rows[step->from[2]]);
			} else if (!done) {
				if (step->opcode == LOAD_CONSTANT)
					value = index < sizes[0] / sizeof(float) ?
							constants[index] :
							0;
				for (unsigned int i = 0; i < LANES; i++)
					rows[n][i] = value;
			}
		}
		store_outputs(shader, rows, (char *)output + done * output_stride, output_stride,
			      lanes);
	}
}

static void prepare(struct draw_vertex_shader *shader, struct draw_context *draw)
{
}

/* Replaces the interpreter of a new shader, to which nothing else points yet, if it can. */
void mpl_vertex_shader_speed_up(struct draw_vertex_shader **interpreted)
{
	struct vertex_shader *shader = calloc(1, sizeof(*shader));

	if (!shader)
		return;
	shader->base = **interpreted;
	if (!decode(shader)) {
		free(shader);
		return;
	}

	/* Its delete() frees the tokens and the structure, as is right for ours too. */
	shader->base.prepare = prepare;
	shader->base.run_linear = run;
	free(*interpreted);
	*interpreted = &shader->base;
}
