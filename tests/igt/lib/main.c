// SPDX-License-Identifier: MIT

#include "client.h"

static void run(const struct subtest *subtest)
{
	if (!__igt_run_subtest(subtest->name, __FILE__, __LINE__))
		return;

	/* Passing and failing both end in a jump back to here. */
	if (!sigsetjmp(igt_subtest_jmpbuf, 1)) {
		/* libigt takes the console away, but users run beside it. */
		bind_fbcon(true);
		subtest->run();
		igt_success();
	}
	close_all();
}

int main(int argc, char **argv)
{
	const struct subtest *subtest;

	igt_subtest_init_parse_opts(&argc, argv, NULL, NULL, NULL, NULL, NULL);
	for (subtest = subtests; subtest->name; subtest++)
		run(subtest);
	igt_exit();
}
