# SPDX-License-Identifier: MIT
"""The list of upstream's tests that do not pass."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from rig.host import RigError

LIST = Path(__file__).with_name("not-passing.txt")


@dataclass(frozen=True)
class Row:
    verdict: str
    pattern: str
    chips: tuple[str, ...]


def parse(text: str) -> list[Row]:
    rows = []
    for paragraph in text.split("\n\n"):
        for line in paragraph.splitlines():
            match line.split():
                case [] | ["#", *_]:
                    pass
                case ["pass" | "skip" | "fail" as kind, pattern, *chips] if paragraph[0] == "#":
                    rows.append(Row(kind, pattern, tuple(chips)))
                case _:
                    raise RigError(f"'{line}' is no row, or has no reason above it")
    return rows


def verdict(rows: list[Row], test: str, card: str) -> str:
    chip = card.partition(":")[0]
    for row in rows:
        if fnmatchcase(test, row.pattern) and (not row.chips or chip in row.chips):
            return row.verdict
    return "pass"
