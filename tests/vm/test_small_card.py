# SPDX-License-Identifier: MIT
"""The duck on a card with 2 MB, where the console or another program's picture wants room too."""

import io
import re

from PIL import Image

from rig.display import check_console
from rig.guest import boot
from rig.show import FILES, SCENE, assert_same_picture, holding, show, simulate

SPEC = "virge:memory=2"
NOTE = "too little memory for a texture: finest levels left out"
# The bias makes the duck want its finest level, which takes 512 KiB.
DUCK = f"{SCENE} --bias -2"


def render(guest, options):
    """Returns the picture and the messages."""
    text = guest.run(f"mipless render {DUCK} {options} -o a.ppm").text
    return Image.open(io.BytesIO(guest.get("a.ppm"))).convert("RGB"), text


def advice(guest, options):
    result = guest.run(f"mipless render {DUCK} {options} -o a.ppm", check=False)
    match = re.search(r"(\d+x\d+) would fit", result.text)
    assert result.status == 1 and match, result.text
    return match[1]


def test_textures_give_way_to_the_target_and_the_screen():
    large = simulate(SPEC, f"{DUCK} --size 800x600")
    with boot(SPEC, files=FILES) as guest:
        guest.run("modprobe mipless")
        picture, text = render(guest, "--size 800x600")
        assert_same_picture(picture, large)
        assert NOTE in text

        assert advice(guest, "--size 1024x768 --show") == "800x600"
        assert_same_picture(show(guest, f"{DUCK} --size 800x600"), large)

        # The console gives way to a texture, and a program's picture does not.
        assert NOTE not in render(guest, "--size 640x480")[1]
        with holding(guest, f"mipless render {SCENE} --show=3600", "^on screen"):
            picture, text = render(guest, "--size 640x480")
            assert_same_picture(picture, simulate(SPEC, f"{SCENE} --lod base --bias 1"))
            assert NOTE in text
            render(guest, f"--size {advice(guest, '--size 800x600')}")
        check_console(guest)
