// SPDX-License-Identifier: MIT
/* Streams for the Voodoo Graphics. A rectangle is one large triangle, cut by the scissor. */

#include "chips/voodoo/voodoo_packets.h"
#include "stream.h"

#define PARAM(reg)	(((reg) - VOODOO_VERTICES) / 4)
#define CLIP(first, count) \
	(FIELD_PREP(VOODOO_CLIP_FIRST, first) | FIELD_PREP(VOODOO_CLIP_END, (first) + (count)))
#define PLAIN_MODE	(VOODOO_MODE_CLIP | VOODOO_MODE_WRITE_COLOR)
#define GREATER		4

static bool voodoo_allowed(u32 reg)
{
	return (reg >= VOODOO_FLOAT(VOODOO_VERTICES) && reg <= VOODOO_CLIP_Y &&
		reg != VOODOO_LFB_MODE) || reg == VOODOO_FOG_COLOR || reg == VOODOO_STIPPLE;
}

static void voodoo_set(struct stream *stream, u32 reg, u32 value)
{
	stream_word(stream, VOODOO_PACKET(reg, 1));
	stream_word(stream, value);
}

static void voodoo_triangle(struct stream *stream, const struct draw *draw, float texel)
{
	float x = (float)draw->rect.x, y = (float)draw->rect.y;
	const union {
		float values[VOODOO_TRIANGLE_WORDS];
		u32 words[VOODOO_TRIANGLE_WORDS];
	} params = { {
		x, y, x + 2 * (float)draw->rect.width, y, x, y + 2 * (float)draw->rect.height,
		[PARAM(VOODOO_START(VOODOO_RED))] = (float)draw_channel(draw, 10),
		[PARAM(VOODOO_START(VOODOO_GREEN))] = (float)draw_channel(draw, 5),
		[PARAM(VOODOO_START(VOODOO_BLUE))] = (float)draw_channel(draw, 0),
		[PARAM(VOODOO_START(VOODOO_Z))] = draw->z,
		[PARAM(VOODOO_DX(VOODOO_S))] = texel,
		[PARAM(VOODOO_DY(VOODOO_T))] = texel,
	} };
	unsigned int i;

	stream_word(stream, VOODOO_PACKET(VOODOO_FLOAT(VOODOO_VERTICES), VOODOO_TRIANGLE_WORDS));
	for (i = 0; i < VOODOO_TRIANGLE_WORDS; i++)
		stream_word(stream, params.words[i]);
}

static void voodoo_texture(struct stream *stream, const struct surface *texture)
{
	u32 level = VOODOO_LAST_LEVEL - __builtin_ctz(texture->width);
	u32 lod = FIELD_PREP(VOODOO_LOD_MIN, 4 * level) | FIELD_PREP(VOODOO_LOD_MAX, 4 * level);

	stream_word(stream, VOODOO_PACKET(VOODOO_BIND_TEXTURE(0), VOODOO_TEXTURE_WORDS));
	stream_address(stream, texture, false);
	stream_word(stream, lod);
	stream_word(stream, FIELD_PREP(VOODOO_TEX_FORMAT, VOODOO_TEXEL_565) |
		    FIELD_PREP(VOODOO_TEX_COLOR, VOODOO_COMBINE_LOCAL) |
		    FIELD_PREP(VOODOO_TEX_ALPHA, VOODOO_COMBINE_LOCAL));
	stream_word(stream, lod);
}

static void voodoo_draw(struct stream *stream, const struct draw *draw)
{
	u32 path = VOODOO_PATH_SUBPIXEL, mode = PLAIN_MODE;

	stream_word(stream, VOODOO_PACKET(VOODOO_BIND_TARGET, VOODOO_TARGET_WORDS - !draw->depth));
	stream_word(stream, draw->target->width);
	stream_word(stream, draw->target->height);
	stream_address(stream, draw->target, true);
	if (draw->depth) {
		stream_address(stream, draw->depth, true);
		mode |= VOODOO_MODE_DEPTH_TEST | VOODOO_MODE_WRITE_DEPTH |
			FIELD_PREP(VOODOO_MODE_DEPTH_COMPARE, GREATER);
	}
	if (draw->texture) {
		voodoo_texture(stream, draw->texture);
		path |= VOODOO_PATH_TEXTURE | VOODOO_PATH_OTHER_TEXEL;
	}

	voodoo_set(stream, VOODOO_PATH, path);
	voodoo_set(stream, VOODOO_FOG_MODE, 0);
	voodoo_set(stream, VOODOO_ALPHA_MODE, 0);
	voodoo_set(stream, VOODOO_MODE, mode);
	voodoo_set(stream, VOODOO_CLIP_X, CLIP(draw->rect.x, draw->rect.width));
	voodoo_set(stream, VOODOO_CLIP_Y, CLIP(draw->rect.y, draw->rect.height));
	voodoo_triangle(stream, draw, draw->texture ? 256 / (float)draw->texture->width : 0);
}

static void voodoo_other_buffer(struct stream *stream)
{
	voodoo_set(stream, VOODOO_MODE, PLAIN_MODE | FIELD_PREP(VOODOO_MODE_BUFFER, VOODOO_BACK));
}

static void voodoo_register_alias(struct stream *stream)
{
	voodoo_set(stream, 0x4000 + VOODOO_INIT0, 0);
}

static void voodoo_frame_window(struct stream *stream)
{
	voodoo_set(stream, VOODOO_LFB + VOODOO_FOG_COLOR, 0);
}

static void voodoo_long_burst(struct stream *stream)
{
	stream_word(stream, VOODOO_PACKET(VOODOO_MODE, 2));
	stream_word(stream, PLAIN_MODE);
	stream_word(stream, 0);
}

static const struct forbidden voodoo_forbidden[] = {
	{ "choosing the buffer", voodoo_other_buffer },
	{ "an alias of an init register", voodoo_register_alias },
	{ "the frame buffer's window", voodoo_frame_window },
	{ "a burst that runs past the allowed registers", voodoo_long_burst },
	{ 0 }
};

const struct test_chip voodoo_test_chip = {
	.family = MIPLESS_CHIP_VOODOO,
	.format = DRM_FORMAT_RGB565,
	.pitch_step = 2,
	.address_step = 4,
	.widest_mode = 800,
	.register_space = 0x4000,
	.allowed = voodoo_allowed,
	.write = voodoo_set,
	.draw = voodoo_draw,
	.forbidden = voodoo_forbidden,
};
