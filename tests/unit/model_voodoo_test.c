// SPDX-License-Identifier: MIT
/* The Voodoo's model, by its registers alone, against values worked out by hand. */

#include "chips/voodoo/voodoo_dac_regs.h"
#include "chips/voodoo/voodoo_regs.h"
#include "model_card.h"

#define RUNNING		(VOODOO_INIT1_LFB_READS | VOODOO_INIT1_CLOCK_16BPP | 10 << 4)
#define LAYOUT		(150 << 11)
#define OWN_565		(VOODOO_TEXEL_565 << 8 | VOODOO_COMBINE_LOCAL << 12 | \
			 VOODOO_COMBINE_LOCAL << 21)

static u32 get(u32 offset)
{
	return card.model->ops->read(card.model, 0, offset, 4);
}

static void set(u32 offset, u32 value)
{
	card.model->ops->write(card.model, 0, offset, 4, value);
}

static u32 pixel(u32 x, u32 y)
{
	return card.model->ops->read(card.model, 0, VOODOO_LFB_AT(x, y), 2);
}

/* Laid out for 640x480, with the top left corner black. */
static int power_on(void **state)
{
	card_power("voodoo:memory=2");
	card.model->ops->config_write(card.model, VOODOO_CFG_ENABLE, 4,
				      VOODOO_ENABLE_INIT | VOODOO_ENABLE_FIFO);
	set(VOODOO_INIT1, RUNNING | VOODOO_INIT1_VIDEO_RESET);
	set(VOODOO_INIT2, LAYOUT);
	set(VOODOO_TEX_INIT0, VOODOO_TEX_INIT0_DEFAULT);
	set(VOODOO_TEX_INIT1, 0);
	set(VOODOO_INIT0, VOODOO_INIT0_DEFAULT | VOODOO_INIT0_RESET);
	set(VOODOO_INIT0, VOODOO_INIT0_DEFAULT);
	set(VOODOO_MODE, VOODOO_MODE_WRITE_COLOR);
	for (u32 i = 0; i < 64; i++)
		set(VOODOO_LFB_AT(i % 8 * 2, i / 8), 0);
	for (u32 reg = VOODOO_VERTICES; reg < VOODOO_TRIANGLE; reg += 4)
		set(reg, 0);

	return 0;
}

/* A right angle at @corner, both ways, with sides of @side. Both count sixteenths. */
static void triangle(u32 corner, u32 side)
{
	for (u32 i = 0; i < 6; i++)
		set(VOODOO_VERTICES + 4 * i, corner + (i == 2 || i == 5 ? side : 0));
	set(VOODOO_TRIANGLE, 0);
}

static void top_and_left_edges_own_their_centres(void **state)
{
	set(VOODOO_START(VOODOO_BLUE), 255 << 12);
	triangle(24, 64);
	for (u32 y = 0; y < 8; y++)
		for (u32 x = 0; x < 8; x++)
			assert_int_equal(pixel(x, y), x >= 1 && y >= 1 && x + y < 6 ? 31 : 0);
}

static void iterators_wrap_a_step_past_their_ends(void **state)
{
	set(VOODOO_START(VOODOO_BLUE), 255 << 12);
	set(VOODOO_DX(VOODOO_BLUE), 1 << 12);
	set(VOODOO_DX(VOODOO_RED), -4096);
	triangle(0, 128);
	assert_int_equal(pixel(1, 0), 0x001f);
	assert_int_equal(pixel(2, 0), 0xf800);
}

static void subpixel_correction_adds_up(void **state)
{
	set(VOODOO_PATH, VOODOO_PATH_SUBPIXEL);
	set(VOODOO_DX(VOODOO_BLUE), 32 << 12);
	for (u32 round = 1; round <= 2; round++) {
		triangle(0, 128);
		assert_int_equal(pixel(0, 0), round * 16 / 8);
	}
}

/* Levels 7 and 8 are red and blue, and a pixel spans 2^7.5 texels of level 0. */
static void level_follows_gradient_bias_and_dither(void **state)
{
	u32 blue = 0;

	set(VOODOO_NOP, 0);
	set(VOODOO_PATH, VOODOO_PATH_TEXTURE | VOODOO_PATH_OTHER_TEXEL);
	set(VOODOO_TEX_MODE, OWN_565);
	set(VOODOO_TEX_LOD, 28 | 32 << 6);
	set(VOODOO_TEX_BASE, 0);
	set(VOODOO_TEXELS | 7 << 17, 0xf800f800);
	set(VOODOO_TEXELS | 7 << 17 | 1 << 9, 0xf800f800);
	set(VOODOO_TEXELS | 8 << 17, 0x001f);
	set(VOODOO_DX(VOODOO_S), 182 << 18);

	for (u32 bias = 0; bias < 4; bias++) {
		set(VOODOO_TEX_LOD, 28 | 32 << 6 | (3 - bias) << 12);
		triangle(0, 256);
		assert_int_equal(pixel(0, 0), bias < 2 ? 0x001f : 0xf800);
	}

	set(VOODOO_TEX_MODE, OWN_565 | VOODOO_TEX_LOD_DITHER);
	triangle(0, 256);
	for (u32 i = 0; i < 16; i++)
		blue += pixel(i % 4, i / 4) == 0x001f;
	assert_int_equal(blue, 8);
}

static void careless_drivers_are_reported(void **state)
{
	set(VOODOO_TMU(0) + VOODOO_TEX_BASE, 0);
	card_expect_fault("other chips");
	set(VOODOO_SEPARATOR, 0);
	set(0x3fc, 0);
	card_expect_fault("unknown register");
	set(VOODOO_DAC, 0);
	card_expect_fault("while the memory runs");
	for (u32 path = VOODOO_PATH_TEXTURE, i = 0; i < 2; path = 0, i++) {
		set(VOODOO_PATH, path);
		card_expect_fault("without a no-op");
	}
	triangle(0, 700 * 16);
	card_expect_fault("outside the buffers");
}

