// SPDX-License-Identifier: MIT
/* The G100's checker: its table, its conversions and its proofs. */

#include "g100_stream.h"

#define SIZED_GO	G100_PACKET(G100_TEXWIDTH, G100_TEXHEIGHT, G100_YDST, GO)

static int draw(void)
{
	g100_put(GO, 1);

	return g100_check();
}

/* After a good draw, so that the launch is a packet that the checker has seen. */
static int draw_with(u32 reg, u32 value)
{
	g100_begin_without(0);
	g100_put(GO, 1);
	g100_put(reg, value);

	return draw();
}

static u32 last_patched(u32 reg)
{
	u32 at = job.check.length - G100_PACKET_WORDS;

	while (g100_packet_reg(job.patched[at], 0) != reg)
		at -= G100_PACKET_WORDS;

	return job.patched[at + 1];
}

static void addresses_are_converted(void **state)
{
	g100_begin_without(0);
	assert_int_equal(draw(), 0);
	assert_int_equal(last_patched(G100_YDSTORG), 0x2000);
	assert_int_equal(last_patched(G100_YTOP), 0x2000);
	assert_int_equal(last_patched(G100_YBOT), 0x2000 + 31 * 64);
	assert_int_equal(last_patched(G100_ZORG), G100_MAX_MEMORY - 0x2000);
	assert_int_equal(last_patched(G100_TEXORG), 0x6000);

	g100_put(G100_MACCESS, G100_WIDTH_32);
	g100_point(G100_YDSTORG, JOB_COLOR, 1024);
	g100_point(G100_ZORG, JOB_DEPTH, 512);
	g100_put(G100_YTOP, 64);
	g100_put(G100_YBOT, 11 * 64);
	assert_int_equal(draw(), 0);
	assert_int_equal(last_patched(G100_YDSTORG), 0x1100);
	assert_int_equal(last_patched(G100_YTOP), 0x1140);
	assert_int_equal(last_patched(G100_ZORG), 0);
}

static void dangerous_registers_are_refused_in_every_position(void **state)
{
	static const u32 regs[] = {
		G100_SECADDRESS, G100_SECEND, G100_SOFTRAP, G100_MEMORY_TIMING, G100_PLANE_MASK,
		G100_DWGCTL + G100_GO, G100_YBOT + G100_GO, G100_PAD + G100_GO, G100_BANK1 + 0x1fc,
	};
	const u32 pads = G100_PACKET(G100_PAD, G100_PAD, G100_PAD, G100_PAD);

	for (size_t i = 0; i < ARRAY_SIZE(regs); i++) {
		for (int shift = 0; shift < 32; shift += 8) {
			g100_begin_without(0);
			g100_put4(pads, 0, 0, 0, 0);
			g100_put4((pads & ~(0xffU << shift)) | G100_INDEX(regs[i]) << shift,
				  0, 0, 0, 0);
			assert_int_equal(g100_check(), -EACCES);
			assert_int_equal(job.check.error_at,
					 job.check.length - G100_PACKET_WORDS);
		}
	}
}

static void a_header_of_zero_is_checked(void **state)
{
	g100_begin_without(0);
	job.check.length = 0;
	job.check.reloc_count = 0;
	g100_put4(0, ~0U, 0, 0, 0);
	assert_int_equal(g100_check(), -EACCES);
}

static void a_cut_packet_is_refused(void **state)
{
	g100_begin_without(0);
	for (int i = 1; i < G100_PACKET_WORDS; i++) {
		job.check.length--;
		assert_int_equal(g100_check(), -EINVAL);
	}
}

static void bounds_hold_to_the_byte(void **state)
{
	for (int i = 0; i < JOB_BUFFERS; i++) {
		g100_begin_without(0);
		job.bos[i].size--;
		assert_int_equal(draw(), -EACCES);
	}
	assert_int_equal(draw_with(G100_CXBNDRY, 64 << 16), -EACCES);
	assert_int_equal(draw_with(G100_YBOT, 31 * 64 + 32), -EACCES);
	assert_int_equal(draw_with(G100_YTOP, G100_ROW_BITS), -EINVAL);
	assert_int_equal(draw_with(G100_TEXCTL, G100_TEXELS & ~G100_TEX_PITCH), -EACCES);
	assert_int_equal(draw_with(G100_TEXHEIGHT, FIELD_PREP(G100_SIZE_LAST, 32)), -EACCES);
}

