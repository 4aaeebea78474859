// SPDX-License-Identifier: MIT
/* Streams for the two Radeons. A rectangle is one triangle, cut down by the scissor. */

#include "chips/radeon/r100_regs.h"
#include "chips/radeon/r200_regs.h"
#include "stream.h"

/* What the driver has no use for. */
#define COLOR_TILED		BIT(16)
#define TEX_ANY_SIZE		BIT(7)
#define VF_WALK_ARRAYS		2
#define OP_LOAD_ARRAYS		0x2f
#define OP_BLIT			0x92

#define TRIANGLE \
	(RADEON_VF_TRIANGLES | FIELD_PREP(RADEON_VF_WALK, RADEON_VF_WALK_DATA) | \
	 FIELD_PREP(RADEON_VF_COUNT, 3))

static bool within(u32 reg, u32 first, u32 last)
{
	return reg >= first && reg <= last;
}

static bool radeon_allowed(u32 reg)
{
	return within(reg, RADEON_PP_MISC, RADEON_PP_FOG_COLOR) ||
	       within(reg, RADEON_RB3D_BLENDCNTL, RADEON_RB3D_ZSTENCILCNTL) ||
	       within(reg, RADEON_PP_CNTL, RADEON_SE_CNTL) || reg == RADEON_RB3D_PLANEMASK ||
	       reg == RADEON_RE_TOP_LEFT;
}

static bool r100_allowed(u32 reg)
{
	return radeon_allowed(reg) || reg == R100_SE_VTX_FMT ||
	       within(reg, R100_SE_COORD_FMT, R100_PP_TFACTOR(2)) ||
	       within(reg, R100_PP_CUBIC_FACES(0), R100_PP_CUBIC_FACES(2)) ||
	       within(reg, R100_PP_CUBIC_OFFSET(0, 0), R100_PP_CUBIC_OFFSET(0, 4)) ||
	       within(reg, R100_PP_CUBIC_OFFSET(1, 0), R100_PP_CUBIC_OFFSET(2, 4));
}

static bool r200_allowed(u32 reg)
{
	for (u32 unit = 0; unit < RADEON_UNITS; unit++)
		if (within(reg, R200_PP_TXFILTER(unit), R200_PP_TXFORMAT_X(unit)) ||
		    reg == R200_PP_CUBIC_FACES(unit))
			return true;

	return radeon_allowed(reg) || reg == R200_RE_CNTL || reg == R200_SE_VAP_CNTL ||
	       reg == R200_SE_VTE_CNTL || within(reg, R200_SE_VTX_FMT_0, R200_SE_VTX_FMT_1) ||
	       within(reg, R200_PP_TXOFFSET(0, 0), R200_PP_TXOFFSET(2, 5)) ||
	       within(reg, R200_PP_TFACTOR(0), R200_PP_TFACTOR(2)) ||
	       within(reg, R200_PP_TXCBLEND(0), R200_PP_TXABLEND2(2));
}

static void radeon_write(struct stream *stream, u32 reg, u32 value)
{
	stream_word(stream, RADEON_PACKET0(reg, 1));
	stream_word(stream, value);
}

static void radeon_address(struct stream *stream, u32 reg, const struct surface *surface,
			   bool write)
{
	stream_word(stream, RADEON_PACKET0(reg, 1));
	stream_address(stream, surface, write);
}

static u32 radeon_corner(u32 x, u32 y)
{
	return FIELD_PREP(RADEON_SCISSOR_X, x) | FIELD_PREP(RADEON_SCISSOR_Y, y);
}

