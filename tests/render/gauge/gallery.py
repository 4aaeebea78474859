# SPDX-License-Identifier: MIT
"""make gallery: the manual's pictures, and its table of each technique's accuracy and cost."""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from . import cost, demo, formula, measures
from .demo import SIM
from .programs import LLVMPIPE, Renderer
from .scenes import Scene, floor, tunnel

FLOOR = floor().rolled(12)
TUNNEL = tunnel()
THUMBNAIL = "--size 160x120"
ROUNDS = 5


@dataclass(frozen=True)
class Technique:
    name: str
    options: str
    # Whether it sets out to draw the one level that OpenGL picks.
    nearest: bool = True
    renderer: Renderer = SIM


TECHNIQUES = (
    Technique("base", "--lod base"),
    Technique("batch", "--lod batch"),
    Technique("polygon", "--lod polygon"),
    Technique("edges", "--lod polygon --estimator edges"),
    Technique("scanline", "--lod scanline"),
    Technique("hardware", "--lod hardware"),
    Technique("exact", "--lod exact"),
    Technique("software", "--lod software"),
    Technique("glide", "--lod exact --bias glide"),
    Technique("dither", "--lod exact --mip dither", nearest=False),
    Technique("trilinear", "--lod exact --mip linear", nearest=False),
    Technique("ripmap", "--lod exact --aniso 8 --aniso-method ripmap", nearest=False),
    Technique("samples", "--lod exact --aniso 8 --aniso-method samples", nearest=False),
    Technique("llvmpipe", "", renderer=LLVMPIPE),
)
HEADINGS = ("Options", "Floor, and its levels", "Right level: floor, tunnel", "PSNR: floor",
            "Triangles: floor, tunnel", "CPU ms: tunnel")  # fmt: skip


def _save_small(picture: Image.Image, path: Path) -> None:
    picture.quantize(256, kmeans=3).save(path, optimize=True)


def _save_thumbnail(technique: Technique, path: Path) -> None:
    halves = [
        technique.renderer.render(FLOOR, f"{technique.options} {THUMBNAIL} {look}").picture
        for look in ("--unlit", "--tint-levels")
    ]
    _save_small(Image.fromarray(np.hstack(halves)), path)


def _right_level(technique: Technique, scene: Scene) -> str:
    picture = technique.renderer.render(scene, f"{technique.options} --tint-levels").picture
    return f"{measures.percent_right(picture, formula.gl_levels(scene)):.1f}%"


def _row(technique: Technique, timed: cost.Cost) -> tuple[str, ...]:
    frame = technique.renderer.render(FLOOR, f"{technique.options} --unlit")
    sent = [stats.get("triangles_out") for stats in (frame.stats, timed.stats)]
    return (
        f"``{technique.options}``" if technique.options else f"Mesa's {technique.name}",
        f".. image:: /images/{technique.name}.png",
        ", ".join(_right_level(technique, s) for s in (FLOOR, TUNNEL)) if technique.nearest else "",
        f"{measures.psnr(frame.picture, measures.supersampled(FLOOR)):.1f} dB",
        ", ".join(f"{count:,}" for count in sent) if all(sent) else "",
        f"{timed.milliseconds:.2f}",
    )


def _command(verb: str, scene: Scene, rest: str) -> str:
    camera = " ".join(scene.camera())
    model = f"build/scenes/{scene.model().name}"
    return f"    mipless {verb} {model} {camera} \\\n        --sim {SIM.name} OPTIONS {rest}"


def _table() -> str:
    jobs = {t.name: cost.Job(t.renderer, TUNNEL, t.options) for t in TECHNIQUES}
    costs = cost.measure(jobs, ROUNDS)
    lines = [".. Written by make gallery.", "", ".. list-table::", "   :header-rows: 1", ""]
    for first, *rest in (HEADINGS, *(_row(t, costs[t.name]) for t in TECHNIQUES)):
        lines += [f"   * - {first}", *(f"     - {cell}".rstrip() for cell in rest)]
    return (
        "\n".join(lines)
        + f"""

The floor has {FLOOR.triangles} triangles and the tunnel {TUNNEL.triangles:,}.
Figures are for 640x480 and a 256x256 texture. "Right level" is the share of pixels that have the
level of OpenGL's formula. PSNR is against a picture with {measures.SUPERSAMPLING**2} samples a
pixel. Times leave out the chip model; they are for the {costs["base"].stats["simd"]} path on this
CPU: {cost.processor()}. ``make gallery`` writes the scenes and this table.
One row comes from::

{_command("render", FLOOR, "--unlit -o floor.png")}
{_command("render", FLOOR, "--tint-levels -o levels.png")}
{_command("bench", TUNNEL, "--frames 100")}
"""
    )


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    _save_small(demo.strategies(), folder / "strategies.png")
    _save_small(demo.models(), folder / "models.png")
    for technique in TECHNIQUES:
        _save_thumbnail(technique, folder / f"{technique.name}.png")
    (folder / "techniques.inc").write_text(_table())
    print(f"The pictures and techniques.inc are in {folder}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
