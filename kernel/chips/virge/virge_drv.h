/* SPDX-License-Identifier: MIT */
#ifndef VIRGE_DRV_H
#define VIRGE_DRV_H

#include "mipless_batches.h"
#include "mipless_drv.h"
#include "mipless_vga.h"
#include "virge_regs.h"
#include "virge_vga_regs.h"

/**
 * struct virge_variant - how the chips differ
 * @memory_size: reads the board's configuration
 * @start: sets the registers that only this variant has
 * @prepare_mode: optional: called before each mode is set
 * @engine_cr: the register with the engine's enable and reset bits
 * @column: pixels in a CRTC column
 * @color_1555: VIRGE_CR_COLOR_MODE for that format
 * @color_565: VIRGE_CR_COLOR_MODE for that format
 * @vco_min: slowest that the PLL runs, in kHz; the fastest is twice that
 * @max_shift: largest VIRGE_PLL_R
 * @line_fetch: has VIRGE_CR_LINE_HIGH and VIRGE_CR_LINE_LOW
 * @gx2_pll: has VIRGE_PLL_GX2_R and VIRGE_SR_DCLK_R_HIGH
 * @memory_port_regs: how many registers VIRGE_MEMORY_PORT has
 * @ddc_pins: the VIRGE_SR_SYNC_PINS that give the pins to DDC
 * @ddc_in_crtc: has VIRGE_CR_SERIAL in place of VIRGE_SERIAL
 * @never_done: does not raise VIRGE_IRQ_ENGINE_DONE
 */
struct virge_variant {
	u32 (*memory_size)(struct mipless_vga *vga);
	void (*start)(struct mipless_vga *vga);
	void (*prepare_mode)(struct mipless_vga *vga);
	u8 engine_cr;
	u8 column;
	u8 color_1555;
	u8 color_565;
	u32 vco_min;
	u8 max_shift;
	bool line_fetch;
	bool gx2_pll;
	u8 memory_port_regs;
	u8 ddc_pins;
	bool ddc_in_crtc;
	bool never_done;
};

#define VIRGE_BOARD_REGS	7

/**
 * struct virge - one card
 * @variant: which ViRGE
 * @mmio: the register window
 * @vga: the VGA core within it
 * @vram: all its memory
 * @board: memory clock and configuration, as firmware or the straps set them
 * @memory_port: VIRGE_MEMORY_PORT, likewise
 * @text: the registers of the text mode that the card was found in, or NULL
 * @batches: the two DMA buffers
 * @ring_end: bytes that the chip was last given
 * @reads_back: the trial found that the triangle registers can be read
 * @pio_reg: where the next word of an unfinished packet goes
 * @pio_left: words that this packet still has
 */
struct virge {
	const struct virge_variant *variant;
	void __iomem *mmio;
	struct mipless_vga vga;
	struct mipless_heap vram;
	u8 board[VIRGE_BOARD_REGS];
	u32 memory_port[VIRGE_MEMORY_PORT_REGS];
	struct virge_text *text;

	struct mipless_batches batches;
	u32 ring_end;
	bool reads_back;
	u32 pio_reg;
	u32 pio_left;
};

static inline struct virge *to_virge(struct mipless_device *mdev)
{
	return mdev->chip_data;
}

static inline u32 virge_read(struct virge *virge, u32 reg)
{
	return readl(virge->mmio + reg);
}

static inline void virge_write(struct virge *virge, u32 reg, u32 value)
{
	writel(value, virge->mmio + reg);
}

extern const struct mipless_irq_funcs virge_irq_funcs;
extern const struct mipless_engine_funcs virge_engine_funcs;
extern const struct mipless_display_funcs virge_display_funcs;

int virge_engine_init(struct mipless_device *mdev);
int virge_engine_start(struct mipless_device *mdev);
void virge_engine_stop(struct mipless_device *mdev);

void virge_open_aperture(struct virge *virge);
void virge_ddc_start(struct virge *virge);
void virge_load_clocks(struct virge *virge);
int virge_console_save(struct mipless_device *mdev);

#endif
