# SPDX-License-Identifier: MIT
"""A booted Linux guest that runs shell commands."""

import select
import shlex
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from socket import socket

from PIL import Image

from .cards import module_options
from .host import RigError
from .initramfs import SCRIPTS, Initramfs
from .kernel import DEFAULT_FLAVOUR, Kernel
from .machine import Machine, channel

# Warnings reach the serial port. The crypto self-tests would double the time to boot.
COMMAND_LINE = "console=tty0 console=ttyS0 loglevel=5 panic=-1 cryptomgr.notests no_timer_check"
# One step of a 5-bit channel.
COLOUR_TOLERANCE = 8
BOOT_SECONDS = 300
COMMAND_SECONDS = 300


@dataclass(frozen=True)
class Result:
    status: int
    stdout: bytes
    stderr: bytes

    @property
    def text(self) -> str:
        return (self.stdout + self.stderr).decode(errors="replace")


class Guest:
    """Every call raises RigError after a kernel warning, a model fault or its time limit."""

    def __init__(self, machine: Machine, agent: socket, switches: socket) -> None:
        self.machine = machine
        self._agent = agent
        self._switches = switches
        self._received = bytearray()
        self._request(b"", "booting", BOOT_SECONDS)

    def _see(self, what: str, card: int) -> None:
        """Wait until the screen is "dark", or has a size and a pixel: "WxH,X,Y,RRGGBB"."""
        if what == "dark":
            self.machine.wait_for_screen(lambda seen: not seen.getbbox(), what, card, or_off=True)
            return
        size, x, y, colour = what.split(",")

        def matches(seen: Image.Image) -> bool:
            if size != f"{seen.width}x{seen.height}":
                return False
            pixel = seen.crop((int(x), int(y), int(x) + 1, int(y) + 1)).tobytes()
            channels = zip(pixel, bytes.fromhex(colour), strict=True)
            return all(abs(got - wanted) <= COLOUR_TOLERANCE for got, wanted in channels)

        self.machine.wait_for_screen(matches, what, card)

    def _serve_switch(self) -> None:
        """Answer the guest's rig-set."""
        request = self._switches.recv(4096).decode(errors="replace")
        if not request:
            raise ConnectionError
        card, _, setting = request.strip().partition(" ")
        try:
            if setting.startswith("see="):
                self._see(setting.removeprefix("see="), int(card))
            else:
                self.machine.set(setting, int(card))
            reply = "ok"
        except (RigError, ValueError) as error:
            reply = str(error).splitlines()[0]
        self._switches.sendall(f"{reply}\n".encode())

    def _receive_more(self, deadline: float) -> None:
        ready = select.select([self._agent, self._switches], [], [], 1)[0]
        if not ready:
            self.machine.check()
        if time.monotonic() > deadline:
            raise TimeoutError
        if self._switches in ready:
            self._serve_switch()
        if self._agent in ready:
            data = self._agent.recv(1 << 16)
            if not data:
                raise ConnectionError
            self._received += data

    def _request(self, message: bytes, what: str, timeout: float) -> Result:
        deadline = time.monotonic() + timeout
        try:
            self._agent.settimeout(timeout)
            self._agent.sendall(message)
            while b"\n" not in self._received:
                self._receive_more(deadline)
            header, _, self._received = self._received.partition(b"\n")
            status, out, err = map(int, header.split())
            while len(self._received) < out + err:
                self._receive_more(deadline)
        except (OSError, RigError) as error:
            # The reply is lost, so no later request could be matched with its own.
            self.machine.close()
            self.machine.check()
            late = isinstance(error, TimeoutError)
            why = f"no answer in {timeout:g} s" if late else "the guest has stopped"
            raise self.machine.failure(f"{what}: {why}") from None
        body, self._received = bytes(self._received), bytearray()
        self.machine.check()
        return Result(status, body[:out], body[out:])

    def run(self, script: str, *, check: bool = True, timeout: float = COMMAND_SECONDS) -> Result:
        """Run shell commands in /tmp. With check, a status other than 0 is an error."""
        body = script.encode()
        result = self._request(b"run %d\n%b" % (len(body), body), script, timeout)
        if check and result.status:
            raise self.machine.failure(f"{script}: exit status {result.status}\n{result.text}")
        return result

    def put(self, path: str, data: bytes) -> None:
        """Write a file. Programs go through boot(), which brings their libraries."""
        message = b"put %d %b\n%b" % (len(data), path.encode(), data)
        result = self._request(message, f"writing {path}", COMMAND_SECONDS)
        if result.status:
            raise RigError(f"writing {path}: {result.text}")

    def get(self, path: str) -> bytes:
        return self.run(f"cat {shlex.quote(path)}").stdout


@contextmanager
def boot(
    *cards: str,
    files: Mapping[str, Path] | None = None,
    modules: Sequence[str] = (),
    driver: bool = True,
    options: str | None = None,
    firmware: bool = True,
    kernel: str = DEFAULT_FLAVOUR,
    append: str = "",
    memory: int = 256,
    qemu_options: Sequence[str] = (),
) -> Iterator[Guest]:
    """Boot a PC with a card for each model spec.

    files maps guest paths to host files or folders. modules names those of Debian's that
    modprobe should find. With driver, it finds mipless too. Nothing is loaded unasked.
    modprobe always gives mipless the options, which default to those of the cards' rows.
    """
    linux = Kernel(kernel)
    with tempfile.TemporaryDirectory(prefix="mipless-") as scratch:
        folder = Path(scratch)
        image = Initramfs(folder / "root", linux, SCRIPTS / "agent")
        image.add("/bin/rig-set", SCRIPTS / "rig-set")
        image.add("/usr/bin/modetest", image.sysroot / "usr/bin/modetest")
        image.add_modules("virtio_pci", "virtio_console", *modules)
        if driver:
            image.add_driver()
            words = module_options(cards) if options is None else options.split()
            image.add_text("/etc/modprobe.d/mipless.conf", f"options mipless {' '.join(words)}\n")
        if firmware:
            image.add_firmware()
        for name, source in (files or {}).items():
            image.add(name, source)
        image.write(folder / "initramfs")

        agent, agent_end, agent_options = channel("agent")
        switches, switches_end, switches_options = channel("switches")
        arguments: list[str | Path] = [
            "-kernel", linux.image(), "-initrd", folder / "initramfs",
            "-append", f"{COMMAND_LINE} {append}", *agent_options, *switches_options, *qemu_options,
            "-device", "virtio-serial-pci,max_ports=3,addr=0x10",
            "-device", "virtserialport,chardev=agent,nr=1",
            "-device", "virtserialport,chardev=switches,nr=2",
        ]  # fmt: skip
        machine = Machine(
            folder, cards, arguments, cpu=linux.flavour.cpu, memory=memory,
            sockets=(agent_end, switches_end),
        )  # fmt: skip
        with agent, switches, closing(machine):
            yield Guest(machine, agent, switches)
            machine.check()
