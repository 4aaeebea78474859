// SPDX-License-Identifier: MIT
/* Making and sharing resources. */

#include <xf86drm.h>

#include "drm-uapi/drm_fourcc.h"
#include "util/format/u_format.h"
#include "util/u_inlines.h"

#include "mpl_resource.h"
#include "mpl_texture.h"

static const char *find_obstacle(const struct pipe_resource *resource)
{
	const struct util_format_description *format = util_format_description(resource->format);

	if (resource->target != PIPE_TEXTURE_2D && resource->target != PIPE_TEXTURE_RECT)
		return "the target is a 1D, 3D or cube texture";
	if (util_format_is_depth_or_stencil(resource->format))
		return mpl_is_depth_format(resource->format) ? NULL :
							       "the depth buffer has stencil";
	if (!util_format_fits_8unorm(format) || format->nr_channels < 3)
		return "the target's format is not plain colour";
	/* A window only has to look right. */
	if (format->block.bits > 16 && !mpl_screen(resource->screen)->info->true_color &&
	    !(resource->bind & MPL_BIND_WINDOW))
		return "the target has more bits a channel than the chip draws";

	return NULL;
}

/* Nothing points to a new resource yet, so it can grow. */
static struct pipe_resource *extend(struct pipe_resource *base, unsigned int bind)
{
	struct mpl_resource *resource;
	struct mpl_screen *screen;

	if (!base || base->target == PIPE_BUFFER)
		return base;

	screen = mpl_screen(base->screen);
	resource = realloc(base, sizeof(*resource));
	if (!resource) {
		screen->soft.resource_destroy(base->screen, base);
		return NULL;
	}
	*resource = (struct mpl_resource){ .base = resource->base, .pixels = resource->base.data };
	base = &resource->base.base;
	base->bind = bind;

	list_inithead(&resource->variants);
	resource->obstacle = find_obstacle(base);
	if (resource->base.dt)
		resource->pixels = screen->base.winsys->displaytarget_map(screen->base.winsys,
									  resource->base.dt,
									  PIPE_MAP_WRITE);

	return base;
}

static bool same_layout(enum pipe_format format, uint32_t fourcc)
{
	switch (fourcc) {
	case DRM_FORMAT_ARGB8888:
		return format == PIPE_FORMAT_B8G8R8A8_UNORM || format == PIPE_FORMAT_B8G8R8X8_UNORM;
	case DRM_FORMAT_RGB565:
		return format == PIPE_FORMAT_B5G6R5_UNORM;
	case DRM_FORMAT_XRGB1555:
		return format == PIPE_FORMAT_B5G5R5A1_UNORM;
	default:
		return false;
	}
}

static bool show_from_card(struct mpl_screen *screen, struct mpl_resource *resource)
{
	struct mipless_scanout scanout;

	simple_mtx_lock(&screen->lock);
	resource->shown_from_card = true;
	if (mpl_tiles_create(resource)) {
		resource->shown_from_card = false;
	} else {
		mipless_target_scanout(resource->card, &scanout);
		resource->shown_from_card = same_layout(resource->base.base.format, scanout.fourcc);
	}
	if (resource->shown_from_card)
		list_add(&resource->shown, &screen->shown);
	simple_mtx_unlock(&screen->lock);

	return resource->shown_from_card;
}

static struct pipe_resource *mpl_resource_create_front(struct pipe_screen *base,
						       const struct pipe_resource *template,
						       const void *front)
{
	struct mpl_screen *screen = mpl_screen(base);
	struct pipe_resource hidden = *template, *resource;

	if (screen->info->fd >= 0) {
		hidden.bind &= ~MPL_BIND_WINDOW;
		resource = extend(screen->soft.resource_create(base, &hidden), template->bind);
		if (!resource || resource->target == PIPE_BUFFER ||
		    !(template->bind & MPL_BIND_SHOWN) ||
		    show_from_card(screen, mpl_resource(resource)))
			return resource;

		/* The chip cannot draw this format, so each frame is converted into a buffer. */
		base->resource_destroy(base, resource);
	}

	return extend(screen->soft.resource_create_front(base, template, front), template->bind);
}

static struct pipe_resource *mpl_resource_create(struct pipe_screen *base,
						 const struct pipe_resource *template)
{
	return mpl_resource_create_front(base, template, NULL);
}

