// SPDX-License-Identifier: MIT
#include <stdio.h>

#include "model_radeon.h"

bool is_r200;

u32 radeon_get(u32 reg)
{
	return card.model->ops->read(card.model, RADEON_BAR_REGS, reg, 4);
}

void radeon_put(u32 reg, u32 value)
{
	card.model->ops->write(card.model, RADEON_BAR_REGS, reg, 4, value);
}

void radeon_set(u32 reg, u32 value)
{
	radeon_put(reg, value);
	card_advance(MODEL_NEVER);
}

void radeon_enable(u32 pp_cntl)
{
	radeon_set(RADEON_PP_CNTL,
		   pp_cntl | RADEON_STAGE_ENABLE(0) | (is_r200 ? 0 : R100_SCISSOR_ENABLE));
}

void radeon_combine(unsigned int stage, bool blend, u32 a, u32 b, u32 c)
{
	const u32 to_first = FIELD_PREP(R200_CLAMP, R200_CLAMP_0_1) | FIELD_PREP(R200_OUTPUT, 1);
	u32 r100 = R100_CLAMP | FIELD_PREP(R100_OP, blend ? R100_OP_BLEND : R100_OP_ADD);
	u32 r200 = FIELD_PREP(R200_OP, blend ? R200_OP_BLEND : R200_OP_ADD);

	if (is_r200) {
		radeon_set(R200_PP_TXCBLEND(stage), r200 | a | b << 5 | c << 10);
		radeon_set(R200_PP_TXABLEND(stage),
			   r200 | (a & ~1) | (b & ~1) << 5 | (c & ~1) << 10);
		radeon_set(R200_PP_TXCBLEND2(stage), to_first);
		radeon_set(R200_PP_TXABLEND2(stage), to_first);
	} else {
		radeon_set(R100_PP_TXCBLEND(stage), r100 | a | b << 5 | c << 10);
		radeon_set(R100_PP_TXABLEND(stage), r100 | a / 2 | b / 2 << 4 | c / 2 << 8);
	}
}

static void start_generation(void)
{
	static const u32 r100[][2] = {
		{ R100_SE_COORD_FMT, R100_XY_DIVIDED | R100_Z_DIVIDED },
		{ R100_SE_VTX_FMT, R100_VTX_Z | R100_VTX_W | R100_VTX_COLOR | R100_VTX_SPECULAR |
				   R100_VTX_ST(0) | R100_VTX_Q(0) | R100_VTX_ST(1) |
				   R100_VTX_Q(1) },
		{ R100_PP_TXFORMAT(2), 0 },
		{ }
	}, r200[][2] = {
		{ R200_RE_CNTL, R200_SCISSOR_ENABLE | R200_PERSPECTIVE | R200_SET_HAS_R(0) },
		{ R200_SE_VTE_CNTL, R200_XY_DIVIDED | R200_Z_DIVIDED },
		{ R200_SE_VTX_FMT_0, R200_VTX_Z | R200_VTX_W | R200_VTX_COLOR | R200_VTX_SPECULAR },
		{ R200_SE_VTX_FMT_1, R200_VTX_COORDS(0, 3) | R200_VTX_COORDS(1, 3) },
		{ R200_PP_TAM_DEBUG3, R200_TAM_NO_LRU },
		{ R200_PP_TXFORMAT(1), R200_TEX_NO_LOOKUP },
		{ R200_SE_VAP_CNTL }, { R200_SE_VTX_STATE_CNTL }, { R200_RE_AUX_SCISSOR_CNTL },
		{ R200_PP_CNTL_X }, { R200_PP_TRI_PERF },
		{ }
	};

	for (const u32 (*pair)[2] = is_r200 ? r200 : r100; (*pair)[0]; pair++)
		radeon_set((*pair)[0], (*pair)[1]);
}

