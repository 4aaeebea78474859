# SPDX-License-Identifier: MIT
"""checkpatch and kernel-doc, which Debian ships only inside the kernel's source package."""

import shutil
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


@retrying
def kernel_tools() -> Path:
    """A folder that holds FILES."""
    archive = Archive("amd64")

    def fill(folder: Path) -> None:
        archive.unpack([PACKAGE], folder)
        members = (f"{PACKAGE}/{name}" for name in FILES)
        run("tar", "-xf", f"usr/src/{PACKAGE}.tar.xz", "--strip-components=1", *members, cwd=folder)
        shutil.rmtree(folder / "usr")

    return cached(f"kernel-tools-{archive.field(PACKAGE, 'Version')}", fill)
