# SPDX-License-Identifier: MIT

CACHE := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/mipless

# Compile through ccache, where it is installed. Objects name no checkout, so all can share them.
export PATH := /usr/lib/ccache:$(PATH)
export CCACHE_DIR ?= $(CACHE)/ccache
ALL_CFLAGS += -fdebug-prefix-map=$(CURDIR)=.

.PHONY: deps deps-userspace deps-vm test-programs check
deps:
	$(Q)tests/deps/install tests/deps/*.txt

deps-userspace:
	$(Q)tests/deps/install tests/deps/userspace.txt

deps-vm:
	$(Q)tests/deps/install tests/deps/userspace.txt tests/deps/vm.txt

# Everything that pytest needs built. Each folder of tests adds its own.
test-programs: userspace

check:
	+$(Q)MAKE="$(MAKE)" MIPLESS_BUILD=$(O) tests/check
