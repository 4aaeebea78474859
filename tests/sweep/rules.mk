# SPDX-License-Identifier: MIT

SWEEP := $(O)/bin/mipless-sweep
SWEEP_OBJS := $(call objects,$(wildcard tests/sweep/*.c) tests/unit/random.c)

$(SWEEP): $(SWEEP_OBJS) $(O)/lib/libmipless.so
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(SWEEP_OBJS) -L$(O)/lib -lmipless \
		-Wl,-rpath,'$$ORIGIN/../lib' -lm

test-programs: $(SWEEP)

# The long run of unit/random_draw_test: DRAWS in each of its two cases, on each of nine boards.
DRAWS ?= 56000
SCENES ?= 2000
SEED ?= 1000000
.PHONY: check-random
check-random: deps-render
	$(Q)$(MAKE) --no-print-directory $(SWEEP) $(O)/asan/unit/random_draw_test
	$(Q)MIPLESS_TEST_SEED=$(SEED) MIPLESS_TEST_DRAWS=$(DRAWS) $(O)/asan/unit/random_draw_test
	$(Q)MIPLESS_TEST_SEED=$(SEED) MIPLESS_TEST_SCENES=$(SCENES) MIPLESS_BUILD=$(O) \
		/usr/bin/python3 -m pytest tests/sweep
