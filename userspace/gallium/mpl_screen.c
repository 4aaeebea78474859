// SPDX-License-Identifier: MIT
/* OpenGL 2.1, with two texture units: programs that ask then use what a chip can draw. */

#include "softpipe/sp_public.h"
#include "util/format/u_format.h"
#include "util/log.h"
#include "util/u_screen.h"

#include "mpl_context.h"
#include "mpl_resource.h"

#define MAX_TEXTURE_LOG2	11
#define MAX_VOLUME_LOG2		8

bool mpl_check(int ret)
{
	static int last;

	/* A fault that comes back for every draw is told once. */
	if (ret && ret != p_atomic_xchg(&last, ret))
		mesa_loge("mipless: %s", mipless_error());

	return !ret;
}

static const char *mpl_get_name(struct pipe_screen *base)
{
	return mpl_screen(base)->name;
}

static const char *mpl_get_vendor(struct pipe_screen *base)
{
	return "mipless";
}

static int mpl_get_param(struct pipe_screen *base, enum pipe_cap cap)
{
	struct mpl_screen *screen = mpl_screen(base);

	switch (cap) {
	case PIPE_CAP_ACCELERATED:
	case PIPE_CAP_GENERATE_MIPMAP:
	case PIPE_CAP_MAX_RENDER_TARGETS:
		return 1;
	case PIPE_CAP_GLSL_FEATURE_LEVEL:
	case PIPE_CAP_GLSL_FEATURE_LEVEL_COMPATIBILITY:
		return 120;
	/* This bounds the viewport too. The library reduces what is too large for a chip. */
	case PIPE_CAP_MAX_TEXTURE_2D_SIZE:
		return 1 << MAX_TEXTURE_LOG2;
	case PIPE_CAP_MAX_TEXTURE_CUBE_LEVELS:
		return MAX_TEXTURE_LOG2 + 1;
	case PIPE_CAP_MAX_TEXTURE_3D_LEVELS:
		return MAX_VOLUME_LOG2 + 1;
	case PIPE_CAP_VENDOR_ID:
		return (int)(screen->info->pci_id >> 16);
	case PIPE_CAP_DEVICE_ID:
		return (int)(screen->info->pci_id & 0xffff);
	case PIPE_CAP_VIDEO_MEMORY:
		return (int)(screen->info->memory_size >> 20);
	case PIPE_CAP_DMABUF:
		return screen->info->fd >= 0;
	/* A fence waits for all that was drawn, and flips already hold a program back. */
	case PIPE_CAP_THROTTLE:
		return 0;
	case PIPE_CAP_BLEND_EQUATION_SEPARATE:
	case PIPE_CAP_CONSTANT_BUFFER_OFFSET_ALIGNMENT:
	case PIPE_CAP_ENDIANNESS:
	case PIPE_CAP_FRAGMENT_COLOR_CLAMPED:
	case PIPE_CAP_FRAGMENT_SHADER_DERIVATIVES:
	case PIPE_CAP_FRAGMENT_SHADER_TEXTURE_LOD:
	case PIPE_CAP_FS_COORD_ORIGIN_LOWER_LEFT:
	case PIPE_CAP_FS_COORD_ORIGIN_UPPER_LEFT:
	case PIPE_CAP_FS_COORD_PIXEL_CENTER_HALF_INTEGER:
	case PIPE_CAP_FS_COORD_PIXEL_CENTER_INTEGER:
	case PIPE_CAP_MAX_VARYINGS:
	case PIPE_CAP_MIN_MAP_BUFFER_ALIGNMENT:
	case PIPE_CAP_MIXED_COLOR_DEPTH_BITS:
	case PIPE_CAP_MIXED_FRAMEBUFFER_SIZES:
	case PIPE_CAP_NPOT_TEXTURES:
	case PIPE_CAP_OCCLUSION_QUERY:
	case PIPE_CAP_PCI_BUS:
	case PIPE_CAP_PCI_DEVICE:
	case PIPE_CAP_PCI_FUNCTION:
	case PIPE_CAP_PCI_GROUP:
	case PIPE_CAP_RGB_OVERRIDE_DST_ALPHA_BLEND:
	case PIPE_CAP_SHAREABLE_SHADERS:
	case PIPE_CAP_TEXTURE_SWIZZLE:
	case PIPE_CAP_TEXTURE_TRANSFER_MODES:
	case PIPE_CAP_TGSI_TEXCOORD:
	case PIPE_CAP_UMA:
	case PIPE_CAP_USER_VERTEX_BUFFERS:
	case PIPE_CAP_VERTEX_COLOR_CLAMPED:
		return screen->soft.get_param(base, cap);
	default:
		return u_pipe_screen_get_param_defaults(base, cap);
	}
}

