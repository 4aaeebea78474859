# SPDX-License-Identifier: MIT
"""Which level each strategy draws, against OpenGL's formula."""

from dataclasses import replace

import numpy as np
import pytest
from gauge import criteria, formula, measures
from gauge.chips import CHIPS, STRATEGIES
from gauge.programs import Renderer
from gauge.scenes import floor, grazing_floor, tunnel

pytest_plugins = ["gauge.fixtures"]

SHAPES = [*map(floor, (2, 32, 200, 5000)), *map(tunnel, (8, 96, 500, 5000))]
ROLLED = [
    pytest.param(shape.rolled(roll), marks=() if roll < 90 else pytest.mark.thorough)
    for shape in SHAPES
    for roll in (0, 17, 45, 90, 200)
]
FEW = [floor(), floor(200).rolled(30), tunnel(8).rolled(45), tunnel().rolled(110)]


@pytest.mark.parametrize("scene", [*ROLLED, tunnel(50000)], ids=str)
def test_exact(sim, scene):
    criteria.check_exact(sim, scene)


@pytest.mark.parametrize("roll", [0, 3, 60])
def test_exact_at_a_grazing_angle(sim, roll):
    criteria.check_exact(sim, grazing_floor().rolled(roll))


@pytest.mark.parametrize("bias", [-16, -2.5, -0.7, 0.3, 1, 3.6, 16])
@pytest.mark.parametrize("scene", FEW, ids=str)
def test_exact_with_bias(sim, scene, bias):
    criteria.check_exact(sim, scene, bias)


@pytest.mark.parametrize(("roll", "bias"), [(284, 1.69), (30, 0.95), (38, 2.1)])
def test_exact_where_every_wall_crosses_every_level(sim, roll, bias):
    """The hardest case for the triangle budget."""
    criteria.check_exact(sim, tunnel(8).rolled(roll), bias)


@pytest.mark.parametrize("roll", [23, 45])
@pytest.mark.parametrize("walls", [16, 32, 128, 1000])
def test_exact_on_long_thin_walls(chip, sim, walls, roll):
    """Accuracy comes first, so these may exceed the triangle budget."""
    scene = tunnel(2 * walls).rolled(roll)
    criteria.check_accuracy(sim, scene, 0.7, criteria.WORST_PERCENT)
    # A grid folds a wall that is thinner than its step over the next, cut or not.
    folded = criteria.overdraw(sim, scene, "--lod base") if chip.grid and walls == 1000 else 0
    assert criteria.overdraw(sim, scene, "--lod exact") == folded


def test_exact_merges_no_band_with_a_corner_past_its_boundary():
    scene = tunnel(256).rolled(206)
    criteria.check_accuracy(Renderer("virge"), scene, 0.07, criteria.EXACT_PERCENT)


def test_exact_on_every_variant(chip):
    for spec in chip.specs():
        criteria.check_exact(Renderer(spec), floor().rolled(30))


@pytest.mark.parametrize("scene", ROLLED, ids=str)
def test_exact_draws_each_pixel_once(sim, scene):
    criteria.check_drawn_once(sim, scene, "--lod exact")


@pytest.mark.parametrize("lod", [lod for lod in STRATEGIES if lod not in ("exact", "hardware")])
@pytest.mark.parametrize("scene", FEW, ids=str)
def test_other_strategies_draw_each_pixel_once(sim, scene, lod):
    criteria.check_drawn_once(sim, scene, f"--lod {lod}")


@pytest.mark.parametrize("bias", [0, -1.2, 2.4])
@pytest.mark.parametrize("scene", FEW, ids=str)
def test_software(sim, scene, bias):
    criteria.check_software(sim, scene, bias)


@pytest.mark.parametrize("scene", FEW, ids=str)
def test_auto_gives_opengl_levels_on_the_chip(sim, scene):
    frame = sim.render(scene, "--tint-levels")
    criteria.check_levels(frame, formula.gl_levels(scene), criteria.EXACT_PERCENT)
    criteria.check_on_chip(frame)
    assert frame.stats["lod"] in set(STRATEGIES) - {"auto"}


def levels_shown(frame):
    return set(np.unique(measures.tint_of(frame.picture)[measures.drawn(frame.picture)]))


