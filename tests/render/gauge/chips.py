# SPDX-License-Identifier: MIT
"""The chips under test. A new chip adds a row."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Chip:
    name: str
    # Model switches that change what the library must send.
    variants: tuple[str, ...]
    # Without blending, dither stands in for trilinear, and stipple for translucency.
    blends: bool = True
    # Has mipmapping of its own; exact stands in where there is none.
    mipmaps: bool = True
    true_color: bool = True
    # Dithers a 16-bit target when it is asked to, and only then.
    dithers: bool = True
    # Without a perspective divide, triangles are subdivided, outside the budget.
    divides: bool = True
    # Steps to a pixel that a setup engine snaps vertices to; 0 if the chip walks trapezoids.
    grid: int = 0
    # If its own mipmapping goes by the largest single step, and not by OpenGL's formula:
    # the multiple of a power of two at which the level changes.
    step_threshold: float | None = None
    # If its own mipmapping may only approximate the derivatives: the variant that does not.
    true_derivatives: str | None = None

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
        dithers=False,
    ),
    Chip(
        "g100",
        variants=("memory=2", "negative=zero:texels=shift"),
        blends=False,
        mipmaps=False,
    ),
    Chip(
        "rage2c",
        variants=("memory=2:textures=strict", "carry=off"),
        divides=False,
        step_threshold=1.125,
    ),
    Chip("ragepro", variants=("memory=2", "variant=xl:textures=strict"), grid=4),
    Chip(
        "voodoo",
        variants=("tmus=1:memory=2:texture=1",),
        true_color=False,
        grid=16,
        true_derivatives="lod=true",
    ),
    Chip("glint500tx", variants=("memory=2:local=4",), mipmaps=False, grid=16),
    Chip("glint500tx:delta=off", variants=(), mipmaps=False),
    Chip("r100", ("variant=rv100:memory=8",), grid=16, step_threshold=1.5),
    Chip("r200", ("variant=rv250:colors=affine",), grid=16, step_threshold=1.5),
)


def chip_of(spec: str) -> Chip:
    """The row whose name has the most of the spec's switches, and no others."""
    words = set(spec.split(":"))
    return max(
        (chip for chip in CHIPS if words.issuperset(chip.name.split(":"))),
        key=lambda chip: len(chip.name),
    )


STRATEGIES = ("base", "batch", "polygon", "scanline", "exact", "software", "hardware", "auto")
