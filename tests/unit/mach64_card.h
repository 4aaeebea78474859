/* SPDX-License-Identifier: MIT */
/* A Rage in the machine of model_card.h. */
#ifndef MIPLESS_TEST_MACH64_CARD_H
#define MIPLESS_TEST_MACH64_CARD_H

#include "chips/mach64/mach64_regs.h"
#include "model_card.h"

/* Replaces the card with a new one, whose engine is routed for 3D. */
void mach64_card_start(const char *spec);
u32 mach64_card_read(u32 reg);
void mach64_card_write(u32 reg, u32 value);
/* Writes a register, lets the engine finish, and the CPU see its pixels. */
void mach64_card_set(u32 reg, u32 value);

#endif
