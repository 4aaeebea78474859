# SPDX-License-Identifier: MIT
"""Choosing a renderer through the environment, and reading who drew what."""

import os
import re
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from gauge import measures
from gauge.programs import BUILD, TIME_LIMIT, Picture
from PIL import Image

MESA_RENDERERS = ("llvmpipe", "softpipe")
# What each chip's GL_RENDERER has in it.
NAMES = {
    "virge": "ViRGE",
    "g100": "G100",
    "rage2c": "Rage IIc",
    "ragepro": "Rage Pro",
    "voodoo": "Voodoo",
    "r100": "R100",
    "r200": "R200",
    "glint500tx": "500TX",
}


@dataclass(frozen=True)
class Report:
    """What a program and the driver printed."""

    text: str

    @property
    def by_chip(self) -> int:
        found = re.search(r"^mipless: (\d+) primitives by the chip", self.text, re.MULTILINE)
        return int(found[1]) if found else 0

    @property
    def fallbacks(self) -> dict[str, int]:
        found = re.findall(r"^mipless: (\d+) primitives by the CPU: (.*)", self.text, re.MULTILINE)
        return {reason: int(count) for count, reason in found}

    @property
    def chip_percent(self) -> float:
        return 100 * self.by_chip / (self.by_chip + sum(self.fallbacks.values()))

    def check_renderer(self, renderer: str) -> None:
        """Mesa moves on to a software renderer in silence if a driver fails to load."""
        found = re.search("^GL_RENDERER: (.*)", self.text, re.MULTILINE)
        chip = renderer.split(":")[0]
        pattern = chip if chip in MESA_RENDERERS else rf"mipless \(.*{NAMES[chip]}"
        assert found and re.match(pattern, found[1]), self.text
        assert "MESA: error" not in self.text, self.text


def environment(renderer: str) -> dict[str, str]:
    """For a simulated chip, or for the system's llvmpipe or softpipe on one thread."""
    common = {"PATH": os.environ["PATH"], "LIBGL_ALWAYS_SOFTWARE": "1"}
    if renderer in MESA_RENDERERS:
        return common | {"GALLIUM_DRIVER": renderer, "LP_NUM_THREADS": "0"}
    return common | {
        "LD_LIBRARY_PATH": str(BUILD / "lib"),
        "LIBGL_DRIVERS_PATH": str(BUILD / "lib/dri/simulator"),
        "GALLIUM_DRIVER": "mipless",
        "MIPLESS_SIM": renderer,
        "MIPLESS_FALLBACKS": "1",
    }


def run_on(
    renderer: str, command: Sequence[str | Path], variables: Mapping[str, str]
) -> subprocess.CompletedProcess[bytes]:
    env = environment(renderer) | dict(variables)
    return subprocess.run(command, env=env, capture_output=True, timeout=TIME_LIMIT)


def block_psnr(picture: Picture, other: Picture) -> float:
    """Over blocks of 4x4, in which dither and stipple even out."""
    return measures.psnr(*(np.array(Image.fromarray(p).reduce(4)) for p in (picture, other)))
