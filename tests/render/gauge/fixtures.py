# SPDX-License-Identifier: MIT
"""A pytest plug-in: a test that takes chip or sim runs once for each chip."""

import pytest

from .chips import CHIPS, Chip
from .programs import Renderer


@pytest.fixture(params=CHIPS, ids=str)
def chip(request: pytest.FixtureRequest) -> Chip:
    assert isinstance(request.param, Chip)
    return request.param


@pytest.fixture
def sim(chip: Chip) -> Renderer:
    return Renderer(chip.name)
