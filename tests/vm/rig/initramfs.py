# SPDX-License-Identifier: MIT
"""Assembles a guest's whole file system: busybox, programs, libraries and kernel modules."""

import re
import subprocess
from pathlib import Path, PurePosixPath

from .apt import unpacked
from .host import BUILD, ROOT, RigError, run
from .kernel import Kernel
from .sysroot import sysroot

PROGRAMS = BUILD / "i686"
TOOL = PROGRAMS / "bin/mipless"
SCRIPTS = ROOT / "tests/vm/guest"
FIRMWARE_PACKAGE = "firmware-amd-graphics"
FIRMWARE = ("radeon/R100_cp.bin", "radeon/R200_cp.bin")


def _is_dynamic(file: Path) -> bool:
    with open(file, "rb") as stream:
        return stream.read(4) == b"\x7fELF" and file.suffix != ".ko"


class Initramfs:
    """A tree of links to the host's files, until write() packs it."""

    def __init__(self, staging: Path, kernel: Kernel, main: Path) -> None:
        """The guest runs the script main once its file systems are mounted."""
        self.staging = staging
        self.kernel = kernel
        self.sysroot = sysroot()
        self.modules = PurePosixPath("/lib/modules", kernel.release)
        self.add("/init", SCRIPTS / "init")
        self.add("/sbin/main", main)
        self.add("/bin/busybox", self.sysroot / "bin/busybox")
        self.add("/bin/sh", self.sysroot / "bin/busybox")
        self.add("/lib/ld-linux.so.2", self._library("ld-linux.so.2"))

    def _library(self, name: str) -> Path:
        folders = (
            PROGRAMS / "lib",
            self.sysroot / "lib/i386-linux-gnu",
            self.sysroot / "usr/lib/i386-linux-gnu",
            self.sysroot / "usr/lib",
        )
        for folder in folders:
            if (folder / name).exists():
                return folder / name
        raise RigError(f"{name} is not in the i386 sysroot: see tests/vm/i386-packages.txt")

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
        if _is_dynamic(source):
            for library in re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "--dynamic", source)):
                if not (self.staging / "lib" / library).exists():
                    self.add(f"/lib/{library}", self._library(library))

    def add_modules(self, *names: str) -> None:
        """Make Debian's modules, and those they need, available to modprobe."""
        folder = self.kernel.modules()
        plan = run(
            "modprobe", "--config=/dev/null", f"--dirname={folder.parents[2]}",
            f"--set-version={self.kernel.release}", "--show-depends", "--all", *names,
        )  # fmt: skip
        for file in map(Path, re.findall(r"^insmod (\S+)", plan, re.MULTILINE)):
            self.add(self.modules / file.relative_to(folder), file)

    def add_driver(self) -> None:
        """Make our module available to modprobe."""
        self.add(self.modules / "extra/mipless.ko", self.kernel.module)
        needed = run("modinfo", "--field=depends", self.kernel.module).strip()
        self.add_modules(*needed.split(","))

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

    def write(self, archive: Path) -> None:
        for index in ("modules.builtin", "modules.builtin.modinfo", "modules.order"):
            self.add(self.modules / index, self.kernel.modules() / index)
        run("depmod", "--basedir", self.staging, self.kernel.release)
        names = sorted(str(path.relative_to(self.staging)) for path in self.staging.rglob("*"))
        options = ("--format=newc", "--dereference", "--owner=0:0", "--null", "--io-size=65536")
        with open(archive, "wb") as stream:
            subprocess.run(
                ("cpio", "--create", "--quiet", *options),
                input="\0".join(names).encode(),
                cwd=self.staging,
                stdout=stream,
                check=True,
            )
