// SPDX-License-Identifier: MIT
/* Streams for the ATI Rage Pro. A rectangle is one triangle, cut down by the scissor. */

#include "chips/mach64/ragepro_regs.h"
#include "mach64.h"

/* Bits of TEX_CNTL that the driver has no use for. */
#define SECOND_TEXTURE	BIT(8)
#define AGP_TEXTURE	BIT(20)

static bool ragepro_allowed(u32 reg)
{
	if (reg >= RAGEPRO_VERTEX(0) && reg < RAGEPRO_ONE_OVER_AREA)
		return (reg - RAGEPRO_VERTEX(0)) / 4 % 8 < RAGEPRO_VERTEX_WORDS;

	return mach64_allowed(reg) || reg == RAGEPRO_ONE_OVER_AREA || reg == RAGEPRO_SETUP_CNTL ||
	       reg == RAGEPRO_ALPHA_TST_CNTL || reg == RAGEPRO_TEX_CNTL;
}

static void ragepro_draw(struct stream *stream, const struct draw *draw)
{
	const struct rect *rect = &draw->rect;
	float side = draw->texture ? (float)draw->texture->width : 1;
	unsigned int i;

	mach64_state(stream, draw);
	mach64_write(stream, RAGEPRO_SETUP_CNTL, RAGEPRO_SETUP_LOG_MAX_INC);
	mach64_write(stream, RAGEPRO_ALPHA_TST_CNTL, 0);
	mach64_write(stream, RAGEPRO_TEX_CNTL, RAGEPRO_TEX_CACHE_FLUSH);

	for (i = 0; i < 3; i++) {
		u32 x = i == 0 ? 2 * rect->width : 0, y = i == 1 ? 2 * rect->height : 0;

		stream_word(stream, RAGEPRO_VERTEX_PACKET(i));
		stream_float(stream, (float)x / side);
		stream_float(stream, (float)y / side);
		stream_float(stream, 1);
		stream_word(stream, 0);
		stream_word(stream, (u32)draw->z << 16);
		stream_word(stream, draw_argb(draw));
		stream_word(stream, (rect->x + x) * 4 << 16 | (rect->y + y) * 4);
	}
	stream_float(stream, 0.25f / (float)(rect->width * rect->height));
}

static void ragepro_agp_texture(struct stream *stream)
{
	mach64_write(stream, RAGEPRO_TEX_CNTL, AGP_TEXTURE);
}

static void ragepro_second_texture(struct stream *stream)
{
	mach64_write(stream, RAGEPRO_TEX_CNTL, SECOND_TEXTURE);
}

static const struct forbidden ragepro_forbidden[] = {
	MACH64_FORBIDDEN,
	{ "a texture in system memory", ragepro_agp_texture },
	{ "the second texture", ragepro_second_texture },
	{ 0 }
};

const struct test_chip ragepro_test_chip = {
	MACH64_TEST_CHIP,
	.family = MIPLESS_CHIP_RAGEPRO,
	.allowed = ragepro_allowed,
	.draw = ragepro_draw,
	.forbidden = ragepro_forbidden,
};
