# SPDX-License-Identifier: MIT
"""OpenGL 2.0's level of detail (section 3.8.8) at every pixel, by casting rays at the walls."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .scenes import FOV, HEIGHT, TEXTURE_SIZE, WIDTH, Floats, Scene

LAST_LEVEL = int(math.log2(TEXTURE_SIZE))


def _rays(scene: Scene) -> tuple[Floats, Floats, Floats]:
    """The ray through the picture's centre, and its change for a pixel right and a pixel up."""
    forward = np.subtract(scene.at, scene.eye, dtype=float)
    forward /= np.linalg.norm(forward)
    level = np.cross(forward, (0, 1, 0))
    level /= np.linalg.norm(level)
    roll = math.radians(scene.roll)
    right = level * math.cos(roll) + np.cross(level, forward) * math.sin(roll)
    up = np.cross(right, forward)

    pixel = 2 * math.tan(math.radians(FOV / 2)) / HEIGHT
    return forward, pixel * right, pixel * up


@lru_cache(maxsize=64)
def log_rho(scene: Scene, largest_step: bool = False) -> Floats:
    """log2 of the scale factor; NaN where no wall is seen. No wall hides another."""
    centre, *steps = _rays(scene)
    x, y = np.arange(WIDTH) + 0.5 - WIDTH / 2, HEIGHT / 2 - 0.5 - np.arange(HEIGHT)[:, None]
    result = np.full((HEIGHT, WIDTH), np.nan)
    for wall in scene.walls:
        # The ray meets the wall at a = A / Q and b = B / Q, all three linear in the ray.
        offset = np.subtract(wall.origin, scene.eye)
        planes = np.linalg.inv(np.column_stack([wall.across, wall.along, offset]))
        terms = planes @ np.column_stack([centre, *steps])
        big_a, big_b, q = (middle + x * right + y * up for middle, right, up in terms)
        hit = (q > 0) & (big_a >= 0) & (big_a <= q) & (big_b >= 0) & (big_b <= q)
        big_a, big_b, q = big_a[hit], big_b[hit], q[hit]

        lengths = []
        for da, db, dq in (planes @ step for step in steps):
            du = TEXTURE_SIZE * wall.s_repeats * (da * q - big_a * dq) / q**2
            dv = TEXTURE_SIZE * wall.t_repeats * (db * q - big_b * dq) / q**2
            lengths.append(np.maximum(abs(du), abs(dv)) if largest_step else np.hypot(du, dv))
        result[hit] = np.log2(np.maximum(*lengths))
    return result


def seams(scene: Scene) -> NDArray[np.bool_]:
    """Pixels next to a corner between walls at which lambda jumps."""
    rho = log_rho(scene)
    found = np.zeros(rho.shape, bool)
    for axis in (0, 1):
        # A jump, unlike a steep slope, is much larger than the steps on either side of it.
        step = abs(rho - np.roll(rho, 1, axis))
        jump = step > np.fmax(np.roll(step, 1, axis), np.roll(step, -1, axis)) + 0.25
        found |= jump | np.roll(jump, -1, axis)
    return found


def lod(scene: Scene, bias: float = 0) -> Floats:
    """Lambda, clamped to the texture's levels."""
    return np.clip(log_rho(scene) + bias, 0, LAST_LEVEL)


def gl_levels(scene: Scene, bias: float = 0) -> Floats:
    """The level of the *_MIPMAP_NEAREST filters."""
    return np.asarray(np.ceil(lod(scene, bias) - 0.5))


def step_levels(scene: Scene, threshold: float) -> Floats:
    """The level of a chip that goes by the largest single derivative."""
    return np.asarray(
        np.clip(np.floor(log_rho(scene, True) - math.log2(threshold)) + 1, 0, LAST_LEVEL)
    )


def glide_levels(scene: Scene, bias: float = 0) -> Floats:
    """Glide snaps the bias to the nearest quarter, and truncates."""
    return np.floor(lod(scene, round(4 * bias) / 4))
