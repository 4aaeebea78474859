# SPDX-License-Identifier: MIT

.PHONY: bench bench-game
bench: deps-render deps-vm
	$(Q)$(MAKE) --no-print-directory userspace $(REFERENCE) vm-host i686 I686_GOALS=userspace
	$(Q)$(GAUGE) tests/bench/bench.py
	$(Q)$(MAKE) --no-print-directory bench-game

bench-game: deps
	$(Q)$(MAKE) --no-print-directory gl-programs
	$(Q)$(GAUGE) tests/bench/bench_game.py
