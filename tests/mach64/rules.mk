# SPDX-License-Identifier: MIT

$(O)/mach64/metered: $(O)/obj/tests/mach64/metered.o $(IGT_LIB_OBJS)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -ligt $(call pkg_libs,libdrm)

guest-programs: $(O)/mach64/metered
