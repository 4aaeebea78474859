// SPDX-License-Identifier: MIT
/*
 * The two ways to a device: a card's DRM node, or the simulator behind Mesa's
 * software loader. libmipless owns the buffers that a chip draws, and submits.
 * What is left here is the buffers that only the CPU fills for others to see.
 */

#include <fcntl.h>
#include <sys/mman.h>
#include <xf86drm.h>

#include "util/format/u_format.h"
#include "util/log.h"
#include "util/u_debug.h"

#include "mipless_drm.h"
#include "mpl_public.h"
#include "mpl_screen.h"

/* Pixels. Every chip can scan out such a pitch. */
#define PITCH_ALIGN	32

struct mpl_winsys {
	struct sw_winsys base;
	int fd;
	/* Importing a buffer twice gives one handle, so those are counted. */
	simple_mtx_t lock;
	struct list_head buffers;
};

struct sw_displaytarget {
	struct list_head link;
	unsigned int references;
	uint32_t handle;
	unsigned int pitch;
	size_t size;
	void *map;
};

static struct mpl_winsys *mpl_winsys(struct sw_winsys *ws)
{
	return (struct mpl_winsys *)ws;
}

/* Takes the handle over, even on failure. */
static struct sw_displaytarget *buffer_wrap(struct mpl_winsys *ws, uint32_t handle,
					    unsigned int pitch, unsigned int height)
{
	struct drm_mipless_gem_info info = { .handle = handle };
	struct sw_displaytarget *buffer = calloc(1, sizeof(*buffer));

	if (!buffer || drmIoctl(ws->fd, DRM_IOCTL_MIPLESS_GEM_INFO, &info) ||
	    (uint64_t)pitch * height > info.size)
		goto fail;
	buffer->map = mmap(NULL, info.size, PROT_READ | PROT_WRITE, MAP_SHARED, ws->fd,
			   (off_t)info.mmap_offset);
	if (buffer->map == MAP_FAILED)
		goto fail;

	buffer->references = 1;
	buffer->handle = handle;
	buffer->pitch = pitch;
	buffer->size = info.size;
	list_add(&buffer->link, &ws->buffers);

	return buffer;

fail:
	drmCloseBufferHandle(ws->fd, handle);
	free(buffer);
	return NULL;
}

static struct sw_displaytarget *buffer_create(struct sw_winsys *base, unsigned int bind,
					      enum pipe_format format, unsigned int width,
					      unsigned int height, unsigned int alignment,
					      const void *front, unsigned int *pitch)
{
	struct drm_mipless_gem_create create = { .domain = MIPLESS_DOMAIN_COLOR };
	struct mpl_winsys *ws = mpl_winsys(base);
	struct sw_displaytarget *buffer;

	*pitch = util_format_get_stride(format, align(width, PITCH_ALIGN));
	create.size = (uint64_t)*pitch * height;
	if (drmIoctl(ws->fd, DRM_IOCTL_MIPLESS_GEM_CREATE, &create))
		return NULL;

	simple_mtx_lock(&ws->lock);
	buffer = buffer_wrap(ws, create.handle, *pitch, height);
	simple_mtx_unlock(&ws->lock);

	return buffer;
}

static struct sw_displaytarget *buffer_find(struct mpl_winsys *ws, uint32_t handle,
					    unsigned int pitch, unsigned int height)
{
	list_for_each_entry(struct sw_displaytarget, buffer, &ws->buffers, link) {
		if (buffer->handle != handle)
			continue;
		if ((uint64_t)pitch * height > buffer->size)
			return NULL;
		buffer->references++;
		return buffer;
	}

	return buffer_wrap(ws, handle, pitch, height);
}

static struct sw_displaytarget *buffer_import(struct sw_winsys *base,
					      const struct pipe_resource *template,
					      struct winsys_handle *from, unsigned int *pitch)
{
	struct mpl_winsys *ws = mpl_winsys(base);
	struct sw_displaytarget *buffer = NULL;
	uint32_t handle;

	if (from->type != WINSYS_HANDLE_TYPE_FD || from->offset ||
	    from->stride < util_format_get_stride(template->format, template->width0))
		return NULL;

