// SPDX-License-Identifier: MIT
/*
 * Makes the first allocation or user copy in a system call fail, then the second, and so on until
 * the call gets through. The kernel's own checks judge what each failure leaves behind.
 */

#include <glob.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../igt/lib/display.h"

#define FBDEV	"/sys/module/drm_kms_helper/parameters/fbdev_emulation"
#define SIDE	64

static struct {
	int knob;
	unsigned int nth, refusals;
	bool injected;
} fault;

static void arm(void)
{
	char text[16];
	int length = snprintf(text, sizeof(text), "%u", fault.nth);

	igt_assert_eq(pwrite(fault.knob, text, length, 0), length);
}

/* The failure may strike one of these two calls instead, which disarms it too. */
static bool disarm(bool worked)
{
	char left[16];

	fault.injected = pread(fault.knob, left, sizeof(left), 0) > 0 && left[0] == '0';
	igt_assert(pwrite(fault.knob, "0", 1, 0) == 1 || errno == EFAULT);
	igt_assert_f(worked || fault.injected, "it failed by itself in round %u\n", fault.nth);
	fault.refusals += !worked;

	return worked;
}

#define DESPITE_FAULT(worked)	(arm(), disarm(worked))
/* A call that was refused must work the next time. */
#define IN_TWO_TRIES(worked)	igt_assert(DESPITE_FAULT(worked) || (worked))

static void sweep(void (*round)(void))
{
	fault.knob = open("/proc/thread-self/fail-nth", O_RDWR);
	igt_assert(fault.knob >= 0);
	fault.nth = 0;
	fault.refusals = 0;
	do {
		fault.nth++;
		round();
		close_all();
	} while (fault.injected);
	close(fault.knob);

	printf("%u failures injected, %u calls refused\n", fault.nth - 1, fault.refusals);
	igt_assert(fault.refusals);
	expect_working(open_render(0));
}

static struct surface square(int fd, u32 domain)
{
	return surface_create(fd, SIDE, SIDE, domain);
}

static void open_round(void)
{
	int fd;

	IN_TWO_TRIES((fd = open("/dev/dri/renderD128", O_RDWR)) >= 0);
	get_param(fd, MIPLESS_PARAM_CHIP);
	close(fd);
}

/* A charge that a failure did not give back would leave no room for the last buffer. */
static void create_round(void)
{
	struct drm_mipless_gem_create args = { .size = 3ULL * PAGE };
	int fd = open_render(0);

	DESPITE_FAULT(!try_ioctl(fd, DRM_IOCTL_MIPLESS_GEM_CREATE, &args));
	/* Handles count from 1, and the reply with this one may have been lost. */
	drmCloseBufferHandle(fd, 1);
	gem_create(fd, get_param(fd, MIPLESS_PARAM_MAX_CLIENT_MEMORY), MIPLESS_DOMAIN_COLOR);
}

static void map_round(void)
{
	struct surface target = square(open_render(0), MIPLESS_DOMAIN_COLOR), again = target;
	off_t offset = (off_t)gem_info(target.fd, target.handle).mmap_offset;
	/* Far from any other, so that the mapping needs page tables of its own. */
	void *place = (void *)0x70000000;
	size_t size = (size_t)SIDE * SIDE * 2;

	sync_status(target.fd, fill(&target, RED));
	IN_TWO_TRIES((again.pixels = mmap(place, size, PROT_READ, MAP_SHARED, target.fd, offset)) ==
		     place && color_at(&again, 0, 0) == RED);
	expect_color(&again, whole(&again), RED);
	munmap(place, size);
}

static void submit_round(void)
{
	int fd = open_render(0);
	struct surface target = square(fd, MIPLESS_DOMAIN_COLOR);
	struct surface texture = square(fd, MIPLESS_DOMAIN_TEXTURE0);
	struct surface shared = surface_share(&target, open_render(0));
	u32 earlier = fill(&shared, RED), before = fill(&target, BLUE);
	struct stream *stream = stream_begin(fd);
	struct drm_mipless_submit args;

	paint_pattern(&texture, 1);
	stream_draw(stream, &(struct draw) { &target, whole(&target), .texture = &texture });
	args = stream_args(stream);
	args.in_sync = before;
	args.out_sync = sync_create(fd);
	IN_TWO_TRIES(!try_ioctl(fd, DRM_IOCTL_MIPLESS_SUBMIT, &args));

	igt_assert_eq(sync_status(fd, args.out_sync), 1);
	igt_assert_eq(sync_status(shared.fd, earlier), 1);
	expect_pattern(&target, 1);
}

