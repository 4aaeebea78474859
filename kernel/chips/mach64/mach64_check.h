/* SPDX-License-Identifier: MIT */
/* The part of the checker that the Rage IIc and the Rage Pro share. */
#ifndef MACH64_CHECK_H
#define MACH64_CHECK_H

#include "check/mipless_check_table.h"
#include "mach64_regs.h"

enum mach64_slot {
	MACH64_SLOT_DST,
	MACH64_SLOT_Z,
	MACH64_SLOT_Z_CNTL,
	MACH64_SLOT_SC_X,
	MACH64_SLOT_SC_Y,
	MACH64_SLOT_FOG,
	MACH64_SLOT_WRITE_MASK,
	MACH64_SLOT_PIX_WIDTH,
	MACH64_SLOT_3D,
	MACH64_SLOT_TEX_SIZE,
	MACH64_SLOT_TEX_OFF,
	/* A chip numbers its own slots from here. */
	MACH64_SLOT_CHIP = MACH64_SLOT_TEX_OFF + MACH64_TEX_LOG2_MAX + 1,
};

#define MACH64_3D_BITS	(MACH64_3D_EXPAND | MACH64_3D_DITHER_TABLE | MACH64_3D_DITHER | \
			 MACH64_3D_FUNCTION | MACH64_3D_MIX | \
			 MACH64_3D_SRC_FACTOR | MACH64_3D_DST_FACTOR | MACH64_3D_LIGHT | \
			 MACH64_3D_NO_MIP | MACH64_3D_MAG_BILINEAR | MACH64_3D_MINIFY | \
			 MACH64_3D_ALPHA_MASK | MACH64_3D_TEXEL_ALPHA)

#define MACH64_DATA(first, last, slot) \
	MIPLESS_DATA(MACH64_INDEX(first), MACH64_INDEX(last), slot)
#define MACH64_STATE(reg, slot, allowed) \
	[MACH64_INDEX(reg)] = MIPLESS_STATE(slot, allowed)
#define MACH64_SURFACE(slot) \
	MIPLESS_SCALED_ADDRESS(slot, MACH64_OFFSET, MACH64_OFFSET_SHIFT, MACH64_PITCH)
#define MACH64_LEVEL(log2) \
	[MACH64_INDEX(MACH64_TEX_OFF(log2))] = \
		MIPLESS_ADDRESS(MACH64_SLOT_TEX_OFF + (log2), GENMASK(22, 3), 0)

/* Rows for a chip's table. */
#define MACH64_SHARED_REGS \
	[MACH64_INDEX(MACH64_DST_OFF_PITCH)] = MACH64_SURFACE(MACH64_SLOT_DST), \
	[MACH64_INDEX(MACH64_Z_OFF_PITCH)] = MACH64_SURFACE(MACH64_SLOT_Z), \
	MACH64_STATE(MACH64_Z_CNTL, MACH64_SLOT_Z_CNTL, \
		     MACH64_Z_ON | MACH64_Z_TEST | MACH64_Z_WRITE), \
	MACH64_LEVEL(0), MACH64_LEVEL(1), MACH64_LEVEL(2), MACH64_LEVEL(3), \
	MACH64_LEVEL(4), MACH64_LEVEL(5), MACH64_LEVEL(6), MACH64_LEVEL(7), \
	MACH64_LEVEL(8), MACH64_LEVEL(9), MACH64_LEVEL(10), \
	MACH64_STATE(MACH64_SCALE_3D_CNTL, MACH64_SLOT_3D, MACH64_3D_BITS), \
	MACH64_STATE(MACH64_SC_LEFT_RIGHT, MACH64_SLOT_SC_X, MACH64_SC_FIRST | MACH64_SC_LAST), \
	MACH64_STATE(MACH64_SC_TOP_BOTTOM, MACH64_SLOT_SC_Y, MACH64_SC_FIRST | MACH64_SC_LAST), \
	MACH64_DATA(MACH64_DP_FRGD_CLR, MACH64_DP_FRGD_CLR, MACH64_SLOT_FOG), \
	MACH64_DATA(MACH64_DP_WRITE_MASK, MACH64_DP_WRITE_MASK, MACH64_SLOT_WRITE_MASK), \
	MACH64_STATE(MACH64_DP_PIX_WIDTH, MACH64_SLOT_PIX_WIDTH, MACH64_PIX_DST | \
		     MACH64_PIX_SECOND | MACH64_PIX_SRC | MACH64_PIX_HOST | MACH64_PIX_TEXEL), \
	MACH64_STATE(MACH64_TEX_SIZE_PITCH, MACH64_SLOT_TEX_SIZE, \
		     MACH64_TEX_WIDTH | MACH64_TEX_SIDE | MACH64_TEX_HEIGHT)

static inline bool mach64_check_textured(const struct mipless_check *check)
{
	return FIELD_GET(MACH64_3D_FUNCTION, check->slots[MACH64_SLOT_3D].value) ==
	       MACH64_FUNCTION_TEXTURE;
}

/* Prove target, depth buffer and texture, given the chip's own slots that must be set. */
int mach64_prove(struct mipless_check *check, u32 needed);

/*
 * @skip is called while the state is as it was last proved. It returns the end of the
 * packets from word @at on that are whole and hold only data and safe launches.
 *
 * @amend adds the bits that the chip needs and clients may not choose. It sees only the
 * last value of a packet, so the register after any that it changes must be forbidden.
 */
int mach64_walk(struct mipless_check *check, const struct mipless_reg_table *table,
		u32 (*skip)(const struct mipless_check *check, u32 at),
		void (*amend)(u32 reg, u32 *value));

#endif
