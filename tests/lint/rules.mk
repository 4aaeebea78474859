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

# The slow ones leave a stamp for each file that passed, and redo only what changed.
lint-checkpatch: $(C_SOURCES:%=$(O)/lint/%.checkpatch)
lint-tidy: $(HOST_SOURCES:%=$(O)/lint/%.tidy)
lint-werror: $(HOST_SOURCES:%=$(O)/lint/%.o)

.PHONY: kernel-tools
kernel-tools:
	@mkdir -p $(O)/lint
	$(Q)tools=$$($(RIG) --kernel-tools) && ln -sfn $$tools $(O)/lint/tools

$(O)/lint/%.checkpatch: % .checkpatch.conf tests/lint/typedefs.txt | kernel-tools
	@mkdir -p $(@D)
	$(Q)$(O)/lint/tools/scripts/checkpatch.pl --file $< && touch $@

# A whole compilation, because some of gcc's warnings come from its optimiser.
$(O)/lint/%.o: % userspace/rules.mk
	@mkdir -p $(@D)
	$(Q)$(CC) $(ALL_CFLAGS) -Werror -MMD -MP -c $< -o $@

# The object brings in the headers as prerequisites.
$(O)/lint/%.tidy: $(O)/lint/%.o .clang-tidy
	$(Q)clang-tidy --quiet $* -- $(ALL_CFLAGS) -fno-caret-diagnostics && touch $@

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