static void writes_need_a_writable_buffer(void **state)
{
	g100_begin_without(0);
	job.bos[JOB_COLOR].writable = false;
	assert_int_equal(draw(), -EACCES);

	g100_begin_without(0);
	job.bos[JOB_DEPTH].writable = false;
	g100_put(G100_DWGCTL, G100_SHADED | G100_DWG_ACCESS | G100_DWG_Z_TEST);
	assert_int_equal(draw(), 0);
	g100_put(G100_DWGCTL, G100_SHADED);
	assert_int_equal(draw(), -EACCES);
}

static void no_state_is_inherited(void **state)
{
	u32 whole[ARRAY_SIZE(job.words)], length;

	g100_begin_without(0);
	memcpy(whole, job.words, sizeof(whole));
	length = job.check.length;

	for (u32 at = 0; at < length; at += G100_PACKET_WORDS) {
		g100_begin_without(g100_packet_reg(whole[at], 0));
		assert_int_equal(draw(), -EINVAL);
	}
}

/* What was converted for one origin or pixel size would point elsewhere with another. */
static void conversions_do_not_outlive_their_terms(void **state)
{
	assert_int_equal(draw_with(G100_MACCESS, G100_WIDTH_32), -EINVAL);
	assert_int_equal(draw_with(G100_MACCESS, G100_PLAIN | G100_MACCESS_FOG), 0);

	for (int stale = 0; stale < 4; stale++) {
		g100_begin_without(0);
		g100_put(GO, 1);
		g100_point(G100_YDSTORG, JOB_DEPTH, 0);
		if (stale != 1)
			g100_put(G100_YTOP, 0);
		if (stale != 2)
			g100_put(G100_YBOT, 0);
		if (stale != 3)
			g100_point(G100_ZORG, JOB_COLOR, 0);
		assert_int_equal(draw(), stale ? -EINVAL : 0);
	}
}

static void unsafe_commands_are_refused(void **state)
{
	for (u32 op = 0; op <= G100_DWG_OP; op++)
		assert_int_equal(draw_with(G100_DWGCTL, (G100_SHADED & ~G100_DWG_OP) | op),
				 op == G100_OP_SHADED || op == G100_OP_TEXTURED ? 0 : -EACCES);
	assert_int_equal(draw_with(G100_DWGCTL, G100_SHADED | BIT(31)), -EACCES);
	assert_int_equal(draw_with(G100_DWGCTL, G100_SHADED & ~G100_DWG_ACCESS), -EACCES);
	assert_int_equal(draw_with(G100_MACCESS, G100_PLAIN | G100_MACCESS_MEMORY_RESET), -EACCES);
	assert_int_equal(draw_with(G100_PITCH, 64), -EACCES);
	assert_int_equal(draw_with(G100_ALPHACTRL, 0), -EACCES);
	assert_int_equal(draw_with(G100_TEXCTL, G100_TEXELS & ~G100_TEX_FORMAT), -EACCES);
	assert_int_equal(draw_with(G100_TEXCTL, G100_TEXELS & ~G100_TEX_LINEAR), -EACCES);
	assert_int_equal(draw_with(G100_TEXCTL, G100_TEXELS | G100_TEX_KEY_DROPS), -EACCES);
}

static void only_the_rounding_may_change_unproved(void **state)
{
	const u32 larger = G100_SIDE + FIELD_PREP(G100_SIZE_LAST, 1);

	for (int axis = 0; axis < 2; axis++) {
		g100_begin_without(0);
		for (u32 i = 0; i < 4; i++)
			g100_put4(SIZED_GO, G100_SIDE | i << 9, G100_SIDE | i << 10, 0, i);
		assert_int_equal(g100_check(), 0);
		g100_put4(SIZED_GO, axis ? G100_SIDE : larger, axis ? larger : G100_SIDE, 0, 1);
		assert_int_equal(g100_check(), -EACCES);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(addresses_are_converted),
		cmocka_unit_test(dangerous_registers_are_refused_in_every_position),
		cmocka_unit_test(a_header_of_zero_is_checked),
		cmocka_unit_test(a_cut_packet_is_refused),
		cmocka_unit_test(bounds_hold_to_the_byte),
		cmocka_unit_test(writes_need_a_writable_buffer),
		cmocka_unit_test(no_state_is_inherited),
		cmocka_unit_test(conversions_do_not_outlive_their_terms),
		cmocka_unit_test(unsafe_commands_are_refused),
		cmocka_unit_test(only_the_rounding_may_change_unproved),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
