# SPDX-License-Identifier: MIT
"""Debian's i386 packages, unpacked to compile against and to fill guests from."""

import functools
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from .apt import Archive, retrying
from .host import ROOT, RigError, cached, digest, run

# No guest draws with the system's own Mesa drivers.
MESA_DRIVERS = ("libgl1-mesa-dri", "libllvm", "libz3")
LIBRARY_FOLDERS = ("lib/i386-linux-gnu", "usr/lib/i386-linux-gnu", "usr/lib")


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
def package_tree(name: str, wanted: Iterable[str], without: tuple[str, ...] = ()) -> Path:
    """The packages and all that they need, less those whose names start as one in without."""
    packages = [each for each in Archive("i386").closure(wanted) if not each.startswith(without)]
    folder = f"{name}-i386-{digest(*packages)}"
    return cached(folder, lambda root: unpack_all("i386", packages, root))


def sysroot() -> Path:
    return package_tree("sysroot", _wanted())


@functools.cache
def needed_libraries(file: Path) -> list[str]:
    with open(file, "rb") as stream:
        if stream.read(4) != b"\x7fELF" or file.suffix == ".ko":
            return []
    return re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "--dynamic", file))


def find_library(name: str, root: Path, *first: Path) -> Path:
    """Looks in the folders first, and then in the tree."""
    for folder in (*first, *(root / folder for folder in LIBRARY_FOLDERS)):
        if (folder / name).exists():
            return folder / name
    raise RigError(f"none of the packages in {root} has {name}")


def with_libraries(programs: Mapping[str, Path], root: Path, *first: Path) -> dict[str, Path]:
    """Files for a guest, from a tree other than the sysroot. Each follows those that it needs."""
    found: dict[str, Path] = {}

    def follow(program: Path) -> None:
        for name in needed_libraries(program):
            if f"/lib/{name}" not in found:
                file = find_library(name, root, *first)
                follow(file)
                found[f"/lib/{name}"] = file

    for program in programs.values():
        follow(program)
    return {**found, **programs}
