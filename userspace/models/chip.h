/* SPDX-License-Identifier: MIT */
/* What every chip model is built from. Hosts need only model.h. */
#ifndef MIPLESS_MODEL_CHIP_H
#define MIPLESS_MODEL_CHIP_H

#include "check/mipless_types.h"
#include "models/model.h"

#define NS_PER_SECOND	1000000000ULL

/* What an access takes: a few cycles of a 33 MHz bus. */
#define MODEL_WRITE_NS	90
#define MODEL_READ_NS	300

#define MODEL_CLASS_VGA	0x030000

/* The switches of a spec, which a chip asks for one by one. */
struct model_spec;

/*
 * The position of a switch's value among choices such as "full|half", or the
 * fallback if it is not given. A wrong value makes model_create() fail.
 */
unsigned int model_choice(struct model_spec *spec, const char *name, const char *choices,
			  unsigned int fallback);

/* The failures that model_ops.set() injects. */
struct model_failures {
	bool hang;
	bool lose_irq;
	bool stuck_fifo;
	bool dead;
};

bool model_set_failure(struct model_failures *failures, const char *name, const char *value);

/* An engine reset frees the FIFO of a live chip, and ends a hang unless that is still to come. */
static inline void model_reset_failures(struct model_failures *failures, bool wedged)
{
	failures->hang &= !wedged;
	failures->stuck_fifo = failures->dead;
}

__printf(2, 3) void model_fault(struct model *model, const char *format, ...);

/* Tells the host if @level differs from what @pin remembers. */
void model_drive_pin(struct model *model, bool *pin, bool level);
/* Bus-master cycles. One that returns false has faulted, unless DMA is broken. */
bool model_dma_read(struct model *model, u32 bus, void *data, size_t size);
bool model_dma_write(struct model *model, u32 bus, const void *data, size_t size);

static inline u64 model_sooner(u64 a, u64 b)
{
	return a < b ? a : b;
}

/* The number in the low @bits of a register. */
static inline s32 model_signed(u32 word, unsigned int bits)
{
	return (s32)(word << (32 - bits)) >> (32 - bits);
}

static inline float model_float(u32 word)
{
	float value;

	memcpy(&value, &word, sizeof(value));
	return value;
}

/* Power-up contents: arbitrary, but the same in every run. */
void model_garbage(void *data, size_t size);

/* NULL if out of memory. */
struct model *virge_model_create(struct model_spec *spec);
struct model *g100_model_create(struct model_spec *spec);
struct model *rage2c_model_create(struct model_spec *spec);
struct model *ragepro_model_create(struct model_spec *spec);
struct model *voodoo_model_create(struct model_spec *spec);
struct model *r100_model_create(struct model_spec *spec);
struct model *r200_model_create(struct model_spec *spec);
struct model *glint500tx_model_create(struct model_spec *spec);

#endif
