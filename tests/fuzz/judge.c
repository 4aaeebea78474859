// SPDX-License-Identifier: MIT
/*
 * Sees every access that a model makes to video memory, with no help from the model. All of
 * that memory is poisoned, and the address sanitiser's reports on it are taken here.
 */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "fuzz.h"
#include "runtime.h"

#define MEMORIES	3
/* So much of each buffer starts out the same in every run. */
#define FILLED_BYTES	1024

static struct memory {
	uintptr_t start;
	size_t size;
	void (*judge)(size_t offset, bool write);
} memories[MEMORIES];

static struct span {
	uintptr_t start, end;
	u32 domain;
	bool writable;
} spans[FUZZ_BOS];

static unsigned int memory_count, span_count;
static struct fuzz_verdict verdict;

/* libFuzzer keeps inputs that come nearer to a buffer's end: by domain, direction and log2. */
static u8 nearness[FUZZ_DOMAINS][2][32] __attribute__((__section__("__libfuzzer_extra_counters")));

void fuzz_fault(const char *format, ...)
{
	va_list args;

	fprintf(stderr, "%s: FAULT: ", fuzz_card.spec);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	abort();
}

void fuzz_watch(void *memory, size_t size, void (*judge)(size_t offset, bool write))
{
	memories[memory_count++] = (struct memory){ (uintptr_t)memory, size, judge };
	__asan_poison_memory_region(memory, size);
}

void fuzz_allow(void *start, size_t size, const struct mipless_check_bo *bo, bool writable)
{
	u32 *words = start;

	spans[span_count++] = (struct span){
		(uintptr_t)start, (uintptr_t)start + size, bo->domain, writable,
	};
	for (size_t i = 0; i < size / 4 && i < FILLED_BYTES / 4; i++)
		words[i] = ~i * 0x9e3779b9;
}

void fuzz_count(bool write)
{
	verdict.writes += write;
	verdict.reads += !write;
}

static bool in_buffer(uintptr_t at, size_t size, bool write)
{
	for (const struct span *span = spans; span < spans + span_count; span++) {
		if (at < span->start || at + size > span->end)
			continue;
		if (write && !span->writable)
			fuzz_fault("write to a read-only buffer, at byte %zu", at - span->start);
		nearness[span->domain][write][__builtin_clz((span->end - at - size) | 1)] = 1;
		verdict.at_edge |= at + size == span->end;
		/* The driver's copying of textures is not drawing. */
		fuzz_count(write && !(fuzz_card.chip->sim->measure &&
				      span->domain >= MIPLESS_DOMAIN_TEXTURE0));
		return true;
	}

	return false;
}

/* False if the address is not in video memory, and so is the sanitiser's business. */
static bool touch(uintptr_t at, size_t size, bool write)
{
	for (unsigned int i = 0; i < memory_count; i++) {
		size_t offset = at - memories[i].start;

		if (offset >= memories[i].size)
			continue;
		if (memories[i].judge)
			memories[i].judge(offset, write);
		else if (!in_buffer(at, size, write))
			fuzz_fault("%s outside the buffers, at 0x%zx in memory %u",
				   write ? "write" : "read", offset, i);
		return true;
	}

	return false;
}

/* An access that may be misaligned is reported twice, by its first byte and by its last. */
#define REPORT(name, size, write)						\
	typeof(__asan_report_load_n_noabort)					\
		__real___asan_report_##name##_noabort,				\
		__wrap___asan_report_##name##_noabort;				\
	void __wrap___asan_report_##name##_noabort(uintptr_t at, size_t all)	\
	{									\
		if (!touch(at, size, write))					\
			__real___asan_report_##name##_noabort(at, all);		\
	}

REPORT(load1, 1, false)
REPORT(store1, 1, true)
REPORT(load2, 2, false)
REPORT(store2, 2, true)
REPORT(load4, 4, false)
REPORT(store4, 4, true)
REPORT(load8, 8, false)
REPORT(store8, 8, true)
REPORT(load16, 16, false)
REPORT(store16, 16, true)
REPORT(load_n, 1, false)
REPORT(store_n, 1, true)

static void judge_register(u32 reg)
{
	for (const struct fuzz_range *range = fuzz_card.chip->closed; range->last; range++)
		if (reg != FUZZ_NO_REGISTER && reg >= range->first && reg <= range->last)
			fuzz_fault("forbidden register 0x%x", reg);
}

static void judge_packets(const u32 *stream, u32 length)
{
	const struct fuzz_chip *chip = fuzz_card.chip;

	for (u32 at = 0, words; at < length; at += words) {
		words = chip->length(stream[at]);
		if (words > length - at)
			fuzz_fault("the last packet would swallow the driver's next");
		for (u32 n = 0; n < words - 1; n++)
			judge_register(chip->target(stream[at], n));
	}
}

const struct fuzz_verdict *fuzz_judge(const struct mipless_check *check)
{
	verdict = (struct fuzz_verdict){ 0 };
	span_count = 0;
	judge_packets(check->stream, check->length);
	fuzz_card.chip->run(check);
	fuzz_card.model->ops->advance(fuzz_card.model, MODEL_NEVER);

	return &verdict;
}
