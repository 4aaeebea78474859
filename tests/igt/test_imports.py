# SPDX-License-Identifier: MIT
"""The CPU copies imported buffers, and must tell their exporter. Kprobes count the calls."""

from rig.guest import boot
from rig.initramfs import PROGRAMS

PROBE = """
    set -e
    mount -t tracefs tracefs /sys/kernel/tracing
    cd /sys/kernel/tracing
    for call in begin end; do echo "p:$call dma_buf_${call}_cpu_access" >>kprobe_events; done
    echo 1 >events/kprobes/enable"""
DRAINED = "until grep -qx 'queued: 0' /sys/kernel/debug/dri/1/ring; do usleep 10000; done"


def calls(guest):
    rows = guest.run(f"{DRAINED}; cat /sys/kernel/tracing/kprobe_profile").text.splitlines()
    return {name: int(hits) for name, hits, _ in map(str.split, rows)}


def test_copies_of_an_import_are_announced():
    with boot("virge", "virge", files={"/usr/bin/prime": PROGRAMS / "igt/mipless_prime"}) as guest:
        guest.run(f"modprobe mipless && {PROBE}")
        guest.run("prime --run-subtest two-files")
        assert calls(guest) == {"begin": 0, "end": 0}

        # Two fills and two blits use the import.
        guest.run("prime --run-subtest two-cards")
        assert calls(guest) == {"begin": 4, "end": 4}

        guest.run("prime --run-subtest show-other-cards-picture")
        assert calls(guest) == {"begin": 5, "end": 5}
