# SPDX-License-Identifier: MIT
"""What only the Rages have to get right."""

from typing import NamedTuple

import pytest

from rig.display import check_console
from rig.guest import boot
from rig.initramfs import PROGRAMS

FILES = {"/usr/bin/metered": PROGRAMS / "mach64/metered"}
# Time goes by the guest's instructions, 250 million a second, whatever the host's load.
OWN_CLOCK = ("-icount", "shift=2,sleep=off")
FLIPS = 40


class Meter(NamedTuple):
    busy_us: int
    idle_us: int
    starts: int
    flips: int
    torn_flips: int


def metered(guest, subtest):
    guest.machine.set("meter=reset")
    guest.run(f"metered --run-subtest {subtest}")
    config = "/sys/bus/pci/drivers/mipless/0000:*/config"
    words = guest.run(f"od -An -v -tu4 -j224 -N{4 * len(Meter._fields)} {config}").text
    return Meter(*map(int, words.split()))


@pytest.fixture(scope="module")
def timed():
    with boot("ragepro", files=FILES, qemu_options=OWN_CLOCK) as guest:
        guest.run("modprobe mipless")
        yield guest


@pytest.mark.xdist_group("mach64-timed")
@pytest.mark.parametrize(("jobs", "count"), [("full-jobs", 80), ("short-jobs", 320)])
def test_the_engine_is_idle_for_at_most_a_tenth_of_a_run(timed, jobs, count):
    meter = metered(timed, jobs)
    idle = meter.idle_us / (meter.idle_us + meter.busy_us)
    print(f"{jobs}: idle for {idle:.1%}, {meter}")
    assert idle <= 0.1
    # A job takes at least four buffers. Those after the first join a list that is running.
    assert count <= meter.starts < 2 * count


@pytest.mark.xdist_group("mach64-timed")
@pytest.mark.parametrize("poll", [0, 1])
def test_flips_are_written_in_vertical_blank(timed, poll):
    timed.run(f"rmmod mipless && modprobe mipless poll={poll}")
    meter = metered(timed, "flips")
    assert meter.flips >= FLIPS and meter.torn_flips == 0


def test_the_monitor_is_found_on_either_pair_of_pins():
    cards = ("ragepro", "ragepro:variant=gq:sda=12", "rage2c:pin=off", "rage2c:sda=0")
    with boot(*cards, "ragepro:ddc=off") as guest:
        guest.run("modprobe mipless")
        sizes = guest.run(
            "for c in /sys/class/drm/card*-VGA-*; do echo detect >$c/status; wc -c <$c/edid; done"
        )
        assert sizes.text.split() == ["128"] * 4 + ["0"]


@pytest.mark.parametrize("card", ["rage2c:ext_vpll=on", "ragepro:variant=xl:crystal=29:panel=on"])
def test_the_vga_mode_returns_when_the_module_goes(card):
    with boot(f"{card}:memory=3:console=text") as guest:
        before = guest.machine.screen(), guest.machine.screenshot().tobytes()
        guest.run("modprobe mipless")
        check_console(guest)
        assert f"size: {3 << 20}" in guest.run("cat /sys/kernel/debug/dri/0/memory").text
        guest.run("rmmod mipless")
        assert (guest.machine.screen(), guest.machine.screenshot().tobytes()) == before
