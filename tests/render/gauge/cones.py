# SPDX-License-Identifier: MIT
"""Cones in several formats. Run as a program, this prints how their loading time grows."""

import math
import resource
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from .programs import TOOL, run_checked

Point = tuple[float, float, float]


def _points(sides: int) -> list[Point]:
    """The rim, then the tip."""
    angles = (2 * math.pi * i / sides for i in range(sides))
    return [*((math.cos(angle), 0, -math.sin(angle)) for angle in angles), (0, 1, 0)]


def _faces(sides: int) -> list[tuple[int, int, int]]:
    return [(i, (i + 1) % sides, sides) for i in range(sides)]


def _spell(point: Point) -> str:
    return " ".join(f"{x:.6f}" for x in point)


def _obj(points: list[Point], faces: list[tuple[int, int, int]]) -> list[str]:
    return [f"v {_spell(p)}" for p in points] + [f"f {a + 1} {b + 1} {c + 1}" for a, b, c in faces]


def plain(sides: int) -> list[str]:
    return _obj(_points(sides), _faces(sides))


def with_base(sides: int) -> list[str]:
    """The base is one polygon."""
    return [*plain(sides), "f " + " ".join(str(i) for i in range(sides, 0, -1))]


def coincident(sides: int) -> list[str]:
    """Each triangle has a tip of its own."""
    faces = [(a, b, sides + a) for a, b, _ in _faces(sides)]
    return _obj(_points(sides) + [(0, 1, 0)] * (sides - 1), faces)


def _attributed(sides: int, attributes: list[str], slashes: str) -> list[str]:
    faces = ["f " + " ".join(f"{i + 1}{slashes}{f[0] + 1}" for i in f) for f in _faces(sides)]
    return _obj(_points(sides), []) + attributes + faces


def with_normals(sides: int) -> list[str]:
    return _attributed(sides, [f"vn {_spell((x, 1, z))}" for x, _, z in _points(sides)], "//")


def with_uvs(sides: int) -> list[str]:
    return _attributed(sides, [f"vt {i / sides:.7f} 0" for i in range(sides)], "/")


def _rows(sides: int) -> list[str]:
    return [_spell(p) for p in _points(sides)] + [f"3 {a} {b} {c}" for a, b, c in _faces(sides)]


def off(sides: int) -> list[str]:
    return ["OFF", f"{sides + 1} {sides} 0", *_rows(sides)]


def ply(sides: int) -> list[str]:
    vertex = [f"element vertex {sides + 1}", *(f"property float {axis}" for axis in "xyz")]
    face = [f"element face {sides}", "property list uchar int vertex_index"]
    return ["ply", "format ascii 1.0", *vertex, *face, "end_header", *_rows(sides)]


def stl(sides: int) -> list[str]:
    points, lines = _points(sides), ["solid cone"]
    for face in _faces(sides):
        x, _, z = points[face[0]]
        lines += [f"facet normal {_spell((x, 1, z))}", "outer loop"]
        lines += [*(f"vertex {_spell(points[i])}" for i in face), "endloop", "endfacet"]
    return [*lines, "endsolid"]


CONES: dict[str, Callable[[int], list[str]]] = {
    "plain.obj": plain,
    "normals.obj": with_normals,
    "uvs.obj": with_uvs,
    "coincident.obj": coincident,
    "base.obj": with_base,
    "cone.ply": ply,
    "cone.off": off,
    "cone.stl": stl,
}


def write(folder: Path, name: str, sides: int) -> Path:
    (folder / name).write_text("\n".join([*CONES[name](sides), ""]))
    return folder / name


def _cpu_seconds(model: Path) -> float:
    """The picture is so small that drawing it hardly counts."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    picture = model.with_suffix(".ppm")
    run_checked(TOOL, "render", model, "--sim", "virge", "--size", "8x8", "-o", picture)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    counts = [int(word) for word in sys.argv[1:]] or [10_000, 40_000, 160_000, 640_000]
    print("CPU seconds to load a cone, by its number of sides")
    print(" " * 16 + "".join(f"{sides:10,}" for sides in counts))
    with tempfile.TemporaryDirectory(prefix="mipless-") as folder:
        for name in CONES:
            times = (_cpu_seconds(write(Path(folder), name, sides)) for sides in counts)
            print(f"{name:16}" + "".join(f"{time:10.2f}" for time in times), flush=True)


if __name__ == "__main__":
    main()
