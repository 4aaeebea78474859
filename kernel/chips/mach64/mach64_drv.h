/* SPDX-License-Identifier: MIT */
#ifndef MACH64_DRV_H
#define MACH64_DRV_H

#include <linux/io.h>

#include "mach64_regs.h"
#include "mipless_drv.h"

#define MACH64_BOARD_PLLS	7
#define MACH64_BOARD_REGS	3

/**
 * struct mach64_variant - what sets the two chips apart
 * @setup_engine: it has one, with a bus master to feed it
 * @display_fifo: entries of 8 bytes in the display FIFO
 * @extra_page_fault: memory clocks that a page fault costs beyond the board's timings
 * @extra_ras: the same for a row cycle
 */
struct mach64_variant {
	bool setup_engine;
	u8 display_fifo;
	u8 extra_page_fault;
	u8 extra_ras;
};

/**
 * struct mach64_ring - the bus master's share of system memory
 * @table: the descriptors, or NULL without DMA
 * @table_dma: their bus address
 * @words: the batch that they point to
 * @words_dma: its bus address
 * @tail: the descriptor after that batch
 * @started: the chip has been told of the table since its last reset
 */
struct mach64_ring {
	__le32 *table;
	dma_addr_t table_dma;
	__le32 *words;
	dma_addr_t words_dma;
	u32 tail;
	bool started;
};

/**
 * struct mach64 - one card
 * @variant: which chip
 * @regs: the register window
 * @vram: its one heap
 * @board_plls: the memory clock, as the BIOS set it
 * @board_regs: the memory timing, likewise
 * @clock_step: what one step of a feedback divider is worth, in Hz
 * @xclk_ratio: memory clocks to a pixel, in 16.16
 * @ring: for DMA
 * @unpacker: for programmed I/O
 */
struct mach64 {
	const struct mach64_variant *variant;
	void __iomem *regs;
	struct mipless_heap vram;
	u8 board_plls[MACH64_BOARD_PLLS];
	u32 board_regs[MACH64_BOARD_REGS];
	u32 clock_step;
	u32 xclk_ratio;
	struct mach64_ring ring;
	struct mach64_unpacker unpacker;
};

static inline struct mach64 *to_mach64(struct mipless_device *mdev)
{
	return mdev->chip_data;
}

static inline u32 mach64_read(struct mach64 *mach64, u32 reg)
{
	return readl(mach64->regs + reg);
}

static inline void mach64_write(struct mach64 *mach64, u32 reg, u32 value)
{
	writel(value, mach64->regs + reg);
}

static inline void mach64_update(struct mach64 *mach64, u32 reg, u32 clear, u32 set)
{
	mach64_write(mach64, reg, (mach64_read(mach64, reg) & ~clear) | set);
}

/* mach64_display.c */
extern const struct mipless_display_funcs mach64_display_funcs;
u8 mach64_pll_read(struct mach64 *mach64, u8 index);
void mach64_pll_write(struct mach64 *mach64, u8 index, u8 value);
int mach64_display_init(struct mipless_device *mdev);
void mach64_display_start(struct mipless_device *mdev);

/* mach64_engine.c */
extern const struct mipless_irq_funcs mach64_irq_funcs;
extern const struct mipless_engine_funcs mach64_engine_funcs;
int mach64_engine_init(struct mipless_device *mdev);
void mach64_engine_stop(struct mipless_device *mdev);

#endif
