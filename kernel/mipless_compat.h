/* SPDX-License-Identifier: MIT */
/* Every difference between kernels. Kbuild probes for the MIPLESS_HAVE_ names. */
#ifndef MIPLESS_COMPAT_H
#define MIPLESS_COMPAT_H

#include <linux/dma-buf.h>
#include <linux/mm.h>

#include <drm/drm_file.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_prime.h>
#include <drm/gpu_scheduler.h>

#ifdef MIPLESS_HAVE_FBDEV_TTM
#include <drm/drm_fbdev_ttm.h>
#define mipless_fbdev_setup		drm_fbdev_ttm_setup
#else
#include <drm/drm_fb_helper.h>
#define mipless_fbdev_setup		drm_fbdev_generic_setup
#endif

#ifdef MIPLESS_HAVE_PRIME_MMAP_HOOK
#define MIPLESS_PRIME_DRIVER_OPS \
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd, \
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle, \
	.gem_prime_mmap = drm_gem_prime_mmap,
#else
#define MIPLESS_PRIME_DRIVER_OPS
#endif

#ifndef MIPLESS_HAVE_VMAP_UNLOCKED
#define dma_buf_vmap_unlocked		dma_buf_vmap
#define dma_buf_vunmap_unlocked		dma_buf_vunmap
#endif

#ifndef MIPLESS_HAVE_VM_FLAGS_SET
static inline void vm_flags_set(struct vm_area_struct *vma, vm_flags_t flags)
{
	vma->vm_flags |= flags;
}
#endif

/* The next job waits behind the running one, so that it starts without the scheduler's thread. */
#define MIPLESS_JOBS_IN_FLIGHT		2

/* A scheduler that never times a job out. */
static inline int mipless_drm_sched_init(struct drm_gpu_scheduler *sched,
					 const struct drm_sched_backend_ops *ops,
					 const char *name, struct device *dev)
{
#if defined(MIPLESS_HAVE_SCHED_ARGS)
	const struct drm_sched_init_args args = {
		.ops = ops,
#ifdef MIPLESS_HAVE_SCHED_QUEUES
		.num_rqs = DRM_SCHED_PRIORITY_COUNT,
#endif
		.credit_limit = MIPLESS_JOBS_IN_FLIGHT,
		.timeout = MAX_SCHEDULE_TIMEOUT,
		.name = name,
		.dev = dev,
	};

	return drm_sched_init(sched, &args);
#elif defined(MIPLESS_HAVE_SCHED_QUEUES)
	return drm_sched_init(sched, ops, NULL, DRM_SCHED_PRIORITY_COUNT, MIPLESS_JOBS_IN_FLIGHT,
			      0, MAX_SCHEDULE_TIMEOUT, NULL, NULL, name, dev);
#else
	return drm_sched_init(sched, ops, MIPLESS_JOBS_IN_FLIGHT, 0, MAX_SCHEDULE_TIMEOUT, NULL,
			      NULL, name, dev);
#endif
}

static inline int mipless_drm_sched_job_init(struct drm_sched_job *job,
					     struct drm_sched_entity *entity, struct drm_file *file)
{
#if defined(MIPLESS_HAVE_JOB_CLIENT)
	return drm_sched_job_init(job, entity, 1, NULL, file->client_id);
#elif defined(MIPLESS_HAVE_JOB_CREDITS)
	return drm_sched_job_init(job, entity, 1, NULL);
#else
	return drm_sched_job_init(job, entity, NULL);
#endif
}

static inline int mipless_drm_fb_blit(struct iosys_map *dst, const unsigned int *pitch, u32 format,
				      const struct iosys_map *src, const struct drm_framebuffer *fb,
				      const struct drm_rect *rect)
{
#ifdef MIPLESS_HAVE_BLIT_STATE
	struct drm_format_conv_state state = DRM_FORMAT_CONV_STATE_INIT;
	int ret = drm_fb_blit(dst, pitch, format, src, fb, rect, &state);

	drm_format_conv_state_release(&state);
	return ret;
#else
	return drm_fb_blit(dst, pitch, format, src, fb, rect);
#endif
}

#endif
