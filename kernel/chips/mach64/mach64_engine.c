// SPDX-License-Identifier: MIT
/* The Rage's FIFO, the Pro's descriptor ring, interrupts and engine reset. */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/seq_file.h>

#include "mach64_drv.h"
#include "ragepro_regs.h"

#define MACH64_BATCH_SIZE	SZ_64K
/* The table pointer is all that shows progress, so a descriptor holds few triangles. */
#define MACH64_PIECE_SIZE	512U
#define MACH64_DESCRIPTORS	(RAGEPRO_TABLE_SIZE / RAGEPRO_DESCRIPTOR_SIZE)
#define MACH64_FIFO_SPIN_US	100
#define MACH64_RESET_US		3000

static u32 mach64_irq_status(struct mipless_device *mdev)
{
	return mach64_read(to_mach64(mdev), MACH64_CRTC_INT_CNTL);
}

/* The pin has no switch of its own. Events latch for polling without being enabled. */
static void mach64_irq_set(struct mipless_device *mdev, u32 enabled, u32 clear)
{
	if (!(mdev->features & MIPLESS_FEATURE_IRQ))
		enabled = 0;
	mach64_write(to_mach64(mdev), MACH64_CRTC_INT_CNTL, MACH64_INT_ENABLE(enabled) | clear);
}

const struct mipless_irq_funcs mach64_irq_funcs = {
	.vblank = MACH64_INT_VBLANK,
	.engine = MACH64_INT_LIST_END,
	.engine_once = true,
	.status = mach64_irq_status,
	.set = mach64_irq_set,
};

static u32 mach64_fifo_free(struct mach64 *mach64)
{
	return MACH64_FIFO_DEPTH - fls(mach64_read(mach64, MACH64_FIFO_STAT) & MACH64_FIFO_USED);
}

/* The descriptor that the chip reads next. */
static u32 mach64_ring_head(struct mach64 *mach64)
{
	if (!mach64->ring.started)
		return mach64->ring.tail;

	return mach64_read(mach64, RAGEPRO_BM_GUI_TABLE) % RAGEPRO_TABLE_SIZE /
	       RAGEPRO_DESCRIPTOR_SIZE;
}

/* Asked in the order in which commands move. */
static bool mach64_idle(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	return mach64_ring_head(mach64) == mach64->ring.tail &&
	       mach64_fifo_free(mach64) == MACH64_FIFO_DEPTH &&
	       !(mach64_read(mach64, MACH64_GUI_STAT) & MACH64_GUI_ACTIVE);
}

static u32 mach64_position(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	return mach64_ring_head(mach64) << 8 | mach64_fifo_free(mach64);
}

/* The engine has no interrupt of its own, so what follows the list's end is polled for. */
static bool mach64_arm(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	if (mach64_ring_head(mach64) == mach64->ring.tail)
		return false;

	mipless_irq_enable(mdev, MACH64_INT_LIST_END, MACH64_INT_LIST_END);

	return mach64_ring_head(mach64) != mach64->ring.tail;
}

static void mach64_ring_describe(struct mach64_ring *ring, u32 size)
{
	u32 at;

	for (at = 0; at < size; at += MACH64_PIECE_SIZE) {
		__le32 *descriptor = &ring->table[ring->tail * RAGEPRO_DESCRIPTOR_SIZE / 4];
		u32 last = size - at <= MACH64_PIECE_SIZE ? RAGEPRO_DMA_LAST : 0;

		descriptor[0] = cpu_to_le32(RAGEPRO_DMA_TARGET);
		descriptor[1] = cpu_to_le32(lower_32_bits(ring->words_dma) + at);
		descriptor[2] = cpu_to_le32(min(size - at, MACH64_PIECE_SIZE) | RAGEPRO_DMA_HOLD |
					    last);
		ring->tail = (ring->tail + 1) % MACH64_DESCRIPTORS;
	}
}

static u32 mach64_packet_words(u32 header)
{
	return 2 + FIELD_GET(MACH64_PACKET_MORE, header);
}

/* A batch ends between packets, as starting the next one takes register writes. */
static u32 mach64_feed_dma(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct mach64 *mach64 = to_mach64(mdev);
	struct mach64_ring *ring = &mach64->ring;
	u32 first = lower_32_bits(ring->table_dma) + ring->tail * RAGEPRO_DESCRIPTOR_SIZE;
	u32 length;

	if (!mach64_idle(mdev))
		return 0;

	length = mipless_whole_packets(words, count, MACH64_BATCH_SIZE / sizeof(u32),
				       mach64_packet_words);
	mipless_copy_batch(ring->words, words, length);
	mach64_ring_describe(ring, length * sizeof(u32));

	ring->started = true;
	mach64_write(mach64, RAGEPRO_BM_GUI_TABLE_CMD, first);
	mach64_write(mach64, MACH64_SRC_CNTL, MACH64_SRC_BUS_MASTER);
	mach64_write(mach64, MACH64_DST_HEIGHT_WIDTH, 0);

	return length;
}

