/* SPDX-License-Identifier: MIT */
#ifndef RADEON_DRV_H
#define RADEON_DRV_H

#include <linux/io.h>

#include "mipless_drv.h"
#include "radeon_display_regs.h"
#include "radeon_port.h"

#define R100_FIRMWARE	"radeon/R100_cp.bin"
#define R200_FIRMWARE	"radeon/R200_cp.bin"

#define RADEON_SOCKETS		4
#define RADEON_TMDS_RANGES	4

/**
 * struct radeon_tmds_range - the TMDS transmitter's tuning for some pixel clocks
 * @below_khz: where they end, or 0 after the last range
 * @tuning: for %RADEON_TMDS_PLL_CNTL
 */
struct radeon_tmds_range {
	u32 below_khz;
	u32 tuning;
};

/**
 * struct radeon_variant - what sets a chip apart outside its 3D engine
 * @one_crtc: it has no second one
 * @first_r200: it routes its outputs by other bits, and its second DAC is another chip
 * @pll_delay: it may hang unless left alone after each access to a clock register
 * @pll_reads: it needs two reads after each write to the clock index
 * @display_fifo: the most that the CRTC may fetch ahead, in 16 bytes
 * @clocks: bits of %RADEON_SCLK_CNTL that it needs beyond the usual
 * @tmds_pll_wide: %RADEON_TMDS_PLL_CNTL has more bits than the tuning
 * @dac2_levels: for a board whose BIOS gives none
 * @tmds: likewise
 */
struct radeon_variant {
	bool one_crtc;
	bool first_r200;
	bool pll_delay;
	bool pll_reads;
	u8 display_fifo;
	u32 clocks;
	bool tmds_pll_wide;
	u8 dac2_levels;
	struct radeon_tmds_range tmds[RADEON_TMDS_RANGES];
};

/**
 * struct radeon_outputs - how the board is wired
 * @sockets: those with DDC wires, each with its ``DRM_MODE_CONNECTOR_*`` and its GPIO register
 * @socket_count: entries in @sockets
 * @ddc: the GPIO register of the selected socket
 * @has_dac2: a socket is on the second DAC
 * @has_tmds: a socket is on the chip's own TMDS transmitter
 * @dac2_levels: for %RADEON_DAC2_LEVELS
 * @tmds: the transmitter's tuning
 */
struct radeon_outputs {
	struct {
		u8 type;
		u8 ddc;
	} sockets[RADEON_SOCKETS];
	unsigned int socket_count;
	u32 ddc;
	bool has_dac2;
	bool has_tmds;
	u8 dac2_levels;
	struct radeon_tmds_range tmds[RADEON_TMDS_RANGES];
};

/**
 * struct radeon_cp - the command processor's share of system memory
 * @microcode: from the firmware file
 * @ring: the packets
 * @table: the GART's entries, which map only @ring
 * @table_dma: their bus address
 * @tail: the word after the last batch
 * @fence: the number of that batch
 * @filled_ahead: batches that were ready before the chip had drawn the last
 * @host_path: the usual value of %RADEON_HOST_PATH_CNTL
 */
struct radeon_cp {
	__be32 microcode[2 * RADEON_MICROCODE_PAIRS];
	__le32 *ring;
	__le32 *table;
	dma_addr_t table_dma;
	u32 tail;
	u32 fence;
	unsigned long filled_ahead;
	u32 host_path;
};

/**
 * struct radeon_bios - the video BIOS, and what it found
 * @image: a copy
 * @size: of @image, or 0 if there is none that the driver understands
 * @memory_size: %RADEON_CONFIG_MEMSIZE as it left it, or 0 until the card is started
 * @memory_control: likewise %RADEON_MEM_CNTL
 */
struct radeon_bios {
	u8 *image;
	u32 size;
	u32 memory_size;
	u32 memory_control;
};

/**
 * struct radeon_clocks - what the pixel clock is made from
 * @reference_khz: the board's crystal
 * @vco_min_khz: the PLL's range
 * @vco_max_khz: its other end
 * @in_min_khz: the range of the crystal's frequency once it is divided
 * @in_max_khz: its other end
 */
struct radeon_clocks {
	u32 reference_khz;
	u32 vco_min_khz;
	u32 vco_max_khz;
	u32 in_min_khz;
	u32 in_max_khz;
};

