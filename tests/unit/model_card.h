/* SPDX-License-Identifier: MIT */
/* A machine around a ViRGE model, for the tests of the model itself. */
#ifndef MIPLESS_TEST_MODEL_CARD_H
#define MIPLESS_TEST_MODEL_CARD_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "chips/virge/virge_regs.h"
#include "chips/virge/virge_vga_regs.h"
#include "models/model.h"

/* Host memory, for the ring. */
#define CARD_BUS	0x340000
#define CARD_BUS_SIZE	0x10000

extern struct card {
	struct model *model;
	u8 *vram;
	u32 bus[CARD_BUS_SIZE / 4];
	bool irq;
	char fault[160];	/* the first that no test has claimed */
} card;

/* Replaces the card with a new one. The second also wakes it and its engine. */
void card_power(const char *spec);
void card_start(const char *spec);
/* Fails the test on an unclaimed fault. */
int card_off(void **state);
void card_expect_fault(const char *words);

u32 card_read(u32 reg);
void card_write(u32 reg, u32 value);
u8 card_in(unsigned int port);
void card_out(unsigned int port, u8 value);
u8 card_cr_read(u8 index);
void card_cr(u8 index, u8 value);

u64 card_advance(u64 ns);
/* Writes a register and lets the engine finish. */
void card_set(u32 reg, u32 value);

#endif
