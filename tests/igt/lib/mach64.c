// SPDX-License-Identifier: MIT

#include "mach64.h"

#define SCISSOR(first, count) \
	(FIELD_PREP(MACH64_SC_FIRST, first) | FIELD_PREP(MACH64_SC_LAST, (first) + (count) - 1))

bool mach64_allowed(u32 reg)
{
	switch (reg) {
	case MACH64_DST_OFF_PITCH:
	case MACH64_Z_OFF_PITCH:
	case MACH64_Z_CNTL:
	case MACH64_TEX_OFF(0) ... MACH64_TEX_OFF(MACH64_TEX_LOG2_MAX):
	case MACH64_SCALE_3D_CNTL:
	case MACH64_SC_LEFT_RIGHT:
	case MACH64_SC_TOP_BOTTOM:
	case MACH64_DP_FRGD_CLR:
	case MACH64_DP_WRITE_MASK:
	case MACH64_DP_PIX_WIDTH:
	case MACH64_TEX_SIZE_PITCH:
		return true;
	default:
		return false;
	}
}

void mach64_write(struct stream *stream, u32 reg, u32 value)
{
	stream_word(stream, MACH64_PACKET(reg, 1));
	stream_word(stream, value);
}

static void mach64_surface(struct stream *stream, u32 reg, const struct surface *surface)
{
	stream_word(stream, MACH64_PACKET(reg, 1));
	stream_address(stream, surface, true);
	stream->words[stream->length - 1] = surface->offset >> MACH64_OFFSET_SHIFT |
					    FIELD_PREP(MACH64_PITCH, surface->width / 8);
}

void mach64_state(struct stream *stream, const struct draw *draw)
{
	const u32 depth = MACH64_Z_ON | MACH64_Z_WRITE |
			  FIELD_PREP(MACH64_Z_TEST, MACH64_TEST_GREATER);

	mach64_surface(stream, MACH64_DST_OFF_PITCH, draw->target);
	if (draw->depth)
		mach64_surface(stream, MACH64_Z_OFF_PITCH, draw->depth);
	if (draw->texture) {
		u32 log2 = __builtin_ctz(draw->texture->width);

		stream_word(stream, MACH64_PACKET(MACH64_TEX_OFF(log2), 1));
		stream_address(stream, draw->texture, false);
		mach64_write(stream, MACH64_TEX_SIZE_PITCH, log2 * 0x111);
	}

	mach64_write(stream, MACH64_Z_CNTL, draw->depth ? depth : 0);
	mach64_write(stream, MACH64_SC_LEFT_RIGHT, SCISSOR(draw->rect.x, draw->rect.width));
	mach64_write(stream, MACH64_SC_TOP_BOTTOM, SCISSOR(draw->rect.y, draw->rect.height));
	mach64_write(stream, MACH64_DP_WRITE_MASK, ~0U);
	mach64_write(stream, MACH64_DP_PIX_WIDTH, FIELD_PREP(MACH64_PIX_DST, MACH64_FORMAT_565) |
		     FIELD_PREP(MACH64_PIX_TEXEL, MACH64_FORMAT_565));
	mach64_write(stream, MACH64_SCALE_3D_CNTL, MACH64_3D_NO_MIP |
		     FIELD_PREP(MACH64_3D_FUNCTION, draw->texture ? MACH64_FUNCTION_TEXTURE :
								    MACH64_FUNCTION_SHADE));
}

void mach64_bus_master(struct stream *stream)
{
	mach64_write(stream, MACH64_SRC_CNTL, MACH64_SRC_BUS_MASTER);
	mach64_write(stream, MACH64_DST_HEIGHT_WIDTH, 0);
}

void mach64_signed_scissor(struct stream *stream)
{
	mach64_write(stream, MACH64_SC_TOP_BOTTOM, (u16)-1);
}

void mach64_long_burst(struct stream *stream)
{
	stream_word(stream, MACH64_PACKET(MACH64_SCALE_3D_CNTL, 2));
	stream_word(stream, 0);
	stream_word(stream, 0);
}
