# SPDX-License-Identifier: MIT

# The clean tree uses the mirrors that the rig found when it built the packages.
.PHONY: check-deb
check-deb: deb
	$(Q)$(MAKE) --no-print-directory vm-host
	$(Q)MIPLESS_BUILD=$(O) tests/install/clean-tree $(CACHE)/apt-amd64/sources.list \
		$(O)/*_$(VERSION)_*.deb
