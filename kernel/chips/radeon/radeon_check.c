// SPDX-License-Identifier: MIT
/*
 * Clients get the 3D state and lists of triangles that they have transformed
 * themselves. Vertex arrays, the 2D engine, tiled colour and the transform
 * engine are left out, and with them every other way to name an address.
 */

#include "radeon_check.h"

#define TARGETS	(BIT(RADEON_FORMAT_1555) | BIT(RADEON_FORMAT_565) | BIT(RADEON_FORMAT_8888))
#define TEXELS	(TARGETS | BIT(RADEON_FORMAT_4444))
/* Neither anisotropy nor two levels without mipmapping. */
#define FILTERS	(GENMASK(3, 0) | GENMASK(7, 6))

/* X, Y, Z, W and the colour. */
#define VERTEX_WORDS	5

static u32 radeon_round_up(u32 value, u32 power_of_two)
{
	return (value + power_of_two - 1) & ~(power_of_two - 1);
}

/* A pixel may lie anywhere in its tile, and that tile in either half of its page. */
static int radeon_prove_depth(struct mipless_check *check, u32 right, u32 bottom)
{
	u32 cntl = radeon_slot(check, RADEON_SLOT_DEPTH_CNTL);
	u32 pitch = radeon_slot(check, RADEON_SLOT_DEPTH_PITCH);
	u32 row = pitch * (FIELD_GET(RADEON_Z_FORMAT, cntl) == RADEON_Z_24 ? 4 : 2);
	u32 size = row * radeon_round_up(bottom + 1, RADEON_Z_TILE_ROWS);
	int ret;

	ret = mipless_check_written(check, BIT(RADEON_SLOT_DEPTH_CNTL) |
					   BIT(RADEON_SLOT_DEPTH_PITCH));
	if (ret)
		return ret;

	if (right >= pitch || row % RADEON_Z_TILE_BYTES)
		return mipless_check_fail(check, -EACCES, "depth pitch is not in whole tiles");

	return mipless_check_access(check, RADEON_SLOT_DEPTH, radeon_round_up(size, RADEON_Z_ALIGN),
				    cntl & RADEON_Z_WRITE);
}

static bool radeon_blend_valid(const struct mipless_check *check)
{
	u32 blend = radeon_slot(check, RADEON_SLOT_BLEND);
	u32 src = FIELD_GET(RADEON_SRC_FACTOR, blend), dst = FIELD_GET(RADEON_DST_FACTOR, blend);

	return src >= RADEON_FACTOR_ZERO && src <= RADEON_FACTOR_SATURATE &&
	       dst >= RADEON_FACTOR_ZERO && dst < RADEON_FACTOR_SATURATE;
}

/* Anything between filled and culled draws lines or points, by state that no client sets. */
static bool radeon_outlines(const struct mipless_check *check, u32 side)
{
	u32 mode = radeon_slot(check, RADEON_SLOT_SE) & side;

	return mode && mode != side;
}

static int radeon_prove_modes(struct mipless_check *check, const struct radeon_vertex *vertex)
{
	u32 pp = radeon_slot(check, RADEON_SLOT_PP), rb = radeon_slot(check, RADEON_SLOT_RB);
	u32 fog = FIELD_GET(RADEON_FOG_SOURCE, radeon_slot(check, RADEON_SLOT_FOG));
	bool fogged = pp & RADEON_FOG_ENABLE;
	int ret;

	ret = mipless_check_written(check, (BIT(RADEON_SLOT_FOG) - 1) |
				    (fogged ? BIT(RADEON_SLOT_FOG) : 0) |
				    (rb & RADEON_PLANE_MASK_ENABLE ? BIT(RADEON_SLOT_MASK) : 0));
	if (ret)
		return ret;

	/* Error diffusion would carry an error over from the last client. */
	if (!(TARGETS & BIT(FIELD_GET(RADEON_COLOR_FORMAT, rb))) ||
	    !(pp & RADEON_STAGE_ENABLE(0)) || (fogged && fog < RADEON_FOG_DIFFUSE_ALPHA) ||
	    (rb & RADEON_DITHER_ENABLE && !(rb & RADEON_SCALE_DITHER)) ||
	    (rb & RADEON_BLEND_ENABLE && !radeon_blend_valid(check)))
		return mipless_check_fail(check, -EACCES, "forbidden drawing mode");

	if (radeon_outlines(check, RADEON_FRONT_SOLID) || radeon_outlines(check, RADEON_BACK_SOLID))
		return mipless_check_fail(check, -EACCES, "triangles are outlined");

	if (!vertex->specular &&
	    (pp & RADEON_SPECULAR_ENABLE || (fogged && fog == RADEON_FOG_SPECULAR_ALPHA)))
		return mipless_check_fail(check, -EINVAL, "vertices lack the specular colour");

	return 0;
}

