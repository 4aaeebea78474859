// SPDX-License-Identifier: MIT
/* The checker, through the ViRGE's table. */

#include "chips/virge/virge_regs.h"
#include "job.h"

#define PARAMETERS	((VIRGE_ROWS - VIRGE_BASE_V) / 4 + 1)
#define GOURAUD (VIRGE_CMD_3D | VIRGE_CMD_CLIP | FIELD_PREP(VIRGE_CMD_DEST, VIRGE_DEST_1555))
#define TEXTURED(log2, filter) \
	(GOURAUD | VIRGE_CMD_WRAP | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_UNLIT) | \
	 FIELD_PREP(VIRGE_CMD_TEXEL, VIRGE_TEXEL_1555) | FIELD_PREP(VIRGE_CMD_TEX_LOG2, log2) | \
	 FIELD_PREP(VIRGE_CMD_FILTER, filter))

static void put(u32 reg, u32 value)
{
	job_word(VIRGE_PACKET(reg, 1));
	job_word(value);
}

static void point(u32 reg, u32 bo, u32 offset)
{
	put(reg, offset);
	job_reloc(bo);
}

static void put_parameters(void)
{
	job_word(VIRGE_PACKET(VIRGE_BASE_V, PARAMETERS));
	for (int i = 0; i < PARAMETERS - 2; i++)
		job_word(random_below(UINT32_MAX));
	/* One row, at the top. */
	job_word(0);
	job_word(1);
}

/* A 64x32 target with depth and a 32x32 texture, each just fitting; but for @left_out. */
static void begin_without(u32 left_out)
{
	static const u32 state[][2] = {
		{ VIRGE_CLIP_LEFT_RIGHT, 63 }, { VIRGE_CLIP_TOP_BOTTOM, 31 },
		{ VIRGE_STRIDE, 128 << 16 | 64 }, { VIRGE_Z_STRIDE, 128 },
	};
	static const u32 bases[JOB_BUFFERS] = { VIRGE_DEST_BASE, VIRGE_Z_BASE, VIRGE_TEX_BASE };

	job_reset();
	for (u32 i = 0; i < JOB_BUFFERS; i++)
		if (bases[i] != left_out)
			point(bases[i], i, 0);
	for (size_t i = 0; i < ARRAY_SIZE(state); i++)
		if (state[i][0] != left_out)
			put(state[i][0], state[i][1]);
	if (left_out != VIRGE_BASE_V)
		put_parameters();
}

static void begin(void)
{
	begin_without(0);
}

static int run(void)
{
	return job_check(&mipless_virge_checker);
}

static int draw(u32 command)
{
	put(VIRGE_CMD, command);

	return run();
}

static void addresses_are_patched(void **state)
{
	begin();
	point(VIRGE_TEX_BASE, JOB_TEXTURE, 1024);
	put(VIRGE_STRIDE, 128 << 16 | 32);
	assert_int_equal(draw(TEXTURED(4, VIRGE_FILTER_BILINEAR)), 0);
	assert_int_equal(job.patched[1], 0x10000);
	assert_int_equal(job.patched[3], 0x20000);
	assert_int_equal(job.patched[job.check.length - 5], 0x30400);
}

static void only_triangle_registers_are_allowed(void **state)
{
	for (u32 high = 0; high <= UINT16_MAX; high++) {
		u32 reg = high * 4;
		bool listed = reg >= VIRGE_Z_BASE && reg <= VIRGE_ROWS && reg != VIRGE_COLOR0 &&
			      reg != VIRGE_COLOR1;

		begin();
		put(reg, reg == VIRGE_CMD ? GOURAUD : 0);
		if (reg == VIRGE_Z_BASE || reg == VIRGE_DEST_BASE || reg == VIRGE_TEX_BASE)
			job_reloc(JOB_COLOR);
		assert_int_equal(run(), listed ? 0 : -EACCES);
		if (!listed)
			assert_int_equal(job.check.error_at, job.check.length - 2);
	}
}

static void bursts_are_checked_to_their_end(void **state)
{
	static const u32 starts[] = { VIRGE_FOG_COLOR, VIRGE_ROWS };

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		begin();
		put(starts[i], 0);
		job.words[job.check.length - 2]++;
		job_word(0);
		assert_int_equal(run(), -EACCES);
	}
}

