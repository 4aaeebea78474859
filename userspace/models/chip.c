// SPDX-License-Identifier: MIT
#include <stdarg.h>
#include <stdio.h>

#include "models/chip.h"
#include "models/pixel.h"

bool model_set_failure(struct model_failures *failures, const char *name, const char *value)
{
	bool on = !strcmp(value, "1");

	if (!on && strcmp(value, "0") != 0)
		return false;
	if (!strcmp(name, "hang"))
		failures->hang = on;
	else if (!strcmp(name, "lose_irq"))
		failures->lose_irq = on;
	else if (!strcmp(name, "stuck_fifo"))
		failures->stuck_fifo = on;
	else if (!strcmp(name, "dead"))
		failures->dead = on;
	else
		return false;
	failures->stuck_fifo |= failures->dead;
	return true;
}

void model_fault(struct model *model, const char *format, ...)
{
	char message[160];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	model->host.fault(model->host.opaque, message);
}

void model_drive_pin(struct model *model, bool *pin, bool level)
{
	if (level == *pin)
		return;
	*pin = level;
	if (model->host.set_irq && !model->irq_broken)
		model->host.set_irq(model->host.opaque, level);
}

static bool master_abort(struct model *model, u32 bus)
{
	model_fault(model, "master abort at 0x%08x", bus);
	return false;
}

bool model_dma_read(struct model *model, u32 bus, void *data, size_t size)
{
	const struct model_host *host = &model->host;

	if (model->dma_broken)
		return false;
	return (host->dma_read && host->dma_read(host->opaque, bus, data, size)) ||
	       master_abort(model, bus);
}

bool model_dma_write(struct model *model, u32 bus, const void *data, size_t size)
{
	const struct model_host *host = &model->host;

	if (model->dma_broken)
		return false;
	return (host->dma_write && host->dma_write(host->opaque, bus, data, size)) ||
	       master_abort(model, bus);
}

void model_garbage(void *data, size_t size)
{
	/* Video memory repeats, for speed, but at no distance that an address line could. */
	const size_t period = 0x10004;
	u32 state = 0x9e3779b9 + size;
	size_t i;

	for (i = 0; i < size && i < period; i += 4) {
		state ^= state << 13;
		state ^= state >> 17;
		state ^= state << 5;
		pixel_store((u8 *)data + i, size - i < 4 ? size - i : 4, state);
	}
	for (; i < size; i += period)
		memcpy((u8 *)data + i, data, size - i < period ? size - i : period);
}
