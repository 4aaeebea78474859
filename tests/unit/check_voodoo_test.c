// SPDX-License-Identifier: MIT
/* The Voodoo's checker, with its model as the judge of what gets through. */

#include "canvas.h"
#include "check/mipless_check.h"
#include "chips/voodoo/voodoo_packets.h"
#include "winsys/sim.h"

#define LEVELS(first, last)	(4 * (first) | 4 * (last) << 6)
#define OWN_565			(VOODOO_TEXEL_565 << 8 | VOODOO_COMBINE_LOCAL << 12 | \
				 VOODOO_COMBINE_LOCAL << 21)
#define FRAME_SIZE		(2 << 20)

/* One stream that uses everything. The names are the places of its values. */
enum {
	WIDTH = 1, HEIGHT, COLOR, DEPTH,
	IMAGE0 = 6, LEVELS0, MODE0, LOD0,
	IMAGE1 = 11, LEVELS1, MODE1, LOD1,
	PATH = 16, FOG_MODE, ALPHA_MODE, MODE,
	CLIP_X = 21, CLIP_Y,
	FOG_COLOR = 24,
	STIPPLE = 26,
	TRIANGLE = 28,
	WORDS = TRIANGLE + VOODOO_TRIANGLE_WORDS
};

static const u32 good[WORDS] = {
	VOODOO_PACKET(VOODOO_BIND_TARGET, 4), 64, 32, 0, 0,
	VOODOO_PACKET(VOODOO_BIND_TEXTURE(0), 4), 0, LEVELS(3, 8), VOODOO_TEXEL_565 << 8,
	LEVELS(3, 8),
	VOODOO_PACKET(VOODOO_BIND_TEXTURE(1), 4), 0, LEVELS(3, 3), OWN_565, LEVELS(3, 3),
	VOODOO_PACKET(VOODOO_PATH, 4), VOODOO_PATH_TEXTURE | VOODOO_PATH_OTHER_TEXEL,
	VOODOO_FOG_ON, 0,
	VOODOO_MODE_CLIP | VOODOO_MODE_WRITE_COLOR | VOODOO_MODE_WRITE_DEPTH |
	VOODOO_MODE_STIPPLE | VOODOO_MODE_PATTERN,
	VOODOO_PACKET(VOODOO_CLIP_X, 2), 64, 32,
	VOODOO_PACKET(VOODOO_FOG_COLOR, 1), 0,
	VOODOO_PACKET(VOODOO_STIPPLE, 1), ~0U,
	/* From 0,0 to 128,0 and 0,128. */
	VOODOO_PACKET(VOODOO_FLOAT(VOODOO_VERTICES), VOODOO_TRIANGLE_WORDS), 0, 0, 0x43000000, 0, 0,
	0x43000000,
};

/* 32x32 down to 1x1, which takes as much as 2x2. */
static const u32 sizes[] = { 4096, 4096, 2048 + 512 + 128 + 32 + 8 + 8, 2048 };
static struct mipless_check_bo bos[4];
static struct mipless_check check;
static u32 words[3 * WORDS], relocs[8];

static void begin(void)
{
	memcpy(words, good, sizeof(good));
	for (u32 i = 0; i < 4; i++) {
		bos[i] = (struct mipless_check_bo){ 0x1000, sizes[i], i, i < 2 };
		relocs[i] = i;
	}
	check = (struct mipless_check){ words, WORDS, relocs, 4, bos, 4, FRAME_SIZE };
}

static void append(u32 from, u32 count)
{
	memcpy(words + check.length, good + from, count * sizeof(*good));
	check.length += count;
}

static int run(void)
{
	return mipless_check_stream(&mipless_voodoo_checker, &check);
}

static void buffers_become_their_indices(void **state)
{
	begin();
	assert_int_equal(run(), 0);
	assert_memory_equal(((u32[]){ words[COLOR], words[DEPTH], words[IMAGE0], words[IMAGE1] }),
			    relocs, 4 * sizeof(u32));
}

static void each_buffer_must_suit_its_use(void **state)
{
	for (u32 i = 0; i < 4; i++) {
		begin();
		bos[i].size--;
		assert_int_equal(run(), -EACCES);

		begin();
		bos[i].domain ^= 1;
		assert_int_equal(run(), -EACCES);

		begin();
		bos[i].writable = false;
		assert_int_equal(run(), i < 2 ? -EACCES : 0);
	}
}

