# SPDX-License-Identifier: MIT
"""The game through Mesa, the winsys, the module and KMS."""

import pytest
from gauge.chips import chip_of
from opengl import game, guest

from rig.cards import CHIPS

# The Voodoo's frame is converted from 16 bits. The Rage Pro's is not, and has an ATI id.
USUAL = ("voodoo", "ragepro")
CARDS = [pytest.param(c, marks=() if c.spec in USUAL else pytest.mark.thorough) for c in CHIPS]


@pytest.mark.parametrize("card", CARDS, ids=str)
def test_neverball_on_the_screen(card):
    with guest.booted(card.spec) as machine:
        played = guest.play(machine, chip_of(card.spec))
    played.report.check_renderer(card.spec)
    assert "simulated" not in played.report.text
    assert played.report.by_chip, played.report.text
    assert game.likeness(played.picture, chip_of(card.spec)) >= game.DECIBELS
