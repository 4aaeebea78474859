// SPDX-License-Identifier: MIT
/* The G100 as a PCI device: configuration, address decoding, the interrupt pin. */
#include <stdlib.h>

#include "models/g100/g100.h"
#include "models/pixel.h"

#define POWER_ON_OPTION	(BIT(30) | G100_OPTION_VGA_PORTS)
/* What X gives a board with SGRAM. */
#define BIOS_OPTION	0x4049d121

static struct g100 *to_g100(struct model *model)
{
	return (struct g100 *)model;
}

/* Status latches whether or not it is enabled. */
void g100_raise(struct g100 *g100, u32 irqs)
{
	g100->irq_status |= irqs;
	model_drive_pin(&g100->model, &g100->irq_pin,
			g100->irq_status & g100->irq_enabled && !g100->failures.lose_irq);
}

bool g100_memory_works(const struct g100 *g100)
{
	return g100->memory_started && g100->option & G100_OPTION_REFRESH;
}

static u32 *config_register(struct g100 *g100, unsigned int offset)
{
	offset &= ~3;
	return offset == G100_OPTION ? &g100->option :
	       offset == G100_OPTION2 ? &g100->option2 : NULL;
}

static u32 g100_config_read(struct model *model, unsigned int offset, unsigned int size)
{
	const u32 *reg = config_register(to_g100(model), offset);

	return reg ? *reg >> 8 * (offset & 3) & GENMASK(8 * size - 1, 0) : 0;
}

static void g100_config_write(struct model *model, unsigned int offset, unsigned int size,
			      u32 value)
{
	u32 *reg = config_register(to_g100(model), offset);
	u32 mask = GENMASK(8 * size - 1, 0) << 8 * (offset & 3);

	if (reg)
		*reg = (*reg & ~mask) | (value << 8 * (offset & 3) & mask);
}

static void pass_time(struct g100 *g100, u64 ns)
{
	g100->reset_ns -= model_sooner(ns, g100->reset_ns);
	g100_engine_run(g100, ns);
	g100_display_run(g100, ns);
}

static void begin_access(struct g100 *g100, u64 ns)
{
	u32 option = g100->option;

	pass_time(g100, ns);
	if (option & G100_OPTION_CLOCK_OFF ||
	    (FIELD_GET(G100_OPTION_CLOCK, option) == G100_CLOCK_PLL &&
	     !(option & G100_OPTION_PLL_ON)))
		model_fault(&g100->model, "access without a system clock locks up the bus");
}

static bool read_register(struct g100 *g100, u32 reg, u32 *value)
{
	switch (reg) {
	case G100_FIFOSTATUS:
		*value = g100_engine_fifo_status(g100);
		return true;
	case G100_STATUS:
		*value = g100->irq_status | g100_engine_status(g100);
		return true;
	case G100_IEN:
		*value = g100->irq_enabled;
		return true;
	case G100_VCOUNT:
		*value = g100_display_line(g100);
		return true;
	case G100_OPMODE:
		*value = g100->opmode;
		return true;
	case G100_PRIMADDRESS:
		*value = g100->engine.dma_address;
		return true;
	case G100_PRIMEND:
		*value = g100->engine.dma_end;
		return true;
	default:
		return false;
	}
}

static void write_reset(struct g100 *g100, bool reset)
{
	if (reset) {
		g100->reset_ns = G100_RESET_US * 1000ULL;
		g100->irq_status = 0;
		g100_engine_reset(g100);
	} else if (g100->reset_ns) {
		model_fault(&g100->model, "reset held too briefly");
	}
	g100->in_reset = reset;
}

static bool write_register(struct g100 *g100, u32 reg, u32 value)
{
	switch (reg) {
	case G100_ICLEAR:
		g100->irq_status &= ~value;
		break;
	case G100_IEN:
		g100->irq_enabled = value;
		break;
	case G100_RST:
		write_reset(g100, value & G100_RST_SOFT);
		break;
	case G100_OPMODE:
		g100->opmode = value;
		g100->engine.dma_running = false;
		break;
	case G100_PRIMADDRESS:
		if (g100->engine.dma_running)
			model_fault(&g100->model, "DMA address changed while it runs");
		g100->engine.dma_address = value;
		break;
	case G100_PRIMEND:
		g100_engine_start_dma(g100, value);
		break;
	default:
		return false;
	}
	g100_raise(g100, 0);
	return true;
}

/* The legacy ports are the same registers, while the chip decodes them. */
static u32 mmio_offset(unsigned int bar, u32 offset)
{
	return bar == G100_BAR_MMIO ? offset : bar == MODEL_VGA_PORTS ? offset + G100_MMIO_VGA : 0;
}

static bool is_deaf(const struct g100 *g100, unsigned int bar)
{
	return bar == MODEL_VGA_PORTS && !(g100->option & G100_OPTION_VGA_PORTS);
}

/* Memory repeats across its BAR. */
static u8 *memory_at(struct g100 *g100, u32 offset, unsigned int size)
{
	return g100->vram + (offset & (g100->vram_size - size));
}

