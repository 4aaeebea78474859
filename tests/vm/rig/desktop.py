# SPDX-License-Identifier: MIT
"""Debian's Xorg in a guest, with a window manager, a few programs and no configuration."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from .guest import Guest, boot
from .sysroot import MESA_DRIVERS, package_tree, with_libraries

PACKAGES = ("xserver-xorg-core", "twm", "x11-apps", "x11-xserver-utils", "xdotool")
WITHOUT = (*MESA_DRIVERS, "cpp", "groff", "man-db", "perl", "systemd")
MODULES = "usr/lib/xorg/modules"
PROGRAMS = (
    "usr/lib/xorg/Xorg",
    f"{MODULES}/drivers/modesetting_drv.so",
    f"{MODULES}/libglamoregl.so",
    f"{MODULES}/libshadow.so",
    *(f"usr/bin/{name}" for name in ("twm", "xcalc", "xdotool", "xkbcomp", "xlogo", "xrandr")),
    *(f"usr/bin/{name}" for name in ("xsetroot", "xwd")),
)
DATA = ("usr/share/X11/xkb", "etc/X11/app-defaults/XCalc")
# The pointer would show on the monitor, but not in X's own dump of the screen.
SERVER = "/usr/lib/xorg/Xorg :0 -nocursor -noreset -logfile Xorg.log -displayfd 3"
# Only the server's built-in font is at hand.
TWMRC = "RandomPlacement\n" + "".join(
    f'{use}Font "fixed"\n' for use in ("Title", "Resize", "Menu", "Icon", "IconManager")
)
RAW_MODES = {16: "BGR;16", 32: "BGRX"}


def _files() -> dict[str, Path]:
    root = package_tree("xorg", PACKAGES, WITHOUT)
    programs = with_libraries({f"/{name}": root / name for name in PROGRAMS}, root)
    return {**programs, **{f"/{name}": root / name for name in DATA}}


@contextmanager
def desktop(card: str, arguments: str = "") -> Iterator[Guest]:
    """A guest whose display :0 is ready. The server has ended when this returns."""
    with boot(card, files=_files()) as guest:
        guest.put("/tmp/.twmrc", TWMRC.encode())
        guest.run(f"""
            modprobe mipless
            mkdir -p /var/lib/xkb && mkfifo ready ended
            ({SERVER} {arguments} 3>ready >server.log 2>&1; echo $? >ended) &
            read -r display <ready || {{ cat server.log Xorg.log; exit 1; }}""")
        yield guest
        guest.run("kill $(pidof Xorg) && exit $(cat ended)")


def dump(guest: Guest) -> Image.Image:
    """What X believes to be on the screen."""
    data = guest.run("xwd -display :0 -root -silent").stdout
    header = struct.unpack_from(">25I", data)
    width, height, bits, pitch = header[4], header[5], header[11], header[12]
    pixels = data[-height * pitch :]
    return Image.frombytes("RGB", (width, height), pixels, "raw", RAW_MODES[bits], pitch)
