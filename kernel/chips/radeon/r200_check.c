// SPDX-License-Identifier: MIT
/* The R200's registers and proofs, for three of its six units and one pass through them. */

#include "r200_regs.h"
#include "radeon_check.h"

#define VERTEX_NEEDED	(R200_VTX_Z | R200_VTX_W | R200_VTX_COLOR)
#define SET_BITS(set)	R200_VTX_COORDS(set, 7)
#define MAX_COORDS	4
#define MAX_SCALE	3
#define STAGE_BITS \
	(RADEON_ARG_BITS | R200_INVERT_A | R200_INVERT_B | R200_INVERT_C | R200_NEGATE_A | \
	 R200_NEGATE_B | R200_NEGATE_C | R200_OP)
#define STAGE2_BITS	(R200_FACTOR_SELECT | R200_SCALE | R200_CLAMP | R200_OUTPUT)

#define FACE(n, face) \
	RADEON_ADDRESS(R200_PP_TXOFFSET(n, face), RADEON_SLOT(n, OFFSET) + (face), \
		       RADEON_TEX_ADDRESS)

#define UNIT(n) \
	[RADEON_INDEX(R200_PP_CUBIC_FACES(n))] = MIPLESS_STATE(RADEON_SLOT(n, FACES), ~0U), \
	RADEON_STATE(R200_PP_TXFILTER(n), RADEON_SLOT(n, FILTER), RADEON_FILTER_BITS), \
	RADEON_STATE(R200_PP_TXFORMAT(n), RADEON_SLOT(n, FORMAT), \
		     RADEON_FORMAT_BITS | R200_TEX_NO_LOOKUP), \
	RADEON_STATE(R200_PP_TXFORMAT_X(n), RADEON_SLOT(n, FORMAT_X), \
		     R200_TEX_DEPTH | R200_SLICES_LINEAR | R200_WRAP_R | R200_MIN_LEVEL | \
		     R200_TEX_KIND | R200_LOD_BIAS), \
	FACE(n, 0), FACE(n, 1), FACE(n, 2), FACE(n, 3), FACE(n, 4), FACE(n, 5), \
	RADEON_STATE(R200_PP_TXCBLEND(n), RADEON_SLOT(n, COLOR), STAGE_BITS), \
	RADEON_STATE(R200_PP_TXCBLEND2(n), RADEON_SLOT(n, COLOR2), STAGE2_BITS), \
	RADEON_STATE(R200_PP_TXABLEND(n), RADEON_SLOT(n, ALPHA), STAGE_BITS), \
	RADEON_STATE(R200_PP_TXABLEND2(n), RADEON_SLOT(n, ALPHA2), STAGE2_BITS), \
	RADEON_STATE(R200_PP_TFACTOR(n), RADEON_SLOT(n, FACTOR), ~0U)

static const struct mipless_reg r200_regs[] = {
	RADEON_SHARED_REGS,
	RADEON_STATE(RADEON_PP_CNTL, RADEON_SLOT_PP, RADEON_PP_BITS),
	RADEON_STATE(RADEON_RB3D_CNTL, RADEON_SLOT_RB, RADEON_RB_BITS),
	RADEON_STATE(R200_RE_CNTL, R200_SLOT_RE, R200_SCISSOR_ENABLE | R200_PERSPECTIVE |
		     R200_STQ_D3D(0) | R200_STQ_D3D(1) | R200_STQ_D3D(2)),
	RADEON_STATE(R200_SE_VAP_CNTL, R200_SLOT_VAP, R200_VAP_W_IS_ONE | R200_VAP_MAX_VERTICES),
	RADEON_STATE(R200_SE_VTX_FMT_0, RADEON_SLOT_VERTEX, VERTEX_NEEDED | R200_VTX_SPECULAR),
	RADEON_STATE(R200_SE_VTX_FMT_1, R200_SLOT_SETS, SET_BITS(0) | SET_BITS(1) | SET_BITS(2)),
	RADEON_STATE(R200_SE_VTE_CNTL, RADEON_SLOT_COORDS,
		     R200_XY_DIVIDED | R200_Z_DIVIDED | R200_W_IS_W),
	UNIT(0),
	UNIT(1),
	UNIT(2),
};

