#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""bench.py DRIVER PANEL[,param=value...] PROFILE [TRACE...]: runs what bench.sh has built.

MEASURE, from the environment, says where; see Documentation/performance.md.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
sys.path += [str(TOP / "scripts"), str(TOP / "tests/rig")]

from machine import Job, RigError, boot  # noqa: E402
from star_tft import Error, choice  # noqa: E402
from star_tft.parameters import Number  # noqa: E402

# An overlay's parameters that have no bearing on the figures
IDLE = re.compile(r"cs|checks|crystal|drive-ma|swizzle|cspread|calibration|inv[xy]|swapxy|key\d"
                  r"|(size|range)[xy]|(reset|irq)-gpio|(touch|backlight).*|.*-(mm|active)")
# The clock skips ahead while 9p waits for the host, which would look like a hang.
PROLOGUE = """set -e
echo 0 >/proc/sys/kernel/hung_task_timeout_secs
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 host /host
trap 'cd /; umount /host' EXIT
cd /host/in
"""


@dataclass
class Run:
    """typed is the panel as the user gave it; values has its parameters in plain form."""

    driver: str
    typed: str
    values: dict[str, str]
    profile: str
    traces: list[Path]

    def name(self) -> str:
        return self.typed.partition(",")[0]

    def spec(self, *without: str) -> str:
        return ",".join([self.name(), *(f"{name}={value}" for name, value in self.values.items()
                                        if name not in without and not IDLE.fullmatch(name))])


def read_parameters(typed: str) -> dict[str, str]:
    """As "make install" reads them. The benchmark's own, and plain numbers, pass as they are."""
    panel, _, rest = typed.partition(",")
    overlay = choice.Choice(panel, [])
    values = {}
    for item in choice.split([rest]):
        name, *value = re.split("[=:]", item, maxsplit=1)
        name = name.replace("_", "-")
        row = overlay.table.get(name)
        values[name] = value[0] if value else "1"
        if row and value == ["default"]:
            del values[name]
        elif row:
            try:
                values[name] = overlay.read("=".join([name, *value]))[1]
            except Error as error:
                if IDLE.fullmatch(name) or not (value and value[0].isdecimal()):
                    raise Error(f"{item}: {error}") from None
            if isinstance(row, Number) and row.capped:
                values[name] = str(min(int(values[name]) or row.high, row.high))
    return values


def trace_name(trace: Path) -> str:
    """It becomes one value on a line of key=value pairs."""
    return re.sub(r"[^\w+-]", "_", trace.name.partition(".")[0], flags=re.ASCII) or "_"


def on_host(run: Run, spec: str, capture: bool = False, **environment: str) -> list[str]:
    """Runs the driver's program on each trace, or on the workloads."""
    command = [str(TOP / f"build/host/tool/bench-{run.driver}"), spec, run.profile]
    environment = {**os.environ, "BENCH_PANEL": "".join(run.typed.split()), **environment}

    def start(*arguments: str, frames: int = subprocess.DEVNULL) -> list[str]:
        done = subprocess.run([*command, *arguments], stdin=frames, env=environment, check=True,
                              stdout=subprocess.PIPE if capture else None, text=True)
        return (done.stdout or "").splitlines()

    lines = [] if run.traces else start()
    for trace in run.traces:
        with trace.open("rb") as file:
            if trace.suffix != ".zst":
                lines += start(trace_name(trace), frames=file.fileno())
                continue
            # Checked first, so that a damaged file yields no figures.
            if subprocess.run(["zstd", "-qt"], stdin=file).returncode:
                raise Error(f"{trace} is cut short, damaged or not zstd")
            os.lseek(file.fileno(), 0, os.SEEK_SET)
            with subprocess.Popen(["zstd", "-dc"], stdin=file, stdout=subprocess.PIPE) as zstd:
                assert zstd.stdout
                lines += start(trace_name(trace), frames=zstd.stdout.fileno())
    return lines


def record(run: Run, spec: str, folder: Path) -> dict[str, list[str]]:
    """Saves the client's frames, a file for each trace or workload. Returns each one's size."""
    folder.mkdir()
    lines = on_host(run, spec, capture=True, BENCH_RECORD=str(folder))
    sizes = {name: size for name, *size in map(str.split, lines)}
    if len(sizes) < len(lines):
        raise Error("two traces have the same name")
    return sizes


