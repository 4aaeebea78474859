// SPDX-License-Identifier: MIT
/*
 * Clients get trapezoids, and a Delta's triangles, and nothing else. Every job starts
 * from glint_set_defaults(), with the scissor on and empty and every unit off, so what
 * a stream leaves unset is zero.
 *
 * A client gives each base in bytes, as for any address, and it is converted here.
 * FRAME_BASE must follow the PIXEL_SIZE that it depends on.
 */

#include "check/mipless_check_table.h"
#include "glint_port.h"

enum glint_slot {
	SLOT_PIXEL_SIZE,
	SLOT_FRAME,
	SLOT_FRAME_READ,
	SLOT_FRAME_WRITE,
	SLOT_SCISSOR,
	SLOT_LOCAL,
	SLOT_LOCAL_READ,
	SLOT_LOCAL_WRITE,
	SLOT_TEXTURE,
	SLOT_READ_MODE,
	SLOT_ADDRESS_MODE,
	SLOT_TEXEL_FORMAT,
	SLOT_FILTER,
	SLOT_COMBINE,
	SLOT_SHADE,
	SLOT_BLEND,
	SLOT_PACK,
	SLOT_DEPTH,
	SLOT_DELTA,
	SLOT_RENDER,
	SLOT_CONTINUE,
	SLOT_OTHER,		/* no proof looks at it */
};

#define DATA(first, last)	MIPLESS_DATA(first, last, SLOT_OTHER)
#define UNIT(slot, bits)	MIPLESS_STATE(slot, GLINT_ON | (bits))
#define MODE(bits)		UNIT(SLOT_OTHER, bits)
#define BASE(slot)		MIPLESS_ADDRESS(slot, GENMASK(25, 2), 0)
#define VERTEX(n, first, last)	DATA(GLINT_VERTEX(n) + (first), GLINT_VERTEX(n) + (last))
#define RENDER_BITS	(GLINT_RENDER_STIPPLE | GLINT_RENDER_TRAPEZOID | GLINT_RENDER_TEXTURE | \
			 GLINT_RENDER_FOG | GLINT_RENDER_SUBPIXEL)
#define SCISSOR_BITS	(GLINT_SCISSOR_X | GLINT_SCISSOR_Y)
#define MAX_TEXTURE_LOG2 11

