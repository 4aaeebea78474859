# SPDX-License-Identifier: MIT

# The driver is built inside Debian's Mesa source, which the rig keeps in its cache.
MESA = PYTHONPATH=tests/vm /usr/bin/python3 -m rig.mesa

.PHONY: gallium gallium-i686
gallium: $(O)/lib/libmipless.so
	$(Q)$(MESA) amd64 $(O)
	$(Q)mkdir -p $(O)/lib/dri/simulator
	$(Q)ln -sf ../mipless_dri.so $(O)/lib/dri/simulator/swrast_dri.so

gallium-i686: i686
	$(Q)$(MESA) i386 $(O)/i686
