// SPDX-License-Identifier: MIT
/* The GLINT's model, by its registers alone, against values worked out on paper. */

#include "chips/glint/glint_regs.h"
#include "lod/vec.h"
#include "model_card.h"
#include "models/pixel.h"

#define PITCH		32
#define FIXED(x)	((u32)(s32)((x) * 65536))
#define TRAPEZOID	(GLINT_RENDER_TRAPEZOID | GLINT_RENDER_SUBPIXEL)
#define WHITE		0xffffffff

static unsigned int bar;

static u32 get(u32 reg)
{
	return card.model->ops->read(card.model, bar, reg, 4);
}

static void poke(u32 reg, u32 value)
{
	card.model->ops->write(card.model, bar, reg, 4, value);
}

static void set(u32 tag, u32 value)
{
	poke(GLINT_FIFO, tag);
	poke(GLINT_FIFO, value);
	card_advance(MODEL_NEVER);
}

static u32 pixel(size_t x, size_t y)
{
	return pixel_load(card.vram + (y * PITCH + x) * 4, 4);
}

/* The row's first pixels, with # for those that are not black. */
static void expect_row(u32 y, const char *expected)
{
	char row[PITCH + 1] = "";

	for (size_t x = 0; expected[x]; x++)
		row[x] = pixel(x, y) ? '#' : '.';
	assert_string_equal(row, expected);
}

static void power(const char *spec)
{
	card_power(spec);
	card.vram = card.model->pci.bars[GLINT_BAR_FRAME].ram;
	bar = card.model->second.vendor ? MODEL_SECOND_BAR(GLINT_BAR_MMIO) : GLINT_BAR_MMIO;
	poke(GLINT_DISCONNECT, GLINT_INPUT_DISCONNECT);
}

/* Ready to draw white on a black 32-bit target. */
static void start(const char *spec)
{
	power(spec);
	memset(card.vram, 0, sizeof(u32) * PITCH * PITCH);
	/* Most of these tags do not exist, or draw, and fault for it. */
	for (u32 tag = 0; tag < GLINT_DELTA_TAGS; tag++)
		set(tag, 0);
	card.fault[0] = 0;

	set(GLINT_DY, FIXED(1));
	set(GLINT_SCISSOR_MODE, GLINT_ON);
	set(GLINT_SCISSOR_MAX, PITCH | FIELD_PREP(GLINT_SCISSOR_Y, PITCH));
	set(GLINT_SOFT_MASK, ~0U);
	set(GLINT_HARD_MASK, ~0U);
	set(GLINT_FRAME_READ, 1);
	set(GLINT_FRAME_WRITE, GLINT_ON);
	set(GLINT_PACK_MODE, GLINT_ON | GLINT_PACK_RGB_ORDER);
	set(GLINT_SHADE_MODE, GLINT_ON);
	set(GLINT_FLAT_COLOR, WHITE);
}

static void span(double dominant, double other, u32 rows, u32 command)
{
	set(GLINT_X_DOMINANT, FIXED(dominant) + GLINT_EDGE_BIAS);
	set(GLINT_X_OTHER, FIXED(other) + GLINT_EDGE_BIAS);
	set(GLINT_ROWS, rows);
	set(GLINT_RENDER, command);
}

static void edges_own_the_centres_on_their_right(void **state)
{
	start("glint500tx:delta=off");
	set(GLINT_DX_DOMINANT, FIXED(0.5));
	set(GLINT_DX_OTHER, FIXED(2));
	span(1, 3, 2, TRAPEZOID);
	set(GLINT_X_OTHER, FIXED(6.25) + GLINT_EDGE_BIAS);
	set(GLINT_DX_OTHER, FIXED(-2));
	set(GLINT_CONTINUE, 2);

	expect_row(0, ".##.....");
	expect_row(1, "..###...");
	expect_row(2, "..#####.");
	expect_row(3, "...##...");
	expect_row(4, "........");
}

