# SPDX-License-Identifier: MIT
"""make demo: the strategies side by side, and four real models."""

import os
import sys
from pathlib import Path

from PIL import Image

from . import formula, measures
from .chips import CHIPS
from .programs import REAL_MODELS, Renderer
from .scenes import floor
from .sheet import Column, compose

SIM = Renderer(CHIPS[0].name)
SCENE = floor(32).rolled(12)
# Drawn at the size shown: scaling down would hide the aliasing that mipmaps cure.
PANEL = "--size 280x210"
SHOWN = (
    ("base", "batch", "polygon", "scanline"),
    ("hardware", "exact", "exact --mip linear", "software"),
)


def _column(choice: str) -> Column:
    options = f"--unlit --lod {choice}"
    frame = SIM.render(SCENE, f"{options} --tint-levels")
    if "--mip linear" in choice:
        score = "trilinear"
    else:
        percent = measures.percent_right(frame.picture, formula.gl_levels(SCENE))
        score = f"OpenGL's level: {percent:.1f}%"
    sent = frame.stats["triangles_out"]
    cost = f"{sent} triangles" if sent else "on the CPU"
    pictures = [SIM.render(SCENE, f"{options} {PANEL} {x}").picture for x in ("", "--tint-levels")]
    return Column(f"--lod {choice}", f"{score}, {cost}", pictures)


def strategies() -> Image.Image:
    """Each strategy textured and tinted. The figures are those at 640x480."""
    return compose([[_column(choice) for choice in row] for row in SHOWN])


def models() -> Image.Image:
    columns = []
    for path in REAL_MODELS.values():
        frame = SIM.render(path, PANEL)
        columns.append(
            Column(path.name, f"{frame.stats['triangles_in']} triangles", [frame.picture])
        )
    return compose([columns])


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    print(f"Drawing on the simulated {SIM.name}, for example:")
    example = [os.path.relpath(SCENE.model()), *SCENE.camera(), "--sim", SIM.name]
    print(" ", os.path.relpath(str(SIM.program[0])), "render", *example, "--lod exact -o out.png")
    models().save(folder / "models.png")
    print(f"Four models:                 {folder / 'models.png'}")
    strategies().save(folder / "strategies.png")
    print(f"The strategies side by side: {folder / 'strategies.png'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
