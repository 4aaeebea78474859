// SPDX-License-Identifier: MIT
/*
 * libFuzzer's entry points.
 *
 *	fuzzer --chip=SPEC [--waive=REASON] [libFuzzer's options] [input files]
 */

#include <stdio.h>
#include <stdlib.h>

#include "fuzz.h"
#include "runtime.h"

/* A mutation that is refused gets so many more tries. */
#define RETRIES		2
/* One mutation in so many starts again from a seed. */
#define RESTART		24
/* One input in so many may keep trapezoids of thousands of rows. */
#define TALL		16
/* Accesses beyond which an input is too slow to build on. */
#define CHEAP_ACCESSES	8192

static struct {
	unsigned long long streams, accepted, drew, at_edge;
	const char *refusal;
} tally;

/* The last input that drew cheaply. Mutating it again and again goes far from the seeds. */
static struct fuzz_input walker;

/* The Voodoo's buffers come and go with each input, and fresh pages for them cost too much. */
__attribute__((__visibility__("default"))) const char *__asan_default_options(void)
{
	return "quarantine_size_mb=1:malloc_context_size=0";
}

static void report(void)
{
	printf("%s: %llu streams, %llu accepted, %llu drew, %llu touched a buffer's last byte\n",
	       fuzz_card.spec, tally.streams, tally.accepted, tally.drew, tally.at_edge);
	if (tally.streams == 1 && tally.refusal)
		printf("refused: %s\n", tally.refusal);
}

static const char *option(int argc, char **argv, const char *name)
{
	for (int i = 1; i < argc; i++)
		if (!strncmp(argv[i], name, strlen(name)))
			return argv[i] + strlen(name);

	return NULL;
}

/*
 * libFuzzer runs an input again if more was allocated than freed meanwhile, by
 * any thread, so the counts would depend on timing. Leaks are still found at exit.
 */
static void run_each_input_once(int *argc, char ***argv)
{
	static char **longer;

	longer = calloc(*argc + 2, sizeof(*longer));
	if (!longer)
		abort();
	memcpy(longer, *argv, *argc * sizeof(*longer));
	longer[(*argc)++] = (char *)"-detect_leaks=0";
	*argv = longer;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const char *spec = option(*argc, *argv, "--chip=");

	if (!spec) {
		fprintf(stderr, "usage: fuzzer --chip=CHIP [--waive=REASON] [-runs=N] [FILE...]\n");
		exit(2);
	}
	fuzz_open(spec, option(*argc, *argv, "--waive="));
	run_each_input_once(argc, argv);
	atexit(report);

	return 0;
}

static bool parse(struct fuzz_input *input, const u8 *data, size_t size)
{
	if (size < offsetof(struct fuzz_input, words) || size > sizeof(*input))
		return false;
	memcpy(input, data, size);

	return input->bo_count <= FUZZ_BOS && fuzz_input_size(input) == size;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const struct fuzz_verdict *verdict;
	const struct mipless_check *check;
	struct fuzz_input input;

	/* libFuzzer starts from one byte, and gives up unless that reaches the checker. */
	if (!parse(&input, data, size)) {
		fuzz_check(&(struct fuzz_input){ 0 });
		return 0;
	}

	check = fuzz_check(&input);
	tally.streams++;
	tally.refusal = check->error;
	if (check->error)
		return 0;

	verdict = fuzz_judge(check);
	tally.accepted++;
	tally.drew += verdict->writes > 0;
	tally.at_edge += verdict->at_edge;
	if (verdict->writes && verdict->reads + verdict->writes < CHEAP_ACCESSES)
		memcpy(&walker, &input, size);

	return 0;
}

size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed)
{
	struct fuzz_input parent, child;

	if (!walker.length) {
		fuzz_make_seeds();
		walker = *fuzz_seed();
	}

	fuzz_random_seed(seed);
	if (!fuzz_below(RESTART))
		parent = *fuzz_seed();
	else if (fuzz_below(4) || !parse(&parent, data, size))
		parent = walker;

	for (int tries = 0; tries <= RETRIES; tries++) {
		memcpy(&child, &parent, fuzz_input_size(&parent));
		do
			fuzz_mutate(&child);
		while (!fuzz_below(3));
		if (!fuzz_below(8))
			fuzz_fit(&child);
		if (tries < RETRIES && !fuzz_check(&child)->error)
			break;
	}

	if (fuzz_below(TALL))
		fuzz_shorten(&child);
	if (fuzz_input_size(&child) > max_size)
		return size;
	memcpy(data, &child, fuzz_input_size(&child));

	return fuzz_input_size(&child);
}
