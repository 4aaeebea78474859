# SPDX-License-Identifier: MIT
"""make install and make uninstall, into scratch folders."""

import os
import re
import subprocess

import pytest

from rig.host import BUILD, ROOT, RigError, run

FILES = {
    "bin/mipless",
    "include/mipless.h",
    "include/mipless_drm.h",
    "lib/libmipless.so",
    "lib/libmipless.so.0",
    "lib/pkgconfig/mipless.pc",
    "share/man/man1/mipless.1",
}
OPENGL = {
    "lib/dri/mipless_dri.so",
    "lib/dri/mipless-simulator/swrast_dri.so",
    "share/drirc.d/01-mipless.conf",
}


def make(goal, **variables):
    # Other tests are running the build's programs, so nothing may be linked again.
    return run(
        "make", goal, "--assume-old=userspace", f"O={os.path.relpath(BUILD, ROOT)}",
        *(f"{name}={value}" for name, value in variables.items()), cwd=ROOT,
    )  # fmt: skip


def files(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def test_the_tool_and_the_example_run_from_a_prefix(tmp_path):
    prefix = tmp_path / "prefix"
    make("install", PREFIX=prefix, DESTDIR="")
    assert files(prefix) == FILES | OPENGL
    assert all((prefix / name).exists() for name in FILES | OPENGL)

    assert f"{prefix}/" in run("ldd", prefix / "bin/mipless")
    model = "/usr/share/assimp/models/Collada/duck.dae"
    run(prefix / "bin/mipless", "render", model, "--sim", "virge", "-o", "a.png", cwd=tmp_path)
    assert (tmp_path / "a.png").stat().st_size > 10000

    flags = run("pkg-config", "--cflags", "--libs", prefix / "lib/pkgconfig/mipless.pc").split()
    example = ROOT / "Documentation/examples/floor.c"
    run("cc", "-include", "mipless_drm.h", example, "-o", tmp_path / "floor", *flags)
    image = subprocess.check_output(tmp_path / "floor", env={"LD_LIBRARY_PATH": prefix / "lib"})
    assert len(image.partition(b"ENDHDR\n")[2]) == 320 * 240 * 4


def test_destdir_stages_and_uninstall_removes_only_ours(tmp_path):
    stage, prefix = tmp_path / "a stage", tmp_path / "prefix"
    where = {"DESTDIR": stage, "PREFIX": prefix, "LIBDIR": prefix / "lib64"}
    staged = stage / prefix.relative_to("/")
    make("install", **where)
    make("install", **where)
    assert not prefix.exists()
    assert files(staged) == {name.replace("lib/", "lib64/") for name in FILES | OPENGL}
    description = (staged / "lib64/pkgconfig/mipless.pc").read_text()
    assert f"prefix={prefix}\n" in description
    assert "libdir=${prefix}/lib64\n" in description

    (staged / "lib64/dri/other_dri.so").touch()
    make("uninstall", **where)
    make("uninstall", **where)
    assert files(staged) == {"lib64/dri/other_dri.so"}
    assert not list(staged.rglob("*mipless*"))


def test_opengl_is_left_out_unless_built(tmp_path):
    for name in ("bin/mipless", "lib/libmipless.so.0"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).symlink_to(BUILD / name)
    assert "left out" in make("install", FROM=tmp_path, DESTDIR=tmp_path / "stage", PREFIX="/usr")
    assert files(tmp_path / "stage/usr") == FILES


@pytest.mark.parametrize("goal", ["install", "uninstall"])
@pytest.mark.parametrize("prefix", ["relative", "/with space"])
def test_a_bad_prefix_is_refused(tmp_path, goal, prefix):
    with pytest.raises(RigError, match="PREFIX must be an absolute path"):
        make(goal, DESTDIR=f"{tmp_path}/", PREFIX=prefix)
    assert not files(tmp_path)


def test_the_man_page_has_every_option_and_chip():
    page = ROOT / "userspace/tools/mipless.1"
    lint = ["groff", "-man", "-ww", "-z", page]
    assert not subprocess.check_output(lint, stderr=subprocess.STDOUT)
    text = page.read_text().replace("\\-", "-")
    usage = run(BUILD / "bin/mipless", "--help")
    assert set(re.findall(r"--[a-z-]+", text)) == set(re.findall(r"--[a-z-]+", usage))
    assert all(chip in text for chip in usage.partition("Chips:")[2].split())
