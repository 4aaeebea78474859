/* SPDX-License-Identifier: MIT */
/*
 * 3Dlabs GLINT 500TX and GLINT Delta, as far as open drivers name them. The fields
 * of the texture unit are the GLINT MX's. glint_guesses.h has what no source gives.
 */
#ifndef GLINT_REGS_H
#define GLINT_REGS_H

#include "glint_guesses.h"

#define GLINT_PCI_VENDOR	0x3d3d
#define GLINT_PCI_500TX		0x0002
#define GLINT_PCI_DELTA		0x0003

#define GLINT_BAR_MMIO		0
#define GLINT_BAR_FRAME		2
/* A Delta's registers must have this address bit as the rasteriser's have. */
#define GLINT_DELTA_ADDRESS_BIT	BIT(17)

#define GLINT_RESET		0x0000
#define GLINT_INT_ENABLE	0x0008
#define GLINT_FIFO_SPACE	0x0018
#define GLINT_OUTPUT_WORDS	0x0020
#define GLINT_DMA_ADDRESS	0x0028
#define GLINT_DMA_COUNT		0x0030
#define GLINT_VIDEO_CLOCK	0x0040
#define GLINT_APERTURE0		0x0050
#define GLINT_APERTURE1		0x0058
#define GLINT_DISCONNECT	0x0068
#define   GLINT_INPUT_DISCONNECT	BIT(0)
#define GLINT_DELTA_RESET	0x0800
#define GLINT_DELTA_INT_ENABLE	0x0808
#define GLINT_DELTA_DISCONNECT	0x0868
#define GLINT_FRAME_CONTROL	0x1800
#define   GLINT_FRAME_MIB_LOG2		GENMASK(31, 29)
#define GLINT_FRAME_MODE	0x1808
/* Takes packets, and gives the output FIFO's words. */
#define GLINT_FIFO		0x2000
#define GLINT_FIFO_DEPTH	15

/* The timing generator counts from the start of blanking, across in words of the DAC's bus. */
#define GLINT_H_TOTAL		0x3000
#define GLINT_H_SYNC_START	0x3008
#define GLINT_H_SYNC_END	0x3010
#define GLINT_H_BLANK_END	0x3018
#define GLINT_V_TOTAL		0x3020
#define GLINT_V_SYNC_START	0x3028
#define GLINT_V_SYNC_END	0x3030
#define GLINT_V_BLANK_END	0x3038
#define GLINT_H_GATE_START	0x3040
#define GLINT_H_GATE_END	0x3048
#define GLINT_V_GATE_START	0x3050
#define GLINT_V_GATE_END	0x3058
#define GLINT_POLARITY		0x3060
#define   GLINT_V_SYNC_LOW		BIT(1)
#define   GLINT_H_SYNC_LOW		BIT(3)
#define GLINT_FRAME_ROW		0x3068
#define GLINT_LINE		0x3070
#define GLINT_SERIAL_CLOCK	0x3078
#define GLINT_VIDEO_MODE	0x3080
#define GLINT_VIDEO_WORD	8
#define GLINT_WIDE_VIDEO_WORD	16

/* What X gives a board that it does not know by name. */
#define GLINT_USUAL_POLARITY	0xb0
#define GLINT_USUAL_FRAME_MODE	0xa07
#define GLINT_USUAL_SERIAL_CLOCK 0x05
#define GLINT_USUAL_VIDEO_MODE	0x44
#define GLINT_USUAL_GATE_LEAD	2
/* And Diamond's Fire GL 3000, and any board with a DAC of 128 bits. */
#define GLINT_FIREGL_FRAME_MODE	0x907
#define GLINT_FIREGL_VIDEO_MODE	0x00
#define GLINT_FIREGL_GATE_LEAD	1
#define GLINT_WIDE_VIDEO_MODE	0x04

/*
 * A packet is a tag and a value. Its header can also ask for more values to the same
 * tag, or for one to each tag of a group of sixteen that a mask names.
 */
