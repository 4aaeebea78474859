// SPDX-License-Identifier: MIT
/*
 * Clients get the 3D triangle registers and nothing else. The 2D engine is left
 * out altogether: on the DX its commands corrupt the 3D bases and strides.
 */

#include "check/mipless_check_table.h"
#include "virge_regs.h"

enum virge_slot {
	SLOT_Z_BASE,
	SLOT_DEST_BASE,
	SLOT_CLIP_X,
	SLOT_CLIP_Y,
	SLOT_STRIDE,
	SLOT_Z_STRIDE,
	SLOT_TEX_BASE,
	SLOT_BORDER,
	SLOT_FOG,
	SLOT_CMD,
	SLOT_TRIANGLE,
};

#define INDEX(reg)	(((reg) - VIRGE_Z_BASE) / 4)
#define CLIP_BITS	(VIRGE_CLIP_FIRST | VIRGE_CLIP_LAST)

static const struct mipless_reg virge_regs[] = {
	[INDEX(VIRGE_Z_BASE)] = MIPLESS_ADDRESS(SLOT_Z_BASE, VIRGE_BASE_ADDRESS, 0),
	[INDEX(VIRGE_DEST_BASE)] = MIPLESS_ADDRESS(SLOT_DEST_BASE, VIRGE_BASE_ADDRESS, 0),
	[INDEX(VIRGE_CLIP_LEFT_RIGHT)] = MIPLESS_STATE(SLOT_CLIP_X, CLIP_BITS),
	[INDEX(VIRGE_CLIP_TOP_BOTTOM)] = MIPLESS_STATE(SLOT_CLIP_Y, CLIP_BITS),
	[INDEX(VIRGE_STRIDE)] = MIPLESS_STATE(SLOT_STRIDE,
					      VIRGE_STRIDE_BITS << 16 | VIRGE_STRIDE_BITS),
	[INDEX(VIRGE_Z_STRIDE)] = MIPLESS_STATE(SLOT_Z_STRIDE, VIRGE_STRIDE_BITS),
	[INDEX(VIRGE_TEX_BASE)] = MIPLESS_ADDRESS(SLOT_TEX_BASE, VIRGE_BASE_ADDRESS, 0),
	MIPLESS_DATA(INDEX(VIRGE_TEX_BORDER), INDEX(VIRGE_TEX_BORDER), SLOT_BORDER),
	MIPLESS_DATA(INDEX(VIRGE_FOG_COLOR), INDEX(VIRGE_FOG_COLOR), SLOT_FOG),
	/* With auto-execution, later state changes would draw unproved. */
	[INDEX(VIRGE_CMD)] = MIPLESS_LAUNCH(SLOT_CMD, ~(u32)VIRGE_CMD_AUTO_EXECUTE),
	MIPLESS_DATA(INDEX(VIRGE_BASE_V), INDEX(VIRGE_ROWS), SLOT_TRIANGLE),
};

/* Sets of the values that a command's fields may take. */
#define TEXTURE_OPS	(BIT(VIRGE_OP_LIT) | BIT(VIRGE_OP_UNLIT) | \
			 BIT(VIRGE_OP_LIT_PERSP) | BIT(VIRGE_OP_UNLIT_PERSP))
#define DESTS		(BIT(VIRGE_DEST_1555) | BIT(VIRGE_DEST_888))
#define Z_MODES		(BIT(VIRGE_Z_MODE_NORMAL) | BIT(VIRGE_Z_MODE_OFF))
#define BLENDS		(BIT(VIRGE_BLEND_OFF) | BIT(VIRGE_BLEND_TEXEL_ALPHA) | \
			 BIT(VIRGE_BLEND_VERTEX_ALPHA))
#define TEXELS		(BIT(VIRGE_TEXEL_8888) | BIT(VIRGE_TEXEL_4444) | BIT(VIRGE_TEXEL_1555))
#define LIGHTS		(BIT(VIRGE_LIGHT_ADD) | BIT(VIRGE_LIGHT_MODULATE) | BIT(VIRGE_LIGHT_DECAL))
#define MIP_FILTERS	GENMASK(VIRGE_FILTER_MIP2_BILINEAR, VIRGE_FILTER_MIP_NEAREST)
#define FILTERS		(MIP_FILTERS | BIT(VIRGE_FILTER_NEAREST) | BIT(VIRGE_FILTER_BILINEAR))

static bool one_of(u32 set, u32 value)
{
	return set & BIT(value);
}

