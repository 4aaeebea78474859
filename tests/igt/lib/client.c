// SPDX-License-Identifier: MIT

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "client.h"

#define MAX_OPEN	1024
#define DEFAULT_HANG_MS	2000
#define PATIENCE_NS	(60 * 1000000000LL)

static struct {
	int fds[MAX_OPEN];
	struct { void *start; size_t size; } maps[MAX_OPEN];
	unsigned int fd_count, map_count;
	bool hang_ms_set;
} opened;

static int open_node(const char *name, int number)
{
	char path[32];
	int fd;

	snprintf(path, sizeof(path), "/dev/dri/%s%d", name, number);
	fd = open(path, O_RDWR | O_CLOEXEC);
	igt_assert_f(fd >= 0, "cannot open %s\n", path);
	igt_assert(opened.fd_count < MAX_OPEN);
	opened.fds[opened.fd_count++] = fd;

	return fd;
}

int open_render(int card)
{
	return open_node("renderD", 128 + card);
}

int open_master(int card)
{
	return open_node("card", card);
}

void *map_fd(int fd, u64 offset, size_t size)
{
	void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, (off_t)offset);

	igt_assert(start != MAP_FAILED);
	igt_assert(opened.map_count < MAX_OPEN);
	opened.maps[opened.map_count].start = start;
	opened.maps[opened.map_count++].size = size;

	return start;
}

void unmap(void *start)
{
	unsigned int i = 0;

	while (i < opened.map_count && opened.maps[i].start != start)
		i++;
	igt_assert(i < opened.map_count);
	munmap(start, opened.maps[i].size);
	opened.maps[i] = opened.maps[--opened.map_count];
}

void close_all(void)
{
	while (opened.map_count)
		unmap(opened.maps[0].start);
	while (opened.fd_count)
		close(opened.fds[--opened.fd_count]);
	if (opened.hang_ms_set)
		set_hang_ms(DEFAULT_HANG_MS);
}

int try_ioctl(int fd, unsigned long request, void *args)
{
	return drmIoctl(fd, request, args) ? -errno : 0;
}

static u64 get_indexed(int fd, u32 param, u32 index)
{
	struct drm_mipless_get_param args = { .param = param, .index = index };

	igt_assert_eq(try_ioctl(fd, DRM_IOCTL_MIPLESS_GET_PARAM, &args), 0);
	return args.value;
}

u64 get_param(int fd, u32 param)
{
	return get_indexed(fd, param, 0);
}

u32 domain_size(int fd, u32 domain)
{
	return get_indexed(fd, MIPLESS_PARAM_DOMAIN_SIZE, domain);
}

u32 domain_room(int fd, u32 domain)
{
	return get_indexed(fd, MIPLESS_PARAM_DOMAIN_ROOM, domain);
}

bool one_memory(int fd)
{
	return domain_size(fd, MIPLESS_DOMAIN_COLOR) == get_param(fd, MIPLESS_PARAM_MEMORY_SIZE);
}

u32 gem_create(int fd, u64 size, u32 domain)
{
	struct drm_mipless_gem_create args = { .size = size, .domain = domain };

	igt_assert_eq(try_ioctl(fd, DRM_IOCTL_MIPLESS_GEM_CREATE, &args), 0);
	return args.handle;
}

struct drm_mipless_gem_info gem_info(int fd, u32 handle)
{
	struct drm_mipless_gem_info args = { .handle = handle };

	igt_assert_eq(try_ioctl(fd, DRM_IOCTL_MIPLESS_GEM_INFO, &args), 0);
	return args;
}

int try_wait(int fd, u32 handle, u32 flags, s64 deadline)
{
	struct drm_mipless_gem_wait args = {
		.handle = handle, .flags = flags, .timeout_ns = deadline,
	};

	return try_ioctl(fd, DRM_IOCTL_MIPLESS_GEM_WAIT, &args);
}

s64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

void expect_in_time(s64 start, const char *what)
{
	igt_assert_f(now_ns() - start < PATIENCE_NS, "gave up waiting for %s\n", what);
}

u32 sync_create(int fd)
{
	u32 sync;

	igt_assert_eq(drmSyncobjCreate(fd, 0, &sync), 0);
	return sync;
}

struct sync_fence_info fence_info(int file)
{
	struct sync_fence_info fence = { 0 };
	struct sync_file_info info = { .num_fences = 1, .sync_fence_info = (uintptr_t)&fence };

	igt_assert_eq(try_ioctl(file, SYNC_IOC_FILE_INFO, &info), 0);
	return fence;
}

struct sync_fence_info sync_info(int fd, u32 sync)
{
	struct sync_fence_info fence;
	int file;

	igt_assert_eq(drmSyncobjExportSyncFile(fd, sync, &file), 0);
	fence = fence_info(file);
	close(file);

	return fence;
}

/* Waits, then returns 1 or the fence's -errno. */
int sync_status(int fd, u32 sync)
{
	igt_assert_eq(drmSyncobjWait(fd, &sync, 1, INT64_MAX, 0, NULL), 0);
	return sync_info(fd, sync).status;
}

unsigned long counter(int fd, const char *file, const char *name)
{
	char path[64], line[128];
	size_t length = strlen(name);
	char *node = drmGetPrimaryDeviceNameFromFd(fd);
	unsigned long sum = 0;
	bool found = false;
	FILE *stream;

	igt_assert(node);
	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%s/%s", node + strlen("/dev/dri/card"),
		 file);
	free(node);

	stream = fopen(path, "r");
	igt_assert_f(stream, "cannot open %s\n", path);
	while (fgets(line, sizeof(line), stream)) {
		if (!strncmp(line, name, length) && line[length] == ':') {
			sum += strtoul(line + length + 1, NULL, 0);
			found = true;
		}
	}
	fclose(stream);
	igt_assert_f(found, "%s has no %s\n", path, name);

	return sum;
}

void wait_until_started(int fd, unsigned long jobs)
{
	for (s64 start = now_ns(); counter(fd, "ring", "jobs") == jobs; usleep(1000))
		expect_in_time(start, "a job to start");
}

void wait_until_freed(int fd)
{
	for (s64 start = now_ns(); counter(fd, "ring", "queued"); usleep(1000))
		expect_in_time(start, "the jobs to be freed");
}

void shell(const char *format, ...)
{
	char command[256];
	va_list args;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	igt_assert_f(!system(command), "failed: %s\n", command);
}

void set_option(const char *name, unsigned int value)
{
	shell("echo %u >/sys/module/mipless/parameters/%s", value, name);
}

void set_hang_ms(unsigned int ms)
{
	opened.hang_ms_set = ms != DEFAULT_HANG_MS;
	set_option("hang_ms", ms);
}
