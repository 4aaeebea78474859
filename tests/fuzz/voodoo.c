// SPDX-License-Identifier: MIT
/*
 * The Voodoo's targets take turns in its frame memory, so what a stream may touch there is
 * what the driver last loaded. The driver's copying is fuzzed too, on buffers of exact sizes.
 */

#include <stdlib.h>

#include "chips/voodoo/voodoo_port.h"
#include "fuzz.h"
#include "models/voodoo/voodoo.h"

static const struct mipless_check *running;
static u8 *buffers[FUZZ_BOS];
static struct {
	u32 width, height;
	bool depth;
	bool loading;
} target;

typeof(voodoo_load) __real_voodoo_load, __wrap_voodoo_load;
typeof(voodoo_save) __real_voodoo_save, __wrap_voodoo_save;

int __wrap_voodoo_load(struct voodoo_port *port, u32 buffer, const struct voodoo_view *view, u32 x,
		       u32 y)
{
	int ret;

	target.width = view->width;
	target.height = view->height;
	target.depth = buffer == VOODOO_DEPTH;
	target.loading = true;
	ret = __real_voodoo_load(port, buffer, view, x, y) ?: voodoo_finish(port);
	target.loading = false;

	return ret;
}

int __wrap_voodoo_save(struct voodoo_port *port, u32 buffer, const struct voodoo_view *view)
{
	for (u32 i = 0; running && i < running->bo_count; i++)
		if (view->buffer == buffers[i] && !running->bos[i].writable)
			fuzz_fault("write to a read-only buffer, as the target is saved");

	return __real_voodoo_save(port, buffer, view);
}

/* A target owns the whole width of its last tiles, but no row below its last. */
static void judge_frame(size_t offset, bool write)
{
	const u32 tile = VOODOO_TILE_WIDTH * VOODOO_TILE_HEIGHT * 2;
	u32 bytes = voodoo_pages(target.width, target.height) * VOODOO_PAGE;
	u32 buffer = bytes ? offset / bytes : VOODOO_FRONT, at = offset - (size_t)buffer * bytes;

	if ((buffer != VOODOO_BACK && (buffer != VOODOO_DEPTH || !target.depth)) ||
	    at / tile / voodoo_tiles(target.width) * VOODOO_TILE_HEIGHT +
	    at % tile / (VOODOO_TILE_WIDTH * 2) >= target.height)
		fuzz_fault("%s outside the buffers, at 0x%zx in the frame memory",
			   write ? "write" : "read", offset);
	if (!target.loading)
		fuzz_count(write);
}

static void voodoo_watch(struct model *model)
{
	const struct sst *sst = (struct sst *)model;

	fuzz_watch(sst->frame, sst->frame_size, judge_frame);
	for (int i = 0; i < VOODOO_UNITS; i++)
		if (sst->units[i].memory)
			fuzz_watch(sst->units[i].memory, sst->units[i].size, NULL);
}

static void voodoo_run(const struct mipless_check *check)
{
	const struct sst *sst = (struct sst *)fuzz_card.model;

	for (u32 i = 0; i < check->bo_count; i++) {
		const struct mipless_check_bo *bo = &check->bos[i];

		buffers[i] = calloc(1, bo->size);
		if (!buffers[i])
			abort();
		/* Only the driver can write texels, and it too must stay in the buffer's place. */
		if (bo->domain >= MIPLESS_DOMAIN_TEXTURE0)
			fuzz_allow((u8 *)sst->units[bo->domain - MIPLESS_DOMAIN_TEXTURE0].memory +
				   bo->address, bo->size, bo, true);
	}

	memset(&target, 0, sizeof(target));
	running = check;
	sim_voodoo.run_indirect(fuzz_card.model, fuzz_card.sizes, check, buffers);
	running = NULL;
	for (u32 i = 0; i < check->bo_count; i++)
		free(buffers[i]);
}

static u32 voodoo_length(u32 header)
{
	return FIELD_GET(VOODOO_PACKET_COUNT, header) + 1;
}

static u32 voodoo_target(u32 header, u32 n)
{
	u32 reg = VOODOO_PACKET_REG(header);

	if (reg == VOODOO_BIND_TARGET || voodoo_binds_texture(reg) || reg == VOODOO_FOG_PLANE ||
	    reg == VOODOO_UNIT1_PLANES)
		return FUZZ_NO_REGISTER;

	return reg + 4 * n;
}

/* From the fog table on come the video, the memories' layout and the texture units. */
static const struct fuzz_range voodoo_closed[] = {
	{ VOODOO_LFB_MODE, VOODOO_LFB_MODE }, { VOODOO_NOP, VOODOO_SWAP },
	{ VOODOO_FOG_TABLE, ~0U }, { 0 },
};

const struct fuzz_chip fuzz_voodoo = {
	&sim_voodoo, voodoo_length, voodoo_target, voodoo_closed, voodoo_watch, voodoo_run,
};
