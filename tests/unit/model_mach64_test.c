// SPDX-License-Identifier: MIT
/* The Rage models as devices: FIFO, bus master, interrupts, reset, rectangles and display. */

#include "ragepro_card.h"

#define DESCRIPTORS	(RAGEPRO_TABLE_SIZE / RAGEPRO_DESCRIPTOR_SIZE)
#define WORDS		(RAGEPRO_TABLE_SIZE / 4)
#define INT_LIST_END	BIT(25)

static bool active(void)
{
	return mach64_card_read(MACH64_GUI_STAT) & MACH64_GUI_ACTIVE;
}

static void write_byte(u32 at, u8 value)
{
	card.model->ops->write(card.model, MACH64_BAR_REGS, at, 1, value);
}

static void reset(void)
{
	mach64_card_set(MACH64_GEN_TEST_CNTL, 0);
	mach64_card_set(MACH64_GEN_TEST_CNTL, MACH64_ENGINE_ON);
}

static void registers_have_three_addresses(void **state)
{
	const struct model_ops *ops;

	mach64_card_start("rage2c");
	ops = card.model->ops;
	mach64_card_set(MACH64_OVR_CLR, 0x123456);
	assert_int_equal(ops->read(card.model, MACH64_BAR_PORTS, 0x41, 1), 0x34);
	assert_int_equal(ops->read(card.model, 0, MACH64_WINDOW_ALIAS + MACH64_OVR_CLR, 4),
			 0x123456);

	mach64_card_set(MACH64_BUS_CNTL, MACH64_BUS_NO_ALIAS);
	ops->read(card.model, 0, MACH64_WINDOW_ALIAS + MACH64_OVR_CLR, 4);
	card_expect_fault("unknown");
}

static void block_1_needs_a_pro_and_its_switch(void **state)
{
	mach64_card_start("rage2c");
	mach64_card_set(RAGEPRO_SETUP_CNTL, 0);
	card_expect_fault("unknown");

	mach64_card_start("ragepro");
	mach64_card_set(RAGEPRO_SETUP_CNTL, 5);
	assert_int_equal(mach64_card_read(RAGEPRO_SETUP_CNTL), 5);
	mach64_card_set(MACH64_BUS_CNTL, 0);
	mach64_card_set(RAGEPRO_SETUP_CNTL, 0);
	card_expect_fault("unknown");
}

static void a_hang_fills_the_fifo_until_a_reset(void **state)
{
	pro_start(MACH64_FORMAT_565);
	assert_true(card_flip("hang", "1"));
	mach64_card_set(RAGEPRO_ONE_OVER_AREA, 0);
	for (int i = 0; i < MACH64_FIFO_DEPTH; i++) {
		assert_int_equal(mach64_card_read(MACH64_FIFO_STAT), BIT(i) - 1);
		mach64_card_set(MACH64_Z_CNTL, 0);
	}
	assert_true(active());
	mach64_card_set(MACH64_Z_CNTL, 0);
	card_expect_fault("overrun");

	reset();
	assert_false(active());
	mach64_card_set(RAGEPRO_ONE_OVER_AREA, 0);
	card_expect_fault("not set up");
}

static void describe(unsigned int index, unsigned int word, u32 command)
{
	u32 *descriptor = &card.bus[(size_t)index * 4];

	descriptor[0] = RAGEPRO_DMA_TARGET;
	descriptor[1] = CARD_BUS + (WORDS + word) * 4;
	descriptor[2] = RAGEPRO_DMA_HOLD | command;
}

