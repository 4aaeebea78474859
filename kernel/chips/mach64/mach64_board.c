// SPDX-License-Identifier: MIT
/*
 * What the video BIOS chose for this board's memory. It has no tables that a driver
 * could read, and does not run on resume, so its choices are kept from the probe.
 */

#include <linux/delay.h>

#include "mach64_drv.h"

#define MACH64_PLL_SETTLE_US	10000

/* Each clock must run before MACH64_PLL_GEN_CNTL selects it. */
static const u8 mach64_board_plls[MACH64_BOARD_PLLS] = {
	MACH64_PLL_MPLL_CNTL, MACH64_PLL_VPLL_CNTL, MACH64_PLL_REF_DIV, MACH64_PLL_SCLK_FB_DIV,
	MACH64_PLL_SPLL_CNTL2, MACH64_PLL_MCLK_FB_DIV, MACH64_PLL_EXT_CNTL, MACH64_PLL_GEN_CNTL,
	MACH64_PLL_DLL_CNTL,
};

static const u16 mach64_board_regs[MACH64_BOARD_REGS] = {
	MACH64_MEM_CNTL, MACH64_CONFIG_STAT0, MACH64_EXT_MEM_CNTL, MACH64_MEM_ADDR_CONFIG,
	MACH64_MEM_BUF_CNTL, MACH64_HW_DEBUG,
};

static u32 mach64_memory_type(struct mach64 *mach64)
{
	return FIELD_GET(MACH64_MEM_TYPE, mach64_read(mach64, MACH64_CONFIG_STAT0));
}

static void mach64_start_sdram(struct mach64 *mach64)
{
	mach64_pll_update(mach64, MACH64_PLL_DLL_CNTL, 0, MACH64_DLL_RESET);
	fsleep(MACH64_PLL_SETTLE_US);
	mach64_pll_update(mach64, MACH64_PLL_DLL_CNTL, MACH64_DLL_RESET, 0);
	fsleep(MACH64_PLL_SETTLE_US);

	mach64_update(mach64, MACH64_EXT_MEM_CNTL, 0, MACH64_SDRAM_RESET);
	mach64_update(mach64, MACH64_EXT_MEM_CNTL, 0, MACH64_SDRAM_PREPARE);
	mach64_update(mach64, MACH64_EXT_MEM_CNTL, 0, MACH64_SDRAM_CYCLES);
	fsleep(MACH64_PLL_SETTLE_US);
	mach64_update(mach64, MACH64_EXT_MEM_CNTL, MACH64_SDRAM_CYCLES, 0);
	mach64_update(mach64, MACH64_EXT_MEM_CNTL, MACH64_SDRAM_RESET, 0);
	fsleep(MACH64_PLL_SETTLE_US);
}

/* Does nothing to a card that has kept its power, and with it its memory's size and timing. */
void mach64_board_restore(struct mach64 *mach64)
{
	u32 changed = mach64_read(mach64, mach64_board_regs[0]) ^ mach64->board_regs[0];
	unsigned int i;
	u32 type;

	if (!(changed & ~MACH64_MEM_LOWER_ENDIAN))
		return;

	for (i = 0; i < MACH64_BOARD_PLLS; i++) {
		if (mach64_pll_read(mach64, mach64_board_plls[i]) == mach64->board_plls[i])
			continue;
		mach64_pll_write(mach64, mach64_board_plls[i], mach64->board_plls[i]);
		fsleep(MACH64_PLL_SETTLE_US);
	}

	for (i = 0; i < MACH64_BOARD_REGS; i++)
		mach64_write(mach64, mach64_board_regs[i], mach64->board_regs[i]);

	type = mach64_memory_type(mach64);
	if (type == MACH64_SDRAM || type == MACH64_SGRAM ||
	    (type == MACH64_XL_SDRAM32 && mach64->variant->xl))
		mach64_start_sdram(mach64);
}

/* All from the page with the registers' alias on is left out, so that no client can map it. */
static u32 mach64_memory_size(struct mach64 *mach64)
{
	u32 code = FIELD_GET(MACH64_MEM_SIZE, mach64_read(mach64, MACH64_MEM_CNTL));
	u32 size = code < 8 ? (code + 1) * SZ_512K : (code - 3) * SZ_1M;

	return min_t(u32, size, round_down(MACH64_WINDOW_ALIAS, PAGE_SIZE));
}

int mach64_board_init(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	unsigned int i;

	if (!mach64_pll_read(mach64, MACH64_PLL_REF_DIV) || !mach64_memory_type(mach64))
		return dev_err_probe(mdev->drm.dev, -ENODEV,
				     "no video BIOS has set up this card's clocks and memory\n");

	for (i = 0; i < MACH64_BOARD_PLLS; i++)
		mach64->board_plls[i] = mach64_pll_read(mach64, mach64_board_plls[i]);
	for (i = 0; i < MACH64_BOARD_REGS; i++)
		mach64->board_regs[i] = mach64_read(mach64, mach64_board_regs[i]);
	mach64->vram.size = mach64_memory_size(mach64);

	return 0;
}
