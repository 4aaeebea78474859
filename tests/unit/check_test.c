// SPDX-License-Identifier: MIT
/* The checker, through the ViRGE's table. */

#include "canvas.h"
#include "check/mipless_check.h"
#include "chips/virge/virge_regs.h"

#define PARAMETERS	((VIRGE_ROWS - VIRGE_BASE_V) / 4 + 1)
#define GOURAUD (VIRGE_CMD_3D | VIRGE_CMD_CLIP | FIELD_PREP(VIRGE_CMD_DEST, VIRGE_DEST_1555))
#define TEXTURED(log2, filter) \
	(GOURAUD | VIRGE_CMD_WRAP | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_UNLIT) | \
	 FIELD_PREP(VIRGE_CMD_TEXEL, VIRGE_TEXEL_1555) | FIELD_PREP(VIRGE_CMD_TEX_LOG2, log2) | \
	 FIELD_PREP(VIRGE_CMD_FILTER, filter))

enum { COLOR, DEPTH, TEXTURE, BUFFERS };

static struct mipless_check_bo bos[BUFFERS];
static struct mipless_check check;
static u32 words[512], relocs[16], patched[512];

static void put(u32 reg, u32 value)
{
	words[check.length++] = VIRGE_PACKET(reg, 1);
	words[check.length++] = value;
}

static void point(u32 reg, u32 bo, u32 offset)
{
	put(reg, offset);
	relocs[check.reloc_count++] = bo;
}

static void put_parameters(void)
{
	words[check.length++] = VIRGE_PACKET(VIRGE_BASE_V, PARAMETERS);
	for (int i = 0; i < PARAMETERS; i++)
		words[check.length++] = random_below(UINT32_MAX);
}

/* A 64x32 target with depth and a 32x32 texture, each just fitting; but for @left_out. */
static void begin_without(u32 left_out)
{
	static const u32 state[][2] = {
		{ VIRGE_CLIP_LEFT_RIGHT, 63 }, { VIRGE_CLIP_TOP_BOTTOM, 31 },
		{ VIRGE_STRIDE, 128 << 16 | 64 }, { VIRGE_Z_STRIDE, 128 },
	};
	static const u32 bases[BUFFERS] = { VIRGE_DEST_BASE, VIRGE_Z_BASE, VIRGE_TEX_BASE };

	check = (struct mipless_check){ patched, 0, relocs, 0, bos, BUFFERS };
	for (u32 i = 0; i < BUFFERS; i++) {
		bos[i] = (struct mipless_check_bo){
			.address = 0x10000 * (i + 1),
			.size = i == TEXTURE ? 2048 : 4096,
			.writable = i != TEXTURE,
		};
		if (bases[i] != left_out)
			point(bases[i], i, 0);
	}
	for (size_t i = 0; i < ARRAY_SIZE(state); i++)
		if (state[i][0] != left_out)
			put(state[i][0], state[i][1]);
	if (left_out != VIRGE_BASE_V)
		put_parameters();
}

static void begin(void)
{
	begin_without(0);
}

static int run(void)
{
	memcpy(patched, words, sizeof(words));

	return mipless_check_stream(&mipless_virge_checker, &check);
}

static int draw(u32 command)
{
	put(VIRGE_CMD, command);

	return run();
}

static void addresses_are_patched(void **state)
{
	begin();
	point(VIRGE_TEX_BASE, TEXTURE, 1024);
	put(VIRGE_STRIDE, 128 << 16 | 32);
	assert_int_equal(draw(TEXTURED(4, VIRGE_FILTER_BILINEAR)), 0);
	assert_int_equal(patched[1], 0x10000);
	assert_int_equal(patched[3], 0x20000);
	assert_int_equal(patched[check.length - 5], 0x30400);
}

static void only_triangle_registers_are_allowed(void **state)
{
	for (u32 high = 0; high <= UINT16_MAX; high++) {
		u32 reg = high * 4;
		bool listed = reg >= VIRGE_Z_BASE && reg <= VIRGE_ROWS && reg != VIRGE_COLOR0 &&
			      reg != VIRGE_COLOR1;

		begin();
		put(reg, reg == VIRGE_CMD ? GOURAUD : 0);
		if (reg == VIRGE_Z_BASE || reg == VIRGE_DEST_BASE || reg == VIRGE_TEX_BASE)
			relocs[check.reloc_count++] = COLOR;
		assert_int_equal(run(), listed ? 0 : -EACCES);
		if (!listed)
			assert_int_equal(check.error_at, check.length - 2);
	}
}

static void bursts_are_checked_to_their_end(void **state)
{
	static const u32 starts[] = { VIRGE_FOG_COLOR, VIRGE_ROWS };

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		begin();
		put(starts[i], 0);
		words[check.length - 2]++;
		words[check.length++] = 0;
		assert_int_equal(run(), -EACCES);
	}
}

static void broken_packets_are_refused(void **state)
{
	begin();
	check.length--;
	assert_int_equal(run(), -EINVAL);

	begin();
	words[check.length++] = VIRGE_PACKET(VIRGE_ROWS, 0);
	assert_int_equal(run(), -EINVAL);
}

static void relocations_must_match(void **state)
{
	begin();
	check.reloc_count--;
	assert_int_equal(run(), -EINVAL);
	check.reloc_count += 2;
	assert_int_equal(run(), -EINVAL);

	begin();
	relocs[1] = BUFFERS;
	assert_int_equal(run(), -EINVAL);

	begin();
	point(VIRGE_DEST_BASE, COLOR, 4096);
	assert_int_equal(run(), -EACCES);
}

