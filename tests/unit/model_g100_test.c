// SPDX-License-Identifier: MIT
/* The G100 model: edges, pixels, DMA, failures, and what it will not forgive. */

#include "chips/g100/g100_dac_regs.h"
#include "g100_stream.h"
#include "model_card.h"
#include "models/pixel.h"
#include "winsys/sim.h"

#define CHANNEL(value)	((value) << G100_FRACTION_BITS)
#define TEXEL		(BIT(G100_ST_BITS) / 32)
#define RED		0xf800

static u32 get(u32 reg)
{
	return card.model->ops->read(card.model, G100_BAR_MMIO, reg, 4);
}

static void set(u32 reg, u32 value)
{
	card.model->ops->write(card.model, G100_BAR_MMIO, reg, 4, value);
}

static u8 *at(int bo, int index)
{
	return card.vram + job.bos[bo].address + (ptrdiff_t)index * 2;
}

static u32 pixel(int x, int y)
{
	return pixel_load(at(JOB_COLOR, 64 * y + x), 2);
}

/* A black target, texels that hold their index, and all set for a red rectangle. */
static void start(const char *spec)
{
	card_power(spec);
	sim_g100.wake(card.model);
	g100_begin_without(0);
	memset(at(JOB_COLOR, 0), 0, job.bos[JOB_COLOR].size);
	for (int i = 0; i < 32 * 32; i++)
		pixel_store(at(JOB_TEXTURE, i), 2, i);

	g100_put(G100_DWGCTL, G100_SHADED);
	g100_put(G100_R_START, CHANNEL(255));
	g100_put(G100_FXBNDRY, 64 << 16);
}

static void draw(u32 rows)
{
	g100_put(GO, rows);
	assert_int_equal(g100_check(), 0);
	sim_g100.run(card.model, job.patched, job.check.length);
	card_advance(MODEL_NEVER);
}

static int drawn_in_row(int y)
{
	int count = 0;

	for (int x = 0; x < 64; x++)
		count += !!pixel(x, y);

	return count;
}

/* The manual's terms for an edge that goes 3 across in 8 rows. */
static void edges_step_and_a_second_trapezoid_carries_on(void **state)
{
	start("g100");
	g100_put4(G100_PACKET(G100_LEFT_RISE, G100_LEFT_ERROR, G100_LEFT_RUN, G100_R_DX), 8, -3, -3,
		  -CHANNEL(8));
	g100_put(GO, 4);
	draw(5);

	for (int y = 0; y < 9; y++) {
		int left = (3 * y + 7) / 8;

		assert_int_equal(drawn_in_row(y), 31 - left);
		assert_int_equal(pixel(left, y) >> 11, 31 - left);
	}
	assert_int_equal(drawn_in_row(9), 0);
}

static void edge_terms_have_18_bits(void **state)
{
	start("g100");
	g100_put4(G100_PACKET(G100_RIGHT_RISE, G100_RIGHT_ERROR, G100_FXRIGHT, G100_PAD),
		  BIT(18) + 1, BIT(18) - 5, 10, 0);
	draw(2);
	assert_int_equal(drawn_in_row(0), 10);
	assert_int_equal(drawn_in_row(1), 15);
}

static void each_set_of_stipples_covers_every_pixel_once(void **state)
{
	for (u32 first = G100_STIPPLE_HALVES; first < G100_STIPPLE_NONE; first = 2 * first + 1) {
		int layers[4][4] = { 0 };

		for (u32 mask = first; mask <= 2 * first; mask++) {
			start("g100:memory=2");
			g100_put(G100_DWGCTL, G100_SHADED | FIELD_PREP(G100_DWG_STIPPLE, mask));
			draw(4);
			for (int i = 0; i < 16; i++)
				layers[i / 4][i % 4] += pixel(i % 4, i / 4) == RED;
		}
		for (int i = 0; i < 16; i++)
			assert_int_equal(layers[i / 4][i % 4], 1);
	}
}

