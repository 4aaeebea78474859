// SPDX-License-Identifier: MIT
/* The ViRGE's command DMA and FIFO, its interrupts, and engine reset. */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/seq_file.h>

#include "virge_drv.h"

#define VIRGE_RING_SIZE		SZ_64K
#define VIRGE_RING_OFFSET	GENMASK(15, 2)
#define VIRGE_ENGINE_IRQS	(VIRGE_IRQ_CMD_DMA_DONE | VIRGE_IRQ_ENGINE_DONE)
#define VIRGE_FIFO_SPIN_US	100
#define VIRGE_IDLE_READS	4
#define VIRGE_TRIAL_MARK	0x12345678
#define VIRGE_RESET_US		10000
#define VIRGE_RESET_TRIES	9

static u32 virge_irq_status(struct mipless_device *mdev)
{
	return virge_read(to_virge(mdev), VIRGE_SUBSYS);
}

/* The pin has its own switch, in VIRGE_CR_COMPAT1. */
static void virge_irq_set(struct mipless_device *mdev, u32 enabled, u32 clear)
{
	virge_write(to_virge(mdev), VIRGE_SUBSYS, VIRGE_IRQ_ENABLE(enabled) | clear);
}

const struct mipless_irq_funcs virge_irq_funcs = {
	.vblank = VIRGE_IRQ_VSYNC,
	.engine = VIRGE_ENGINE_IRQS,
	.engine_once = true,
	.status = virge_irq_status,
	.set = virge_irq_set,
};

static u32 virge_fifo_free(struct virge *virge)
{
	return FIELD_GET(VIRGE_STATUS_FIFO_FREE, virge_read(virge, VIRGE_SUBSYS));
}

static u32 virge_ring_read_offset(struct virge *virge)
{
	return virge->ring_end ? virge_read(virge, VIRGE_DMA_READ) & VIRGE_RING_OFFSET : 0;
}

static bool virge_ring_drained(struct virge *virge)
{
	return virge_ring_read_offset(virge) == virge->ring_end;
}

/*
 * The ring is asked first, as words leave it for the FIFO and never go back. A
 * Trio3D/2X can report idle for a moment while it draws, so one read is not enough.
 */
static bool virge_finished(struct virge *virge)
{
	const u32 idle = VIRGE_STATUS_IDLE | FIELD_PREP(VIRGE_STATUS_FIFO_FREE, VIRGE_FIFO_DEPTH);
	unsigned int i;

	if (!virge_ring_drained(virge))
		return false;

	for (i = 0; i < VIRGE_IDLE_READS; i++)
		if ((virge_read(virge, VIRGE_SUBSYS) &
		     (VIRGE_STATUS_IDLE | VIRGE_STATUS_FIFO_FREE)) != idle)
			return false;

	return true;
}

static void virge_ring_stop(struct virge *virge)
{
	virge_write(virge, VIRGE_DMA_ENABLE, 0);
	virge->ring_end = 0;
}

/*
 * No source shows a real card wrapping round, and the DX locks up unless DMA is
 * enabled anew for each batch. So every batch starts at offset 0.
 */
static void virge_start_waiting_batch(struct virge *virge)
{
	u32 size = virge->batches.waiting * sizeof(u32);

	if (!size || !virge_finished(virge))
		return;

	virge_ring_stop(virge);
	virge_write(virge, VIRGE_FUNCTION, VIRGE_FUNCTION_ENGINE | VIRGE_FUNCTION_RESET_DMA);
	virge_write(virge, VIRGE_FUNCTION, VIRGE_FUNCTION_ENGINE);
	virge_write(virge, VIRGE_DMA_BASE,
		    mipless_batches_swap(&virge->batches) | VIRGE_DMA_BASE_64K);
	virge_write(virge, VIRGE_DMA_WRITE, VIRGE_DMA_WRITE_COMMIT);
	virge_write(virge, VIRGE_DMA_READ, 0);
	virge_write(virge, VIRGE_DMA_ENABLE, VIRGE_DMA_ENABLE_ON);

	virge->ring_end = size;
	virge_write(virge, VIRGE_DMA_WRITE, VIRGE_DMA_WRITE_COMMIT | size);
}

