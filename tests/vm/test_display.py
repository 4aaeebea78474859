# SPDX-License-Identifier: MIT
"""The display, judged by QEMU's screenshots: modetest, the console and Linux's own driver."""

import itertools
import re
from contextlib import AbstractContextManager

import numpy as np
import pytest

from rig.cards import CARDS, CHIPS
from rig.guest import COLOUR_TOLERANCE, Guest, boot
from rig.show import holding

# The upper two thirds of modetest's first picture. It flips between that and bytes of 0x77.
BARS = 192 * np.array([(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0), (0, 0, 1)])
PLAIN = {"XR15": (239, 222, 189), "RG16": (115, 239, 189), "XR24": (119, 119, 119)}


def near(picture, expected):
    difference = np.abs(np.asarray(picture, np.int16) - np.asarray(expected, np.int16))
    close = difference <= COLOUR_TOLERANCE
    return close[..., 0] & close[..., 1] & close[..., 2]


def shows_bars(picture):
    width, height = picture.size
    upper = near(picture, BARS[np.arange(width) * 7 // width])
    # The edge between the bands shows that rows are where they belong.
    return upper[: height * 6 // 9].all() and not upper[height * 6 // 9].any()


def check_console(guest):
    """Red text on a blue screen appears in the top left corner, and nowhere else."""

    def shows_text(picture):
        blue, red = near(picture, (0, 0, 170)), near(picture, (170, 0, 0))
        rows, columns = np.nonzero(red)
        return blue.mean() > 0.95 and len(rows) > 100 and rows.max() < 16 and columns.max() < 56

    # A busy host makes the kernel remark on its timers, which must stay off the screen.
    guest.run(r"dmesg -n 1; printf '\033[?25l\033[31;44m\033[2J\033[Hmipless' >/dev/tty1")
    guest.machine.wait_for_screen(shows_text, "the console's text")
    guest.run(r"printf '\033[0m\033[2J' >/dev/tty1")
    guest.machine.wait_for_screen(lambda picture: near(picture, 0).all(), "an empty console")
    # The rig could see no oops or warning meanwhile. They are bits 7 and 9 of the taint mask.
    tainted = guest.run("dmesg -n 5; cat /proc/sys/kernel/tainted").text
    assert not int(tainted) & 0x280, guest.run("dmesg").text


def flipping(guest: Guest, listing: str, mode: str) -> AbstractContextManager[None]:
    """Keep modetest flipping on the listed connector. It prints the rate after every 60 flips."""
    (connector,) = re.findall(r"^(\d+)\s+\d+\s+connected", listing, re.MULTILINE)
    return holding(guest, f"modetest -M mipless -v -s {connector}:{mode}", "^freq", enter=True)


def check_mode(guest, size, fourcc):
    listing = guest.run("modetest -M mipless -c").text
    hertz = float(re.search(rf"#\d+ {size} ([\d.]+)", listing)[1])

    with flipping(guest, listing, f"{size}@{fourcc}"):
        screen = guest.machine.screen()
        assert f"{screen.width}x{screen.height}" == size
        assert screen.refresh_millihz / 1000 == pytest.approx(hertz, rel=0.01)
        guest.machine.wait_for_screen(shows_bars, "colour bars")
        guest.machine.wait_for_screen(
            lambda picture: near(picture, PLAIN[fourcc]).all(), "a plain colour"
        )
        guest.machine.wait_for_screen(shows_bars, "colour bars again")


def modes(card):
    """Each size and each format once on a chip's main card, and the largest mode on the others."""
    pairs = list(zip(card.sizes, card.formats, strict=True))
    usual = pairs if card in CHIPS else pairs[-1:]
    for mode in itertools.product(card.sizes, card.formats):
        yield pytest.param(card, *mode, marks=() if mode in usual else pytest.mark.thorough)


@pytest.mark.parametrize(
    ("card", "size", "fourcc"), [mode for card in CARDS for mode in modes(card)], ids=str
)
def test_modetest_sets_a_mode_and_the_console_returns(shared_guest, card, size, fourcc):
    guest = shared_guest(card.spec)
    check_mode(guest, size, fourcc)
    assert "mipless" in guest.run("cat /proc/fb").text
    check_console(guest)


@pytest.mark.parametrize(
    "owned",
    [pytest.param(c, marks=() if c in CHIPS else pytest.mark.thorough) for c in CARDS if c.fbdev],
    ids=str,
)
def test_linux_fbdev_drives_the_model_until_we_take_over(owned):
    fbdev = owned.fbdev
    module = fbdev.module or fbdev.driver
    with boot(owned.spec, modules=[module]) as guest:
        driver = "basename $(readlink /sys/class/graphics/fb0/device/driver)"
        guest.run(f"modprobe {module} {fbdev.options}")
        assert guest.run(driver).text.strip() == fbdev.driver
        screen = guest.machine.screen()
        assert (screen.width, screen.height) == (800, 600)
        assert screen.refresh_millihz == pytest.approx(60000, rel=0.02)
        check_console(guest)

        if owned.fbdev.held_by_console:
            name = "$(grep -l 'frame buffer' /sys/class/vtconsole/*/name)"
            guest.run(f"echo 0 >$(dirname {name})/bind")
        guest.run(f"""
            card=$(basename $(readlink /sys/class/graphics/fb0/device))
            echo $card >/sys/bus/pci/drivers/{fbdev.driver}/unbind
            modprobe mipless""")
        assert guest.run(driver).text.strip() == "mipless"
        check_console(guest)
