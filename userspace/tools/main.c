// SPDX-License-Identifier: MIT
#include <errno.h>
#include <signal.h>
#include <string.h>

#include "tool.h"

static int open_simulator(const struct options *options, struct mipless_device **device)
{
	unsigned int flags = options->command == COMMAND_BENCH ? MIPLESS_SIM_NO_MODEL : 0;
	size_t length = strcspn(options->sim, ":");
	bool known = false;
	char *chips = NULL;
	const char *name;
	int error;

	for (unsigned int i = 0; (name = mipless_chip_name(i)); i++) {
		known |= strlen(name) == length && !strncmp(name, options->sim, length);
		list_append(&chips, name);
	}
	if (!known)
		warnx("--sim must be one of %s, not '%s'", chips, options->sim);
	free(chips);
	if (!known)
		return EXIT_USAGE;

	error = mipless_device_simulate(options->sim, flags, device);
	return error == -EINVAL ? misuse("--sim: %s", mipless_error()) : check(error);
}

static int open_card(const char *node, struct mipless_device **device)
{
	int error = mipless_device_open(node, device);

	if (error == -ENODEV && !node)
		return fail("no card found: load the module (modprobe mipless) or use --sim %s",
			    mipless_chip_name(0));
	if (error)
		return fail("%s; without a card, use --sim %s", mipless_error(),
			    mipless_chip_name(0));
	return 0;
}

int main(int argc, char **argv)
{
	static int (*const commands[])(struct mipless_device *, const struct options *) = {
		[COMMAND_INFO] = command_info,
		[COMMAND_RENDER] = command_draw,
		[COMMAND_BENCH] = command_draw,
		[COMMAND_SELFTEST] = command_selftest,
	};
	struct mipless_device *device;
	struct options options;
	int status;

	/* A file size limit must fail the write, so that the partial file is removed. */
	signal(SIGXFSZ, SIG_IGN);

	options_parse(&options, argc, argv);
	if (options.command == COMMAND_SELFTEST)
		selftest_announce(&options);
	status = options.sim ? open_simulator(&options, &device) :
			       open_card(options.device, &device);
	if (status)
		return status;

	status = commands[options.command](device, &options);
	mipless_device_close(device);
	if (fflush(stdout) || ferror(stdout))
		return fail("cannot write to standard output");
	return status;
}
