# SPDX-License-Identifier: MIT
"""The default strategy on seeded random scenes, against OpenGL's formula."""

import json
import os
import statistics
import subprocess

from gauge import criteria
from gauge.programs import BUILD

pytest_plugins = ["gauge.fixtures"]

SEED = os.environ.get("MIPLESS_TEST_SEED", "0")
SCENES = int(os.environ.get("MIPLESS_TEST_SCENES", "250"))
SECONDS_A_SCENE = 2


def percent(scene):
    return 100 * scene["right"] / scene["judged"]


def test_sweep(chip, record_property):
    command = BUILD / "bin/mipless-sweep", chip.name, SEED, str(SCENES)
    lines = subprocess.check_output(command, timeout=SECONDS_A_SCENE * SCENES).splitlines()
    # A narrow view can miss everything.
    scenes = [scene for scene in map(json.loads, lines) if scene["judged"]]
    assert len(scenes) >= 0.9 * SCENES

    median = statistics.median(map(percent, scenes))
    worst = min(scenes, key=percent)
    farthest = max(scenes, key=lambda scene: scene["far_off"])
    record_property(
        "Random scenes",
        f"{chip}: median {median:.2f}%, worst {percent(worst):.2f}%, "
        f"at most {farthest['far_off']} pixels two levels off",
    )
    assert median >= criteria.MEDIAN_PERCENT
    assert percent(worst) >= criteria.WORST_PERCENT, worst
    assert farthest["far_off"] <= criteria.MOST_FAR_OFF, farthest
    for key in ("cracks", "software_triangles", "limited_pieces"):
        assert [scene for scene in scenes if scene[key]] == [], key


def test_a_wall_that_is_symmetric_about_a_row(chip):
    """It is halved along that row, and the later cuts end on the split."""
    scene = json.loads(
        subprocess.check_output((BUILD / "bin/mipless-sweep", chip.name, "1001497", "1"))
    )
    assert percent(scene) >= criteria.EXACT_PERCENT and scene["far_off"] == 0, scene
