# SPDX-License-Identifier: MIT
"""dma-bufs between OpenGL and another client of the card."""

import pytest
from opengl import guest
from opengl.drivers import Report

SEEN = {"theirs": "100", "theirs again": "010", "drawn for them": "001", "ours": "110"}


# The CPU can map the one's memory, and not the other's.
@pytest.mark.parametrize("card", ["ragepro", "voodoo"])
def test_each_side_sees_what_the_other_drew(card):
    with guest.booted(card) as machine:
        report = Report(machine.run("env MIPLESS_FALLBACKS=1 sharing").text)
    report.check_renderer(card)
    lines = dict(line.split(": ", 1) for line in report.text.splitlines())
    assert {name: lines.get(name) for name in SEEN} == SEEN, report.text
    assert report.by_chip, report.text
    assert list(report.fallbacks) == ["the target was imported"]