static void export_round(void)
{
	struct surface ours = square(open_render(0), MIPLESS_DOMAIN_COLOR);
	int dmabuf, lowest = dup(ours.fd);

	close(lowest);
	IN_TWO_TRIES(!drmPrimeHandleToFD(ours.fd, ours.handle, DRM_RDWR, &dmabuf));
	close(dmabuf);
	/* The first try may have made a file, and failed only to say so. */
	if (dmabuf != lowest)
		close(lowest);
}

static void import_round(void)
{
	struct surface ours = square(open_render(1), MIPLESS_DOMAIN_COLOR), theirs = ours;
	int dmabuf;

	fill(&ours, RED);
	theirs.fd = open_render(0);
	igt_assert_eq(drmPrimeHandleToFD(ours.fd, ours.handle, DRM_RDWR, &dmabuf), 0);
	IN_TWO_TRIES(!drmPrimeFDToHandle(theirs.fd, dmabuf, &theirs.handle));
	close(dmabuf);

	expect_color(&ours, whole(&ours), RED);
	fill(&theirs, GREEN);
	expect_color(&ours, whole(&ours), GREEN);
}

/* The display stays open from round to round, which saves two changes of mode in each. */
static struct display display;
static u32 frames[2];

static void keep_display(void)
{
	struct surface plain, wide;

	display = display_open(640, 480);
	display.fd = dup(display.fd);
	plain = display_show(&display, RED);
	wide = surface_create(display.fd, 2 * 640 + 1, 480, MIPLESS_DOMAIN_COLOR);
	wide.width = 2 * 640;
	/* No chip scans out from this offset, so the frame needs a copy. */
	wide.offset = 2;
	frames[0] = add_fb(&plain);
	frames[1] = add_fb_as(&wide, DRM_FORMAT_XRGB8888);
}

static void set_mode_round(void)
{
	igt_assert_eq(try_set_mode(&display, frames[0], 0, 0), 0);
	IN_TWO_TRIES(!try_set_mode(&display, frames[1], 0, 0));
}

static void damage_round(void)
{
	drmModeClip clip = { 8, 8, 16, 16 };

	IN_TWO_TRIES(!drmModeDirtyFB(display.fd, frames[1], &clip, 1));
}

static void connector_round(void)
{
	struct drm_mode_get_connector args = { .connector_id = display.connector };

	DESPITE_FAULT(!try_ioctl(display.fd, DRM_IOCTL_MODE_GETCONNECTOR, &args));
}

static char card[16];
static bool bound;

static bool tell_driver(const char *path, bool with_fault)
{
	int file = open(path, O_WRONLY);
	bool worked;

	igt_assert(file >= 0);
	if (with_fault)
		worked = DESPITE_FAULT(write(file, card, strlen(card)) > 0);
	else
		worked = write(file, card, strlen(card)) > 0;
	close(file);

	return worked;
}

static void probe_round(void)
{
	if (bound)
		igt_assert(tell_driver(DRIVER "/unbind", false));
	bound = tell_driver(DRIVER "/bind", true);
}

/* The DRM core must not see this option change while a card is bound. */
static void unbind_and_set_console(char on)
{
	close_all();
	igt_assert(tell_driver(DRIVER "/unbind", false));
	shell("echo %c >" FBDEV, on);
}

static void opening(void)
{
	sweep(open_round);
}

static void creating(void)
{
	set_option("client_mb", 1);
	sweep(create_round);
	set_option("client_mb", 0);
}

static void mapping(void)
{
	sweep(map_round);
}

static void submitting(void)
{
	sweep(submit_round);
}

static void sharing(void)
{
	sweep(export_round);
	sweep(import_round);
}

static void showing(void)
{
	keep_display();
	sweep(set_mode_round);
	sweep(damage_round);
	sweep(connector_round);
	igt_assert_eq(try_set_mode(&display, frames[0], 0, 0), 0);
	expect_on_screen(&display, 639, 479, RED);
	close(display.fd);
}

static void probing(void)
{
	glob_t found;

	igt_assert_eq(glob(DRIVER "/0000:*", 0, NULL, &found), 0);
	snprintf(card, sizeof(card), "%s", strrchr(found.gl_pathv[0], '/') + 1);
	globfree(&found);
	/* Starting a console would be most of each round, and none of that code is the driver's. */
	unbind_and_set_console('N');
	sweep(probe_round);
	unbind_and_set_console('Y');
	igt_assert(tell_driver(DRIVER "/bind", false));
}

const struct subtest subtests[] = {
	{ "open", opening },
	{ "create", creating },
	{ "map", mapping },
	{ "submit", submitting },
	{ "prime", sharing },
	{ "display", showing },
	{ "probe", probing },
	{ 0 }
};
