// SPDX-License-Identifier: MIT

#include "chips/virge/virge_regs.h"
#include "chips/virge/virge_vga_regs.h"
#include "models/vga.h"
#include "sim.h"

static void virge_write(struct model *model, u32 reg, unsigned int size, u32 value)
{
	model->ops->write(model, 0, VIRGE_MMIO_OFFSET + reg, size, value);
}

static void virge_wake(struct model *model)
{
	static const u16 writes[][2] = {
		{ VIRGE_PORT_WAKE, VIRGE_PORT_WAKE_ON },
		{ VGA_PORT_MISC_WRITE, VGA_MISC_COLOR },
		{ VGA_PORT_CRTC_INDEX, VIRGE_CR_UNLOCK2 },
		{ VGA_PORT_CRTC_DATA, VIRGE_CR_UNLOCK2_KEY },
		{ VGA_PORT_CRTC_INDEX, VIRGE_CR_SYSTEM },
		{ VGA_PORT_CRTC_DATA, VIRGE_CR_SYSTEM_ENGINE_REGS },
	};

	for (size_t i = 0; i < ARRAY_SIZE(writes); i++)
		virge_write(model, VIRGE_MMIO_VGA + writes[i][0], 1, writes[i][1]);
	virge_write(model, VIRGE_FUNCTION, 4, VIRGE_FUNCTION_ENGINE | VIRGE_FUNCTION_LINEAR);
}

static void virge_run(struct model *model, const u32 *stream, u32 length)
{
	unsigned int queued = 0;

	for (const u32 *end = stream + length; stream < end;) {
		u32 reg = FIELD_GET(VIRGE_PACKET_REG, *stream) * 4;
		u32 count = FIELD_GET(VIRGE_PACKET_COUNT, *stream);

		for (stream++; count; count--, reg += 4) {
			if (queued++ % VIRGE_FIFO_DEPTH == 0)
				model->ops->advance(model, MODEL_NEVER);
			virge_write(model, reg, 4, *stream++);
		}
	}
}

const struct sim_chip sim_virge = {
	.name = "virge",
	.id = MIPLESS_CHIP_VIRGE,
	.checker = &mipless_virge_checker,
	.wake = virge_wake,
	.run = virge_run,
};
