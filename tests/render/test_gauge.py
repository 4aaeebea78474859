# SPDX-License-Identifier: MIT
"""The judges are judged: the formula against llvmpipe, and the measures against spoilt pictures."""

import numpy as np
import pytest
from gauge import criteria, formula, measures
from gauge.programs import LLVMPIPE, REFERENCE, SOFTPIPE, run
from gauge.scenes import floor, tunnel


# llvmpipe's logarithm is exact only at multiples of a half; with other biases it is 4% out.
@pytest.mark.parametrize("bias", [0, 1.5])
@pytest.mark.parametrize("scene", [floor(), floor(200).rolled(30), tunnel().rolled(77)], ids=str)
def test_formula_agrees_with_llvmpipe(scene, bias):
    frame = LLVMPIPE.render(scene, f"--tint-levels --bias {bias}")
    criteria.check_levels(frame, formula.gl_levels(scene, bias), 97)


def test_llvmpipe_draws_each_pixel_once():
    criteria.check_drawn_once(LLVMPIPE, tunnel(500), "")


def test_measures_notice_faults():
    scene = floor()
    expected = formula.gl_levels(scene)
    picture = LLVMPIPE.render(scene, "--tint-levels").picture.copy()
    assert measures.percent_right(picture, formula.gl_levels(scene, 0.25)) < 90
    assert measures.worst_error(picture, expected + 2) >= 2

    picture[400, 300] = 0
    picture[10, 10] = 255
    assert measures.cracks(picture, expected) == 1
    assert measures.strays(picture, expected) == 1


def test_a_second_layer_of_any_tint_is_noticed():
    layers = 255 * (measures.TINTS[:, None] / 4 + measures.TINTS[None, :] / 2)
    assert measures.drawn_twice(layers.astype(np.uint8)) == len(measures.TINTS) ** 2


@pytest.mark.parametrize("scene", [floor(), tunnel()], ids=str)
def test_scenes_span_many_levels(scene):
    levels = formula.gl_levels(scene)
    assert all(np.sum(levels == level) > 500 for level in range(7))


@pytest.mark.parametrize("mesa", [LLVMPIPE, SOFTPIPE], ids=lambda mesa: mesa.name)
def test_reference_is_the_renderer_asked_for(mesa):
    assert mesa.name in mesa.bench(floor(), "--size 32x24", 1)["renderer"]


def test_reference_refuses_another_renderer(tmp_path):
    result = run(REFERENCE, "render", floor().model(), "--sim", "none", "-o", tmp_path / "a.png")
    assert result.returncode == 2
    assert "not llvmpipe or softpipe" in result.stderr
    assert not list(tmp_path.iterdir())
