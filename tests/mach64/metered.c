// SPDX-License-Identifier: MIT
/* Work for a Rage, while tests/vm/test_mach64.py watches the model's meter. */

#include <unistd.h>

#include "../igt/lib/display.h"
#include "chips/mach64/ragepro_regs.h"

#define TRIANGLES	160000
#define FLIPS		40

/* Each triangle covers 64 pixels, and takes the model about as long as a small one takes a card. */
static void run_jobs(unsigned int triangles)
{
	struct surface target = surface_create(open_render(0), 8, 8, MIPLESS_DOMAIN_COLOR);
	struct stream *stream = stream_fill(&target, GREEN);

	for (unsigned int i = 0; i < (triangles - 1) * RAGEPRO_TRIANGLE_WORDS; i++)
		stream_word(stream, stream->words[stream->length - RAGEPRO_TRIANGLE_WORDS]);
	for (unsigned int i = 0; i < TRIANGLES / triangles; i++)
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

/* They are asked for all over the frame, and none may take longer than the frame's end. */
static void flips(void)
{
	struct display display = display_open(640, 480);
	struct surface front = display_show(&display, RED);
	struct surface back = surface_create(display.fd, 640, 480, MIPLESS_DOMAIN_COLOR);
	u32 fbs[] = { add_fb(&back), add_fb(&front) };
	unsigned int frame;

	flip(&display, fbs[0]);
	flip(&display, fbs[1]);
	frame = wait_vblank(display.fd);
	for (unsigned int i = 0; i < FLIPS; i++) {
		usleep(i * 250);
		igt_assert_eq(flip(&display, fbs[i % 2]), ++frame);
	}
}

const struct subtest subtests[] = {
	{ "full-jobs", full_jobs },
	{ "short-jobs", short_jobs },
	{ "flips", flips },
	{ 0 }
};