static const struct mipless_reg glint_regs[] = {
	DATA(GLINT_X_DOMINANT, GLINT_Y),
	DATA(GLINT_ROWS, GLINT_ROWS),
	[GLINT_RENDER] = MIPLESS_LAUNCH(SLOT_RENDER, RENDER_BITS),
	[GLINT_CONTINUE] = MIPLESS_LAUNCH(SLOT_CONTINUE, ~0U),
	[GLINT_PIXEL_SIZE] = MIPLESS_STATE(SLOT_PIXEL_SIZE, GLINT_PIXEL_16),
	[GLINT_SCISSOR_MIN] = MIPLESS_STATE(SLOT_OTHER, SCISSOR_BITS),
	[GLINT_SCISSOR_MAX] = MIPLESS_STATE(SLOT_SCISSOR, SCISSOR_BITS),
	[GLINT_STIPPLE_MODE] = MODE(0),
	DATA(GLINT_STIPPLE, GLINT_STIPPLE + 1),
	[GLINT_ADDRESS_MODE] = UNIT(SLOT_ADDRESS_MODE, GLINT_ADDRESS_REPEAT_S |
				    GLINT_ADDRESS_REPEAT_T | GLINT_ADDRESS_DIVIDE |
				    GLINT_ADDRESS_2D),
	DATA(GLINT_S, GLINT_Q + 2),
	[GLINT_READ_MODE] = MIPLESS_STATE(SLOT_READ_MODE, GLINT_ON | GLINT_READ_WIDTH |
					  GLINT_READ_HEIGHT | GLINT_READ_32_BITS |
					  GLINT_READ_16_BITS | GLINT_READ_BILINEAR |
					  GLINT_READ_REPEAT_S | GLINT_READ_REPEAT_T |
					  GLINT_READ_2D),
	[GLINT_TEXEL_FORMAT] = MIPLESS_STATE(SLOT_TEXEL_FORMAT, GLINT_TEXEL_555 |
					     GLINT_TEXEL_RGB_ORDER | GLINT_TEXEL_FOUR |
					     GLINT_TEXEL_THREE),
	[GLINT_FILTER_MODE] = UNIT(SLOT_FILTER, 0),
	[GLINT_TEXTURE_BASE] = BASE(SLOT_TEXTURE),
	[GLINT_COMBINE_MODE] = UNIT(SLOT_COMBINE, GLINT_COMBINE_OP | GLINT_COMBINE_ALPHA |
				    GLINT_COMBINE_RGB),
	[GLINT_FOG_MODE] = MODE(0),
	DATA(GLINT_FOG_COLOR, GLINT_FOG + 2),
	DATA(GLINT_RED, GLINT_ALPHA + 2),
	[GLINT_SHADE_MODE] = UNIT(SLOT_SHADE, GLINT_SHADE_GOURAUD),
	DATA(GLINT_FLAT_COLOR, GLINT_FLAT_COLOR),
	[GLINT_ALPHA_TEST] = MODE(GLINT_ALPHA_COMPARE | GLINT_ALPHA_REFERENCE),
	[GLINT_BLEND_MODE] = UNIT(SLOT_BLEND, GLINT_BLEND_SOURCE | GLINT_BLEND_TARGET |
				  GLINT_BLEND_5555 | GLINT_BLEND_NO_ALPHA | GLINT_BLEND_RGB_ORDER),
	[GLINT_PACK_MODE] = UNIT(SLOT_PACK,
				 GLINT_PACK_DITHER | GLINT_PACK_5555 | GLINT_PACK_RGB_ORDER),
	[GLINT_LOCAL_READ] = MIPLESS_STATE(SLOT_LOCAL_READ, GLINT_PITCH | GLINT_READ_TARGET),
	[GLINT_LOCAL_BASE] = BASE(SLOT_LOCAL),
	[GLINT_LOCAL_WRITE] = MIPLESS_STATE(SLOT_LOCAL_WRITE, GLINT_ON),
	[GLINT_DEPTH_MODE] = UNIT(SLOT_DEPTH, GLINT_DEPTH_WRITE | GLINT_DEPTH_COMPARE),
	DATA(GLINT_Z, GLINT_Z + 5),
	[GLINT_FRAME_READ] = MIPLESS_STATE(SLOT_FRAME_READ, GLINT_PITCH | GLINT_READ_TARGET),
	[GLINT_FRAME_BASE] = BASE(SLOT_FRAME),
	[GLINT_FRAME_WRITE] = MIPLESS_STATE(SLOT_FRAME_WRITE, GLINT_ON),
	VERTEX(0, GLINT_VERTEX_S, GLINT_VERTEX_Q),
	VERTEX(0, GLINT_VERTEX_RED, GLINT_VERTEX_Z),
	VERTEX(1, GLINT_VERTEX_S, GLINT_VERTEX_Q),
	VERTEX(1, GLINT_VERTEX_RED, GLINT_VERTEX_Z),
	VERTEX(2, GLINT_VERTEX_S, GLINT_VERTEX_Q),
	VERTEX(2, GLINT_VERTEX_RED, GLINT_VERTEX_Z),
	[GLINT_DELTA_MODE] = MIPLESS_STATE(SLOT_DELTA, GLINT_DELTA_500TX | GLINT_DELTA_16_BITS |
					   GLINT_DELTA_FOG | GLINT_DELTA_TEXTURE |
					   GLINT_DELTA_GOURAUD | GLINT_DELTA_DEPTH |
					   GLINT_DELTA_SUBPIXEL),
	[GLINT_TRIANGLE] = MIPLESS_LAUNCH(SLOT_RENDER, RENDER_BITS),
};

/* Bytes from the base to the end of the last pixel that the scissor lets through. */
static u64 glint_reach(const struct mipless_check *check, u32 read_mode, u32 cpp)
{
	u32 right = FIELD_GET(GLINT_SCISSOR_X, check->slots[SLOT_SCISSOR].value);
	u32 bottom = FIELD_GET(GLINT_SCISSOR_Y, check->slots[SLOT_SCISSOR].value);

	return (u64)((bottom ? bottom - 1 : 0) * glint_pitch_of(read_mode) + right) * cpp;
}

