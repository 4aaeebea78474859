# SPDX-License-Identifier: MIT
"""What the tool takes from a model file, and how it frames it."""

import base64
import io
import json
import struct

import numpy as np
import pytest
from gauge import measures
from gauge.programs import REAL_MODELS
from gauge.squares import (
    BLACK,
    BLUE,
    CORNERS,
    FACE,
    FRONT,
    GREEN,
    RED,
    SIM,
    SQUARE,
    WHITE,
    assert_shows,
    obj,
    quarters,
)
from PIL import Image

pytest_plugins = ["gauge.fixtures"]


def gltf(folder, image, *, nodes=None, repeats=1, wrap=10497, alpha="OPAQUE"):
    def uri(kind, data):
        return f"data:{kind};base64,{base64.b64encode(data).decode()}"

    corners = [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)]
    data = b"".join(struct.pack("<3f", 2 * x - 1, 1 - 2 * y, 0) for x, y in corners)
    data += b"".join(struct.pack("<2f", repeats * x, repeats * y) for x, y in corners)
    png = io.BytesIO()
    image.save(png, "PNG")
    floats = {"bufferView": 0, "componentType": 5126, "count": 6}
    document = {
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": nodes or [{"mesh": 0}],
        "meshes": [
            {"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}
        ],
        "materials": [
            {"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}, "alphaMode": alpha}
        ],
        "textures": [{"source": 0, "sampler": 0}],
        "samplers": [{"wrapS": wrap, "wrapT": wrap}],
        "images": [{"uri": uri("image/png", png.getvalue())}],
        "accessors": [{**floats, "type": "VEC3"}, {**floats, "type": "VEC2", "byteOffset": 72}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"byteLength": len(data), "uri": uri("application/octet-stream", data)}],
    }
    (folder / "m.gltf").write_text(json.dumps(document))
    return folder / "m.gltf"


@pytest.mark.parametrize("name", REAL_MODELS)
def test_real_model_is_framed_and_textured(name):
    frame = SIM.render(REAL_MODELS[name], "--tint-levels")
    shown = measures.drawn(frame.picture)
    assert not (shown[[0, -1]].any() or shown[:, [0, -1]].any())
    assert max(shown.any(axis=0).mean(), shown.any(axis=1).mean()) > 0.8
    assert np.isfinite(measures.tint_of(frame.picture)[shown]).all()
    assert frame.stats["texture_binds"] > 0
    assert "warning" not in frame.stderr


@pytest.mark.parametrize("scale", [1e-4, 1, 1e9])
@pytest.mark.parametrize("axis", range(3))
def test_flat_model_of_any_size_is_framed(tmp_path, axis, scale):
    corners = np.roll([(5, 5, 5), (7, 5, 5), (7, 7, 5), (5, 7, 5)], axis, axis=1) * scale
    geometry = "".join(f"v {x} {y} {z}\n" for x, y, z in corners) + "f 1 2 3 4\n"
    assert measures.drawn(SIM.render(obj(tmp_path, "", geometry)).picture).mean() > 0.25


def test_camera_may_look_straight_down(tmp_path):
    model = obj(tmp_path, "", "v -1 0 -1\nv 1 0 -1\nv 1 0 1\nv -1 0 1\nf 1 2 3 4\n")
    assert measures.drawn(SIM.render(model, "--eye 0,0.5,0 --at 0,0,0").picture).all()


def test_camera_that_sees_nothing_is_a_warning(tmp_path):
    frame = SIM.render(obj(tmp_path, ""), "--eye 0,0,1 --at 0,0,2")
    assert "no part of the model is in view" in frame.stderr
    assert not frame.picture.any()


def test_roll_turns_the_camera_anticlockwise(tmp_path):
    frame = SIM.render(gltf(tmp_path, quarters(CORNERS)), f"{FRONT} --roll 90")
    assert_shows(frame, [[BLUE, RED], [WHITE, GREEN]])


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("skin.png", "skin.png"),
        ("my skin.tga", "my skin.tga"),
        ("SKIN.BMP", "skin.bmp"),
        (".\\Maps\\Skin.PNG", "maps/skin.png"),
        ("C:\\Users\\Artist\\maps\\skin.png", "maps/skin.png"),
        ("/home/artist/skin.png", "skin.png"),
        ("skin.png", "Textures/skin.png"),
        ("my%20skin.png", "my skin.png"),
        ("skin.dds", "skin.png"),
    ],
)
def test_texture_is_found(tmp_path, written, stored):
    (tmp_path / stored).parent.mkdir(exist_ok=True)
    quarters(CORNERS).save(tmp_path / stored)
    frame = SIM.render(obj(tmp_path, f"map_Kd {written}"), FRONT)
    assert_shows(frame, CORNERS)
    assert "warning" not in frame.stderr


@pytest.mark.parametrize("size", [(100, 60), (16, 256), (2048, 1024)])
def test_texture_of_any_shape(tmp_path, size):
    quarters(CORNERS, size).save(tmp_path / "skin.png")
    assert_shows(SIM.render(obj(tmp_path, "map_Kd skin.png"), FRONT), CORNERS)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "not found"), (b"text", "not a PNG"), (b"P6 9000 9000 255\n", "8192")],
)
def test_unusable_texture_is_a_warning(tmp_path, content, cause):
    if content:
        (tmp_path / "skin.png").write_bytes(content)
    frame = SIM.render(obj(tmp_path, "Kd 1 0 0\nmap_Kd skin.png"), FRONT)
    (line,) = frame.stderr.splitlines()
    assert "warning" in line and "skin.png" in line and cause in line
    assert_shows(frame, [[RED] * 2] * 2)


