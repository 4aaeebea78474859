# SPDX-License-Identifier: MIT
"""The list that make check-igt holds its results to. That needs igt's programs; this does not."""

import expected
import pytest

from rig.host import RigError


def test_the_first_row_for_the_chip_counts():
    rows = expected.parse("# Why.\nfail a@x virge\npass a@y\n\n# Why.\nskip a@*\n")
    cases = [("a@x", "virge:memory=2"), ("a@x", "g100"), ("a@y", "virge"), ("b", "virge")]
    assert [expected.verdict(rows, *case) for case in cases] == ["fail", "skip", "pass", "pass"]


@pytest.mark.parametrize("text", ["skip a@*\n", "# Why.\n\nskip a@*\n", "# Why.\nignore a@*\n"])
def test_a_row_needs_a_reason_and_a_verdict(text):
    with pytest.raises(RigError, match="no row"):
        expected.parse(text)


def test_the_list_itself_is_well_formed():
    assert expected.parse(expected.LIST.read_text())