static int glint_prove_texture(struct mipless_check *check)
{
	u32 mode = check->slots[SLOT_READ_MODE].value;
	u32 width = FIELD_GET(GLINT_READ_WIDTH, mode), height = FIELD_GET(GLINT_READ_HEIGHT, mode);

	if (!(mode & GLINT_READ_16_BITS) || !(mode & GLINT_READ_2D) || width > MAX_TEXTURE_LOG2 ||
	    height > MAX_TEXTURE_LOG2)
		return mipless_check_fail(check, -EACCES, "forbidden texture mode");

	return mipless_check_access(check, SLOT_TEXTURE,
				    (mode & GLINT_READ_32_BITS ? 4ULL : 2ULL) << (width + height),
				    false);
}

/* The bound on texels holds only if the unit that makes addresses agrees with the reader. */
static bool glint_texture_units_agree(const struct mipless_check_slot *slots)
{
	const u32 rgb = GLINT_TEXEL_RGB_ORDER | GLINT_TEXEL_THREE;
	u32 mode = slots[SLOT_READ_MODE].value, format = slots[SLOT_TEXEL_FORMAT].value;
	u32 combine = slots[SLOT_COMBINE].value, op = FIELD_GET(GLINT_COMBINE_OP, combine);
	u32 address = GLINT_ON | GLINT_ADDRESS_DIVIDE | GLINT_ADDRESS_2D |
		      (mode & GLINT_READ_REPEAT_S ? GLINT_ADDRESS_REPEAT_S : 0) |
		      (mode & GLINT_READ_REPEAT_T ? GLINT_ADDRESS_REPEAT_T : 0);

	if (mode & GLINT_READ_BILINEAR &&
	    (~mode & GLINT_READ_BILINEAR || !slots[SLOT_FILTER].value))
		return false;
	if (mode & GLINT_READ_32_BITS ? format != (rgb | GLINT_TEXEL_FOUR) :
					(format & ~GLINT_TEXEL_555) != rgb)
		return false;

	return mode & GLINT_ON && slots[SLOT_ADDRESS_MODE].value == address &&
	       combine & GLINT_COMBINE_RGB && (op <= GLINT_DECAL || op == GLINT_REPLACE);
}

static bool glint_frame_units_agree(const struct mipless_check_slot *slots)
{
	u32 blend = slots[SLOT_BLEND].value;
	bool narrow = slots[SLOT_PIXEL_SIZE].value == GLINT_PIXEL_16;

	if ((slots[SLOT_PACK].value & ~(narrow ? GLINT_PACK_DITHER : 0)) !=
	    (GLINT_ON | GLINT_PACK_RGB_ORDER | (narrow ? GLINT_PACK_5555 : 0)))
		return false;

	return !(blend & GLINT_ON) ||
	       (slots[SLOT_FRAME_READ].value & GLINT_READ_TARGET && blend & GLINT_BLEND_RGB_ORDER &&
		!(blend & GLINT_BLEND_5555) != narrow &&
		FIELD_GET(GLINT_BLEND_SOURCE, blend) <= GLINT_ONE_MINUS_SOURCE_ALPHA &&
		FIELD_GET(GLINT_BLEND_TARGET, blend) <= GLINT_ONE_MINUS_SOURCE_ALPHA);
}

/* A unit whose feeder is off would work on the colour, depth or texel of the last client. */
static int glint_prove_units(struct mipless_check *check)
{
	const struct mipless_check_slot *slots = check->slots;

	if (!(slots[SLOT_SHADE].value & GLINT_ON))
		return mipless_check_fail(check, -EINVAL, "draws with no colour");
	if (slots[SLOT_DEPTH].value & GLINT_ON &&
	    !(slots[SLOT_LOCAL_READ].value & GLINT_READ_TARGET))
		return mipless_check_fail(check, -EINVAL, "tests depths that it does not read");
	if (slots[SLOT_FRAME_WRITE].value && !glint_frame_units_agree(slots))
		return mipless_check_fail(check, -EACCES, "forbidden pixel format or blend");
	if (slots[SLOT_RENDER].value & GLINT_RENDER_TEXTURE && !glint_texture_units_agree(slots))
		return mipless_check_fail(check, -EACCES, "texture units disagree");

	return 0;
}