/* One packet, cut between the ring's last descriptor and its first. */
static void prepare_list(void)
{
	mach64_card_start("ragepro");
	card.bus[WORDS] = MACH64_PACKET(MACH64_PAT_REG0, 2);
	card.bus[WORDS + 1] = 11;
	card.bus[WORDS + 2] = 22;
	describe(DESCRIPTORS - 1, 0, 8);
	describe(0, 2, 4 | RAGEPRO_DMA_LAST);
	mach64_card_set(MACH64_BUS_CNTL, MACH64_BUS_BLOCK1);
	mach64_card_set(MACH64_HW_DEBUG, MACH64_FIFO_SIZE_ON);
	mach64_card_set(RAGEPRO_GUI_CNTL, RAGEPRO_FIFO_128);
	mach64_card_set(RAGEPRO_BM_GUI_TABLE_CMD, CARD_BUS + RAGEPRO_TABLE_SIZE - 16);
	mach64_card_set(MACH64_SRC_CNTL, MACH64_SRC_BUS_MASTER);
}

static void the_bus_master_wraps_and_ends_in_silence(void **state)
{
	prepare_list();
	mach64_card_set(MACH64_CRTC_INT_CNTL, MACH64_INT_ENABLE(INT_LIST_END));
	mach64_card_write(MACH64_DST_HEIGHT_WIDTH, 0);
	assert_true(active());

	card_advance(MODEL_NEVER);
	assert_false(active());
	assert_int_equal(mach64_card_read(MACH64_PAT_REG0), 11);
	assert_int_equal(mach64_card_read(MACH64_PAT_REG1), 22);
	assert_int_equal(mach64_card_read(RAGEPRO_BM_GUI_TABLE), CARD_BUS + 16);
	assert_false(mach64_card_read(MACH64_CRTC_INT_CNTL) & INT_LIST_END);
	assert_false(card.irq);
}

static void expect_list_fault(const char *words)
{
	mach64_card_set(MACH64_DST_HEIGHT_WIDTH, 0);
	card_expect_fault(words);
	assert_true(active());
	prepare_list();
}

static void bad_lists_are_faults(void **state)
{
	prepare_list();
	card.bus[WORDS] = MACH64_PACKET(MACH64_BUS_CNTL, 2);
	expect_list_fault("unknown register");
	card.bus[WORDS] = MACH64_PACKET(MACH64_PAT_REG0, 3);
	expect_list_fault("ends in a packet");
	describe(0, 0, 4096);
	expect_list_fault("command");
	describe(0, CARD_BUS_SIZE, 4);
	expect_list_fault("master abort");
	mach64_card_set(RAGEPRO_GUI_CNTL, 0);
	expect_list_fault("GUI_CNTL");
	mach64_card_set(MACH64_HW_DEBUG, 0);
	expect_list_fault("HW_DEBUG");
	mach64_card_set(MACH64_BUS_CNTL, MACH64_BUS_BLOCK1 | MACH64_BUS_MASTER_OFF);
	expect_list_fault("BUS_CNTL");
}

static void reads_are_stale_until_the_cache_is_invalidated(void **state)
{
	pro_start(MACH64_FORMAT_565);
	pro_triangle((struct pro_vertex[]){ { 32, 0, .argb = ~0U }, { 0, 32, .argb = ~0U },
					    { 0, 0, .argb = ~0U } });
	memset(card.vram, 0, 32);
	mach64_card_write(RAGEPRO_ONE_OVER_AREA, mach64_card_read(RAGEPRO_ONE_OVER_AREA));
	card_advance(MODEL_NEVER);
	assert_int_equal(pro_pixel(0, 0), 0);
	assert_int_equal(pro_pixel(8, 0), 0xffff);

	mach64_card_write(MACH64_MEM_BUF_CNTL, MACH64_INVALIDATE_READS);
	assert_int_equal(pro_pixel(0, 0), 0xffff);
}

static void rectangle(u32 source, u32 x, u32 y, u32 width, u32 height)
{
	mach64_card_set(MACH64_DP_SRC, source);
	mach64_card_set(MACH64_DST_Y_X, x << 16 | y);
	mach64_card_set(MACH64_DST_HEIGHT_WIDTH, width << 16 | height);
}

