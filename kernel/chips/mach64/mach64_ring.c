// SPDX-License-Identifier: MIT
/*
 * The Rage Pro's bus master. It follows a ring of descriptors up to one that is
 * marked as the last, and raises no interrupt there. Buffers are appended while it
 * runs, by moving that mark. If it has read the mark already, it is started again.
 */

#include <linux/iopoll.h>

#include "mach64_drv.h"
#include "ragepro_regs.h"

#define MACH64_BUFFER_SIZE	SZ_16K
/* The table pointer is all that shows progress, so a descriptor holds few triangles. */
#define MACH64_PIECE_SIZE	512U
#define MACH64_DESCRIPTORS	(RAGEPRO_TABLE_SIZE / RAGEPRO_DESCRIPTOR_SIZE)
#define MACH64_END_POLL_US	60
#define MACH64_END_WAIT_US	500

static __le32 *mach64_descriptor(struct mach64_ring *ring, u32 index)
{
	return &ring->table[index % MACH64_DESCRIPTORS * RAGEPRO_DESCRIPTOR_SIZE / 4];
}

static u32 mach64_ring_since(const struct mach64_ring *ring, u32 index)
{
	return (ring->tail - index) % MACH64_DESCRIPTORS;
}

/* A pointer outside the queued descriptors is ignored, as the chip must not start there. */
static void mach64_ring_read_head(struct mach64 *mach64)
{
	struct mach64_ring *ring = &mach64->ring;
	u32 head = mach64_read(mach64, RAGEPRO_BM_GUI_TABLE) % RAGEPRO_TABLE_SIZE /
		   RAGEPRO_DESCRIPTOR_SIZE;

	if (mach64_ring_since(ring, head) <= mach64_ring_since(ring, ring->head))
		ring->head = head;
}

static void mach64_ring_point(struct mach64 *mach64)
{
	struct mach64_ring *ring = &mach64->ring;

	mach64_write(mach64, RAGEPRO_BM_GUI_TABLE_CMD,
		     lower_32_bits(ring->table_dma) + ring->head * RAGEPRO_DESCRIPTOR_SIZE);
}

/* Starts the bus master if it has stopped short. Returns whether all has been drawn. */
static bool mach64_ring_poll(struct mach64 *mach64)
{
	/* The pointer is final only if it is read after the engine has stopped. */
	bool stopped = mach64_engine_stopped(mach64);

	mach64_ring_read_head(mach64);
	if (!stopped || mach64->ring.head == mach64->ring.tail)
		return stopped;

	mach64_ring_point(mach64);
	mach64_write(mach64, MACH64_SRC_CNTL, MACH64_SRC_BUS_MASTER);
	mach64_write(mach64, MACH64_DST_HEIGHT_WIDTH, 0);

	return false;
}

/*
 * The engine stands still from the end of a job until that is noticed. So if less
 * is left than was drawn since the last look, this stays and looks more often.
 */
bool mach64_ring_idle(struct mach64 *mach64)
{
	struct mach64_ring *ring = &mach64->ring;
	u32 before = mach64_ring_since(ring, ring->head);
	bool idle = mach64_ring_poll(mach64);

	if (!idle && 2 * mach64_ring_since(ring, ring->head) < before)
		read_poll_timeout(mach64_ring_poll, idle, idle, MACH64_END_POLL_US,
				  MACH64_END_WAIT_US, true, mach64);

	return idle;
}

static void mach64_ring_append(struct mach64_ring *ring, struct mach64_buffer *buffer, u32 size)
{
	__le32 *mark = &mach64_descriptor(ring, ring->tail - 1)[2];
	u32 at;

	for (at = 0; at < size; at += MACH64_PIECE_SIZE) {
		__le32 *descriptor = mach64_descriptor(ring, ring->tail);
		u32 last = size - at <= MACH64_PIECE_SIZE ? RAGEPRO_DMA_LAST : 0;

		descriptor[0] = cpu_to_le32(RAGEPRO_DMA_TARGET);
		descriptor[1] = cpu_to_le32(lower_32_bits(buffer->dma) + at);
		descriptor[2] = cpu_to_le32(min(size - at, MACH64_PIECE_SIZE) | RAGEPRO_DMA_HOLD |
					    last);
		ring->tail = (ring->tail + 1) % MACH64_DESCRIPTORS;
	}
	buffer->end = ring->tail;

	/* The chip may go on as soon as the old mark is gone. */
	dma_wmb();
	WRITE_ONCE(*mark, *mark & ~cpu_to_le32(RAGEPRO_DMA_LAST));
}

static u32 mach64_packet_words(u32 header)
{
	return 2 + FIELD_GET(MACH64_PACKET_MORE, header);
}

/* A buffer ends between packets, as starting again after it takes register writes. */
u32 mach64_ring_feed(struct mach64 *mach64, const u32 *words, u32 count)
{
	struct mach64_ring *ring = &mach64->ring;
	struct mach64_buffer *buffer = &ring->buffers[ring->next];
	u32 length;

	/* A buffer is free once the chip has gone on to a descriptor of the next. */
	mach64_ring_poll(mach64);
	if (mach64_ring_since(ring, ring->head) >= mach64_ring_since(ring, buffer->end))
		return 0;

	length = mipless_whole_packets(words, count, MACH64_BUFFER_SIZE / sizeof(u32),
				       mach64_packet_words);
	mipless_copy_batch(buffer->words, words, length);
	mach64_ring_append(ring, buffer, length * sizeof(u32));
	ring->next = (ring->next + 1) % MACH64_BUFFERS;
	mach64_ring_poll(mach64);

	return length;
}

/* Empties the ring. The engine must be idle. */
void mach64_ring_reset(struct mach64 *mach64)
{
	struct mach64_ring *ring = &mach64->ring;
	unsigned int i;

	ring->head = ring->tail;
	for (i = 0; i < MACH64_BUFFERS; i++)
		ring->buffers[i].end = (ring->tail - 1) % MACH64_DESCRIPTORS;

	mach64_update(mach64, MACH64_BUS_CNTL, MACH64_BUS_MASTER_OFF, 0);
	mach64_ring_point(mach64);
}

int mach64_ring_init(struct mach64_ring *ring, struct device *dev)
{
	struct mach64_buffer *buffer;

	for (buffer = ring->buffers; buffer < ring->buffers + MACH64_BUFFERS; buffer++) {
		buffer->words = dmam_alloc_coherent(dev, MACH64_BUFFER_SIZE, &buffer->dma,
						    GFP_KERNEL);
		if (!buffer->words)
			return -ENOMEM;
	}

	/* The table comes aligned to its size, and zeroed. */
	ring->table = dmam_alloc_coherent(dev, RAGEPRO_TABLE_SIZE, &ring->table_dma, GFP_KERNEL);

	return ring->table ? 0 : -ENOMEM;
}
