# SPDX-License-Identifier: MIT
"""Installs Debian and the given i386 packages on an emulated Pentium II, and boots the result."""

import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from first_boot import first_boot

from rig.apt import Archive, retrying
from rig.guest import Guest, boot
from rig.host import RigError, run

HERE = Path(__file__).parent
ESSENTIAL = ("?essential", "apt", "mawk", "usr-is-merged")
# The guest has no network, so it carries a mirror of all that new-user asks for.
MIRRORED = (
    "assimp-testmodels", "e2fsprogs", "gcc", "initramfs-tools", "libc6-dev", "libegl1", "libgl1",
    "libpam-systemd", "linux-headers-686", "linux-image-686", "pkgconf", "systemd-sysv",
    "waffle-utils",
)  # fmt: skip
MODULES = ("ata_piix", "sd_mod", "crc32c_generic", "ext4")
MEMORY = 256
SECONDS = 3600
MOUNT = f"""
    set -e
    modprobe -a {" ".join(MODULES)}
    until [ -e /dev/sda ]; do sleep 0.1; done
    mkdir -p /mnt
    mount -t ext4 /dev/sda /mnt
    chown -R 0:0 /mnt
    ln -s /proc/self/fd /dev/fd
    for name in dev proc sys; do mount --bind /$name /mnt/$name; done"""
CHROOT = "chroot /mnt /usr/bin/env -i PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive"
BOOTSTRAP = """
    set -e
    echo force-unsafe-io >/etc/dpkg/dpkg.cfg.d/unsafe
    dpkg --install --force-depends /srv/essential/*.deb
    echo deb [trusted=yes] file:/srv/mirror ./ >/etc/apt/sources.list
    apt-get update"""


@retrying
def _fill(tree: Path, packages: Sequence[Path]) -> None:
    """Unpack enough to run dpkg. Its scripts need an i386 processor, so the guest runs them."""
    shutil.rmtree(tree, ignore_errors=True)
    archive, essential, mirror = Archive("i386"), tree / "srv/essential", tree / "srv/mirror"
    essential.mkdir(parents=True)
    mirror.mkdir()
    for file in (*packages, HERE / "new-user", HERE / "owner-profile"):
        shutil.copy(file, tree / "srv")

    base = archive.closure(ESSENTIAL)
    # Asked by a fresh path, apt cannot give the answer that was cached for an older build.
    ours = [str(tree / "srv" / file.name) for file in packages]
    rest = set(archive.closure([*ESSENTIAL, *MIRRORED, *ours])) - set(base)
    archive.download(base, essential)
    archive.download((name for name in rest if "mipless" not in name), mirror)
    (mirror / "Packages").write_text(run("dpkg-scanpackages", ".", cwd=mirror))

    for name in ("bin", "lib", "sbin"):
        (tree / "usr" / name).mkdir(parents=True)
        (tree / name).symlink_to(f"usr/{name}")
    script = 'for deb; do dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink; done'
    run("sh", "-ec", script, "-", *essential.iterdir(), cwd=tree)


@contextmanager
def _mounted(disk: Path) -> Iterator[Guest]:
    drive = ("-drive", f"file={disk},format=raw,if=ide,cache=unsafe")
    with boot(modules=MODULES, driver=False, memory=MEMORY, qemu_options=drive) as guest:
        guest.run(MOUNT)
        yield guest
        guest.run("umount /mnt/dev /mnt/proc /mnt/sys /mnt")


def install(folder: Path, packages: Sequence[Path]) -> None:
    """Leave in the folder what first_boot() needs."""
    print("== A minimal Debian 12 for i386", flush=True)
    _fill(folder / "tree", packages)
    run("mke2fs", "-t", "ext4", "-O", "^has_journal", "-d", folder / "tree", folder / "disk", "3G")
    shutil.rmtree(folder / "tree")
    with _mounted(folder / "disk") as guest:
        guest.run(f"{CHROOT} sh -c '{BOOTSTRAP}'", timeout=SECONDS)
        for step in ("machine", "packages", "use", "owner"):
            done = guest.run(f"{CHROOT} /srv/new-user {step}", timeout=SECONDS)
            print(done.text, end="", flush=True)
        for name in ("vmlinuz", "initrd", "packages.ppm"):
            (folder / name).write_bytes(guest.get(f"/mnt/srv/out/{name}"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="mipless-") as scratch:
        try:
            install(Path(scratch), [Path(name) for name in sys.argv[1:]])
            first_boot(Path(scratch), "pentium2", MEMORY)
        except RigError as error:
            sys.exit(f"FAILED: {error}")
    print("check-deb-i386: PASS")
