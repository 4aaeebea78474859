# SPDX-License-Identifier: MIT
# The self-test image on Bochs's Voodoo. It takes too long for make check.

.PHONY: check-bochs
check-bochs:
	$(Q)tests/deps/install tests/bochs/packages.txt
	$(Q)$(MAKE) --no-print-directory iso ISO=$(O)/bochs.iso ISO_OPTIONS=selftest=poweroff
	$(Q)MIPLESS_BUILD=$(O) PYTHONPATH=tests/vm /usr/bin/python3 -m rig.bochs $(O)/bochs.iso
