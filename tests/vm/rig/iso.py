# SPDX-License-Identifier: MIT
"""Builds the self-test image, which boots from a CD, a disk or a USB stick."""

import gzip
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .host import run
from .initramfs import SCRIPTS, TOOL, Initramfs
from .kernel import Kernel

LOADER = ("/usr/lib/ISOLINUX/isolinux.bin", "/usr/lib/syslinux/modules/bios/ldlinux.c32")
BOOT_RECORD = "/usr/lib/ISOLINUX/isohdpfx.bin"
# Whoever boots the image wants the card tested, so it claims those that are bound on request.
COMMAND_LINE = (
    "initrd=/initrd console=ttyS0,115200 console=tty0 loglevel=5 cryptomgr.notests "
    "mipless.claim=all"
)
ENTRIES = {
    "selftest": ("test the card, then start a shell", ""),
    "poweroff": ("test the card, then power off", "selftest=poweroff"),
}


def _menu(options: Sequence[str]) -> str:
    lines = ["SERIAL 0 115200", "DEFAULT selftest", "PROMPT 1", "TIMEOUT 30"]
    lines.append("SAY mipless self-test. Wait, or type an entry and any kernel parameters:")
    lines += [f"SAY - {label}: {purpose}" for label, (purpose, _) in ENTRIES.items()]
    for label, (_, extra) in ENTRIES.items():
        parameters = " ".join([COMMAND_LINE, extra, *options])
        lines += [f"LABEL {label}", "LINUX /vmlinuz", f"APPEND {parameters}"]
    return "\n".join(lines) + "\n"


def build(file: Path, kernel: Kernel, options: Sequence[str] = ()) -> None:
    """options are kernel parameters for every entry of the boot menu."""
    with tempfile.TemporaryDirectory(prefix="mipless-") as scratch:
        disc = Path(scratch, "disc")
        (disc / "isolinux").mkdir(parents=True)
        for part in LOADER:
            shutil.copy(part, disc / "isolinux")
        (disc / "isolinux/isolinux.cfg").write_text(_menu(options))
        shutil.copy(kernel.image(), disc / "vmlinuz")

        image = Initramfs(Path(scratch, "root"), kernel, SCRIPTS / "selftest")
        image.add("/usr/bin/mipless", TOOL)
        image.add_driver()
        image.add_firmware()
        image.index_modules()
        # Unpacking xz would cost a Pentium II more time than reading gzip's extra bytes.
        (disc / "initrd").write_bytes(gzip.compress(image.pack(image.names()), 6, mtime=0))

        run(
            "xorriso", "-as", "mkisofs", "-quiet", "-volid", "MIPLESS",
            "-isohybrid-mbr", BOOT_RECORD, "-b", "isolinux/isolinux.bin", "-c", "isolinux/boot.cat",
            "-no-emul-boot", "-boot-load-size", "4", "-boot-info-table",
            "-o", Path(scratch, "image.iso"), disc,
        )  # fmt: skip
        file.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(Path(scratch, "image.iso"), file)