#define GLINT_PACKET_TAG	GENMASK(9, 0)
#define GLINT_PACKET_MASKED	BIT(15)
#define GLINT_PACKET_MORE	GENMASK(31, 16)
#define GLINT_REPEAT(tag, count) ((tag) | ((count) - 1) << 16)
#define GLINT_RUN(first, last)	(((first) & ~15) | GLINT_PACKET_MASKED | \
				 ((0x20000U << ((last) & 15)) - (0x10000U << ((first) & 15))))
#define GLINT_ONE_OF(tag)	GLINT_RUN(tag, tag)

/* Edges and rows are 16.16. Interpolants follow the dominant edge. */
#define GLINT_X_DOMINANT	0x000
#define GLINT_DX_DOMINANT	0x001
#define GLINT_X_OTHER		0x002
#define GLINT_DX_OTHER		0x003
#define GLINT_Y			0x004
#define GLINT_DY		0x005
#define GLINT_ROWS		0x006
#define GLINT_RENDER		0x007
#define   GLINT_RENDER_STIPPLE		BIT(0)
#define   GLINT_RENDER_FAST_FILL	BIT(3)
#define   GLINT_RENDER_TRAPEZOID	BIT(6)
#define   GLINT_RENDER_HOST_DATA	BIT(12)
#define   GLINT_RENDER_TEXTURE		BIT(13)
#define   GLINT_RENDER_FOG		BIT(14)
#define   GLINT_RENDER_SUBPIXEL		BIT(16)
/* Draws this many more rows, with a new other edge. */
#define GLINT_CONTINUE		0x00a
#define GLINT_RASTER_MODE	0x014
#define GLINT_WAIT		0x017
#define GLINT_PIXEL_SIZE	0x018
#define   GLINT_PIXEL_32		0
#define   GLINT_PIXEL_16		1
#define GLINT_EDGE_BITS		16

#define GLINT_SCISSOR_MODE	0x030
#define GLINT_SCISSOR_MIN	0x031
#define GLINT_SCISSOR_MAX	0x032
#define   GLINT_SCISSOR_X		GENMASK(11, 0)
#define   GLINT_SCISSOR_Y		GENMASK(27, 16)
/* With only GLINT_ON, the pattern is two rows of two bits. */
#define GLINT_STIPPLE_MODE	0x034
#define GLINT_LINE_STIPPLE_MODE	0x035
#define GLINT_WINDOW_ORIGIN	0x039
#define GLINT_STIPPLE		0x040

/* The first bit of each unit's mode. */
#define GLINT_ON		BIT(0)

/* An interpolant is a start, a step across, and a step along the dominant edge. */
#define GLINT_ADDRESS_MODE	0x070
#define   GLINT_ADDRESS_REPEAT_S	BIT(1)
#define   GLINT_ADDRESS_REPEAT_T	BIT(3)
#define   GLINT_ADDRESS_DIVIDE		BIT(5)
#define   GLINT_ADDRESS_2D		BIT(17)
#define GLINT_S			0x071
#define GLINT_T			0x074
#define GLINT_Q			0x077
#define GLINT_READ_MODE		0x090
#define   GLINT_READ_WIDTH		GENMASK(4, 1)
#define   GLINT_READ_HEIGHT		GENMASK(8, 5)
#define   GLINT_READ_32_BITS		BIT(9)	/* with the next */
#define   GLINT_READ_16_BITS		BIT(11)
#define   GLINT_READ_BILINEAR		(BIT(14) | BIT(15))
#define   GLINT_READ_REPEAT_S		BIT(18)
#define   GLINT_READ_REPEAT_T		BIT(20)
#define   GLINT_READ_2D			BIT(22)
#define GLINT_TEXEL_FORMAT	0x091
#define   GLINT_TEXEL_555		BIT(1)
#define   GLINT_TEXEL_RGB_ORDER		BIT(2)
#define   GLINT_TEXEL_FOUR		BIT(3)	/* channels, with the next */
#define   GLINT_TEXEL_THREE		BIT(4)
#define GLINT_TEXTURE_CACHE	0x092
#define GLINT_FILTER_MODE	0x09c
/* In bits, at 32 to a word of the local buffer. */
#define GLINT_TEXTURE_BASE	0x0a0
#define GLINT_COMBINE_MODE	0x0d0
#define   GLINT_COMBINE_OP		GENMASK(2, 1)
#define   GLINT_COMBINE_ALPHA		BIT(7)	/* with the next */
#define   GLINT_COMBINE_RGB		BIT(9)
#define GLINT_FOG_MODE		0x0d2
#define GLINT_FOG_COLOR		0x0d3
#define GLINT_FOG		0x0d4

