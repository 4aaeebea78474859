// SPDX-License-Identifier: MIT

#include "mach64_stream.h"

void job_put(u32 reg, u32 value)
{
	*job_burst(reg, 1) = value;
}

void job_point(u32 reg, u32 bo, u32 value)
{
	job_put(reg, value);
	job_reloc(bo);
}

u32 *job_burst(u32 reg, u32 count)
{
	job_word(MACH64_PACKET(reg, count));
	for (u32 i = 0; i < count; i++)
		job_word(random_below(UINT32_MAX));

	return &job.words[job.check.length - count];
}

void job_begin(u32 left_out)
{
	/* The addresses come first, in the order of their buffers. */
	static const u32 state[][2] = {
		{ MACH64_DST_OFF_PITCH, FIELD_PREP(MACH64_PITCH, 64 / 8) },
		{ MACH64_Z_OFF_PITCH, FIELD_PREP(MACH64_PITCH, 64 / 8) },
		{ MACH64_TEX_OFF(5), 0 },
		{ MACH64_Z_CNTL, MACH64_Z_ON | MACH64_Z_WRITE },
		{ MACH64_SC_LEFT_RIGHT, FIELD_PREP(MACH64_SC_LAST, 63) },
		{ MACH64_SC_TOP_BOTTOM, FIELD_PREP(MACH64_SC_LAST, 31) },
		{ MACH64_DP_WRITE_MASK, ~0U },
		{ MACH64_DP_PIX_WIDTH, FIELD_PREP(MACH64_PIX_DST, MACH64_FORMAT_565) |
				       FIELD_PREP(MACH64_PIX_TEXEL, MACH64_FORMAT_565) },
		{ MACH64_SCALE_3D_CNTL, JOB_TEXTURED },
		{ MACH64_TEX_SIZE_PITCH, 0x555 },
	};

	job_reset();
	for (u32 i = 0; i < ARRAY_SIZE(state); i++) {
		if (state[i][0] == left_out)
			continue;
		if (i < JOB_BUFFERS)
			job_point(state[i][0], i, state[i][1]);
		else
			job_put(state[i][0], state[i][1]);
	}
}
