# SPDX-License-Identifier: MIT
"""The display, judged by QEMU's screenshots: modetest, the console and Linux's own driver."""

import itertools
import re

import numpy as np
import pytest

from rig.cards import CARDS, CHIPS
from rig.display import check_console, flipping, near
from rig.guest import boot

# The upper two thirds of modetest's first picture. It flips between that and bytes of 0x77.
BARS = 192 * np.array([(1, 1, 1), (1, 1, 0), (0, 1, 1), (0, 1, 0), (1, 0, 1), (1, 0, 0), (0, 0, 1)])
PLAIN = {"XR15": (239, 222, 189), "RG16": (115, 239, 189), "XR24": (119, 119, 119)}


def shows_bars(picture):
    width, height = picture.size
    upper = near(picture, BARS[np.arange(width) * 7 // width])
    # The edge between the bands shows that rows are where they belong.
    return upper[: height * 6 // 9].all() and not upper[height * 6 // 9].any()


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
