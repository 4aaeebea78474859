// SPDX-License-Identifier: MIT

#include "chips/mach64/mach64_regs.h"
#include "sim.h"

static void mach64_write(struct model *model, u32 reg, u32 value)
{
	model->ops->write(model, MACH64_BAR_REGS, reg, 4, value);
}

static void mach64_wake(struct model *model)
{
	static const u32 state[][2] = MACH64_FIXED_STATE;

	mach64_write(model, MACH64_BUS_CNTL, MACH64_BUS_BLOCK1 | MACH64_BUS_MASTER_OFF);
	mach64_write(model, MACH64_GEN_TEST_CNTL, MACH64_ENGINE_ON);
	for (size_t i = 0; i < ARRAY_SIZE(state); i++)
		mach64_write(model, state[i][0], state[i][1]);
}

static void mach64_run(struct model *model, const u32 *stream, u32 length)
{
	struct mach64_unpacker unpacker = { 0 };

	for (u32 i = 0; i < length; i++) {
		u32 reg = mach64_unpack_word(&unpacker, stream[i]);

		if (i % MACH64_FIFO_DEPTH == 0)
			model->ops->advance(model, MODEL_NEVER);
		if (reg)
			mach64_write(model, reg, stream[i]);
	}
	model->ops->advance(model, MODEL_NEVER);
	mach64_write(model, MACH64_MEM_BUF_CNTL, MACH64_INVALIDATE_READS);
}

const struct sim_chip sim_rage2c = {
	.name = "rage2c",
	.id = MIPLESS_CHIP_RAGE2C,
	.checker = &mipless_rage2c_checker,
	.wake = mach64_wake,
	.run = mach64_run,
};

const struct sim_chip sim_ragepro = {
	.name = "ragepro",
	.id = MIPLESS_CHIP_RAGEPRO,
	.checker = &mipless_ragepro_checker,
	.wake = mach64_wake,
	.run = mach64_run,
};
