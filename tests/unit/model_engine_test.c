// SPDX-License-Identifier: MIT
/* The model's switches, FIFO, ring, interrupts and reset. */
#include "virge_card.h"

#define FILL	(VIRGE_CMD_3D | FIELD_PREP(VIRGE_CMD_DEST, VIRGE_DEST_888) | VIRGE_CMD_Z_MODE)
#define IDLE	(VIRGE_STATUS_IDLE | FIELD_PREP(VIRGE_STATUS_FIFO_FREE, 16))
#define BLUE	0x55

/* Makes FILL paint 512 by 512 pixels of blue at the start of memory. */
static void prepare_fill(void)
{
	for (u32 reg = VIRGE_BASE_V; reg <= VIRGE_ROWS; reg += 4)
		card_set(reg, 0);
	card_set(VIRGE_DEST_BASE, 0);
	card_set(VIRGE_STRIDE, 2048 << 16);
	card_set(VIRGE_GB_START, BLUE << 7);
	card_set(VIRGE_X01_START, 512 << 20);
	card_set(VIRGE_Y_START, 511);
	card_set(VIRGE_ROWS, VIRGE_ROWS_RIGHTWARDS | 512 << 16);
	card.vram[0] = 0;
}

static void start_ring(u32 base, u32 offset)
{
	card_write(VIRGE_DMA_ENABLE, 0);
	card_write(VIRGE_DMA_BASE, base);
	card_write(VIRGE_DMA_WRITE, VIRGE_DMA_WRITE_COMMIT | offset);
	card_write(VIRGE_DMA_READ, offset);
	card_write(VIRGE_DMA_ENABLE, VIRGE_DMA_ENABLE_ON);
}

static void submit_fill(void)
{
	card.bus[0] = VIRGE_PACKET(VIRGE_CMD, 1);
	card.bus[1] = FILL;
	start_ring(CARD_BUS, 0);
	card_write(VIRGE_DMA_WRITE, VIRGE_DMA_WRITE_COMMIT | 8);
}

static void reset(u8 control)
{
	u32 saved[VIRGE_MEMORY_PORT_REGS];

	for (int i = 0; i < VIRGE_MEMORY_PORT_REGS; i++)
		saved[i] = card_read(VIRGE_MEMORY_PORT + 4 * i);
	card_cr(control, VIRGE_CR_ENGINE_RESET);
	card_cr(control, 0);
	for (int i = 0; i < VIRGE_MEMORY_PORT_REGS; i++)
		card_write(VIRGE_MEMORY_PORT + 4 * i, saved[i]);
}

static void wrong_specs_are_explained(void **state)
{
	static const char *const cases[][2] = {
		{ "virge:variant=mx", "virge: variant is 325|vx|dx|gx2|trio3d2x, not 'mx'" },
		{ "virge:memory=8", "virge: memory is 2|4, not '8'" },
		{ "virge:zstep=", "virge: zstep is full|half, not ''" },
		{ "virge:pci_device=8c0", "virge: pci_device is four hex digits, not '8c0'" },
		{ "virge:turbo=1", "virge has no switch 'turbo'" },
		{ "virge:dx", "virge: switch 'dx' is not NAME=VALUE" },
		{ "virge:a=:b=:c=:d=:e=:f=:g=:h=:i=", "virge: more than 8 switches" },
		{ "trio", "no chip is called 'trio'; choose from: virge" },
	};
	char error[160];

	card_start("virge");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_null(model_create(cases[i][0], &card.model->host, error, sizeof(error)));
		assert_memory_equal(error, cases[i][1], strlen(cases[i][1]));
	}
	assert_false(card_flip("hang", "yes"));
	assert_false(card_flip("smoke", "1"));
}

