// SPDX-License-Identifier: MIT
#include "models/monitor.h"
#include "models/pixel.h"
#include "models/vga.h"

#define PORT_ATTR		0x3c0
#define   ATTR_DISPLAY_ON	BIT(5)
#define PORT_ATTR_READ		0x3c1
#define PORT_SEQ_INDEX		0x3c4
#define PORT_MISC_READ		0x3cc
#define   MISC_CLOCK		GENMASK(3, 2)
#define PORT_GFX_INDEX		0x3ce
#define PORT_GFX_DATA		0x3cf
#define PORT_STATUS		0x3da
#define   STATUS_BLANK		BIT(0)
#define   STATUS_V_SYNC		BIT(3)

#define SR_CLOCKING		0x01
#define   SR_8_DOTS		BIT(0)
#define   SR_SCREEN_OFF		BIT(5)

#define GR_MODE			0x05
#define   GR_ODD_EVEN		BIT(4)
#define GR_MISC			0x06
#define   GR_GRAPHICS		BIT(0)

#define AR_MODE			0x10
#define   AR_GRAPHICS		BIT(0)

#define PLANES			4
#define PLANE_SIZE		0x10000
#define GLYPH_SIZE		32

#define CR_H_TOTAL		0x00
#define CR_H_DISPLAY		0x01
#define CR_V_TOTAL		0x06
#define CR_OVERFLOW		0x07
#define   CR_LINE_COMPARE_8	BIT(4)
#define CR_MAX_SCAN		0x09
#define   CR_SCAN_LINES		GENMASK(4, 0)
#define   CR_LINE_COMPARE_9	BIT(6)
#define   CR_DOUBLE_SCAN	BIT(7)
#define CR_START_HIGH		0x0c
#define CR_START_LOW		0x0d
#define CR_V_SYNC_START		0x10
#define CR_V_SYNC_END		0x11
#define   CR_PROTECT		BIT(7)
#define CR_V_DISPLAY		0x12
#define CR_PITCH		0x13
#define CR_MODE			0x17
#define   CR_SYNC_ON		BIT(7)
#define CR_LINE_COMPARE		0x18
#define CR_COUNT		0x19

void vga_init(struct vga *vga)
{
	model_garbage(vga->crtc, CR_COUNT);
	model_garbage(vga->palette, sizeof(vga->palette));
	for (size_t i = 0; i < sizeof(vga->palette); i++)
		vga->palette[i] &= 0x3f;
	vga->crtc[CR_MODE] &= ~CR_SYNC_ON;
	vga->crtc[CR_V_SYNC_END] |= CR_PROTECT;
	vga->seq[SR_CLOCKING] = SR_SCREEN_OFF;
}

static u8 status(const struct vga *vga)
{
	const struct vga_timing *timing = &vga->timing;
	unsigned int sync_lines, dot, line;

	if (!vga->frame_ns)
		return 0;
	sync_lines = ((vga->crtc[CR_V_SYNC_END] - timing->v_sync_start - 1) & 15) + 1;
	dot = vga->beam_ns * timing->clock_hz / NS_PER_SECOND;
	line = dot / timing->h_total;
	if (line < sync_lines)
		return STATUS_V_SYNC | STATUS_BLANK;
	line = (line + timing->v_sync_start) % timing->v_total;
	return line >= timing->height || dot % timing->h_total >= timing->width ? STATUS_BLANK : 0;
}

static u8 *palette_next(struct vga *vga, unsigned int *position)
{
	u8 *entry = &vga->palette[*position];

	*position = (*position + 1) % sizeof(vga->palette);
	return entry;
}

/* The register behind a port that reads back what was written. */
static u8 *plain_register(struct vga *vga, unsigned int port)
{
	switch (port) {
	case PORT_SEQ_INDEX:
		return &vga->seq_index;
	case VGA_PORT_SEQ_DATA:
		return &vga->seq[vga->seq_index];
	case VGA_PORT_PALETTE_MASK:
		return &vga->palette_mask;
	case PORT_GFX_INDEX:
		return &vga->gfx_index;
	case PORT_GFX_DATA:
		return &vga->gfx[vga->gfx_index % sizeof(vga->gfx)];
	case VGA_PORT_CRTC_INDEX:
		return &vga->crtc_index;
	case VGA_PORT_CRTC_DATA:
		return &vga->crtc[vga->crtc_index];
	default:
		return NULL;
	}
}

u8 vga_read(struct vga *vga, unsigned int port)
{
	u8 *reg = plain_register(vga, port);

	switch (port) {
	case PORT_ATTR:
		return vga->attr_index;
	case PORT_ATTR_READ:
		return vga->attr[vga->attr_index % sizeof(vga->attr)];
	case VGA_PORT_PALETTE_WRITE:
		return vga->palette_write / 3;
	case VGA_PORT_PALETTE_DATA:
		return *palette_next(vga, &vga->palette_read);
	case PORT_MISC_READ:
		return vga->misc;
	case PORT_STATUS:
		vga->attr_data_next = false;
		return status(vga);
	default:
		return reg ? *reg : 0xff;
	}
}

