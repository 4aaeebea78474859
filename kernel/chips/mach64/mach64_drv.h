/* SPDX-License-Identifier: MIT */
#ifndef MACH64_DRV_H
#define MACH64_DRV_H

#include <linux/io.h>

#include "mach64_regs.h"
#include "mipless_drv.h"

#define MACH64_BOARD_PLLS	9
#define MACH64_BOARD_REGS	6
#define MACH64_BUFFERS		8
/* ATI keeps the first three pixel clocks for VGA modes. */
#define MACH64_CLOCK		3
#define MACH64_PLL_LOCK_US	5000

/**
 * struct mach64_variant - what sets the chips apart
 * @setup_engine: it has one, with a bus master to feed it
 * @xl: it has an output for a flat panel, and takes 32-bit SDRAM in place of WRAM
 * @display_fifo: entries of 8 bytes in the display FIFO
 * @extra_page_fault: memory clocks that a page fault costs beyond the board's timings
 * @extra_ras: the same for a row cycle
 * @ddc_pins: where the monitor is most likely to be
 */
struct mach64_variant {
	bool setup_engine;
	bool xl;
	u8 display_fifo;
	u8 extra_page_fault;
	u8 extra_ras;
	enum mach64_ddc_pins ddc_pins;
};

/**
 * struct mach64_buffer - packets for the bus master
 * @words: the packets
 * @dma: their bus address
 * @end: the descriptor after those that point here
 */
struct mach64_buffer {
	__le32 *words;
	dma_addr_t dma;
	u32 end;
};

/**
 * struct mach64_ring - the bus master's share of system memory
 * @table: the descriptors
 * @table_dma: their bus address
 * @head: the descriptor that the chip reads next, as last seen
 * @tail: the descriptor that is written next
 * @buffers: filled in turn
 * @next: the one whose turn it is
 */
struct mach64_ring {
	__le32 *table;
	dma_addr_t table_dma;
	u32 head;
	u32 tail;
	struct mach64_buffer buffers[MACH64_BUFFERS];
	unsigned int next;
};

/**
 * struct mach64_flip - a start address that waits for vertical blank
 * @lock: guards @pending, and @off_pitch while that is set
 * @timer: runs out in that blank
 * @off_pitch: what the CRTC has, or is to get
 * @pending: it has not got it yet
 * @line_ns: length of a line in this mode
 */
struct mach64_flip {
	spinlock_t lock;	/* taken in hard interrupts, inside the vblank lock */
	struct hrtimer timer;
	u32 off_pitch;
	bool pending;
	u32 line_ns;
};

/**
 * struct mach64 - one card
 * @variant: which chip
 * @regs: the register window
 * @vram: its one heap
 * @board_plls: the memory clock, as the BIOS set it
 * @board_regs: the memory timing, likewise
 * @console: the VGA mode that the card was found in, or NULL
 * @clock_step: what one step of a feedback divider is worth, in Hz
 * @xclk_ratio: memory clocks to a pixel, in 16.16
 * @ddc_pins: where the monitor is
 * @flip: the start address
 * @ring: for DMA
 * @unpacker: for programmed I/O
 */
struct mach64 {
	const struct mach64_variant *variant;
	void __iomem *regs;
	struct mipless_heap vram;
	u8 board_plls[MACH64_BOARD_PLLS];
	u32 board_regs[MACH64_BOARD_REGS];
	struct mach64_console *console;
	u32 clock_step;
	u32 xclk_ratio;
	enum mach64_ddc_pins ddc_pins;
	struct mach64_flip flip;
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

/* mach64_board.c */
int mach64_board_init(struct mipless_device *mdev);
void mach64_board_restore(struct mach64 *mach64);

/* mach64_console.c */
int mach64_console_save(struct mipless_device *mdev);

/* mach64_ddc.c */
void mach64_ddc_init(struct mipless_device *mdev);
void mach64_ddc_set(struct mipless_device *mdev, enum mipless_ddc_line line, bool high);
bool mach64_ddc_get(struct mipless_device *mdev, enum mipless_ddc_line line);

/* mach64_display.c */
extern const struct mipless_display_funcs mach64_display_funcs;
u8 mach64_pll_read(struct mach64 *mach64, u8 index);
void mach64_pll_write(struct mach64 *mach64, u8 index, u8 value);
void mach64_pll_update(struct mach64 *mach64, u8 index, u8 clear, u8 set);
u32 mach64_lcd_read(struct mach64 *mach64, u8 index);
void mach64_lcd_write(struct mach64 *mach64, u8 index, u32 value);
void mach64_display_init(struct mach64 *mach64);
void mach64_display_start(struct mipless_device *mdev);
void mach64_display_run_unseen(struct mipless_device *mdev);

/* mach64_engine.c */
extern const struct mipless_irq_funcs mach64_irq_funcs;
extern const struct mipless_engine_funcs mach64_engine_funcs;
int mach64_engine_init(struct mipless_device *mdev);
void mach64_engine_stop(struct mipless_device *mdev);
bool mach64_engine_stopped(struct mach64 *mach64);

/* mach64_flip.c */
void mach64_flip_init(struct mach64_flip *flip);
void mach64_flip_queue(struct mipless_device *mdev, u32 off_pitch);
void mach64_flip_now(struct mach64 *mach64, u32 off_pitch);
void mach64_flip_cancel(struct mach64_flip *flip);
u32 mach64_ack(struct mipless_device *mdev, u32 events);

/* mach64_ring.c */
int mach64_ring_init(struct mach64_ring *ring, struct device *dev);
void mach64_ring_reset(struct mach64 *mach64);
u32 mach64_ring_feed(struct mach64 *mach64, const u32 *words, u32 count);
bool mach64_ring_idle(struct mach64 *mach64);

#endif
