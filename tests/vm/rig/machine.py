# SPDX-License-Identifier: MIT
"""A running QEMU: its cards, its serial console and its faults."""

import contextlib
import json
import re
import shlex
import socket
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image

from . import qemu
from .host import BUILD, RigError

MODELS = BUILD / "vm/libmipless-models.so"
FIRMWARE = ("/usr/share/seabios", "/usr/share/qemu")
KERNEL_TROUBLE = (
    "WARNING:", "BUG:", "kernel BUG", "Oops", "Kernel panic", "Call Trace:", "UBSAN:",
    "nobody cared", "general protection", "blocked for more than", "detected stall",
    "duplicate filename",
)  # fmt: skip
BIOS = Path(FIRMWARE[0], "bios-256k.bin")
MONITOR_SECONDS = 60
SCREEN_SECONDS = 30


class Screen(NamedTuple):
    width: int
    height: int
    refresh_millihz: int


def channel(name: str) -> tuple[socket.socket, socket.socket, list[str]]:
    """Our end, QEMU's end and the options of a character device that needs no address."""
    ours, theirs = socket.socketpair()
    return ours, theirs, ["-chardev", f"socket,id={name},fd={theirs.fileno()}"]


def resuming(file: Path) -> list[str]:
    """The options that start a machine from a saved state."""
    return ["-incoming", f"exec:cat {shlex.quote(str(file))}"]


class Machine:
    """A PC with no network whose only display devices are the given chip models."""

    def __init__(
        self,
        folder: Path,
        cards: Sequence[str],
        options: Sequence[str | Path],
        *,
        cpu: str = "pentium2",
        memory: int = 256,
        sockets: Sequence[socket.socket] = (),
    ) -> None:
        """Logs go into folder. QEMU inherits the sockets, which are closed here."""
        self.folder = folder
        self.cards = cards
        # Words from the kernel that fail a test.
        self.trouble = set(KERNEL_TROUBLE)
        self._console = folder / "console.log"
        self._messages = folder / "qemu.log"
        self._console.write_text("")
        monitor, theirs, chardev = channel("monitor")
        command: list[str | Path] = [
            # Never outlive a test run that was killed.
            "setpriv", "--pdeathsig", "KILL",
            qemu.binary(), "-nodefaults", "-no-user-config", "-no-reboot", "-display", "none",
            "-machine", "pc", "-accel", "tcg", "-cpu", cpu, "-m", str(memory),
            "-serial", f"file:{self._console}", *chardev, "-mon", "monitor,mode=control", *options,
        ]  # fmt: skip
        for path in FIRMWARE:
            command += ["-L", path]
        for index, spec in enumerate(cards):
            card = {"driver": "mipless-card", "id": f"card{index}", "library": str(MODELS)}
            command += ["-device", json.dumps({**card, "model": spec})]
        inherited = (theirs, *sockets)
        with open(self._messages, "w") as log:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=[end.fileno() for end in inherited],
            )
        for end in inherited:
            end.close()
        monitor.settimeout(MONITOR_SECONDS)
        self._monitor = monitor.makefile("rw")
        monitor.close()
        self.command("qmp_capabilities")
        if "-incoming" in options:
            while self.command("query-status")["status"] == "inmigrate":
                time.sleep(0.02)
            self.command("cont")

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        with contextlib.suppress(OSError):
            self._monitor.close()

    def console(self) -> str:
        """All that the guest has written to its serial port."""
        return self._console.read_text(errors="replace")

    def failure(self, what: str) -> RigError:
        """An error that carries the end of both logs."""
        lines = self._messages.read_text().splitlines()[:20] + self.console().splitlines()[-60:]
        return RigError("\n".join([what, *lines]))

    def check(self) -> None:
        """Raise if a model has reported a fault or the kernel has warned."""
        if "model fault:" in self._messages.read_text():
            raise self.failure("a chip model reported a fault")
        pattern = rf"^\[[ \d.]+\] .*({'|'.join(sorted(self.trouble))})"
        trouble = re.search(pattern, self.console(), re.MULTILINE)
        if trouble:
            report = self.console()[trouble.start() :].splitlines()[:60]
            raise RigError("\n".join(["the guest's kernel warned", *report]))

    def command(self, name: str, **arguments: object) -> Any:
        """Run a QMP command."""
        with contextlib.suppress(OSError):
            self._monitor.write(json.dumps({"execute": name, "arguments": arguments}) + "\n")
            self._monitor.flush()
            for reply in map(json.loads, self._monitor):
                if "error" in reply:
                    raise RigError(reply["error"]["desc"])
                if "return" in reply:
                    return reply["return"]
        self.close()
        raise self.failure("QEMU has stopped")

    def save(self, file: Path) -> None:
        """Write the state that resuming() goes on from. It holds nothing of the cards."""
        # Pages that a running guest writes meanwhile could be saved out of step with the rest.
        self.command("stop")
        self.command("migrate-set-parameters", **{"max-bandwidth": 1 << 40})
        self.command("migrate", uri=f"exec:cat >{shlex.quote(str(file))}")
        while (status := self.command("query-migrate").get("status")) != "completed":
            if status == "failed":
                raise self.failure(f"cannot save the guest as {file}")
            time.sleep(0.02)

    def wake(self) -> None:
        """Press a key, as it were, if the machine has suspended to RAM."""
        if self.command("query-status")["status"] == "suspended":
            self.command("system_wakeup")

    def set(self, setting: str, card: int = 0) -> None:
        """Flip a model's switch, given as NAME=VALUE."""
        self.command("qom-set", path=f"card{card}", property="switch", value=setting)

    def counter(self, name: str, card: int = 0) -> int:
        """A card's "dma-bytes" or "interrupts" since power-on."""
        return int(self.command("qom-get", path=f"card{card}", property=name))

    def screen(self, card: int = 0) -> Screen | None:
        """The mode that a monitor would see, or None if there is no signal."""
        words = self.command("qom-get", path=f"card{card}", property="screen").split()
        return Screen(*map(int, words)) if words else None

    def _dump(self, card: int) -> Image.Image:
        file = self.folder / "screen.ppm"
        self.command("screendump", filename=str(file), device=f"card{card}")
        with Image.open(file) as picture:
            return picture.convert("RGB")

    def screenshot(self, card: int = 0) -> Image.Image:
        if not self.screen(card):
            raise self.failure(f"card {card} gives no video signal")
        return self._dump(card)

    def wait_for_screen(
        self, test: Callable[[Image.Image], bool], what: str, card: int = 0, *, or_off: bool = False
    ) -> None:
        """Wait for a picture that passes a test or, with or_off, for no signal."""
        deadline = time.monotonic() + SCREEN_SECONDS
        while not (test(self._dump(card)) if self.screen(card) else or_off):
            self.check()
            if time.monotonic() > deadline:
                raise self.failure(f"the screen never showed {what}")
            time.sleep(0.01)

    def wait_for_console(self, pattern: str, timeout: float) -> re.Match[str]:
        """Wait until the serial console matches a regular expression."""
        deadline = time.monotonic() + timeout
        while True:
            running = self.process.poll() is None
            self.check()
            found = re.search(pattern, self.console(), re.MULTILINE)
            if found:
                return found
            if not running or time.monotonic() > deadline:
                raise self.failure(f"the console never showed '{pattern}'")
            time.sleep(0.1)