static void broken_packets_are_refused(void **state)
{
	begin();
	job.check.length--;
	assert_int_equal(run(), -EINVAL);

	begin();
	job_word(VIRGE_PACKET(VIRGE_ROWS, 0));
	assert_int_equal(run(), -EINVAL);
}

static void relocations_must_match(void **state)
{
	begin();
	job.check.reloc_count--;
	assert_int_equal(run(), -EINVAL);
	job.check.reloc_count += 2;
	assert_int_equal(run(), -EINVAL);

	begin();
	job.relocs[1] = JOB_BUFFERS;
	assert_int_equal(run(), -EINVAL);

	begin();
	point(VIRGE_DEST_BASE, JOB_COLOR, 4096);
	assert_int_equal(run(), -EACCES);
}

static void bounds_hold_to_the_byte(void **state)
{
	const struct { u32 bo, size, command; } cases[] = {
		{ JOB_COLOR, 4096, GOURAUD },
		{ JOB_COLOR, 31 * 128 + 64 * 3, GOURAUD ^ FIELD_PREP(VIRGE_CMD_DEST, 3) },
		{ JOB_DEPTH, 4096, GOURAUD },
		{ JOB_TEXTURE, 2048, TEXTURED(5, VIRGE_FILTER_BILINEAR) },
		/* The stride is wider than these rows, and narrower than the next. */
		{ JOB_TEXTURE, 15 * 64 + 32, TEXTURED(4, VIRGE_FILTER_NEAREST) },
		{ JOB_TEXTURE, 8192, TEXTURED(6, VIRGE_FILTER_NEAREST) },
		{ JOB_TEXTURE, 2 * (1024 + 256 + 64 + 16 + 4 + 1),
		  TEXTURED(5, VIRGE_FILTER_MIP_NEAREST) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin();
		job.bos[cases[i].bo].size = cases[i].size;
		assert_int_equal(draw(cases[i].command), 0);
		job.bos[cases[i].bo].size--;
		assert_int_equal(run(), -EACCES);
	}
}

static void writes_need_a_writable_buffer(void **state)
{
	begin();
	job.bos[JOB_DEPTH].writable = false;
	assert_int_equal(draw(GOURAUD), 0);
	assert_int_equal(draw(GOURAUD | VIRGE_CMD_Z_WRITE), -EACCES);

	begin();
	point(VIRGE_DEST_BASE, JOB_TEXTURE, 0);
	job.bos[JOB_TEXTURE].size = 4096;
	assert_int_equal(draw(GOURAUD), -EACCES);
}

static void no_state_is_inherited(void **state)
{
	static const u32 needed[] = {
		VIRGE_DEST_BASE, VIRGE_Z_BASE, VIRGE_TEX_BASE, VIRGE_CLIP_LEFT_RIGHT,
		VIRGE_CLIP_TOP_BOTTOM, VIRGE_STRIDE, VIRGE_Z_STRIDE, VIRGE_BASE_V,
	};
	const u32 command = TEXTURED(5, VIRGE_FILTER_NEAREST);

	for (size_t i = 0; i < ARRAY_SIZE(needed); i++) {
		begin_without(needed[i]);
		assert_int_equal(draw(command), -EINVAL);
	}

	begin();
	assert_int_equal(draw(command | VIRGE_CMD_FOG), -EINVAL);
	begin();
	assert_int_equal(draw(command & ~VIRGE_CMD_WRAP), -EINVAL);
}

static void unsafe_commands_are_refused(void **state)
{
	const u32 commands[] = {
		GOURAUD | VIRGE_CMD_AUTO_EXECUTE,
		GOURAUD & ~VIRGE_CMD_CLIP,
		GOURAUD & ~VIRGE_CMD_3D,
		GOURAUD | FIELD_PREP(VIRGE_CMD_DEST, 7),
		GOURAUD | FIELD_PREP(VIRGE_CMD_Z_MODE, 1),
		GOURAUD | FIELD_PREP(VIRGE_CMD_OP, 3),
		TEXTURED(10, VIRGE_FILTER_NEAREST),
		TEXTURED(2, 5),
		TEXTURED(2, VIRGE_FILTER_NEAREST) | VIRGE_CMD_TEXEL,
	};

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		begin();
		job.bos[JOB_TEXTURE].size = 4 << 20;
		assert_int_equal(draw(commands[i]), -EACCES);
	}
}

