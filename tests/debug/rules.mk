# SPDX-License-Identifier: MIT

.PHONY: check-debug
check-debug: deps
	$(Q)$(MAKE) --no-print-directory vm-host i686
	$(Q)$(MAKE) --no-print-directory module KERNEL=debug
	$(Q)MIPLESS_BUILD=$(O) /usr/bin/python3 -m pytest tests/debug --numprocesses=$$(nproc) \
		$(if $(filter-out 0,$(THOROUGH)),,-m "not thorough")
