# SPDX-License-Identifier: MIT
"""A square with a colour in each quarter, for the tests of model files."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from .chips import CHIPS
from .programs import TOOL, Frame, Renderer, run

SIM = Renderer(CHIPS[0].name)
# The square from -1 to 1 fills this view.
FRONT = "--unlit --size 64x64 --fov 90 --eye 0,0,1 --at 0,0,0"
SQUARE = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
FACE = "f 1/1 2/2 3/3 4/4\n"
RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255,) * 3, (0, 0, 0)
CORNERS = [[RED, GREEN], [BLUE, WHITE]]


def quarters(colors: ArrayLike, size: tuple[int, int] = (32, 32)) -> Image.Image:
    return Image.fromarray(np.array(colors, np.uint8)).resize(size, Image.NEAREST)


def assert_shows(frame: Frame, colors: ArrayLike) -> None:
    """The middles of the picture's four quarters."""
    shown = frame.picture[16::32, 16::32].astype(int)
    np.testing.assert_allclose(shown, np.array(colors), atol=16)


def obj(folder: Path, material: str, geometry: str = SQUARE + "usemtl m\n" + FACE) -> Path:
    (folder / "m.mtl").write_text(f"newmtl m\n{material}\n")
    (folder / "m.obj").write_text(f"mtllib m.mtl\n{geometry}")
    return folder / "m.obj"


def warnings(frame: Frame) -> list[str]:
    return [line for line in frame.stderr.splitlines() if "warning" in line]


def refusal(model: Path) -> str:
    """The one line with which the tool turns the model down."""
    done = run(TOOL, "bench", model, "--sim", SIM.name, "--frames", 1)
    lines = done.stderr.splitlines()
    assert done.returncode == 1 and len(lines) == 1, done
    return lines[0]
