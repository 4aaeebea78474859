# SPDX-License-Identifier: MIT
"""The library and tool of the last release, built for the guests from the clone's history."""

import shutil
from pathlib import Path

from .host import ROOT, cached, run
from .sysroot import sysroot

COMMIT = "c0c823d73ad5badc5848d3ed46d98a10a354d062"


def _build(folder: Path) -> None:
    source = folder / "source"
    source.mkdir()
    run("git", "archive", "--output", folder / "source.tar", COMMIT, cwd=ROOT)
    run("tar", "-xf", folder / "source.tar", "-C", source)
    run("make", "i686", "I686_GOALS=userspace", cwd=source)
    (folder / "bin").mkdir()
    (folder / "lib").mkdir()
    for name in ("bin/mipless", "lib/libmipless.so.0"):
        run("objcopy", "--strip-debug", source / "build/i686" / name, folder / name)
    (folder / "source.tar").unlink()
    shutil.rmtree(source)


def files(prefix: str) -> dict[str, Path]:
    """For boot(). The tool looks for the library in ../lib first."""
    folder = cached(f"release-{COMMIT[:12]}-{sysroot().name}", _build)
    return {f"{prefix}/{name}": folder / name for name in ("bin", "lib")}
