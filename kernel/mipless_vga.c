// SPDX-License-Identifier: MIT
/* The standard VGA registers, for the chips that are built around them. */

#include "mipless_vga.h"

#define VGA_MIS_HSYNC_NEGATIVE		BIT(6)
#define VGA_MIS_VSYNC_NEGATIVE		BIT(7)
#define VGA_SR00_HALT			0x01
#define VGA_SR00_RUN			0x03
#define VGA_GR05_ODD_EVEN		BIT(4)
#define VGA_GR06_A0000_64K		BIT(2)
#define VGA_AR10_GRAPHICS		BIT(0)
#define VGA_CR03_READ_RETRACE		BIT(7)
#define VGA_CR0A_NO_CURSOR		BIT(5)
#define VGA_CR11_NO_INTERRUPT		BIT(5)
#define VGA_CR17_LINEAR_BYTES		0x63

/* An end register holds only the low bits of its count, which bounds the pulse. */
#define VGA_H_END_BITS			GENMASK(4, 0)
#define VGA_V_SYNC_END_BITS		GENMASK(3, 0)
#define VGA_V_BLANK_END_BITS		GENMASK(7, 0)

/* Blanking ends this many pixels before the line does. */
#define VGA_H_BORDER			16

void mipless_vga_init(struct mipless_vga *vga, void __iomem *ports)
{
	vga->ports = ports;
	vga->palette_read = ports + VGA_PEL_IR;
	vga->palette_write = ports + VGA_PEL_IW;
	vga->palette_data = ports + VGA_PEL_D;
	spin_lock_init(&vga->lock);
}

u8 mipless_vga_read(struct mipless_vga *vga, u16 port, u8 index)
{
	u8 value;

	spin_lock(&vga->lock);
	writeb(index, vga->ports + port);
	value = readb(vga->ports + port + 1);
	spin_unlock(&vga->lock);

	return value;
}

void mipless_vga_update(struct mipless_vga *vga, u16 port, u8 index, u8 mask, u8 value)
{
	spin_lock(&vga->lock);
	writeb(index, vga->ports + port);
	if (mask != U8_MAX)
		value = (readb(vga->ports + port + 1) & ~mask) | (value & mask);
	writeb(value, vga->ports + port + 1);
	spin_unlock(&vga->lock);
}

static void mipless_vga_attributes(struct mipless_vga *vga, const u8 *values)
{
	unsigned int i;

	/* One port takes index and data in turn. This read makes the index next. */
	readb(vga->ports + VGA_IS1_RC);
	for (i = 0; i < VGA_ATT_C; i++) {
		writeb(i, vga->ports + VGA_ATT_W);
		writeb(values[i], vga->ports + VGA_ATT_W);
	}
	writeb(VGA_AR_ENABLE_DISPLAY, vga->ports + VGA_ATT_W);
}

/* Take the text mode and planar machinery out of the way, with the screen off. */
void mipless_vga_graphics_mode(struct mipless_vga *vga)
{
	static const u8 sequencer[VGA_SEQ_C] = {
		[VGA_SEQ_RESET] = VGA_SR00_RUN,
		[VGA_SEQ_CLOCK_MODE] = VGA_SR01_CHAR_CLK_8DOTS | VGA_SR01_SCREEN_OFF,
		[VGA_SEQ_PLANE_WRITE] = VGA_SR02_ALL_PLANES,
		[VGA_SEQ_MEMORY_MODE] = VGA_SR04_EXT_MEM | VGA_SR04_SEQ_MODE,
	};
	static const u8 graphics[VGA_GFX_C] = {
		[VGA_GFX_MISC] = VGA_GR06_GRAPHICS_MODE | VGA_GR06_A0000_64K,
		[VGA_GFX_COMPARE_MASK] = VGA_SR02_ALL_PLANES,
		[VGA_GFX_BIT_MASK] = U8_MAX,
	};
	static const u8 attributes[VGA_ATT_C] = {
		0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
		[VGA_ATC_MODE] = VGA_AR10_GRAPHICS,
		[VGA_ATC_PLANE_ENABLE] = VGA_SR02_ALL_PLANES,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sequencer); i++)
		mipless_sr_write(vga, i, sequencer[i]);
	for (i = 0; i < ARRAY_SIZE(graphics); i++)
		mipless_vga_update(vga, VGA_GFX_I, i, U8_MAX, graphics[i]);
	mipless_vga_attributes(vga, attributes);
	writeb(U8_MAX, vga->ports + VGA_PEL_MSK);
}

