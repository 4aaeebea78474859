// SPDX-License-Identifier: MIT
/* Feeding the Voodoo's FIFO, waiting for it, and reset. */

#include <linux/iopoll.h>
#include <linux/seq_file.h>

#include "voodoo_drv.h"

#define VOODOO_SPIN_US		100
#define VOODOO_SLEEP_US		500
/* A swap can hold the FIFO up for a frame. */
#define VOODOO_WAIT_US		(200 * USEC_PER_MSEC)
/* The busy bits can drop for a moment between two commands. */
#define VOODOO_IDLE_READS	3
#define VOODOO_FEED_WORDS	4096U

static struct voodoo *port_to_voodoo(struct voodoo_port *port)
{
	return container_of(port, struct voodoo, port);
}

/* Pixels and texels may pass each other, but not a register access. */
static void voodoo_combine(struct voodoo *voodoo, bool combining)
{
	if (voodoo->combining == combining)
		return;

	/* Empty the CPU's write buffers between the two kinds. */
	wmb();
	voodoo->combining = combining;
}

u32 voodoo_read(struct voodoo_port *port, u32 offset)
{
	struct voodoo *voodoo = port_to_voodoo(port);

	if (offset < VOODOO_LFB)
		return readl(voodoo->mmio + offset);

	/* The CPU could read a pixel early, before the status that shows the engine idle. */
	rmb();
	return readl(voodoo->windows + (offset - VOODOO_LFB));
}

void voodoo_write(struct voodoo_port *port, u32 offset, u32 value)
{
	struct voodoo *voodoo = port_to_voodoo(port);
	bool window = offset >= VOODOO_LFB && offset != VOODOO_SEPARATOR;

	voodoo_combine(voodoo, window);
	if (window)
		writel(value, voodoo->windows + (offset - VOODOO_LFB));
	else
		writel(value, offset == VOODOO_SEPARATOR ? voodoo->separator :
							   voodoo->mmio + offset);
	voodoo->room -= !!voodoo->room;
	voodoo->flushed = false;
}

void voodoo_buffer_read(void *buffer, u32 offset, void *to, u32 size)
{
	mipless_bo_read(buffer, offset, to, size);
}

void voodoo_buffer_write(void *buffer, u32 offset, const void *from, u32 size)
{
	mipless_bo_write(buffer, offset, from, size);
}

static u32 voodoo_position(struct mipless_device *mdev)
{
	return voodoo_read(&to_voodoo(mdev)->port, VOODOO_STATUS) & VOODOO_STATUS_FIFO_FREE;
}

/* A write at the FIFO's mark holds the bus until there is room, which may be never. */
static bool voodoo_has_room(struct voodoo *voodoo, u32 entries)
{
	u32 needed = VOODOO_FIFO_DEPTH - VOODOO_MOST_ROOM + entries;

	if (voodoo->room < needed) {
		/* The status counts only the writes that have reached the card. */
		voodoo_combine(voodoo, false);
		voodoo->room = voodoo_position(voodoo->mdev);
	}

	return voodoo->room >= needed;
}

/* The no-op may take one entry that no reservation can. */
static bool voodoo_flush(struct voodoo *voodoo)
{
	if (!voodoo->flushed && voodoo_has_room(voodoo, 0)) {
		voodoo_write(&voodoo->port, VOODOO_NOP, 0);
		voodoo->flushed = true;
	}

	return voodoo->flushed;
}

static bool voodoo_spin_for_room(struct voodoo *voodoo, u32 entries)
{
	bool room = voodoo_has_room(voodoo, entries);

	if (room || !read_poll_timeout_atomic(voodoo_has_room, room, room, 1, VOODOO_SPIN_US, false,
					      voodoo, entries))
		return true;

	/* Bochs lets a half-full FIFO lie until a command comes. */
	voodoo_flush(voodoo);
	return false;
}

int voodoo_reserve(struct voodoo_port *port, u32 entries)
{
	struct voodoo *voodoo = port_to_voodoo(port);
	bool room = voodoo_spin_for_room(voodoo, entries);

	return room ? 0 : read_poll_timeout(voodoo_has_room, room, room, VOODOO_SLEEP_US,
					    VOODOO_WAIT_US, false, voodoo, entries);
}

static bool voodoo_quiet(struct voodoo *voodoo)
{
	unsigned int i;

	for (i = 0; i < VOODOO_IDLE_READS; i++)
		if (voodoo_read(&voodoo->port, VOODOO_STATUS) & VOODOO_STATUS_BUSY)
			return false;

	return true;
}

static bool voodoo_drained(struct voodoo *voodoo)
{
	return voodoo_flush(voodoo) && voodoo_quiet(voodoo);
}

int voodoo_finish(struct voodoo_port *port)
{
	bool done;

	return read_poll_timeout(voodoo_drained, done, done, VOODOO_SLEEP_US, VOODOO_WAIT_US,
				 false, port_to_voodoo(port));
}

