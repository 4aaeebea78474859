# SPDX-License-Identifier: MIT
"""A relative of our chips gets one line in the log, and nothing else."""

from rig.guest import boot
from rig.host import run
from rig.kernel import Kernel

RELATIVES = {
    "virge:pci_device=8c01": "S3 ViRGE/MX (5333:8c01) is not driven, as the driver cannot run its",
    "voodoo:pci_device=0002": "3dfx Voodoo2 (121a:0002) is not driven, as its memory layout",
    "r100:pci_device=7835": "ATI Radeon IGP (1002:7835) is not driven, as its video memory",
}
STRANGER = "g100:pci_device=ffff"


def test_a_known_card_that_is_not_driven_is_told_why():
    with boot(*RELATIVES, STRANGER, options="claim=all") as guest:
        log = guest.run("dmesg -c >/dev/null && modprobe mipless && dmesg").text
        assert log.count("is not driven") == len(RELATIVES)
        assert [log.count(line) for line in RELATIVES.values()] == [1] * len(RELATIVES)
        assert "0000:" not in guest.run("ls /sys/bus/pci/drivers/mipless").text

    aliases = run("modinfo", "--field=alias", Kernel().module)
    assert "d00005631" in aliases
    assert not [spec for spec in RELATIVES if f"d0000{spec[-4:].upper()}" in aliases]
