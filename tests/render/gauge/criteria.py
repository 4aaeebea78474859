# SPDX-License-Identifier: MIT
"""What a renderer must achieve, the same on the simulator and through the kernel module."""

from . import formula, measures
from .chips import chip_of
from .programs import LLVMPIPE, Frame, Renderer
from .scenes import Floats, Scene

# The README claims these: on floors and tunnels, and then over random scenes.
EXACT_PERCENT = 99
MEDIAN_PERCENT = 99.9
WORST_PERCENT = 97
MOST_FAR_OFF = 150
SOFTWARE_PERCENT = 98
TRILINEAR_DB = 30


def triangle_budget(count: int) -> int:
    return 2 * count if count >= 5000 else 4 * count + 200


def check_whole(frame: Frame, expected: Floats) -> None:
    cracks = measures.cracks(frame.picture, expected)
    strays = measures.strays(frame.picture, expected)
    assert not cracks, f"{cracks} pixels inside the scene were not drawn"
    assert not strays, f"{strays} pixels outside the scene were drawn"


def check_levels(
    frame: Frame, expected: Floats, needed: float, seams: measures.Mask | None = None
) -> None:
    percent = measures.percent_right(frame.picture, expected)
    worst = measures.worst_error(frame.picture, expected, seams)
    assert percent >= needed, f"{percent:.2f}% of pixels have the right level"
    assert worst <= 1, f"a pixel is {worst:g} levels off"
    check_whole(frame, expected)


def check_on_chip(frame: Frame) -> None:
    assert frame.stats["software_triangles"] == 0, frame.stats
    assert frame.stats["triangles_out"] > 0, frame.stats


def check_stands_in(frame: Frame, words: str) -> None:
    phrases = frame.stats["substitutions"]
    assert any(words in phrase for phrase in phrases), frame.stats
    assert all(phrase in frame.stderr for phrase in phrases), frame.stderr


def check_accuracy(renderer: Renderer, scene: Scene, bias: float, needed: float) -> Frame:
    frame = renderer.render(scene, f"--lod exact --tint-levels --bias {bias}")
    # A setup engine's grid moves a corner between walls by part of a pixel.
    seams = formula.seams(scene) if chip_of(renderer.name).grid else None
    check_levels(frame, formula.gl_levels(scene, bias), needed, seams)
    check_on_chip(frame)
    assert frame.stats["lod"] == "exact", frame.stats
    assert frame.stats["triangles_in"] == scene.triangles, frame.stats
    assert frame.stats["limited_pieces"] == 0, frame.stats
    return frame


def check_exact(renderer: Renderer, scene: Scene, bias: float = 0) -> None:
    """An ordinary scene is accurate within the triangle budget."""
    frame = check_accuracy(renderer, scene, bias, EXACT_PERCENT)
    subdivided = frame.stats["perspective_triangles"]
    assert not (subdivided and chip_of(renderer.name).divides), frame.stats
    sent = frame.stats["triangles_out"] - subdivided
    assert sent <= triangle_budget(scene.triangles), frame.stats


def overdraw(renderer: Renderer, scene: Scene, options: str) -> int:
    """Pixels that are not one layer, in a picture that has no crack."""
    if renderer is LLVMPIPE or "software" in options or chip_of(renderer.name).blends:
        frame = renderer.render(scene.half_transparent(), f"--tint-levels {options}")
        twice = measures.drawn_twice(frame.picture)
    else:
        with renderer.marking_overdraw() as marking:
            frame = marking.render(scene, f"--tint-levels {options}")
        twice = measures.drawn_twice(frame.picture, opacity=1)
    check_whole(frame, formula.gl_levels(scene))
    return twice


def check_drawn_once(renderer: Renderer, scene: Scene, options: str) -> None:
    twice = overdraw(renderer, scene, options)
    assert not twice, f"{twice} pixels are not one layer"


def check_software(renderer: Renderer, scene: Scene, bias: float = 0) -> None:
    frame = renderer.render(scene, f"--lod software --tint-levels --bias {bias}")
    check_levels(frame, formula.gl_levels(scene, bias), SOFTWARE_PERCENT)
    assert frame.stats["lod"] == "software", frame.stats
    assert frame.stats["software_triangles"] > 0, frame.stats


def check_trilinear(renderer: Renderer, scene: Scene, options: str = "--unlit") -> None:
    frame = renderer.render(scene, f"--lod exact --mip linear {options}")
    reference = LLVMPIPE.render(scene, f"--mip linear {options}")
    decibels = measures.psnr(frame.picture, reference.picture)
    assert decibels >= TRILINEAR_DB, f"{decibels:.1f} dB from llvmpipe"
    check_on_chip(frame)
    if not chip_of(renderer.name).blends:
        check_stands_in(frame, "dithered")


def check_anisotropy(renderer: Renderer, scene: Scene, method: str, options: str = "") -> None:
    plain = renderer.render(scene, f"--unlit {options}")
    sharp = renderer.render(scene, f"--unlit {options} --aniso 8 --aniso-method {method}")
    before, after = (measures.psnr(f.picture, measures.supersampled(scene)) for f in (plain, sharp))
    assert after > before, f"{after:.2f} dB with anisotropy, {before:.2f} dB without"
    check_on_chip(sharp)
    if method == "samples" and not chip_of(renderer.name).blends:
        check_stands_in(sharp, "ripmap")
    check_whole(sharp, formula.gl_levels(scene))


def check_dither(renderer: Renderer, scene: Scene, options: str = "--lod exact") -> Frame:
    """Each pixel has one of lambda's two levels, and small blocks average out to lambda."""
    lod = formula.lod(scene)
    frame = renderer.render(scene, f"--tint-levels --mip dither {options}")
    error = measures.level_error(frame.picture, lod)[lod >= 0]
    percent = 100 * float((abs(error) < 1).mean())
    assert percent >= WORST_PERCENT, f"{percent:.2f}% of pixels have a neighbouring level"

    undithered = renderer.render(scene, f"--tint-levels {options}")
    after, before = (measures.local_level_error(f.picture, lod) for f in (frame, undithered))
    assert after < 0.7 * before, f"blocks are {after:.3f} from lambda; undithered, {before:.3f}"
    check_whole(frame, lod)
    return frame
