// SPDX-License-Identifier: MIT

#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "lib/display.h"

static void reload(const char *options)
{
	close_all();
	shell("rmmod mipless && ! test -e /dev/dri/card0 && modprobe mipless %s", options);
}

static void reload_and_draw(int rounds)
{
	while (rounds--) {
		reload("");
		expect_working(open_render(0));
	}
	expect_console();
}

static void reloads(void)
{
	reload_and_draw(3);
}

/* A mapping, a claim on the bus or a thread that each round left behind would add 100 lines. */
static void hundred_reloads(void)
{
	const char *lines = "$( (cat /proc/vmallocinfo /proc/iomem /proc/ioports; ps) | wc -l)";

	shell("echo %s >/tmp/lines", lines);
	reload_and_draw(100);
	shell("test %s -lt $(($(cat /tmp/lines) + 100))", lines);
}

static void refused_while_open(void)
{
	int fd = open_render(0);

	shell("! rmmod mipless");
	expect_working(fd);
}

/* On a busy host, the driver may see that a job is done before its interrupt arrives. */
static void expect_interrupt(const struct surface *surface)
{
	for (int i = 0; i < 20 && !counter(surface->fd, "ring", "irqs"); i++)
		igt_assert_eq(sync_status(surface->fd, submit(stream_slow_fill(surface, GREEN))),
			      1);
	igt_assert(counter(surface->fd, "ring", "irqs"));
}

/* The counters show that the work went the way that the features claim. */
static void draws_with(const char *options, u32 without)
{
	struct display display;
	struct surface front;
	u32 features;

	reload("");
	features = get_param(open_render(0), MIPLESS_PARAM_FEATURES) & ~without;
	if (without)
		reload(options);

	display = display_open(640, 480);
	front = display_show(&display, RED);
	igt_assert_eq(get_param(front.fd, MIPLESS_PARAM_FEATURES), features);
	submit(stream_slow_fill(&front, GREEN));
	flip(&display, add_fb(&front));
	expect_on_screen(&display, 639, 479, GREEN);

	igt_assert(counter(front.fd, "ring",
			   features & MIPLESS_FEATURE_DMA ? "dma_words" : "pio_words"));
	/* Some chips' engines interrupt only for DMA, and the Rage Pro's never does. */
	if (!(features & MIPLESS_FEATURE_IRQ) || chip_of(front.fd)->family == MIPLESS_CHIP_RAGEPRO)
		igt_assert_eq(counter(front.fd, "ring", "irqs"), 0);
	else if (features & MIPLESS_FEATURE_DMA)
		expect_interrupt(&front);
	expect_vblank_from(front.fd, features & MIPLESS_FEATURE_IRQ ? "irqs" : "polled", 0);

	set_hang_ms(200);
	shell("rig-set hang=1");
	igt_assert_eq(sync_status(front.fd, submit(stream_slow_fill(&front, RED))), -ETIMEDOUT);
	expect_working(front.fd);
	if (without)
		reload("");
}

static void option_none(void)
{
	draws_with("", 0);
}

static void option_pio(void)
{
	draws_with("pio=1", MIPLESS_FEATURE_DMA);
}

static void option_poll(void)
{
	draws_with("poll=1", MIPLESS_FEATURE_IRQ);
}

static void fence_outlives_module(void)
{
	struct surface target = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	u32 sync = fill(&target, RED);
	int file;

	igt_assert_eq(drmSyncobjExportSyncFile(target.fd, sync, &file), 0);
	/* Unloading would fail a job that is still running. */
	igt_assert_eq(sync_status(target.fd, sync), 1);
	close_all();
	shell("rmmod mipless");
	igt_assert_eq(fence_info(file).status, 1);
	close(file);
	shell("modprobe mipless");
}

