/* SPDX-License-Identifier: MIT */
/* What the two Radeons' checkers share. */
#ifndef RADEON_CHECK_H
#define RADEON_CHECK_H

#include "check/mipless_check_table.h"
#include "radeon_regs.h"

#define RADEON_FACES		6

enum radeon_unit_slot {
	RADEON_UNIT_FILTER,
	RADEON_UNIT_FORMAT,
	RADEON_UNIT_FORMAT_X,
	RADEON_UNIT_FACES,
	RADEON_UNIT_OFFSET,	/* TXOFFSET, then a cube's other five */
	RADEON_UNIT_COLOR = RADEON_UNIT_OFFSET + RADEON_FACES,	/* the stage of that number */
	RADEON_UNIT_COLOR2,
	RADEON_UNIT_ALPHA,
	RADEON_UNIT_ALPHA2,
	RADEON_UNIT_FACTOR,
	RADEON_UNIT_SLOTS,
};

/* Every draw needs those before RADEON_SLOT_FOG. */
enum radeon_slot {
	RADEON_SLOT_MISC,
	RADEON_SLOT_BLEND,
	RADEON_SLOT_PP,
	RADEON_SLOT_RB,
	RADEON_SLOT_COLOR,
	RADEON_SLOT_COLOR_PITCH,
	RADEON_SLOT_FIRST,
	RADEON_SLOT_LAST,
	RADEON_SLOT_SE,
	RADEON_SLOT_COORDS,
	RADEON_SLOT_VERTEX,
	RADEON_SLOT_FOG,
	RADEON_SLOT_MASK,
	RADEON_SLOT_DEPTH,
	RADEON_SLOT_DEPTH_PITCH,
	RADEON_SLOT_DEPTH_CNTL,
	R200_SLOT_RE,
	R200_SLOT_VAP,
	R200_SLOT_SETS,
	RADEON_SLOT_UNITS,
};

