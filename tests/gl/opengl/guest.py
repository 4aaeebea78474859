# SPDX-License-Identifier: MIT
"""The game in a Pentium II: Debian's i386 SDL2, EGL and GBM, with no override but our files."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from rig.apt import Archive, retrying
from rig.guest import Guest, boot
from rig.host import ROOT, cached, digest, run
from rig.initramfs import PROGRAMS
from rig.show import holding
from rig.sysroot import sysroot, unpack_all

from . import game
from .drivers import Report

PACKAGES = ("neverball", "libegl1", "libegl-mesa0", "libgbm1")
# The system's own drivers are left out, so nothing else can draw. The data is the host's.
WITHOUT = ("libgl1-mesa-dri", "libllvm", "libz3", "neverball-data", "neverball-common", "fonts-")
# Loaded by name at run time.
LIBRARIES = ("libEGL.so.1", "libEGL_mesa.so.0", "libgbm.so.1", "libudev.so.1")
VENDOR = "usr/share/glvnd/egl_vendor.d/50_mesa.json"
DATA = (
    "back", "ball/basic-ball", "geom", "gui", "icon", "item", "map-back", "map-medium/locks.sol",
    "png", "textures", "ttf/DejaVuSans-Bold.ttf",
)  # fmt: skip
MEMORY = 384


@retrying
def _root() -> Path:
    packages = [name for name in Archive("i386").closure(PACKAGES) if not name.startswith(WITHOUT)]
    return cached(f"game-i386-{digest(*packages)}", lambda root: unpack_all("i386", packages, root))


def _libraries(programs: list[Path], folders: list[Path], found: dict[str, Path]) -> None:
    """Each after those that it needs."""
    for program in programs:
        for name in re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "--dynamic", program)):
            if f"/lib/{name}" not in found:
                file = next(folder / name for folder in folders if (folder / name).exists())
                _libraries([file], folders, found)
                found[f"/lib/{name}"] = file


def _camera() -> Path:
    """SDL's and OpenGL's headers are the host's, as all that it takes from them is alike."""
    source, root = ROOT / "tests/gl/camera.c", sysroot()

    def build(folder: Path) -> None:
        run(
            "gcc", "-m32", "-march=i686", f"--sysroot={root}", "-D_GNU_SOURCE", "-O2", "-shared",
            "-fPIC", "-idirafter/usr/include", "-idirafter/usr/include/x86_64-linux-gnu",
            f"-B{root}/usr/lib/gcc/i686-linux-gnu/12", f"-L{root}/usr/lib/i386-linux-gnu",
            "-o", folder / "camera.so", source,
        )  # fmt: skip

    return cached(f"camera-{digest(root.name, source)}", build) / "camera.so"


def _files() -> dict[str, Path]:
    root = _root()
    lib = root / "usr/lib/i386-linux-gnu"
    programs = {
        str(game.PROGRAM): root / game.PROGRAM.relative_to("/"),
        "/usr/lib/i386-linux-gnu/dri/mipless_dri.so": PROGRAMS / "lib/dri/mipless_dri.so",
        "/lib/camera.so": _camera(),
        **{f"/lib/{name}": lib / name for name in LIBRARIES},
    }
    files: dict[str, Path] = {}
    folders = [PROGRAMS / "lib", lib, lib / "pulseaudio", root / "lib/i386-linux-gnu"]
    _libraries(list(programs.values()), folders, files)
    return {
        **files,
        **programs,
        f"/{VENDOR}": root / VENDOR,
        "/usr/share/drirc.d/01-mipless.conf": ROOT / "userspace/gallium/01-mipless.conf",
        **{str(game.DATA / name): game.DATA / name for name in DATA},
    }


@contextmanager
def booted(card: str) -> Iterator[Guest]:
    with boot(card, files=_files(), memory=MEMORY) as guest:
        guest.put(f"/tmp/{game.SETTINGS_FILE}", game.SETTINGS.encode())
        guest.run("modprobe mipless")
        yield guest


def play(guest: Guest, frames: int = game.FRAMES) -> game.Play:
    """The picture is what the monitor shows."""
    command = (
        "env HOME=/tmp SDL_VIDEODRIVER=kmsdrm SDL_AUDIODRIVER=dummy MIPLESS_FALLBACKS=1 "
        f"LD_PRELOAD=/lib/camera.so CAMERA_FRAMES={frames} CAMERA_HOLD=1 "
        f"{game.PROGRAM} --replay {game.REPLAY}"
    )
    with holding(guest, command, "^on screen", enter=True):
        screen = guest.machine.screenshot()
    return game.Play(np.array(screen.convert("RGB")), Report(guest.run("cat held.log").text))
