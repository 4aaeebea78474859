# SPDX-License-Identifier: MIT
"""Running the tool, or the reference program that takes the same options."""

import json
import os
import subprocess
import tempfile
from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray
from PIL import Image

BUILD = Path(os.environ.get("MIPLESS_BUILD", "build")).resolve()
TOOL = BUILD / "bin/mipless"
REFERENCE = BUILD / "bin/mipless-reference"
TEST_MODELS = Path("/usr/share/assimp/models")
REAL_MODELS = {
    "box": TEST_MODELS / "glTF2/BoxTextured-glTF-Binary/BoxTextured.glb",
    "spider": TEST_MODELS / "OBJ/spider.obj",
    "sydney": TEST_MODELS / "MD2/sydney.md2",
    "duck": TEST_MODELS / "Collada/duck.dae",
}
# A hang must fail; nothing comes near this.
TIME_LIMIT = 600

Picture = NDArray[np.uint8]


class View(Protocol):
    def model(self) -> Path: ...

    def camera(self) -> list[str]: ...


@dataclass(frozen=True)
class Frame:
    picture: Picture
    stats: dict[str, Any]
    stderr: str


def run(*command: object, **keywords: Any) -> subprocess.CompletedProcess[str]:
    words = [str(word) for word in command]
    return subprocess.run(
        words, capture_output=True, text=True, errors="replace", timeout=TIME_LIMIT, **keywords
    )


def run_checked(*command: object, **keywords: Any) -> subprocess.CompletedProcess[str]:
    result = run(*command, **keywords)
    if result.returncode:
        raise RuntimeError(f"{' '.join(result.args)}: status {result.returncode}\n{result.stderr}")
    return result


def operands(subject: Path | View) -> list[str]:
    if isinstance(subject, Path):
        return [str(subject)]
    return [str(subject.model()), *subject.camera()]


class Renderer:
    """A simulated chip. Options are one string, as they would be typed."""

    program: Sequence[object] = (TOOL,)

    def __init__(self, name: str) -> None:
        self.name = name

    def marking_overdraw(self) -> "AbstractContextManager[Renderer]":
        """For a chip that cannot blend: its model draws grey where a pixel is drawn again."""
        return nullcontext(Renderer(f"{self.name}:overdraw=mark"))

    def _run(self, command: str, subject: Path | View, options: str, *more: object) -> Frame:
        with tempfile.TemporaryDirectory(prefix="mipless-") as folder:
            result = run_checked(
                *self.program, command, *operands(subject), "--sim", self.name, *options.split(),
                "--stats", "stats.json", *more, cwd=folder,
            )  # fmt: skip
            stats, picture = Path(folder, "stats.json"), Path(folder, "out.ppm")
            return Frame(
                np.array(Image.open(picture)) if picture.exists() else np.zeros(0, np.uint8),
                json.loads(stats.read_text()) if stats.exists() else {},
                result.stderr,
            )

    def render(self, subject: Path | View, options: str = "") -> Frame:
        return self._run("render", subject, options, "-o", "out.ppm")

    def bench(self, subject: Path | View, options: str, frames: int) -> dict[str, Any]:
        return self._run("bench", subject, options, "--frames", frames).stats


class Mesa(Renderer):
    program = (REFERENCE,)

    def render(self, subject: Path | View, options: str = "") -> Frame:
        """Every chip is held to the same pictures."""
        return _reference(self, cast(Hashable, subject), options)


@lru_cache(maxsize=128)
def _reference(mesa: Mesa, subject: Any, options: str) -> Frame:
    frame = Renderer.render(mesa, subject, options)
    # Later tests get this same array.
    frame.picture.setflags(write=False)
    return frame


LLVMPIPE = Mesa("llvmpipe")
SOFTPIPE = Mesa("softpipe")
