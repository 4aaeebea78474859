# SPDX-License-Identifier: MIT
"""The cards that the tests in guests run on. A new chip adds its rows here."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fbdev:
    """Linux's own framebuffer driver for a chip."""

    driver: str  # as the PCI bus names it
    options: str  # for 800x600 at 16 bits and 60 Hz
    module: str = ""  # if that has another name
    held_by_console: bool = False  # it keeps the card until the console lets go


@dataclass(frozen=True)
class Card:
    spec: str  # for QEMU and for mipless --sim alike
    fbdev: Fbdev | None
    dma: bool = True
    interrupt: bool = True
    # Whether the engine interrupts when it is fed by DMA.
    dma_interrupt: bool = True
    # Whether the engine interrupts when it is not fed by DMA.
    pio_interrupt: bool = False
    sizes: tuple[str, ...] = ("640x480", "800x600", "1024x768")
    formats: tuple[str, ...] = ("XR15", "RG16", "XR24")
    # Module options without which mipless leaves the card alone.
    options: str = ""

    def __str__(self) -> str:
        return self.spec


def virge(switches: str = "") -> Card:
    s3fb = Fbdev("s3fb", "mode_option=800x600-16@60")
    return Card("virge" + switches, s3fb, pio_interrupt="trio3d2x" not in switches)


def g100(switches: str = "") -> Card:
    # The model has no video BIOS to start it, and no blitter for the console to use.
    options = "vesa=0x114 fv=60 noinit=0 noaccel=1"
    matroxfb = Fbdev("matroxfb", options, "matroxfb_base", held_by_console=True)
    return Card("g100" + switches, matroxfb)


def rage(spec: str) -> Card:
    # The models have no video BIOS for atyfb to read its clock limits from.
    atyfb = Fbdev("atyfb", "mode=800x600-16@60 pll=230 mclk=83 xclk=83")
    return Card(spec, atyfb, dma=spec.startswith("ragepro"), dma_interrupt=False)


def voodoo(switches: str = "") -> Card:
    # sstfb does not read the strap for the pass-through's polarity, and has to be told.
    passthrough = int("switch=inverted" in switches)
    return Card(
        "voodoo" + switches,
        Fbdev("sstfb", f"mode_option=800x600-16@60 vgapass={passthrough}"),
        dma=False,
        interrupt=False,
        sizes=("640x480", "800x600"),
        formats=("RG16", "XR24"),
    )


def radeon(spec: str) -> Card:
    # test_radeon.py gives the models to Linux's DRM driver instead.
    return Card(spec, None, options="claim=all")


def glint(switches: str = "") -> Card:
    return Card("glint500tx" + switches, None, interrupt=False, options="claim=all")


# One card a chip, for the long tests.
CHIPS = (
    virge(),
    g100(),
    rage("rage2c"),
    rage("ragepro"),
    voodoo(),
    radeon("r100:memory=8"),
    radeon("r200:memory=8"),
    glint(),
    glint(":delta=off:memory=2:local=4:dac=rgb526db"),
)
# The rest of each family.
VARIANTS = (
    virge(":variant=vx"),
    virge(":variant=dx"),
    virge(":variant=gx2"),
    virge(":variant=trio3d2x"),
    rage("ragepro:variant=xl"),
)
# Each chip with its least memory and its other quirks.
SMALLEST = (
    virge(":variant=dx:memory=2:perspective=2048:zstep=half"),
    # matroxfb would need a video BIOS to learn of this crystal.
    Card("g100:memory=2:bus=agp:bios=on:reference=14318:negative=zero:texels=shift", None),
    rage("ragepro:memory=2:crystal=29"),
    voodoo(":tmus=1:memory=2:texture=1:dac=att:switch=inverted"),
)

CARDS = CHIPS + VARIANTS + SMALLEST
IGT_CARDS = CHIPS + SMALLEST


def module_options(specs: Iterable[str]) -> list[str]:
    """What the rows of these specs' chips ask for, each option once."""
    chips = {spec.partition(":")[0] for spec in specs}
    rows = (card for card in CARDS if card.spec.partition(":")[0] in chips)
    return sorted({option for card in rows for option in card.options.split()})
