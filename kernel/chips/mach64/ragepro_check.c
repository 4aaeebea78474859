// SPDX-License-Identifier: MIT
/* The second texture, tiling, compression and AGP fetches are left out. */

#include "mach64_check.h"
#include "ragepro_regs.h"

enum ragepro_slot {
	SLOT_ALPHA = MACH64_SLOT_CHIP,
	SLOT_TEX_CNTL,
	SLOT_SETUP,
	SLOT_VERTEX,
	SLOT_AREA = SLOT_VERTEX + 3,
};

#define VERTEX(n) \
	MACH64_DATA(RAGEPRO_VERTEX(n), RAGEPRO_VERTEX(n) + 4 * RAGEPRO_X_Y, SLOT_VERTEX + (n))

static const struct mipless_reg ragepro_regs[] = {
	MACH64_SHARED_REGS,
	MACH64_STATE(RAGEPRO_ALPHA_TST_CNTL, SLOT_ALPHA, RAGEPRO_ALPHA_TEST_ON |
		     RAGEPRO_ALPHA_TEST | RAGEPRO_ALPHA_OF_VERTEX | RAGEPRO_ALPHA_REFERENCE),
	MACH64_STATE(RAGEPRO_TEX_CNTL, SLOT_TEX_CNTL, RAGEPRO_TEX_SHARPEN |
		     RAGEPRO_TEX_SECOND_BILINEAR | RAGEPRO_TEX_CLAMP_S | RAGEPRO_TEX_CLAMP_T |
		     RAGEPRO_TEX_PREMULTIPLIED | RAGEPRO_TEX_CACHE_FLUSH),
	VERTEX(0),
	VERTEX(1),
	VERTEX(2),
	[MACH64_INDEX(RAGEPRO_ONE_OVER_AREA)] = MIPLESS_LAUNCH(SLOT_AREA, ~0U),
	MACH64_STATE(RAGEPRO_SETUP_CNTL, SLOT_SETUP, RAGEPRO_SETUP_LOG_MAX_INC),
};

static int ragepro_prove(struct mipless_check *check)
{
	u32 needed = BIT(SLOT_ALPHA) | BIT(SLOT_SETUP) | GENMASK(SLOT_VERTEX + 2, SLOT_VERTEX);
	bool textured = mach64_check_textured(check);
	int ret;

	ret = mach64_prove(check, needed | (textured ? BIT(SLOT_TEX_CNTL) : 0));
	if (ret || !textured)
		return ret;

	/* The level would be the last client's, and a card was seen to hang. */
	if (!check->slots[SLOT_SETUP].value)
		return mipless_check_fail(check, -EINVAL, "texture without level setup");

	return 0;
}

static const struct mipless_reg_table ragepro_table = {
	.regs = ragepro_regs,
	.count = ARRAY_SIZE(ragepro_regs),
	.prove = ragepro_prove,
};

static u32 ragepro_skip_triangles(const struct mipless_check *check, u32 at)
{
	const u32 *stream = check->stream;
	const u32 step = 1 + RAGEPRO_VERTEX_WORDS;

	while (check->length - at >= RAGEPRO_TRIANGLE_WORDS &&
	       stream[at] == RAGEPRO_VERTEX_PACKET(0) &&
	       stream[at + step] == RAGEPRO_VERTEX_PACKET(1) &&
	       stream[at + 2 * step] == RAGEPRO_VERTEX_PACKET(2))
		at += RAGEPRO_TRIANGLE_WORDS;

	return at;
}

/* Every driver that has run on a card sets these, even for the units that it leaves off. */
static void ragepro_amend(u32 reg, u32 *value)
{
	u32 format = FIELD_GET(MACH64_PIX_DST, *value);

	if (reg == RAGEPRO_TEX_CNTL)
		*value |= RAGEPRO_TEX_CACHE_FLUSH | RAGEPRO_TEX_CACHE_LARGE;
	else if (reg == MACH64_DP_PIX_WIDTH)
		*value = (*value & ~(MACH64_PIX_SECOND | MACH64_PIX_SRC)) |
			 FIELD_PREP(MACH64_PIX_SECOND, format) | FIELD_PREP(MACH64_PIX_SRC, format);
}

static int ragepro_walk(struct mipless_check *check)
{
	return mach64_walk(check, &ragepro_table, ragepro_skip_triangles, ragepro_amend);
}

const struct mipless_checker mipless_ragepro_checker = {
	.walk = ragepro_walk,
};
