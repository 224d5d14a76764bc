#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Boots the rig once, with some panels on its board, and runs a command there.

Run as a program, it writes QEMU's own device tree to the file that it is given.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

TOP = Path(__file__).resolve().parents[2]
OVERLAY_DIRS = (TOP / "build/overlays", TOP / "build/test-overlays")

# The root file system lies in RAM above the kernel's share, as root.sh lays it
# out. Reading it never leaves the guest idle, which would let the clock skip.
RAM_BASE = 0x40000000
KERNEL_MB = 512
ROOT_AT = RAM_BASE + (KERNEL_MB << 20)

KERNEL_ARGS = (
    f"console=ttyAMA0 loglevel=1 mem={KERNEL_MB}M cma=96M vt.global_cursor_default=0 "
    "panic=-1 oops=panic panic_print=32 sysctl.kernel.hung_task_panic=1 "
    "kasan_multi_shot kunit.enable=1 kunit.autorun=1 printk.devkmsg=on cryptomgr.notests"
)

# The device tree core says "OF: overlay: WARNING:" of any overlay that enables a bus.
KERNEL_TROUBLE = re.compile(
    r"(?<!OF: overlay: )WARNING:|BUG:|UBSAN:|Oops|Kernel panic|INFO: task|rcu: INFO"
    r"|DMA-API: .*device driver"
    r"|Call trace:|nobody cared|flip_done timed out|commit wait timed out|vblank wait timed out"
    r"|turning off the locking"
)
# vmalloc prints a trace for each failure that this test injects.
INJECTED = re.compile(r"display-probe: vmalloc error.*\n(.*\n){0,5}?.*Call trace:")
LAST_WORDS = re.compile(r"reboot: Power down|icount sleep disabled|the light at power-off")


class RigError(Exception):
    """The job cannot be set up as it was asked for."""


@dataclass
class Job:
    """Tags: hold (load no driver), ends-dark, kmemleak, dma-debug, smp, coverage."""

    panels: list[str]
    command: bytes
    board: list[str] = field(default_factory=list)
    tags: set[str] = field(default_factory=set)
    environment: dict[str, str] = field(default_factory=dict)


@dataclass
class Outcome:
    status: int | None
    console: str
    dmesg: str
    problems: list[str]


def qemu_machine(options: str, ram_mb: int) -> list[str]:
    return ["qemu-system-aarch64", "-machine", "virt" + options, "-cpu", "cortex-a53",
            "-smp", "2", "-m", str(ram_mb), "-nodefaults", "-display", "none"]


def qemu_text(path: Path) -> str:
    """A path as the value of one of QEMU's options."""
    return str(path).replace(",", ",,")


def tool(*command: str | Path) -> None:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode:
        raise RigError(done.stdout.strip())


def find_overlay(name: str) -> Path:
    for folder in OVERLAY_DIRS:
        for path in folder.glob("*.dtbo"):
            if path.stem == name:
                return path
    known = ", ".join(sorted(path.stem for path in OVERLAY_DIRS[0].glob("*.dtbo")))
    raise RigError(f"there is no panel '{name}'; the panels are {known}")


def merge_overlays(build: Path, panels: list[str], work: Path) -> Path:
    """Do what a Pi's firmware does with the dtoverlay lines of config.txt."""
    tree = work / "merged.dtb"
    shutil.copy(build / "board.dtb", tree)
    for panel in panels:
        name, *parameters = panel.split(",")
        overlay = work / "overlay.dtbo"
        tool(sys.executable, TOP / "tests/rig/dtparams.py", find_overlay(name), overlay,
             *parameters)
        tool("fdtoverlay", "-i", tree, "-o", tree, overlay)
    return tree


def describe_root(tree: Path, size_mb: int) -> str:
    """Say where the root lies: to Debian's kernel in the tree, to ours in the argument returned."""
    node = f"/pmem@{ROOT_AT:x}"
    tool("fdtput", "-p", "-t", "s", tree, node, "compatible", "pmem-region")
    tool("fdtput", "-t", "u", tree, node, "reg", "0", str(ROOT_AT), "0", str(size_mb << 20))
    return f"phram.phram=root,{ROOT_AT:#x},{size_mb}Mi"