static int virge_prove_texture(struct mipless_check *check, u32 cmd)
{
	u32 stride = FIELD_GET(VIRGE_STRIDE_TEXTURE, check->slots[SLOT_STRIDE].value);
	u32 cpp = FIELD_GET(VIRGE_CMD_TEXEL, cmd) == VIRGE_TEXEL_8888 ? 4 : 2;
	u32 filter = FIELD_GET(VIRGE_CMD_FILTER, cmd);
	u32 log2 = FIELD_GET(VIRGE_CMD_TEX_LOG2, cmd);
	u32 side = 1 << log2;
	u32 size;

	if (log2 > VIRGE_TEX_LOG2_MAX || !one_of(FILTERS, filter) ||
	    !one_of(TEXELS, FIELD_GET(VIRGE_CMD_TEXEL, cmd)) ||
	    !one_of(LIGHTS, FIELD_GET(VIRGE_CMD_LIGHT, cmd)))
		return mipless_check_fail(check, -EACCES, "forbidden texture mode");

	/* Both take the vertex's alpha, and no source says what the chip then does. */
	if (cmd & VIRGE_CMD_FOG && FIELD_GET(VIRGE_CMD_BLEND, cmd) == VIRGE_BLEND_VERTEX_ALPHA)
		return mipless_check_fail(check, -EACCES, "fog with a blend by vertex alpha");

	if (!(cmd & VIRGE_CMD_WRAP) && mipless_check_written(check, BIT(SLOT_BORDER)))
		return -EINVAL;

	/* The card steps rows by the stride and 86Box by the side: bound both. */
	if (stride < side * cpp)
		stride = side * cpp;

	if (one_of(MIP_FILTERS, filter))
		size = (4 * side * side - 1) / 3 * cpp;
	else
		size = (side - 1) * stride + side * cpp;

	return mipless_check_access(check, SLOT_TEX_BASE, size, false);
}

static int virge_prove(struct mipless_check *check)
{
	const struct mipless_check_slot *slots = check->slots;
	u32 cmd = slots[SLOT_CMD].value;
	u32 op = FIELD_GET(VIRGE_CMD_OP, cmd);
	u32 dest = FIELD_GET(VIRGE_CMD_DEST, cmd);
	u32 right = FIELD_GET(VIRGE_CLIP_LAST, slots[SLOT_CLIP_X].value);
	u32 bottom = FIELD_GET(VIRGE_CLIP_LAST, slots[SLOT_CLIP_Y].value);
	u32 stride = FIELD_GET(VIRGE_STRIDE_DEST, slots[SLOT_STRIDE].value);
	u32 cpp = dest == VIRGE_DEST_888 ? 3 : 2;
	bool depth = FIELD_GET(VIRGE_CMD_Z_MODE, cmd) == VIRGE_Z_MODE_NORMAL;
	u32 needed = BIT(SLOT_CLIP_X) | BIT(SLOT_CLIP_Y) | BIT(SLOT_STRIDE) | BIT(SLOT_TRIANGLE);
	int ret;

	if (!(cmd & VIRGE_CMD_3D) || !(cmd & VIRGE_CMD_CLIP) || !one_of(DESTS, dest) ||
	    !one_of(TEXTURE_OPS | BIT(VIRGE_OP_GOURAUD), op) ||
	    !one_of(Z_MODES, FIELD_GET(VIRGE_CMD_Z_MODE, cmd)) ||
	    !one_of(BLENDS, FIELD_GET(VIRGE_CMD_BLEND, cmd)))
		return mipless_check_fail(check, -EACCES, "forbidden command");

	if (depth)
		needed |= BIT(SLOT_Z_STRIDE);
	if (cmd & VIRGE_CMD_FOG)
		needed |= BIT(SLOT_FOG);
	ret = mipless_check_written(check, needed);
	if (ret)
		return ret;

	/* No source says what an inside-out scissor lets through. */
	if (FIELD_GET(VIRGE_CLIP_FIRST, slots[SLOT_CLIP_X].value) > right ||
	    FIELD_GET(VIRGE_CLIP_FIRST, slots[SLOT_CLIP_Y].value) > bottom)
		return mipless_check_fail(check, -EINVAL, "scissor is inside out");

	ret = mipless_check_access(check, SLOT_DEST_BASE, bottom * stride + (right + 1) * cpp,
				   true);
	if (!ret && depth)
		ret = mipless_check_access(check, SLOT_Z_BASE,
					   bottom * slots[SLOT_Z_STRIDE].value + (right + 1) * 2,
					   cmd & VIRGE_CMD_Z_WRITE);
	if (!ret && op != VIRGE_OP_GOURAUD)
		ret = virge_prove_texture(check, cmd);

	return ret;
}

