# SPDX-License-Identifier: MIT
"""The rig's command line."""

import argparse
import sys
from pathlib import Path

from . import iso, qemu, ruff, show
from .debug_kernel import kernel_named
from .guest import COMMAND_SECONDS, Guest, boot
from .host import RigError
from .kernel import DEFAULT_FLAVOUR, FLAVOURS, Kernel
from .kernel_tools import kernel_tools
from .sysroot import sysroot

STEPS = """\
Each step is a shell command, or '@screenshot FILE.png [CARD]', or '@get GUEST_FILE HOST_FILE'.
All steps run. The exit status is that of the first to fail, or 1 after a kernel warning, a model
fault or a time limit."""


def _step(guest: Guest, step: str, timeout: float) -> int:
    match step.split():
        case ["@screenshot", file, *card]:
            guest.machine.screenshot(*map(int, card)).save(file)
        case ["@get", source, target]:
            Path(target).write_bytes(guest.get(source))
        case _:
            result = guest.run(step, check=False, timeout=timeout)
            print(result.text, end="", flush=True)
            if result.status:
                print(f"rig: {step}: exit status {result.status}", file=sys.stderr)
            return result.status
    return 0


def _run(args: argparse.Namespace) -> int:
    files = {}
    for item in args.put:
        source, _, target = item.partition(":")
        files[target or f"/usr/local/bin/{Path(source).name}"] = Path(source)
    with boot(
        *args.card, files=files, modules=args.module, driver=not args.no_driver,
        kernel=args.kernel, append=args.append, memory=args.memory,
        options=args.options, firmware=not args.no_firmware, cold=args.cold,
    ) as guest:  # fmt: skip
        statuses = [_step(guest, step, args.timeout) for step in args.steps]
    return next(filter(None, statuses), 0)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tests/vm/run", description=STEPS)
    add = parser.add_argument
    add("steps", nargs="+", metavar="STEP")
    add("-c", "--card", action="append", default=[], metavar="SPEC", help="add a chip model")
    add("-p", "--put", action="append", default=[], metavar="HOST[:GUEST]",
        help="add a file or folder, by default in /usr/local/bin")  # fmt: skip
    add("-m", "--module", action="append", default=[], help="add one of Debian's modules")
    add("--no-driver", action="store_true", help="leave mipless.ko out")
    add("--options", help="module options for mipless, in place of those that the cards need")
    add("--no-firmware", action="store_true", help="leave the Radeons' firmware out")
    add("--cold", action="store_true", help="boot through the BIOS instead of resuming")
    add("--kernel", choices=[*FLAVOURS, "debug"], default=DEFAULT_FLAVOUR)
    add("--append", default="", help="more kernel parameters")
    add("--memory", type=int, default=256, metavar="MIB")
    add("--timeout", type=float, default=COMMAND_SECONDS, metavar="SECONDS", help="for each step")
    return parser


def main() -> int:
    try:
        # The first few are make's way in.
        match sys.argv[1:]:
            case ["--qemu"]:
                print(qemu.binary())
            case ["--sysroot"]:
                print(sysroot())
            case ["--kernel-tools"]:
                print(kernel_tools())
            case ["--ruff"]:
                print(ruff.node_modules())
            case ["--build-module", flavour, *options]:
                print(kernel_named(flavour).build_module(*options), end="")
            case ["--iso", flavour, file, *options]:
                iso.build(Path(file), Kernel(flavour), options)
                print(f"The self-test image is {file}")
            case ["--show", flavour, card, file]:
                show.demonstrate(flavour, card, Path(file))
            case _:
                return _run(_parser().parse_args())
    except (RigError, OSError) as error:
        print(f"rig: {error}", file=sys.stderr)
        return 1
    return 0


sys.exit(main())
