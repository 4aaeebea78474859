// SPDX-License-Identifier: MIT
/* The Radeon models' CRTC and pixel clock. */
#include "model_radeon.h"

static void set_pll(u32 index, u32 value)
{
	radeon_put(RADEON_CLOCK_CNTL_INDEX, index | RADEON_PLL_WRITE | RADEON_PLL_DIV_SELECT);
	radeon_put(RADEON_CLOCK_CNTL_DATA, value);
}

/* 640x480 in RGB565, at 27 MHz * 112 / 15 / 8. */
static void show(const char *spec)
{
	radeon_start(spec);
	set_pll(RADEON_PPLL_REF_DIV, 15);
	set_pll(RADEON_PPLL_DIV(3), 112 | FIELD_PREP(RADEON_PPLL_POST, 3));
	set_pll(RADEON_PPLL_CNTL, 0);
	set_pll(RADEON_VCLK_ECP_CNTL, RADEON_VCLK_FROM_PLL);
	radeon_put(RADEON_CRTC_H_TOTAL_DISP, 79 << 16 | 99);
	radeon_put(RADEON_CRTC_V_TOTAL_DISP, 479 << 16 | 524);
	radeon_put(RADEON_CRTC_PITCH, 80);
	radeon_put(RADEON_CRTC_EXT_CNTL, RADEON_CRT_ON);
	radeon_put(RADEON_DAC_CNTL, RADEON_DAC_MASK | RADEON_DAC_8BIT);
	radeon_put(RADEON_DAC_MACRO_CNTL, 0);
	for (u32 i = 0; i < 256; i++)
		radeon_put(RADEON_PALETTE_30_DATA, i << 22 | (255 - i) << 12 | i << 2);
	radeon_put(RADEON_CRTC_GEN_CNTL, RADEON_CRTC_EXTENDED | RADEON_CRTC_ON |
		   FIELD_PREP(RADEON_CRTC_FORMAT, RADEON_FORMAT_565));
}

ON_BOTH_CHIPS(the_crtc_flips_at_vblank)
{
	static u32 pixels[640 * 480];
	struct model_screen screen;
	u64 wait;

	show(spec);
	((u16 *)card.vram)[641] = 0xf801;
	radeon_put(RADEON_GEN_INT_CNTL, RADEON_INT_VBLANK);
	radeon_put(RADEON_CRTC_OFFSET, 2 * 640);
	wait = card_advance(0);
	card_advance(wait - 1);
	assert_true(card_scanout(&screen, pixels));
	assert_int_equal(screen.width * 1000 + screen.height, 640480);
	assert_int_equal(screen.refresh_millihz, 60000);
	assert_int_equal(pixels[641], 0xf8ff08);
	assert_false(card.irq);

	card_advance(1);
	assert_true(card.irq);
	assert_int_equal(radeon_get(RADEON_CRTC_STATUS), RADEON_IN_VBLANK | RADEON_VBLANK_SEEN);
	assert_true(card_scanout(&screen, pixels));
	assert_int_equal(pixels[1], 0xf8ff08);
}

ON_BOTH_CHIPS(the_clock_locks_only_in_its_range)
{
	struct model_screen screen;

	show(spec);
	/* The same pixel clock from an oscillator of half the speed. */
	set_pll(RADEON_PPLL_CNTL, RADEON_PPLL_ATOMIC);
	set_pll(RADEON_PPLL_DIV(3), 56 | FIELD_PREP(RADEON_PPLL_POST, 2));
	assert_true(card_scanout(&screen, NULL));
	set_pll(RADEON_PPLL_REF_DIV, 15 | RADEON_PPLL_UPDATE);
	assert_false(card_scanout(&screen, NULL));
}

static void the_pll_has_its_errata(void **state)
{
	radeon_start("r100:variant=rv100");
	set_pll(RADEON_HTOTAL_CNTL, 1);
	card_advance(5000000);
	set_pll(RADEON_HTOTAL_CNTL, 2);
	assert_string_equal(card.fault, "");
	set_pll(RADEON_HTOTAL_CNTL, 3);
	card_expect_fault("no delay");

	radeon_start("r100:variant=rv200");
	radeon_put(RADEON_CLOCK_CNTL_INDEX, RADEON_PPLL_REF_DIV);
	assert_int_not_equal(radeon_get(RADEON_CLOCK_CNTL_DATA), 0x3c);
	assert_int_equal(radeon_get(RADEON_CLOCK_CNTL_DATA), 0x3c);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(the_crtc_flips_at_vblank, card_off),
		cmocka_unit_test_teardown(the_clock_locks_only_in_its_range, card_off),
		cmocka_unit_test_teardown(the_pll_has_its_errata, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
