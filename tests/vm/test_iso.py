# SPDX-License-Identifier: MIT
"""The self-test image, booted by the BIOS."""

import re
from contextlib import closing

import numpy as np
import pytest

from rig import iso
from rig.cards import CHIPS
from rig.guest import FOR_EMULATION
from rig.host import RigError
from rig.kernel import Kernel
from rig.machine import Machine

SECONDS = 600
USB_SECONDS = 45
USB_TRIES = 6
MEMORY = 128
REPORT = (
    r"mipless \S+ self-test report",
    r"PCI \S+ (?!8086)\w{4}:\w{4} board \w{4}:\w{4} rev \w\w irq \d",
    r"memory: +\d+ KiB",
    r"quirks: +\w",
    r"eviction +ok",
    r"equal depth +two passes meet",
    r"\d+ of \d+ answers are the simulator's",
    r"Speed under QEMU",
    r"bus reads +[\d.]+ MB",
    r"bus writes +[\d.]+ MB",
    r"bus commands +[\d.]+ MB",
    r"fill rate +[\d.]+ million.*an emulator's",
    r"triangle rate +[\d.]+ thousand",
    r"refresh rate +[\d.]+ Hz",
    r"ring: .*jobs=[1-9]",
    r"mipless selftest: PASS",
    r"memory: .*evictions=[1-9]",
)
MEDIA = {
    "cd": lambda file: ["-drive", f"file={file},format=raw,media=cdrom"],
    "disk": lambda file: ["-drive", f"file={file},format=raw,if=ide"],
    "usb": lambda file: [
        *("-usb", "-device", "usb-storage,drive=stick"),
        *("-drive", f"file={file},format=raw,if=none,id=stick"),
    ],
}


def boot_image(folder, cards, medium, *options):
    iso.build(folder / "image.iso", Kernel(), [FOR_EMULATION, *options])
    return closing(Machine(folder, cards, MEDIA[medium](folder / "image.iso"), memory=MEMORY))


def verdict(machine):
    return machine.wait_for_console(r"^mipless image: (PASS|FAIL)", SECONDS)[1]


@pytest.mark.parametrize("card", CHIPS, ids=str)
def test_passes_from_cd_and_reports_on_screen(tmp_path, card):
    with boot_image(tmp_path, [card.spec], "cd") as machine:
        assert verdict(machine) == "PASS", machine.console()
        for line in REPORT:
            assert re.search(f"^{line}", machine.console(), re.MULTILINE), machine.console()
        assert (machine.counter("dma-bytes") > 0) == card.dma
        lit_rows = np.asarray(machine.screenshot()).any(axis=(1, 2))
        assert lit_rows.sum() > 100


@pytest.mark.thorough
def test_the_largest_card_and_a_second_one_fit_the_least_memory(tmp_path):
    with boot_image(tmp_path, ["r100:memory=32", "virge"], "cd") as machine:
        assert verdict(machine) == "PASS", machine.console()
        assert re.search(r"^memory: +32768 KiB", machine.console(), re.MULTILINE)
        assert len(re.findall(r"evictions=[1-9]", machine.console())) == 2


def test_loader_starts_from_usb(tmp_path):
    """The rest is as from a disk, but takes minutes at USB 1's speed."""
    # On a very busy host, reading the emulated stick through the BIOS can stall for good.
    for tries_left in reversed(range(USB_TRIES)):
        with boot_image(tmp_path, [], "usb") as machine:
            try:
                assert machine.wait_for_console("Loading /vmlinuz", USB_SECONDS)
                return
            except RigError:
                if not tries_left:
                    raise


def test_fails_from_disk_without_a_card_and_powers_off(tmp_path):
    with boot_image(tmp_path, [], "disk", "selftest=poweroff") as machine:
        assert verdict(machine) == "FAIL"
        assert "The driver has taken no card." in machine.console()
        assert machine.process.wait(SECONDS) == 0
        assert "Power down" in machine.console()
