#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""The SSD1963 driver's BCM283x back end, against code that this project did not write.

The shipped overlay and module run on QEMU's raspi3b with the kernel's pinctrl-bcm2835. QEMU logs
every access to its GPIO block, and the log is replayed into pin levels. The replay must agree with
the levels that QEMU answered, and the bus must carry the same with either back end. No chip is
attached and QEMU has no bus timing, so this says nothing about strobe widths.

QEMU has no RP1. A node like a Pi 5's shows that its back end is chosen, and where that writes.
"""

import os
import random
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[1]
sys.path.insert(0, str(TOP / "tests/rig"))

from machine import KERNEL_TROUBLE, merge_overlays, qemu_text, tool  # noqa: E402

RIG = TOP / ("build/rig-" + (os.environ.get("KERNEL") or "6.12")
             + ("-coverage" if os.environ.get("COVERAGE") else ""))
WIDTH, HEIGHT = 32, 16
PANEL = f"ssd1963-generic,hactive={WIDTH},vactive={HEIGHT},clock-frequency=600000"
# Four emulated cores share one thread, which on a busy machine looks like a stall.
KERNEL_ARGS = ("console=ttyAMA0 loglevel=1 dma_debug=off vt.global_cursor_default=0 "
               "rcupdate.rcu_cpu_stall_suppress=1")
PICTURE = random.Random(1963).choices(range(1 << 16), k=WIDTH * HEIGHT)

# Physical addresses: QEMU's GPIO block, and the first two regions of the would-be RP1.
GPIO, RP1_IO, RP1_RIO = 0x3F200000, 0x3F900000, 0x3F910000
SET = (GPIO + 0x1C, RP1_IO + 0x1C, RP1_RIO + 0x2000)
CLEAR = (GPIO + 0x28, RP1_IO + 0x28, RP1_RIO + 0x3000)
GPLEV0, RIO_IN = GPIO + 0x34, RP1_RIO + 0x08
CS, DC, WR, DB0, RST = 4, 5, 7, 8, 24
OUR_LINES = (1 << 26) - (1 << 4)
ACCESS = re.compile(r"memory_region_ops_(read|write) .* addr (\w+) value (\w+) .*"
                    r"'bcm2835(?:_gpio|-dbus|-ave0)'")


@dataclass
class Run:
    console: str
    commands: list[list[int]] = field(default_factory=list)  # the code, then its words
    writes: int = 0
    touched: int = 0
    level_reads: int = 0
    disagreements: int = 0
    rio: set[tuple[str, int]] = field(default_factory=set)


def pack_initramfs(work: Path) -> Path:
    (work / "init").write_bytes((HERE / "init").read_bytes())
    (work / "init").chmod(0o755)
    wide = [(p & 0xF800) << 8 | (p & 0x07E0) << 5 | (p & 0x1F) << 3 for p in PICTURE]
    (work / "picture16").write_bytes(struct.pack(f"<{len(PICTURE)}H", *PICTURE))
    (work / "picture32").write_bytes(struct.pack(f"<{len(wide)}I", *wide))
    archive = subprocess.check_output(["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0"],
                                      cwd=work, input=b"init\npicture16\npicture32\n")
    (work / "initramfs").write_bytes((RIG / "initramfs.cpio").read_bytes() + archive)
    return work / "initramfs"


def on_rp1(cells: re.Match[str]) -> str:
    return re.sub(r"\w+( \w+ \w+)", r"&{/soc/rp1/gpio@d0000}\1", cells[0])


def build_tree(work: Path, variants: list[str]) -> Path:
    """A copy of the overlay's node for each set of parameters, so that one boot does.

    The first one's lines are moved to the RP1.
    """
    tool("dtc", "-q", "-@", "-o", work / "board.dtb", HERE / "board.dts")
    nodes = ""
    for number, parameters in enumerate(variants):
        tree = merge_overlays(work, [f"{PANEL},{parameters}"], work)
        source = subprocess.check_output(["dtc", "-q", "-I", "dtb", "-O", "dts", tree], text=True)
        body = source.split("\n\tdisplay {\n")[1].split("\n\t};\n")[0]
        if not number:
            body = re.sub(r"(?<=-gpios = <).*(?=>;)", on_rp1, body)
        nodes += f"display-{number} {{ {re.sub(r'phandle = <.*>;', '', body)} }};"
    (work / "all.dts").write_text(f"{source} / {{ /delete-node/ display; {nodes} }};")
    tool("dtc", "-q", "-o", work / "all.dtb", work / "all.dts")
    return work / "all.dtb"


def replay(runs: list[Run], log: str) -> None:
    """RST rises as a run claims it, and after its reset. Only the last run has more resets."""
    blocks, number = {False: 0, True: 0}, -1
    for kind, place, text in ACCESS.findall(log):
        address, value = int(place, 16), int(text, 16)
        levels = before = blocks[address >= RP1_IO]
        run = runs[min(max(number, 0) // 2, len(runs) - 1)]
        if address >= RP1_RIO:
            run.rio.add((kind, address))
        if kind == "read" and address == GPLEV0:
            run.level_reads += 1
            run.disagreements += value != levels
        if kind == "write" and address in SET + CLEAR:
            levels = levels | value if address in SET else levels & ~value
            run.writes += 1
            run.touched |= value
        blocks[address >= RP1_IO] = levels
        rose = levels & ~before
        number += rose >> RST & 1
        if rose >> WR & 1 and not levels >> CS & 1:
            if not before >> DC & 1:
                run.commands.append([])
            run.commands[-1].append(before >> DB0 & 0xFFFF)


def boot(*variants: str) -> tuple[str, list[Run]]:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        command = [
            "timeout", "--foreground", "600", "qemu-system-aarch64", "-machine", "raspi3b",
            "-accel", "tcg,thread=single", "-display", "none", "-monitor", "none",
            "-serial", "stdio", "-kernel", str(RIG / "Image"),
            "-append", KERNEL_ARGS,
            "-dtb", str(build_tree(work, list(variants))), "-initrd", str(pack_initramfs(work)),
            "-trace", f"memory_region_ops_*,file={qemu_text(work / 'log')}",
        ]
        console = ""
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, errors="replace") as qemu:
            for line in qemu.stdout or ():
                console += line
                if line == "finished\n" or "end Kernel panic" in line:
                    qemu.terminate()
        if "finished\n" not in console:
            sys.exit(f"{console}Bail out! the guest did not finish")
        runs = [Run(text) for text in console.split("next display\n")[1:]]
        replay(runs, (work / "log").read_text())
    return console, runs


def memory(run: Run) -> list[int]:
    """What the commands leave in the chip's memory."""
    pixels = [0] * (WIDTH * HEIGHT)
    ranges = {}
    places: Iterator[int] = iter(())
    for code, *words in run.commands:
        if code in (0x2A, 0x2B) and len(words) == 4:
            ranges[code] = range(words[0] << 8 | words[1], (words[2] << 8 | words[3]) + 1)
        if code == 0x2C:
            places = iter([y * WIDTH + x for y in ranges[0x2B] for x in ranges[0x2A]])
        if code in (0x2C, 0x3C):
            for word, place in zip(words, places):
                pixels[place] = word
    return pixels


