// SPDX-License-Identifier: MIT
/* Work for a Rage, while tests/vm/test_mach64.py watches the model's meter. */

#include "../igt/lib/stream.h"
#include "chips/mach64/ragepro_regs.h"

#define JOBS	40

/* Each triangle covers 64 pixels, and takes the model about as long as a small one takes a card. */
static void run_jobs(unsigned int triangles)
{
	struct surface target = surface_create(open_render(0), 8, 8, MIPLESS_DOMAIN_COLOR);
	struct stream *stream = stream_fill(&target, GREEN);

	for (unsigned int i = 0; i < (triangles - 1) * RAGEPRO_TRIANGLE_WORDS; i++)
		stream_word(stream, stream->words[stream->length - RAGEPRO_TRIANGLE_WORDS]);
	for (unsigned int i = 0; i < JOBS; i++)
		submit(stream);
	expect_color(&target, whole(&target), GREEN);
}

static void full_jobs(void)
{
	run_jobs(2000);
}

static void short_jobs(void)
{
	run_jobs(500);
}

const struct subtest subtests[] = {
	{ "full-jobs", full_jobs },
	{ "short-jobs", short_jobs },
	{ 0 }
};
