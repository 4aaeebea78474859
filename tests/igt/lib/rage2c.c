// SPDX-License-Identifier: MIT
/* Streams for the ATI Rage IIc. A rectangle is one trapezoid with upright edges. */

#include "chips/mach64/rage2c_regs.h"
#include "mach64.h"

#define POLYGON_MODE	BIT(6)

static bool rage2c_allowed(u32 reg)
{
	return mach64_allowed(reg) || (reg >= RAGE2C_LEAD_ERR && reg <= RAGE2C_LAUNCH) ||
	       (reg >= RAGE2C_S && reg < RAGE2C_S + 4 * RAGE2C_ST_WORDS) ||
	       (reg >= RAGE2C_RED && reg < RAGE2C_RED + 4 * RAGE2C_SHADE_WORDS);
}

static void rage2c_draw(struct stream *stream, const struct draw *draw)
{
	const struct rect *rect = &draw->rect;
	const u32 texel = draw->texture ? BIT(RAGE2C_ST_BITS) / draw->texture->width : 0;
	const u32 color = draw_argb(draw);
	const u32 words[] = {
		RAGE2C_PACKET_ST,
		0, 0, 0, texel, 0, texel / 2,
		0, 0, 0, 0, texel, texel / 2,
		RAGE2C_PACKET_SHADE,
		0, 0, (color >> 16 & 255) << RAGE2C_COLOR_POINT,
		0, 0, (color >> 8 & 255) << RAGE2C_COLOR_POINT,
		0, 0, (color & 255) << RAGE2C_COLOR_POINT,
		0, 0, draw->z << RAGE2C_DEPTH_POINT,
		0, 0, color >> 24 << RAGE2C_COLOR_POINT,
		RAGE2C_PACKET_EDGES,
		-1, 0, -1, RAGE2C_DOWN | RAGE2C_LEAD_RIGHT | RAGE2C_FILL_RIGHT,
		FIELD_PREP(RAGE2C_START_X, rect->x) | FIELD_PREP(RAGE2C_START_Y, rect->y),
		-1, 0, -1, RAGE2C_LAUNCH_BOTH | FIELD_PREP(RAGE2C_LAUNCH_ROWS, rect->height) |
		FIELD_PREP(RAGE2C_LAUNCH_TRAIL_X, rect->x + rect->width),
	};
	unsigned int i;

	mach64_state(stream, draw);
	for (i = 0; i < ARRAY_SIZE(words); i++)
		stream_word(stream, words[i]);
}

static void rage2c_line(struct stream *stream)
{
	mach64_write(stream, RAGE2C_LAUNCH, 1);
}

static void rage2c_inherited_edge(struct stream *stream)
{
	mach64_write(stream, RAGE2C_LAUNCH, RAGE2C_LAUNCH_TRAPEZOID | 1);
}

static void rage2c_polygon(struct stream *stream)
{
	mach64_write(stream, RAGE2C_DIRECTIONS, POLYGON_MODE);
}

static const struct forbidden rage2c_forbidden[] = {
	MACH64_FORBIDDEN,
	{ "a line", rage2c_line },
	{ "a trapezoid that sets no trailing edge", rage2c_inherited_edge },
	{ "polygon mode", rage2c_polygon },
	{ 0 }
};

const struct test_chip rage2c_test_chip = {
	MACH64_TEST_CHIP,
	.family = MIPLESS_CHIP_RAGE2C,
	.allowed = rage2c_allowed,
	.draw = rage2c_draw,
	.forbidden = rage2c_forbidden,
};
