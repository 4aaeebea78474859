# SPDX-License-Identifier: MIT
"""What only a card with fixed buffers and no VGA core has to get right."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from rig.display import check_console, flipping
from rig.guest import boot
from rig.show import FILES, SCENE, assert_same_picture, holding, simulate


def frame_counter(guest, name):
    text = guest.run("cat /sys/kernel/debug/dri/0/memory").text
    return int(re.search(rf"^{name}: (\d+)", text, re.MULTILINE)[1])


def render(guest, arguments):
    guest.run(f"mipless render {arguments} -o picture.ppm")
    return np.asarray(Image.open(io.BytesIO(guest.get("picture.ppm"))).convert("RGB"))


def test_a_virge_and_a_voodoo_draw_at_once():
    specs = ("virge", "voodoo:dac=ti:texture=4")
    with boot(*specs, files=FILES) as guest:
        guest.run("modprobe mipless")
        render = f"mipless render {SCENE} --show=3600 --device /dev/dri/card"
        both = f'sh -c \'{render}0 >a & {render}1 >b & trap "kill \\$(jobs -p)" TERM; '
        both += "until [ $(cat a b | grep -c ^on) = 2 ]; do sleep 0.1; done; echo both; wait; wait'"
        with holding(guest, both, "^both"):
            for card, spec in enumerate(specs):
                assert_same_picture(guest.machine.screenshot(card), simulate(spec, SCENE))


@pytest.mark.parametrize("strap", ["normal", "inverted"])
def test_unloading_gives_the_monitor_back_to_the_vga_card(strap):
    with boot(f"voodoo:switch={strap}") as guest:
        guest.run("rig-set shows=vga && modprobe mipless")
        check_console(guest)
        guest.run("rig-set shows=voodoo && ! rig-set shows=vga")
        guest.run("rmmod mipless && rig-set shows=vga")


@pytest.mark.parametrize(("switches", "clock"), [("start=hard", 50), ("speed=43:dac=att", 43)])
def test_a_slow_board_starts_and_draws(switches, clock):
    small = f"{SCENE} --size 160x120"
    with boot(f"voodoo:{switches}", files=FILES) as guest:
        guest.run("modprobe mipless")
        assert_same_picture(render(guest, small), simulate("voodoo", small))
        assert f"clock: {clock} MHz" in guest.run("cat /sys/kernel/debug/dri/0/ring").text


def test_flips_copy_nothing_and_a_tall_target_borrows_the_screen():
    spec = "voodoo:memory=2"
    with boot(spec, files=FILES) as guest:
        guest.run("modprobe mipless")
        listing = guest.run("modetest -M mipless -c").text
        with flipping(guest, listing, "640x480@RG16"):
            before = frame_counter(guest, "bytes_in")
            guest.run("until [ $(grep -c ^freq held.log) -gt 1 ]; do sleep 0.1; done")
            assert frame_counter(guest, "bytes_in") == before

        # Three buffers of 640x800 would not fit.
        tall = f"{SCENE} --size 320x800"
        assert_same_picture(render(guest, tall), simulate(spec, tall))
        check_console(guest)


def test_the_picture_outlives_a_reset_that_undoes_a_swap():
    def front(guest):
        ring = guest.run("cat /sys/kernel/debug/dri/0/ring").text
        return int(re.search(r"^status: (\w+)", ring, re.MULTILINE)[1], 16) >> 10 & 3

    with boot("voodoo", files=FILES) as guest:
        guest.run("modprobe mipless hang_ms=300")
        listing = guest.run("modetest -M mipless -c").text
        (connector,) = re.findall(r"^(\d+)\s+\d+\s+connected", listing, re.MULTILINE)

        # The console has this mode already, so setting it is one swap.
        bars = f"sh -c 'echo started; exec modetest -M mipless -s {connector}:640x480@RG16'"
        with holding(guest, bars, "^started", enter=True):
            guest.machine.wait_for_screen(lambda seen: np.mean(seen) > 64, "modetest's bars")
            before = guest.machine.screenshot()
            assert front(guest) == 1
            guest.run(f"rig-set hang=1 && ! mipless render {SCENE} --size 64x64 -o hung.ppm")
            assert front(guest) == 0
            assert guest.machine.screenshot().tobytes() == before.tobytes()


def test_only_the_windows_are_write_combined():
    """A Pentium II has no PAT, so its MTRRs tell."""

    def combined(guest):
        pattern = r"base=(\w+) .* size= *(\d+)MB.*write-combining"
        ranges = re.findall(pattern, guest.run("cat /proc/mtrr").text)
        return sorted((int(base, 16) >> 20 & 15, int(size)) for base, size in ranges)

    with boot("voodoo") as guest:
        guest.run("modprobe mipless")
        assert combined(guest) == [(4, 4), (8, 4)]
        guest.run("rmmod mipless")
        assert combined(guest) == []
