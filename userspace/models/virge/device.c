// SPDX-License-Identifier: MIT
/* The ViRGE as a PCI device: variants, address decoding, the interrupt pin. */
#include <stdlib.h>

#include "models/pixel.h"
#include "models/virge/virge.h"

static const struct virge_variant variants[] = {
	{ VIRGE_PCI_325, 64 << 20, VIRGE_CR_ENGINE, 3, false },
	{ VIRGE_PCI_VX, 32 << 20, VIRGE_CR_VX_ENGINE, 7, true },
	{ VIRGE_PCI_DX, 64 << 20, VIRGE_CR_ENGINE, 7, false },
	{ VIRGE_PCI_GX2, 64 << 20, VIRGE_CR_ENGINE, 7, false, true },
	{ VIRGE_PCI_TRIO3D_2X, 64 << 20, VIRGE_CR_ENGINE, 7, false, true, true },
};

static struct virge *to_virge(struct model *model)
{
	return (struct virge *)model;
}

void virge_update_pin(struct virge *virge)
{
	bool level = virge->irq_status & virge->irq_enabled && !virge->failures.lose_irq &&
		     virge->vga.crtc[VIRGE_CR_COMPAT1] & VIRGE_CR_COMPAT1_IRQ;

	model_drive_pin(&virge->model, &virge->irq_pin, level);
}

/* An event that is not enabled leaves no trace. */
void virge_raise(struct virge *virge, u32 irqs)
{
	if (!(irqs & virge->irq_enabled))
		return;
	virge->irq_status |= irqs & virge->irq_enabled;
	virge_update_pin(virge);
}

static u32 memory_port_regs(const struct virge *virge)
{
	return virge->variant->second_generation ? 0 : VIRGE_MEMORY_PORT_REGS;
}

void virge_reset(struct virge *virge)
{
	virge_engine_reset(virge);
	model_garbage(virge->memory_port, sizeof(virge->memory_port));
	virge->memory_port_lost = BIT(memory_port_regs(virge)) - 1;
}

static void pass_time(struct virge *virge, u64 ns)
{
	virge_engine_run(virge, ns);
	virge_display_run(virge, ns);
}

/*
 * The port's colour address, or 0 if nothing answers there. No video BIOS runs,
 * and drivers that use the legacy ports rely on one having woken the chip and
 * moved the CRTC, so only the MMIO copy of the ports insists on those steps.
 */
static unsigned int decode_port(const struct virge *virge, unsigned int port, bool legacy)
{
	bool color = virge->vga.misc & VGA_MISC_COLOR;

	if (!legacy && !virge->awake && port != VIRGE_PORT_WAKE)
		return 0;
	if (port >> 4 == 0x3b)
		return color ? 0 : port + 0x20;
	return port >> 4 == 0x3d && !color && !legacy ? 0 : port;
}

static u32 read_ports(struct virge *virge, unsigned int first, unsigned int size, bool legacy)
{
	u32 value = 0;

	for (unsigned int i = 0; i < size; i++) {
		unsigned int port = decode_port(virge, first + i, legacy);

		value |= (port ? virge_port_read(virge, port) : 0xffU) << 8 * i;
	}
	return value;
}

static void write_ports(struct virge *virge, unsigned int first, unsigned int size, u32 value,
			bool legacy)
{
	for (unsigned int i = 0; i < size; i++)
		virge_port_write(virge, decode_port(virge, first + i, legacy), value >> 8 * i);
}

static bool is_port(u32 reg)
{
	return reg >= VIRGE_MMIO_VGA + VGA_PORT_FIRST && reg <= VIRGE_MMIO_VGA + VGA_PORT_LAST;
}

static bool read_register(struct virge *virge, u32 reg, u32 *value)
{
	u32 index = (reg - VIRGE_MEMORY_PORT) / 4;

	if (reg == VIRGE_SUBSYS)
		*value = virge->irq_status | virge_engine_status(virge);
	else if (reg == VIRGE_FUNCTION)
		*value = virge->function;
	else if (reg == VIRGE_SERIAL && !virge->variant->trio)
		*value = virge_serial_read(virge);
	else if (index < memory_port_regs(virge))
		*value = virge->memory_port[index];
	else
		return virge_engine_read(virge, reg, value);
	return true;
}

static void write_subsys(struct virge *virge, u32 value)
{
	if (value & VIRGE_SUBSYS_ENGINE_RESET) {
		virge->engine.held_in_reset = true;
		virge_engine_reset(virge);
	} else if (value & VIRGE_SUBSYS_ENGINE_ON) {
		virge->engine.held_in_reset = false;
	}
	virge->irq_status &= ~value;
	virge->irq_enabled = FIELD_GET(VIRGE_IRQ_ENABLE(VIRGE_IRQ_ALL), value) &
			     ~((VIRGE_SUBSYS_ENGINE_ON | VIRGE_SUBSYS_ENGINE_RESET) >> 8);
	virge_update_pin(virge);
}

static bool write_register(struct virge *virge, u32 reg, u32 value)
{
	u32 index = (reg - VIRGE_MEMORY_PORT) / 4;

	if (reg == VIRGE_SUBSYS) {
		write_subsys(virge, value);
	} else if (reg == VIRGE_FUNCTION) {
		virge->function = value;
	} else if (index < memory_port_regs(virge)) {
		virge->memory_port[index] = value;
		virge->memory_port_lost &= ~BIT(index);
	} else {
		return virge_engine_write(virge, reg, value);
	}
	return true;
}

