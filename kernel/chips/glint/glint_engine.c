// SPDX-License-Identifier: MIT
/* The GLINT's DMA and FIFOs, loading the local buffer for a job, and reset. */

#include <linux/iopoll.h>
#include <linux/seq_file.h>

#include <drm/drm_print.h>

#include "glint_drv.h"
#include "mipless_bo.h"

#define GLINT_BUFFER_WORDS	(SZ_64K / 4)
#define GLINT_BUFFER_SIZE	(2 * GLINT_BUFFER_WORDS * sizeof(u32))
#define GLINT_SPIN_US		100
#define GLINT_SLEEP_US		250
#define GLINT_WAIT_US		(200 * USEC_PER_MSEC)

static struct glint *port_to_glint(struct glint_port *port)
{
	return container_of(port, struct glint, port);
}

void glint_buffer_read(void *buffer, u32 offset, void *to, u32 size)
{
	mipless_bo_read(buffer, offset, to, size);
}

void glint_buffer_write(void *buffer, u32 offset, const void *from, u32 size)
{
	mipless_bo_write(buffer, offset, from, size);
}

/*
 * Whole packets only: no source says that one may go on in the next transfer. A batch
 * is copied while the chip reads the last, so words that are not taken must be offered again.
 */
static u32 glint_push_dma(struct glint *glint, const u32 *words, u32 count)
{
	u32 first = glint->half * GLINT_BUFFER_WORDS, length = glint->staged;
	bool busy;

	if (!length) {
		length = mipless_whole_packets(words, count, GLINT_BUFFER_WORDS,
					       glint_packet_words);
		mipless_copy_batch(glint->buffer + first, words, length);
	}

	busy = glint_read(glint, GLINT_DMA_COUNT);
	glint->filled_ahead += busy && !glint->staged;
	glint->staged = busy ? length : 0;
	if (busy)
		return 0;

	glint_write(glint, GLINT_DMA_ADDRESS,
		    lower_32_bits(glint->buffer_dma) + first * sizeof(u32));
	glint_write(glint, GLINT_DMA_COUNT, length);
	glint->half = !glint->half;

	return length;
}

static u32 glint_push_pio(struct glint *glint, const u32 *words, u32 count)
{
	u32 i;

	count = min3(count, glint_read(glint, GLINT_FIFO_SPACE), (u32)GLINT_FIFO_DEPTH);
	for (i = 0; i < count; i++)
		glint_write(glint, GLINT_FIFO + i * sizeof(u32), words[i]);

	return count;
}

static u32 glint_pull(struct glint *glint, u32 *words, u32 count)
{
	u32 i;

	count = min(count, glint_read(glint, GLINT_OUTPUT_WORDS));
	for (i = 0; i < count; i++)
		words[i] = glint_read(glint, GLINT_FIFO);

	return count;
}

/* Sends from @from, or else receives into @to. Returns how many words that was. */
static u32 glint_move(struct glint *glint, const u32 *from, u32 *to, u32 count)
{
	if (!from)
		return glint_pull(glint, to, count);

	return glint_uses_dma(glint) ? glint_push_dma(glint, from, count) :
				       glint_push_pio(glint, from, count);
}

/* Most waits are far shorter than a sleep. */
static u32 glint_move_soon(struct glint *glint, const u32 *from, u32 *to, u32 count)
{
	u32 moved;

	read_poll_timeout_atomic(glint_move, moved, moved, 1, GLINT_SPIN_US, false, glint, from, to,
				 count);

	return moved;
}

static int glint_move_all(struct glint *glint, const u32 *from, u32 *to, u32 count)
{
	u32 done, moved;

	for (done = 0; done < count && !glint->stalled; done += moved)
		glint->stalled = read_poll_timeout(glint_move_soon, moved, moved, GLINT_SLEEP_US,
						   GLINT_WAIT_US, false, glint,
						   from ? from + done : NULL, to ? to + done : NULL,
						   count - done);

	return glint->stalled ? -ETIMEDOUT : 0;
}

int glint_send(struct glint_port *port, const u32 *words, u32 count)
{
	return glint_move_all(port_to_glint(port), words, NULL, count);
}

int glint_receive(struct glint_port *port, u32 *words, u32 count)
{
	return glint_move_all(port_to_glint(port), NULL, words, count);
}

/* A buffer is loaded whole, so nothing of its last owner's is left in it. */
static int glint_prepare(struct glint *glint, const struct mipless_job *job)
{
	int ret = glint_set_defaults(&glint->port);
	u32 i;

	for (i = 0; i < job->bo_count && !ret; i++) {
		struct mipless_bo *bo = job->bos[i];

		if (bo->heap == &glint->frame)
			continue;

		if (!bo->shape) {
			ret = glint_load(&glint->port, bo->domain, job->placed[i].address,
					 bo->base.size, bo) ?:
			      glint_send(&glint->port, (const u32[]){ GLINT_WAIT, 0 }, 2);
			if (ret)
				break;
			bo->shape = 1;
			atomic_long_add(bo->base.size, &bo->heap->bytes_in);
		}
		if (bo->heap == &glint->depth && job->placed[i].writable)
			__set_bit(PFN_DOWN(bo->node.start), glint->drawn);
	}

	return ret;
}

void glint_unload_depth(struct mipless_bo *bo, bool save)
{
	struct mipless_device *mdev = to_mipless(bo->base.dev);
	struct glint *glint = to_glint(mdev);

	if (!__test_and_clear_bit(PFN_DOWN(bo->node.start), glint->drawn) || !save)
		return;

	if (glint_save_depth(&glint->port, bo->node.start, bo->base.size, bo)) {
		drm_err(&mdev->drm, "resetting the engine: it does not give a depth buffer back\n");
		atomic_inc(&mdev->engine.resets);
		glint_engine_reset(mdev);
		return;
	}
	atomic_long_add(bo->base.size, &bo->heap->bytes_out);
}

