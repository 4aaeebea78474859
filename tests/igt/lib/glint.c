// SPDX-License-Identifier: MIT
/* Streams for the GLINT 500TX. A rectangle is a trapezoid with two upright edges. */

#include "chips/glint/glint_regs.h"
#include "stream.h"

#define GREATER		4
#define ST_ONE		BIT(24)

/* The shared tests count tags as if they were registers. */
static bool glint_allowed(u32 offset)
{
	static const u16 runs[][2] = {
		{ GLINT_X_DOMINANT, GLINT_Y }, { GLINT_ROWS, GLINT_ROWS },
		{ GLINT_CONTINUE, GLINT_CONTINUE }, { GLINT_PIXEL_SIZE, GLINT_PIXEL_SIZE },
		{ GLINT_SCISSOR_MIN, GLINT_SCISSOR_MAX },
		{ GLINT_STIPPLE_MODE, GLINT_STIPPLE_MODE },
		{ GLINT_STIPPLE, GLINT_STIPPLE + 1 }, { GLINT_ADDRESS_MODE, GLINT_Q + 2 },
		{ GLINT_READ_MODE, GLINT_TEXEL_FORMAT }, { GLINT_FILTER_MODE, GLINT_FILTER_MODE },
		{ GLINT_TEXTURE_BASE, GLINT_TEXTURE_BASE },
		{ GLINT_COMBINE_MODE, GLINT_COMBINE_MODE },
		{ GLINT_FOG_MODE, GLINT_FOG + 2 }, { GLINT_RED, GLINT_FLAT_COLOR },
		{ GLINT_ALPHA_TEST, GLINT_ALPHA_TEST }, { GLINT_BLEND_MODE, GLINT_PACK_MODE },
		{ GLINT_LOCAL_READ, GLINT_LOCAL_READ }, { GLINT_LOCAL_BASE, GLINT_LOCAL_WRITE },
		{ GLINT_DEPTH_MODE, GLINT_DEPTH_MODE }, { GLINT_Z, GLINT_Z + 5 },
		{ GLINT_FRAME_READ, GLINT_FRAME_READ }, { GLINT_FRAME_BASE, GLINT_FRAME_WRITE },
		{ GLINT_DELTA_MODE, GLINT_DELTA_MODE },
	};
	u32 tag = offset / 4, field = tag % 16;
	unsigned int i;

	if (tag >= GLINT_VERTEX(0) && tag < GLINT_VERTEX(3))
		return field <= GLINT_VERTEX_Q ||
		       (field >= GLINT_VERTEX_RED && field <= GLINT_VERTEX_Z);
	for (i = 0; i < ARRAY_SIZE(runs); i++)
		if (tag >= runs[i][0] && tag <= runs[i][1])
			return true;

	return false;
}

static void glint_set(struct stream *stream, u32 tag, u32 value)
{
	stream_word(stream, tag);
	stream_word(stream, value);
}

static void glint_write(struct stream *stream, u32 offset, u32 value)
{
	glint_set(stream, offset / 4, value);
}

static void glint_address(struct stream *stream, u32 tag, const struct surface *surface, bool write)
{
	stream_word(stream, tag);
	stream_address(stream, surface, write);
}

static void glint_texture(struct stream *stream, const struct surface *texture)
{
	u32 s = ST_ONE / texture->width, t = ST_ONE / texture->height;
	const u32 values[] = { s / 2, s, 0, t / 2, 0, t, ST_ONE, 0, 0 };
	unsigned int i;

	glint_address(stream, GLINT_TEXTURE_BASE, texture, false);
	glint_set(stream, GLINT_ADDRESS_MODE, GLINT_ON | GLINT_ADDRESS_DIVIDE | GLINT_ADDRESS_2D);
	glint_set(stream, GLINT_READ_MODE, GLINT_ON | GLINT_READ_16_BITS | GLINT_READ_2D |
		  FIELD_PREP(GLINT_READ_WIDTH, __builtin_ctz(texture->width)) |
		  FIELD_PREP(GLINT_READ_HEIGHT, __builtin_ctz(texture->height)));
	glint_set(stream, GLINT_TEXEL_FORMAT,
		  GLINT_TEXEL_555 | GLINT_TEXEL_RGB_ORDER | GLINT_TEXEL_THREE);
	glint_set(stream, GLINT_COMBINE_MODE,
		  GLINT_ON | GLINT_COMBINE_RGB | FIELD_PREP(GLINT_COMBINE_OP, GLINT_REPLACE));
	stream_word(stream, GLINT_TEXTURE_PACKET);
	for (i = 0; i < ARRAY_SIZE(values); i++)
		stream_word(stream, values[i]);
}

