// SPDX-License-Identifier: MIT
/* Starting a card from power-on, by the steps in its video BIOS's tables. */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include "radeon_drv.h"

/* Pointers in the header. */
#define RADEON_TABLE_INIT1	0x0c
#define RADEON_TABLE_PLL_INIT	0x46
#define RADEON_TABLE_MEMORY	0x48
#define RADEON_TABLE_INIT2	0x4e
#define RADEON_TABLE_GATING	0x52
#define RADEON_TABLE_MISC	0x5e
/* More pointers, in any revision of RADEON_TABLE_MISC but 0. */
#define RADEON_MISC_INIT3	0x03
#define RADEON_MISC_INIT4	0x05
#define RADEON_MISC_DETECTED	0x07

/* In the table of detected memory, up to its revision 2. */
#define RADEON_DETECTED_CONTROL	0x01
#define RADEON_DETECTED_MIB	0x05
/* The list of memories counts in 2 MiB, but for the one with this mapping. */
#define RADEON_MAPPING_IN_MIB	0x25
#define RADEON_MEMORY_MAX_MIB	512U
#define RADEON_MEMORY_PATTERN	0x5aa50000

#define RADEON_STEP_OP		GENMASK(15, 13)
#define RADEON_STEP_REG		GENMASK(12, 0)
#define RADEON_PLL_STEP_OP	GENMASK(7, 6)
#define RADEON_SDRAM_STEP_WAIT	0x0f
#define RADEON_SDRAM_STEP_END	0xff

/* The tables count reads. As for Linux's radeon, a wait that runs out is no error. */
#define RADEON_BIOS_WAIT_US	100000

/**
 * struct radeon_script - a table that is being run
 * @card: has the BIOS
 * @at: the next byte, which is past the end if a step was cut short
 */
struct radeon_script {
	struct radeon_card *card;
	u32 at;
};

static u32 radeon_bios_misc_table(const struct radeon_card *card, u32 pointer)
{
	u32 misc = radeon_bios_table(card, RADEON_TABLE_MISC);

	if (!misc || !radeon_bios_read(card, misc, 1))
		return 0;

	return radeon_bios_read(card, misc + pointer, 2);
}

/* It follows the list of memory sizes, that list's final zero, and two more bytes. */
static u32 radeon_bios_sdram_table(const struct radeon_card *card)
{
	u32 at = radeon_bios_table(card, RADEON_TABLE_MEMORY);

	if (!at)
		return 0;

	while (radeon_bios_read(card, at, 1))
		at++;

	return at + 3;
}

static u32 radeon_script_take(struct radeon_script *script, u32 size)
{
	script->at += size;

	return radeon_bios_read(script->card, script->at - size, size);
}

static bool radeon_script_whole(const struct radeon_script *script)
{
	return script->at <= script->card->bios.size;
}

static void radeon_await_memory(struct radeon_card *card, u32 bits)
{
	u32 status;

	read_poll_timeout(radeon_read, status, (status & bits) == bits, 10, RADEON_BIOS_WAIT_US,
			  false, card, RADEON_MC_STATUS);
}

static void radeon_await_clocks(struct radeon_card *card, u32 mask, u32 bits)
{
	u32 status;

	read_poll_timeout(radeon_pll_read, status, (status & mask) == bits, 10, RADEON_BIOS_WAIT_US,
			  false, card, RADEON_CLK_PWRMGT_CNTL);
}

/* Each of these three runs one step of its kind of table, or returns false at the end. */
static bool radeon_register_step(struct radeon_script *script)
{
	static const u8 sizes[8][2] = { { 4 }, { 4 }, { 4, 4 }, { 4, 4 }, { 2 }, { 2 } };
	u32 step = radeon_script_take(script, 2);
	u32 op = FIELD_GET(RADEON_STEP_OP, step), reg = FIELD_GET(RADEON_STEP_REG, step);
	struct radeon_card *card = script->card;
	u32 first, second;

	if (!step)
		return false;

	first = radeon_script_take(script, sizes[op][0]);
	second = radeon_script_take(script, sizes[op][1]);
	if (!radeon_script_whole(script))
		return false;

	switch (op) {
	case 0:
	case 1:
		radeon_write(card, reg, first);
		break;
	case 2:
	case 3:
		radeon_update(card, reg, ~first, second);
		break;
	case 4:
		fsleep(first);
		break;
	case 5:
		if (reg == 8)
			radeon_await_clocks(card, RADEON_MC_BUSY, 0);
		else if (reg == 9)
			radeon_await_memory(card, RADEON_MC_IDLE);
		break;
	}

	return true;
}

