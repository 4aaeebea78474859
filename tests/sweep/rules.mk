# SPDX-License-Identifier: MIT

SWEEP := $(O)/bin/mipless-sweep
SWEEP_OBJS := $(call objects,$(wildcard tests/sweep/*.c) tests/unit/random.c)

$(SWEEP): $(SWEEP_OBJS) $(O)/lib/libmipless.so
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(SWEEP_OBJS) -L$(O)/lib -lmipless \
		-Wl,-rpath,'$$ORIGIN/../lib' -lm

test-programs: $(SWEEP)
