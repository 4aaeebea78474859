# SPDX-License-Identifier: MIT
"""Draws a model in a guest, through the module, and photographs the screen."""

import functools
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .guest import Guest, boot
from .host import BUILD, run
from .initramfs import TOOL

MODELS = Path("/usr/share/assimp/models")
DUCK = "Collada/duck.dae"
SCENE = f"{MODELS / DUCK} --lod batch"
FILES = {
    "/usr/bin/mipless": TOOL,
    **{str(MODELS / name): MODELS / name for name in (DUCK, "Collada/duckCM.tga")},
}


@contextmanager
def holding(guest: Guest, command: str, ready: str, *, enter: bool = False) -> Iterator[None]:
    """Keep a program running from when it prints ready. It must end well on SIGTERM, or Enter."""
    # Pipes do the waiting, because polling would keep the emulated processor busy.
    guest.run(f"""
        rm -f held.*
        mkfifo held.in held.ready held.done
        ({command} <>held.in 2>&1 & echo $! >held.pid; wait $!; echo $? >held.status) |
            tee held.log |
            {{ grep -q '{ready}'; echo $? >held.ready; cat >/dev/null; echo >held.done; }} &
        read -r missing <held.ready
        [ $missing = 0 ] || {{ cat held.log; exit 1; }}""")
    yield
    guest.run(f"""
        {"echo 1<>held.in" if enter else "kill $(cat held.pid)"}
        cat held.done held.log
        exit $(cat held.status)""")


def show(guest: Guest, arguments: str) -> Image.Image:
    """The screen while mipless render shows its picture."""
    with holding(guest, f"mipless render {arguments} --show=3600", "^on screen"):
        return guest.machine.screenshot()


@functools.cache
def simulate(spec: str, arguments: str) -> NDArray[np.int_]:
    """The picture that the host's simulator draws."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "picture.ppm")
        run(BUILD / "bin/mipless", "render", *arguments.split(), "--sim", spec, "-o", file)
        return np.asarray(Image.open(file).convert("RGB"), int)


def assert_same_picture(picture: Image.Image, expected: NDArray[np.int_]) -> None:
    """The guest's x87 and the host's SSE round differently, which moves a few edge pixels."""
    drawn = expected.any(axis=-1)
    assert drawn.mean() > 0.05
    difference = np.abs(np.asarray(picture, int) - expected).max(axis=-1)
    assert (difference > 0).sum() <= 0.02 * drawn.sum()
    # More than one step of a 5-bit channel.
    assert (difference > 9).sum() <= 0.002 * drawn.sum()


def demonstrate(kernel: str, card: str, file: Path) -> None:
    with boot(card, files=FILES, kernel=kernel) as guest:
        print(guest.run("modprobe mipless && dmesg | grep mipless").text, end="")
        show(guest, SCENE).save(file)
        print(f"The card fetched {guest.machine.counter('dma-bytes')} bytes by DMA.")
    print(f"The screenshot is {file}")