void mipless_vga_screen(struct mipless_vga *vga, bool on)
{
	mipless_sr_update(vga, VGA_SEQ_CLOCK_MODE, VGA_SR01_SCREEN_OFF,
			  on ? 0 : VGA_SR01_SCREEN_OFF);
}

/* Count a mode in columns of @column pixels. The chip checks its own high bits. */
enum drm_mode_status mipless_vga_timing(const struct drm_display_mode *mode, unsigned int column,
					struct mipless_vga_timing *timing)
{
	*timing = (struct mipless_vga_timing) {
		.h_total = mode->htotal / column - 5,
		.h_display = mode->hdisplay / column - 1,
		.h_blank_start = mode->hdisplay / column,
		.h_blank_end = (mode->htotal - VGA_H_BORDER) / column,
		.h_sync_start = mode->hsync_start / column,
		.h_sync_end = mode->hsync_end / column,
		.v_total = mode->vtotal - 2,
		.v_display = mode->vdisplay - 1,
		.v_sync_start = mode->vsync_start,
		.v_sync_end = mode->vsync_end,
	};
	if (!(mode->flags & DRM_MODE_FLAG_PHSYNC))
		timing->polarity |= VGA_MIS_HSYNC_NEGATIVE;
	if (!(mode->flags & DRM_MODE_FLAG_PVSYNC))
		timing->polarity |= VGA_MIS_VSYNC_NEGATIVE;

	if (mode->hdisplay % 8 || mode->htotal % column)
		return MODE_H_ILLEGAL;
	if (mode->htotal <= mode->hdisplay + VGA_H_BORDER)
		return MODE_HBLANK_NARROW;
	if (timing->h_sync_end == timing->h_sync_start)
		return MODE_HSYNC_NARROW;
	if (mode->vsync_end == mode->vsync_start || mode->vsync_end == mode->vtotal)
		return MODE_VSYNC_NARROW;
	if (mode->vsync_end - mode->vsync_start > VGA_V_SYNC_END_BITS)
		return MODE_VSYNC_WIDE;
	if (mode->vtotal - mode->vdisplay > VGA_V_BLANK_END_BITS)
		return MODE_VBLANK_WIDE;

	return MODE_OK;
}

/* Write CR00 to CR18, which leaves address and pitch zero and the sync pulses on. */
void mipless_vga_set_timing(struct mipless_vga *vga, const struct mipless_vga_timing *timing)
{
	const u8 crtc[VGA_CRT_C] = {
		[VGA_CRTC_H_TOTAL] = timing->h_total,
		[VGA_CRTC_H_DISP] = timing->h_display,
		[VGA_CRTC_H_BLANK_START] = timing->h_blank_start,
		[VGA_CRTC_H_BLANK_END] = (timing->h_blank_end & VGA_H_END_BITS) |
					 VGA_CR03_READ_RETRACE,
		[VGA_CRTC_H_SYNC_START] = timing->h_sync_start,
		[VGA_CRTC_H_SYNC_END] = (timing->h_sync_end & VGA_H_END_BITS) |
					mipless_vga_overflow(timing->h_blank_end, 5, BIT(7)),
		[VGA_CRTC_V_TOTAL] = timing->v_total,
		[VGA_CRTC_OVERFLOW] = mipless_vga_overflow(timing->v_total, 8, BIT(0)) |
				      mipless_vga_overflow(timing->v_display, 8, BIT(1) | BIT(3)) |
				      mipless_vga_overflow(timing->v_sync_start, 8, BIT(2)) |
				      mipless_vga_overflow(timing->v_total, 9, BIT(5)) |
				      mipless_vga_overflow(timing->v_display, 9, BIT(6)) |
				      mipless_vga_overflow(timing->v_sync_start, 9, BIT(7)) |
				      VGA_CR07_LINE_COMPARE,
		[VGA_CRTC_MAX_SCAN] = mipless_vga_overflow(timing->v_display, 9, BIT(5)) |
				      VGA_CR09_LINE_COMPARE,
		[VGA_CRTC_CURSOR_START] = VGA_CR0A_NO_CURSOR,
		[VGA_CRTC_V_SYNC_START] = timing->v_sync_start,
		[VGA_CRTC_V_SYNC_END] = (timing->v_sync_end & VGA_V_SYNC_END_BITS) |
					VGA_CR11_NO_INTERRUPT,
		[VGA_CRTC_V_DISP_END] = timing->v_display,
		[VGA_CRTC_V_BLANK_START] = timing->v_display,
		[VGA_CRTC_V_BLANK_END] = timing->v_total,
		[VGA_CRTC_MODE] = VGA_CR17_LINEAR_BYTES | VGA_CR17_H_V_SIGNALS_ENABLED,
		[VGA_CRTC_LINE_COMPARE] = U8_MAX,
	};
	unsigned int i;

	/* The monitor gets no pulses while the counts are half written. */
	mipless_cr_write(vga, VGA_CRTC_MODE, VGA_CR17_LINEAR_BYTES);
	mipless_cr_update(vga, VGA_CRTC_V_SYNC_END, VGA_CR11_LOCK_CR0_CR7, 0);
	writeb(VGA_MIS_COLOR | VGA_MIS_ENB_MEM_ACCESS | VGA_MIS_ENB_PLL_LOAD | timing->polarity,
	       vga->ports + VGA_MIS_W);
	for (i = 0; i < ARRAY_SIZE(crtc); i++)
		mipless_cr_write(vga, i, crtc[i]);
}

