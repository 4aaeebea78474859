# SPDX-License-Identifier: MIT
"""Runs the generic tests in a folder of igt's own programs, in an amd64 guest."""

import contextlib
import io
import re
import shlex
import tarfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from rig.guest import Guest, boot
from rig.host import RigError, run

# Those that accept any driver.
GENERIC = (
    "core_auth", "core_getclient", "core_getstats", "core_getversion", "core_hotunplug",
    "core_setmaster", "core_setmaster_vs_auth", "device_reset", "drm_read", "dumb_buffer", "fbdev",
    "kms_addfb_basic", "kms_atomic", "kms_atomic_interruptible", "kms_atomic_transition",
    "kms_color", "kms_cursor_crc", "kms_cursor_edge_walk", "kms_cursor_legacy", "kms_flip",
    "kms_flip_event_leak", "kms_force_connector_basic", "kms_getfb", "kms_invalid_mode",
    "kms_lease", "kms_pipe_crc_basic", "kms_plane", "kms_plane_alpha_blend", "kms_plane_cursor",
    "kms_plane_lowres", "kms_plane_multiple", "kms_plane_scaling", "kms_prime", "kms_prop_blob",
    "kms_properties", "kms_rmfb", "kms_sequence", "kms_setmode", "kms_universal_plane",
    "kms_vblank", "sw_sync", "syncobj_basic", "syncobj_timeline", "syncobj_wait",
)  # fmt: skip
# Busybox's rtcwake lacks the dry run with which igt asks whether it can suspend.
RTCWAKE = Path("/usr/sbin/rtcwake")
LOADER = Path("/lib64/ld-linux-x86-64.so.2")
VERDICTS = {0: "pass", 77: "skip"}
NO_SUBTESTS = 79
MEMORY = 512
SECONDS = 900
# The guest's clock counts 500 million instructions a second, so the host's load does not show in
# vblank timestamps, and waiting takes no time.
OWN_CLOCK = ("-icount", "shift=1,sleep=off")


@dataclass(frozen=True)
class Outcome:
    verdict: str  # pass, skip, fail, or crash if the guest did not survive
    log: str


def _archive(programs: Iterable[Path]) -> bytes:
    """The programs, and the libraries that they would use on the host."""
    files = {LOADER: LOADER}
    for program in (*programs, RTCWAKE):
        if not program.is_file():
            raise RigError(f"{program} does not exist")
        files[Path("/usr/local/bin", program.name)] = program
        listing = run("ldd", program)
        if str(LOADER) not in listing:
            raise RigError(f"{program} is not an amd64 program")
        for name, file in re.findall(r"(\S+) => (.*?)(?: \(0x|$)", listing, re.MULTILINE):
            if file == "not found":
                raise RigError(f"{program} needs {name}, which the host lacks")
            files[Path("/lib/x86_64-linux-gnu", name)] = Path(file)
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w", dereference=True) as archive:
        for name, file in files.items():
            archive.add(file, name)
    return data.getvalue()


class Runner:
    """Keeps a guest for as long as it runs and has its card."""

    def __init__(self, programs: Iterable[Path], card: str, kernel: str) -> None:
        self._archive = _archive(programs)
        self._card = card
        self._kernel = kernel
        self._stack = contextlib.ExitStack()
        self._guest: Guest | None = None

    def _booted(self) -> Guest:
        if not self._guest:
            guest = boot(
                self._card, kernel=self._kernel, memory=MEMORY, modules=["vgem"],
                qemu_options=OWN_CLOCK,
            )  # fmt: skip
            self._guest = self._stack.enter_context(guest)
            self._guest.run("tar -x -C / && modprobe mipless", stdin=self._archive)
        return self._guest

    def close(self) -> None:
        self._guest = None
        self._stack.close()

    def tests(self, program: str) -> list[str]:
        """Each as PROGRAM@SUBTEST, or as PROGRAM if that has no subtests."""
        result = self._booted().run(f"{program} --list-subtests", check=False)
        if result.status == NO_SUBTESTS:
            return [program]
        if result.status or not result.stdout:
            raise RigError(f"{program} cannot list its subtests:\n{result.text}")
        return [f"{program}@{name}" for name in result.stdout.decode().split()]

    def run(self, test: str) -> Outcome:
        program, _, subtest = test.partition("@")
        command = f"{program} --run-subtest {shlex.quote(subtest)}" if subtest else program
        guest = self._booted()
        try:
            result = guest.run(f"{command} 2>&1", check=False, timeout=SECONDS)
        except RigError as error:
            with contextlib.suppress(RigError):
                self.close()
            return Outcome("crash", str(error))
        verdict = VERDICTS.get(result.status, "fail")
        if verdict == "fail" and guest.run("test -e /dev/dri/card0", check=False).status:
            self.close()
        return Outcome(verdict, result.text)
