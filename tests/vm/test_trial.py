# SPDX-License-Identifier: MIT
"""On a board whose DMA or interrupt does not work, the module finds that out and draws anyway."""

import pytest

from rig.cards import CHIPS
from rig.guest import boot
from rig.initramfs import TOOL
from rig.video_bios import bios_for


def cases(quick_cards):
    """Quick runs break one thing at a time, and only one that the chip uses."""
    for card in CHIPS:
        used = {"dma": card.dma, "irq": card.interrupt}
        for broken in (["dma"], ["irq"], ["dma", "irq"]):
            quick = card in quick_cards and len(broken) == 1 and used[broken[0]]
            spec = card.spec + "".join(f":{part}=broken" for part in broken)
            yield pytest.param(card, spec, id=spec, marks=() if quick else pytest.mark.thorough)


@pytest.mark.parametrize(("card", "spec"), cases(CHIPS))
def test_the_module_falls_back_and_says_so(card, spec):
    with boot(spec, rom=bios_for(spec)) as guest:
        log = guest.run("dmesg -c >/dev/null && modprobe mipless && dmesg").text
        lost_dma = card.dma and "dma=broken" in spec
        lost_irq = card.interrupt and "irq=broken" in spec
        assert log.count("DMA does not work") == lost_dma
        assert ("commands by DMA" in log) == (card.dma and not lost_dma)
        # Fed by the CPU, some chips raise nothing to try the interrupt with.
        if not (lost_dma and lost_irq):
            assert log.count("does not arrive") == lost_irq
            assert (", interrupts" in log) == (card.interrupt and not lost_irq)
        assert "trial job" not in log


@pytest.mark.parametrize(("card", "spec"), cases(CHIPS[:1]))
def test_the_selftest_passes(card, spec):
    with boot(spec, files={"/usr/bin/mipless": TOOL}, rom=bios_for(spec)) as guest:
        guest.run("modprobe mipless")
        assert guest.run("mipless selftest").text.endswith("mipless selftest: PASS\n")
        guest.run("grep -qx 'resets: 0' /sys/kernel/debug/dri/0/ring && rmmod mipless")
