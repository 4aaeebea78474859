# SPDX-License-Identifier: MIT
"""A second pass over the same vertices reaches the pixels of the first, and no others."""

import pytest
from gauge.programs import BUILD
from opengl.drivers import Report, run_on

pytest_plugins = ["gauge.fixtures"]


def check_passes(renderer, bits, **variables):
    done = run_on(renderer, (BUILD / "gl/passes", str(bits)), variables)
    report = Report(done.stderr.decode())
    assert done.returncode == 0, report.text
    report.check_renderer(renderer)

    rows = [tuple(map(int, line.split())) for line in done.stdout.splitlines()]
    assert len(rows) == 12
    assert all(covered > 10000 for _, _, covered, _, _ in rows), rows
    assert [row for row in rows if any(row[3:])] == []
    return report


def test_llvmpipe_passes_this_test():
    check_passes("llvmpipe", 32)


@pytest.mark.parametrize("bits", [16, 32])
def test_the_chips_passes_and_softpipes_meet(chip, bits):
    report = check_passes(chip.name, bits)
    assert report.by_chip and report.fallbacks, report.text


@pytest.mark.parametrize("lod", ["polygon", "scanline", "hardware", "software"])
def test_passes_meet_with_other_strategies(chip, lod):
    check_passes(chip.name, 16, mipless_lod=lod)
