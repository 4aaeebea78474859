# SPDX-License-Identifier: MIT
"""The command line: its contract, its refusals and its files."""

import json
import os
import re
import resource
from pathlib import Path

import pytest
from gauge.chips import CHIPS, STRATEGIES
from gauge.programs import REAL_MODELS, TEST_MODELS, TOOL, run, run_checked
from gauge.scenes import floor
from PIL import Image

pytest_plugins = ["gauge.fixtures"]

SOURCE = Path(__file__).parents[2]
FAMILIES = {chip.name.split(":")[0] for chip in CHIPS}
BOX = REAL_MODELS["box"]
SIM = ("--sim", CHIPS[0].name)
COUNTS = ("triangles_in", "triangles_out", "texture_binds", "command_bytes", "submits")


@pytest.fixture
def tool(tmp_path):
    return lambda *words, **keywords: run(TOOL, *words, cwd=tmp_path, **keywords)


def assert_refused(result, status, *words):
    assert result.returncode == status
    (line,) = result.stderr.splitlines()
    assert all(word in line for word in words), line


def test_help_and_manual_name_every_option(tool):
    options = re.findall(
        r'{ "([a-z-]+)", \w+_argument', (SOURCE / "userspace/tools/options.c").read_text()
    )
    assert len(options) > 20
    for text in (tool("--help").stdout, (SOURCE / "Documentation/tool.rst").read_text()):
        assert [option for option in options if f"--{option}" not in text] == []


def test_every_chip_of_the_build_is_tested(tool):
    built = tool("--help").stdout.split("Chips:")[1].split()
    assert sorted(built) == sorted(FAMILIES)


def manual_texture_types():
    """By chip: for 1D and 2D, 3D and cube, what the silicon does and what mipless adds."""
    page = SOURCE / "Documentation/textures.rst"
    rows = re.findall(r'^   ``(\w+)``, (".*")$', page.read_text(), re.MULTILINE)
    return {name: re.findall(r'"(.*?)"', cells) for name, cells in rows}


def test_manual_has_the_texture_types_of_every_chip():
    assert FAMILIES.issubset(manual_texture_types())


@pytest.mark.parametrize("name", manual_texture_types())
def test_manual_gives_the_texture_types_that_info_does(name):
    text = run_checked(TOOL, "info", "--sim", name).stdout
    info = dict(re.findall(r"^  (1D|2D|3D|cube) +(.*)", text, re.MULTILINE))
    flat, volume, cube = manual_texture_types()[name]
    assert info == {"1D": flat, "2D": flat, "3D": volume, "cube": cube}


def test_info_lists_strategies_and_filters(chip):
    text = run_checked(TOOL, "info", "--sim", chip.name).stdout
    for name in (*STRATEGIES, "nearest", "dither", "linear", "samples", "ripmap", "cube"):
        assert re.search(rf"^  {name} +\w", text, re.MULTILINE), name
    assert "(null)" not in text
    for name, able in (
        ("hardware", chip.mipmaps),
        ("linear", chip.blends),
        ("samples", chip.blends),
    ):
        assert bool(re.search(rf"^  {name} .* stands in", text, re.MULTILINE)) != able, name
    assert ("or true colour" in text) == chip.true_color


def test_selftest_passes_on_every_variant(chip):
    for spec in chip.specs():
        result = run(TOOL, "selftest", "--sim", spec)
        assert result.stdout.endswith("mipless selftest: PASS\n"), spec + "\n" + result.stdout
        assert "drawn by the CPU" not in result.stdout
        assert result.returncode == 0


def test_render_writes_picture_and_statistics(tool, tmp_path):
    result = tool("render", BOX, *SIM, "--size", "123x45", "-o", "a.png", "--stats", "a.json")
    assert result.returncode == 0
    assert sorted(os.listdir(tmp_path)) == ["a.json", "a.png"]
    picture = Image.open(tmp_path / "a.png")
    assert (picture.size, picture.getpixel((0, 0))) == ((123, 45), (0, 0, 0))
    stats = json.loads((tmp_path / "a.json").read_text())
    assert all(stats[name] > 0 for name in COUNTS)
    assert (stats["triangles_in"], stats["software_triangles"]) == (12, 0)


def test_png_and_ppm_hold_the_same_picture(tool, tmp_path):
    for name in ("a.png", "a.PPM"):
        assert tool("render", BOX, *SIM, "--size", "123x45", "-o", name).returncode == 0
    png, ppm = (Image.open(tmp_path / name) for name in ("a.png", "a.PPM"))
    assert (png.format, ppm.format) == ("PNG", "PPM")
    assert png.getbbox() and png.tobytes() == ppm.tobytes()


@pytest.mark.parametrize("size", ["1x1", "1x200", "200x1"])
def test_tiny_pictures(sim, size):
    assert sim.render(BOX, f"--size {size}").picture.shape[1::-1] == tuple(
        map(int, size.split("x"))
    )


@pytest.mark.parametrize("lod", [lod for lod in STRATEGIES if lod != "auto"])
def test_bench_does_the_work_of_a_rendered_frame(sim, lod):
    rendered = sim.render(floor(200), f"--lod {lod}").stats
    timed = sim.bench(floor(200), f"--lod {lod}", 3)
    assert timed["frames"] == 3
    assert 0 < timed["cpu_ms_least"] <= timed["cpu_ms_median"]
    for name in ("lod", "triangles_in", "triangles_out", "software_triangles"):
        assert timed[name] == rendered[name]
    assert timed["lod"] == lod or timed["substitutions"]


