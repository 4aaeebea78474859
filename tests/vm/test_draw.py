# SPDX-License-Identifier: MIT
"""The whole path, from the tool through the ioctl and the ring to the screen."""

import io
import json
import re

import numpy as np
import pytest
from PIL import Image

from rig.cards import CARDS
from rig.show import FILES, SCENE, assert_same_picture, show, simulate

RING = "/sys/kernel/debug/dri/0/ring"


def ring(guest):
    text = guest.run(f"cat {RING}").text
    return {name: int(value) for name, value in re.findall(r"^(\w+): (\d+)$", text, re.MULTILINE)}


@pytest.fixture(scope="module", params=CARDS, ids=str)
def card(request):
    return request.param


def reload(shared_guest, card, options=""):
    guest = shared_guest(card.spec, files=FILES)
    guest.run(f"rmmod mipless && modprobe mipless {options}")
    return guest


@pytest.mark.parametrize(
    "options",
    [
        "pio=0 poll=0",
        pytest.param("pio=1 poll=0", marks=pytest.mark.main_cards),
        pytest.param("pio=0 poll=1", marks=pytest.mark.main_cards),
        pytest.param("pio=1 poll=1", marks=pytest.mark.thorough),
    ],
)
def test_screen_shows_the_simulators_picture(shared_guest, card, options):
    guest = reload(shared_guest, card, options)
    before = {name: guest.machine.counter(name) for name in ("dma-bytes", "interrupts")}
    screen = show(guest, f"{SCENE} -o read.ppm --stats stats.json")
    fetched, interrupts = (guest.machine.counter(name) - count for name, count in before.items())

    assert_same_picture(screen, simulate(card.spec, SCENE))
    read_back = Image.open(io.BytesIO(guest.get("read.ppm"))).convert("RGB")
    assert np.array_equal(screen, read_back)

    stats = json.loads(guest.get("stats.json"))
    assert (stats["lod"], stats["software_triangles"]) == ("batch", 0)
    dma = card.dma and "pio=0" in options
    if dma:
        # The checker may drop a stream's few redundant words, but not its triangles.
        assert fetched > 0.9 * stats["command_bytes"] > 0
    else:
        assert fetched == 0
    if dma and card.interrupt and card.dma_interrupt and "poll=0" in options:
        # A picture is a few batches, and on a busy host each may end before the driver waits.
        guest.run(f"""
            set -e
            while grep -qx 'irqs: 0' {RING}; do mipless render {SCENE} -o a.ppm; done""")
    counts = ring(guest)
    assert counts["resets"] == 0
    if card.interrupt and "poll=0" in options:
        assert interrupts > 0
        # Fed by the CPU, an engine that could interrupt often finishes before anyone waits.
        if dma or not card.pio_interrupt:
            assert (counts["irqs"] > 0) == (dma and card.dma_interrupt)
    else:
        assert interrupts == 0 and counts["irqs"] == 0


@pytest.mark.main_cards
def test_draws_when_the_interrupt_never_arrives(shared_guest, card):
    guest = reload(shared_guest, card)
    guest.machine.set("lose_irq=1")
    screen = show(guest, SCENE)
    guest.machine.set("lose_irq=0")
    assert_same_picture(screen, simulate(card.spec, SCENE))
    assert ring(guest)["resets"] == 0


@pytest.mark.one_card
def test_a_client_past_its_memory_limit_is_told_which_option_sets_it(shared_guest, card):
    guest = reload(shared_guest, card, "client_mb=1")
    result = guest.run(f"mipless render {SCENE} -o a.ppm", check=False)
    reload(shared_guest, card)
    assert result.status == 1 and "client_mb" in result.text, result.text
