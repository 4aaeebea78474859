// SPDX-License-Identifier: MIT

#include "g100_stream.h"

struct g100_stream g100;

void g100_put4(u32 header, u32 a, u32 b, u32 c, u32 d)
{
	const u32 packet[] = { header, a, b, c, d };

	memcpy(&g100.words[g100.check.length], packet, sizeof(packet));
	g100.check.length += G100_PACKET_WORDS;
}

void g100_put(u32 reg, u32 value)
{
	g100_put4(G100_PACKET(reg, G100_PAD, G100_PAD, G100_PAD), value, 0, 0, 0);
}

void g100_point(u32 reg, u32 bo, u32 offset)
{
	g100_put(reg, offset);
	g100.relocs[g100.check.reloc_count++] = bo;
}

void g100_begin_without(u32 left_out)
{
	/* First and last register, and their value or their buffer. */
	static const u32 state[][3] = {
		{ G100_MACCESS, G100_MACCESS, G100_PLAIN },
		{ G100_YDSTORG, 0, G100_COLOR },
		{ G100_ZORG, 0, G100_DEPTH },
		{ G100_TEXORG, 0, G100_TEXTURE },
		{ G100_DWGCTL, G100_DWGCTL, G100_TEXTURED },
		{ G100_PITCH, G100_PITCH, 64 | G100_PITCH_LINEAR },
		{ G100_CXBNDRY, G100_CXBNDRY, 63 << 16 },
		{ G100_YBOT, G100_YBOT, 31 * 64 },
		{ G100_TEXWIDTH, G100_TEXHEIGHT, G100_SIDE },
		{ G100_TEXCTL, G100_TEXCTL, G100_TEXELS },
		{ G100_TEXTRANS, G100_TEXTRANS, G100_TRANS_KEY },
		{ G100_ALPHACTRL, G100_ALPHACTRL, G100_ALPHA_FIXED },
		{ G100_YTOP, G100_YTOP }, { G100_YDST, G100_YDST }, { G100_SGN, G100_SGN },
		{ G100_FXBNDRY, G100_FXBNDRY }, { G100_TEXFILTER, G100_TEXFILTER },
		{ G100_LEFT_RISE, G100_LEFT_RUN }, { G100_RIGHT_ERROR, G100_RIGHT_RISE },
		{ G100_Z_START, G100_B_DY }, { G100_S_DX, G100_Q_START },
		{ G100_A_START, G100_A_DY },
	};

	g100.check = (struct mipless_check){
		g100.patched, 0, g100.relocs, 0, g100.bos, G100_BUFFERS,
	};
	for (u32 i = 0; i < G100_BUFFERS; i++)
		g100.bos[i] = (struct mipless_check_bo){
			.address = 0x2000 * (i + 1),
			.size = i == G100_TEXTURE ? 2048 : 4096,
			.writable = i != G100_TEXTURE,
		};

	for (size_t i = 0; i < ARRAY_SIZE(state); i++) {
		if (!state[i][1] && state[i][0] != left_out)
			g100_point(state[i][0], state[i][2], 0);
		for (u32 reg = state[i][0]; reg <= state[i][1]; reg += 4)
			if (reg != left_out)
				g100_put(reg, state[i][2]);
	}
}

int g100_check(void)
{
	memcpy(g100.patched, g100.words, sizeof(g100.words));

	return mipless_check_stream(&mipless_g100_checker, &g100.check);
}
