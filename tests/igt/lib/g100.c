// SPDX-License-Identifier: MIT
/* Streams for the Matrox G100. A rectangle is a trapezoid with two upright edges. */

#include "chips/g100/g100_regs.h"
#include "stream.h"

#define PLAIN_ACCESS	(G100_WIDTH_16 | G100_MACCESS_NO_DITHER | G100_MACCESS_555)
#define COMMAND(op, access)	((op) | FIELD_PREP(G100_DWG_ACCESS, access) | G100_DWG_NO_SHIFT | \
				 FIELD_PREP(G100_DWG_LOGIC, G100_LOGIC_COPY))
#define OP_BLIT		8
#define OP_IMAGE_LOAD	9

/* Registers that take any value. */
static const u16 parameters[][2] = {
	{ G100_SGN, G100_SGN }, { G100_LEFT_RISE, G100_LEFT_RUN },
	{ G100_RIGHT_ERROR, G100_RIGHT_RISE }, { G100_Z_START, G100_B_DY },
	{ G100_S_DX, G100_Q_START }, { G100_A_START, G100_A_DY },
};

/* The shared tests count registers by their packet index. */
static bool g100_allowed(u32 offset)
{
	static const u16 others[] = {
		G100_DWGCTL, G100_MACCESS, G100_ZORG, G100_PAD, G100_CXBNDRY, G100_FXBNDRY,
		G100_PITCH, G100_YDST, G100_YDSTORG, G100_YTOP, G100_YBOT, G100_FXLEFT,
		G100_FXRIGHT, G100_LEN + G100_GO, G100_TEXORG, G100_TEXWIDTH, G100_TEXHEIGHT,
		G100_TEXCTL, G100_TEXTRANS, G100_TEXFILTER, G100_ALPHACTRL,
	};
	u32 reg = g100_packet_reg(offset / 4, 0);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parameters); i++)
		if (reg >= parameters[i][0] && reg <= parameters[i][1])
			return true;
	for (i = 0; i < ARRAY_SIZE(others); i++)
		if (reg == others[i])
			return true;

	return false;
}

/* Leaves the last value to the caller. */
static void g100_begin(struct stream *stream, u32 reg)
{
	stream_word(stream, G100_PACKET(G100_PAD, G100_PAD, G100_PAD, reg));
	for (int i = 0; i < 3; i++)
		stream_word(stream, 0);
}

static void g100_set(struct stream *stream, u32 reg, u32 value)
{
	g100_begin(stream, reg);
	stream_word(stream, value);
}

static void g100_write(struct stream *stream, u32 offset, u32 value)
{
	g100_set(stream, g100_packet_reg(offset / 4, 0), value);
}

static void g100_address(struct stream *stream, u32 reg, const struct surface *surface, bool write)
{
	g100_begin(stream, reg);
	stream_address(stream, surface, write);
}

static void g100_packet(struct stream *stream, u32 header, u32 a, u32 b, u32 c, u32 d)
{
	stream_word(stream, header);
	stream_word(stream, a);
	stream_word(stream, b);
	stream_word(stream, c);
	stream_word(stream, d);
}

static u32 g100_size(u32 texels)
{
	return __builtin_ctz(texels) | FIELD_PREP(G100_SIZE_LAST, texels - 1) |
	       FIELD_PREP(G100_SIZE_ROUNDING, 8 - __builtin_ctz(texels));
}

static void g100_texture(struct stream *stream, const struct surface *texture)
{
	u32 s = BIT(G100_ST_BITS) / texture->width, t = BIT(G100_ST_BITS) / texture->height;

	g100_address(stream, G100_TEXORG, texture, false);
	g100_packet(stream, G100_PACKET(G100_TEXWIDTH, G100_TEXHEIGHT, G100_TEXCTL, G100_TEXFILTER),
		    g100_size(texture->width), g100_size(texture->height),
		    G100_TEXEL_1555 | G100_TEX_LINEAR | FIELD_PREP(G100_TEX_PITCH, texture->width) |
		    G100_TEX_AFFINE | G100_TEX_ALPHA_KEY, 0);
	g100_packet(stream, G100_PACKET(G100_S_START, G100_T_START, G100_S_DX, G100_T_DY),
		    s / 2, t / 2, s, t);
}

