# SPDX-License-Identifier: MIT
"""Short runs of the fuzzer, proof that it finds a missing bound, and the inputs that it found."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from rig.host import BUILD

CHIPS = ["virge", "rage2c", "ragepro", "g100", "voodoo", "r100", "r200", "glint500tx"]
BOARDS = ["virge:scissor=columns", "glint500tx:delta=off", "voodoo:tmus=1", "r100:variant=rv100"]
STREAMS = 20_000
FOUND = sorted((Path(__file__).parent / "found").glob("*/*"))
TALLY = r"(\d+) streams, (\d+) accepted, (\d+) drew, (\d+) touched"

BOUND = "draw reaches outside its buffer"
OUTSIDE = "(read|write) outside the buffers"
# A chip, the refusal that is taken out of its checker, and what the judge must then say.
REMOVED = [
    *((chip, BOUND, OUTSIDE) for chip in CHIPS if chip != "voodoo"),
    ("voodoo", "scissor reaches outside the target", "outside the buffers"),
    *((chip, "draw writes a read-only buffer", "write to a read-only buffer") for chip in CHIPS),
    ("virge", "forbidden register", "forbidden register|swallow"),
    ("virge:scissor=columns", "triangle has rows outside its target", "outside|unclipped|reaches"),
    ("r100", "forbidden packet", "forbidden register"),
    ("glint500tx", "buffer is in the wrong memory", "outside"),
]


def fuzzer(chip, folder, *arguments):
    return subprocess.run(
        [
            BUILD.resolve() / "fuzz/fuzzer",
            f"--chip={chip}",
            "-verbosity=0",
            f"-artifact_prefix={folder}/",
            *arguments,
        ],
        env={**os.environ, "ASAN_OPTIONS": "symbolize=0"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
    )


def fuzz(chip, folder, *arguments, streams=STREAMS):
    return fuzzer(chip, folder, "-seed=1", f"-runs={streams}", *arguments)


def tally(done):
    assert done.returncode == 0, done.stdout[-4000:]
    return [int(count) for count in re.search(TALLY, done.stdout).groups()]


@pytest.mark.parametrize(
    "chip", [*CHIPS, *(pytest.param(board, marks=pytest.mark.thorough) for board in BOARDS)]
)
def test_accepted_streams_stay_in_their_buffers(chip, tmp_path):
    streams, accepted, drew, at_edge = tally(fuzz(chip, tmp_path))
    assert streams > 0.99 * STREAMS
    # A fuzzer that is always refused, or never, or that draws nothing, shows nothing.
    assert 0.4 * streams < drew <= accepted < 0.98 * streams
    assert at_edge > 0.1 * streams


def test_a_seed_decides_the_run(tmp_path):
    first, second = (tally(fuzz("virge", tmp_path, streams=3000)) for _ in range(2))
    assert first == second


@pytest.mark.parametrize(("chip", "refusal", "fault"), REMOVED)
def test_a_removed_bound_is_found(chip, refusal, fault, tmp_path):
    done = fuzz(chip, tmp_path, f"--waive={refusal}")
    assert done.returncode != 0
    assert re.search(f"FAULT: .*({fault})", done.stdout), done.stdout[-4000:]
    # On a busy host, libFuzzer may also save an input for being slow.
    (found,) = tmp_path.glob("crash-*")
    assert f"refused: {refusal}" in fuzzer(chip, tmp_path, found).stdout


@pytest.mark.parametrize("path", FOUND, ids=lambda path: f"{path.parent.name}-{path.name}")
def test_an_old_fault_is_refused(path, tmp_path):
    """A file is named for the refusal that stops it, and without that one it does harm again."""
    chip = path.parent.name
    done = fuzzer(chip, tmp_path, path)
    assert tally(done)[:2] == [1, 0]
    refusal = re.search("refused: (.*)", done.stdout)[1]
    assert re.sub(r"\W+", "-", refusal.lower()) == path.stem
    assert "FAULT: " in fuzzer(chip, tmp_path, f"--waive={refusal}", path).stdout
