// SPDX-License-Identifier: MIT
#include "models/monitor.h"

#define DDC_ADDRESS	0x50

#define MIN_REFRESH_HZ	50
#define MAX_REFRESH_HZ	120
#define MIN_LINE_KHZ	30
#define MAX_LINE_KHZ	70
#define MAX_CLOCK_MHZ	110

static const u8 edid[MONITOR_EDID_SIZE] = {
	0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00,
	/* Vendor LNX, product 1, made in 1997; EDID 1.3. */
	0x31, 0xd8, 0x01, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 7, 1, 3,
	/* Analogue, separate syncs, 32 by 24 cm, gamma 2.2, DPMS, sRGB and its primaries. */
	0x08, 32, 24, 120, 0xee,
	0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54,
	/* 640x480, 800x600 and 1024x768 from 60 to 75 Hz; 1280x1024 at 60 Hz. */
	0x2d, 0xce, 0x00,
	0x81, 0x80, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
	/* Preferred: 800x600 at 60 Hz. */
	0xa0, 0x0f, 0x20, 0x00, 0x31, 0x58, 0x1c, 0x20, 0x28, 0x80, 0x14, 0x00,
	0x40, 0xf0, 0x10, 0x00, 0x00, 0x1e,
	0, 0, 0, 0xfd, 0, MIN_REFRESH_HZ, MAX_REFRESH_HZ, MIN_LINE_KHZ, MAX_LINE_KHZ,
	MAX_CLOCK_MHZ / 10, 0, '\n', ' ', ' ', ' ', ' ', ' ', ' ',
	0, 0, 0, 0xfc, 0, 'm', 'i', 'p', 'l', 'e', 's', 's', ' ', 'C', 'R', 'T', '\n', ' ',
	0, 0, 0, 0x10,
};

void monitor_init(struct monitor *monitor, bool has_ddc)
{
	*monitor = (struct monitor){ .has_ddc = has_ddc, .scl = true, .sda = true };
	memcpy(monitor->edid, edid, sizeof(edid));
	for (size_t i = 0; i < sizeof(edid) - 1; i++)
		monitor->edid[sizeof(edid) - 1] -= edid[i];
}

bool monitor_locks(unsigned int line_hz, unsigned int refresh_millihz)
{
	return line_hz >= MIN_LINE_KHZ * 1000 && line_hz <= MAX_LINE_KHZ * 1000 &&
	       refresh_millihz >= MIN_REFRESH_HZ * 1000 && refresh_millihz <= MAX_REFRESH_HZ * 1000;
}

static void clock_rises(struct monitor *monitor)
{
	if (++monitor->clocks <= 8)
		monitor->byte = monitor->byte << 1 | monitor_sda(monitor);
	else if (monitor_sda(monitor))
		monitor->state = MONITOR_IDLE;
}

static void clock_falls(struct monitor *monitor)
{
	if (monitor->clocks == 9) {
		monitor->clocks = 0;
		if (monitor->state == MONITOR_ADDRESS)
			monitor->state = monitor->byte & 1 ? MONITOR_SENDING : MONITOR_OFFSET;
		if (monitor->state == MONITOR_SENDING)
			monitor->byte = monitor->edid[monitor->offset++ % MONITOR_EDID_SIZE];
	}

	if (monitor->clocks < 8) {
		monitor->pulling = monitor->state == MONITOR_SENDING && !(monitor->byte & 0x80);
	} else if (monitor->state == MONITOR_OFFSET) {
		monitor->offset = monitor->byte;
		monitor->pulling = true;
	} else {
		monitor->pulling = monitor->state == MONITOR_ADDRESS &&
				   monitor->byte >> 1 == DDC_ADDRESS;
	}
}

void monitor_drive(struct monitor *monitor, bool scl, bool sda)
{
	bool was_scl = monitor->scl, was_sda = monitor_sda(monitor);

	monitor->scl = scl;
	monitor->sda = sda;
	if (scl && was_scl && monitor_sda(monitor) != was_sda) {
		/* Data moving under a high clock is a start or a stop. */
		monitor->state = sda || !monitor->has_ddc ? MONITOR_IDLE : MONITOR_ADDRESS;
		monitor->clocks = 0;
	} else if (monitor->state != MONITOR_IDLE && scl != was_scl) {
		if (scl)
			clock_rises(monitor);
		else
			clock_falls(monitor);
	}
}
