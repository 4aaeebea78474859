/* SPDX-License-Identifier: MIT */
#ifndef GLINT_DRV_H
#define GLINT_DRV_H

#include "glint_dac_regs.h"
#include "glint_port.h"
#include "mipless_drv.h"

#define GLINT_DEPTH_PAGES	(GLINT_LOCAL_MAX_WORDS / PAGE_SIZE)

struct glint;

/**
 * struct glint_dac - one kind of DAC, which also makes the pixel clock
 * @name: for the log
 * @word_bytes: the width of its bus
 * @present: whether the board has it
 * @clock_error: by how many kHz it would miss a pixel clock
 * @set: program it for &glint.mode and &glint.format, with the screen dark
 * @light: show the picture, or darkness
 * @stop: end the sync pulses
 */
struct glint_dac {
	const char *name;
	u32 word_bytes;
	bool (*present)(struct glint *glint);
	u32 (*clock_error)(struct glint *glint, u32 khz);
	void (*set)(struct glint *glint);
	void (*light)(struct glint *glint, bool on);
	void (*stop)(struct glint *glint);
};

/**
 * struct glint - one card
 * @mdev: the card
 * @mmio: the register window, which is the Delta's if there is one
 * @delta: that PCI function, or NULL
 * @delta_space: addresses that its window can move to
 * @delta_window: where its window is
 * @frame: the frame buffer
 * @depth: the first half of the local buffer
 * @textures: the second half
 * @dac: the board's
 * @mode: the running mode
 * @format: what the DAC and the timing generator are set to
 * @lit: the DAC shows the picture
 * @line: the last one seen by the poll for vblank. Under the vblank lock.
 * @line_time: when that was
 * @buffer: two halves for DMA, which take turns, or NULL
 * @buffer_dma: its bus address
 * @half: the one that the chip is not reading
 * @staged: words in that half that wait for the chip
 * @filled_ahead: batches that were ready before the chip had read the last
 * @prepared: the running job's buffers are loaded
 * @syncing: a sync is on its way through the chip
 * @stalled: a transfer stopped part way, perhaps within a packet
 * @drawn: by their first page, the depth buffers that may be newer on the card
 * @port: what the shared sequences need
 *
 * The engine lock guards @buffer and all after it.
 */
struct glint {
	struct mipless_device *mdev;
	void __iomem *mmio;
	struct pci_dev *delta;
	struct resource delta_space;
	resource_size_t delta_window;
	struct mipless_heap frame;
	struct mipless_heap depth;
	struct mipless_heap textures;

	const struct glint_dac *dac;
	struct drm_display_mode mode;
	u32 format;
	bool lit;
	s32 line;
	ktime_t line_time;

	__le32 *buffer;
	dma_addr_t buffer_dma;
	bool half;
	u32 staged;
	unsigned long filled_ahead;
	bool prepared;
	bool syncing;
	bool stalled;
	DECLARE_BITMAP(drawn, GLINT_DEPTH_PAGES);
	struct glint_port port;
};

static inline struct glint *to_glint(struct mipless_device *mdev)
{
	return mdev->chip_data;
}

static inline u32 glint_read(struct glint *glint, u32 reg)
{
	return readl(glint->mmio + reg);
}

static inline void glint_write(struct glint *glint, u32 reg, u32 value)
{
	writel(value, glint->mmio + reg);
}

/* The local buffer is measured before there is a buffer for DMA. */
static inline bool glint_uses_dma(struct glint *glint)
{
	return glint->buffer && glint->mdev->features & MIPLESS_FEATURE_DMA;
}

extern const struct glint_dac glint_rgb526, glint_rgb640, glint_tvp3026, glint_tvp3030;
extern const struct mipless_engine_funcs glint_engine_funcs;
extern const struct mipless_display_funcs glint_display_funcs;

int glint_engine_init(struct glint *glint);
int glint_engine_reset(struct mipless_device *mdev);
void glint_unload_depth(struct mipless_bo *bo, bool save);

void glint_write_slowly(struct glint *glint, u32 reg, u32 value);
void glint_load_palette(struct glint *glint);
int glint_find_dac(struct glint *glint);
u32 glint_ack(struct mipless_device *mdev, u32 events);

#endif
