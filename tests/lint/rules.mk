# SPDX-License-Identifier: MIT
# Each linter takes the whole tree, or what lies under FILES.

FILES ?= .ci Documentation kernel tests userspace
sources = $(sort $(shell find $(FILES) -type f \( $(1) \) ! -name '*.mod.c'))
C_SOURCES = $(call sources,-name '*.[ch]')
PYTHON_SOURCES = $(call sources,-name '*.py')
SHELL_SOURCES = $(shell grep -rlIE '^#!/bin/(ba)?sh' $(FILES))
# What builds without the headers of the kernel or of QEMU.
HOST_SOURCES = $(filter userspace/%.c tests/%.c kernel/check/%.c kernel/%_check.c \
	kernel/%_port.c, \
	$(filter-out tests/vm/qemu/%,$(C_SOURCES)))

LINTERS := checkpatch tidy werror sparse shellcheck ruff mypy
.PHONY: lint format-python $(addprefix lint-,$(LINTERS))
lint: $(addprefix lint-,$(LINTERS))

lint-checkpatch:
	$(Q)tools=$$($(RIG) --kernel-tools) && echo $(C_SOURCES) | \
		xargs -r $$tools/scripts/checkpatch.pl --file

lint-tidy:
	$(Q)echo $(HOST_SOURCES) | xargs -r -n 4 -P $$(nproc) sh -c \
		'clang-tidy --quiet "$$@" -- $(ALL_CFLAGS) -fno-caret-diagnostics' tidy

# A whole compilation, because some of gcc's warnings come from its optimiser.
lint-werror:
	$(Q)$(MAKE) --no-print-directory O=$(O)/werror CFLAGS="$(CFLAGS) -Werror" \
		$(patsubst %.c,$(O)/werror/obj/%.o,$(HOST_SOURCES))

lint-sparse: module
	$(Q)$(RIG) --build-module $(KERNEL) C=2 CF=-Wsparse-error

lint-shellcheck:
	$(Q)echo $(SHELL_SOURCES) | xargs -r shellcheck

RUFF = NODE_PATH=$$($(RIG) --ruff) node tests/lint/ruff.js
lint-ruff:
	$(Q)$(RUFF) $(PYTHON_SOURCES)

format-python:
	$(Q)$(RUFF) --fix $(PYTHON_SOURCES)

lint-mypy:
	$(Q)echo $(call sources,-name '*.py' ! -name 'test_*') | \
		xargs -r /usr/bin/python3 -m mypy --cache-dir=$(O)/mypy
