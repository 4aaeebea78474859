# SPDX-License-Identifier: MIT
"""What a program outside the tree sees of libmipless."""

import os
import re
import subprocess

import numpy as np

from rig.host import BUILD, ROOT


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, **options).stdout


def test_exports_match_the_symbol_list_and_the_header():
    table = output("nm", "--dynamic", "--defined-only", BUILD / "lib/libmipless.so", text=True)
    exported = {line.split()[-1] for line in table.splitlines()}
    header = (ROOT / "userspace/include/mipless.h").read_text()
    assert exported == set((ROOT / "userspace/lib/mipless-symbols.txt").read_text().split())
    assert exported == set(re.findall(r"^\w.*?\b(mipless_\w+)\(", header, re.MULTILINE))


def test_the_manuals_example_builds_with_pkg_config(tmp_path):
    flags = output(
        "pkg-config",
        f"--define-variable=includedir={ROOT}/userspace/include",
        f"--define-variable=libdir={BUILD}/lib",
        "--cflags",
        "--libs",
        BUILD / "lib/pkgconfig/mipless.pc",
        text=True,
    )
    output("cc", ROOT / "Documentation/examples/floor.c", "-o", tmp_path / "floor", *flags.split())
    image = output(tmp_path / "floor", env=os.environ | {"LD_LIBRARY_PATH": str(BUILD / "lib")})

    pixels = np.frombuffer(image.partition(b"ENDHDR\n")[2], np.uint8).reshape(240, 320, 4)
    assert (pixels[:55, :, :3] == (0, 0, 255)).all()
    # Squares near the eye, and their mean far away.
    assert (pixels[230, :, 0].min(), pixels[230, :, 0].max()) == (0, 255)
    assert (abs(pixels[62, 130:190, 0].astype(int) - 128) < 12).all()
