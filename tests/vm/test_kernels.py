# SPDX-License-Identifier: MIT
"""The module on the 64-bit kernels, where the igt programs are 32-bit clients."""

import pytest

from rig.cards import CHIPS
from rig.guest import boot
from rig.initramfs import PROGRAMS
from rig.kernel import DEFAULT_FLAVOUR, FLAVOURS

KERNELS = [name for name in FLAVOURS if name != DEFAULT_FLAVOUR]
# Between them, these use every ioctl and everything in mipless_compat.h.
SUBTESTS = {
    "mipless_get_param": ("values",),
    "mipless_submit": ("depth", "bad-pointers"),
    "mipless_kms": ("dumb-xrgb8888-with-damage", "beyond-the-monitor", "off-and-back-to-console"),
    "mipless_limits": ("charged-until-freed",),
    "mipless_prime": (),
    "mipless_hang": ("wedged-engine", "killed-fences-signal-in-order"),
    "mipless_unload": ("unbind-while-busy", "suspend-and-resume", "fence-outlives-module"),
}
FILES = {f"/usr/bin/{name}": PROGRAMS / "igt" / name for name in SUBTESTS}
CARDS = [CHIPS[0], *(pytest.param(card, marks=pytest.mark.thorough) for card in CHIPS[1:])]


@pytest.mark.parametrize("card", CARDS, ids=str)
@pytest.mark.parametrize("kernel", KERNELS)
def test_32_bit_clients(kernel, card):
    with boot(card.spec, card.spec, files=FILES, kernel=kernel) as guest:
        assert guest.run("uname -m").text == "x86_64\n"
        guest.run("modprobe mipless")
        for program, subtests in SUBTESTS.items():
            for subtest in subtests or guest.run(f"{program} --list-subtests").text.split():
                result = guest.run(f"{program} --run-subtest {subtest}")
                assert f"Subtest {subtest}: SUCCESS" in result.text
