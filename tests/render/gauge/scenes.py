# SPDX-License-Identifier: MIT
"""Floors and tunnels, as geometry for the level formula and as OBJ files for the programs."""

import io
import math
import os
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .programs import BUILD

Floats = NDArray[np.float64]
Point = tuple[float, float, float]

WIDTH, HEIGHT = 640, 480
FOV = 60
TEXTURE_SIZE = 256
FOLDER = BUILD / "scenes"


@dataclass(frozen=True)
class Wall:
    """The rectangle origin + a * across + b * along, for a and b from 0 to 1."""

    origin: Point
    across: Point
    along: Point
    s_start: float
    s_repeats: float
    t_repeats: float


@dataclass(frozen=True)
class Scene:
    """Walls, each a grid of columns by rows of quads, and a camera."""

    shape: str
    walls: tuple[Wall, ...]
    columns: int
    rows: int
    eye: Point
    at: Point
    roll: float = 0
    opacity: float = 1

    @property
    def triangles(self) -> int:
        return 2 * len(self.walls) * self.columns * self.rows

    def __str__(self) -> str:
        return f"{self.shape}{self.triangles}" + (f"-roll{self.roll:g}" if self.roll else "")

    def rolled(self, degrees: float) -> "Scene":
        return replace(self, roll=degrees)

    def half_transparent(self) -> "Scene":
        return replace(self, opacity=0.5)

    def camera(self) -> list[str]:
        eye, at = (",".join(f"{x:g}" for x in point) for point in (self.eye, self.at))
        roll = ["--roll", f"{self.roll:g}"] if self.roll else []
        return ["--eye", eye, "--at", at, "--fov", str(FOV), *roll]

    def model(self) -> Path:
        return _write_model(replace(self, roll=0))

    def files(self) -> set[Path]:
        """The model and all that it names."""
        return {self.model(), self.model().with_suffix(".mtl"), FOLDER / _write_texture()}


def floor(triangles: int = 2) -> Scene:
    """A square 40 units a side, seen from a height of 1.5; it shows levels 0 to 8."""
    cells = math.isqrt(triangles // 2)
    if 2 * cells * cells != triangles:
        raise ValueError("a floor has twice a square number of triangles")
    wall = Wall((-20, 0, 2), (40, 0, 0), (0, 0, -40), 0, 20, 20)
    return Scene("floor", (wall,), cells, cells, eye=(0.3, 1.5, 0), at=(0, 0, -6))


def grazing_floor(triangles: int = 2) -> Scene:
    """The same floor from half a unit up, where a pixel's footprint is long and thin."""
    return replace(floor(triangles), eye=(0.3, 0.5, 0))


# Sides and rings by triangle count.
TUNNELS = {
    8: (4, 1),
    32: (16, 1),
    64: (32, 1),
    96: (8, 6),
    256: (128, 1),
    500: (10, 25),
    2000: (1000, 1),
    5000: (50, 50),
    50000: (125, 200),
}


def tunnel(triangles: int = 5000) -> Scene:
    """A tube of radius 1 and length 20, seen from its mouth; it shows levels 0 to 7."""
    sides, rings = TUNNELS[triangles]
    around, length = 4, 20
    angles = [2 * math.pi * (i % sides + 0.5) / sides for i in range(sides + 1)]
    rim = [(math.cos(angle), math.sin(angle)) for angle in angles]
    walls = tuple(
        Wall(
            (x, y, 0), (x1 - x, y1 - y, 0), (0, 0, -length), around * i / sides, around / sides, 13
        )
        for i, ((x, y), (x1, y1)) in enumerate(pairwise(rim))
    )
    return Scene("tunnel", walls, 1, rings, eye=(0.15, -0.2, 0), at=(0, 0, -length))


def bricks() -> Image.Image:
    """A tiling texture with detail at every scale, and hard edges that alias."""
    random = np.random.RandomState(1996)
    y, x = np.mgrid[:TEXTURE_SIZE, :TEXTURE_SIZE]
    row = y // 32
    shifted = (x + 32 * (row % 2)) % TEXTURE_SIZE
    shades = random.uniform(0.6, 1.15, (8, 4, 1)) * random.uniform(0.88, 1.12, (8, 4, 3))
    color = shades[row, shifted // 64] * (185, 85, 55)
    color[(y % 32 < 4) | (shifted % 64 < 4)] = (225, 220, 200)
    for grain in (1, 2, 4, 8):
        noise = random.uniform(-9, 9, (TEXTURE_SIZE // grain,) * 2)
        color += noise[y // grain, x // grain, None]
    return Image.fromarray(color.clip(0, 255).astype(np.uint8))


def _obj_lines(scene: Scene) -> list[str]:
    lines = []
    stride = scene.columns + 1
    for index, wall in enumerate(scene.walls):
        origin, across, along = np.array([wall.origin, wall.across, wall.along])
        for b in np.linspace(0, 1, scene.rows + 1):
            for a in np.linspace(0, 1, stride):
                # Adding zero turns -0 into 0, so that neighbours spell a vertex alike.
                x, y, z = np.round(origin + a * across + b * along, 6) + 0
                lines.append(f"v {x:.6f} {y:.6f} {z:.6f}")
                lines.append(f"vt {wall.s_start + a * wall.s_repeats:.6f} {b * wall.t_repeats:.6f}")
        for row, column in np.ndindex(scene.rows, scene.columns):
            n = 1 + (index * (scene.rows + 1) + row) * stride + column
            for face in ((n, n + 1, n + stride + 1), (n, n + stride + 1, n + stride)):
                lines.append("f " + " ".join(f"{i}/{i}" for i in face))
    return lines


def _publish(name: str, data: bytes) -> Path:
    """Tests run in parallel, so a file must never be seen half written."""
    FOLDER.mkdir(parents=True, exist_ok=True)
    partial = FOLDER / f"{name}.{os.getpid()}"
    partial.write_bytes(data)
    return partial.replace(FOLDER / name)


@cache
def _write_texture() -> str:
    png = io.BytesIO()
    bricks().save(png, "PNG")
    return _publish("bricks.png", png.getvalue()).name


@cache
def _write_model(scene: Scene) -> Path:
    name = str(scene) + ("" if scene.opacity == 1 else "-glass")
    material = f"newmtl wall\nKd 1 1 1\nd {scene.opacity:g}\nmap_Kd {_write_texture()}\n"
    _publish(f"{name}.mtl", material.encode())
    lines = [f"mtllib {name}.mtl", "usemtl wall", *_obj_lines(scene), ""]
    return _publish(f"{name}.obj", "\n".join(lines).encode())
