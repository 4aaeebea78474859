# SPDX-License-Identifier: MIT
"""An unmodified game on each simulated chip."""

from gauge import measures
from opengl import game

pytest_plugins = ["gauge.fixtures"]


def test_neverball(chip, record_property):
    played = game.play(chip.name)
    percent, pictures = played.report.chip_percent, (played.picture, game.reference())
    record_property(
        "OpenGL",
        f"{chip} neverball: {measures.psnr(*pictures):.1f} dB, {percent:.1f}% drawn by the chip",
    )
    assert game.likeness(played.picture, chip) >= game.DECIBELS
    assert percent >= game.PERCENT, played.report.text