static void units_are_reset_in_order(void **state)
{
	set(VOODOO_TEX_INIT1, VOODOO_TEX_INIT1_RESET);
	card_expect_fault("while texturing is enabled");
	set(VOODOO_INIT3, VOODOO_INIT3_NO_TEXTURES);
	set(VOODOO_TEX_INIT1, 0);
	card_expect_fault("before the second");

	set(VOODOO_INIT3, 0);
	set(VOODOO_NOP, 0);
	set(VOODOO_PATH, VOODOO_PATH_TEXTURE);
	triangle(0, 64);
	card_expect_fault("FBI was not reset");
}

static void a_wrong_sign_hangs_the_engine(void **state)
{
	triangle(0, 64);
	set(VOODOO_TRIANGLE, VOODOO_TRIANGLE_LEFT);
	card_advance(MODEL_NEVER);
	card_expect_fault("never ends");
	assert_true(get(VOODOO_STATUS) & VOODOO_STATUS_BUSY);
}

static void a_hang_fills_the_fifo_to_its_mark(void **state)
{
	assert_true(card_flip("hang", "1"));
	triangle(0, 64);
	for (u32 room = VOODOO_FIFO_DEPTH; room > 16; room--) {
		assert_int_equal(get(VOODOO_STATUS), VOODOO_STATUS_BUSY | room);
		set(VOODOO_NOP, 0);
	}
	set(VOODOO_NOP, 0);
	card_expect_fault("locks up");

	set(VOODOO_INIT0, VOODOO_INIT0_RESET | VOODOO_INIT0_FIFO_RESET);
	set(VOODOO_INIT0, 0);
	triangle(0, 64);
	card_advance(MODEL_NEVER);
	assert_int_equal(get(VOODOO_STATUS), VOODOO_FIFO_DEPTH);
}

/* 14.318 MHz * 127 / 9 / 8 is 25.26 MHz. */
static void start_video(void)
{
	static const u32 dac[] = { 0x650, 0x400, 0x500 | 125, 0x500 | 3 << 5 | 7, 0x40e, 0x520 };

	set(VOODOO_INIT0, VOODOO_INIT0_RESET);
	for (size_t i = 0; i < ARRAY_SIZE(dac); i++)
		set(VOODOO_DAC, dac[i]);
	set(VOODOO_HSYNC, 703 << 16 | 95);
	set(VOODOO_VSYNC, 523 << 16 | 2);
	set(VOODOO_BACK_PORCH, 33 << 16 | 46);
	set(VOODOO_DIMENSIONS, 480 << 16 | 639);
	set(VOODOO_INIT0, VOODOO_INIT0_SWITCH);
	card.model->ops->config_write(card.model, VOODOO_CFG_VIDEO_CLOCK_ON, 4, 0);
	set(VOODOO_INIT1, RUNNING | VOODOO_INIT1_OUTPUTS);
}

static void a_swap_waits_for_the_sync(void **state)
{
	static u32 picture[640 * 480];
	struct model_screen screen;

	assert_false(card_scanout(&screen, NULL));
	start_video();
	set(VOODOO_LFB_MODE, FIELD_PREP(VOODOO_LFB_WRITE, VOODOO_BACK));
	set(VOODOO_LFB_AT(638, 479), 0x07e0 << 16);
	get(VOODOO_STATUS);
	set(VOODOO_SWAP, VOODOO_SWAP_AT_SYNC);

	card_advance(16000000);
	assert_in_range(get(VOODOO_LINE), 505, 507);
	assert_true(card_scanout(&screen, picture));
	assert_in_range(screen.refresh_millihz, 60120, 60145);
	assert_int_not_equal(picture[640 * 480 - 1], 0x00ff00);

	card_advance(1000000);
	assert_true(card_scanout(&screen, picture));
	assert_int_equal(picture[640 * 480 - 1], 0x00ff00);
	assert_int_equal(FIELD_GET(VOODOO_STATUS_FRONT, get(VOODOO_STATUS)), 1);

	set(VOODOO_INIT0, 0);
	assert_false(card_scanout(&screen, NULL));
}

static void a_swap_needs_video_and_reads(void **state)
{
	get(VOODOO_STATUS);
	set(VOODOO_SWAP, 0);
	card_expect_fault("video is stopped");
	set(VOODOO_NOP, 0);
	card_expect_fault("read of the status");

	start_video();
	set(VOODOO_SWAP, 0);
	card_expect_fault("read of the status");
}

int main(void)
{
	struct CMUnitTest tests[] = {
		cmocka_unit_test(top_and_left_edges_own_their_centres),
		cmocka_unit_test(iterators_wrap_a_step_past_their_ends),
		cmocka_unit_test(subpixel_correction_adds_up),
		cmocka_unit_test(level_follows_gradient_bias_and_dither),
		cmocka_unit_test(careless_drivers_are_reported),
		cmocka_unit_test(units_are_reset_in_order),
		cmocka_unit_test(a_wrong_sign_hangs_the_engine),
		cmocka_unit_test(a_hang_fills_the_fifo_to_its_mark),
		cmocka_unit_test(a_swap_waits_for_the_sync),
		cmocka_unit_test(a_swap_needs_video_and_reads),
	};

	for (size_t i = 0; i < ARRAY_SIZE(tests); i++) {
		tests[i].setup_func = power_on;
		tests[i].teardown_func = card_off;
	}

	return cmocka_run_group_tests(tests, NULL, NULL);
}
