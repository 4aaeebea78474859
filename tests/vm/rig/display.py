# SPDX-License-Identifier: MIT
"""Puts the console or modetest on a guest's screen, and judges what the monitor shows."""

import re
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .guest import COLOUR_TOLERANCE, Guest
from .show import holding


def near(picture: Image.Image, expected: Any) -> NDArray[np.bool_]:
    """Which pixels show a colour, or another picture, as well as five bits can."""
    difference = np.abs(np.asarray(picture, np.int16) - np.asarray(expected, np.int16))
    close = difference <= COLOUR_TOLERANCE
    return np.asarray(close[..., 0] & close[..., 1] & close[..., 2])


def check_console(guest: Guest) -> None:
    """Red text on a blue screen appears in the top left corner, and nowhere else."""

    def shows_text(picture: Image.Image) -> bool:
        blue, red = near(picture, (0, 0, 170)), near(picture, (170, 0, 0))
        rows, columns = np.nonzero(red)
        text = len(rows) > 100 and rows.max() < 16 and columns.max() < 56
        return bool(text and blue.mean() > 0.95)

    # A busy host makes the kernel remark on its timers, which must stay off the screen.
    guest.run(r"dmesg -n 1; printf '\033[?25l\033[31;44m\033[2J\033[Hmipless' >/dev/tty1")
    guest.machine.wait_for_screen(shows_text, "the console's text")
    guest.run(r"printf '\033[0m\033[2J' >/dev/tty1")
    guest.machine.wait_for_screen(lambda seen: bool(near(seen, 0).all()), "an empty console")
    # The rig could see no oops or warning meanwhile. They are bits 7 and 9 of the taint mask.
    tainted = guest.run("dmesg -n 5; cat /proc/sys/kernel/tainted").text
    assert not int(tainted) & 0x280, guest.run("dmesg").text


def flipping(guest: Guest, listing: str, mode: str) -> AbstractContextManager[None]:
    """Keep modetest flipping on the listed connector. It prints the rate after every 60 flips."""
    (connector,) = re.findall(r"^(\d+)\s+\d+\s+connected", listing, re.MULTILINE)
    return holding(guest, f"modetest -M mipless -v -s {connector}:{mode}", "^freq", enter=True)
