# SPDX-License-Identifier: MIT

# The clean tree uses the mirrors that the rig found when it built the packages.
.PHONY: check-deb
check-deb: deb
	$(Q)$(MAKE) --no-print-directory vm-host
	$(Q)MIPLESS_BUILD=$(O) tests/install/clean-tree $(CACHE)/apt-amd64/sources.list \
		$(O)/*_$(VERSION)_*.deb

.PHONY: check-deb-i386
check-deb-i386: deb
	$(Q)$(MAKE) --no-print-directory vm-host
	$(Q)MIPLESS_BUILD=$(O) PYTHONPATH=tests/vm /usr/bin/python3 -B tests/install/old_pc.py \
		$(O)/*_$(VERSION)_all.deb $(O)/*_$(VERSION)_i386.deb
