# SPDX-License-Identifier: MIT
"""CPU time a frame, measured so that a busy machine disturbs every contestant alike."""

import platform
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from .programs import Renderer
from .scenes import Scene

Key = TypeVar("Key")

# A run lasts about this long, however slow its frames.
RUN_MILLISECONDS = 80


@dataclass(frozen=True)
class Job:
    renderer: Renderer
    scene: Scene
    options: str = ""


@dataclass(frozen=True)
class Cost:
    milliseconds: float
    stats: dict[str, Any]


def measure(jobs: Mapping[Key, Job], rounds: int) -> dict[Key, Cost]:
    """Run the jobs in turn, rounds times over. A job's cost is its quickest frame."""
    costs: dict[Key, Cost] = {}
    for _ in range(rounds + 1):
        for key, job in jobs.items():
            known = costs.get(key)
            frames = max(3, int(RUN_MILLISECONDS / known.milliseconds)) if known else 3
            stats = job.renderer.bench(job.scene, job.options, frames)
            if not known or stats["cpu_ms_least"] < known.milliseconds:
                costs[key] = Cost(stats["cpu_ms_least"], stats)
    return costs


def processor() -> str:
    found = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return found[1] if found else platform.machine()
