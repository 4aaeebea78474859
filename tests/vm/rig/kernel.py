# SPDX-License-Identifier: MIT
"""Debian's kernels, unpacked to boot guests with and to build the module against."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from .apt import Archive, retrying
from .host import BUILD, ROOT, RigError, cached, locked, run


@dataclass(frozen=True)
class Flavour:
    """A line of Debian kernels, and a processor that runs it."""

    arch: str
    suffix: str  # of its linux-image and linux-headers metapackages
    cpu: str


FLAVOURS = {
    "6.1-686": Flavour("i386", "686", "pentium2"),
    "6.1-amd64": Flavour("amd64", "amd64", "qemu64"),
    "6.12-amd64": Flavour("amd64", "6.12-amd64", "qemu64"),
}
DEFAULT_FLAVOUR = "6.1-686"


class Kernel:
    """The newest kernel of a flavour."""

    def __init__(self, name: str = DEFAULT_FLAVOUR, flavour: Flavour | None = None) -> None:
        if not flavour and name not in FLAVOURS:
            raise RigError(f"unknown kernel '{name}': choose from {', '.join(FLAVOURS)}")
        self.name = name
        self.flavour = flavour or FLAVOURS[name]
        self.archive = Archive(self.flavour.arch)
        self.module_folder = BUILD / "kernel" / name
        self.module = self.module_folder / "mipless.ko"

    def _package(self, kind: str) -> str:
        return self.archive.dependency(f"linux-{kind}-{self.flavour.suffix}", f"linux-{kind}-")

    @property
    def release(self) -> str:
        """As uname -r has it."""
        return self._package("image").removeprefix("linux-image-")

    @retrying
    def _root(self) -> Path:
        def fill(root: Path) -> None:
            self.archive.unpack([package], root)
            if not (root / "lib").exists():
                (root / "lib").symlink_to("usr/lib")
            run("depmod", "--basedir", root, self.release)

        package = self._package("image")
        return cached(f"{package}-{self.archive.field(package, 'Version')}", fill)

    def image(self) -> Path:
        return self._root() / f"boot/vmlinuz-{self.release}"

    def modules(self) -> Path:
        return self._root() / "lib/modules" / self.release

    @retrying
    def headers(self) -> Path:
        """The folder to give to make -C."""

        def fill(root: Path) -> None:
            common = self.archive.dependency(package, "linux-headers-")
            self.archive.unpack([package, common], root)
            # The build tools run on the host, whatever the kernel's architecture.
            Archive("amd64").unpack([self.archive.dependency(package, "linux-kbuild-")], root)
            makefile = root / "usr/src" / package / "Makefile"
            makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))

        package = self._package("headers")
        version = self.archive.field(package, "Version")
        return cached(f"{package}-{version}", fill) / "usr/src" / package

    def module_needs(self) -> list[str]:
        """Those of Debian's modules that ours depends on."""
        if not self.module.exists():
            raise RigError(f"{self.module} does not exist: run 'make module KERNEL={self.name}'")
        return sorted(run("modinfo", "--field=depends", self.module).strip().split(","))

    def build_module(self, *options: str) -> str:
        """Build kernel/ with every warning an error, and return what Kbuild printed."""
        with locked(self.module_folder):
            self._link_sources()
            # Under one name in every checkout, the objects are found in ccache.
            return run(
                "sh", "-c", 'exec "$@" 9<"$0"', self.module_folder,
                "make", "-s", "-j2", "-C", self.headers(), "M=/dev/fd/9",
                "CROSS_COMPILE=", "W=1", "KCFLAGS=-Werror", "CONFIG_DEBUG_INFO_BTF_MODULES=",
                *options, "modules",
            )  # fmt: skip

    def _link_sources(self) -> None:
        """Kbuild writes objects beside their sources, so it gets a tree of links."""
        stamp = self.module_folder / ".headers"
        if not stamp.exists() or stamp.read_text() != str(self.headers()):
            shutil.rmtree(self.module_folder, ignore_errors=True)
            self.module_folder.mkdir(parents=True)
            stamp.write_text(str(self.headers()))
        for link in list(self.module_folder.rglob("*")):
            if link.is_symlink() and not link.exists():
                link.unlink()
        for source in (ROOT / "kernel").rglob("*"):
            link = self.module_folder / source.relative_to(ROOT / "kernel")
            product = re.search(r"^\.|\.(k?o|mod|mod\.c|order|symvers)$", source.name)
            if source.is_file() and not product and not link.is_symlink():
                link.parent.mkdir(parents=True, exist_ok=True)
                link.symlink_to(source)