static u32 mach64_feed(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct mach64 *mach64 = to_mach64(mdev);
	u32 room, i;

	if (mach64->ring.table)
		return mach64_feed_dma(mdev, words, count);

	read_poll_timeout_atomic(mach64_fifo_free, room, room, 1, MACH64_FIFO_SPIN_US, false,
				 mach64);
	for (i = 0; i < count && room; i++) {
		u32 reg = mach64_unpack_word(&mach64->unpacker, words[i]);

		if (reg) {
			mach64_write(mach64, reg, words[i]);
			room--;
		}
	}

	return i;
}

static int mach64_wait_idle(struct mipless_device *mdev)
{
	bool idle;

	return read_poll_timeout(mach64_idle, idle, idle, 10, MACH64_RESET_US, false, mdev);
}

/* Only an empty FIFO can be resized, and the bus master fails with any other size. */
static int mach64_reset_setup(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	mach64_write(mach64, MACH64_SCALE_3D_CNTL, MACH64_3D_FUNCTION);
	fsleep(MACH64_RESET_US);
	mach64_write(mach64, RAGEPRO_SETUP_CNTL, 0);
	fsleep(MACH64_RESET_US);
	mach64_write(mach64, MACH64_SCALE_3D_CNTL, 0);
	fsleep(MACH64_RESET_US);
	if (mach64_wait_idle(mdev))
		return -ETIMEDOUT;

	mach64_update(mach64, RAGEPRO_GUI_CNTL, RAGEPRO_FIFO_SIZE, RAGEPRO_FIFO_128);

	return mach64_wait_idle(mdev);
}

static int mach64_reset(struct mipless_device *mdev)
{
	static const u32 state[][2] = MACH64_FIXED_STATE;
	struct mach64 *mach64 = to_mach64(mdev);
	unsigned int i;
	int ret;

	mipless_irq_enable(mdev, MACH64_INT_LIST_END, 0);
	mach64_update(mach64, MACH64_BUS_CNTL, 0, MACH64_BUS_MASTER_OFF);
	mach64_update(mach64, MACH64_GEN_TEST_CNTL, MACH64_ENGINE_ON, 0);
	mach64_update(mach64, MACH64_GEN_TEST_CNTL, 0, MACH64_ENGINE_ON);
	mach64_update(mach64, MACH64_BUS_CNTL, 0, MACH64_BUS_ERROR_ACKS);
	mach64->ring.started = false;
	mach64->unpacker.left = 0;

	ret = mach64_wait_idle(mdev);
	if (!ret && mach64->variant->setup_engine)
		ret = mach64_reset_setup(mdev);

	for (i = 0; !ret && i < ARRAY_SIZE(state); i++) {
		mach64_write(mach64, state[i][0], state[i][1]);
		ret = mach64_wait_idle(mdev);
	}

	if (!ret && mach64->ring.table)
		mach64_update(mach64, MACH64_BUS_CNTL, MACH64_BUS_MASTER_OFF, 0);

	return ret;
}

static void mach64_show(struct mipless_device *mdev, struct seq_file *m)
{
	struct mach64 *mach64 = to_mach64(mdev);

	seq_printf(m, "status: %#010x\n", mach64_read(mach64, MACH64_GUI_STAT));
	seq_printf(m, "fifo_free: %u\n", mach64_fifo_free(mach64));
	seq_printf(m, "head: %u\n", mach64_ring_head(mach64));
	seq_printf(m, "tail: %u\n", mach64->ring.tail);
}

const struct mipless_engine_funcs mach64_engine_funcs = {
	.feed = mach64_feed,
	.idle = mach64_idle,
	.position = mach64_position,
	.arm = mach64_arm,
	.reset = mach64_reset,
	.show = mach64_show,
};

/* The next driver's first rectangle must not start the bus master. */
void mach64_engine_stop(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	mipless_irq_enable(mdev, MACH64_INT_VBLANK | MACH64_INT_LIST_END, 0);
	mach64_update(mach64, MACH64_BUS_CNTL, 0, MACH64_BUS_MASTER_OFF);
	if (mach64->ring.started && mach64_fifo_free(mach64))
		mach64_write(mach64, MACH64_SRC_CNTL, 0);
	mach64->ring.started = false;
}

int mach64_engine_init(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	struct mach64_ring *ring = &mach64->ring;
	struct device *dev = mdev->drm.dev;

	mach64_engine_stop(mdev);
	if (!mach64->variant->setup_engine)
		mdev->features &= ~MIPLESS_FEATURE_DMA;
	if (!(mdev->features & MIPLESS_FEATURE_DMA))
		return 0;

	/* The table comes aligned to its size, and zeroed. */
	ring->table = dmam_alloc_coherent(dev, RAGEPRO_TABLE_SIZE, &ring->table_dma, GFP_KERNEL);
	ring->words = dmam_alloc_coherent(dev, MACH64_BATCH_SIZE, &ring->words_dma, GFP_KERNEL);

	return ring->table && ring->words ? 0 : -ENOMEM;
}