#define RADEON_SLOT(unit, name) \
	(RADEON_SLOT_UNITS + RADEON_UNIT_SLOTS * (unit) + RADEON_UNIT_##name)

_Static_assert(RADEON_SLOT(RADEON_UNITS, FILTER) <= MIPLESS_CHECK_SLOTS, "too few slots");

/* Tables start at the 3D engine's first register. */
#define RADEON_INDEX(reg)	(((u32)(reg) - RADEON_PP_MISC) / 4)

#define RADEON_STATE(reg, slot, allowed) \
	[RADEON_INDEX(reg)] = MIPLESS_STATE(slot, allowed)
#define RADEON_ADDRESS(reg, slot, address) \
	[RADEON_INDEX(reg)] = MIPLESS_ADDRESS(slot, address, 0)

#define RADEON_PP_BITS \
	(RADEON_TEX_ENABLE(0) | RADEON_TEX_ENABLE(1) | RADEON_TEX_ENABLE(2) | \
	 RADEON_STAGE_ENABLE(0) | RADEON_STAGE_ENABLE(1) | RADEON_STAGE_ENABLE(2) | \
	 RADEON_SPECULAR_ENABLE | RADEON_FOG_ENABLE | RADEON_ALPHA_TEST_ENABLE)
#define RADEON_RB_BITS \
	(RADEON_BLEND_ENABLE | RADEON_PLANE_MASK_ENABLE | RADEON_DITHER_ENABLE | \
	 RADEON_ROUND_ENABLE | RADEON_SCALE_DITHER | RADEON_Z_ENABLE | RADEON_COLOR_FORMAT)
#define RADEON_FILTER_BITS \
	(RADEON_MAG_LINEAR | RADEON_MIN_FILTER | RADEON_MAX_LEVEL | RADEON_WRAP_S | RADEON_WRAP_T)
#define RADEON_FORMAT_BITS \
	(RADEON_TEX_FORMAT | RADEON_TEX_ALPHA | RADEON_TEX_WIDTH | RADEON_TEX_HEIGHT | \
	 RADEON_TEX_FACE5 | RADEON_TEX_ROUTE | RADEON_TEX_CUBE)
#define RADEON_ARG_BITS		(RADEON_ARG_A | RADEON_ARG_B | RADEON_ARG_C)

#define RADEON_SHARED_REGS \
	[RADEON_INDEX(RADEON_RB3D_PLANEMASK)] = MIPLESS_STATE(RADEON_SLOT_MASK, ~0U), \
	RADEON_STATE(RADEON_PP_MISC, RADEON_SLOT_MISC, \
		     RADEON_ALPHA_REFERENCE | RADEON_ALPHA_TEST | RADEON_CUBE_OPENGL), \
	RADEON_STATE(RADEON_PP_FOG_COLOR, RADEON_SLOT_FOG, RADEON_FOG_RGB | RADEON_FOG_SOURCE), \
	RADEON_STATE(RADEON_RB3D_BLENDCNTL, RADEON_SLOT_BLEND, \
		     RADEON_SRC_FACTOR | RADEON_DST_FACTOR), \
	RADEON_ADDRESS(RADEON_RB3D_DEPTHOFFSET, RADEON_SLOT_DEPTH, ~(RADEON_Z_ALIGN - 1U)), \
	RADEON_STATE(RADEON_RB3D_DEPTHPITCH, RADEON_SLOT_DEPTH_PITCH, RADEON_PITCH), \
	RADEON_STATE(RADEON_RB3D_ZSTENCILCNTL, RADEON_SLOT_DEPTH_CNTL, \
		     RADEON_Z_24 | RADEON_Z_TEST | RADEON_Z_WRITE), \
	RADEON_ADDRESS(RADEON_RB3D_COLOROFFSET, RADEON_SLOT_COLOR, RADEON_COLOR_ADDRESS), \
	RADEON_STATE(RADEON_RE_WIDTH_HEIGHT, RADEON_SLOT_LAST, \
		     RADEON_SCISSOR_X | RADEON_SCISSOR_Y), \
	RADEON_STATE(RADEON_RB3D_COLORPITCH, RADEON_SLOT_COLOR_PITCH, RADEON_PITCH), \
	RADEON_STATE(RADEON_SE_CNTL, RADEON_SLOT_SE, \
		     RADEON_FRONT_CCW | RADEON_BACK_SOLID | RADEON_FRONT_SOLID | \
		     RADEON_FLAT_VERTEX | RADEON_SHADE_DIFFUSE | RADEON_SHADE_ALPHA | \
		     RADEON_SHADE_SPECULAR | RADEON_SHADE_FOG | RADEON_CENTER_OPENGL | \
		     RADEON_SNAP_MODE | RADEON_SNAP_STEP), \
	RADEON_STATE(RADEON_RE_TOP_LEFT, RADEON_SLOT_FIRST, RADEON_SCISSOR_X | RADEON_SCISSOR_Y)

/**
 * struct radeon_vertex - what each vertex of a draw holds, after its position and colour
 * @specular: a second colour
 * @coords: how many texture coordinates each set has
 */
struct radeon_vertex {
	bool specular;
	u8 coords[RADEON_UNITS];
};

/**
 * struct radeon_rules - one chip's draw packet and registers
 * @table: its registers; &mipless_reg_table.prove is not used
 * @opcode: of the draw packet
 * @format_reg: the register that the packet's first word goes to, or 0 if that
 *	word is already the one for %RADEON_SE_VF_CNTL
 * @vf_needed: bits of that register that must be set
 * @vf_optional: and that may be
 * @prove: decodes the vertex format, and shows that a draw stays in its buffers
 */
struct radeon_rules {
	struct mipless_reg_table table;
	u32 opcode;
	u32 format_reg;
	u32 vf_needed;
	u32 vf_optional;
	int (*prove)(struct mipless_check *check, struct radeon_vertex *vertex);
};

static inline u32 radeon_slot(const struct mipless_check *check, unsigned int slot)
{
	return check->slots[slot].value;
}

static inline bool radeon_mip_filter(const struct mipless_check *check, unsigned int unit)
{
	return FIELD_GET(RADEON_MIN_FILTER, radeon_slot(check, RADEON_SLOT(unit, FILTER))) &
	       RADEON_MIN_MIP;
}

/* Sets of a combiner's inputs have a bit for each colour with its alpha. */
#define RADEON_INPUT(argument)	BIT((argument) / 2)

/* The inputs that the three arguments in a combiner's @word name. */
static inline u32 radeon_inputs(u32 word)
{
	return RADEON_INPUT(FIELD_GET(RADEON_ARG_A, word)) |
	       RADEON_INPUT(FIELD_GET(RADEON_ARG_B, word)) |
	       RADEON_INPUT(FIELD_GET(RADEON_ARG_C, word));
}

int radeon_prove_target(struct mipless_check *check, const struct radeon_vertex *vertex);
int radeon_prove_texture(struct mipless_check *check, const struct radeon_vertex *vertex,
			 unsigned int unit, unsigned int coords, u32 slices);
int radeon_prove_one_level(struct mipless_check *check, unsigned int unit);
int radeon_prove_inputs(struct mipless_check *check, const struct radeon_vertex *vertex, u32 used,
			u32 texels, unsigned int factor);
int radeon_walk(struct mipless_check *check, const struct radeon_rules *rules);

#endif
