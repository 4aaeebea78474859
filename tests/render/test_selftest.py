# SPDX-License-Identifier: MIT
"""The self-test's report: each probe must tell a model's two ways apart."""

import os
import re
import socket
import subprocess
from functools import cache
from pathlib import Path

import pytest
from gauge.chips import CHIPS
from gauge.programs import BUILD, TOOL, run, run_checked

NAME_COLUMNS = 20
# A switch, the guess that it overturns, the answer without it, and the answer with it.
SWITCHES = (
    ("virge:perspective=2048", "library's probes", "scale 128", "scale 2048"),
    ("virge:zstep=half", "library's probes", "full depth step", "half depth step"),
    ("virge:dither=on", "dither off", "truncates", "0 4 1 5, 6 2 7 3, 1 5 0 4, 7 3 6 2"),
    ("g100:negative=zero", "library's probes", "nothing", "round towards 0"),
    ("g100:texels=shift", "texel widening", "by repeating bits", "with zeros"),
    ("rage2c:carry=off", "library's probes", "goes on from the last", "starts afresh"),
    ("voodoo:lod=true", "own level, floor", r"^\d\d% finer", "^0% finer .* 0% coarser"),
    ("r100:colors=perspective", "shading", "linear on the screen", "^in perspective"),
    ("r200:colors=affine", "shading", "^in perspective", "linear on the screen"),
    ("r200:level=opengl", "own level", "at 1.50", "at 1.41"),
    ("r200:level=opengl", "own level, turned", "at 2.12", "at 1.41"),
)
# Where no switch exists, models that are known to differ.
MODELS = (
    ("virge", "modulation", "^f/256, rounded down$"),
    ("ragepro", "modulation", r"^\(f\+1\)/256, rounded down$"),
    ("r100", "modulation", "^f/255, to the nearest$"),
    ("virge", "blend arithmetic", "^f/255, rounded down$"),
    ("voodoo", "blend arithmetic", r"^\(f\+1\)/256, each term rounded down$"),
    ("g100", "blend arithmetic", "does not apply"),
    ("g100", "alpha stipple", "^16 8 14 6, 4 12 2 10, 13 5 15 7, 1 9 3 11$"),
    ("rage2c", "target widening", "^by repeating bits$"),
    ("r100", "dither off", "rounds up"),
    ("rage2c", "filter weights", "^9 shades"),
    ("r100", "filter weights", "^256 shades"),
    ("ragepro", "texel alpha", "^not filtered"),
    ("virge", "texel alpha", "^filtered"),
    ("rage2c", "own level", "at 1.12"),
    ("g100", "own level", "does not apply"),
    ("voodoo", "mip chain", "show as 0 1 2 3 4 5 6$"),
)
SOUND = {
    "coverage": "^0 pixels missing and 0 extra, of [1-9]",
    "long edges": "^0 pixels missing and 0 extra, of [1-9]",
    "target's rim": "^0 pixels missing and 0 extra, of 256",
    "seams": "^0 pixels left out, 0 drawn twice",
    "interpolation": r"^off by (?:[-+]\d to \+\d \w+, ){2}",
    "overflow": "^0 colours and 0 depths wrap, in [1-9]",
    "depth values": r"^off by (?:[-+]\d to \+\d \w+, ){2}",
    "equal depth": "^two passes meet",
    "plane mask": "^every bit is written",
    "masked colour": "^writes depth, keeps colour",
    "reads after a draw": "^0 of",
    "texture cache": "^0 of",
    "division": r"at most 0\.\d ",
    "negative texels": r"at most 0\.\d ",
    "3,000 texels": r"at most 0\.\d ",
    "stipple masks": "shows as .*2",
}
# A fault of spoil.c, and the probes that must notice it.
FAULTS = {
    "triangles": ("coverage", "long edges", "target's rim", "seams", "texture cache"),
    "clears": ("plane mask", "masked colour", "reads after a draw"),
    "depths": ("overflow", "depth values", "equal depth"),
    "reds": ("overflow", "interpolation"),
    "texels": ("division", "negative texels", "3,000 texels"),
}
FIGURES = ("bus reads", "bus writes", "bus commands", "smallest job", "fill rate", "triangle rate")


