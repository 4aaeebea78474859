# SPDX-License-Identifier: MIT
"""Lets neighbouring tests share a guest, because a boot costs more than most tests."""

import contextlib
from collections.abc import Callable, Generator, Iterator
from typing import Any

import pytest

from rig.cards import CHIPS
from rig.guest import Guest, boot
from rig.host import RigError


class SharedGuest:
    """The one guest that a worker keeps running between tests."""

    def __init__(self) -> None:
        self._stack = contextlib.ExitStack()
        self._guest: Guest | None = None
        self._wanted: object = None

    def get(self, *cards: str, **options: Any) -> Guest:
        """Like boot(), with the module loaded."""
        if self._guest is None or self._wanted != (cards, options):
            self.drop()
            self._guest = self._stack.enter_context(boot(*cards, **options))
            self._wanted = (cards, options)
            self._guest.run("modprobe mipless")
        return self._guest

    def drop(self) -> None:
        self._guest = None
        self._stack.close()


SHARED = SharedGuest()


@pytest.fixture(scope="session")
def shared_guest() -> Iterator[Callable[..., Guest]]:
    yield SHARED.get
    SHARED.drop()


@pytest.hookimpl(trylast=True)  # type: ignore[misc]
def pytest_runtest_teardown(nextitem: pytest.Item | None) -> None:
    """Even an idle guest takes processor time from the tests that follow."""
    if "shared_guest" not in getattr(nextitem, "fixturenames", ()):
        SHARED.drop()


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport() -> Generator[None, Any, None]:
    """No test inherits the guest of one that failed."""
    outcome = yield
    if outcome.get_result().failed:
        with contextlib.suppress(RigError):
            SHARED.drop()


@pytest.hookimpl(tryfirst=True)  # type: ignore[misc]
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Tests of one file and card go to one worker, in a row."""
    for item in items:
        if isinstance(item, pytest.Function) and "shared_guest" in item.fixturenames:
            card = item.callspec.params["card"]
            item.add_marker(pytest.mark.xdist_group(f"{item.path.stem}-{card}"))
            if card not in CHIPS and item.get_closest_marker("main_cards"):
                item.add_marker(pytest.mark.thorough)
            if card != CHIPS[0] and item.get_closest_marker("one_card"):
                item.add_marker(pytest.mark.thorough)
