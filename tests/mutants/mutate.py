#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Breaks a copy of the drivers in each listed way, and expects a suite to notice.

A line of AREA.txt is "name | file | sed expression | suite". ONLY holds patterns
for AREA or AREA/name. With --check it only sees that each edit still applies.
"""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
COPY = TOP / "build/mutants"
FOLDERS = ("drivers", "dts", "scripts", "tests")
BUILD_ERROR = re.compile(r"(:\d+|collect2): (fatal )?error: ")


@dataclass
class Mutant:
    name: str
    file: str
    edit: str
    suite: str

    def text(self) -> bytes:
        changed = subprocess.check_output(["sed", "-e", self.edit, TOP / self.file])
        if changed == (TOP / self.file).read_bytes():
            sys.exit(f"star-tft: the edit of mutant {self.name} changes nothing")
        return changed


def read_mutants(patterns: list[str]) -> list[Mutant]:
    mutants = []
    for table in sorted(Path(__file__).parent.glob("*.txt")):
        for line in table.read_text().splitlines():
            if line and not line.startswith("#"):
                name, file, rest = line.split(" | ", 2)
                edit, suite = rest.rsplit(" | ", 1)
                name = f"{table.stem}/{name.strip()}"
                if any(fnmatch(name, p) or fnmatch(table.stem, p) for p in patterns):
                    mutants.append(Mutant(name, file.strip(), edit, suite.strip()))
    return mutants


def refresh_copy() -> None:
    """Only what differs is written, so that the copy's builds stay warm."""
    for folder in FOLDERS:
        for path in (COPY / folder).rglob("*"):
            if path.is_file() and not (TOP / path.relative_to(COPY)).exists():
                path.unlink()
    inside = [path for folder in FOLDERS for path in (TOP / folder).rglob("*")]
    for path in [TOP / "Makefile", TOP / "Kbuild", *inside]:
        twin = COPY / path.relative_to(TOP)
        if path.is_file() and (not twin.exists() or twin.read_bytes() != path.read_bytes()):
            twin.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, twin)


def run_suite(suite: str) -> subprocess.CompletedProcess[str]:
    environment = {key: value for key, value in os.environ.items() if key != "MAKEFLAGS"}
    # A mutant may loop for ever, and no suite that is named here takes long.
    environment.setdefault("TIMEOUT", "180")
    environment["ONLY"] = suite
    # A C program on the host needs no rig, whose modules are slow to build.
    alone = suite.startswith(("host/", "sweep/")) and not suite.endswith("-test")
    command = ["python3", "tests/rig/suites.py", "build"] if alone else ["make", "-s", "test"]
    return subprocess.run(command, cwd=COPY, env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")


def verdict(mutant: Mutant) -> str:
    """Why the mutant does not count as caught; empty if it does."""
    (COPY / mutant.file).write_bytes(mutant.text())
    try:
        done = run_suite(mutant.suite)
    finally:
        shutil.copy(TOP / mutant.file, COPY / mutant.file)
    if not done.returncode:
        return f"{mutant.suite} still passes"
    if f"FAIL {mutant.suite} " not in done.stdout or BUILD_ERROR.search(done.stdout):
        return "it does not build:\n" + done.stdout
    return ""


def main() -> int:
    mutants = read_mutants(os.environ.get("ONLY", "").split() or ["*"])
    if sys.argv[1:] == ["--check"]:
        return 0 if all([mutant.text() for mutant in mutants]) else 1

    refresh_copy()
    failed = 0
    for suite in sorted({mutant.suite for mutant in mutants}):
        # A suite that fails anyway would seem to catch everything.
        if (done := run_suite(suite)).returncode:
            sys.exit(f"{done.stdout}star-tft: {suite} fails with no mutant")
        for mutant in (m for m in mutants if m.suite == suite):
            why = verdict(mutant)
            failed += bool(why)
            print(f"FAIL {mutant.name}: {why}" if why else f"ok   {mutant.name}: caught by {suite}",
                  flush=True)
    print(f"mutants: {len(mutants) - failed} passed, {failed} failed")
    return 1 if failed or not mutants else 0


if __name__ == "__main__":
    sys.exit(main())
