/* SPDX-License-Identifier: MIT */
#ifndef GLINT_DRV_H
#define GLINT_DRV_H

#include "glint_port.h"
#include "mipless_drv.h"

#define GLINT_DEPTH_PAGES	(GLINT_LOCAL_MAX_WORDS / PAGE_SIZE)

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
 * @mode: the running mode
 * @format: what the DAC and the timing generator are set to
 * @line: the last one seen by the poll for vblank. Under the vblank lock.
 * @line_time: when that was
 * @buffer: for DMA, or NULL for programmed I/O
 * @buffer_dma: its bus address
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

	struct drm_display_mode mode;
	u32 format;
	s32 line;
	ktime_t line_time;

	__le32 *buffer;
	dma_addr_t buffer_dma;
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

extern const struct mipless_engine_funcs glint_engine_funcs;
extern const struct mipless_display_funcs glint_display_funcs;

int glint_engine_init(struct glint *glint);
int glint_engine_reset(struct mipless_device *mdev);
void glint_unload_depth(struct mipless_bo *bo, bool save);

int glint_check_dac(struct glint *glint);
u32 glint_ack(struct mipless_device *mdev, u32 events);

#endif
