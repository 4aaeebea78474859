// SPDX-License-Identifier: MIT
/* Decodes the registers that both chips have. What is not modelled is a fault. */
#include "models/radeon/radeon.h"

#define SE_CNTL_MODELLED	(RADEON_FRONT_CCW | RADEON_BACK_SOLID | RADEON_FRONT_SOLID | \
				 RADEON_FLAT_VERTEX | RADEON_SHADE_DIFFUSE | RADEON_SHADE_ALPHA | \
				 RADEON_SHADE_SPECULAR | RADEON_SHADE_FOG | RADEON_CENTER_OPENGL | \
				 RADEON_SNAP_MODE | RADEON_SNAP_STEP)
#define RB3D_CNTL_MODELLED	(RADEON_BLEND_ENABLE | RADEON_PLANE_MASK_ENABLE | \
				 RADEON_DITHER_ENABLE | RADEON_ROUND_ENABLE | \
				 RADEON_SCALE_DITHER | RADEON_Z_ENABLE | RADEON_COLOR_FORMAT | \
				 R100_Z_BLOCK16)

static const struct pipe_format formats[] = {
	[RADEON_FORMAT_1555] = { 2, { 0, 5, 10, 15 }, { 5, 5, 5, 1 } },
	[RADEON_FORMAT_565] = { 2, { 0, 5, 11 }, { 5, 6, 5 } },
	[RADEON_FORMAT_4444] = { 2, { 0, 4, 8, 12 }, { 4, 4, 4, 4 } },
	[RADEON_FORMAT_8888] = { 4, { 0, 8, 16, 24 }, { 8, 8, 8, 8 } },
};

static bool find_format(struct radeon *radeon, u32 code, struct pipe_format *format)
{
	if (code >= ARRAY_SIZE(formats) || !formats[code].size)
		return REFUSE("pixel format %u is not modelled", code);
	*format = formats[code];
	return true;
}

bool radeon_pipe_only(struct radeon *radeon, u32 reg, u32 modelled)
{
	if (REG(reg) & ~modelled)
		return REFUSE("bits 0x%08x of register 0x%04x are not modelled",
			      REG(reg) & ~modelled, reg);
	return true;
}

bool radeon_pipe_unit(struct radeon *radeon, struct pipe_unit *unit, u32 filter, u32 format)
{
	u32 min = FIELD_GET(RADEON_MIN_FILTER, filter);

	if (min > (RADEON_MIN_LINEAR | RADEON_MIN_MIP | RADEON_MIN_TWO_LEVELS) ||
	    (min & (RADEON_MIN_MIP | RADEON_MIN_TWO_LEVELS)) == RADEON_MIN_TWO_LEVELS)
		return REFUSE("minifying filter %u is not modelled", min);

	*unit = (struct pipe_unit){
		.kind = UNIT_FLAT,
		.log2 = { FIELD_GET(RADEON_TEX_WIDTH, format),
			  FIELD_GET(RADEON_TEX_HEIGHT, format) },
		.wrap = { FIELD_GET(RADEON_WRAP_S, filter), FIELD_GET(RADEON_WRAP_T, filter) },
		.whole_border = filter & RADEON_WRAP_WHOLE_BORDER,
		.min_linear = min & RADEON_MIN_LINEAR,
		.mag_linear = filter & RADEON_MAG_LINEAR,
		.mip = min & RADEON_MIN_MIP,
		.two_levels = min & RADEON_MIN_TWO_LEVELS,
		.last_level = min & RADEON_MIN_MIP ? FIELD_GET(RADEON_MAX_LEVEL, filter) : 0,
	};
	if (unit->log2[0] > RADEON_TEX_LOG2_MAX || unit->log2[1] > RADEON_TEX_LOG2_MAX)
		return REFUSE("a texture of more than 2048 texels a side");
	if (unit->last_level > unit->log2[0] && unit->last_level > unit->log2[1])
		return REFUSE("level %u would be less than a texel", unit->last_level);
	if (!find_format(radeon, FIELD_GET(RADEON_TEX_FORMAT, format), &unit->format))
		return false;
	if (!(format & RADEON_TEX_ALPHA))
		unit->format.bits[ALPHA] = 0;
	return true;
}

bool radeon_pipe_route(struct radeon *radeon, struct pipe_unit *unit, unsigned int set,
		       unsigned int count)
{
	const struct pipe_layout *layout = &radeon->engine.layout;

	if (set >= R200_UNITS || layout->set_sizes[set] < count)
		return REFUSE("the vertices lack %u coordinates in set %u", count, set);
	for (unsigned int i = 0; i < count; i++)
		unit->words[i] = layout->sets[set] + i;
	return true;
}

static u32 side_at(unsigned int log2, unsigned int level)
{
	return (1U << log2 >> level) ?: 1;
}

