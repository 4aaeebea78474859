# SPDX-License-Identifier: MIT
"""Programs from the last release keep working on today's module."""

import pytest

from rig import release
from rig.cards import CHIPS
from rig.guest import boot


@pytest.mark.parametrize(
    "card", [CHIPS[0], *(pytest.param(c, marks=pytest.mark.thorough) for c in CHIPS[1:])], ids=str
)
def test_the_released_library_passes_its_selftest(card):
    with boot(card.spec, files=release.files("/old")) as guest:
        # Today's library comes along as the tool's dependency, and must not stand in.
        guest.run("rm /lib/libmipless.so.0 && modprobe mipless")
        text = guest.run("LD_LIBRARY_PATH=/old/lib /old/bin/mipless selftest").text
        assert text.endswith("mipless selftest: PASS\n"), text
