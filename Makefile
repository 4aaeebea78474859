# SPDX-License-Identifier: MIT
# Each part keeps its rules in a rules.mk beside its source.

.DEFAULT_GOAL := userspace
.DELETE_ON_ERROR:

# Where the build goes. Sanitised and i686 builds are sub-makes with another O.
O ?= build

include userspace/rules.mk userspace/gallium/rules.mk
include $(wildcard tests/rules.mk tests/*/rules.mk Documentation/rules.mk)

.PHONY: clean
clean:
	rm -rf $(O)

-include $(shell find $(O)/obj $(O)/lint -name '*.d' 2>/dev/null)
