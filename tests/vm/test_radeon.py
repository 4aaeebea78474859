# SPDX-License-Identifier: MIT
"""Linux's own radeon driver, on our models of the chips and with our library's streams."""

import json
import re

import pytest

from rig.display import check_console
from rig.guest import boot
from rig.host import BUILD

FILES = {"/usr/bin/through-radeon": BUILD / "i686/radeon/through-radeon"}
SCENES = ("mipmaps", "exact", "units", "cube", "volume")
FLAT, VOLUME, CUBE = range(3)


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(chip, marks=pytest.mark.xdist_group(f"linux-radeon-{chip}"))
        for chip in ("r100", "r200")
    ],
)
def linux(request):
    with boot(request.param, files=FILES, modules=["radeon"], driver=False) as guest:
        log = guest.run("modprobe radeon && dmesg").text
        yield guest, request.param, log


def relay(linux, *words):
    """The program's result, and what the kernel logged meanwhile."""
    guest, chip, _ = linux
    guest.run("dmesg -c >/dev/null")
    result = guest.run(f"through-radeon {chip}:memory=8 {' '.join(words)}", check=False)
    return result, guest.run("dmesg").text


def test_it_passes_its_ring_and_indirect_buffer_tests(linux):
    guest, chip, log = linux
    assert f"Loading {chip.upper()} Microcode" in log
    assert "ring test succeeded" in log
    assert "ib test succeeded" in log
    driver = guest.run("basename $(readlink /sys/class/drm/card0/device/driver)")
    assert driver.text.strip() == "radeon"


def test_it_shows_the_console_in_the_monitors_mode(linux):
    guest = linux[0]
    screen = guest.machine.screen()
    modes = guest.run("cat /sys/class/drm/card0-VGA-1/modes").text.split()
    assert len(guest.get("/sys/class/drm/card0-VGA-1/edid")) == 128
    assert f"{screen.width}x{screen.height}" == modes[0]
    assert screen.refresh_millihz == pytest.approx(60000, rel=0.02)
    check_console(guest)


@pytest.mark.parametrize("scene", SCENES)
def test_it_accepts_our_streams_and_draws_what_the_simulator_does(linux, scene):
    result, log = relay(linux, scene)
    assert result.status == 0, result.text + log
    counts = json.loads(result.stdout)
    assert counts["software_triangles"] == 0
    assert counts["lit"] > counts["pixels"] / 2
    assert counts["different"] <= counts["lit"] / 1000


@pytest.mark.parametrize("scene", SCENES)
def test_it_refuses_them_if_the_textures_are_too_small(linux, scene):
    result, log = relay(linux, scene, "short")
    assert "Linux's radeon refused the stream" in result.text
    assert "Texture of unit 0 needs" in log or "Cube texture offset greater" in log

    # Linux also says what it took the texture for. The R100's volumes are flat slices.
    kinds = {"cube": CUBE, "volume": VOLUME if linux[1] == "r200" else FLAT}
    assert int(re.search(r"coordinate type +(\d+)", log)[1]) == kinds.get(scene, FLAT)
    if scene == "mipmaps":
        assert re.search(r"num levels +6\b", log)


def test_it_refuses_a_write_to_the_ring(linux):
    result, log = relay(linux, "mipmaps", "ring")
    assert "Linux's radeon refused the stream" in result.text
    assert "Forbidden register 0x0700" in log
