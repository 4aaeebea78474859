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
static uint32_t substitutions;
static struct {
	const char *reason;
	uint64_t count;
} fallbacks[MAX_REASONS];

void mpl_count_chip(const struct mipless_device *device, unsigned int primitives)
{
	uint32_t fresh;

	if (!debug_get_option_reporting())
		return;

	simple_mtx_lock(&lock);
	by_chip += primitives;
	fresh = mipless_device_stats(device)->substitutions & ~substitutions;
	substitutions |= fresh;
	simple_mtx_unlock(&lock);

	while (fresh)
		fprintf(stderr, "mipless: on the chip, %s\n",
			mipless_substitution(u_bit_scan(&fresh)));
}

/* Reasons are string constants, so their addresses tell them apart. */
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