/* A unit that is on counts as used, whatever the command says. */
static int glint_prove(struct mipless_check *check)
{
	const struct mipless_check_slot *slots = check->slots;
	u32 frame = slots[SLOT_FRAME_READ].value, local = slots[SLOT_LOCAL_READ].value;
	int ret;

	ret = mipless_check_written(check, BIT(SLOT_PIXEL_SIZE) | BIT(SLOT_FRAME));
	if (ret)
		return ret;
	if (!(slots[SLOT_RENDER].value & GLINT_RENDER_TRAPEZOID))
		return mipless_check_fail(check, -EACCES, "forbidden command");

	ret = mipless_check_access(check, SLOT_FRAME,
				   glint_reach(check, frame, 4 >> slots[SLOT_PIXEL_SIZE].value),
				   slots[SLOT_FRAME_WRITE].value);
	if (!ret && (local & GLINT_READ_TARGET || slots[SLOT_LOCAL_WRITE].value))
		ret = mipless_check_access(check, SLOT_LOCAL, glint_reach(check, local, 2),
					   slots[SLOT_LOCAL_WRITE].value);
	if (!ret && slots[SLOT_READ_MODE].value & GLINT_ON)
		ret = glint_prove_texture(check);

	return ret ?: glint_prove_units(check);
}

static const struct mipless_reg_table glint_table = {
	.regs = glint_regs,
	.count = ARRAY_SIZE(glint_regs),
	.prove = glint_prove,
};

/* Each memory has addresses of its own, in its own unit. */
static int glint_convert(struct mipless_check *check, u32 slot, u32 *word)
{
	u32 domain = check->slots[slot].bo->domain;
	bool suits;

	if (slot == SLOT_FRAME) {
		suits = domain == MIPLESS_DOMAIN_COLOR;
		*word >>= 2 - check->slots[SLOT_PIXEL_SIZE].value;
	} else if (slot == SLOT_LOCAL) {
		suits = domain == MIPLESS_DOMAIN_DEPTH;
		*word /= 2;
	} else {
		suits = domain >= MIPLESS_DOMAIN_TEXTURE0;
		*word *= 8;
	}

	return suits ? 0 : mipless_check_fail(check, -EACCES, "buffer is in the wrong memory");
}

/**
 * struct glint_walk - what the slots do not hold
 * @delta: the card has one. Without it, its tags might reach other registers.
 * @drawing: the last trapezoid was proved, and no state has been written since
 * @started: likewise, but not counting a Delta's triangles. One with no area starts
 *	nothing, and would leave an older trapezoid to be continued.
 */
struct glint_walk {
	bool delta;
	bool drawing;
	bool started;
};

/* In other modes, no source says what a Delta writes to the 500TX's registers. */
static bool glint_delta_ready(const struct mipless_check *check)
{
	const u32 needed = GLINT_DELTA_500TX | GLINT_DELTA_16_BITS | GLINT_DELTA_SUBPIXEL;

	return (check->slots[SLOT_DELTA].value & needed) == needed &&
	       check->slots[SLOT_RENDER].value & GLINT_RENDER_SUBPIXEL;
}

