// SPDX-License-Identifier: MIT
/* The Radeon models' command processor, GART, FIFO, interrupts and reset. */
#include "model_radeon.h"

/* The GART's first page is the ring, the second an indirect buffer, the third for write-back. */
#define GART		0x800000
#define RING_WORDS	64
#define TABLE		(card.bus)
#define RING		(&card.bus[0x3000 / 4])
#define INDIRECT	(&card.bus[0x1000 / 4])
#define WRITE_BACK	(&card.bus[0x5000 / 4])
#define RING_CNTL	FIELD_PREP(RADEON_RB_SIZE, 5)

#define RESET_ALL	(RADEON_RESET_CP | RADEON_RESET_SE | RADEON_RESET_RE | RADEON_RESET_PP | \
			 RADEON_RESET_RB)
#define SEND(...)	send((const u32[]){ __VA_ARGS__ }, sizeof((const u32[]){ __VA_ARGS__ }) / 4)

static void load_microcode(unsigned int pairs, u32 word)
{
	radeon_put(RADEON_CP_CSQ_CNTL, 0);
	radeon_put(RADEON_CP_ME_RAM_ADDR, 0);
	for (unsigned int i = 0; i < pairs; i++) {
		radeon_put(RADEON_CP_ME_RAM_DATAH, 0);
		radeon_put(RADEON_CP_ME_RAM_DATAL, word);
	}
	radeon_set(RADEON_CP_CSQ_CNTL, FIELD_PREP(RADEON_CSQ_MODE, RADEON_CSQ_RING_INDIRECT));
}

static void start_ring(const char *spec, unsigned int microcode_pairs)
{
	radeon_start(spec);
	TABLE[0] = CARD_BUS + 0x3000;
	TABLE[1] = CARD_BUS + 0x1000;
	TABLE[2] = CARD_BUS + 0x5000;
	radeon_put(RADEON_MC_FB_LOCATION, FIELD_PREP(RADEON_MC_TOP, (GART - 1) >> 16));
	radeon_put(RADEON_MC_AGP_LOCATION, RADEON_MC_NO_AGP);
	radeon_put(RADEON_AIC_PT_BASE, CARD_BUS);
	radeon_put(RADEON_AIC_LO_ADDR, GART);
	radeon_put(RADEON_AIC_HI_ADDR, GART + 3 * RADEON_GART_PAGE - 1);
	radeon_put(RADEON_AIC_CNTL, RADEON_AIC_TRANSLATE | RADEON_AIC_NO_OUTSIDE);
	radeon_put(RADEON_CP_RB_BASE, GART);
	radeon_put(RADEON_CP_RB_CNTL, RING_CNTL | RADEON_RB_NO_UPDATE);
	radeon_set(RADEON_SCRATCH(0), 0);
	load_microcode(microcode_pairs, 1);
}

static void send(const u32 *words, size_t count)
{
	u32 at = radeon_get(RADEON_CP_RB_WPTR);

	for (size_t i = 0; i < count; i++)
		RING[(at + i) % RING_WORDS] = words[i];
	radeon_set(RADEON_CP_RB_WPTR, (at + count) % RING_WORDS);
}

static bool is_active(void)
{
	return radeon_get(RADEON_RBBM_STATUS) & RADEON_ACTIVE;
}

/* A white triangle over pixel (0, 0). Returns the packet's length. */
static u32 draw_packet(u32 *words)
{
	struct corner corners[3] = { { .w = 1, .color = ~0U } };
	u32 length = 1;

	corners[1] = corners[0];
	corners[2] = corners[0];
	corners[1].x = 8;
	corners[2].y = 8;
	if (!is_r200)
		words[length++] = radeon_get(R100_SE_VTX_FMT);
	words[length++] = RADEON_VF_TRIANGLES | FIELD_PREP(RADEON_VF_COUNT, 3) |
			  FIELD_PREP(RADEON_VF_WALK, RADEON_VF_WALK_DATA) | R100_VF_RADEON_MODE;
	memcpy(&words[length], corners, sizeof(corners));
	length += sizeof(corners) / 4;
	words[0] = RADEON_PACKET3(is_r200 ? RADEON_OP_DRAW_IMMD_2 : RADEON_OP_DRAW_IMMD,
				  length - 1);
	return length;
}