/* Once stalled, it takes nothing and is never idle, so the job ends as a hang does. */
static u32 glint_feed(struct mipless_device *mdev, const u32 *words, u32 count)
{
	struct glint *glint = to_glint(mdev);

	if (!glint->prepared && glint_prepare(glint, mdev->engine.job))
		return 0;
	glint->prepared = true;

	return glint_move_soon(glint, words, NULL, count);
}

static bool glint_idle(struct mipless_device *mdev)
{
	struct glint *glint = to_glint(mdev);
	u32 word;

	if (!glint->syncing) {
		static const u32 sync[] = { GLINT_OUTPUT_MODE, GLINT_OUTPUT_SYNC, GLINT_SYNC, 0 };

		if (glint->stalled || glint_read(glint, GLINT_DMA_COUNT) ||
		    glint_read(glint, GLINT_FIFO_SPACE) < ARRAY_SIZE(sync))
			return false;
		glint_push_pio(glint, sync, ARRAY_SIZE(sync));
		glint->syncing = true;
	}

	if (!glint_move_soon(glint, NULL, &word, 1) || word != GLINT_SYNC)
		return false;

	glint->syncing = false;
	glint->prepared = false;

	return true;
}

static u32 glint_position(struct mipless_device *mdev)
{
	struct glint *glint = to_glint(mdev);

	return glint_read(glint, GLINT_DMA_COUNT) << 8 ^ glint_read(glint, GLINT_FIFO_SPACE);
}

/* As X does for each control register and the DAC. The engine must be at rest. */
void glint_write_slowly(struct glint *glint, u32 reg, u32 value)
{
	u32 space;

	read_poll_timeout_atomic(glint_read, space, space >= GLINT_FIFO_DEPTH, 1, GLINT_SPIN_US,
				 false, glint, GLINT_FIFO_SPACE);
	glint_write(glint, reg, value);
}

static int glint_reset_chip(struct glint *glint, u32 reg)
{
	u32 busy;

	glint_write(glint, reg, 0);

	return read_poll_timeout(glint_read, busy, !busy, GLINT_SLEEP_US, GLINT_WAIT_US, false,
				 glint, reg);
}

/* The Delta goes first, or it would go on feeding the rasteriser. */
int glint_engine_reset(struct mipless_device *mdev)
{
	struct glint *glint = to_glint(mdev);
	int ret = glint->delta ? glint_reset_chip(glint, GLINT_DELTA_RESET) : 0;

	ret = glint_reset_chip(glint, GLINT_RESET) ?: ret;
	glint->staged = 0;
	glint->prepared = false;
	glint->syncing = false;
	glint->stalled = ret;

	/* As X has them: a full FIFO holds the bus off at the rasteriser, but not at the Delta. */
	if (glint->delta)
		glint_write_slowly(glint, GLINT_DELTA_DISCONNECT,
				   glint_read(glint, GLINT_DELTA_DISCONNECT) &
				   ~GLINT_INPUT_DISCONNECT);
	glint_write_slowly(glint, GLINT_DISCONNECT,
			   glint_read(glint, GLINT_DISCONNECT) | GLINT_INPUT_DISCONNECT);

	return ret;
}

static void glint_begin_trial(struct mipless_device *mdev, struct mipless_trial *trial)
{
	trial->words[trial->length++] = GLINT_SYNC;
	trial->words[trial->length++] = 0;
}

/* The idle hook sent a sync by programmed I/O and took one, so another must follow. */
static bool glint_end_trial(struct mipless_device *mdev)
{
	u32 word;

	return !glint_receive(&to_glint(mdev)->port, &word, 1) && word == GLINT_SYNC;
}

static void glint_show(struct mipless_device *mdev, struct seq_file *m)
{
	struct glint *glint = to_glint(mdev);

	seq_printf(m, "fifo_free: %u\n", glint_read(glint, GLINT_FIFO_SPACE));
	seq_printf(m, "dma_left: %u\n", glint_read(glint, GLINT_DMA_COUNT));
	seq_printf(m, "filled_ahead: %lu\n", glint->filled_ahead);
	seq_printf(m, "dac: %s\n", glint->dac->name);
	seq_printf(m, "delta: %u\n", glint->port.delta);
	seq_printf(m, "local_words: %u\n", glint->port.local_words);
}

const struct mipless_engine_funcs glint_engine_funcs = {
	.feed = glint_feed,
	.idle = glint_idle,
	.position = glint_position,
	.reset = glint_engine_reset,
	.begin_trial = glint_begin_trial,
	.end_trial = glint_end_trial,
	.show = glint_show,
};

/* A Delta does the fetching for the rasteriser behind it. */
static struct device *glint_master(struct glint *glint)
{
	return glint->delta ? &glint->delta->dev : glint->mdev->drm.dev;
}

static void glint_free_buffer(void *data)
{
	struct glint *glint = data;

	dma_free_coherent(glint_master(glint), GLINT_BUFFER_SIZE, glint->buffer, glint->buffer_dma);
}

int glint_engine_init(struct glint *glint)
{
	if (!(glint->mdev->features & MIPLESS_FEATURE_DMA))
		return 0;

	glint->buffer = dma_alloc_coherent(glint_master(glint), GLINT_BUFFER_SIZE,
					   &glint->buffer_dma, GFP_KERNEL);
	if (!glint->buffer)
		return -ENOMEM;

	return devm_add_action_or_reset(glint->mdev->drm.dev, glint_free_buffer, glint);
}