def test_missing_material_library_is_a_warning(tmp_path):
    model = obj(tmp_path, "Kd 1 0 0")
    (tmp_path / "m.mtl").unlink()
    lines = SIM.render(model, FRONT).stderr.splitlines()
    assert any("warning" in line and "m.mtl" in line for line in lines), lines


def test_material_library_named_on_windows_is_found(tmp_path):
    model = obj(tmp_path, "Kd 1 0 0")
    (tmp_path / "m.mtl").rename(tmp_path / "paint.mtl")
    model.write_text(model.read_text().replace("m.mtl", ".\\PAINT.MTL"))
    assert_shows(SIM.render(model, FRONT), [[RED] * 2] * 2)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_text_saved_on_windows(tmp_path, encoding):
    model = obj(tmp_path, "map_Kd grün.png")
    for file in tmp_path.iterdir():
        file.write_text("\ufeff" + file.read_text(), encoding, newline="\r\n")
    quarters(CORNERS).save(tmp_path / "grün.png")
    assert_shows(SIM.render(model, FRONT), CORNERS)


def test_material_colour_tints_the_texture(tmp_path):
    quarters(CORNERS).save(tmp_path / "skin.png")
    frame = SIM.render(obj(tmp_path, "Kd 1 0 1\nmap_Kd skin.png"), FRONT)
    assert_shows(frame, [[RED, BLACK], [BLUE, (255, 0, 255)]])


def test_vertex_colours(tmp_path):
    geometry = (
        "v -1 -1 0 0 0 0\nv 1 -1 0 1 0 0\nv 1 1 0 1 1 0\nv -1 1 0 0 1 0\nusemtl m\nf 1 2 3 4\n"
    )
    frame = SIM.render(obj(tmp_path, "Kd 1 1 1", geometry), FRONT)
    assert_shows(frame, [[(64, 191, 0), (191, 191, 0)], [(64, 64, 0), (191, 64, 0)]])


def test_lighting_shades_faces_differently():
    lit, unlit = (SIM.render(REAL_MODELS["box"], options).picture for options in ("", "--unlit"))
    bright = unlit[..., 1] > 150
    low, high = np.percentile(lit[..., 1][bright] / unlit[..., 1][bright], [10, 90])
    assert 0.3 < low < high - 0.15


def test_glass_listed_first_is_drawn_last(tmp_path):
    behind = "v -4 -4 -1\nv 4 -4 -1\nv 4 4 -1\nv -4 4 -1\nusemtl back\nf 5/1 6/1 7/1 8/1\n"
    model = obj(
        tmp_path, "Kd 1 0 0\nd 0.5\nnewmtl back\nKd 0 0 1", f"{SQUARE}usemtl m\n{FACE}{behind}"
    )
    assert_shows(SIM.render(model, FRONT), [[(128, 0, 128)] * 2] * 2)


def test_opacity_map(tmp_path):
    quarters(CORNERS).save(tmp_path / "skin.png")
    quarters([[255, 0], [0, 255]], (8, 8)).save(tmp_path / "mask.png")
    frame = SIM.render(obj(tmp_path, "map_Kd skin.png\nmap_d mask.png"), FRONT)
    assert_shows(frame, [[RED, BLACK], [BLACK, WHITE]])


@pytest.mark.parametrize(("alpha", "shown"), [("BLEND", (136, 0, 0)), ("OPAQUE", RED)])
def test_texture_alpha(tmp_path, alpha, shown):
    model = gltf(tmp_path, Image.new("RGBA", (8, 8), (*RED, 136)), alpha=alpha)
    assert_shows(SIM.render(model, FRONT), [[shown] * 2] * 2)


def test_nested_node_transforms_and_instances(tmp_path):
    nodes = [
        {"scale": [0.5, 0.5, 0.5], "children": [1, 2]},
        {"translation": [-1, 1, 0], "mesh": 0},
        {"translation": [1, -1, 0], "mesh": 0},
    ]
    frame = SIM.render(gltf(tmp_path, Image.new("RGB", (8, 8), GREEN), nodes=nodes), FRONT)
    assert_shows(frame, [[GREEN, BLACK], [BLACK, GREEN]])


@pytest.mark.parametrize(
    ("wrap", "row"),
    [
        pytest.param(10497, [RED, GREEN, RED, GREEN], id="repeat"),
        pytest.param(33071, [RED, GREEN, GREEN, GREEN], id="clamp"),
        pytest.param(33648, [RED, GREEN, GREEN, RED], id="mirror"),
    ],
)
def test_wrap_modes(sim, tmp_path, wrap, row):
    frame = sim.render(gltf(tmp_path, quarters(CORNERS), repeats=2, wrap=wrap), FRONT)
    np.testing.assert_allclose(frame.picture[8, 8::16].astype(int), row, atol=16)
