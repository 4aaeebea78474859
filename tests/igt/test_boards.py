# SPDX-License-Identifier: MIT
"""Boards and monitors that the guests of the whole igt suite do not have."""

import re

from rig.guest import boot
from rig.initramfs import PROGRAMS

FILES = {f"/usr/bin/{name}": PROGRAMS / "igt" / name for name in ("mipless_kms", "mipless_submit")}


def test_closed_register_window_and_a_monitor_without_ddc():
    with boot("virge:mmio=off:ddc=off", files=FILES) as guest:
        guest.run("modprobe mipless")
        screen = guest.machine.screen()
        assert (screen.width, screen.height) == (640, 480)

        listing = guest.run("modetest -M mipless -c").text
        modes = re.findall(r"#\d+ (\d+x\d+) ([\d.]+)", listing)
        assert {"640x480", "800x600", "1024x768"} <= {size for size, _ in modes}
        assert max(float(hertz) for _, hertz in modes) < 61
        guest.run("mipless_submit --run-subtest rectangle")
        # With no range to go by, only the chip's own limits refuse a mode.
        guest.run("mipless_kms --run-subtest bad-modes,beyond-the-monitor")


def test_vx_shows_three_bytes_a_pixel():
    with boot("virge:variant=vx:memory=8", files=FILES) as guest:
        guest.run("modprobe mipless")
        assert "RG24" in guest.run("modetest -M mipless -p").text
        assert "size: 8388608" in guest.run("cat /sys/kernel/debug/dri/0/memory").text
        guest.run("mipless_kms --run-subtest formats")
