# SPDX-License-Identifier: MIT
"""Builds Debian's QEMU with the one device that hosts our chip models."""

import os
import shutil
from pathlib import Path

from .apt import Archive, retrying
from .host import CACHE, ROOT, cached, digest, locked, run

PACKAGE = "qemu-system-x86"
BINARY = "qemu-system-x86_64"
SOURCES = (ROOT / "tests/vm/qemu/mipless-card.c", ROOT / "userspace/models/model.h")
DEVICES = (
    "I440FX",
    "VGA_PCI",
    "VIRTIO_PCI",
    "VIRTIO_SERIAL",
    "VIRTIO_BLK",
    "USB_UHCI",
    "USB_STORAGE_CORE",
    "USB_STORAGE_CLASSIC",
)
CONFIGURE = (
    "--target-list=x86_64-softmmu",
    "--without-default-features",
    "--without-default-devices",
    "--with-devices-x86_64=mipless",
    "--enable-tcg",
    "--disable-debug-info",
    "--disable-qom-cast-debug",
    "--disable-install-blobs",
    "--with-git-submodules=ignore",
)


def _configure(tree: Path) -> None:
    source = tree / "source"
    Archive("amd64").unpack_source(PACKAGE, source)
    devices = "".join(f"CONFIG_{name}=y\n" for name in DEVICES)
    (source / "configs/devices/x86_64-softmmu/mipless.mak").write_text(devices)
    (source / "hw/display" / SOURCES[0].name).touch()
    with open(source / "hw/display/meson.build", "a") as rules:
        rules.write(f"softmmu_ss.add(files('{SOURCES[0].name}'))\n")
    (tree / "build").mkdir()
    run(source / "configure", *CONFIGURE, cwd=tree / "build")


@retrying
def binary() -> Path:
    """The emulator. Its build tree is kept, so a change to our device costs seconds."""
    version = Archive("amd64").field(PACKAGE, "Version")
    setup = digest(*DEVICES, *CONFIGURE)

    def build(folder: Path) -> None:
        tree = cached(f"qemu-tree-{version}-{setup}", _configure)
        with locked(CACHE / "qemu-build"):
            for file in SOURCES:
                shutil.copy(file, tree / "source/hw/display")
            run("ninja", f"-j{len(os.sched_getaffinity(0))}", BINARY, cwd=tree / "build")
            shutil.copy(tree / "build" / BINARY, folder)

    return cached(f"qemu-{version}-{digest(setup, *SOURCES)}", build) / BINARY
