# SPDX-License-Identifier: MIT
"""Boots the self-test image in the user's copy of 86Box, once for each card."""

import argparse
import contextlib
import os
import pty
import select
import shutil
import subprocess
import sys
import time
import tty
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import ImageGrab

from .host import BUILD, RigError

# 86Box's name for each card, and the title of that card's settings.
CARDS = {
    "virge_pci": "S3 ViRGE PCI",
    "virge_vx_pci": "S3 ViRGE/VX PCI",
    "virge_dx_pci": "S3 ViRGE/DX PCI",
    "virge385_pci": "S3 ViRGE/GX PCI",
    "productiva_g100": "Matrox Productiva G100",
}
# A Voodoo's type, for one texture unit or two. It sits beside a VGA card that is not ours.
VOODOOS = {"voodoo-1": 0, "voodoo-2": 1}
VOODOO = """\
gfxcard = mystique
voodoo = 1

[3Dfx Voodoo Graphics]
type = {type}
framebuffer_memory = {memory}"""
AGP_CARDS = {"productiva_g100"}
# A name for the results: the card, kernel parameters, and words that the log must hold.
RUNS = {
    "virge-325": ("virge_pci", "", "ViRGE with 4096 KiB, commands by DMA"),
    "virge-vx": ("virge_vx_pci", "", "VX with 4096 KiB, commands by DMA"),
    "virge-dx": ("virge_dx_pci", "", "GX with 4096 KiB, commands by DMA"),
    # Only the GX's BIOS has VBE 2.0, and so a linear framebuffer for the module to take over.
    "virge-gx-vesa": ("virge385_pci", "vga=0x314 loglevel=7", "fb0: VESA VGA frame buffer"),
    "g100": ("productiva_g100", "", "G100 with 8192 KiB, commands by DMA"),
    "g100-pio": ("productiva_g100", "mipless.pio=1", "G100 with 8192 KiB, commands by PIO"),
    "voodoo": ("voodoo-1", "", "one texture unit"),
    "voodoo-two-units": ("voodoo-2", "", "two texture units"),
}
# With the kernel's tickless timers, 86Box now and then hangs while booting.
ENTRY = "selftest nohz=off highres=off MIPLESS_EMULATOR=86Box"
VERDICT = "mipless image: "
SECONDS = 600

# These boot from a CD by default.
BOARD, AGP_BOARD = "vpc2007", "p6sba"
# 86Box fits no network card unless told to.
CONFIG = """\
[Machine]
machine = {machine}
cpu_family = pentium2_klamath
cpu_speed = 233333333
cpu_multi = 3.5
cpu_use_dynarec = 1
fpu_type = internal
mem_size = 131072

[Video]
{video}
render_threads = 1

[Input devices]
keyboard_type = keyboard_ps2
mouse_type = none

[Ports (COM & LPT)]
serial1_device = pipe

[Named Pipe (COM) #1]
path = {serial}

[Floppy and CD-ROM drives]
fdd_01_type = 35_2hd
fdd_02_type = none
cdrom_01_parameters = 0, atapi
cdrom_01_ide_channel = 0:0
cdrom_01_speed = 72
cdrom_01_image_path = {image}
"""