void vga_write(struct vga *vga, unsigned int port, u8 value)
{
	u8 *reg = plain_register(vga, port);

	if (port == VGA_PORT_CRTC_DATA && vga->crtc_index <= CR_OVERFLOW &&
	    vga->crtc[CR_V_SYNC_END] & CR_PROTECT) {
		u8 open = vga->crtc_index == CR_OVERFLOW ? CR_LINE_COMPARE_8 : 0;

		value = (*reg & ~open) | (value & open);
	}

	switch (port) {
	case PORT_ATTR:
		if (vga->attr_data_next)
			vga->attr[vga->attr_index % sizeof(vga->attr)] = value;
		else
			vga->attr_index = value;
		vga->attr_data_next = !vga->attr_data_next;
		break;
	case VGA_PORT_MISC_WRITE:
		vga->misc = value;
		break;
	case VGA_PORT_PALETTE_READ:
		vga->palette_read = value * 3;
		break;
	case VGA_PORT_PALETTE_WRITE:
		vga->palette_write = value * 3;
		break;
	case VGA_PORT_PALETTE_DATA:
		*palette_next(vga, &vga->palette_write) = value & 0x3f;
		break;
	default:
		if (reg)
			*reg = value;
	}
}

/* Bits 8 and 9 of a vertical count lie five apart in the overflow register. */
static unsigned int vertical(const struct vga *vga, unsigned int index, unsigned int bit)
{
	unsigned int overflow = vga->crtc[CR_OVERFLOW] >> bit;

	return vga->crtc[index] | (overflow & 1) << 8 | (overflow >> 5 & 1) << 9;
}

void vga_retime(struct vga *vga, const struct vga_timing *extra, unsigned int column_pixels)
{
	const unsigned int clocks[] = { 25175000, 28322000, 0, extra->clock_hz };
	struct vga_timing *timing = &vga->timing;

	if (vga_is_text(vga) && !(vga->seq[SR_CLOCKING] & SR_8_DOTS))
		column_pixels += column_pixels / 8;
	timing->clock_hz = clocks[FIELD_GET(MISC_CLOCK, vga->misc)];
	timing->width = (extra->width + vga->crtc[CR_H_DISPLAY] + 1) * column_pixels;
	timing->h_total = (extra->h_total + vga->crtc[CR_H_TOTAL] + 5) * column_pixels;
	timing->v_total = extra->v_total + vertical(vga, CR_V_TOTAL, 0) + 2;
	timing->height = extra->height + vertical(vga, CR_V_DISPLAY, 1) + 1;
	timing->v_sync_start = extra->v_sync_start + vertical(vga, CR_V_SYNC_START, 2);

	vga->frame_ns = 0;
	if (timing->clock_hz && vga->crtc[CR_MODE] & CR_SYNC_ON &&
	    timing->v_sync_start < timing->v_total) {
		vga->frame_ns = NS_PER_SECOND * timing->h_total * timing->v_total /
				timing->clock_hz;
		vga->beam_ns %= vga->frame_ns;
	}
}

u32 vga_start(const struct vga *vga)
{
	return vga->crtc[CR_START_HIGH] << 8 | vga->crtc[CR_START_LOW];
}

u32 vga_pitch(const struct vga *vga)
{
	return vga->crtc[CR_PITCH];
}

u32 vga_line_compare(const struct vga *vga)
{
	return vga->crtc[CR_LINE_COMPARE] |
	       FIELD_GET(CR_LINE_COMPARE_8, vga->crtc[CR_OVERFLOW]) << 8 |
	       FIELD_GET(CR_LINE_COMPARE_9, vga->crtc[CR_MAX_SCAN]) << 9;
}

u64 vga_next_sync(const struct vga *vga)
{
	return vga->frame_ns ? vga->frame_ns - vga->beam_ns : MODEL_NEVER;
}

bool vga_run(struct vga *vga, u64 ns)
{
	u64 until_sync = vga_next_sync(vga);

	if (!vga->frame_ns)
		return false;
	vga->beam_ns = ns < until_sync ? vga->beam_ns + ns : (ns - until_sync) % vga->frame_ns;
	return ns >= until_sync;
}

static u32 color_of(const struct vga *vga, enum vga_format format, u32 value)
{
	const u8 *entry = &vga->palette[(value & vga->palette_mask) * 3];

	switch (format) {
	case VGA_INDEXED:
		value = entry[0] << 18 | entry[1] << 10 | entry[2] << 2;
		return value | (value >> 6 & 0x030303);
	case VGA_1555:
		return pixel_from_1555(value);
	case VGA_565:
		return pixel_from_565(value);
	default:
		return value;
	}
}