static int r200_prove_setup(struct mipless_check *check, struct radeon_vertex *vertex)
{
	u32 format = radeon_slot(check, RADEON_SLOT_VERTEX);
	u32 vap = radeon_slot(check, R200_SLOT_VAP);
	bool valid = (format & VERTEX_NEEDED) == VERTEX_NEEDED;
	unsigned int set;
	int ret;

	ret = mipless_check_written(check, BIT(RADEON_SLOT_VERTEX) | BIT(R200_SLOT_SETS) |
					   BIT(R200_SLOT_RE) | BIT(R200_SLOT_VAP));
	if (ret)
		return ret;

	vertex->specular = format & R200_VTX_SPECULAR;
	for (set = 0; set < RADEON_UNITS; set++) {
		vertex->coords[set] = (radeon_slot(check, R200_SLOT_SETS) & SET_BITS(set)) /
				      R200_VTX_COORDS(set, 1);
		valid &= vertex->coords[set] <= MAX_COORDS;
	}

	if (!valid || FIELD_GET(R200_VAP_MAX_VERTICES, vap) != R200_VAP_VERTICES)
		return mipless_check_fail(check, -EACCES, "forbidden vertex format");
	if (!(radeon_slot(check, R200_SLOT_RE) & R200_SCISSOR_ENABLE))
		return mipless_check_fail(check, -EACCES, "scissor is off");

	return 0;
}

static int r200_prove_volume(struct mipless_check *check, const struct radeon_vertex *vertex,
			     unsigned int unit, u32 depth)
{
	u32 format = radeon_slot(check, RADEON_SLOT(unit, FORMAT));

	if (FIELD_GET(RADEON_TEX_WIDTH, format) > R200_VOLUME_LOG2_MAX ||
	    FIELD_GET(RADEON_TEX_HEIGHT, format) > R200_VOLUME_LOG2_MAX ||
	    depth > R200_VOLUME_LOG2_MAX)
		return mipless_check_fail(check, -EACCES, "volume is too large");

	return radeon_prove_one_level(check, unit) ?:
	       radeon_prove_texture(check, vertex, unit, 3, BIT(depth));
}

/* Adds the unit to @texels if it looks one up. */
static int r200_prove_unit(struct mipless_check *check, const struct radeon_vertex *vertex,
			   unsigned int unit, u32 *texels)
{
	u32 filter = radeon_slot(check, RADEON_SLOT(unit, FILTER));
	u32 format = radeon_slot(check, RADEON_SLOT(unit, FORMAT));
	u32 more = radeon_slot(check, RADEON_SLOT(unit, FORMAT_X));
	u32 kind = FIELD_GET(R200_TEX_KIND, more), depth = FIELD_GET(R200_TEX_DEPTH, more);
	u32 set = FIELD_GET(RADEON_TEX_ROUTE, format);
	bool cube = format & RADEON_TEX_CUBE;
	int ret;

	ret = mipless_check_written(check, BIT_ULL(RADEON_SLOT(unit, FILTER)) |
					   BIT_ULL(RADEON_SLOT(unit, FORMAT)) |
					   BIT_ULL(RADEON_SLOT(unit, FORMAT_X)));
	if (ret || format & R200_TEX_NO_LOOKUP)
		return ret;

	if (kind > R200_KIND_PROJECTED || cube != (kind == R200_KIND_CUBE) ||
	    (depth && kind != R200_KIND_VOLUME) ||
	    FIELD_GET(R200_WRAP_R, more) & RADEON_WRAP_BORDER ||
	    FIELD_GET(R200_MIN_LEVEL, more) > FIELD_GET(RADEON_MAX_LEVEL, filter))
		return mipless_check_fail(check, -EACCES, "forbidden texture mode");

	*texels |= BIT(unit);
	if ((cube || kind == R200_KIND_VOLUME) &&
	    !(radeon_slot(check, R200_SLOT_RE) & R200_STQ_D3D(set)))
		return mipless_check_fail(check, -EINVAL, "third coordinate is not passed on");

	if (kind == R200_KIND_VOLUME)
		return r200_prove_volume(check, vertex, unit, depth);

	return radeon_prove_texture(check, vertex, unit, cube ? 3 : 2, 1);
}

