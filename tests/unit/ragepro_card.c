// SPDX-License-Identifier: MIT

#include "lod/vec.h"
#include "models/pixel.h"
#include "ragepro_card.h"

static size_t cpp;

void pro_start(enum mach64_format format)
{
	const u32 pitch = FIELD_PREP(MACH64_PITCH, PRO_WIDTH / 8);
	const u32 state[][2] = {
		{ MACH64_DST_OFF_PITCH, pitch },
		{ MACH64_Z_OFF_PITCH, pitch | PRO_DEPTH / 8 },
		{ MACH64_Z_CNTL, 0 },
		{ MACH64_SC_LEFT_RIGHT, FIELD_PREP(MACH64_SC_LAST, PRO_WIDTH - 1) },
		{ MACH64_SC_TOP_BOTTOM, FIELD_PREP(MACH64_SC_LAST, 479) },
		{ MACH64_DP_WRITE_MASK, ~0U },
		{ MACH64_DP_PIX_WIDTH, format | FIELD_PREP(MACH64_PIX_TEXEL, MACH64_FORMAT_565) },
		{ MACH64_SCALE_3D_CNTL, PRO_SHADED },
		{ RAGEPRO_SETUP_CNTL, RAGEPRO_SETUP_LOG_MAX_INC },
		{ RAGEPRO_ALPHA_TST_CNTL, 0 },
		{ RAGEPRO_TEX_CNTL, 0 },
	};

	mach64_card_start("ragepro:memory=4");
	cpp = mach64_format_cpp(format);
	memset(card.vram, 0, PRO_TEXTURE);
	for (size_t i = 0; i < ARRAY_SIZE(state); i++)
		mach64_card_set(state[i][0], state[i][1]);
}

void pro_triangle(const struct pro_vertex v[3])
{
	float area = (v[0].x - v[2].x) * (v[1].y - v[2].y) - (v[0].y - v[2].y) * (v[1].x - v[2].x);

	for (int i = 0; i < 3; i++) {
		const u32 words[RAGEPRO_VERTEX_WORDS] = {
			float_bits(v[i].s), float_bits(v[i].t), float_bits(v[i].w),
			(u32)v[i].fog << 24, v[i].z, v[i].argb,
			(u32)lrintf(v[i].x * 4) << 16 | (u16)lrintf(v[i].y * 4),
		};

		for (int word = 0; word < RAGEPRO_VERTEX_WORDS; word++)
			mach64_card_set(RAGEPRO_VERTEX(i) + 4 * word, words[word]);
	}
	mach64_card_set(RAGEPRO_ONE_OVER_AREA, float_bits(1 / area));
}

void pro_rectangle(struct pro_vertex from, struct pro_vertex to)
{
	struct pro_vertex corners[4] = { from, from, from, from };

	for (int i = 1; i < 4; i++) {
		corners[i].x = i & 1 ? to.x : from.x;
		corners[i].s = i & 1 ? to.s : from.s;
		corners[i].y = i & 2 ? to.y : from.y;
		corners[i].t = i & 2 ? to.t : from.t;
	}
	pro_triangle(corners);
	pro_triangle(corners + 1);
}

u32 pro_pixel(unsigned int x, unsigned int y)
{
	return pixel_load(card.vram + (y * PRO_WIDTH + x) * cpp, cpp);
}

void pro_texel(unsigned int index, u16 value)
{
	pixel_store(card.vram + PRO_TEXTURE + (size_t)index * 2, 2, value);
}
