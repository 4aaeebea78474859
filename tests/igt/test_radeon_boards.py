# SPDX-License-Identifier: MIT
"""What only the Radeons have: the claim option, firmware, and clocks from the video BIOS."""

import re
import struct

import pytest

from rig.guest import boot
from rig.initramfs import PROGRAMS

FILES = {"/usr/bin/mipless_submit": PROGRAMS / "igt/mipless_submit"}
DRIVER = "/sys/bus/pci/drivers/mipless"
CLAIM = "/sys/module/mipless/parameters/claim"
FIRST, SECOND, THIRD = (f"0000:00:0{slot}.0" for slot in (2, 3, 4))
UNLOAD = """
    for console in $(grep -l 'frame buffer' /sys/class/vtconsole/*/name); do
        echo 0 >$(dirname $console)/bind
    done
    rmmod mipless"""


def bound(guest):
    return re.findall(r"0000:\S+", guest.run(f"ls {DRIVER}").text)


def test_cards_are_taken_only_on_request():
    with boot("r100", "r200", "virge", options="") as guest:
        aliases = guest.run("strings $(find /lib/modules -name mipless.ko) | grep alias=pci").text
        assert "d00004742" in aliases
        assert not re.search("v00001002d0000(5...|4242|496.)", aliases)

        state = f"""
            cd /sys/bus/pci/devices
            cat {FIRST}/enable {FIRST}/config {SECOND}/enable {SECOND}/config | md5sum"""
        before = guest.run(state).text
        guest.run("modprobe mipless")
        assert bound(guest) == [THIRD]
        assert guest.run(state).text == before
        assert guest.run(f"dmesg | grep -c 'left alone, as claim={FIRST}'").text == "1\n"
        assert guest.run(f"echo {FIRST} >{DRIVER}/bind", check=False).status

        for wrong in ("yes", "allx", "00:03", "00:03.0x", "00:20.0", "00:03.8", "all,1"):
            assert guest.run(f"echo {wrong} >{CLAIM}", check=False).status, wrong
        assert "claim takes PCI addresses" in guest.run("dmesg").text

        guest.run(f"echo 0001:00:02.0,00:03.0 >{CLAIM}; echo {SECOND} >{DRIVER}/bind")
        assert guest.run(f"echo {FIRST} >{DRIVER}/bind", check=False).status
        assert bound(guest) == [SECOND, THIRD]

        guest.run(f"{UNLOAD}; modprobe mipless claim={FIRST}")
        assert bound(guest) == [FIRST, THIRD]


def test_takes_a_card_from_linuxs_radeon():
    """The steps are the manual's."""
    with boot("r200", modules=["radeon"], options="", files=FILES) as guest:
        guest.run("modprobe radeon; modprobe mipless claim=00:02.0")
        assert bound(guest) == []
        guest.run(f"""
            set -e
            echo {FIRST} >/sys/bus/pci/drivers/radeon/unbind
            echo {FIRST} >{DRIVER}/bind
            mipless_submit --run-subtest depth""")


@pytest.mark.parametrize("chip", ["r100", "r200"])
def test_draws_without_good_firmware_and_says_so_once(chip):
    name = f"radeon/{chip.upper()}_cp.bin"
    with boot(f"{chip}:memory=8", firmware=False, files=FILES) as guest:
        for complaint in ("is missing", "has 4 bytes, not 2048"):
            guest.run("dmesg -c; modprobe mipless; mipless_submit --run-subtest long-stream")
            log = guest.run("dmesg").text
            lines = [line for line in log.splitlines() if "so commands go by PIO" in line]
            assert len(lines) == 1 and f"firmware {name} {complaint}" in lines[0]
            assert "commands by PIO" in log
            assert guest.machine.counter("dma-bytes") == 0
            guest.run(f"{UNLOAD}; mkdir -p /lib/firmware/radeon; echo bad >/lib/firmware/{name}")


def video_bios(crystal_khz):
    """Tables, and a far return for the PC's BIOS to call."""
    rom = bytearray(2048)
    struct.pack_into("<2sBB", rom, 0, b"\x55\xaa", len(rom) // 512, 0xCB)
    struct.pack_into("<H22x10s14xH", rom, 0x18, 0x80, b" 761295520", 0x100)
    struct.pack_into("<4sHH2xH", rom, 0x80, b"PCIR", 0x1002, 0x5144, 0x18)
    struct.pack_into("<H3xB", rom, 0x90, len(rom) // 512, 0x80)
    struct.pack_into("<H", rom, 0x130, 0x200)
    struct.pack_into("<HHII", rom, 0x20E, crystal_khz // 10, 12, 20000, 35000)
    rom[-1] = -sum(rom) % 256
    return rom


def test_believes_the_video_bios_about_the_crystal(tmp_path):
    """The model's is 27 MHz whatever the BIOS says, so the picture comes out slow."""
    (tmp_path / "rom").write_bytes(video_bios(29500))
    option = ["-global", f"mipless-card.romfile={tmp_path}/rom"]
    with boot("r100", options="claim=all", qemu_options=option) as guest:
        guest.run("modprobe mipless")
        hertz = float(re.search(r"#0 \S+ (\S+)", guest.run("modetest -M mipless -c").text)[1])
        measured = guest.machine.screen().refresh_millihz / 1000
        assert measured == pytest.approx(hertz * 27000 / 29500, rel=0.005)
