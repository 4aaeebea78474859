# SPDX-License-Identifier: MIT

DRIDIR ?= $(LIBDIR)/dri
DRIRCDIR ?= $(PREFIX)/share/drirc.d
# The build that is installed. The i386 packages take theirs from $(O)/i686.
FROM = $(O)

INSTALL ?= install
INSTALL_PROGRAM = $(INSTALL) -D -m 755
INSTALL_DATA = $(INSTALL) -D -m 644
dest_prefix = $(DESTDIR)$(PREFIX)
dest_lib = $(DESTDIR)$(LIBDIR)
dest_dri = $(DESTDIR)$(DRIDIR)
dest_drirc = $(DESTDIR)$(DRIRCDIR)

.PHONY: absolute-folders install install-built uninstall
absolute-folders:
	$(foreach name,PREFIX LIBDIR DRIDIR DRIRCDIR,$(if $(filter-out /%,$($(name))),\
		$(error $(name) must be an absolute path without spaces, not '$($(name))')))

install: absolute-folders userspace
	$(Q)$(MAKE) --no-print-directory install-built

# The pkg-config file is written afresh, as the build's may be for another PREFIX.
install-built: absolute-folders
	$(Q)$(INSTALL_PROGRAM) -t "$(dest_prefix)/bin" $(FROM)/bin/mipless
	$(Q)$(INSTALL_DATA) -t "$(dest_prefix)/share/man/man1" userspace/tools/mipless.1
	$(Q)$(INSTALL_DATA) -t "$(dest_prefix)/include" userspace/include/mipless.h \
		kernel/uapi/mipless_drm.h
	$(Q)$(INSTALL_DATA) -t "$(dest_lib)" $(FROM)/lib/$(SONAME)
	$(Q)ln -sf $(SONAME) "$(dest_lib)/libmipless.so"
	$(Q)$(PC_TEXT) | $(INSTALL_DATA) /dev/stdin "$(dest_lib)/pkgconfig/mipless.pc"
	$(Q)if [ -e $(FROM)/lib/dri/mipless_dri.so ]; then \
		$(INSTALL_DATA) -t "$(dest_dri)" $(FROM)/lib/dri/mipless_dri.so && \
		$(INSTALL_DATA) -t "$(dest_drirc)" userspace/gallium/01-mipless.conf && \
		$(INSTALL) -d "$(dest_dri)/mipless-simulator" && \
		ln -sf ../mipless_dri.so "$(dest_dri)/mipless-simulator/swrast_dri.so"; \
	else \
		echo "The OpenGL driver is left out: 'make gallium' has not built it."; \
	fi

# Folders that other software shares are left.
uninstall: absolute-folders
	$(Q)rm -f "$(dest_prefix)/bin/mipless" "$(dest_prefix)/share/man/man1/mipless.1" \
		"$(dest_prefix)/include/mipless.h" "$(dest_prefix)/include/mipless_drm.h" \
		"$(dest_lib)/$(SONAME)" "$(dest_lib)/libmipless.so" \
		"$(dest_lib)/pkgconfig/mipless.pc" "$(dest_drirc)/01-mipless.conf" \
		"$(dest_dri)/mipless_dri.so" "$(dest_dri)/mipless-simulator/swrast_dri.so"
	$(Q)[ ! -d "$(dest_dri)/mipless-simulator" ] || \
		rmdir --ignore-fail-on-non-empty "$(dest_dri)/mipless-simulator"

DEB_ARCHS ?= amd64 i386

.PHONY: deb deb-amd64 deb-i386
deb:
	$(Q)tests/deps/install $(patsubst %,tests/deps/%.txt,userspace vm gl packages)
	$(Q)$(MAKE) --no-print-directory $(addprefix deb-,$(DEB_ARCHS))
	$(Q)ls $(O)/*.deb

deb-amd64: userspace gallium
deb-i386: gallium-i686
deb-i386: FROM = $(O)/i686

# debhelper wants debian/ at the top of a tree, so each architecture gets a tree of its own.
deb-amd64 deb-i386: deb-%:
	$(Q)rm -rf $(O)/deb/$* && mkdir -p $(O)/deb/$*/source
	$(Q)cp -r LICENSE kernel Documentation/examples userspace/packaging/* $(O)/deb/$*/source
	$(Q)$(MAKE) --no-print-directory install-built FROM=$(FROM) PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -a$* -qDEB_HOST_MULTIARCH 2>/dev/null) \
		DESTDIR=$(abspath $(O))/deb/$*/source/built
	$(Q)cd $(O)/deb/$*/source && sed -i 's/@VERSION@/$(VERSION)/' debian/changelog && \
		env -u MAKEFLAGS DEB_BUILD_OPTIONS=nocheck dpkg-buildpackage --host-arch=$* \
			--build=binary --no-sign --no-check-builddeps >../log 2>&1 || { cat ../log; exit 1; }
	$(Q)mv $(O)/deb/$*/*.deb $(O)