static void state_changes_are_proved_again(void **state)
{
	begin();
	assert_int_equal(draw(GOURAUD), 0);
	put(VIRGE_CLIP_TOP_BOTTOM, 32);
	assert_int_equal(draw(GOURAUD), -EACCES);

	/* The same offset, in another buffer. */
	begin();
	assert_int_equal(draw(GOURAUD), 0);
	point(VIRGE_Z_BASE, JOB_TEXTURE, 0);
	assert_int_equal(draw(GOURAUD), -EACCES);
}

/* Runs of like triangles are passed over, which must not hide an unlike one. */
static void a_fault_among_repeats_is_found(void **state)
{
	for (int word = 0; word < 3; word++) {
		u32 fourth = 0;

		begin();
		for (int i = 0; i < 6; i++) {
			fourth = i == 3 ? job.check.length : fourth;
			put_parameters();
			put(VIRGE_CMD, GOURAUD);
		}
		assert_int_equal(run(), 0);

		if (word == 0)
			job.words[fourth] = VIRGE_PACKET(VIRGE_DMA_BASE, PARAMETERS);
		else if (word == 1)
			job.words[fourth + PARAMETERS + 1] = VIRGE_PACKET(VIRGE_DMA_BASE, 1);
		else
			job.words[fourth + PARAMETERS + 2] &= ~VIRGE_CMD_CLIP;
		assert_int_equal(run(), -EACCES);
		assert_int_equal(job.check.error_at, word ? fourth + PARAMETERS + 1 : fourth);
	}
}

static void rows_stay_in_the_target(void **state)
{
	static const struct {
		u32 y_start, rows;
		int result;
	} cases[] = {
		{ 31, VIRGE_ROWS_RIGHTWARDS | 20 << 16 | 12, 0 },
		{ 31, 20 << 16 | 13, -EACCES },
		{ 32, 1, -EACCES },
		{ 0, 2 << 16, -EACCES },
		{ BIT(11), 1, -EACCES },
		{ UINT32_MAX, 0, -EACCES },
		{ 31, BIT(11), -EACCES },
		{ 31, BIT(27), -EACCES },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin();
		put(VIRGE_ROWS, cases[i].rows);
		put(VIRGE_Y_START, cases[i].y_start);
		assert_int_equal(draw(GOURAUD), cases[i].result);

		/* The same in the last of a run of like triangles. */
		begin();
		for (int n = 0; n < 3; n++) {
			put(VIRGE_CMD, GOURAUD);
			put_parameters();
		}
		job.words[job.check.length - 2] = cases[i].y_start;
		job.words[job.check.length - 1] = cases[i].rows;
		assert_int_equal(draw(GOURAUD), cases[i].result);
	}
}

static void rows_outlast_their_triangle(void **state)
{
	begin();
	put(VIRGE_CMD, GOURAUD);
	put_parameters();
	job.words[job.check.length - 2] = 31;
	assert_int_equal(draw(GOURAUD), 0);
	put(VIRGE_CLIP_TOP_BOTTOM, 30);
	assert_int_equal(draw(GOURAUD), -EACCES);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(addresses_are_patched),
		cmocka_unit_test(rows_stay_in_the_target),
		cmocka_unit_test(rows_outlast_their_triangle),
		cmocka_unit_test(only_triangle_registers_are_allowed),
		cmocka_unit_test(bursts_are_checked_to_their_end),
		cmocka_unit_test(broken_packets_are_refused),
		cmocka_unit_test(relocations_must_match),
		cmocka_unit_test(bounds_hold_to_the_byte),
		cmocka_unit_test(writes_need_a_writable_buffer),
		cmocka_unit_test(no_state_is_inherited),
		cmocka_unit_test(unsafe_commands_are_refused),
		cmocka_unit_test(state_changes_are_proved_again),
		cmocka_unit_test(a_fault_among_repeats_is_found),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