static u32 g100_read(struct model *model, unsigned int bar, u32 offset, unsigned int size)
{
	struct g100 *g100 = to_g100(model);
	u32 reg = mmio_offset(bar, offset);
	u32 value = 0, ones = GENMASK(8 * size - 1, 0);
	u8 byte;

	begin_access(g100, MODEL_READ_NS);
	if (is_deaf(g100, bar))
		return ones;
	if (bar == G100_BAR_MEMORY)
		return pixel_load(memory_at(g100, offset, size), size);
	if (read_register(g100, reg & ~3, &value))
		return value >> 8 * (reg & 3) & ones;

	for (unsigned int i = 0; i < size; i++) {
		if (!g100_display_read(g100, reg + i, &byte)) {
			model_fault(model, "unknown read at 0x%x in BAR %u", offset, bar);
			return ones;
		}
		value |= (u32)byte << 8 * i;
	}
	return value;
}

static void g100_write(struct model *model, unsigned int bar, u32 offset, unsigned int size,
		       u32 value)
{
	struct g100 *g100 = to_g100(model);
	u32 reg = mmio_offset(bar, offset);
	u32 bank = reg & -G100_BANK_SIZE;

	begin_access(g100, MODEL_WRITE_NS);
	if (is_deaf(g100, bar))
		return;

	if (bar == G100_BAR_MEMORY) {
		pixel_store(memory_at(g100, offset, size), size, value);
	} else if ((bank == G100_BANK0 || bank == G100_BANK1) && size == 4 && !(reg & 3)) {
		g100_engine_push(g100, reg, value);
	} else if (reg == G100_MACCESS + 1 && size == 1) {
		/* How matroxfb starts the memory. */
		g100_engine_push(g100, G100_MACCESS, value << 8);
	} else if (size != 4 || !write_register(g100, reg, value)) {
		for (unsigned int i = 0; i < size; i++)
			if (!g100_display_write(g100, reg + i, value >> 8 * i))
				model_fault(model, "unknown write at 0x%x in BAR %u", offset, bar);
	}
}

static u64 g100_advance(struct model *model, u64 ns)
{
	struct g100 *g100 = to_g100(model);

	pass_time(g100, ns);
	return model_sooner(g100_engine_next(g100), g100_display_next(g100));
}

static bool g100_set(struct model *model, const char *name, const char *value)
{
	struct g100 *g100 = to_g100(model);
	bool known = model_set_failure(&g100->failures, name, value);

	if (!strcmp(name, "overdraw") && (!strcmp(value, "mark") || !strcmp(value, "hide"))) {
		g100->mark_overdraw = !strcmp(value, "mark");
		return true;
	}
	if (!strcmp(name, "hang") && !strcmp(value, "long")) {
		g100->hang_in_long_batch = true;
		return true;
	}
	g100_raise(g100, 0);
	return known;
}

static void g100_undo_bios(struct model *model)
{
	to_g100(model)->memory_started = false;
	to_g100(model)->all_planes = false;
	to_g100(model)->option = POWER_ON_OPTION;
}

static void g100_destroy(struct model *model)
{
	free(to_g100(model)->vram);
	free(model);
}

static const struct model_ops g100_ops = {
	.destroy = g100_destroy,
	.config_read = g100_config_read,
	.config_write = g100_config_write,
	.read = g100_read,
	.write = g100_write,
	.advance = g100_advance,
	.scanout = g100_scanout,
	.set = g100_set,
	.undo_bios = g100_undo_bios,
};

struct model *g100_model_create(struct model_spec *spec)
{
	struct g100 *g100 = calloc(1, sizeof(*g100));

	if (!g100)
		return NULL;
	g100->vram_size = 2 << 20 << model_choice(spec, "memory", "2|4|8", 2);
	g100->reference_khz = model_choice(spec, "reference", "27000|14318", 0) ?
			      G100_SLOW_REFERENCE_KHZ : G100_REFERENCE_KHZ;
	g100->negative_to_zero = model_choice(spec, "negative", "floor|zero", 0);
	g100->shift_texels = model_choice(spec, "texels", "repeat|shift", 0);
	g100->mark_overdraw = model_choice(spec, "overdraw", "hide|mark", 0);
	g100->memory_started = model_choice(spec, "bios", "off|on", 0);
	g100->all_planes = g100->memory_started;
	g100->option = g100->memory_started ? BIOS_OPTION : POWER_ON_OPTION;

	g100->vram = malloc(g100->vram_size);
	if (!g100->vram) {
		free(g100);
		return NULL;
	}
	model_garbage(g100->vram, g100->vram_size);
	g100_engine_reset(g100);
	g100_display_init(g100, spec);

	g100->model.ops = &g100_ops;
	g100->model.pci = (struct model_pci){
		.vendor = G100_PCI_VENDOR,
		.device = model_choice(spec, "bus", "pci|agp", 0) ? G100_AGP_DEVICE :
								    G100_PCI_DEVICE,
		.class_code = MODEL_CLASS_VGA,
		.interrupt_pin = true,
		.vga_ports = true,
		.bars[G100_BAR_MEMORY] = {
			.size = 2 * G100_MAX_MEMORY,
			.prefetchable = true,
			.ram = g100->vram,
			.ram_size = g100->vram_size,
		},
		.bars[G100_BAR_MMIO].size = G100_MMIO_SIZE,
		.bars[G100_BAR_ILOAD].size = G100_MAX_MEMORY,
	};
	return &g100->model;
}
