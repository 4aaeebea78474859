// SPDX-License-Identifier: MIT
/*
 * Clients get the drawing registers. The choice of buffer, the texture bases and
 * the chip selects stay with the driver, which sets them from the bind packets.
 */

#include "check/mipless_check_table.h"
#include "uapi/mipless_drm.h"
#include "voodoo_packets.h"

enum voodoo_slot {
	SLOT_TRIANGLE,
	SLOT_LAUNCH,
	SLOT_PATH,
	SLOT_FOG_MODE,
	SLOT_ALPHA_MODE,
	SLOT_MODE,
	SLOT_CLIP_X,
	SLOT_CLIP_Y,
	SLOT_FOG_COLOR,
	SLOT_STIPPLE,
	SLOT_COLOR,	/* its value is the width */
	SLOT_DEPTH,	/* and this one's the height */
	SLOT_TEXTURE0,	/* these two hold VOODOO_TEX_MODE */
	SLOT_TEXTURE1,
};

#define CLIP_BITS	(VOODOO_CLIP_FIRST | VOODOO_CLIP_END)
#define PATH_TEXEL	(VOODOO_PATH_OTHER_TEXEL | VOODOO_PATH_OTHER_TEXEL_ALPHA)
#define PATH_BITS	(PATH_TEXEL | VOODOO_PATH_COLOR | VOODOO_PATH_ALPHA | \
			 VOODOO_PATH_SUBPIXEL | VOODOO_PATH_TEXTURE)
#define ALPHA_BITS	(VOODOO_ALPHA_TEST | VOODOO_ALPHA_COMPARE | VOODOO_ALPHA_BLEND | \
			 VOODOO_ALPHA_SOURCE | VOODOO_ALPHA_DEST | VOODOO_ALPHA_REFERENCE)
#define MODE_DEPTH	(VOODOO_MODE_DEPTH_TEST | VOODOO_MODE_WRITE_DEPTH)
#define MODE_BITS	(VOODOO_MODE_CLIP | VOODOO_MODE_STIPPLE | VOODOO_MODE_PATTERN | \
			 MODE_DEPTH | VOODOO_MODE_DEPTH_COMPARE | VOODOO_MODE_DITHER | \
			 VOODOO_MODE_WRITE_COLOR)
#define TEX_BITS	(VOODOO_TEX_PERSPECTIVE | VOODOO_TEX_MIN_LINEAR | VOODOO_TEX_MAG_LINEAR | \
			 VOODOO_TEX_LOD_DITHER | VOODOO_TEX_CLAMP_S | VOODOO_TEX_CLAMP_T | \
			 VOODOO_TEX_FORMAT | VOODOO_TEX_COLOR | VOODOO_TEX_ALPHA)
#define LOD_RANGE	(VOODOO_LOD_MIN | VOODOO_LOD_MAX)
#define LOD_FRACTIONS	(3 | 3 << 6)

#define ONE_DATA(reg, slot)	MIPLESS_DATA((reg) / 4, (reg) / 4, slot)

static const struct mipless_reg voodoo_regs[] = {
	MIPLESS_DATA(VOODOO_FLOAT(VOODOO_VERTICES) / 4, VOODOO_FLOAT(VOODOO_DY(VOODOO_W)) / 4,
		     SLOT_TRIANGLE),
	[VOODOO_FLOAT(VOODOO_TRIANGLE) / 4] = MIPLESS_LAUNCH(SLOT_LAUNCH, ~0U),
	[VOODOO_PATH / 4] = MIPLESS_STATE(SLOT_PATH, PATH_BITS),
	[VOODOO_FOG_MODE / 4] = MIPLESS_STATE(SLOT_FOG_MODE, VOODOO_FOG_ON),
	[VOODOO_ALPHA_MODE / 4] = MIPLESS_STATE(SLOT_ALPHA_MODE, ALPHA_BITS),
	[VOODOO_MODE / 4] = MIPLESS_STATE(SLOT_MODE, MODE_BITS),
	[VOODOO_CLIP_X / 4] = MIPLESS_STATE(SLOT_CLIP_X, CLIP_BITS),
	[VOODOO_CLIP_Y / 4] = MIPLESS_STATE(SLOT_CLIP_Y, CLIP_BITS),
	ONE_DATA(VOODOO_FOG_COLOR, SLOT_FOG_COLOR),
	ONE_DATA(VOODOO_STIPPLE, SLOT_STIPPLE),
};

