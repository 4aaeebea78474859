// SPDX-License-Identifier: MIT
/*
 * A QEMU PCI device that is any of our chip models:
 *
 *   -device mipless-card,id=card0,library=libmipless-models.so,model=virge
 *
 * Its QOM properties "switch" (write NAME=VALUE), "screen", "dma-bytes" and
 * "interrupts" let a test steer and watch the card. Model faults go to stderr.
 * The card loses its power when the machine suspends to RAM.
 * QEMU's big lock keeps calls into the model from overlapping.
 */
#include "qemu/osdep.h"

#include <dlfcn.h>

#include "hw/pci/pci.h"
#include "hw/qdev-properties.h"
#include "qapi/error.h"
#include "qemu/error-report.h"
#include "qemu/module.h"
#include "qemu/timer.h"
#include "sysemu/runstate.h"
#include "ui/console.h"

#include "model.h"

#define TYPE_MIPLESS_CARD "mipless-card"
OBJECT_DECLARE_SIMPLE_TYPE(MiplessCard, MIPLESS_CARD)
/* A card's second PCI function, which the card creates and fills in. */
#define TYPE_MIPLESS_SECOND "mipless-second"

/* A model that asks for very short steps must not starve the guest's CPU. */
#define MIN_STEP_NS	(50 * SCALE_US)
#define MAX_STEP_NS	NANOSECONDS_PER_SECOND

/* A BAR, or a range of the legacy VGA ports. */
struct window {
	MemoryRegion region;
	MemoryRegion *ram;
	MiplessCard *card;
	unsigned int bar;
	uint32_t base;
};

struct MiplessCard {
	PCIDevice parent;
	char *library;
	char *spec;
	struct model *model;
	PCIDevice *master;
	struct window bars[MODEL_BARS];
	struct window second_bars[MODEL_BARS];
	struct window vga_low;
	struct window vga_high;
	MemoryRegion vga_memory;
	QemuConsole *console;
	QEMUTimer *timer;
	Notifier suspend;
	int64_t model_time;
	bool irq_level;
	uint64_t dma_bytes;
	uint64_t interrupts;
};

/* Bring the model up to the guest's time, and book its next call. */
static void card_sync(void *opaque)
{
	MiplessCard *card = opaque;
	int64_t now = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
	uint64_t wait = card->model->ops->advance(card->model, now - card->model_time);

	card->model_time = now;
	if (wait != MODEL_NEVER)
		timer_mod_anticipate_ns(card->timer, now + CLAMP(wait, MIN_STEP_NS, MAX_STEP_NS));
}

static uint64_t window_read(void *opaque, hwaddr offset, unsigned int size)
{
	struct window *window = opaque;
	struct model *model = window->card->model;
	uint32_t value;

	card_sync(window->card);
	value = model->ops->read(model, window->bar, window->base + offset, size);
	card_sync(window->card);
	return value;
}

static void window_write(void *opaque, hwaddr offset, uint64_t value, unsigned int size)
{
	struct window *window = opaque;
	struct model *model = window->card->model;

	card_sync(window->card);
	model->ops->write(model, window->bar, window->base + offset, size, value);
	card_sync(window->card);
}

static const MemoryRegionOps window_ops = {
	.read = window_read,
	.write = window_write,
	.endianness = DEVICE_LITTLE_ENDIAN,
	.valid = { .min_access_size = 1, .max_access_size = 8, .unaligned = true },
	.impl = { .min_access_size = 1, .max_access_size = 4, .unaligned = true },
};

static bool card_dma(MiplessCard *card, uint64_t bus, void *data, size_t size, DMADirection way)
{
	/* Memory only: a cycle aimed at the card's own registers would re-enter the model. */
	const MemTxAttrs attrs = { .memory = true };

	if (!(pci_get_word(card->master->config + PCI_COMMAND) & PCI_COMMAND_MASTER))
		return false;
	card->dma_bytes += size;
	return pci_dma_rw(card->master, bus, data, size, way, attrs) == MEMTX_OK;
}

static bool host_dma_read(void *opaque, uint64_t bus, void *data, size_t size)
{
	return card_dma(opaque, bus, data, size, DMA_DIRECTION_TO_DEVICE);
}

static bool host_dma_write(void *opaque, uint64_t bus, const void *data, size_t size)
{
	return card_dma(opaque, bus, (void *)data, size, DMA_DIRECTION_FROM_DEVICE);
}

static void host_set_irq(void *opaque, bool level)
{
	MiplessCard *card = opaque;

	if (level == card->irq_level || !card->parent.config[PCI_INTERRUPT_PIN])
		return;
	card->irq_level = level;
	card->interrupts += level;
	pci_set_irq(&card->parent, level);
}

static void host_fault(void *opaque, const char *message)
{
	MiplessCard *card = opaque;

	error_report("model fault: %s: %s", card->spec, message);
}

static uint32_t card_config_read(PCIDevice *pci, uint32_t offset, int size)
{
	struct model *model = MIPLESS_CARD(pci)->model;

	if (offset < PCI_CONFIG_HEADER_SIZE)
		return pci_default_read_config(pci, offset, size);
	return model->ops->config_read ? model->ops->config_read(model, offset, size) : 0;
}

