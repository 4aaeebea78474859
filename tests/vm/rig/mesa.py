# SPDX-License-Identifier: MIT
"""Builds Debian's Mesa source with our Gallium driver in it.

Usage: mesa ARCH BUILD, where BUILD holds libmipless for that architecture. The driver is left
in BUILD/lib/dri.
"""

import filecmp
import json
import os
import shlex
import shutil
import sys
from pathlib import Path

from .apt import Archive, retrying
from .host import ROOT, RigError, cached, digest, locked, run
from .sysroot import unpack_all

PACKAGE = "libgl1-mesa-dri"
DRIVER = ROOT / "userspace/gallium"
PATCH = DRIVER / "mesa.patch"
HEADERS = (ROOT / "userspace/include/mipless.h", ROOT / "kernel/uapi/mipless_drm.h")
TARGET = "src/gallium/targets/dri/libgallium_dri.so"
DISABLED = (
    "llvm glx gles1 gles2 gallium-va gallium-vdpau gallium-xa gallium-omx shader-cache zstd "
    "valgrind libunwind lmsensors"
)
# Only the DRI driver is built. It is loaded by the system's own libEGL, libgbm and libGLX.
OPTIONS = (
    "-Dbuildtype=plain",
    "-Doptimization=2",
    "-Db_ndebug=true",
    "-Dprefix=/usr",
    "-Dsysconfdir=/etc",
    "-Dgallium-drivers=swrast,mipless",
    "-Dvulkan-drivers=",
    "-Dplatforms=",
    "-Degl=enabled",
    "-Dgbm=enabled",
    "-Dshared-glapi=enabled",
    "-Dsse2=false",
    *(f"-D{feature}=disabled" for feature in DISABLED.split()),
)
I386_PACKAGES = ("libdrm-dev", "libexpat1-dev", "libstdc++-12-dev", "zlib1g-dev")
CROSS = """\
[binaries]
c = ['gcc', {flags}]
cpp = ['g++', {flags}, '-nostdinc++', '-isystem', '{root}/usr/include/c++/12',
       '-isystem', '{root}/usr/include/i386-linux-gnu/c++/12']
ar = 'ar'
strip = 'strip'
pkgconfig = 'pkg-config'
[built-in options]
c_link_args = [{link}]
cpp_link_args = [{link}]
[properties]
needs_exe_wrapper = true
sys_root = '{root}'
pkg_config_libdir = '{root}/usr/lib/i386-linux-gnu/pkgconfig'
[host_machine]
system = 'linux'
cpu_family = 'x86'
cpu = 'i686'
endian = 'little'
"""
PKG_CONFIG = """\
Name: mipless
Description: The copy that Mesa is built against
Version: 0
Cflags: -I{folder}
Libs: -L{folder} -lmipless
"""


def _update(file: Path, folder: Path) -> None:
    """Copy only what changed, as ninja goes by time."""
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / file.name).exists() or not filecmp.cmp(file, folder / file.name, False):
        shutil.copy(file, folder)


def _lay_over(tree: Path, build: Path) -> None:
    applied = tree / "source/src/gallium/drivers/mipless" / PATCH.name
    if not applied.exists() or not filecmp.cmp(PATCH, applied, False):
        if applied.exists():
            run("patch", "-p1", "--reverse", "--input", applied, cwd=tree / "source")
        run("patch", "-p1", "--input", PATCH, cwd=tree / "source")
    for file in DRIVER.iterdir():
        _update(file, tree / "source/src/gallium/drivers/mipless")
    for file in (*HEADERS, build / "lib/libmipless.so"):
        _update(file, tree / "root/mipless")


def _cross_options(tree: Path) -> list[str | Path]:
    root = tree / "root"
    unpack_all("i386", Archive("i386").closure(I386_PACKAGES), root)
    libs = f"{root}/usr/lib/i386-linux-gnu"
    flags = f"'-m32', '-march=i686', '--sysroot={root}', '-B{root}/usr/lib/gcc/i686-linux-gnu/12'"
    link = f"'-L{libs}', '-Wl,-rpath-link,{libs}:{root}/lib/i386-linux-gnu'"
    (tree / "cross.ini").write_text(CROSS.format(flags=flags, link=link, root=root))
    return ["--cross-file", tree / "cross.ini"]


def _configure(tree: Path, arch: str, build: Path) -> None:
    source, library = tree / "source", tree / "root/mipless"
    Archive("amd64").unpack_source(PACKAGE, source)
    _lay_over(tree, build)
    cross = _cross_options(tree) if arch == "i386" else []
    # pkg-config puts a cross build's root in front by itself.
    (library / "mipless.pc").write_text(PKG_CONFIG.format(folder="/mipless" if cross else library))
    run("meson", "setup", tree / "build", source, *OPTIONS, *cross, f"-Dpkg_config_path={library}")


def _flags(tree: Path) -> str:
    """What the linters need to compile the driver. Mesa's headers are not theirs to judge."""
    commands = json.loads((tree / "build/compile_commands.json").read_text())
    words = shlex.split(next(c["command"] for c in commands if "/mipless/" in c["file"]))
    folders = [(tree / "build" / word[2:]).resolve() for word in words if word.startswith("-I")]
    defines = [word for word in words if word.startswith("-D") and '"' not in word]
    theirs = [f"-isystem {folder}" for folder in folders if "mipless" not in folder.name]
    return " ".join(defines + theirs)


@retrying
def build_driver(arch: str, build: Path) -> None:
    """Mesa's build tree is kept, so a change to our driver costs seconds."""
    version = Archive("amd64").field(PACKAGE, "Version")
    setup = digest(CROSS, *OPTIONS, *I386_PACKAGES)
    tree = cached(f"mesa-{version}-{arch}-{setup}", lambda new: _configure(new, arch, build))
    driver = build / "lib/dri/mipless_dri.so"
    driver.parent.mkdir(exist_ok=True)
    with locked(tree):
        _lay_over(tree, build)
        run("ninja", f"-j{len(os.sched_getaffinity(0))}", TARGET, cwd=tree / "build")
        driver.unlink(missing_ok=True)
        shutil.copy(tree / "build" / TARGET, driver)
    (build / "gallium.flags").write_text(_flags(tree))
    # Meson leaves the build tree's folders on the library path until it installs.
    run("chrpath", "--delete", driver)


if __name__ == "__main__":
    try:
        build_driver(sys.argv[1], Path(sys.argv[2]).resolve())
    except RigError as error:
        sys.exit(f"rig: {error}")
