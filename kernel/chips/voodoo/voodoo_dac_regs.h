/* SPDX-License-Identifier: MIT */
/* The DACs on Voodoo Graphics boards, which also make the clocks. */
#ifndef VOODOO_DAC_REGS_H
#define VOODOO_DAC_REGS_H

#include "check/mipless_types.h"

/* A clock is the reference * (m + 2) / (n + 2) >> p. */
#define VOODOO_REFERENCE_KHZ		14318
#define VOODOO_VCO_MAX_KHZ		260000

/* ICS5342. A clock is two bytes of its table: m, then p and n. */
#define VOODOO_ICS_WRITE_INDEX		4
#define VOODOO_ICS_DATA			5
#define VOODOO_ICS_COMMAND		6
#define   VOODOO_ICS_16BPP		0x50
#define VOODOO_ICS_READ_INDEX		7
#define VOODOO_ICS_VIDEO		0x0
#define VOODOO_ICS_ENGINE		0xa
#define   VOODOO_ICS_P_SHIFT		5
#define VOODOO_ICS_CONTROL		0xe
#define   VOODOO_ICS_VIDEO_ENTRY	GENMASK(2, 0)
#define   VOODOO_ICS_ENGINE_ENTRY	BIT(4)
#define   VOODOO_ICS_VIDEO_BY_ENTRY	BIT(5)
/* It has no id, so it is known by entries that nobody changes: index and m. */
#define VOODOO_ICS_SIGNATURE		{ { 0x1, 0x55 }, { 0x7, 0x71 }, { 0xb, 0x79 } }

/* AT&T 20C409 and TI TVP3409. Four reads of the mask uncover CR0, then the two ids. */
#define VOODOO_ATT_INDEX		0
#define VOODOO_ATT_MASK			2	/* the data, once indexed */
#define VOODOO_ATT_KNOCKS		4
#define VOODOO_ATT_MAKER_ATT		0x84
#define VOODOO_ATT_MAKER_TI		0x97
#define VOODOO_ATT_DEVICE		0x09
#define VOODOO_ATT_CR0			0x01
#define   VOODOO_ATT_INDEXED		BIT(0)
#define   VOODOO_ATT_8BIT		BIT(1)
#define   VOODOO_ATT_SLEEP		BIT(3)
#define   VOODOO_ATT_16BPP		0x30
#define VOODOO_ATT_CLOCKS		0x06
#define   VOODOO_ATT_USE_VIDEO		0xa0
#define   VOODOO_ATT_USE_ENGINE		0x0b
#define VOODOO_ATT_VIDEO		0x48
#define VOODOO_ATT_ENGINE		0x6c
#define   VOODOO_ATT_P_SHIFT		6

#endif
