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

u64 card_advance(u64 ns)
{
	return card.model->ops->advance(card.model, ns);
}

bool card_flip(const char *name, const char *value)
{
	return card.model->ops->set(card.model, name, value);
}

bool card_scanout(struct model_screen *screen, u32 *pixels)
{
	return card.model->ops->scanout(card.model, screen, pixels);
}
