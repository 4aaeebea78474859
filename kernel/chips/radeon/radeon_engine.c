// SPDX-License-Identifier: MIT
/* The command processor's ring, programmed I/O in its place, interrupts and engine reset. */

#include <linux/delay.h>
#include <linux/firmware.h>
#include <linux/iopoll.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include <drm/drm_print.h>

#include "radeon_drv.h"

#define RADEON_RING_WORDS	0x10000U
#define RADEON_RING_SIZE	(RADEON_RING_WORDS * 4)
/* The longest packet fits one, and the chip has work left when the next is copied. */
#define RADEON_BATCH_WORDS	(RADEON_PACKET_MAX_WORDS + 1)
#define RADEON_WAIT_WORDS	2
#define RADEON_FENCE_WORDS	(2 * (RADEON_FLUSH_WRITES + 4))
#define RADEON_FENCE		RADEON_SCRATCH(0)
#define RADEON_TRIAL		RADEON_SCRATCH(1)
#define RADEON_TRIAL_VALUE	0x6d69706c
#define RADEON_RB_CNTL \
	(FIELD_PREP(RADEON_RB_SIZE, ilog2(RADEON_RING_WORDS / 2)) | \
	 FIELD_PREP(RADEON_RB_BLOCK, 9) | FIELD_PREP(RADEON_RB_MAX_FETCH, 1) | RADEON_RB_NO_UPDATE)

#define RADEON_FIFO_SPIN_US	100
#define RADEON_RESET_US		10000
#define RADEON_IDLE_US		100000

MODULE_FIRMWARE(R100_FIRMWARE);
MODULE_FIRMWARE(R200_FIRMWARE);

static u32 radeon_irq_status(struct mipless_device *mdev)
{
	return radeon_read(to_radeon(mdev), RADEON_GEN_INT_STATUS);
}

/* Events latch for polling without being enabled. */
static void radeon_irq_set(struct mipless_device *mdev, u32 enabled, u32 clear)
{
	struct radeon_card *card = to_radeon(mdev);

	radeon_write(card, RADEON_GEN_INT_STATUS, clear);
	radeon_write(card, RADEON_GEN_INT_CNTL, mdev->features & MIPLESS_FEATURE_IRQ ? enabled : 0);
}

const struct mipless_irq_funcs radeon_irq_funcs = {
	.vblank = RADEON_INT_VBLANK,
	.engine = RADEON_INT_SW,
	.status = radeon_irq_status,
	.set = radeon_irq_set,
};

static u32 radeon_fifo_free(struct radeon_card *card)
{
	return FIELD_GET(RADEON_FIFO_FREE, radeon_read(card, RADEON_RBBM_STATUS));
}

static bool radeon_at_rest(struct radeon_card *card)
{
	return (radeon_read(card, RADEON_RBBM_STATUS) & (RADEON_FIFO_FREE | RADEON_ACTIVE)) ==
	       RADEON_FIFO_DEPTH;
}

static bool radeon_uses_ring(struct mipless_device *mdev)
{
	return mdev->features & MIPLESS_FEATURE_DMA;
}

static u32 radeon_ring_head(struct mipless_device *mdev)
{
	if (!radeon_uses_ring(mdev))
		return 0;

	return radeon_read(to_radeon(mdev), RADEON_CP_RB_RPTR) % RADEON_RING_WORDS;
}

static bool radeon_idle(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	u32 host;

	if (radeon_uses_ring(mdev))
		return radeon_read(card, RADEON_FENCE) == card->cp.fence;
	if (!radeon_at_rest(card))
		return false;

	/* This register is not behind the FIFO, so it could not be queued with the flush. */
	host = radeon_read(card, RADEON_HOST_PATH_CNTL);
	radeon_write(card, RADEON_HOST_PATH_CNTL, host | RADEON_HDP_INVALIDATE);
	radeon_write(card, RADEON_HOST_PATH_CNTL, host);

	return true;
}

static u32 radeon_position(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);

	return radeon_ring_head(mdev) << 8 | radeon_fifo_free(card);
}

static void radeon_cp_put(struct radeon_cp *cp, u32 word)
{
	cp->ring[cp->tail] = cpu_to_le32(word);
	cp->tail = (cp->tail + 1) % RADEON_RING_WORDS;
}

