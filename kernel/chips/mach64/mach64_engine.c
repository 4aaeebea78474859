// SPDX-License-Identifier: MIT
/* The Rage's FIFO, its interrupt and engine reset. The engine never interrupts. */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/seq_file.h>

#include "mach64_drv.h"
#include "ragepro_regs.h"

#define MACH64_FIFO_SPIN_US	100
#define MACH64_RESET_US		3000
#define MACH64_TRIAL_PATTERN	0x5aa5c33c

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
	.status = mach64_irq_status,
	.set = mach64_irq_set,
};

static u32 mach64_fifo_free(struct mach64 *mach64)
{
	return MACH64_FIFO_DEPTH - fls(mach64_read(mach64, MACH64_FIFO_STAT) & MACH64_FIFO_USED);
}

/* Asked in the order in which commands move. */
bool mach64_engine_stopped(struct mach64 *mach64)
{
	return mach64_fifo_free(mach64) == MACH64_FIFO_DEPTH &&
	       !(mach64_read(mach64, MACH64_GUI_STAT) & MACH64_GUI_ACTIVE);
}

/* Without this the CPU could read pixels as they were before the engine drew. */
static void mach64_invalidate_reads(struct mach64 *mach64)
{
	mach64_update(mach64, MACH64_MEM_BUF_CNTL, 0, MACH64_INVALIDATE_READS);
}

static bool mach64_idle(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);
	bool idle = mdev->features & MIPLESS_FEATURE_DMA ? mach64_ring_idle(mach64) :
							   mach64_engine_stopped(mach64);

	if (idle)
		mach64_invalidate_reads(mach64);

	return idle;
}

static u32 mach64_position(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	return mach64->ring.head << 8 | mach64_fifo_free(mach64);
}

static u32 mach64_feed(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct mach64 *mach64 = to_mach64(mdev);
	u32 room, i;

	if (mdev->features & MIPLESS_FEATURE_DMA)
		return mach64_ring_feed(mach64, words, count);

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

	return read_poll_timeout(mach64_engine_stopped, idle, idle, 10, MACH64_RESET_US, false,
				 to_mach64(mdev));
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

	mach64_update(mach64, MACH64_HW_DEBUG, 0, MACH64_FIFO_SIZE_ON);
	mach64_update(mach64, RAGEPRO_GUI_CNTL, RAGEPRO_FIFO_SIZE, RAGEPRO_FIFO_128);

	return mach64_wait_idle(mdev);
}

static void mach64_abort(struct mach64 *mach64)
{
	mach64_update(mach64, MACH64_BUS_CNTL, 0, MACH64_BUS_MASTER_OFF);
	mach64_update(mach64, MACH64_GEN_TEST_CNTL, MACH64_ENGINE_ON, 0);
	mach64_update(mach64, MACH64_GEN_TEST_CNTL, 0, MACH64_ENGINE_ON);
	mach64_update(mach64, MACH64_BUS_CNTL, 0, MACH64_BUS_ERROR_ACKS);
	mach64_invalidate_reads(mach64);
}

static int mach64_reset(struct mipless_device *mdev)
{
	static const u32 state[][2] = MACH64_FIXED_STATE;
	struct mach64 *mach64 = to_mach64(mdev);
	unsigned int i;
	int ret;

	mach64_abort(mach64);
	mach64->unpacker.left = 0;

	ret = mach64_wait_idle(mdev);
	if (!ret && mach64->variant->setup_engine)
		ret = mach64_reset_setup(mdev);

	for (i = 0; !ret && i < ARRAY_SIZE(state); i++) {
		mach64_write(mach64, state[i][0], state[i][1]);
		ret = mach64_wait_idle(mdev);
	}

	if (ret || !(mdev->features & MIPLESS_FEATURE_DMA))
		return ret;

	mach64_ring_reset(mach64);

	return mach64_wait_idle(mdev);
}

/* Vertical blank is the only interrupt, so the CRTC has to run. */
static void mach64_begin_trial(struct mipless_device *mdev, struct mipless_trial *trial)
{
	trial->words[trial->length++] = MACH64_PACKET(MACH64_PAT_REG0, 1);
	trial->words[trial->length++] = MACH64_TRIAL_PATTERN;
	if (!(mdev->features & MIPLESS_FEATURE_IRQ))
		return;

	trial->events = MIPLESS_EVENT_VBLANK;
	mach64_display_run_unseen(mdev);
	mipless_irq_enable_vblank(mdev, true);
}

static bool mach64_end_trial(struct mipless_device *mdev)
{
	mipless_irq_enable_vblank(mdev, false);
	mach64_display_funcs.disable(mdev);

	return mach64_read(to_mach64(mdev), MACH64_PAT_REG0) == MACH64_TRIAL_PATTERN;
}

static void mach64_show(struct mipless_device *mdev, struct seq_file *m)
{
	struct mach64 *mach64 = to_mach64(mdev);

	seq_printf(m, "status: %#010x\n", mach64_read(mach64, MACH64_GUI_STAT));
	seq_printf(m, "fifo_free: %u\n", mach64_fifo_free(mach64));
	seq_printf(m, "head: %u\n", mach64->ring.head);
	seq_printf(m, "tail: %u\n", mach64->ring.tail);
}

const struct mipless_engine_funcs mach64_engine_funcs = {
	.feed = mach64_feed,
	.idle = mach64_idle,
	.position = mach64_position,
	.reset = mach64_reset,
	.begin_trial = mach64_begin_trial,
	.end_trial = mach64_end_trial,
	.show = mach64_show,
};

static void mach64_silence(struct mipless_device *mdev)
{
	mipless_irq_enable_vblank(mdev, false);
	mach64_update(to_mach64(mdev), MACH64_BUS_CNTL, 0, MACH64_BUS_MASTER_OFF);
}

void mach64_engine_stop(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	mach64_silence(mdev);
	if (!mach64_engine_stopped(mach64))
		mach64_abort(mach64);

	/* The next driver's first rectangle must not start the bus master. */
	if (mach64_engine_stopped(mach64))
		mach64_write(mach64, MACH64_SRC_CNTL, 0);
}

int mach64_engine_init(struct mipless_device *mdev)
{
	struct mach64 *mach64 = to_mach64(mdev);

	mach64_silence(mdev);
	if (!mach64->variant->setup_engine)
		mdev->features &= ~MIPLESS_FEATURE_DMA;
	if (!(mdev->features & MIPLESS_FEATURE_DMA))
		return 0;

	return mach64_ring_init(&mach64->ring, mdev->drm.dev);
}