static bool r200_combiner_known(u32 first, u32 second)
{
	u32 op = FIELD_GET(R200_OP, first);

	return (op == R200_OP_ADD || op == R200_OP_BLEND) &&
	       FIELD_GET(R200_SCALE, second) <= MAX_SCALE &&
	       FIELD_GET(R200_CLAMP, second) == R200_CLAMP_0_1;
}

/* Adds the register that the stage fills to @texels, for the stages after it. */
static int r200_prove_stage(struct mipless_check *check, const struct radeon_vertex *vertex,
			    unsigned int stage, u32 *texels)
{
	const unsigned int first = RADEON_SLOT(stage, COLOR), last = RADEON_SLOT(stage, ALPHA2);
	u32 output = FIELD_GET(R200_OUTPUT, radeon_slot(check, last));
	unsigned int slot;
	int ret;

	ret = mipless_check_written(check, BIT_ULL(last + 1) - BIT_ULL(first));
	for (slot = first; !ret && slot < last; slot += 2) {
		u32 second = radeon_slot(check, slot + 1);

		if (!output || output > RADEON_UNITS || FIELD_GET(R200_OUTPUT, second) != output)
			return mipless_check_fail(check, -EACCES, "forbidden combiner output");

		ret = radeon_prove_inputs(check, vertex, radeon_inputs(radeon_slot(check, slot)),
					  *texels, FIELD_GET(R200_FACTOR_SELECT, second));
		if (!ret && !r200_combiner_known(radeon_slot(check, slot), second))
			ret = mipless_check_fail(check, -EACCES, "forbidden combiner");
	}
	*texels |= BIT(output) >> 1;

	return ret;
}

static int r200_prove(struct mipless_check *check, struct radeon_vertex *vertex)
{
	u32 pp = radeon_slot(check, RADEON_SLOT_PP), texels = 0;
	u32 filter = radeon_slot(check, RADEON_SLOT(0, FILTER));
	unsigned int i;
	int ret;

	ret = r200_prove_setup(check, vertex) ?: radeon_prove_target(check, vertex);
	for (i = 0; !ret && i < RADEON_UNITS; i++)
		if (pp & RADEON_TEX_ENABLE(i))
			ret = r200_prove_unit(check, vertex, i, &texels);
	for (i = 0; !ret && i < RADEON_UNITS; i++)
		if (pp & RADEON_STAGE_ENABLE(i))
			ret = r200_prove_stage(check, vertex, i, &texels);
	if (ret)
		return ret;

	/*
	 * That hangs the first R200. Later chips get the same rule, to keep streams alike.
	 * Nothing has vetted the filter of a unit whose lookup is off, so it may be any code.
	 */
	if (pp & RADEON_TEX_ENABLE(0) && !(pp & RADEON_TEX_ENABLE(1)) &&
	    FIELD_GET(RADEON_MIN_FILTER, filter) > RADEON_MIN_LINEAR)
		return mipless_check_fail(check, -EACCES, "mipmaps on unit 0 need unit 1 enabled");

	/* The first register is the pixel's colour. */
	return radeon_prove_inputs(check, vertex, RADEON_INPUT(RADEON_ARG_TEXEL0), texels, 0);
}

static const struct radeon_rules r200_rules = {
	.table = { r200_regs, ARRAY_SIZE(r200_regs) },
	.opcode = RADEON_OP_DRAW_IMMD_2,
	.prove = r200_prove,
};

static int r200_walk(struct mipless_check *check)
{
	return radeon_walk(check, &r200_rules);
}

const struct mipless_checker mipless_r200_checker = {
	.walk = r200_walk,
};