static void radeon_cp_put_write(struct radeon_cp *cp, u32 reg, u32 value)
{
	radeon_cp_put(cp, RADEON_PACKET0(reg, 1));
	radeon_cp_put(cp, value);
}

static void radeon_cp_put_fence(struct radeon_card *card)
{
	struct radeon_cp *cp = &card->cp;
	unsigned int i;

	while ((cp->tail + RADEON_FENCE_WORDS) % RADEON_RB_ALIGN)
		radeon_cp_put(cp, RADEON_PACKET2);

	for (i = 0; i < RADEON_FLUSH_WRITES; i++)
		radeon_cp_put_write(cp, radeon_flush_writes[i].reg, radeon_flush_writes[i].value);
	radeon_cp_put_write(cp, RADEON_HOST_PATH_CNTL, cp->host_path | RADEON_HDP_INVALIDATE);
	radeon_cp_put_write(cp, RADEON_HOST_PATH_CNTL, cp->host_path);
	radeon_cp_put_write(cp, RADEON_FENCE, ++cp->fence);
	radeon_cp_put_write(cp, RADEON_GEN_INT_STATUS, RADEON_INT_SW_FIRE);
}

/* A batch ends between packets, to have a fence after it. */
static u32 radeon_feed_ring(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct radeon_card *card = to_radeon(mdev);
	struct radeon_cp *cp = &card->cp;
	u32 room = (radeon_ring_head(mdev) - cp->tail - 1) % RADEON_RING_WORDS;
	u32 at = 0, used = 0;

	if (room < RADEON_BATCH_WORDS + RADEON_WAIT_WORDS + RADEON_FENCE_WORDS + RADEON_RB_ALIGN)
		return 0;

	while (at < count && used + radeon_packet_length(words[at]) <= RADEON_BATCH_WORDS) {
		u32 length = radeon_packet_length(words[at]);

		if (radeon_must_wait(&card->unpacker, words[at])) {
			radeon_cp_put_write(cp, RADEON_WAIT_UNTIL, RADEON_SCISSOR_WAIT);
			used += RADEON_WAIT_WORDS;
		}
		used += length;
		while (length--)
			radeon_cp_put(cp, words[at++]);
	}
	cp->filled_ahead += radeon_read(card, RADEON_FENCE) != cp->fence;
	radeon_cp_put_fence(card);

	radeon_write(card, RADEON_CP_RB_WPTR, cp->tail);
	radeon_read(card, RADEON_CP_RB_WPTR);

	return at;
}

static void radeon_write_list(struct radeon_card *card, const struct radeon_write *writes,
			      unsigned int count)
{
	while (count--) {
		radeon_write(card, writes->reg, writes->value);
		writes++;
	}
}

/* Room for the flush is always kept, so that it can follow a job's last word at once. */
static u32 radeon_feed(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct radeon_card *card = to_radeon(mdev);
	u32 room, i;

	if (radeon_uses_ring(mdev))
		return radeon_feed_ring(mdev, words, count);

	read_poll_timeout_atomic(radeon_fifo_free, room, room > RADEON_FLUSH_WRITES, 1,
				 RADEON_FIFO_SPIN_US, false, card);
	for (i = 0; i < count && room > RADEON_FLUSH_WRITES; i++) {
		bool wait = radeon_must_wait(&card->unpacker, words[i]);
		u32 reg = radeon_unpack_word(&card->unpacker, words[i]);

		/* A wait takes the place of a header, which goes to no register. */
		if (wait)
			radeon_write(card, RADEON_WAIT_UNTIL, RADEON_SCISSOR_WAIT);
		else if (reg)
			radeon_write(card, reg, words[i]);
		room -= wait || reg;
	}
	if (i == count)
		radeon_write_list(card, radeon_flush_writes, RADEON_FLUSH_WRITES);

	return i;
}

/* With the GART off and other addresses dropped, the card has no way into system memory. */
static void radeon_cp_halt(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);

	mipless_irq_enable(mdev, RADEON_INT_SW, 0);
	radeon_write(card, RADEON_CP_CSQ_CNTL, FIELD_PREP(RADEON_CSQ_MODE, RADEON_CSQ_OFF));
	radeon_write(card, RADEON_SCRATCH_UMSK, 0);
	radeon_update(card, RADEON_BUS_CNTL, 0, RADEON_BUS_MASTER_DIS);
	radeon_update(card, RADEON_AIC_CNTL, RADEON_AIC_TRANSLATE, RADEON_AIC_NO_OUTSIDE);
}

