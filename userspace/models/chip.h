/* SPDX-License-Identifier: MIT */
/* What every chip model is built from. Hosts need only model.h. */
#ifndef MIPLESS_MODEL_CHIP_H
#define MIPLESS_MODEL_CHIP_H

#include "check/mipless_types.h"
#include "models/model.h"

#ifndef __printf
#define __printf(a, b)	__attribute__((__format__(printf, a, b)))
#endif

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
};

bool model_set_failure(struct model_failures *failures, const char *name, const char *value);

__printf(2, 3) void model_fault(struct model *model, const char *format, ...);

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
