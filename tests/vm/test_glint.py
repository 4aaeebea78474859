# SPDX-License-Identifier: MIT
"""What only a card of two PCI functions, taken on request, has to get right."""

import re

import pytest

from rig.display import check_console, flipping, near
from rig.guest import boot

DEVICES = "/sys/bus/pci/devices"
ADDRESS_BIT = 1 << 17


def window(guest, function):
    """Where a function's first BAR really is."""
    return int(guest.run(f"od -An -tx4 -j16 -N4 {DEVICES}/{function}/config").text, 16) & ~15


def test_the_card_is_taken_on_request_and_its_delta_is_moved_and_put_back():
    with boot("glint500tx", "glint500tx:delta=off:dac=rgb525", options="") as guest:
        found = guest.run(f"cd {DEVICES}; grep -l 0x3d3d */vendor").text
        card, delta, other = re.findall(r"^(\S+)/vendor", found, re.MULTILINE)
        bound = "ls /sys/bus/pci/drivers/mipless"
        before = window(guest, delta)
        assert (window(guest, card) ^ before) & ADDRESS_BIT, "this Delta needs no move"

        guest.run("modprobe mipless")
        assert "0000:" not in guest.run(bound).text

        guest.run("rmmod mipless; modprobe mipless claim=all")
        assert re.findall(r"0000:\S+", guest.run(bound).text) == [card]
        assert re.search(rf"{other}.* is no RGB526", guest.run("dmesg").text)
        assert "delta: 1" in guest.run("cat /sys/kernel/debug/dri/0/ring").text
        assert not (window(guest, card) ^ window(guest, delta)) & ADDRESS_BIT
        check_console(guest)

        guest.run(f"echo {card} >/sys/bus/pci/drivers/mipless/unbind")
        assert window(guest, delta) == before
        assert "GLINT Delta" not in guest.run("cat /proc/iomem").text


@pytest.mark.parametrize(
    ("switches", "options"),
    [
        ("dac=rgb640:delta=off", ""),
        ("dac=tvp3030", ""),
        ("dac=tvp3026:board=firegl3000", "firegl3000=1"),
        pytest.param("dac=rgb640", "", marks=pytest.mark.thorough),
        pytest.param("board=firegl3000", "firegl3000=1", marks=pytest.mark.thorough),
    ],
)
def test_each_board_shows_both_depths(switches, options):
    with boot(f"glint500tx:{switches}") as guest:
        listing = guest.run(f"modprobe mipless {options}; modetest -M mipless -c").text
        hertz = float(re.search(r"800x600 ([\d.]+)", listing)[1])
        check_console(guest)
        assert guest.machine.screen().refresh_millihz == pytest.approx(59940, rel=0.01)

        # One of modetest's two buffers is this grey all over.
        with flipping(guest, listing, "800x600@XR24"):
            assert guest.machine.screen().refresh_millihz == pytest.approx(1000 * hertz, rel=0.01)
            guest.machine.wait_for_screen(lambda seen: near(seen, 119).all(), "grey")

        guest.run("echo 4 >/sys/class/graphics/fb0/blank")
        assert guest.machine.screen() is None
