# SPDX-License-Identifier: MIT
"""Fetches the WebAssembly build of ruff that tests/lint/package-lock.json names."""

import shutil
from pathlib import Path

from .host import ROOT, cached, digest, run

MANIFESTS = (ROOT / "tests/lint/package.json", ROOT / "tests/lint/package-lock.json")


def node_modules() -> Path:
    def fill(folder: Path) -> None:
        for manifest in MANIFESTS:
            shutil.copy(manifest, folder)
        run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", cwd=folder)

    return cached(f"ruff-{digest(*MANIFESTS)}", fill) / "node_modules"
