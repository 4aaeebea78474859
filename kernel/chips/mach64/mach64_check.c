// SPDX-License-Identifier: MIT
/*
 * Clients get the 3D state and the chip's own way to draw a triangle. The 2D engine
 * is left out: its rectangles are also what starts the bus master.
 */

#include "mach64_check.h"

#define TARGETS	(BIT(MACH64_FORMAT_1555) | BIT(MACH64_FORMAT_565) | BIT(MACH64_FORMAT_8888))
#define TEXELS	(TARGETS | BIT(MACH64_FORMAT_4444))

static int mach64_prove_texture(struct mipless_check *check, u32 cntl)
{
	u32 format = FIELD_GET(MACH64_PIX_TEXEL, check->slots[MACH64_SLOT_PIX_WIDTH].value);
	u32 size = check->slots[MACH64_SLOT_TEX_SIZE].value;
	u32 width = FIELD_GET(MACH64_TEX_WIDTH, size);
	u32 height = FIELD_GET(MACH64_TEX_HEIGHT, size);
	u32 side = FIELD_GET(MACH64_TEX_SIDE, size);
	int ret;

	ret = mipless_check_written(check, BIT(MACH64_SLOT_TEX_SIZE));
	if (ret)
		return ret;

	if (!(TEXELS & BIT(format)) || FIELD_GET(MACH64_3D_LIGHT, cntl) > MACH64_LIGHT_DECAL ||
	    side > MACH64_TEX_LOG2_MAX || side != (width > height ? width : height))
		return mipless_check_fail(check, -EACCES, "forbidden texture mode");

	/* Down to one texel, as no manual promises that a chain can end sooner. */
	do {
		ret = mipless_check_access(check, MACH64_SLOT_TEX_OFF + side,
					   mach64_format_cpp(format) << (width + height), false);
		width -= width > 0;
		height -= height > 0;
	} while (!ret && !(cntl & MACH64_3D_NO_MIP) && side--);

	return ret;
}

static int mach64_prove_surface(struct mipless_check *check, unsigned int slot, u32 cpp,
				bool write)
{
	u32 right = FIELD_GET(MACH64_SC_LAST, check->slots[MACH64_SLOT_SC_X].value);
	u32 bottom = FIELD_GET(MACH64_SC_LAST, check->slots[MACH64_SLOT_SC_Y].value);
	u32 pitch = FIELD_GET(MACH64_PITCH, check->slots[slot].value) * 8;

	return mipless_check_access(check, slot, (bottom * pitch + right + 1) * cpp, write);
}

static bool mach64_inside_out(u32 scissor)
{
	return FIELD_GET(MACH64_SC_FIRST, scissor) > FIELD_GET(MACH64_SC_LAST, scissor);
}

int mach64_prove(struct mipless_check *check, u32 needed)
{
	const struct mipless_check_slot *slots = check->slots;
	u32 format = FIELD_GET(MACH64_PIX_DST, slots[MACH64_SLOT_PIX_WIDTH].value);
	u32 depth = slots[MACH64_SLOT_Z_CNTL].value;
	u32 cntl = slots[MACH64_SLOT_3D].value;
	int ret;

	needed |= BIT(MACH64_SLOT_Z_CNTL) | BIT(MACH64_SLOT_SC_X) | BIT(MACH64_SLOT_SC_Y) |
		  BIT(MACH64_SLOT_WRITE_MASK) | BIT(MACH64_SLOT_PIX_WIDTH) | BIT(MACH64_SLOT_3D);
	if (FIELD_GET(MACH64_3D_MIX, cntl) == MACH64_MIX_FOG)
		needed |= BIT(MACH64_SLOT_FOG);
	ret = mipless_check_written(check, needed);
	if (ret)
		return ret;

	/* Dithering without the table carries an error over from the last client. */
	if (!(TARGETS & BIT(format)) ||
	    (cntl & MACH64_3D_DITHER && !(cntl & MACH64_3D_DITHER_TABLE)) ||
	    FIELD_GET(MACH64_3D_FUNCTION, cntl) < MACH64_FUNCTION_TEXTURE ||
	    FIELD_GET(MACH64_3D_MIX, cntl) > MACH64_MIX_FOG ||
	    FIELD_GET(MACH64_3D_SRC_FACTOR, cntl) > MACH64_FACTOR_INV_ALPHA ||
	    FIELD_GET(MACH64_3D_DST_FACTOR, cntl) > MACH64_FACTOR_INV_ALPHA)
		return mipless_check_fail(check, -EACCES, "forbidden command");

	if (mach64_inside_out(slots[MACH64_SLOT_SC_X].value) ||
	    mach64_inside_out(slots[MACH64_SLOT_SC_Y].value))
		return mipless_check_fail(check, -EINVAL, "scissor is inside out");

	ret = mach64_prove_surface(check, MACH64_SLOT_DST, mach64_format_cpp(format), true);
	/* No source says that the write bit is idle without the enable bit. */
	if (!ret && depth & (MACH64_Z_ON | MACH64_Z_WRITE))
		ret = mach64_prove_surface(check, MACH64_SLOT_Z, 2, depth & MACH64_Z_WRITE);
	if (!ret && mach64_check_textured(check))
		ret = mach64_prove_texture(check, cntl);

	return ret;
}

int mach64_walk(struct mipless_check *check, const struct mipless_reg_table *table,
		u32 (*skip)(const struct mipless_check *check, u32 at),
		void (*amend)(u32 reg, u32 *value))
{
	u32 at = 0;
	int ret;

	while (at < check->length) {
		u32 header = check->stream[at];
		u32 count = FIELD_GET(MACH64_PACKET_MORE, header) + 1;

		if (unlikely(count >= check->length - at))
			ret = mipless_check_fail(check, -EINVAL, "packet is cut short");
		else
			ret = mipless_check_burst(check, table,
						  FIELD_GET(MACH64_PACKET_INDEX, header),
						  &check->stream[at + 1], count);
		if (unlikely(ret)) {
			check->error_at = at;
			return ret;
		}

		amend(MACH64_INDEX_REG(FIELD_GET(MACH64_PACKET_INDEX, header) + count - 1),
		      &check->stream[at + count]);
		at += count + 1;
		if (!check->changed)
			at = skip(check, at);
	}

	return 0;
}
