/* SPDX-License-Identifier: MIT */
/* The interfaces of libFuzzer and the address sanitiser, whose headers only clang brings. */
#ifndef MIPLESS_FUZZ_RUNTIME_H
#define MIPLESS_FUZZ_RUNTIME_H

#include "check/mipless_types.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const u8 *data, size_t size);
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed);

const char *__asan_default_options(void);
void __asan_poison_memory_region(const void *start, size_t size);
/* The other reports have this form too, but leave the size unset. */
void __asan_report_load_n_noabort(uintptr_t at, size_t size);

#endif
