#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""A line of a suites file fails if any of its programs does, even in silence."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from machine import RigError
from suites import guest_suites

PROGRAMS = {
    "good": "printf 'KTAP version 1\\nok 1 %s\\n1..1\\n' \"$WORD$*\"",
    "crash": "kill -SEGV $$",
}
# The line, whether it passes, and the names of the cases that it runs
LINES = (
    ("good a; good b", True, "a b"),
    ("good a && good b | cat 2>&1;", True, "a b"),
    ("export WORD=w; good 'a;b' && good \"c&d\" && good e\\;f", True, "wa;b wc&d we;f"),
    ("env sh -c 'good a; good \"b;c\"'", True, "a b;c"),
    ("crash; good a", False, "a"),
    ("good a; crash; good b", False, "a b"),
    ("good a; crash", False, "a"),
    ("missing; good a", False, "a"),
    ("crash && good a; good b", False, "b"),
    ("crash | good a", False, "a"),
    ("env sh -c 'crash; good a'", False, "a"),
    ("sh -ec \"crash && good a; good b\"; good c", False, "b c"),
)
REFUSED = ("crash & good", "crash || good", "good $(crash)", 'good "a `crash`"', "(crash; good)",
           "crash # why; good")
results = []


def check(name, ok, detail):
    results.append(ok)
    if not ok:
        print(f"# {detail!r}")
    print(f"{'ok' if ok else 'not ok'} {len(results)} {name}")


def script(folder, line):
    (folder / "suites").write_text(f"name | - | - | - | {line}\n")
    return guest_suites(folder / "suites")[0].run.command


def main(folder):
    # Like the guest's shell, and unlike an older dash, bash has pipefail.
    (folder / "sh").symlink_to(shutil.which("bash"))
    for name, body in PROGRAMS.items():
        (folder / name).write_text(f"#!/bin/sh\nulimit -c 0\n{body}\n")
        (folder / name).chmod(0o755)
    for line, passes, cases in LINES:
        done = subprocess.run([folder / "sh"], input=script(folder, line), capture_output=True,
                              env={"PATH": f"{folder}:{os.defpath}"})
        ran = [text[5:] for text in done.stdout.decode().splitlines() if text.startswith("ok")]
        check(f"{'passes' if passes else 'fails'}: {line}",
              (done.returncode == 0) == passes and ran == cases.split(), done)
    for line in REFUSED:
        try:
            message = str(script(folder, line))
        except RigError as error:
            message = str(error)
        check(f"is refused: {line}", "suites:1: " in message and "would hide" in message, message)


print("KTAP version 1")
with tempfile.TemporaryDirectory() as name:
    main(Path(name))
print(f"1..{len(results)}")
sys.exit(not all(results))
