// SPDX-License-Identifier: MIT
/* The checker, through the Rage IIc's table. */

#include "chips/mach64/rage2c_regs.h"
#include "mach64_stream.h"

#define LAUNCH		(RAGE2C_LAUNCH_BOTH | 8)
#define EDGE(reg)	(((reg) - RAGE2C_LEAD_ERR) / 4)

static int run(void)
{
	return job_check(&mipless_rage2c_checker);
}

static u32 *put_edges(void)
{
	u32 *edges = job_burst(RAGE2C_LEAD_ERR, RAGE2C_EDGE_WORDS);

	edges[EDGE(RAGE2C_DIRECTIONS)] = RAGE2C_DOWN;
	edges[EDGE(RAGE2C_LAUNCH)] = LAUNCH;

	return edges;
}

static u32 *put_upper(void)
{
	job_burst(RAGE2C_S, RAGE2C_ST_WORDS);
	job_burst(RAGE2C_RED, RAGE2C_SHADE_WORDS);

	return put_edges();
}

static void put_lower(void)
{
	job_put(RAGE2C_DIRECTIONS, RAGE2C_DOWN | RAGE2C_TRAIL_RIGHT);
	job_burst(RAGE2C_TRAIL_ERR, RAGE2C_TRAIL_WORDS)[RAGE2C_TRAIL_WORDS - 1] = LAUNCH + 1;
}

static bool within(u32 reg, u32 first, u32 count)
{
	return reg >= first && reg < first + 4 * count;
}

static bool is_address(u32 reg)
{
	return reg == MACH64_DST_OFF_PITCH || reg == MACH64_Z_OFF_PITCH ||
	       within(reg, MACH64_TEX_OFF(0), MACH64_TEX_LOG2_MAX + 1);
}

static void only_trapezoid_registers_are_allowed(void **state)
{
	static const u32 listed[][2] = {
		{ 0x524, 9 }, { 0x54c, 1 }, { 0x5fc, 1 }, { 0x6a8, 1 }, { 0x6b4, 1 }, { 0x6c4, 2 },
		{ 0x6d0, 1 }, { 0x740, 13 }, { 0x7c0, 15 },
	};

	for (u32 index = 0; index <= UINT16_MAX; index++) {
		u32 reg = MACH64_INDEX_REG(index);
		bool allowed = is_address(reg);

		for (size_t i = 0; i < ARRAY_SIZE(listed); i++)
			allowed |= within(reg, listed[i][0], listed[i][1]);

		job_begin(0);
		put_upper();
		if (is_address(reg))
			job_point(reg, JOB_COLOR, 0);
		else
			job_put(reg, reg == RAGE2C_LAUNCH ? LAUNCH : 0);
		assert_int_equal(run(), allowed ? 0 : -EACCES);
	}
}

static void only_whole_trapezoids_launch(void **state)
{
	static const u32 launches[] = {
		LAUNCH & ~RAGE2C_LAUNCH_TRAPEZOID, LAUNCH & ~RAGE2C_LAUNCH_LOAD, RAGE2C_LAUNCH_BOTH,
		LAUNCH | BIT(29), LAUNCH | BIT(30), 0,
	};

	for (size_t i = 0; i < ARRAY_SIZE(launches); i++) {
		job_begin(0);
		put_upper()[EDGE(RAGE2C_LAUNCH)] = launches[i];
		assert_int_equal(run(), -EACCES);
	}
}

/* The others make polygons, tiles or 24-bit pixels, of which nothing is proved. */
static void only_direction_bits_are_allowed(void **state)
{
	for (int bit = 0; bit < 32; bit++) {
		job_begin(0);
		put_upper()[EDGE(RAGE2C_DIRECTIONS)] = BIT(bit);
		assert_int_equal(run(), bit <= 1 || bit == 13 || bit == 14 ? 0 : -EACCES);
	}
}

