// SPDX-License-Identifier: MIT
/* By programmed I/O, as the command processor would need its firmware. */

#include "chips/radeon/radeon_port.h"
#include "sim.h"

static void radeon_write(struct model *model, u32 reg, u32 value)
{
	model->ops->write(model, RADEON_BAR_REGS, reg, 4, value);
}

static void radeon_write_list(struct model *model, const struct radeon_write *writes, u32 count)
{
	model->ops->advance(model, MODEL_NEVER);
	for (u32 i = 0; i < count; i++)
		radeon_write(model, writes[i].reg, writes[i].value);
}

static void radeon_wake(struct model *model, bool r200)
{
	u32 top = (model->pci.bars[RADEON_BAR_MEMORY].size - 1) >> 16;
	struct radeon_write state[RADEON_FIXED_WRITES];

	radeon_write(model, RADEON_MC_AGP_LOCATION, RADEON_MC_NO_AGP);
	radeon_write(model, RADEON_MC_FB_LOCATION, FIELD_PREP(RADEON_MC_TOP, top));
	radeon_write_list(model, state, radeon_fixed_state(model->pci.device, r200, state));
}

static void r100_wake(struct model *model)
{
	radeon_wake(model, false);
}

static void r200_wake(struct model *model)
{
	radeon_wake(model, true);
}

static void radeon_run(struct model *model, const u32 *stream, u32 length)
{
	struct radeon_unpacker unpacker = { 0 };

	for (u32 i = 0; i < length; i++) {
		bool wait = radeon_must_wait(&unpacker, stream[i]);
		u32 reg = radeon_unpack_word(&unpacker, stream[i]);

		if (i % RADEON_FIFO_DEPTH == 0)
			model->ops->advance(model, MODEL_NEVER);
		if (wait)
			radeon_write(model, RADEON_WAIT_UNTIL, RADEON_SCISSOR_WAIT);
		if (reg)
			radeon_write(model, reg, stream[i]);
	}
	radeon_write_list(model, radeon_flush_writes, RADEON_FLUSH_WRITES);

	model->ops->advance(model, MODEL_NEVER);
	if (model->ops->read(model, RADEON_BAR_REGS, RADEON_RBBM_STATUS, 4) & RADEON_ACTIVE)
		model->host.fault(model->host.opaque, "the engine has hung");
}

const struct sim_chip sim_r100 = {
	.name = "r100",
	.id = MIPLESS_CHIP_R100,
	.checker = &mipless_r100_checker,
	.wake = r100_wake,
	.run = radeon_run,
};

const struct sim_chip sim_r200 = {
	.name = "r200",
	.id = MIPLESS_CHIP_R200,
	.checker = &mipless_r200_checker,
	.wake = r200_wake,
	.run = radeon_run,
};
