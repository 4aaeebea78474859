// SPDX-License-Identifier: MIT
/* The model's VGA core, PLL and monitor. */
#include "models/pixel.h"
#include "virge_card.h"

/* 800 by 525 pixels at 14.318 MHz * 42 / (3 << 3) = 25.0565 MHz. */
#define FRAME_NS	16762117
#define LINE_NS		31928

static struct model_screen screen;
static u32 pixels[640 * 480];

static bool scanout(void)
{
	return card_scanout(&screen, pixels);
}

/* Index and data in one access to the legacy ports, as s3fb does it. */
static void indexed(unsigned int port, u8 index, u8 value)
{
	card.model->ops->write(card.model, MODEL_VGA_PORTS, port, 2, value << 8 | index);
}

static void load_pll(void)
{
	indexed(0x3c4, 0x15, 0x20);
	indexed(0x3c4, 0x15, 0x00);
}

static void set_640x480(u8 color, unsigned int column_pixels, unsigned int cpp)
{
	const u8 crtc[][2] = {
		{ 0x38, 0x48 }, { 0x39, 0xa5 }, { 0x11, 0x0c }, { 0x31, 0x08 }, { 0x3a, 0x10 },
		{ 0x00, 800 / column_pixels - 5 }, { 0x01, 640 / column_pixels - 1 },
		{ 0x06, 0x0b }, { 0x07, 0x3e }, { 0x09, 0x40 }, { 0x10, 0xea }, { 0x12, 0xdf },
		{ 0x13, 80 * cpp & 0xff }, { 0x51, 80 * cpp >> 8 << 4 }, { 0x5d, 0 }, { 0x5e, 0 },
		{ 0x0c, 0 }, { 0x0d, 0 }, { 0x69, 0 }, { 0x67, color }, { 0x17, 0xe3 },
	};

	card.model->ops->write(card.model, MODEL_VGA_PORTS, 0x3c2, 1, 0x0f);
	card.model->ops->write(card.model, MODEL_VGA_PORTS, 0x3c0, 1, 0x20);
	for (size_t i = 0; i < ARRAY_SIZE(crtc); i++)
		indexed(0x3d4, crtc[i][0], crtc[i][1]);
	indexed(0x3c4, 0x01, 0x01);
	indexed(0x3c4, 0x08, 0x06);
	indexed(0x3c4, 0x12, 0x61);
	indexed(0x3c4, 0x13, 40);
	load_pll();
	card_advance(card_advance(0));
}

