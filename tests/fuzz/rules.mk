# SPDX-License-Identifier: MIT

FUZZ_CC ?= clang
STREAMS ?= 1000000
SEED ?= 1
FUZZER := $(O)/fuzz/fuzzer
FUZZ_CHIPS = $(if $(filter file undefined,$(origin CHIP)),virge rage2c ragepro g100 voodoo r100 \
	r200 glint500tx glint500tx:delta=off,$(CHIP))

fuzz_objects = $(patsubst $(O)/obj/%,$(O)/obj/fuzz/%,$(1))

# The judge takes the reports on video memory, so each access must make one, and return from it.
$(call fuzz_objects,$(MODEL_OBJS)): FUZZ_CFLAGS := -fsanitize=address -fsanitize-recover=address \
	-mllvm -asan-opt-same-temp=0 -mllvm -asan-stack=0
# Its accesses stand in for the CPU's, not the engine's.
$(O)/obj/fuzz/userspace/models/mach64/read_cache.o: FUZZ_CFLAGS :=
$(call fuzz_objects,$(CHECK_OBJS)): FUZZ_CFLAGS := -fsanitize=address,undefined \
	-fno-sanitize-recover=all -fsanitize-coverage=inline-8bit-counters,pc-table

$(O)/obj/fuzz/%.o: %.c
	@mkdir -p $(@D)
	$(Q)$(FUZZ_CC) $(ALL_CFLAGS) -O1 -gline-tables-only -w $(FUZZ_CFLAGS) -MMD -MP -c $< -o $@

FUZZ_WRAPPED := mipless_check_fail mipless_check_relocate voodoo_load voodoo_save \
	$(foreach size,1 2 4 8 16 _n,$(foreach way,load store,__asan_report_$(way)$(size)_noabort))

$(FUZZER): $(call objects,$(wildcard tests/fuzz/*.c)) \
		$(call fuzz_objects,$(MODEL_OBJS) $(CHECK_OBJS)) \
		$(filter-out $(MODEL_OBJS) $(CHECK_OBJS),$(LIB_OBJS))
	@mkdir -p $(@D)
	$(Q)$(FUZZ_CC) -fsanitize=fuzzer,address,undefined $(FUZZ_WRAPPED:%=-Wl,--wrap=%) \
		-o $@ $^ $(LIB_LIBS)

.PHONY: fuzz
fuzz: $(FUZZER)
	$(Q)status=0; for chip in $(FUZZ_CHIPS); do \
		$(FUZZER) --chip=$$chip -runs=$(STREAMS) -seed=$(SEED) -verbosity=0 \
			-print_funcs=0 -artifact_prefix=$(O)/fuzz/$$chip- || status=1; \
	done; exit $$status

test-programs: $(FUZZER)
