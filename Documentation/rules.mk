# SPDX-License-Identifier: MIT

.PHONY: docs
docs:
	$(Q)tools=$$($(RIG) --kernel-tools) && KERNEL_TOOLS=$$tools srctree=$(CURDIR) \
		/usr/bin/python3 -m sphinx -q -E -W --keep-going -D version=$(VERSION) \
		Documentation $(O)/docs