static void direct_color_modes(void **state)
{
	static const struct {
		const char *spec;
		u32 color, column_pixels, cpp, expected;
	} cases[] = {
		{ "virge", 0x30, 4, 2, 0x84849c },
		{ "virge:variant=dx", 0x50, 4, 2, 0xc6419c },
		{ "virge:variant=dx", 0xd0, 8, 4, 0x56c213 },
		{ "virge:variant=vx", 0x20, 8, 2, 0x84849c },
		{ "virge:variant=vx", 0xd0, 8, 3, 0x56c213 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		card_power(cases[i].spec);
		assert_false(scanout());
		set_640x480(cases[i].color, cases[i].column_pixels, cases[i].cpp);
		pixel_store(card.vram + (640 * 479 + 639) * cases[i].cpp, 4, 0x7856c213);
		assert_true(scanout());
		assert_int_equal(screen.width, 640);
		assert_int_equal(screen.height, 480);
		assert_int_equal(screen.refresh_millihz, 59658);
		assert_int_equal(pixels[640 * 479 + 639], cases[i].expected);
	}
}

static void palette_blanking_and_sync(void **state)
{
	card_start("virge");
	set_640x480(0, 8, 1);
	card_out(0x3c6, 0x0f);
	card_out(0x3c8, 7);
	card_out(0x3c9, 63);
	card_out(0x3c9, 32);
	card_out(0x3c9, 1);
	card.vram[0] = 0xf7;
	assert_true(scanout());
	assert_int_equal(pixels[0], 0xff8204);

	indexed(0x3c4, 0x01, 0x21);
	assert_true(scanout());
	assert_int_equal(pixels[0], 0);
	card_cr(VIRGE_CR_SYNC, VIRGE_CR_SYNC_V_OFF);
	assert_false(scanout());
}

static void pll_changes_when_loaded(void **state)
{
	card_start("virge");
	set_640x480(0, 8, 1);
	indexed(0x3c4, 0x13, 61);
	assert_true(scanout());
	assert_int_equal(screen.refresh_millihz, 59658);
	load_pll();
	assert_true(scanout());
	assert_int_equal(screen.refresh_millihz, 89487);

	/* 179 Hz is beyond the monitor. */
	indexed(0x3c4, 0x12, 0x41);
	load_pll();
	assert_false(scanout());
}

static void flips_wait_for_vertical_sync(void **state)
{
	card_start("virge");
	set_640x480(0xd0, 8, 4);
	pixel_store(card.vram, 4, 1);
	pixel_store(card.vram + 0x80408, 4, 2);
	card_cr(0x69, 2);
	card_cr(0x0c, 1);
	card_cr(0x0d, 2);
	assert_true(scanout());
	assert_int_equal(pixels[0], 1);
	assert_int_equal(card_advance(card_advance(0)), FRAME_NS);
	assert_true(scanout());
	assert_int_equal(pixels[0], 2);
}

static void vertical_sync_shows_and_interrupts(void **state)
{
	card_start("virge");
	set_640x480(0, 8, 1);
	assert_int_equal(card_read(VIRGE_SUBSYS) & VIRGE_IRQ_VSYNC, 0);
	card_write(VIRGE_SUBSYS, VIRGE_IRQ_ENABLE(VIRGE_IRQ_VSYNC));

	/* Sync is lines 490 and 491. */
	assert_int_equal(card_in(0x3da), 0x09);
	card_advance(2 * LINE_NS);
	assert_int_equal(card_in(0x3da), 0x01);
	card_advance(33 * LINE_NS);
	assert_int_equal(card_in(0x3da), 0x00);

	card_advance(card_advance(0) - 1);
	assert_false(card.irq);
	card_advance(1);
	assert_true(card.irq);
}

static void locked_registers_ignore_writes(void **state)
{
	u8 total;

	card_start("virge");
	total = card_cr_read(0x00);
	card_cr(0x00, ~total);
	assert_int_equal(card_cr_read(0x00), total);
	card_cr(VIRGE_CR_UNLOCK1, 0);
	card_cr(VIRGE_CR_MEMORY, 0x08);
	assert_int_equal(card_cr_read(VIRGE_CR_MEMORY), 0);
	card_cr(VIRGE_CR_UNLOCK2, 0);
	card_cr(VIRGE_CR_SYNC, 0x02);
	assert_int_equal(card_cr_read(VIRGE_CR_SYNC), 0);
	indexed(0x3c4, VIRGE_SR_DCLK_M, 5);
	assert_int_equal(card_in(0x3c5), 0);
}

static bool wires(bool scl, bool sda)
{
	card_write(VIRGE_SERIAL, VIRGE_SERIAL_ON | scl | sda << 1);
	return card_read(VIRGE_SERIAL) & VIRGE_SERIAL_SDA_IN;
}

/* Clocks out a byte and its acknowledge bit, and returns the nine bits seen. */
static unsigned int transfer(u8 byte, bool acknowledge)
{
	unsigned int out = byte << 1 | !acknowledge, in = 0;

	for (int bit = 8; bit >= 0; bit--) {
		wires(false, out >> bit & 1);
		in = in << 1 | wires(true, out >> bit & 1);
		wires(false, out >> bit & 1);
	}
	return in;
}

static bool address(u8 byte)
{
	wires(false, true);
	wires(true, true);
	wires(true, false);
	wires(false, false);
	return !(transfer(byte, false) & 1);
}

static void monitor_sends_its_edid(void **state)
{
	u8 edid[128], sum = 0;

	card_start("virge");
	assert_false(address(0xa2));
	assert_true(address(0xa0));
	assert_int_equal(transfer(8, false) & 1, 0);
	assert_true(address(0xa1));
	for (int i = 0; i < 128; i++) {
		edid[(i + 8) % 128] = transfer(0xff, i < 127) >> 1;
		sum += edid[(i + 8) % 128];
	}
	assert_true(wires(false, true));
	assert_memory_equal(edid, "\0\xff\xff\xff\xff\xff\xff", 8);
	assert_memory_equal(edid + 95, "mipless CRT\n", 12);
	assert_int_equal(sum, 0);

	card_start("virge:ddc=off");
	assert_false(address(0xa0));
}

static void legacy_ports_open_a_closed_window(void **state)
{
	card_start("virge:mmio=off");
	assert_int_equal(card_read(VIRGE_SUBSYS), 0xffffffff);
	indexed(0x3d4, VIRGE_CR_UNLOCK2, VIRGE_CR_UNLOCK2_KEY);
	indexed(0x3d4, VIRGE_CR_MMIO, VIRGE_CR_MMIO_NEW);
	assert_int_equal(card_read(VIRGE_SUBSYS), VIRGE_STATUS_IDLE | 16 << 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(direct_color_modes, card_off),
		cmocka_unit_test_teardown(palette_blanking_and_sync, card_off),
		cmocka_unit_test_teardown(pll_changes_when_loaded, card_off),
		cmocka_unit_test_teardown(flips_wait_for_vertical_sync, card_off),
		cmocka_unit_test_teardown(vertical_sync_shows_and_interrupts, card_off),
		cmocka_unit_test_teardown(locked_registers_ignore_writes, card_off),
		cmocka_unit_test_teardown(monitor_sends_its_edid, card_off),
		cmocka_unit_test_teardown(legacy_ports_open_a_closed_window, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
