/* SPDX-License-Identifier: MIT */
/* Streams for the checkers of both Rages. */
#ifndef MIPLESS_TEST_MACH64_STREAM_H
#define MIPLESS_TEST_MACH64_STREAM_H

#include "canvas.h"
#include "check/mipless_check.h"
#include "chips/mach64/mach64_regs.h"

#define JOB_WORDS	1024
#define JOB_SHADED	FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_SHADE)
#define JOB_TEXTURED	(FIELD_PREP(MACH64_3D_FUNCTION, MACH64_FUNCTION_TEXTURE) | MACH64_3D_NO_MIP)

enum { JOB_COLOR, JOB_DEPTH, JOB_TEXTURE, JOB_BUFFERS };

extern struct mach64_job {
	struct mipless_check check;
	struct mipless_check_bo bos[JOB_BUFFERS];
	u32 words[JOB_WORDS];
	u32 patched[JOB_WORDS];
	u32 relocs[32];
} job;

/*
 * The state for a 64x32 target with depth and a 32x32 texture, each just fitting
 * its buffer; but for the register @left_out, if that is not 0.
 */
void job_begin(u32 left_out);
void job_word(u32 word);
void job_put(u32 reg, u32 value);
void job_point(u32 reg, u32 bo, u32 value);
/* A packet of random values. Returns where they are. */
u32 *job_burst(u32 reg, u32 count);
int job_check(const struct mipless_checker *checker);

#endif
