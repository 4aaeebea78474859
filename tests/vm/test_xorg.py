# SPDX-License-Identifier: MIT
"""Xorg's modesetting driver, judged by the monitor's picture against X's own."""

import time

import numpy as np
import pytest

from rig.cards import CHIPS
from rig.desktop import desktop, dump
from rig.display import near
from rig.machine import SCREEN_SECONDS

BACKGROUND = (0, 128, 128)
LOGO = (255, 0, 0)
CASES = [
    (CHIPS[0], ""),
    pytest.param(CHIPS[0], "-depth 24", marks=pytest.mark.thorough),
    *(pytest.param(card, "", marks=pytest.mark.thorough) for card in CHIPS[1:]),
]


def check_screen(guest, left, top):
    """The programs draw in their own time, so this waits for the logo to be at left, top."""

    def is_right(screen, meant):
        rows, columns = np.nonzero(near(screen, LOGO))
        logo = len(rows) > 2000 and 0 <= columns.min() - left < 8 and 0 <= rows.min() - top < 40
        windows = 0.5 < near(screen, BACKGROUND).mean() < 0.95
        return logo and windows and screen.size == meant.size and near(screen, meant).all()

    deadline = time.monotonic() + 4 * SCREEN_SECONDS
    while not is_right(screen := guest.machine.screenshot(), dump(guest)):
        assert time.monotonic() < deadline, "the monitor never showed what X drew"
    return screen


@pytest.mark.parametrize(("card", "arguments"), CASES, ids=str)
def test_a_desktop_shows_and_follows_changes(tmp_path, card, arguments):
    with desktop(card.spec, arguments) as guest:
        assert "modeset(0): Output VGA-1 connected" in guest.run("cat Xorg.log").text
        guest.run("""
            export DISPLAY=:0
            xsetroot -solid '#008080'
            twm &
            xcalc -geometry +380+60 &
            xlogo -fg red -geometry 160x160+40+40 &""")
        check_screen(guest, 40, 40).save(tmp_path / "desktop.png")

        guest.run("DISPLAY=:0 xdotool search --class xlogo windowmove 300 200")
        check_screen(guest, 300, 200)

        size = "800x600" if guest.machine.screen().width == 640 else "640x480"
        guest.run(f"DISPLAY=:0 xrandr --output VGA-1 --mode {size}")
        assert "{}x{}".format(*check_screen(guest, 300, 200).size) == size