@cache
def report(spec):
    return run_checked(TOOL, "selftest", "--sim", spec).stdout


def answers(spec, name):
    """The step's answer, and the simulator's if that is another."""
    step = re.escape(name.ljust(NAME_COLUMNS))
    return re.search(rf"^{step}(.*)\n(?:  simulator: +(.*))?", report(spec), re.MULTILINE).groups()


@pytest.mark.parametrize(("spec", "name", "guessed", "other"), SWITCHES)
def test_a_guess_that_goes_the_other_way_is_an_answer(spec, name, guessed, other):
    answer, simulated = answers(spec, name)
    assert re.search(other, answer)
    assert re.search(guessed, simulated)
    assert answers(spec.partition(":")[0], name) == (simulated, None)
    assert report(spec).endswith("mipless selftest: PASS\n")


@pytest.mark.parametrize(("spec", "name", "expected"), MODELS)
def test_a_probe_finds_the_rule_of_the_model(spec, name, expected):
    assert re.search(expected, answers(spec, name)[0])


@pytest.mark.parametrize("spec", [chip.name for chip in CHIPS if ":" not in chip.name])
def test_a_model_agrees_with_itself_and_its_figures_are_marked(spec):
    assert re.search(r"^(\d+) of \1 answers are the simulator's", report(spec), re.MULTILINE)
    assert " differ)" not in report(spec)
    for name, expected in SOUND.items():
        assert re.search(expected, answers(spec, name)[0]), name
    for name in FIGURES:
        assert re.fullmatch(r"\d+\.\d+ .* \(the simulator's\)", answers(spec, name)[0])


def spoilt(fault):
    """The library draws no probe of its own on this chip, so the card still opens."""
    env = {**os.environ, "LD_PRELOAD": str(BUILD / "tests/libspoil.so"), "SPOIL": fault}
    return run(TOOL, "selftest", "--sim", "r100:memory=8", env=env)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_probe_notices_a_fault(fault):
    lines = spoilt(fault).stdout.splitlines()
    found = {line[:NAME_COLUMNS].strip(): line[NAME_COLUMNS:] for line in lines}
    for name in FAULTS[fault]:
        assert not re.search(f"^FAIL|{SOUND[name]}", found[name]), name


def test_an_error_in_a_probe_fails_the_test_and_the_rest_still_runs():
    result = spoilt("errors")
    assert re.search("^eviction +ok.*^overflow +FAIL.*^fill rate", result.stdout, re.M | re.S)
    assert result.stdout.endswith("mipless selftest: FAIL\n")
    assert result.returncode == 1


def test_differing_pixels_are_given_as_numbers():
    assert "\n  #0 f8fcf8/ffffff #1 " in report("g100:texels=shift")


def test_the_manual_explains_every_guess():
    lines = re.search(r"^Guesses.*?\n(.*)^\d+ of", report("virge"), re.MULTILINE | re.DOTALL)[1]
    names = [line[:NAME_COLUMNS].strip() for line in lines.splitlines()]
    assert set(SOUND) < set(names)
    manual = (Path(__file__).parents[2] / "Documentation/selftest.rst").read_text()
    assert [name for name in names if f"``{name}``" not in manual] == []


def test_a_step_is_named_before_it_runs():
    """A socket of packets shows where each write ends."""
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with ours, subprocess.Popen((TOOL, "selftest", "--sim", "virge"), stdout=theirs):
        theirs.close()
        writes = [write.decode() for write in iter(lambda: ours.recv(4096), b"")]
    assert "Opening the card.\n" in writes
    for name in ("colour clear", "eviction", *SOUND, *FIGURES):
        assert name.ljust(NAME_COLUMNS) in writes


def test_only_the_selftest_pauses():
    assert run(TOOL, "info", "--sim", "virge", "--pause", "1").returncode == 2
    assert run(TOOL, "selftest", "--sim", "virge", "--pause", "-1").returncode == 2