static void card_config_write(PCIDevice *pci, uint32_t offset, uint32_t value, int size)
{
	MiplessCard *card = MIPLESS_CARD(pci);

	card_sync(card);
	if (offset < PCI_CONFIG_HEADER_SIZE)
		pci_default_write_config(pci, offset, value, size);
	else if (card->model->ops->config_write)
		card->model->ops->config_write(card->model, offset, size, value);
	card_sync(card);
}

static void card_update_console(void *opaque)
{
	MiplessCard *card = opaque;
	struct model *model = card->model;
	struct model_screen screen;
	DisplaySurface *surface = NULL;

	card_sync(card);
	if (model->ops->scanout(model, &screen, NULL)) {
		surface = qemu_create_displaysurface(screen.width, screen.height);
		model->ops->scanout(model, &screen, surface_data(surface));
	}
	dpy_gfx_replace_surface(card->console, surface);
}

static const GraphicHwOps console_ops = {
	.gfx_update = card_update_console,
};

/* "WIDTH HEIGHT MILLIHERTZ", or nothing while there is no signal. */
static char *card_get_screen(Object *object, Error **errp)
{
	struct model *model = MIPLESS_CARD(object)->model;
	struct model_screen screen;

	if (!model || !model->ops->scanout(model, &screen, NULL))
		return g_strdup("");
	return g_strdup_printf("%u %u %u", screen.width, screen.height, screen.refresh_millihz);
}

static void card_set_switch(Object *object, const char *setting, Error **errp)
{
	MiplessCard *card = MIPLESS_CARD(object);
	struct model *model = card->model;
	char **words;

	if (!model) {
		error_setg(errp, "power-on switches belong in the model property");
		return;
	}
	words = g_strsplit(setting, "=", 2);
	card_sync(card);
	if (g_strv_length(words) != 2 || !model->ops->set(model, words[0], words[1]))
		error_setg(errp, "%s has no switch '%s'", card->spec, setting);
	card_sync(card);
	g_strfreev(words);
}

static void window_init(struct window *window, MiplessCard *card, unsigned int bar, uint32_t base,
			uint32_t size)
{
	window->card = card;
	window->bar = bar;
	window->base = base;
	memory_region_init_io(&window->region, OBJECT(card), &window_ops, window, "window", size);
}

static void window_map_ram(struct window *window, const struct model_bar *bar)
{
	if (!bar->ram_size)
		return;
	if (window->ram)
		memory_region_del_subregion(&window->region, window->ram);
	window->ram = g_new0(MemoryRegion, 1);
	memory_region_init_ram_ptr(window->ram, OBJECT(window->card), "ram", bar->ram_size,
				   bar->ram);
	memory_region_add_subregion(&window->region, 0, window->ram);
}

static void card_map_bar(MiplessCard *card, PCIDevice *pci, const struct model_bar *bar,
			 unsigned int index)
{
	bool first = pci == &card->parent;
	struct window *window = first ? &card->bars[index] : &card->second_bars[index];
	uint8_t type = bar->io ? PCI_BASE_ADDRESS_SPACE_IO : PCI_BASE_ADDRESS_SPACE_MEMORY;

	if (bar->prefetchable)
		type |= PCI_BASE_ADDRESS_MEM_PREFETCH;
	window_init(window, card, first ? index : MODEL_SECOND_BAR(index), 0, bar->size);
	window_map_ram(window, bar);
	pci_register_bar(pci, index, type, &window->region);
}

static void card_map_vga(MiplessCard *card)
{
	/* The models have no text mode, so the legacy memory window stays empty. */
	memory_region_init(&card->vga_memory, OBJECT(card), "vga", QEMU_PCI_VGA_MEM_SIZE);
	window_init(&card->vga_low, card, MODEL_VGA_PORTS, QEMU_PCI_VGA_IO_LO_BASE,
		    QEMU_PCI_VGA_IO_LO_SIZE);
	window_init(&card->vga_high, card, MODEL_VGA_PORTS, QEMU_PCI_VGA_IO_HI_BASE,
		    QEMU_PCI_VGA_IO_HI_SIZE);
	pci_register_vga(&card->parent, &card->vga_memory, &card->vga_low.region,
			 &card->vga_high.region);
}

static struct model *card_load_model(MiplessCard *card, Error **errp)
{
	const struct model_host host = {
		.opaque = card,
		.dma_read = host_dma_read,
		.dma_write = host_dma_write,
		.set_irq = host_set_irq,
		.fault = host_fault,
	};
	typeof(model_create) *create;
	struct model *model;
	char reason[256];
	void *library;

	if (!card->library || !card->spec) {
		error_setg(errp, "the library and model properties are required");
		return NULL;
	}
	library = dlopen(card->library, RTLD_NOW);
	create = library ? dlsym(library, "model_create") : NULL;
	if (!create) {
		error_setg(errp, "%s", dlerror());
		return NULL;
	}
	model = create(card->spec, &host, reason, sizeof(reason));
	if (!model)
		error_setg(errp, "%s", reason);
	return model;
}

