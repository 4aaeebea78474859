# SPDX-License-Identifier: MIT
"""What a user reads when the module's limits on memory are met."""

from rig.guest import boot
from rig.initramfs import TOOL

TRIANGLE = b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
RENDER = "mipless render triangle.obj --size 1024x768 -o picture.ppm"
OPTIONS = "/sys/module/mipless/parameters"


def test_the_tool_and_the_log_name_the_limit():
    with boot("virge", files={"/usr/bin/mipless": TOOL}) as guest:
        guest.put("/tmp/triangle.obj", TRIANGLE)
        guest.run("modprobe mipless && echo 2 >/sys/module/drm/parameters/debug")
        for option in ("client_mb", "total_mb"):
            refused = guest.run(f"echo 1 >{OPTIONS}/{option} && {RENDER}", check=False)
            assert refused.status == 1
            assert "more than the module's client_mb or total_mb allows" in refused.text
            assert f"bytes refused: past {option}" in guest.run("dmesg -c").text
            guest.run(f"! test -e picture.ppm && echo 0 >{OPTIONS}/{option}")
        guest.run(f"{RENDER} && test -s picture.ppm")