bool vga_measure(const struct vga_timing *timing, struct model_screen *screen)
{
	screen->width = timing->width;
	screen->height = timing->height;
	screen->refresh_millihz = 1000ULL * timing->clock_hz / (timing->h_total * timing->v_total);
	return timing->width <= timing->h_total && timing->height <= timing->v_total &&
	       monitor_locks(timing->clock_hz / timing->h_total, screen->refresh_millihz);
}

static bool is_lit(const struct vga *vga)
{
	return vga->attr_index & ATTR_DISPLAY_ON && !(vga->seq[SR_CLOCKING] & SR_SCREEN_OFF);
}

bool vga_scanout(const struct vga *vga, const struct vga_surface *surface,
		 struct model_screen *screen, u32 *pixels)
{
	unsigned int cpp = vga_format_size(surface->format);
	unsigned int repeat = (FIELD_GET(CR_SCAN_LINES, vga->crtc[CR_MAX_SCAN]) + 1) <<
			      FIELD_GET(CR_DOUBLE_SCAN, vga->crtc[CR_MAX_SCAN]);
	bool lit = is_lit(vga);

	if (!vga->frame_ns || !vga_measure(&vga->timing, screen))
		return false;

	for (unsigned int y = 0; pixels && y < screen->height; y++) {
		u32 at = surface->start + y / repeat * surface->pitch;

		for (unsigned int x = 0; x < screen->width; x++, at += cpp) {
			u32 color = 0;

			if (lit && at + cpp <= surface->size)
				color = color_of(vga, surface->format,
						 pixel_load(surface->memory + at, cpp));
			*pixels++ = color & 0xffffff;
		}
	}
	return true;
}

void vga_start_text(struct vga *vga)
{
	static const u8 seq[] = { 0x03, 0x00, 0x03, 0x00, 0x02 };
	static const u8 gfx[] = { 0, 0, 0, 0, 0, GR_ODD_EVEN, 0x0e, 0, 0xff };
	static const u8 crtc[CR_COUNT] = {
		0x5f, 0x4f, 0x50, 0x82, 0x55, 0x81, 0xbf, 0x1f, 0x00, 0x4f, 0x0d, 0x0e, 0x00,
		0x00, 0x00, 0x00, 0x9c, 0x8e, 0x8f, 0x28, 0x1f, 0x96, 0xb9, 0xa3, 0xff,
	};
	static const u8 attr[] = {
		0, 1, 2, 3, 4, 5, 0x14, 7, 0x38, 0x39, 0x3a, 0x3b, 0x3c, 0x3d, 0x3e, 0x3f,
		0x0c, 0x00, 0x0f, 0x08, 0x00,
	};

	memcpy(vga->seq, seq, sizeof(seq));
	memcpy(vga->gfx, gfx, sizeof(gfx));
	memcpy(vga->crtc, crtc, sizeof(crtc));
	memcpy(vga->attr, attr, sizeof(attr));
	vga->misc = 0x67;
	vga->attr_index = ATTR_DISPLAY_ON;
	vga->palette_mask = 0xff;
}

bool vga_is_text(const struct vga *vga)
{
	return vga->gfx[GR_MODE] & GR_ODD_EVEN && !(vga->gfx[GR_MISC] & GR_GRAPHICS) &&
	       !(vga->attr[AR_MODE] & AR_GRAPHICS);
}

/* There is no cursor, blinking, panning or second font, and the ninth dot is always clear. */
bool vga_scanout_text(const struct vga *vga, const u8 *memory, struct model_screen *screen,
		      u32 *pixels)
{
	unsigned int height = FIELD_GET(CR_SCAN_LINES, vga->crtc[CR_MAX_SCAN]) + 1;
	unsigned int width = vga->seq[SR_CLOCKING] & SR_8_DOTS ? 8 : 9;

	if (!vga_is_text(vga) || !vga->frame_ns || !vga_measure(&vga->timing, screen))
		return false;

	for (unsigned int y = 0; pixels && y < screen->height; y++) {
		for (unsigned int x = 0; x < screen->width; x++) {
			size_t at = vga_start(vga) + y / height * 2 * vga_pitch(vga) + x / width;
			const u8 *cell = &memory[at * 2 % PLANE_SIZE * PLANES];
			u8 dots = memory[(cell[0] * GLYPH_SIZE + y % height) * PLANES + 2];
			u8 ink = dots & 0x80 >> x % width ? cell[1] & 15 : cell[1] >> 4;

			*pixels++ = is_lit(vga) ? color_of(vga, VGA_INDEXED, vga->attr[ink]) : 0;
		}
	}
	return true;
}
