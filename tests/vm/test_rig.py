# SPDX-License-Identifier: MIT
"""The rig itself: it must notice what it promises to notice."""

import random

import pytest

from rig.guest import boot
from rig.host import RigError


def test_commands_files_switches_and_time_limit():
    with boot("virge", "virge:variant=vx", driver=False) as guest:
        assert "Pentium II" in guest.run("cat /proc/cpuinfo").text
        assert guest.run("ls /sys/class/net").text.split() == ["lo"]
        devices = guest.run("cat /sys/bus/pci/devices/*/device").text.split()
        assert {"0x5631", "0x883d"} <= set(devices)

        result = guest.run("echo out; echo err >&2; exit 3", check=False)
        assert (result.status, result.stdout, result.stderr) == (3, b"out\n", b"err\n")
        with pytest.raises(RigError, match="exit status 1"):
            guest.run("false")

        for data in (b"", random.Random(1).randbytes(1 << 20)):
            guest.put("/tmp/a folder/file", data)
            assert guest.get("/tmp/a folder/file") == data

        guest.run("rig-set lose_irq=1 && rig-set lose_irq=1 1")
        with pytest.raises(RigError, match="has no switch 'colour=red'"):
            guest.run("rig-set colour=red")
        guest.run("rig-set see=dark")
        with pytest.raises(RigError, match="no video signal"):
            guest.machine.screenshot()

        with pytest.raises(RigError, match="no answer in 1 s"):
            guest.run("sleep 1000", timeout=1)


def test_a_resumed_guest_has_its_cards_as_the_bios_leaves_them():
    def cards(cold):
        """Their slots, ids, decoding and sizes of regions."""
        with boot("virge", "g100", "voodoo", driver=False, cold=cold) as guest:
            return guest.run("""
                cd /sys/bus/pci/devices
                for card in *:0[2-9].*; do
                    echo $card $(cat $card/device) $(od -An -j4 -N1 -tx1 $card/config)
                    stat -c '%n %s' $card/resource[0-5]
                done""").text

    resumed = cards(cold=False)
    assert "0x5631 03" in resumed
    assert resumed == cards(cold=True)


@pytest.mark.parametrize("firmware", [True, False])
def test_module_options_and_firmware(firmware):
    with boot(options="hang_ms=1234", firmware=firmware) as guest:
        guest.run("modprobe mipless pio=1")
        values = guest.run("cd /sys/module/mipless/parameters && cat hang_ms pio")
        assert values.text.split() == ["1234", "Y"]
        found = guest.run("ls /lib/firmware/radeon", check=False).stdout.split()
        assert found == ([b"R100_cp.bin", b"R200_cp.bin"] if firmware else [])


def test_a_kernel_panic_fails():
    with pytest.raises(RigError, match="kernel warned"), boot(driver=False) as guest:
        guest.run("echo c >/proc/sysrq-trigger", check=False)


def test_a_model_fault_fails():
    with pytest.raises(RigError, match="model fault"), boot("virge", driver=False) as guest:
        # Nothing lies at this offset of the ViRGE's register window.
        guest.run("""
            card=$(dirname $(grep -l 0x5333 /sys/bus/pci/devices/*/vendor))
            read -r base rest <$card/resource
            devmem $((base + 0x100fff0)) 32 1""")


def test_a_bad_model_spec_is_explained():
    with pytest.raises(RigError, match="nosuchchip"), boot("nosuchchip", driver=False):
        pass
