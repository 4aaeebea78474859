# SPDX-License-Identifier: MIT
"""An unmodified game on each simulated chip."""

from gauge import measures
from opengl import game

pytest_plugins = ["gauge.fixtures"]

# These blend in every way that the game does.
ON_CHIP = ("ragepro", "voodoo", "r100", "r200")


def test_neverball(chip, record_property):
    played = game.play(chip.name)
    percent, pictures = played.report.chip_percent, (played.picture, game.reference())
    record_property(
        "opengl",
        f"{chip} neverball: {measures.psnr(*pictures):.1f} dB, {percent:.1f}% drawn by the chip",
    )
    assert game.likeness(played.picture, chip) >= game.DECIBELS
    assert percent >= (game.PERCENT if chip.name in ON_CHIP else 50), played.report.text
