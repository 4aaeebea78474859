/* SPDX-License-Identifier: MIT */
/* One stream and its buffers, for a checker to judge. */
#ifndef MIPLESS_TEST_JOB_H
#define MIPLESS_TEST_JOB_H

#include "check/mipless_check.h"
#include "unit.h"

#define JOB_WORDS	1024

enum { JOB_COLOR, JOB_DEPTH, JOB_TEXTURE, JOB_BUFFERS };

extern struct test_job {
	struct mipless_check check;
	struct mipless_check_bo bos[JOB_BUFFERS];
	u32 words[JOB_WORDS];
	u32 patched[JOB_WORDS];
	u32 relocs[64];
} job;

/* No words, and buffers just large enough for 64x32 pixels with depth and 32x32 texels. */
void job_reset(void);
void job_word(u32 word);
/* The next address in the stream points into this buffer. */
void job_reloc(u32 bo);
/* Checks a copy of the stream so far. */
int job_check(const struct mipless_checker *checker);

#endif
