# SPDX-License-Identifier: MIT
"""Trilinear, dithered and anisotropic filtering, and textured pictures against llvmpipe."""

import pytest
from gauge import criteria, measures
from gauge.programs import LLVMPIPE, REAL_MODELS, Renderer
from gauge.scenes import floor, grazing_floor, tunnel

pytest_plugins = ["gauge.fixtures"]

SCENES = [floor(), floor(200).rolled(30), tunnel(8).rolled(45), tunnel(500), tunnel().rolled(110)]


@pytest.mark.parametrize("options", ["--unlit", "--bias 0.8", "--unlit --true-color"])
@pytest.mark.parametrize("scene", SCENES, ids=str)
def test_trilinear(sim, scene, options):
    criteria.check_trilinear(sim, scene, options)


def as_seen(chip, frame):
    """A chip that cannot blend mixes by stippling, which the eye averages."""
    return frame.picture if chip.blends else measures.blurred(frame.picture)


@pytest.mark.parametrize("scene", SCENES, ids=str)
def test_trilinear_weights(chip, sim, scene):
    """Tints show the weights, which a real texture's similar levels hide."""
    reference = as_seen(chip, LLVMPIPE.render(scene, "--tint-levels --mip linear"))
    mixed, nearest = (
        measures.psnr(
            as_seen(chip, sim.render(scene, f"--tint-levels --lod exact --mip {mip}")), reference
        )
        for mip in ("linear", "nearest")
    )
    assert mixed > nearest + 8


@pytest.mark.parametrize("mip", ["linear", "dither"])
def test_translucent_surface_is_right_or_steps_down_aloud(chip, sim, mip):
    scene = floor(32).half_transparent()
    frame = sim.render(scene, f"--unlit --lod exact --mip {mip}")
    reference = LLVMPIPE.render(scene, "--unlit --mip linear")
    assert measures.psnr(as_seen(chip, frame), as_seen(chip, reference)) > 30
    if (frame.picture == sim.render(scene, "--unlit --lod exact").picture).all():
        assert frame.stats["substitutions"]
    assert all(phrase in frame.stderr for phrase in frame.stats["substitutions"])
    if not chip.blends:
        criteria.check_stands_in(frame, "stippled")


@pytest.mark.parametrize("mip", ["none", "nearest", "linear"])
@pytest.mark.parametrize("texel", ["nearest", "linear"])
def test_software_has_all_six_filters(sim, texel, mip):
    """The picture is like llvmpipe's with that filter, and less like any of the other five."""
    scene, size = floor().rolled(10), "--unlit --size 320x240"
    picture = sim.render(scene, f"{size} --lod software --filter {texel} --mip {mip}").picture
    likeness = {
        (t, m): measures.psnr(
            picture, LLVMPIPE.render(scene, f"{size} --filter {t} --mip {m}").picture
        )
        for t in ("nearest", "linear")
        for m in ("none", "nearest", "linear")
    }
    assert max(likeness, key=likeness.get) == (texel, mip)
    assert likeness[texel, mip] >= 30


@pytest.mark.parametrize("scene", SCENES, ids=str)
def test_exact_picture_is_like_llvmpipe(sim, scene):
    frame = sim.render(scene, "--lod exact")
    assert measures.psnr(frame.picture, LLVMPIPE.render(scene).picture) >= 30


@pytest.mark.parametrize("scene", SCENES, ids=str)
def test_dither_on_the_chip(sim, scene):
    criteria.check_on_chip(criteria.check_dither(sim, scene))


def test_dither_in_software(sim):
    criteria.check_dither(sim, floor().rolled(30), "--lod software")


@pytest.mark.parametrize("options", ["--lod exact", "--lod exact --mip linear"])
@pytest.mark.parametrize("method", ["samples", "ripmap"])
@pytest.mark.parametrize(
    "scene", [grazing_floor(), grazing_floor(200).rolled(30), grazing_floor(5000)], ids=str
)
def test_anisotropy_beats_isotropic(sim, scene, method, options):
    criteria.check_anisotropy(sim, scene, method, options)


@pytest.mark.parametrize("options", ["", "--lod software", "--mip linear"])
@pytest.mark.parametrize("name", REAL_MODELS)
def test_real_model_is_like_llvmpipe(sim, name, options):
    frame = sim.render(REAL_MODELS[name], options)
    reference = LLVMPIPE.render(REAL_MODELS[name], options).picture
    assert "warning" not in frame.stderr
    assert measures.psnr(frame.picture, reference) >= 28
    assert (frame.stats["software_triangles"] > 0) == ("software" in options)


def test_real_model_on_every_variant(chip):
    reference = LLVMPIPE.render(REAL_MODELS["duck"]).picture
    for spec in chip.specs():
        picture = Renderer(spec).render(REAL_MODELS["duck"]).picture
        assert measures.psnr(picture, reference) >= 28, spec


def test_dither_keeps_the_picture_and_adds_a_pattern(chip, sim):
    plain, dithered = (sim.render(floor(), f"--unlit {o}").picture for o in ("", "--dither"))
    assert (plain != dithered).any() == chip.dithers
    assert measures.psnr(*map(measures.blurred, (plain, dithered))) > 33
