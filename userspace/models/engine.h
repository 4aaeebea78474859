/* SPDX-License-Identifier: MIT */
/* What the drawing engines have alike: a FIFO of register writes, and work that takes time. */
#ifndef MIPLESS_MODEL_ENGINE_H
#define MIPLESS_MODEL_ENGINE_H

#include "models/chip.h"

/* The deepest FIFO's. Each chip checks its own depth. */
#define MODEL_FIFO_SLOTS	64

struct model_write {
	u32 reg;
	u32 value;
};

struct model_fifo {
	struct model_write slots[MODEL_FIFO_SLOTS];
	unsigned int head;
	unsigned int count;
};

static inline void model_fifo_push(struct model_fifo *fifo, u32 reg, u32 value)
{
	fifo->slots[(fifo->head + fifo->count++) % MODEL_FIFO_SLOTS] =
		(struct model_write){ reg, value };
}

static inline struct model_write model_fifo_pop(struct model_fifo *fifo)
{
	fifo->count--;
	return fifo->slots[fifo->head++ % MODEL_FIFO_SLOTS];
}

/* Spends what it can of @ns on the work under way. True once that is done. */
static inline bool model_work(u64 *busy_ns, u64 *ns)
{
	u64 spent = model_sooner(*busy_ns, *ns);

	*ns -= spent;
	*busy_ns -= spent;
	return !*busy_ns;
}

#endif