def set_up(run: Run) -> list[list[int]]:
    """The commands of the start, which ends with the display off."""
    codes = [command[0] for command in run.commands]
    return run.commands[:codes.index(0x28)] if 0x28 in codes else []


def main() -> int:
    console, runs = boot("rd-gpio=none", "rd-gpio=none", "rd-gpio=none,backend=gpiolib",
                         "backend=registers")
    rp1, fast, stock, absent = runs
    cases = {
        "the register back end is chosen by itself": "backend=bcm2835\n" in fast.console,
        "gpiolib can be forced": "backend=gpiolib\n" in stock.console,
        "QEMU's pin levels agree with the replay":
            fast.level_reads > 20 and not any(run.disagreements for run in runs),
        "the set-up is the same as through pinctrl-bcm2835":
            len(set_up(fast)) > 10 and set_up(fast) == set_up(stock),
        "the picture crosses the pins through the registers": memory(fast) == PICTURE,
        "the picture crosses the pins through pinctrl-bcm2835": memory(stock) == PICTURE,
        "an RP1 gets its own back end": "backend=rp1\n" in rp1.console,
        "the RP1 back end uses only set, clear and input in the second region":
            rp1.rio == {("write", SET[2]), ("write", CLEAR[2]), ("read", RIO_IN)},
        "the RP1 back end sends the same":
            set_up(rp1) == set_up(stock) and memory(rp1) == PICTURE,
        "no other line is written": not any(run.touched & ~OUR_LINES for run in runs),
        "the kernel sees the bus idle and the backlight on": all(
            re.search(rf"\|{line} *\) out hi", fast.console)
            for line in ("cs", "wr", "dc", "reset", "backlight")),
        "with RD, the missing chip is named": "no SSD1963 answers" in absent.console,
        "no kernel warning": not KERNEL_TROUBLE.search(console),
    }

    print("KTAP version 1")
    print(f"# {fast.writes} register writes, {fast.level_reads} reads of the levels")
    if not all(cases.values()):
        print("".join(f"# {line}\n" for line in console.splitlines()))
    for number, (name, passed) in enumerate(cases.items(), 1):
        print(f"{'' if passed else 'not '}ok {number} {name}")
    print(f"1..{len(cases)}")
    return not all(cases.values())


if __name__ == "__main__":
    sys.exit(main())