static bool virge_idle(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);

	virge_start_waiting_batch(virge);

	return !virge->batches.waiting && virge_finished(virge);
}

static u32 virge_position(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);

	return virge_fifo_free(virge) << 16 | virge_ring_read_offset(virge);
}

/* "Engine done" might come after every triangle, so it is wanted only at the end. */
static bool virge_arm(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);

	mipless_irq_enable(mdev, VIRGE_ENGINE_IRQS, VIRGE_IRQ_CMD_DMA_DONE);
	if (!virge_ring_drained(virge))
		return true;
	if (virge->variant->never_done)
		return false;

	/* The idle hook may yet start the waiting batch, whose end must be seen too. */
	mipless_irq_enable(mdev, VIRGE_ENGINE_IRQS, VIRGE_ENGINE_IRQS);

	return true;
}

static u32 virge_packet_words(u32 header)
{
	return 1 + FIELD_GET(VIRGE_PACKET_COUNT, header);
}

/* A batch holds whole packets, because 86Box drops the rest of one that an update cuts. */
static u32 virge_feed_dma(struct virge *virge, const u32 *words, u32 count)
{
	struct mipless_batches *batches = &virge->batches;
	u32 length;

	virge_start_waiting_batch(virge);
	if (batches->waiting)
		return 0;

	length = mipless_whole_packets(words, count, VIRGE_RING_OFFSET / sizeof(u32),
				       virge_packet_words);
	mipless_copy_batch(batches->words[batches->spare], words, length);
	batches->waiting = length;
	virge_start_waiting_batch(virge);

	return length;
}

/* A packet is longer than the FIFO, so it may take several calls. */
static u32 virge_feed_pio(struct virge *virge, const u32 *words, u32 count)
{
	u32 room, i;

	read_poll_timeout_atomic(virge_fifo_free, room, room, 1, VIRGE_FIFO_SPIN_US, false, virge);
	room = min_t(u32, room, VIRGE_FIFO_DEPTH);

	for (i = 0; i < count && room; i++) {
		if (!virge->pio_left) {
			virge->pio_reg = FIELD_GET(VIRGE_PACKET_REG, words[i]) * sizeof(u32);
			virge->pio_left = FIELD_GET(VIRGE_PACKET_COUNT, words[i]);
			continue;
		}

		virge_write(virge, virge->pio_reg, words[i]);
		virge->pio_reg += sizeof(u32);
		virge->pio_left--;
		room--;
	}

	return i;
}

static u32 virge_feed(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct virge *virge = to_virge(mdev);

	if (mdev->features & MIPLESS_FEATURE_DMA)
		return virge_feed_dma(virge, words, count);

	return virge_feed_pio(virge, words, count);
}

static void virge_pulse_reset(struct virge *virge)
{
	mipless_cr_update(&virge->vga, virge->variant->engine_cr, VIRGE_CR_ENGINE_RESET, U8_MAX);
	fsleep(VIRGE_RESET_US);
	mipless_cr_update(&virge->vga, virge->variant->engine_cr, VIRGE_CR_ENGINE_RESET, 0);
	fsleep(VIRGE_RESET_US);
}

static int virge_reset(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);
	unsigned int i, tries = 0;
	bool idle;

	virge_ring_stop(virge);
	virge->batches.waiting = 0;
	virge->pio_left = 0;
	do {
		virge_pulse_reset(virge);
		idle = virge_idle(mdev);
	} while (!idle && ++tries < VIRGE_RESET_TRIES);

	for (i = 0; i < virge->variant->memory_port_regs; i++)
		virge_write(virge, VIRGE_MEMORY_PORT + i * sizeof(u32), virge->memory_port[i]);

	/* The reset may have taken the enables with it. */
	mipless_irq_enable(mdev, VIRGE_ENGINE_IRQS, 0);

	return idle ? 0 : -ETIMEDOUT;
}

