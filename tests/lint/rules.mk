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

# A fresh clone has no stamps, so passes are also kept in the cache, by content.
ONCE = tests/lint/once $(CACHE)/lint
version_of = $(wildcard /var/lib/dpkg/info/$(1)*.md5sums)
TIDY_FLAGS = $(filter-out -fdebug-prefix-map=%,$(ALL_CFLAGS)) -fno-caret-diagnostics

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
	$(Q)$(ONCE) "$^ $(O)/lint/tools/scripts/*" \
		$(O)/lint/tools/scripts/checkpatch.pl --file $<
	$(Q)expand $< | awk 'length > 100 && !/^ *(#define [A-Z_]+ +)?"/ \
		{ print "$<:" NR ": over 100 columns"; bad = 1 } END { exit bad }' && touch $@

# A whole compilation, because some of gcc's warnings come from its optimiser.
$(O)/lint/%.o: % userspace/rules.mk
	@mkdir -p $(@D)
	$(Q)$(CC) $(ALL_CFLAGS) -Werror -MMD -MP -c $< -o $@

$(O)/lint/userspace/gallium/%: private ALL_CFLAGS += -Ikernel/uapi $(file <$(O)/gallium.flags)
$(patsubst %,$(O)/lint/%.o,$(wildcard userspace/gallium/*.c)): | gallium

# The object brings in the headers as prerequisites.
$(O)/lint/%.tidy: $(O)/lint/%.o .clang-tidy
	$(Q)read=$$($(CC) $(ALL_CFLAGS) -M -MT x $*) && read=$$(echo "$${read#x:}" | tr -d '\\') && \
	$(ONCE) "$$read .clang-tidy $(call version_of,clang-tidy)" \
		clang-tidy --quiet $* -- $(TIDY_FLAGS) && touch $@

lint-sparse: module other-modules
	$(Q)for kernel in $(sort $(KERNEL) $(OTHER_KERNELS)); do \
		$(ONCE) "$$(find kernel -type f | sort) $(O)/kernel/$$kernel/.headers \
			tests/vm/rig/kernel.py $(call version_of,sparse)" \
			env $(RIG) --build-module $$kernel C=2 CF=-Wsparse-error || exit; \
	done

lint-shellcheck:
	$(Q)echo $(SHELL_SOURCES) | xargs -r shellcheck

RUFF = NODE_PATH=$$($(RIG) --ruff) node tests/lint/ruff.js
lint-ruff:
	$(Q)$(RUFF) $(PYTHON_SOURCES)

format-python:
	$(Q)$(RUFF) --fix $(PYTHON_SOURCES)

lint-mypy:
	$(Q)echo $(call sources,-name '*.py' ! -name 'test_*') | \
		xargs -r /usr/bin/python3 -m mypy --cache-dir=$(CACHE)/mypy
