// SPDX-License-Identifier: MIT

#include "tgsi/tgsi_parse.h"
#include "tgsi/tgsi_util.h"
#include "util/bitscan.h"

#include "mpl_trace.h"

#define MAX_TEMPORARIES	8
#define MAX_IMMEDIATES	8

struct machine {
	struct mpl_trace *trace;
	struct mpl_poly temporaries[MAX_TEMPORARIES][4];
	float immediates[MAX_IMMEDIATES][4];
	unsigned int immediate_count;
};

static const struct mpl_poly unknown = { .unknown = true };

unsigned int mpl_trace_atom(struct mpl_trace *trace, enum mpl_atom_kind kind, unsigned int index)
{
	for (unsigned int i = 1; i <= trace->atom_count; i++)
		if (trace->atoms[i].kind == kind && trace->atoms[i].index == index)
			return i;
	if (trace->atom_count + 1 == MPL_MAX_ATOMS)
		return 0;
	trace->atoms[++trace->atom_count] = (struct mpl_atom){ kind, index };

	return trace->atom_count;
}

static struct mpl_poly atom(struct mpl_trace *trace, enum mpl_atom_kind kind, unsigned int index)
{
	return mpl_poly_atom(mpl_trace_atom(trace, kind, index));
}

static struct mpl_poly function(struct mpl_trace *trace, enum mpl_atom_kind kind,
				struct mpl_poly argument)
{
	unsigned int i = 0;

	while (i < trace->argument_count && !mpl_poly_equal(trace->arguments[i], argument))
		i++;
	if (i == MPL_MAX_ARGUMENTS)
		return unknown;
	if (i == trace->argument_count)
		trace->arguments[trace->argument_count++] = argument;

	return atom(trace, kind, i);
}

static struct mpl_poly fetch(struct machine *machine, const struct tgsi_full_src_register *source,
			     unsigned int channel)
{
	const struct tgsi_src_register *reg = &source->Register;
	const unsigned int index = reg->Index;
	struct mpl_poly value = unknown;

	if (reg->Indirect || reg->Absolute ||
	    (reg->Dimension && (source->Dimension.Indirect || source->Dimension.Index)))
		return unknown;

	channel = tgsi_util_get_full_src_register_swizzle(source, channel);
	if (reg->File == TGSI_FILE_INPUT)
		value = atom(machine->trace, MPL_ATOM_INPUT, 4 * index + channel);
	else if (reg->File == TGSI_FILE_CONSTANT)
		value = atom(machine->trace, MPL_ATOM_CONSTANT, 4 * index + channel);
	else if (reg->File == TGSI_FILE_IMMEDIATE && index < machine->immediate_count)
		value = mpl_poly_number(machine->immediates[index][channel]);
	else if (reg->File == TGSI_FILE_TEMPORARY && index < MAX_TEMPORARIES)
		value = machine->temporaries[index][channel];

	return reg->Negate ? mpl_poly_mul(value, mpl_poly_number(-1)) : value;
}

static bool look_up(struct machine *machine, const struct tgsi_full_instruction *step)
{
	static const uint8_t axes_of[TGSI_TEXTURE_COUNT] = {
		[TGSI_TEXTURE_1D] = 1, [TGSI_TEXTURE_2D] = 2,
		[TGSI_TEXTURE_3D] = 3, [TGSI_TEXTURE_CUBE] = 3,
	};
	struct mpl_trace *trace = machine->trace;
	struct mpl_lookup *lookup = &trace->lookups[trace->lookup_count];
	unsigned int axes = axes_of[step->Texture.Texture];

	if (trace->lookup_count == MIPLESS_MAX_UNITS || !axes || step->Texture.NumOffsets ||
	    step->Src[1].Register.Indirect)
		return false;

	trace->lookup_count++;
	lookup->sampler = step->Src[1].Register.Index;
	for (unsigned int i = 0; i < axes; i++)
		lookup->coords[i] = fetch(machine, step->Src, i);
	lookup->coords[3] = step->Instruction.Opcode == TGSI_OPCODE_TXP ?
			    fetch(machine, step->Src, 3) : mpl_poly_number(1);

	return true;
}

