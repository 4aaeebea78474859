# SPDX-License-Identifier: MIT
"""Every subtest of every igt program, in a guest."""

import json

import pytest

from rig.cards import IGT_CARDS
from rig.guest import COMMAND_SECONDS, boot
from rig.host import BUILD, ROOT, digest, locked
from rig.initramfs import PROGRAMS
from rig.video_bios import bios_for

NAMES = sorted(source.stem for source in (ROOT / "tests/igt").glob("mipless_*.c"))
FILES = {f"/usr/bin/{name}": PROGRAMS / "igt" / name for name in NAMES}
RELOAD_SECONDS = 1200
# These are slow, or test nothing of the chip's own.
ON_ONE_CARD = ("mipless_limits", "eight-clients", "repeated-hangs", "buffer-layouts")


def marks(name, test):
    if test == "hundred-reloads":
        return pytest.mark.thorough
    if name in ON_ONE_CARD or test in ON_ONE_CARD:
        return pytest.mark.one_card
    # Of the smallest cards, it is the memory that differs.
    return () if name == "mipless_evict" else pytest.mark.main_cards


def subtests():
    """Not every host runs i386 programs, so a guest lists them, once for each build."""
    listing = BUILD / "vm" / f"igt-{digest(*NAMES, *FILES.values())}.json"
    with locked(listing):
        if not listing.exists():
            with boot(files=FILES, driver=False) as guest:
                found = {name: guest.run(f"{name} --list-subtests").text.split() for name in NAMES}
            assert found and all(found.values()), found
            listing.write_text(json.dumps(found))
        found = json.loads(listing.read_text())
    return [
        pytest.param(name, test, id=f"{name}/{test}", marks=marks(name, test))
        for name in NAMES
        for test in found[name]
    ]


@pytest.mark.parametrize(("program", "subtest"), subtests())
@pytest.mark.parametrize("card", IGT_CARDS, ids=str, scope="module")
def test_igt(shared_guest, card, program, subtest):
    # Two cards, to share buffers between. A skip has exit status 77, so it fails here.
    count, seconds = (1, RELOAD_SECONDS) if subtest == "hundred-reloads" else (2, COMMAND_SECONDS)
    guest = shared_guest(*[card.spec] * count, files=FILES, rom=bios_for(card.spec))
    result = guest.run(f"{program} --run-subtest {subtest}", timeout=seconds)
    assert f"Subtest {subtest}: SUCCESS" in result.text
