// SPDX-License-Identifier: MIT
/*
 * Clients get shaded and textured trapezoids and nothing else. A packet could
 * also name the secondary DMA channel, which reads any host memory.
 *
 * The chip counts from the start of its memory, which a client does not know.
 * So a client gives YDSTORG and ZORG in bytes, as for any address, and YTOP and
 * YBOT in pixels from YDSTORG, and they are converted here. Each must follow
 * what it depends on: MACCESS, then YDSTORG, then the others.
 */

#include "check/mipless_check_table.h"
#include "g100_regs.h"

enum g100_slot {
	SLOT_COMMAND,
	SLOT_ACCESS,
	SLOT_ORIGIN,
	SLOT_CLIP_X,
	SLOT_TOP,
	SLOT_BOTTOM,
	SLOT_PITCH,
	SLOT_Z,
	SLOT_TEXTURE,
	SLOT_WIDTH,
	SLOT_HEIGHT,
	SLOT_TEXCTL,
	SLOT_FILTER,
	SLOT_ALPHA,
	SLOT_LAUNCH,
	SLOT_PARAMETER,		/* every one of these must be set */
	SLOT_OPTIONAL,
};

#define AT(reg)		G100_INDEX(reg)
#define PARAMETERS(first, last)	MIPLESS_DATA(AT(first), AT(last), SLOT_PARAMETER)
#define OPTIONAL(first, last)	MIPLESS_DATA(AT(first), AT(last), SLOT_OPTIONAL)

/* Keeps ZORG a multiple of 512 once the origin is taken off. */
#define ORIGIN_BITS	GENMASK(22, 10)
#define SIZE_BITS	(G100_SIZE_LOG2 | G100_SIZE_ROUNDING | G100_SIZE_LAST)
#define TEX_MODE_BITS	(G100_TEX_KEY_SHADES | G100_TEX_MODULATE | G100_TEX_KEY_DROPS)

static const struct mipless_reg g100_regs[] = {
	[AT(G100_DWGCTL)] = MIPLESS_STATE(SLOT_COMMAND, G100_DWG_OP | G100_DWG_ACCESS |
					  G100_DWG_Z_TEST | G100_DWG_NO_SHIFT | G100_DWG_LOGIC |
					  G100_DWG_STIPPLE),
	[AT(G100_MACCESS)] = MIPLESS_STATE(SLOT_ACCESS, G100_MACCESS_WIDTH | G100_MACCESS_FOG |
					   G100_MACCESS_NO_DITHER | G100_MACCESS_555),
	[AT(G100_ZORG)] = MIPLESS_ADDRESS(SLOT_Z, G100_ZORG_BITS, 0),
	OPTIONAL(G100_PAD, G100_PAD),
	PARAMETERS(G100_SGN, G100_SGN),
	PARAMETERS(G100_LEFT_RISE, G100_LEFT_RUN),
	PARAMETERS(G100_RIGHT_ERROR, G100_RIGHT_RISE),
	[AT(G100_CXBNDRY)] = MIPLESS_STATE(SLOT_CLIP_X, G100_CLIP_LEFT | G100_CLIP_RIGHT),
	PARAMETERS(G100_FXBNDRY, G100_FXBNDRY),
	[AT(G100_PITCH)] = MIPLESS_STATE(SLOT_PITCH, G100_PITCH_PIXELS | G100_PITCH_LINEAR),
	PARAMETERS(G100_YDST, G100_YDST),
	[AT(G100_YDSTORG)] = MIPLESS_ADDRESS(SLOT_ORIGIN, ORIGIN_BITS, 0),
	[AT(G100_YTOP)] = MIPLESS_STATE(SLOT_TOP, G100_ROW_BITS),
	[AT(G100_YBOT)] = MIPLESS_STATE(SLOT_BOTTOM, G100_ROW_BITS),
	OPTIONAL(G100_FXLEFT, G100_FXRIGHT),
	PARAMETERS(G100_Z_START, G100_B_DY),
	[AT(G100_LEN + G100_GO)] = MIPLESS_LAUNCH(SLOT_LAUNCH, ~0U),
	PARAMETERS(G100_S_DX, G100_Q_START),
	[AT(G100_TEXORG)] = MIPLESS_ADDRESS(SLOT_TEXTURE, G100_TEXORG_BITS, 0),
	[AT(G100_TEXWIDTH)] = MIPLESS_STATE(SLOT_WIDTH, SIZE_BITS),
	[AT(G100_TEXHEIGHT)] = MIPLESS_STATE(SLOT_HEIGHT, SIZE_BITS),
	[AT(G100_TEXCTL)] = MIPLESS_STATE(SLOT_TEXCTL, G100_TEX_FORMAT | G100_TEX_LINEAR |
					  G100_TEX_PITCH | G100_TEX_AFFINE | G100_TEX_ALPHA_KEY |
					  G100_TEX_ALPHA_MASK | G100_TEX_CLAMP_S |
					  G100_TEX_CLAMP_T | TEX_MODE_BITS),
	PARAMETERS(G100_TEXTRANS, G100_TEXTRANS),
	[AT(G100_TEXFILTER)] = MIPLESS_STATE(SLOT_FILTER, G100_FILTER_BILINEAR),
	PARAMETERS(G100_A_START, G100_A_DY),
	[AT(G100_ALPHACTRL)] = MIPLESS_STATE(SLOT_ALPHA, G100_ALPHA_FIXED | G100_ALPHA_STIPPLE |
					     G100_ALPHA_SOURCE),
};

