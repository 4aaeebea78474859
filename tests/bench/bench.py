# SPDX-License-Identifier: MIT
"""make bench: CPU time a frame beside Mesa's rasterisers, and what a Pentium II must execute."""

import json

from gauge import cost
from gauge.chips import CHIPS, STRATEGIES
from gauge.programs import LLVMPIPE, SOFTPIPE, TOOL, Renderer
from gauge.scenes import tunnel

from rig import initramfs
from rig.guest import boot

ROUNDS = 9
SCENE, LARGE = tunnel(5000), tunnel(50000)
CHOICES = (
    *STRATEGIES,
    "exact --mip dither",
    "exact --mip linear",
    "exact --aniso 8 --aniso-method ripmap",
    "exact --aniso 8 --aniso-method samples",
)
COUNTED = ("base", "batch", "polygon", "scanline", "exact", "hardware", "exact --mip linear")
SCALED = ("batch", "polygon", "exact")
# The most that each may cost, relative to base.
LIMITS = {"batch": 1.10, "polygon": 1.15, "exact": 2}
LLVMPIPE_FACTOR = 20
SCALING_LIMIT = 11


def count_instructions(chip: str) -> dict[str, float]:
    """For a frame of the i686 build, on an emulated Pentium II.

    Its clock is made to advance one nanosecond an instruction, so the tool's own timing is
    the count. The shortest frame has the fewest interrupts in it.
    """
    model = SCENE.model()
    files = {f"/scenes/{file.name}": file for file in SCENE.files()}
    files["/usr/bin/mipless"] = initramfs.TOOL
    counts = {}
    with boot(files=files, driver=False, qemu_options=("-icount", "shift=0")) as guest:
        for choice in COUNTED:
            guest.run(
                f"mipless bench /scenes/{model.name} {' '.join(SCENE.camera())} --sim {chip} "
                f"--lod {choice} --frames 3 --stats stats.json"
            )
            counts[choice] = 1e6 * json.loads(guest.get("stats.json"))["cpu_ms_least"]
    return counts


def print_target(what: str, value: float, limit: float, *, at_least: bool = False) -> None:
    met = value >= limit if at_least else value <= limit
    bound = f"{'>=' if at_least else '<='} {limit:g}"
    print(f"{what:<44}{value:8.2f}  {bound:<8}{'met' if met else 'MISSED'}")


def print_row(name: str, *cells: object) -> None:
    print(f"{name:<39}" + "".join(f"{cell:>10}" for cell in cells))


def print_costs(costs: dict[str, cost.Cost], counted: dict[str, float]) -> None:
    print_row("", "ms a", "llvmpipe", "triangles", "bytes a", "ioctls", "i686 ins.")
    print_row("--lod", "frame", "/ this", "sent", "triangle", "a frame", "triangle")
    for name, result in costs.items():
        stats, ms = result.stats, result.milliseconds
        cells = [f"{ms:.3f}", f"{costs['llvmpipe'].milliseconds / ms:.1f}"]
        if "submits" in stats:
            size = stats["command_bytes"] / SCENE.triangles
            cells += [stats["triangles_out"], f"{size:.1f}", stats["submits"]]
        if name in counted:
            cells.append(f"{counted[name] / SCENE.triangles:.0f}")
        print_row(name, *cells)


def bench_chip(chip: str) -> None:
    sim = Renderer(chip)
    jobs = {choice: cost.Job(sim, SCENE, f"--lod {choice}") for choice in CHOICES}
    for path in ("sse2", "generic"):
        forced = Renderer(chip)
        forced.program = ("env", f"MIPLESS_SIMD={path}", TOOL)
        jobs[f"batch, {path} path"] = cost.Job(forced, SCENE, "--lod batch")
    jobs |= {mesa.name: cost.Job(mesa, SCENE) for mesa in (LLVMPIPE, SOFTPIPE)}
    large = {f"large {lod}": cost.Job(sim, LARGE, f"--lod {lod}") for lod in SCALED}

    costs = cost.measure(jobs | large, ROUNDS)
    ms = {name: result.milliseconds for name, result in costs.items()}
    counted = count_instructions(chip)

    print(f"\n{chip}, {costs['base'].stats['simd']} path; {costs['llvmpipe'].stats['renderer']}\n")
    print_costs({name: costs[name] for name in jobs}, counted)
    print()
    print_target("llvmpipe / batch", ms["llvmpipe"] / ms["batch"], LLVMPIPE_FACTOR, at_least=True)
    for lod, limit in LIMITS.items():
        print_target(f"{lod} / base", ms[lod] / ms["base"], limit)
    for lod in SCALED:
        print_target(f"{lod}: ten times the triangles", ms[f"large {lod}"] / ms[lod], SCALING_LIMIT)


def main() -> None:
    print(f"A tunnel of {SCENE.triangles} triangles at 640x480: bilinear, mipmapped, depth-tested.")
    print(f"CPU time of one thread on: {cost.processor()}")
    print(f"Each time is the best frame of {ROUNDS} interleaved runs. The chip model is not run.")
    print(
        "Bytes and instructions are per triangle of the scene; ioctls are submissions.", flush=True
    )
    for chip in CHIPS:
        bench_chip(chip.name)


if __name__ == "__main__":
    main()
