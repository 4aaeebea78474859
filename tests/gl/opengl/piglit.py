# SPDX-License-Identifier: MIT
"""The few of piglit's programs that are needed. The whole package would take 2 GB."""

import json
import re
from pathlib import Path

from gauge.programs import BUILD

from rig.apt import Archive, retrying
from rig.host import cached, digest

from .drivers import Report, environment, run_on

TESTS = (
    "lodbias",
    "lodclamp",
    "lodclamp-between",
    "lodclamp-between-max",
    "levelclamp",
    "mipmap-setup",
    "gl-1.2-texture-base-level",
    "tex-miplevel-selection -nobias -nolod",
)
FOLDER = "usr/lib/x86_64-linux-gnu/piglit"


@retrying
def _unpacked() -> Path:
    archive = Archive("amd64")
    members = [f"./{FOLDER}/bin/{test.split()[0]}" for test in TESTS]
    members.append(f"./{FOLDER}/lib/libpiglitutil*")
    name = f"piglit-{archive.field('piglit', 'Version')}-{digest(*members)}"
    return cached(name, lambda folder: archive.unpack_some("piglit", members, folder)) / FOLDER


def run(chip: str, test: str) -> tuple[str, Report]:
    """Piglit's verdict. Without a window system, it can only draw to a texture."""
    program, *arguments = test.split()
    variables = {
        "PIGLIT_PLATFORM": "surfaceless_egl",
        "LD_LIBRARY_PATH": f"{environment(chip)['LD_LIBRARY_PATH']}:{_unpacked() / 'lib'}",
        "LD_PRELOAD": str(BUILD / "gl/witness.so"),
    }
    done = run_on(chip, (_unpacked() / "bin" / program, *arguments, "-auto", "-fbo"), variables)
    report = Report((done.stdout + done.stderr).decode(errors="replace"))
    report.check_renderer(chip)
    verdict = re.search(r'^PIGLIT: (\{"result".*)', report.text, re.MULTILINE)
    return json.loads(verdict[1])["result"] if verdict else "crash", report
