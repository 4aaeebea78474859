/* SPDX-License-Identifier: MIT */
/* A machine around a chip's model, for the tests of the model itself. */
#ifndef MIPLESS_TEST_MODEL_CARD_H
#define MIPLESS_TEST_MODEL_CARD_H

#include "models/model.h"
#include "unit.h"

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

/* Replaces the card with a new one. */
void card_power(const char *spec);
/* Fails the test on an unclaimed fault. */
int card_off(void **state);
void card_expect_fault(const char *words);

u64 card_advance(u64 ns);
/* False if the model has no such switch or value. */
bool card_flip(const char *name, const char *value);
/* False while there is no signal. @pixels may be NULL. */
bool card_scanout(struct model_screen *screen, u32 *pixels);

#endif