/**
 * struct radeon_pixel_clock - the PLL's settings, as its registers hold them
 * @select: which %RADEON_PPLL_DIV is in use
 * @divider: of the crystal
 * @last_dividers: the %RADEON_PPLL_DIV that this driver changes
 * @gain: for %RADEON_PPLL_GAIN
 * @htotal: for %RADEON_HTOTAL_CNTL
 */
struct radeon_pixel_clock {
	u32 select;
	u32 divider;
	u32 last_dividers;
	u32 gain;
	u32 htotal;
};

/**
 * struct radeon_card - one card
 * @variant: which chip
 * @regs: the register window
 * @vram: its one heap, at address 0 for the engine
 * @map_size: the addresses that are set aside for it; the ring follows
 * @bios: starts a card that has had no power
 * @clocks: from @bios, or the usual ones
 * @outputs: likewise
 * @hdisplay: of the running mode
 * @console: the VGA mode that was running at probe, or NULL
 * @cp: for DMA
 * @unpacker: follows the stream
 */
struct radeon_card {
	const struct radeon_variant *variant;
	void __iomem *regs;
	struct mipless_heap vram;
	u32 map_size;
	struct radeon_bios bios;
	struct radeon_clocks clocks;
	struct radeon_outputs outputs;
	u32 hdisplay;
	struct radeon_console *console;
	struct radeon_cp cp;
	struct radeon_unpacker unpacker;
};

static inline struct radeon_card *to_radeon(struct mipless_device *mdev)
{
	return mdev->chip_data;
}

static inline u32 radeon_read(struct radeon_card *card, u32 reg)
{
	return readl(card->regs + reg);
}

static inline void radeon_write(struct radeon_card *card, u32 reg, u32 value)
{
	writel(value, card->regs + reg);
}

static inline void radeon_update(struct radeon_card *card, u32 reg, u32 clear, u32 set)
{
	radeon_write(card, reg, (radeon_read(card, reg) & ~clear) | set);
}

/* radeon_bios.c */
int radeon_bios_init(struct mipless_device *mdev);
u32 radeon_bios_read(const struct radeon_card *card, u32 at, u32 size);
u32 radeon_bios_table(const struct radeon_card *card, u32 pointer);
bool radeon_bios_clocks(const struct radeon_card *card, struct radeon_clocks *clocks);
void radeon_bios_outputs(struct mipless_device *mdev);

/* radeon_output.c */
void radeon_outputs_start(struct radeon_card *card);
void radeon_outputs_on(struct mipless_device *mdev, const struct drm_display_mode *mode);
void radeon_outputs_off(struct radeon_card *card);
int radeon_select_socket(struct mipless_device *mdev, unsigned int index);
void radeon_ddc_set(struct mipless_device *mdev, enum mipless_ddc_line line, bool high);
bool radeon_ddc_get(struct mipless_device *mdev, enum mipless_ddc_line line);

/* radeon_post.c */
int radeon_bios_post(struct mipless_device *mdev);

/* radeon_clock.c */
u32 radeon_pll_read(struct radeon_card *card, u8 index);
void radeon_pll_update(struct radeon_card *card, u8 index, u32 clear, u32 set);
void radeon_clock_init(struct mipless_device *mdev);
void radeon_clock_start(struct radeon_card *card);
bool radeon_clock_valid(struct radeon_card *card, u32 khz);
void radeon_clock_set(struct radeon_card *card, const struct drm_display_mode *mode);
void radeon_clock_save(struct radeon_card *card, struct radeon_pixel_clock *clock);
void radeon_clock_load(struct radeon_card *card, const struct radeon_pixel_clock *clock);

/* radeon_console.c */
int radeon_console_save(struct mipless_device *mdev);

/* radeon_display.c */
extern const struct mipless_display_funcs radeon_display_funcs;
void radeon_display_start(struct mipless_device *mdev);

/* radeon_engine.c */
extern const struct mipless_irq_funcs radeon_irq_funcs;
extern const struct mipless_engine_funcs radeon_engine_funcs;
int radeon_engine_init(struct mipless_device *mdev);
int radeon_engine_reset(struct mipless_device *mdev);
void radeon_cp_launch(struct mipless_device *mdev);
void radeon_engine_stop(struct mipless_device *mdev);

#endif