static u32 voodoo_factor(u32 combine)
{
	return FIELD_GET(VOODOO_COMBINE_FACTOR, combine);
}

static bool voodoo_uses_other(u32 combine)
{
	return !(combine & VOODOO_COMBINE_NO_OTHER) ||
	       voodoo_factor(combine) == VOODOO_FACTOR_OTHER_ALPHA;
}

static bool voodoo_uses_next_unit(u32 mode)
{
	return voodoo_uses_other(FIELD_GET(VOODOO_TEX_COLOR, mode)) ||
	       voodoo_uses_other(FIELD_GET(VOODOO_TEX_ALPHA, mode));
}

static bool voodoo_texture_factor_ok(u32 combine)
{
	return voodoo_factor(combine) <= VOODOO_FACTOR_LOCAL_ALPHA ||
	       voodoo_factor(combine) == VOODOO_FACTOR_LOD_FRACTION;
}

/* Destination alpha would come from the depth buffer's memory. */
static bool voodoo_blend_ok(u32 factor)
{
	return (factor & ~VOODOO_BLEND_ONE_MINUS) < VOODOO_BLEND_DEST_ALPHA;
}

static int voodoo_prove_clip(struct mipless_check *check, u32 clip, u32 size)
{
	if (FIELD_GET(VOODOO_CLIP_END, clip) > size)
		return mipless_check_fail(check, -EACCES, "scissor reaches outside the target");
	if (FIELD_GET(VOODOO_CLIP_FIRST, clip) >= FIELD_GET(VOODOO_CLIP_END, clip))
		return mipless_check_fail(check, -EINVAL, "scissor is empty");

	return 0;
}

static int voodoo_prove_target(struct mipless_check *check, u32 needed)
{
	const struct mipless_check_slot *slots = check->slots;
	u32 mode = slots[SLOT_MODE].value;

	needed |= BIT(SLOT_COLOR) | BIT(SLOT_MODE) | BIT(SLOT_CLIP_X) | BIT(SLOT_CLIP_Y);
	if (mode & MODE_DEPTH)
		needed |= BIT(SLOT_DEPTH);
	if (mode & VOODOO_MODE_STIPPLE)
		needed |= BIT(SLOT_STIPPLE);
	if (mipless_check_written(check, needed))
		return -EINVAL;

	if (!(mode & VOODOO_MODE_CLIP) ||
	    (mode & VOODOO_MODE_STIPPLE && !(mode & VOODOO_MODE_PATTERN)))
		return mipless_check_fail(check, -EACCES, "forbidden drawing mode");

	/* The rest of the last tile is never saved or shown. */
	return voodoo_prove_clip(check, slots[SLOT_CLIP_X].value,
				 voodoo_tiles(slots[SLOT_COLOR].value) * VOODOO_TILE_WIDTH) ?:
	       voodoo_prove_clip(check, slots[SLOT_CLIP_Y].value, slots[SLOT_DEPTH].value);
}

