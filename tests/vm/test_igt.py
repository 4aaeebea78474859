# SPDX-License-Identifier: MIT
"""Every subtest of every igt program, in a guest."""

import pytest

from rig.cards import IGT_CARDS
from rig.host import ROOT, run
from rig.initramfs import PROGRAMS
from rig.sysroot import sysroot

NAMES = sorted(source.stem for source in (ROOT / "tests/igt").glob("mipless_*.c"))
FILES = {f"/usr/bin/{name}": PROGRAMS / "igt" / name for name in NAMES}


def subtests():
    """Listing them opens no device, so the host can do it."""
    libraries = [sysroot() / folder / "i386-linux-gnu" for folder in ("lib", "usr/lib")]
    loader = (libraries[0] / "ld-linux.so.2", "--library-path", ":".join(map(str, libraries)))
    assert NAMES
    for name in NAMES:
        listed = run(*loader, PROGRAMS / "igt" / name, "--list-subtests").split()
        assert listed, f"{name} has no subtests"
        yield from (pytest.param(name, subtest, id=f"{name}/{subtest}") for subtest in listed)


@pytest.mark.parametrize(("program", "subtest"), list(subtests()))
@pytest.mark.parametrize("card", IGT_CARDS, ids=str, scope="module")
def test_igt(shared_guest, card, program, subtest):
    # Two cards, to share buffers between. A skip has exit status 77, so it fails here.
    guest = shared_guest(card.spec, card.spec, files=FILES)
    result = guest.run(f"{program} --run-subtest {subtest}")
    assert f"Subtest {subtest}: SUCCESS" in result.text
