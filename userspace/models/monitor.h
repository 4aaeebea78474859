/* SPDX-License-Identifier: MIT */
/* A CRT monitor: its sync range, and its EDID on the two DDC wires. */
#ifndef MIPLESS_MODEL_MONITOR_H
#define MIPLESS_MODEL_MONITOR_H

#include "check/mipless_types.h"

#define MONITOR_EDID_SIZE 128

struct monitor {
	u8 edid[MONITOR_EDID_SIZE];
	bool has_ddc;
	u8 offset;
	enum { MONITOR_IDLE, MONITOR_ADDRESS, MONITOR_OFFSET, MONITOR_SENDING } state;
	unsigned int clocks;	/* rising edges in this byte; the ninth is the acknowledge */
	u8 byte;
	/* What the card lets the wires do, and whether the monitor holds data low. */
	bool scl, sda;
	bool pulling;
};

void monitor_init(struct monitor *monitor, bool has_ddc);
void monitor_drive(struct monitor *monitor, bool scl, bool sda);
bool monitor_locks(unsigned int line_hz, unsigned int refresh_millihz);

static inline bool monitor_sda(const struct monitor *monitor)
{
	return monitor->sda && !monitor->pulling;
}

#endif
