# SPDX-License-Identifier: MIT
"""A made-up video BIOS for the Radeon models: tables, and a far return for the PC's to call."""

import struct
from collections.abc import Mapping

SIZE = 2048
HEADER, CLOCKS, MISC, DETECTED, MEMORY = 0x100, 0x200, 0x240, 0x250, 0x260
SOCKETS, TMDS = 0x2A0, 0x2C0
INIT1, PLL_INIT, INIT2, INIT3, INIT4, GATING = range(0x300, 0x480, 0x40)
BUS_CNTL, MEM_CNTL, SDRAM_MODE = 0x30, 0x140, 0x158
M_SPLL_REF_FB_DIV, SCLK_CNTL, MCLK_CNTL = 0x0A, 0x0D, 0x12


def _write(reg: int, value: int) -> bytes:
    return struct.pack("<HI", reg, value)


def _update(reg: int, keep: int, value: int) -> bytes:
    return struct.pack("<HII", 2 << 13 | reg, keep, value)


def _update_pll(index: int, byte: int, keep: int, value: int) -> bytes:
    return bytes([1 << 6 | index, byte, keep, value])


# Between them they have every kind of step, and the model's memory runs only if each value
# arrives in its turn.
SCRIPTS = {
    INIT1: _write(BUS_CNTL, 0x5133A3B0)
    + _write(MEM_CNTL, 0xFF00)
    + struct.pack("<HH", 4 << 13, 50),
    PLL_INIT: struct.pack("<BIBI", M_SPLL_REF_FB_DIV, 0x014A4A0C, MCLK_CNTL, 0x0AF00012)
    + bytes(2 << 6 | wait for wait in range(1, 6))
    + _update_pll(MCLK_CNTL, 2, 0x30, 0x05),
    INIT2: _update(MEM_CNTL, 0x0E00, 0x2000) + struct.pack("<4H", 5 << 13 | 8, 9, 5 << 13 | 9, 9),
    INIT4: _write(SDRAM_MODE, 0x40320000),
    INIT3: _update(SDRAM_MODE, 0xFFFFFFFF, 0x10000000),
    GATING: _update_pll(SCLK_CNTL, 2, 0xFF, 0x01),
}
SDRAM_RESET = bytes(3) + struct.pack("<BHBBHB", 0x80, 0x132, 0x0F, 0, 0x32, 0xFF)


def memory_list(revision: int, *entries: int) -> dict[int, bytes]:
    """Sizes and mappings in turn. From revision 1 the first is half the card's MiB."""
    return {MEMORY - 1: bytes([revision, *entries]) + SDRAM_RESET}


def detected_memory(control: int, mib: int) -> dict[int, bytes]:
    return {MISC + 7: struct.pack("<H", DETECTED), DETECTED: struct.pack("<BIH", 2, control, mib)}


def pll_input(least_khz: int, most_khz: int) -> dict[int, bytes]:
    return {CLOCKS: b"\x0a", CLOCKS + 0x36: struct.pack("<II", least_khz // 10, most_khz // 10)}


def sockets(*entries: int) -> dict[int, bytes]:
    table = struct.pack(f"<2x{len(entries)}H", *entries)
    return {HEADER + 0x50: struct.pack("<H", SOCKETS), SOCKETS: table}


def tmds_tuning(*ranges: tuple[int, int]) -> dict[int, bytes]:
    """Each range has the clock in kHz where it ends, and a value for the PLL."""
    table = struct.pack("<B4xB2x", 3, len(ranges) - 1)
    table += b"".join(struct.pack("<I4xH", value, khz // 10) for khz, value in ranges)
    return {HEADER + 0x34: struct.pack("<H", TMDS), TMDS: table}


def radeon_bios(
    device: int, crystal_khz: int = 27000, changes: Mapping[int, bytes] | None = None
) -> bytes:
    """changes holds bytes to put at offsets of the image."""
    rom = bytearray(SIZE)
    struct.pack_into("<2sBB", rom, 0, b"\x55\xaa", SIZE // 512, 0xCB)
    struct.pack_into("<H46xH", rom, 0x18, 0x80, HEADER)
    struct.pack_into("<4sHH2xH", rom, 0x80, b"PCIR", 0x1002, device, 0x18)
    struct.pack_into("<H3xB", rom, 0x90, SIZE // 512, 0x80)

    rom[HEADER + 6] = 0x60
    pointers = {0x0C: INIT1, 0x30: CLOCKS, 0x46: PLL_INIT, 0x48: MEMORY, 0x4E: INIT2}
    for place, table in {**pointers, 0x52: GATING, 0x5E: MISC}.items():
        struct.pack_into("<H", rom, HEADER + place, table)
    struct.pack_into("<8xHH2xHHII", rom, CLOCKS, 16600, 16600, crystal_khz // 10, 12, 20000, 35000)
    struct.pack_into("<B2xHH", rom, MISC, 1, INIT3, INIT4)
    for table, steps in {**SCRIPTS, **memory_list(1, 16, 0x25), **(changes or {})}.items():
        rom[table : table + len(steps)] = steps
    rom[-1] = -sum(rom) % 256
    return bytes(rom)


def bios_for(spec: str) -> bytes:
    """What a card needs to come back from a loss of power: for most, nothing."""
    device = {"r100": 0x5144, "r200": 0x514C}.get(spec.partition(":")[0])
    return radeon_bios(device) if device else b""
