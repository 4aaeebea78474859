# SPDX-License-Identifier: MIT

# Those in tests/debug need its kernel.
IGT_SOURCES := $(wildcard tests/igt/mipless_*.c tests/debug/mipless_*.c)
IGT_PROGRAMS := $(patsubst tests/%.c,$(O)/%,$(IGT_SOURCES))
IGT_LIB_OBJS := $(call objects,$(wildcard tests/igt/lib/*.c))

$(IGT_PROGRAMS): $(O)/%: $(O)/obj/tests/%.o $(IGT_LIB_OBJS)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -ligt $(call pkg_libs,libdrm)

guest-programs: $(IGT_PROGRAMS)
