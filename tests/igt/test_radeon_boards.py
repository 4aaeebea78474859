# SPDX-License-Identifier: MIT
"""What only the Radeons have: the claim option, firmware, sockets, and the video BIOS."""

import re

import pytest

from rig import show
from rig.guest import boot
from rig.initramfs import PROGRAMS
from rig.video_bios import HEADER, SIZE, detected_memory, memory_list, pll_input, radeon_bios

FILES = {"/usr/bin/mipless_submit": PROGRAMS / "igt/mipless_submit"}
DRIVER = "/sys/bus/pci/drivers/mipless"
CLAIM = "/sys/module/mipless/parameters/claim"
FIRST, SECOND, THIRD = (f"0000:00:0{slot}.0" for slot in (2, 3, 4))
R100, R200 = 0x5144, 0x514C
THOROUGH = pytest.mark.thorough
DRAW = "mipless_submit --run-subtest depth"
SUSPEND = "echo deep >/sys/power/mem_sleep && echo mem >/sys/power/state"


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

        guest.run(f"rmmod mipless; modprobe mipless claim={FIRST}")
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
            guest.run("rmmod mipless")
            guest.put(f"/lib/firmware/{name}", b"bad\n")


def test_believes_the_video_bios_about_the_crystal():
    """The model's is 27 MHz whatever the BIOS says, so the picture comes out slow."""
    with boot("r100", rom=radeon_bios(R100, 29500), cold=True) as guest:
        guest.run("modprobe mipless")
        hertz = float(re.search(r"#0 \S+ (\S+)", guest.run("modetest -M mipless -c").text)[1])
        measured = guest.machine.screen().refresh_millihz / 1000
        assert measured == pytest.approx(hertz * 27000 / 29500, rel=0.005)


def test_linuxs_radeon_reads_the_made_up_bios_as_ours_does():
    """It runs the same tables on resume, and the model draws only if they started its memory."""
    files = {"/usr/bin/through-radeon": PROGRAMS / "radeon/through-radeon"}
    with boot("r100", rom=radeon_bios(R100), modules=["radeon"], files=files) as guest:
        guest.run(f"modprobe radeon && {SUSPEND} && through-radeon r100:memory=8 mipmaps")


def cut_short(pointer):
    """The table at this pointer of the header starts in the last two bytes."""
    rom = bytearray(radeon_bios(R100))
    rom[HEADER + pointer : HEADER + pointer + 2] = (SIZE - 2).to_bytes(2, "little")
    rom[-2] = 0x12
    return bytes(rom)


@pytest.mark.parametrize(
    "rom",
    [
        pytest.param(b"", id="none"),
        pytest.param(cut_short(0x0C), id="registers", marks=pytest.mark.thorough),
        pytest.param(cut_short(0x46), id="clocks", marks=pytest.mark.thorough),
        pytest.param(cut_short(0x48), id="memory"),
    ],
)
def test_a_card_that_cannot_be_restarted_is_given_up(rom):
    with boot("r100:memory=8", rom=rom, files=FILES) as guest:
        log = guest.run(f"modprobe mipless && {SUSPEND} && dmesg").text
        assert "no video BIOS's tables restart the card" in log
        guest.run(SUSPEND)
        guest.run("! test -e /dev/dri/renderD128 && rmmod mipless")


@pytest.mark.parametrize(
    ("spec", "rom"),
    [
        # The first entry has the wrong mapping, and the second is more than there is.
        pytest.param(
            "r100",
            radeon_bios(R100, changes=memory_list(0, 16, 0x29, 8, 0x2E, 4, 0x2E)),
            id="tried",
        ),
        pytest.param("r200", radeon_bios(R200, changes=memory_list(1, 4, 0x25)), id="listed"),
        pytest.param(
            "r100",
            radeon_bios(R100, changes=detected_memory(0x2E00, 8)),
            id="detected",
            marks=THOROUGH,
        ),
    ],
)
def test_starts_a_card_that_no_bios_has_started(spec, rom):
    with boot(f"{spec}:memory=8:bios=off", rom=rom, files=FILES) as guest:
        log = guest.run(f"modprobe mipless && {DRAW} && dmesg").text
        assert "started the card from its video BIOS's tables, which find 8 MiB" in log


def test_refuses_such_a_card_if_it_has_no_tables():
    with boot("r200:memory=8:bios=off") as guest:
        assert "no video BIOS's tables start the card" in guest.run("modprobe mipless; dmesg").text
        assert bound(guest) == []


def test_resumes_a_card_that_hides_its_loss_of_power_and_is_never_idle():
    spec = "r100:memory=8:size=kept:controller=busy"
    with boot(spec, rom=radeon_bios(R100), files=FILES) as guest:
        log = guest.run(f"modprobe mipless && {SUSPEND} && {DRAW} && dmesg").text
        assert "the memory controller stays busy" in log


def test_believes_the_video_bios_about_the_plls_input():
    """Steps of 13.5 MHz cannot make 40 MHz, which the monitor prefers, but do make 108."""
    with boot("r100:memory=8", rom=radeon_bios(R100, changes=pll_input(13500, 13500))) as guest:
        listing = guest.run("modprobe mipless; modetest -M mipless -c").text
        assert " 108000 " in listing and " 40000 " not in listing


def test_waits_before_a_new_scissor():
    """Dithered mipmaps take a scissor for each row. The model hangs on one with no wait."""
    scene = f"{show.MODELS / show.DUCK} --lod exact --mip dither --size 64x48"
    with boot("r200:memory=8:scissor=hangs", files=show.FILES) as guest:
        for options in ("", "pio=1"):
            guest.run(f"modprobe mipless {options}; mipless render {scene} -o rows.ppm")
            assert "resetting the engine" not in guest.run("rmmod mipless; dmesg").text


@pytest.mark.parametrize("spec", ["r200:memory=8", "glint500tx"])
def test_a_batch_is_ready_before_the_chip_has_finished_the_last(spec):
    """The driver asks the card after each copy. The stream has many batches."""
    with boot(spec, files=FILES) as guest:
        guest.run("modprobe mipless && mipless_submit --run-subtest long-stream")
        ring = guest.run("cat /sys/kernel/debug/dri/0/ring").text
        assert int(re.search(r"filled_ahead: (\d+)", ring)[1]) > 0
