// SPDX-License-Identifier: MIT

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/display.h"

#define HANG_MS	300
#define QUEUED	8
#define DUMPS	"/sys/class/devcoredump/devcd*/data"

/* The innocent client's job is queued behind the hung one, and the screen stays lit. */
static void recovers_from(const char *failure, int rounds)
{
	struct display display = display_open(640, 480);
	struct surface guilty = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	struct surface innocent = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	u64 resets = get_param(guilty.fd, MIPLESS_PARAM_RESET_COUNT);
	struct surface front = display_show(&display, BLUE);
	int round;

	set_hang_ms(HANG_MS);
	for (round = 0; round < rounds; round++) {
		unsigned long jobs = counter(front.fd, "ring", "jobs");
		u32 hung, queued;

		shell("rig-set %s=1", failure);
		hung = fill(&guilty, RED);
		wait_until_started(front.fd, jobs);
		queued = fill(&innocent, GREEN + round);

		igt_assert_eq(sync_status(guilty.fd, hung), -ETIMEDOUT);
		igt_assert_eq(sync_status(innocent.fd, queued), 1);
		expect_color(&innocent, whole(&innocent), GREEN + round);
	}
	igt_assert_eq(get_param(guilty.fd, MIPLESS_PARAM_FAILED_JOBS), rounds);
	igt_assert_eq(get_param(innocent.fd, MIPLESS_PARAM_FAILED_JOBS), 0);
	igt_assert_eq(get_param(guilty.fd, MIPLESS_PARAM_HUNG_JOBS), rounds);
	igt_assert_eq(get_param(innocent.fd, MIPLESS_PARAM_HUNG_JOBS), 0);
	igt_assert_eq(get_param(innocent.fd, MIPLESS_PARAM_RESET_COUNT), resets + rounds);

	expect_working(guilty.fd);
	flip(&display, add_fb(&front));
	expect_on_screen(&display, 0, 0, BLUE);
}

static void wedged_engine(void)
{
	recovers_from("hang", 1);
}

static void repeated_hangs(void)
{
	recovers_from("hang", 10);
}

static void stuck_fifo(void)
{
	recovers_from("stuck_fifo", 1);
}

static void discard_dumps(void)
{
	shell("for dump in " DUMPS "; do test -e $dump || continue; echo >$dump; %s; done",
	      "while test -e $dump; do usleep 10000; done");
}

static void hang_leaves_a_dump(void)
{
	struct surface target = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	struct stream *stream = stream_fill(&target, RED);

	wait_until_freed(target.fd);
	discard_dumps();
	set_hang_ms(HANG_MS);
	shell("rig-set hang=1");
	igt_assert_eq(sync_status(target.fd, submit(stream)), -ETIMEDOUT);
	wait_until_freed(target.fd);

	shell("cat " DUMPS " >dump");
	shell("grep -qx 'pid: %d' dump", getpid());
	shell("grep -q '^words_fed: [1-9]' dump");
	shell("grep -q '^buffer: .* 8192 domain 0 written$' dump");
	shell("grep -qx 'words: %u' dump", stream->length);
	shell("grep -q '^00000: %08x' dump", stream->words[0]);
	shell("tail -n 1 dump | grep -q '^%05x:'", (stream->length - 1) & ~7U);
	discard_dumps();
}

/* No job reaches the chip, and no buffer its memory, until a later reset works. */
static void failed_reset(void)
{
	struct surface guilty = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	struct surface innocent = surface_create(open_render(0), 64, 64, MIPLESS_DOMAIN_COLOR);
	struct surface later = surface_create(innocent.fd, 64, 64, MIPLESS_DOMAIN_COLOR);
	unsigned long jobs = counter(guilty.fd, "ring", "jobs");
	u32 hung;
	int refused;

	set_hang_ms(HANG_MS);
	shell("rig-set dead=1");
	hung = fill(&guilty, RED);
	wait_until_started(guilty.fd, jobs);
	/* On a busy host the hang may be over by now, and the submission is what fails. */
	refused = try_submit(stream_fill(&innocent, GREEN));
	igt_assert_eq(sync_status(guilty.fd, hung), -ETIMEDOUT);
	wait_until_freed(guilty.fd);
	igt_assert_eq(counter(guilty.fd, "ring", "jobs"), jobs + 1);
	igt_assert_eq(get_param(innocent.fd, MIPLESS_PARAM_FAILED_JOBS), !refused);
	igt_assert_eq(get_param(innocent.fd, MIPLESS_PARAM_HUNG_JOBS), 0);
	igt_assert_eq(try_submit(stream_fill(&later, GREEN)), -EIO);

	shell("rig-set dead=0");
	expect_working(innocent.fd);
}

/*
 * On the ViRGE the job makes progress all the time, and would take 20 seconds. A
 * faster chip might finish before the file is closed, so there it is held instead.
 */
static void job_ends_with_its_file(void)
{
	int file, fd = open_render(0), doomed = open("/dev/dri/renderD128", O_RDWR);
	struct surface target = surface_create(doomed, 512, 512, MIPLESS_DOMAIN_COLOR);
	struct draw draw = { &target, whole(&target), .color = RED };
	struct stream *stream = stream_fill(&target, RED);
	u64 resets = get_param(fd, MIPLESS_PARAM_RESET_COUNT);
	unsigned long jobs = counter(fd, "ring", "jobs");

	set_hang_ms(60000);
	if (stream->chip->family != MIPLESS_CHIP_VIRGE)
		shell("rig-set stuck_fifo=1");
	for (int i = 0; i < 4000; i++)
		stream_draw(stream, &draw);
	igt_assert_eq(drmSyncobjExportSyncFile(doomed, submit(stream), &file), 0);
	wait_until_started(fd, jobs);
	set_hang_ms(100);
	surface_destroy(&target);
	close(doomed);

	wait_until_freed(fd);
	igt_assert_eq(fence_info(file).status, -ECANCELED);
	close(file);
	igt_assert_eq(get_param(fd, MIPLESS_PARAM_RESET_COUNT), resets);
	set_hang_ms(2000);
	expect_working(fd);
}

