// SPDX-License-Identifier: MIT

#include "mach64_card.h"
#include "winsys/sim.h"

void mach64_card_start(const char *spec)
{
	card_power(spec);
	sim_rage2c.wake(card.model);
	card_advance(MODEL_NEVER);
}

u32 mach64_card_read(u32 reg)
{
	return card.model->ops->read(card.model, MACH64_BAR_REGS, reg, 4);
}

void mach64_card_write(u32 reg, u32 value)
{
	card.model->ops->write(card.model, MACH64_BAR_REGS, reg, 4, value);
}

void mach64_card_set(u32 reg, u32 value)
{
	mach64_card_write(reg, value);
	card_advance(MODEL_NEVER);
	mach64_card_write(MACH64_MEM_BUF_CNTL, MACH64_INVALIDATE_READS);
}
