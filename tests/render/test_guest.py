# SPDX-License-Identifier: MIT
"""The same scenes and thresholds, through the kernel module on an emulated Pentium II."""

import io
import json
from contextlib import contextmanager

import numpy as np
import pytest
from gauge import criteria, formula, measures
from gauge.chips import CHIPS, STRATEGIES
from gauge.programs import Frame, Renderer
from gauge.scenes import floor, grazing_floor, tunnel
from PIL import Image

from rig.guest import boot
from rig.initramfs import TOOL


class Card(Renderer):
    """Renders in a guest, copying each scene in when it is first needed."""

    def __init__(self, name, guest):
        super().__init__(name)
        self.guest = guest
        self.copied = set()

    @contextmanager
    def marking_overdraw(self):
        self.guest.run("rig-set overdraw=mark")
        try:
            yield self
        finally:
            self.guest.run("rig-set overdraw=hide")

    def render(self, subject, options=""):
        model = subject.model()
        for file in subject.files() - self.copied:
            self.guest.put(f"/tmp/{file.name}", file.read_bytes())
            self.copied.add(file)
        camera = " ".join(subject.camera())
        done = self.guest.run(
            f"mipless render {model.name} {camera} {options} -o a.ppm --stats a.json"
        )
        picture = np.array(Image.open(io.BytesIO(self.guest.get("a.ppm"))))
        return Frame(picture, json.loads(self.guest.get("a.json")), done.text)


def in_one_guest(chip):
    return pytest.param(chip, id=chip.name, marks=pytest.mark.xdist_group(f"render-{chip}"))


@pytest.fixture(scope="module", params=map(in_one_guest, CHIPS))
def card(request):
    with boot(request.param.name, files={"/usr/bin/mipless": TOOL}) as guest:
        guest.run("modprobe mipless")
        yield Card(request.param.name, guest)


@pytest.mark.parametrize(
    ("scene", "bias"),
    [(floor(), 0), (floor(200).rolled(45), -0.7), (tunnel(8).rolled(17), 1), (tunnel(), 0)],
    ids=str,
)
def test_exact(card, scene, bias):
    criteria.check_exact(card, scene, bias)


@pytest.mark.parametrize("scene", [floor().rolled(17), tunnel().rolled(45)], ids=str)
def test_exact_draws_each_pixel_once(card, scene):
    criteria.check_drawn_once(card, scene, "--lod exact")


def test_software(card):
    criteria.check_software(card, floor(200).rolled(30))


@pytest.mark.parametrize("scene", [floor(), tunnel(500)], ids=str)
def test_trilinear(card, scene):
    criteria.check_trilinear(card, scene)


def test_dither(card):
    criteria.check_on_chip(criteria.check_dither(card, floor()))


@pytest.mark.parametrize("method", ["samples", "ripmap"])
def test_anisotropy(card, method):
    criteria.check_anisotropy(card, grazing_floor(), method, "--lod exact")


def test_glide_bias(card):
    frame = card.render(floor(), "--tint-levels --lod exact --bias-mode glide --bias 0.38")
    criteria.check_levels(frame, formula.glide_levels(floor(), 0.38), criteria.EXACT_PERCENT)


@pytest.mark.parametrize("lod", [lod for lod in STRATEGIES if lod != "software"])
def test_card_draws_what_the_simulator_draws(card, lod):
    """Not bit for bit: the guest computes with the x87, and the host with SSE."""
    real, simulated = (r.render(tunnel(500), f"--lod {lod}") for r in (card, Renderer(card.name)))
    assert measures.psnr(real.picture, simulated.picture) >= 40
    assert real.stats["lod"] == simulated.stats["lod"]
    criteria.check_on_chip(real)
