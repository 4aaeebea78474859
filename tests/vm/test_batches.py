# SPDX-License-Identifier: MIT
"""The ViRGE and the G100 have their next batch ready while the chip reads the last."""

import pytest

from rig.guest import boot
from rig.show import FILES, SCENE

BATCH_BYTES = 65536
FED_WORDS = "sed -n 's/^dma_words: //p' /sys/kernel/debug/dri/0/ring"


@pytest.mark.parametrize("spec", ["virge", "g100"])
def test_a_second_batch_is_filled_while_the_first_is_unread(spec):
    with boot(spec, files=FILES) as guest:
        guest.run("modprobe mipless hang_ms=100")
        before = guest.machine.counter("dma-bytes")
        # The library's probe gets through. The engine wedges early in the first full batch.
        guest.machine.set("hang=long")
        assert guest.run(f"mipless render {SCENE} -o a.ppm", check=False).status == 1
        fetched = guest.machine.counter("dma-bytes") - before
        # The reset dropped what the driver had filled and the chip had not read.
        assert 4 * int(guest.run(FED_WORDS).text) - fetched > 1.5 * BATCH_BYTES
