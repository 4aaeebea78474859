# SPDX-License-Identifier: MIT
"""Debian's i386 packages, unpacked to compile against and to fill guests from."""

import os
from collections.abc import Iterable
from pathlib import Path

from .apt import Archive, retrying
from .host import ROOT, cached, digest


def _wanted() -> list[str]:
    lines = (ROOT / "tests/vm/i386-packages.txt").read_text().splitlines()
    return [word for line in lines for word in line.partition("#")[0].split()]


def _make_links_relative(root: Path) -> None:
    """An absolute link would lead the linker to the host's libraries."""
    for link in list(root.rglob("*")):
        if link.is_symlink() and link.readlink().is_absolute():
            target = root / link.readlink().relative_to("/")
            link.unlink()
            link.symlink_to(os.path.relpath(target, link.parent))


def unpack_all(arch: str, packages: Iterable[str], root: Path) -> None:
    Archive(arch).unpack(packages, root)
    _make_links_relative(root)


@retrying
def sysroot() -> Path:
    packages = Archive("i386").closure(_wanted())
    name = f"sysroot-i386-{digest(*packages)}"
    return cached(name, lambda root: unpack_all("i386", packages, root))
