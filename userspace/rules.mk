# SPDX-License-Identifier: MIT

VERSION := 0.1.0
SONAME := libmipless.so.0
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g

# Other people's headers are system headers, so that warnings are all ours.
pkg_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1)))
pkg_libs = $(shell $(PKG_CONFIG) --libs $(1))
objects = $(patsubst %.c,$(O)/obj/%.o,$(1))

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	-Wstrict-prototypes -Wvla -Wno-psabi -Wno-missing-field-initializers
INCLUDES = -Iuserspace/include -Iuserspace -Ikernel $(call pkg_cflags,libdrm)
# No contraction: every SIMD path must put a vertex on the same sub-pixel.
ALL_CFLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -fPIC -fvisibility=hidden \
	-fno-math-errno -ffp-contract=off $(WARNINGS) $(INCLUDES) $(CPPFLAGS) $(CFLAGS)

ifeq ($(V),1)
Q :=
else
Q := @
endif

$(O)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(Q)$(CC) $(ALL_CFLAGS) $(EXTRA_CFLAGS) -MMD -MP -c $< -o $@

# Other processors get three builds of the generic code, and use the first.
SIMD_SETS := generic sse2 avx2
SIMD_CFLAGS_generic := -DVEC_GENERIC
ifneq ($(filter x86_64-% i%86-linux-gnu,$(shell $(CC) -dumpmachine 2>/dev/null)),)
SIMD_CFLAGS_sse2 := -msse2 -mfpmath=sse
SIMD_CFLAGS_avx2 := -mavx2 -mfpmath=sse
endif

define simd_rule
$$(O)/obj/%_simd.$(1).o: %_simd.c
	@mkdir -p $$(@D)
	$$(Q)$$(CC) $$(ALL_CFLAGS) -DSIMD=$(1) $$(SIMD_CFLAGS_$(1)) -MMD -MP -c $$< -o $$@
endef
$(foreach set,$(SIMD_SETS),$(eval $(call simd_rule,$(set))))

MODEL_OBJS := $(call objects,$(wildcard userspace/models/*.c userspace/models/*/*.c))
CHECK_OBJS := $(call objects,$(wildcard kernel/check/*.c kernel/chips/*/*_check.c kernel/chips/*/*_port.c))
LIB_SOURCES := $(wildcard $(addprefix userspace/,lib/*.c lod/*.c chips/*.c winsys/*.c))
SIMD_SOURCES := $(filter %_simd.c,$(LIB_SOURCES))
LIB_OBJS := $(MODEL_OBJS) $(CHECK_OBJS) $(call objects,$(filter-out %_simd.c,$(LIB_SOURCES))) \
	$(foreach set,$(SIMD_SETS),$(call objects,$(SIMD_SOURCES:.c=.$(set).c)))
LIB_LIBS = $(call pkg_libs,libdrm) -lm

$(O)/lib/$(SONAME): $(LIB_OBJS)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined \
		-o $@ $^ $(LIB_LIBS)

$(O)/lib/libmipless.so: $(O)/lib/$(SONAME)
	$(Q)ln -sf $(SONAME) $@

PC_TEXT = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' \
	-e 's|^libdir=.*|libdir=$(LIBDIR)|' -e 's|^libdir=$(PREFIX)/|libdir=$${prefix}/|' \
	userspace/lib/mipless.pc.in

$(O)/lib/pkgconfig/mipless.pc: userspace/lib/mipless.pc.in userspace/rules.mk
	@mkdir -p $(@D)
	$(Q)$(PC_TEXT) >$@

include $(wildcard userspace/tools/rules.mk)

.PHONY: userspace
userspace: $(O)/lib/libmipless.so $(O)/lib/pkgconfig/mipless.pc $(O)/bin/mipless

include userspace/packaging/rules.mk
