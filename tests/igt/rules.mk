# SPDX-License-Identifier: MIT

IGT_PROGRAMS := $(patsubst tests/igt/%.c,$(O)/igt/%,$(wildcard tests/igt/mipless_*.c))
IGT_LIB_OBJS := $(call objects,$(wildcard tests/igt/lib/*.c))

$(IGT_PROGRAMS): $(O)/igt/%: $(O)/obj/tests/igt/%.o $(IGT_LIB_OBJS)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -ligt $(call pkg_libs,libdrm)

guest-programs: $(IGT_PROGRAMS)
