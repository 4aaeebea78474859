// SPDX-License-Identifier: MIT
/* The G100's primary DMA and FIFO, its interrupts, and engine reset. */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/seq_file.h>

#include "g100_drv.h"

#define G100_BUFFER_SIZE	SZ_64K
/* One packet is kept for the trap. */
#define G100_BATCH_WORDS	((G100_BUFFER_SIZE / 4 / G100_PACKET_WORDS - 1) * G100_PACKET_WORDS)
#define G100_FIFO_SPIN_US	100
#define G100_RESET_WAIT_US	10000

/* Of the interrupts in @mask, enable just @irqs. Their status latches all the same. */
void g100_enable_irqs(struct g100 *g100, u32 mask, u32 irqs)
{
	unsigned long flags;

	spin_lock_irqsave(&g100->lock, flags);
	g100->irqs = (g100->irqs & ~mask) | irqs;
	g100_write(g100, G100_IEN, g100->has_irq ? g100->irqs : 0);
	if (!(g100->irqs & G100_IRQ_VLINE))
		g100_finish_flip(g100);
	spin_unlock_irqrestore(&g100->lock, flags);
}

/* Returns which of @irqs were pending. The trap is the fence of a batch. */
static u32 g100_take_irqs(struct g100 *g100, u32 irqs)
{
	lockdep_assert_held(&g100->lock);

	if (irqs)
		irqs &= g100_read(g100, G100_STATUS);
	if (irqs)
		g100_write(g100, G100_ICLEAR, irqs);
	if (irqs & G100_IRQ_TRAP)
		g100->fetching = false;
	if (irqs & G100_IRQ_VLINE)
		g100_finish_flip(g100);

	return irqs;
}

u32 g100_ack(struct mipless_device *mdev, u32 events)
{
	struct g100 *g100 = to_g100(mdev);
	u32 pending = (events & MIPLESS_EVENT_VBLANK ? G100_IRQ_VLINE : 0) |
		      (events & MIPLESS_EVENT_ENGINE ? G100_IRQ_TRAP : 0);
	unsigned long flags;

	/* The line is shared, so a stopped card comes here too. It must not be read. */
	spin_lock_irqsave(&g100->lock, flags);
	pending = g100_take_irqs(g100, pending & g100->irqs);
	spin_unlock_irqrestore(&g100->lock, flags);

	return (pending & G100_IRQ_VLINE ? MIPLESS_EVENT_VBLANK : 0) |
	       (pending & G100_IRQ_TRAP ? MIPLESS_EVENT_ENGINE : 0);
}

static u32 g100_fifo_free(struct g100 *g100)
{
	return FIELD_GET(G100_FIFO_FREE, g100_read(g100, G100_FIFOSTATUS));
}

static bool g100_fetched(struct g100 *g100)
{
	bool fetched;

	spin_lock_irq(&g100->lock);
	if (g100->fetching)
		g100_take_irqs(g100, G100_IRQ_TRAP);
	fetched = !g100->fetching;
	spin_unlock_irq(&g100->lock);

	return fetched;
}

/* The channel is no ring: each batch starts afresh, and ends in a trap. */
static void g100_start_waiting_batch(struct g100 *g100)
{
	u32 size = g100->batches.waiting * sizeof(u32);
	u32 start;

	if (!size || !g100_fetched(g100))
		return;

	start = mipless_batches_swap(&g100->batches);
	spin_lock_irq(&g100->lock);
	g100->fetching = true;
	g100_write(g100, G100_PRIMADDRESS, start);
	g100_write(g100, G100_PRIMEND, start + size);
	spin_unlock_irq(&g100->lock);
}

static bool g100_idle(struct mipless_device *mdev)
{
	struct g100 *g100 = to_g100(mdev);

	g100_start_waiting_batch(g100);
	if (g100->batches.waiting || !g100_fetched(g100) ||
	    g100_read(g100, G100_STATUS) & G100_STATUS_BUSY)
		return false;

	/* The cache behind the CPU's reads does not see the engine's writes. */
	writeb(0, g100->mmio + G100_CACHEFLUSH);
	return true;
}

static u32 g100_position(struct mipless_device *mdev)
{
	struct g100 *g100 = to_g100(mdev);

	return g100_read(g100, G100_PRIMADDRESS) << 8 | g100_fifo_free(g100);
}

/* The trap is all that the engine raises, so after it, or without DMA, it is polled. */
static bool g100_arm(struct mipless_device *mdev)
{
	struct g100 *g100 = to_g100(mdev);

	g100_enable_irqs(g100, G100_IRQ_TRAP, G100_IRQ_TRAP);
	g100_start_waiting_batch(g100);

	return !g100_fetched(g100);
}

