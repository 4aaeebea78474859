// SPDX-License-Identifier: MIT
/* Both Radeons' checkers. */

#include "chips/radeon/r100_regs.h"
#include "chips/radeon/r200_regs.h"
#include "chips/radeon/radeon_port.h"
#include "job.h"

#define PP		(RADEON_TEX_ENABLE(0) | RADEON_STAGE_ENABLE(0))
#define RB(format)	(FIELD_PREP(RADEON_COLOR_FORMAT, format) | RADEON_Z_ENABLE)
#define CORNER(x, y)	(FIELD_PREP(RADEON_SCISSOR_X, x) | FIELD_PREP(RADEON_SCISSOR_Y, y))
#define TEXTURE(format, width, height) \
	((format) | FIELD_PREP(RADEON_TEX_WIDTH, width) | FIELD_PREP(RADEON_TEX_HEIGHT, height))
#define CUBE(side) \
	(TEXTURE(RADEON_FORMAT_565, side, side) | RADEON_TEX_CUBE | \
	 FIELD_PREP(RADEON_TEX_FACE5, RADEON_CUBE_FACE(side)))
#define MIPS(last) \
	(FIELD_PREP(RADEON_MIN_FILTER, RADEON_MIN_MIP) | FIELD_PREP(RADEON_MAX_LEVEL, last))
#define KIND(kind)	FIELD_PREP(R200_TEX_KIND, kind)
#define OUTPUT(n)	(FIELD_PREP(R200_OUTPUT, (n) + 1) | FIELD_PREP(R200_CLAMP, R200_CLAMP_0_1))
#define TRIANGLES(vertices) \
	(RADEON_VF_TRIANGLES | RADEON_VF_WALK | FIELD_PREP(RADEON_VF_COUNT, vertices))
#define R100_VERTEX	(R100_VTX_Z | R100_VTX_W | R100_VTX_COLOR | R100_VTX_ST(0) | R100_VTX_Q(0))
#define VERTEX_WORDS	8

/* Where the chip under test has a register of a unit. */
#define REG(name, unit)	(r200 ? R200_PP_##name(unit) : R100_PP_##name(unit))

static const struct radeon_write shared_state[] = {
	{ RADEON_PP_MISC, 0 },
	{ RADEON_RB3D_BLENDCNTL, 0 },
	{ RADEON_RB3D_CNTL, RB(RADEON_FORMAT_565) },
	{ RADEON_RB3D_COLOROFFSET, 0 },
	{ RADEON_RB3D_COLORPITCH, 64 },
	{ RADEON_RB3D_DEPTHOFFSET, 0 },
	{ RADEON_RB3D_DEPTHPITCH, 64 },
	{ RADEON_RB3D_ZSTENCILCNTL, RADEON_Z_WRITE },
	{ RADEON_RE_TOP_LEFT, CORNER(1, 1) },
	{ RADEON_RE_WIDTH_HEIGHT, CORNER(63, 31) },
	{ RADEON_SE_CNTL, 0 },
	{ 0 }
}, r100_state[] = {
	{ RADEON_PP_CNTL, PP | R100_SCISSOR_ENABLE },
	{ R100_SE_COORD_FMT, 0 },
	{ R100_PP_TXFILTER(0), 0 },
	{ R100_PP_TXFORMAT(0), TEXTURE(RADEON_FORMAT_565, 5, 5) },
	{ R100_PP_TXOFFSET(0), 0 },
	{ R100_PP_TXCBLEND(0), R100_CLAMP | RADEON_ARG_DIFFUSE },
	{ R100_PP_TXABLEND(0), R100_CLAMP },
	{ 0 }
}, r200_state[] = {
	{ RADEON_PP_CNTL, PP },
	{ R200_RE_CNTL, R200_SCISSOR_ENABLE | R200_STQ_D3D(0) },
	{ R200_SE_VAP_CNTL, FIELD_PREP(R200_VAP_MAX_VERTICES, R200_VAP_VERTICES) },
	{ R200_SE_VTE_CNTL, 0 },
	{ R200_SE_VTX_FMT_0, R200_VTX_Z | R200_VTX_W | R200_VTX_COLOR },
	{ R200_SE_VTX_FMT_1, R200_VTX_COORDS(0, 3) },
	{ R200_PP_TXFILTER(0), 0 },
	{ R200_PP_TXFORMAT(0), TEXTURE(RADEON_FORMAT_565, 5, 5) },
	{ R200_PP_TXFORMAT_X(0), 0 },
	{ R200_PP_TXOFFSET(0, 0), 0 },
	{ R200_PP_TXCBLEND(0), RADEON_ARG_DIFFUSE },
	{ R200_PP_TXCBLEND2(0), OUTPUT(0) },
	{ R200_PP_TXABLEND(0), 0 },
	{ R200_PP_TXABLEND2(0), OUTPUT(0) },
	{ 0 }
};

