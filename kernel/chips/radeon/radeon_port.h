/* SPDX-License-Identifier: MIT */
/* Register writes that the driver and the simulator both make. */
#ifndef RADEON_PORT_H
#define RADEON_PORT_H

#include "radeon_regs.h"

struct radeon_write {
	u32 reg;
	u32 value;
};

/**
 * struct radeon_unpacker - stands in for the command processor
 * @left: words to come in this packet
 * @reg: where the next one goes
 * @draw: the packet is of vertices
 * @drawn: there was such a packet since the last wait
 */
struct radeon_unpacker {
	u32 left;
	u32 reg;
	bool draw;
	bool drawn;
};

#define RADEON_FIXED_WRITES	17
#define RADEON_FLUSH_WRITES	3
#define RADEON_SCISSOR_WAIT	(RADEON_WAIT_3D_CLEAN | RADEON_WAIT_HOST_CLEAN)

/* Puts all that was drawn into memory before the engine takes another word. */
extern const struct radeon_write radeon_flush_writes[RADEON_FLUSH_WRITES];

unsigned int radeon_fixed_state(u32 device, bool r200, struct radeon_write *writes);
bool radeon_must_wait(struct radeon_unpacker *unpacker, u32 word);
u32 radeon_unpack_word(struct radeon_unpacker *unpacker, u32 word);

#endif