/* A coordinate is masked by the last texel's, or clamped to it. */
static int g100_prove_texture(struct mipless_check *check)
{
	const struct mipless_check_slot *slots = check->slots;
	u32 control = slots[SLOT_TEXCTL].value;
	u32 format = FIELD_GET(G100_TEX_FORMAT, control);
	u32 mode = control & TEX_MODE_BITS;
	u32 pitch = FIELD_GET(G100_TEX_PITCH, control) ?: 2048;
	u32 right = FIELD_GET(G100_SIZE_LAST, slots[SLOT_WIDTH].value);
	u32 bottom = FIELD_GET(G100_SIZE_LAST, slots[SLOT_HEIGHT].value);
	int ret;

	ret = mipless_check_written(check, GENMASK(SLOT_FILTER, SLOT_TEXTURE));
	if (ret)
		return ret;

	/* The other formats use the display's palette. No source has the other modes. */
	if (format < G100_TEXEL_1555 || format > G100_TEXEL_4444 || !(control & G100_TEX_LINEAR) ||
	    mode == G100_TEX_KEY_DROPS || (mode & G100_TEX_KEY_SHADES && mode & G100_TEX_MODULATE))
		return mipless_check_fail(check, -EACCES, "forbidden texture mode");

	return mipless_check_access(check, SLOT_TEXTURE, (bottom * pitch + right + 1) * 2, false);
}

/* The clipper cannot be turned off, and it bounds a row's address, whatever the pitch. */
static int g100_prove(struct mipless_check *check)
{
	const struct mipless_check_slot *slots = check->slots;
	u32 command = slots[SLOT_COMMAND].value;
	u32 op = FIELD_GET(G100_DWG_OP, command);
	u32 access = FIELD_GET(G100_DWG_ACCESS, command);
	u32 test = FIELD_GET(G100_DWG_Z_TEST, command);
	u32 width = FIELD_GET(G100_MACCESS_WIDTH, slots[SLOT_ACCESS].value);
	u32 right = FIELD_GET(G100_CLIP_RIGHT, slots[SLOT_CLIP_X].value);
	u32 pixels = slots[SLOT_BOTTOM].value + right + 1;
	int ret;

	ret = mipless_check_written(check, GENMASK(SLOT_PITCH, SLOT_COMMAND) | BIT(SLOT_ALPHA));
	if (ret)
		return ret;

	if ((op != G100_OP_SHADED && op != G100_OP_TEXTURED) || test == G100_Z_RESERVED ||
	    (access != G100_ACCESS_WRITE_Z && access != G100_ACCESS_KEEP_Z) ||
	    FIELD_GET(G100_DWG_LOGIC, command) != G100_LOGIC_COPY ||
	    (width != G100_WIDTH_16 && width != G100_WIDTH_32) ||
	    !(slots[SLOT_PITCH].value & G100_PITCH_LINEAR) ||
	    (slots[SLOT_ALPHA].value & G100_ALPHA_FIXED) != G100_ALPHA_FIXED ||
	    FIELD_GET(G100_ALPHA_SOURCE, slots[SLOT_ALPHA].value) > G100_ALPHA_PRODUCT)
		return mipless_check_fail(check, -EACCES, "forbidden command");

	ret = mipless_check_access(check, SLOT_ORIGIN, (u64)pixels << width, true);
	if (ret)
		return ret;

	/* A top beyond the bottom might have wrapped round when the origin was added. */
	if (FIELD_GET(G100_CLIP_LEFT, slots[SLOT_CLIP_X].value) > right ||
	    slots[SLOT_TOP].value > slots[SLOT_BOTTOM].value)
		return mipless_check_fail(check, -EINVAL, "scissor is inside out");

	if (access == G100_ACCESS_WRITE_Z || test != G100_Z_ALWAYS)
		ret = mipless_check_written(check, BIT(SLOT_Z)) ?:
		      mipless_check_access(check, SLOT_Z, pixels * 2ULL,
					   access == G100_ACCESS_WRITE_Z);
	if (!ret && op == G100_OP_TEXTURED)
		ret = g100_prove_texture(check);

	return ret;
}

static const struct mipless_reg_table g100_table = {
	.regs = g100_regs,
	.count = ARRAY_SIZE(g100_regs),
	.prove = g100_prove,
};

#define KNOWN_BITS	6

/**
 * struct g100_walk - what the slots do not hold
 * @origin: YDSTORG, as the chip will have it
 * @complete: every parameter has been set
 * @set: a bit for each register that has
 * @known: by their hash, headers that have passed and that name only data. The
 *	second table, for while the state stands proved, has those that launch too.
 * @sized: the last header to pass that starts with the texture's size
 */
