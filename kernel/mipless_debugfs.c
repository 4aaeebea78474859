// SPDX-License-Identifier: MIT
/* Files of "name: value" lines, for people and for the tests. */

#include <linux/seq_file.h>

#include <drm/drm_debugfs.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "mipless_bo.h"
#include "mipless_drv.h"

static struct mipless_device *seq_to_mipless(struct seq_file *m)
{
	struct drm_info_node *node = m->private;

	return to_mipless(node->minor->dev);
}

/* Takes no lock, so that it can be read while a job hangs. */
static int mipless_debugfs_ring(struct seq_file *m, void *unused)
{
	struct mipless_device *mdev = seq_to_mipless(m);
	struct mipless_engine *engine = &mdev->engine;
	int idx;

	if (!drm_dev_enter(&mdev->drm, &idx))
		return -ENODEV;

	seq_printf(m, "queued: %d\n", atomic_read(&mdev->sched.jobs));
	seq_printf(m, "jobs: %lu\n", engine->jobs);
	seq_printf(m, "%s_words: %lu\n", mdev->features & MIPLESS_FEATURE_DMA ? "dma" : "pio",
		   engine->words);
	seq_printf(m, "irqs: %lu\n", engine->irqs);
	seq_printf(m, "polls: %lu\n", engine->polls);
	seq_printf(m, "resets: %d\n", atomic_read(&engine->resets));
	seq_printf(m, "wedged: %d\n", READ_ONCE(engine->wedged));
	mdev->chip->funcs->engine->show(mdev, m);
	drm_dev_exit(idx);

	return 0;
}

static void mipless_debugfs_heap(struct seq_file *m, struct mipless_heap *heap)
{
	const struct drm_mm_node *node;

	seq_printf(m, "heap: %s\n", heap->name);
	seq_printf(m, "size: %u\n", heap->size);
	seq_printf(m, "evictions: %lu\n", heap->evictions);
	seq_printf(m, "repacks: %lu\n", heap->repacks);
	seq_printf(m, "bytes_in: %lu\n", atomic_long_read(&heap->bytes_in));
	seq_printf(m, "bytes_out: %lu\n", atomic_long_read(&heap->bytes_out));

	drm_mm_for_each_node(node, &heap->mm) {
		const struct mipless_bo *bo = container_of(node, struct mipless_bo, node);

		seq_printf(m, "buffer: %#08llx %llu domain %u%s%s\n", node->start, node->size,
			   bo->domain, atomic_read(&bo->pins) ? " scanout" : "",
			   bo->console ? " console" : "");
	}
}

static int mipless_debugfs_memory(struct seq_file *m, void *unused)
{
	struct mipless_memory *memory = &seq_to_mipless(m)->memory;
	struct mipless_heap *heap;

	if (mutex_lock_interruptible(&memory->lock))
		return -ERESTARTSYS;

	list_for_each_entry(heap, &memory->heaps, link)
		mipless_debugfs_heap(m, heap);
	mutex_unlock(&memory->lock);

	return 0;
}

static int mipless_debugfs_vblank(struct seq_file *m, void *unused)
{
	const unsigned long *counts = seq_to_mipless(m)->kms.vblank.counts;

	seq_printf(m, "irqs: %lu\n", counts[MIPLESS_VBLANK_IRQ]);
	seq_printf(m, "polled: %lu\n", counts[MIPLESS_VBLANK_POLL]);
	seq_printf(m, "timed: %lu\n", counts[MIPLESS_VBLANK_CLOCK]);

	return 0;
}

static const struct drm_info_list mipless_debugfs_files[] = {
	{ .name = "ring", .show = mipless_debugfs_ring },
	{ .name = "memory", .show = mipless_debugfs_memory },
	{ .name = "vblank", .show = mipless_debugfs_vblank },
};

void mipless_debugfs_init(struct drm_minor *minor)
{
	drm_debugfs_create_files(mipless_debugfs_files, ARRAY_SIZE(mipless_debugfs_files),
				 minor->debugfs_root, minor);
}
