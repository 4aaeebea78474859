// SPDX-License-Identifier: MIT

#include "job.h"

struct test_job job;

void job_reset(void)
{
	memset(&job, 0, sizeof(job));
	job.check = (struct mipless_check){ job.patched, 0, job.relocs, 0, job.bos, JOB_BUFFERS };
	for (u32 i = 0; i < JOB_BUFFERS; i++)
		job.bos[i] = (struct mipless_check_bo){
			.address = 0x10000 * (i + 1),
			.size = i == JOB_TEXTURE ? 2048 : 4096,
			.writable = i != JOB_TEXTURE,
		};
}

void job_word(u32 word)
{
	assert_true(job.check.length < JOB_WORDS);
	job.words[job.check.length++] = word;
}

void job_reloc(u32 bo)
{
	assert_true(job.check.reloc_count < ARRAY_SIZE(job.relocs));
	job.relocs[job.check.reloc_count++] = bo;
}

int job_check(const struct mipless_checker *checker)
{
	/* All of it, so that a checker that reads past a cut finds words that it accepts. */
	memcpy(job.patched, job.words, sizeof(job.words));

	return mipless_check_stream(checker, &job.check);
}