static bool r200;

static u32 face_reg(u32 unit, u32 face)
{
	if (r200)
		return R200_PP_TXOFFSET(unit, face);

	return face ? R100_PP_CUBIC_OFFSET(unit, face - 1) : R100_PP_TXOFFSET(unit);
}

/* An address gets the relocation that goes with its register. */
static void put(u32 reg, u32 value)
{
	job_word(RADEON_PACKET0(reg, 1));
	job_word(value);
	if (reg == RADEON_RB3D_COLOROFFSET || reg == RADEON_RB3D_DEPTHOFFSET)
		job_reloc(reg == RADEON_RB3D_COLOROFFSET ? JOB_COLOR : JOB_DEPTH);
	for (u32 i = 0; i < 6 * RADEON_UNITS; i++)
		if (reg == face_reg(i / 6, i % 6))
			job_reloc(JOB_TEXTURE);
}

static void put_pp(u32 bits)
{
	put(RADEON_PP_CNTL, bits | (r200 ? 0 : R100_SCISSOR_ENABLE));
}

/* Returns whether there was such a register to leave out. */
static bool begin_without(u32 left_out)
{
	const struct radeon_write *lists[] = { shared_state, r200 ? r200_state : r100_state };
	bool found = false;

	job_reset();
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		for (const struct radeon_write *write = lists[i]; write->reg; write++) {
			found |= write->reg == left_out;
			if (write->reg != left_out)
				put(write->reg, write->value);
		}
	}

	return found;
}

static void packet(u32 control, u32 words)
{
	job_word(RADEON_PACKET3(r200 ? RADEON_OP_DRAW_IMMD_2 : RADEON_OP_DRAW_IMMD,
				2 - r200 + words));
	if (!r200)
		job_word(R100_VERTEX);
	job_word(control | (r200 ? 0 : R100_VF_RADEON_MODE));
	while (words--)
		job_word(random_below(UINT32_MAX));
}

static int run(void)
{
	return job_check(r200 ? &mipless_r200_checker : &mipless_r100_checker);
}

static int draw(void)
{
	packet(TRIANGLES(3), 3 * VERTEX_WORDS);

	return run();
}

/* With a good triangle first, so that its proof must not be reused. */
static void begin(void)
{
	begin_without(0);
	assert_int_equal(draw(), 0);
}

static int draw_with(u32 reg, u32 value)
{
	begin();
	put(reg, value);

	return draw();
}

static void expect_reach(int bo, u32 size)
{
	job.bos[bo].size = size;
	assert_int_equal(draw(), 0);
	job.bos[bo].size--;
	assert_int_equal(run(), -EACCES);
}

/* As the erratum wants it. */
static void idle_second_unit(void)
{
	if (!r200)
		return;

	put_pp(PP | RADEON_TEX_ENABLE(1));
	put(R200_PP_TXFILTER(1), 0);
	put(R200_PP_TXFORMAT(1), R200_TEX_NO_LOOKUP);
	put(R200_PP_TXFORMAT_X(1), 0);
}

static void only_listed_registers_are_allowed(void **state)
{
	unsigned int allowed = 0;

	for (u32 low = 0; low <= UINT16_MAX; low++) {
		job_reset();
		job_word(low);
		job_word(0);
		if (run() == -EACCES)
			continue;
		allowed++;
		assert_in_range(low * 4, RADEON_PP_MISC, R200_PP_TXABLEND2(2));
		assert_int_not_equal(low * 4, RADEON_SE_VF_CNTL);
		assert_int_not_equal(low * 4, RADEON_SE_PORT_DATA);
	}
	assert_int_equal(allowed, r200 ? 19 + 3 * 15 : 16 + 3 * 12);
}

static void only_the_chips_draw_packet_is_allowed(void **state)
{
	for (u32 high = 0; high < 4 * 256; high++) {
		u32 start, header;

		begin_without(0);
		start = job.check.length;
		draw();
		header = job.words[start];
		job.words[start] &= RADEON_PACKET_MORE;
		job.words[start] |= FIELD_PREP(RADEON_PACKET_TYPE, high >> 8) |
				    FIELD_PREP(RADEON_PACKET_OPCODE, high);
		assert_int_equal(run(), job.words[start] == header ? 0 : -EACCES);
	}

	begin();
	job_word(RADEON_PACKET2);
	assert_int_equal(draw(), 0);
}

