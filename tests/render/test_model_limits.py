# SPDX-License-Identifier: MIT
"""Past a stated limit comes a clear refusal, within a cap on memory and CPU time."""

import base64
import json
import resource
import struct
import zlib

import pytest
from gauge.programs import TOOL, run

MIB = 1 << 20
TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n"
PLY = (
    "ply\nformat ascii 1.0\nelement vertex {0}\nproperty float x\nproperty float y\n"
    "property float z\nelement face {0}\nproperty list uchar int vertex_index\nend_header\n0 0 0\n"
)


def render(model, mebibytes=200):
    """The exit status and the one line that was printed."""

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (mebibytes * MIB,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    words = ("render", model.name, "--sim", "virge", "--size", "64x64", "-o", "a.png")
    done = run(TOOL, *words, cwd=model.parent, preexec_fn=cap)
    assert (model.parent / "a.png").exists() == (done.returncode == 0)
    (line,) = done.stderr.splitlines()
    return done.returncode, line


def assert_refused(model, cause, **cap):
    status, line = render(model, **cap)
    assert status == 1 and model.name in line and cause in line, line


def gltf(folder, vertices, triangles, copies, buffer=None):
    data = b"".join(struct.pack("<3f", i, i * i % 7, 0) for i in range(vertices))
    corners = b"".join(struct.pack("<H", i) for i in range(vertices))
    indices = corners * (3 * triangles // vertices)
    uri = "data:application/octet-stream;base64," + base64.b64encode(data + indices).decode()
    position = {"bufferView": 0, "componentType": 5126, "count": vertices, "type": "VEC3"}
    index = {"bufferView": 1, "componentType": 5123, "count": len(indices) // 2, "type": "SCALAR"}
    document = {
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": list(range(copies))}],
        "nodes": [{"mesh": 0}] * copies,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 0}, "indices": 1}]}],
        "accessors": [position, index],
        "bufferViews": [
            {"buffer": 0, "byteLength": len(data)},
            {"buffer": 0, "byteOffset": len(data), "byteLength": len(indices)},
        ],
        "buffers": [{"byteLength": len(data + indices), "uri": buffer or uri}],
    }
    (folder / "m.gltf").write_text(json.dumps(document))
    return folder / "m.gltf"


def textured(folder, width, height):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = struct.pack(">2I5B", width, height, 1, 0, 0, 0, 0)
    rows = zlib.compress(bytes((1 + (width + 7) // 8) * height))
    chunks = chunk(b"IHDR", header) + chunk(b"IDAT", rows) + chunk(b"IEND", b"")
    (folder / "t.png").write_bytes(b"\x89PNG\r\n\x1a\n" + chunks)
    (folder / "m.mtl").write_text("newmtl m\nmap_Kd t.png\n")
    (folder / "m.obj").write_text(f"mtllib m.mtl\n{TRIANGLE}")
    return folder / "m.obj"


def sparse(path):
    with path.open("wb") as file:
        file.truncate(1024 * MIB + 1)
    return path


def test_file_too_large(tmp_path):
    assert_refused(sparse(tmp_path / "m.obj"), "larger than 1024 MiB")


def test_side_file_too_large(tmp_path):
    sparse(tmp_path / "m.bin")
    assert_refused(gltf(tmp_path, 3, 1, 1, "m.bin"), "'m.bin' is larger than 1024 MiB")


@pytest.mark.parametrize("count", [30_000_000, 100_000_000, 2_000_000_000])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.ply", PLY),
        ("m.ply", PLY.replace("ascii", "binary_little_endian") + "padding"),
        ("m.off", "OFF\n{0} {0} 0\n0 0 0\n"),
    ],
    ids=["ply", "binary", "off"],
)
def test_header_that_claims_too_much(tmp_path, name, text, count):
    (tmp_path / name).write_text(text.format(count))
    # The tool's own checks and ration must stop these, not the cap.
    assert_refused(tmp_path / name, "claims far more than it holds", mebibytes=4000)


def test_mesh_too_large(tmp_path):
    assert_refused(gltf(tmp_path, 3, 4194305, 1), "a mesh has more than 4194304", mebibytes=1000)


@pytest.mark.parametrize(("vertices", "triangles"), [(30000, 10000), (3, 30000)])
def test_too_many_instances(tmp_path, vertices, triangles):
    assert_refused(gltf(tmp_path, vertices, triangles, 600), "model has more than 16777216")


def test_concave_polygon_too_large(tmp_path):
    comb = "".join(f"v {x} {1 + x % 2} 0\n" for x in range(32766)) + "v 32765 0 0\nv 0 0 0\n"
    (tmp_path / "m.obj").write_text(comb + "f " + " ".join(map(str, range(1, 32769))))
    assert_refused(tmp_path / "m.obj", "more than 32767 corners")


@pytest.mark.parametrize("size", [(8193, 1), (1, 8193), (16000, 16000)])
def test_texture_too_large(tmp_path, size):
    status, line = render(textured(tmp_path, *size))
    assert status == 0 and "without texture 't.png'" in line and "8192" in line, line


def test_texture_that_memory_cannot_hold(tmp_path):
    status, line = render(textured(tmp_path, 8192, 8192))
    assert status == 0 and "without texture 't.png'" in line and "memory" in line, line