static void long_job_is_no_hang(void)
{
	struct surface target = surface_create(open_render(0), 512, 512, MIPLESS_DOMAIN_COLOR);
	struct draw draw = { &target, whole(&target), .color = RED };
	struct stream *stream = stream_fill(&target, RED);
	s64 took;

	/* The job grows until it has lasted several times the limit. */
	set_hang_ms(HANG_MS);
	do {
		s64 start;
		int i;

		for (i = 0; i < 200; i++)
			stream_draw(stream, &draw);
		start = now_ns();
		igt_assert_eq(sync_status(target.fd, submit(stream)), 1);
		took = now_ns() - start;
	} while (took < HANG_MS * 3000000LL);
	expect_color(&target, whole(&target), RED);
}

static void lost_interrupt(void)
{
	struct display display = display_open(640, 480);
	struct surface front = display_show(&display, RED);
	u64 resets = get_param(front.fd, MIPLESS_PARAM_RESET_COUNT);
	unsigned long polled = counter(front.fd, "vblank", "polled");
	unsigned long irqs;

	shell("rig-set lose_irq=1");
	irqs = counter(front.fd, "ring", "irqs");
	igt_assert_eq(sync_status(front.fd, submit(stream_slow_fill(&front, GREEN))), 1);
	flip(&display, add_fb(&front));
	expect_on_screen(&display, 0, 0, GREEN);
	expect_vblank_from(front.fd, "polled", polled);
	igt_assert_eq(counter(front.fd, "ring", "irqs"), irqs);
	shell("rig-set lose_irq=0");

	igt_assert_eq(get_param(front.fd, MIPLESS_PARAM_RESET_COUNT), resets);
}

static void killed_with_work_queued(void)
{
	struct surface ours = surface_create(open_render(0), 256, 256, MIPLESS_DOMAIN_COLOR);
	pid_t child = fork();
	int i, status;

	if (!child) {
		struct surface theirs = surface_share(&ours, open_render(0));

		for (i = 0; i < 12; i++)
			submit(stream_slow_fill(&theirs, RED));
		raise(SIGKILL);
	}
	igt_assert_eq(waitpid(child, &status, 0), child);
	igt_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);

	fill(&ours, GREEN);
	expect_color(&ours, whole(&ours), GREEN);
}

/* Each job has a target of its own, so that only their timeline orders them. */
static _Noreturn void queue_and_die(const int *syncs)
{
	int i, fd = open_render(0);
	unsigned long jobs = counter(fd, "ring", "jobs");

	for (i = 0; i < QUEUED; i++) {
		struct surface target = surface_create(fd, 64, 64, MIPLESS_DOMAIN_COLOR);
		struct drm_mipless_submit args = stream_args(stream_fill(&target, RED));

		if (drmSyncobjFDToHandle(fd, syncs[i], &args.out_sync) ||
		    try_ioctl(fd, DRM_IOCTL_MIPLESS_SUBMIT, &args))
			_exit(1);
	}
	wait_until_started(fd, jobs);
	raise(SIGKILL);
	_exit(1);
}

/* The first job is held on the chip until its process is gone, with the second behind it. */
static void killed_fences_signal_in_order(void)
{
	int i, status, files[QUEUED], fd = open_render(0);
	u32 syncs[QUEUED];
	pid_t child;

	for (i = 0; i < QUEUED; i++) {
		syncs[i] = sync_create(fd);
		igt_assert_eq(drmSyncobjHandleToFD(fd, syncs[i], &files[i]), 0);
	}
	set_hang_ms(60000);
	shell("rig-set stuck_fifo=1");
	child = fork();
	if (!child)
		queue_and_die(files);
	igt_assert_eq(waitpid(child, &status, 0), child);
	igt_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
	for (i = 0; i < QUEUED; i++) {
		igt_assert_eq(sync_info(fd, syncs[i]).status, 0);
		close(files[i]);
	}

	shell("rig-set stuck_fifo=0");
	igt_assert_eq(sync_status(fd, syncs[QUEUED - 1]), -ECANCELED);
	for (i = 0; i < QUEUED - 1; i++) {
		struct sync_fence_info fence = sync_info(fd, syncs[i]);

		igt_assert_eq(fence.status, i < 2 ? 1 : -ECANCELED);
		igt_assert(fence.timestamp_ns <= sync_info(fd, syncs[i + 1]).timestamp_ns);
	}
	expect_working(fd);
}

const struct subtest subtests[] = {
	{ "wedged-engine", wedged_engine },
	{ "repeated-hangs", repeated_hangs },
	{ "stuck-fifo", stuck_fifo },
	{ "hang-leaves-a-dump", hang_leaves_a_dump },
	{ "failed-reset", failed_reset },
	{ "job-ends-with-its-file", job_ends_with_its_file },
	{ "long-job-is-no-hang", long_job_is_no_hang },
	{ "lost-interrupt", lost_interrupt },
	{ "killed-with-work-queued", killed_with_work_queued },
	{ "killed-fences-signal-in-order", killed_fences_signal_in_order },
	{ 0 }
};