struct g100_walk {
	u32 origin;
	bool complete;
	u32 set[(ARRAY_SIZE(g100_regs) + 31) / 32];
	u32 known[2][1 << KNOWN_BITS];
	u32 sized;
};

/* The factor keeps the library's headers apart. A collision costs only time. */
static u32 g100_hash(u32 header)
{
	return header * 0x61c9466b >> (32 - KNOWN_BITS);
}

static int g100_require_parameters(struct mipless_check *check, struct g100_walk *walk)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(g100_regs); i++)
		if (g100_regs[i].slot == SLOT_PARAMETER && !(walk->set[i / 32] & BIT(i % 32)))
			return mipless_check_fail(check, -EINVAL,
						  "draws with a register it has not set");
	walk->complete = true;

	return 0;
}

/* Turn an accepted write into the chip's terms, and forget what it has put out of date. */
static int g100_convert(struct mipless_check *check, struct g100_walk *walk, u32 slot, u32 *word,
			u32 old_access)
{
	u32 access = check->slots[SLOT_ACCESS].value;

	switch (slot) {
	case SLOT_ACCESS:
		if ((access ^ old_access) & G100_MACCESS_WIDTH)
			check->written &= ~BIT(SLOT_ORIGIN);
		/* The G100's manual wants this bit set at all times. */
		*word |= G100_MACCESS_JEDEC;
		return 0;
	case SLOT_ORIGIN:
		*word >>= FIELD_GET(G100_MACCESS_WIDTH, access);
		walk->origin = *word;
		check->written &= ~(BIT(SLOT_TOP) | BIT(SLOT_BOTTOM) | BIT(SLOT_Z));
		return mipless_check_written(check, BIT(SLOT_ACCESS));
	case SLOT_TOP:
	case SLOT_BOTTOM:
		*word = (*word + walk->origin) & G100_ROW_BITS;
		return 0;
	case SLOT_Z:
		*word = (*word - 2 * walk->origin) & G100_ZORG_BITS;
		return 0;
	default:
		return 0;
	}
}

static int g100_check_packet(struct mipless_check *check, struct g100_walk *walk, u32 *packet)
{
	const u32 sizes = AT(G100_TEXWIDTH) | AT(G100_TEXHEIGHT) << 8;
	bool sized = (packet[0] & 0xffff) == sizes;
	bool plain = true, launches = false;
	unsigned int i;
	int ret;

	for (i = 0; i < G100_PACKET_WORDS - 1; i++) {
		u32 access = check->slots[SLOT_ACCESS].value;
		u32 index = packet[0] >> 8 * i & 0xff;
		u32 slot;

		ret = mipless_check_burst(check, &g100_table, index, &packet[i + 1], 1);
		if (ret)
			return ret;

		slot = g100_regs[index].slot;
		if (slot == SLOT_LAUNCH) {
			launches = true;
			if (!walk->complete)
				ret = g100_require_parameters(check, walk);
		} else if (g100_regs[index].kind == MIPLESS_REG_DATA) {
			walk->set[index / 32] |= BIT(index % 32);
		} else if (!sized || i >= 2) {
			plain = false;
			ret = g100_convert(check, walk, slot, &packet[i + 1], access);
		}
		if (ret)
			return ret;
	}

	if (plain && sized) {
		walk->sized = packet[0];
	} else if (plain) {
		walk->known[true][g100_hash(packet[0])] = packet[0];
		walk->known[launches][g100_hash(packet[0])] = packet[0];
	}

	return 0;
}

/* Nearly all of a stream is a dozen kinds of packet, with new parameters and rounding. */
static u32 *g100_skip_known(const struct mipless_check *check, const struct g100_walk *walk,
			    u32 *packet, const u32 *end)
{
	u32 width = check->slots[SLOT_WIDTH].value, height = check->slots[SLOT_HEIGHT].value;
	const u32 *known = walk->known[!check->changed];
	u32 sized = check->changed ? 0 : walk->sized;

	for (; packet < end; packet += G100_PACKET_WORDS) {
		if (likely(packet[0] == known[g100_hash(packet[0])]))
			continue;
		if (!sized || packet[0] != sized ||
		    ((packet[1] ^ width) | (packet[2] ^ height)) & ~G100_SIZE_ROUNDING)
			break;
	}

	return packet;
}

static int g100_walk(struct mipless_check *check)
{
	u32 whole = check->length - check->length % G100_PACKET_WORDS;
	u32 *packet = check->stream, *end = packet + whole;
	/* Header 0 hashes to 0, so it must not find an empty entry there. */
	struct g100_walk walk = { .known = { { 1 }, { 1 } } };
	int ret = 0;

	while (!ret) {
		packet = g100_skip_known(check, &walk, packet, end);
		check->error_at = packet - check->stream;
		if (packet == end)
			break;
		ret = g100_check_packet(check, &walk, packet);
		packet += G100_PACKET_WORDS;
	}

	if (!ret && whole != check->length)
		return mipless_check_fail(check, -EINVAL, "packet is cut short");

	return ret;
}

const struct mipless_checker mipless_g100_checker = {
	.walk = g100_walk,
};