void radeon_cp_launch(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	struct radeon_cp *cp = &card->cp;
	unsigned int i;

	if (!radeon_uses_ring(mdev))
		return;

	radeon_write(card, RADEON_CP_ME_RAM_ADDR, 0);
	for (i = 0; i < ARRAY_SIZE(cp->microcode); i += 2) {
		radeon_write(card, RADEON_CP_ME_RAM_DATAH, be32_to_cpu(cp->microcode[i]));
		radeon_write(card, RADEON_CP_ME_RAM_DATAL, be32_to_cpu(cp->microcode[i + 1]));
	}

	radeon_write(card, RADEON_AIC_LO_ADDR, card->map_size);
	radeon_write(card, RADEON_AIC_HI_ADDR, card->map_size + RADEON_RING_SIZE - 1);
	radeon_write(card, RADEON_AIC_PT_BASE, lower_32_bits(cp->table_dma));
	radeon_update(card, RADEON_AIC_CNTL, 0, RADEON_AIC_TRANSLATE);

	cp->tail = 0;
	cp->host_path = radeon_read(card, RADEON_HOST_PATH_CNTL) & ~RADEON_HDP_INVALIDATE;
	radeon_write(card, RADEON_CP_RB_CNTL, RADEON_RB_CNTL | RADEON_RB_RPTR_WRITE);
	radeon_write(card, RADEON_CP_RB_BASE, card->map_size);
	radeon_write(card, RADEON_CP_RB_RPTR_WR, 0);
	radeon_write(card, RADEON_CP_RB_WPTR, 0);
	radeon_write(card, RADEON_CP_RB_CNTL, RADEON_RB_CNTL);
	radeon_write(card, RADEON_CP_RB_WPTR_DELAY, 0);
	radeon_write(card, RADEON_CP_CSQ_MODE, RADEON_CSQ_PARTITION);

	radeon_update(card, RADEON_BUS_CNTL, RADEON_BUS_MASTER_DIS, 0);
	radeon_write(card, RADEON_CP_CSQ_CNTL,
		     FIELD_PREP(RADEON_CSQ_MODE, RADEON_CSQ_RING_INDIRECT));
	mipless_irq_enable(mdev, RADEON_INT_SW, RADEON_INT_SW);
}

static void radeon_pulse_reset(struct radeon_card *card, u32 blocks)
{
	radeon_write(card, RADEON_RBBM_SOFT_RESET, blocks);
	radeon_read(card, RADEON_RBBM_SOFT_RESET);
	fsleep(RADEON_RESET_US);
	radeon_write(card, RADEON_RBBM_SOFT_RESET, 0);
}

static int radeon_await_rest(struct radeon_card *card)
{
	bool rest;

	return read_poll_timeout(radeon_at_rest, rest, rest, 10, RADEON_IDLE_US, true, card);
}

/* Leaves the command processor halted. */
int radeon_engine_reset(struct mipless_device *mdev)
{
	bool r200 = mdev->chip->family == MIPLESS_CHIP_R200;
	struct radeon_write state[RADEON_FIXED_WRITES];
	struct radeon_card *card = to_radeon(mdev);
	int ret;

	radeon_cp_halt(mdev);
	radeon_pulse_reset(card, RADEON_RESET_SE | RADEON_RESET_RE | RADEON_RESET_PP |
				 RADEON_RESET_E2 | RADEON_RESET_RB);
	radeon_pulse_reset(card, RADEON_RESET_CP);
	card->unpacker.left = 0;

	ret = radeon_await_rest(card);
	if (ret)
		return ret;

	/* The caches may hold pixels for buffers that are about to be handed on. */
	radeon_write_list(card, state, radeon_fixed_state(mipless_pci(mdev)->device, r200, state));
	radeon_write_list(card, radeon_flush_writes, RADEON_FLUSH_WRITES);
	radeon_write(card, RADEON_FENCE, card->cp.fence);
	radeon_write(card, RADEON_TRIAL, 0);

	return radeon_await_rest(card);
}

static int radeon_reset(struct mipless_device *mdev)
{
	int ret = radeon_engine_reset(mdev);

	if (!ret)
		radeon_cp_launch(mdev);

	return ret;
}

