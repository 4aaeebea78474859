// SPDX-License-Identifier: MIT
/* The Rage Pro's checker, and through it the proofs that both Rages share. */

#include "chips/mach64/ragepro_regs.h"
#include "mach64_stream.h"

#define PIXELS(target, texel)	(FIELD_PREP(MACH64_PIX_DST, target) | \
				 FIELD_PREP(MACH64_PIX_TEXEL, texel))

static void begin_without(u32 left_out)
{
	static const u32 state[][2] = {
		{ RAGEPRO_SETUP_CNTL, RAGEPRO_SETUP_LOG_MAX_INC },
		{ RAGEPRO_ALPHA_TST_CNTL, 0 },
		{ RAGEPRO_TEX_CNTL, 0 },
	};

	job_begin(left_out);
	for (size_t i = 0; i < ARRAY_SIZE(state); i++)
		if (state[i][0] != left_out)
			job_put(state[i][0], state[i][1]);
}

static void triangle(void)
{
	for (int i = 0; i < 3; i++)
		job_burst(RAGEPRO_VERTEX(i), RAGEPRO_VERTEX_WORDS + (i == 2));
}

static int run(void)
{
	return job_check(&mipless_ragepro_checker);
}

static int draw(void)
{
	triangle();

	return run();
}

/* After good triangles, so that their proof must not be reused. */
static int draw_with(u32 reg, u32 value)
{
	begin_without(0);
	triangle();
	triangle();
	job_put(reg, value);

	return draw();
}

static void addresses_are_patched_in_their_units(void **state)
{
	begin_without(MACH64_DST_OFF_PITCH);
	job.bos[JOB_COLOR].size += 16;
	job_point(MACH64_DST_OFF_PITCH, JOB_COLOR, FIELD_PREP(MACH64_PITCH, 8) | 2);
	assert_int_equal(draw(), 0);
	assert_int_equal(job.patched[1], FIELD_PREP(MACH64_PITCH, 8) | 0x20000 / 8);
	assert_int_equal(job.patched[3], 0x30000);
	assert_int_equal(job.patched[job.check.length - RAGEPRO_TRIANGLE_WORDS - 1],
			 FIELD_PREP(MACH64_PITCH, 8) | 0x10010 / 8);

	job.bos[JOB_COLOR].size--;
	assert_int_equal(run(), -EACCES);
}

static void cache_bits_and_idle_formats_are_added(void **state)
{
	job_reset();
	job_put(MACH64_DP_PIX_WIDTH, PIXELS(MACH64_FORMAT_565, MACH64_FORMAT_1555));
	memset(job_burst(MACH64_TEX_SIZE_PITCH, 2), 0, 2 * sizeof(u32));
	assert_int_equal(run(), 0);
	assert_int_equal(job.patched[1], 0x30000444);
	assert_int_equal(job.patched[3], 0);
	assert_int_equal(job.patched[4], 0x40800000);
}

static void only_listed_registers_are_allowed(void **state)
{
	static const u16 dangerous[] = {
		MACH64_BUS_CNTL, MACH64_GEN_TEST_CNTL, MACH64_SRC_CNTL, MACH64_DST_HEIGHT_WIDTH,
		MACH64_GUI_TRAJ_CNTL, MACH64_SC_RIGHT, MACH64_SC_BOTTOM, MACH64_DP_SRC,
		RAGEPRO_BM_ADDR, RAGEPRO_BM_GUI_TABLE, RAGEPRO_BM_GUI_TABLE_CMD, RAGEPRO_GUI_CNTL,
	};
	unsigned int allowed = 0;

	for (u32 index = 0; index <= UINT16_MAX; index++) {
		job.check = (struct mipless_check){ job.patched };
		job_put(MACH64_INDEX_REG(index), 0);
		allowed += run() != -EACCES;
	}
	/* Two surfaces, 11 levels, 11 of state, three vertices and the area. */
	assert_int_equal(allowed, 2 + 11 + 11 + 3 * RAGEPRO_VERTEX_WORDS + 1);

	for (size_t i = 0; i < ARRAY_SIZE(dangerous); i++)
		assert_int_equal(draw_with(dangerous[i], 0), -EACCES);
}

static void every_register_in_use_must_be_set(void **state)
{
	static const u16 needed[] = {
		MACH64_DST_OFF_PITCH, MACH64_Z_OFF_PITCH, MACH64_TEX_OFF(5), MACH64_Z_CNTL,
		MACH64_SC_LEFT_RIGHT, MACH64_SC_TOP_BOTTOM, MACH64_DP_WRITE_MASK,
		MACH64_DP_PIX_WIDTH, MACH64_SCALE_3D_CNTL, MACH64_TEX_SIZE_PITCH,
		RAGEPRO_SETUP_CNTL, RAGEPRO_ALPHA_TST_CNTL, RAGEPRO_TEX_CNTL,
	};

	for (size_t i = 0; i < ARRAY_SIZE(needed); i++) {
		begin_without(needed[i]);
		assert_int_equal(draw(), -EINVAL);
	}

	begin_without(0);
	job_burst(RAGEPRO_VERTEX(2), RAGEPRO_VERTEX_WORDS + 1);
	assert_int_equal(run(), -EINVAL);
	assert_int_equal(draw_with(RAGEPRO_SETUP_CNTL, 0), -EINVAL);
	assert_int_equal(draw_with(MACH64_SCALE_3D_CNTL,
				   JOB_SHADED | FIELD_PREP(MACH64_3D_MIX, MACH64_MIX_FOG)),
			 -EINVAL);
}