static void one_wrong_word_is_refused(void **state)
{
	const struct { u32 at, value; int error; } cases[] = {
		{ WIDTH, 0, -EINVAL }, { WIDTH, 63, -EINVAL }, { WIDTH, 962, -EINVAL },
		{ WIDTH, 66, -EACCES }, { HEIGHT, 33, -EACCES }, { HEIGHT, 1024, -EINVAL },
		{ COLOR, 4, -EACCES }, { IMAGE0, 8, -EACCES },
		{ CLIP_X, 65, -EACCES }, { CLIP_Y, 33, -EACCES }, { CLIP_X, 8 << 16 | 8, -EINVAL },
		{ LOD0, LEVELS(3, 8) - 1, -EACCES }, { LOD1, LEVELS(3, 3) + 64, -EACCES },
		{ LOD0, LEVELS(5, 4), -EACCES }, { LEVELS0, LEVELS(3, 9), -EACCES },
		{ LOD0, LEVELS(3, 8) | VOODOO_LOD_WIDE, -EACCES },
		/* Split levels, several bases, a palette, and a third unit. */
		{ LOD0, LEVELS(3, 8) | BIT(19), -EACCES },
		{ LOD0, LEVELS(3, 8) | BIT(24), -EACCES },
		{ MODE0, 5 << 8, -EACCES }, { MODE1, VOODOO_TEXEL_565 << 8, -EACCES },
		{ PATH, VOODOO_PATH_OTHER_TEXEL, -EACCES },
		{ ALPHA_MODE, VOODOO_BLEND_DEST_ALPHA << 8, -EACCES },
		{ MODE, good[MODE] & ~VOODOO_MODE_CLIP, -EACCES },
		{ MODE, good[MODE] & ~VOODOO_MODE_PATTERN, -EACCES },
		/* The other buffer, and rows counted from the bottom. */
		{ MODE, good[MODE] | BIT(14), -EACCES }, { MODE, good[MODE] | BIT(17), -EACCES },
		{ STIPPLE - 1, VOODOO_PACKET(VOODOO_SWAP, 1), -EACCES },
		{ STIPPLE - 1, VOODOO_PACKET(VOODOO_DAC, 1), -EACCES },
		{ STIPPLE - 1, VOODOO_PACKET(VOODOO_TEX_BASE, 1), -EACCES },
		{ STIPPLE - 1, VOODOO_PACKET(VOODOO_TMU(0) + VOODOO_STIPPLE, 1), -EACCES },
		{ STIPPLE - 1, VOODOO_PACKET(VOODOO_STIPPLE, 0), -EINVAL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin();
		words[cases[i].at] = cases[i].value;
		expect(run() == cases[i].error, "case %zu: %s", i, check.error);
	}
}

static void three_buffers_must_fit_the_card(void **state)
{
	for (u32 height = 544; height <= 545; height++) {
		begin();
		words[WIDTH] = 640;
		words[HEIGHT] = height;
		bos[0].size = FRAME_SIZE;
		bos[1].size = FRAME_SIZE;
		assert_int_equal(run(), height == 544 ? 0 : -EACCES);
	}
}

static void nothing_is_inherited(void **state)
{
	static const u32 packets[] = { 0, IMAGE0 - 1, IMAGE1 - 1, PATH - 1, CLIP_X - 1,
				       FOG_COLOR - 1, STIPPLE - 1, TRIANGLE - 1 };

	for (size_t i = 0; i + 1 < ARRAY_SIZE(packets); i++) {
		begin();
		check.length = packets[i];
		append(packets[i + 1], WORDS - packets[i + 1]);
		if (i < 3)
			memmove(relocs + i + !!i, relocs + i + 2, (2 - i) * sizeof(*relocs));
		assert_int_equal(run(), -EINVAL);
		assert_non_null(strstr(check.error, "has not set"));
	}
}

/* The mode that the card has still names the last target's buffer. */
static void a_new_target_needs_the_mode_again(void **state)
{
	begin();
	append(0, DEPTH + 1);
	append(TRIANGLE - 1, VOODOO_TRIANGLE_WORDS + 1);
	relocs[check.reloc_count++] = 0;
	relocs[check.reloc_count++] = 1;
	assert_int_equal(run(), -EINVAL);
	assert_int_equal(check.error_at, WORDS + DEPTH + 1);
}

static void a_run_of_triangles_hides_nothing(void **state)
{
	begin();
	append(TRIANGLE - 1, VOODOO_TRIANGLE_WORDS + 1);
	append(TRIANGLE - 1, VOODOO_TRIANGLE_WORDS);
	assert_int_equal(run(), -EINVAL);

	begin();
	append(TRIANGLE - 1, VOODOO_TRIANGLE_WORDS + 1);
	words[check.length++] = VOODOO_PACKET(VOODOO_INIT0, 1);
	words[check.length++] = 0;
	assert_int_equal(run(), -EACCES);
}

static void on_fault(void *opaque, const char *message)
{
	fail_msg("an accepted stream upset the model: %s", message);
}

static struct model *model;
static u32 memories[4];
static u8 *data[4];

/* The buffers are exactly as large as the checker is told, so ASan sees any overreach. */
static int power_on(void **state)
{
	const struct model_host host = { .fault = on_fault };

	model = model_create("voodoo:memory=2", &host, NULL, 0);
	for (int i = 0; i < 4; i++)
		data[i] = test_calloc(1, sizes[i]);
	sim_voodoo.wake(model);
	sim_voodoo.measure(model, memories);

	return 0;
}

static int power_off(void **state)
{
	for (int i = 0; i < 4; i++)
		test_free(data[i]);
	model->ops->destroy(model);

	return 0;
}

/* The pixels that a triangle covers. Its vertices come in a packet each, after a whole one. */
static unsigned int covered(const float *vertices, u32 sign)
{
	unsigned int pixels = 0;

	begin();
	words[PATH] = 0;
	words[FOG_COLOR] = 0xffffff;
	words[TRIANGLE - 1]--;
	check.length--;
	for (u32 i = 0; i < 6; i++) {
		words[check.length++] = VOODOO_PACKET(VOODOO_FLOAT(VOODOO_VERTICES + 4 * i), 1);
		words[check.length++] = float_bits(vertices[i]);
	}
	words[check.length++] = VOODOO_PACKET(VOODOO_FLOAT(VOODOO_TRIANGLE), 1);
	words[check.length++] = sign;
	assert_int_equal(run(), 0);

	memset(data[0], 0, sizes[0]);
	sim_voodoo.run_indirect(model, memories, &check, data);
	for (u32 at = 0; at < sizes[0]; at += 2)
		pixels += !!data[0][at];

	return pixels;
}

static void no_triangle_hangs_the_engine(void **state)
{
	static const struct { float vertices[6]; unsigned int pixels; } cases[] = {
		{ { 0, 0, 8, 0, 0, 8 }, 28 },
		{ { 8, 0, 0, 0, 8, 8 }, 36 },
		{ { -8, -8, 16, -8, -8, 16 }, 28 },
		{ { 0, 0, 2047.9f, 0, 0, 2047.9f }, 64 * 32 },
		/* Unsorted, in line, and in line once the chip has cut them to sixteenths. */
		{ { 0, 8, 8, 0, 0, 0 }, 0 },
		{ { 0, 0, 8, 8, 0, 4 }, 0 },
		{ { 0, 0, 4, 4, 8, 8 }, 0 },
		{ { 0, 0, 4.06f, 4, 8, 8 }, 0 },
		{ { 1e-40f, 0, -0.06f, 4, 0, 8 }, 0 },
		/* Beyond 12.4, or with a side that is. */
		{ { 0, 0, 2048, 0, 0, 8 }, 0 },
		{ { 4096, 0, 4104, 0, 4096, 8 }, 0 },
		{ { -1024, 0, 1024, 0, 0, 8 }, 0 },
		{ { 0, 0, NAN, 0, 0, 8 }, 0 },
		{ { 0, -INFINITY, 8, 0, 0, INFINITY }, 0 },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(cases); i++) {
		unsigned int pixels = covered(cases[i / 2].vertices, i % 2 * VOODOO_TRIANGLE_LEFT);

		expect(pixels == cases[i / 2].pixels, "case %zu covers %u", i / 2, pixels);
	}
}

static void accepted_streams_do_no_harm(void **state)
{
	unsigned int accepted = 0;

	random_seed(1);
	for (int round = 0; round < 3000; round++) {
		begin();
		for (int i = 0; i < 2; i++)
			words[random_below(TRIANGLE)] ^= BIT(random_below(32));
		for (int i = 0; i < 8; i++)
			words[TRIANGLE + random_below(VOODOO_TRIANGLE_WORDS)] = random_below(~0U);
		if (run())
			continue;
		sim_voodoo.run_indirect(model, memories, &check, data);
		accepted++;
	}
	assert_in_range(accepted, 50, 1500);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(buffers_become_their_indices),
		cmocka_unit_test(each_buffer_must_suit_its_use),
		cmocka_unit_test(one_wrong_word_is_refused),
		cmocka_unit_test(three_buffers_must_fit_the_card),
		cmocka_unit_test(nothing_is_inherited),
		cmocka_unit_test(a_new_target_needs_the_mode_again),
		cmocka_unit_test(a_run_of_triangles_hides_nothing),
		cmocka_unit_test_setup_teardown(no_triangle_hangs_the_engine, power_on, power_off),
		cmocka_unit_test_setup_teardown(accepted_streams_do_no_harm, power_on, power_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
