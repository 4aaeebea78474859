# SPDX-License-Identifier: MIT
"""checkpatch and kernel-doc, which Debian ships only inside the kernel's source package."""

import tempfile
from pathlib import Path

from .apt import Archive, retrying
from .host import cached, run

PACKAGE = "linux-source-6.1"
FILES = (
    "Documentation/sphinx/kerneldoc.py",
    "Documentation/sphinx/kernellog.py",
    "scripts/checkpatch.pl",
    "scripts/const_structs.checkpatch",
    "scripts/kernel-doc",
    "scripts/spelling.txt",
)


def linux_version() -> str:
    return Archive("amd64").field(PACKAGE, "Version")


def unpack_linux(folder: Path, *files: str) -> None:
    """Extract the named files of the kernel's source, or all of it."""
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        Archive("amd64").unpack([PACKAGE], Path(scratch))
        archive = f"{scratch}/usr/src/{PACKAGE}.tar.xz"
        members = (f"{PACKAGE}/{name}" for name in files)
        run("tar", "-xf", archive, "--strip-components=1", *members, cwd=folder)


@retrying
def kernel_tools() -> Path:
    """A folder that holds FILES."""
    return cached(f"kernel-tools-{linux_version()}", lambda folder: unpack_linux(folder, *FILES))