static void radeon_pll_wait_step(struct radeon_card *card, u32 kind)
{
	switch (kind) {
	case 1:
		fsleep(150);
		break;
	case 2:
		fsleep(USEC_PER_MSEC);
		break;
	case 3:
		radeon_await_clocks(card, RADEON_MC_BUSY, 0);
		break;
	case 4:
		radeon_await_clocks(card, RADEON_DLL_READY, RADEON_DLL_READY);
		break;
	case 5:
		if (radeon_pll_read(card, RADEON_CLK_PWRMGT_CNTL) & RADEON_CLOCK_DEBUG) {
			radeon_pll_update(card, RADEON_CLK_PWRMGT_CNTL, RADEON_CLOCK_DEBUG, 0);
			fsleep(10 * USEC_PER_MSEC);
		}
		break;
	}
}

static bool radeon_pll_step(struct radeon_script *script)
{
	u32 step = radeon_script_take(script, 1);
	u32 op = FIELD_GET(RADEON_PLL_STEP_OP, step), index = FIELD_GET(RADEON_PLL_INDEX, step);
	u32 clear = U32_MAX, set;

	if (!step)
		return false;

	if (op > 1) {
		radeon_pll_wait_step(script->card, index);
		return true;
	}

	if (op) {
		u32 shift = radeon_script_take(script, 1) % sizeof(u32) * BITS_PER_BYTE;

		clear = (radeon_script_take(script, 1) ^ U8_MAX) << shift;
		set = radeon_script_take(script, 1) << shift;
	} else {
		set = radeon_script_take(script, 4);
	}
	if (!radeon_script_whole(script))
		return false;

	radeon_pll_update(script->card, index, clear, set);

	return true;
}

static bool radeon_sdram_step(struct radeon_script *script)
{
	u32 step = radeon_script_take(script, 1), mode;
	struct radeon_card *card = script->card;

	if (step == RADEON_SDRAM_STEP_END)
		return false;

	if (step == RADEON_SDRAM_STEP_WAIT) {
		radeon_await_memory(card, RADEON_MEM_POWERED);
		return true;
	}

	mode = radeon_script_take(script, 2);
	if (!radeon_script_whole(script))
		return false;

	radeon_update(card, RADEON_MEM_SDRAM_MODE_REG, RADEON_SDRAM_MODE, mode);
	radeon_update(card, RADEON_MEM_SDRAM_MODE_REG, RADEON_SDRAM_COMMAND, step << 24);

	return true;
}

/* A BIOS need not have every table. */
static int radeon_bios_run(struct radeon_card *card, u32 table,
			   bool (*step)(struct radeon_script *script))
{
	struct radeon_script script = { card, table };

	while (table && step(&script))
		cond_resched();

	return radeon_script_whole(&script) ? 0 : -EINVAL;
}

/* Each MiB gets a value of its own, so that memory which repeats shows itself. */
static bool radeon_memory_holds(struct radeon_card *card, u32 mib)
{
	u32 i;

	for (i = 0; i < mib; i++) {
		radeon_write(card, RADEON_MM_INDEX, RADEON_MM_MEMORY | i * SZ_1M);
		radeon_write(card, RADEON_MM_DATA, RADEON_MEMORY_PATTERN | i);
	}
	for (i = 0; i < mib; i++) {
		radeon_write(card, RADEON_MM_INDEX, RADEON_MM_MEMORY | i * SZ_1M);
		if (radeon_read(card, RADEON_MM_DATA) != (RADEON_MEMORY_PATTERN | i))
			return false;
	}

	return true;
}