/* Spare words would be taken for packets, and missing ones would swallow the next. */
static void vertices_fill_their_packet(void **state)
{
	for (u32 vertices = 0; vertices <= 9; vertices++) {
		for (u32 words = 0; words <= 10 * VERTEX_WORDS; words++) {
			bool good = vertices && vertices % 3 == 0 &&
				    words == vertices * VERTEX_WORDS;

			begin();
			packet(TRIANGLES(vertices), words);
			assert_int_equal(run(), good ? 0 : -EINVAL);
		}
	}

	for (u32 bit = 0; bit < 16; bit++) {
		bool free = BIT(bit) == RADEON_VF_RGBA || (!r200 && BIT(bit) == R100_VF_MAOS);

		begin();
		job.words[job.check.length - 3 * VERTEX_WORDS - 1] ^= BIT(bit);
		assert_int_equal(run(), free ? 0 : -EACCES);
	}

	begin();
	job.check.length--;
	assert_int_equal(run(), -EINVAL);
}

static void every_register_in_use_must_be_set(void **state)
{
	static const u32 features[] = {
		RADEON_FOG_ENABLE, RADEON_SPECULAR_ENABLE, RADEON_TEX_ENABLE(1),
		RADEON_TEX_ENABLE(2), RADEON_STAGE_ENABLE(2),
	};

	for (u32 reg = RADEON_PP_MISC; reg <= R200_PP_TXABLEND2(0); reg += 4)
		if (begin_without(reg))
			assert_int_equal(draw(), -EINVAL);

	assert_int_equal(draw_with(RADEON_RB3D_CNTL,
				   RB(RADEON_FORMAT_565) | RADEON_PLANE_MASK_ENABLE), -EINVAL);
	for (size_t i = 0; i < ARRAY_SIZE(features); i++) {
		begin();
		put_pp(PP | features[i]);
		assert_int_equal(draw(), -EINVAL);
	}
}

static void each_buffer_is_bounded_to_the_byte(void **state)
{
	for (int bo = 0; bo < JOB_BUFFERS; bo++) {
		begin();
		job.bos[bo].writable = false;
		assert_int_equal(run(), bo == JOB_TEXTURE ? 0 : -EACCES);
		job.bos[bo].writable = true;
		expect_reach(bo, job.bos[bo].size);
	}

	begin();
	put(face_reg(0, 0), 32);
	expect_reach(JOB_TEXTURE, 32 + 2048);
	assert_int_equal(job.patched[job.check.length - 3 * VERTEX_WORDS - 4 + r200], 0x30020);
}

