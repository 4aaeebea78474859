// SPDX-License-Identifier: MIT
/* What the self-test's report says of the machine and of the module, and how it gets out. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/klog.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/utsname.h>
#include <termios.h>
#include <unistd.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "selftest.h"

/* From syslog(2). */
#define LOG_READ_ALL	3
#define LOG_SIZE	10
#define LOG_LINES	30
#define TIMED_FRAMES	8

static double pause_seconds;

/* A step may freeze the machine, so its name must be on the disk or the wire first. */
static void deliver(void)
{
	fflush(stdout);
	if (isatty(STDOUT_FILENO))
		tcdrain(STDOUT_FILENO);
	else
		fdatasync(STDOUT_FILENO);
	if (pause_seconds)
		usleep(1e6 * pause_seconds);
}

void begin_step(const char *name)
{
	printf("%-*s", STEP_COLUMNS, name);
	deliver();
}

/* What follows @key and any colon on the first line that starts so, or NULL. */
static char *read_line(const char *path, const char *key)
{
	FILE *file = fopen(path, "re");
	char *line = NULL, *found = NULL;
	size_t size = 0;

	while (file && !found && getline(&line, &size, file) > 0) {
		const char *value;

		if (strncmp(line, key, strlen(key)) != 0)
			continue;
		value = line + strlen(key);
		value += strspn(value, "\t :");
		found = make_printable(xasprintf("%.*s", (int)strcspn(value, "\n"), value));
	}
	free(line);
	if (file)
		fclose(file);
	return found;
}

static bool line_has(const char *path, const char *key, const char *word)
{
	char *line = read_line(path, key);
	bool has = line && strstr(line, word);

	free(line);
	return has;
}

/* 86Box runs a real board's BIOS and gives no sign of itself, so it has to be named. */
const char *emulator_name(void)
{
	const char *name = getenv("MIPLESS_EMULATOR");

	if (name && *name)
		return name;
	if (line_has("/sys/class/dmi/id/sys_vendor", "", "QEMU"))
		return "QEMU";
	if (line_has("/sys/class/dmi/id/bios_vendor", "", "Bochs"))
		return "Bochs";
	return line_has("/proc/cpuinfo", "flags", " hypervisor") ? "a hypervisor" : NULL;
}

void selftest_announce(const struct options *options)
{
	char *processor = read_line("/proc/cpuinfo", "model name");
	struct utsname system = { };

	setlinebuf(stdout);
	pause_seconds = options->pause_seconds;
	uname(&system);
	printf("mipless:     %s, on Linux %s %s\n", tool_version, system.release, system.machine);
	printf("processor:   %s\n", processor ?: "unknown");
	free(processor);
	/* A failure goes to standard error, so this line must be whole. */
	puts("Opening the card.");
	deliver();
}

void print_board(int fd)
{
	drmDevicePtr device;

	if (drmGetDevice2(fd, DRM_DEVICE_GET_PCI_REVISION, &device))
		return;
	if (device->bustype == DRM_BUS_PCI)
		printf("board:       %04x:%04x, revision %02x\n",
		       device->deviceinfo.pci->subvendor_id, device->deviceinfo.pci->subdevice_id,
		       device->deviceinfo.pci->revision_id);
	drmFreeDevice(&device);
}

static int wait_frames(int fd, unsigned int frames, unsigned int *sequence, double *seconds)
{
	drmVBlank vblank = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = frames } };
	int error = drmWaitVBlank(fd, &vblank);

	*sequence = vblank.reply.sequence;
	*seconds = vblank.reply.tval_sec + vblank.reply.tval_usec / 1e6;
	return error;
}

static void time_frames(int fd, const drmModeModeInfo *mode)
{
	unsigned int first, last;
	double start, end;

	if (wait_frames(fd, 1, &first, &start) || wait_frames(fd, TIMED_FRAMES, &last, &end))
		printf("not measured: %s\n", strerror(errno));
	else
		printf("%.1f Hz, where %ux%u should have %.1f\n", (last - first) / (end - start),
		       mode->hdisplay, mode->vdisplay,
		       1e3 * mode->clock / mode->htotal / mode->vtotal);
}

/* A wrong guess at the crystal shows in the rate, and the counters tell how vblanks came. */
static void print_refresh(int card)
{
	char *node = drmGetPrimaryDeviceNameFromFd(card);
	drmModeRes *resources;
	drmModeCrtc *crtc;
	int fd;

	begin_step("refresh rate");
	fd = node ? open(node, O_RDWR | O_CLOEXEC) : -1;
	free(node);
	if (fd < 0) {
		puts("not measured: the card's primary node cannot be opened");
		return;
	}

	/* The first to open the node becomes its master, and would hold up the console. */
	drmDropMaster(fd);
	resources = drmModeGetResources(fd);
	crtc = resources && resources->count_crtcs ? drmModeGetCrtc(fd, resources->crtcs[0]) : NULL;
	if (crtc && crtc->mode_valid)
		time_frames(fd, &crtc->mode);
	else
		puts("not measured: the display is off");
	drmModeFreeCrtc(crtc);
	drmModeFreeResources(resources);
	close(fd);
}

/* A file of "name: value" lines, on one line. */
static void print_counters(unsigned int minor, const char *name)
{
	char *path = xasprintf("/sys/kernel/debug/dri/%u/%s", minor, name);
	char key[64], value[128];
	FILE *file;

	printf("%s:", name);
	file = fopen(path, "re");
	if (!file)
		printf(" not read, as that takes root and debugfs: %s", strerror(errno));
	while (file && fscanf(file, " %63[^:]: %127[^\n]", key, value) == 2)
		if (strcmp(key, "buffer") != 0)
			printf(" %s=%s", key, value);
	putchar('\n');
	if (file)
		fclose(file);
	free(path);
}

/* The module's first lines say what it found, and what it does without. */
static void print_log(void)
{
	int size = klogctl(LOG_SIZE, NULL, 0);
	char *log = xcalloc(size > 0 ? size + 1 : 1, 1), *rest = log, *line;
	unsigned int count = 0;

	if (size < 0 || klogctl(LOG_READ_ALL, log, size) < 0)
		printf("log: not read, as that takes root: %s\n", strerror(errno));
	while ((line = strsep(&rest, "\n"))) {
		line = strstr(line, "] mipless ");
		if (line && count++ < LOG_LINES)
			printf("log: %s\n", make_printable(line + 2));
	}
	if (count > LOG_LINES)
		printf("log: and %u more lines\n", count - LOG_LINES);
	free(log);
}

void print_module(int fd)
{
	static const char *const files[] = { "ring", "vblank", "memory" };
	struct stat node = { };

	print_refresh(fd);
	/* The ring's file reads the chip's registers. */
	puts("Reading the module's counters.");
	deliver();
	fstat(fd, &node);
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		print_counters(minor(node.st_rdev), files[i]);
	print_log();
}
