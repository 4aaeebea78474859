# SPDX-License-Identifier: MIT

# It takes the library's objects, because it gets between the library and its winsys.
$(O)/radeon/through-radeon: $(call objects,$(wildcard tests/radeon/*.c)) $(LIB_OBJS)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIB_LIBS)

guest-programs: $(O)/radeon/through-radeon