/* Returns false, with nothing saved, unless the card shows a colour text mode. */
bool mipless_vga_save_text(struct mipless_vga *vga, struct mipless_vga_state *state)
{
	u8 misc = readb(vga->ports + VGA_MIS_R);
	unsigned int i;

	if (!(misc & VGA_MIS_COLOR) ||
	    !(mipless_cr_read(vga, VGA_CRTC_MODE) & VGA_CR17_H_V_SIGNALS_ENABLED) ||
	    !(mipless_vga_read(vga, VGA_GFX_I, VGA_GFX_MODE) & VGA_GR05_ODD_EVEN) ||
	    mipless_vga_read(vga, VGA_GFX_I, VGA_GFX_MISC) & VGA_GR06_GRAPHICS_MODE)
		return false;

	state->misc = misc;
	for (i = 0; i < VGA_SEQ_C; i++)
		state->sequencer[i] = mipless_vga_read(vga, VGA_SEQ_I, i);
	for (i = 0; i < VGA_CRT_C; i++)
		state->crtc[i] = mipless_cr_read(vga, i);
	for (i = 0; i < VGA_GFX_C; i++)
		state->graphics[i] = mipless_vga_read(vga, VGA_GFX_I, i);

	/* Reading an attribute does not make the index next, as writing one does. */
	for (i = 0; i < VGA_ATT_C; i++) {
		readb(vga->ports + VGA_IS1_RC);
		writeb(i, vga->ports + VGA_ATT_W);
		state->attributes[i] = readb(vga->ports + VGA_ATT_R);
	}

	writeb(0, vga->palette_read);
	for (i = 0; i < sizeof(state->palette); i++)
		state->palette[i] = readb(vga->palette_data);

	return true;
}

/* The chip restores its own registers first. The screen ends up on, even if it was blanked. */
void mipless_vga_restore(struct mipless_vga *vga, const struct mipless_vga_state *state)
{
	unsigned int i;

	/* The sequencer is halted while its clock changes. */
	mipless_sr_write(vga, VGA_SEQ_RESET, VGA_SR00_HALT);
	writeb(state->misc, vga->ports + VGA_MIS_W);
	mipless_sr_write(vga, VGA_SEQ_CLOCK_MODE,
			 state->sequencer[VGA_SEQ_CLOCK_MODE] | VGA_SR01_SCREEN_OFF);
	for (i = VGA_SEQ_PLANE_WRITE; i < VGA_SEQ_C; i++)
		mipless_sr_write(vga, i, state->sequencer[i]);
	mipless_sr_write(vga, VGA_SEQ_RESET, VGA_SR00_RUN);

	mipless_cr_update(vga, VGA_CRTC_V_SYNC_END, VGA_CR11_LOCK_CR0_CR7, 0);
	for (i = 0; i < VGA_CRT_C; i++)
		mipless_cr_write(vga, i, state->crtc[i]);
	for (i = 0; i < VGA_GFX_C; i++)
		mipless_vga_update(vga, VGA_GFX_I, i, U8_MAX, state->graphics[i]);
	mipless_vga_attributes(vga, state->attributes);

	writeb(0, vga->palette_write);
	for (i = 0; i < sizeof(state->palette); i++)
		writeb(state->palette[i], vga->palette_data);

	mipless_vga_screen(vga, true);
}