static void alpha_decides_how_many_pixels_show(void **state)
{
	for (u32 alpha = 8; alpha < 256; alpha += 48) {
		int count = 0;

		start("g100:memory=2");
		g100_put4(G100_PACKET(G100_DWGCTL, G100_T_START, G100_Q_START, G100_A_START),
			  G100_TEXTURED, TEXEL, BIT(G100_Q_BITS), CHANNEL(alpha));
		g100_put(G100_ALPHACTRL, G100_ALPHA_FIXED | G100_ALPHA_STIPPLE |
					 FIELD_PREP(G100_ALPHA_SOURCE, G100_ALPHA_VERTEX));
		draw(4);
		for (int y = 0; y < 4; y++)
			count += drawn_in_row(y);
		assert_int_equal(count, 16 * (alpha / 16 + 1));
	}
}

static void texels_are_divided_wrapped_and_clamped(void **state)
{
	static const struct {
		const char *spec;
		u32 control, expected[4];
	} cases[] = {
		{ "g100", 0, { 30, 31, 0, 1 } },
		{ "g100", G100_TEX_CLAMP_S, { 0, 0, 0, 1 } },
		{ "g100", G100_TEX_AFFINE, { 29, 31, 1, 3 } },
		{ "g100:negative=zero", 0, { 31, 0, 0, 1 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(cases[i].spec);
		g100_put4(G100_PACKET(G100_DWGCTL, G100_S_START, G100_S_DX, G100_Q_START),
			  G100_TEXTURED, -3 * TEXEL + 1, 2 * TEXEL, 2 * BIT(G100_Q_BITS));
		g100_put(G100_TEXCTL, G100_TEXELS | cases[i].control);
		draw(1);
		for (int x = 0; x < 4; x++)
			assert_int_equal(pixel(x, 0), cases[i].expected[x]);
	}
}

/* The model is the judge of the checker's proofs. */
static void accepted_parameters_touch_only_their_buffers(void **state)
{
	static const u16 regs[] = {
		G100_SGN, G100_LEFT_RISE, G100_LEFT_ERROR, G100_LEFT_RUN, G100_RIGHT_RISE,
		G100_RIGHT_ERROR, G100_RIGHT_RUN, G100_FXLEFT, G100_FXRIGHT, G100_YDST, G100_Z_DX,
		G100_S_START, G100_S_DX, G100_T_START, G100_T_DY, G100_Q_START, G100_Q_DX,
	};
	static u8 before[0x10000];
	bool drew = false;

	start("g100:memory=2");
	memcpy(before, card.vram, sizeof(before));
	random_seed(1);
	for (int round = 0; round < 1000; round++) {
		g100_begin_without(0);
		g100_put(G100_TEXFILTER, round & 1 ? G100_FILTER_BILINEAR : 0);
		for (size_t i = 0; i < ARRAY_SIZE(regs); i++)
			g100_put(regs[i], (s32)random_below(UINT32_MAX) >> random_below(32));
		draw(random_below(80));
	}

	for (u32 i = 0; i < sizeof(before); i++) {
		bool inside = i - job.bos[JOB_COLOR].address < job.bos[JOB_COLOR].size ||
			      i - job.bos[JOB_DEPTH].address < job.bos[JOB_DEPTH].size;

		assert_true(inside || card.vram[i] == before[i]);
		drew |= card.vram[i] != before[i];
	}
	assert_true(drew);
}

static void start_dma(void)
{
	g100_put(GO, 1);
	assert_int_equal(g100_check(), 0);
	memcpy(card.bus, job.patched, sizeof(job.patched));
	card.bus[job.check.length] = G100_PACKET(G100_PAD, G100_SOFTRAP, GO, GO);
	card.bus[job.check.length + 3] = 1;

	set(G100_IEN, G100_IRQ_TRAP);
	set(G100_PRIMADDRESS, CARD_BUS);
	set(G100_PRIMEND, CARD_BUS + 4 * (job.check.length + 2 * G100_PACKET_WORDS));
}

static void dma_takes_time_and_ends_at_its_trap(void **state)
{
	start("g100");
	start_dma();
	assert_int_equal(get(G100_STATUS) & (G100_IRQ_TRAP | G100_STATUS_DMA_DONE), 0);
	assert_int_equal(pixel(0, 0), 0);

	card_advance(MODEL_NEVER);
	assert_int_equal(get(G100_STATUS), G100_IRQ_TRAP | G100_STATUS_DMA_DONE);
	assert_int_equal(pixel(0, 0), RED);
	assert_int_equal(pixel(0, 1), 0);
	assert_true(card.irq);
	set(G100_ICLEAR, G100_IRQ_TRAP);
	assert_false(card.irq);
}

static void a_hang_lasts_until_a_long_enough_reset(void **state)
{
	start("g100");
	assert_true(card_flip("hang", "1"));
	start_dma();
	card_advance(MODEL_NEVER);
	assert_int_equal(get(G100_STATUS) & (G100_IRQ_TRAP | G100_STATUS_BUSY), G100_STATUS_BUSY);

	set(G100_RST, G100_RST_SOFT);
	set(G100_RST, 0);
	card_expect_fault("too briefly");
	assert_int_equal(get(G100_STATUS), G100_STATUS_DMA_DONE);
	assert_int_equal(get(G100_FIFOSTATUS), G100_FIFO_EMPTY | G100_FIFO_DEPTH);
}

static void a_drivers_mistakes_are_faults(void **state)
{
	start("g100");
	set(G100_SECADDRESS, 0);
	card_expect_fault("unknown register");
	set(G100_PRIMADDRESS, CARD_BUS);
	set(G100_PRIMEND, CARD_BUS + 16);
	card_expect_fault("whole packets");

	assert_true(card_flip("stuck_fifo", "1"));
	for (int i = 0; i < G100_FIFO_DEPTH; i++)
		set(G100_PAD, 0);
	assert_string_equal(card.fault, "");
	set(G100_PAD, 0);
	card_expect_fault("overrun");

	start("g100");
	card.model->ops->config_write(card.model, G100_OPTION, 4, 0);
	draw(1);
	card_expect_fault("before memory is started");
	card.model->ops->config_write(card.model, G100_OPTION, 4, G100_OPTION_CLOCK_OFF);
	get(G100_STATUS);
	card_expect_fault("system clock");
}

static void the_plane_mask_is_set_just_before_the_memory_reset(void **state)
{
	start("g100");
	set(G100_PLANE_MASK, UINT32_MAX);
	draw(1);
	card_expect_fault("before memory is started");

	card_power("g100");
	set(G100_MACCESS, G100_MACCESS_MEMORY_RESET);
	card.model->ops->config_write(card.model, G100_OPTION, 4, G100_OPTION_REFRESH);
	draw(1);
	card_expect_fault("plane mask");
}

static void the_checker_adds_the_bit_that_maccess_needs(void **state)
{
	start("g100");
	draw(1);
	assert_int_equal(pixel(0, 0), RED);
	set(G100_MACCESS, G100_PLAIN);
	set(GO, 1);
	card_advance(MODEL_NEVER);
	card_expect_fault("bit 14");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(edges_step_and_a_second_trapezoid_carries_on, card_off),
		cmocka_unit_test_teardown(edge_terms_have_18_bits, card_off),
		cmocka_unit_test_teardown(each_set_of_stipples_covers_every_pixel_once, card_off),
		cmocka_unit_test_teardown(alpha_decides_how_many_pixels_show, card_off),
		cmocka_unit_test_teardown(texels_are_divided_wrapped_and_clamped, card_off),
		cmocka_unit_test_teardown(accepted_parameters_touch_only_their_buffers, card_off),
		cmocka_unit_test_teardown(dma_takes_time_and_ends_at_its_trap, card_off),
		cmocka_unit_test_teardown(a_hang_lasts_until_a_long_enough_reset, card_off),
		cmocka_unit_test_teardown(the_plane_mask_is_set_just_before_the_memory_reset,
					  card_off),
		cmocka_unit_test_teardown(the_checker_adds_the_bit_that_maccess_needs, card_off),
		cmocka_unit_test_teardown(a_drivers_mistakes_are_faults, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
