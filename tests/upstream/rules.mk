# SPDX-License-Identifier: MIT
# igt's own generic tests. Debian does not ship them, so make check leaves this out.

# The folder of programs, patterns for some of their tests, and an amd64 kernel to run them on.
IGT ?=
IGT_TESTS ?=
IGT_KERNEL ?= 6.1-amd64

.PHONY: check-igt
check-igt: deps-vm
	$(if $(IGT),,$(error Name your folder of igt's test programs: make check-igt IGT=folder))
	$(Q)$(MAKE) --no-print-directory vm-host module KERNEL=$(IGT_KERNEL)
	$(Q)set -f; MIPLESS_BUILD=$(O) PYTHONPATH=tests/vm /usr/bin/python3 -B \
		tests/upstream/check.py "$(IGT)" $(CHIP) $(IGT_KERNEL) $(IGT_TESTS)
