# SPDX-License-Identifier: MIT

$(O)/gl/scenes $(O)/gl/passes: $(O)/gl/%: $(O)/obj/tests/gl/%.o $(O)/obj/tests/gl/window.o
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lEGL -lGL

$(O)/gl/%.so: $(O)/obj/tests/gl/%.o
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@ $< -lGL

.SECONDARY: $(call objects,$(wildcard tests/gl/*.c))

.PHONY: gl-programs gl-guest-programs check-gl
gl-programs: gallium $(addprefix $(O)/gl/,scenes passes camera.so witness.so)
gl-guest-programs: vm-programs gallium-i686
test-programs: gl-programs gl-guest-programs

check-gl: deps
	$(Q)$(MAKE) --no-print-directory --jobs=$$(nproc) gl-programs gl-guest-programs
	$(Q)MIPLESS_BUILD=$(O) /usr/bin/python3 -m pytest tests/gl --numprocesses=$$(nproc) \
		--dist=loadgroup -m "not thorough"

.PHONY: screenshot
screenshot: deps
	$(Q)$(MAKE) --no-print-directory gl-programs gl-guest-programs
	$(Q)$(GAUGE) -m opengl.guest ragepro Documentation/images/neverball.png