ON_BOTH_CHIPS(the_ring_needs_microcode_and_the_bus)
{
	start_ring(spec, RADEON_MICROCODE_PAIRS - 1);
	SEND(RADEON_PACKET0(RADEON_SCRATCH(0), 1), 7);
	assert_int_equal(radeon_get(RADEON_CP_RB_RPTR), 0);
	load_microcode(RADEON_MICROCODE_PAIRS, 0);
	assert_int_equal(radeon_get(RADEON_CP_RB_RPTR), 0);

	radeon_put(RADEON_BUS_CNTL, RADEON_BUS_MASTER_DIS);
	load_microcode(RADEON_MICROCODE_PAIRS, 1);
	assert_int_equal(radeon_get(RADEON_SCRATCH(0)), 0);
	assert_true(is_active());
	radeon_set(RADEON_BUS_CNTL, 0);
	assert_int_equal(radeon_get(RADEON_SCRATCH(0)), 7);
	assert_false(is_active());
}

ON_BOTH_CHIPS(the_ring_wraps_and_writes_back)
{
	start_ring(spec, RADEON_MICROCODE_PAIRS);
	radeon_put(RADEON_CP_RB_RPTR_ADDR, GART + 2 * RADEON_GART_PAGE);
	radeon_put(RADEON_CP_RB_CNTL, RING_CNTL);
	radeon_put(RADEON_SCRATCH_ADDR, GART + 2 * RADEON_GART_PAGE + 32);
	radeon_put(RADEON_SCRATCH_UMSK, BIT(1));

	for (u32 i = 1; i <= 30; i++) {
		SEND(RADEON_PACKET0(RADEON_SCRATCH(0), 2), i, 100 + i, RADEON_PACKET2,
		     RADEON_PACKET3(RADEON_OP_NOP, 2), ~0U, ~0U);
		assert_int_equal(radeon_get(RADEON_SCRATCH(0)), i);
		assert_int_equal(WRITE_BACK[0], 7 * i % RING_WORDS);
		assert_int_equal(WRITE_BACK[8], 0);
		assert_int_equal(WRITE_BACK[9], 100 + i);
	}
}

ON_BOTH_CHIPS(an_indirect_buffer_draws_before_the_fence)
{
	u32 length;

	start_ring(spec, RADEON_MICROCODE_PAIRS);
	length = draw_packet(INDIRECT);
	radeon_put(RADEON_GEN_INT_CNTL, RADEON_INT_SW);
	SEND(RADEON_PACKET0(RADEON_CP_IB_BASE, 2), GART + RADEON_GART_PAGE, length,
	     RADEON_PACKET0(RADEON_RB3D_DSTCACHE_CTLSTAT, 1), RADEON_DSTCACHE_FLUSH,
	     RADEON_PACKET0(RADEON_GEN_INT_STATUS, 1), RADEON_INT_SW_FIRE);
	assert_int_equal(*radeon_pixel(0, 0), ~0U);
	assert_true(card.irq);
	radeon_put(RADEON_GEN_INT_STATUS, RADEON_INT_SW);
	assert_false(card.irq);

	SEND(RADEON_PACKET0(RADEON_CP_IB_BASE, 2), GART + RADEON_GART_PAGE, length,
	     RADEON_PACKET0(RADEON_GEN_INT_STATUS, 1), RADEON_INT_SW_FIRE);
	card_expect_fault("cache");
	assert_true(card_flip("lose_irq", "1"));
	assert_false(card.irq);
}

ON_BOTH_CHIPS(the_gart_keeps_one_translation)
{
	start_ring(spec, RADEON_MICROCODE_PAIRS);
	SEND(RADEON_PACKET2);
	TABLE[0] = 0;
	SEND(RADEON_PACKET0(RADEON_SCRATCH(0), 1), 7);
	assert_int_equal(radeon_get(RADEON_SCRATCH(0)), 7);

	INDIRECT[0] = RADEON_PACKET2;
	SEND(RADEON_PACKET0(RADEON_CP_IB_BASE, 2), GART + RADEON_GART_PAGE, 1);
	SEND(RADEON_PACKET2);
	card_expect_fault("master abort");
}

