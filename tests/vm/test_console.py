# SPDX-License-Identifier: MIT
"""A card that was in text mode is in text mode again once the module is unloaded."""

import pytest

from rig.display import check_console
from rig.guest import boot

thorough = pytest.mark.thorough
CARDS = [
    "virge:console=text",
    pytest.param("virge:variant=vx:console=text", marks=thorough),
    pytest.param("virge:variant=dx:mmio=off:console=text", marks=thorough),
    pytest.param("virge:variant=gx2:console=text", marks=thorough),
    pytest.param("virge:variant=trio3d2x:console=text", marks=thorough),
    "g100:bios=on:console=text",
    "r100:variant=rv200:memory=8:monitor=dvi:console=text",
    pytest.param("r100:memory=8:console=text", marks=thorough),
    pytest.param("r200:memory=8:console=text", marks=thorough),
]


@pytest.mark.parametrize("spec", CARDS)
def test_unloading_brings_text_mode_back(spec):
    with boot(spec) as guest:
        before, screen = guest.machine.screenshot(), guest.machine.screen()
        assert before.size == (720, 400)
        assert len(before.getcolors()) > 8

        guest.run("modprobe mipless")
        check_console(guest)
        guest.run("rmmod mipless")
        assert guest.machine.screen() == screen
        guest.machine.wait_for_screen(lambda seen: seen.tobytes() == before.tobytes(), "the text")
