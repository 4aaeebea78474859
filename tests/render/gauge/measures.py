# SPDX-License-Identifier: MIT
"""Figures read from pictures."""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .programs import LLVMPIPE, Picture
from .scenes import HEIGHT, WIDTH, Floats, Scene

Mask = NDArray[np.bool_]

TINTS = np.array([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, 0, 1), (0, 1, 1), (1, 1, 1)])
# Three steps of a 5-bit channel. A second half-transparent layer moves a channel by 64.
TINT_TOLERANCE = 24
SUPERSAMPLING = 6
STIPPLE = 4


def interior(mask: Mask, margin: int = 1) -> Mask:
    """mask without its rim, where a chip's sub-pixel rules may differ from the ideal."""
    for _ in range(margin):
        padded = np.pad(mask, 1, mode="edge")
        rows = padded[:-2] & padded[1:-1] & padded[2:]
        mask = rows[:, :-2] & rows[:, 1:-1] & rows[:, 2:]
    return mask


def drawn(picture: Picture | Mask) -> Mask:
    return np.asarray((picture[..., 0] | picture[..., 1] | picture[..., 2]) != 0)


def tint_of(picture: Picture, opacity: float = 1) -> Floats:
    """Each pixel's level mod 7; NaN unless it is one layer of one tint over black."""
    values = np.arange(256)
    # A channel is off (0), on (1) or neither (2).
    states = np.full(256, 2, np.uint8)
    states[values <= TINT_TOLERANCE] = 0
    states[abs(values - int(255 * opacity)) <= TINT_TOLERANCE] = 1
    levels = np.full(27, np.nan)
    levels[TINTS @ (9, 3, 1)] = range(len(TINTS))
    digits = states.take(picture)
    return np.asarray(levels.take(9 * digits[..., 0] + 3 * digits[..., 1] + digits[..., 2]))


def level_error(picture: Picture, expected: Floats) -> Floats:
    """Level drawn minus level expected, from -3.5 to 3.5; NaN where either is missing."""
    error = tint_of(picture) - expected
    # Several times as quick as the % of floats.
    return np.asarray(error - len(TINTS) * np.floor((error + 3.5) / len(TINTS)))


def percent_right(picture: Picture, expected: Floats) -> float:
    """Of all pixels that show the scene. One left undrawn counts as wrong."""
    return 100 * float(np.mean(level_error(picture, expected)[np.isfinite(expected)] == 0))


def worst_error(picture: Picture, expected: Floats, seams: Mask | None = None) -> float:
    """A pixel on one of the seams is held to the best of its neighbours' levels."""
    error = abs(level_error(picture, expected))
    if seams is not None:
        for shift in ((0, 1), (0, -1), (1, 0), (-1, 0)):
            beside = abs(level_error(picture, np.roll(expected, shift, axis=(0, 1))))
            error[seams] = np.fmin(error, beside)[seams]
    return float(np.nanmax(error))


def cracks(picture: Picture, expected: Floats) -> int:
    return int(np.sum(interior(np.isfinite(expected)) & ~drawn(picture)))


def strays(picture: Picture, expected: Floats) -> int:
    return int(np.sum(interior(np.isnan(expected)) & drawn(picture)))


def drawn_twice(picture: Picture, opacity: float = 0.5) -> int:
    return int(np.sum(drawn(picture) & np.isnan(tint_of(picture, opacity))))


def blurred(picture: Picture) -> Picture:
    """The means of blocks as large as a stipple's pattern."""
    height, width = (size // STIPPLE for size in picture.shape[:2])
    means = picture.reshape(height, STIPPLE, width, STIPPLE, 3).mean(axis=(1, 3))
    return np.asarray(means.round(), np.uint8)


def local_level_error(picture: Picture, lod: Floats) -> float:
    """How far the mean level of an 8x8 block is from its mean lambda, on average."""
    error = np.where((lod > 0) & (lod < np.nanmax(lod)), level_error(picture, lod), np.nan)
    blocks = error.reshape(HEIGHT // 8, 8, WIDTH // 8, 8).mean(axis=(1, 3))
    return float(np.nanmean(abs(blocks)))


def psnr(picture: Picture, reference: Picture | Floats) -> float:
    """In dB, over the pixels that either picture draws, so that background earns nothing."""
    shown = np.count_nonzero(drawn(picture) | drawn(reference != 0))
    difference = np.subtract(picture, reference, dtype=float).ravel()
    # With nothing drawn this is NaN, which passes no threshold.
    error = float(difference @ difference) / (3 * shown) if shown else math.nan
    return 10 * math.log10(255**2 / error) if error else math.inf


@cache
def supersampled(scene: Scene) -> Floats:
    """llvmpipe's trilinear picture with 36 samples a pixel."""
    n = SUPERSAMPLING
    large = LLVMPIPE.render(scene, f"--unlit --mip linear --size {n * WIDTH}x{n * HEIGHT}").picture
    return np.asarray(large.reshape(HEIGHT, n, WIDTH, n, 3).mean(axis=(1, 3)))