static int mpl_get_shader_param(struct pipe_screen *base, enum pipe_shader_type shader,
				enum pipe_shader_cap cap)
{
	if (shader != PIPE_SHADER_VERTEX && shader != PIPE_SHADER_FRAGMENT)
		return 0;

	switch (cap) {
	case PIPE_SHADER_CAP_MAX_TEXTURE_SAMPLERS:
	case PIPE_SHADER_CAP_MAX_SAMPLER_VIEWS:
		return shader == PIPE_SHADER_FRAGMENT ? MIPLESS_MAX_UNITS : 0;
	case PIPE_SHADER_CAP_MAX_SHADER_BUFFERS:
	case PIPE_SHADER_CAP_MAX_SHADER_IMAGES:
		return 0;
	default:
		return mpl_screen(base)->soft.get_shader_param(base, shader, cap);
	}
}

bool mpl_is_window_format(enum pipe_format format)
{
	return format == PIPE_FORMAT_B8G8R8A8_UNORM || format == PIPE_FORMAT_B8G8R8X8_UNORM ||
	       format == PIPE_FORMAT_B5G6R5_UNORM || format == PIPE_FORMAT_B5G5R5A1_UNORM;
}

static bool mpl_is_format_supported(struct pipe_screen *base, enum pipe_format format,
				    enum pipe_texture_target target, unsigned int samples,
				    unsigned int stored_samples, unsigned int bind)
{
	struct mpl_screen *screen = mpl_screen(base);

	if (bind & MPL_BIND_WINDOW && !mpl_is_window_format(format))
		return false;
	/* Most programs do without a stencil buffer if there is none, and stay on the chip. */
	if (bind & PIPE_BIND_DEPTH_STENCIL && !mpl_is_depth_format(format) &&
	    !(screen->options.stencil && format == PIPE_FORMAT_Z24_UNORM_S8_UINT))
		return false;

	return screen->soft.is_format_supported(base, format, target, samples, stored_samples,
						bind);
}

static bool mpl_fence_finish(struct pipe_screen *base, struct pipe_context *pipe,
			     struct pipe_fence_handle *fence, uint64_t timeout)
{
	struct mpl_screen *screen = mpl_screen(base);

	/* Softpipe's own fences have always passed. */
	if (fence != (struct pipe_fence_handle *)screen->device)
		return true;

	simple_mtx_lock(&screen->lock);
	mpl_check(mipless_finish(screen->device));
	simple_mtx_unlock(&screen->lock);

	return true;
}

static void mpl_screen_destroy(struct pipe_screen *base)
{
	struct mpl_screen *screen = mpl_screen(base);

	mipless_device_close(screen->device);
	simple_mtx_destroy(&screen->lock);
	screen->soft.destroy(base);
}

struct pipe_screen *mpl_screen_create(struct sw_winsys *winsys, struct mipless_device *device)
{
	struct pipe_screen *base = softpipe_create_screen(winsys);
	/* Nothing points to the new screen yet, so it can grow. */
	struct mpl_screen *screen = base ? realloc(base, sizeof(*screen)) : NULL;

	if (!screen) {
		free(base);
		mipless_device_close(device);
		return NULL;
	}

	base = &screen->base.base;
	screen->soft = *base;
	screen->device = device;
	screen->info = mipless_device_info(device);
	simple_mtx_init(&screen->lock, mtx_plain);
	list_inithead(&screen->shown);
	mpl_options_read(&screen->options);
	snprintf(screen->name, sizeof(screen->name), "mipless (%s%s)", screen->info->name,
		 screen->info->fd < 0 ? ", simulated" : "");

	base->destroy = mpl_screen_destroy;
	base->get_name = mpl_get_name;
	base->get_vendor = mpl_get_vendor;
	base->get_device_vendor = mpl_get_vendor;
	base->get_param = mpl_get_param;
	base->get_shader_param = mpl_get_shader_param;
	base->is_format_supported = mpl_is_format_supported;
	base->fence_finish = mpl_fence_finish;
	base->context_create = mpl_context_create;
	mpl_resource_init_screen(base);

	return base;
}