static int voodoo_prove_triangle(struct mipless_check *check)
{
	u32 needed = BIT(SLOT_TRIANGLE) | BIT(SLOT_PATH) | BIT(SLOT_FOG_MODE) |
		     BIT(SLOT_ALPHA_MODE);
	const struct mipless_check_slot *slots = check->slots;
	u32 alpha = slots[SLOT_ALPHA_MODE].value;
	u32 path = slots[SLOT_PATH].value;

	if (voodoo_factor(FIELD_GET(VOODOO_PATH_COLOR, path)) > VOODOO_FACTOR_LOCAL_ALPHA ||
	    voodoo_factor(FIELD_GET(VOODOO_PATH_ALPHA, path)) > VOODOO_FACTOR_LOCAL_ALPHA ||
	    (path & PATH_TEXEL && !(path & VOODOO_PATH_TEXTURE)) ||
	    !voodoo_blend_ok(FIELD_GET(VOODOO_ALPHA_SOURCE, alpha)) ||
	    !voodoo_blend_ok(FIELD_GET(VOODOO_ALPHA_DEST, alpha)))
		return mipless_check_fail(check, -EACCES, "forbidden colour mode");

	if (slots[SLOT_FOG_MODE].value)
		needed |= BIT(SLOT_FOG_COLOR);
	if (path & VOODOO_PATH_TEXTURE) {
		needed |= BIT(SLOT_TEXTURE0);
		if (voodoo_uses_next_unit(slots[SLOT_TEXTURE0].value))
			needed |= BIT(SLOT_TEXTURE1);
	}

	return voodoo_prove_target(check, needed);
}

static const struct mipless_reg_table voodoo_table = {
	.regs = voodoo_regs,
	.count = ARRAY_SIZE(voodoo_regs),
	.prove = voodoo_prove_triangle,
};

static int voodoo_bind(struct mipless_check *check, unsigned int slot, u32 *word, u32 size)
{
	const struct mipless_reg reg = MIPLESS_ADDRESS(slot, ~0U, 0);
	u32 domain = MIPLESS_DOMAIN_COLOR + slot - SLOT_COLOR;
	const struct mipless_check_bo *bo;
	int ret;

	if (*word)
		return mipless_check_fail(check, -EACCES, "an image must start its buffer");

	ret = mipless_check_relocate(check, &reg, word) ?:
	      mipless_check_access(check, slot, size, slot < SLOT_TEXTURE0);
	if (ret)
		return ret;

	bo = check->slots[slot].bo;
	if (bo->domain != domain)
		return mipless_check_fail(check, -EACCES, "buffer is in the wrong memory");

	*word = bo - check->bos;
	check->written |= BIT(slot);

	return 0;
}

static int voodoo_bind_target(struct mipless_check *check, u32 *words, bool depth)
{
	u32 width = words[VOODOO_TARGET_WIDTH], height = words[VOODOO_TARGET_HEIGHT];
	int ret;

	if (width - 1 >= VOODOO_MAX_WIDTH || width % 2 || height - 1 >= VOODOO_MAX_HEIGHT)
		return mipless_check_fail(check, -EINVAL, "impossible target size");
	if (voodoo_target_bytes(width, height, depth) > check->memory_size)
		return mipless_check_fail(check, -EACCES, "target is too large for the card");

	/* The driver adds the buffer to the mode, and overwrites it to load one. */
	check->written &= ~(BIT(SLOT_MODE) | BIT(SLOT_DEPTH));
	check->slots[SLOT_COLOR].value = width;
	check->slots[SLOT_DEPTH].value = height;

	ret = voodoo_bind(check, SLOT_COLOR, &words[VOODOO_TARGET_COLOR], width * height * 2);
	if (ret || !depth)
		return ret;

	return voodoo_bind(check, SLOT_DEPTH, &words[VOODOO_TARGET_DEPTH], width * height * 2);
}