static void each_buffer_is_bounded_to_the_byte(void **state)
{
	for (int bo = 0; bo < JOB_BUFFERS; bo++) {
		begin_without(0);
		assert_int_equal(draw(), 0);
		job.bos[bo].writable = false;
		assert_int_equal(run(), bo == JOB_TEXTURE ? 0 : -EACCES);
		job.bos[bo].writable = true;
		job.bos[bo].size--;
		assert_int_equal(run(), -EACCES);
	}
}

static void changed_state_is_proved_again(void **state)
{
	static const u32 refused[][2] = {
		{ MACH64_SC_LEFT_RIGHT, FIELD_PREP(MACH64_SC_LAST, 64) },
		{ MACH64_SC_TOP_BOTTOM, FIELD_PREP(MACH64_SC_LAST, 32) },
		{ MACH64_SC_LEFT_RIGHT, BIT(12) },
		{ MACH64_DP_PIX_WIDTH, PIXELS(MACH64_FORMAT_8888, MACH64_FORMAT_565) },
		{ MACH64_DP_PIX_WIDTH, PIXELS(MACH64_FORMAT_565, MACH64_FORMAT_8888) },
		{ MACH64_DP_PIX_WIDTH, PIXELS(MACH64_FORMAT_565, MACH64_FORMAT_INDEXED) },
		{ MACH64_DP_PIX_WIDTH, PIXELS(MACH64_FORMAT_888, MACH64_FORMAT_565) },
		{ MACH64_TEX_SIZE_PITCH, 0x556 },
		{ MACH64_TEX_SIZE_PITCH, 0xbbb },
		{ MACH64_SCALE_3D_CNTL, FIELD_PREP(MACH64_3D_FUNCTION, 1) },
		{ MACH64_SCALE_3D_CNTL, JOB_SHADED | MACH64_3D_DITHER },
		{ MACH64_SCALE_3D_CNTL, JOB_SHADED | MACH64_3D_DST_FACTOR },
		{ RAGEPRO_TEX_CNTL, BIT(20) },
	};

	assert_int_equal(draw_with(MACH64_TEX_SIZE_PITCH, 0x255), 0);
	assert_int_equal(draw_with(MACH64_SC_LEFT_RIGHT, 1), -EINVAL);
	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		assert_int_equal(draw_with(refused[i][0], refused[i][1]), -EACCES);
}

/* A 32x8 chain, each level of which ends with its buffer, but for @late. */
static int draw_chain(int missing, int late)
{
	static const u32 bytes[] = { 8, 8, 8, 32, 128, 512 };

	begin_without(MACH64_TEX_OFF(5));
	job_put(MACH64_TEX_SIZE_PITCH, 0x355);
	job_put(MACH64_SCALE_3D_CNTL, JOB_TEXTURED & ~MACH64_3D_NO_MIP);
	for (int i = 0; i <= 5; i++)
		if (i != missing)
			job_point(MACH64_TEX_OFF(i), JOB_TEXTURE,
				  2048 - bytes[i] + 8 * (i == late));

	return draw();
}

static void every_level_of_a_chain_is_bounded(void **state)
{
	assert_int_equal(draw_chain(-1, -1), 0);
	for (int i = 0; i <= 5; i++) {
		assert_int_equal(draw_chain(i, -1), -EINVAL);
		assert_int_equal(draw_chain(-1, i), -EACCES);
	}
}

static void nothing_hides_in_a_run_of_triangles(void **state)
{
	for (u32 packet = 0; packet < 3; packet++) {
		u32 at;

		begin_without(0);
		triangle();
		at = job.check.length + packet * (1 + RAGEPRO_VERTEX_WORDS);
		triangle();
		assert_int_equal(draw(), 0);
		job.words[at] = (job.words[at] & MACH64_PACKET_MORE) |
				MACH64_INDEX(MACH64_BUS_CNTL);
		assert_int_equal(run(), -EACCES);
		assert_int_equal(job.check.error_at, at);
	}

	for (int cut = 1; cut <= RAGEPRO_VERTEX_WORDS + 1; cut++) {
		begin_without(0);
		triangle();
		triangle();
		job.check.length -= cut;
		assert_int_equal(run(), -EINVAL);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(addresses_are_patched_in_their_units),
		cmocka_unit_test(cache_bits_and_idle_formats_are_added),
		cmocka_unit_test(only_listed_registers_are_allowed),
		cmocka_unit_test(every_register_in_use_must_be_set),
		cmocka_unit_test(each_buffer_is_bounded_to_the_byte),
		cmocka_unit_test(changed_state_is_proved_again),
		cmocka_unit_test(every_level_of_a_chain_is_bounded),
		cmocka_unit_test(nothing_hides_in_a_run_of_triangles),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
