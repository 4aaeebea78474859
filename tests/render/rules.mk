# SPDX-License-Identifier: MIT

REFERENCE := $(O)/bin/mipless-reference
REFERENCE_OBJS := $(call objects,tests/render/reference.c $(addprefix userspace/tools/, \
	camera.c diagnose.c encoding.c files.c help.c image.c import.c lines.c material.c mtl.c \
	normals.c options.c output.c path.c polygons.c ration.c scene.c shape.c table.c text.c \
	tidy.c tidy_mesh.c tidy_mtl.c tidy_obj.c timing.c tint.c util.c warnings.c))
# Runs a module of the gauge package, or a script that imports it.
GAUGE = MIPLESS_BUILD=$(O) PYTHONPATH=tests/render:tests/vm:tests/gl /usr/bin/python3 -B

$(REFERENCE): $(REFERENCE_OBJS) $(O)/lib/libmipless.so
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(REFERENCE_OBJS) $(TOOL_LIBS) $(call pkg_libs,osmesa)

$(O)/tests/libspoil.so: $(call objects,tests/render/spoil.c)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@ $^

test-programs: $(O)/bin/mipless $(REFERENCE) $(O)/tests/libspoil.so

.PHONY: bench-load deps-render demo gallery
deps-render:
	$(Q)tests/deps/install tests/deps/userspace.txt tests/deps/tests.txt

# Sub-makes, because nothing can be compiled until the packages are there.
demo: deps-userspace
	$(Q)$(MAKE) --no-print-directory userspace
	$(Q)$(GAUGE) -m gauge.demo $(O)/demo

gallery: deps-render
	$(Q)$(MAKE) --no-print-directory userspace $(REFERENCE)
	$(Q)$(GAUGE) -m gauge.gallery Documentation/images

bench-load: deps-render
	$(Q)$(MAKE) --no-print-directory userspace
	$(Q)$(GAUGE) -m gauge.cones
