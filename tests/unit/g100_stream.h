/* SPDX-License-Identifier: MIT */
/* Streams for the tests of the G100's checker and model. */
#ifndef MIPLESS_TEST_G100_STREAM_H
#define MIPLESS_TEST_G100_STREAM_H

#include "chips/g100/g100_regs.h"
#include "job.h"

#define GO		(G100_LEN + G100_GO)
#define G100_SHADED	(G100_OP_SHADED | FIELD_PREP(G100_DWG_ACCESS, G100_ACCESS_WRITE_Z) | \
			 FIELD_PREP(G100_DWG_LOGIC, G100_LOGIC_COPY))
#define G100_TEXTURED	(G100_SHADED | G100_OP_TEXTURED)
#define G100_PLAIN	(G100_WIDTH_16 | G100_MACCESS_NO_DITHER)
#define G100_TEXELS	(G100_TEXEL_565 | G100_TEX_LINEAR | FIELD_PREP(G100_TEX_PITCH, 32))
#define G100_SIDE	(5 | FIELD_PREP(G100_SIZE_LAST, 31))

void g100_put4(u32 header, u32 a, u32 b, u32 c, u32 d);
void g100_put(u32 reg, u32 value);
void g100_point(u32 reg, u32 bo, u32 offset);
/* A 64x32 target with depth and a 32x32 texture, each just fitting; but for @left_out. */
void g100_begin_without(u32 left_out);
int g100_check(void);

#endif