def pack_job(build: Path, job: Job, work: Path) -> Path:
    """The initramfs, with the job in a second archive behind it."""
    folder = work / "payload/job"
    folder.mkdir(parents=True)
    for name, lines in (("panels", job.panels), ("board", job.board),
                        ("environment", [f"{k}={v}" for k, v in job.environment.items()])):
        (folder / name).write_text("".join(line + "\n" for line in lines))
    (folder / "command").write_bytes(job.command)
    for tag in job.tags:
        (folder / tag).touch()

    names = "".join(f"{path.relative_to(work)}\n" for path in [folder, *folder.iterdir()])
    archive = subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0"], cwd=work,
                             input=names.encode(), stdout=subprocess.PIPE, check=True).stdout
    initramfs = work / "initramfs"
    initramfs.write_bytes((build / "initramfs.cpio").read_bytes() + archive)
    return initramfs


def qemu_command(build: Path, job: Job, work: Path, results: Path) -> list[str]:
    tree = merge_overlays(build, job.panels, work)
    ram_mb = (build / "ram.img").stat().st_size >> 20
    arguments = f"{KERNEL_ARGS} {describe_root(tree, ram_mb - KERNEL_MB)}"
    arguments += " kmemleak=on" if "kmemleak" in job.tags else ""
    arguments += "" if "dma-debug" in job.tags else " dma_debug=off"
    # Two CPUs race for real only on the host's clock.
    clock = [] if "smp" in job.tags else ["-icount", "shift=0,sleep=off"]
    arguments += " drm_kms_helper.drm_fbdev_overalloc=200" if "fb-pages" in job.tags else ""
    arguments += "" if "smp" in job.tags else " nr_cpus=1"
    return [
        *qemu_machine(",memory-backend=ram", ram_mb), *clock, "-no-reboot", "-serial", "stdio",
        "-kernel", str(build / "Image"), "-append", arguments,
        "-dtb", str(tree), "-initrd", str(pack_job(build, job, work)),
        "-object", f"memory-backend-file,id=ram,size={ram_mb}M,share=off,"
                   f"mem-path={qemu_text(build / 'ram.img')}",
        "-fsdev", f"local,id=host,path={qemu_text(results)},security_model=none",
        "-device", "virtio-9p-device,fsdev=host,mount_tag=host",
    ]


def read(path: Path) -> str:
    return path.read_text(errors="replace") if path.exists() else ""


def judge(job: Job, console: str, results: Path) -> Outcome:
    status, dmesg = read(results / "status").strip(), read(results / "dmesg")
    crash = console[console.rfind("Kernel panic"):] if "Kernel panic" in console else ""
    problems = [f"kernel: {line}" for line in (INJECTED.sub("", dmesg) + crash).splitlines()
                if KERNEL_TROUBLE.search(line)][:5]
    if not status:
        problems.append("the guest did not finish")
    if "ends-dark" in job.tags and "the light at power-off is 0\n" not in console:
        problems.append("the screen was not dark at power-off")

    stats = dict(line.split("=", 1) for line in read(results / "stats").splitlines())
    if stats.get("violations", "0") != "0":
        last = [text for key, text in stats.items() if key.endswith("last_violation")]
        problems.append(f"{stats['violations']} violations; the last: {'; '.join(last)}")
    if leaks := read(results / "leaks"):
        problems.append("kmemleak:\n" + leaks)
    return Outcome(int(status) if status else None, console, dmesg, problems)


def boot(build: Path, job: Job, results: Path, timeout: int,
         echo: IO[str] | None = None, inputs: Path | None = None) -> Outcome:
    """Run the job. What it leaves in $OUT lands in results/out.

    The folder inputs moves to results/in, for a job that mounts the 9p share "host".
    """
    shutil.rmtree(results, ignore_errors=True)
    results.mkdir(parents=True)
    if inputs:
        inputs.rename(results / "in")
    console = []
    with tempfile.TemporaryDirectory() as work:
        command = ["timeout", "--foreground", str(timeout),
                   *qemu_command(build, job, Path(work), results)]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, errors="replace") as qemu:
            for line in qemu.stdout or ():
                console.append(line)
                if echo and not LAST_WORDS.search(line):
                    print(line, end="", file=echo, flush=True)
    return judge(job, "".join(console), results)


if __name__ == "__main__":
    tool(*qemu_machine(f",dumpdtb={qemu_text(Path(sys.argv[1]))}", KERNEL_MB))