/* Prove all that a draw does after its combiners. The caller sees to it that the scissor is on. */
int radeon_prove_target(struct mipless_check *check, const struct radeon_vertex *vertex)
{
	u32 first = radeon_slot(check, RADEON_SLOT_FIRST);
	u32 right = FIELD_GET(RADEON_SCISSOR_X, radeon_slot(check, RADEON_SLOT_LAST));
	u32 bottom = FIELD_GET(RADEON_SCISSOR_Y, radeon_slot(check, RADEON_SLOT_LAST));
	u32 pitch = radeon_slot(check, RADEON_SLOT_COLOR_PITCH);
	u32 rb = radeon_slot(check, RADEON_SLOT_RB);
	u32 cpp = radeon_format_cpp(FIELD_GET(RADEON_COLOR_FORMAT, rb));
	int ret;

	ret = radeon_prove_modes(check, vertex);
	if (ret)
		return ret;

	if (FIELD_GET(RADEON_SCISSOR_X, first) > right ||
	    FIELD_GET(RADEON_SCISSOR_Y, first) > bottom)
		return mipless_check_fail(check, -EINVAL, "scissor is inside out");
	if (right >= pitch)
		return mipless_check_fail(check, -EACCES, "scissor is wider than the pitch");
	/* An RV280 shears such a target, so its rows are not where the proof has them. */
	if (pitch * cpp % RADEON_COLOR_ROW_ALIGN)
		return mipless_check_fail(check, -EACCES, "pitch is no multiple of 32 bytes");

	ret = mipless_check_access(check, RADEON_SLOT_COLOR,
				   (u64)(bottom * pitch + right + 1) * cpp, true);
	if (ret || !(rb & RADEON_Z_ENABLE))
		return ret;

	return radeon_prove_depth(check, right, bottom);
}

/* Rows are padded, so the narrow levels take far more than their texels do. */
static u32 radeon_chain_size(u32 cpp, u32 width, u32 height, u32 last)
{
	u32 size = 0;

	do {
		size += radeon_round_up(cpp << width, RADEON_TEX_ALIGN) << height;
		width -= width > 0;
		height -= height > 0;
	} while (last--);

	return size;
}

/* Each face has a size of its own in the registers. One for all keeps the proof simple. */
static int radeon_prove_faces(struct mipless_check *check, unsigned int unit, u32 size)
{
	u32 format = radeon_slot(check, RADEON_SLOT(unit, FORMAT));
	u32 side = FIELD_GET(RADEON_TEX_WIDTH, format), face;
	int ret;

	ret = mipless_check_written(check, BIT_ULL(RADEON_SLOT(unit, FACES)));
	if (ret)
		return ret;

	if (FIELD_GET(RADEON_TEX_HEIGHT, format) != side ||
	    FIELD_GET(RADEON_TEX_FACE5, format) != RADEON_CUBE_FACE(side) ||
	    radeon_slot(check, RADEON_SLOT(unit, FACES)) != RADEON_CUBE_FACES(side))
		return mipless_check_fail(check, -EACCES, "a cube's faces differ in size");

	if (radeon_slot(check, RADEON_SLOT_MISC) & RADEON_CUBE_OPENGL)
		return mipless_check_fail(check, -EACCES, "a cube of the other handedness");

	for (face = 1; !ret && face < RADEON_FACES; face++)
		ret = mipless_check_access(check, RADEON_SLOT(unit, OFFSET) + face, size, false);

	return ret;
}

/* Prove the reads of a @unit that looks up by so many @coords, in so many @slices. */
int radeon_prove_texture(struct mipless_check *check, const struct radeon_vertex *vertex,
			 unsigned int unit, unsigned int coords, u32 slices)
{
	u32 filter = radeon_slot(check, RADEON_SLOT(unit, FILTER));
	u32 format = radeon_slot(check, RADEON_SLOT(unit, FORMAT));
	u32 width = FIELD_GET(RADEON_TEX_WIDTH, format);
	u32 height = FIELD_GET(RADEON_TEX_HEIGHT, format);
	u32 texel = FIELD_GET(RADEON_TEX_FORMAT, format), set = FIELD_GET(RADEON_TEX_ROUTE, format);
	u32 side = width > height ? width : height, last = FIELD_GET(RADEON_MAX_LEVEL, filter);
	u32 wraps = FIELD_GET(RADEON_WRAP_S, filter) | FIELD_GET(RADEON_WRAP_T, filter);
	u32 size;
	int ret;

	ret = mipless_check_written(check, BIT_ULL(RADEON_SLOT(unit, FILTER)) |
					   BIT_ULL(RADEON_SLOT(unit, FORMAT)));
	if (ret)
		return ret;

	if (!(TEXELS & BIT(texel)) || side > RADEON_TEX_LOG2_MAX || last > side ||
	    !(FILTERS & BIT(FIELD_GET(RADEON_MIN_FILTER, filter))) || wraps & RADEON_WRAP_BORDER)
		return mipless_check_fail(check, -EACCES, "forbidden texture mode");
	if (set >= RADEON_UNITS || vertex->coords[set] < coords)
		return mipless_check_fail(check, -EINVAL, "vertices lack a texture's coordinates");

	/* Whatever the filter, as no source says that the others stay in the first level. */
	size = radeon_chain_size(radeon_format_cpp(texel), width, height, last);
	ret = mipless_check_access(check, RADEON_SLOT(unit, OFFSET), (u64)size * slices, false);
	if (ret || !(format & RADEON_TEX_CUBE))
		return ret;

	return radeon_prove_faces(check, unit, size);
}