/*
 * A triangle of no rows, with a mark in a register that it does not use. After a
 * master abort the ring may seem drained, so the mark is read back. That works on
 * a real DX but not in 86Box, so it is first tried by programmed I/O.
 */
static void virge_begin_trial(struct mipless_device *mdev, struct mipless_trial *trial)
{
	const u32 words[] = {
		VIRGE_PACKET(VIRGE_U_START, 1), VIRGE_TRIAL_MARK,
		VIRGE_PACKET(VIRGE_Y_START, 2), 0, 0,
		VIRGE_PACKET(VIRGE_CMD, 1),
		VIRGE_CMD_3D | FIELD_PREP(VIRGE_CMD_DEST, VIRGE_DEST_1555) |
		FIELD_PREP(VIRGE_CMD_Z_MODE, VIRGE_Z_MODE_OFF),
	};
	struct virge *virge = to_virge(mdev);

	virge_write(virge, VIRGE_U_START, VIRGE_TRIAL_MARK >> 1);
	virge->reads_back = virge_finished(virge) &&
			    virge_read(virge, VIRGE_U_START) == VIRGE_TRIAL_MARK >> 1;

	memcpy(trial->words, words, sizeof(words));
	trial->length = ARRAY_SIZE(words);
	if (mdev->features & MIPLESS_FEATURE_DMA || !virge->variant->never_done)
		trial->events = MIPLESS_EVENT_ENGINE;
	mipless_irq_enable(mdev, VIRGE_ENGINE_IRQS, VIRGE_ENGINE_IRQS);
}

static bool virge_end_trial(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);

	mipless_irq_enable(mdev, VIRGE_ENGINE_IRQS, 0);

	return !virge->reads_back || virge_read(virge, VIRGE_U_START) == VIRGE_TRIAL_MARK;
}

static void virge_show(struct mipless_device *mdev, struct seq_file *m)
{
	struct virge *virge = to_virge(mdev);

	seq_printf(m, "status: %#06x\n", virge_read(virge, VIRGE_SUBSYS));
	seq_printf(m, "read_offset: %u\n", virge_ring_read_offset(virge));
	seq_printf(m, "write_offset: %u\n", virge->ring_end);
}

const struct mipless_engine_funcs virge_engine_funcs = {
	.feed = virge_feed,
	.idle = virge_idle,
	.position = virge_position,
	.arm = virge_arm,
	.reset = virge_reset,
	.begin_trial = virge_begin_trial,
	.end_trial = virge_end_trial,
	.show = virge_show,
};

void virge_engine_stop(struct mipless_device *mdev)
{
	mipless_irq_enable(mdev, VIRGE_IRQ_ALL, 0);
	virge_ring_stop(to_virge(mdev));
}

int virge_engine_start(struct mipless_device *mdev)
{
	struct virge *virge = to_virge(mdev);
	int ret;

	virge_write(virge, VIRGE_SUBSYS, VIRGE_SUBSYS_ENGINE_RESET);
	virge_write(virge, VIRGE_SUBSYS, VIRGE_SUBSYS_ENGINE_ON | VIRGE_IRQ_ALL);
	virge_write(virge, VIRGE_FUNCTION, VIRGE_FUNCTION_ENGINE);

	ret = virge_reset(mdev);
	if (ret)
		return ret;

	/* Auto-execution left on by an earlier driver would draw with unchecked state. */
	virge_write(virge, VIRGE_CMD, VIRGE_CMD_3D | FIELD_PREP(VIRGE_CMD_OP, VIRGE_OP_NOP));

	return 0;
}

int virge_engine_init(struct mipless_device *mdev)
{
	if (!(mdev->features & MIPLESS_FEATURE_DMA))
		return 0;

	return mipless_batches_init(&to_virge(mdev)->batches, mdev->drm.dev, VIRGE_RING_SIZE);
}