/* A buffer of ours comes back with the library's handle, which only the library may close. */
static struct pipe_resource *find_own(struct mpl_screen *screen, const struct winsys_handle *from)
{
	struct pipe_resource *found = NULL;
	struct mipless_scanout scanout;
	uint32_t handle;

	if (screen->info->fd < 0 || from->type != WINSYS_HANDLE_TYPE_FD ||
	    drmPrimeFDToHandle(screen->info->fd, (int)from->handle, &handle))
		return NULL;

	simple_mtx_lock(&screen->lock);
	list_for_each_entry(struct mpl_resource, resource, &screen->shown, shown) {
		mipless_target_scanout(resource->card, &scanout);
		if (scanout.handle == handle)
			pipe_resource_reference(&found, &resource->base.base);
	}
	simple_mtx_unlock(&screen->lock);

	return found;
}

static struct pipe_resource *mpl_resource_from_handle(struct pipe_screen *base,
						      const struct pipe_resource *template,
						      struct winsys_handle *handle,
						      unsigned int usage)
{
	struct mpl_screen *screen = mpl_screen(base);
	struct pipe_resource *resource = find_own(screen, handle);

	if (resource)
		return resource;

	resource = screen->soft.resource_from_handle(base, template, handle, usage);
	resource = extend(resource, template->bind);
	if (resource && resource->target != PIPE_BUFFER) {
		mpl_resource(resource)->obstacle = "the target was imported";
		mpl_resource(resource)->imported = true;
	}

	return resource;
}

/* A program has bound an EGL image afresh. */
static void mpl_resource_changed(struct pipe_screen *base, struct pipe_resource *resource)
{
	softpipe_resource(resource)->timestamp++;
}

static bool mpl_resource_get_handle(struct pipe_screen *base, struct pipe_context *pipe,
				    struct pipe_resource *resource, struct winsys_handle *handle,
				    unsigned int usage)
{
	struct mpl_screen *screen = mpl_screen(base);
	struct mipless_scanout scanout;

	if (softpipe_resource(resource)->dt)
		return screen->soft.resource_get_handle(base, pipe, resource, handle, usage);
	if (resource->target == PIPE_BUFFER || !mpl_resource(resource)->shown_from_card)
		return false;

	mipless_target_scanout(mpl_resource(resource)->card, &scanout);

	return mpl_export(screen->info->fd, scanout.handle, scanout.pitch, handle);
}

static void mpl_resource_destroy(struct pipe_screen *base, struct pipe_resource *resource)
{
	struct mpl_screen *screen = mpl_screen(base);

	if (resource->target != PIPE_BUFFER) {
		simple_mtx_lock(&screen->lock);
		if (mpl_resource(resource)->shown_from_card)
			list_del(&mpl_resource(resource)->shown);
		mpl_variants_trim(mpl_resource(resource), 0);
		mipless_target_destroy(mpl_resource(resource)->card);
		mipless_target_destroy(mpl_resource(resource)->card_alpha);
		simple_mtx_unlock(&screen->lock);
		free(mpl_resource(resource)->tiles);
	}
	screen->soft.resource_destroy(base, resource);
}

/* Only the software loader shows a resource this way. */
static void mpl_flush_frontbuffer(struct pipe_screen *base, struct pipe_context *pipe,
				  struct pipe_resource *resource, unsigned int level,
				  unsigned int layer, void *drawable, struct pipe_box *box)
{
	struct mpl_screen *screen = mpl_screen(base);

	if (!screen->base.winsys->displaytarget_display)
		return;

	simple_mtx_lock(&screen->lock);
	mpl_tiles_to_cpu(mpl_resource(resource), NULL, false);
	simple_mtx_unlock(&screen->lock);
	screen->soft.flush_frontbuffer(base, pipe, resource, level, layer, drawable, box);
}

void mpl_resource_init_screen(struct pipe_screen *screen)
{
	screen->resource_create = mpl_resource_create;
	screen->resource_create_front = mpl_resource_create_front;
	screen->resource_from_handle = mpl_resource_from_handle;
	screen->resource_changed = mpl_resource_changed;
	screen->resource_get_handle = mpl_resource_get_handle;
	screen->resource_destroy = mpl_resource_destroy;
	screen->flush_frontbuffer = mpl_flush_frontbuffer;
}