static void card_describe(MiplessCard *card, PCIDevice *pci, const struct model_pci *header)
{
	pci_config_set_vendor_id(pci->config, header->vendor);
	pci_config_set_device_id(pci->config, header->device);
	pci_config_set_revision(pci->config, header->revision);
	pci_config_set_class(pci->config, header->class_code >> 8);
	pci_config_set_prog_interface(pci->config, header->class_code & 0xff);
	pci->config[PCI_INTERRUPT_PIN] = header->interrupt_pin;
	/* In place of QEMU's own subsystem ids. */
	pci_set_long(pci->config + PCI_SUBSYSTEM_VENDOR_ID, 0);

	for (unsigned int i = 0; i < MODEL_BARS; i++)
		if (header->bars[i].size)
			card_map_bar(card, pci, &header->bars[i], i);
}

static bool card_add_second(MiplessCard *card, Error **errp)
{
	PCIDevice *pci = &card->parent;

	pci->cap_present |= QEMU_PCI_CAP_MULTIFUNCTION;
	pci->config[PCI_HEADER_TYPE] |= PCI_HEADER_TYPE_MULTI_FUNCTION;
	card->master = pci_new_multifunction(pci->devfn + 1, true, TYPE_MIPLESS_SECOND);
	if (!pci_realize_and_unref(card->master, pci_get_bus(pci), errp))
		return false;
	card_describe(card, card->master, &card->model->second);
	return true;
}

/* The old model is never freed: its memory's region lasts as long as the device. */
static void card_lose_power(Notifier *notifier, void *unused)
{
	MiplessCard *card = container_of(notifier, MiplessCard, suspend);
	struct model *model = card_load_model(card, &error_fatal);

	if (model->ops->undo_bios)
		model->ops->undo_bios(model);
	host_set_irq(card, false);
	card->model = model;
	for (unsigned int i = 0; i < MODEL_BARS; i++) {
		window_map_ram(&card->bars[i], &model->pci.bars[i]);
		window_map_ram(&card->second_bars[i], &model->second.bars[i]);
	}
}

static void card_realize(PCIDevice *pci, Error **errp)
{
	MiplessCard *card = MIPLESS_CARD(pci);

	card->model = card_load_model(card, errp);
	if (!card->model)
		return;

	card->master = pci;
	card_describe(card, pci, &card->model->pci);
	if (card->model->second.vendor && !card_add_second(card, errp))
		return;
	if (card->model->pci.vga_ports)
		card_map_vga(card);

	card->console = graphic_console_init(DEVICE(card), 0, &console_ops, card);
	card->timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, card_sync, card);
	card->model_time = qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
	card->suspend.notify = card_lose_power;
	qemu_register_suspend_notifier(&card->suspend);
}

static void card_init(Object *object)
{
	MiplessCard *card = MIPLESS_CARD(object);

	object_property_add_str(object, "switch", NULL, card_set_switch);
	object_property_add_str(object, "screen", card_get_screen, NULL);
	object_property_add_uint64_ptr(object, "dma-bytes", &card->dma_bytes, OBJ_PROP_FLAG_READ);
	object_property_add_uint64_ptr(object, "interrupts", &card->interrupts, OBJ_PROP_FLAG_READ);
}

static Property card_properties[] = {
	DEFINE_PROP_STRING("library", MiplessCard, library),
	DEFINE_PROP_STRING("model", MiplessCard, spec),
	DEFINE_PROP_END_OF_LIST(),
};

static void card_class_init(ObjectClass *class, void *data)
{
	PCIDeviceClass *pci = PCI_DEVICE_CLASS(class);
	DeviceClass *device = DEVICE_CLASS(class);

	pci->realize = card_realize;
	pci->config_read = card_config_read;
	pci->config_write = card_config_write;
	device->desc = "mipless chip model";
	device->hotpluggable = false;
	device_class_set_props(device, card_properties);
	set_bit(DEVICE_CATEGORY_DISPLAY, device->categories);
}

static const TypeInfo card_type = {
	.name = TYPE_MIPLESS_CARD,
	.parent = TYPE_PCI_DEVICE,
	.instance_size = sizeof(MiplessCard),
	.instance_init = card_init,
	.class_init = card_class_init,
	.interfaces = (InterfaceInfo[]) { { INTERFACE_CONVENTIONAL_PCI_DEVICE }, { } },
};

static void second_class_init(ObjectClass *class, void *data)
{
	DEVICE_CLASS(class)->user_creatable = false;
}

static const TypeInfo second_type = {
	.name = TYPE_MIPLESS_SECOND,
	.parent = TYPE_PCI_DEVICE,
	.class_init = second_class_init,
	.interfaces = (InterfaceInfo[]) { { INTERFACE_CONVENTIONAL_PCI_DEVICE }, { } },
};

static void card_register(void)
{
	type_register_static(&card_type);
	type_register_static(&second_type);
}

type_init(card_register)