static void no_interpolator_or_edge_is_inherited(void **state)
{
	static const u32 runs[][2] = {
		{ RAGE2C_S, RAGE2C_ST_WORDS }, { RAGE2C_RED, RAGE2C_SHADE_WORDS },
		{ RAGE2C_LEAD_ERR, 3 }, { RAGE2C_DIRECTIONS, 1 }, { RAGE2C_LEAD_START, 4 },
	};

	/* Each run in turn lacks its last word, and at the end none does. */
	for (size_t cut = 0; cut <= ARRAY_SIZE(runs); cut++) {
		job_begin(0);
		for (size_t i = 0; i < ARRAY_SIZE(runs); i++)
			if (runs[i][1] > (i == cut))
				*job_burst(runs[i][0], runs[i][1] - (i == cut)) = 0;
		job_put(RAGE2C_LAUNCH, LAUNCH);
		assert_int_equal(run(), cut < ARRAY_SIZE(runs) ? -EINVAL : 0);
	}
}

static void texturing_needs_its_coordinates(void **state)
{
	job_begin(0);
	job_put(MACH64_SCALE_3D_CNTL, JOB_SHADED);
	job_burst(RAGE2C_RED, RAGE2C_SHADE_WORDS);
	put_edges();
	assert_int_equal(run(), 0);

	job_put(MACH64_SCALE_3D_CNTL, JOB_TEXTURED);
	put_edges();
	assert_int_equal(run(), -EINVAL);
}

static void a_lower_half_is_proved_again(void **state)
{
	job_begin(0);
	put_upper();
	put_lower();
	assert_int_equal(run(), 0);

	job_put(MACH64_SC_TOP_BOTTOM, FIELD_PREP(MACH64_SC_LAST, 32));
	put_lower();
	put_upper();
	put_upper();
	assert_int_equal(run(), -EACCES);
}

static u32 put_triangles(void)
{
	u32 fourth = 0;

	job_begin(0);
	for (int i = 0; i < 6; i++) {
		fourth = i == 3 ? job.check.length : fourth;
		put_upper();
		if (i != 1)
			put_lower();
	}
	assert_int_equal(run(), 0);

	return fourth;
}

/* Runs of triangles are passed over, which must not hide a wrong word in one. */
static void a_fault_among_triangles_is_found(void **state)
{
	const u32 shade = 1 + RAGE2C_ST_WORDS, edges = shade + 1 + RAGE2C_SHADE_WORDS;
	const u32 turn = edges + 1 + RAGE2C_EDGE_WORDS, trail = turn + 2;
	const struct { u32 packet, word, flip; } faults[] = {
		{ 0, 0, BIT(8) },
		{ shade, 0, BIT(8) },
		{ edges, 0, BIT(8) },
		{ edges, 1 + EDGE(RAGE2C_DIRECTIONS), BIT(6) },
		{ edges, RAGE2C_EDGE_WORDS, RAGE2C_LAUNCH_TRAPEZOID },
		{ turn, 0, BIT(8) },
		{ turn, 1, BIT(6) },
		{ trail, 0, BIT(8) },
		{ trail, RAGE2C_TRAIL_WORDS, RAGE2C_LAUNCH_LOAD },
	};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		u32 packet = put_triangles() + faults[i].packet;

		job.words[packet + faults[i].word] ^= faults[i].flip;
		assert_int_equal(run(), -EACCES);
		assert_int_equal(job.check.error_at, packet);
	}
}

static void a_run_of_triangles_ends_with_the_stream(void **state)
{
	unsigned int accepted = 0;

	put_triangles();
	for (int i = 0; i < RAGE2C_TRIANGLE_WORDS; i++) {
		job.check.length--;
		accepted += run() == 0;
	}
	/* Only where one of a triangle's five packets begins. */
	assert_int_equal(accepted, 5);
}

static void the_texture_cache_is_turned_off(void **state)
{
	job_reset();
	job_put(MACH64_SCALE_3D_CNTL, JOB_TEXTURED);
	assert_int_equal(job_check(&mipless_rage2c_checker), 0);
	assert_int_equal(job.patched[1], JOB_TEXTURED | MACH64_3D_CACHE_OFF);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_texture_cache_is_turned_off),
		cmocka_unit_test(only_trapezoid_registers_are_allowed),
		cmocka_unit_test(only_whole_trapezoids_launch),
		cmocka_unit_test(only_direction_bits_are_allowed),
		cmocka_unit_test(no_interpolator_or_edge_is_inherited),
		cmocka_unit_test(texturing_needs_its_coordinates),
		cmocka_unit_test(a_lower_half_is_proved_again),
		cmocka_unit_test(a_fault_among_triangles_is_found),
		cmocka_unit_test(a_run_of_triangles_ends_with_the_stream),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