static void the_scissor_excludes_its_maximum(void **state)
{
	start("glint500tx:delta=off");
	set(GLINT_SCISSOR_MIN, 2 | FIELD_PREP(GLINT_SCISSOR_Y, 1));
	set(GLINT_SCISSOR_MAX, 5 | FIELD_PREP(GLINT_SCISSOR_Y, 2));
	span(-3000, 3000, 0xffff, TRAPEZOID);

	expect_row(0, "......");
	expect_row(1, "..###.");
	expect_row(2, "......");
}

static void values_lead_away_from_the_dominant_edge(void **state)
{
	start("glint500tx:delta=off");
	set(GLINT_SHADE_MODE, GLINT_ON | GLINT_SHADE_GOURAUD);
	set(GLINT_RED, 100 << GLINT_COLOR_FRACTION);
	set(GLINT_RED + 1, 64 << GLINT_COLOR_FRACTION);

	span(0.75, 4, 1, TRAPEZOID);
	assert_int_equal(pixel(1, 0), 116 << 16);
	assert_int_equal(pixel(3, 0), 244 << 16);

	span(3.75, 0, 1, TRAPEZOID);
	assert_int_equal(pixel(3, 0), 148 << 16);
	assert_int_equal(pixel(1, 0), 255 << 16);
}

static void a_downloaded_texture_is_filtered_about_its_centres(void **state)
{
	start("glint500tx:delta=off");
	set(GLINT_LOCAL_BASE, 100);
	set(GLINT_DOWNLOAD_OFFSET, 3);
	set(GLINT_DOWNLOAD_DATA, 0x001f << 16);
	set(GLINT_TEXTURE_BASE, 103 << 5);
	set(GLINT_ADDRESS_MODE, GLINT_ON | GLINT_ADDRESS_DIVIDE | GLINT_ADDRESS_2D);
	set(GLINT_READ_MODE, GLINT_ON | GLINT_READ_16_BITS | GLINT_READ_2D | GLINT_READ_BILINEAR |
	    FIELD_PREP(GLINT_READ_WIDTH, 1));
	set(GLINT_FILTER_MODE, GLINT_ON);
	set(GLINT_TEXEL_FORMAT, GLINT_TEXEL_RGB_ORDER | GLINT_TEXEL_THREE);
	set(GLINT_COMBINE_MODE, GLINT_ON | GLINT_COMBINE_RGB);
	set(GLINT_S + 1, 256);
	set(GLINT_Q, 1024);
	span(0, 5, 1, TRAPEZOID | GLINT_RENDER_TEXTURE);

	for (u32 x = 0; x < 5; x++)
		assert_int_equal(pixel(x, 0), 0xff000000 | (x < 2 ? 0 : x == 2 ? 127 : 255));
}

static void delta_triangle(const float corners[3][2])
{
	set(GLINT_DELTA_MODE, GLINT_DELTA_500TX | GLINT_DELTA_16_BITS | GLINT_DELTA_SUBPIXEL);
	for (u32 i = 0; i < 3; i++) {
		set(GLINT_VERTEX(i) + GLINT_VERTEX_X, float_bits(corners[i][0]));
		set(GLINT_VERTEX(i) + GLINT_VERTEX_Y, float_bits(corners[i][1]));
	}
	set(GLINT_TRIANGLE, TRAPEZOID);
}

static void the_delta_fills_top_and_left_edges(void **state)
{
	static const float corners[3][2] = { { 0.5f, 3.5f }, { 3.5f, 0.5f }, { 0.5f, 0.5f } };
	static const float wild[3][2] = { { NAN, 0 }, { INFINITY, -1e30f }, { 5, 1e30f } };

	start("glint500tx");
	delta_triangle(corners);
	expect_row(0, "###..");
	expect_row(1, "##...");
	expect_row(2, "#....");
	expect_row(3, ".....");

	delta_triangle(wild);
	assert_int_not_equal(pixel(0, PITCH), WHITE);
}

