# SPDX-License-Identifier: MIT

TOOL_OBJS := $(call objects,$(wildcard userspace/tools/*.c))
TOOL_PACKAGES := assimp stb libdrm
TOOL_LIBS = -L$(O)/lib -lmipless -Wl,-rpath,'$$ORIGIN/../lib' \
	$(call pkg_libs,$(TOOL_PACKAGES)) -lm

$(O)/obj/userspace/tools/options.o: EXTRA_CFLAGS = -DVERSION='"$(VERSION)"'

$(O)/bin/mipless: $(TOOL_OBJS) $(O)/lib/libmipless.so
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(TOOL_OBJS) $(TOOL_LIBS)