static const struct mipless_reg_table virge_table = {
	.regs = virge_regs,
	.count = ARRAY_SIZE(virge_regs),
	.prove = virge_prove,
};

/*
 * The scissor is not trusted with rows. 86Box's ViRGE draws outside it if a
 * triangle starts below it, and a real DX was seen to lose its 2D scissor. The
 * fields are taken with the reserved bits above them, so those must be clear.
 */
static bool virge_rows_fit(u32 y_start, u32 counts, u32 bottom)
{
	u32 rows = (counts & 0xffff) + ((counts & ~VIRGE_ROWS_RIGHTWARDS) >> 16);

	return y_start <= bottom && rows <= y_start + 1;
}

/* Finds a parameter from the end of a packet that runs up to VIRGE_ROWS. */
#define PARAMETER(end, reg)	((end)[-1 - (VIRGE_ROWS - (reg)) / 4])

/**
 * struct virge_walk - what the slots do not hold
 * @y_start: VIRGE_Y_START, as the chip will have it
 * @rows: VIRGE_ROWS, likewise
 */
struct virge_walk {
	u32 y_start;
	u32 rows;
};

/*
 * Most of a stream is triangles that differ from the one before only in their
 * parameters. @first starts an accepted packet of parameters up to VIRGE_ROWS, and
 * @at follows the command after it. Returns the end of the run of such triangles.
 */
static u32 virge_pass_triangles(struct mipless_check *check, struct virge_walk *walk, u32 first,
				u32 at)
{
	const u32 bottom = FIELD_GET(VIRGE_CLIP_LAST, check->slots[SLOT_CLIP_Y].value);
	const u32 header = check->stream[first], command = check->stream[at - 1];
	const u32 *last = &check->stream[check->length - 2];
	const ptrdiff_t size = at - first;
	u32 *end = &check->stream[at - 2];

	while (last - end >= size && end[2] == header && end[size] == VIRGE_PACKET(VIRGE_CMD, 1) &&
	       end[size + 1] == command &&
	       virge_rows_fit(PARAMETER(end + size, VIRGE_Y_START),
			      PARAMETER(end + size, VIRGE_ROWS), bottom))
		end += size;
	walk->y_start = PARAMETER(end, VIRGE_Y_START);
	walk->rows = PARAMETER(end, VIRGE_ROWS);

	return end + 2 - check->stream;
}

static int virge_check_packet(struct mipless_check *check, struct virge_walk *walk, u32 index,
			      u32 *words, u32 count)
{
	const u32 bottom = FIELD_GET(VIRGE_CLIP_LAST, check->slots[SLOT_CLIP_Y].value);
	int ret = mipless_check_burst(check, &virge_table, index, words, count);

	if (ret)
		return ret;

	/* The registers before the command are forbidden, so it always starts its packet. */
	if (index == INDEX(VIRGE_CMD) && !virge_rows_fit(walk->y_start, walk->rows, bottom))
		return mipless_check_fail(check, -EACCES, "triangle has rows outside its target");

	if (INDEX(VIRGE_Y_START) - index < count)
		walk->y_start = words[INDEX(VIRGE_Y_START) - index];
	if (INDEX(VIRGE_ROWS) - index < count)
		walk->rows = words[INDEX(VIRGE_ROWS) - index];

	return 0;
}

static int virge_walk(struct mipless_check *check)
{
	struct virge_walk walk = { 0 };
	u32 *stream = check->stream;
	u32 length = check->length;
	u32 at = 0, before = 0;
	bool after_parameters = false;
	int ret;

	while (at < length) {
		/* The bits above the register stay in, so image data is out of range. */
		u32 index = (stream[at] >> 16) - VIRGE_Z_BASE / 4;
		u32 count = FIELD_GET(VIRGE_PACKET_COUNT, stream[at]);
		u32 next = at + count + 1;

		if (unlikely(count - 1 >= length - at - 1))
			ret = mipless_check_fail(check, -EINVAL, "packet is empty or cut short");
		else
			ret = virge_check_packet(check, &walk, index, &stream[at + 1], count);
		if (unlikely(ret)) {
			check->error_at = at;
			return ret;
		}

		if (after_parameters && stream[at] == VIRGE_PACKET(VIRGE_CMD, 1))
			next = virge_pass_triangles(check, &walk, before, next);
		after_parameters = index >= INDEX(VIRGE_BASE_V) && index <= INDEX(VIRGE_Y_START) &&
				   index + count == INDEX(VIRGE_ROWS) + 1;
		before = at;
		at = next;
	}

	return 0;
}

const struct mipless_checker mipless_virge_checker = {
	.walk = virge_walk,
};
