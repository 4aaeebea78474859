// SPDX-License-Identifier: MIT

#include "chips/g100/g100_dac_regs.h"
#include "chips/g100/g100_regs.h"
#include "sim.h"

/* Start the memory and its refresh. */
static void g100_wake(struct model *model)
{
	model->ops->write(model, G100_BAR_MMIO, G100_PLANE_MASK, 4, UINT32_MAX);
	model->ops->write(model, G100_BAR_MMIO, G100_MACCESS, 4, G100_MACCESS_MEMORY_RESET);
	model->ops->config_write(model, G100_OPTION, 4, G100_OPTION_REFRESH);
}

static void g100_run(struct model *model, const u32 *stream, u32 length)
{
	for (u32 at = 0; at < length; at += G100_PACKET_WORDS) {
		model->ops->advance(model, MODEL_NEVER);
		for (unsigned int i = 0; i < G100_PACKET_WORDS - 1; i++)
			model->ops->write(model, G100_BAR_MMIO, g100_packet_reg(stream[at], i), 4,
					  stream[at + 1 + i]);
	}
}

const struct sim_chip sim_g100 = {
	.name = "g100",
	.id = MIPLESS_CHIP_G100,
	.checker = &mipless_g100_checker,
	.wake = g100_wake,
	.run = g100_run,
};
