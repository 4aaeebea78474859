# SPDX-License-Identifier: MIT
"""Debian's neverball, playing one of its own replays."""

import functools
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from gauge import measures
from gauge.chips import Chip
from gauge.programs import BUILD, Picture
from PIL import Image

from .drivers import Report, block_psnr, run_on

PROGRAM = Path("/usr/games/neverball")
DATA = Path("/usr/share/games/neverball")
REPLAY = DATA / "gui/demo1.nbr"
# The game drops mirrors and anisotropy by itself on our driver. This makes it do so on all.
SETTINGS = "width 640\nheight 480\nreflection 0\naniso 0\n"
SETTINGS_FILE = ".neverball/neverballrc"
# A tenth of a second each. The level fades in during the first ten.
FRAMES = 20
# How close a frame must be to llvmpipe's.
DECIBELS = 25
# The share of triangles that the chip must draw.
PERCENT = 95


@dataclass(frozen=True)
class Play:
    picture: Picture
    report: Report

    @property
    def milliseconds(self) -> float:
        """CPU time of the whole process, for a frame."""
        found = re.search(r"CPU ms a frame: (\S+)", self.report.text)
        assert found, self.report.text
        return float(found[1])


def play(renderer: str, frames: int = FRAMES, **variables: str) -> Play:
    with tempfile.TemporaryDirectory(prefix="mipless-") as home:
        settings, picture = Path(home, SETTINGS_FILE), Path(home, "frame.ppm")
        settings.parent.mkdir()
        settings.write_text(SETTINGS)
        variables |= {
            "HOME": home,
            "SDL_VIDEODRIVER": "offscreen",
            "SDL_AUDIODRIVER": "dummy",
            "LD_PRELOAD": str(BUILD / "gl/camera.so"),
            "CAMERA_FRAMES": str(frames),
            "CAMERA_PICTURE": str(picture),
        }
        done = run_on(renderer, (PROGRAM, "--replay", REPLAY), variables)
        report = Report((done.stdout + done.stderr).decode(errors="replace"))
        assert done.returncode == 0, report.text
        report.check_renderer(renderer)
        return Play(np.array(Image.open(picture)), report)


@functools.cache
def reference() -> Picture:
    return play("llvmpipe").picture


def likeness(picture: Picture, chip: Chip) -> float:
    """PSNR against llvmpipe. Stipple stands in for blending, and is judged by its mean."""
    compare = measures.psnr if chip.blends else block_psnr
    return compare(picture, reference())