static void g100_draw(struct stream *stream, const struct draw *draw)
{
	const struct rect *rect = &draw->rect;
	u32 op = draw->texture ? G100_OP_TEXTURED : G100_OP_SHADED;
	u32 command = COMMAND(op, G100_ACCESS_KEEP_Z), pitch = draw->target->width;
	u32 right = rect->x + rect->width;

	/* The engine moves none of them but the starts, as no edge slopes. */
	if (!stream->length)
		for (unsigned int i = 0; i < ARRAY_SIZE(parameters); i++)
			for (u32 reg = parameters[i][0]; reg <= parameters[i][1]; reg += 4)
				g100_set(stream, reg, 0);

	g100_packet(stream, G100_PACKET(G100_MACCESS, G100_PITCH, G100_ALPHACTRL, G100_TEXTRANS),
		    PLAIN_ACCESS, pitch | G100_PITCH_LINEAR,
		    G100_ALPHA_FIXED | FIELD_PREP(G100_ALPHA_SOURCE, G100_ALPHA_VERTEX),
		    G100_TRANS_KEY);
	g100_address(stream, G100_YDSTORG, draw->target, true);
	if (draw->depth) {
		g100_address(stream, G100_ZORG, draw->depth, true);
		command = COMMAND(op, G100_ACCESS_WRITE_Z) |
			  FIELD_PREP(G100_DWG_Z_TEST, G100_Z_GREATER);
	}
	if (draw->texture)
		g100_texture(stream, draw->texture);

	g100_packet(stream, G100_PACKET(G100_DWGCTL, G100_CXBNDRY, G100_YTOP, G100_YBOT), command,
		    rect->x | FIELD_PREP(G100_CLIP_RIGHT, right - 1), rect->y * pitch,
		    (rect->y + rect->height - 1) * pitch);
	g100_packet(stream, G100_PACKET(G100_R_START, G100_G_START, G100_B_START, G100_Z_START),
		    draw_channel(draw, 10) << G100_FRACTION_BITS,
		    draw_channel(draw, 5) << G100_FRACTION_BITS,
		    draw_channel(draw, 0) << G100_FRACTION_BITS, draw->z << G100_FRACTION_BITS);
	g100_packet(stream, G100_PACKET(G100_PAD, G100_FXBNDRY, G100_YDST, G100_LEN + G100_GO), 0,
		    right << 16 | rect->x, rect->y * pitch / 32, rect->height);
}

static void g100_launch(struct stream *stream, u32 reg, u32 value)
{
	g100_packet(stream, G100_PACKET(reg, G100_PAD, G100_PAD, G100_LEN + G100_GO),
		    value, 0, 0, 1);
}

static void g100_blit(struct stream *stream)
{
	g100_launch(stream, G100_DWGCTL, COMMAND(OP_BLIT, G100_ACCESS_KEEP_Z));
}

static void g100_image_load(struct stream *stream)
{
	g100_launch(stream, G100_DWGCTL, COMMAND(OP_IMAGE_LOAD, G100_ACCESS_KEEP_Z));
}

static void g100_memory_reset(struct stream *stream)
{
	g100_set(stream, G100_MACCESS, PLAIN_ACCESS | G100_MACCESS_MEMORY_RESET);
}

static void g100_deep_scissor(struct stream *stream)
{
	g100_launch(stream, G100_YBOT, G100_ROW_BITS);
}

static void g100_secondary_dma(struct stream *stream)
{
	g100_packet(stream, G100_PACKET(G100_PAD, G100_SECADDRESS, G100_SECEND, G100_PAD), 0, 0,
		    4096, 0);
}

static const struct forbidden g100_forbidden[] = {
	{ "a blit", g100_blit },
	{ "an image load", g100_image_load },
	{ "a memory reset", g100_memory_reset },
	{ "a scissor past the target", g100_deep_scissor },
	{ "secondary DMA", g100_secondary_dma },
	{ 0 }
};

const struct test_chip g100_test_chip = {
	.family = MIPLESS_CHIP_G100,
	.format = DRM_FORMAT_XRGB1555,
	.pitch_step = 32,
	.address_step = 1024,
	.widest_mode = 1024,
	.register_space = 2 * G100_BANK_SIZE,
	.allowed = g100_allowed,
	.write = g100_write,
	.draw = g100_draw,
	.forbidden = g100_forbidden,
};