bool radeon_pipe_place(struct radeon *radeon, struct pipe_unit *unit, const u32 *faces, u32 sizes,
		       u32 format)
{
	bool cube = unit->kind == UNIT_CUBE;
	u64 size = 0;

	if (cube && (unit->log2[0] != unit->log2[1] ||
		     REG(sizes) != RADEON_CUBE_FACES(unit->log2[0]) ||
		     FIELD_GET(RADEON_TEX_FACE5, format) != RADEON_CUBE_FACE(unit->log2[0])))
		return REFUSE("a cube's faces are not squares of one size");
	if (cube && REG(RADEON_PP_MISC) & RADEON_CUBE_OPENGL)
		return REFUSE("the cube's other handedness is not modelled");

	for (unsigned int level = 0; level <= unit->last_level; level++) {
		u64 row = (u64)side_at(unit->log2[0], level) * unit->format.size;

		unit->levels[level] = size;
		size += (row < RADEON_TEX_ALIGN ? RADEON_TEX_ALIGN : row) *
			side_at(unit->log2[1], level) << unit->log2[2];
	}
	for (unsigned int face = 0; face < (cube ? 6 : 1); face++)
		if (!radeon_pipe_only(radeon, faces[face], RADEON_TEX_ADDRESS) ||
		    !radeon_vram_offset(radeon, "a texture", REG(faces[face]), size,
					&unit->faces[face]))
			return false;
	return true;
}

static bool decode_surface(struct radeon *radeon, struct pipe_surface *surface, u32 address,
			   u32 pitch)
{
	surface->pitch = REG(pitch);
	return radeon_pipe_only(radeon, address, RADEON_COLOR_ADDRESS) &&
	       radeon_pipe_only(radeon, pitch, RADEON_PITCH) &&
	       radeon_vram_offset(radeon, "a target", REG(address), 1, &surface->offset);
}

static bool decode_color(struct radeon *radeon)
{
	u32 cntl = REG(RADEON_RB3D_CNTL), code = FIELD_GET(RADEON_COLOR_FORMAT, cntl);
	struct pipe *pipe = &radeon->pipe;

	if (code == RADEON_FORMAT_4444)
		return REFUSE("colour format %u does not exist", code);
	if (cntl & RADEON_DITHER_ENABLE && !(cntl & RADEON_SCALE_DITHER))
		return REFUSE("dithering by error diffusion is not modelled");
	if (!find_format(radeon, code == RADEON_COLOR_4444 ? RADEON_FORMAT_4444 : code,
			 &pipe->format))
		return false;
	pipe->color.size = pipe->format.size;
	pipe->plane_mask = cntl & RADEON_PLANE_MASK_ENABLE || radeon->mask_always ?
			   REG(RADEON_RB3D_PLANEMASK) : ~0U;
	if ((REG(RADEON_RB3D_COLORPITCH) & RADEON_PITCH) * pipe->color.size %
	    RADEON_COLOR_ROW_ALIGN)
		return REFUSE("a colour pitch that is no multiple of 32 bytes shears");
	return decode_surface(radeon, &pipe->color, RADEON_RB3D_COLOROFFSET,
			      RADEON_RB3D_COLORPITCH);
}

static bool decode_depth(struct radeon *radeon)
{
	u32 format = FIELD(RADEON_RB3D_ZSTENCILCNTL, RADEON_Z_FORMAT);
	struct pipe_surface *depth = &radeon->pipe.depth;

	depth->size = 0;
	if (!(REG(RADEON_RB3D_CNTL) & RADEON_Z_ENABLE))
		return true;
	if (format != RADEON_Z_16 && format != RADEON_Z_24)
		return REFUSE("depth format %u is not modelled", format);
	depth->size = format == RADEON_Z_16 ? 2 : 4;
	if (!radeon_pipe_only(radeon, RADEON_RB3D_ZSTENCILCNTL,
			      RADEON_Z_FORMAT | RADEON_Z_TEST | RADEON_Z_WRITE) ||
	    !decode_surface(radeon, depth, RADEON_RB3D_DEPTHOFFSET, RADEON_RB3D_DEPTHPITCH))
		return false;
	if (radeon->variant->depth_layout != DEPTH_ROWS &&
	    (depth->offset % RADEON_Z_ALIGN || depth->pitch * depth->size % RADEON_Z_TILE_BYTES))
		return REFUSE("the depth buffer is not whole tiles");
	return true;
}

static bool is_filled_or_culled(u32 mode)
{
	return !mode || mode == FIELD_GET(RADEON_BACK_SOLID, ~0U);
}

bool radeon_pipe_decode(struct radeon *radeon)
{
	struct pipe *pipe = &radeon->pipe;
	struct pipe_color color;

	if (!radeon_pipe_only(radeon, RADEON_SE_CNTL, SE_CNTL_MODELLED) ||
	    !radeon_pipe_only(radeon, RADEON_RB3D_CNTL, RB3D_CNTL_MODELLED) ||
	    !radeon_pipe_only(radeon, RADEON_SE_CNTL_STATUS, RADEON_TCL_BYPASS) ||
	    !radeon_pipe_only(radeon, RADEON_PP_MISC,
			      RADEON_ALPHA_REFERENCE | RADEON_ALPHA_TEST | RADEON_CUBE_OPENGL))
		return false;
	if (radeon->variant->lacks_transform && !REG(RADEON_SE_CNTL_STATUS))
		return REFUSE("this chip's missing transform engine is not bypassed");
	if (!is_filled_or_culled(FIELD(RADEON_SE_CNTL, RADEON_BACK_SOLID)) ||
	    !is_filled_or_culled(FIELD(RADEON_SE_CNTL, RADEON_FRONT_SOLID)))
		return REFUSE("outlined triangles are not modelled");

	pipe->step_count = 0;
	pipe->inputs = 0;
	for (unsigned int i = 0; i < R200_UNITS; i++)
		pipe->units[i].kind = UNIT_OFF;
	return decode_color(radeon) && decode_depth(radeon) &&
	       radeon->variant->generation->decode(radeon, &color) &&
	       radeon_pipe_finish(radeon, color);
}