def in_guest(job: Job, commands: list[str], work: Path) -> list[str]:
    """Runs commands that print a line each, beside the files in work/in."""
    subprocess.run(["make", "-s", "rig", "KERNEL=stock", "GUEST=bench"], cwd=TOP, check=True,
                   stdout=sys.stderr)
    job.command = (PROLOGUE + "".join(f"{line} >>$OUT/lines\n" for line in commands)).encode()
    outcome = boot(TOP / "build/rig-stock-bench", job, work / "results", 3600, inputs=work / "in")
    if outcome.status != 0 or outcome.problems:
        raise Error("\n".join(["the guest failed:", outcome.console.strip(), *outcome.problems]))
    return (work / "results/out/lines").read_text().splitlines()


def count_instructions(run: Run, work: Path) -> None:
    """The host's lines, and after each what the same frames cost in the guest."""
    names = record(run, run.spec(), work / "in")
    lines = on_host(run, run.spec(), capture=True)
    program = shlex.join([f"bench-{run.driver}", run.spec(), run.profile])
    job = Job([], b"", tags={"hold"}, environment={"BENCH_COUNT": "1"})
    counts = in_guest(job, [f"{program} {name} <./{name}" for name in names], work)
    for line, count in zip(lines, counts, strict=True):
        print(line, count)


def play_to_module(run: Run, work: Path) -> None:
    """The real module in the guest, bound afresh for each trace."""
    if run.driver != "eve":
        raise Error("MEASURE=module is for the EVE panels; the rig's other buses are not a Pi's")
    values = {"speed": "25000000", **run.values}
    rate, vector = values.pop("rate", "30"), values.pop("vector", "on")
    if not rate.isdecimal() or not 1 <= int(rate) <= 120:
        raise Error(f"rate={rate} is not from 1 to 120")
    if vector not in ("on", "off", "1", "0"):
        raise Error(f"vector={vector} is not on or off")
    if unknown := values.keys() - choice.Choice(run.name(), []).table.keys():
        raise Error(f"the module has no parameter '{min(unknown)}'")
    names = record(run, run.spec("rate"), work / "in")
    panel = ",".join([run.name(), *(f"{name}={value}" for name, value in values.items())])
    job = Job([panel], b"", [f"display.profile={int(run.profile == 'slow')}"])
    setup = f"echo {vector} >/sys/module/star_tft_display/parameters/vector"
    commands = [f"{setup}; rig unbind; rig bind; rig settle; bench-play {rate} ./{name}"
                for name in names]
    for name, line in zip(names, in_guest(job, commands, work), strict=True):
        print(f"trace={name} panel={''.join(run.typed.split())} profile={run.profile} {line}")


def compare_encoders(run: Run, work: Path) -> None:
    program = "build/host/tool/bench-astc"
    subprocess.run(["make", "-s", "-f", "tests/host/Makefile", program], cwd=TOP, check=True,
                   stdout=sys.stderr)
    for name, size in record(run, run.spec(), work / "in").items():
        line = subprocess.check_output([TOP / program, *size, f"in/{name}"], cwd=work, text=True)
        print(f"trace={name} {line}", end="", flush=True)


def main(driver: str, typed: str, profile: str, *traces: str) -> None:
    run = Run(driver, typed, read_parameters(typed), profile, [Path(name) for name in traces])
    ways = {"instructions": count_instructions, "module": play_to_module,
            "encoders": compare_encoders}
    if not (measure := os.environ.get("MEASURE")):
        on_host(run, run.spec())
    elif measure not in ways:
        raise Error(f"MEASURE={measure} is not one of {', '.join(ways)}")
    else:
        with tempfile.TemporaryDirectory(dir=TOP / "build", prefix="bench-") as work:
            ways[measure](run, Path(work))


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except (Error, RigError) as error:
        sys.exit(f"bench: {error}")
    except subprocess.CalledProcessError as error:
        sys.exit(1 if error.returncode > 0 else f"bench: {error}")
