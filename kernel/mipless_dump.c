// SPDX-License-Identifier: MIT

/**
 * DOC: The dump of a hang
 *
 * A hang leaves a text file, ``/sys/class/devcoredump/devcdN/data``, for root to
 * attach to a report. It names the card and the process, and holds the engine's
 * state before the reset, the job's buffers and its stream, but no pixels. It
 * lasts five minutes or until it is written to, and later hangs do not replace it.
 */

#include <linux/devcoredump.h>
#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#include "mipless_drv.h"

#define MIPLESS_DUMP_STATE_SIZE		SZ_1K
#define MIPLESS_DUMP_LINE_SIZE		96
#define MIPLESS_DUMP_HEADER_LINES	8
#define MIPLESS_DUMP_LINE_WORDS		8

/* Before the reset. The job's fence has yet to signal, so this must not wait for memory. */
void mipless_dump_capture(struct mipless_job *job, u32 fed)
{
	struct seq_file m = { .size = MIPLESS_DUMP_STATE_SIZE };

	m.buf = kzalloc(m.size + 1, GFP_NOWAIT | __GFP_NOWARN);
	if (!m.buf)
		return;

	seq_printf(&m, "words_fed: %u\n", fed);
	job->mdev->chip->funcs->engine->show(job->mdev, &m);
	job->hang_state = m.buf;
}

static void mipless_dump_print(struct seq_file *m, const struct mipless_job *job)
{
	struct pci_dev *pdev = mipless_pci(job->mdev);
	u32 i;

	seq_printf(m, "chip: %s\n", job->mdev->chip->name);
	seq_printf(m, "pci_id: %04x:%04x revision %u\n", pdev->vendor, pdev->device,
		   pdev->revision);
	seq_printf(m, "features: %#x\n", job->mdev->features);
	seq_printf(m, "process: %s\n", job->comm);
	seq_printf(m, "pid: %d\n", job->pid);
	seq_puts(m, job->hang_state);

	for (i = 0; i < job->bo_count; i++)
		seq_printf(m, "buffer: %#08x %u domain %u%s\n", job->placed[i].address,
			   job->placed[i].size, job->placed[i].domain,
			   job->placed[i].writable ? " written" : "");

	seq_printf(m, "words: %u", job->length);
	for (i = 0; i < job->length; i++) {
		if (!(i % MIPLESS_DUMP_LINE_WORDS))
			seq_printf(m, "\n%05x:", i);
		seq_printf(m, " %08x", job->stream[i]);
	}
	seq_putc(m, '\n');
}

/* Once the job's fence has signalled. */
void mipless_dump_publish(struct mipless_job *job)
{
	size_t lines = MIPLESS_DUMP_HEADER_LINES + job->bo_count +
		       DIV_ROUND_UP(job->length, MIPLESS_DUMP_LINE_WORDS);
	struct seq_file m = { .size = MIPLESS_DUMP_STATE_SIZE + lines * MIPLESS_DUMP_LINE_SIZE };

	m.buf = __vmalloc(m.size, GFP_KERNEL | __GFP_NOWARN);
	if (!m.buf)
		return;

	mipless_dump_print(&m, job);
	dev_coredumpv(job->mdev->drm.dev, m.buf, m.count, GFP_KERNEL);
}