/* For the registers that bypass the FIFO. A chip that stays busy fails a later wait. */
void voodoo_settle(struct voodoo *voodoo)
{
	bool done;

	read_poll_timeout_atomic(voodoo_quiet, done, done, 1, VOODOO_SPIN_US, false, voodoo);
}

static int voodoo_bind_texture(struct voodoo *voodoo, u32 unit, const u32 *words)
{
	struct mipless_bo *bo = voodoo->mdev->engine.job->bos[words[VOODOO_TEXTURE_BUFFER]];
	u32 levels = words[VOODOO_TEXTURE_LEVELS];
	/* A lone level 0 is described by no bits at all. */
	u32 shape = levels | BIT(31);
	int ret;

	if (bo->shape != shape) {
		bo->shape = 0;
		ret = voodoo_load_texture(&voodoo->port, unit, bo->node.start, levels, bo) ?:
		      voodoo_reserve(&voodoo->port, VOODOO_TEXTURE_WORDS + 1);
		if (ret)
			return ret;
		bo->shape = shape;
		atomic_long_add(voodoo_level_span(levels, voodoo_first_level(levels),
						  voodoo_last_level(levels) + 1),
				&bo->heap->bytes_in);
	}
	voodoo_put_texture(&voodoo->port, unit, bo->node.start, words[VOODOO_TEXTURE_MODE],
			   words[VOODOO_TEXTURE_LOD], levels);

	return 0;
}

/* Whole packets only. A bind that has to wait too long is begun again at the next call. */
static u32 voodoo_feed(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct voodoo *voodoo = to_voodoo(mdev);
	u32 at = 0;

	while (at < min(count, VOODOO_FEED_WORDS)) {
		u32 size = FIELD_GET(VOODOO_PACKET_COUNT, words[at]);
		u32 reg = VOODOO_PACKET_REG(words[at]);
		int ret = 0;

		if (!voodoo_spin_for_room(voodoo, size + VOODOO_PACKET_EXTRA))
			break;

		if (reg == VOODOO_BIND_TARGET)
			ret = voodoo_frame_bind(voodoo, &words[at + 1],
						size == VOODOO_TARGET_WORDS);
		else if (voodoo_binds_texture(reg))
			ret = voodoo_bind_texture(voodoo, reg != VOODOO_BIND_TEXTURE(0),
						  &words[at + 1]);
		else
			voodoo_put_packet(&voodoo->port, &words[at]);
		if (ret)
			break;
		at += size + 1;
	}

	return at;
}

/* A job is over when the screen that it displaced is back. */
static bool voodoo_idle(struct mipless_device *mdev)
{
	return voodoo_drained(to_voodoo(mdev)) && !voodoo_frame_restore(to_voodoo(mdev));
}

/* The video goes first, or it could wait for ever on an engine in reset. */
void voodoo_halt(struct voodoo *voodoo)
{
	const u32 resets = VOODOO_INIT0_RESET | VOODOO_INIT0_FIFO_RESET;

	pci_write_config_dword(mipless_pci(voodoo->mdev), VOODOO_CFG_ENABLE, VOODOO_ENABLE_INIT);
	voodoo_update(&voodoo->port, VOODOO_INIT1, 0, VOODOO_INIT1_VIDEO_RESET);
	voodoo_settle(voodoo);
	voodoo_update(&voodoo->port, VOODOO_INIT0, 0, resets);
	voodoo_settle(voodoo);
}

/* Undo voodoo_halt(), and start the video if there is a mode. */
int voodoo_release(struct voodoo *voodoo, bool hung)
{
	struct voodoo_port *port = &voodoo->port;
	int ret;

	voodoo_leave_reset(port);
	pci_write_config_dword(mipless_pci(voodoo->mdev), VOODOO_CFG_ENABLE,
			       VOODOO_ENABLE_INIT | VOODOO_ENABLE_FIFO);
	voodoo->room = 0;

	ret = voodoo_prepare(port, hung);
	voodoo_frame_recover(voodoo);
	if (ret || !voodoo->mode.width)
		return ret;

	voodoo_update(port, VOODOO_INIT1, VOODOO_INIT1_VIDEO_RESET, 0);
	return voodoo_load_gamma(voodoo);
}

static int voodoo_reset(struct mipless_device *mdev)
{
	struct voodoo *voodoo = to_voodoo(mdev);

	voodoo_halt(voodoo);
	return voodoo_release(voodoo, true) ?: voodoo_frame_restore(voodoo);
}

static void voodoo_show(struct mipless_device *mdev, struct seq_file *m)
{
	struct voodoo *voodoo = to_voodoo(mdev);

	seq_printf(m, "status: %#010x\n", voodoo_read(&voodoo->port, VOODOO_STATUS));
	seq_printf(m, "clock: %u MHz\n", voodoo->port.mhz);
	seq_printf(m, "buffers: %ux%u\n", voodoo->width, voodoo->height);
}

const struct mipless_engine_funcs voodoo_engine_funcs = {
	.feed = voodoo_feed,
	.idle = voodoo_idle,
	.position = voodoo_position,
	.reset = voodoo_reset,
	.show = voodoo_show,
};