static void dma_ends_in_a_sync(void **state)
{
	static const u32 words[] = {
		GLINT_OUTPUT_MODE, GLINT_OUTPUT_SYNC,
		BIT(16 + GLINT_X_OTHER) | GLINT_RUN(GLINT_ROWS, GLINT_RENDER),
		FIXED(2), 1, GLINT_RENDER_TRAPEZOID,
		GLINT_SYNC, 0,
	};

	start("glint500tx");
	memcpy(card.bus, words, sizeof(words));
	poke(GLINT_DMA_ADDRESS, CARD_BUS);
	poke(GLINT_DMA_COUNT, ARRAY_SIZE(words));
	assert_int_equal(get(GLINT_OUTPUT_WORDS), 0);
	card_advance(MODEL_NEVER);
	assert_int_equal(get(GLINT_DMA_COUNT), 0);
	assert_int_equal(get(GLINT_OUTPUT_WORDS), 1);
	assert_int_equal(get(GLINT_FIFO), GLINT_SYNC);
	expect_row(0, "##.");

	poke(GLINT_DMA_ADDRESS, CARD_BUS);
	poke(GLINT_DMA_COUNT, 4);
	card_advance(MODEL_NEVER);
	card_expect_fault("within a packet");
}

static void a_hang_lasts_until_a_reset(void **state)
{
	start("glint500tx:delta=off");
	assert_true(card_flip("hang", "1"));
	span(0, 4, 1, TRAPEZOID);
	for (u32 i = 0; i < GLINT_FIFO_DEPTH; i++)
		poke(GLINT_FIFO, GLINT_WAIT);
	assert_int_equal(get(GLINT_FIFO_SPACE), 0);
	poke(GLINT_FIFO, 0);
	card_expect_fault("overrun");

	poke(GLINT_RESET, 0);
	assert_int_not_equal(get(GLINT_RESET), 0);
	card_advance(MODEL_NEVER);
	assert_int_equal(get(GLINT_RESET), 0);
	assert_int_equal(get(GLINT_FIFO_SPACE), GLINT_FIFO_DEPTH);
	set(GLINT_RENDER, TRAPEZOID);
	card_expect_fault("power-on state");
}

static void what_a_card_would_not_forgive_is_a_fault(void **state)
{
	start("glint500tx:delta=off:memory=2");
	set(GLINT_DELTA_MODE, 0);
	card_expect_fault("tag 0x260");
	get(GLINT_FIFO);
	card_expect_fault("empty");
	set(GLINT_FRAME_BASE, (2 << 20) / 4 - 3);
	span(0, 4, 1, TRAPEZOID);
	card_expect_fault("outside memory");
	poke(GLINT_DMA_ADDRESS, 0);
	poke(GLINT_DMA_COUNT, 2);
	card_advance(MODEL_NEVER);
	card_expect_fault("master abort");

	start("glint500tx");
	get(GLINT_FIFO_SPACE);
	poke(GLINT_H_TOTAL, 100);
	assert_string_equal(card.fault, "");
	poke(GLINT_V_TOTAL, 100);
	card_expect_fault("no wait for the FIFO");
	poke(GLINT_DISCONNECT, 0);
	span(0, 4, 1, TRAPEZOID);
	card_expect_fault("hold the Delta off");
	card.model->ops->read(card.model, GLINT_BAR_MMIO, GLINT_FIFO_SPACE, 4);
	card_expect_fault("BAR 0");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(edges_own_the_centres_on_their_right, card_off),
		cmocka_unit_test_teardown(the_scissor_excludes_its_maximum, card_off),
		cmocka_unit_test_teardown(values_lead_away_from_the_dominant_edge, card_off),
		cmocka_unit_test_teardown(a_downloaded_texture_is_filtered_about_its_centres,
					  card_off),
		cmocka_unit_test_teardown(the_delta_fills_top_and_left_edges, card_off),
		cmocka_unit_test_teardown(dma_ends_in_a_sync, card_off),
		cmocka_unit_test_teardown(a_hang_lasts_until_a_reset, card_off),
		cmocka_unit_test_teardown(what_a_card_would_not_forgive_is_a_fault, card_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
