# SPDX-License-Identifier: MIT

.PHONY: bench
bench: deps-render deps-vm
	$(Q)$(MAKE) --no-print-directory userspace $(REFERENCE) vm-host i686 I686_GOALS=userspace
	$(Q)$(GAUGE) tests/bench/bench.py