static void bounds_hold_to_the_byte(void **state)
{
	const struct { u32 bo, size, command;
	} cases[] = {
		{ COLOR, 4096, GOURAUD },
		{ COLOR, 31 * 128 + 64 * 3, GOURAUD ^ FIELD_PREP(VIRGE_CMD_DEST, 3) },
		{ DEPTH, 4096, GOURAUD },
		{ TEXTURE, 2048, TEXTURED(5, VIRGE_FILTER_BILINEAR) },
		/* The stride is wider than these rows, and narrower than the next. */
		{ TEXTURE, 15 * 64 + 32, TEXTURED(4, VIRGE_FILTER_NEAREST) },
		{ TEXTURE, 8192, TEXTURED(6, VIRGE_FILTER_NEAREST) },
		{ TEXTURE, 2 * (1024 + 256 + 64 + 16 + 4 + 1),
		  TEXTURED(5, VIRGE_FILTER_MIP_NEAREST) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin();
		bos[cases[i].bo].size = cases[i].size;
		assert_int_equal(draw(cases[i].command), 0);
		bos[cases[i].bo].size--;
		assert_int_equal(run(), -EACCES);
	}
}

static void writes_need_a_writable_buffer(void **state)
{
	begin();
	bos[DEPTH].writable = false;
	assert_int_equal(draw(GOURAUD), 0);
	assert_int_equal(draw(GOURAUD | VIRGE_CMD_Z_WRITE), -EACCES);

	begin();
	point(VIRGE_DEST_BASE, TEXTURE, 0);
	bos[TEXTURE].size = 4096;
	assert_int_equal(draw(GOURAUD), -EACCES);
}

static void no_state_is_inherited(void **state)
{
	static const u32 needed[] = {
		VIRGE_DEST_BASE, VIRGE_Z_BASE, VIRGE_TEX_BASE, VIRGE_CLIP_LEFT_RIGHT,
		VIRGE_CLIP_TOP_BOTTOM, VIRGE_STRIDE, VIRGE_Z_STRIDE, VIRGE_BASE_V,
	};
	const u32 command = TEXTURED(5, VIRGE_FILTER_NEAREST);

	for (size_t i = 0; i < ARRAY_SIZE(needed); i++) {
		begin_without(needed[i]);
		assert_int_equal(draw(command), -EINVAL);
	}

	begin();
	assert_int_equal(draw(command | VIRGE_CMD_FOG), -EINVAL);
	begin();
	assert_int_equal(draw(command & ~VIRGE_CMD_WRAP), -EINVAL);
}

static void unsafe_commands_are_refused(void **state)
{
	const u32 commands[] = {
		GOURAUD | VIRGE_CMD_AUTO_EXECUTE,
		GOURAUD & ~VIRGE_CMD_CLIP,
		GOURAUD & ~VIRGE_CMD_3D,
		GOURAUD | FIELD_PREP(VIRGE_CMD_DEST, 7),
		GOURAUD | FIELD_PREP(VIRGE_CMD_Z_MODE, 1),
		GOURAUD | FIELD_PREP(VIRGE_CMD_OP, 3),
		TEXTURED(10, VIRGE_FILTER_NEAREST),
		TEXTURED(2, 5),
		TEXTURED(2, VIRGE_FILTER_NEAREST) | VIRGE_CMD_TEXEL,
	};

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		begin();
		bos[TEXTURE].size = 4 << 20;
		assert_int_equal(draw(commands[i]), -EACCES);
	}
}

static void state_changes_are_proved_again(void **state)
{
	begin();
	assert_int_equal(draw(GOURAUD), 0);
	put(VIRGE_CLIP_TOP_BOTTOM, 32);
	assert_int_equal(draw(GOURAUD), -EACCES);

	/* The same offset, in another buffer. */
	begin();
	assert_int_equal(draw(GOURAUD), 0);
	point(VIRGE_Z_BASE, TEXTURE, 0);
	assert_int_equal(draw(GOURAUD), -EACCES);
}

/* Runs of like triangles are passed over, which must not hide an unlike one. */
static void a_fault_among_repeats_is_found(void **state)
{
	for (int word = 0; word < 3; word++) {
		u32 fourth = 0;

		begin();
		for (int i = 0; i < 6; i++) {
			fourth = i == 3 ? check.length : fourth;
			put_parameters();
			put(VIRGE_CMD, GOURAUD);
		}
		assert_int_equal(run(), 0);

		if (word == 0)
			words[fourth] = VIRGE_PACKET(VIRGE_DMA_BASE, PARAMETERS);
		else if (word == 1)
			words[fourth + PARAMETERS + 1] = VIRGE_PACKET(VIRGE_DMA_BASE, 1);
		else
			words[fourth + PARAMETERS + 2] &= ~VIRGE_CMD_CLIP;
		assert_int_equal(run(), -EACCES);
		assert_int_equal(check.error_at, word ? fourth + PARAMETERS + 1 : fourth);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(addresses_are_patched),
		cmocka_unit_test(only_triangle_registers_are_allowed),
		cmocka_unit_test(bursts_are_checked_to_their_end),
		cmocka_unit_test(broken_packets_are_refused),
		cmocka_unit_test(relocations_must_match),
		cmocka_unit_test(bounds_hold_to_the_byte),
		cmocka_unit_test(writes_need_a_writable_buffer),
		cmocka_unit_test(no_state_is_inherited),
		cmocka_unit_test(unsafe_commands_are_refused),
		cmocka_unit_test(state_changes_are_proved_again),
		cmocka_unit_test(a_fault_among_repeats_is_found),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