static void glint_draw(struct stream *stream, const struct draw *draw)
{
	const struct rect *rect = &draw->rect;
	u32 pitch = glint_pitch_code(draw->target->width), right = rect->x + rect->width;
	u32 color = draw->color << 3;

	glint_set(stream, GLINT_PIXEL_SIZE, GLINT_PIXEL_16);
	glint_address(stream, GLINT_FRAME_BASE, draw->target, true);
	glint_set(stream, GLINT_FRAME_READ, pitch);
	glint_set(stream, GLINT_FRAME_WRITE, GLINT_ON);
	glint_set(stream, GLINT_PACK_MODE, GLINT_ON | GLINT_PACK_5555 | GLINT_PACK_RGB_ORDER);
	glint_set(stream, GLINT_SHADE_MODE, GLINT_ON);
	glint_set(stream, GLINT_FLAT_COLOR,
		  GLINT_PACK_COLOR(color >> 10 & 0xf8, color >> 5 & 0xf8, color & 0xf8, 0));

	glint_set(stream, GLINT_LOCAL_READ, draw->depth ? pitch | GLINT_READ_TARGET : 0);
	glint_set(stream, GLINT_LOCAL_WRITE, !!draw->depth);
	glint_set(stream, GLINT_DEPTH_MODE, !draw->depth ? 0 :
		  GLINT_ON | GLINT_DEPTH_WRITE | FIELD_PREP(GLINT_DEPTH_COMPARE, GREATER));
	if (draw->depth) {
		glint_address(stream, GLINT_LOCAL_BASE, draw->depth, true);
		glint_set(stream, GLINT_Z, draw->z);
	}
	if (draw->texture)
		glint_texture(stream, draw->texture);

	glint_set(stream, GLINT_SCISSOR_MAX,
		  right | FIELD_PREP(GLINT_SCISSOR_Y, rect->y + rect->height));
	glint_set(stream, GLINT_X_DOMINANT, rect->x << GLINT_EDGE_BITS);
	glint_set(stream, GLINT_X_OTHER, right << GLINT_EDGE_BITS);
	glint_set(stream, GLINT_Y, rect->y << GLINT_EDGE_BITS);
	glint_set(stream, GLINT_ROWS, rect->height);
	glint_set(stream, GLINT_RENDER,
		  GLINT_RENDER_TRAPEZOID | (draw->texture ? GLINT_RENDER_TEXTURE : 0));
}

static void glint_host_data(struct stream *stream)
{
	glint_set(stream, GLINT_RENDER, GLINT_RENDER_TRAPEZOID | GLINT_RENDER_HOST_DATA);
}

static void glint_fast_fill(struct stream *stream)
{
	glint_set(stream, GLINT_RENDER, GLINT_RENDER_TRAPEZOID | GLINT_RENDER_FAST_FILL);
}

static void glint_upload(struct stream *stream)
{
	glint_set(stream, GLINT_LOCAL_WRITE, GLINT_LOCAL_UPLOAD);
}

static void glint_repeat(struct stream *stream)
{
	glint_set(stream, GLINT_REPEAT(GLINT_ROWS, 2), 0);
	stream_word(stream, 0);
}

static void glint_scissor_off(struct stream *stream)
{
	glint_set(stream, GLINT_RUN(GLINT_SCISSOR_MODE, GLINT_SCISSOR_MIN), 0);
	stream_word(stream, 0);
}

static const struct forbidden glint_forbidden[] = {
	{ "waiting for the host's data", glint_host_data },
	{ "a block fill", glint_fast_fill },
	{ "an upload", glint_upload },
	{ "a packet that repeats its tag", glint_repeat },
	{ "turning the scissor off by a mask", glint_scissor_off },
	{ 0 }
};

const struct test_chip glint500tx_test_chip = {
	.family = MIPLESS_CHIP_GLINT500TX,
	.format = DRM_FORMAT_XRGB1555,
	.pitch_step = 32,
	.address_step = 4,
	.widest_mode = 1024,
	.register_space = (GLINT_PACKET_TAG + 1) * 4,
	.allowed = glint_allowed,
	.write = glint_write,
	.draw = glint_draw,
	.forbidden = glint_forbidden,
};