static u32 g100_feed_dma(struct g100 *g100, const u32 *words, u32 count)
{
	const u32 trap[G100_PACKET_WORDS] = {
		G100_PACKET(G100_PAD, G100_PAD, G100_PAD, G100_SOFTRAP),
	};
	u32 length = min_t(u32, count, G100_BATCH_WORDS);
	struct mipless_batches *batches = &g100->batches;

	g100_start_waiting_batch(g100);
	if (batches->waiting)
		return 0;

	mipless_copy_batch(batches->words[batches->spare], words, length);
	mipless_copy_batch(batches->words[batches->spare] + length, trap, G100_PACKET_WORDS);
	batches->waiting = length + G100_PACKET_WORDS;
	g100_start_waiting_batch(g100);

	return length;
}

static u32 g100_feed_pio(struct g100 *g100, const u32 *words, u32 count)
{
	const u32 values = G100_PACKET_WORDS - 1;
	u32 room, at, i;

	read_poll_timeout_atomic(g100_fifo_free, room, room >= values, 1, G100_FIFO_SPIN_US, false,
				 g100);
	count = min(count, min_t(u32, room, G100_FIFO_DEPTH) / values * G100_PACKET_WORDS);

	for (at = 0; at < count; at += G100_PACKET_WORDS) {
		for (i = 0; i < values; i++) {
			u32 reg = g100_packet_reg(words[at], i);

			if (reg != G100_PAD)
				g100_write(g100, reg, words[at + 1 + i]);
		}
	}

	return count;
}

static u32 g100_feed(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct g100 *g100 = to_g100(mdev);

	if (mdev->features & MIPLESS_FEATURE_DMA)
		return g100_feed_dma(g100, words, count);

	return g100_feed_pio(g100, words, count);
}

int g100_engine_reset(struct mipless_device *mdev)
{
	struct g100 *g100 = to_g100(mdev);
	bool idle;
	int ret;

	g100_write(g100, G100_OPMODE, 0);
	g100_write(g100, G100_RST, G100_RST_SOFT);
	g100_read(g100, G100_STATUS);
	fsleep(20 * G100_RESET_US);
	g100_write(g100, G100_RST, 0);

	g100->batches.waiting = 0;
	spin_lock_irq(&g100->lock);
	g100->fetching = false;
	spin_unlock_irq(&g100->lock);
	ret = read_poll_timeout(g100_idle, idle, idle, 100, G100_RESET_WAIT_US, false, mdev);

	/* The reset may have taken the enables with it. */
	g100_enable_irqs(g100, G100_IRQ_TRAP, 0);
	g100_write(g100, G100_ICLEAR, G100_IRQ_TRAP);

	return ret;
}

/* The trap after this packet comes only if the chip has read the batch. */
static void g100_begin_trial(struct mipless_device *mdev, struct mipless_trial *trial)
{
	trial->words[0] = G100_PACKET(G100_PAD, G100_PAD, G100_PAD, G100_PAD);
	trial->length = G100_PACKET_WORDS;
	if (mdev->features & MIPLESS_FEATURE_DMA) {
		trial->events = MIPLESS_EVENT_ENGINE;
		g100_enable_irqs(to_g100(mdev), G100_IRQ_TRAP, G100_IRQ_TRAP);
	}
}

static void g100_show(struct mipless_device *mdev, struct seq_file *m)
{
	struct g100 *g100 = to_g100(mdev);

	seq_printf(m, "status: %#010x\n", g100_read(g100, G100_STATUS));
	seq_printf(m, "fifo_free: %u\n", g100_fifo_free(g100));
	seq_printf(m, "dma_left: %u\n",
		   g100_read(g100, G100_PRIMEND) - g100_read(g100, G100_PRIMADDRESS));
	seq_printf(m, "reference_khz: %u\n", g100->reference_khz);
}

const struct mipless_engine_funcs g100_engine_funcs = {
	.feed = g100_feed,
	.idle = g100_idle,
	.position = g100_position,
	.arm = g100_arm,
	.reset = g100_engine_reset,
	.begin_trial = g100_begin_trial,
	.show = g100_show,
};

int g100_engine_init(struct mipless_device *mdev)
{
	if (!(mdev->features & MIPLESS_FEATURE_DMA))
		return 0;

	return mipless_batches_init(&to_g100(mdev)->batches, mdev->drm.dev, G100_BUFFER_SIZE);
}
