/* SPDX-License-Identifier: MIT */
/* What every test needs: cmocka, the short types, and random numbers that repeat. */
#ifndef MIPLESS_TEST_UNIT_H
#define MIPLESS_TEST_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "check/mipless_types.h"

void random_seed(u32 seed);
u32 random_below(u32 limit);
float random_between(float low, float high);

#endif
