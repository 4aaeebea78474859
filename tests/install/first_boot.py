# SPDX-License-Identifier: MIT
"""Boots the Debian that new-user saved in a folder, on a PC with a ViRGE."""

import re
import sys
from contextlib import closing
from pathlib import Path

from PIL import Image, ImageChops

from rig.guest import FOR_EMULATION
from rig.host import RigError
from rig.machine import Machine

SECONDS = 900
# A login prompt would hang up the serial port under the owner.
COMMAND_LINE = (
    "root=/dev/sda rw console=ttyS0 console=tty0 loglevel=5 systemd.getty_auto=no "
    f"systemd.mask=serial-getty@ttyS0.service {FOR_EMULATION}"
)
EXPECTED = (
    "owner: uid 1000 on /dev/tty1",
    "owner: driver mipless",
    "owner: loaded s3fb",
    "mipless selftest: PASS",
    "OpenGL renderer string: mipless",
    "on screen",
)


def first_boot(folder: Path, cpu: str, memory: int) -> None:
    print("== The first boot, with a ViRGE", flush=True)
    options = [
        *("-kernel", f"{folder}/vmlinuz", "-initrd", f"{folder}/initrd", "-append", COMMAND_LINE),
        *("-drive", f"file={folder}/disk,format=raw,if=ide,snapshot=on"),
    ]
    simulated = Image.open(folder / "packages.ppm")

    def is_simulated(screen: Image.Image) -> bool:
        same_size = screen.size == simulated.size
        return same_size and not ImageChops.difference(screen, simulated).getbbox()

    with closing(Machine(folder, ["virge"], options, cpu=cpu, memory=memory)) as machine:
        machine.wait_for_console("^on screen|^owner: ended", SECONDS)
        for line in EXPECTED:
            if not re.search(f"^{line}", machine.console(), re.MULTILINE):
                raise machine.failure(f"the owner never saw '{line}'")
        machine.wait_for_screen(is_simulated, "the simulator's picture")


if __name__ == "__main__":
    try:
        first_boot(Path(sys.argv[1]), "qemu64", 512)
    except RigError as error:
        sys.exit(f"FAILED: {error}")
