# SPDX-License-Identifier: MIT
"""Assembles a guest's whole file system: busybox, programs, libraries and kernel modules."""

import re
import subprocess
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from .apt import unpacked
from .host import BUILD, CACHE, ROOT, RigError, cached, digest, run
from .kernel import Kernel
from .sysroot import find_library, needed_libraries, sysroot

PROGRAMS = BUILD / "i686"
TOOL = PROGRAMS / "bin/mipless"
SCRIPTS = ROOT / "tests/vm/guest"
FIRMWARE_PACKAGE = "firmware-amd-graphics"
FIRMWARE = ("radeon/R100_cp.bin", "radeon/R200_cp.bin")


def static_program(source: Path) -> Path:
    """One C file, built for the guests."""
    root = sysroot()

    def build(folder: Path) -> None:
        run(
            "gcc", "-m32", "-march=i686", f"--sysroot={root}", "-D_GNU_SOURCE", "-O2", "-static",
            f"-B{root}/usr/lib/gcc/i686-linux-gnu/12", f"-L{root}/usr/lib/i386-linux-gnu",
            "-o", folder / source.stem, source,
        )  # fmt: skip

    return cached(f"{source.stem}-{digest(root.name, source)}", build) / source.stem


class Initramfs:
    """A tree of links to the host's files, until pack() packs it."""

    def __init__(self, staging: Path, kernel: Kernel, main: Path) -> None:
        """The guest runs the program main once its file systems are mounted."""
        self.staging = staging
        self.kernel = kernel
        self.sysroot = sysroot()
        self.debian_libraries: set[str] = set()
        self.modules = PurePosixPath("/lib/modules", kernel.release)
        self.add("/init", SCRIPTS / "init")
        self.add("/sbin/main", main)
        self.add("/bin/busybox", self.sysroot / "bin/busybox")
        self.add("/bin/sh", self.sysroot / "bin/busybox")
        self.add("/lib/ld-linux.so.2", self._library("ld-linux.so.2"))

    def _library(self, name: str) -> Path:
        return find_library(name, self.sysroot, PROGRAMS / "lib")

    def add(self, name: str | PurePosixPath, source: Path) -> None:
        """Add a file or a folder. A program brings its shared libraries along."""
        if source.is_dir():
            for child in source.iterdir():
                self.add(PurePosixPath(name, child.name), child)
            return
        if not source.exists():
            raise RigError(f"{source} does not exist")
        link = self.staging / str(name).lstrip("/")
        if link.is_symlink():
            link.unlink()
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(source.resolve())
        for library in needed_libraries(source):
            if not (self.staging / "lib" / library).exists():
                file = self._library(library)
                self.add(f"/lib/{library}", file)
                if file.is_relative_to(self.sysroot):
                    self.debian_libraries.add(f"lib/{library}")

    def add_modules(self, *names: str) -> list[PurePosixPath]:
        """Add Debian's modules and those they need. Returns them in the order of loading."""
        if not names:
            return []
        folder = self.kernel.modules()
        plan = run(
            "modprobe", "--config=/dev/null", f"--dirname={folder.parents[2]}",
            f"--set-version={self.kernel.release}", "--show-depends", "--all", *names,
        )  # fmt: skip
        files = map(Path, re.findall(r"^insmod (\S+)", plan, re.MULTILINE))
        added = {self.modules / file.relative_to(folder): file for file in files}
        for name, file in added.items():
            self.add(name, file)
        return list(added)

    def preload(self, *names: str) -> None:
        """Have Debian's modules loaded before main runs."""
        self.add_text("/etc/preload", "".join(f"{file}\n" for file in self.add_modules(*names)))

    def add_driver(self) -> None:
        """Make our module available to modprobe."""
        self.add_modules(*self.kernel.module_needs())
        # Nine tenths of the file are for debuggers.
        stripped = self.staging / self.modules.relative_to("/") / "mipless.ko"
        run("objcopy", "--strip-debug", self.kernel.module, stripped)

    def add_firmware(self) -> None:
        """Add the Radeons' microcode, with the licence that has to accompany it."""
        root = unpacked("i386", FIRMWARE_PACKAGE, "non-free-firmware")
        licence = f"usr/share/doc/{FIRMWARE_PACKAGE}/copyright"
        for name in (licence, *(f"lib/firmware/{file}" for file in FIRMWARE)):
            self.add(name, root / name)

    def add_text(self, name: str, text: str) -> None:
        file = self.staging / name.lstrip("/")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)

    def names(self) -> set[str]:
        """All files and folders so far."""
        return {str(path.relative_to(self.staging)) for path in self.staging.rglob("*")}

    def fingerprint(self, names: Iterable[str]) -> str:
        """Changes with the named files. What lies in the cache has its version in its path."""
        parts: list[str | Path] = []
        for name in sorted(names):
            file = (self.staging / name).resolve()
            if file.is_file():
                parts += [name, str(file) if file.is_relative_to(CACHE) else file]
        return digest(*parts)

    def index_modules(self) -> None:
        for index in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
            self.add(self.modules / index, self.kernel.modules() / index)
        run("depmod", "--basedir", self.staging, self.kernel.release)
        # Busybox reads only the text files.
        for binary in list(self.staging.glob("lib/modules/*/modules.*.bin")):
            binary.unlink()

    def pack(self, names: Iterable[str]) -> bytes:
        """A cpio archive."""
        options = ("--format=newc", "--dereference", "--owner=0:0", "--null", "--io-size=65536")
        return subprocess.run(
            ("cpio", "--create", "--quiet", *options),
            input="\0".join(sorted(names)).encode(),
            cwd=self.staging,
            stdout=subprocess.PIPE,
            check=True,
        ).stdout