enum glint_combine {
	GLINT_MODULATE = 0,
	GLINT_DECAL = 1,
	GLINT_REPLACE = 3,
};

#define GLINT_RED		0x0f0
#define GLINT_ALPHA		0x0f9
#define GLINT_SHADE_MODE	0x0fc
#define   GLINT_SHADE_GOURAUD		BIT(1)
#define GLINT_FLAT_COLOR	0x0fd

/* A comparison has a bit each for less, equal and greater. */
#define GLINT_ALPHA_TEST	0x100
#define   GLINT_ALPHA_COMPARE		GENMASK(3, 1)
#define   GLINT_ALPHA_REFERENCE		GENMASK(11, 4)
#define GLINT_ANTIALIAS_MODE	0x101
#define GLINT_BLEND_MODE	0x102
#define   GLINT_BLEND_SOURCE		GENMASK(3, 1)
#define   GLINT_BLEND_TARGET		GENMASK(7, 5)
#define   GLINT_BLEND_5555		BIT(8)
#define   GLINT_BLEND_NO_ALPHA		BIT(12)
#define   GLINT_BLEND_RGB_ORDER		BIT(13)
#define GLINT_PACK_MODE		0x103
#define   GLINT_PACK_DITHER		BIT(1)
#define   GLINT_PACK_5555		BIT(2)
#define   GLINT_PACK_RGB_ORDER		BIT(10)
#define GLINT_SOFT_MASK		0x104
#define GLINT_LOGIC_MODE	0x105
#define GLINT_ROUTER_MODE	0x108

enum glint_factor {
	GLINT_ZERO,
	GLINT_ONE,
	GLINT_OTHER_COLOR,
	GLINT_ONE_MINUS_OTHER_COLOR,
	GLINT_SOURCE_ALPHA,
	GLINT_ONE_MINUS_SOURCE_ALPHA,
};

/* Of both buffers' read modes. */
#define GLINT_PITCH		GENMASK(8, 0)
#define GLINT_READ_TARGET	BIT(10)

/* The local buffer has a word for each pixel, and its addresses count words. */
#define GLINT_LOCAL_READ	0x110
#define   GLINT_LOCAL_AS_DEPTH		BIT(17)
#define GLINT_LOCAL_READ_FORMAT	0x111
#define GLINT_LOCAL_SOURCE	0x112
#define GLINT_LOCAL_BASE	0x117
#define GLINT_LOCAL_WRITE	0x118
#define   GLINT_LOCAL_UPLOAD		BIT(1)
#define GLINT_LOCAL_WRITE_FORMAT 0x119
#define GLINT_DOWNLOAD_DATA	0x11d
#define GLINT_DOWNLOAD_OFFSET	0x11e
#define GLINT_LOCAL_OFFSET	0x11f

#define GLINT_WINDOW_MODE	0x130
#define GLINT_STENCIL_MODE	0x131
#define GLINT_DEPTH_MODE	0x134
#define   GLINT_DEPTH_WRITE		BIT(1)
#define   GLINT_DEPTH_COMPARE		GENMASK(6, 4)
/* Each of its three values takes two tags, the upper half first. */
#define GLINT_Z			0x136

/* The frame buffer's addresses count pixels. */
#define GLINT_FRAME_READ	0x150
#define GLINT_FRAME_SOURCE	0x151
#define GLINT_FRAME_OFFSET	0x152
#define GLINT_FRAME_BASE	0x156
#define GLINT_FRAME_WRITE	0x157
#define GLINT_HARD_MASK		0x158
#define GLINT_PATTERN_MODE	0x15f