@contextlib.contextmanager
def _running(*command: str | Path, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(5)
            process.kill()


@contextlib.contextmanager
def _display() -> Iterator[str]:
    """A private X server, for the keyboard and the screenshot."""
    command = ("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1024x24")
    with _running(*command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        number = server.stdout.readline().decode().strip() if server.stdout else ""
        if not number:
            raise RigError("Xvfb did not start")
        yield f":{number}"


class Machine:
    """A running 86Box, seen through its serial port and its window."""

    def __init__(self, process: "subprocess.Popen[bytes]", serial: int, display: str, log: Path):
        self._process, self._serial, self._display, self._log = process, serial, display, log
        self._deadline = time.monotonic() + SECONDS
        self.text = ""

    def wait_for(self, *endings: str, key: str | None = None) -> None:
        """Read until one of the endings arrives, pressing the key while all is quiet."""
        while not any(ending in self.text for ending in endings):
            if self._process.poll() is not None:
                raise RigError(f"86Box ended early; see {self._log.parent}")
            if time.monotonic() > self._deadline:
                raise RigError(f"no '{endings[0]}' in {SECONDS} s; see {self._log.parent}")
            if select.select([self._serial], [], [], 1)[0]:
                self.text += os.read(self._serial, 4096).decode(errors="replace").replace("\r", "")
                self._log.write_text(self.text)
            elif key and not self.text:
                subprocess.run(
                    ("xdotool", "mousemove", "640", "512", "key", "--delay", "200", key),
                    env={**os.environ, "DISPLAY": self._display},
                    check=True,
                )

    def type(self, line: str) -> None:
        """One character at a time, because the boot loader polls the port."""
        for character in line + "\r":
            os.write(self._serial, character.encode())
            time.sleep(0.05)

    def screenshot(self, file: Path) -> None:
        picture = ImageGrab.grab(xdisplay=self._display)
        picture.crop(picture.getbbox()).save(file)


def _video(card: str) -> str:
    if card in VOODOOS:
        return VOODOO.format(type=VOODOOS[card], memory=2 << VOODOOS[card])
    return f"gfxcard = {card}\n\n[{CARDS[card]}]"


@contextlib.contextmanager
def boot(program: Path, roms: Path, image: Path, card: str, folder: Path) -> Iterator[Machine]:
    """Yields at the boot loader's prompt. The folder gets the logs and a last screenshot."""
    # 86Box rewrites its configuration, so every run starts from nothing.
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    with contextlib.ExitStack() as stack:
        serial, port = pty.openpty()
        stack.callback(os.close, serial)
        stack.callback(os.close, port)
        tty.setraw(port)
        config = CONFIG.format(
            machine=AGP_BOARD if card in AGP_CARDS else BOARD,
            video=_video(card),
            serial=os.ttyname(port),
            image=image,
        )
        (folder / "86box.cfg").write_text(config)

        display = stack.enter_context(_display())
        env = {
            "DISPLAY": display,
            "HOME": str(folder),
            "SDL_VIDEODRIVER": "x11",
            "SDL_RENDER_DRIVER": "software",
            "ALSOFT_DRIVERS": "null",
        }
        log = stack.enter_context((folder / "86box.log").open("wb"))
        command = (program, "--vmpath", folder, "--rompath", roms, "--noconfirm")
        process = stack.enter_context(_running(*command, env=env, stdout=log, stderr=log))
        machine = Machine(process, serial, display, folder / "serial.log")
        stack.callback(machine.screenshot, folder / "screen.png")
        # The BIOS waits for F2, because its settings are blank.
        machine.wait_for("boot:", key="F2")
        yield machine


def _passes(name: str, program: Path, roms: Path, image: Path) -> bool:
    card, parameters, words = RUNS[name]
    with boot(program, roms, image, card, BUILD / "86box" / name) as machine:
        machine.type(f"{ENTRY} {parameters}")
        machine.wait_for(VERDICT + "PASS", VERDICT + "FAIL")
        # Let the verdict reach the screen too.
        time.sleep(2)
    print(machine.text)
    if words not in machine.text:
        raise RigError(f"the log lacks '{words}'")
    return VERDICT + "PASS" in machine.text


def main() -> int:
    parser = argparse.ArgumentParser(prog="box86", description=__doc__)
    parser.add_argument("program", type=Path, help="86Box, with its SDL front end")
    parser.add_argument("roms", type=Path, help="86Box's folder of ROMs")
    parser.add_argument("image", type=Path, help="the self-test image")
    parser.add_argument("runs", nargs="*", help=f"some of: {' '.join(RUNS)}")
    options = parser.parse_args()
    paths = [path.resolve() for path in (options.program, options.roms, options.image)]
    for path in paths:
        if not path.exists():
            parser.error(f"{path} does not exist")
    for name in set(options.runs) - set(RUNS):
        parser.error(f"no run is called '{name}'; choose from: {' '.join(RUNS)}")

    results = {}
    for name in options.runs or RUNS:
        try:
            results[name] = _passes(name, *paths)
        except (RigError, OSError) as error:
            print(f"box86: {name}: {error}", file=sys.stderr)
            results[name] = False
    for name, passed in results.items():
        print(f"{name}: {'passed' if passed else 'FAILED'}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
