/* SPDX-License-Identifier: MIT */
/* A VGA's ports, palette and beam, in packed-pixel graphics modes and colour text. */
#ifndef MIPLESS_MODEL_VGA_H
#define MIPLESS_MODEL_VGA_H

#include "models/chip.h"

#define VGA_PORT_FIRST		0x3b0
#define VGA_PORT_MISC_WRITE	0x3c2
#define VGA_PORT_SEQ_DATA	0x3c5
#define VGA_PORT_PALETTE_MASK	0x3c6
#define VGA_PORT_PALETTE_READ	0x3c7
#define VGA_PORT_PALETTE_WRITE	0x3c8
#define VGA_PORT_PALETTE_DATA	0x3c9
#define VGA_PORT_CRTC_INDEX	0x3d4
#define VGA_PORT_CRTC_DATA	0x3d5
#define VGA_PORT_LAST		0x3df

#define VGA_MISC_COLOR		BIT(0)	/* the CRTC is at 3Dx, not 3Bx */

struct vga_timing {
	unsigned int clock_hz;
	/* In pixels and scan lines. */
	unsigned int width, h_total;
	unsigned int height, v_total;
	unsigned int v_sync_start;
};

enum vga_format { VGA_INDEXED, VGA_1555, VGA_565, VGA_888, VGA_8888 };

static inline unsigned int vga_format_size(enum vga_format format)
{
	static const u8 sizes[] = {
		[VGA_INDEXED] = 1, [VGA_1555] = 2, [VGA_565] = 2, [VGA_888] = 3, [VGA_8888] = 4,
	};

	return sizes[format];
}

struct vga_surface {
	const u8 *memory;
	u32 size;
	u32 start;
	u32 pitch;
	enum vga_format format;
};

struct vga {
	u8 misc;
	u8 seq_index, seq[256];
	u8 crtc_index, crtc[256];
	u8 gfx_index, gfx[16];
	u8 attr_index, attr[32];
	bool attr_data_next;
	u8 palette_mask, palette[256 * 3];
	unsigned int palette_read, palette_write;

	struct vga_timing timing;
	u64 frame_ns;	/* 0 while the beam stands still */
	u64 beam_ns;	/* since vertical sync began */
};

void vga_init(struct vga *vga);

/* Ports go by their colour addresses. A chip filters its own indices first. */
u8 vga_read(struct vga *vga, unsigned int port);
void vga_write(struct vga *vga, unsigned int port, u8 value);

/*
 * Call after any write that may change the timing. The argument holds the chip's
 * additions: the high bits of each count, in columns or lines, and its own clock.
 */
void vga_retime(struct vga *vga, const struct vga_timing *extra, unsigned int column_pixels);

/* The standard bits of each, in the chip's units. */
u32 vga_start(const struct vga *vga);
u32 vga_pitch(const struct vga *vga);
u32 vga_line_compare(const struct vga *vga);

/* True if a vertical sync began meanwhile. */
bool vga_run(struct vga *vga, u64 ns);
u64 vga_next_sync(const struct vga *vga);

/* False if the monitor cannot show it. */
bool vga_measure(const struct vga_timing *timing, struct model_screen *screen);
bool vga_scanout(const struct vga *vga, const struct vga_surface *surface,
		 struct model_screen *screen, u32 *pixels);

/*
 * Text. The four planes are interleaved at the start of video memory. A chip
 * calls vga_start_text() for its switch "console=text", which gives what a video
 * BIOS leaves: 80 by 25 characters, here with arbitrary shapes and colours.
 */
void vga_start_text(struct vga *vga);
bool vga_is_text(const struct vga *vga);
bool vga_scanout_text(const struct vga *vga, const u8 *memory, struct model_screen *screen,
		      u32 *pixels);

#endif
