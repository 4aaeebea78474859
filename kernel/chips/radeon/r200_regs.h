/* SPDX-License-Identifier: MIT */
/* The R200's own vertex format, texture units and combiners. */
#ifndef R200_REGS_H
#define R200_REGS_H

#include "radeon_regs.h"

#define R200_RE_CNTL			0x1c50
#define   R200_SCISSOR_ENABLE		BIT(1)
#define   R200_PERSPECTIVE		BIT(3)
#define   R200_STQ_D3D(set)		BIT(16 + 2 * (set))
#define R200_RB3D_DEPTHXY_OFFSET	0x1d60

#define R200_SE_VAP_CNTL		0x2080
#define   R200_VAP_W_IS_ONE		BIT(16)
#define   R200_VAP_MAX_VERTICES		GENMASK(21, 18)
#define   R200_VAP_VERTICES		9
/* A vertex is X, Y, Z, W, colour, specular, then each set of coordinates. */
#define R200_SE_VTX_FMT_0		0x2088
#define   R200_VTX_Z			BIT(0)
#define   R200_VTX_W			BIT(1)
#define   R200_VTX_COLOR		BIT(11)
#define   R200_VTX_SPECULAR		BIT(13)
#define R200_SE_VTX_FMT_1		0x208c
#define   R200_VTX_COORDS(set, count)	((u32)(count) << 3 * (set))	/* at most 4 */
#define R200_SE_VTE_CNTL		0x20b0
#define   R200_XY_DIVIDED		BIT(8)	/* by W already */
#define   R200_Z_DIVIDED		BIT(9)
#define   R200_W_IS_W			BIT(10)	/* not 1 / W */
#define R200_SE_VTX_STATE_CNTL		0x2180
#define R200_RE_AUX_SCISSOR_CNTL	0x26f0

#define R200_UNITS			6
#define R200_PP_TXFILTER(unit)		(0x2c00 + 0x20 * (unit))
#define R200_PP_TXFORMAT(unit)		(0x2c04 + 0x20 * (unit))
#define   R200_TEX_NO_LOOKUP		BIT(27)
#define R200_PP_TXFORMAT_X(unit)	(0x2c08 + 0x20 * (unit))
#define   R200_TEX_DEPTH		GENMASK(3, 0)	/* log2 */
#define   R200_SLICES_LINEAR		BIT(4)
#define   R200_WRAP_R			GENMASK(11, 9)
#define   R200_MIN_LEVEL		GENMASK(15, 12)
#define   R200_TEX_KIND			GENMASK(18, 16)
#define   R200_KIND_FLAT		0
#define   R200_KIND_CUBE		1
#define   R200_KIND_VOLUME		2
#define   R200_KIND_PROJECTED		3
#define   R200_LOD_BIAS			GENMASK(31, 19)	/* signed, in 256ths of a level */
#define R200_VOLUME_LOG2_MAX		8
#define R200_PP_BORDER_COLOR(unit)	(0x2c14 + 0x20 * (unit))
#define R200_PP_CUBIC_FACES(unit)	(0x2c18 + 0x20 * (unit))
#define R200_PP_TXMULTI_CTL(unit)	(0x2c1c + 0x20 * (unit))
#define R200_PP_CNTL_X			0x2cc4	/* a first pass through the units */
#define R200_PP_TRI_PERF		0x2cf8	/* zero blends two levels all the way */
#define R200_PP_PERF_CNTL		0x2cfc
#define R200_PP_TXOFFSET(unit, face)	(0x2d00 + 0x18 * (unit) + 4 * (face))
#define R200_PP_TAM_DEBUG3		0x2d9c
#define   R200_TAM_NO_LRU		0x6	/* without which the first R200's cache hangs */

#define R200_PP_TFACTOR(n)		(0x2ee0 + 4 * (n))
#define R200_PP_TXCBLEND(stage)		(0x2f00 + 0x10 * (stage))
#define R200_PP_TXABLEND(stage)		(0x2f08 + 0x10 * (stage))	/* even arguments: alpha */
#define   R200_INVERT_A			BIT(16)
#define   R200_NEGATE_A			BIT(19)
#define   R200_INVERT_B			BIT(20)
#define   R200_NEGATE_B			BIT(23)
#define   R200_INVERT_C			BIT(24)
#define   R200_NEGATE_C			BIT(27)
#define   R200_OP			GENMASK(30, 28)
#define   R200_OP_ADD			0	/* A * B + C */
#define   R200_OP_BLEND			3	/* A * (1 - C) + B * C */
#define R200_PP_TXCBLEND2(stage)	(0x2f04 + 0x10 * (stage))
#define R200_PP_TXABLEND2(stage)	(0x2f0c + 0x10 * (stage))
#define   R200_FACTOR_SELECT		GENMASK(2, 0)
#define   R200_SCALE			GENMASK(10, 8)	/* log2, up to 3 */
#define   R200_CLAMP			GENMASK(13, 12)
#define   R200_CLAMP_0_1		1
#define   R200_OUTPUT			GENMASK(18, 16)	/* the register, plus one */

#endif
