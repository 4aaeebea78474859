# SPDX-License-Identifier: MIT

.PHONY: bench
bench: deps-render deps-vm
	$(Q)$(MAKE) --no-print-directory userspace $(REFERENCE) i686 I686_GOALS=userspace
	$(Q)$(GAUGE) tests/bench/bench.py $(O)/i686 "$$($(RIG) --sysroot)"
