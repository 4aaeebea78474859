# SPDX-License-Identifier: MIT
"""Formats other than OBJ, TGA textures, cones, and assimp's own samples."""

import math
import re
import struct

import numpy as np
import pytest
from gauge import cones, measures
from gauge.programs import TEST_MODELS
from gauge.squares import CORNERS, FRONT, SIM, assert_shows, obj, quarters, refusal, warnings

TEXTS = {
    name: "\n".join([*cones.CONES[name](5), ""]) for name in ("cone.ply", "cone.off", "cone.stl")
}
SMALL = "--size 96x96"
SPELLINGS = {
    "indented": ("^", "\t "),
    "tabs": (" ", "\t"),
    "comments": ("(.)$", r"\1 # 1 2 3"),
    "comment lines": ("\n", "\n# a vertex\n"),
    "empty lines": ("^", "\n\n"),
    "CR": ("\n", "\r"),
    "CR LF": ("\n", "\r\n"),
    "no last line feed": (r"\n\Z", ""),
    "other case": (".+", lambda line: line[0].swapcase()),
    "decimal commas": (r"\.(\d{6})", r",\1"),
    "no zero before the point": (r"\b0\.", "."),
}


def picture(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    frame = SIM.render(path, SMALL)
    assert frame.picture.any() and not warnings(frame)
    return frame.picture


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("name", TEXTS)
def test_spelling_gives_the_clean_picture(tmp_path, name, spelling):
    text = re.sub(*SPELLINGS[spelling], TEXTS[name], flags=re.MULTILINE)
    assert text != TEXTS[name]
    assert (picture(tmp_path / name, text) == picture(tmp_path / name, TEXTS[name])).all()


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("cone.ply", "ply\n", "ply\ncomment before the format\n"),
        ("cone.ply", "float y\n", "float y\ncomment between properties\n"),
        ("cone.off", "OFF\n", "OFF "),
        ("cone.off", "OFF\n", ""),
        ("cone.off", "6 5 0", "6 5"),
        ("cone.stl", "solid cone", "solid one vertex a facet v1.2"),
        ("cone.stl", "solid cone", "solid empty\nendsolid empty\nsolid"),
        ("cone.stl", "\n", " "),
    ],
)
def test_header_gives_the_clean_picture(tmp_path, name, old, new):
    text = TEXTS[name].replace(old, new)
    assert (picture(tmp_path / name, text) == picture(tmp_path / name, TEXTS[name])).all()


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_binary_ply_that_begins_with_a_line_feed(tmp_path, newline):
    header = TEXTS["cone.ply"].split("end_header")[0].replace("ascii", "binary_little_endian")
    header = header.replace("vertex 6", "vertex 3").replace("face 5", "face 1") + "end_header\n"
    body = struct.pack("<9fB3i", 0, 0, 0, 1, 0, 0, 0, 1, 0, 3, 0, 1, 2)
    # That byte makes the first x 1e-44.
    odd = picture(tmp_path / "m.ply", header.replace("\n", newline).encode() + b"\n" + body[1:])
    assert (odd == picture(tmp_path / "m.ply", header.encode() + body)).all()


@pytest.mark.parametrize("color", ["1 0 0", "1.0 0.0 0.0 1.0", "255 0 0", "255 0 0 255"])
def test_off_vertex_colours(tmp_path, color):
    vertices = "".join(f"{xy} 0 {color}\n" for xy in ("-1 -1", "1 -1", "1 1", "-1 1"))
    (tmp_path / "m.off").write_text(f"COFF\n4 1 0\n{vertices}4 0 1 2 3\n")
    assert_shows(SIM.render(tmp_path / "m.off", FRONT), [[(153, 0, 0)] * 2] * 2)


@pytest.mark.parametrize("name", ["my skin.png", '"My Skin.png"'])
def test_ply_texture(tmp_path, name):
    quarters(CORNERS).save(tmp_path / "my skin.png")
    header = TEXTS["cone.ply"].split("end_header")[0].replace("x 6", "x 4").replace("e 5", "e 1")
    more = f"property float s\nproperty float t\ncomment TextureFile {name}\nelement face"
    body = "-1 -1 0 0 0\n1 -1 0 1 0\n1 1 0 1 1\n-1 1 0 0 1\n4 0 1 2 3\n"
    (tmp_path / "m.ply").write_text(f"{header.replace('element face', more)}end_header\n{body}")
    assert_shows(SIM.render(tmp_path / "m.ply", FRONT), CORNERS)


