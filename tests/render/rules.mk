# SPDX-License-Identifier: MIT

REFERENCE := $(O)/bin/mipless-reference
REFERENCE_OBJS := $(call objects,tests/render/reference.c $(addprefix userspace/tools/, \
	camera.c files.c help.c image.c import.c material.c options.c output.c path.c \
	ration.c scene.c timing.c tint.c util.c))
# Runs a module of the gauge package, or a script that imports it.
GAUGE = MIPLESS_BUILD=$(O) PYTHONPATH=tests/render:tests/vm:tests/gl /usr/bin/python3 -B

$(REFERENCE): $(REFERENCE_OBJS) $(O)/lib/libmipless.so
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(REFERENCE_OBJS) $(TOOL_LIBS) $(call pkg_libs,osmesa)

test-programs: $(O)/bin/mipless $(REFERENCE)

.PHONY: deps-render demo gallery
deps-render:
	$(Q)tests/deps/install tests/deps/userspace.txt tests/deps/tests.txt

# Sub-makes, because nothing can be compiled until the packages are there.
demo: deps-userspace
	$(Q)$(MAKE) --no-print-directory userspace
	$(Q)$(GAUGE) -m gauge.demo $(O)/demo

gallery: deps-render
	$(Q)$(MAKE) --no-print-directory userspace $(REFERENCE)
	$(Q)$(GAUGE) -m gauge.gallery Documentation/images
