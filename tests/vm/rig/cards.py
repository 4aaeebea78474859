# SPDX-License-Identifier: MIT
"""The cards that the tests in guests run on. A new chip adds its rows here."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Card:
    spec: str  # for QEMU and for mipless --sim alike
    fbdev: str | None  # Linux's own framebuffer driver for the chip
    dma: bool = True
    interrupt: bool = True

    def __str__(self) -> str:
        return self.spec


# One card a chip, for the long tests.
CHIPS = (Card("virge", "s3fb"),)
# The rest of each family.
VARIANTS = (
    Card("virge:variant=vx", "s3fb"),
    Card("virge:variant=dx", "s3fb"),
)
# Each chip with its least memory and its other quirks.
SMALLEST = (Card("virge:variant=dx:memory=2:perspective=2048:zstep=half", "s3fb"),)

CARDS = CHIPS + VARIANTS + SMALLEST
IGT_CARDS = CHIPS + SMALLEST
