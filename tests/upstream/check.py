# SPDX-License-Identifier: MIT
"""Runs upstream igt's generic tests on a card, and holds the results to not-passing.txt."""

import argparse
import sys
from collections import Counter
from contextlib import closing
from fnmatch import fnmatchcase
from pathlib import Path

import expected
from programs import GENERIC, Runner

from rig.host import BUILD, RigError


def check(folder: Path, card: str, kernel: str, patterns: list[str]) -> bool:
    rows = expected.parse(expected.LIST.read_text())
    # A program's name stands for all its subtests.
    wanted = [pattern.partition("@")[::2] for pattern in patterns or ["*"]]
    names = [name for name in GENERIC if any(fnmatchcase(name, want) for want, _ in wanted)]
    present = [name for name in names if (folder / name).is_file()]
    if not present:
        raise RigError(f"{folder} holds none of the generic tests that were asked for")
    logs = BUILD / "upstream" / card.replace(":", "-")
    logs.mkdir(parents=True, exist_ok=True)

    counts: Counter[str] = Counter()
    surprises = []
    with closing(Runner([folder / name for name in present], card, kernel)) as runner:
        for name in present:
            subtests = [sub or "*" for want, sub in wanted if fnmatchcase(name, want)]
            for test in runner.tests(name):
                if not any(fnmatchcase(test.partition("@")[2], sub) for sub in subtests):
                    continue
                outcome = runner.run(test)
                (logs / f"{test}.log").write_text(outcome.log)
                counts[outcome.verdict] += 1
                print(outcome.verdict, test, flush=True)
                if outcome.verdict != (listed := expected.verdict(rows, test, card)):
                    surprises.append(f"{test}: {outcome.verdict}, not {listed}")
    if not counts:
        raise RigError(f"no subtest matches {' '.join(patterns)}")

    surprises += [f"{name}: not in {folder}" for name in names if name not in present]
    print(*surprises, f"The logs are in {logs}", sep="\n")
    print(
        f"{counts['pass']} passed, {counts['fail'] + counts['crash']} failed, "
        f"{counts['skip']} skipped; {len(surprises)} not as {expected.LIST.name} has it"
    )
    return not surprises


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("card")
    parser.add_argument("kernel")
    parser.add_argument("patterns", nargs="*", metavar="PROGRAM[@SUBTEST]")
    try:
        return 0 if check(**vars(parser.parse_args())) else 1
    except (RigError, OSError) as error:
        print(f"check-igt: {error}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