#define GLINT_OUTPUT_MODE	0x180
#define   GLINT_OUTPUT_DEPTH		BIT(5)
#define   GLINT_OUTPUT_SYNC		BIT(10)
#define GLINT_STATISTIC_MODE	0x181
#define GLINT_SYNC		0x188

/* The Delta keeps the tags from here on, and passes the others to the rasteriser. */
#define GLINT_DELTA_TAGS	0x200
#define GLINT_VERTEX(n)		(0x230 + 16 * (n))
#define GLINT_DELTA_MODE	0x260
#define   GLINT_DELTA_500TX		BIT(0)
#define   GLINT_DELTA_16_BITS		BIT(2)
#define   GLINT_DELTA_FOG		BIT(4)
#define   GLINT_DELTA_TEXTURE		BIT(5)
#define   GLINT_DELTA_GOURAUD		BIT(6)
#define   GLINT_DELTA_DEPTH		BIT(7)
#define   GLINT_DELTA_SUBPIXEL		BIT(10)
/* Takes the bits of GLINT_RENDER. */
#define GLINT_TRIANGLE		0x261
#define GLINT_TAGS		0x270

/* Floats, from GLINT_VERTEX(). */
enum glint_vertex_tag {
	GLINT_VERTEX_S = 0,
	GLINT_VERTEX_Q = 2,
	GLINT_VERTEX_RED = 5,
	GLINT_VERTEX_FOG = 9,
	GLINT_VERTEX_X = 10,
	GLINT_VERTEX_Y = 11,
	GLINT_VERTEX_Z = 12,
};

/* The packets of a triangle, which the checker passes over quickly. */
#define GLINT_TEXTURE_PACKET	GLINT_RUN(GLINT_S, GLINT_Q + 2)
#define GLINT_COLOR_PACKET	GLINT_RUN(GLINT_RED, GLINT_ALPHA + 2)
#define GLINT_FOG_PACKET	GLINT_RUN(GLINT_FOG, GLINT_FOG + 2)
#define GLINT_Z_PACKET		GLINT_RUN(GLINT_Z, GLINT_Z + 5)
#define GLINT_UPPER_PACKET	(GLINT_RUN(GLINT_X_DOMINANT, GLINT_Y) | \
				 GLINT_RUN(GLINT_ROWS, GLINT_RENDER))
#define GLINT_LOWER_PACKET	(GLINT_RUN(GLINT_X_OTHER, GLINT_DX_OTHER) | \
				 GLINT_ONE_OF(GLINT_CONTINUE))
#define GLINT_VERTEX_PACKET(n, from) \
	(GLINT_RUN(GLINT_VERTEX(n) + GLINT_VERTEX_S, GLINT_VERTEX(n) + GLINT_VERTEX_Q) | \
	 GLINT_RUN(GLINT_VERTEX(n) + (from), GLINT_VERTEX(n) + GLINT_VERTEX_Z))
#define GLINT_VERTEX_WORDS(from) (5 + GLINT_VERTEX_Z - (from))

/* With its header. Plain C, as a kernel has no routine for the compiler's bit count. */
static inline u32 glint_packet_words(u32 header)
{
	u32 more = header >> 16;

	if (!(header & GLINT_PACKET_MASKED))
		return more + 2;

	more -= more >> 1 & 0x5555;
	more = (more & 0x3333) + (more >> 2 & 0x3333);
	more = (more + (more >> 4)) & 0x0f0f;

	return (more + (more >> 8) + 1) & 31;
}

/* A pitch is the sum of three terms, each 0 or a power of two from 32 to 2048. */
static inline u32 glint_pitch_of(u32 code)
{
	u32 pixels = 0;

	for (code &= GLINT_PITCH; code; code >>= 3)
		pixels += 16 << (code & 7) & ~16;

	return pixels;
}

/* For the least pitch of @pixels or more, which are 1 to 2048. */
static inline u32 glint_pitch_code(u32 pixels)
{
	u32 units = (pixels + 31) / 32;
	u32 code, rest;

	do {
		code = 0;
		for (rest = units++; rest && code < 0100; rest &= rest - 1)
			code = code << 3 | (__builtin_ctz(rest) + 1);
	} while (rest);

	return code;
}

#endif
