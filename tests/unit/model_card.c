// SPDX-License-Identifier: MIT
#include <endian.h>
#include <stdio.h>

#include "model_card.h"
#include "models/pixel.h"

struct card card;

static bool dma_read(void *opaque, u64 bus, void *data, size_t size)
{
	if (bus < CARD_BUS || bus + size > CARD_BUS + CARD_BUS_SIZE)
		return false;
	for (size_t i = 0; i < size; i += 4) {
		u32 word = htole32(card.bus[(bus - CARD_BUS + i) / 4]);

		memcpy((u8 *)data + i, &word, 4);
	}
	return true;
}

static bool dma_write(void *opaque, u64 bus, const void *data, size_t size)
{
	if (bus < CARD_BUS || bus + size > CARD_BUS + CARD_BUS_SIZE)
		return false;
	for (size_t i = 0; i < size; i += 4)
		card.bus[(bus - CARD_BUS + i) / 4] = pixel_load((const u8 *)data + i, 4);
	return true;
}

static void set_irq(void *opaque, bool level)
{
	card.irq = level;
}

static void fault(void *opaque, const char *message)
{
	if (!card.fault[0])
		snprintf(card.fault, sizeof(card.fault), "%s", message);
}

void card_power(const char *spec)
{
	const struct model_host host = {
		.dma_read = dma_read, .dma_write = dma_write, .set_irq = set_irq, .fault = fault,
	};
	char error[160];

	card_off(NULL);
	card.model = model_create(spec, &host, error, sizeof(error));
	if (card.model)
		card.vram = card.model->pci.bars[0].ram;
	else
		fail_msg("%s", error);
}

void card_start(const char *spec)
{
	card_power(spec);
	card_out(VIRGE_PORT_WAKE, VIRGE_PORT_WAKE_ON);
	card_out(0x3c2, 1);
	card_cr(VIRGE_CR_UNLOCK1, VIRGE_CR_UNLOCK1_KEY);
	card_cr(VIRGE_CR_UNLOCK2, VIRGE_CR_UNLOCK2_KEY);
	card_cr(VIRGE_CR_SYSTEM, VIRGE_CR_SYSTEM_ENGINE_REGS);
	card_cr(VIRGE_CR_COMPAT1, VIRGE_CR_COMPAT1_IRQ);
	card_write(VIRGE_FUNCTION, VIRGE_FUNCTION_ENGINE | VIRGE_FUNCTION_LINEAR);
}

int card_off(void **state)
{
	char unclaimed[sizeof(card.fault)];

	memcpy(unclaimed, card.fault, sizeof(unclaimed));
	if (card.model)
		card.model->ops->destroy(card.model);
	memset(&card, 0, sizeof(card));
	assert_string_equal(unclaimed, "");
	return 0;
}

void card_expect_fault(const char *words)
{
	if (!strstr(card.fault, words))
		fail_msg("expected a fault about '%s', got '%s'", words, card.fault);
	card.fault[0] = 0;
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

u64 card_advance(u64 ns)
{
	return card.model->ops->advance(card.model, ns);
}

void card_set(u32 reg, u32 value)
{
	card_write(reg, value);
	card_advance(MODEL_NEVER);
}