static bool in_vram(const struct virge *virge, u32 offset, unsigned int size)
{
	return offset <= virge->vram_size - size;
}

static bool mmio_on(const struct virge *virge)
{
	return virge->vga.crtc[VIRGE_CR_MMIO] & VIRGE_CR_MMIO_NEW;
}

static u32 virge_read(struct model *model, unsigned int bar, u32 offset, unsigned int size)
{
	struct virge *virge = to_virge(model);
	u32 reg = offset - VIRGE_MMIO_OFFSET;
	u32 ones = GENMASK(8 * size - 1, 0);
	u32 value;

	pass_time(virge, MODEL_READ_NS);
	if (bar == MODEL_VGA_PORTS)
		return read_ports(virge, offset, size, true);
	if (!bar) {
		if (in_vram(virge, offset, size))
			return pixel_load(virge->vram + offset, size);
		/* Reading is how a driver finds out that the window is closed. */
		if (reg < VIRGE_MMIO_SIZE && !mmio_on(virge))
			return ones;
		if (is_port(reg))
			return read_ports(virge, reg - VIRGE_MMIO_VGA, size, false);
		if (read_register(virge, reg & ~3, &value))
			return value >> 8 * (reg & 3) & ones;
	}
	model_fault(model, "unknown %u-byte read at 0x%x in BAR %u", size, offset, bar);
	return ones;
}

static void virge_write(struct model *model, unsigned int bar, u32 offset, unsigned int size,
			u32 value)
{
	struct virge *virge = to_virge(model);
	u32 reg = offset - VIRGE_MMIO_OFFSET;
	bool mmio = !bar && mmio_on(virge);

	pass_time(virge, MODEL_WRITE_NS);
	if (bar == MODEL_VGA_PORTS)
		write_ports(virge, offset, size, value, true);
	else if (!bar && in_vram(virge, offset, size))
		pixel_store(virge->vram + offset, size, value);
	else if (!bar && reg < VIRGE_MMIO_SIZE && !mmio)
		return;
	else if (mmio && is_port(reg))
		write_ports(virge, reg - VIRGE_MMIO_VGA, size, value, false);
	else if (mmio && reg == VIRGE_SERIAL && !virge->variant->trio)
		virge_serial_write(virge, value);
	else if (!mmio || size != 4 || reg & 3 || !write_register(virge, reg, value))
		model_fault(model, "unknown %u-byte write at 0x%x in BAR %u", size, offset, bar);
}

static u64 virge_advance(struct model *model, u64 ns)
{
	struct virge *virge = to_virge(model);

	pass_time(virge, ns);
	return model_sooner(virge_engine_next(virge), vga_next_sync(&virge->vga));
}

static bool virge_show(struct model *model, struct model_screen *screen, u32 *pixels)
{
	return virge_scanout(to_virge(model), screen, pixels);
}

static bool virge_set(struct model *model, const char *name, const char *value)
{
	struct virge *virge = to_virge(model);
	bool known = model_set_failure(&virge->failures, name, value);

	if (!strcmp(name, "hang") && !strcmp(value, "long")) {
		virge->hang_in_long_batch = true;
		return true;
	}
	virge_update_pin(virge);
	return known;
}

static void virge_destroy(struct model *model)
{
	free(to_virge(model)->vram);
	free(model);
}

static const struct model_ops virge_ops = {
	.destroy = virge_destroy,
	.read = virge_read,
	.write = virge_write,
	.advance = virge_advance,
	.scanout = virge_show,
	.set = virge_set,
};

struct model *virge_model_create(struct model_spec *spec)
{
	struct virge *virge = calloc(1, sizeof(*virge));
	const char *sizes;

	if (!virge)
		return NULL;
	virge->variant = &variants[model_choice(spec, "variant", "325|vx|dx|gx2|trio3d2x", 0)];
	sizes = virge->variant->dual_ported ? "2|4|6|8" : "2|4";
	virge->vram_size = (model_choice(spec, "memory", sizes, 1) + 1) * (2 << 20);
	/* The only measurement of silicon, a DX, gave 128. Mesa has 2048 for a later chip. */
	virge->perspective_log2 = model_choice(spec, "perspective", "128|2048",
					       virge->variant->second_generation) ? 11 : 7;
	virge->clips_rows = model_choice(spec, "scissor", "columns|both", 1);
	virge->idle_flickers = model_choice(spec, "idle", "steady|flickers", virge->variant->trio);
	virge->half_z_step = model_choice(spec, "zstep", "full|half", 0);
	virge->dither = model_choice(spec, "dither", "off|on", 0);

	virge->vram = malloc(virge->vram_size);
	if (!virge->vram) {
		free(virge);
		return NULL;
	}
	model_garbage(virge->vram, virge->vram_size);
	virge_engine_reset(virge);
	virge_display_init(virge, spec);

	virge->model.ops = &virge_ops;
	virge->model.pci = (struct model_pci){
		.vendor = VIRGE_PCI_VENDOR,
		.device = virge->variant->device,
		.class_code = MODEL_CLASS_VGA,
		.interrupt_pin = true,
		.vga_ports = true,
		.bars[0] = {
			.size = virge->variant->bar_size,
			.ram = virge->vram,
			.ram_size = virge->vram_size,
		},
	};
	return &virge->model;
}
