# SPDX-License-Identifier: MIT
"""Each feature against llvmpipe's picture, and whether the chip or softpipe draws it."""

import functools
import io
import itertools
import re
from pathlib import Path

import numpy as np
import pytest
from gauge.programs import BUILD
from opengl.drivers import Report, block_psnr, run_on
from PIL import Image

pytest_plugins = ["gauge.fixtures"]

SCENES = re.findall(r"SCENE\((?!draw)(\w+)\)", Path(__file__).with_name("scenes.c").read_text())
DECIBELS = 30
# For each scene that some chip cannot draw: words from the reason, and those chips.
FALLBACKS = {
    "add": ("blend factors", "g100"),
    "alpha_test": ("alpha test", "virge g100 rage2c"),
    "copied": ("copying", "all"),
    "decal": ("combine", "virge g100"),
    "env_blend": ("fragment shader", "all"),
    "glow": ("blend factors", "virge g100"),
    "in_turns": ("fragment shader", "all"),
    "lightmap": ("blend factors", "virge g100"),
    "read_depth": ("not plain colour", "all"),
    "shadow": ("two textures", "virge g100 rage2c ragepro glint500tx"),
    "to_texture": ("more bits", "voodoo"),
    "specular": ("blend factors", "virge g100"),
}
# The rest are drawn in 32 bits only by the thorough run.
IN_BOTH_DEPTHS = ("modulate", "in_turns", "to_texture")
CASES = [
    pytest.param(
        name, bits, marks=() if bits == 16 or name in IN_BOTH_DEPTHS else pytest.mark.thorough
    )
    for name in SCENES
    if name not in ("stencil", "levels")
    for bits in (16, 32)
]


def draw(renderer, scene, bits=16, **variables):
    done = run_on(renderer, (BUILD / "gl/scenes", scene, str(bits)), variables)
    report = Report(done.stderr.decode())
    assert done.returncode == 0, report.text
    return np.array(Image.open(io.BytesIO(done.stdout))), report


def checked(renderer, scene, bits=16, **variables):
    picture, report = draw(renderer, scene, bits, **variables)
    report.check_renderer(renderer)
    return picture, report


@functools.cache
def reference(scene):
    return checked("llvmpipe", scene, 32)[0]


def test_no_scene_passes_for_another():
    for a, b in itertools.combinations(SCENES, 2):
        assert block_psnr(reference(a), reference(b)) < DECIBELS - 3, (a, b)


@pytest.mark.parametrize(("scene", "bits"), CASES)
def test_scene(chip, scene, bits):
    picture, report = checked(chip.name, scene, bits, mipless_exact_specular="true")
    assert block_psnr(picture, reference(scene)) >= DECIBELS, report.text

    reason, chips = FALLBACKS.get(scene, ("", ""))
    if chips == "all" or chip.name.split(":")[0] in chips.split():
        assert report.fallbacks and all(re.search(reason, why) for why in report.fallbacks)
    else:
        assert report.by_chip and not report.fallbacks, report.text


def test_highlights_stay_on_the_chip(chip):
    """A chip that cannot add them after texturing adds them before, and says so."""
    folds = chip.name in FALLBACKS["specular"][1].split()
    picture, report = checked(chip.name, "specular")
    assert report.by_chip and not report.fallbacks, report.text
    assert ("added before" in report.text) == folds, report.text
    assert block_psnr(picture, reference("single_color" if folds else "specular")) >= DECIBELS


def test_dither_is_on_until_the_program_turns_it_off(chip):
    dithered = checked(chip.name, "untextured")[0]
    plain = checked(chip.name, "untextured", SCENE_UNDITHERED="1")[0]

    def changes(picture):
        return np.count_nonzero(np.diff(picture, axis=1))

    assert (changes(dithered) > 2 * changes(plain)) == chip.dithers
    assert block_psnr(dithered, reference("untextured")) >= DECIBELS


def test_stencil_only_on_request(chip):
    refused = run_on(chip.name, (BUILD / "gl/scenes", "stencil", "16"), {})
    assert b"no such window" in refused.stderr
    picture, report = checked(chip.name, "stencil", mipless_stencil="true")
    assert block_psnr(picture, reference("stencil")) >= DECIBELS
    assert list(report.fallbacks) == ["the depth buffer has stencil"]


def test_reasons_are_printed_only_on_request():
    assert "mipless:" not in checked("virge", "in_turns", MIPLESS_FALLBACKS="0")[1].text


def colours(**options):
    picture = checked("virge", "levels", **options)[0]
    return picture[:56].argmax(axis=-1), picture[:56]


def test_strategy_option():
    assert len(np.unique(colours()[0])) == 3
    assert (colours(mipless_lod="base")[0] == 0).all()
    _, report = checked("virge", "levels", mipless_lod="software")
    assert list(report.fallbacks) == ["the strategy is software"]


def test_bias_option():
    assert (colours(mipless_lod="base", mipless_bias="2")[0] == 2).all()


def test_mip_option():
    def mixed(**options):
        return ((colours(**options)[1] > 64).sum(axis=-1) > 1).mean()

    assert mixed() == 0
    assert mixed(mipless_mip="linear") > 0.3


def test_anisotropy_options():
    samples, ripmap = (
        colours(mipless_anisotropy="8", mipless_aniso_method=method)[0]
        for method in ("samples", "ripmap")
    )
    plain = colours()[0]
    assert (samples == 0).mean() > (plain == 0).mean() + 0.1
    assert (ripmap != plain).mean() > 0.2 and (ripmap != samples).mean() > 0.1


def test_options_from_drirc(tmp_path):
    (tmp_path / ".drirc").write_text(
        '<driconf><device driver="mipless"><application name="scenes" executable="scenes">'
        '<option name="mipless_lod" value="base"/></application></device></driconf>'
    )
    assert (colours(HOME=str(tmp_path))[0] == 0).all()


def test_a_bad_option_is_named_with_its_choices():
    picture, report = draw("virge", "levels", mipless_lod="best")
    assert 'mipless_lod is "best", not one of: auto base' in report.text
    assert (picture == checked("virge", "levels")[0]).all()