/* The ring's fence interrupts. PIO has no fence, but vblanks need the interrupt all the same. */
static void radeon_begin_trial(struct mipless_device *mdev, struct mipless_trial *trial)
{
	trial->words[trial->length++] = RADEON_PACKET0(RADEON_TRIAL, 1);
	trial->words[trial->length++] = RADEON_TRIAL_VALUE;
	trial->events = MIPLESS_EVENT_ENGINE;
	if (radeon_uses_ring(mdev))
		return;

	mipless_irq_enable(mdev, RADEON_INT_SW, RADEON_INT_SW);
	trial->words[trial->length++] = RADEON_PACKET0(RADEON_GEN_INT_STATUS, 1);
	trial->words[trial->length++] = RADEON_INT_SW_FIRE;
}

static bool radeon_end_trial(struct mipless_device *mdev)
{
	if (!radeon_uses_ring(mdev))
		mipless_irq_enable(mdev, RADEON_INT_SW, 0);

	return radeon_read(to_radeon(mdev), RADEON_TRIAL) == RADEON_TRIAL_VALUE;
}

static void radeon_show(struct mipless_device *mdev, struct seq_file *m)
{
	struct radeon_card *card = to_radeon(mdev);

	seq_printf(m, "status: %#010x\n", radeon_read(card, RADEON_RBBM_STATUS));
	seq_printf(m, "head: %u\n", radeon_ring_head(mdev));
	seq_printf(m, "tail: %u\n", card->cp.tail);
	seq_printf(m, "fence: %u\n", card->cp.fence);
	seq_printf(m, "filled_ahead: %lu\n", card->cp.filled_ahead);
}

const struct mipless_engine_funcs radeon_engine_funcs = {
	.feed = radeon_feed,
	.idle = radeon_idle,
	.position = radeon_position,
	/* Every batch in the ring ends with an interrupt. */
	.arm = radeon_uses_ring,
	.reset = radeon_reset,
	.begin_trial = radeon_begin_trial,
	.end_trial = radeon_end_trial,
	.show = radeon_show,
};

void radeon_engine_stop(struct mipless_device *mdev)
{
	mipless_irq_enable(mdev, RADEON_INT_VBLANK, 0);
	radeon_cp_halt(mdev);
}

static bool radeon_get_microcode(struct mipless_device *mdev)
{
	const char *name = mdev->chip->family == MIPLESS_CHIP_R200 ? R200_FIRMWARE : R100_FIRMWARE;
	struct radeon_cp *cp = &to_radeon(mdev)->cp;
	const struct firmware *firmware;
	bool good;

	if (firmware_request_nowarn(&firmware, name, mdev->drm.dev)) {
		drm_notice(&mdev->drm, "firmware %s is missing, so commands go by PIO\n", name);
		return false;
	}

	good = firmware->size == sizeof(cp->microcode);
	if (good)
		memcpy(cp->microcode, firmware->data, sizeof(cp->microcode));
	else
		drm_notice(&mdev->drm,
			   "firmware %s has %zu bytes, not %zu, so commands go by PIO\n",
			   name, firmware->size, sizeof(cp->microcode));
	release_firmware(firmware);

	return good;
}

int radeon_engine_init(struct mipless_device *mdev)
{
	struct radeon_card *card = to_radeon(mdev);
	struct device *dev = mdev->drm.dev;
	struct radeon_cp *cp = &card->cp;
	dma_addr_t ring_dma;
	unsigned int i;

	radeon_engine_stop(mdev);
	if (mdev->features & MIPLESS_FEATURE_DMA && !radeon_get_microcode(mdev))
		mdev->features &= ~MIPLESS_FEATURE_DMA;
	if (!(mdev->features & MIPLESS_FEATURE_DMA))
		return 0;

	cp->table = dmam_alloc_coherent(dev, RADEON_GART_PAGE, &cp->table_dma, GFP_KERNEL);
	cp->ring = dmam_alloc_coherent(dev, RADEON_RING_SIZE, &ring_dma, GFP_KERNEL);
	if (!cp->table || !cp->ring)
		return -ENOMEM;

	for (i = 0; i < RADEON_RING_SIZE / RADEON_GART_PAGE; i++)
		cp->table[i] = cpu_to_le32(lower_32_bits(ring_dma) + i * RADEON_GART_PAGE);

	return 0;
}
