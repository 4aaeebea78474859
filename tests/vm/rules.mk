# SPDX-License-Identifier: MIT

RIG = MIPLESS_BUILD=$(O) tests/vm/run
# One of the flavours in rig/kernel.py.
KERNEL ?= 6.1-686
CHIP ?= virge

# model.c is compiled again, because the library keeps model_create() hidden.
$(O)/vm/libmipless-models.so: $(MODEL_OBJS)
	@mkdir -p $(@D)
	$(Q)$(CC) $(ALL_CFLAGS) -fvisibility=default $(LDFLAGS) -shared -Wl,--no-undefined -o $@ \
		userspace/models/model.c $(filter-out %/models/model.o,$^) -lm

.PHONY: qemu module vm-host i686 guest-programs vm-programs
qemu:
	$(Q)$(RIG) --qemu >/dev/null

module:
	$(Q)$(RIG) --build-module $(KERNEL)

vm-host: qemu $(O)/vm/libmipless-models.so

# The i686 sub-make builds these. Each folder with programs for the guest adds its own.
guest-programs:

# Builds I686_GOALS into $(O)/i686, for a Pentium II, against Debian's i386 packages.
I686_GOALS ?= userspace guest-programs
i686:
	$(Q)root=$$($(RIG) --sysroot) && lib=$$root/usr/lib/i386-linux-gnu && \
	PKG_CONFIG_SYSROOT_DIR=$$root PKG_CONFIG_PATH= \
	PKG_CONFIG_LIBDIR=$$lib/pkgconfig:$$root/usr/share/pkgconfig \
	$(MAKE) --no-print-directory O=$(O)/i686 \
		CC="gcc -m32 -march=i686 --sysroot=$$root -B$$root/usr/lib/gcc/i686-linux-gnu/12" \
		LDFLAGS="-L$$lib -Wl,-rpath-link,$$lib:$$root/lib/i386-linux-gnu" $(I686_GOALS)

vm-programs: vm-host module i686

ISO ?= $(O)/mipless-selftest.iso
# Kernel parameters for every entry of the image's boot menu.
ISO_OPTIONS ?=

.PHONY: iso vm
iso: deps-vm
	$(Q)$(MAKE) --no-print-directory module i686
	$(Q)$(RIG) --iso $(KERNEL) $(ISO) $(ISO_OPTIONS)

vm: deps-vm
	$(Q)$(MAKE) --no-print-directory vm-programs
	$(Q)$(RIG) --show $(KERNEL) $(CHIP) $(O)/vm/$(subst :,-,$(CHIP)).png

# The kernels that the module is tested on beside the default.
OTHER_KERNELS := 6.1-amd64 6.12-amd64
.PHONY: other-modules $(OTHER_KERNELS:%=module-%)
other-modules: $(OTHER_KERNELS:%=module-%)
$(OTHER_KERNELS:%=module-%): module-%:
	$(Q)$(RIG) --build-module $*

test-programs: vm-programs other-modules
