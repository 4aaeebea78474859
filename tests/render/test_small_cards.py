# SPDX-License-Identifier: MIT
"""Real models on each chip's smallest card, where the target leaves little for textures."""

import re

import numpy as np
import pytest
from gauge import measures
from gauge.programs import LLVMPIPE, REAL_MODELS, TOOL, Renderer, run

DUCK = REAL_MODELS["duck"]
SHORT = "the card has too little memory for a texture"
# The largest size of 4 by 3 that leaves room for a texture, in steps of 4 by 3 pixels.
LARGEST = {
    "virge:memory=2": (832, 624),
    "g100:memory=2": (832, 624),
    "rage2c:memory=2": (832, 624),
    "ragepro:memory=2": (832, 624),
    "voodoo:memory=2:texture=1:tmus=1": (640, 480),
    "glint500tx:memory=2:local=4": (832, 624),
    "r100:memory=8": (1664, 1248),
    "r200:memory=8": (1664, 1248),
}


def size(width, height):
    return f"--size {width}x{height}"


def advice(tmp_path, card, options):
    """The size that the tool names when it refuses these options."""
    result = run(TOOL, "render", DUCK, "--sim", card, *options.split(), "-o", tmp_path / "a.ppm")
    assert result.returncode == 1 and not (tmp_path / "a.ppm").exists()
    match = re.fullmatch(r"mipless: .*: (\d+)x(\d+) would fit\n", result.stderr)
    assert match, result.stderr
    return int(match[1]), int(match[2])


def assert_notes(frame, *ways):
    phrases = [f"{SHORT}: {way}" for way in ways]
    assert [phrase for phrase in frame.stats["substitutions"] if SHORT in phrase] == phrases
    assert re.findall(f"note: ({SHORT}.*)", frame.stderr) == phrases


@pytest.mark.parametrize("name", REAL_MODELS)
@pytest.mark.parametrize("card", LARGEST)
def test_real_model_draws_at_the_largest_size(card, name):
    options = size(*LARGEST[card])
    frame = Renderer(card).render(REAL_MODELS[name], options)
    reference = LLVMPIPE.render(REAL_MODELS[name], options).picture
    assert frame.stats["software_triangles"] == 0
    # A texture of 64 texels a side is blurred, and one that is missing or misplaced is worse.
    assert measures.psnr(frame.picture, reference) >= (20 if SHORT in frame.stderr else 28)


@pytest.mark.parametrize("card", LARGEST)
def test_the_next_size_is_refused_and_the_largest_is_named(tmp_path, card):
    width, height = LARGEST[card]
    assert advice(tmp_path, card, size(width + 4, height + 3)) == (width, height)


@pytest.mark.parametrize(
    ("card", "width", "height", "options"),
    [
        ("virge:memory=2", 1024, 512, ""),
        ("virge:memory=2", 800, 600, "--true-color"),
        ("g100:memory=2", 701, 1999, "--true-color"),
        ("ragepro:memory=2", 1920, 1080, "--lod hardware"),
        ("glint500tx:memory=2:local=16", 1024, 768, "--true-color"),
    ],
)
def test_the_named_size_has_the_same_shape_and_draws(tmp_path, card, width, height, options):
    named = advice(tmp_path, card, f"{size(width, height)} {options}")
    assert named[0] / named[1] == pytest.approx(width / height, rel=0.005)
    frame = Renderer(card).render(DUCK, f"{size(*named)} {options}")
    assert measures.drawn(frame.picture).mean() > 0.02


@pytest.mark.parametrize("card", ["virge", "g100", "rage2c", "ragepro"])
def test_duck_at_800x600_on_2_mb_loses_only_its_finest_level(card):
    options = f"{size(800, 600)} --tint-levels"
    small = Renderer(f"{card}:memory=2").render(DUCK, options)
    large = Renderer(f"{card}:memory=4").render(DUCK, options)
    assert_notes(small, "finest levels left out")
    assert_notes(large)
    wanted, drawn = measures.tint_of(large.picture), measures.tint_of(small.picture)
    np.testing.assert_array_equal(drawn[wanted != 0], wanted[wanted != 0])
    # A few pixels at the rim have level 7, whose tint is level 0's.
    assert (drawn[wanted == 0] == 1).mean() > 0.99


@pytest.mark.parametrize(
    ("options", "way"),
    [
        ("--size 560x420 --true-color", "16 bits"),
        ("--size 800x600 --mip none", "reduced"),
        ("--size 800x600 --lod hardware", "finest levels left out"),
    ],
)
def test_each_way_of_giving_way_is_noted(options, way):
    frame = Renderer("ragepro:memory=2").render(DUCK, options)
    assert_notes(frame, way)
    assert measures.psnr(frame.picture, Renderer("ragepro").render(DUCK, options).picture) >= 28
