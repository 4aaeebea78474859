# SPDX-License-Identifier: MIT
# The self-test image in 86Box. Debian does not ship it, so make check leaves this out.

# The program, its folder of ROMs, and some of the runs in vm/rig/box86.py.
BOX86 ?=
BOX86_ROMS ?= $(dir $(BOX86))roms
BOX86_RUNS ?=

.PHONY: check-86box
check-86box:
	$(if $(BOX86),,$(error Name your copy of 86Box: make check-86box BOX86=path/to/86Box))
	$(Q)tests/deps/install tests/box86/packages.txt
	$(Q)$(MAKE) --no-print-directory iso
	$(Q)MIPLESS_BUILD=$(O) PYTHONPATH=tests/vm /usr/bin/python3 -m rig.box86 \
		$(BOX86) $(BOX86_ROMS) $(ISO) $(BOX86_RUNS)
