// SPDX-License-Identifier: MIT

#include "g100_stream.h"

void g100_put4(u32 header, u32 a, u32 b, u32 c, u32 d)
{
	const u32 packet[] = { header, a, b, c, d };

	for (size_t i = 0; i < ARRAY_SIZE(packet); i++)
		job_word(packet[i]);
}

void g100_put(u32 reg, u32 value)
{
	g100_put4(G100_PACKET(reg, G100_PAD, G100_PAD, G100_PAD), value, 0, 0, 0);
}

void g100_point(u32 reg, u32 bo, u32 offset)
{
	g100_put(reg, offset);
	job_reloc(bo);
}

void g100_begin_without(u32 left_out)
{
	/* First and last register, and their value or their buffer. */
	static const u32 state[][3] = {
		{ G100_MACCESS, G100_MACCESS, G100_PLAIN },
		{ G100_YDSTORG, 0, JOB_COLOR },
		{ G100_ZORG, 0, JOB_DEPTH },
		{ G100_TEXORG, 0, JOB_TEXTURE },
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

	job_reset();
	/* The depth buffer lies below the target, so ZORG wraps. */
	job.bos[JOB_DEPTH].address = 0x2000;
	job.bos[JOB_COLOR].address = 0x4000;
	job.bos[JOB_TEXTURE].address = 0x6000;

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
	return job_check(&mipless_g100_checker);
}