void radeon_start(const char *spec)
{
	char small[64];

	snprintf(small, sizeof(small), "%s:memory=8", spec);
	card_power(small);
	is_r200 = !strncmp(spec, "r200", 4);
	memset(card.vram, 0, TEXTURE_AT);

	start_generation();
	radeon_set(RADEON_SE_CNTL_STATUS, strstr(spec, "rv100") ? RADEON_TCL_BYPASS : 0);
	radeon_set(RADEON_SE_CNTL, PLAIN_SE);
	radeon_set(RADEON_PP_MISC, 0);
	radeon_set(RADEON_RB3D_CNTL, PLAIN_RB3D);
	radeon_set(RADEON_RB3D_COLOROFFSET, 0);
	radeon_set(RADEON_RB3D_COLORPITCH, SIDE);
	radeon_set(RADEON_RB3D_DEPTHOFFSET, DEPTH_AT);
	radeon_set(RADEON_RB3D_DEPTHPITCH, SIDE);
	radeon_set(RADEON_RE_TOP_LEFT, 0);
	radeon_set(RADEON_RE_WIDTH_HEIGHT, (SIDE - 1) * 0x10001);
	radeon_enable(0);
	radeon_combine(0, false, RADEON_ARG_ZERO, RADEON_ARG_ZERO, RADEON_ARG_DIFFUSE);
}

void radeon_texture(unsigned int unit, u32 at, unsigned int log2, u32 filter, u32 format)
{
	format |= RADEON_FORMAT_8888 | RADEON_TEX_ALPHA | FIELD_PREP(RADEON_TEX_WIDTH, log2) |
		  FIELD_PREP(RADEON_TEX_HEIGHT, log2) | FIELD_PREP(RADEON_TEX_ROUTE, unit);
	if (is_r200) {
		radeon_set(R200_PP_TXFILTER(unit), filter);
		radeon_set(R200_PP_TXFORMAT(unit), format);
		radeon_set(R200_PP_TXFORMAT_X(unit), 0);
		radeon_set(R200_PP_TXMULTI_CTL(unit), 0);
		radeon_set(R200_PP_TXOFFSET(unit, 0), at);
	} else {
		radeon_set(R100_PP_TXFILTER(unit), filter);
		radeon_set(R100_PP_TXFORMAT(unit), format | R100_TEX_PERSPECTIVE);
		radeon_set(R100_PP_TXOFFSET(unit), at);
	}
	radeon_enable(RADEON_TEX_ENABLE(0) | (unit || is_r200 ? RADEON_TEX_ENABLE(1) : 0));
	radeon_combine(0, false, RADEON_ARG_ZERO, RADEON_ARG_ZERO, RADEON_ARG_TEXEL0);
}

u32 radeon_fill_level(u32 at, unsigned int side, u32 color)
{
	u32 pitch = side < 8 ? 8 : side;

	for (u32 i = 0; i < side * side; i++)
		((u32 *)(card.vram + at))[i / side * pitch + i % side] = color;
	return at + 4 * pitch * side;
}

void radeon_triangle(struct corner a, struct corner b, struct corner c)
{
	struct corner corners[] = { a, b, c };
	u32 words[sizeof(corners) / 4];

	for (size_t i = 0; i < ARRAY_SIZE(corners); i++)
		corners[i].w = corners[i].w ?: 1;
	memcpy(words, corners, sizeof(words));

	radeon_put(RADEON_SE_VF_CNTL, RADEON_VF_TRIANGLES | FIELD_PREP(RADEON_VF_COUNT, 3) |
		   FIELD_PREP(RADEON_VF_WALK, RADEON_VF_WALK_DATA) |
		   (is_r200 ? 0 : R100_VF_RADEON_MODE));
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		radeon_put(RADEON_SE_PORT_DATA, words[i]);
	card_advance(MODEL_NEVER);
}

void radeon_cover(struct corner corner, const float *across, const float *down)
{
	struct corner right, below;

	/* On the R100, the third coordinate of a flat texture divides the others. */
	for (unsigned int set = 0; set < 2; set++)
		corner.coords[set][2] = corner.coords[set][2] ?: 1;
	right = corner;
	below = corner;
	right.x = 2 * SIDE;
	below.y = 2 * SIDE;
	for (unsigned int i = 0; across && i < 3; i++) {
		right.coords[0][i] += 2 * SIDE * across[i];
		below.coords[0][i] += 2 * SIDE * down[i];
	}
	radeon_triangle(corner, right, below);
}

u32 *radeon_pixel(unsigned int x, unsigned int y)
{
	return (u32 *)card.vram + (size_t)y * SIDE + x;
}