@pytest.mark.parametrize(("bias", "level"), [(0, 0), (-3, 0), (0.4, 0), (0.6, 1), (3, 3)])
def test_base_takes_only_the_bias(sim, bias, level):
    assert levels_shown(sim.render(floor(32), f"--tint-levels --lod base --bias {bias}")) == {level}


@pytest.mark.parametrize("scene", [floor(5000), tunnel()], ids=str)
def test_batch_takes_one_level_weighted_by_area(sim, scene):
    """Most of these triangles are far and small; most of the pixels are near."""
    (level,) = levels_shown(sim.render(scene, "--tint-levels --lod batch"))
    assert abs(level - np.nanmean(formula.lod(scene))) <= 1


@pytest.mark.parametrize(
    ("scene", "options", "percent"),
    [
        (tunnel(50000), "--lod polygon", 90),
        (tunnel(), "--lod polygon", 70),
        (tunnel(50000), "--lod hardware", 90),
        (tunnel(), "--lod hardware", 70),
        # Upright, the level changes mostly from row to row.
        (floor(), "--lod scanline", 75),
        (floor(200), "--lod scanline", 75),
    ],
    ids=str,
)
def test_coarse_strategies_where_they_suit(chip, sim, scene, options, percent):
    frame = sim.render(scene, f"--tint-levels {options}")
    expected = formula.gl_levels(scene)
    if "hardware" in options and chip.step_threshold:
        assert measures.worst_error(frame.picture, expected) <= 1
        expected = formula.step_levels(scene, chip.step_threshold)
    if "hardware" in options and chip.true_derivatives:
        assert measures.worst_error(frame.picture, expected) <= 1
        exact = Renderer(f"{chip}:{chip.true_derivatives}")
        frame = exact.render(scene, f"--tint-levels {options}")
    assert measures.percent_right(frame.picture, expected) >= percent
    criteria.check_whole(frame, expected)
    criteria.check_on_chip(frame)


def test_hardware_is_the_chips_own_or_exact_stands_in(chip, sim):
    frame = sim.render(floor(32), "--tint-levels --lod hardware")
    assert frame.stats["lod"] == ("hardware" if chip.mipmaps else "exact")
    if not chip.mipmaps:
        criteria.check_stands_in(frame, "exact")
        criteria.check_levels(frame, formula.gl_levels(floor(32)), criteria.EXACT_PERCENT)


@pytest.mark.parametrize("chip", [c for c in CHIPS if not c.blends], ids=str, indirect=True)
def test_a_second_layer_shows_on_a_chip_that_cannot_blend(sim):
    """Or the tests above would pass whatever was drawn twice."""
    scene = replace(floor(), shape="doubled", walls=2 * floor().walls)
    with pytest.raises(AssertionError, match="not one layer"):
        criteria.check_drawn_once(sim, scene, "--lod exact")


def test_polygon_takes_one_level_a_triangle(sim):
    assert len(levels_shown(sim.render(floor(), "--tint-levels --lod polygon"))) <= 2


def test_edge_estimator_is_another_and_no_better(sim):
    scene = tunnel()
    true, edges = (
        sim.render(scene, f"--tint-levels --lod polygon --estimator {name}")
        for name in ("derivatives", "edges")
    )
    expected = formula.gl_levels(scene)
    criteria.check_whole(edges, expected)
    assert len(levels_shown(edges)) > 3
    assert measures.percent_right(edges.picture, expected) < measures.percent_right(
        true.picture, expected
    )


@pytest.mark.parametrize("lod", ["exact", "software"])
@pytest.mark.parametrize("bias", [-8, -1.1, 0, 0.12, 0.38, 2.75, 7.75])
def test_glide_bias_snaps_and_truncates(sim, lod, bias):
    scene = floor().rolled(20)
    frame = sim.render(scene, f"--tint-levels --lod {lod} --bias-mode glide --bias {bias}")
    criteria.check_levels(frame, formula.glide_levels(scene, bias), criteria.EXACT_PERCENT)


@pytest.mark.parametrize(("mip", "advised"), [("nearest", 0.5), ("dither", 0.25), ("linear", 0)])
def test_glide_preset_follows_the_guide(sim, mip, advised):
    def picture(bias):
        return sim.render(floor(), f"--tint-levels --lod exact {bias} --mip {mip}").picture

    assert (picture("--bias glide") == picture(f"--bias-mode glide --bias {advised}")).all()