static void radeon_state(struct stream *stream, const struct draw *draw, u32 pp)
{
	const struct rect *rect = &draw->rect;

	radeon_address(stream, RADEON_RB3D_COLOROFFSET, draw->target, true);
	radeon_write(stream, RADEON_RB3D_COLORPITCH, draw->target->width);
	if (draw->depth) {
		radeon_address(stream, RADEON_RB3D_DEPTHOFFSET, draw->depth, true);
		radeon_write(stream, RADEON_RB3D_DEPTHPITCH, draw->depth->width);
		radeon_write(stream, RADEON_RB3D_ZSTENCILCNTL,
			     RADEON_Z_WRITE | FIELD_PREP(RADEON_Z_TEST, RADEON_GREATER));
	}

	radeon_write(stream, RADEON_PP_MISC, 0);
	radeon_write(stream, RADEON_RB3D_BLENDCNTL, 0);
	radeon_write(stream, RADEON_PP_CNTL,
		     pp | RADEON_STAGE_ENABLE(0) | (draw->texture ? RADEON_TEX_ENABLE(0) : 0));
	radeon_write(stream, RADEON_RB3D_CNTL, FIELD_PREP(RADEON_COLOR_FORMAT, RADEON_FORMAT_565) |
		     (draw->depth ? RADEON_Z_ENABLE : 0));
	radeon_write(stream, RADEON_RE_TOP_LEFT, radeon_corner(rect->x, rect->y));
	radeon_write(stream, RADEON_RE_WIDTH_HEIGHT,
		     radeon_corner(rect->x + rect->width - 1, rect->y + rect->height - 1));
	radeon_write(stream, RADEON_SE_CNTL,
		     RADEON_FRONT_SOLID | RADEON_BACK_SOLID | RADEON_CENTER_OPENGL |
		     FIELD_PREP(RADEON_SHADE_DIFFUSE, RADEON_SHADE_GOURAUD) |
		     FIELD_PREP(RADEON_SHADE_ALPHA, RADEON_SHADE_GOURAUD));
}

static u32 radeon_texture_format(const struct surface *texture)
{
	u32 log2 = __builtin_ctz(texture->width);

	return RADEON_FORMAT_565 | FIELD_PREP(RADEON_TEX_WIDTH, log2) |
	       FIELD_PREP(RADEON_TEX_HEIGHT, log2);
}

static u32 radeon_source(const struct draw *draw)
{
	return FIELD_PREP(RADEON_ARG_C, draw->texture ? RADEON_ARG_TEXEL0 : RADEON_ARG_DIFFUSE);
}

#define VERTEX_WORDS	7

static void radeon_vertices(struct stream *stream, const struct draw *draw)
{
	const struct rect *rect = &draw->rect;
	float side = draw->texture ? (float)draw->texture->width : 1;

	for (int i = 0; i < 3; i++) {
		u32 x = i == 0 ? 2 * rect->width : 0, y = i == 1 ? 2 * rect->height : 0;

		stream_float(stream, (float)(rect->x + x));
		stream_float(stream, (float)(rect->y + y));
		stream_float(stream, (float)draw->z / UINT16_MAX);
		stream_float(stream, 1);
		stream_word(stream, draw_argb(draw));
		stream_float(stream, (float)x / side);
		stream_float(stream, (float)y / side);
	}
}

static void r100_draw(struct stream *stream, const struct draw *draw)
{
	radeon_state(stream, draw, R100_SCISSOR_ENABLE);
	radeon_write(stream, R100_SE_COORD_FMT, R100_XY_DIVIDED | R100_Z_DIVIDED);
	radeon_write(stream, R100_PP_TXCBLEND(0), R100_CLAMP | radeon_source(draw));
	radeon_write(stream, R100_PP_TXABLEND(0), R100_CLAMP);
	if (draw->texture) {
		radeon_write(stream, R100_PP_TXFILTER(0), 0);
		radeon_write(stream, R100_PP_TXFORMAT(0), radeon_texture_format(draw->texture));
		radeon_address(stream, R100_PP_TXOFFSET(0), draw->texture, false);
	}

	stream_word(stream, RADEON_PACKET3(RADEON_OP_DRAW_IMMD, 2 + 3 * VERTEX_WORDS));
	stream_word(stream, R100_VTX_Z | R100_VTX_W | R100_VTX_COLOR | R100_VTX_ST(0));
	stream_word(stream, TRIANGLE | R100_VF_RADEON_MODE);
	radeon_vertices(stream, draw);
}