/* For textures whose further levels no source can place. */
int radeon_prove_one_level(struct mipless_check *check, unsigned int unit)
{
	if (radeon_mip_filter(check, unit) ||
	    radeon_slot(check, RADEON_SLOT(unit, FILTER)) & RADEON_MAX_LEVEL)
		return mipless_check_fail(check, -EACCES, "this kind of texture has one level");

	return 0;
}

/* An input of a stage that nothing feeds would be what the last client left there. */
int radeon_prove_inputs(struct mipless_check *check, const struct radeon_vertex *vertex, u32 used,
			u32 texels, unsigned int factor)
{
	u32 fed = RADEON_INPUT(RADEON_ARG_ZERO) | RADEON_INPUT(RADEON_ARG_CURRENT) |
		  RADEON_INPUT(RADEON_ARG_DIFFUSE) | texels * RADEON_INPUT(RADEON_ARG_TEXEL0);

	if (vertex->specular)
		fed |= RADEON_INPUT(RADEON_ARG_SPECULAR);
	if (factor < RADEON_UNITS && check->written & BIT_ULL(RADEON_SLOT(factor, FACTOR)))
		fed |= RADEON_INPUT(RADEON_ARG_FACTOR);
	if (used & ~fed)
		return mipless_check_fail(check, -EINVAL, "combiner reads what nothing feeds");

	return 0;
}

static int radeon_check_regs(struct mipless_check *check, const struct radeon_rules *rules, u32 reg,
			     u32 *words, u32 count)
{
	return mipless_check_burst(check, &rules->table, RADEON_INDEX(reg), words, count);
}

/* The setup engine waits for as many words as it was promised, and takes packets for them. */
static int radeon_check_draw(struct mipless_check *check, const struct radeon_rules *rules,
			     struct radeon_vertex *vertex, u32 *words, u32 count)
{
	const u32 kind = FIELD_PREP(RADEON_VF_PRIMITIVE, RADEON_VF_TRIANGLES) |
			 FIELD_PREP(RADEON_VF_WALK, RADEON_VF_WALK_DATA) | rules->vf_needed;
	u32 head = rules->format_reg ? 2 : 1, size = VERTEX_WORDS, control, vertices, set;
	int ret = 0;

	if (count < head)
		return mipless_check_fail(check, -EINVAL, "packet is cut short");

	control = words[head - 1];
	if ((control & ~(RADEON_VF_COUNT | RADEON_VF_RGBA | rules->vf_optional)) != kind)
		return mipless_check_fail(check, -EACCES, "forbidden primitive");

	if (rules->format_reg)
		ret = radeon_check_regs(check, rules, rules->format_reg, words, 1);
	if (!ret && check->changed)
		ret = rules->prove(check, vertex);
	if (ret)
		return ret;
	check->changed = false;

	size += vertex->specular;
	for (set = 0; set < RADEON_UNITS; set++)
		size += vertex->coords[set];

	vertices = FIELD_GET(RADEON_VF_COUNT, control);
	if (!vertices || vertices % 3 || vertices * size != count - head)
		return mipless_check_fail(check, -EINVAL, "triangles do not fill their packet");

	return 0;
}

static int radeon_check_packet(struct mipless_check *check, const struct radeon_rules *rules,
			       struct radeon_vertex *vertex, u32 *packet, u32 count)
{
	u32 reg = FIELD_GET(RADEON_PACKET_INDEX, *packet) * 4;

	if (*packet == RADEON_PACKET3(rules->opcode, count))
		return radeon_check_draw(check, rules, vertex, packet + 1, count);
	if (*packet == RADEON_PACKET0(reg, count))
		return radeon_check_regs(check, rules, reg, packet + 1, count);

	return mipless_check_fail(check, -EACCES, "forbidden packet");
}

int radeon_walk(struct mipless_check *check, const struct radeon_rules *rules)
{
	struct radeon_vertex vertex = { 0 };
	u32 at, length;
	int ret;

	for (at = 0; at < check->length; at += length) {
		length = radeon_packet_length(check->stream[at]);
		if (length == 1)
			continue;

		if (length > check->length - at)
			ret = mipless_check_fail(check, -EINVAL, "packet is cut short");
		else
			ret = radeon_check_packet(check, rules, &vertex, &check->stream[at],
						  length - 1);
		if (ret) {
			check->error_at = at;
			return ret;
		}
	}

	return 0;
}