/* With a picture on the screen, a job stuck on the chip and another queued behind it. */
static void unbind_while_busy(void)
{
	struct display display = display_open(640, 480);
	struct surface front = display_show(&display, GREEN);
	struct surface target = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	unsigned long jobs = counter(target.fd, "ring", "jobs");
	struct stream *stream;
	drmDevice *device;
	char name[16];
	int file;

	igt_assert_eq(drmGetDevice2(display.fd, 0, &device), 0);
	snprintf(name, sizeof(name), "%04x:%02x:%02x.%u", device->businfo.pci->domain,
		 device->businfo.pci->bus, device->businfo.pci->dev, device->businfo.pci->func & 7);
	drmFreeDevice(&device);

	set_hang_ms(60000);
	shell("rig-set hang=1");
	stream = stream_fill(&target, RED);
	submit(stream);
	igt_assert_eq(drmSyncobjExportSyncFile(target.fd, submit(stream), &file), 0);
	wait_until_started(target.fd, jobs);
	shell("echo %s >" DRIVER "/unbind", name);

	igt_assert_eq(poll(&(struct pollfd) { file, POLLIN, 0 }, 1, -1), 1);
	igt_assert_eq(fence_info(file).status, -ENODEV);
	close(file);
	igt_assert_eq(try_submit(stream), -ENODEV);
	expect_color(&front, whole(&front), GREEN);
	expect_dark();

	/* The old mappings no longer reach the card, though it has a driver again. */
	shell("echo %s >" DRIVER "/bind", name);
	paint_pattern(&front, 1);
	paint_pattern(&target, 2);
	shell("rig-set see=$(head -n 1 /sys/bus/pci/devices/%s/drm/card*/card*/modes),%s", name,
	      "320,240,000000");
	expect_pattern(&front, 1);
	expect_pattern(&target, 2);

	/* The card gets its old number back once the last file is closed. */
	close_all();
	shell("echo %s >" DRIVER "/unbind && echo %s >" DRIVER "/bind", name, name);
	expect_working(open_render(0));
	expect_console();
}

/* With a job running, and with colours, texels and depths that only the card holds. */
static void sleeps(const char *how)
{
	struct display display = display_open(640, 480);
	struct surface front = display_show(&display, RED);
	struct surface target = surface_create(front.fd, 64, 64, MIPLESS_DOMAIN_COLOR);
	struct surface texture = surface_create(front.fd, 64, 64, MIPLESS_DOMAIN_TEXTURE0);
	struct surface depth = surface_create(front.fd, 64, 64, MIPLESS_DOMAIN_DEPTH);
	struct draw near = { &target, whole(&target), .texture = &texture, .depth = &depth };
	struct draw far = { &target, whole(&target), .color = RED, .depth = &depth, .z = 1000 };
	struct stream *stream = stream_begin(front.fd);
	u32 last;

	paint_pattern(&texture, 5);
	near.z = 30000;
	stream_draw(stream, &near);
	submit(stream);
	last = submit(stream_slow_fill(&front, GREEN));

	shell("cd /sys/power && %s", how);
	igt_assert_eq(sync_status(front.fd, last), 1);
	expect_on_screen(&display, 639, 479, GREEN);

	stream = stream_begin(front.fd);
	stream_draw(stream, &far);
	submit(stream);
	expect_pattern(&target, 5);
	fill(&target, BLUE);
	blit(&target, &texture);
	expect_pattern(&target, 5);
	flip(&display, add_fb(&front));
	igt_assert_eq(get_param(front.fd, MIPLESS_PARAM_FAILED_JOBS), 0);
}

/* The kernel's test mode suspends and resumes every device, with no sleep between. */
static void suspend_and_resume(void)
{
	shell("echo 0 >/sys/module/suspend/parameters/pm_test_delay");
	sleeps("echo devices >pm_test && echo freeze >state && echo none >pm_test");
}

/* The card comes back as at power-on, and no BIOS runs. A new probe must find it as before. */
static void suspend_without_power(void)
{
	u64 size = get_param(open_render(0), MIPLESS_PARAM_MEMORY_SIZE);

	sleeps("echo deep >mem_sleep && echo mem >state");
	reload_and_draw(1);
	igt_assert_eq(get_param(open_render(0), MIPLESS_PARAM_MEMORY_SIZE), size);
}

const struct subtest subtests[] = {
	{ "reloads", reloads },
	{ "hundred-reloads", hundred_reloads },
	{ "refused-while-open", refused_while_open },
	{ "option-none", option_none },
	{ "option-pio", option_pio },
	{ "option-poll", option_poll },
	{ "fence-outlives-module", fence_outlives_module },
	{ "unbind-while-busy", unbind_while_busy },
	{ "suspend-and-resume", suspend_and_resume },
	{ "suspend-without-power", suspend_without_power },
	{ 0 }
};
