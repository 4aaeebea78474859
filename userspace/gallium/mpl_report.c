// SPDX-License-Identifier: MIT
/*
 * Who drew what, for MIPLESS_FALLBACKS=1. The counts are the process's, because
 * few programs close their screen before they exit.
 */

#include <inttypes.h>
#include <stdio.h>

#include "util/bitscan.h"
#include "util/u_debug.h"

#include "mpl_screen.h"

#define MAX_REASONS	64

DEBUG_GET_ONCE_BOOL_OPTION(reporting, "MIPLESS_FALLBACKS", false)

static simple_mtx_t lock = SIMPLE_MTX_INITIALIZER;
static uint64_t by_chip;
static const char *stand_ins[MAX_REASONS];
static struct {
	const char *reason;
	uint64_t count;
} fallbacks[MAX_REASONS];

/* Phrases and reasons are string constants, so their addresses tell them apart. */
void mpl_report_stand_in(const char *phrase)
{
	unsigned int i = 0;

	if (!debug_get_option_reporting())
		return;

	simple_mtx_lock(&lock);
	while (i + 1 < MAX_REASONS && stand_ins[i] && stand_ins[i] != phrase)
		i++;
	if (!stand_ins[i])
		fprintf(stderr, "mipless: on the chip, %s\n", phrase);
	stand_ins[i] = phrase;
	simple_mtx_unlock(&lock);
}

void mpl_count_chip(const struct mipless_device *device, unsigned int primitives)
{
	if (!debug_get_option_reporting())
		return;

	simple_mtx_lock(&lock);
	by_chip += primitives;
	simple_mtx_unlock(&lock);

	u_foreach_bit(bit, mipless_device_stats(device)->substitutions)
		mpl_report_stand_in(mipless_substitution(bit));
}

void mpl_count_fallback(const char *reason, unsigned int primitives)
{
	unsigned int i = 0;

	if (!debug_get_option_reporting())
		return;

	simple_mtx_lock(&lock);
	while (i + 1 < MAX_REASONS && fallbacks[i].reason && fallbacks[i].reason != reason)
		i++;
	if (!fallbacks[i].reason)
		fprintf(stderr, "mipless: falling back: %s\n", reason);
	fallbacks[i].reason = reason;
	fallbacks[i].count += primitives;
	simple_mtx_unlock(&lock);
}

static void __attribute__((destructor)) print_counts(void)
{
	if (!by_chip && !fallbacks[0].reason)
		return;

	fprintf(stderr, "mipless: %" PRIu64 " primitives by the chip\n", by_chip);
	for (unsigned int i = 0; i < MAX_REASONS && fallbacks[i].reason; i++)
		fprintf(stderr, "mipless: %" PRIu64 " primitives by the CPU: %s\n",
			fallbacks[i].count, fallbacks[i].reason);
}