static void glyphs_are_drawn_and_copied(void **state)
{
	static const char *const glyph[] = { "#.#", ".##" };

	pro_start(MACH64_FORMAT_565);
	mach64_card_set(MACH64_DP_FRGD_CLR, '#');
	rectangle(FIELD_PREP(MACH64_SRC_FORE, MACH64_SOURCE_FORE) |
		  FIELD_PREP(MACH64_SRC_MONO, MACH64_MONO_HOST), 0, 0, 3, 2);
	mach64_card_set(MACH64_HOST_DATA, 0x60a0);
	mach64_card_set(MACH64_SRC_OFF_PITCH, FIELD_PREP(MACH64_PITCH, PRO_WIDTH / 8));
	rectangle(FIELD_PREP(MACH64_SRC_FORE, MACH64_SOURCE_BLIT), 20, 10, 3, 2);
	for (unsigned int i = 0; i < 6; i++)
		assert_int_equal(pro_pixel(20 + i % 3, 10 + i / 3) ?: '.', glyph[i / 3][i % 3]);
}

static void write_pll(u8 index, u8 value)
{
	write_byte(MACH64_PLL_ADDR, FIELD_PREP(MACH64_PLL_INDEX, index) | MACH64_PLL_WRITE);
	write_byte(MACH64_PLL_DATA, value);
}

/* 2 * 14.318 MHz * 218 / 31 / 8 is 25.172 MHz, for 800 by 525 clocks. */
static void a_mode_shows_pixels_through_the_palette(void **state)
{
	u32 *pixels = test_malloc(sizeof(u32) * 640 * 480);
	struct model_screen screen;

	pro_start(MACH64_FORMAT_565);
	mach64_card_set(MACH64_CRTC_H_TOTAL_DISP, 79 << 16 | 99);
	mach64_card_set(MACH64_CRTC_V_TOTAL_DISP, 479 << 16 | 524);
	mach64_card_set(MACH64_CRTC_OFF_PITCH, FIELD_PREP(MACH64_PITCH, 80) | 1);
	mach64_card_set(MACH64_CRTC_GEN_CNTL, MACH64_CRTC_EXTENDED | MACH64_CRTC_ON |
			FIELD_PREP(MACH64_CRTC_FORMAT, MACH64_FORMAT_565));
	mach64_card_set(MACH64_DSP_CONFIG, 1);
	mach64_card_set(MACH64_DSP_ON_OFF, 1);
	write_pll(MACH64_PLL_VCLK_POST_DIV, 3);
	write_pll(MACH64_PLL_VCLK_FB_DIV(0), 218);
	assert_false(card_scanout(&screen, NULL));
	write_pll(MACH64_PLL_VCLK_CNTL, MACH64_VCLK_FROM_PLL);

	mach64_card_set(MACH64_DAC_CNTL, MACH64_DAC_8BIT);
	write_byte(MACH64_DAC_MASK, 255);
	write_byte(MACH64_DAC_WRITE_INDEX, 0);
	for (int i = 0; i < 3 * 256; i++)
		write_byte(MACH64_DAC_DATA, 255 - i / 3);
	card.vram[8] = 0x21;
	mach64_card_set(MACH64_CRTC_INT_CNTL, MACH64_INT_ENABLE(MACH64_INT_VBLANK));

	assert_true(card.irq);
	assert_true(card_scanout(&screen, pixels));
	assert_int_equal(screen.width, 640);
	assert_int_equal(screen.height, 480);
	assert_int_equal(screen.refresh_millihz, 59934);
	assert_int_equal(pixels[0], 0xfffbf7);
	test_free(pixels);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(registers_have_three_addresses, card_off),
		cmocka_unit_test_teardown(block_1_needs_a_pro_and_its_switch, card_off),
		cmocka_unit_test_teardown(a_hang_fills_the_fifo_until_a_reset, card_off),
		cmocka_unit_test_teardown(the_bus_master_wraps_and_ends_in_silence, card_off),
		cmocka_unit_test_teardown(bad_lists_are_faults, card_off),
		cmocka_unit_test_teardown(reads_are_stale_until_the_cache_is_invalidated, card_off),
		cmocka_unit_test_teardown(glyphs_are_drawn_and_copied, card_off),
		cmocka_unit_test_teardown(a_mode_shows_pixels_through_the_palette, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
