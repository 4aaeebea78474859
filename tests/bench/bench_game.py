# SPDX-License-Identifier: MIT
"""The second part of make bench: a game's CPU time a frame, and how well each chip draws it."""

import functools

from gauge import measures
from gauge.chips import CHIPS
from opengl import game

FRAMES = 200
SOFTPIPE_FRAMES = 20
ROUNDS = 3
LIMIT = 1 / 3


@functools.cache
def milliseconds(renderer: str, frames: int) -> float:
    rounds = range(ROUNDS if frames == FRAMES else 1)
    return min(game.play(renderer, frames, MIPLESS_SIM_NO_MODEL="1").milliseconds for _ in rounds)


def cost(renderer: str, frames: int = FRAMES) -> float:
    """As a share of llvmpipe's time for the same frames."""
    ours, theirs = milliseconds(renderer, frames), milliseconds("llvmpipe", frames)
    print(f"{renderer:<12}{frames:>8}{ours:>10.2f}{theirs:>10.2f}{ours / theirs:>8.2f}", end="")
    return ours / theirs


def main() -> None:
    print("\nneverball at 640x480: CPU ms a frame of the whole process. The chip model is not run.")
    print(f"{'':<12}{'frames':>8}{'ms':>10}{'llvmpipe':>10}{'share':>8}{'by chip':>10}{'PSNR':>9}")
    cost("softpipe", SOFTPIPE_FRAMES)
    print(flush=True)
    for chip in CHIPS:
        played = game.play(chip.name)
        percent = played.report.chip_percent
        verdict = "met" if cost(chip.name) <= LIMIT else "MISSED"
        decibels = measures.psnr(played.picture, game.reference())
        print(f"{percent:>9.1f}%{decibels:>6.1f} dB  <= 1/3 {verdict}", flush=True)


if __name__ == "__main__":
    main()
