/* SPDX-License-Identifier: MIT */
/* The R100's own vertex format, texture units and combiners. */
#ifndef R100_REGS_H
#define R100_REGS_H

#include "radeon_regs.h"

#define R100_SCISSOR_ENABLE		BIT(1)	/* in RADEON_PP_CNTL */
#define R100_Z_BLOCK16			BIT(15)	/* in RADEON_RB3D_CNTL */
#define R100_VF_MAOS			BIT(7)	/* in RADEON_SE_VF_CNTL */
#define R100_VF_RADEON_MODE		BIT(8)

#define R100_SE_COORD_FMT		0x1c50
#define   R100_XY_DIVIDED		BIT(0)	/* by W already */
#define   R100_Z_DIVIDED		BIT(1)
#define   R100_W_IS_W			BIT(16)	/* not 1 / W */

/* A vertex is X, Y, Z, W, colour, specular, then S, T and Q of each set. */
#define R100_SE_VTX_FMT			0x2080
#define   R100_VTX_W			BIT(0)
#define   R100_VTX_COLOR		BIT(3)
#define   R100_VTX_SPECULAR		BIT(6)
#define   R100_VTX_ST(set)		((set) ? BIT(6 + 2 * (set)) : BIT(7))
#define   R100_VTX_Q(set)		((set) ? BIT(7 + 2 * (set)) : BIT(14))	/* a cube's R */
#define   R100_VTX_Z			BIT(31)

#define R100_PP_TXFILTER(unit)		(0x1c54 + 0x18 * (unit))
#define   R100_LOD_BIAS			GENMASK(15, 8)	/* signed: -128 is -1, 127 is 4 */
#define R100_PP_TXFORMAT(unit)		(0x1c58 + 0x18 * (unit))
#define   R100_TEX_PERSPECTIVE		BIT(31)
#define R100_PP_TXOFFSET(unit)		(0x1c5c + 0x18 * (unit))	/* a cube's last face */
#define R100_PP_CUBIC_FACES(unit)	(0x1d24 + 4 * (unit))
#define R100_PP_BORDER_COLOR(unit)	(0x1d40 + 4 * (unit))
#define R100_PP_CUBIC_OFFSET(unit, face) \
	(((unit) ? 0x1dec + 0x14 * (unit) : 0x1dd0) + 4 * (face))	/* faces 0 to 4 */

#define R100_PP_TXCBLEND(stage)		(0x1c60 + 0x18 * (stage))
#define R100_PP_TXABLEND(stage)		(0x1c64 + 0x18 * (stage))
#define   R100_ALPHA_A			GENMASK(3, 0)	/* half an enum radeon_argument */
#define   R100_ALPHA_B			GENMASK(7, 4)
#define   R100_ALPHA_C			GENMASK(11, 8)
#define   R100_INVERT_A			BIT(15)	/* these and the rest are in both */
#define   R100_INVERT_B			BIT(16)
#define   R100_INVERT_C			BIT(17)
#define   R100_OP			GENMASK(20, 18)
#define   R100_OP_ADD			0	/* A * B + C */
#define   R100_OP_SUBTRACT		1
#define   R100_OP_ADD_SIGNED		2
#define   R100_OP_BLEND			3	/* A * (1 - C) + B * C */
#define   R100_OP_DOT3			4
#define   R100_SCALE			GENMASK(22, 21)	/* log2 */
#define   R100_CLAMP			BIT(23)
#define R100_PP_TFACTOR(stage)		(0x1c68 + 0x18 * (stage))

#endif
