/* SPDX-License-Identifier: MIT */
/* A ViRGE in the machine of model_card.h. */
#ifndef MIPLESS_TEST_VIRGE_CARD_H
#define MIPLESS_TEST_VIRGE_CARD_H

#include "chips/virge/virge_regs.h"
#include "chips/virge/virge_vga_regs.h"
#include "model_card.h"

/* Replaces the card with a new one, and wakes it and its engine. */
void card_start(const char *spec);
u32 card_read(u32 reg);
void card_write(u32 reg, u32 value);
/* Writes a register and lets the engine finish. */
void card_set(u32 reg, u32 value);
u8 card_in(unsigned int port);
void card_out(unsigned int port, u8 value);
u8 card_cr_read(u8 index);
void card_cr(u8 index, u8 value);

#endif