static int glint_check_write(struct mipless_check *check, struct glint_walk *walk, u32 tag,
			     u32 *word)
{
	int ret;

	if (tag >= GLINT_DELTA_TAGS && !walk->delta)
		return mipless_check_fail(check, -EACCES, "forbidden register");
	/* The chip may have latched any of the state when the trapezoid began. */
	if (tag == GLINT_CONTINUE && !walk->started)
		return mipless_check_fail(check, -EINVAL, "continues no trapezoid");

	ret = mipless_check_burst(check, &glint_table, tag, word, 1);
	if (ret || glint_regs[tag].kind == MIPLESS_REG_DATA)
		return ret;

	if (tag == GLINT_TRIANGLE && !glint_delta_ready(check))
		return mipless_check_fail(check, -EACCES, "forbidden Delta mode");

	walk->drawing = glint_regs[tag].kind == MIPLESS_REG_LAUNCH;
	walk->started = walk->drawing && (walk->started || tag == GLINT_RENDER);
	if (tag == GLINT_PIXEL_SIZE) {
		check->written &= ~BIT_ULL(SLOT_FRAME);
		check->changed = true;
	}
	if (glint_regs[tag].kind == MIPLESS_REG_ADDRESS)
		return glint_convert(check, glint_regs[tag].slot, word);

	return 0;
}

static int glint_check_packet(struct mipless_check *check, struct glint_walk *walk, u32 *packet,
			      u32 room)
{
	u32 header = *packet, tag = header & GLINT_PACKET_TAG, mask = 1;
	int ret = 0;

	if (header & GLINT_PACKET_MASKED) {
		mask = header >> 16;
		header &= ~(GLINT_PACKET_MASKED | GLINT_PACKET_MORE);
		if (!mask || tag % 16)
			return mipless_check_fail(check, -EINVAL, "malformed packet");
	}
	if (header != tag)
		return mipless_check_fail(check, -EACCES, "forbidden kind of packet");
	if (glint_packet_words(*packet) > room)
		return mipless_check_fail(check, -EINVAL, "packet is cut short");

	for (; mask && !ret; mask &= mask - 1)
		ret = glint_check_write(check, walk, tag + __builtin_ctz(mask), ++packet);

	return ret;
}

/* More than the packets of one triangle. */
#define TRIANGLE_ROOM	64

static __always_inline bool glint_is_triangle(const u32 *at, u32 from, u32 command)
{
	const size_t words = GLINT_VERTEX_WORDS(from);

	return at[0] == GLINT_VERTEX_PACKET(0, from) && at[words] == GLINT_VERTEX_PACKET(1, from) &&
	       at[2 * words] == GLINT_VERTEX_PACKET(2, from) && at[3 * words] == GLINT_TRIANGLE &&
	       at[3 * words + 1] == command;
}

#define SKIP(at, header) ({ \
	if (*(at) == (header)) \
		(at) += glint_packet_words(header); \
})

/* Nearly all of a stream is more triangles with the command that was last proved. */
static u32 *glint_skip_triangles(u32 *at, const u32 *end, u32 command, bool delta)
{
	while (end - at >= TRIANGLE_ROOM) {
		u32 *next = at;

		if (delta && glint_is_triangle(at, GLINT_VERTEX_X, command)) {
			at += 3 * GLINT_VERTEX_WORDS(GLINT_VERTEX_X) + 2;
			continue;
		}
		if (delta && glint_is_triangle(at, GLINT_VERTEX_RED, command)) {
			at += 3 * GLINT_VERTEX_WORDS(GLINT_VERTEX_RED) + 2;
			continue;
		}

		SKIP(next, GLINT_TEXTURE_PACKET);
		SKIP(next, GLINT_Z_PACKET);
		SKIP(next, GLINT_COLOR_PACKET);
		SKIP(next, GLINT_FOG_PACKET);
		if (next[0] != GLINT_UPPER_PACKET || next[7] != command)
			break;
		at = next + 8;
		SKIP(at, GLINT_LOWER_PACKET);
	}

	return at;
}

static int glint_walk(struct mipless_check *check)
{
	struct glint_walk walk = { .delta = check->features & MIPLESS_FEATURE_SETUP };
	u32 *packet = check->stream, *end = packet + check->length;
	int ret;

	for (;; packet += glint_packet_words(*packet)) {
		if (walk.drawing)
			packet = glint_skip_triangles(packet, end, check->slots[SLOT_RENDER].value,
						      glint_delta_ready(check));
		check->error_at = packet - check->stream;
		if (packet == end)
			return 0;

		ret = glint_check_packet(check, &walk, packet, end - packet);
		if (ret)
			return ret;
	}
}

const struct mipless_checker mipless_glint500tx_checker = {
	.walk = glint_walk,
};
