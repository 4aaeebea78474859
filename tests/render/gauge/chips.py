# SPDX-License-Identifier: MIT
"""The chips under test. A new chip adds a row."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Chip:
    name: str
    # Model switches that change what the library must send.
    variants: tuple[str, ...]
    # Trilinear and multi-sample anisotropy need blending.
    blends: bool

    def __str__(self) -> str:
        return self.name

    def specs(self) -> list[str]:
        return [self.name, *(f"{self.name}:{variant}" for variant in self.variants)]


CHIPS = (
    Chip(
        "virge",
        variants=(
            "memory=2",
            "dither=on",
            "variant=vx",
            "variant=dx",
            "variant=dx:perspective=2048:zstep=half",
        ),
        blends=True,
    ),
)

STRATEGIES = ("base", "batch", "polygon", "scanline", "exact", "software", "hardware", "auto")
