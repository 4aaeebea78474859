// SPDX-License-Identifier: MIT
/* Streams for the S3 ViRGE. A rectangle is one "triangle" with two upright edges. */

#include "chips/virge/virge_regs.h"
#include "stream.h"

#define PARAM(reg)	(((reg) - VIRGE_BASE_V) / 4)
#define PARAMS		(PARAM(VIRGE_ROWS) + 1)
#define CLIP(first, count) \
	(FIELD_PREP(VIRGE_CLIP_FIRST, first) | FIELD_PREP(VIRGE_CLIP_LAST, (first) + (count) - 1))
#define PLAIN_CMD	(VIRGE_CMD_3D | VIRGE_CMD_CLIP | \
			 FIELD_PREP(VIRGE_CMD_DEST, VIRGE_DEST_1555))
#define NO_DEPTH	FIELD_PREP(VIRGE_CMD_Z_MODE, VIRGE_Z_MODE_OFF)

static bool virge_allowed(u32 reg)
{
	return reg >= VIRGE_Z_BASE && reg <= VIRGE_ROWS && reg != VIRGE_COLOR0 &&
	       reg != VIRGE_COLOR1;
}

static void virge_write(struct stream *stream, u32 reg, u32 value)
{
	stream_word(stream, VIRGE_PACKET(reg, 1));
	stream_word(stream, value);
}

static void virge_address(struct stream *stream, u32 reg, const struct surface *surface, bool write)
{
	stream_word(stream, VIRGE_PACKET(reg, 1));
	stream_address(stream, surface, write);
}

/* In S8.7. */
static u32 virge_channel(const struct draw *draw, unsigned int shift)
{
	return draw_channel(draw, shift) << 7;
}

static void virge_params(struct stream *stream, const struct draw *draw, u32 texel)
{
	const struct rect *rect = &draw->rect;
	const u32 params[PARAMS] = {
		[PARAM(VIRGE_U_DX)] = texel,
		[PARAM(VIRGE_V_DY)] = -texel,
		[PARAM(VIRGE_U_START)] = texel / 2,
		[PARAM(VIRGE_V_START)] = texel * rect->height - texel / 2,
		[PARAM(VIRGE_GB_START)] = virge_channel(draw, 5) << 16 | virge_channel(draw, 0),
		[PARAM(VIRGE_AR_START)] = virge_channel(draw, 10),
		[PARAM(VIRGE_Z_START)] = draw->z << 15,
		[PARAM(VIRGE_X01_START)] = (rect->x + rect->width) << 20,
		[PARAM(VIRGE_X02_START)] = rect->x << 20,
		[PARAM(VIRGE_Y_START)] = rect->y + rect->height - 1,
		[PARAM(VIRGE_ROWS)] = VIRGE_ROWS_RIGHTWARDS |
				      FIELD_PREP(VIRGE_ROWS_01, rect->height),
	};
	unsigned int i;

	stream_word(stream, VIRGE_PACKET(VIRGE_BASE_V, PARAMS));
	for (i = 0; i < PARAMS; i++)
		stream_word(stream, params[i]);
}

static void virge_draw(struct stream *stream, const struct draw *draw)
{
	u32 stride = FIELD_PREP(VIRGE_STRIDE_DEST, draw->target->width * 2);
	u32 cmd = PLAIN_CMD | (draw->depth ? 0 : NO_DEPTH);
	u32 texel = 0;

	virge_address(stream, VIRGE_DEST_BASE, draw->target, true);
	virge_write(stream, VIRGE_CLIP_LEFT_RIGHT, CLIP(draw->rect.x, draw->rect.width));
	virge_write(stream, VIRGE_CLIP_TOP_BOTTOM, CLIP(draw->rect.y, draw->rect.height));

	if (draw->depth) {
		virge_address(stream, VIRGE_Z_BASE, draw->depth, true);
		virge_write(stream, VIRGE_Z_STRIDE, draw->depth->width * 2);
		cmd |= VIRGE_CMD_Z_WRITE | FIELD_PREP(VIRGE_CMD_Z_TEST, VIRGE_Z_GREATER);
	}
	if (draw->texture) {
		u32 log2 = __builtin_ctz(draw->texture->width);

		virge_address(stream, VIRGE_TEX_BASE, draw->texture, false);
		stride |= draw->texture->width * 2;
		texel = 1 << (27 - log2);
		cmd |= FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_UNLIT) | VIRGE_CMD_WRAP |
		       FIELD_PREP(VIRGE_CMD_TEXEL, VIRGE_TEXEL_1555) |
		       FIELD_PREP(VIRGE_CMD_TEX_LOG2, log2) |
		       FIELD_PREP(VIRGE_CMD_FILTER, VIRGE_FILTER_NEAREST);
	}

	virge_write(stream, VIRGE_STRIDE, stride);
	virge_params(stream, draw, texel);
	virge_write(stream, VIRGE_CMD, cmd);
}

static void virge_no_scissor(struct stream *stream)
{
	virge_write(stream, VIRGE_CMD, (PLAIN_CMD | NO_DEPTH) & ~VIRGE_CMD_CLIP);
}

static void virge_auto_execute(struct stream *stream)
{
	virge_write(stream, VIRGE_CMD, PLAIN_CMD | NO_DEPTH | VIRGE_CMD_AUTO_EXECUTE);
}

static void virge_2d_command(struct stream *stream)
{
	virge_write(stream, VIRGE_CMD, (PLAIN_CMD | NO_DEPTH) & ~VIRGE_CMD_3D);
}

static void virge_image_data(struct stream *stream)
{
	stream_word(stream, VIRGE_PACKET_IMAGE | VIRGE_PACKET(VIRGE_FOG_COLOR, 1));
	stream_word(stream, 0);
}

static void virge_long_burst(struct stream *stream)
{
	stream_word(stream, VIRGE_PACKET(VIRGE_ROWS, 2));
	stream_word(stream, 0);
	stream_word(stream, 0);
}

static const struct forbidden virge_forbidden[] = {
	{ "drawing without the scissor", virge_no_scissor },
	{ "auto-execution", virge_auto_execute },
	{ "a 2D command", virge_2d_command },
	{ "image data", virge_image_data },
	{ "a burst that runs past the allowed registers", virge_long_burst },
	{ 0 }
};

const struct test_chip virge_test_chip = {
	.family = MIPLESS_CHIP_VIRGE,
	.format = DRM_FORMAT_XRGB1555,
	.pitch_step = 4,
	.address_step = 8,
	.widest_mode = 1024,
	.register_space = VIRGE_MMIO_SIZE,
	.allowed = virge_allowed,
	.write = virge_write,
	.draw = virge_draw,
	.forbidden = virge_forbidden,
};