static struct mpl_poly compute(struct machine *machine, const struct tgsi_full_instruction *step,
			       unsigned int channel)
{
	struct mpl_trace *trace = machine->trace;
	struct mpl_poly in[3] = { 0 };

	if (step->Instruction.Texture)
		return atom(trace, MPL_ATOM_TEXEL, 4 * (trace->lookup_count - 1) + channel);
	if (step->Instruction.Opcode == TGSI_OPCODE_EX2)
		return function(trace, MPL_ATOM_EXP2, fetch(machine, step->Src, 0));

	for (unsigned int i = 0; i < step->Instruction.NumSrcRegs; i++)
		in[i] = fetch(machine, &step->Src[i], channel);

	switch (step->Instruction.Opcode) {
	case TGSI_OPCODE_MOV:
		return in[0];
	case TGSI_OPCODE_ADD:
		return mpl_poly_add(in[0], 1, in[1]);
	case TGSI_OPCODE_LRP:
		in[1] = mpl_poly_add(in[1], -1, in[2]);
		break;
	}

	/* For MUL, nothing is added. */
	return mpl_poly_add(in[2], 1, mpl_poly_mul(in[0], in[1]));
}

static bool execute(struct machine *machine, const struct tgsi_full_instruction *step)
{
	const struct tgsi_dst_register *to = &step->Dst[0].Register;
	struct mpl_poly results[4], *registers;

	switch (step->Instruction.Opcode) {
	case TGSI_OPCODE_END:
		return true;
	case TGSI_OPCODE_TEX:
	case TGSI_OPCODE_TXP:
		if (!look_up(machine, step))
			return false;
		break;
	case TGSI_OPCODE_ADD:
	case TGSI_OPCODE_EX2:
	case TGSI_OPCODE_LRP:
	case TGSI_OPCODE_MAD:
	case TGSI_OPCODE_MOV:
	case TGSI_OPCODE_MUL:
		break;
	default:
		return false;
	}

	if (to->File == TGSI_FILE_OUTPUT && !to->Index && !to->Indirect)
		registers = machine->trace->color;
	else if (to->File == TGSI_FILE_TEMPORARY && to->Index < MAX_TEMPORARIES && !to->Indirect)
		registers = machine->temporaries[to->Index];
	else
		return false;

	/* A step may read what it writes. */
	memcpy(results, registers, sizeof(results));
	u_foreach_bit(i, to->WriteMask) {
		results[i] = compute(machine, step, i);
		if (step->Instruction.Saturate)
			results[i] = function(machine->trace, MPL_ATOM_SATURATE, results[i]);
	}
	memcpy(registers, results, sizeof(results));

	return true;
}

static bool take_token(struct machine *machine, const union tgsi_full_token *token)
{
	const struct tgsi_full_declaration *declaration = &token->FullDeclaration;

	switch (token->Token.Type) {
	case TGSI_TOKEN_TYPE_INSTRUCTION:
		return execute(machine, &token->FullInstruction);
	case TGSI_TOKEN_TYPE_DECLARATION:
		return declaration->Declaration.File != TGSI_FILE_OUTPUT ||
		       declaration->Semantic.Name == TGSI_SEMANTIC_COLOR;
	case TGSI_TOKEN_TYPE_IMMEDIATE:
		if (machine->immediate_count == MAX_IMMEDIATES)
			return false;
		memcpy(machine->immediates[machine->immediate_count++], token->FullImmediate.u,
		       sizeof(machine->immediates[0]));
		return true;
	default:
		return true;
	}
}

bool mpl_trace_run(struct mpl_trace *trace, const struct tgsi_token *tokens)
{
	struct machine machine = { .trace = trace };
	struct tgsi_parse_context parser;
	bool followed = true;

	memset(trace, 0, sizeof(*trace));
	if (tgsi_parse_init(&parser, tokens) != TGSI_PARSE_OK)
		return false;
	while (followed && !tgsi_parse_end_of_tokens(&parser)) {
		tgsi_parse_token(&parser);
		followed = take_token(&machine, &parser.FullToken);
	}
	tgsi_parse_free(&parser);

	return followed;
}
