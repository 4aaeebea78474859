// SPDX-License-Identifier: MIT
/* ATI Radeon R200: abilities, combiners, texture units and vertex format. */

#include "chips/radeon/r200_regs.h"
#include "lib/device.h"
#include "lod/cube.h"
#include "radeon.h"

#define BIAS_STEPS	256
#define MOST_BIAS	16.0f

/* A mip filter on unit 0 alone hangs the chip, so unit 1 runs too, with nothing to fetch. */
static u32 r200_mip_erratum(struct radeon *radeon, const struct material *material)
{
	if (!material->image || !material->pass->units[0].chain || material->pass->second_unit)
		return 0;

	radeon_set(radeon, R200_PP_TXFILTER(1), 0);
	radeon_set(radeon, R200_PP_TXFORMAT(1), R200_TEX_NO_LOOKUP);
	radeon_set(radeon, R200_PP_TXFORMAT_X(1), 0);

	return RADEON_TEX_ENABLE(1);
}

static void r200_bind_pass(struct radeon *radeon, const struct material *material, u32 pp_cntl,
			   u32 rb3d_cntl)
{
	const struct pass *pass = material->pass;
	const unsigned int coords = radeon_coords(material);
	const u32 vertex[] = {
		R200_VTX_Z | R200_VTX_W | R200_VTX_COLOR | (pass->fog ? R200_VTX_SPECULAR : 0),
		R200_VTX_COORDS(0, coords) | R200_VTX_COORDS(1, pass->second_unit ? 2 : 0),
	};

	pp_cntl |= r200_mip_erratum(radeon, material);
	radeon_set(radeon, RADEON_PP_CNTL, pp_cntl);
	radeon_set(radeon, RADEON_RB3D_CNTL, rb3d_cntl);
	radeon_set(radeon, R200_RE_CNTL,
		   R200_SCISSOR_ENABLE | R200_PERSPECTIVE | (coords == 3 ? R200_STQ_D3D(0) : 0));
	radeon_set(radeon, R200_SE_VAP_CNTL, FIELD_PREP(R200_VAP_MAX_VERTICES, R200_VAP_VERTICES));
	radeon_set(radeon, R200_SE_VTE_CNTL, R200_XY_DIVIDED | R200_Z_DIVIDED);
	radeon_set_run(radeon, R200_SE_VTX_FMT_0, vertex, ARRAY_SIZE(vertex));

	radeon->header_words = 2;
	radeon->header[0] = RADEON_PACKET3(RADEON_OP_DRAW_IMMD_2, 1);
	radeon->header[1] = RADEON_VF_LIST;
}

static u32 r200_operation(struct radeon_sum sum)
{
	return FIELD_PREP(R200_OP, sum.kind == SUM_MIX ? R200_OP_BLEND : R200_OP_ADD) |
	       (sum.kind == SUM_PLAIN ? R200_INVERT_B : 0) | radeon_arguments(sum);
}

/* Each stage leaves its result in the first register, where the first texel was. */
static void r200_bind_stage(struct radeon *radeon, int stage, struct radeon_sum color,
			    struct radeon_sum alpha)
{
	const u32 result = FIELD_PREP(R200_CLAMP, R200_CLAMP_0_1) | FIELD_PREP(R200_OUTPUT, 1);
	const u32 words[] = { r200_operation(color), result, r200_operation(alpha), result };

	radeon_set_run(radeon, R200_PP_TXCBLEND(stage), words, ARRAY_SIZE(words));
}

static u32 r200_format_x(const struct pass_unit *unit, const struct image *image)
{
	long bias = lrintf(minf(radeon_bias(unit) * BIAS_STEPS, MOST_BIAS * BIAS_STEPS - 1));
	u32 word = FIELD_PREP(R200_LOD_BIAS, (u32)bias);

	if (!image->key.whole)
		return word | FIELD_PREP(R200_TEX_KIND, R200_KIND_FLAT);
	if (radeon_is_cube(image))
		return word | FIELD_PREP(R200_TEX_KIND, R200_KIND_CUBE);

	return FIELD_PREP(R200_TEX_KIND, R200_KIND_VOLUME) |
	       FIELD_PREP(R200_TEX_DEPTH, image->log2[2]) |
	       FIELD_PREP(R200_WRAP_R, radeon_wrap(unit, 2)) |
	       (unit->linear ? R200_SLICES_LINEAR : 0);
}

static bool r200_bind_unit(struct radeon *radeon, int index, const struct pass_unit *unit,
			   const struct image *image)
{
	radeon_set(radeon, R200_PP_TXFILTER(index), radeon_filter(unit, image));
	radeon_set(radeon, R200_PP_TXFORMAT(index), radeon_texel_format(index, image));
	radeon_set(radeon, R200_PP_TXFORMAT_X(index), r200_format_x(unit, image));
	if (radeon_is_cube(image)) {
		radeon_set(radeon, R200_PP_CUBIC_FACES(index), RADEON_CUBE_FACES(image->log2[0]));
		for (int face = 1; face < LOD_FACES; face++)
			radeon_set_address(radeon, R200_PP_TXOFFSET(index, face), image->bo,
					   image->offsets[0] + face * image->face_bytes);
	}

	return radeon_set_address(radeon, R200_PP_TXOFFSET(index, 0), image->bo, image->offsets[0]);
}

static int r200_probe(struct mipless_device *device)
{
	static const struct radeon_family family = {
		.previous = RADEON_ARG_TEXEL0,
		.least_bias = -MOST_BIAS,
		.most_bias = MOST_BIAS,
		.bind_pass = r200_bind_pass,
		.bind_stage = r200_bind_stage,
		.bind_unit = r200_bind_unit,
	};

	device->info.name = "ATI Radeon R200";
	radeon_init(device, &family);

	return 0;
}

const struct chip chip_r200 = {
	.name = "r200",
	.id = MIPLESS_CHIP_R200,
	.abilities = RADEON_ABILITIES | CHIP_CUBE_CHAIN,
	RADEON_COMMON,
	.max_volume_log2 = R200_VOLUME_LOG2_MAX,
	.probe = r200_probe,
};
