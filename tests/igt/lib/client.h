/* SPDX-License-Identifier: MIT */
/* Thin wrappers around the ioctls. Those named try_ return 0 or -errno; the rest assert. */
#ifndef TEST_CLIENT_H
#define TEST_CLIENT_H

#include <fcntl.h>
#include <linux/sync_file.h>
#include <xf86drm.h>

#include "check/mipless_types.h"
#include "igt.h"
#include "uapi/mipless_drm.h"

#define PAGE		4096
#define NO_HANDLE	0xdead
#define DRIVER		"/sys/bus/pci/drivers/mipless"

/* Cards count from 0. What is opened or mapped here lasts until the subtest ends. */
int open_render(int card);
int open_master(int card);
void *map_fd(int fd, u64 offset, size_t size);
void unmap(void *start);
void close_all(void);

int try_ioctl(int fd, unsigned long request, void *args);
u64 get_param(int fd, u32 param);
u32 domain_size(int fd, u32 domain);
u32 domain_room(int fd, u32 domain);
/* Whether all domains share a memory, so that any buffer serves any purpose. */
bool one_memory(int fd);
u32 gem_create(int fd, u64 size, u32 domain);
struct drm_mipless_gem_info gem_info(int fd, u32 handle);
int try_wait(int fd, u32 handle, u32 flags, s64 deadline);
s64 now_ns(void);
/* Fails once a wait that began at @start has lasted longer than any busy host explains. */
void expect_in_time(s64 start, const char *what);
u32 sync_create(int fd);
struct sync_fence_info fence_info(int file);
struct sync_fence_info sync_info(int fd, u32 sync);
int sync_status(int fd, u32 sync);

/* The sum of the "name: value" lines in one of the card's debugfs files. */
unsigned long counter(int fd, const char *file, const char *name);
/* Until the engine has taken up a job, given the ring's "jobs" from before its submission. */
void wait_until_started(int fd, unsigned long jobs);
/* A job lets go of its buffers some time after its fence has signalled. */
void wait_until_freed(int fd);
void shell(const char *format, ...);
void set_option(const char *name, unsigned int value);
void set_hang_ms(unsigned int ms);

#endif
