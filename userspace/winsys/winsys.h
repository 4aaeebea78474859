/* SPDX-License-Identifier: MIT */
/* The kernel's interface, served by a card through libdrm or by the simulator. */
#ifndef MIPLESS_WINSYS_H
#define MIPLESS_WINSYS_H

#include "check/mipless_types.h"
#include "uapi/mipless_drm.h"

struct winsys;

/* Each mirrors an ioctl, and fails with a negative errno and a mipless_error(). */
struct winsys_ops {
	void (*destroy)(struct winsys *ws);
	int (*get_param)(struct winsys *ws, enum drm_mipless_param param, u32 index, u64 *value);
	int (*bo_create)(struct winsys *ws, u32 size, enum drm_mipless_domain domain, u32 *handle);
	void (*bo_close)(struct winsys *ws, u32 handle);
	int (*bo_map)(struct winsys *ws, u32 handle, u32 size, void **map);
	void (*bo_unmap)(struct winsys *ws, void *map, u32 size);
	/* For every job that uses the buffer. */
	int (*bo_wait)(struct winsys *ws, u32 handle);
	int (*submit)(struct winsys *ws, struct drm_mipless_submit *submit);
	/* For every job submitted. */
	int (*finish)(struct winsys *ws);
	/* Optional: drawing is dropped from now on. */
	void (*discard)(struct winsys *ws);
};

struct winsys {
	const struct winsys_ops *ops;
	int fd;
};

int winsys_drm_open(const char *node, struct winsys **ws);
int winsys_drm_from_fd(int fd, struct winsys **ws);
int winsys_sim_create(const char *spec, struct winsys **ws);

#endif