static void depth_is_bounded_in_tiles(void **state)
{
	/* Pitch, bottom row, format, bytes. */
	static const u32 cases[][4] = {
		{ 64, 1, RADEON_Z_16, 4096 }, { 64, 32, RADEON_Z_16, 8192 },
		{ 192, 15, RADEON_Z_16, 8192 }, { 96, 16, RADEON_Z_24, 12288 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin();
		job.bos[JOB_COLOR].size *= 2;
		put(RADEON_RB3D_DEPTHPITCH, cases[i][0]);
		put(RADEON_RE_WIDTH_HEIGHT, CORNER(63, cases[i][1]));
		put(RADEON_RB3D_ZSTENCILCNTL, cases[i][2]);
		expect_reach(JOB_DEPTH, cases[i][3]);
	}

	begin();
	job.bos[JOB_DEPTH].size *= 16;
	put(RADEON_RB3D_DEPTHPITCH, 96);
	assert_int_equal(draw(), -EACCES);
}

static void changed_state_is_proved_again(void **state)
{
	const struct radeon_write refused[] = {
		{ RADEON_RE_WIDTH_HEIGHT, CORNER(64, 1) },
		{ RADEON_RE_WIDTH_HEIGHT, CORNER(1, 32) },
		{ RADEON_RB3D_COLORPITCH, 72 },
		{ RADEON_RB3D_COLOROFFSET, 16 },
		{ RADEON_RB3D_DEPTHPITCH, 0 },
		{ RADEON_RB3D_DEPTHOFFSET, 2048 },
		{ RADEON_RB3D_ZSTENCILCNTL, RADEON_Z_24 },
		{ RADEON_RB3D_CNTL, RB(RADEON_FORMAT_8888) },
		{ RADEON_RB3D_CNTL, RB(RADEON_FORMAT_4444) },
		{ RADEON_RB3D_CNTL, RB(RADEON_FORMAT_565) | RADEON_DITHER_ENABLE },
		{ RADEON_RB3D_CNTL, RB(RADEON_FORMAT_565) | RADEON_BLEND_ENABLE },
		{ r200 ? R200_RE_CNTL : RADEON_PP_CNTL, r200 ? 0 : PP },	/* no scissor */
		{ REG(TXFORMAT, 0), TEXTURE(RADEON_FORMAT_8888, 5, 5) },
		{ REG(TXFORMAT, 0), TEXTURE(12, 5, 5) },
		{ REG(TXFORMAT, 0), TEXTURE(RADEON_FORMAT_565, 12, 0) },
		{ REG(TXFILTER, 0), FIELD_PREP(RADEON_MAX_LEVEL, 1) },
		{ REG(TXFILTER, 0), FIELD_PREP(RADEON_MIN_FILTER, 8) },
		{ REG(TXFILTER, 0), FIELD_PREP(RADEON_WRAP_T, RADEON_WRAP_BORDER) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		assert_int_equal(draw_with(refused[i].reg, refused[i].value), -EACCES);
	assert_int_equal(draw_with(RADEON_RE_WIDTH_HEIGHT, CORNER(0, 31)), -EINVAL);

	/* With room for either, only the pitch in whole 32 bytes passes. */
	for (u32 pitch = 72; pitch <= 80; pitch += 8) {
		begin();
		job.bos[JOB_COLOR].size *= 2;
		put(RADEON_RB3D_COLORPITCH, pitch);
		assert_int_equal(draw(), pitch % 16 ? -EACCES : 0);
	}
}

static void chains_are_bounded_with_their_padding(void **state)
{
	/* Format, last level, bytes. */
	static const u32 cases[][3] = {
		{ TEXTURE(RADEON_FORMAT_565, 5, 5), 5, 2048 + 512 + 256 + 128 + 64 + 32 },
		{ TEXTURE(RADEON_FORMAT_565, 5, 5), 1, 2048 + 512 },
		{ TEXTURE(RADEON_FORMAT_4444, 0, 11), 11, 32 * 4095 },
		{ TEXTURE(RADEON_FORMAT_8888, 11, 0), 11, 16384 - 32 + 3 * 32 },
	};

	for (u32 i = 0; i < RADEON_UNITS * ARRAY_SIZE(cases); i++) {
		const u32 *row = cases[i / RADEON_UNITS], unit = i % RADEON_UNITS;

		begin();
		idle_second_unit();
		if (unit)
			put_pp(PP | RADEON_TEX_ENABLE(unit));
		if (r200)
			put(R200_PP_TXFORMAT_X(unit), 0);
		put(face_reg(unit, 0), 0);
		put(REG(TXFORMAT, unit), row[0]);
		put(REG(TXFILTER, unit), MIPS(row[1]));
		expect_reach(JOB_TEXTURE, row[2]);

		job.bos[JOB_TEXTURE].size = 1 << 20;
		put(REG(TXFILTER, unit), MIPS(12));
		assert_int_equal(draw(), -EACCES);
	}
}

static void begin_cube(u32 faces)
{
	begin();
	idle_second_unit();
	put(REG(TXFORMAT, 0), CUBE(5));
	put(REG(CUBIC_FACES, 0), RADEON_CUBE_FACES(5));
	if (r200)
		put(R200_PP_TXFORMAT_X(0), KIND(R200_KIND_CUBE));
	for (u32 face = 1; face < faces; face++)
		put(face_reg(0, face), 0);
}

static void each_face_of_a_cube_is_bounded(void **state)
{
	for (u32 face = 0; face < 6; face++) {
		begin_cube(6);
		put(face_reg(0, face), 4096);
		put(REG(TXFILTER, 0), r200 ? MIPS(2) : 0);
		expect_reach(JOB_TEXTURE, 4096 + 2048 + (r200 ? 512 + 256 : 0));
	}

	for (u32 nibble = 0; nibble < 10; nibble++) {
		begin_cube(6);
		job.bos[JOB_TEXTURE].size = 1 << 20;
		if (nibble < 8)
			put(REG(CUBIC_FACES, 0), RADEON_CUBE_FACES(5) + BIT(4 * nibble));
		else
			put(REG(TXFORMAT, 0), CUBE(5) + BIT(4 * nibble - 16));
		assert_int_equal(draw(), -EACCES);
	}

	begin_cube(5);
	assert_int_equal(draw(), -EINVAL);
	begin_cube(6);
	put(REG(TXFILTER, 0), MIPS(0));
	assert_int_equal(draw(), r200 ? 0 : -EACCES);
}

static void nothing_unfed_reaches_a_pixel(void **state)
{
	static const u8 unfed[] = {
		RADEON_ARG_SPECULAR, RADEON_ARG_FACTOR, RADEON_ARG_TEXEL1,
		RADEON_ARG_TEXEL2 + 1, 31,
	};

	for (size_t i = 0; i < 3 * ARRAY_SIZE(unfed); i++)
		assert_int_equal(draw_with(REG(TXCBLEND, 0), unfed[i / 3] << i % 3 * 5), -EINVAL);
	assert_int_equal(draw_with(REG(TXABLEND, 0), RADEON_ARG_TEXEL1 >> !r200), -EINVAL);
	assert_int_equal(draw_with(REG(TXFORMAT, 0), RADEON_FORMAT_565 | RADEON_TEX_ROUTE),
			 -EINVAL);

	begin();
	put(REG(TFACTOR, 0), 0);
	put(REG(TXCBLEND, 0), RADEON_ARG_FACTOR | FIELD_PREP(RADEON_ARG_B, RADEON_ARG_TEXEL0) |
	    (r200 ? 0 : R100_CLAMP));
	assert_int_equal(draw(), 0);
}

static void volumes_have_one_level_of_padded_slices(void **state)
{
	begin();
	put(R200_PP_TXFORMAT(0), TEXTURE(RADEON_FORMAT_565, 2, 3));
	put(R200_PP_TXFORMAT_X(0), KIND(R200_KIND_VOLUME) | 8);
	expect_reach(JOB_TEXTURE, 32 * 8 * 256);

	for (int i = 0; i < 4; i++) {
		begin();
		idle_second_unit();
		job.bos[JOB_TEXTURE].size = 1 << 28;
		put(R200_PP_TXFORMAT_X(0), KIND(R200_KIND_VOLUME) | (i == 1 ? 9 : 1));
		put(R200_PP_TXFILTER(0), i == 2 ? MIPS(0) : FIELD_PREP(RADEON_MAX_LEVEL, i == 3));
		assert_int_equal(draw(), i ? -EACCES : 0);
	}
	assert_int_equal(draw_with(R200_PP_TXFORMAT_X(0), KIND(R200_KIND_CUBE)), -EACCES);
	assert_int_equal(draw_with(R200_PP_TXFORMAT_X(0), 1), -EACCES);
}

static void the_mip_erratum_is_refused(void **state)
{
	for (u32 filter = 0; filter < 8; filter++) {
		u32 word = FIELD_PREP(RADEON_MIN_FILTER, filter);

		assert_int_equal(draw_with(R200_PP_TXFILTER(0), word), filter < 2 ? 0 : -EACCES);
		begin();
		idle_second_unit();
		put(R200_PP_TXFILTER(0), word);
		assert_int_equal(draw(), filter == 4 || filter == 5 ? -EACCES : 0);
		put_pp(PP);
		assert_int_equal(draw(), filter < 2 ? 0 : -EACCES);
	}
}

static void the_last_unit_takes_no_cube(void **state)
{
	assert_int_equal(draw_with(R100_PP_TXFORMAT(1), CUBE(5)), 0);
	assert_int_equal(draw_with(R100_PP_TXFORMAT(2), CUBE(5)), -EACCES);
}

int main(void)
{
	const struct CMUnitTest both[] = {
		cmocka_unit_test(only_listed_registers_are_allowed),
		cmocka_unit_test(only_the_chips_draw_packet_is_allowed),
		cmocka_unit_test(vertices_fill_their_packet),
		cmocka_unit_test(every_register_in_use_must_be_set),
		cmocka_unit_test(each_buffer_is_bounded_to_the_byte),
		cmocka_unit_test(depth_is_bounded_in_tiles),
		cmocka_unit_test(changed_state_is_proved_again),
		cmocka_unit_test(chains_are_bounded_with_their_padding),
		cmocka_unit_test(each_face_of_a_cube_is_bounded),
		cmocka_unit_test(nothing_unfed_reaches_a_pixel),
	}, r100_only[] = {
		cmocka_unit_test(the_last_unit_takes_no_cube),
	}, r200_only[] = {
		cmocka_unit_test(volumes_have_one_level_of_padded_slices),
		cmocka_unit_test(the_mip_erratum_is_refused),
	};
	int failed = cmocka_run_group_tests_name("r100", both, NULL, NULL);

	failed += cmocka_run_group_tests(r100_only, NULL, NULL);
	r200 = true;
	failed += cmocka_run_group_tests_name("r200", both, NULL, NULL);

	return failed + cmocka_run_group_tests(r200_only, NULL, NULL);
}
