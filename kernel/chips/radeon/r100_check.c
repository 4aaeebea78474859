// SPDX-License-Identifier: MIT
/* The R100's registers and proofs. Its volume texture bits stay off: nothing gives their layout. */

#include "r100_regs.h"
#include "radeon_check.h"

#define VERTEX_NEEDED	(R100_VTX_Z | R100_VTX_W | R100_VTX_COLOR)
#define SET_BITS(set)	(R100_VTX_ST(set) | R100_VTX_Q(set))
#define STAGE_BITS \
	(R100_INVERT_A | R100_INVERT_B | R100_INVERT_C | R100_OP | R100_SCALE | R100_CLAMP)

/* Left set while the last unit is off, that bit upsets the next client's textures. */
#define FORMAT_ERRATUM(n)	((n) == 2 ? RADEON_TEX_CUBE : 0)

#define FACE(n, face) \
	RADEON_ADDRESS(R100_PP_CUBIC_OFFSET(n, face), RADEON_SLOT(n, OFFSET) + 1 + (face), \
		       RADEON_TEX_ADDRESS)

#define UNIT(n) \
	[RADEON_INDEX(R100_PP_CUBIC_FACES(n))] = MIPLESS_STATE(RADEON_SLOT(n, FACES), ~0U), \
	RADEON_STATE(R100_PP_TXFILTER(n), RADEON_SLOT(n, FILTER), \
		     RADEON_FILTER_BITS | R100_LOD_BIAS), \
	RADEON_STATE(R100_PP_TXFORMAT(n), RADEON_SLOT(n, FORMAT), \
		     (RADEON_FORMAT_BITS | R100_TEX_PERSPECTIVE) & ~FORMAT_ERRATUM(n)), \
	RADEON_ADDRESS(R100_PP_TXOFFSET(n), RADEON_SLOT(n, OFFSET), RADEON_TEX_ADDRESS), \
	FACE(n, 0), FACE(n, 1), FACE(n, 2), FACE(n, 3), FACE(n, 4), \
	RADEON_STATE(R100_PP_TXCBLEND(n), RADEON_SLOT(n, COLOR), STAGE_BITS | RADEON_ARG_BITS), \
	RADEON_STATE(R100_PP_TXABLEND(n), RADEON_SLOT(n, ALPHA), \
		     STAGE_BITS | R100_ALPHA_A | R100_ALPHA_B | R100_ALPHA_C), \
	RADEON_STATE(R100_PP_TFACTOR(n), RADEON_SLOT(n, FACTOR), ~0U)

static const struct mipless_reg r100_regs[] = {
	RADEON_SHARED_REGS,
	RADEON_STATE(RADEON_PP_CNTL, RADEON_SLOT_PP, RADEON_PP_BITS | R100_SCISSOR_ENABLE),
	RADEON_STATE(RADEON_RB3D_CNTL, RADEON_SLOT_RB, RADEON_RB_BITS | R100_Z_BLOCK16),
	RADEON_STATE(R100_SE_COORD_FMT, RADEON_SLOT_COORDS,
		     R100_XY_DIVIDED | R100_Z_DIVIDED | R100_W_IS_W),
	RADEON_STATE(R100_SE_VTX_FMT, RADEON_SLOT_VERTEX,
		     VERTEX_NEEDED | R100_VTX_SPECULAR | SET_BITS(0) | SET_BITS(1) | SET_BITS(2)),
	UNIT(0),
	UNIT(1),
	UNIT(2),
};

static bool r100_decode_vertex(u32 format, struct radeon_vertex *vertex)
{
	unsigned int set;

	vertex->specular = format & R100_VTX_SPECULAR;
	for (set = 0; set < RADEON_UNITS; set++) {
		vertex->coords[set] = 2 * !!(format & R100_VTX_ST(set)) +
				      !!(format & R100_VTX_Q(set));
		if (vertex->coords[set] == 1)
			return false;
	}

	return (format & VERTEX_NEEDED) == VERTEX_NEEDED;
}

static int r100_prove_unit(struct mipless_check *check, const struct radeon_vertex *vertex,
			   unsigned int unit)
{
	if (!(radeon_slot(check, RADEON_SLOT(unit, FORMAT)) & RADEON_TEX_CUBE))
		return radeon_prove_texture(check, vertex, unit, 2, 1);

	return radeon_prove_one_level(check, unit) ?:
	       radeon_prove_texture(check, vertex, unit, 3, 1);
}

static bool r100_combiner_known(u32 word)
{
	return FIELD_GET(R100_OP, word) <= R100_OP_BLEND && word & R100_CLAMP;
}

static int r100_prove_stage(struct mipless_check *check, const struct radeon_vertex *vertex,
			    unsigned int stage, u32 texels)
{
	u32 color = radeon_slot(check, RADEON_SLOT(stage, COLOR));
	u32 alpha = radeon_slot(check, RADEON_SLOT(stage, ALPHA));
	u32 used = radeon_inputs(color) | BIT(FIELD_GET(R100_ALPHA_A, alpha)) |
		   BIT(FIELD_GET(R100_ALPHA_B, alpha)) | BIT(FIELD_GET(R100_ALPHA_C, alpha));
	int ret;

	ret = mipless_check_written(check, BIT_ULL(RADEON_SLOT(stage, COLOR)) |
					   BIT_ULL(RADEON_SLOT(stage, ALPHA))) ?:
	      radeon_prove_inputs(check, vertex, used, texels, stage);
	if (!ret && !(r100_combiner_known(color) && r100_combiner_known(alpha)))
		return mipless_check_fail(check, -EACCES, "forbidden combiner");

	return ret;
}

static int r100_prove(struct mipless_check *check, struct radeon_vertex *vertex)
{
	u32 pp = radeon_slot(check, RADEON_SLOT_PP), texels = 0;
	unsigned int i;
	int ret;

	if (!r100_decode_vertex(radeon_slot(check, RADEON_SLOT_VERTEX), vertex))
		return mipless_check_fail(check, -EACCES, "forbidden vertex format");

	ret = radeon_prove_target(check, vertex);
	if (!ret && !(pp & R100_SCISSOR_ENABLE))
		ret = mipless_check_fail(check, -EACCES, "scissor is off");

	for (i = 0; !ret && i < RADEON_UNITS; i++) {
		if (pp & RADEON_TEX_ENABLE(i)) {
			ret = r100_prove_unit(check, vertex, i);
			texels |= BIT(i);
		}
	}

	for (i = 0; !ret && i < RADEON_UNITS; i++)
		if (pp & RADEON_STAGE_ENABLE(i))
			ret = r100_prove_stage(check, vertex, i, texels);

	return ret;
}

static const struct radeon_rules r100_rules = {
	.table = { r100_regs, ARRAY_SIZE(r100_regs) },
	.opcode = RADEON_OP_DRAW_IMMD,
	.format_reg = R100_SE_VTX_FMT,
	.vf_needed = R100_VF_RADEON_MODE,
	.vf_optional = R100_VF_MAOS,
	.prove = r100_prove,
};

static int r100_walk(struct mipless_check *check)
{
	return radeon_walk(check, &r100_rules);
}

const struct mipless_checker mipless_r100_checker = {
	.walk = r100_walk,
};
