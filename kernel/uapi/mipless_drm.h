/* SPDX-License-Identifier: MIT */
#ifndef _UAPI_MIPLESS_DRM_H_
#define _UAPI_MIPLESS_DRM_H_

#ifdef __KERNEL__
#include <drm/drm.h>
#else
#include <drm.h>
#endif

#if defined(__cplusplus)
extern "C" {
#endif

#define DRM_MIPLESS_GET_PARAM		0x00
#define DRM_MIPLESS_GEM_CREATE		0x01
#define DRM_MIPLESS_GEM_INFO		0x02
#define DRM_MIPLESS_GEM_WAIT		0x03
#define DRM_MIPLESS_SUBMIT		0x04

#define DRM_IOCTL_MIPLESS_GET_PARAM \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_MIPLESS_GET_PARAM, struct drm_mipless_get_param)
#define DRM_IOCTL_MIPLESS_GEM_CREATE \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_MIPLESS_GEM_CREATE, struct drm_mipless_gem_create)
#define DRM_IOCTL_MIPLESS_GEM_INFO \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_MIPLESS_GEM_INFO, struct drm_mipless_gem_info)
#define DRM_IOCTL_MIPLESS_GEM_WAIT \
	DRM_IOW(DRM_COMMAND_BASE + DRM_MIPLESS_GEM_WAIT, struct drm_mipless_gem_wait)
#define DRM_IOCTL_MIPLESS_SUBMIT \
	DRM_IOWR(DRM_COMMAND_BASE + DRM_MIPLESS_SUBMIT, struct drm_mipless_submit)

/**
 * enum drm_mipless_chip - chip family, which fixes the packet format
 * @MIPLESS_CHIP_VIRGE: S3 ViRGE 325, VX, DX and GX
 * @MIPLESS_CHIP_RAGE2C: ATI Rage IIc
 * @MIPLESS_CHIP_RAGEPRO: ATI Rage Pro
 * @MIPLESS_CHIP_G100: Matrox G100
 * @MIPLESS_CHIP_VOODOO: 3dfx Voodoo Graphics
 * @MIPLESS_CHIP_R100: ATI Radeon R100
 * @MIPLESS_CHIP_R200: ATI Radeon R200
 * @MIPLESS_CHIP_GLINT500TX: 3Dlabs GLINT 500TX
 */
enum drm_mipless_chip {
	MIPLESS_CHIP_VIRGE = 1,
	MIPLESS_CHIP_RAGE2C = 2,
	MIPLESS_CHIP_RAGEPRO = 3,
	MIPLESS_CHIP_G100 = 4,
	MIPLESS_CHIP_VOODOO = 5,
	MIPLESS_CHIP_R100 = 6,
	MIPLESS_CHIP_R200 = 7,
	MIPLESS_CHIP_GLINT500TX = 8,
};

/**
 * enum drm_mipless_domain - what the chip uses a buffer for
 * @MIPLESS_DOMAIN_COLOR: render target and scanout
 * @MIPLESS_DOMAIN_DEPTH: depth buffer
 * @MIPLESS_DOMAIN_TEXTURE0: texture
 * @MIPLESS_DOMAIN_TEXTURE1: texture of a second unit with memory of its own
 *
 * A chip with one memory puts every domain there, and takes any buffer for any
 * job. A chip with several memories takes a buffer only for its domain's job.
 */
enum drm_mipless_domain {
	MIPLESS_DOMAIN_COLOR = 0,
	MIPLESS_DOMAIN_DEPTH = 1,
	MIPLESS_DOMAIN_TEXTURE0 = 2,
	MIPLESS_DOMAIN_TEXTURE1 = 3,
};

/**
 * enum drm_mipless_param - what DRM_IOCTL_MIPLESS_GET_PARAM can ask
 * @MIPLESS_PARAM_CHIP: an &enum drm_mipless_chip
 * @MIPLESS_PARAM_PCI_ID: vendor << 16 | device
 * @MIPLESS_PARAM_FEATURES: MIPLESS_FEATURE_* bits
 * @MIPLESS_PARAM_MEMORY_SIZE: bytes of memory on the card
 * @MIPLESS_PARAM_DOMAIN_SIZE: bytes in the memory that holds the domain given
 *	as the index, or 0 if the card lacks it
 * @MIPLESS_PARAM_MAX_STREAM_SIZE: most bytes in one submission
 * @MIPLESS_PARAM_MAX_BOS: most buffers in one submission
 * @MIPLESS_PARAM_RESET_COUNT: hangs that ended in a reset, since the driver took the card
 * @MIPLESS_PARAM_FAILED_JOBS: jobs of this open file that ended in an error
 * @MIPLESS_PARAM_DOMAIN_ROOM: bytes of the same memory that one submission can
 *	use at present, which is less while the display holds some
 * @MIPLESS_PARAM_MAX_CLIENT_MEMORY: most bytes in the buffers of one open file
 * @MIPLESS_PARAM_MAX_CLIENT_BOS: most buffers of one open file
 * @MIPLESS_PARAM_HUNG_JOBS: jobs of this open file that caused a reset. Since
 *	version 1.1.
 */
enum drm_mipless_param {
	MIPLESS_PARAM_CHIP = 0,
	MIPLESS_PARAM_PCI_ID = 1,
	MIPLESS_PARAM_FEATURES = 2,
	MIPLESS_PARAM_MEMORY_SIZE = 3,
	MIPLESS_PARAM_DOMAIN_SIZE = 4,
	MIPLESS_PARAM_MAX_STREAM_SIZE = 5,
	MIPLESS_PARAM_MAX_BOS = 6,
	MIPLESS_PARAM_RESET_COUNT = 7,
	MIPLESS_PARAM_FAILED_JOBS = 8,
	MIPLESS_PARAM_DOMAIN_ROOM = 9,
	MIPLESS_PARAM_MAX_CLIENT_MEMORY = 10,
	MIPLESS_PARAM_MAX_CLIENT_BOS = 11,
	MIPLESS_PARAM_HUNG_JOBS = 12,
};

/* The chip fetches streams by DMA, rather than being fed by the CPU. */
#define MIPLESS_FEATURE_DMA		(1 << 0)
/* The chip's interrupt is in use, rather than polling alone. */
#define MIPLESS_FEATURE_IRQ		(1 << 1)
/* The board has its family's optional chip for triangle setup: a GLINT Delta. */
#define MIPLESS_FEATURE_SETUP		(1 << 2)

/**
 * struct drm_mipless_get_param - ask about the card
 * @param: an &enum drm_mipless_param
 * @index: for the parameters that take one, else 0
 * @value: returned
 */
struct drm_mipless_get_param {
	__u32 param;
	__u32 index;
	__u64 value;
};

/**
 * struct drm_mipless_gem_create - make a buffer, filled with zeros
 * @size: bytes, rounded up to whole pages; at most the domain's size
 * @domain: an &enum drm_mipless_domain
 * @flags: must be 0
 * @handle: returned
 * @pad: must be 0
 *
 * The driver moves buffers between system memory and the card as needed, and a
 * mapping follows its buffer. Use DRM_IOCTL_MIPLESS_GEM_WAIT before touching a
 * buffer that a job uses.
 *
 * Errors: E2BIG if the buffer is larger than its domain, EDQUOT past a limit on
 * the buffers of this file or of all files.
 */
struct drm_mipless_gem_create {
	__u64 size;
	__u32 domain;
	__u32 flags;
	__u32 handle;
	__u32 pad;
};

/**
 * struct drm_mipless_gem_info - describe a buffer
 * @handle: the buffer
 * @domain: returned
 * @size: returned, in bytes
 * @mmap_offset: returned, for mmap() on the DRM file
 */
struct drm_mipless_gem_info {
	__u32 handle;
	__u32 domain;
	__u64 size;
	__u64 mmap_offset;
};

/* Wait for the jobs that read the buffer too, as a CPU write must. */
#define MIPLESS_WAIT_READERS		(1 << 0)

/**
 * struct drm_mipless_gem_wait - wait for the jobs that write a buffer
 * @handle: the buffer
 * @flags: MIPLESS_WAIT_* bits
 * @timeout_ns: absolute CLOCK_MONOTONIC deadline; a past one polls
 *
 * Fails with ETIMEDOUT if the buffer is still busy at the deadline.
 */
struct drm_mipless_gem_wait {
	__u32 handle;
	__u32 flags;
	__s64 timeout_ns;
};

/* The stream may write to this buffer. */
#define MIPLESS_SUBMIT_BO_WRITE		(1 << 0)

/**
 * struct drm_mipless_submit_bo - a buffer that a stream uses
 * @handle: the buffer; each may be listed once
 * @flags: MIPLESS_SUBMIT_BO_* bits
 */
struct drm_mipless_submit_bo {
	__u32 handle;
	__u32 flags;
};

/**
 * struct drm_mipless_submit - check a command stream and queue it
 * @stream: pointer to the chip's own packets, as 32-bit words in CPU order
 * @bos: pointer to an array of &struct drm_mipless_submit_bo
 * @relocs: pointer to an array of __u32 indices into @bos. Each write to an
 *	address register takes the next entry, and the address that it writes
 *	counts from the start of that buffer.
 * @stream_size: bytes at @stream, a multiple of 4
 * @bo_count: entries at @bos
 * @reloc_count: entries at @relocs, all of which the stream must use
 * @flags: must be 0
 * @in_sync: sync object to wait for, or 0
 * @out_sync: sync object that gets the job's fence, or 0
 * @error_offset: returned with EINVAL or EACCES: byte offset of the packet
 *	that the checker refused, or ~0 if the fault lies outside the stream
 * @pad: must be 0
 *
 * A stream inherits no state: it must set every register that it draws with.
 *
 * Errors: EINVAL for a malformed request or stream, EACCES for a forbidden
 * register or an access outside the buffers, ENOENT for an unknown handle,
 * E2BIG past a limit, ENOSPC if the buffers cannot be on the card at once,
 * EIO while the engine does not come out of a reset.
 */
struct drm_mipless_submit {
	__u64 stream;
	__u64 bos;
	__u64 relocs;
	__u32 stream_size;
	__u32 bo_count;
	__u32 reloc_count;
	__u32 flags;
	__u32 in_sync;
	__u32 out_sync;
	__u32 error_offset;
	__u32 pad;
};

#if defined(__cplusplus)
}
#endif

#endif /* _UAPI_MIPLESS_DRM_H_ */