ON_BOTH_CHIPS(bad_commands_fault)
{
	const struct {
		u32 words[3];
		const char *fault;
	} cases[] = {
		{ { RADEON_PACKET0(RADEON_CP_IB_BASE, 2), 2 * GART, 1 }, "outside the GART" },
		{ { RADEON_PACKET0(RADEON_CP_IB_BASE, 2), GART + RADEON_GART_PAGE, 1 }, "inside" },
		{ { RADEON_PACKET0(0x1438, 2) }, "unknown register" },
		{ { RADEON_PACKET0(RADEON_SE_PORT_DATA, 2) }, "no primitive" },
		{ { RADEON_PACKET3(strcmp(spec, "r100") ? RADEON_OP_DRAW_IMMD :
							    RADEON_OP_DRAW_IMMD_2, 2) }, "packet" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start_ring(spec, RADEON_MICROCODE_PAIRS);
		send(cases[i].words, 3);
		card_expect_fault(cases[i].fault);
	}
}

ON_BOTH_CHIPS(the_fifo_has_64_slots)
{
	radeon_start(spec);
	radeon_put(RADEON_SCRATCH(0), 7);
	assert_int_equal(radeon_get(RADEON_RBBM_STATUS), RADEON_ACTIVE | 63);
	assert_int_equal(card_advance(MODEL_NEVER), MODEL_NEVER);
	assert_int_equal(radeon_get(RADEON_RBBM_STATUS), 64);

	assert_true(card_flip("stuck_fifo", "1"));
	for (unsigned int i = 0; i < RADEON_FIFO_DEPTH; i++)
		radeon_set(RADEON_SCRATCH(0), i);
	assert_string_equal(card.fault, "");
	radeon_set(RADEON_SCRATCH(0), 0);
	card_expect_fault("overrun");
}

ON_BOTH_CHIPS(a_reset_ends_a_hang_and_loses_the_state)
{
	u32 words[RING_WORDS];

	start_ring(spec, RADEON_MICROCODE_PAIRS);
	assert_true(card_flip("hang", "1"));
	send(words, draw_packet(words));
	SEND(RADEON_PACKET0(RADEON_SCRATCH(0), 1), 7);
	assert_true(is_active());
	assert_int_equal(*radeon_pixel(0, 0) | radeon_get(RADEON_SCRATCH(0)), 0);

	radeon_put(RADEON_CP_RB_CNTL, RING_CNTL | RADEON_RB_NO_UPDATE | RADEON_RB_RPTR_WRITE);
	radeon_put(RADEON_CP_RB_WPTR, 0);
	radeon_put(RADEON_CP_RB_CNTL, RING_CNTL | RADEON_RB_NO_UPDATE);
	radeon_put(RADEON_RBBM_SOFT_RESET, RESET_ALL);
	radeon_put(RADEON_RBBM_SOFT_RESET, 0);
	assert_false(is_active());
	assert_int_not_equal(radeon_get(RADEON_SE_CNTL), PLAIN_SE);
	SEND(RADEON_PACKET0(RADEON_SCRATCH(0), 1), 8);
	assert_int_equal(radeon_get(RADEON_SCRATCH(0)), 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(the_ring_needs_microcode_and_the_bus, card_off),
		cmocka_unit_test_teardown(the_ring_wraps_and_writes_back, card_off),
		cmocka_unit_test_teardown(an_indirect_buffer_draws_before_the_fence, card_off),
		cmocka_unit_test_teardown(the_gart_keeps_one_translation, card_off),
		cmocka_unit_test_teardown(bad_commands_fault, card_off),
		cmocka_unit_test_teardown(the_fifo_has_64_slots, card_off),
		cmocka_unit_test_teardown(a_reset_ends_a_hang_and_loses_the_state, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
