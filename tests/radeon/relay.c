// SPDX-License-Identifier: MIT
/*
 * The library's packets go to the CS ioctl word for word. Only two things are
 * added: the state that our kernel driver sets for every client, and Linux's form
 * of a relocation, which is a NOP packet after the packet that needs it.
 */
#include <err.h>
#include <radeon_drm.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <xf86drm.h>

#include "check/mipless_check.h"
#include "chips/radeon/r100_regs.h"
#include "chips/radeon/r200_regs.h"
#include "chips/radeon/radeon_port.h"
#include "lib/device.h"
#include "lib/error.h"
#include "relay.h"

#define PAGE		4096
#define MAX_HANDLES	256
#define RELOC_WORDS	(sizeof(struct drm_radeon_cs_reloc) / 4)

struct copy {
	void *ours, *theirs;
	u32 size;
};

static struct {
	struct winsys_ops ops;
	const struct winsys_ops *simulator;
	int fd;
	enum relay_flaw flaw;
	u16 pci_device;
	bool r200;
	u32 sizes[MAX_HANDLES];

	struct copy copies[MIPLESS_MAX_BOS];
	struct drm_radeon_cs_reloc relocs[MIPLESS_MAX_BOS];
	u32 words[MIPLESS_MAX_STREAM_SIZE];
	u32 length;
} relay;

static const void *pointer(u64 value)
{
	return (const void *)(uintptr_t)value; /* NOLINT(performance-no-int-to-ptr) */
}

static void must(unsigned long request, void *argument, const char *what)
{
	if (drmIoctl(relay.fd, request, argument))
		err(EXIT_FAILURE, "%s", what);
}

static int relay_bo_create(struct winsys *ws, u32 size, enum drm_mipless_domain domain, u32 *handle)
{
	int ret = relay.simulator->bo_create(ws, size, domain, handle);

	if (ret)
		return ret;
	if (*handle >= MAX_HANDLES)
		errx(EXIT_FAILURE, "more than %d buffers", MAX_HANDLES);
	relay.sizes[*handle] = size;
	return 0;
}

static void copy_in(struct winsys *ws, const struct drm_mipless_submit_bo *bo, u32 index)
{
	bool written = bo->flags & MIPLESS_SUBMIT_BO_WRITE;
	struct copy *copy = &relay.copies[index];
	struct drm_radeon_gem_create create = {
		.size = !written && relay.flaw == RELAY_SHORT_TEXTURES ? PAGE :
									 relay.sizes[bo->handle],
		.alignment = PAGE,
		.initial_domain = RADEON_GEM_DOMAIN_VRAM,
	};
	struct drm_radeon_gem_mmap map = { .size = create.size };

	must(DRM_IOCTL_RADEON_GEM_CREATE, &create, "creating a buffer");
	map.handle = create.handle;
	must(DRM_IOCTL_RADEON_GEM_MMAP, &map, "finding a buffer");
	copy->size = create.size;
	copy->theirs = mmap(NULL, copy->size, PROT_READ | PROT_WRITE, MAP_SHARED, relay.fd,
			    (off_t)map.addr_ptr);
	if (copy->theirs == MAP_FAILED ||
	    relay.simulator->bo_map(ws, bo->handle, copy->size, &copy->ours))
		err(EXIT_FAILURE, "mapping a buffer");
	memcpy(copy->theirs, copy->ours, copy->size);

	relay.relocs[index] = (struct drm_radeon_cs_reloc){
		.handle = create.handle,
		.read_domains = written ? 0 : RADEON_GEM_DOMAIN_VRAM,
		.write_domain = written ? RADEON_GEM_DOMAIN_VRAM : 0,
	};
}

static void copy_out(u32 index)
{
	struct drm_radeon_gem_wait_idle wait = { relay.relocs[index].handle };
	const struct copy *copy = &relay.copies[index];

	must(DRM_IOCTL_RADEON_GEM_WAIT_IDLE, &wait, "waiting for a buffer");
	if (relay.relocs[index].write_domain)
		memcpy(copy->ours, copy->theirs, copy->size);
	munmap(copy->theirs, copy->size);
	drmCloseBufferHandle(relay.fd, wait.handle);
}

static void add(u32 header, u32 value)
{
	relay.words[relay.length++] = header;
	relay.words[relay.length++] = value;
}

