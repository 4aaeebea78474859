# SPDX-License-Identifier: MIT
"""A small kernel with its own checks turned on, and the driver built in its tree."""

import os
import shutil
from pathlib import Path

from .apt import retrying
from .host import ROOT, RigError, cached, digest, locked, run
from .kernel import FLAVOURS, Kernel
from .kernel_tools import linux_version, unpack_linux

NAME = "debug"
CONFIG = ROOT / "tests/debug/kernel.config"
PATCH = ROOT / "tests/debug/linux.patch"
DRIVER = "drivers/gpu/drm/mipless"


class DebugKernel(Kernel):
    """Checkouts share the source tree and its objects, and each installs the result for itself."""

    def __init__(self) -> None:
        super().__init__(NAME, FLAVOURS["6.1-amd64"])

    @property
    def release(self) -> str:
        return (self._root() / "release").read_text().strip()

    def _root(self) -> Path:
        if not self.module.exists():
            raise RigError(f"the debug kernel does not exist: run 'make module KERNEL={NAME}'")
        return self.module_folder

    @retrying
    def _tree(self) -> Path:
        def fill(folder: Path) -> None:
            unpack_linux(folder)
            run("patch", "-p1", "--fuzz=0", "--input", PATCH, cwd=folder)
            drm = (folder / DRIVER).parent
            with open(drm / "Kconfig", "a") as menu, open(drm / "Makefile", "a") as rules:
                menu.write(f'source "{DRIVER}/Kconfig"\n')
                rules.write("obj-$(CONFIG_DRM_MIPLESS) += mipless/\n")

        return cached(f"debug-tree-{linux_version()}-{digest(PATCH)}", fill)

    def build_module(self, *options: str) -> str:
        """Build the whole kernel, and install it in the module's folder."""
        tree, root = self._tree(), self.module_folder
        make = ("make", "-s", f"-j{len(os.sched_getaffinity(0))}", "-C", str(tree), *options)
        with locked(tree):
            _copy_driver(tree / DRIVER)
            run(*make, "allnoconfig", f"KCONFIG_ALLCONFIG={CONFIG}")
            wanted = {line for line in CONFIG.read_text().splitlines() if line.startswith("CONFIG")}
            if lost := wanted - set((tree / ".config").read_text().splitlines()):
                raise RigError(f"the debug kernel does not take {', '.join(sorted(lost))}")
            printed = run(*make, "bzImage", "modules")

            shutil.rmtree(root, ignore_errors=True)
            (root / "boot").mkdir(parents=True)
            run(*make, "modules_install", f"INSTALL_MOD_PATH={root}")
            shutil.copy(tree / "include/config/kernel.release", root / "release")
            shutil.copy(tree / DRIVER / self.module.name, self.module)
            shutil.copy(tree / "arch/x86/boot/bzImage", self.image())
        return printed


def _copy_driver(folder: Path) -> None:
    """Only what has changed is written, so that only that is compiled."""
    sources = (file for file in (ROOT / "kernel").rglob("*") if file.suffix in (".c", ".h"))
    texts = {folder / file.relative_to(ROOT / "kernel"): file.read_text() for file in sources}
    texts[folder / "Kconfig"] = (ROOT / "Kconfig").read_text()
    texts[folder / "Kbuild"] = (ROOT / "kernel/Kbuild").read_text() + "UBSAN_SANITIZE := y\n"
    for file, text in texts.items():
        if not file.exists() or file.read_text() != text:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text)


def kernel_named(name: str) -> Kernel:
    return DebugKernel() if name == NAME else Kernel(name)