static void r200_draw(struct stream *stream, const struct draw *draw)
{
	const u32 output = FIELD_PREP(R200_CLAMP, R200_CLAMP_0_1) | FIELD_PREP(R200_OUTPUT, 1);

	radeon_state(stream, draw, 0);
	radeon_write(stream, R200_RE_CNTL, R200_SCISSOR_ENABLE);
	radeon_write(stream, R200_SE_VAP_CNTL,
		     FIELD_PREP(R200_VAP_MAX_VERTICES, R200_VAP_VERTICES));
	radeon_write(stream, R200_SE_VTE_CNTL, R200_XY_DIVIDED | R200_Z_DIVIDED);
	radeon_write(stream, R200_SE_VTX_FMT_0, R200_VTX_Z | R200_VTX_W | R200_VTX_COLOR);
	radeon_write(stream, R200_SE_VTX_FMT_1, R200_VTX_COORDS(0, 2));
	radeon_write(stream, R200_PP_TXCBLEND(0), radeon_source(draw));
	radeon_write(stream, R200_PP_TXCBLEND2(0), output);
	radeon_write(stream, R200_PP_TXABLEND(0), 0);
	radeon_write(stream, R200_PP_TXABLEND2(0), output);
	if (draw->texture) {
		radeon_write(stream, R200_PP_TXFILTER(0), 0);
		radeon_write(stream, R200_PP_TXFORMAT(0), radeon_texture_format(draw->texture));
		radeon_write(stream, R200_PP_TXFORMAT_X(0), 0);
		radeon_address(stream, R200_PP_TXOFFSET(0, 0), draw->texture, false);
	}

	stream_word(stream, RADEON_PACKET3(RADEON_OP_DRAW_IMMD_2, 1 + 3 * VERTEX_WORDS));
	stream_word(stream, TRIANGLE);
	radeon_vertices(stream, draw);
}

static void radeon_packet3(struct stream *stream, u32 opcode, u32 word)
{
	stream_word(stream, RADEON_PACKET3(opcode, 2));
	stream_word(stream, word);
	stream_word(stream, word);
}

static void radeon_load_arrays(struct stream *stream)
{
	radeon_packet3(stream, OP_LOAD_ARRAYS, 1);
}

static void radeon_walk_arrays(struct stream *stream)
{
	bool r200 = stream->chip->family == MIPLESS_CHIP_R200;

	radeon_packet3(stream, r200 ? RADEON_OP_DRAW_IMMD_2 : RADEON_OP_DRAW_IMMD,
		       (TRIANGLE & ~RADEON_VF_WALK) | FIELD_PREP(RADEON_VF_WALK, VF_WALK_ARRAYS) |
		       (r200 ? 0 : R100_VF_RADEON_MODE));
}

static void radeon_blit(struct stream *stream)
{
	radeon_packet3(stream, OP_BLIT, 0);
}

static void radeon_two_registers(struct stream *stream)
{
	stream_word(stream, FIELD_PREP(RADEON_PACKET_TYPE, 1) | RADEON_PP_MISC / 4);
	stream_word(stream, 0);
	stream_word(stream, 0);
}

static void radeon_tiled_target(struct stream *stream)
{
	radeon_write(stream, RADEON_RB3D_COLORPITCH, 64 | COLOR_TILED);
}

static void radeon_texture_pitch(struct stream *stream)
{
	radeon_write(stream, stream->chip->family == MIPLESS_CHIP_R200 ? R200_PP_TXFORMAT(0) :
									 R100_PP_TXFORMAT(0),
		     TEX_ANY_SIZE);
}

static const struct forbidden radeon_forbidden[] = {
	{ "pointers to vertex arrays", radeon_load_arrays },
	{ "a draw from vertex arrays", radeon_walk_arrays },
	{ "the 2D engine", radeon_blit },
	{ "a packet for two registers", radeon_two_registers },
	{ "a tiled target", radeon_tiled_target },
	{ "a texture with a pitch of its own", radeon_texture_pitch },
	{ 0 }
};

#define RADEON_TEST_CHIP \
	.format = DRM_FORMAT_RGB565, \
	.pitch_step = 16, \
	.address_step = 32, \
	.widest_mode = 1024, \
	.tiled_depth = true, \
	.register_space = 4 * (RADEON_PACKET_INDEX + 1), \
	.write = radeon_write, \
	.forbidden = radeon_forbidden

const struct test_chip r100_test_chip = {
	RADEON_TEST_CHIP,
	.family = MIPLESS_CHIP_R100,
	.allowed = r100_allowed,
	.draw = r100_draw,
};

const struct test_chip r200_test_chip = {
	RADEON_TEST_CHIP,
	.family = MIPLESS_CHIP_R200,
	.allowed = r200_allowed,
	.draw = r200_draw,
};
