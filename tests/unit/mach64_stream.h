/* SPDX-License-Identifier: MIT */
/* Streams for the checkers of both Rages. */
#ifndef MIPLESS_TEST_MACH64_STREAM_H
#define MIPLESS_TEST_MACH64_STREAM_H

#include "chips/mach64/mach64_regs.h"
#include "job.h"

#define JOB_SHADED	FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_SHADE)
#define JOB_TEXTURED	(FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_TEXTURE) | MACH64_3D_NO_MIP)

/*
 * The state for a 64x32 target with depth and a 32x32 texture, each just fitting
 * its buffer; but for the register @left_out, if that is not 0.
 */
void job_begin(u32 left_out);
void job_put(u32 reg, u32 value);
void job_point(u32 reg, u32 bo, u32 value);
/* A packet of random values. Returns where they are. */
u32 *job_burst(u32 reg, u32 count);

#endif
