// SPDX-License-Identifier: MIT
/* A real card, through libdrm. */

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "lib/error.h"
#include "winsys.h"

#define MAX_DEVICES	32

struct drm_winsys {
	struct winsys base;
	bool owns_fd;
	u32 last_job;		/* a sync object */
	u64 failed_jobs;	/* already reported */
};

static struct drm_winsys *to_drm(struct winsys *ws)
{
	return (struct drm_winsys *)ws;
}

static void drm_destroy(struct winsys *ws)
{
	drmSyncobjDestroy(ws->fd, to_drm(ws)->last_job);
	if (to_drm(ws)->owns_fd)
		close(ws->fd);
	free(ws);
}

static int drm_get_param(struct winsys *ws, enum drm_mipless_param param, u32 index, u64 *value)
{
	struct drm_mipless_get_param args = { .param = param, .index = index };

	if (drmIoctl(ws->fd, DRM_IOCTL_MIPLESS_GET_PARAM, &args))
		return fail_errno("cannot read the card's parameter %d", param);
	*value = args.value;

	return 0;
}

static int drm_bo_create(struct winsys *ws, u32 size, enum drm_mipless_domain domain, u32 *handle)
{
	struct drm_mipless_gem_create args = { .size = size, .domain = domain };

	if (drmIoctl(ws->fd, DRM_IOCTL_MIPLESS_GEM_CREATE, &args)) {
		if (errno == EDQUOT)
			return fail(-ENOMEM, "too many buffers, or more than the module's %s",
				    "client_mb or total_mb allows");
		return fail_errno("cannot make a buffer of %u bytes", size);
	}
	*handle = args.handle;

	return 0;
}

static void drm_bo_close(struct winsys *ws, u32 handle)
{
	drmCloseBufferHandle(ws->fd, handle);
}

static int drm_bo_map(struct winsys *ws, u32 handle, u32 size, void **map)
{
	struct drm_mipless_gem_info args = { .handle = handle };
	void *address;

	if (drmIoctl(ws->fd, DRM_IOCTL_MIPLESS_GEM_INFO, &args))
		return fail_errno("cannot find a buffer");

	address = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, ws->fd,
		       (off_t)args.mmap_offset);
	if (address == MAP_FAILED)
		return fail_errno("cannot map a buffer of %u bytes", size);
	*map = address;

	return 0;
}

static void drm_bo_unmap(struct winsys *ws, void *map, u32 size)
{
	munmap(map, size);
}

/* Waits need no deadline: the kernel ends a job that hangs. */
static int drm_bo_wait(struct winsys *ws, u32 handle)
{
	struct drm_mipless_gem_wait args = {
		.handle = handle,
		.flags = MIPLESS_WAIT_READERS,
		.timeout_ns = INT64_MAX,
	};

	if (drmIoctl(ws->fd, DRM_IOCTL_MIPLESS_GEM_WAIT, &args))
		return fail_errno("cannot wait for a buffer");

	return 0;
}

static int drm_submit(struct winsys *ws, struct drm_mipless_submit *submit)
{
	submit->out_sync = to_drm(ws)->last_job;
	if (!drmIoctl(ws->fd, DRM_IOCTL_MIPLESS_SUBMIT, submit))
		return 0;

	if (errno == ENOSPC)
		return fail(-ENOSPC, "the target and a texture do not fit on the card together");
	if (errno == EIO)
		return fail(-EIO, "the card hung, and a reset did not bring it back");
	if ((errno == EINVAL || errno == EACCES) && submit->error_offset != UINT32_MAX)
		return fail_errno("the kernel refused the packet at byte %u", submit->error_offset);

	return fail_errno("the kernel refused a submission");
}

static int drm_finish(struct winsys *ws)
{
	struct drm_winsys *drm = to_drm(ws);
	u64 failed = 0;
	int ret;

	if (drmSyncobjWait(ws->fd, &drm->last_job, 1, INT64_MAX, 0, NULL))
		return fail_errno("cannot wait for the card");

	ret = drm_get_param(ws, MIPLESS_PARAM_FAILED_JOBS, 0, &failed);
	if (ret || failed == drm->failed_jobs)
		return ret;
	drm->failed_jobs = failed;

	return fail(-EIO, "the card hung and was reset, so some drawing was lost");
}

static const struct winsys_ops drm_ops = {
	.destroy = drm_destroy,
	.get_param = drm_get_param,
	.bo_create = drm_bo_create,
	.bo_close = drm_bo_close,
	.bo_map = drm_bo_map,
	.bo_unmap = drm_bo_unmap,
	.bo_wait = drm_bo_wait,
	.submit = drm_submit,
	.finish = drm_finish,
};

static bool is_mipless(int fd)
{
	drmVersionPtr version = drmGetVersion(fd);
	bool ours = version && !strcmp(version->name, "mipless");

	drmFreeVersion(version);
	return ours;
}

int winsys_drm_from_fd(int fd, struct winsys **ws)
{
	struct drm_winsys *drm;
	int ret;

	if (!is_mipless(fd))
		return fail(-ENODEV, "not a mipless device");

	drm = calloc(1, sizeof(*drm));
	if (!drm)
		return fail_memory();
	drm->base.ops = &drm_ops;
	drm->base.fd = fd;

	ret = drm_get_param(&drm->base, MIPLESS_PARAM_FAILED_JOBS, 0, &drm->failed_jobs);
	if (!ret && drmSyncobjCreate(fd, DRM_SYNCOBJ_CREATE_SIGNALED, &drm->last_job))
		ret = fail_errno("cannot make a sync object");
	if (ret) {
		free(drm);
		return ret;
	}
	*ws = &drm->base;

	return 0;
}

static int open_node(const char *node, struct winsys **ws)
{
	int fd = open(node, O_RDWR | O_CLOEXEC | O_NOCTTY);
	int ret;

	if (fd < 0)
		return fail_errno("%s", node);

	if (is_mipless(fd))
		ret = winsys_drm_from_fd(fd, ws);
	else
		ret = fail(-ENODEV, "%s is not a mipless device", node);

	if (ret)
		close(fd);
	else
		to_drm(*ws)->owns_fd = true;

	return ret;
}

int winsys_drm_open(const char *node, struct winsys **ws)
{
	drmDevicePtr devices[MAX_DEVICES];
	bool denied = false;
	int count, ret = -ENODEV;

	if (node)
		return open_node(node, ws);

	count = drmGetDevices2(0, devices, MAX_DEVICES);
	for (int i = 0; i < count && ret; i++) {
		if (devices[i]->available_nodes & BIT(DRM_NODE_RENDER))
			ret = open_node(devices[i]->nodes[DRM_NODE_RENDER], ws);
		denied |= ret == -EACCES;
	}
	if (count > 0)
		drmFreeDevices(devices, count);
	if (!ret)
		return 0;

	return fail(-ENODEV, "no mipless device found%s",
		    denied ? " among the render nodes that this user may open" : "");
}
