# SPDX-License-Identifier: MIT
"""The self-test image, booted by the BIOS."""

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
MEDIA = {
    "cd": lambda file: ["-drive", f"file={file},format=raw,media=cdrom"],
    "disk": lambda file: ["-drive", f"file={file},format=raw,if=ide"],
    "usb": lambda file: [
        *("-usb", "-device", "usb-storage,drive=stick"),
        *("-drive", f"file={file},format=raw,if=none,id=stick"),
    ],
}


def boot_image(folder, cards, medium, *options, memory=MEMORY):
    iso.build(folder / "image.iso", Kernel(), [FOR_EMULATION, *options])
    return closing(Machine(folder, cards, MEDIA[medium](folder / "image.iso"), memory=memory))


def verdict(machine):
    return machine.wait_for_console(r"^mipless image: (PASS|FAIL)", SECONDS)[1]


@pytest.mark.parametrize("card", CHIPS, ids=str)
def test_passes_from_cd_and_reports_on_screen(tmp_path, card):
    with boot_image(tmp_path, [card.spec], "cd", memory=card.ram) as machine:
        assert verdict(machine) == "PASS", machine.console()
        assert "mipless selftest: PASS" in machine.console()
        assert (machine.counter("dma-bytes") > 0) == card.dma
        lit_rows = np.asarray(machine.screenshot()).any(axis=(1, 2))
        assert lit_rows.sum() > 100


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
        assert machine.process.wait(SECONDS) == 0
        assert "Power down" in machine.console()
