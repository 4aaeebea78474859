# SPDX-License-Identifier: MIT
"""Makes a test of each cmocka case, and sums up the results for make check."""

import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from rig.host import BUILD, ROOT

UNIT_SECONDS = 600
# Page faults are half the cost of a short render, so malloc() takes huge pages and keeps them.
MALLOC = {"hugetlb": 1, "top_pad": 8 << 20, "mmap_threshold": 32 << 20, "trim_threshold": 256 << 20}
os.environ.setdefault(
    "GLIBC_TUNABLES", ":".join(f"glibc.malloc.{k}={v}" for k, v in MALLOC.items())
)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The long jobs start first, and the short ones fill the gaps at the end.
ORDER = ("test_iso", "test_guest_game", "test_igt", "test_guest", "vm", "igt", "unit")


class UnitProgram(pytest.File):
    """A cmocka program. It runs once, for whichever of its cases comes first."""

    _done: subprocess.CompletedProcess[str] | None = None

    def collect(self) -> Iterator[pytest.Item]:
        names = re.findall(r"cmocka_unit_test\w*\(\s*(\w+)", self.path.read_text())
        if not names:
            raise self.CollectError(f"{self.path} names no cmocka_unit_test")
        for name in names:
            case = UnitCase.from_parent(self, name=name)
            case.add_marker(pytest.mark.xdist_group(self.path.stem))
            yield case

    def outcome(self) -> subprocess.CompletedProcess[str]:
        if self._done is None:
            self._done = subprocess.run(
                [BUILD / "asan/unit" / self.path.stem],
                cwd=ROOT,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                errors="replace",
                timeout=UNIT_SECONDS,
            )
        return self._done


class UnitCase(pytest.Item):
    def runtest(self) -> None:
        assert isinstance(self.parent, UnitProgram)
        done = self.parent.outcome()
        passed = re.search(rf"^\[ +OK \] {self.name}$", done.stdout, re.MULTILINE)
        # A program may run a case more than once.
        failed = re.search(rf"^\[ +(FAILED|SKIPPED|ERROR) +\] {self.name}$", done.stdout, re.M)
        # A leak or a crash belongs to no one case, so it fails them all.
        unexplained = done.returncode != 0 and "[  FAILED  ]" not in done.stdout
        if unexplained or failed or not passed:
            pytest.fail(f"exit status {done.returncode}\n{done.stdout[-6000:]}", pytrace=False)

    def reportinfo(self) -> tuple[Path, None, str]:
        return self.path, None, self.name


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> Any:
    if file_path.match("unit/*_test.c"):
        return UnitProgram.from_parent(parent, path=file_path)
    return None


def _rank(item: pytest.Item) -> int:
    names = (item.path.stem, item.path.parent.name)
    return next((rank for rank, name in enumerate(ORDER) if name in names), len(ORDER))


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_collection_modifyitems(items: list[pytest.Item]) -> Iterator[None]:
    """One worker takes all the tests of a scene, so its references are worked out once."""
    for item in items:
        params = item.callspec.params if hasattr(item, "callspec") else {}
        # Tests on a card are grouped by their guest instead.
        if "scene" in params and "card" not in params:
            item.add_marker(pytest.mark.xdist_group(f"scene-{params['scene']}"))
    yield
    items.sort(key=_rank)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--counts", type=Path, help="write 'PASSED FAILED SKIPPED' to this file")


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    def count(*kinds: str) -> int:
        return sum(len(terminalreporter.stats.get(kind, ())) for kind in kinds)

    passed = terminalreporter.stats.get("passed", ())
    for title in ("OpenGL", "Random scenes"):
        figures = [text for test in passed for name, text in test.user_properties if name == title]
        if figures:
            terminalreporter.section(title)
            terminalreporter.line("\n".join(sorted(figures)))

    file = config.getoption("counts")
    if file:
        counts = count("passed"), count("failed", "error"), count("skipped", "xfailed")
        file.write_text("{} {} {}\n".format(*counts))