BINARY_STL = b"solid".ljust(80) + struct.pack("<I12fH", 1, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("m.ply", TEXTS["cone.ply"].replace("3 4 0 5\n", ""), "11 lines of data, not 10"),
        ("m.ply", TEXTS["cone.ply"].replace("3 4 0 5", "3 4 0 6"), "index is out of range"),
        ("m.ply", TEXTS["cone.ply"].replace("end_header", ""), "no end_header"),
        ("m.off", TEXTS["cone.off"].replace("3 4 0 5\n", ""), "11 lines of data, not 10"),
        ("m.off", TEXTS["cone.off"].replace("3 4 0 5", "3 4 O 5"), "line 13: 'O' is not a number"),
        ("m.stl", "solid\nfacet normal 0 0 1\nvertex 0 0\n", "line 3: vertex needs 3 numbers"),
        ("m.stl", BINARY_STL[:-9], "cut short"),
        ("m.stl", "\ufeffsolid".encode("utf-16-le")[:-1], "damaged UTF-16"),
        ("m.glb", "version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_damage_is_named(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    assert cause in refusal(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "content", "warning"),
    [
        ("m.off", TEXTS["cone.off"].replace("3 4 0 5", "3 4 0 6"), "OFF counts from 0"),
        ("m.off", TEXTS["cone.off"].replace("6 5 0", "6 4 0"), "line 13: the header counts fewer"),
        ("m.stl", TEXTS["cone.stl"].replace("endsolid", ""), "may be cut short"),
        ("m.ply", TEXTS["cone.ply"].replace("end_h", "float w\nend_h"), "'float' is no PLY"),
        ("m.stl", BINARY_STL + b"\r\n", "what follows the triangles"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_loss_is_a_warning(tmp_path, name, content, warning):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    frame = SIM.render(tmp_path / name, SMALL)
    assert warning in frame.stderr and frame.picture.any()


def tga(folder, bits, descriptor, alphas):
    rgb = np.array(quarters(CORNERS)).astype(int)[::-1, :: -1 if descriptor & 0x10 else 1]
    alpha = np.resize(alphas, rgb.shape[:2])
    if bits == 32:
        texels = np.dstack([rgb[..., ::-1], alpha]).astype(np.uint8)
    else:
        texels = ((rgb >> 3) @ [1 << 10, 1 << 5, 1]).astype("<u2")
    header = struct.pack("<2xB9x2H2B", 2, 32, 32, bits, descriptor)
    (folder / "t.tga").write_bytes(header + texels.tobytes())
    return SIM.render(obj(folder, "map_Kd t.tga"), FRONT)


@pytest.mark.parametrize(
    ("bits", "descriptor", "alpha"), [(32, 0, 0), (32, 0, 99), (16, 0, 0), (32, 0x18, 255)]
)
def test_opaque_tga(tmp_path, bits, descriptor, alpha):
    frame = tga(tmp_path, bits, descriptor, [alpha])
    assert_shows(frame, CORNERS)
    assert not warnings(frame)


def test_undeclared_tga_alpha_is_a_warning(tmp_path):
    frame = tga(tmp_path, 32, 0, [0, 255])
    assert_shows(frame, CORNERS)
    assert "declares no alpha bits" in frame.stderr


@pytest.mark.parametrize("alpha", [0, 136])
def test_declared_tga_alpha_is_used(tmp_path, alpha):
    frame = tga(tmp_path, 32, 8, [alpha])
    assert_shows(frame, np.array(CORNERS) * alpha / 255)
    assert ("alpha of 0 throughout" in frame.stderr) == (alpha == 0)


@pytest.mark.parametrize("name", ["plain.obj", "coincident.obj", "uvs.obj", "cone.off"])
def test_made_normals_light_a_cone_as_its_own_do(tmp_path, name):
    view = "--size 256x256 --eye 0,4,1 --at 0,0,0"
    made, own = (
        SIM.render(cones.write(tmp_path, file, 2000), view).picture.astype(int)
        for file in (name, "normals.obj")
    )
    # The last face gives a shared vertex its normal, so only the rim is comparable in OFF.
    y, x = np.mgrid[-128:128, -128:128]
    compared = measures.drawn(own) & (np.hypot(x, y) > (66 if name == "cone.off" else 0))
    assert compared.sum() > 1000 and np.ptp(own[compared]) > 20
    assert abs(made - own)[compared].mean() < 4


@pytest.mark.parametrize(("angle", "smooth"), [(45, True), (55, False)])
def test_only_shallow_edges_are_smoothed(tmp_path, angle, smooth):
    x, z = math.cos(math.radians(angle)), -math.sin(math.radians(angle))
    # The two faces miss each other by a rounding error.
    points = [(-1, 0), (0, 0), (0.00002, 0), (x, z)]
    vertices = "".join(f"v {x} -1 {z}\nv {x} 1 {z}\n" for x, z in points)
    model = obj(tmp_path, "Kd 1", f"{vertices}f 1 3 4 2\nf 5 7 8 6\n")
    row = SIM.render(model, "--size 64x64 --eye 0,0,2 --at 0,0,0").picture[28:36, :, 1].mean(axis=0)
    assert (abs(row[29:31].mean() - row[33:35].mean()) < 12) == smooth


def test_base_of_a_fine_cone_is_drawn(tmp_path):
    frame = SIM.render(
        cones.write(tmp_path, "base.obj", 40_000), f"{SMALL} --eye 0,-1,0 --at 0,0,0"
    )
    assert frame.stats["triangles_in"] == 2 * 40_000 - 2 and not warnings(frame)


@pytest.mark.parametrize("notched", [False, True])
def test_polygon_with_many_corners(tmp_path, notched):
    angles = np.linspace(0, 2 * math.pi, 400, endpoint=False)
    radii = np.where(notched & (abs(angles - math.pi / 2) < math.pi / 4), 0.5, 1)
    vertices = "".join(f"v {z.real} {z.imag} 0\n" for z in radii * np.exp(1j * angles))
    model = obj(tmp_path, "Kd 1", vertices + "f " + " ".join(map(str, range(1, 401))))
    share = measures.drawn(SIM.render(model, FRONT).picture).mean()
    assert share == pytest.approx(math.pi / 4 * np.mean(radii**2), abs=0.01)


@pytest.mark.parametrize(
    ("name", "twin"),
    [("COB/dwarf_ascii.cob", "COB/dwarf.cob"), ("COB/molecule_ascii.cob", "COB/molecule.cob")],
)
def test_text_sample_has_the_outline_of_its_binary_twin(name, twin):
    a, b = (measures.drawn(SIM.render(TEST_MODELS / n, SMALL).picture) for n in (name, twin))
    assert a.any() and (a != b).mean() < 0.005


@pytest.mark.parametrize(
    "name",
    [
        "Collada/library_animation_clips.dae",
        "OpenGEX/animation_example.ogex",
        "OpenGEX/camera.ogex",
        "OpenGEX/collada.ogex",
        "RAW/WithColor.raw",
        "STL/triangle_with_empty_solid.stl",
    ],
)
def test_sample_that_assimp_alone_refuses_is_drawn(name):
    assert measures.drawn(SIM.render(TEST_MODELS / name, SMALL).picture).mean() > 0.02


def test_opengex_losses_are_warnings():
    nested, colours = warnings(SIM.render(TEST_MODELS / "OpenGEX/animation_example.ogex", SMALL))
    assert "inside another node" in nested and "without vertex colours" in colours


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("AC/openLine.ac", "no triangles, only lines"),
        ("BVH/01_01.bvh", "no triangles, only animation"),
        ("Collada/cameras.dae", "no triangles, only cameras"),
        ("FBX/transparentTest.fbx", "zero bytes have become spaces"),
        ("M3D/WusonBlitz1.m3d", "no reader for Model 3D"),
        ("MDL/MDL (HL1)/man01.mdl", "only animation"),
        ("NFF/NFF/cone.nff", "a number is missing before 'cantfindme.png'"),
        ("OBJ/point_cloud.obj", "no triangles, only points"),
        ("OBJ/spider.mtl", "it is a material library"),
        ("PLY/points.ply", "no triangles, only points"),
        ("WRL/Wuson.wrl", "no reader for VRML"),
        ("glTF/BoxTextured-glTF-Binary/BoxTextured.glb", "cut short"),
        ("glTF2/IndexOutOfRange/AllIndicesOutOfRange.gltf", "indices are out of range"),
        ("glTF2/textureTransform/UV.png", "it is an image"),
        ("IRRMesh/spider.irrmesh", "reader for Irrlicht files is broken"),
        ("LWO/LWOB/ConcavePolygon.lwo", "reader for LightWave 5 files is broken"),
        ("TER/RealisticTerrain.ter", "reader for Terragen files is broken"),
    ],
)
def test_sample_is_refused_with_its_cause(name, cause):
    assert cause in refusal(TEST_MODELS / name)
