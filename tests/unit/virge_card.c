// SPDX-License-Identifier: MIT

#include "virge_card.h"

void card_start(const char *spec)
{
	card_power(spec);
	card_out(VIRGE_PORT_WAKE, VIRGE_PORT_WAKE_ON);
	card_out(0x3c2, 1);
	card_cr(VIRGE_CR_UNLOCK1, VIRGE_CR_UNLOCK1_KEY);
	card_cr(VIRGE_CR_UNLOCK2, VIRGE_CR_UNLOCK2_KEY);
	card_cr(VIRGE_CR_SYSTEM, VIRGE_CR_SYSTEM_ENGINE_REGS);
	card_out(0x3c4, VIRGE_SR_UNLOCK);
	card_out(0x3c5, VIRGE_SR_UNLOCK_KEY);
	card_out(0x3c4, VIRGE_SR_SYNC);
	card_out(0x3c5, 0);
	card_out(0x3c4, VIRGE_SR_UNLOCK);
	card_out(0x3c5, 0);
	card_cr(VIRGE_CR_OUTPUTS, VIRGE_CR_OUTPUTS_DDC);
	card_cr(VIRGE_CR_COMPAT1, VIRGE_CR_COMPAT1_IRQ);
	card_write(VIRGE_FUNCTION, VIRGE_FUNCTION_ENGINE | VIRGE_FUNCTION_LINEAR);
}

u32 card_read(u32 reg)
{
	return card.model->ops->read(card.model, 0, VIRGE_MMIO_OFFSET + reg, 4);
}

void card_write(u32 reg, u32 value)
{
	card.model->ops->write(card.model, 0, VIRGE_MMIO_OFFSET + reg, 4, value);
}

u8 card_in(unsigned int port)
{
	return card.model->ops->read(card.model, 0, VIRGE_MMIO_OFFSET + VIRGE_MMIO_VGA + port, 1);
}

void card_out(unsigned int port, u8 value)
{
	card.model->ops->write(card.model, 0, VIRGE_MMIO_OFFSET + VIRGE_MMIO_VGA + port, 1, value);
}

u8 card_cr_read(u8 index)
{
	card_out(0x3d4, index);
	return card_in(0x3d5);
}

void card_cr(u8 index, u8 value)
{
	card_out(0x3d4, index);
	card_out(0x3d5, value);
}

void card_set(u32 reg, u32 value)
{
	card_write(reg, value);
	card_advance(MODEL_NEVER);
}
