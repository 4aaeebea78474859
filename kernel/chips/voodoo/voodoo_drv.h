/* SPDX-License-Identifier: MIT */
#ifndef VOODOO_DRV_H
#define VOODOO_DRV_H

#include "mipless_bo.h"
#include "mipless_drv.h"
#include "voodoo_port.h"

/* Glide gives a new clock 200,000 reads of the status, each up to half a microsecond. */
#define VOODOO_CLOCK_SETTLE_MS	100

/**
 * struct voodoo_slot - what one of the card's three buffers holds
 * @view: equal to the card's pixels unless @drawn; its buffer is NULL for none
 * @drawn: a job has had it as a target since it was loaded
 */
struct voodoo_slot {
	struct voodoo_view view;
	bool drawn;
};

/**
 * struct voodoo - one card. &mipless_engine.lock guards the card and all but the last three.
 * @port: what the shared sequences know
 * @mdev: its device
 * @mmio: the registers, uncached, as the order of writes matters
 * @separator: VOODOO_SEPARATOR, likewise
 * @windows: those on pixels and texels, from VOODOO_LFB on, write-combined
 * @frame: colour and depth memory
 * @textures: each unit's memory
 * @ics: the DAC is an ICS5342, not an AT&T 20C409 or its like
 * @show_vga: the value of VOODOO_INIT0_SWITCH that passes the VGA card's picture through
 * @room: FIFO entries known to be free, with those past the mark
 * @combining: the last write went to @windows, and may still be in the CPU
 * @flushed: nothing has been written since the last VOODOO_NOP
 * @slots: by &enum voodoo_buffer
 * @swapped: the front buffer is the second in memory
 * @width: of each buffer as now laid out
 * @height: likewise
 * @mode: the size of the running mode, or zeros; the rest is what it should show
 * @lit: the front buffer shows @mode
 * @line_ns: length of a line. Changes only while vblanks are off.
 * @frame_ns: likewise of a frame
 * @frame_start: when the last reported frame began. Under the vblank lock.
 */
struct voodoo {
	struct voodoo_port port;
	struct mipless_device *mdev;
	void __iomem *mmio;
	void __iomem *separator;
	void __iomem *windows;
	struct mipless_heap frame;
	struct mipless_heap textures[VOODOO_UNITS];
	bool ics;
	u32 show_vga;

	u32 room;
	bool combining;
	bool flushed;
	struct voodoo_slot slots[VOODOO_BUFFERS];
	bool swapped;
	u32 width;
	u32 height;
	struct voodoo_view mode;
	bool lit;

	u32 line_ns;
	u32 frame_ns;
	ktime_t frame_start;
};

static inline struct voodoo *to_voodoo(struct mipless_device *mdev)
{
	return mdev->chip_data;
}

extern const struct mipless_engine_funcs voodoo_engine_funcs;
extern const struct mipless_display_funcs voodoo_display_funcs;

void voodoo_settle(struct voodoo *voodoo);
void voodoo_halt(struct voodoo *voodoo);
int voodoo_release(struct voodoo *voodoo, bool hung);
u32 voodoo_ack(struct mipless_device *mdev, u32 events);
int voodoo_load_gamma(struct voodoo *voodoo);

int voodoo_dac_detect(struct voodoo *voodoo);
bool voodoo_dac_can_make(u32 khz);
void voodoo_dac_set_engine(struct voodoo *voodoo, u32 khz);
void voodoo_dac_set_video(struct voodoo *voodoo, u32 khz);

int voodoo_frame_empty(struct voodoo *voodoo);
int voodoo_frame_bind(struct voodoo *voodoo, const u32 *words, bool depth);
int voodoo_frame_show(struct voodoo *voodoo, const struct mipless_scanout *scanout);
int voodoo_frame_restore(struct voodoo *voodoo);
void voodoo_frame_recover(struct voodoo *voodoo);
void voodoo_frame_unload(struct mipless_bo *bo, bool save);

#endif