static int voodoo_bind_texture(struct mipless_check *check, u32 *words, unsigned int unit)
{
	u32 levels = words[VOODOO_TEXTURE_LEVELS], lod = words[VOODOO_TEXTURE_LOD];
	u32 first = voodoo_first_level(levels), last = voodoo_last_level(levels);
	u32 finest = FIELD_GET(VOODOO_LOD_MIN, lod), coarsest = FIELD_GET(VOODOO_LOD_MAX, lod);
	u32 mode = words[VOODOO_TEXTURE_MODE];
	u32 format = FIELD_GET(VOODOO_TEX_FORMAT, mode);

	if (mode & ~TEX_BITS || format < VOODOO_TEXEL_565 || format > VOODOO_TEXEL_4444 ||
	    !voodoo_texture_factor_ok(FIELD_GET(VOODOO_TEX_COLOR, mode)) ||
	    !voodoo_texture_factor_ok(FIELD_GET(VOODOO_TEX_ALPHA, mode)) ||
	    (unit && voodoo_uses_next_unit(mode)))
		return mipless_check_fail(check, -EACCES, "forbidden texture mode");

	/* Sources differ on where a level starts that is thinner than its aspect allows. */
	if (levels & (~(LOD_RANGE | VOODOO_LOD_SHAPE) | LOD_FRACTIONS) ||
	    last > VOODOO_LAST_LEVEL ||
	    first + FIELD_GET(VOODOO_LOD_ASPECT, levels) > VOODOO_LAST_LEVEL ||
	    (lod ^ levels) & ~(LOD_RANGE | VOODOO_LOD_BIAS) ||
	    finest < 4 * first || finest > coarsest || coarsest > 4 * last)
		return mipless_check_fail(check, -EACCES, "samples levels that the texture lacks");

	check->slots[SLOT_TEXTURE0 + unit].value = mode;

	return voodoo_bind(check, SLOT_TEXTURE0 + unit, &words[VOODOO_TEXTURE_BUFFER],
			   voodoo_level_span(levels, first, last + 1));
}

static int voodoo_check_packet(struct mipless_check *check, u32 *packet)
{
	u32 *words = packet + 1;

	switch (*packet) {
	case VOODOO_PACKET(VOODOO_BIND_TARGET, VOODOO_TARGET_WORDS - 1):
		return voodoo_bind_target(check, words, false);
	case VOODOO_PACKET(VOODOO_BIND_TARGET, VOODOO_TARGET_WORDS):
		return voodoo_bind_target(check, words, true);
	case VOODOO_PACKET(VOODOO_BIND_TEXTURE(0), VOODOO_TEXTURE_WORDS):
		return voodoo_bind_texture(check, words, 0);
	case VOODOO_PACKET(VOODOO_BIND_TEXTURE(1), VOODOO_TEXTURE_WORDS):
		return voodoo_bind_texture(check, words, 1);
	case VOODOO_PACKET(VOODOO_FOG_PLANE, VOODOO_FOG_PLANE_WORDS):
	case VOODOO_PACKET(VOODOO_UNIT1_PLANES, VOODOO_UNIT1_PLANES_WORDS):
		return 0;
	default:
		return mipless_check_burst(check, &voodoo_table, *packet >> 8, words,
					   FIELD_GET(VOODOO_PACKET_COUNT, *packet));
	}
}

static int voodoo_walk(struct mipless_check *check)
{
	const u32 triangle = VOODOO_PACKET(VOODOO_FLOAT(VOODOO_VERTICES), VOODOO_TRIANGLE_WORDS);
	u32 *stream = check->stream;
	u32 length = check->length;
	u32 at = 0;

	while (at < length) {
		u32 header = stream[at], count = FIELD_GET(VOODOO_PACKET_COUNT, header);
		int ret;

		if (unlikely(count - 1 >= length - at - 1))
			ret = mipless_check_fail(check, -EINVAL, "packet is empty or cut short");
		else
			ret = voodoo_check_packet(check, &stream[at]);
		if (unlikely(ret)) {
			check->error_at = at;
			return ret;
		}

		/* No value in a triangle bears on the proof, so one stands for a whole run. */
		do {
			at += count + 1;
		} while (header == triangle && length - at > count && stream[at] == triangle);
	}

	return 0;
}

const struct mipless_checker mipless_voodoo_checker = {
	.walk = voodoo_walk,
};
