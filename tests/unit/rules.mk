# SPDX-License-Identifier: MIT

UNIT_TESTS := $(patsubst tests/%.c,%,$(wildcard tests/unit/*_test.c))
UNIT_SUPPORT := $(call objects,$(filter-out %_test.c,$(wildcard tests/unit/*.c)))
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

$(O)/unit/libunit.a: $(LIB_OBJS) $(UNIT_SUPPORT)
	@mkdir -p $(@D)
	$(Q)rm -f $@ && $(AR) rcs $@ $^

$(addprefix $(O)/,$(UNIT_TESTS)): $(O)/unit/%: $(O)/obj/tests/unit/%.o $(O)/unit/libunit.a
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIB_LIBS) $(call pkg_libs,cmocka $(UNIT_PACKAGES))

$(O)/unit/opengl_test $(O)/unit/texture_space_test: UNIT_PACKAGES := osmesa

.PHONY: unit-tests FORCE
$(O)/asan/unit/%: FORCE
	$(Q)$(MAKE) --no-print-directory O=$(O)/asan CFLAGS="$(SANITIZE)" $@

unit-tests:
	$(Q)$(MAKE) --no-print-directory O=$(O)/asan CFLAGS="$(SANITIZE)" \
		$(addprefix $(O)/asan/,$(UNIT_TESTS))

test-programs: unit-tests

# The long run of random_draw_test: DRAWS in each of its two cases, on each of nine boards.
DRAWS ?= 56000
SEED ?= 1000000
.PHONY: check-random
check-random: deps-render
	$(Q)$(MAKE) --no-print-directory $(O)/asan/unit/random_draw_test
	$(Q)MIPLESS_TEST_SEED=$(SEED) MIPLESS_TEST_DRAWS=$(DRAWS) $(O)/asan/unit/random_draw_test