static bool is_address(u32 reg)
{
	if (reg == RADEON_RB3D_COLOROFFSET || reg == RADEON_RB3D_DEPTHOFFSET)
		return true;
	if (relay.r200)
		return reg >= R200_PP_TXOFFSET(0, 0) && reg <= R200_PP_TXOFFSET(R200_UNITS - 1, 5);
	for (u32 unit = 0; unit < RADEON_UNITS; unit++)
		if (reg == R100_PP_TXOFFSET(unit) ||
		    (reg >= R100_PP_CUBIC_OFFSET(unit, 0) && reg <= R100_PP_CUBIC_OFFSET(unit, 4)))
			return true;
	return false;
}

static void translate(const struct drm_mipless_submit *submit)
{
	const u32 *stream = pointer(submit->stream), *end = stream + submit->stream_size / 4;
	const u32 *relocs = pointer(submit->relocs);
	struct radeon_write fixed[RADEON_FIXED_WRITES];
	unsigned int count = radeon_fixed_state(relay.pci_device, relay.r200, fixed);
	u32 color = 0;

	relay.length = 0;
	for (unsigned int i = 0; i < count; i++)
		/* Linux keeps this one for itself, and sets the same value. */
		if (fixed[i].reg != RADEON_ISYNC_CNTL)
			add(RADEON_PACKET0(fixed[i].reg, 1), fixed[i].value);
	if (relay.flaw == RELAY_RING_REGISTER)
		add(RADEON_PACKET0(RADEON_CP_RB_BASE, 1), 0);

	for (; stream < end; stream += radeon_packet_length(*stream)) {
		u32 length = radeon_packet_length(*stream);
		u32 reg = 4 * FIELD_GET(RADEON_PACKET_INDEX, *stream);

		memcpy(&relay.words[relay.length], stream, sizeof(u32) * length);
		relay.length += length;
		if (FIELD_GET(RADEON_PACKET_TYPE, *stream))
			continue;
		for (u32 i = 1; i < length; i++, reg += 4) {
			if (reg == RADEON_RB3D_COLOROFFSET)
				color = *relocs;
			/* With the pitch, Linux wants the buffer whose tiling to use. */
			if (is_address(reg) || reg == RADEON_RB3D_COLORPITCH)
				add(RADEON_PACKET3(RADEON_OP_NOP, 1),
				    RELOC_WORDS * (is_address(reg) ? *relocs++ : color));
		}
	}
}

static int send_to_linux(u32 bo_count)
{
	struct drm_radeon_cs_chunk chunks[] = {
		{ RADEON_CHUNK_ID_IB, relay.length, (uintptr_t)relay.words },
		{ RADEON_CHUNK_ID_RELOCS, RELOC_WORDS * bo_count, (uintptr_t)relay.relocs },
	};
	u64 list[] = { (uintptr_t)&chunks[0], (uintptr_t)&chunks[1] };
	struct drm_radeon_cs cs = { .num_chunks = ARRAY_SIZE(list), .chunks = (uintptr_t)list };

	if (drmIoctl(relay.fd, DRM_IOCTL_RADEON_CS, &cs))
		return fail_errno("Linux's radeon refused the stream");
	return 0;
}

static int relay_submit(struct winsys *ws, struct drm_mipless_submit *submit)
{
	const struct drm_mipless_submit_bo *bos = pointer(submit->bos);
	int ret = relay.simulator->submit(ws, submit);

	if (ret)
		return ret;
	for (u32 i = 0; i < submit->bo_count; i++)
		copy_in(ws, &bos[i], i);
	translate(submit);
	ret = send_to_linux(submit->bo_count);
	for (u32 i = 0; i < submit->bo_count; i++)
		copy_out(i);
	return ret;
}

void relay_attach(struct mipless_device *device, int radeon_fd, enum relay_flaw flaw)
{
	struct winsys *ws = device->ws;

	/* The simulator still checks each stream, but draws nothing. */
	ws->ops->discard(ws);
	relay.simulator = ws->ops;
	relay.ops = *ws->ops;
	relay.ops.bo_create = relay_bo_create;
	relay.ops.submit = relay_submit;
	ws->ops = &relay.ops;

	relay.fd = radeon_fd;
	relay.flaw = flaw;
	relay.pci_device = device->info.pci_id;
	relay.r200 = device->chip->id == MIPLESS_CHIP_R200;
}
