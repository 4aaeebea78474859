/* SPDX-License-Identifier: MIT */
/*
 * Register-level chip models. A model sees what a card sees: configuration
 * space, BARs, bus-master cycles, an interrupt pin and the passing of time. Its
 * host is the simulator or QEMU. Calls into one model must not overlap.
 */
#ifndef MIPLESS_MODEL_H
#define MIPLESS_MODEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MODEL_BARS		6
/* In place of a BAR: the legacy VGA ports, with the port number as offset. */
#define MODEL_VGA_PORTS		MODEL_BARS
/* A BAR of the card's second PCI function. */
#define MODEL_SECOND_BAR(bar)	(MODEL_VGA_PORTS + 1 + (bar))
/* From advance(): nothing will happen until the next access. */
#define MODEL_NEVER		UINT64_MAX

/* What the machine around the card does for it. */
struct model_host {
	void *opaque;
	/* Little-endian bytes. False means a master abort. */
	bool (*dma_read)(void *opaque, uint64_t bus, void *data, size_t size);
	bool (*dma_write)(void *opaque, uint64_t bus, const void *data, size_t size);
	void (*set_irq)(void *opaque, bool level);
	/* The driver did something that a card would not forgive. */
	void (*fault)(void *opaque, const char *message);
};

struct model_bar {
	uint32_t size;		/* 0 if absent */
	bool io;
	bool prefetchable;
	/* Plain memory at the start of the BAR, which the host may access directly. */
	void *ram;
	uint32_t ram_size;
};

/* The standard configuration header, which the host implements. */
struct model_pci {
	uint16_t vendor;
	uint16_t device;
	uint32_t class_code;	/* class, subclass, interface */
	uint8_t revision;
	bool interrupt_pin;
	bool vga_ports;
	struct model_bar bars[MODEL_BARS];
};

/* What a monitor would show. */
struct model_screen {
	unsigned int width;
	unsigned int height;
	unsigned int refresh_millihz;
};

struct model;

struct model_ops {
	void (*destroy)(struct model *model);
	/* Configuration space from 0x40 on; NULL if the chip has nothing there. */
	uint32_t (*config_read)(struct model *model, unsigned int offset, unsigned int size);
	void (*config_write)(struct model *model, unsigned int offset, unsigned int size,
			     uint32_t value);
	/* Accesses of 1, 2 or 4 bytes. Each takes a little of the model's time. */
	uint32_t (*read)(struct model *model, unsigned int bar, uint32_t offset,
			 unsigned int size);
	void (*write)(struct model *model, unsigned int bar, uint32_t offset, unsigned int size,
		      uint32_t value);
	/* Let time pass. Returns the nanoseconds until the model next wants a call. */
	uint64_t (*advance)(struct model *model, uint64_t ns);
	/* False while there is no signal. Fills XRGB8888 rows unless pixels is NULL. */
	bool (*scanout)(struct model *model, struct model_screen *screen, uint32_t *pixels);
	/* Flip a switch on a running card, to inject a fault. False if unknown. */
	bool (*set)(struct model *model, const char *name, const char *value);
	/* Make a new card what it is before its video BIOS has run. NULL if it starts so. */
	void (*undo_bios)(struct model *model);
};

struct model {
	const struct model_ops *ops;
	struct model_host host;
	struct model_pci pci;
	/* Another function in the same slot, if it has a vendor. It does the DMA then. */
	struct model_pci second;
	/* "dma=broken": every bus-master cycle is aborted, through no fault of the driver. */
	bool dma_broken;
	/* "irq=broken": the card drives its pin, but that is wired to nothing. */
	bool irq_broken;
};

/*
 * Power up a card. The spec is a chip's name, then any of its switches:
 * "virge" or "virge:variant=dx:memory=2". Returns NULL and writes the reason
 * to error if the spec is wrong. QEMU finds this symbol with dlsym().
 */
struct model *model_create(const char *spec, const struct model_host *host, char *error,
			   size_t error_size);

#endif
