# SPDX-License-Identifier: MIT
"""A booted Linux guest that runs shell commands."""

import re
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

from . import qemu
from .cards import module_options
from .debug_kernel import kernel_named
from .host import CACHE, RigError, cached, digest
from .initramfs import SCRIPTS, Initramfs, static_program
from .kernel import DEFAULT_FLAVOUR
from .machine import BIOS, Machine, channel, resuming

FOR_EMULATION = (
    # On a busy host ticks are lost, and Linux would blame the TSC, the one clock that keeps time.
    "no_timer_check tsc=reliable "
    # Self-tests, retpolines and random addresses are all slow to emulate.
    "cryptomgr.notests mitigations=off norandmaps"
)
# Warnings reach the serial port.
COMMAND_LINE = f"console=tty0 console=ttyS0 loglevel=5 panic=-1 {FOR_EMULATION}"
CLOCK = "/sys/devices/system/clocksource/clocksource0/current_clocksource"
CALIBRATION_TRIES = 5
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
        self._request(b"0 0\n", "booting", BOOT_SECONDS)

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
            self.machine.wake()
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

    def run(
        self,
        script: str,
        *,
        stdin: bytes = b"",
        check: bool = True,
        timeout: float = COMMAND_SECONDS,
    ) -> Result:
        """Run shell commands in /tmp. With check, a status other than 0 is an error."""
        body = script.encode()
        message = b"%d %d\n%b%b" % (len(body), len(stdin), body, stdin)
        result = self._request(message, script, timeout)
        if check and result.status:
            raise self.machine.failure(f"{script}: exit status {result.status}\n{result.text}")
        return result

    def put(self, path: str, data: bytes) -> None:
        """Write a file. Programs go through boot(), which brings their libraries."""
        file = shlex.quote(path)
        self.run(f'mkdir -p "$(dirname {file})" && cat >{file} && chmod +x {file}', stdin=data)

    def get(self, path: str) -> bytes:
        return self.run(f"cat {shlex.quote(path)}").stdout


@dataclass(frozen=True)
class Computer:
    """A guest's hardware and kernel, less its cards."""

    cpu: str
    memory: int
    options: tuple[str, ...]

    @contextmanager
    def start(self, folder: Path, cards: Sequence[str], origin: Sequence[str]) -> Iterator[Guest]:
        agent, agent_end, agent_options = channel("agent")
        switches, switches_end, switches_options = channel("switches")
        options = [
            *self.options, *origin, *agent_options, *switches_options,
            "-device", "virtio-serial-pci,max_ports=3,addr=0x10",
            "-device", "virtserialport,chardev=agent,nr=1",
            "-device", "virtserialport,chardev=switches,nr=2",
        ]  # fmt: skip
        sockets = (agent_end, switches_end)
        machine = Machine(folder, cards, options, cpu=self.cpu, memory=self.memory, sockets=sockets)
        with agent, switches, closing(machine):
            yield Guest(machine, agent, switches)
            machine.check()


@contextmanager
def boot(
    *cards: str,
    files: Mapping[str, Path] | None = None,
    modules: Sequence[str] = (),
    driver: bool = True,
    options: str | None = None,
    firmware: bool = True,
    rom: bytes = b"",
    kernel: str = DEFAULT_FLAVOUR,
    append: str = "",
    memory: int = 256,
    cold: bool = False,
    qemu_options: Sequence[str] = (),
) -> Iterator[Guest]:
    """Boot a PC with a card for each model spec.

    files maps guest paths to host files or folders. modules names those of Debian's that
    modprobe should find. With driver, it finds mipless too, and its dependencies are loaded.
    modprobe always gives mipless the options, which default to those of the cards' rows.
    rom is every card's video BIOS. A guest that suspends to RAM is woken within a second.
    Unless it is cold or has qemu_options, the guest resumes from a state saved in the cache.
    """
    linux = kernel_named(kernel)
    options_of_qemu = ["-kernel", str(linux.image()), "-append", f"{COMMAND_LINE} {append}"]
    computer = Computer(linux.flavour.cpu, memory, (*options_of_qemu, *qemu_options))
    with tempfile.TemporaryDirectory(prefix="mipless-") as scratch:
        folder = Path(scratch)
        image = Initramfs(folder / "root", linux, static_program(SCRIPTS / "agent.c"))
        image.add("/usr/bin/modetest", image.sysroot / "usr/bin/modetest")
        image.preload("virtio_pci", "virtio_console", *(linux.module_needs() if driver else ()))
        # What seldom changes is booted with. The rest is sent to the running guest.
        system = image.names()

        image.add("/bin/rig-set", SCRIPTS / "rig-set")
        image.add("/bin/find-cards", SCRIPTS / "find-cards")
        image.add_modules(*modules)
        if driver:
            image.add_driver()
            words = module_options(cards) if options is None else options.split()
            image.add_text("/etc/modprobe.d/mipless.conf", f"options mipless {' '.join(words)}\n")
        if firmware:
            image.add_firmware()
        for name, source in (files or {}).items():
            image.add(name, source)
        image.index_modules()
        system |= image.debian_libraries

        def from_power_on() -> list[str]:
            (folder / "initramfs").write_bytes(image.pack(system))
            return ["-initrd", str(folder / "initramfs")]

        def save(target: Path) -> None:
            for _ in range(CALIBRATION_TRIES):
                with computer.start(folder, (), from_power_on()) as guest:
                    if guest.get(CLOCK).startswith(b"tsc"):
                        return guest.machine.save(target / "state")
            raise RigError("the host is too busy for a guest to calibrate its clock")

        if cold or qemu_options:
            origin = from_power_on()
        else:
            # A guest's TSC is the host's, and runs at its rate.
            host = re.findall("model name.*", Path("/proc/cpuinfo").read_text())[:1]
            # An image outside the cache has no version in its path.
            built = [] if linux.image().is_relative_to(CACHE) else [linux.image()]
            parts = (str(qemu.binary()), BIOS, repr(computer), image.fingerprint(system))
            key = digest(*host, *parts, *built)
            origin = resuming(cached(f"guest-stopped-{key}", save) / "state")
        if rom:
            (folder / "rom").write_bytes(rom)
            origin += ["-global", f"mipless-card.romfile={folder}/rom"]
        with computer.start(folder, cards, origin) as guest:
            guest.run("cd / && cpio -idu && find-cards", stdin=image.pack(image.names() - system))
            yield guest