static void variants_identify_themselves(void **state)
{
	static const struct {
		const char *spec;
		u32 device, mib, straps;
	} cases[] = {
		{ "virge", 0x5631, 4, 0x00 },
		{ "virge:variant=dx:memory=2", 0x8a01, 2, 0x80 },
		{ "virge:variant=vx", 0x883d, 4, 0x20 },
		{ "virge:memory=8:variant=vx", 0x883d, 8, 0x60 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		card_start(cases[i].spec);
		assert_int_equal(card.model->pci.device, cases[i].device);
		assert_int_equal(card.model->pci.bars[0].ram_size, cases[i].mib << 20);
		assert_int_equal(card_cr_read(0x2d) << 8 | card_cr_read(0x2e), cases[i].device);
		assert_int_equal(card_cr_read(0x36), cases[i].straps);
	}
}

static void powers_up_dirty_and_off(void **state)
{
	card_power("virge");
	assert_memory_not_equal(card.vram, card.vram + 16, 16);
	assert_int_not_equal(card_read(VIRGE_DEST_BASE), 0);
	assert_int_equal(card_cr_read(VIRGE_CR_CHIP_ID), 0xff);
	card_write(VIRGE_DEST_BASE, 0);
	card_expect_fault("engine off");
}

static void unknown_accesses_are_faults(void **state)
{
	card_start("virge");
	card_write(0xa500, 0);
	card_expect_fault("write at 0x100a500");
	card_read(0xb580);
	card_expect_fault("read at 0x100b580");
	card.model->ops->write(card.model, 0, VIRGE_MMIO_OFFSET + VIRGE_CMD, 2, 0);
	card_expect_fault("2-byte write");
	card.model->ops->write(card.model, 0, 4 << 20, 1, 0);
	card_expect_fault("write at 0x400000");
}

static void drawing_takes_time_and_fills_the_fifo(void **state)
{
	u64 ns = 0;

	card_start("virge");
	prepare_fill();
	card_write(VIRGE_CMD, FILL);
	assert_int_equal(card_read(VIRGE_SUBSYS), 16 << 8);
	assert_int_equal(card.vram[0], 0);
	for (int slots = 15; slots >= 0; slots--) {
		card_write(VIRGE_FOG_COLOR, slots);
		assert_int_equal(card_read(VIRGE_SUBSYS), slots << 8);
	}
	card_write(VIRGE_FOG_COLOR, 99);
	card_expect_fault("FIFO overrun");

	while (ns != MODEL_NEVER)
		ns = card_advance(ns);
	assert_int_equal(card_read(VIRGE_SUBSYS), IDLE);
	assert_int_equal(card_read(VIRGE_FOG_COLOR), 0);
	assert_int_equal(card.vram[0], BLUE);
}

static void auto_execute_waits_for_the_rows(void **state)
{
	card_start("virge");
	prepare_fill();
	card_set(VIRGE_CMD, FILL | VIRGE_CMD_AUTO_EXECUTE);
	assert_int_equal(card.vram[0], 0);
	card_set(VIRGE_ROWS, VIRGE_ROWS_RIGHTWARDS | 512 << 16);
	assert_int_equal(card.vram[0], BLUE);
}

static void ring_wraps_in_mid_packet(void **state)
{
	card_start("virge");
	for (u32 size = 0x1000; size <= 0x10000; size *= 16) {
		card.bus[size / 4 - 2] = VIRGE_PACKET(VIRGE_COLOR0, 2);
		card.bus[size / 4 - 1] = size;
		card.bus[0] = size + 1;
		start_ring(CARD_BUS | (size > 0x1000 ? VIRGE_DMA_BASE_64K : 0), size - 8);
		card_set(VIRGE_DMA_WRITE, 4);
		assert_int_equal(card_read(VIRGE_DMA_READ), size - 8);
		card_set(VIRGE_DMA_WRITE, VIRGE_DMA_WRITE_COMMIT | 4);
		assert_int_equal(card_read(VIRGE_DMA_READ), 4);
		assert_int_equal(card_read(VIRGE_COLOR0), size);
		assert_int_equal(card_read(VIRGE_COLOR1), size + 1);
	}
}

static void ring_empties_before_the_engine_is_done(void **state)
{
	u32 enable = VIRGE_IRQ_ENABLE(VIRGE_IRQ_CMD_DMA_DONE | VIRGE_IRQ_ENGINE_DONE);

	card_start("virge");
	prepare_fill();
	card_write(VIRGE_SUBSYS, enable);
	submit_fill();
	/* Idle alone is no fence. */
	assert_int_equal(card_read(VIRGE_SUBSYS), IDLE);
	assert_int_equal(card_read(VIRGE_DMA_READ), 0);

	card_advance(10000);
	assert_int_equal(card_read(VIRGE_DMA_READ), 8);
	assert_int_equal(card_read(VIRGE_SUBSYS), 16 << 8 | VIRGE_IRQ_CMD_DMA_DONE);
	assert_true(card.irq);
	card_write(VIRGE_SUBSYS, enable | VIRGE_IRQ_CMD_DMA_DONE);
	assert_false(card.irq);

	card_advance(MODEL_NEVER);
	assert_int_equal(card_read(VIRGE_SUBSYS), IDLE | VIRGE_IRQ_ENGINE_DONE);
	assert_true(card.irq);
	assert_true(card_flip("lose_irq", "1"));
	assert_false(card.irq);
	assert_true(card_flip("lose_irq", "0"));
	assert_true(card.irq);
	card_cr(VIRGE_CR_COMPAT1, 0);
	assert_false(card.irq);
}

static void ring_misuse_is_a_fault(void **state)
{
	card_start("virge");
	card_write(VIRGE_DMA_BASE, (CARD_BUS + 0x1000) | VIRGE_DMA_BASE_64K);
	card_expect_fault("misaligned");

	start_ring(0, 0);
	card_write(VIRGE_DMA_WRITE, VIRGE_DMA_WRITE_COMMIT | 4);
	card_write(VIRGE_FOG_COLOR, 0);
	card_expect_fault("while the ring runs");
	card_advance(MODEL_NEVER);
	card_expect_fault("master abort");

	reset(VIRGE_CR_ENGINE);
	card.bus[0] = VIRGE_PACKET(VIRGE_ROWS, 2);
	start_ring(CARD_BUS, 0);
	card_set(VIRGE_DMA_WRITE, VIRGE_DMA_WRITE_COMMIT | 4);
	card_expect_fault("unknown registers");
}

static void broken_dma_stops_the_ring_without_a_fault(void **state)
{
	card_start("virge:dma=broken");
	prepare_fill();
	submit_fill();
	card_advance(MODEL_NEVER);
	assert_int_equal(card_read(VIRGE_DMA_READ), 0);
	assert_int_equal(card.vram[0], 0);
}

static void broken_interrupt_latches_but_never_arrives(void **state)
{
	card_start("virge:irq=broken");
	prepare_fill();
	card_write(VIRGE_SUBSYS, VIRGE_IRQ_ENABLE(VIRGE_IRQ_ENGINE_DONE));
	submit_fill();
	card_advance(MODEL_NEVER);
	assert_true(card_read(VIRGE_SUBSYS) & VIRGE_IRQ_ENGINE_DONE);
	assert_false(card.irq);
}

static void only_a_reset_cures_a_failure(void **state)
{
	static const char *const failures[] = { "hang", "stuck_fifo" };

	card_start("virge:variant=vx");
	for (size_t i = 0; i < ARRAY_SIZE(failures); i++) {
		prepare_fill();
		assert_true(card_flip(failures[i], "1"));
		submit_fill();
		assert_true(card_advance(MODEL_NEVER) == MODEL_NEVER);
		reset(VIRGE_CR_ENGINE);
		assert_false(card_read(VIRGE_SUBSYS) & VIRGE_STATUS_IDLE);
		assert_int_equal(card.vram[0], 0);

		reset(VIRGE_CR_VX_ENGINE);
		assert_int_equal(card_read(VIRGE_SUBSYS), IDLE);
		assert_int_not_equal(card_read(VIRGE_STRIDE), 2048 << 16);
		prepare_fill();
		card_set(VIRGE_CMD, FILL);
		assert_int_equal(card.vram[0], BLUE);
	}
}

static void reset_must_be_finished(void **state)
{
	card_start("virge");
	card_write(VIRGE_SUBSYS, VIRGE_SUBSYS_ENGINE_RESET);
	card_write(VIRGE_FOG_COLOR, 0);
	card_expect_fault("during a reset");
	card_write(VIRGE_SUBSYS, VIRGE_SUBSYS_ENGINE_ON);

	card_cr(VIRGE_CR_ENGINE, VIRGE_CR_ENGINE_RESET);
	card_cr(VIRGE_CR_ENGINE, 0);
	card_write(VIRGE_FOG_COLOR, 0);
	card_expect_fault("not restored");
}

static void the_trio_flickers_idle_and_is_never_done(void **state)
{
	card_start("virge:variant=trio3d2x");
	card_write(VIRGE_SUBSYS, VIRGE_IRQ_ENABLE(VIRGE_IRQ_ENGINE_DONE));
	card_write(VIRGE_CMD, VIRGE_CMD_3D | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_NOP));
	assert_true(card_read(VIRGE_SUBSYS) & VIRGE_STATUS_IDLE);
	assert_false(card_read(VIRGE_SUBSYS) & VIRGE_STATUS_IDLE);
	card_advance(MODEL_NEVER);
	assert_true(card_read(VIRGE_SUBSYS) & VIRGE_STATUS_IDLE);
	assert_false(card.irq);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(wrong_specs_are_explained, card_off),
		cmocka_unit_test_teardown(the_trio_flickers_idle_and_is_never_done, card_off),
		cmocka_unit_test_teardown(variants_identify_themselves, card_off),
		cmocka_unit_test_teardown(powers_up_dirty_and_off, card_off),
		cmocka_unit_test_teardown(unknown_accesses_are_faults, card_off),
		cmocka_unit_test_teardown(drawing_takes_time_and_fills_the_fifo, card_off),
		cmocka_unit_test_teardown(auto_execute_waits_for_the_rows, card_off),
		cmocka_unit_test_teardown(ring_wraps_in_mid_packet, card_off),
		cmocka_unit_test_teardown(ring_empties_before_the_engine_is_done, card_off),
		cmocka_unit_test_teardown(ring_misuse_is_a_fault, card_off),
		cmocka_unit_test_teardown(broken_dma_stops_the_ring_without_a_fault, card_off),
		cmocka_unit_test_teardown(broken_interrupt_latches_but_never_arrives, card_off),
		cmocka_unit_test_teardown(only_a_reset_cures_a_failure, card_off),
		cmocka_unit_test_teardown(reset_must_be_finished, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
