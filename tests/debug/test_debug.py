# SPDX-License-Identifier: MIT
"""The igt programs, and failing allocations, on a kernel that checks itself: make check-debug."""

import re
from contextlib import contextmanager

import pytest

from rig import debug_kernel
from rig.cards import CHIPS
from rig.guest import boot
from rig.host import ROOT
from rig.initramfs import PROGRAMS
from rig.video_bios import bios_for

NAMES = sorted(source.stem for source in (ROOT / "tests/igt").glob("mipless_*.c"))
FILES = {f"/usr/bin/{name}": PROGRAMS / "igt" / name for name in NAMES}
FILES["/usr/bin/mipless_faults"] = PROGRAMS / "debug/mipless_faults"
SECONDS = 1800
# These stop the engine on purpose. A Voodoo's console is drawn through it, and says so.
JAMMING = ("mipless_evict", "mipless_gem_wait", "mipless_hang", "mipless_limits", "mipless_unload")
JAMMED = "does not take the picture|still busy after a reset"
APPEND = (
    # Failures strike every cache but the checks' own.
    "slub_debug=A;-,kmemleak_object,kmemleak_scan_area,debug_objects_cache "
    # Under these checks, ACPI takes 20 seconds to find a card's interrupt.
    "acpi=noirq"
)
# Without ACPI, nothing else gives the ISA bridge its interrupt routes back after suspend to RAM.
KEEP_ROUTES = """
    bridge=/sys/bus/pci/devices/0000:00:01.0/config
    dd if=$bridge of=routes bs=4 skip=24 count=1
    while sleep 2; do dd if=routes of=$bridge bs=4 seek=24 conv=notrunc status=none; done &"""
ALLOW_FAILURES = """
    cd /sys/kernel/debug
    echo Y >failslab/cache-filter
    echo 0 >fail_page_alloc/min-order
    echo N | tee fail*/ignore-gfp-*
    echo 0 | tee fail*/verbose"""
# An object counts as lost once it is five seconds old, and has not changed between two scans.
FIND_LEAKS = """
    cd /sys/kernel/debug
    sleep 6 && echo scan >kmemleak && echo scan >kmemleak && cat kmemleak"""


@contextmanager
def checked_guest(card, count):
    """The rig fails on a report from KASAN, UBSAN or lockdep. This adds what is left behind."""
    options = {"kernel": debug_kernel.NAME, "append": APPEND, "rom": bios_for(card.spec)}
    with boot(*[card.spec] * count, files=FILES, memory=512, **options) as guest:
        guest.run("dmesg -c && modprobe mipless")
        yield guest

        # The scheduler's module complains of any fence that is still there.
        guest.run("rmmod mipless gpu_sched && modprobe gpu-sched")
        assert "mipless" not in guest.run("ps; cat /proc/iomem /proc/interrupts").text
        assert "Total 0 objects" in guest.run("cat /sys/kernel/debug/dma_buf/bufinfo").text
        assert guest.run("cat /sys/kernel/debug/dma-api/dump | grep -v virtio || true").text == ""
        # Loaded again, most likely in its old place, it gives the backtraces their names.
        guest.run("modprobe mipless")
        assert guest.run(FIND_LEAKS, timeout=SECONDS).text == ""
        assert re.search(r"debug_locks: +1", guest.run("cat /proc/lockdep_stats").text)


def run_subtests(guest, program, pattern="*"):
    """In one process, because starting a program takes longer here than most subtests do."""
    result = guest.run(f"{program} --run-subtest '{pattern}'", timeout=SECONDS)
    print(result.text, flush=True)
    verdicts = re.findall(r"^Subtest \S+: (\w+)", result.text, re.MULTILINE)
    assert set(verdicts) == {"SUCCESS"}


def complaints(guest):
    """What was logged as a warning or worse, but for the timer's note that the host was busy."""
    lines = re.findall(r"^<[0-4]>.*", guest.run("dmesg -r -c").text, re.MULTILINE)
    return [line for line in lines if "hrtimer: interrupt took" not in line]


@pytest.mark.parametrize("card", CHIPS, ids=str)
def test_igt(card):
    with checked_guest(card, 2) as guest:
        guest.run(KEEP_ROUTES)
        for program in NAMES:
            run_subtests(guest, program, "*,!hundred-reloads")
            logged = complaints(guest)
            if program in JAMMING:
                logged = [line for line in logged if not re.search(JAMMED, line)]
            assert logged == [], program


@pytest.mark.thorough
@pytest.mark.parametrize("card", CHIPS, ids=str)
def test_hundred_reloads(card):
    with checked_guest(card, 1) as guest:
        run_subtests(guest, "mipless_unload", "hundred-reloads")
        assert complaints(guest) == []


@pytest.mark.parametrize("card", CHIPS, ids=str)
def test_failing_allocations(card):
    with checked_guest(card, 2) as guest:
        guest.run(ALLOW_FAILURES)
        # vmalloc() answers a failure with a bare backtrace.
        guest.machine.trouble.remove("Call Trace:")
        run_subtests(guest, "mipless_faults")
