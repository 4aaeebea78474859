// SPDX-License-Identifier: MIT
/*
 * The Rage IIc draws trapezoids with the 2D line engine, so the bits that would
 * make it draw a line, or a trapezoid with another client's edge, are refused.
 */

#include "mach64_check.h"
#include "rage2c_regs.h"

enum rage2c_slot {
	SLOT_LEAD = MACH64_SLOT_CHIP,
	SLOT_DIRECTIONS,
	SLOT_TRAIL,
	SLOT_LAUNCH,
	SLOT_ST,
	SLOT_SHADE,
};

#define DIRECTION_BITS	(RAGE2C_LEAD_RIGHT | RAGE2C_DOWN | RAGE2C_TRAIL_RIGHT | RAGE2C_FILL_RIGHT)
#define LAUNCH_BITS	(RAGE2C_LAUNCH_ROWS | RAGE2C_LAUNCH_TRAIL_X | RAGE2C_LAUNCH_BOTH)

static const struct mipless_reg rage2c_regs[] = {
	MACH64_SHARED_REGS,
	MACH64_DATA(RAGE2C_LEAD_ERR, RAGE2C_LEAD_DEC, SLOT_LEAD),
	MACH64_STATE(RAGE2C_DIRECTIONS, SLOT_DIRECTIONS, DIRECTION_BITS),
	MACH64_DATA(RAGE2C_LEAD_START, RAGE2C_TRAIL_DEC, SLOT_TRAIL),
	[MACH64_INDEX(RAGE2C_LAUNCH)] = MIPLESS_LAUNCH(SLOT_LAUNCH, LAUNCH_BITS),
	MACH64_DATA(RAGE2C_S, RAGE2C_S + 4 * (RAGE2C_ST_WORDS - 1), SLOT_ST),
	MACH64_DATA(RAGE2C_RED, RAGE2C_RED + 4 * (RAGE2C_SHADE_WORDS - 1), SLOT_SHADE),
};

/* No source says how many rows a count of zero draws. */
static bool rage2c_is_trapezoid(u32 launch)
{
	return (launch & ~(RAGE2C_LAUNCH_ROWS | RAGE2C_LAUNCH_TRAIL_X)) == RAGE2C_LAUNCH_BOTH &&
	       launch & RAGE2C_LAUNCH_ROWS;
}

static int rage2c_prove(struct mipless_check *check)
{
	u32 needed = BIT(SLOT_LEAD) | BIT(SLOT_DIRECTIONS) | BIT(SLOT_TRAIL) | BIT(SLOT_SHADE);

	if (!rage2c_is_trapezoid(check->slots[SLOT_LAUNCH].value))
		return mipless_check_fail(check, -EACCES, "forbidden command");

	return mach64_prove(check, needed | (mach64_check_textured(check) ? BIT(SLOT_ST) : 0));
}

static const struct mipless_reg_table rage2c_table = {
	.regs = rage2c_regs,
	.count = ARRAY_SIZE(rage2c_regs),
	.prove = rage2c_prove,
};

#define DIRECTIONS_AT	(1 + (RAGE2C_DIRECTIONS - RAGE2C_LEAD_ERR) / 4)

/*
 * Pass over triangles, whose packets come in a fixed order. No proof depends on
 * the directions or the launch word, so it is enough that their bits are allowed.
 */
static u32 rage2c_skip(const struct mipless_check *check, u32 at)
{
	const u32 *word = check->stream + at, *end = check->stream + check->length;

	while (end - word >= RAGE2C_TRIANGLE_WORDS) {
		const u32 *next = word;

		if (*next == RAGE2C_PACKET_ST)
			next += 1 + RAGE2C_ST_WORDS;
		if (*next != RAGE2C_PACKET_SHADE)
			break;
		next += 1 + RAGE2C_SHADE_WORDS;
		if (*next != RAGE2C_PACKET_EDGES || next[DIRECTIONS_AT] & ~DIRECTION_BITS ||
		    !rage2c_is_trapezoid(next[RAGE2C_EDGE_WORDS]))
			break;
		word = next + 1 + RAGE2C_EDGE_WORDS;

		if (word[0] == RAGE2C_PACKET_TURN && !(word[1] & ~DIRECTION_BITS) &&
		    word[2] == RAGE2C_PACKET_TRAIL &&
		    rage2c_is_trapezoid(word[2 + RAGE2C_TRAIL_WORDS]))
			word += RAGE2C_LOWER_WORDS;
	}

	return word - check->stream;
}

/* The texture cache has no known flush, so it could show what an address held before. */
static void rage2c_amend(u32 reg, u32 *value)
{
	if (reg == MACH64_SCALE_3D_CNTL)
		*value |= MACH64_3D_CACHE_OFF;
}

static int rage2c_walk(struct mipless_check *check)
{
	return mach64_walk(check, &rage2c_table, rage2c_skip, rage2c_amend);
}

const struct mipless_checker mipless_rage2c_checker = {
	.walk = rage2c_walk,
};
