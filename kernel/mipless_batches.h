/* SPDX-License-Identifier: MIT */
/* Two DMA buffers, so that the CPU fills one while the chip reads the other. */
#ifndef MIPLESS_BATCHES_H
#define MIPLESS_BATCHES_H

#include <linux/dma-mapping.h>

/**
 * struct mipless_batches - used under &mipless_engine.lock
 * @words: each buffer, aligned to its size
 * @bus: their bus addresses
 * @spare: which of them the chip was not given last
 * @waiting: words in that one which the chip has yet to be given
 */
struct mipless_batches {
	__le32 *words[2];
	dma_addr_t bus[2];
	unsigned int spare;
	u32 waiting;
};

static inline int mipless_batches_init(struct mipless_batches *batches, struct device *dev,
				       size_t size)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(batches->words); i++) {
		batches->words[i] = dmam_alloc_coherent(dev, size, &batches->bus[i], GFP_KERNEL);
		if (!batches->words[i])
			return -ENOMEM;
	}

	return 0;
}

/* Returns the waiting batch's bus address. The chip must have finished with the other. */
static inline u32 mipless_batches_swap(struct mipless_batches *batches)
{
	batches->waiting = 0;
	batches->spare ^= 1;

	return lower_32_bits(batches->bus[!batches->spare]);
}

#endif
