# SPDX-License-Identifier: MIT
"""Piglit's tests of level choice, and whether the chip or the fallback draws each."""

from pathlib import Path

import pytest
from opengl import piglit

pytest_plugins = ["gauge.fixtures"]

LINES = Path(__file__).with_name("known-failures.txt").read_text().splitlines()
KNOWN = [line.split()[:3] for line in LINES if not line.startswith("#")]


@pytest.mark.parametrize("test", piglit.TESTS)
def test_piglit(chip, test, record_property):
    known = {what for on, name, what in KNOWN if on == chip.name and name in ("*", test.split()[0])}
    verdict, report = piglit.run(chip.name, test)
    record_property(
        "OpenGL", f"{chip} {test}: {verdict}, {report.chip_percent:.0f}% drawn by the chip"
    )
    assert verdict == ("fail" if "fail" in known else "pass"), report.text
    assert bool(report.fallbacks) == ("fallback" in known), report.text