	simple_mtx_lock(&ws->lock);
	if (!drmPrimeFDToHandle(ws->fd, (int)from->handle, &handle))
		buffer = buffer_find(ws, handle, from->stride, template->height0);
	simple_mtx_unlock(&ws->lock);
	*pitch = from->stride;

	return buffer;
}

static void buffer_destroy(struct sw_winsys *base, struct sw_displaytarget *buffer)
{
	struct mpl_winsys *ws = mpl_winsys(base);

	simple_mtx_lock(&ws->lock);
	if (!--buffer->references) {
		list_del(&buffer->link);
		munmap(buffer->map, buffer->size);
		drmCloseBufferHandle(ws->fd, buffer->handle);
		free(buffer);
	}
	simple_mtx_unlock(&ws->lock);
}

bool mpl_export(int fd, uint32_t handle, unsigned int pitch, struct winsys_handle *to)
{
	int prime;

	to->stride = pitch;
	to->offset = 0;
	to->handle = handle;
	if (to->type != WINSYS_HANDLE_TYPE_FD)
		return to->type == WINSYS_HANDLE_TYPE_KMS;
	if (drmPrimeHandleToFD(fd, handle, DRM_CLOEXEC | DRM_RDWR, &prime))
		return false;
	to->handle = prime;

	return true;
}

static bool buffer_export(struct sw_winsys *base, struct sw_displaytarget *buffer,
			  struct winsys_handle *to)
{
	return mpl_export(mpl_winsys(base)->fd, buffer->handle, buffer->pitch, to);
}

static void *buffer_map(struct sw_winsys *base, struct sw_displaytarget *buffer, unsigned int flags)
{
	struct drm_mipless_gem_wait wait = {
		.handle = buffer->handle,
		.flags = flags & PIPE_MAP_WRITE ? MIPLESS_WAIT_READERS : 0,
		.timeout_ns = INT64_MAX,
	};

	/* Another client's jobs may use it. The kernel ends any that hangs. */
	drmIoctl(mpl_winsys(base)->fd, DRM_IOCTL_MIPLESS_GEM_WAIT, &wait);

	return buffer->map;
}

/* A buffer stays mapped, and the kernel moves the mapping with it. */
static void buffer_unmap(struct sw_winsys *base, struct sw_displaytarget *buffer)
{
}

static bool can_share(struct sw_winsys *base, unsigned int bind, enum pipe_format format)
{
	return mpl_is_window_format(format);
}

static void winsys_destroy(struct sw_winsys *base)
{
	simple_mtx_destroy(&mpl_winsys(base)->lock);
	free(base);
}

struct pipe_screen *pipe_mipless_create_screen(int fd, const struct pipe_screen_config *config)
{
	struct mpl_winsys *ws = calloc(1, sizeof(*ws));
	struct mipless_device *device;
	struct pipe_screen *screen;

	if (!ws)
		return NULL;
	ws->base = (struct sw_winsys){
		.destroy = winsys_destroy,
		.is_displaytarget_format_supported = can_share,
		.displaytarget_create = buffer_create,
		.displaytarget_from_handle = buffer_import,
		.displaytarget_get_handle = buffer_export,
		.displaytarget_map = buffer_map,
		.displaytarget_unmap = buffer_unmap,
		.displaytarget_destroy = buffer_destroy,
	};
	ws->fd = fd;
	simple_mtx_init(&ws->lock, mtx_plain);
	list_inithead(&ws->buffers);

	if (mipless_device_from_fd(fd, &device)) {
		mesa_loge("mipless: %s", mipless_error());
		screen = NULL;
	} else {
		screen = mpl_screen_create(&ws->base, device);
	}
	if (!screen)
		winsys_destroy(&ws->base);

	return screen;
}

struct pipe_screen *mpl_simulator_screen_create(struct sw_winsys *display)
{
	unsigned int flags = debug_get_bool_option("MIPLESS_SIM_NO_MODEL", false) ?
			     MIPLESS_SIM_NO_MODEL : 0;
	struct mipless_device *device;

	if (mipless_device_simulate(debug_get_option("MIPLESS_SIM", "virge"), flags, &device)) {
		mesa_loge("mipless: MIPLESS_SIM: %s", mipless_error());
		return NULL;
	}

	return mpl_screen_create(display, device);
}
