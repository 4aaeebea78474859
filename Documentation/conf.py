# SPDX-License-Identifier: MIT
"""Sphinx configuration. make docs names the folder that holds the kernel's kernel-doc."""

import os
import sys
from pathlib import Path

_tools = Path(os.environ["KERNEL_TOOLS"])
sys.path.append(str(_tools / "Documentation/sphinx"))

project = "mipless"
extensions = ["kerneldoc"]
kerneldoc_bin = str(_tools / "scripts/kernel-doc")
kerneldoc_srctree = str(Path(__file__).resolve().parents[1])
primary_domain = "c"
highlight_language = "none"
html_show_copyright = False
