# SPDX-License-Identifier: MIT
"""Where the rig keeps things on the host, and how it runs programs there."""

import contextlib
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = ROOT / os.environ.get("MIPLESS_BUILD", "build")
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mipless"


class RigError(Exception):
    """The rig could not do what was asked, or the guest misbehaved."""


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """Return a program's output. Its last words go into the error if it fails."""
    # A calling make's variables, such as O and CFLAGS, are not meant for other builds.
    private = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "O", "CC", "CFLAGS", "LDFLAGS")
    env = {name: value for name, value in os.environ.items() if name not in private}
    env.update(LC_ALL="C", PATH="/usr/lib/ccache:/usr/bin:/usr/sbin:/bin:/sbin")
    env.setdefault("CCACHE_DIR", str(CACHE / "ccache"))
    # These builds list their headers, so a miss needs no extra run of the preprocessor.
    env.setdefault("CCACHE_DEPEND", "1")
    try:
        done = subprocess.run(
            command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, text=True
        )
    except FileNotFoundError as error:
        raise RigError(f"{error.filename} is missing: run 'make deps'") from error
    if done.returncode:
        words = "\n".join((done.stdout + done.stderr).splitlines()[-40:])
        raise RigError(f"{' '.join(map(str, command))} failed:\n{words}")
    return done.stdout


def digest(*parts: str | Path) -> str:
    """A short hash of strings and of files' contents."""
    total = hashlib.sha256()
    for part in parts:
        total.update(part.read_bytes() if isinstance(part, Path) else part.encode())
        total.update(b"\0")
    return total.hexdigest()[:12]


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other processes away from a file or folder."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, fill: Callable[[Path], object]) -> Path:
    """A folder in the cache, filled once. What an interrupted run left is thrown away."""
    # Make and the linker trip over the punctuation of Debian's versions.
    folder = CACHE / name.replace(":", "_").replace("~", "_")
    stamp = folder / ".complete"
    if not stamp.exists():
        with locked(folder):
            if not stamp.exists():
                print(f"rig: preparing {folder}", file=sys.stderr, flush=True)
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                fill(folder)
                stamp.touch()
    return folder
