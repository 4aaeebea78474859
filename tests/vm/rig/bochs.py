# SPDX-License-Identifier: MIT
"""Boots the self-test image in Debian's Bochs, with its Voodoo Graphics."""

import shutil
import subprocess
import sys
from pathlib import Path

from .host import BUILD

SECONDS = 1800

# Bochs fits no network card unless told to.
CONFIG = """\
cpu: model=p2_klamath, ips=100000000, reset_on_triple_fault=0
memory: guest=128, host=128
romimage: file=/usr/share/bochs/BIOS-bochs-latest, options=fastboot
vgaromimage: file=/usr/share/bochs/VGABIOS-lgpl-latest
display_library: sdl2
plugin_ctrl: voodoo=1, speaker=0
sound: driver=dummy
pci: enabled=1, chipset=i440fx
voodoo: enabled=1, model=voodoo1
ata0-master: type=cdrom, path={image}, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=serial.log
clock: sync=none
log: bochs.log
panic: action=fatal
"""


def run(image: Path, folder: Path) -> str:
    """Returns the serial log. The image must power the machine off when it is done."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "bochsrc").write_text(CONFIG.format(image=image))
    # Debian's build starts in its debugger.
    (folder / "commands").write_text("continue\nquit\n")
    with (folder / "output.log").open("wb") as log:
        subprocess.run(
            ("timeout", "-s", "KILL", str(SECONDS), "bochs-bin", "-q", "-rc", "commands"),
            cwd=folder,
            env={"PATH": "/usr/bin", "HOME": str(folder), "SDL_VIDEODRIVER": "dummy"},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            check=False,
        )
    serial = folder / "serial.log"
    return serial.read_text(errors="replace") if serial.exists() else ""


def main() -> int:
    folder = BUILD / "bochs"
    text = run(Path(sys.argv[1]).resolve(), folder)
    print(text)
    if "3dfx Voodoo Graphics with" in text and "mipless image: PASS" in text:
        return 0
    print(f"bochs: the self-test did not pass; see {folder}", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())
