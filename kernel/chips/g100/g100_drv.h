/* SPDX-License-Identifier: MIT */
#ifndef G100_DRV_H
#define G100_DRV_H

#include "g100_dac_regs.h"
#include "g100_regs.h"
#include "mipless_batches.h"
#include "mipless_drv.h"
#include "mipless_vga.h"

/**
 * struct g100_board - memory clock and configuration, which power loss wipes
 * @option: G100_OPTION
 * @option2: G100_OPTION2
 * @pll: the system PLL's M, N and P
 */
struct g100_board {
	u32 option;
	u32 option2;
	u8 pll[G100_PLL_STATUS];
};

/**
 * struct g100 - one card
 * @mmio: the register window
 * @vga: the VGA core within it
 * @vram: all its memory
 * @board: as firmware set it up, or cautious defaults
 * @text: the registers of the text mode that the card was found in, or NULL
 * @reference_khz: the board's crystal
 * @format: what the DAC is set to, or 0 while the screen is dark
 * @has_irq: a handler is installed, so the chip may drive its pin
 * @lock: guards the next four, the DAC's index and the CRTC extensions
 * @irqs: enabled G100_IRQ_ bits
 * @flip: the G100_EXT_ADDRESS that completes a flip
 * @flip_waits: it is to be written at the next vblank
 * @fetching: the chip has a batch, and its trap has not been seen
 * @batches: the two buffers for primary DMA
 */
struct g100 {
	void __iomem *mmio;
	struct mipless_vga vga;
	struct mipless_heap vram;
	struct g100_board board;
	struct g100_text *text;
	u32 reference_khz;
	u32 format;
	bool has_irq;

	spinlock_t lock;	/* taken in the interrupt handler */
	u32 irqs;
	u8 flip;
	bool flip_waits;
	bool fetching;

	struct mipless_batches batches;
};

static inline struct g100 *to_g100(struct mipless_device *mdev)
{
	return mdev->chip_data;
}

static inline u32 g100_read(struct g100 *g100, u32 reg)
{
	return readl(g100->mmio + reg);
}

static inline void g100_write(struct g100 *g100, u32 reg, u32 value)
{
	writel(value, g100->mmio + reg);
}

extern const struct mipless_engine_funcs g100_engine_funcs;
extern const struct mipless_display_funcs g100_display_funcs;

int g100_engine_init(struct mipless_device *mdev);
int g100_engine_reset(struct mipless_device *mdev);
void g100_enable_irqs(struct g100 *g100, u32 mask, u32 irqs);
u32 g100_ack(struct mipless_device *mdev, u32 events);

u8 g100_dac_read(struct g100 *g100, u8 index);
void g100_dac_write(struct g100 *g100, u8 index, u8 value);
void g100_ext_write(struct g100 *g100, u8 index, u8 value);
int g100_load_pll(struct g100 *g100, u8 first, const u8 *pll);
void g100_finish_flip(struct g100 *g100);
void g100_display_start(struct mipless_device *mdev);

int g100_console_save(struct mipless_device *mdev);

#endif