/* Tries each size and mapping in the list at @at. Returns MiB, or 0 if none works. */
static u32 radeon_try_memories(struct radeon_card *card, u32 at)
{
	for (; radeon_bios_read(card, at, 1); at += 2) {
		u32 mib = radeon_bios_read(card, at, 1);
		u32 mapping = radeon_bios_read(card, at + 1, 1);

		if (mapping != RADEON_MAPPING_IN_MIB)
			mib *= 2;
		radeon_update(card, RADEON_MEM_CNTL, RADEON_MEM_MAPPING,
			      FIELD_PREP(RADEON_MEM_MAPPING, mapping));
		if (radeon_read(card, RADEON_MEM_CNTL) & RADEON_MEM_HALF)
			mib /= 2;
		if (mib && radeon_memory_holds(card, mib))
			return mib;
		cond_resched();
	}

	return 0;
}

/* Returns MiB, or 0. Only the first generation's layout is left for the BIOS's code to set. */
static u32 radeon_find_memory(struct radeon_card *card, bool r100)
{
	u32 detected = radeon_bios_misc_table(card, RADEON_MISC_DETECTED);
	u32 list = radeon_bios_table(card, RADEON_TABLE_MEMORY), mib = 0;

	if (detected && radeon_bios_read(card, detected, 1) <= 2)
		mib = radeon_bios_read(card, detected + RADEON_DETECTED_MIB, 2);
	if (mib && r100)
		radeon_write(card, RADEON_MEM_CNTL,
			     radeon_bios_read(card, detected + RADEON_DETECTED_CONTROL, 4));
	if (mib || !list)
		return mib;

	/* The list's revision is the byte before it. */
	if (radeon_bios_read(card, list - 1, 1))
		return 2 * radeon_bios_read(card, list, 1);

	return r100 ? radeon_try_memories(card, list) : radeon_bios_read(card, list, 1);
}

/* What was found once still holds on resume. */
static void radeon_size_memory(struct radeon_card *card, bool r100)
{
	struct radeon_bios *bios = &card->bios;

	if (!bios->memory_size) {
		u32 mib = radeon_find_memory(card, r100);

		bios->memory_size = mib <= RADEON_MEMORY_MAX_MIB ? mib * SZ_1M : 0;
		bios->memory_control = radeon_read(card, RADEON_MEM_CNTL);
	}
	if (r100)
		radeon_write(card, RADEON_MEM_CNTL, bios->memory_control);
	radeon_write(card, RADEON_CONFIG_MEMSIZE, bios->memory_size);
}

/* Do what the BIOS's code does at boot. */
int radeon_bios_post(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	const struct {
		u32 table;
		bool (*step)(struct radeon_script *script);
	} scripts[] = {
		{ radeon_bios_table(card, RADEON_TABLE_INIT1), radeon_register_step },
		{ radeon_bios_table(card, RADEON_TABLE_PLL_INIT), radeon_pll_step },
		{ radeon_bios_table(card, RADEON_TABLE_INIT2), radeon_register_step },
		{ radeon_bios_misc_table(card, RADEON_MISC_INIT4), radeon_register_step },
		{ radeon_bios_sdram_table(card), radeon_sdram_step },
		{ radeon_bios_misc_table(card, RADEON_MISC_INIT3), radeon_register_step },
	};
	unsigned int i;
	int ret;

	if (!radeon_bios_table(card, RADEON_TABLE_INIT1))
		return -ENOENT;

	for (i = 0; i < ARRAY_SIZE(scripts); i++) {
		ret = radeon_bios_run(card, scripts[i].table, scripts[i].step);
		if (ret)
			return ret;
	}

	radeon_size_memory(card, mdev->chip->family == MIPLESS_CHIP_R100);

	return radeon_bios_run(card, radeon_bios_table(card, RADEON_TABLE_GATING), radeon_pll_step);
}
