# SPDX-License-Identifier: MIT
"""The Radeons' DVI socket, under mipless and under Linux's own driver."""

import pytest

from rig.display import check_console
from rig.guest import boot
from rig.video_bios import radeon_bios, sockets, tmds_tuning

THOROUGH = pytest.mark.thorough
RV200 = 0x5157


@pytest.mark.parametrize("driver", ["mipless", pytest.param("radeon", marks=THOROUGH)])
@pytest.mark.parametrize(
    "spec",
    [
        "r200:monitor=dvi",
        "r100:variant=rv200:monitor=adapter",
        pytest.param("r200:monitor=adapter", marks=THOROUGH),
        pytest.param("r200:variant=rv250:monitor=dvi", marks=THOROUGH),
    ],
)
def test_a_monitor_on_dvi_shows_the_console_in_its_own_mode(spec, driver):
    with boot(f"{spec}:memory=8", modules=["radeon"] if driver == "radeon" else []) as guest:
        guest.run(f"modprobe {driver}")
        assert len(guest.get("/sys/class/drm/card0-DVI-I-1/edid")) == 128
        check_console(guest)
        assert guest.machine.screen().width == 800
        guest.run("echo 4 >/sys/class/graphics/fb0/blank")
        assert guest.machine.screen() is None


def test_two_monitors_get_only_the_modes_that_both_can_follow():
    """The CRT lists modes of up to 75 Hz, and the panel's range ends at 62."""
    with boot("r100:memory=8:monitor=both") as guest:
        listing = guest.run("modprobe mipless; modetest -M mipless -c").text
        rates = {round(float(line.split()[2])) for line in listing.splitlines() if "  #" in line}
        assert max(rates) == 60
        check_console(guest)


@pytest.mark.parametrize(
    ("tuning", "lit"),
    [
        (((30000, 0), (50000, 0xA1B), (200000, 0)), True),
        pytest.param(((50000, 0), (200000, 0xA1B)), False, marks=THOROUGH),
    ],
)
def test_the_video_bios_names_the_socket_and_tunes_the_transmitter(tuning, lit):
    """The panel's mode has a clock of 40 MHz, and the model's transmitter needs some tuning."""
    rom = radeon_bios(RV200, changes={**sockets(0x2300, 0x4200), **tmds_tuning(*tuning)})
    with boot("r100:variant=rv200:memory=8:monitor=dvi", rom=rom) as guest:
        guest.run("modprobe mipless; test -e /sys/class/drm/card0-DVI-D-1")
        assert (guest.machine.screen() is not None) == lit
