# SPDX-License-Identifier: MIT
"""OpenGL programs in a Pentium II, on Debian's i386 EGL and GBM, with no override but our files."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from gauge.chips import Chip, chip_of
from PIL import Image

from rig.apt import Archive, retrying
from rig.guest import Guest, boot
from rig.host import ROOT, cached, digest, run
from rig.initramfs import PROGRAMS
from rig.show import holding
from rig.sysroot import MESA_DRIVERS, package_tree, with_libraries

from . import game
from .drivers import Report

PACKAGES = (
    "neverball", "libegl-mesa0", "libdrm-dev", "libegl-dev", "libgbm-dev", "libgcc-12-dev",
    "libc6-dev",
)  # fmt: skip
# The data is the host's.
WITHOUT = (*MESA_DRIVERS, "neverball-data", "neverball-common", "fonts-")
# Loaded by name at run time.
LIBRARIES = ("libEGL.so.1", "libEGL_mesa.so.0", "libgbm.so.1")
VENDOR = "usr/share/glvnd/egl_vendor.d/50_mesa.json"
DATA = (
    "back", "ball/basic-ball", "geom", "gui", "icon", "item", "map-back", "map-medium/locks.sol",
    "png", "textures", "ttf/DejaVuSans-Bold.ttf",
)  # fmt: skip
SDL = "libsdl2-2.0-0"
SDL_WITHOUT = "assembly static video-x11 video-wayland video-vulkan kmsdrm-shared hidapi"
SDL_OPTIONS = ("CFLAGS=-O1", *(f"--disable-{part}" for part in SDL_WITHOUT.split()))
HEADER = ROOT / "userspace/include/mipless.h"
MEMORY = 256


def _root() -> Path:
    return package_tree("game", PACKAGES, WITHOUT)


def _compiler(root: Path) -> list[str]:
    lib = root / "usr/lib/i386-linux-gnu"
    return [
        "gcc", "-m32", "-march=i686", f"--sysroot={root}", f"-L{lib}",
        f"-B{root}/usr/lib/gcc/i686-linux-gnu/12",
        f"-Wl,-rpath-link,{lib}:{root}/lib/i386-linux-gnu",
    ]  # fmt: skip


@retrying
def _sdl() -> Path:
    """Debian's i386 build of SDL2 uses SSE throughout, so its source is built without."""
    root, archive = _root(), Archive("i386")

    def build(folder: Path) -> None:
        archive.unpack_source(SDL, folder / "source")
        run(
            "env", f"PKG_CONFIG_SYSROOT_DIR={root}",
            f"PKG_CONFIG_LIBDIR={root}/usr/lib/i386-linux-gnu/pkgconfig",
            "./configure", "--host=i686-linux-gnu", f"--prefix={folder}",
            f"CC={' '.join(_compiler(root))}", *SDL_OPTIONS, cwd=folder / "source",
        )  # fmt: skip
        run("make", f"-j{len(os.sched_getaffinity(0))}", "install", cwd=folder / "source")
        shutil.rmtree(folder / "source")

    version = archive.field(SDL, "Version")
    return cached(f"sdl2-{version}-{digest(root.name, *SDL_OPTIONS)}", build)


def _built(name: str, *flags: str) -> Path:
    """One of the C files beside the tests, built for the guest."""
    source, root = ROOT / f"tests/gl/{name}.c", _root()

    def build(folder: Path) -> None:
        run(*_compiler(root), "-D_GNU_SOURCE", "-O2", "-o", folder / name, source, *flags)

    return cached(f"{name}-{digest(_sdl().name, source, HEADER)}", build) / name


def _sharing() -> Path:
    return _built(
        "sharing", f"-I{HEADER.parent}", f"-I{_root()}/usr/include/libdrm", f"-L{PROGRAMS}/lib",
        "-lmipless", "-lEGL", "-lGL", "-lgbm", "-ldrm",
    )  # fmt: skip


def _files() -> dict[str, Path]:
    root = _root()
    lib = root / "usr/lib/i386-linux-gnu"
    programs = {
        str(game.PROGRAM): root / game.PROGRAM.relative_to("/"),
        "/usr/lib/i386-linux-gnu/dri/mipless_dri.so": PROGRAMS / "lib/dri/mipless_dri.so",
        "/lib/camera.so": _built("camera", "-shared", "-fPIC", f"-I{_sdl()}/include"),
        "/usr/bin/sharing": _sharing(),
        **{f"/lib/{name}": lib / name for name in LIBRARIES},
    }
    return {
        **with_libraries(programs, root, PROGRAMS / "lib", _sdl() / "lib"),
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


def play(guest: Guest, chip: Chip) -> game.Play:
    """Fails unless the monitor comes to show llvmpipe's frame, once the last flip is done."""

    def is_right(screen: Image.Image) -> bool:
        picture = np.array(screen)
        fits = picture.shape == game.reference().shape
        return fits and game.likeness(picture, chip) >= game.DECIBELS

    game.reference()
    command = (
        "env HOME=/tmp SDL_VIDEODRIVER=kmsdrm SDL_AUDIODRIVER=dummy MIPLESS_FALLBACKS=1 "
        f"LD_PRELOAD=/lib/camera.so CAMERA_FRAMES={game.FRAMES} CAMERA_HOLD=1 "
        f"{game.PROGRAM} --replay {game.REPLAY}"
    )
    with holding(guest, command, "^on screen", enter=True):
        guest.machine.wait_for_screen(is_right, "the game's last frame")
        screen = guest.machine.screenshot()
    return game.Play(np.array(screen), Report(guest.run("cat held.log").text))


if __name__ == "__main__":
    with booted(sys.argv[1]) as machine:
        Image.fromarray(play(machine, chip_of(sys.argv[1])).picture).save(
            sys.argv[2], optimize=True
        )