@pytest.mark.parametrize(
    ("options", "hint"),
    [
        ("--lod best", "base, batch, polygon"),
        ("--mip trilinear", "nearest, dither, linear"),
        ("--filter cubic", "nearest, linear"),
        ("--estimator guess", "derivatives, edges"),
        ("--aniso 0", "1 to 8"),
        ("--aniso 9", "1 to 8"),
        ("--aniso 2.5", "1 to 8"),
        ("--aniso 4294967298", "1 to 8"),
        ("--aniso-method ewa", "samples, ripmap"),
        ("--bias 16.5", "-16 to 16"),
        ("--bias nan", "-16 to 16"),
        ("--bias 1,5", "-16 to 16"),
        ("--bias 8 --bias-mode glide", "-8 to 7.75"),
        ("--bias glide --bias-mode gl", "--bias-mode"),
        ("--bias-mode d3d", "gl, glide"),
        ("--size 0x10", "from 1 to"),
        ("--size 640", "WxH"),
        ("--size 64x48x2", "WxH"),
        ("--size -64x48", "WxH"),
        ("--size 4096x4096", "from 1 to"),
        ("--eye 1,2", "X,Y,Z"),
        ("--at 1,2,inf", "X,Y,Z"),
        ("--eye 1,2,3 --at 1,2,3", "different"),
        ("--fov 180", "1 to 179"),
        ("--roll 400", "-360 to 360"),
        ("--show=-1", "0 to 86400"),
        ("--show", "needs a card"),
        ("--frames 0", "1 to 1000000"),
        ("--frames 5", "does not take"),
        ("--sim geforce", CHIPS[0].name),
        (f"--sim {CHIPS[0].name}:colour=red", "colour"),
        ("--device card", "not both"),
        ("--stats a.png", "different files"),
        ("--wireframe", "--wireframe"),
        ("--lod", "needs a value"),
        ("second.obj", "second.obj"),
    ],
)
def test_wrong_option_is_refused_with_its_range(tool, tmp_path, options, hint):
    assert_refused(tool("render", BOX, *SIM, "-o", "a.png", *options.split()), 2, hint)
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize(
    ("words", "hint"),
    [("", "command"), ("paint", "render"), ("render", "model"), ("render m.obj", "-o")],
)
def test_incomplete_command(tool, words, hint):
    assert_refused(tool(*words.split()), 2, hint)


@pytest.mark.parametrize("node", ["absent", "plain"])
def test_no_device_suggests_the_simulator(tool, tmp_path, node):
    (tmp_path / "plain").touch()
    assert_refused(tool("info", "--device", node), 1, node, "--sim")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("absent.obj", None, "No such file"),
        ("empty.obj", b"", "empty"),
        ("noise.bin", bytes(range(256)), "cannot read"),
        ("cut.glb", BOX.read_bytes()[:900], "cannot read"),
        ("cut.dae", REAL_MODELS["duck"].read_bytes()[:9000], "cannot read"),
        ("cut.md2", REAL_MODELS["sydney"].read_bytes()[:9000], "cannot read"),
        ("index.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n", "out of range"),
        ("lines.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nl 1 2 3\n", "no triangles"),
        ("point.obj", b"v 1 1 1\nv 1 1 1\nv 1 1 1\nf 1 2 3\n", "no extent"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_model_gets_one_line_and_no_output(tool, tmp_path, name, content, cause):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    assert_refused(tool("render", name, *SIM, "-o", "a.png", "--stats", "a.json"), 1, name, cause)
    assert set(os.listdir(tmp_path)) <= {name}


def test_folder_is_no_model(tool):
    assert_refused(tool("render", TEST_MODELS, *SIM, "-o", "a.png"), 1, "directory")


def test_vertices_that_are_not_finite_spoil_nothing(sim, tmp_path):
    good = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
    (tmp_path / "good.obj").write_text(good)
    (tmp_path / "bad.obj").write_text(good + "v nan 0 0\nv 0 inf 0\nf 1 2 4\nf 1 5 3\nf 1 1 2\n")
    expected, got = (sim.render(tmp_path / n, "--unlit").picture for n in ("good.obj", "bad.obj"))
    assert expected.any() and (got == expected).all()


def test_unwritable_statistics_leave_no_picture(tool, tmp_path):
    assert_refused(tool("render", BOX, *SIM, "-o", "a.png", "--stats", "no/a.json"), 1, "no/a.json")
    assert not os.listdir(tmp_path)


def test_failed_write_keeps_the_old_picture(tool, tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    (tmp_path / "a.png").write_text("old")
    assert_refused(tool("render", BOX, *SIM, "-o", "a.png", preexec_fn=limit_file_size), 1, "a.png")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_output_never_replaces_the_model(tool, tmp_path):
    (tmp_path / "box.glb").write_bytes(BOX.read_bytes())
    assert_refused(tool("render", "box.glb", *SIM, "-o", "./box.glb"), 2, "replace the model")
    assert (tmp_path / "box.glb").read_bytes() == BOX.read_bytes()


def test_output_follows_a_link_and_statistics_go_down_a_pipe(tool, tmp_path):
    (tmp_path / "real.png").touch()
    (tmp_path / "link.png").symlink_to("real.png")
    result = tool("render", BOX, *SIM, "-o", "link.png", "--stats", "/dev/stdout")
    assert json.loads(result.stdout)["triangles_in"] == 12
    assert Image.open(tmp_path / "real.png").size == (640, 480)
