// SPDX-License-Identifier: MIT
/* ATI Radeon R100: abilities, combiners, texture units and vertex format. */

#include "chips/radeon/r100_regs.h"
#include "lib/device.h"
#include "lod/cube.h"
#include "radeon.h"

#define LEAST_BIAS	(-1.0f)
#define MOST_BIAS	4.0f

static void r100_bind_pass(struct radeon *radeon, const struct material *material, u32 pp_cntl,
			   u32 rb3d_cntl)
{
	const struct pass *pass = material->pass;
	const unsigned int coords = radeon_coords(material);

	radeon_set(radeon, RADEON_PP_CNTL, pp_cntl | R100_SCISSOR_ENABLE);
	radeon_set(radeon, RADEON_RB3D_CNTL, rb3d_cntl | R100_Z_BLOCK16);
	radeon_set(radeon, R100_SE_COORD_FMT, R100_XY_DIVIDED | R100_Z_DIVIDED);

	radeon->header_words = 3;
	radeon->header[0] = RADEON_PACKET3(RADEON_OP_DRAW_IMMD, 2);
	radeon->header[1] = R100_VTX_Z | R100_VTX_W | R100_VTX_COLOR |
			    (pass->fog ? R100_VTX_SPECULAR : 0) | (coords ? R100_VTX_ST(0) : 0) |
			    (coords == 3 ? R100_VTX_Q(0) : 0) |
			    (pass->second_unit ? R100_VTX_ST(1) : 0);
	radeon->header[2] = RADEON_VF_LIST | R100_VF_MAOS | R100_VF_RADEON_MODE;
}

static u32 r100_operation(struct radeon_sum sum)
{
	return FIELD_PREP(R100_OP, sum.kind == SUM_MIX ? R100_OP_BLEND : R100_OP_ADD) |
	       (sum.kind == SUM_PLAIN ? R100_INVERT_B : 0) | R100_CLAMP;
}

static void r100_bind_stage(struct radeon *radeon, int stage, struct radeon_sum color,
			    struct radeon_sum alpha)
{
	const u32 words[] = {
		r100_operation(color) | radeon_arguments(color),
		r100_operation(alpha) | FIELD_PREP(R100_ALPHA_A, alpha.a / 2) |
		FIELD_PREP(R100_ALPHA_B, alpha.b / 2) | FIELD_PREP(R100_ALPHA_C, alpha.c / 2),
		0,
	};

	radeon_set_run(radeon, R100_PP_TXCBLEND(stage), words, ARRAY_SIZE(words));
}

static bool r100_bind_unit(struct radeon *radeon, int index, const struct pass_unit *unit,
			   const struct image *image)
{
	const float bias = radeon_bias(unit);
	const u8 steps =
		lrintf(bias < 0 ? bias * INT8_MIN / LEAST_BIAS : bias * INT8_MAX / MOST_BIAS);
	u32 offset = image->offsets[0];

	radeon_set(radeon, R100_PP_TXFILTER(index),
		   radeon_filter(unit, image) | FIELD_PREP(R100_LOD_BIAS, steps));
	radeon_set(radeon, R100_PP_TXFORMAT(index),
		   radeon_texel_format(index, image) | R100_TEX_PERSPECTIVE);
	if (radeon_is_cube(image)) {
		radeon_set(radeon, R100_PP_CUBIC_FACES(index), RADEON_CUBE_FACES(image->log2[0]));
		for (int face = 0; face < LOD_FACES - 1; face++, offset += image->face_bytes)
			radeon_set_address(radeon, R100_PP_CUBIC_OFFSET(index, face), image->bo,
					   offset);
	}

	return radeon_set_address(radeon, R100_PP_TXOFFSET(index), image->bo, offset);
}

static int r100_probe(struct mipless_device *device)
{
	static const struct radeon_family family = {
		.previous = RADEON_ARG_CURRENT,
		.least_bias = LEAST_BIAS,
		.most_bias = MOST_BIAS,
		.bind_pass = r100_bind_pass,
		.bind_stage = r100_bind_stage,
		.bind_unit = r100_bind_unit,
	};

	device->info.name = "ATI Radeon R100";
	radeon_init(device, &family);

	return 0;
}

const struct chip chip_r100 = {
	.name = "r100",
	.id = MIPLESS_CHIP_R100,
	.abilities = RADEON_ABILITIES,
	RADEON_COMMON,
	.probe = r100_probe,
};
