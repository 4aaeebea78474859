/* SPDX-License-Identifier: MIT */
#ifndef MIPLESS_VGA_H
#define MIPLESS_VGA_H

#include <linux/spinlock.h>

#include <drm/drm_modes.h>
#include <video/vga.h>

#define VGA_CR07_LINE_COMPARE	BIT(4)
#define VGA_CR09_LINE_COMPARE	BIT(6)

/**
 * struct mipless_vga - a VGA core, reached through MMIO so that cards need not take turns
 * @ports: where port 0 would be
 * @palette_read: the DAC's read index, which some chips map apart from the other ports
 * @palette_write: its write index
 * @palette_data: its data
 * @lock: keeps an index and its data together
 */
struct mipless_vga {
	void __iomem *ports;
	void __iomem *palette_read;
	void __iomem *palette_write;
	void __iomem *palette_data;
	spinlock_t lock;	/* never taken in interrupts */
};

/**
 * struct mipless_vga_state - the standard registers, as the text console had them
 * @misc: the miscellaneous output register
 * @sequencer: SR00 to SR04
 * @crtc: CR00 to CR18
 * @graphics: GR00 to GR08
 * @attributes: AR00 to AR14
 * @palette: red, green and blue of each entry
 */
struct mipless_vga_state {
	u8 misc;
	u8 sequencer[VGA_SEQ_C];
	u8 crtc[VGA_CRT_C];
	u8 graphics[VGA_GFX_C];
	u8 attributes[VGA_ATT_C];
	u8 palette[256 * 3];
};

/**
 * struct mipless_vga_timing - a mode as the CRTC's registers count it, high bits included
 * @h_total: columns, less 5
 * @h_display: columns, less 1
 * @h_blank_start: column
 * @h_blank_end: column
 * @h_sync_start: column
 * @h_sync_end: column
 * @v_total: lines, less 2
 * @v_display: lines, less 1; blanking starts here too
 * @v_sync_start: line
 * @v_sync_end: line
 * @polarity: the sync bits of the miscellaneous output register
 */
struct mipless_vga_timing {
	u32 h_total, h_display, h_blank_start, h_blank_end, h_sync_start, h_sync_end;
	u32 v_total, v_display, v_sync_start, v_sync_end;
	u8 polarity;
};

void mipless_vga_init(struct mipless_vga *vga, void __iomem *ports);
u8 mipless_vga_read(struct mipless_vga *vga, u16 port, u8 index);
void mipless_vga_update(struct mipless_vga *vga, u16 port, u8 index, u8 mask, u8 value);
void mipless_vga_graphics_mode(struct mipless_vga *vga);
void mipless_vga_screen(struct mipless_vga *vga, bool on);
enum drm_mode_status mipless_vga_timing(const struct drm_display_mode *mode, unsigned int column,
					struct mipless_vga_timing *timing);
void mipless_vga_set_timing(struct mipless_vga *vga, const struct mipless_vga_timing *timing);
bool mipless_vga_save_text(struct mipless_vga *vga, struct mipless_vga_state *state);
void mipless_vga_restore(struct mipless_vga *vga, const struct mipless_vga_state *state);

static inline u8 mipless_cr_read(struct mipless_vga *vga, u8 index)
{
	return mipless_vga_read(vga, VGA_CRT_IC, index);
}

static inline void mipless_cr_update(struct mipless_vga *vga, u8 index, u8 mask, u8 value)
{
	mipless_vga_update(vga, VGA_CRT_IC, index, mask, value);
}

static inline void mipless_cr_write(struct mipless_vga *vga, u8 index, u8 value)
{
	mipless_cr_update(vga, index, U8_MAX, value);
}

static inline void mipless_sr_update(struct mipless_vga *vga, u8 index, u8 mask, u8 value)
{
	mipless_vga_update(vga, VGA_SEQ_I, index, mask, value);
}

static inline void mipless_sr_write(struct mipless_vga *vga, u8 index, u8 value)
{
	mipless_sr_update(vga, index, U8_MAX, value);
}

/* Gives @flag if @count has this bit, for the registers that gather high bits. */
static inline u8 mipless_vga_overflow(u32 count, unsigned int bit, u8 flag)
{
	return count & BIT(bit) ? flag : 0;
}

#endif
