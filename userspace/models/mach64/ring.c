// SPDX-License-Identifier: MIT
/* The Rage Pro's bus master: a ring of descriptors, each naming a run of packets. */
#include "chips/mach64/ragepro_regs.h"
#include "models/mach64/mach64.h"
#include "models/pixel.h"

#define WORD_NS		30
#define BURST_NS	300

static void give_up(struct mach64 *mach64, const char *why, u32 value)
{
	model_fault(&mach64->model, "bus master: %s 0x%08x", why, value);
	mach64->engine.phase = MACH64_WEDGED;
}

void mach64_ring_start(struct mach64 *mach64)
{
	u32 source = mach64_reg(mach64, MACH64_SRC_CNTL);
	u32 bus = mach64_reg(mach64, MACH64_BUS_CNTL);
	u32 fifo = mach64_reg(mach64, RAGEPRO_GUI_CNTL);
	u32 debug = mach64_reg(mach64, MACH64_HW_DEBUG);

	if (!mach64->variant->bus_master || ~source & MACH64_SRC_BUS_MASTER) {
		give_up(mach64, "a transfer that is not modelled:", source);
	} else if (bus & MACH64_BUS_MASTER_OFF) {
		give_up(mach64, "started with BUS_CNTL", bus);
	} else if (FIELD_GET(RAGEPRO_FIFO_SIZE, fifo) != RAGEPRO_FIFO_128) {
		give_up(mach64, "started with GUI_CNTL", fifo);
	} else if (!(debug & MACH64_FIFO_SIZE_ON)) {
		give_up(mach64, "started with HW_DEBUG", debug);
	} else {
		mach64->ring = (struct mach64_ring){ .running = true };
		mach64->meter.starts++;
		mach64->engine.busy_ns = BURST_NS;
	}
}

static bool read_bus(struct mach64 *mach64, u32 address, u8 *data, u32 size)
{
	mach64->engine.busy_ns = BURST_NS + size / 4 * WORD_NS;
	if (model_dma_read(&mach64->model, address, data, size))
		return true;
	mach64->engine.phase = MACH64_WEDGED;
	return false;
}

/* The table register then points one past the descriptor under way. */
static void next_descriptor(struct mach64 *mach64)
{
	u32 *table = mach64_at(mach64, RAGEPRO_BM_GUI_TABLE);
	u32 wrap = (RAGEPRO_TABLE_SIZE << FIELD_GET(RAGEPRO_TABLE_SIZE_CODE, *table)) - 1;
	struct mach64_ring *ring = &mach64->ring;
	u8 descriptor[RAGEPRO_DESCRIPTOR_SIZE];
	u32 target, command;

	if (!read_bus(mach64, *table & -RAGEPRO_DESCRIPTOR_SIZE, descriptor, sizeof(descriptor)))
		return;
	*table = (*table & ~wrap) | ((*table + RAGEPRO_DESCRIPTOR_SIZE) & wrap);

	target = pixel_load(descriptor, 4);
	command = pixel_load(descriptor + 8, 4);
	ring->source = pixel_load(descriptor + 4, 4);
	ring->bytes = command & RAGEPRO_DMA_BYTES;
	ring->last = command & RAGEPRO_DMA_LAST;
	if (target != RAGEPRO_DMA_TARGET)
		give_up(mach64, "descriptor with target", target);
	else if ((command & ~RAGEPRO_DMA_LAST) != (RAGEPRO_DMA_HOLD | ring->bytes) ||
		 !ring->bytes || (ring->bytes | ring->source) % 4)
		give_up(mach64, "descriptor with command", command);
}

static void next_burst(struct mach64 *mach64)
{
	struct mach64_ring *ring = &mach64->ring;
	u8 burst[MACH64_BURST_WORDS * 4];
	u32 size = ring->bytes < sizeof(burst) ? ring->bytes : sizeof(burst);

	if (!read_bus(mach64, ring->source, burst, size))
		return;
	ring->source += size;
	ring->bytes -= size;

	for (u32 i = 0; i < size; i += 4) {
		u32 word = pixel_load(burst + i, 4);

		if (!ring->left) {
			ring->index = FIELD_GET(MACH64_PACKET_INDEX, word);
			ring->left = FIELD_GET(MACH64_PACKET_MORE, word) + 1;
		} else if (mach64_engine_has(mach64, MACH64_INDEX_REG(ring->index))) {
			model_fifo_push(&mach64->engine.fifo, MACH64_INDEX_REG(ring->index), word);
			ring->index++;
			ring->left--;
		} else {
			give_up(mach64, "packet for the unknown register index", ring->index);
			return;
		}
	}

	/* A card raises no interrupt at the end of such a list. */
	if (ring->last && !ring->bytes) {
		ring->running = false;
		if (ring->left)
			give_up(mach64, "the list ends in a packet for index", ring->index);
	}
}

/* The FIFO is empty. */
void mach64_ring_fetch(struct mach64 *mach64)
{
	if (mach64_reg(mach64, MACH64_BUS_CNTL) & MACH64_BUS_MASTER_OFF)
		mach64->ring.running = false;
	else if (mach64->ring.bytes)
		next_burst(mach64);
	else
		next_descriptor(mach64);
}
